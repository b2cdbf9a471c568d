"""The election in our own report.xlsx, from its visible sheets of votes and candidates."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from biprop.errors import InputError
from biprop.frozen import frozen
from biprop.messages import Message, shorten
from biprop.model.election import Candidate, Cell, Election, ListName, Votes
from biprop.readers.formats.own_workbook.sheets import LabelledTable, SavedReport, shows
from biprop.readers.grids.cells import Grid, Position
from biprop.readers.grids.numbers import is_figure, read_count, read_number


def read_election(report: SavedReport) -> Election:
    written, table = report.written.election, report.table("votes")
    grid = table.grid
    districts = report.names(grid, ((row, 0) for row in table.rows))
    parties = report.names(grid, ((table.header, column) for column in report.columns(table)))
    if not (districts and parties):
        report.raise_faults()
        raise InputError(grid.fault(Message("own_workbook.empty")))
    _refuse_strays(report, table)
    if report.written.claim and report.written.claim.regions and districts.keys() == set(written.districts):
        districts = {name: districts[name] for name in written.districts}  # the sheet has them by region
    election = replace(
        written,
        districts=tuple(districts),
        parties=tuple(parties),
        district_seats=tuple(report.count(grid, (row, 1)) for row, _ in districts.values()),
        votes=Votes.of(list(_votes(report, grid, districts, parties))),
        party_seats=_given_seats(report, grid, parties),
        others=_others(report, grid, parties),
    )
    return replace(
        election,
        minimum_seats=_bounds(report, election, written.minimum_seats),
        maximum_seats=_bounds(report, election, written.maximum_seats),
        candidates=_candidates(report, election) if written.candidates else (),
    )


@frozen
class EditedInput:
    """A district's or a party's seats, with both names a list's votes, or a candidate."""

    district: str | None = None
    party: str | None = None
    candidate: str | None = None

    @property
    def label(self) -> Message | str:
        if self.district and self.party:
            return Message("common.list", district=self.district, party=self.party)
        return self.district or self.party or self.candidate or ""


def edits(written: Election, election: Election) -> list[EditedInput]:
    """The districts, parties, lists and candidates whose figures were edited."""
    districts, parties = (
        [name for name in {**before, **after} if before.get(name, -1) != after.get(name, -1)]
        for before, after in zip(_seats_by_name(written), _seats_by_name(election), strict=True)
    )
    found = [EditedInput(district=name) for name in districts] + [EditedInput(party=name) for name in parties]
    old = written.votes_by_name()
    for district, row in election.votes_by_name().items():
        changed = [party for party, votes in row.items() if old.get(district, row).get(party, votes) != votes]
        found += [EditedInput(district, party) for party in changed]
    people = {candidate.name for candidate in set(written.candidates) ^ set(election.candidates)}
    return found + [EditedInput(candidate=name) for name in sorted(people)]


def candidate_rows(report: SavedReport) -> tuple[Grid, list[int]]:
    """The rows with a person; the others stand for vacant seats."""
    grid = report.grid("candidates")
    below = range(report.row(grid, "district") + 1, len(grid.rows))
    return grid, [row for row in below if grid[row, 2] or grid[row, 4]]


def _seats_by_name(election: Election) -> tuple[Mapping[str, int | None], Mapping[str, int | None]]:
    given = election.party_seats or (None,) * len(election.parties)
    return (
        dict(zip(election.districts, election.district_seats, strict=True)),
        dict(zip(election.parties, given, strict=True)),
    )


def _votes(
    report: SavedReport, grid: Grid, districts: Mapping[str, Position], parties: Mapping[str, Position]
) -> Iterator[list[Fraction | int | None]]:
    written = report.written.election.votes_by_name()
    for district, (row, _) in districts.items():
        before, found = written.get(district, {}), []
        for party, (_, column) in parties.items():
            cell, exact = grid[row, column], before.get(party)
            # Rounded to 15 digits and with its exponent, a long vote may be beyond what can be read.
            is_unedited = exact is not None and (cell == str(exact) or shows(cell, exact))
            found.append(exact if is_unedited else report.number(grid, (row, column), read_number))
        yield found


def _refuse_strays(report: SavedReport, table: LabelledTable) -> None:
    """A district or a party that was added beyond the totals must not be passed over in silence."""
    grid, last = table.grid, report.columns(table).stop
    for at in range(table.header + 1, len(grid.rows)):
        is_inside = at <= table.end or grid[at, 0] == report.label("given_seats")
        outside = range(last + 1 if is_inside else 1, len(grid.rows[at]))
        if (column := next((place for place in outside if is_figure(grid[at, place])), None)) is not None:
            report.refuse(grid, (at, column), Message("own_workbook.outside", total=report.label("total")))
            return


def _given_seats(report: SavedReport, grid: Grid, parties: Mapping[str, Position]) -> tuple[int, ...] | None:
    if report.written.election.party_seats is None:
        return None
    row = report.row(grid, "given_seats", last=True)
    return tuple(report.count(grid, (row, column)) for _, column in parties.values())


def _others(report: SavedReport, grid: Grid, parties: Mapping[str, Position]) -> frozenset[str]:
    """Their column may be deleted. If it was renamed, it must not pass for a party and win seats."""
    written = report.written.election
    lost = [name for name in written.other_names if name not in parties]
    if lost and (new := [name for name in parties if name not in written.parties]):
        report.refuse(grid, parties[new[0]], Message("own_workbook.others_lost", names=lost, new=new[0]))
    return written.others.intersection(parties)


def _bounds(report: SavedReport, election: Election, bounds: Mapping[Cell, int]) -> dict[Cell, int]:
    rows, columns = ({name: at for at, name in enumerate(n)} for n in (election.districts, election.parties))
    named: dict[ListName, int] = {report.written.election.list_name(cell): n for cell, n in bounds.items()}
    for district, party in named:
        if district not in rows or party not in columns:
            lost = Message("common.list", district=district, party=party)
            raise InputError(report.grid("votes").fault(Message("own_workbook.bound_lost", list=lost)))
    return {(rows[district], columns[party]): seats for (district, party), seats in named.items()}


def _candidates(report: SavedReport, election: Election) -> tuple[Candidate, ...]:
    grid, rows = candidate_rows(report)
    known, found = (set(election.districts), set(election.parties)), []
    for row in rows:
        for column, names in enumerate(known):
            if grid[row, column] not in names:
                message = Message("own_workbook.unknown", name=shorten(grid[row, column]))
                report.refuse(grid, (row, column), message)
        report.names(grid, [(row, 2)])
        votes, position = report.count(grid, (row, 4)), report.number(grid, (row, 5), read_count) or 0
        found.append(Candidate(str(grid[row, 0]), str(grid[row, 1]), str(grid[row, 2]), votes, position))
    # The sheet shows them by rank, and without their particulars. Both come back from the record.
    written = report.written.election.candidates
    order = {candidate: at for at, candidate in enumerate(written)}
    by_name = {(person.district, person.party, person.name): person for person in written}
    return tuple(
        written[order[person]]
        if person in order
        else replace(
            by_name.get((person.district, person.party, person.name), person),
            votes=person.votes,
            position=person.position,
        )
        for person in sorted(found, key=lambda candidate: order.get(candidate, len(order)))
    )
