"""Small .xls and .ods files, written by hand so that they can hold anything."""

import io
import struct
import zipfile

END, FREE = -2, -1


def record(kind, content=b""):
    return struct.pack("<HH", kind, len(content)) + content


def xls_cell(row, column, value):
    place = struct.pack("<HHH", row, column, 0)
    if isinstance(value, str):
        return record(0x204, place + struct.pack("<HB", len(value), 1) + value.encode("utf-16-le"))
    return record(0x203, place + struct.pack("<d", value))


def xls_stream(rows, more=b"", sheets=1, common=b""):
    """`more` are further records of the sheet, and `common` of the workbook."""

    def begin(kind):
        return record(0x809, struct.pack("<HHHHII", 0x600, kind, 0, 1997, 0, 0))

    def head(offset):
        names = (record(0x85, struct.pack("<IHBB", offset, 0, 5, 0) + b"S%04d" % n) for n in range(sheets))
        font = record(0x31, struct.pack("<HHHHHBBBBBB", 200, 0, 8, 400, 0, 0, 0, 0, 0, 1, 0) + b"A")
        return begin(5) + font + record(0xE0, bytes(20)) + b"".join(names) + common + record(0xA)

    cells = (xls_cell(r, c, value) for r, row in enumerate(rows) for c, value in enumerate(row))
    return head(len(head(0))) + begin(0x10) + b"".join(cells) + more + record(0xA)


def compound(stream, name="Workbook", circular=False):
    """A container with one stream of up to 7 MB."""

    def entry(name, kind, start, size):
        return struct.pack("<64sHB49xiI4x", name.encode("utf-16-le"), 2 * len(name) + 2, kind, start, size)

    sectors = max(8, -(-len(stream) // 512))
    tables = sectors // 127 + 2
    following = [*range(1, sectors), 0 if circular else END, END, *[-3] * tables]
    places = [*range(sectors + 1, sectors + 1 + tables), *[FREE] * (109 - tables)]
    figures = 0x3E, 3, 0xFFFE, 9, 6, tables, sectors, 4096, END, 0, END, 0
    return b"".join(
        [
            b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack("<16x5H10x2i4x5i109i", *figures, *places),
            stream.ljust(sectors * 512, b"\0"),
            (entry("Root Entry", 5, END, 0) + entry(name, 2, 0, sectors * 512)).ljust(512, b"\0"),
            struct.pack(f"<{len(following)}i", *following).ljust(tables * 512, b"\xff"),
        ]
    )


def ods_row(*cells, rows=1, columns=1):
    def cell(value):
        kind = 'value-type="string"' if isinstance(value, str) else f'value-type="float" value="{value}"'
        repeats = f'number-columns-repeated="{columns}"'
        return f"<table-cell {repeats} {kind}><p>{value}</p></table-cell>"

    return f'<table-row number-rows-repeated="{rows}">{"".join(map(cell, cells))}</table-row>'


def ods_content(rows, more=""):
    table = f'<table name="Sheet">{"".join(ods_row(*row) for row in rows)}{more}</table>'
    return f"<document-content><body><spreadsheet>{table}</spreadsheet></body></document-content>".encode()


def ods(content, manifest="<manifest/>"):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("content.xml", content)
        archive.writestr("META-INF/manifest.xml", manifest)
    return data.getvalue()
