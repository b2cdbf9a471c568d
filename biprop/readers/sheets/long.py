"""Tables with a row for each list. The counting units of a district add up."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import PurePath

from biprop.messages import Message
from biprop.readers import limits
from biprop.readers.cells import Position
from biprop.readers.numbers import Number, is_absent, is_figure
from biprop.readers.sheets.figures import Figures, Parse, note_hidden, read_seats_of, read_value
from biprop.readers.sheets.keywords import Role
from biprop.readers.sheets.survey import Heading, Survey, quoted
from biprop.readers.sheets.table import Table
from biprop.readers.sheets.units import add_units


@dataclass(frozen=True)
class LongColumns:
    district: Heading | None  # None where there is one district
    party: Heading
    votes: Heading
    seats: Heading | None


def read_long(table: Table, columns: LongColumns, parse: Parse) -> Figures:
    survey, column = table.survey, columns.votes.at[1]
    others = [each for each in table.columns if each not in vars(columns).values()]
    texts = table.cells(columns.votes)
    survey.learn_mark([texts])
    district_names = _district_names(table, columns)
    party_names = _party_names(table, columns, district_names, texts)
    districts, district_of = _headings(table, columns.district or columns.party, district_names, party_names)
    parties, party_of = _headings(table, columns.party, party_names, party_names)
    limits.check(survey.grid.file, "cells", len(districts) * len(parties), limits.MOST_CELLS)
    districts = [each.taken_as(_district_role(survey, each)) for each in districts]
    parties = [_as_party(survey, each) for each in parties]
    values: list[list[Number | None]] = [[None] * len(parties) for _ in districts]
    first_row = [[0] * len(parties) for _ in districts]
    repeated: dict[tuple[int, int], dict[int, Number | None]] = {}
    for row, district, party, text in zip(table.rows, district_names, party_names, texts, strict=True):
        if not party:
            continue
        i, j = district_of[district], party_of[party]
        plain = len(text) < 10 and text.isdigit() and text.isascii()
        value = int(text) if plain else read_value(survey, parse, (row, column), districts[i], parties[j])
        if first_row[i][j]:
            repeated.setdefault((i, j), {first_row[i][j]: values[i][j]})[row] = value
        else:
            first_row[i][j], values[i][j] = row, value
    figures = Figures(
        districts, parties, values, lambda i, j: (first_row[i][j] or districts[i].at[0], column)
    )
    units = set(add_units(survey, figures, repeated, others))
    if columns.seats:
        _read_seats(table, figures, columns.seats, [district_of.get(name) for name in district_names])
    _leave_out(table, [column for column in others if column not in units], columns.votes)
    note_hidden(survey, table.rows, ())
    return figures


def _district_names(table: Table, columns: LongColumns) -> list[str]:
    """Merged cells and pivot tables name a district in its first row only."""
    grid = table.survey.grid
    if columns.district is None:
        return [grid.sheet or PurePath(grid.file).stem] * len(table.rows)
    names = table.cells(columns.district)
    if all(names):
        return names
    parties = table.cells(columns.party)
    outlined = not any(first and first == second for first, second in pairwise(names))
    for index, name in enumerate(names):
        if not name and outlined and index:
            names[index] = names[index - 1]
        elif not name and table.survey.heading(parties[index], (0, 0)).role is Role.TOTAL:
            names[index] = parties[index]
    return names


def _party_names(table: Table, columns: LongColumns, districts: list[str], votes: list[str]) -> list[str]:
    """A total needs no party. Rows with neither party nor votes stay without one, and hold no list."""
    survey, names = table.survey, table.cells(columns.party)
    for index in [index for index, name in enumerate(names) if not name and not is_absent(votes[index])]:
        at = table.rows[index], columns.party.at[1]
        if survey.heading(districts[index], at).role in (Role.TOTAL, Role.LIKELY_TOTAL):
            names[index] = "Total"
            if index and districts[index - 1] in districts[index]:  # "Total Baar" below the lists of Baar
                districts[index] = districts[index - 1]
        else:
            survey.fault(Message("sheets.no_name"), at)
    return names


def _headings(
    table: Table, column: Heading, names: Sequence[str], parties: Sequence[str]
) -> tuple[list[Heading], dict[str, int]]:
    """The different names in their order, and each one's position among them."""
    survey, first_row, remarks = table.survey, dict[str, int](), []
    for name, row, party in zip(names, table.rows, parties, strict=True):
        if name not in first_row:
            # A district without any list still has its seats.
            if party or (name and any(map(is_figure, survey.grid.rows[row]))):
                first_row[name] = row
            elif name:
                remarks.append(name)
    if remarks := [name for name in remarks if name not in first_row and column.role is Role.DISTRICT]:
        survey.notice(Message("sheets.no_figures", names=quoted(remarks)))
    headings = [survey.heading(name, (row, column.at[1])) for name, row in first_row.items()]
    return headings, {name: index for index, name in enumerate(first_row)}


def _district_role(survey: Survey, district: Heading) -> Role:
    if survey.drops(district) or district.role in (Role.NAME, Role.TOTAL, Role.LIKELY_TOTAL):
        return district.role
    return Role.PERHAPS_TOTAL


def _as_party(survey: Survey, party: Heading) -> Heading:
    if party.role in (Role.OTHER, Role.SHARE, Role.VOTES, Role.SEATS):
        return survey.leave_out(party)
    return (
        party.taken_as(Role.NAME) if party.role in (Role.PARTY, Role.ID, Role.DISTRICT, Role.UNIT) else party
    )


def _read_seats(table: Table, figures: Figures, column: Heading, district_of: Sequence[int | None]) -> None:
    """A district's seats stand in all its rows or in some. If they differ, they may be the seats won."""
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
    if differing and survey.has_other_seats:
        survey.leave_out(column)
        return
    for index, at in differing.items():
        name, first = figures.districts[index].shown, survey.grid.place(places[index])
        message = Message(
            "sheets.seats_differ", name=name, value=survey.grid[at], seats=seats[index], first=first
        )
        survey.fault(message, at, "district_seats")
    if any(district.role is Role.TOTAL for district in figures.districts):
        _drop_column_sum(table, figures, column, seats)
    figures.seats, figures.seats_at = seats, places


def _drop_column_sum(table: Table, figures: Figures, column: Heading, seats: list[int | None]) -> None:
    """A spreadsheet's sum under the repeated seats counts them once for each list, and so means nothing."""
    column_sum = sum(int(cell) for cell in table.cells(column) if cell.isdecimal() and len(cell) < 12)
    for index, district in enumerate(figures.districts):
        if district.role is Role.TOTAL and 2 * (seats[index] or 0) == column_sum:
            seats[index] = None


def _leave_out(table: Table, others: list[Heading], votes: Heading) -> None:
    """A figure after the votes, under no heading, is the rest of a number such as 1,234 without quotes."""
    for column in others:
        if column.text or column.at < votes.at:
            if column.role is not Role.UNIT:
                table.survey.leave_out(column)
            continue
        cells = zip(table.rows, table.cells(column), strict=True)
        row = next((row for row, cell in cells if is_figure(cell) and not cell.endswith("%")), None)
        if row is None:
            table.survey.leave_out(column)
        else:
            table.survey.fault(Message("sheets.no_heading"), (row, column.at[1]))
