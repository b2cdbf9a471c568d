"""The model: every list's votes are multiplied by its party's swing and by a local factor."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.errors import raise_faults
from biprop.frozen import frozen
from biprop.law.voters import votes_per_voter
from biprop.messages import Message
from biprop.model.election import Election, Votes
from biprop.model.lots import Lot
from biprop.model.rules import Rules
from biprop.rounding.problem import Floats

# Swing and noise are stated in percentage points for a party with 20 per cent: √(0.2 × 0.8) = 0.4.
_PER_POINT = 0.01 / 0.4
SMALLEST_SHARE = 0.01  # smaller parties vary by the same factors as a party of this size
_TURNOUT_PER_POINT = 0.04
_MOST_RUNS, _MOST_POINTS = 10**8, 20
_PRECISION = 40  # bits of a factor that is applied to votes beyond the range of floats


@frozen
class ModelSettings:
    runs: int = 10_000
    seed: int = 1
    swing: float = 2.0
    noise: float = 1.0
    poll: Mapping[str, float] | None = None  # per cent of the voters

    def __post_init__(self) -> None:
        limits = [("runs", self.runs, 1, _MOST_RUNS), ("seed", self.seed, 0, 2**64 - 1)]
        faults = [
            Message("simulate.not_whole", name=name, value=str(value), least=least, most=most)
            for name, value, least, most in limits
            if not isinstance(value, Integral) or not least <= int(value) <= most
        ]
        sizes = [("swing", self.swing, _MOST_POINTS), ("noise", self.noise, _MOST_POINTS)]
        faults += [
            Message("simulate.not_a_size", name=name, value=str(value), most=most)
            for name, value, most in (
                *sizes,
                *((party, share, 100) for party, share in (self.poll or {}).items()),
            )
            if not isinstance(value, Real) or not 0 <= float(value) <= most
        ]
        raise_faults(faults)


@frozen(eq=False)
class Model:
    """Spreads are standard deviations of logarithms."""

    election: Election  # with the votes around which the runs scatter
    rules: Rules
    open: NDArray[np.intp]  # the districts whose votes vary; the arrays have a row for each
    shares: Floats
    swing: Floats  # for each party
    noise: Floats  # for each list
    turnout: float
    standing: Floats  # each list's chance of being on the ballot
    seed: int
    reported: NDArray[Any]  # the votes that are counted there already, and do not vary
    lots: tuple[Lot, ...] = ()  # really drawn; they hold wherever a run has the very same tie

    def draw(self, runs: range) -> NDArray[Any]:
        """A stack with each run's votes. Its random numbers depend on the seed and on its number alone."""
        normal = np.empty((len(runs), len(self.open) + 1, len(self.swing) + 1))
        chance = np.empty((len(runs), *self.shares.shape))
        for at, run in enumerate(runs):
            random = np.random.default_rng([self.seed, run])
            random.standard_normal(out=normal[at])
            random.random(out=chance[at])
        factors = np.exp(self.swing * normal[:, :1, 1:] + self.noise * normal[:, 1:, 1:])
        factors *= chance < self.standing
        # The lists of a district share its voters. Without noise both sums are the same, to the last bit.
        sums = self.shares.sum(axis=1) / (self.shares * factors).sum(axis=2)
        factors *= (sums * np.exp(self.turnout * normal[:, 1:, 0]))[..., None]
        centre = self.election.votes.units.astype(object if self._is_huge else np.int64)
        units, reported = np.repeat(centre[None], len(runs), axis=0), self.reported.astype(centre.dtype)
        units[:, self.open] = reported + _scaled(centre[self.open] - reported, factors)
        return units

    def with_votes(self, units: NDArray[Any]) -> Election:
        """The election of one run."""
        votes = self.election.votes
        return replace(self.election, votes=Votes.of_units(units, votes.scale, votes.stood))

    @cached_property
    def _is_huge(self) -> bool:
        return int(self.election.votes.units.max()).bit_length() > _PRECISION


def spread(points: float, shares: Floats) -> Floats:
    """As in a poll, a share p then varies in proportion to √(p (1 − p))."""
    return np.asarray(points * _PER_POINT / np.sqrt(np.maximum(shares, SMALLEST_SHARE)))


def turnout_spread(noise: float) -> float:
    return noise * _TURNOUT_PER_POINT


def district_shares(units: NDArray[Any]) -> Floats:
    return np.asarray(units / np.maximum(units.sum(axis=1), 1)[:, None], dtype=np.float64)


def district_voters(election: Election, rules: Rules) -> Floats:
    per_voter = [votes_per_voter(seats, rules) for seats in election.district_seats]
    totals = election.votes.district_totals()
    return np.array(
        [float(total / own) if own else 0.0 for total, own in zip(totals, per_voter, strict=True)]
    )


def overall_shares(shares: Floats, voters: Floats) -> Floats:
    return np.asarray(voters @ shares / (voters.sum() or 1))


def whole(votes: Floats) -> NDArray[np.object_]:
    """Rounded to whole numbers of any size; a list with votes keeps at least one."""
    return np.asarray(np.frompyfunc(int, 1, 1)(np.maximum(np.rint(votes), votes > 0)), dtype=object)


def _scaled(units: NDArray[Any], factors: Floats) -> NDArray[Any]:
    if units.dtype == object:
        scaled = (units * whole(factors * 2**_PRECISION)) >> _PRECISION
    else:
        scaled = np.rint(units * factors).astype(np.int64)
    return np.asarray(np.maximum(scaled, (units > 0) & (factors > 0), dtype=units.dtype))
