"""Voter numbers: a list's votes divided by the votes that each voter has (GR Art. 27 para. 1; ZG §52d)."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.model.election import Votes
from biprop.model.rules import Rules


def votes_per_voter(district_seats: int, rules: Rules) -> int:
    """0 in a district without seats, whose lists then have no voter number."""
    return district_seats if rules.votes_per_voter == "district-seats" else 1


def voter_number(votes: Fraction, district_seats: int, rules: Rules) -> Fraction:
    """One list's voter number: its votes ÷ the votes of a voter, rounded where the rules say so.

    >>> voter_number(Fraction(1000), 3, Rules("swiss"))
    Fraction(1000, 3)
    """
    per_voter = votes_per_voter(district_seats, rules)
    number = votes / per_voter if per_voter else Fraction(0)
    return Fraction(math.floor(number + Fraction(1, 2))) if rules.round_voter_numbers else number


def party_voter_numbers(votes: Votes, district_seats: Sequence[int], rules: Rules) -> tuple[Fraction, ...]:
    """The sum of `voter_number` over each party's lists."""
    by_size = {seats: votes_per_voter(seats, rules) for seats in set(district_seats)}
    per_voter = np.fromiter(map(by_size.get, district_seats), np.int64, len(district_seats))
    rows = np.argsort(per_voter)[np.count_nonzero(per_voter == 0) :]
    units, per_voter = votes.units[rows], per_voter[rows]
    if rules.round_voter_numbers:
        units_per_voter = (per_voter if votes.scale == 1 else per_voter.astype(object) * votes.scale)[:, None]
        return tuple(map(Fraction, rounded_voter_numbers(units, units_per_voter).sum(axis=0).tolist()))
    # Districts of one size are added first, and the sizes over one common denominator.
    sizes = sorted(set(by_size.values()) - {0})
    sums = np.add.reduceat(units, np.searchsorted(per_voter, sizes))
    totals, common = _over_common_denominator(sums.tolist(), sizes) if sizes else ([0] * units.shape[1], 1)
    return tuple(Fraction(total, common * votes.scale) for total in totals)


def rounded_voter_numbers(units: NDArray[Any], units_per_voter: NDArray[Any]) -> NDArray[Any]:
    """To the nearest whole number, halves upwards."""
    return np.asarray((2 * units + units_per_voter) // (2 * units_per_voter))


def _over_common_denominator(rows: list[list[int]], sizes: list[int]) -> tuple[list[int], int]:
    """The column sums of ``rows / sizes``. Halving keeps most of the integers short."""
    if len(sizes) == 1:
        return rows[0], sizes[0]
    half = len(sizes) // 2
    first, first_common = _over_common_denominator(rows[:half], sizes[:half])
    second, second_common = _over_common_denominator(rows[half:], sizes[half:])
    common = math.lcm(first_common, second_common)
    first_factor, second_factor = common // first_common, common // second_common
    return [a * first_factor + b * second_factor for a, b in zip(first, second, strict=True)], common
