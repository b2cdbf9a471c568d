"""A table with one record a row and known headings, whose numbers are all whole."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath

from biprop.errors import Fault, InputError, Remedy, raise_faults
from biprop.messages import Message, shorten
from biprop.model.names import fold
from biprop.model.notices import Notice
from biprop.readers import limits
from biprop.readers.grids.cells import Broken, Grid
from biprop.readers.grids.numbers import NAME_THE_MARK, NOT_AVAILABLE, Ambiguous, decimal_mark, read_number

_HEADER_ROWS = 50  # titles may stand above the headings
_YES = frozenset(["true", "wahr", "vrai", "vero", "1", "yes", "ja", "oui", "sì", "si"])
_NO = frozenset(["false", "falsch", "faux", "falso", "0", "no", "nein", "non", ""])
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,])(?!000)[0-9]{3}")


@dataclass
class Columns:
    """Faults are gathered, so a cell that is wrong reads as 0 or false until `finish` raises them all."""

    grid: Grid
    header: int
    index: dict[str, int]
    mark: str | None = None
    faults: list[Fault] = field(default_factory=list)
    left_out: list[int] = field(default_factory=list)

    def rows(self) -> Iterator[int]:
        """Empty rows and repeated headings aside."""
        rows = self.grid.rows
        return (r for r in range(self.header + 1, len(rows)) if any(rows[r]) and rows[r] != rows[self.header])

    def require(self, names: Sequence[str]) -> None:
        if missing := [name for name in names if name not in self.index]:
            raise InputError(self.grid.fault(Message("formats.columns_missing", names=missing)))

    def settle_mark(self, given: str | None, names: Collection[str]) -> None:
        """Among whole numbers, 1,234 shows the thousands mark; 1,000 alone shows nothing."""
        cells = [
            cell for row in self.rows() for name in names if not (cell := self.text(row, name)).isdigit()
        ]
        gaps = {match[1] for cell in cells if type(cell) is str and (match := _GROUPED.fullmatch(cell))}
        by_gap = {",": "point", ".": "comma"}[gaps.pop()] if len(gaps) == 1 else None
        self.mark = given or decimal_mark(cells) or by_gap

    def text(self, row: int, name: str) -> str:
        return self.grid[row, self.index[name]] if name in self.index else ""

    def value(self, row: int, name: str) -> str:
        """As `text`, for a cell that holds no name."""
        cell = self.text(row, name)
        return "" if cell == NOT_AVAILABLE else cell

    def name(self, row: int, name: str) -> str:
        cell = self.text(row, name)
        if not cell or isinstance(cell, Broken):
            self.refuse(row, name, Message("formats.empty_cell", column=self.text(self.header, name)))
        return str(cell)

    def whole(self, row: int, name: str, default: int | None = None) -> int:
        try:
            number = read_number(self.value(row, name), self.mark)
        except InputError as error:
            remedies = [NAME_THE_MARK] if isinstance(error, Ambiguous) else []
            self.refuse(row, name, error.faults[0].message, *remedies)
            return 0
        if number is None and default is None:
            self.refuse(row, name, Message("formats.empty_cell", column=self.text(self.header, name)))
        elif number is not None and number.denominator != 1:
            remedy = Remedy("decimal_mark", advice=Message("remedies.if_mark_of_thousands"))
            self.refuse(row, name, Message("reading.not_whole", value=shorten(self.text(row, name))), remedy)
        return int(default or 0 if number is None else number)

    def flag(self, row: int, name: str) -> bool:
        cell = self.text(row, name)
        if cell.lower() not in _YES and cell.lower() not in _NO:
            self.refuse(row, name, Message("formats.not_a_flag", value=shorten(cell)))
        return cell.lower() in _YES

    def refuse(self, row: int, name: str, message: Message, *remedies: Remedy) -> None:
        fault = self.grid.fault(message, (row, self.index.get(name, 0)), *remedies)
        if all(fault.cell != known.cell for known in self.faults):
            self.faults.append(fault)
        if len(self.faults) >= limits.MOST_FAULTS:
            self.finish()

    def finish(self) -> list[Notice]:
        raise_faults(self.faults)
        rows = [str(self.grid.row_number(row)) for row in self.left_out]
        message = Message("formats.rows_left_out", file=PurePath(self.grid.file).name, rows=rows)
        left_out = [Notice(message, for_operator=True)] if rows else []
        return [*self.grid.notices, *left_out]


def find_columns(
    grids: Sequence[Grid],
    meaning: Callable[[str], str | None],
    required: Sequence[str],
    sheet: str | None = None,
) -> Columns:
    """The row with most known headings. `meaning` names a heading, or gives None to ignore it."""
    chosen = [grid for grid in grids if sheet is None or fold(grid.sheet or sheet) == fold(sheet)]
    headers = [
        (grid, row, [meaning(cell) if cell else None for cell in cells])
        for grid in chosen
        for row, cells in enumerate(grid.rows[:_HEADER_ROWS])
    ]
    if not headers:
        raise InputError(Fault(Message("reading.no_table"), grids[0].file if grids else None))
    grid, row, names = max(headers, key=lambda header: len(set(header[2]) - {None}))
    known = set(names) - {None}
    sheets = list(dict.fromkeys(g.sheet or "" for g, _, found in headers if known and known <= set(found)))
    if len(sheets) > 1:
        message = Message("reading.several_tables", choices=sheets)
        remedy = Remedy("sheet", tuple(sheets), Message("remedies.sheet_of_votes"))
        raise InputError(Fault(message, grid.file, remedies=(remedy,)))
    columns = Columns(grid, row, {})
    for column, name in enumerate(names):
        if name is not None and columns.index.setdefault(name, column) != column:
            message = Message("formats.column_twice", names=[columns.text(row, name), grid[row, column]])
            raise InputError(grid.fault(message, (row, column)))
    columns.require(required)
    return columns
