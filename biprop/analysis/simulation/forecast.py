"""The runs, summed up as ranges and chances."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate

import numpy as np

from biprop.analysis.compare.sides import Seats, without_mandates
from biprop.analysis.simulation import start, workers
from biprop.analysis.simulation.model import ModelSettings, district_shares, district_voters, overall_shares
from biprop.analysis.simulation.tally import Tally
from biprop.frozen import frozen
from biprop.law.allocate import allocate
from biprop.law.allocation import Allocation
from biprop.law.contest import others_notices
from biprop.law.controls import failed_controls
from biprop.law.standing import control_notices
from biprop.messages import Message
from biprop.model.election import Election
from biprop.model.lots import Decision
from biprop.model.notices import Notice
from biprop.model.regions import division_of
from biprop.model.regroup import Regrouping
from biprop.model.rules import Rules

COVERAGE = 90  # per cent of the runs that a range holds, at least
_TAIL = Fraction(100 - COVERAGE, 200)
# Were the poll used then, the last report of a night would turn the result back into a guess.
_NO_POLL = (
    Notice(Message("simulate.poll_unused"), prominent=True),
    Notice(Message("simulate.to_use_poll"), prominent=True, for_operator=True),
)


@frozen
class Line:
    """A list, or without a district a party. Chances are shares of all runs, the impossible ones included."""

    district: str | None
    party: str
    counts: Mapping[int, int]  # seats to runs, ascending; empty if no run had an allocation
    runs: int
    before: int | None  # its seats in the real, or the previous, election
    share: float  # per cent of the voters, at the centre of the model
    quorum: float | None = None

    @property
    def low(self) -> int | None:
        return self._quantile(_TAIL, beyond=True)

    @property
    def median(self) -> int | None:
        return self._quantile(Fraction(1, 2))

    @property
    def high(self) -> int | None:
        return self._quantile(1 - _TAIL)

    @property
    def mean(self) -> float | None:
        total = sum(self.counts.values())
        return sum(seats * count for seats, count in self.counts.items()) / total if total else None

    @property
    def chances(self) -> dict[int, float]:
        return {seats: count / self.runs for seats, count in self.counts.items()}

    @property
    def any_seat(self) -> float:
        return self.chance(1, math.inf)

    @property
    def more(self) -> float | None:
        return None if self.before is None else self.chance(self.before + 1, math.inf)

    @property
    def fewer(self) -> float | None:
        return None if self.before is None else self.chance(0, self.before - 1)

    def chance(self, fewest: int, most: float) -> float:
        return sum(count for seats, count in self.counts.items() if fewest <= seats <= most) / self.runs

    def _quantile(self, share: Fraction, beyond: bool = False) -> int | None:
        goal = sum(self.counts.values()) * share.numerator + beyond
        steps = zip(self.counts, accumulate(self.counts.values()), strict=True)
        return next((seats for seats, reached in steps if reached * share.denominator >= goal), None)


@frozen
class Forecast:
    election: Election
    rules: Rules
    settings: ModelSettings
    events: Mapping[str, int]  # runs that were impossible, tied or fell back to each district by itself
    parties: list[Line]
    lists: list[Line]
    notices: tuple[Notice, ...]
    uncounted: tuple[str, ...] | None  # the projected districts; None without a previous election
    partly_counted: tuple[str, ...]  # those of them in which only the outstanding units are projected
    sources: tuple[Allocation, ...]  # this election and any previous one, for their names and marks

    @property
    def previous(self) -> Election | None:
        return self.sources[1].election if self.sources[1:] else None

    @property
    def by_region(self) -> bool:
        return len(division_of(self.election, self.rules).regions) > 1


@frozen
class Plan:
    """A simulation whose input has been checked."""

    election: Election
    settings: ModelSettings
    start: start.Start
    before: Seats
    sources: tuple[Allocation, ...]

    def run(self, advance: Callable[[int], None] = lambda _: None, cores: int | None = None) -> Forecast:
        model = self.start.model
        counted = workers.run(model, self.settings.runs, advance, cores)
        events = {key: counted.events[key] for key in ("impossible", "tied", "fallback")}
        parties, lists = self._lines(counted)
        notices, uncounted = self.start.notices, self.start.uncounted
        return Forecast(
            self.election,
            model.rules,
            self.settings,
            events,
            parties,
            lists,
            notices,
            uncounted,
            self.start.partly_counted,
            self.sources,
        )

    def _lines(self, counted: Tally) -> tuple[list[Line], list[Line]]:
        """In the input's order."""
        model, runs, before = self.start.model, self.settings.runs, self.before
        centre, rules = model.election, model.rules
        rows = {name: row for row, name in enumerate(centre.districts)}
        columns = {name: column for column, name in enumerate(centre.parties)}
        shares = 100 * district_shares(centre.votes.units)
        overall = overall_shares(shares, district_voters(centre, rules)).tolist()
        quorums = rules.district_quorum, rules.total_quorum
        has_quorum = centre.party_seats is None and quorums != (None, None)
        parties, lists = [], []
        for party in self.election.parties:
            column, seats = columns[party], None if before.parties is None else before.parties.get(party, 0)
            counts = counted.lines.get(len(rows) * len(columns) + column, {})
            quorum = (
                int(counted.admitted[column]) / runs if has_quorum and party not in centre.others else None
            )
            parties.append(Line(None, party, counts, runs, seats, overall[column], quorum))
        known = {district for district, _ in before.lists or ()}
        cells = np.ix_(
            [rows[name] for name in self.election.districts],
            [columns[name] for name in self.election.parties],
        )
        for cell in np.argwhere(centre.votes.stood[cells]).tolist():
            district, party = name = self.election.list_name((cell[0], cell[1]))
            row, column = rows[district], columns[party]
            seats = before.lists.get(name, 0) if before.lists and district in known else None
            counts = counted.lines.get(row * len(columns) + column, {})
            lists.append(Line(district, party, counts, runs, seats, float(shares[row, column])))
        return parties, lists


