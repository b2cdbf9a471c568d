"""Tables that give seats by name: two columns or two rows, with or without a header."""

from biprop.frozen import frozen
from biprop.messages import Message
from biprop.readers.grids.cells import Position
from biprop.readers.grids.numbers import is_figure
from biprop.readers.sheets.figures import read_seats_of
from biprop.readers.sheets.key_columns import name_column, seats_column
from biprop.readers.sheets.keywords import Role, is_footnote, role_of
from biprop.readers.sheets.survey import Heading, Survey
from biprop.readers.sheets.table import SheetTable, find_table, table_of
from biprop.readers.sheets.wide import row_headings


@frozen
class Pair:
    heading: Heading
    seats: int | None
    at: Position


def read_pairs(survey: Survey) -> list[Pair]:
    """Totals are checked and left out. Faults are recorded in the survey."""
    table = _pair_table(survey)
    places = _places(table) if table else []
    if not places:
        raise survey.refusal(Message("sheets.no_pairs"))
    pairs = [
        Pair(heading, read_seats_of(survey, heading, at), at)
        for heading, at in places
        if not survey.drops(heading)
    ]
    total = sum(pair.seats or 0 for pair in pairs if pair.heading.role is not Role.TOTAL)
    lines = [pair for pair in pairs if not _is_total(pair, total)]
    total = sum(pair.seats or 0 for pair in lines)
    for pair in pairs if not survey.faults and len(pairs) == len(places) else ():
        if pair.heading.role is Role.TOTAL and pair.seats not in (None, total):
            message = Message("sheets.wrong_total", name=pair.heading.shown, stated=pair.seats, sum=total)
            survey.fault(message, pair.at)
    return lines


def _pair_table(survey: Survey) -> SheetTable | None:
    if rows := _headless_rows(survey):
        return table_of(survey, (), 0, rows)
    table = find_table(survey)
    if table is None:
        rows = [index for index, row in enumerate(survey.grid.rows) if any(map(is_figure, row))]
        return table_of(survey, (), 0, rows) if len(rows) == 1 else None
    first, *rest = table.columns
    # Several figures head the columns if they are years, or the districts above a row of seats.
    is_pair = len(rest) == 1 or (
        bool(first.text and rest)
        and all(len(column.text) < 4 for column in rest)
        and Role.SEATS not in map(role_of, table.cells(first))
        and not is_figure(first.text)
    )
    has_figures = all(is_figure(column.text) for column in rest)
    if is_pair and has_figures and first.role not in (Role.DISTRICT, Role.PARTY):
        return table_of(survey, (), 0, [first.at[0], *table.rows])  # what seemed a header is the first pair
    return table


def _headless_rows(survey: Survey) -> list[int]:
    """Names and seats from the first row on. A mistyped number must not pass for a header."""
    filled = {index: list(filter(None, row)) for index, row in enumerate(survey.grid.rows) if any(row)}
    if not filled or any(len(cells) != 2 for cells in filled.values()):
        return []
    name, seats = next(iter(filled.values()))
    has_header = any(
        role_of(cell) in (Role.DISTRICT, Role.PARTY, Role.SEATS)
        for cells in filled.values()
        for cell in cells
    )
    is_pair = seats[0].isdigit() and len(seats) < 4 and not is_figure(name)
    return list(filled) if is_pair and not has_header else []


def _places(table: SheetTable) -> list[tuple[Heading, Position]]:
    if not table.rows or not table.columns:
        return []
    grid, names, column = table.survey.grid, name_column(table), seats_column(table)
    rows = row_headings(table, names)
    if column is None:
        across = [row for row in rows if row.role is Role.SEATS or (len(rows) == 1 and not row.text)]
        unlabelled = len(rows) == 1 and is_figure(rows[0].text) and names.role is Role.NAME and names.text
        if across or unlabelled:
            row = (across or rows)[0].at[0]
            return [
                (column, (row, column.at[1])) for column in table.columns if unlabelled or column != names
            ]
        others = [
            column for column in table.columns if column != names and column.role in (Role.NAME, Role.TOTAL)
        ]
        column = table.only(
            [column for column in others if not table.has_names(column)] or others, "seats_column"
        )
    if column is None or column == names:
        return []
    places = [(row, (row.at[0], column.at[1])) for row in rows]
    return [(row, at) for row, at in places if grid[at] or (row.text and not is_footnote(row.text))]


def _is_total(pair: Pair, total: int) -> bool:
    """`total` covers all but the lines called "Total", so a total by another name is half of it."""
    doubtful = pair.heading.role is Role.LIKELY_TOTAL or not pair.heading.text
    return pair.heading.role is Role.TOTAL or (doubtful and 2 * (pair.seats or 0) == total)
