"""Tables with a column for each party, and perhaps a row for each counting unit of a district."""

from collections import defaultdict
from collections.abc import Sequence

from biprop.messages import Message
from biprop.readers.grids.numbers import is_absent, read_number
from biprop.readers.sheets.figures import Figures
from biprop.readers.sheets.keywords import Role
from biprop.readers.sheets.long_seats import read_district_seats, seat_rows
from biprop.readers.sheets.names import join_spellings
from biprop.readers.sheets.survey import Heading, choose
from biprop.readers.sheets.table import SheetTable
from biprop.readers.sheets.units import add_units, refuse_elections
from biprop.readers.sheets.unwanted_rows import unwanted_rows
from biprop.readers.sheets.wide import read_wide


def read_districts(table: SheetTable, names: Heading, seats: Heading | None) -> Figures:
    """Rows that share a district add up, where another column names their counting units."""
    join_spellings(table, names)
    survey, texts = table.survey, table.cells(names)
    others = [column for column in table.columns if column not in (names, seats)]
    units = [column for column in others if column.role in (Role.UNIT, Role.DISTRICT)]
    if units and not all(texts):
        table = _filled_down(table, names, units[0])
    whole, unwanted = table, unwanted_rows(table, [names], others)
    table = SheetTable(survey, table.columns, [row for row in table.rows if row not in unwanted])
    by_name = defaultdict(list)
    for row, text in zip(table.rows, table.cells(names), strict=True):
        by_name[text].append(row)
    shared = [
        rows
        for text, rows in by_name.items()
        if text and len(rows) > 1 and survey.heading(text, (0, 0)).role is Role.NAME
    ]
    if shared:
        refuse_elections(survey, [column for column in others if _is_label(table, column)], shared)
        units += [column for column in others if survey.keeps(column) and _is_label(table, column)]
    if not (shared or unwanted) or not units:
        return read_wide(table, names, seats, read_number, turned=False)
    _refuse_regions(table, names, seats, units, shared)
    rest = SheetTable(survey, [column for column in table.columns if column not in units], table.rows)
    figures = _added_up(rest, read_wide(rest, names, seats, read_number, turned=False), units)
    if seats:
        position = {district.text: index for index, district in enumerate(figures.districts)}
        district_of = seat_rows(whole, seats, list(map(position.get, whole.cells(names))), unwanted)
        read_district_seats(whole, figures, seats, district_of, {})
    return figures


def _is_label(table: SheetTable, column: Heading) -> bool:
    """Whether it has text, or a few figures that come again and again, as years do."""
    cells = table.cells(column)
    is_yearly = 2 * len(set(cells)) <= max(len(cells), 4) and all(len(cell) == 4 for cell in cells)
    is_yearly = is_yearly and all(cell.startswith(("19", "20")) for cell in cells)
    return column.role is Role.OTHER or table.has_names(column) or is_yearly


def _filled_down(table: SheetTable, names: Heading, unit: Heading) -> SheetTable:
    """Merged cells name a district beside its first counting unit only."""
    survey, above, filled = table.survey, "", {}
    for row, text, name in zip(table.rows, table.cells(names), table.cells(unit), strict=True):
        above = text or above
        if not text and name and survey.heading(name, (0, 0)).role is Role.NAME:
            filled[row, names.at[1]] = above
    survey.grid = survey.grid.corrected(filled)
    return table


def _refuse_regions(
    table: SheetTable,
    names: Heading,
    seats: Heading | None,
    units: Sequence[Heading],
    shared: list[list[int]],
) -> None:
    """Rows with seats of their own may be the districts of a region."""
    survey = table.survey
    if seats is None or survey.options.district_column or survey.has_other_seats:
        return
    for rows in shared:
        given = [cell for row in rows if not is_absent(cell := survey.grid[row, seats.at[1]])]
        if len(set(given)) > 1 or (len(given) > 1 and set(table.cells(seats)) == {"1"}):
            at = rows[1], names.at[1]
            raise survey.refusal(
                Message("sheets.wide_units", name=survey.grid[at], units=units[0].shown),
                at,
                choose(
                    "district_column",
                    map(survey.handle, units),
                    Message("remedies.if_column_holds_districts"),
                ),
                *[choose("district_column", [survey.handle(names)], Message("sheets.to_add_up"))]
                * (len(set(given)) == 1),
            )


def _added_up(table: SheetTable, rows: Figures, units: Sequence[Heading]) -> Figures:
    groups = defaultdict(list)
    for index, row in enumerate(rows.districts):
        groups[row.text or row.at].append(index)
    firsts = [group[0] for group in groups.values()]
    figures = Figures(
        [rows.districts[first] for first in firsts],
        rows.parties,
        [list(rows.values[first]) for first in firsts],
        lambda i, j: rows.locate(firsts[i], j),
    )
    repeated = {
        (i, j): {rows.districts[index].at[0]: rows.values[index][j] for index in group}
        for i, group in enumerate(groups.values())
        for j in range(len(rows.parties))
        if len(group) > 1
    }
    add_units(table.survey, figures, repeated, units)
    return figures
