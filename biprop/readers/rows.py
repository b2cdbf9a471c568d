"""Prepare a table for reading: take only some of its rows, and learn how it says "did not stand".

Cells are blanked and never moved, so that every message names the row and column of the user's file.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

from biprop.errors import InputError, Remedy
from biprop.messages import Message, quoted, shorten
from biprop.model.names import fold
from biprop.model.notices import Notice
from biprop.readers.grids.cells import Grid, column_letter
from biprop.readers.grids.numbers import is_absent, is_figure
from biprop.readers.inputs import ReadOptions
from biprop.readers.sheets.key_columns import name_column
from biprop.readers.sheets.keywords import Role, role_of
from biprop.readers.sheets.survey import Heading, Survey
from biprop.readers.sheets.table import SheetTable, find_table

_OF_NAMES = (Role.DISTRICT, Role.UNIT, Role.PARTY, Role.ID)


def with_absent(grid: Grid, options: ReadOptions) -> Grid:
    """With a dash in each cell of figures that holds one of the texts for "did not stand"."""
    texts = {fold(text) for text in options.absent}
    spelt = {cell for cell in set().union(*grid.rows) if cell and fold(cell) in texts}
    # The header is found by the figures below it, and these cells stand for figures.
    as_figures = [["0" if cell in spelt else cell for cell in row] for row in grid.rows]
    found = find_table(Survey(replace(grid, rows=as_figures), options)) if spelt else None
    if found is None:
        return grid
    table = replace(found, survey=Survey(grid, options))
    names = name_column(table), table.chosen("district_column"), table.chosen("party_column")
    places = [
        (row, column.at[1])
        for column in table.columns
        if column not in names and column.role not in _OF_NAMES and _has_figures(table.cells(column), spelt)
        for row in table.rows
        if grid[row, column.at[1]] in spelt
    ]
    met = sorted({str(grid[at]) for at in places})
    notices = (Notice(Message("reading.absent", texts=quoted(met)), for_operator=True),) if met else ()
    return replace(grid.corrected(dict.fromkeys(places, "–")), notices=grid.notices + notices)


def _has_figures(cells: Sequence[str], absent: Collection[str]) -> bool:
    filled = [cell for cell in cells if cell not in absent and not is_absent(cell)]
    return 2 * sum(map(is_figure, filled)) >= len(filled)


def with_rows_where(grid: Grid, options: ReadOptions) -> tuple[Grid, tuple[str, ...]]:
    """The grid with only the rows that meet the conditions, and the headings of the columns that are spent.

    A row must have one of the values in each of the columns.
    """
    table = find_table(Survey(grid, options))
    if table is None or not table.rows:
        return grid, ()  # the sheet reader says why
    wanted: dict[Heading, list[str]] = {}
    for text in dict.fromkeys(options.where):
        column, value = _condition(table, text)
        wanted.setdefault(column, []).append(value)
    taken = set(table.rows).intersection(*(_rows_with(table, *condition) for condition in wanted.items()))
    conditions = [
        Message("reading.condition", column=column.shown, values=quoted(values))
        for column, values in wanted.items()
    ]
    if not taken:
        raise InputError(grid.fault(Message("reading.no_row_meets", conditions=conditions)))
    taken |= _rows_of_seats(table, wanted)
    notices = [
        Notice(Message("reading.rows_taken", conditions=conditions, taken=len(taken), rows=len(table.rows))),
        *(notice for column in wanted for notice in _blank_notices(table, column, wanted[column], taken)),
    ]
    spent = [column for column, values in wanted.items() if _is_spent(table, column, values)]
    typed = {
        (row, column.at[1]): "" if column in spent else cell
        for column in wanted
        for row, cell in zip(table.rows, _values(table, column), strict=True)
        if row in taken
    }
    dropped = set(table.rows) - taken
    rows = [() if index in dropped else row for index, row in enumerate(grid.corrected(typed).rows)]
    headings = tuple(column.name for column in spent if column.text)
    return replace(grid, rows=rows, notices=(*grid.notices, *notices)), headings


def _condition(table: SheetTable, text: str) -> tuple[Heading, str]:
    """The column, by its heading or else its letter, and the value. Both may hold an equals sign."""
    grid, splits = table.survey.grid, [at for at, sign in enumerate(text) if sign == "="]
    for at in reversed(splits):
        name = fold(text[:at])
        found = [column for column in table.columns if name and fold(column.name) == name]
        found = found or [column for column in table.columns if fold(column_letter(column.at[1])) == name]
        if len(found) > 1:
            letters = [column_letter(column.at[1]) for column in found]
            message = Message("reading.where_twice", name=found[0].shown, letters=letters)
            raise InputError(grid.fault(message, found[1].at))
        if found:
            return found[0], text[at + 1 :].strip()
    names = quoted(column.shown for column in table.columns)
    if not splits:
        raise InputError(grid.fault(Message("reading.not_a_condition", value=shorten(text), names=names)))
    raise InputError(
        grid.fault(Message("reading.where_column", name=shorten(text[: splits[0]]), names=names))
    )


def _values(table: SheetTable, column: Heading) -> list[str]:
    """Merged cells and pivot tables give a value only in the first row of its group."""
    cells = table.cells(column)
    filled = list(filter(None, cells))
    if cells[0] and len(set(filled)) == len(filled) > 1:
        for index in range(1, len(cells)):
            cells[index] = cells[index] or cells[index - 1]
    return cells


def _rows_with(table: SheetTable, column: Heading, values: Sequence[str]) -> set[int]:
    """Case and spacing do not matter."""
    cells = _values(table, column)
    present, matches = dict.fromkeys(cells), set[str]()
    for value in values:
        if not (alike := {cell for cell in present if fold(cell) == fold(value)}):
            message = Message(
                "reading.where_value", value=shorten(value), column=column.shown, values=quoted(present)
            )
            raise InputError(table.survey.grid.fault(message, column.at))
        matches |= alike
    return {row for row, cell in zip(table.rows, cells, strict=True) if cell in matches}


def _rows_of_seats(table: SheetTable, columns: Collection[Heading]) -> set[int]:
    """Where the parties are the rows, the row of the districts' seats holds for all of them."""
    grid, names, chosen = table.survey.grid, name_column(table), table.survey.options.seats_column
    return {
        row
        for row, name in zip(table.rows, table.cells(names), strict=True)
        if (fold(name) == fold(chosen) if chosen else role_of(name) is Role.SEATS)
        and not any(grid[row, column.at[1]] for column in columns if column != names)
    }


def _blank_notices(
    table: SheetTable, column: Heading, values: Sequence[str], taken: set[int]
) -> list[Notice]:
    """A row without a value may belong to the rows above it."""
    cells = zip(table.rows, _values(table, column), strict=True)
    blank = [str(row + 1) for row, cell in cells if not cell and row not in taken]
    if not blank or "" in values:
        return []
    remedy = Remedy("where", (f"{column.name or column.shown}=",), Message("remedies.to_take_too"))
    return [
        Notice(
            Message("reading.rows_blank", column=column.shown, rows=blank),
            True,
            remedies=(remedy,),
            for_operator=True,
        )
    ]


def _is_spent(table: SheetTable, column: Heading, values: Sequence[str]) -> bool:
    """Whether the column only told the rows apart. A year must not go on to win seats."""
    chosen = map(table.chosen, ("district_column", "party_column"))
    if column.role is not Role.NAME or column in chosen:
        return False
    others = (other for other in table.columns if other != column)
    is_named = any(other.role in _OF_NAMES or table.has_names(other) for other in others)
    return is_named and (len(values) == 1 or not table.has_names(column))
