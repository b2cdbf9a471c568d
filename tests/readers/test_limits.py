"""Hostile files are refused by a process that has little memory and time to do it in."""

import gzip
import io
import os
import struct
import subprocess
import sys
import zipfile

import pytest

from biprop.readers import limits
from tests.support.other_workbooks import compound, ods, ods_content, ods_row, record, xls_cell, xls_stream
from tests.support.paths import ROOT
from tests.support.sheet_cases import WIDE, workbook

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the caps"),
    pytest.mark.slow,
]

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (600 * 10**6,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from pathlib import Path
from biprop.errors import InputError
from biprop.readers import inputs
from biprop.readers import load
from biprop.readers.settings import rules_file
for path in map(Path, sys.argv[1:]):
    try:
        if path.suffix == ".toml":
            answer = rules_file.read_rules(path)
        else:
            answer = load.understood(load.read_inputs([path], inputs.ReadOptions()).election)
    except InputError as error:
        answer = error
    print(path.name, ascii(str(answer)), flush=True)
"""
SHEET = "xl/worksheets/sheet1.xml"
BOOK = workbook(Sheet=[["district", "seats", "Red"], ["North", 3, 1200]])
ROWS = [["district", "seats", "Red"], ["North", 3, 1200]]
READ = "1 district, 1 party, 3 seats and 1,200 votes"


def tampered(old, new):
    with (
        zipfile.ZipFile(io.BytesIO(BOOK)) as book,
        zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as copy,
    ):
        assert old in book.read(SHEET)
        for name in book.namelist():
            copy.writestr(name, book.read(name).replace(old, new, 1) if name == SHEET else book.read(name))
    return data.getvalue()


def with_rows(rows):
    return tampered(b"</sheetData>", rows + b"</sheetData>")


def claiming(size):
    """A workbook whose directory gives the sheet this unpacked size."""
    data = bytearray(with_rows(b" " * 20_000_000))
    entry = data.rindex(SHEET.encode()) - 46
    data[entry + 24 : entry + 28] = size.to_bytes(4, "little")
    return bytes(data)


def laughs():
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    return tampered(b"<worksheet", f'<!DOCTYPE a [<!ENTITY e0 "ha">{entities}]><worksheet a="&e10;"'.encode())


def diagonal(size):
    return "district,seats,party,votes\n" + "".join(f"D{n},1,P{n},1\n" for n in range(size))


def xls_with(records=b"", **parts):
    return compound(xls_stream(ROWS, records, **parts))


def ods_with(rows):
    return ods(ods_content(ROWS, rows))


def doubling_names():
    """Named formulas, each of which is the one before it joined to itself."""
    formulas = [b"\x17\x02\x00ha", *(struct.pack("<BI", 0x23, n) * 2 + b"\x08" for n in range(1, 50))]
    return b"".join(record(0x18, struct.pack("<3xBH9x", 1, len(code)) + b"n" + code) for code in formulas)


def records(count, record):
    return "[" + ",".join(record.replace("#", str(n)) for n in range(count)) + "]"


CASES = {
    "exponent.csv": (lambda: WIDE.replace("700", "1e999999999"), "more than 100 digits"),
    "tiny.csv": (lambda: WIDE.replace("700", "1e-99999"), "more than 100 digits"),
    "digits.csv": (lambda: WIDE.replace("700", "7" * 9000), "more than 100 digits"),
    "seats.csv": (lambda: WIDE.replace(",4,", ",99999999999,"), "limit of 10,000,000,000"),
    "all-seats.csv": (lambda: WIDE.replace(",4,", ",9999999999,"), "limit of 10,000,000,000"),
    "cell.csv": (lambda: WIDE + "x" * 10**6, "100,000 characters"),
    "cells.csv": (lambda: WIDE + ("," * 9999 + "\n") * 1001, "10,000,000 cells"),
    "columns.csv": (lambda: WIDE + "," * 20_000, "16,384 columns"),
    "rows.csv": (lambda: "\n" * 3_000_000 + WIDE, "2,000,000 rows"),
    "diagonal.csv": (lambda: diagonal(1500), "2,000,000 cells (districts"),
    "bomb.csv.gz": (lambda: gzip.compress(bytes(10**7)) * 100, "unpacks to more than 250 MB"),
    "claimed-rows.xlsx": (lambda: tampered(b"A1:C2", b"A1:XFD1048576"), READ),
    "empty-rows.xlsx": (lambda: with_rows(b"".join(b'<row r="%d"/>' % n for n in range(3, 10**6))), READ),
    "far-corner.xlsx": (
        lambda: with_rows(b'<row r="1048576"><c r="XFD1048576" t="str"><v>x</v></c></row>'),
        READ,
    ),
    "far-cells.xlsx": (lambda: with_rows(b'<row><c r="XFD1"><v>1</v></c></row>' * 5000), "10,000,000 cells"),
    "hidden.xlsx": (
        lambda: with_rows(b'<col min="1" max="99999999" hidden="1"/>' * 9999),
        "10,000,000 cells",
    ),
    "far-row.xlsx": (lambda: with_rows(b'<row r="999999999999"><c><v>1</v></c></row>'), "2,000,000 rows"),
    "exponent.xlsx": (lambda: tampered(b"1200", b"1e999999999"), "more than 100 digits"),
    "zip-bomb.xlsx": (lambda: with_rows(b"<a/>" * 5_000_000), "200 times its size"),
    "huge.xlsx": (lambda: claiming(2 * 10**9), "more than 1,000 MB"),
    "understated.xlsx": (lambda: claiming(1000), "damaged"),
    "laughs.xlsx": (laughs, "DOCTYPE"),
    "nested.xlsx": (lambda: with_rows(b"<a>" * 10**5), "50 levels"),
    "far-corner.xls": (lambda: xls_with(xls_cell(65535, 255, "x")), READ),
    "beyond.xls": (lambda: xls_with(xls_cell(65535, 65535, "x")), "damaged"),
    "claimed.xls": (lambda: xls_with(record(0x200, b"\0" * 4 + b"\xff" * 10)), READ),
    "far-cells.xls": (
        lambda: xls_with(b"".join(xls_cell(row, 255, 1) for row in range(65536))),
        "10,000,000 cells",
    ),
    "sheets.xls": (lambda: xls_with(sheets=5000), "1,000 sheets"),
    "names.xls": (lambda: xls_with(common=doubling_names()), READ),
    "circular.xls": (lambda: compound(xls_stream(ROWS), circular=True), "damaged"),
    "empty-rows.ods": (lambda: ods_with(ods_row("", rows=10**12, columns=10**12)), READ),
    "far-corner.ods": (lambda: ods_with(ods_row("", rows=10**6) + ods_row(*[""] * 16_000, "x")), READ),
    "rows.ods": (lambda: ods_with(ods_row(1, rows=10**12)), "2,000,000 rows"),
    "columns.ods": (lambda: ods_with(ods_row(1, columns=10**12)), "16,384 columns"),
    "cells.ods": (lambda: ods_with(ods_row(1, rows=10**6, columns=10**4)), "10,000,000 cells"),
    "spaces.ods": (lambda: ods_with(ods_row('<s c="999999999999"/>' * 2000)), "100,000 characters"),
    "sheets.ods": (lambda: ods_with("</table><table>" * 5000), "1,000 sheets"),
    "zip-bomb.ods": (lambda: ods_with("<a/>" * 5_000_000), "200 times its size"),
    "nested.json": (lambda: "[" * 10**5, "50 levels"),
    "deep.json": (lambda: '[{"a":' * 100 + "1" + "}]" * 100, "50 levels"),
    "empty-records.json": (lambda: "[" + "{}," * 9_000_000 + "{}]", "2,000,000 rows"),
    "diagonal.json": (lambda: records(5000, '{"#":1}'), "10,000,000 cells"),
    "keys.json": (lambda: records(500_000, '{"#":1}'), "16,384 columns"),
    "lists.json": (lambda: records(5000, '{"#":[{}]}'), "1,000 sheets"),
    "inherited.json": (
        lambda: "[{" + "".join(f'"{n}":1,' for n in range(9999)) + f'"a":{records(10**5, "{}")}' + "}]",
        "10,000,000 cells",
    ),
    "long-key.json": (lambda: '[{"' + "k" * 10**5 + '":{"a":1}}]', "1,000 characters"),
    "exponent.json": (lambda: '[{"district":"N","seats":1,"party":"A","votes":1e999999999}]', "100 digits"),
    "feed.json": (
        lambda: (
            '{"kantone":[{"vorlagen":[{"resultat":{"listen":%s},"wahlkreise":%s}]}]}'  # noqa: UP031
            % (
                records(5000, '{"listeCode":"P#"}'),
                records(5000, '{"wahlkreisBezeichnung":"D#","anzahlSitze":1}'),
            )
        ),
        "2,000,000 rows",
    ),
    "nested.toml": (lambda: "base = " + "[" * 10**5, "50 levels"),
    "dotted.toml": (lambda: "a." * 10**5 + "a = 1", "50 levels"),
    "inline.toml": (lambda: "x = {" + "a." * 10**5 + "a = 1}", "50 levels"),
    "number.toml": (lambda: "total_quorum = 0x" + "f" * 10**5, "more than 100 digits"),
    "exponent.toml": (lambda: "total_quorum = 1e999999999", "no quorum"),
    "large.toml": (lambda: "#" * 3 * 10**6, "larger than 2 MB"),
    "large.csv": (lambda: "", "larger than 250 MB"),
    "largest-case.csv": (
        lambda: "\n".join(
            ["district,seats," + ",".join(f"P{n}" for n in range(100))]
            + [f"D{n},10," + ",".join(["1000"] * 100) for n in range(10_000)]
        ),
        "10,000 districts, 100 parties, 100,000 seats and 1,000,000,000 votes",
    ),
}


@pytest.fixture(scope="module")
def answers(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    for name, (build, _) in CASES.items():
        content = build()
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    os.truncate(folder / "large.csv", limits.MOST_BYTES + 1)
    run = subprocess.run(
        [sys.executable, "-c", CAPPED, *(folder / name for name in CASES)],
        capture_output=True,
        text=True,
        cwd=ROOT,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
    )
    return dict(line.split(" ", 1) for line in run.stdout.splitlines()), run.stderr


@pytest.mark.parametrize("name", CASES)
def test_within_the_caps(answers, name):
    lines, errors = answers
    assert CASES[name][1] in lines.get(name, errors)
