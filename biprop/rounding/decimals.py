"""The decimal with the fewest significant digits in a range."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from biprop.exact import log

# Untied quotients keep this relative distance from the signposts wherever the votes allow it,
# so that an eight-digit pocket calculator rounds them as the law does.
CLEARANCE = 1e-6
_LEEWAY = 2**-40  # for the error of floats; a power of ten would end exactly on the digits of a fraction
_SCALES = 10.0 ** np.arange(14)
_LOG_TEN = math.log(10)


class Decimals(NamedTuple):
    """The numbers ``mantissas × 10^exponents``."""

    mantissas: NDArray[np.int64]
    exponents: NDArray[np.int64]
    digits: NDArray[np.int64]

    def logs(self) -> NDArray[np.float64]:
        return np.asarray(np.log(self.mantissas) + self.exponents * _LOG_TEN)

    def fractions(self) -> list[Fraction]:
        pairs = zip(self.mantissas.tolist(), self.exponents.tolist(), strict=True)
        return [Fraction(m * 10**e) if e >= 0 else Fraction(m, 10**-e) for m, e in pairs]


def roundest(low: NDArray[np.float64], high: NDArray[np.float64], aim: NDArray[np.float64]) -> Decimals:
    """For ranges given in logarithms: the shortest decimals, and of these the nearest to `aim`.

    Floats do this, so the caller checks the outcome exactly.
    """
    decade = np.floor((high + _LEEWAY) / _LOG_TEN)
    shift = decade * _LOG_TEN
    first = np.ceil(np.exp(low - _LEEWAY - shift)[:, None] * _SCALES)
    last = np.floor(np.exp(high + _LEEWAY - shift)[:, None] * _SCALES)
    places = (first <= last).argmax(axis=1)
    ranges = np.arange(len(places))
    nearest = np.rint(np.exp(aim + _LEEWAY - shift) * _SCALES[places])
    mantissas = np.minimum(np.maximum(nearest, first[ranges, places]), last[ranges, places])
    return Decimals(np.maximum(mantissas, 1).astype(np.int64), decade.astype(np.int64) - places, places + 1)


def shortest_between(low: Fraction, high: Fraction, power: int) -> Fraction:
    """The shortest decimal whose `power` lies well inside the range from `low` to `high`, found exactly.

    >>> shortest_between(Fraction("763.9"), Fraction("778.2"), 1)
    Fraction(770, 1)
    """
    gap = min((high - low) / 4, high * power * Fraction(CLEARANCE))
    low, high = (low + gap) ** (2 // power), (high - gap) ** (2 // power)
    unit = Fraction(10) ** (math.floor(log(high) / 2 / _LOG_TEN) + 1)
    while True:
        first, last = math.isqrt(low // unit**2) + 1, math.isqrt(high // unit**2)
        if first <= last:
            return (first + last) // 2 * unit
        unit /= 10
