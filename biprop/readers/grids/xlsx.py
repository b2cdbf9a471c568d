"""The sheets of an xlsx workbook as grids.

One streaming pass gives each cell's value and whether it is a formula. openpyxl would need two slower
passes for that, and would build every row that a sheet merely claims to have.
"""

import posixpath
import re
from collections.abc import Sequence
from decimal import Decimal
from functools import cache

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import from_excel
from openpyxl.utils.escape import unescape

from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.model.names import clean
from biprop.readers import limits
from biprop.readers.grids.archive import Archive, Attributes, damaged
from biprop.readers.grids.cells import Broken, Date, Grid, Stored, Uncalculated

_TRUE = ("1", "true")
_KINDS: dict[str, type[str]] = {"e": Broken, "d": Date}


def read_sheets(archive: Archive) -> list[Grid]:
    book = _Book(archive)
    return [_Sheet(book).read(name, part, hidden) for part, (name, hidden) in book.sheets.items()]


class _Book:
    """What the sheets share."""

    def __init__(self, archive: Archive) -> None:
        self.archive, self.cells = archive, limits.CellCount(archive.file)
        main = _links(archive, "").get("officeDocument", "")
        if (
            not main.endswith(".xml")
            or not (elements := archive.elements(main))
            or elements[0][0] != "workbook"
        ):
            raise InputError(Fault(Message("reading.no_spreadsheet"), archive.file))
        links = _links(archive, main)
        try:
            self.sheets = {
                links[sheet["id"]]: (clean(sheet["name"]), sheet.get("state", "visible") != "visible")
                for tag, sheet in elements
                if tag == "sheet"
            }
        except KeyError:
            raise damaged(archive.file) from None
        # Libraries that cannot calculate store 0 for each formula, and ask Excel to calculate on opening.
        self.uncalculated = any(attributes.get("fullCalcOnLoad") in _TRUE for _, attributes in elements)
        self.formats = _formats(archive, links["styles"]) if "styles" in links else {}
        self.strings = _strings(archive, links["sharedStrings"]) if "sharedStrings" in links else []


class _Text:
    """Gathers the runs of one string, without phonetic hints."""

    def __init__(self) -> None:
        self.runs: list[str] = []

    def end(self, tag: str, text: str) -> None:
        if tag == "t":
            self.runs.append(text)
        elif tag == "rPh" and self.runs:
            self.runs.pop()

    def take(self, file: str) -> str:
        text, self.runs = "".join(self.runs), []
        limits.check(file, "characters", len(text), limits.MOST_CHARACTERS)
        return clean(unescape(text))


