"""The sheets of an .xls workbook as grids, through xlrd, which tells errors and percentages from numbers."""

import io
import struct
from typing import Any

import xlrd

from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.model.names import clean
from biprop.readers import limits
from biprop.readers.grids.archive import DAMAGE, damaged
from biprop.readers.grids.cells import Broken, Grid
from biprop.readers.grids.compound import CompoundFile
from biprop.readers.grids.xlsx import number_cell, shown_as
from biprop.readers.inputs import Document

_DAMAGE = (*DAMAGE, xlrd.XLRDError, struct.error, AssertionError, AttributeError, TypeError)
_RECORD = struct.Struct("<HH")  # its kind and its length
_PASSWORD, _SHEET, _IGNORED = 0x2F, 0x85, 0xFFFF
# Named formulas, which xlrd would work out whatever their size, and what it can trip on:
# notes, drawings, links and the size that a sheet claims to have.
_UNNEEDED = {0x18, 0x1C, 0x5D, 0x1B6, 0x1B8, 0x800, 0x200}


def read_sheets(document: Document) -> list[Grid]:
    try:
        book = xlrd.open_workbook(
            file_contents=_needed_records(document.name, _workbook_stream(document)),
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,  # a sheet has at most 65,536 × 256 cells, and only one is held at a time
            ragged_rows=True,
        )
        if not book.nsheets:
            raise InputError(Fault(Message("reading.no_spreadsheet"), document.name))
        sheets = _Sheets(document.name, book)
        return [sheets.grid(index) for index in range(book.nsheets)]
    except InputError:
        raise
    except _DAMAGE:
        raise damaged(document.name) from None


def _workbook_stream(document: Document) -> bytes:
    container = CompoundFile(document.data)
    for name in ("workbook", "book"):
        if name in container.streams and "worddocument" not in container.streams:
            return container.take(name)
    key = "reading.password" if "encryptedpackage" in container.streams else "reading.no_spreadsheet"
    raise InputError(Fault(Message(key), document.name))


def _needed_records(file: str, stream: bytes) -> bytes:
    """The stream with the other records marked as unknown, since sheets are found by their offsets."""
    if not stream.startswith(b"\x09"):  # the record that begins a workbook
        raise damaged(file)
    records, at, sheets = bytearray(stream), 0, 0
    while at + _RECORD.size <= len(records):
        kind, length = _RECORD.unpack_from(records, at)
        if kind == _PASSWORD:
            raise InputError(Fault(Message("reading.password"), file))
        if kind in _UNNEEDED:
            _RECORD.pack_into(records, at, _IGNORED, length)
        elif kind == _SHEET:
            limits.check(file, "sheets", sheets := sheets + 1, limits.MOST_SHEETS)
        at += _RECORD.size + length
    return bytes(records)


class _Sheets:
    def __init__(self, file: str, book: Any) -> None:
        self.file, self.book, self.cells = file, book, limits.CellCount(file)
        kinds = {key: shown_as((style.format_str or "")[:255]) for key, style in book.format_map.items()}
        self.formats = [kinds.get(style.format_key) for style in book.xf_list]
        self.texts: dict[str, str] = {}  # so that a repeated text is cleaned and stored once

    def grid(self, index: int) -> Grid:
        sheet = self.book.sheet_by_index(index)
        self.cells.add(sum(max(sheet.row_len(row), 1) for row in range(sheet.nrows)))
        rows = [[self._text(cell) for cell in sheet.row(row)] for row in range(sheet.nrows)]
        for row in rows:
            while row and not row[-1]:
                row.pop()
        hidden_rows, hidden_columns = (
            frozenset(at for at, line in lines.items() if line.hidden)
            for lines in (sheet.rowinfo_map, sheet.colinfo_map)
        )
        self.book.unload_sheet(index)
        return Grid(self.file, rows, clean(sheet.name), bool(sheet.visibility), hidden_rows, hidden_columns)

    def _text(self, cell: Any) -> str:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            kind = "date" if cell.ctype == xlrd.XL_CELL_DATE else self.formats[cell.xf_index]
            return number_cell(repr(cell.value).removesuffix(".0"), kind)
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Broken(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.value not in self.texts:
            self.texts[cell.value] = clean(cell.value)
        return self.texts[cell.value]
