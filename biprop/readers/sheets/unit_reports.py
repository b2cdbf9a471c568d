"""What each counting unit of a table has reported: its lists' votes, and the figures beside them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import PurePath

from biprop.errors import InputError
from biprop.escaping import unescape
from biprop.messages import Message, quoted
from biprop.model.election import Election
from biprop.model.names import fold
from biprop.model.units import Ballots, CountingUnit
from biprop.readers.grids.columns import Columns
from biprop.readers.grids.numbers import Number, is_absent, read_count
from biprop.readers.inputs import LAYOUTS
from biprop.readers.people import is_no_person, read_people, totalled
from biprop.readers.returns import SheetReturn, UnitName, Version
from biprop.readers.sheets import keywords
from biprop.readers.sheets.ballots import ballot_lines
from biprop.readers.sheets.figures import Figures
from biprop.readers.sheets.keywords import Role, mentions, role_of
from biprop.readers.sheets.survey import Heading, Survey


@dataclass
class _Tally:
    """The cells of one unit, as they are met."""

    rows: dict[int, Heading | None] = field(default_factory=dict)  # in a long table, with their parties
    votes: dict[str, Number] = field(default_factory=dict)
    dashes: set[str] = field(default_factory=set)  # the parties that have one in place of votes
    blanks: set[str] = field(default_factory=set)
    is_incomplete: bool = False  # a candidate's cell is empty
    asides: dict[Heading, list[str]] = field(default_factory=dict)


def with_unit_reports(
    survey: Survey, figures: Figures, election: Election, beside: Mapping[Heading, str]
) -> SheetReturn:
    """The election with the table's counting units and candidates. A plain table by district has neither.

    The figures `beside` the table are a unit's only if there is no other.
    """
    names = _naming_columns(survey, figures)
    long = figures.long
    asides = [*(line for line in figures.parties if line.role is Role.OTHER), *(long.asides if long else ())]
    asides = [line for line in asides if not survey.drops(line)]
    inside = {line for lines in ballot_lines(asides).values() for line in lines}
    has_reports = names or survey.is_part or (long and (long.people or long.additional))
    tallies = _tallies(survey, figures, names, inside) if has_reports or inside or beside else {}
    ballots = ballot_lines([*(beside if len(tallies) == 1 else ()), *asides])
    if any(map(survey.drops, figures.parties)):  # without a party, the votes cannot make up the ballots
        ballots.pop("blank_votes", None)
    if not (has_reports or ballots):
        _note_unused(survey, beside)
        return SheetReturn(election)
    for tally in tallies.values():
        tally.asides |= {line: [cell] for line, cell in beside.items()}
    people = _people(survey, figures, tallies)
    numbering = [
        c for c in survey.columns if c.role is Role.ID and mentions(c.text, keywords.UNIT_ID) and names
    ]
    versions = []
    for name, tally in tallies.items():
        version = people.get(name) or Version(CountingUnit(*name))
        is_compared = bool(name[1]) or survey.is_part  # with other reports, which may have more lists
        zeros = tally.dashes if is_compared else set()
        unit = replace(
            version.unit,
            reported=_has_reported(tally) or not is_compared,
            votes=tally.votes | dict.fromkeys(sorted(zeros - {""} - tally.votes.keys()), 0),
            additional_votes=_additional_votes(survey, figures, tally),
            ballots=Ballots(**{key: _sum_of(survey, tally, lines) for key, lines in ballots.items()}),
            id=_only(str(survey.grid[row, column.at[1]]) for column in numbering[:1] for row in tally.rows),
        )
        versions.append(replace(version, unit=unit))
    candidates, units = totalled(versions)
    units = _without_district_figures(units, election)
    known = {key for unit in units for key, figure in vars(unit.ballots).items() if figure is not None}
    if taken := [line for key, lines in ballots.items() if key in known for line in lines]:
        survey.take(taken, "ballots")
        survey.notice(Message("units.ballots_read", names=quoted(line.shown for line in taken)))
    _note_unused(survey, [line for line in beside if line not in taken])
    survey.take(names + numbering[:1], "units")
    if long and long.additional in long.asides and long.additional:
        survey.take([long.additional], "candidates")
    blanks = {name: frozenset(tally.blanks - tally.votes.keys()) for name, tally in tallies.items()}
    return SheetReturn(replace(election, units=tuple(units), candidates=candidates), blank_cells=blanks)


def _note_unused(survey: Survey, lines: Iterable[Heading]) -> None:
    if names := [line.shown for line in lines]:
        file = PurePath(survey.grid.file).name
        survey.notice(Message("returns.ballots_unused", file=file, names=quoted(names)))


def _naming_columns(survey: Survey, figures: Figures) -> list[Heading]:
    """Those headed like units, or else those over which the rows were added up and which look like units."""
    uses = {at: finding.use for at, (_, finding) in survey.findings.items()}
    columns = [column for column in survey.columns if uses.get(column.at) not in ("districts", "party")]
    if survey.layout == LAYOUTS[1]:
        return []
    if headed := [column for column in columns if column.role is Role.UNIT]:
        return headed
    added = [column for column in columns if uses.get(column.at) == "units"]
    if not added:
        return []
    cells = [(i, j) for i in range(len(figures.districts)) for j in range(len(figures.parties))]
    rows = [(i, j, row) for i, j in cells for row in figures.rows_of(i, j)]

    def is_unit_like(column: Heading) -> bool:
        lists = {(i, survey.grid[row, column.at[1]], j) for i, j, row in rows}
        places = {(i, name) for i, name, _ in lists}
        return len({i for i, _ in places}) < len(places) <= 2 * len(lists) / 3

    fitting = list(filter(is_unit_like, added))
    return [column for column in fitting if column.role is not Role.ID] or fitting


def _tallies(
    survey: Survey, figures: Figures, names: Sequence[Heading], ballots: set[Heading]
) -> dict[UnitName, _Tally]:
    """A district some of whose votes are under no unit's name can only be taken as a whole."""
    lines = [
        (j, line, line.name)
        for j, line in enumerate(figures.parties)
        if line.role is Role.NAME or line in ballots
    ]
    tallies: dict[UnitName, _Tally] = {}
    long_rows: dict[int, list[tuple[int, Heading | None]]] = defaultdict(list)
    for row, i, j in figures.long.rows() if figures.long else ():
        long_rows[i] += [] if row in figures.uncounted else [(row, None if j is None else figures.parties[j])]
    for i, district in enumerate(figures.districts):
        if district.role is not Role.NAME:
            continue
        tallied = partial(_district_tallies, survey, figures, i, lines, long_rows[i])
        own = tallied(names)
        if "" in own and len(own) > 1:
            own = tallied(()) if own.pop("").votes else own
        tallies |= {(district.name, name): tally for name, tally in own.items()}
    for tally in tallies.values():
        for column in ballots.intersection(figures.long.asides) if figures.long else ():
            tally.asides[column] = [survey.grid[row, column.at[1]] for row in tally.rows]
    return tallies


