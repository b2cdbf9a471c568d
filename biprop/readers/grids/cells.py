"""A sheet as a grid of text, and the cells of a workbook that are more than their text."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from biprop.errors import Fault, Remedy
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.notices import Notice

Position = tuple[int, int]  # row and column, from 0


class Stored(str):
    """A workbook's number. Its point is a decimal point, whatever the language."""


class Date(str):
    """A workbook's date or time."""


class Broken(str):
    """An error value such as #DIV/0!."""


class Uncalculated(Broken):
    """A formula whose value was not saved."""


@frozen
class Grid:
    """Clean text where the user sees it. Rows may differ in length; an empty cell is ""."""

    file: str
    rows: Sequence[Sequence[str]]
    sheet: str | None = None  # None for a text file
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    notices: tuple[Notice, ...] = ()

    def __getitem__(self, at: Position) -> str:
        row = self.rows[at[0]] if at[0] < len(self.rows) else ()
        return row[at[1]] if at[1] < len(row) else ""

    def row_number(self, row: int) -> int:
        """The row as the user counts it."""
        return row + 1

    def place(self, at: Position) -> Message:
        row, column = str(at[0] + 1), column_letter(at[1])
        if self.sheet is None:
            return Message("reading.line_column", line=row, column=column)
        return Message("reading.sheet_cell", sheet=self.sheet, cell=column + row)

    def whole_place(self) -> Message | None:
        return None if self.sheet is None else Message("reading.sheet", sheet=self.sheet)

    def fault(self, message: Message, at: Position | None = None, *remedies: Remedy) -> Fault:
        place = self.place(at) if at else self.whole_place()
        return Fault(message, self.file, place, at, remedies=remedies, sheet=self.sheet)

    def corrected(self, cells: Mapping[Position, str]) -> "Grid":
        """With these cells typed over. The grid grows to hold them."""
        rows = list(self.rows)
        for (row, column), text in cells.items():
            rows += [()] * (row + 1 - len(rows))
            padded = [*rows[row], *[""] * (column + 1 - len(rows[row]))]
            padded[column] = text
            rows[row] = padded
        return replace(self, rows=rows)


def column_letter(column: int) -> str:
    """
    >>> column_letter(0), column_letter(26)
    ('A', 'AA')
    """
    before, last = divmod(column, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)