def plan(real: Allocation, settings: ModelSettings) -> Plan:
    """Around an election's own votes, or a poll."""
    begun = start.from_votes(real.election, real.rules, settings)
    begun = replace(begun, model=replace(begun.model, lots=real.lots), notices=real.notices)
    return Plan(real.election, settings, begun, Seats.of(without_mandates(real)), (real,))


def plan_count(
    election: Election,
    rules: Rules,
    settings: ModelSettings,
    previous: tuple[Allocation, Regrouping],
    decisions: Sequence[Decision] = (),
    of_candidates: Collection[Notice] = (),
) -> Plan:
    """For election night. The remarks `of_candidates` are gaps that leave the party votes whole."""
    earlier, names = previous
    others = tuple(remark for remark in election.provenance.remarks if remark not in of_candidates)
    begun = start.from_count(
        election.with_provenance(remarks=others), rules, settings, earlier.election, names
    )
    projected = bool(begun.uncounted)
    if settings.poll and not projected:
        settings, begun = replace(settings, poll=None), replace(begun, notices=(*_NO_POLL, *begun.notices))
    centre = allocate(begun.model.election if projected else election, rules, decisions, elect=not projected)
    model = replace(begun.model, lots=centre.lots)
    controls = failed_controls(election, rules, ())
    notices = (*control_notices(controls), *_about_the_count(election, centre), *begun.notices)
    # Of the centre's outcome, whose votes are made up, only the lots belong to the count.
    marked = election.with_provenance(partial_count=projected or election.provenance.partial_count)
    count = replace(centre, election=marked, notices=notices, failed_controls=controls)
    begun = replace(begun, model=model, notices=notices)
    return Plan(election, settings, begun, Seats.of(without_mandates(earlier), names), (count, earlier))


def _about_the_count(election: Election, centre: Allocation) -> Iterator[Notice]:
    """Only what holds of the input: what the law says of made-up votes would mislead."""
    yield from election.with_provenance(partial_count=False).notices
    yield from others_notices(election)
    yield from division_of(election, centre.rules).notices
    if election.provenance.partial_count and not election.unfinished_districts:
        yield Notice(Message("simulate.partial_unknown"), prominent=True)
    if election.party_seats is not None:
        yield Notice(Message("law.party_seats_given"))
    for tacit in centre.uncontested:
        if tacit.party is not None:
            district, party = centre.election.list_name((tacit.district, tacit.party))
            seats = centre.election.district_seats[tacit.district]
            yield Notice(Message("law.single_list", district=district, seats=seats, party=party), True)
