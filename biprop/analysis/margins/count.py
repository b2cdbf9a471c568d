"""One set of votes, counted, and the next events on a list's way from there."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import combinations, compress

import numpy as np

from biprop.analysis.margins.changes import Route
from biprop.analysis.margins.cycles import Cycles
from biprop.analysis.margins.first_place import FirstPlaces
from biprop.analysis.margins.lines import Signposts, Upper
from biprop.analysis.margins.quorums import Quorums
from biprop.analysis.margins.shift import GAIN, NEVER, Shift, Steps, with_more_votes
from biprop.errors import InputError
from biprop.law.allocate import allocate
from biprop.law.allocation import Allocated, Allocation, Impossible, LotPending
from biprop.law.alone import district_problems
from biprop.law.contest import Contest, contest_of
from biprop.law.voters import votes_per_voter
from biprop.law.winners import winner_tie
from biprop.model.election import Cell, Election
from biprop.model.lots import Decision, Lot, Tie
from biprop.model.rules import Rules
from biprop.rounding import single
from biprop.rounding.problem import Ints


class Recount:
    """An allocation in which no lot has been drawn. Winners that were `named` after a tie stay named."""

    def __init__(self, allocation: Allocation, named: Sequence[Lot]) -> None:
        self.allocation, self._named = allocation, named
        self._election, self._rules = allocation.election, allocation.rules

    @classmethod
    def behind(cls, result: Allocation) -> "Recount":
        """The count that a result came from, before its lots."""
        named = [lot for lot in result.lots if lot.tie.stage == "winner"]
        return cls(_allocate(result.election, result.rules, named) if result.lots else result, named)

    def after(self, cell: Cell, votes: int) -> "Recount | None":
        """With these votes added to a list. None where the rules refuse them: a district without any, say."""
        election = replace(self._election, votes=with_more_votes(self._election.votes, cell, votes))
        try:
            return Recount(_allocate(election, self._rules, self._named), self._named)
        except InputError:
            return None

    def only_gives(self, table: Ints) -> bool:
        # Other party seats mean another table, unless the fallback overrules them.
        if self.allocation.tied_parties and self._rules.fallback == "none":
            return False
        return all(
            isinstance(branch, Allocated) and np.array_equal(branch.seats, table)
            for branch in self._branches()
        )

    def surely_gives(self, party: int, seats: int) -> bool:
        """Whether the party has at least these seats, however any lot falls."""
        return all(
            not isinstance(branch, Impossible) and self._sure_seats(branch, party) >= seats
            for branch in self._branches()
        )

    def shift(self, cell: Cell, sign: int) -> Shift:
        per_voter = votes_per_voter(self._election.district_seats[cell[0]], self._rules)
        return Shift(*cell, sign, self._election.votes[cell], per_voter, self._rules.round_voter_numbers)

    def table_events(self, shift: Shift) -> dict[Route, Steps]:
        """The votes until each step of the law next decides otherwise. The table must be the only one."""
        events = self.party_events(shift)
        lower = events.pop("lower", NEVER)
        if self._cycles and "upper" in events:
            row = self._cycles.row((shift.district, shift.party))
            lower = min(lower, shift.by_votes(self._cycles.threshold(row, shift.sign)))
        winner = self._first_places.next_change(shift) if self._cycles else NEVER
        return events | {"winner": winner, "lower": lower}

    def party_events(self, shift: Shift) -> dict[Route, Steps]:
        """The same for only those steps that decide the parties' seats."""
        if not shift.votes:
            return {"votes": 1}
        if shift.district in self._uncontested:
            return {"votes": shift.last_vote()}
        return {
            "votes": shift.last_vote(),
            "quorum": self.quorums.crossings(shift)[0][0] if self.allocation.quorum else NEVER,
            "upper": self._upper_event(shift),
            "lower": self._alone_event(shift),
        }

    def _upper_event(self, shift: Shift) -> Steps:
        if self.upper is None:
            return NEVER
        if shift.sign == GAIN and self.upper.shares and self._crowded(shift.party, self.upper.shares):
            return NEVER  # no table exists, and none will for still more seats
        return self.upper.next_change(shift)

    def _crowded(self, party: int, shares: single.Shares) -> bool:
        """Whether the party is among some that are owed more seats than their districts have."""
        conflict = self.allocation.conflict if isinstance(self.allocation, Impossible) else None
        if conflict is None and not self.allocation.each_district_alone:
            return False
        everyone = np.arange(len(shares.seats))
        named = np.isin(everyone, conflict.parties if conflict else ())
        seats, owed = np.array(self.contest.district_seats, np.int64), np.array(shares.seats, np.int64)
        return any(
            owed[group].sum() > seats[(self.contest.votes.units[:, group] > 0).any(axis=1)].sum()
            for group in (everyone == party, named == named[party])
        )

    def _alone_event(self, shift: Shift) -> Steps:
        if shift.district not in self._alone or not self.allocation.admitted[shift.party]:
            return NEVER
        signposts = self._alone[shift.district]
        steps = shift.by_votes(signposts.threshold(shift.party, shift.sign))
        return (
            steps if self._rules.each_district_alone else min(steps, signposts.remainders_change(shift.sign))
        )

    def _branches(self) -> Iterator[Allocation]:
        """The allocation after each way of drawing the upper apportionment's lot, if it needs one."""
        allocation = self.allocation
        if (tie := self._upper_tie) is None:
            yield allocation
            return
        for drawn in combinations(range(1, len(tie.options) + 1), tie.count):
            decisions = [*self.decisions, Decision(tie.id, drawn)]
            yield allocate(self._election, self._rules, decisions, elect=False)

    def _sure_seats(self, branch: Allocation, party: int) -> int:
        if branch.party_seats is not None:
            return branch.party_seats[party]
        taken = sum(
            self._election.district_seats[d] for d, only in self._uncontested.items() if only == party
        )
        return taken + sum(alone.shares.seats[party] for alone in self._alone.values() if alone.shares)

    @cached_property
    def _upper_tie(self) -> Tie | None:
        """The tie of the upper apportionment, also one that needs no lot."""
        if self.allocation.upper is not None:
            return self.allocation.upper.tie
        if isinstance(self.allocation, LotPending) and self.allocation.tied_parties:
            return self.allocation.pending[0]
        return None

    @cached_property
    def contest(self) -> Contest:
        return contest_of(self._election, self._rules)

    @cached_property
    def _uncontested(self) -> dict[int, int | None]:
        return {walkover.district: walkover.party for walkover in self.allocation.uncontested}

    @cached_property
    def quorums(self) -> Quorums:
        return Quorums(self.allocation, self.contest)

    @cached_property
    def upper(self) -> Upper | None:
        is_skipped = self._rules.each_district_alone or self._election.party_seats is not None
        if is_skipped or not any(self.contest.district_seats):
            return None
        return Upper(self.contest, self.allocation.admitted, self.allocation.voter_numbers)

    @cached_property
    def shares(self) -> single.Shares | None:
        """The parties' seats, apportioned or given."""
        if self._election.party_seats is not None:
            return single.Shares(self._election.party_seats)
        return self.upper.shares if self.upper else None

    @cached_property
    def decisions(self) -> list[Decision]:
        return _standing(self._election, self._named)

    @cached_property
    def _first_places(self) -> FirstPlaces:
        return FirstPlaces(self.contest)

    @cached_property
    def _alone(self) -> dict[int, Signposts]:
        """Each district's own apportionment, where that applies."""
        if not self._rules.each_district_alone and self._rules.fallback == "none":
            return {}
        branch = next((branch for branch in self._branches() if branch.each_district_alone), None)
        lines = {} if branch is None else district_problems(self.contest, branch.admitted)
        return {district: Signposts(line) for district, line in lines.items()}

    @cached_property
    def _cycles(self) -> Cycles | None:
        branch = next((branch for branch in self._branches() if not branch.each_district_alone), None)
        if not isinstance(branch, Allocated):
            return None
        return Cycles(self.contest, branch.upper_seats or (), branch.seats, branch.winners)


def _allocate(election: Election, rules: Rules, named: Sequence[Lot]) -> Allocation:
    """Who sits is no part of the seat table, so a lot among candidates is not waited for."""
    return allocate(election, rules, _standing(election, named), elect=False)


def _standing(election: Election, named: Sequence[Lot]) -> list[Decision]:
    """A named winner counts while it shares first place with more lists than the district has seats."""
    decisions = []
    for lot in named:
        district, party = election.districts.index(lot.tie.district), lot.drawn[0].name
        first = election.strongest_lists()[district]
        if first[election.parties.index(party)] and first.sum() > election.district_seats[district]:
            tie = winner_tie(election.districts[district], compress(election.parties, first))
            decisions.append(Decision(tie, (party,)))
    return decisions
