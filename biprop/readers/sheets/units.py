"""Add up the rows of one list, where they are counting units or sub-lists, and not the same votes twice."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from biprop.errors import InputError
from biprop.messages import Message, quoted, shorten
from biprop.model.election import Cell
from biprop.readers.grids.cells import Position
from biprop.readers.grids.numbers import is_figure
from biprop.readers.sheets import subtotals
from biprop.readers.sheets.figures import Figures
from biprop.readers.sheets.keywords import ELECTION, MOMENT, PARTY, Role, mentions, role_of
from biprop.readers.sheets.subtotals import TOTALS, Rows
from biprop.readers.sheets.survey import Heading, Survey, choose, keep, leave_out
from biprop.readers.sheets.table import SheetTable
from biprop.readers.sheets.unwanted_rows import YEAR, row_handle, years_in

Unit = tuple[str, ...]  # its cells in the columns that name it
_MOST_CHOICES = 12


def add_units(
    survey: Survey, figures: Figures, repeated: Mapping[Cell, Rows], others: Sequence[Heading]
) -> list[Heading]:
    """Gives those of the `others` columns that name the counting units."""
    if not repeated:
        return []
    figures.added = dict(repeated)
    units = _unit_columns(survey, others, repeated)
    sub_lists = sub_list_columns(units)
    for unit in units:
        survey.found(
            unit, "lists" if unit in sub_lists else "units", "names" if unit.role is Role.NAME else "heading"
        )
    faults = len(survey.faults)
    repeated = _without(figures, repeated, subtotals.of_which_rows(survey, repeated.values(), units))
    if sub_lists:
        groups = subtotals.split(survey, _counting(figures, repeated).values(), _places(units))
        repeated = _without(figures, repeated, subtotals.subtotal_rows(survey, groups, sub_lists))
    sums: list[Heading] = []
    by_district: dict[int, list[Rows]] = defaultdict(list)
    for (i, j), rows in repeated.items():
        by_district[i] += [] if figures.parties[j].role is Role.OTHER else [rows]
    totals = {
        i: _total_units(survey, figures.districts[i], lists, units, sums) for i, lists in by_district.items()
    }
    for cell, rows in repeated.items():
        _add_up(survey, figures, cell, rows, units, totals[cell[0]])
    _ask_about_rows(survey, figures, repeated, units, totals, sums)
    if names := sorted({name for found in totals.values() for unit in found for name in unit[:1] if name}):
        survey.notice(Message("sheets.totals", names=quoted(names)))
    if len(survey.faults) == faults:
        is_guess = all(unit.role in (Role.NAME, Role.ID) and not survey.keeps(unit) for unit in units)
        is_guess &= not sub_lists
        survey.notice(Message("sheets.units", names=quoted(unit.shown for unit in units)), is_guess)
    return units


def _ask_about_rows(
    survey: Survey,
    figures: Figures,
    repeated: Mapping[Cell, Rows],
    units: Sequence[Heading],
    totals: Mapping[int, set[Unit]],
    sums: list[Heading],
) -> None:
    """Those that were added up, but may repeat the votes of others. `sums` are known to be in doubt."""
    places, sub_lists = _places(units), sub_list_columns(units)
    added = _counting(figures, repeated)
    for cell, rows in added.items():
        if stated := totals[cell[0]]:
            added[cell] = {row: rows[row] for row in rows if _unit(survey, row, units) not in stated}
    for columns, within in ((places, sub_lists), (sub_lists, places)):
        if columns:
            groups = subtotals.split(survey, added.values(), within)
            sums = sums + subtotals.sums_beyond_chance(survey, groups, columns)
    subtotals.ask_about_sums(survey, figures, sums, repeated.values())
    is_confirmed = any(totals.values()) and not survey.has_wrong_total
    if places and not (sums or is_confirmed or any(map(survey.keeps, places))):
        subtotals.ask_about_recurring(survey, figures, added, places)


def _places(units: Sequence[Heading]) -> list[Heading]:
    """The columns that name counting units and no sub-lists. An id beside sub-lists may be theirs."""
    sub_lists = sub_list_columns(units)
    return [unit for unit in units if unit not in sub_lists and not (sub_lists and unit.role is Role.ID)]


def _without(figures: Figures, repeated: Mapping[Cell, Rows], unread: Collection[int]) -> Mapping[Cell, Rows]:
    """The lists that still have several rows. The others get the votes of their last one."""
    if not unread:
        return repeated
    figures.uncounted.update(unread)
    rest = {cell: {row: rows[row] for row in rows if row not in unread} for cell, rows in repeated.items()}
    for (i, j), rows in rest.items():
        figures.values[i][j] = next(iter(rows.values()), None)
    return {cell: rows for cell, rows in rest.items() if len(rows) > 1}


def _counting(figures: Figures, repeated: Mapping[Cell, Rows]) -> dict[Cell, Rows]:
    return {
        (i, j): rows
        for (i, j), rows in repeated.items()
        if Role.OTHER not in (figures.districts[i].role, figures.parties[j].role)
    }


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
    figures.uncounted |= stated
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
        is_dated = column.role is Role.NAME and len(values) < 50 and all(map(YEAR.search, values))
        if (is_named and column.role is not Role.SHARE) or is_dated:
            raise _which_rows(survey, column, values, may_be_units=not is_named)
        if column.role is not Role.OTHER and (years := _years_of_namesakes(cells, values)):
            raise survey.refusal(
                Message("sheets.several_years", name=column.shown, names=quoted(years)),
                column.at,
                choose("leave_out", years, Message("sheets.to_drop_year")),
                keep(column.name, Message("sheets.to_add_up")),
            )


def _years_of_namesakes(labels: Iterable[set[str]], values: Iterable[str]) -> list[str]:
    """The years in which alone the names of one list's rows differ, as "SP 2019" and "SP 2023" do."""
    if not any(map(years_in, values)):
        return []
    years: set[str] = set()
    for own in labels:
        stems = {text: YEAR.sub("", text).strip(" ()-_/,") for text in own}
        counts = Counter(stems.values())
        years.update(*(years_in(text) for text, stem in stems.items() if stem and counts[stem] > 1))
    return sorted(years)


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
        # With other votes, either row may be the wrong one, or neither.
        is_copy = _figures_in(survey, earlier) == _figures_in(survey, at[0])
        remedies = [leave_out(row_handle(survey, at[0]), Message("sheets.if_doubled"))] if is_copy else []
        survey.fault(message, at, *remedies)


