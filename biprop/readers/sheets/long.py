"""Tables with a row for each list. The counting units of a district add up."""

from collections.abc import Sequence
from itertools import pairwise
from pathlib import PurePath

from biprop.messages import Message, quoted
from biprop.readers.grids.numbers import Number, is_absent, is_figure
from biprop.readers.sheets.figures import Figures, LongRows, Parse, check_size, note_hidden_lists, read_value
from biprop.readers.sheets.key_columns import LongColumns
from biprop.readers.sheets.keywords import Role
from biprop.readers.sheets.list_rows import is_like_votes, is_of_lists, votes_by_row
from biprop.readers.sheets.long_seats import add_seats_won, partly_given, read_district_seats, seat_rows
from biprop.readers.sheets.names import join_spellings
from biprop.readers.sheets.survey import Heading, Survey
from biprop.readers.sheets.table import SheetTable
from biprop.readers.sheets.units import add_units, fill_merged, sub_list_columns
from biprop.readers.sheets.unwanted_rows import unwanted_rows


def read_long(table: SheetTable, columns: LongColumns, parse: Parse) -> Figures:
    # A plain table by district does without these.
    from biprop.readers.people import DETAILS
    from biprop.readers.sheets.long_people import additional_column, people_columns

    survey, column = table.survey, columns.votes.at[1]
    survey.layout = "long"
    survey.found_keys(
        district_column=columns.district,
        party_column=columns.party,
        votes_column=columns.votes,
        seats_column=columns.seats,
    )
    people = people_columns(table, columns) if survey.is_of_votes else {}
    details = tuple(column for name, column in people.items() if name in (*DETAILS, "position"))
    columns = columns._replace(details=details, person=people.get("name"))
    others = [other for other in table.columns if other not in columns.used]
    texts = list(map(table.cells, columns.parts))
    survey.learn_mark(texts)
    for part in columns.more_votes:
        survey.found(part, "votes", "chosen" if survey.options.votes_column else "heading")
    district_names = _district_names(table, columns)
    party_names = _party_names(table, columns, district_names, texts[0])
    for unit in (other for other in others if other.role is Role.UNIT):
        fill_merged(table, unit, district_names, party_names)
    unwanted = unwanted_rows(table, list(filter(None, [columns.district, columns.party])), others)
    party_names = ["" if row in unwanted else name for row, name in zip(table.rows, party_names, strict=True)]
    districts, district_of = _headings(table, columns.district or columns.party, district_names, party_names)
    parties, party_of = _headings(table, columns.party, party_names, party_names)
    districts = [district.taken_as(_district_role(survey, district)) for district in districts]
    parties = [_as_party(survey, party) for party in parties]
    check_size(survey, districts, parties)
    values: list[list[Number | None]] = [[None] * len(parties) for _ in districts]
    first_row = [[0] * len(parties) for _ in districts]
    repeated: dict[tuple[int, int], dict[int, Number | None]] = {}
    lists = list(zip(district_names, party_names, strict=True))
    columns = columns._replace(of_lists=tuple(c for c in others if is_of_lists(table, c, lists)))
    parts = [
        [
            None
            if not party
            else int(text)
            if len(text) < 10 and text.isdigit() and text.isascii()
            else read_value(
                survey, parse, (row, part.at[1]), districts[district_of[district]], parties[party_of[party]]
            )
            for row, (district, party), text in zip(table.rows, lists, cells, strict=True)
        ]
        for part, cells in zip(columns.parts, texts, strict=True)
    ]
    for index, value in votes_by_row(table, columns, lists, parts).items():
        row, (district, party) = table.rows[index], lists[index]
        if not party:
            continue
        i, j = district_of[district], party_of[party]
        if first_row[i][j]:
            repeated.setdefault((i, j), {first_row[i][j]: values[i][j]})[row] = value
        else:
            first_row[i][j], values[i][j] = row, value
    figures = Figures(
        districts, parties, values, lambda i, j: (first_row[i][j] or districts[i].at[0], column)
    )
    units = set(add_units(survey, figures, repeated, others))
    if columns.seats:
        rows = seat_rows(table, columns.seats, list(map(district_of.get, district_names)), unwanted)
        is_list = [bool(name) and parties[party_of[name]].role is Role.NAME for name in party_names]
        partial = {} if repeated else partly_given(table, columns.seats, rows, is_list)
        if not add_seats_won(table, figures, columns.seats, rows, map(party_of.get, party_names)):
            read_district_seats(table, figures, columns.seats, rows, partial)
    unread = [column for column in others if column not in units]
    _leave_out(table, unread, columns)
    additional = None if sub_list_columns(list(units)) else additional_column(table, columns, others)
    if additional and additional in unread and survey.is_part:  # kept for the controls
        survey.take([additional], "ballots")
    figures.long = LongRows(
        first_row,
        lambda: (
            (row, district_of[district], party_of.get(party))
            for row, (district, party) in zip(table.rows, lists, strict=True)
            if district in district_of and row not in unwanted
        ),
        columns.votes,
        [*unread, *details],
        people,
        additional,
    )
    hidden = {
        row: (districts[district_of[district]], parties[party_of[party]])
        for row, district, party in zip(table.rows, district_names, party_names, strict=True)
        if row in survey.grid.hidden_rows and party
    }
    note_hidden_lists(survey, hidden)
    return figures


def _district_names(table: SheetTable, columns: LongColumns) -> list[str]:
    """Merged cells and pivot tables name a district in its first row only."""
    grid = table.survey.grid
    if columns.district is None:
        return [grid.sheet or PurePath(grid.file).stem] * len(table.rows)
    join_spellings(table, columns.district)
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


def _party_names(
    table: SheetTable, columns: LongColumns, districts: list[str], votes: list[str]
) -> list[str]:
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
    table: SheetTable, column: Heading, names: Sequence[str], parties: Sequence[str]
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


def _leave_out(table: SheetTable, others: list[Heading], columns: LongColumns) -> None:
    """A figure after the votes, under no heading, is the rest of a number such as 1,234 without quotes."""
    for column in others:
        if column.text or column.at < columns.votes.at:
            if column.role is not Role.UNIT:
                table.survey.leave_out(column, "unneeded", can_keep=not is_like_votes(table, columns, column))
            continue
        cells = zip(table.rows, table.cells(column), strict=True)
        row = next((row for row, cell in cells if is_figure(cell) and not cell.endswith("%")), None)
        if row is None:
            table.survey.leave_out(column)
        else:
            table.survey.fault(Message("sheets.no_heading"), (row, column.at[1]))
