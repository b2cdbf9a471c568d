"""Add up the rows of one list, where they are counting units or sub-lists, and not the same votes twice."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from biprop.errors import InputError
from biprop.messages import Message, quoted, shorten
from biprop.model.election import Cell
from biprop.readers.grids.cells import Position
from biprop.readers.grids.numbers import Number, is_figure
from biprop.readers.sheets.figures import Figures
from biprop.readers.sheets.keywords import ELECTION, MOMENT, PARTY, Role, mentions, role_of
from biprop.readers.sheets.survey import Heading, Survey, choose, keep
from biprop.readers.sheets.table import SheetTable

Rows = Mapping[int, Number | None]  # the votes in each row of one list
Unit = tuple[str, ...]  # its cells in the columns that name it
_TOTALS = frozenset([Role.TOTAL, Role.LIKELY_TOTAL])
_DATED = re.compile(r"(?<![0-9])(19[0-9]|20[0-4])[0-9](?![0-9])")
_MOST_CHOICES = 12


def add_units(
    survey: Survey, figures: Figures, repeated: Mapping[Cell, Rows], others: Sequence[Heading]
) -> list[Heading]:
    """Gives those of the `others` columns that name the counting units."""
    if not repeated:
        return []
    units = _unit_columns(survey, others, repeated)
    sub_lists = sub_list_columns(units)
    for unit in units:
        survey.found(
            unit, "lists" if unit in sub_lists else "units", "names" if unit.role is Role.NAME else "heading"
        )
    faults = len(survey.faults)
    by_district: dict[int, list[Rows]] = defaultdict(list)
    for (i, j), rows in repeated.items():
        by_district[i] += [] if figures.parties[j].role is Role.OTHER else [rows]
    totals = {i: _total_units(survey, figures.districts[i], lists, units) for i, lists in by_district.items()}
    for cell, rows in repeated.items():
        _add_up(survey, figures, cell, rows, units, totals[cell[0]])
    if names := sorted({name for found in totals.values() for unit in found for name in unit[:1] if name}):
        survey.notice(Message("sheets.totals", names=quoted(names)))
    if len(survey.faults) == faults:
        is_guess = all(unit.role in (Role.NAME, Role.ID) and not survey.keeps(unit) for unit in units)
        is_guess &= not sub_lists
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
    is_checked = Role.OTHER not in (district.role, party.role) and _are_distinct(
        survey, figures, cell, rows, units
    )
    stated = {row for row in rows if _unit(survey, row, units) in totals}
    counted = [votes for row, votes in rows.items() if row not in stated and votes is not None]
    figures.values[cell[0]][cell[1]] = sum(counted) if counted else None
    for row in stated if is_checked and (len(stated) == 1 or party.role is Role.NAME) else ():
        if rows[row] is not None and rows[row] != sum(counted) and not survey.is_ambiguous:
            about = f"{district.shown} / {party.shown}"
            message = Message("sheets.wrong_total", name=about, stated=rows[row], sum=sum(counted))
            at, name = (row, figures.locate(*cell)[1]), _unit(survey, row, units)[0]
            survey.has_wrong_total = True
            if name and role_of(name) is not Role.TOTAL:
                survey.fault(message, at, keep(name, Message("remedies.if_unit", name=name)))
            else:
                survey.fault(message, at)


def refuse_elections(survey: Survey, others: Sequence[Heading], lists: Sequence[Iterable[int]]) -> None:
    """Rows of several years, elections or interim counts are never added up. `lists` has each one's rows."""
    for column in others:
        cells = [{survey.grid[row, column.at[1]] for row in rows} for rows in lists]
        if survey.keeps(column) or all(len(own) == 1 for own in cells):
            continue
        values = sorted(set().union(*cells))
        is_named = column.role is not Role.ID and mentions(column.text, ELECTION + MOMENT)
        is_dated = column.role is Role.NAME and len(values) < 50 and all(map(_DATED.search, values))
        if (is_named and column.role is not Role.SHARE) or is_dated:
            raise _which_rows(survey, column, values, may_be_units=not is_named)