def _district_tallies(
    survey: Survey,
    figures: Figures,
    i: int,
    lines: Sequence[tuple[int, Heading, str]],
    long_rows: Sequence[tuple[int, Heading | None]],
    names: Sequence[Heading],
) -> dict[str, _Tally]:
    grid, by_name, by_row = survey.grid, defaultdict[str, _Tally](_Tally), dict[int, _Tally]()
    spellings: dict[str, str] = {}

    def tally_of(row: int) -> _Tally:
        if row not in by_row:
            cells = dict.fromkeys(unescape(str(grid[row, column.at[1]])) for column in names)
            name = " / ".join(c for c in cells if c and (role_of(c) is not Role.TOTAL or survey.keeps(c)))
            by_row[row] = by_name[spellings.setdefault(fold(name), name)]
            by_row[row].rows[row] = None
        return by_row[row]

    if not (names or figures.long or figures.added):  # a short cut for large tables by district
        values = figures.values[i]
        by_name[""].votes = whole = {
            party: votes
            for j, line, party in lines
            if (votes := values[j]) is not None and line.role is Role.NAME
        }
        lines = [line for line in lines if line[2] not in whole]
    for j, line, party in lines:
        column = figures.locate(i, j)[1]
        for row, votes in figures.rows_of(i, j).items():
            tally = tally_of(row)
            if line.role is not Role.NAME:
                tally.asides.setdefault(line, []).append(grid[row, column])
            elif votes is not None:
                tally.votes[party] = tally.votes.get(party, 0) + votes
            else:
                (tally.dashes if grid[row, column] else tally.blanks).add(party)
    for row, owner in long_rows:
        tally_of(row).rows[row] = owner
        if owner is None and figures.long and grid[row, figures.long.votes.at[1]]:
            tally_of(row).dashes.add("")
    return dict(by_name) or {"": _Tally()}


