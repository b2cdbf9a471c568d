"""The sheets of an OpenDocument workbook as grids.

Its rows and cells say how often they are repeated, so each is counted before it is built.
"""

from collections.abc import Sequence

from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.model.names import clean
from biprop.readers import limits
from biprop.readers.grids.archive import Archive, Attributes, damaged
from biprop.readers.grids.cells import Broken, Date, Grid, Uncalculated
from biprop.readers.grids.xlsx import number_cell

_CELLS = ("table-cell", "covered-table-cell")
_SPACES = ("p", "h", "s", "tab", "line-break")
_TEXT = (*_SPACES, "span", "a", "date", "sheet-name", "title")  # unlike a comment or a drawing in a cell
_MANIFEST = "META-INF/manifest.xml"


def read_sheets(archive: Archive) -> list[Grid]:
    if _MANIFEST in archive.names and any(tag == "encryption-data" for tag, _ in archive.elements(_MANIFEST)):
        raise InputError(Fault(Message("reading.password"), archive.file))
    content = _Content(archive.file)
    archive.parse("content.xml", content.start, content.end, content.add_text)
    if not content.grids:
        raise InputError(Fault(Message("reading.no_spreadsheet"), archive.file))
    return content.grids


class _Table:
    """A sheet as far as it is read. Empty rows and cells are built only once something follows them."""

    def __init__(self, name: str, hidden: bool) -> None:
        self.name, self.hidden = name, hidden
        self.rows: list[Sequence[str]] = []
        self.row: list[str] = []
        self.row_number = self.column = self.columns_described = 0
        self.hidden_rows: set[int] = set()
        self.hidden_columns: set[int] = set()


class _Content:
    def __init__(self, file: str) -> None:
        self.file = file
        self.grids: list[Grid] = []
        self._open: list[str] = []  # the tags around the present place, without those that are skipped
        self._skipping = 0
        self._cells = limits.CellCount(file)
        self._style: str | None = None
        self._hidden_styles: set[str | None] = set()
        self._table = _Table("", False)
        self._row: Attributes = {}
        self._cell: Attributes | None = None
        self._text = ""

    def start(self, tag: str, prefixed: Attributes) -> None:
        if self._skipping or self._is_aside(tag):
            self._skipping += 1
            return
        self._open.append(tag)
        attributes = {key.rpartition(":")[2]: value for key, value in prefixed.items()}
        if tag in _CELLS:
            # LibreOffice gives an error a second value-type, under its own prefix.
            is_error = prefixed.get("calcext:value-type") == "error"
            self._cell, self._text = attributes | ({"value-type": "error"} if is_error else {}), ""
        elif tag in _SPACES:
            self.add_text(" " * min(int(attributes.get("c", 1)), 100))
        elif tag == "table-row":
            self._row, self._table.row, self._table.column = attributes, [], 0
        elif tag == "table-column":
            self._describe_columns(attributes)
        elif tag == "table":
            hidden = attributes.get("style-name", "") in self._hidden_styles
            self._table = _Table(clean(attributes.get("name", "")), hidden)
        elif tag == "style":
            self._style = attributes.get("name")
        elif tag == "table-properties" and attributes.get("display") == "false":
            self._hidden_styles.add(self._style)

    def add_text(self, text: str) -> None:
        if self._cell is not None and not self._skipping and self._open[-1] not in _CELLS:
            self._text += text
            limits.check(self.file, "characters", len(self._text), limits.MOST_CHARACTERS)

    def end(self, tag: str, _: str) -> None:
        if self._skipping:
            self._skipping -= 1
            return
        self._open.pop()
        if tag in _CELLS and self._cell is not None:
            self._put(_value(self._cell, self._text), self._repeats(self._cell, "columns"))
            self._cell = None
        elif tag == "table-row":
            self._close_row(self._repeats(self._row, "rows"))
        elif tag == "table":
            table = self._table
            hidden = frozenset(table.hidden_rows), frozenset(table.hidden_columns)
            self.grids.append(Grid(self.file, table.rows, table.name, table.hidden, *hidden))
            limits.check(self.file, "sheets", len(self.grids), limits.MOST_SHEETS)

    def _is_aside(self, tag: str) -> bool:
        """Comments, drawings, and tables that are no sheets, such as those of a text document."""
        if self._cell is not None:
            return tag not in _TEXT
        return tag in ("shapes", "tracked-changes") or (tag == "table" and self._open[-1:] != ["spreadsheet"])

    def _describe_columns(self, attributes: Attributes) -> None:
        first = self._table.columns_described
        self._table.columns_described += self._repeats(attributes, "columns")
        if _is_hidden(attributes):
            span = range(first, min(self._table.columns_described, limits.MOST_COLUMNS))
            self._cells.add(len(span))
            self._table.hidden_columns.update(span)

    def _put(self, cell: str, repeats: int) -> None:
        table = self._table
        if cell:
            limits.check(self.file, "characters", len(cell), limits.MOST_CHARACTERS)
            limits.check(self.file, "columns", table.column + repeats, limits.MOST_COLUMNS)
            table.row += [""] * (table.column - len(table.row)) + [cell] * repeats
        table.column += repeats

    def _close_row(self, repeats: int) -> None:
        table = self._table
        if table.row:
            limits.check(self.file, "rows", table.row_number + repeats, limits.MOST_ROWS)
            gap = table.row_number - len(table.rows)
            self._cells.add(gap + len(table.row) * repeats)
            table.rows += [()] * gap
            table.rows += [tuple(table.row)] * repeats
            if _is_hidden(self._row):
                table.hidden_rows.update(range(table.row_number, len(table.rows)))
        table.row_number += repeats

    def _repeats(self, attributes: Attributes, what: str) -> int:
        if (repeats := int(attributes.get(f"number-{what}-repeated", 1))) < 1:
            raise damaged(self.file)
        return repeats


def _is_hidden(attributes: Attributes) -> bool:
    return attributes.get("visibility", "visible") != "visible"


def _value(cell: Attributes, shown: str) -> str:
    kind = cell.get("value-type")
    if kind in ("float", "currency", "percentage"):
        if "value" not in cell:
            return Uncalculated(clean(cell.get("formula", "=").removeprefix("of:")))
        return number_cell(cell["value"], "per cent" if kind == "percentage" else None)
    if kind == "boolean":
        return "TRUE" if cell.get("boolean-value") in ("true", "1") else "FALSE"
    if kind in ("date", "time"):
        return Date(clean(cell.get("date-value", shown).replace("T", " ")).removesuffix(" 00:00:00") or kind)
    if kind == "error":
        return Broken(clean(shown) or "#N/A")
    if "formula" in cell and kind is None and not shown:  # an empty result still has a paragraph
        return Uncalculated(clean(cell["formula"].removeprefix("of:")))
    return clean(cell.get("string-value") or shown)
