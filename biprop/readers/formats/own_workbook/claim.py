"""The result that our own report.xlsx shows, as a claim to be verified."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from biprop.exact import Exact, log
from biprop.messages import Message, shorten
from biprop.model.claim import Claim
from biprop.model.election import Election, ListName
from biprop.readers.formats.own_workbook.sheets import SavedReport, figure, shows
from biprop.readers.formats.own_workbook.votes import candidate_rows, edits
from biprop.readers.grids.cells import Grid, Position
from biprop.readers.grids.numbers import read_count, read_divisor

_LARGEST_LOG = 250  # the report shows words in place of a divisor beyond it


def read_claim(report: SavedReport, election: Election) -> Claim:
    written = report.written.claim or Claim()
    seats, party_seats = _seats(report), _party_seats(report)
    elected = None if written.elected is None else _elected(report)
    if not report.has_formulas:
        return replace(_listed(report, written), seats=seats, party_seats=party_seats, elected=elected)
    regions = enumerate((written.regions or {}).values(), 1)
    parts = [_SavedSteps(report, f"region {number}", f"region {number}", own) for number, own in regions]
    parts = parts or [_SavedSteps(report, "upper", "lower", written)]
    claim = replace(
        _with_parts(written, [part.figures for part in parts]),
        seats=seats,
        party_seats=party_seats,
        district_divisors={
            name: divisor for part in parts for name, divisor in part.district_divisors.items()
        },
        elected=elected,
    )
    for part in parts:
        part.refuse_typed_votes(election)
    if edits(report.written.election, election) or replace(claim, elected=None) != replace(
        written, elected=None
    ):
        return claim
    # Nothing that the formulas rest on has changed, so one that shows other seats was typed over.
    seats = dict(claim.seats or {})
    for part in parts:
        seats |= part.shown_seats(election)
    shown = _with_parts(
        claim, [replace(part.figures, party_seats=part.shown_party_seats()) for part in parts]
    )
    return replace(shown, seats={name: won for name, won in seats.items() if won}, elected=claim.elected)


def _with_parts(whole: Claim, parts: Sequence[Claim]) -> Claim:
    """With the figures of its regions, or with its own if it has none."""
    return replace(whole, regions=dict(zip(whole.regions, parts, strict=True))) if whole.regions else parts[0]


def _listed(report: SavedReport, written: Claim) -> Claim:
    """With the key and the divisors on the sheet that lists them. A region goes by its number."""
    grid, parts = report.grid("divisors"), list((written.regions or {}).values()) or [written]
    key, party = report.label("key"), report.label("party_divisor")
    keys: dict[str, Exact | None] = {}
    districts: dict[str, Exact] = {}
    parties: dict[str, dict[str, Exact]] = defaultdict(dict)
    numbered = {str(number): part for number, part in enumerate(parts, 1)}
    for row in range(len(grid.rows)):
        kind, name, at = grid[row, 0], str(grid[row, 1]), (row, 2)
        part = numbered.get(region := grid[row, 3].partition(" ")[0] or "1", Claim())
        if kind == key:
            keys[region] = _divisor(report, grid, at, part.election_key)
        elif kind in (party, report.label("district_divisor")):
            found, before = (
                (parties[region], part.party_divisors)
                if kind == party
                else (districts, written.district_divisors)
            )
            if (divisor := _divisor(report, grid, at, (before or {}).get(name))) is not None:
                found[name] = divisor
    shown = [
        replace(part, election_key=keys.get(region), party_divisors=parties[region])
        for region, part in numbered.items()
    ]
    return replace(_with_parts(written, shown), district_divisors=districts)


def _seats(report: SavedReport) -> dict[ListName, int]:
    table = report.table("seats")
    districts = report.names(table.grid, ((row, 0) for row in table.rows))
    parties = report.names(table.grid, ((table.header, at) for at in report.columns(table, closed=False)))
    return {
        (district, party): seats
        for district, (row, _) in districts.items()
        for party, (_, column) in parties.items()
        if (seats := report.number(table.grid, (row, column), read_count))
    }


def _party_seats(report: SavedReport) -> dict[str, int]:
    table = report.table("result", "party")
    parties = report.names(table.grid, ((row, 0) for row in table.rows))
    return {party: report.count(table.grid, (row, 1)) for party, (row, _) in parties.items()}


def _divisor(report: SavedReport, grid: Grid, at: Position, written: Exact | None) -> Exact | None:
    if written is not None:
        in_words = abs(log(written)) >= _LARGEST_LOG and figure(grid[at]) is None
        if in_words or shows(grid[at], written):
            return written
        if not grid[at]:
            report.refuse(grid, at, Message("own_workbook.no_figure"))
    return report.number(grid, at, read_divisor)


def _elected(report: SavedReport) -> tuple[tuple[str, str, str], ...]:
    grid, rows = candidate_rows(report)
    elected = [row for row in rows if grid[row, 3] == report.label("elected")]
    return tuple((grid[row, 0], grid[row, 1], grid[row, 2]) for row in elected)


class _SavedSteps:
    """The sheets of one upper and lower apportionment. The lower has three rows for each district."""

    def __init__(self, report: SavedReport, upper: str, lower: str, written: Claim) -> None:
        self.report, self.table, self.upper = report, report.table(lower), report.grid(upper)
        self.grid, self.columns = self.table.grid, report.columns(self.table)
        self.divisor_row = report.row(self.grid, "party_divisor")
        named = ((row, 0) for row in self.table.rows if row != self.divisor_row and self.grid[row, 0])
        self.districts = {name: at[0] for name, at in report.names(self.grid, named).items()}
        parties = report.names(self.grid, ((self.table.header, column) for column in self.columns))
        self.parties = {name: at[1] for name, at in parties.items()}
        whole = report.written.claim or written
        by_district = {name: (row, self.columns.stop + 1) for name, row in self.districts.items()}
        by_party = {name: (self.divisor_row, column) for name, column in self.parties.items()}
        self.district_divisors = self._divisors(by_district, whole.district_divisors or {})
        self.figures = replace(
            written,
            election_key=self._key(written.election_key),
            party_divisors=self._divisors(by_party, written.party_divisors or {}),
        )

    def _key(self, written: Exact | None) -> Exact | None:
        if written is None:
            return None
        return _divisor(self.report, self.upper, (self.report.row(self.upper, "key", last=True), 1), written)

    def shown_party_seats(self) -> dict[str, int]:
        rows, label, seats = (
            self.upper.rows,
            self.report.label("owed_seats"),
            dict(self.figures.party_seats or {}),
        )
        header = next((row for row in rows if len(row) > 2), ())
        owed = [row for row in rows if len(row) > 2 and row[0] == label]
        is_a_district = label in self.report.written.election.districts
        shown = zip(
            header[2 : 2 + len(seats)], owed[-1][2:] if owed and not is_a_district else (), strict=False
        )
        return seats | {party: int(won) for party, cell in shown if (won := figure(cell)) is not None}

    def _divisors(self, places: Mapping[str, Position], written: Mapping[str, Exact]) -> dict[str, Exact]:
        found = {name: _divisor(self.report, self.grid, at, written.get(name)) for name, at in places.items()}
        return {name: divisor for name, divisor in found.items() if divisor is not None}

    def refuse_typed_votes(self, election: Election) -> None:
        """A vote that is corrected here, over the formula, would not count."""
        tables = election.votes_by_name(), self.report.written.election.votes_by_name()
        for district, row in self.districts.items():
            known = [table[district] for table in tables if district in table]
            for party, column in self.parties.items():
                if known and (shown := figure(self.grid[row, column])) is not None:
                    lawful = (float(votes.get(party) or 0) for votes in known)
                    if not any(math.isclose(shown, votes, rel_tol=1e-13) for votes in lawful):
                        self._refuse((row, column), "own_workbook.typed_votes")

    def shown_seats(self, election: Election) -> dict[ListName, int]:
        seats, votes = {}, election.votes_by_name()
        districts, parties = self.district_divisors, self.figures.party_divisors or {}
        logs = [{name: log(divisor) for name, divisor in side.items()} for side in (districts, parties)]
        for district, row in self.districts.items():
            for party, column in self.parties.items():
                if row + 2 < self.table.end and (shown := figure(self.grid[row + 2, column])) is not None:
                    seats[district, party] = int(shown)
                own, quotient = votes.get(district, {}).get(party), figure(self.grid[row + 1, column])
                if own and quotient is not None and district in districts and party in parties:
                    due = math.exp(min(700, log(own) - logs[0][district] - logs[1][party]))
                    if not math.isclose(quotient, due, rel_tol=1e-9, abs_tol=1e-15):
                        self._refuse((row + 1, column), "own_workbook.typed_quotient")
        return seats

    def _refuse(self, at: Position, key: str) -> None:
        message = Message(key, value=shorten(self.grid[at]), sheet=self.report.grid("votes").sheet)
        self.report.refuse(self.grid, at, message, contradiction=True)
