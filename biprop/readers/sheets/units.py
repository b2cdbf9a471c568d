"""Add up the rows of one list, where they are counting units and not the same votes twice."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from biprop.messages import Message, quoted
from biprop.model.election import Cell
from biprop.readers.grids.numbers import Number, is_figure
from biprop.readers.sheets.figures import Figures
from biprop.readers.sheets.keywords import ELECTION, MOMENT, Role, mentions, role_of
from biprop.readers.sheets.survey import Heading, Survey, keep
from biprop.readers.sheets.table import SheetTable

Rows = Mapping[int, Number | None]  # the votes in each row of one list
Unit = tuple[str, ...]  # its cells in the columns that name it
_TOTALS = frozenset([Role.TOTAL, Role.LIKELY_TOTAL])


def add_units(
    survey: Survey, figures: Figures, repeated: Mapping[Cell, Rows], others: Sequence[Heading]
) -> list[Heading]:
    """Gives those of the `others` columns that name the counting units."""
    if not repeated:
        return []
    units = _unit_columns(survey, others, list(repeated.values()))
    faults = len(survey.faults)
    by_district = defaultdict(list)
    for (i, _), rows in repeated.items():
        by_district[i].append(rows)
    totals = {i: _total_units(survey, figures.districts[i], lists, units) for i, lists in by_district.items()}
    for cell, rows in repeated.items():
        _add_up(survey, figures, cell, rows, units, totals[cell[0]])
    if names := sorted({name for found in totals.values() for unit in found for name in unit[:1] if name}):
        survey.notice(Message("sheets.totals", names=quoted(names)))
    if len(survey.faults) == faults:
        is_guess = not any(unit.role in (Role.UNIT, Role.DISTRICT) for unit in units)
        survey.notice(Message("sheets.units", names=quoted(unit.shown for unit in units)), is_guess)
    return units


def fill_merged(table: SheetTable, column: Heading, districts: Sequence[str], parties: Sequence[str]) -> None:
    """Merged cells name a unit only beside its first list. Elsewhere a row without a unit is a total."""
    survey, names, at = table.survey, table.cells(column), column.at[1]
    named = [pair for pair in zip(districts, names, strict=True) if pair[1]]
    if len(named) == len(names) or len(set(named)) < len(named):
        return
    rows, above, seen = list(survey.grid.rows), ("", ""), set[str]()
    for row, district, party, name in zip(table.rows, districts, parties, names, strict=True):
        if name:
            above, seen = (district, name), set()
        elif district == above[0] and party not in seen and at < len(rows[row]):
            rows[row] = [*rows[row][:at], above[1], *rows[row][at + 1 :]]
        seen.add(party)
    survey.grid = replace(survey.grid, rows=rows)


def _add_up(
    survey: Survey, figures: Figures, cell: Cell, rows: Rows, units: Sequence[Heading], totals: set[Unit]
) -> None:
    district, party = figures.districts[cell[0]], figures.parties[cell[1]]
    if Role.OTHER not in (district.role, party.role):
        _check_distinct(survey, figures, cell, rows, units)
    stated = {row for row in rows if _unit(survey, row, units) in totals}
    counted = [votes for row, votes in rows.items() if row not in stated and votes is not None]
    figures.values[cell[0]][cell[1]] = sum(counted) if counted else None
    for row in stated if len(stated) == 1 or party.role is Role.NAME else ():
        if rows[row] is not None and rows[row] != sum(counted) and not survey.is_ambiguous:
            about = f"{district.shown} / {party.shown}"
            message = Message("sheets.wrong_total", name=about, stated=rows[row], sum=sum(counted))
            at, name = (row, figures.locate(*cell)[1]), _unit(survey, row, units)[0]
            survey.has_wrong_total = True
            if name and role_of(name) is not Role.TOTAL:
                survey.fault(message, at, keep(name, Message("remedies.if_unit", name=name)))
            else:
                survey.fault(message, at)


def _unit_columns(survey: Survey, others: Sequence[Heading], lists: Sequence[Rows]) -> list[Heading]:
    """None for several elections; under an unknown heading, none for repeated votes or interim counts."""
    elections = [column for column in others if column.role is Role.OTHER and mentions(column.text, ELECTION)]
    if any(
        len({survey.grid[row, column.at[1]] for row in rows}) > 1 for column in elections for rows in lists
    ):
        return []
    if known := [column for column in others if column.role in (Role.UNIT, Role.DISTRICT)]:
        return known + [
            column for column in others if column.role is Role.ID and not _numbers_rows(survey, column, lists)
        ]
    if len(lists) > 1 and all(len(set(rows.values())) == 1 for rows in lists):
        return []
    unknown = [column for column in others if column.role in (Role.NAME, Role.ID) and column.text]
    return [
        column
        for column in unknown
        if not (mentions(column.text, MOMENT) or _numbers_rows(survey, column, lists))
    ]


def _numbers_rows(survey: Survey, column: Heading, lists: Sequence[Rows]) -> bool:
    """A unit's id comes again with each of its lists; a running number or another count does not."""
    cells = [survey.grid[row, column.at[1]] for rows in lists for row in rows]
    return all(map(is_figure, cells)) and len(set(cells)) > len(cells) * 0.75


