"""Whole votes added to one list, or taken from it, and how many it takes to reach a threshold."""

import math
from fractions import Fraction
from typing import NamedTuple

from biprop.model.election import Cell, Votes

GAIN, LOSS = 1, -1
NEVER = math.inf
Steps = int | float  # whole votes, or NEVER


class Threshold(NamedTuple):
    """A figure's present `value`, and the `bound` that its `power` must reach, or with `past` go beyond."""

    value: Fraction
    bound: Fraction
    power: int = 1
    past: bool = False

    def steps(self, sign: int) -> int:
        """The fewest steps of 1 in this direction, and at least one.

        >>> Threshold(Fraction(3), Fraction(25), power=2).steps(GAIN)
        2
        >>> Threshold(Fraction(7, 2), Fraction(3, 2), past=True).steps(LOSS)
        3
        """
        top, bottom = self.value.as_integer_ratio()
        below, rest = divmod(self.bound.numerator * bottom**self.power, self.bound.denominator)
        if self.power == 2:
            whole = math.isqrt(below)
            below, rest = whole, rest or below - whole * whole
        # In units of 1/bottom, the bound is `below`, or with a rest lies between that and the next.
        goal = below + bool(rest or self.past) if sign == GAIN else below - (self.past and not rest)
        return max(1, -(sign * (top - goal) // bottom))


class Shift(NamedTuple):
    """One list on its way up or down, from its present `votes`."""

    district: int
    party: int
    sign: int
    votes: Fraction
    per_voter: int  # 0 where the district's lists have no voter number
    rounded: bool

    def after(self, votes: int) -> "Shift":
        return self._replace(votes=self.votes + self.sign * votes) if votes else self

    def last_vote(self) -> Steps:
        """Whole votes never use up a list that has a fraction of one."""
        return self.votes.numerator if self.sign == LOSS and self.votes.denominator == 1 else NEVER

    def by_votes(self, threshold: Threshold | None) -> Steps:
        """For a figure that moves with the list's votes."""
        return NEVER if threshold is None else threshold.steps(self.sign)

    def by_voters(self, threshold: Threshold | None) -> Steps:
        """For a figure that moves with the list's voter number."""
        if threshold is None or not self.per_voter:
            return NEVER
        value, bound, power, past = threshold
        if not self.rounded:
            in_votes = Threshold(value * self.per_voter, bound * self.per_voter**power, power, past)
            return in_votes.steps(self.sign)
        goal = math.floor(self.votes / self.per_voter + Fraction(1, 2)) + self.sign * threshold.steps(
            self.sign
        )
        half_way = Fraction((2 * goal - self.sign) * self.per_voter, 2)  # a half rounds upward
        return Threshold(self.votes, half_way, past=self.sign == LOSS).steps(self.sign)


def with_more_votes(votes: Votes, cell: Cell, more: int) -> Votes:
    own = int(votes.units[cell]) + more * votes.scale
    units = votes.units.copy() if own < 2**63 else votes.units.astype(object)
    units[cell] = own
    return Votes.of_units(units, votes.scale, votes.stood)