def _figures_in(survey: Survey, row: int) -> list[str]:
    """Its cells in the columns of votes, or all where each party has its own."""
    uses = ((at[1], finding.use) for at, (line, finding) in survey.findings.items() if survey.is_column(line))
    votes = [column for column, use in uses if use == "votes"]
    return [survey.grid[row, column] for column in votes] or list(survey.grid.rows[row])


def _total_units(
    survey: Survey, district: Heading, lists: Sequence[Rows], units: Sequence[Heading], doubts: list[Heading]
) -> set[Unit]:
    """Those called "Total" or without a name, and one that all the district's lists show to be their sum.

    A sum whose name gives no hint is added to `doubts`.
    """
    tables = [{_unit(survey, row, units): votes for row, votes in rows.items()} for rows in lists]
    place = {_unit(survey, row, units): row for rows in lists for row in rows}
    open_to_doubt = [unit for unit in place if not any(map(survey.keeps, unit))]
    totals = {
        unit for unit in open_to_doubt if (unit and not any(unit)) or TOTALS.intersection(map(role_of, unit))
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
            doubts.append(subtotals.label(survey, place[unit], units))
    return totals


def _is_named_as_whole(name: str, district: Heading) -> bool:
    return district.text in name or role_of(name) in (Role.DISTRICT, Role.PERHAPS_TOTAL)


def _unit(survey: Survey, row: int, units: Sequence[Heading]) -> Unit:
    return tuple(survey.grid[row, unit.at[1]] for unit in units)
