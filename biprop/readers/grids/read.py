"""Any CSV, TSV or JSON file, or workbook, as grids of cells."""

import csv
import io
import re
from itertools import islice
from pathlib import PurePath

from biprop.errors import Fault, InputError, Remedy
from biprop.messages import Message
from biprop.model.names import clean
from biprop.model.notices import Notice
from biprop.readers import limits
from biprop.readers.grids.cells import Grid
from biprop.readers.grids.json_tree import is_json
from biprop.readers.inputs import Document
from biprop.readers.text import decode

_DELIMITERS = "\t;,|"
_SEP_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_OWN_HEADER = re.compile("(?:district|kind)(,)")  # our own files, whose names may hold any sign
_R_HEADER = re.compile(r'"[^"\n]+"(?:( )"[^"\n]+")+\n')  # write.table separates by spaces
_PLAIN_CELL = re.compile(r"[\d.,'’\s]+|[^\W\d_]+")
_OTHER_KINDS = {
    b"%PDF-": "reading.pdf",
    b"{\\rtf": "reading.no_spreadsheet",
    b"\x89PNG": "reading.no_spreadsheet",
    b"\xff\xd8\xff": "reading.no_spreadsheet",
}


def read_grids(document: Document, encoding: str | None = None) -> list[Grid]:
    """One grid for a text file, or one for each sheet of a workbook or list of records in JSON."""
    limits.check(document.name, "bytes", len(document.data), limits.MOST_BYTES)
    if is_archive(document):
        from biprop.readers.grids import ods, xlsx  # with openpyxl
        from biprop.readers.grids.archive import Archive

        archive = Archive(document)
        return ods.read_sheets(archive) if "content.xml" in archive.names else xlsx.read_sheets(archive)
    if is_compound(document):
        return _xls_grids(document)
    if is_json(document):
        from biprop.readers.grids import records

        return records.read_sheets(document, encoding)
    for start, key in _OTHER_KINDS.items():
        if document.data.startswith(start):
            raise InputError(Fault(Message(key), document.name))
    return [_text_grid(document, encoding)]


def is_archive(document: Document) -> bool:
    return document.data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_compound(document: Document) -> bool:
    """Whether it is in the container of .xls, which also holds any workbook with a password."""
    return document.data.startswith(b"\xd0\xcf\x11\xe0")


def _xls_grids(document: Document) -> list[Grid]:
    try:
        from biprop.readers.grids.xls import read_sheets
    except ImportError:
        raise InputError(Fault(Message("reading.no_xlrd"), document.name)) from None
    return read_sheets(document)


def _text_grid(document: Document, encoding: str | None) -> Grid:
    text, inferred = decode(document, encoding)
    text = text.rstrip("\0")
    if "\0" in text or re.match(r"\s*<[?!a-zA-Z]", text):
        raise InputError(Fault(Message("reading.no_spreadsheet"), document.name))
    if declared := _SEP_LINE.match(text):
        text = text[declared.end() :]
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\n") + "\n"
    shown = declared or _OWN_HEADER.match(text) or _R_HEADER.match(text)
    delimiter = shown[1] if shown else max(_DELIMITERS, key=lambda sign: _fit(text, sign))
    lines = text.count("\n")
    limits.check(document.name, "rows", lines, limits.MOST_ROWS)
    limits.check(document.name, "cells", lines + text.count(delimiter), limits.MOST_CELLS)
    message = Message("reading.code_page", file=PurePath(document.name).name, encoding=inferred)
    remedy = Remedy("encoding", advice=Message("remedies.if_accents_wrong"))
    notices = (Notice(message, remedies=(remedy,), for_operator=True),) if inferred else ()
    return Grid(document.name, _rows(document.name, text, delimiter), notices=notices)


def _fit(text: str, delimiter: str) -> tuple[int, int]:
    """The right delimiter leaves many plain words and numbers, and no semicolons or tabs inside cells."""
    rows = csv.reader(io.StringIO(text[:50_000]), delimiter=delimiter, skipinitialspace=True)
    cells = [cell.strip() for row in islice(rows, 200) if len(row) > 1 for cell in row]
    plain = sum(-2 if ";" in cell or "\t" in cell else bool(_PLAIN_CELL.fullmatch(cell)) for cell in cells)
    return plain, len(cells)


def _rows(file: str, text: str, delimiter: str) -> list[tuple[str, ...]]:
    cleaned = _Cleaned(file, delimiter)
    rows: list[tuple[str, ...]] = []
    lines = (line[0] for line in re.finditer(".*\n", text))
    try:
        for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " "):
            limits.check(file, "columns", len(row), limits.MOST_COLUMNS)
            rows.append(tuple([cell if cell.isdigit() else cleaned[cell] for cell in row]))
    except csv.Error:
        raise limits.too_much(file, "characters", limits.MOST_CHARACTERS) from None
    except _OpenQuote:
        place = Message("reading.line", line=str(len(rows) + 1))
        raise InputError(Fault(Message("reading.open_quote"), file, place, (len(rows), 0))) from None
    return rows


class _OpenQuote(Exception):
    """A quotation mark that was never closed has swallowed rows of figures."""


class _Cleaned(dict[str, str]):
    """Cleans each different text once, so that the repeated names of a long table share their memory."""

    def __init__(self, file: str, delimiter: str) -> None:
        self.file = file
        self.figure = re.compile(re.escape(delimiter) + r' ?"?\d[\d.\'’]*"?[,;\t|\n]')

    def __missing__(self, cell: str) -> str:
        limits.check(self.file, "characters", len(cell), limits.MOST_CHARACTERS)
        if "\n" in cell and self.figure.search(cell):
            raise _OpenQuote
        text = clean(cell)
        if text.startswith('="') and text.endswith('"'):  # how exports keep Excel from changing a value
            text = text[2:-1].strip()
        if len(self) < 100_000:
            self[cell] = text
        return text
