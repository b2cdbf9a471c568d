"""Both sets of totals as whole multiples of one unit, so that flows on them are exact."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.fitting.scaling import Floats
from biprop.frozen import frozen

# Sums of float totals count as equal when they differ by at most this share of their size.
FLOAT_TOLERANCE = Fraction(1, 10**12)

Wholes = NDArray[Any]  # Python integers, of any size


@frozen
class Totals:
    """Row totals (k,) and column totals (l,), as whole numbers over one denominator.

    >>> totals = Totals.of([0.5, 1.5], [2])
    >>> totals.rows.tolist(), totals.columns.tolist(), totals.denominator
    ([1, 3], [4], 2)
    """

    rows: Wholes
    columns: Wholes
    denominator: int
    tolerance: Fraction

    @classmethod
    def of(
        cls,
        rows: Sequence[Fraction | float],
        columns: Sequence[Fraction | float],
        tolerance: Fraction = Fraction(0),
    ) -> "Totals":
        ratios = [total.as_integer_ratio() for total in (*rows, *columns)]
        denominator = math.lcm(*{bottom for _, bottom in ratios})
        wholes = np.array([top * (denominator // bottom) for top, bottom in ratios], dtype=object)
        return cls(wholes[: len(rows)], wholes[len(rows) :], denominator, tolerance)

    def floats(self, wholes: Wholes, divisors: Wholes | int = 1) -> Floats:
        return np.asarray(wholes / (divisors * self.denominator), dtype=float)

    def value(self, whole: int) -> Fraction:
        return Fraction(whole, self.denominator)

    def equal(self, first: int, second: int) -> bool:
        """Whether two sums agree within the tolerance, which is zero for exact totals."""
        share, whole = self.tolerance.as_integer_ratio()
        return abs(first - second) * whole <= share * max(first, second)


def levelled(rows: Wholes, columns: Wholes) -> tuple[Wholes, Wholes]:
    """Multiples of the row and of the column totals that have the same sum."""
    ratio = Fraction(rows.sum(), columns.sum())
    return (rows, columns) if ratio == 1 else (rows * ratio.denominator, columns * ratio.numerator)


def grouped_sums(wholes: Wholes, groups: NDArray[np.int64], count: int) -> Wholes:
    """The sum of each group; group −1 is left out."""
    sums = np.zeros(count + 1, dtype=object)
    np.add.at(sums, groups, wholes)
    return sums[:count]