def _check_distinct(
    survey: Survey, figures: Figures, cell: Cell, rows: Rows, units: Sequence[Heading]
) -> None:
    first: dict[Unit, int] = {}
    for row in rows:
        earlier = first.setdefault(_unit(survey, row, units), row)
        if earlier != row:
            district, party = figures.districts[cell[0]], figures.parties[cell[1]]
            message = Message(
                "sheets.list_twice", district=district.shown, party=party.shown, row=str(earlier + 1)
            )
            survey.fault(message, (row, party.at[1]))


def _total_units(
    survey: Survey, district: Heading, lists: Sequence[Rows], units: Sequence[Heading]
) -> set[Unit]:
    """Those called "Total" or without a name, and one that all the district's lists show to be their sum."""
    tables = [{_unit(survey, row, units): votes for row, votes in rows.items()} for rows in lists]
    place = {_unit(survey, row, units): row for rows in lists for row in rows}
    open_to_doubt = [unit for unit in place if not any(map(survey.keeps, unit))]
    totals = {
        unit for unit in open_to_doubt if (unit and not any(unit)) or _TOTALS.intersection(map(role_of, unit))
    }
    parts = [
        {unit: votes for unit, votes in table.items() if votes and unit not in totals} for table in tables
    ]
    stated = Counter(unit for part in parts for unit in part)
    sums = [(part, sum(part.values())) for part in parts]
    matches = Counter(unit for part, whole in sums for unit in part if 2 * part[unit] == whole)
    # With just two units, equal votes in one list are an ordinary coincidence.
    least = 1 if len(stated) > 2 else 2
    found = [unit for unit in open_to_doubt if 2 * matches[unit] >= stated[unit] and matches[unit] >= least]
    alike = [unit for unit in found if any(_is_named_as_whole(name, district) for name in unit)]
    if alike := [unit for unit in alike if len(stated) > 2 or matches[unit] == stated[unit]]:
        return {*totals, max(alike, key=lambda unit: len("".join(unit)))}
    for unit in found:
        if matches[unit] == stated[unit] > 2 and len(stated) > 2:
            message = Message("sheets.unit_is_sum", name=unit[0], district=district.shown)
            survey.fault(
                message, (place[unit], units[0].at[1]), keep(unit[0], Message("remedies.if_not_total"))
            )
    return totals


def _is_named_as_whole(name: str, district: Heading) -> bool:
    return district.text in name or role_of(name) in (Role.DISTRICT, Role.PERHAPS_TOTAL)


def _unit(survey: Survey, row: int, units: Sequence[Heading]) -> Unit:
    return tuple(survey.grid[row, unit.at[1]] for unit in units)
