"""Tell a table's layout from its headings, and read it."""

from collections.abc import Collection

from biprop.errors import Remedy
from biprop.messages import Message
from biprop.model.names import fold
from biprop.readers.grids.numbers import read_count, read_number
from biprop.readers.inputs import LAYOUTS
from biprop.readers.sheets import keywords
from biprop.readers.sheets.figures import Figures
from biprop.readers.sheets.key_columns import (
    LongColumns,
    district_column,
    long_columns,
    name_column,
    seat_lines,
    seats_column,
)
from biprop.readers.sheets.keywords import Role, mentions
from biprop.readers.sheets.long import read_long
from biprop.readers.sheets.measures import take_measure, unstacked
from biprop.readers.sheets.survey import Heading, choose
from biprop.readers.sheets.table import SheetTable
from biprop.readers.sheets.wide import read_wide, row_headings
from biprop.readers.sheets.wide_units import read_districts

_BY_CORNER = {Role.DISTRICT: LAYOUTS[0], Role.UNIT: LAYOUTS[0], Role.PARTY: LAYOUTS[1]}


def read_votes(table: SheetTable, districts: Collection[str]) -> Figures:
    """`districts` are the folded names that a separate table of seats has made known."""
    survey, options = table.survey, table.survey.options
    survey.is_of_votes = True
    take_measure(table)
    if options.layout in (None, "long") and (columns := long_columns(table)):
        figures = read_long(table, columns, read_number)
    else:
        figures = _read_wide_votes(table, districts)
    if survey.measure:  # it was none after all
        survey.options = options
        table.chosen("votes_column")
    return figures


def _read_wide_votes(table: SheetTable, districts: Collection[str]) -> Figures:
    survey, names = table.survey, name_column(table)
    table = unstacked(table, names)
    rows = row_headings(table, names)
    if figures := _with_seats_in_names(table, names, rows):
        return figures
    seats_row = _seats_row(table, rows)
    if seats_row is None and not (
        survey.has_other_seats or survey.is_part or survey.options.seats_column or seat_lines(table.columns)
    ):
        _ask_about_nameless_row(table, rows)
    if _is_turned(table, names, rows, seats_row, districts):
        return read_wide(table, names, seats_row, read_number, turned=True)
    seats = seats_column(table)
    if seats == names:
        others = [column.shown for column in table.columns if column != seats]
        remedy = Remedy(
            "district_column",
            tuple(others),
            Message("remedies.if_column_has_them"),
            Message("remedies.type_districts"),
        )
        raise table.survey.refusal(Message("sheets.no_districts"), names.at, remedy)
    return read_districts(table, names, seats)


def read_seat_table(table: SheetTable, districts: Collection[str], parties: Collection[str]) -> Figures:
    """A table of seats won, whose folded names are known. There "Seats" heads the values or their totals."""
    district, party = district_column(table), table.best([Role.PARTY], keywords.PARTY)
    if party and (district or len(districts) == 1) and (seats := table.with_role(Role.SEATS)):
        return read_long(
            table, LongColumns(district, party, table.only(seats, "seats_column") or party, None), read_count
        )
    names = name_column(table)
    rows = {fold(row.name) for row in row_headings(table, names)}
    columns = {fold(column.name) for column in table.columns if column != names}
    straight = len(rows.intersection(districts)) + len(columns.intersection(parties))
    turned = len(rows.intersection(parties)) + len(columns.intersection(districts))
    is_turned = (turned, names.role is Role.PARTY) > (straight, False)
    return read_wide(table, names, None, read_count, is_turned)


def _with_seats_in_names(table: SheetTable, names: Heading, rows: list[Heading]) -> Figures | None:
    """Gazettes print a district as "Baar (15 Sitze)", but a party with the seats that it won likewise."""
    options = table.survey.options
    columns = [column for column in table.columns if column != names]
    across, down = (any(keywords.named_seats(line.text) for line in lines) for lines in (columns, rows))
    has_seats = options.seats_column or any(line.role is Role.SEATS for line in columns + rows)
    layout = options.layout or _BY_CORNER.get(names.role)
    if across == down or has_seats:
        return None
    if layout is None and not (table.survey.has_other_seats or table.survey.is_part):
        raise table.survey.refusal(Message("sheets.which_layout"), names.at, choose("layout", LAYOUTS[:2]))
    if layout != LAYOUTS[across]:
        return None
    figures = read_wide(table, names, None, read_number, turned=across)
    headings = figures.districts
    named = [keywords.named_seats(line.text) or (line.text, None) for line in headings]
    figures.seats, figures.seats_at = [seats for _, seats in named], [line.at for line in headings]
    figures.districts = [
        line if seats is None or line.role is Role.OTHER else table.survey.heading(name, line.at)
        for line, (name, seats) in zip(headings, named, strict=True)
    ]
    table.survey.shortened = {
        line.name: district.name for line, district in zip(headings, figures.districts, strict=True)
    }
    return figures


def _ask_about_nameless_row(table: SheetTable, rows: list[Heading]) -> None:
    """Where the seats are missing, a row without a name may hold them."""
    survey = table.survey
    for row in rows:
        cells = list(filter(None, survey.grid.rows[row.at[0]]))
        if not row.text and cells and all(cell.isdecimal() and len(cell) < 4 for cell in cells):
            survey.found(row, "in-doubt", "question")
            raise survey.refusal(
                Message("sheets.nameless_row"),
                row.at,
                choose("seats_column", [survey.handle(row)], Message("sheets.if_seats")),
                Remedy("district_seats", advice=Message("remedies.seats_apart")),
            )


def _seats_row(table: SheetTable, rows: list[Heading]) -> Heading | None:
    if wanted := table.survey.options.seats_column:
        return next((row for row in rows if fold(table.survey.handle(row)) == fold(wanted)), None)
    grid = table.survey.grid.rows
    found = seat_lines([row for row in rows if sum(map(bool, grid[row.at[0]])) > 1])
    if len(found) > 1 and not table.with_role(Role.SEATS):
        names = [row.name for row in found]
        raise table.survey.refusal(
            Message("sheets.which_row", names=names), found[1].at, choose("seats_column", names)
        )
    return found[0] if found else None


def _is_turned(
    table: SheetTable,
    names: Heading,
    rows: list[Heading],
    seats_row: Heading | None,
    districts: Collection[str],
) -> bool:
    """Whether the parties are the rows. The seats run along the districts."""
    options = table.survey.options
    if options.layout or options.district_column or options.party_column:
        return options.layout == "parties-in-rows" or not (options.layout or options.district_column)
    in_rows = sum(fold(row.name) in districts for row in rows)
    in_columns = sum(fold(column.name) in districts for column in table.columns)
    if in_rows != in_columns:
        return in_columns > in_rows
    has_column = bool(seat_lines(table.columns)) and not (options.seats_column and seats_row)
    if not has_column:
        return seats_row is not None or (names.role is Role.PARTY and not options.seats_column)
    # A result may give the seats won beside the districts' seats; the corner then says what the rows are.
    corner = mentions(names.text, keywords.PARTY), mentions(names.text, keywords.PLACES)
    if seats_row is None and corner != (True, False):
        return False
    if seats_row is None or corner[0] == corner[1]:
        raise table.survey.refusal(Message("sheets.which_layout"), names.at, choose("layout", LAYOUTS[:2]))
    return corner[0]
