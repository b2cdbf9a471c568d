"""The values of the report's formulas, worked out from the cells as a spreadsheet would.

They decide nothing. They are not copied from the allocation, so a stored check can fail like a live one.
"""

from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.exact import Exact
from biprop.law.allocation import Allocated
from biprop.law.voters import votes_per_voter
from biprop.model.election import Cell
from biprop.reports.workbook.arithmetic import (
    TOLERANCE,
    Bounds,
    Floats,
    bounded,
    in_range,
    rounding_range,
    shown,
)
from biprop.rounding.methods import Method, method

Flags = NDArray[np.bool_]
Seats = NDArray[np.int64]


class FormulaValues:
    """Tables have districts as rows and parties as columns."""

    def __init__(self, allocation: Allocated, votes: Floats) -> None:
        self.allocation, self.election, self.rules = allocation, allocation.election, allocation.rules
        self.upper_method, self.lower_method = (
            method(self.rules.upper_method),
            method(allocation.lower_method),
        )
        self.uncontested = {apart.district: apart.party for apart in allocation.uncontested}
        self.uncontested |= dict.fromkeys(allocation.awaited)  # the formulas pass them over in the same way
        self.contested = np.array([at not in self.uncontested for at in range(len(self.election.districts))])
        self.votes, self.seats = votes, allocation.seats
        self.party_seats = np.array(allocation.party_seats or (), np.int64)

    @cached_property
    def votes_per_voter(self) -> Seats:
        per_voter = [votes_per_voter(seats, self.rules) for seats in self.election.district_seats]
        return np.asarray(np.array(per_voter) * self.contested)

    @cached_property
    def voter_numbers(self) -> Floats:
        per_voter = self.votes_per_voter[:, None]
        numbers = np.where(per_voter > 0, self.votes / np.maximum(per_voter, 1), 0.0)
        return np.floor(numbers + 0.5) if self.rules.round_voter_numbers else numbers

    @cached_property
    def district_shares(self) -> Floats:
        """Each party's share in its best district."""
        return np.asarray(shares(self.votes * self.contested[:, None]).max(axis=0))

    @cached_property
    def quorum_base(self) -> Floats:
        on_votes = self.rules.total_quorum_base == "votes"
        return np.asarray((self.votes[self.contested] if on_votes else self.voter_numbers).sum(axis=0))

    def hurdles(self, party: int) -> dict[str, float]:
        """The quorums as fractions of 1. One that the exact share is too near for floats steps aside."""
        figure, rules = self.allocation.quorum[party], self.rules
        pairs = {
            "district": (figure.district_share, rules.district_quorum),
            "total": (figure.total_share, rules.total_quorum),
        }
        return {kind: _hurdle(share, quorum) for kind, (share, quorum) in pairs.items() if quorum is not None}

    @cached_property
    def admitted(self) -> Flags:
        if not self.allocation.quorum:
            return self.election.may_win
        found = {"district": self.district_shares, "total": shares(self.quorum_base)}
        combine = any if self.rules.quorum == "any" else all
        return np.array(
            [
                may_win
                and combine(found[kind][party] >= hurdle for kind, hurdle in self.hurdles(party).items())
                for party, may_win in enumerate(self.election.may_win.tolist())
            ]
        )

    @cached_property
    def uncontested_seats(self) -> Seats:
        seats = np.zeros(len(self.election.parties), np.int64)
        for district, party in self.uncontested.items():
            if party is not None:
                seats[party] += self.election.district_seats[district]
        return seats

    @cached_property
    def upper_quotients(self) -> Floats:
        return np.asarray(
            self.voter_numbers.sum(axis=0) * self.admitted / _divisor(self.allocation.election_key)
        )

    @cached_property
    def upper_rounded(self) -> Seats:
        seats = _nearest(self.upper_method, self.upper_quotients, self.party_seats - self.uncontested_seats)
        for party, (least, most) in self.party_bounds.items():
            seats[party] = bounded(seats[party], least, most)
        return seats

    @cached_property
    def list_bounds(self) -> dict[Cell, Bounds]:
        """Minimum and maximum seats, for the lists that take part in the apportionment."""
        minimum, maximum = self.election.minimum_seats, self.election.maximum_seats
        in_play = self.contested & (np.array(self.election.district_seats) > 0)
        admitted = self.allocation.admitted
        cells = [cell for cell in {*minimum, *maximum} if in_play[cell[0]] and admitted[cell[1]]]
        return {cell: (minimum.get(cell, 0), maximum.get(cell)) for cell in cells}

    @cached_property
    def party_bounds(self) -> dict[int, Bounds]:
        """The sums of the lists' bounds; a maximum only where every list with votes has one."""
        bounds = {}
        for party in {party for _, party in self.list_bounds}:
            cells = [(district, party) for district in range(len(self.votes))]
            least = sum(self.list_bounds[cell][0] for cell in cells if cell in self.list_bounds)
            voted = [cell for cell in cells if self.votes[cell] and self.contested[cell[0]]]
            maxima = [self.election.maximum_seats.get(cell) for cell in voted]
            bounds[party] = least, None if None in maxima else sum(filter(None, maxima))
        return bounds

    @cached_property
    def owed_seats(self) -> Seats | None:
        """What each party should have in all; None where each district or region is apportioned by itself."""
        if self.allocation.each_district_alone or self.allocation.regions:
            return None
        given = self.election.party_seats
        return np.asarray((self.upper_rounded if given is None else given) + self.uncontested_seats)

    @cached_property
    def undivided(self) -> Flags:
        """Where each district stands alone, a party without seats has quotients but no divisor."""
        seatless = np.array([divisor is None for divisor in self.allocation.divisors.parties])
        return np.asarray(seatless & self.allocation.admitted & self.allocation.each_district_alone)

    @cached_property
    def quotients(self) -> Floats:
        """0 where a divisor is missing."""
        divisors = self.allocation.divisors
        districts, parties = (np.array([*map(_divisor, d)]) for d in (divisors.districts, divisors.parties))
        parties[self.undivided] = 1
        quotients = np.asarray(self.votes / districts[:, None] / parties)
        for district, party in np.argwhere(np.isnan(quotients)).tolist():
            quotients[district, party] = float(self.allocation.quotient((district, party)) or 0)
        return quotients

    @cached_property
    def strongest(self) -> Floats:
        """The votes of each district's strongest list."""
        return np.asarray((self.votes * self.election.may_win).max(axis=1))

    @cached_property
    def rounded(self) -> Seats:
        seats = _nearest(self.lower_method, self.quotients, self.seats)
        for cell in self.allocation.winners:
            seats[cell] = max(seats[cell], self.votes[cell] >= self.strongest[cell[0]])
        for cell, (least, most) in self.list_bounds.items():
            seats[cell] = bounded(seats[cell], least, most)
        for district, party in self.uncontested.items():
            if party is not None:
                seats[district, party] = self.election.district_seats[district]
        return seats


def shares(figures: NDArray[Any]) -> Floats:
    """Each figure's part of its row's total; 0 where that is 0."""
    totals = figures.sum(axis=-1, keepdims=True)
    return np.asarray(figures / (totals + (totals == 0)))


def _hurdle(share: Fraction, quorum: Fraction) -> float:
    near = abs(share - quorum) <= quorum * Fraction(TOLERANCE)
    step = Fraction(2 * TOLERANCE) * near * (-1 if share >= quorum else 1)
    return shown(quorum / 100 * (1 + step))


def _divisor(number: Exact | None) -> float:
    """Infinite for a missing divisor, and not a number for one that no cell can hold."""
    if number is None:
        return np.inf
    return shown(number) if in_range(number) else np.nan


def _nearest(rounding: Method, quotients: Floats, allocated: Seats) -> Seats:
    return np.asarray(np.clip(allocated, *rounding_range(rounding, quotients)))