def _has_reported(tally: _Tally) -> bool:
    """Zeros for all of several lists stand for a count that is to come; dashes say that no list stood."""
    has_figures = any(tally.votes.values()) or len(tally.votes) == 1
    return not tally.is_incomplete and (has_figures or bool(tally.dashes and not tally.votes))


def _only(cells: Iterable[str]) -> str:
    """What all the cells say that are filled in; nothing if they differ."""
    filled = {cell for cell in cells if not is_absent(cell)}
    return filled.pop() if len(filled) == 1 else ""


def _count(survey: Survey, cells: Iterable[str]) -> int | None:
    with suppress(InputError):  # what is no count is no certain figure
        return read_count(_only(cells), survey.mark)
    return None


def _sum_of(survey: Survey, tally: _Tally, lines: Sequence[Heading]) -> int | None:
    counts = [_count(survey, tally.asides.get(line, ())) for line in lines]
    return None if None in counts else sum(filter(None, counts))


def _additional_votes(survey: Survey, figures: Figures, tally: _Tally) -> dict[str, int]:
    if not (column := figures.long and figures.long.additional):
        return {}
    cells = defaultdict(list)
    for row, party in tally.rows.items():
        cells[party.name if party else ""].append(survey.grid[row, column.at[1]])
    counts = {party: _count(survey, own) for party, own in cells.items() if party in tally.votes}
    return {party: count for party, count in counts.items() if count is not None}


def _people(survey: Survey, figures: Figures, tallies: Mapping[UnitName, _Tally]) -> dict[UnitName, Version]:
    if not (long := figures.long) or not long.people:
        return {}
    index = {name: column.at[1] for name, column in long.people.items()}
    columns = Columns(survey.grid, long.votes.at[0], index, survey.mark)
    places = {
        row: ((district, party.name), unit)
        for (district, unit), tally in tallies.items()
        for row, party in sorted(tally.rows.items())
        if party and party.role is Role.NAME
        if (name := columns.text(row, "name")) and not is_no_person(name)
    }
    people = read_people(columns, places)
    columns.finish()
    for row, ((district, party), unit) in places.items():
        if not columns.text(row, "votes") and party in (tally := tallies[district, unit]).votes:
            tally.is_incomplete = True
    survey.take([column for column in long.people.values() if column in long.asides], "candidates")
    return people


def _without_district_figures(units: list[CountingUnit], election: Election) -> list[CountingUnit]:
    """Ballots that are the same beside all of a district's units, and enough for them all, are its sums."""
    by_district = defaultdict(list)
    for unit in units:
        by_district[unit.district].append(unit)
    repeated = {
        district
        for district, seats in zip(election.districts, election.district_seats, strict=True)
        if (own := by_district[district])[1:] and len({unit.ballots for unit in own}) == 1
        if (valid := own[0].ballots.valid) is None
        or valid * seats >= sum(votes for unit in own for votes in unit.votes.values())
    }
    return [replace(unit, ballots=Ballots()) if unit.district in repeated else unit for unit in units]
