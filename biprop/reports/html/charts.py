"""The chart of seats against fair shares, and the zero pattern. Neither grows with the election."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from biprop.frozen import frozen
from biprop.law.allocation import Allocated, Impossible
from biprop.model.election import Cell, Election

_SIDE = 300  # of the square in which the fair shares are drawn
_MOST_POINTS = 1500
_LARGEST_GAPS = 6
_MOST_ROWS, _MOST_COLUMNS = 40, 20


@frozen
class FairShares:
    ticks: list[tuple[int, float]]  # seats, and their distance from the origin
    half_seat: float
    points: list[tuple[int, int, bool]]  # x, y, and whether the list was lifted
    largest_gaps: list[tuple[Cell, float, int]]  # a list, its fair share and its seats


@frozen
class ZeroPattern:
    """Those that cause the conflict come first."""

    districts: list[int]
    parties: list[int]
    fading: list[Cell]  # lists with votes whom the totals leave no seat
    cut: bool


def fair_shares(allocation: Allocated) -> FairShares | None:
    shares, seats = allocation.fair_shares, allocation.seats
    if shares is None:
        return None
    shown = _competing(allocation)
    if not shown.any():
        return None
    top = max(float(shares[shown].max()), float(seats[shown].max()), 1.0)
    step = round_step(top)
    end = step * math.ceil(top / step - 1e-9)
    lifted = np.zeros(seats.shape, dtype=bool)
    for cell in allocation.divisors.lifted:
        lifted[cell] = True
    gaps = np.where(shown, np.abs(seats - shares).round(6), -1)
    largest = [divmod(int(at), seats.shape[1]) for at in np.argsort(-gaps, None, "stable")[:_LARGEST_GAPS]]
    return FairShares(
        [(tick, round(tick * _SIDE / end, 1)) for tick in range(0, end + 1, step)],
        round(_SIDE / end / 2, 1),
        _distinct_points(shares[shown] * _SIDE / end, seats[shown] * _SIDE / end, lifted[shown]),
        [(cell, float(shares[cell]), int(seats[cell])) for cell in largest if shown[cell]],
    )


def conflict_pattern(allocation: Impossible) -> ZeroPattern:
    """The zero pattern that forbids an allocation."""
    return _pattern(allocation.election, allocation.conflict.districts, allocation.conflict.parties, [])


def zero_pattern(allocation: Allocated) -> ZeroPattern | None:
    """The zero pattern, where it forced the fallback or keeps a list from any seat."""
    if allocation.each_district_alone:
        return None if allocation.rules.each_district_alone else _pattern(allocation.election, (), (), [])
    if allocation.fair_shares is None:
        return None
    cells = np.argwhere(_competing(allocation) & (allocation.fair_shares == 0)).tolist()
    fading = [(district, party) for district, party in cells]
    districts, parties = (sorted({cell[side] for cell in fading}) for side in (0, 1))
    return _pattern(allocation.election, districts, parties, fading) if fading else None


def _pattern(
    election: Election, districts: Sequence[int], parties: Sequence[int], fading: list[Cell]
) -> ZeroPattern:
    return ZeroPattern(
        _first(districts, len(election.districts), _MOST_ROWS),
        _first(parties, len(election.parties), _MOST_COLUMNS),
        fading,
        len(election.districts) > _MOST_ROWS or len(election.parties) > _MOST_COLUMNS,
    )


def _competing(allocation: Allocated) -> NDArray[np.bool_]:
    """The lists with votes whose district and party both have seats to share out."""
    divisors = allocation.divisors
    rows, columns = (
        [divisor is not None for divisor in side] for side in (divisors.districts, divisors.parties)
    )
    return np.asarray(np.outer(rows, columns) & (allocation.election.votes.units > 0), dtype=bool)


def round_step(top: float) -> int:
    power = 10 ** max(0, math.floor(math.log10(top / 8)))
    return int(next(power * factor for factor in (1, 2, 5, 10, 20) if top <= 8 * power * factor))


def _distinct_points(
    x: NDArray[np.float64], y: NDArray[np.float64], lifted: NDArray[np.bool_]
) -> list[tuple[int, int, bool]]:
    """Points that would cover each other are drawn once; the lifted ones last, on top."""
    taken = np.zeros((2, _SIDE + 1, _SIDE + 1), dtype=bool)
    taken[lifted.astype(int), np.rint(x).astype(int), np.rint(y).astype(int)] = True
    points = np.argwhere(taken)
    if len(points) > _MOST_POINTS:
        points = np.unique(points // (1, 4, 4) * (1, 4, 4), axis=0)
    return [(across, up, bool(is_lifted)) for is_lifted, across, up in points.tolist()]


def _first(chosen: Sequence[int], count: int, most: int) -> list[int]:
    return list(dict.fromkeys([*chosen, *range(count)]))[:most]
