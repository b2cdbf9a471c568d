"""A workbook that is written row by row, with the same bytes for the same content."""

import io
import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from datetime import datetime
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import xlsxwriter

from biprop.errors import InputError
from biprop.messages import Message
from biprop.reports.workbook import styles
from biprop.reports.workbook.pages import Pages, pages_for
from biprop.reports.workbook.styles import Style
from biprop.reports.workbook.worksheets import Formula as Formula
from biprop.reports.workbook.worksheets import PlainWorksheet, StreamedWorksheet, column_name, repacked
from biprop.version import __version__

MOST_ROWS, MOST_COLUMNS = 1_048_576, 16_384
_MOST_CELLS_UNPACKED = 100_000
_TALLEST_ROW = 409  # points; Excel's limit
_WIDEST_PARAGRAPH, _WIDEST_WORD = 135, 24  # characters
_A4 = 9
_ROW, _AIRIEST_ROW = 13.5, 21  # points
_PADDING = 5 / 7  # characters that each column is wider than its text
# Programs disagree on how to escape a text such as _x0041_, so an invisible word joiner breaks it up.
_LIKE_AN_ESCAPE = re.compile("x(?=[0-9A-Fa-f]{4}_)")


class SheetContent(NamedTuple):
    """A sheet's name, and what its cells hold by row and column."""

    name: str
    cells: dict[tuple[int, int], Formula | str | float]


Content = Formula | Message | str | float | None
Entry = tuple[Content, Style]


def address(row: int, column: int, fixed: bool = False) -> str:
    """A cell's name, from its position counted from 0.

    >>> address(0, 27), address(4, 2, fixed=True)
    ('AB1', '$C$5')
    """
    sign = "$" if fixed else ""
    return f"{sign}{column_name(column)}{sign}{row + 1}"


def area(row: int, column: int, rows: int = 1, columns: int = 1) -> str:
    return f"{address(row, column, True)}:{address(row + rows - 1, column + columns - 1, True)}"


def fitting_width(texts: Iterable[str], least: float = 9, most: float = 45) -> float:
    """A column width that holds each of the texts, also in bold."""
    return min(most, max(least, 1.15 * max(map(len, texts), default=0) + 1.5))


class Book:
    """`cells` is a rough count: a large workbook is compressed row by row."""

    def __init__(self, title: str, language: str, cells: int = 0, for_comparing: bool = False) -> None:
        self.has_formulas = True  # or else their values stand in their place
        self.marks = ""  # at the head of every printed page
        self.title, self.language, self.for_comparing = title, language, for_comparing
        self.sheets: list[Sheet] = []
        self.is_streamed = cells > _MOST_CELLS_UNPACKED
        self._file = io.BytesIO()
        self._formats: dict[Style, Any] = {}
        self.workbook = xlsxwriter.Workbook(
            self._file,
            {
                "in_memory": True,
                "default_format_properties": {"font_name": "Arial", "font_size": 10},
            },
        )
        # The date would otherwise be the clock's.
        author, created = f"biprop {__version__}", datetime(2000, 1, 1)
        self.workbook.set_properties({"title": _printable(title), "author": author, "created": created})

    def sheet(self, name: Message | str, widths: Sequence[float]) -> "Sheet":
        self.sheets.append(Sheet(self, self.words(name), widths))
        return self.sheets[-1]

    def words(self, text: Message | str) -> str:
        return text if isinstance(text, str) else text.text(self.language)

    def format(self, style: Style) -> Any:
        if (look := self._formats.get(style)) is None:
            properties = {key: value for key, value in style._asdict().items() if value}
            properties.pop("places", None)
            properties.pop("unit", None)
            if style.places is not None:
                properties["num_format"] = styles.number_format(style.places, style.unit, self.language)
            for side in ("top", "bottom", "left", "right"):
                if side in properties:
                    properties[f"{side}_color"] = styles.RULE_COLOUR
            look = self._formats[style] = self.workbook.add_format(properties)
        return look

    def close(self) -> bytes:
        for sheet in self.sheets:
            sheet.set_up_printing()
        self.workbook.close()
        return repacked(self._file.getvalue(), self.workbook.worksheets(), compress=self.is_streamed)