class _Sheet:
    def __init__(self, book: _Book) -> None:
        self.book, self.file = book, book.archive.file
        self.rows: list[Sequence[str]] = []
        self.row: list[str] = []
        self.row_number = self.column = -1
        self.hidden_rows: set[int] = set()
        self.hidden_columns: set[int] = set()
        self.cell: Attributes = {}
        self.value: str | None = None
        self.formula: str | None = None
        self.inline = _Text()

    def read(self, name: str, part: str, hidden: bool) -> Grid:
        self.book.archive.parse(part, self._start, self._end)
        columns = frozenset(self.hidden_columns)
        return Grid(self.file, self.rows, name, hidden, frozenset(self.hidden_rows), columns)

    def _start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self.cell, self.value, self.formula = attributes, None, None
            letters = attributes.get("r", "").rstrip("0123456789")
            self.column = _column(letters) if letters else self.column + 1
        elif tag == "row":
            self.row, self.column = [], -1
            self.row_number = int(attributes.get("r", self.row_number + 2)) - 1
            limits.check(self.file, "rows", self.row_number, limits.MOST_ROWS)
            if attributes.get("hidden") in _TRUE:
                self.hidden_rows.add(self.row_number)
        elif tag == "col" and attributes.get("hidden") in _TRUE:
            span = range(max(int(attributes["min"]) - 1, 0), min(int(attributes["max"]), limits.MOST_COLUMNS))
            self.book.cells.add(len(span))
            self.hidden_columns.update(span)

    def _end(self, tag: str, text: str) -> None:
        if tag == "v":
            self.value = text
        elif tag == "c":
            if cell := self._text():
                self._put(cell)
        elif tag == "f":
            self.formula = text
        elif tag == "row":
            self._close_row()
        else:
            self.inline.end(tag, text)

    def _put(self, cell: str) -> None:
        if gap := self.column - len(self.row):
            if gap < 0:
                raise damaged(self.file)
            self.row += [""] * gap
        self.row.append(cell)
        if self.column >= limits.MOST_COLUMNS:
            raise limits.too_much(self.file, "columns", limits.MOST_COLUMNS)

    def _close_row(self) -> None:
        if self.row:
            gap = self.row_number - len(self.rows)
            if gap < 0:
                raise damaged(self.file)
            self.book.cells.add(len(self.row) + gap)
            self.rows += [()] * gap
            self.rows.append(self.row)

    def _text(self) -> str:
        kind, value = self.cell.get("t", "n"), self.value
        if self.formula is not None:
            missing = value is None or (not value and kind != "str")
            if missing or (value == "0" and self.book.uncalculated):
                return Uncalculated("=" + clean(self.formula))
        if kind == "inlineStr":
            return self.inline.take(self.file)
        if not value:
            return ""
        if kind == "n":
            return number_cell(value, self.book.formats.get(self.cell.get("s", "0")))
        if kind == "s":
            return self.book.strings[int(value)]
        if kind == "b":
            return "TRUE" if value in _TRUE else "FALSE"
        return _KINDS.get(kind, str)(clean(value))


def number_cell(value: str, kind: str | None) -> str:
    """The cell for a stored number, whose format is of the `kind` that `shown_as` gives."""
    if kind is None and value.isdigit():
        return value
    number = float(value)
    if kind == "date":
        try:
            return Date(str(from_excel(number)).removesuffix(" 00:00:00"))
        except (OverflowError, ValueError):
            return Date(value)
    if kind == "per cent":
        return Stored(f"{number * 100:.15g}%")
    if not 1e-30 < abs(number) < 1e30:
        return Stored(value.strip())
    # Excel shows 15 digits; what lies beyond them is the noise of binary fractions.
    return Stored(format(Decimal(repr(number) if number.is_integer() else f"{number:.15g}").normalize(), "f"))


@cache
def _column(letters: str) -> int:
    return column_index_from_string(letters) - 1


def _links(archive: Archive, part: str) -> dict[str, str]:
    """The parts that a part refers to, by their id and by their kind."""
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", name + ".rels")
    links = {}
    for _, link in archive.elements(listing) if listing in archive.names else ():
        target = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
        links[link.get("Id", "")] = links[link.get("Type", "").rpartition("/")[2]] = target
    return links


def _formats(archive: Archive, part: str) -> dict[str, str]:
    """The styles that show a number as a date or as per cent."""
    codes = {str(number): code for number, code in BUILTIN_FORMATS.items()}
    styles: list[str] = []
    section = ""
    for tag, attributes in archive.elements(part):
        section = tag if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs") else section
        if (section, tag) == ("numFmts", "numFmt"):
            codes[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")[:255]
        elif (section, tag) == ("cellXfs", "xf"):
            styles.append(attributes.get("numFmtId", ""))
    kinds = {number: shown_as(code) for number, code in codes.items()}
    return {str(index): kind for index, number in enumerate(styles) if (kind := kinds.get(number))}


def shown_as(code: str) -> str | None:
    """Whether a number format shows "per cent" or a "date"."""
    bare = re.sub(r'"[^"]*"|[\\_*].', "", code)
    return "per cent" if "%" in bare else "date" if is_date_format(bare) else None


def _strings(archive: Archive, part: str) -> list[str]:
    strings: list[str] = []
    runs = _Text()

    def end(tag: str, text: str) -> None:
        runs.end(tag, text)
        if tag == "si":
            strings.append(runs.take(archive.file))
            limits.check(archive.file, "cells", len(strings), limits.MOST_CELLS)

    archive.parse(part, lambda tag, attributes: None, end)
    return strings
