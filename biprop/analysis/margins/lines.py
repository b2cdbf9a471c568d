"""The signposts of an apportionment in one dimension: the upper one, or a district by itself."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from biprop.analysis.margins.shift import GAIN, NEVER, Shift, Steps, Threshold
from biprop.law.alone import federal_quota
from biprop.law.contest import Contest
from biprop.law.upper import party_bounds
from biprop.rounding import single
from biprop.rounding.methods import method


class Signposts:
    """Where the set of results next changes, as one competitor's votes rise or fall."""

    def __init__(self, problem: single.DivisorProblem) -> None:
        self._problem = problem
        self.shares = single.share(problem) if problem.feasible else None
        self._known: dict[tuple[int, int], Threshold | None] = {}
        self._seats = list(self.shares.seats) if self.shares else []
        for lucky in self.shares.tied[: self.shares.open_seats] if self.shares else ():
            self._seats[lucky] += 1  # whoever holds a tied seat, its price is the same
        seats = list(enumerate(self._seats))
        self._last = sorted(
            ((problem.price(rival, own), rival) for rival, own in seats if own > problem.min_seats[rival]),
            reverse=True,
        )
        self._following = sorted(
            (problem.price(rival, own + 1), rival) for rival, own in seats if own < problem.max_seats[rival]
        )

    def threshold(self, competitor: int, sign: int) -> Threshold | None:
        if (competitor, sign) not in self._known:
            self._known[competitor, sign] = self._threshold(competitor, sign)
        return self._known[competitor, sign]

    def remainders_change(self, sign: int) -> Steps:
        """The votes, for any list, until the federal quota may rank the tied lists' remainders otherwise."""
        if self.shares is None or not self.shares.tied:
            return NEVER
        problem, quota = self._problem, federal_quota(self._problem)
        tied = {Fraction(problem.units[party], problem.scale) for party in self.shares.tied}
        # The quotas at which a list's whole seats change, or two remainders are equal.
        turns = [votes / seats for votes in tied for seats in (votes // quota, votes // quota + 1) if seats]
        turns += [(a - b) / apart for a, b in combinations(tied, 2) if (apart := a // quota - b // quota)]
        whole, per_quota = Fraction(sum(problem.units), problem.scale), problem.total + 1
        if sign == GAIN:
            ahead = [max(math.ceil(turn), quota + 1) for turn in turns if turn >= quota]
            return math.ceil((min(ahead) - 1) * per_quota - whole) if ahead else NEVER
        behind = max(min(math.floor(turn), quota - 1) for turn in turns if turn <= quota)
        return math.floor(whole - behind * per_quota) + 1

    def _threshold(self, competitor: int, sign: int) -> Threshold | None:
        problem, power = self._problem, self._problem.method.power
        votes = Fraction(problem.units[competitor], problem.scale)
        if not votes or (self.shares and competitor in self.shares.tied):
            return Threshold(votes, votes)  # the least change counts
        rivals = self._last if sign == GAIN else self._following
        price = next((price for price, rival in rivals if rival != competitor), None)
        seat = self._seats[competitor] + (sign == GAIN) if self.shares else 0
        if price is not None and problem.min_seats[competitor] < seat <= problem.max_seats[competitor]:
            return Threshold(votes, problem.method.powered(seat) / price / problem.scale**power, power)
        # Even a seat that is owed goes with the last vote.
        return None if sign == GAIN else Threshold(votes, Fraction(0))


class Upper(Signposts):
    """The upper apportionment of these voter numbers."""

    def __init__(self, contest: Contest, admitted: Sequence[bool], voter_numbers: Sequence[Fraction]) -> None:
        numbers = [number if passed else 0 for number, passed in zip(voter_numbers, admitted, strict=True)]
        seats, rounding = sum(contest.district_seats), method(contest.rules.upper_method)
        super().__init__(single.DivisorProblem.of(numbers, seats, rounding, *party_bounds(contest, admitted)))
        self._admitted = admitted

    def next_change(self, shift: Shift) -> Steps:
        if not self._admitted[shift.party]:
            return NEVER
        return shift.by_voters(self.threshold(shift.party, shift.sign))