class Sheet:
    """A worksheet set up for A4. `row` is the next one to be written, from 0."""

    def __init__(self, book: Book, name: str, widths: Sequence[float]) -> None:
        self.book, self.widths, self.row = book, list(widths), 0
        self.content = SheetContent(name, {})  # filled only for comparing
        self._heights: dict[int, float] = {}
        self._groups: list[int] = []  # their first rows
        self._repeated = 0  # rows at the top of every page
        self.worksheet = book.workbook.add_worksheet(
            name, StreamedWorksheet if book.is_streamed else PlainWorksheet
        )
        if len(widths) > MOST_COLUMNS:
            raise InputError(Message("workbook.too_large", rows=MOST_ROWS, columns=MOST_COLUMNS))
        for column, width in enumerate(widths):
            self.worksheet.set_column(column, column, width)
        self.worksheet.hide_gridlines(2)
        # Excel would flag every sum that leaves out the number beside it.
        self.worksheet.ignore_errors({"formula_range": "A1:XFD1048576"})
        self.worksheet.set_default_row(_ROW)

    def add(self, entries: Iterable[Entry] = ()) -> None:
        """Write a row. Text is always written as text, whatever it looks like."""
        if self.row >= MOST_ROWS:
            raise InputError(Message("workbook.too_large", rows=MOST_ROWS, columns=MOST_COLUMNS))
        book = self.book
        if book.for_comparing:
            for column, (content, _) in enumerate(entries):
                if (held := book.words(content) if isinstance(content, Message) else content) is not None:
                    self.content.cells[self.row, column] = held
        else:
            cells = [(self._held(content), book.format(style)) for content, style in entries]
            self.worksheet.add_row(self.row, cells, self._heights.get(self.row))
        self.row += 1

    def header(self, labels: Sequence[Message | str], texts: int = 1, centred: bool = False) -> None:
        """Column headings, of which the first `texts` stand over text and the others over numbers."""
        others = styles.HEADER._replace(align="center" if centred else "right")
        words = [self.book.words(label) for label in labels]
        for column, text in enumerate(words[: len(self.widths)]):  # a heading wraps between its words only
            if (least := fitting_width(text.split(), 0, _WIDEST_WORD)) > self.widths[column]:
                self.widths[column] = least
                self.worksheet.set_column(column, column, least)
        lines = max(_lines(text, width / 1.08) for text, width in zip(words, self.widths, strict=False))
        self.set_height(13 * lines + 8)
        self.add((text, styles.HEADER if at < texts else others) for at, text in enumerate(words))

    def freeze(self, columns: int = 1) -> None:
        """Keep the rows so far and the first columns in view, and repeat them on every page."""
        self.worksheet.freeze_panes(self.row, columns)
        self._repeated = self.row
        self.worksheet.repeat_rows(0, self.row - 1)
        if columns:
            self.worksheet.repeat_columns(0, columns - 1)

    def paragraph(self, content: Formula | Message | str, style: Style = styles.PARAGRAPH) -> None:
        """Text across the table, in a row tall enough for it: merged cells do not grow by themselves."""
        columns = max(2, sum(edge < _WIDEST_PARAGRAPH for edge in accumulate(self.widths)))
        width = math.fsum(self.widths[:columns])
        text = str(content.value) if isinstance(content, Formula) else self.book.words(content)
        lines = _lines(text, width * (10 if style.bold else 10.8) / style.font_size)
        self.set_height(1.3 * style.font_size * lines + 5)
        self.worksheet.merge_range(self.row, 0, self.row, columns - 1, "", self.book.format(style))
        self.add([(content, style)])

    def heading(self, text: Message) -> None:
        self.add()
        self.begin_group()
        self.paragraph(text, styles.HEADING)

    def begin_group(self) -> None:
        """The rows from here to the next group are printed on one page, if they fit."""
        self._groups.append(self.row)

    def set_height(self, points: float) -> None:
        """Of the next row."""
        self._heights[self.row] = min(_TALLEST_ROW, points)

    def highlight(self, cells: str, condition: str, look: dict[str, Any]) -> None:
        """Change the look of `cells` where the condition, written for the first of them, is true."""
        changed = self.book.workbook.add_format(look)
        rule = {"type": "formula", "criteria": condition, "format": changed}
        self.worksheet.conditional_format(cells.replace("$", ""), rule)

    def _held(self, content: Content) -> Formula | str | float | None:
        if isinstance(content, Formula) and not self.book.has_formulas:
            content = content.value
        if isinstance(content, (Message, str)):
            return _LIKE_AN_ESCAPE.sub("x\u2060", self.book.words(content)) or None
        return content

    def set_up_printing(self) -> None:
        """Once all its rows are written."""
        edges = [0, *accumulate(self._heights.get(row, _ROW) for row in range(self.row))]
        width = math.fsum(self.widths) + _PADDING * len(self.widths)
        pages = pages_for(width, edges, self._repeated, self._groups)
        if self._repeated:  # a table; a text keeps its lines close
            self.worksheet.set_default_row(self._filling_height(pages, edges))
        self.worksheet.center_horizontally()
        if pages.sideways:
            self.worksheet.set_landscape()
        self.worksheet.set_paper(_A4)
        self.worksheet.set_margins(0.5, 0.5, 0.6, 0.7)
        self.worksheet.fit_to_pages(pages.across, 0 if pages.breaks else 1)
        if pages.zoom:
            self.worksheet.set_print_scale(pages.zoom)
        self.worksheet.set_h_pagebreaks(pages.breaks)
        title = _printable(self.book.title)[:80].replace("&", "&&")  # & starts a code in a footer
        footer = f"&L&8 {title}&R&8 biprop {__version__} · &P/&N"
        if self.book.marks:
            self.worksheet.set_header(f"&R&B&9 {self.book.marks}", {"scale_with_doc": False})
        self.worksheet.set_footer(footer, {"scale_with_doc": False})

    def _filling_height(self, pages: Pages, edges: Sequence[float]) -> float:
        """The height for the ordinary rows at which the fullest page is full."""
        ordinary = [0, *accumulate(row not in self._heights for row in range(self.row))]
        head = self._repeated
        spare = min(
            (pages.height - edges[head] - edges[end] + edges[top])
            / max(1, ordinary[head] + ordinary[end] - ordinary[top])
            for top, end in pairwise([head, *pages.breaks, self.row])
        )
        return min(_AIRIEST_ROW, _ROW + max(0, spare) // 0.75 * 0.75)  # in whole pixels


def _lines(text: str, characters: float) -> int:
    return sum(len(textwrap.wrap(line, max(1, int(characters)))) or 1 for line in text.split("\n"))


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)
