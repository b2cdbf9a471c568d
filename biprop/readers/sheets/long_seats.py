"""The districts' seats in a table with a row for each list, which must not be the seats won."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import compress

from biprop.errors import Remedy
from biprop.messages import Message
from biprop.readers.grids.cells import Position
from biprop.readers.grids.numbers import is_absent
from biprop.readers.sheets.figures import Figures, read_seats_of
from biprop.readers.sheets.keywords import Role
from biprop.readers.sheets.survey import Heading
from biprop.readers.sheets.table import SheetTable


def seat_rows(
    table: SheetTable, column: Heading, district_of: Sequence[int | None], unwanted: Collection[int]
) -> list[int | None]:
    """Each row's district. A row that is left out has none, unless only such rows give its seats."""
    rows = list(zip(table.rows, district_of, table.cells(column), strict=True))
    given = {index for row, index, text in rows if row not in unwanted and not is_absent(text)}
    return [None if row in unwanted and index in given else index for row, index, _ in rows]


def partly_given(
    table: SheetTable, column: Heading, district_of: Sequence[int | None], is_list: Sequence[bool]
) -> dict[int, Position]:
    """The districts with seats beside several lists but not all, and an empty cell of each."""
    given, empty = Counter[int](), dict[int, Position]()
    for row, index, text in compress(zip(table.rows, district_of, table.cells(column), strict=True), is_list):
        if index is not None and is_absent(text):
            empty.setdefault(index, (row, column.at[1]))
        elif index is not None:
            given[index] += 1
    return {index: at for index, at in empty.items() if given[index] > 1}


def add_seats_won(
    table: SheetTable,
    figures: Figures,
    column: Heading,
    district_of: Sequence[int | None],
    party_of: Iterable[int | None],
) -> bool:
    """Whether the lists have the seats won, and each district's total confirms that these are its seats."""
    if table.survey.has_other_seats or not any(party.role is Role.TOTAL for party in figures.parties):
        return False
    won: list[list[int]] = [[] for _ in figures.districts]
    totals: dict[int, tuple[int, Position]] = {}
    for row, i, j, text in zip(table.rows, district_of, party_of, table.cells(column), strict=True):
        if i is None or j is None or not (text.isdecimal() and len(text) < 10):
            continue
        if figures.parties[j].role is Role.TOTAL:
            totals[i] = int(text), (row, column.at[1])
        else:
            won[i].append(int(text))
    is_confirmed = all(i in totals and totals[i][0] == sum(seats) for i, seats in enumerate(won))
    if not is_confirmed or all(len(set(seats)) < 2 for seats in won):
        return False
    figures.seats = [totals[i][0] for i in range(len(won))]
    figures.seats_at = [totals[i][1] for i in range(len(won))]
    table.survey.notice(Message("sheets.seats_from_totals", name=column.shown))
    return True


def read_district_seats(
    table: SheetTable,
    figures: Figures,
    column: Heading,
    district_of: Sequence[int | None],
    partial: Mapping[int, Position],
) -> None:
    """A district's seats stand in all its rows or in one. Otherwise they may be the seats won."""
    survey = table.survey
    seats: list[int | None] = [None] * len(figures.districts)
    places: list[Position] = [(district.at[0], column.at[1]) for district in figures.districts]
    seen: set[tuple[int, str]] = set()
    differing: dict[int, Position] = {}
    for row, index, text in zip(table.rows, district_of, table.cells(column), strict=True):
        if index is None or (index, text) in seen:
            continue
        seen.add((index, text))
        at = row, column.at[1]
        count = read_seats_of(survey, figures.districts[index], at)
        if seats[index] is None:
            seats[index], places[index] = count, at
        elif count not in (None, seats[index]) and figures.districts[index].role is Role.NAME:
            differing.setdefault(index, at)
    if (differing or partial) and survey.has_other_seats:
        survey.leave_out(column)
        return
    # Seats won differ in most districts, which is one fault. Slips are few, and each is named.
    is_one_fault = 2 * len(differing.keys() | partial.keys()) > len(figures.districts)
    for index, at in list(differing.items())[: 1 if is_one_fault else None]:
        name, first = figures.districts[index].shown, survey.grid.place(places[index])
        message = Message(
            "sheets.seats_differ", name=name, value=survey.grid[at], seats=seats[index], first=first
        )
        survey.fault(message, at, Remedy("district_seats", advice=Message("remedies.if_seats_won")))
    gaps = [
        index for index in partial if index not in differing and figures.districts[index].role is Role.NAME
    ]
    for index in gaps[: int(not differing) if is_one_fault else None]:
        survey.fault(
            Message("sheets.some_seats", name=figures.districts[index].shown),
            partial[index],
            Remedy("district_seats", advice=Message("remedies.seats_apart")),
        )
    if any(district.role is Role.TOTAL for district in figures.districts):
        _drop_column_sum(table, figures, column, seats)
    figures.seats, figures.seats_at = seats, places


def _drop_column_sum(table: SheetTable, figures: Figures, column: Heading, seats: list[int | None]) -> None:
    """A spreadsheet's sum under the repeated seats counts them once for each list, and so means nothing."""
    column_sum = sum(int(cell) for cell in table.cells(column) if cell.isdecimal() and len(cell) < 12)
    for index, district in enumerate(figures.districts):
        if district.role is Role.TOTAL and 2 * (seats[index] or 0) == column_sum:
            seats[index] = None
