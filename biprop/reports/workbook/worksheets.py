"""XlsxWriter's worksheets, changed so that a huge workbook is built quickly, in little memory, on no disk."""

import io
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from gzip import GzipFile
from html import escape
from typing import Any, NamedTuple
from zipfile import ZipFile

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from biprop.reports.archive import packed

LONGEST_TEXT = 32_767  # characters in a cell; Excel's limit
_NO_ROWS = "<sheetData/>"
column_name = cache(xl_col_to_name)


class Formula(NamedTuple):
    """A formula with its value, which viewers that do not recalculate show."""

    text: str
    value: float | str


Cells = Sequence[tuple[Formula | str | float | None, Any]]  # a row's contents, each with its format


class PlainWorksheet(Worksheet):  # type: ignore[misc]
    def add_row(self, row: int, cells: Cells, height: float | None) -> None:
        """Text is always written as text, whatever it looks like."""
        if height is not None:
            self.set_row(row, height)
        for column, (content, look) in enumerate(cells):
            if isinstance(content, Formula):
                self.write_formula(row, column, content.text, look, content.value)
            elif content is None:
                self.write_blank(row, column, None, look)
            elif isinstance(content, str):
                self.write_string(row, column, content, look)
            else:
                self.write_number(row, column, content, look)

    def packed_into(self, part: bytes) -> Iterable[bytes]:
        """The sheet's whole XML, from what XlsxWriter has written of it."""
        return [part]

    def _prepare_formula(self, formula: str, *_: object, **__: object) -> str:
        """XlsxWriter searches each formula for functions newer than Excel 2007, of which we use none."""
        return formula.removeprefix("=")  # which the file format leaves out


class StreamedWorksheet(PlainWorksheet):
    """Writes its rows' XML itself, several times as fast as XlsxWriter, and keeps it compressed."""

    def __init__(self) -> None:
        super().__init__()
        self._rows = io.BytesIO()
        self._packer = GzipFile(fileobj=self._rows, mode="wb", compresslevel=1)

    def add_row(self, row: int, cells: Cells, height: float | None) -> None:
        self._check_dimensions(row, 0)
        self._check_dimensions(row, max(0, len(cells) - 1))
        number, tall = str(row + 1), f' ht="{height:g}" customHeight="1"' if height else ""
        written = [
            f'<c r="{column_name(column)}{number}" s="{look._get_xf_index()}"{self._xml_of(content)}</c>'
            for column, (content, look) in enumerate(cells)
        ]
        self._packer.write(f'<row r="{number}"{tall}>{"".join(written)}</row>'.encode(errors="replace"))

    def packed_into(self, part: bytes) -> Iterator[bytes]:
        before, _, after = part.partition(_NO_ROWS.encode())
        self._packer.close()
        self._rows.seek(0)
        yield before + b"<sheetData>"
        with GzipFile(fileobj=self._rows, mode="rb") as rows:
            yield from iter(lambda: rows.read(2**20), b"")
        yield b"</sheetData>" + after

    def _xml_of(self, content: Formula | str | float | None) -> str:
        """What follows a cell's address and format."""
        if content is None:
            return ">"
        if isinstance(content, str):
            return f' t="inlineStr"><is><t xml:space="preserve">{self._text(content)}</t></is>'
        if not isinstance(content, Formula):
            return f"><v>{content:.16G}</v>"
        formula, value = escape(content.text, quote=False), content.value
        if isinstance(value, str):
            return f' t="str"><f>{formula}</f><v>{self._text(value)}</v>'
        return f"><f>{formula}</f><v>{value}</v>"

    def _text(self, text: str) -> str:
        return escape(self._escape_control_characters(text[:LONGEST_TEXT]), quote=False)

    def _write_sheet_data(self) -> None:
        """The rows follow in `packed_into`, for here they would all be unpacked at once."""
        self.fh.write(_NO_ROWS)


def repacked(workbook: bytes, sheets: Sequence[PlainWorksheet], compress: bool) -> bytes:
    """XlsxWriter's file with any streamed rows put in, and without what depends on the platform."""
    with ZipFile(io.BytesIO(workbook)) as frame:
        parts: dict[str, Iterable[bytes]] = {name: [frame.read(name)] for name in frame.namelist()}
        for number, sheet in enumerate(sheets, 1):
            name = f"xl/worksheets/sheet{number}.xml"
            parts[name] = sheet.packed_into(frame.read(name))
    return packed(parts, compress)