def _which_rows(survey: Survey, column: Heading, values: Sequence[str], may_be_units: bool) -> InputError:
    choices = [f"{survey.handle(column)}={value}" for value in values if value][:_MOST_CHOICES]
    remedies = [choose("where", choices, Message("sheets.choose_rows"))]
    remedies += [keep(column.name, Message("sheets.to_add_up"))] if may_be_units and column.text else []
    message = Message("sheets.several_counts", name=column.shown, names=quoted(values[:_MOST_CHOICES]))
    return survey.refusal(message, column.at, *remedies)


def sub_list_columns(others: Sequence[Heading]) -> list[Heading]:
    """Those with the name or number of each list, beside the column of the parties."""
    return [
        column
        for column in others
        if column.role in (Role.PARTY, Role.ID)
        and mentions(column.text, (*PARTY, "listennummer", "listennr"))
    ]


def _unit_columns(survey: Survey, others: Sequence[Heading], repeated: Mapping[Cell, Rows]) -> list[Heading]:
    """Those that tell a list's rows apart. Under an unknown heading, none do so for equal votes."""
    lists = list(repeated.values())
    differing = [
        column
        for column in others
        if any(len({survey.grid[row, column.at[1]] for row in rows}) > 1 for rows in lists)
    ]
    places = [
        column for column in others if column.role in (Role.UNIT, Role.DISTRICT) or survey.keeps(column)
    ]
    if known := places + sub_list_columns(differing):
        ids = [column for column in differing if column.role is Role.ID and column not in known]
        return known + [column for column in ids if not _numbers_rows(survey, column, lists)]
    if len(lists) > 1 and all(len(set(rows.values())) == 1 for rows in lists):
        return []
    unknown = [column for column in differing if column.role in (Role.NAME, Role.ID) and column.text]
    units = [column for column in unknown if not _numbers_rows(survey, column, lists)]
    for column in units:
        _refuse_categories(survey, column, repeated)
    return units


def _refuse_categories(survey: Survey, column: Heading, repeated: Mapping[Cell, Rows]) -> None:
    """A counting unit lies in one district. What comes again in all is more likely a kind of figure."""
    by_district: dict[int, set[str]] = defaultdict(set)
    for (district, _), rows in repeated.items():
        by_district[district].update(survey.grid[row, column.at[1]] for row in rows)
    first, *rest = by_district.values()
    is_measure = any(role_of(name) in (Role.VOTES, Role.SHARE, Role.SEATS) for name in first)
    is_numbering = all(len(name) < 3 and name.isalnum() for name in first)
    if is_measure or (rest and not is_numbering and all(names == first for names in rest)):
        raise _which_rows(survey, column, sorted(first), may_be_units=True)


def _numbers_rows(survey: Survey, column: Heading, lists: Sequence[Rows]) -> bool:
    """A unit's id comes again with each of its lists; a running number or another count does not."""
    cells = [survey.grid[row, column.at[1]] for rows in lists for row in rows]
    return all(map(is_figure, cells)) and len(set(cells)) > len(cells) * 0.75


def _are_distinct(survey: Survey, figures: Figures, cell: Cell, rows: Rows, units: Sequence[Heading]) -> bool:
    first: dict[Unit, int] = {}
    for row in rows:
        earlier = first.setdefault(_unit(survey, row, units), row)
        if earlier != row:
            district, party = figures.districts[cell[0]], figures.parties[cell[1]]
            refuse_twice(survey, district.shown, party.shown, earlier, (row, party.at[1]))
    return len(first) == len(rows)


def refuse_twice(survey: Survey, district: str, party: str, earlier: int, at: Position) -> None:
    """Once for a row, however many parties it holds."""
    if not any(fault.cell and fault.cell[0] == at[0] for fault in survey.faults):
        message = Message(
            "sheets.list_twice",
            district=shorten(district),
            party=shorten(party),
            row=str(survey.grid.row_number(earlier)),
        )
        survey.fault(message, at)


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
    if sub_list_columns(units):  # each party has its own, so the others show nothing about them
        return {unit for unit in totals if Role.TOTAL in map(role_of, unit)}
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
