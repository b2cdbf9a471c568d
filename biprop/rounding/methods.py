"""Divisor methods. A method is its signposts: s(k) is the least quotient that earns k seats."""

import math
import re
import unicodedata
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.exact import Exact, exact_text, parse_exact, root, squared
from biprop.frozen import frozen

_TABLE_WORTHWHILE = 1000
_OFFSETS = {"standard": Fraction(1, 2), "down": Fraction(1), "up": Fraction(0)}
NAMES = (*_OFFSETS, "geometric", "harmonic")
_ALIASES = {
    "saintelague": "standard",
    "saintelagueschepers": "standard",
    "webster": "standard",
    "dhondt": "down",
    "jefferson": "down",
    "hagenbachbischoff": "down",
    "adams": "up",
    "huntingtonhill": "geometric",
    "hill": "geometric",
    "dean": "harmonic",
}


@frozen
class Method:
    """Stationary methods have s(k) = k − 1 + `offset`; the others take a mean of k − 1 and k."""

    name: str
    offset: Fraction | None = None

    @cached_property
    def power(self) -> int:
        """Geometric signposts are irrational, so exact comparisons use their squares."""
        return 2 if self.name == "geometric" else 1

    @cached_property
    def first_seat_free(self) -> bool:
        """Whether s(1) = 0, so that every list with votes is owed a seat."""
        return not self.offset

    def powered(self, seats: int) -> Fraction:
        """s(seats) to the method's `power`."""
        return Fraction(*self.powered_ratio(seats))

    def powered_ratio(self, seats: int) -> tuple[int, int]:
        """`powered` as two integers, which are quicker to work with. The second never falls as seats grow."""
        if seats <= 0:
            return 0, 1
        if self.offset is not None:
            top, bottom = self._offset_ratio
            return (seats - 1) * bottom + top, bottom
        product = seats * (seats - 1)
        return (product, 1) if self.power == 2 else (2 * product, 2 * seats - 1)

    def signpost(self, seats: int) -> Exact:
        return root(self.powered(seats)) if self.power == 2 else self.powered(seats)

    def roundings(self, quotient: Exact) -> tuple[int, int]:
        """The fewest and the most seats for a quotient; they differ exactly on a signpost.

        >>> method("Webster").roundings(Fraction("2.4998")), method("Webster").roundings(Fraction("2.5"))
        ((2, 2), (2, 3))
        """
        square = squared(quotient)
        if not square:
            return 0, 0
        seats = math.isqrt(math.floor(square)) + 1
        while squared(self.signpost(seats)) > square:
            seats -= 1
        return seats - (squared(self.signpost(seats)) == square), seats

    def signposts(self, seats: NDArray[Any], more: NDArray[Any] | int = 0) -> NDArray[np.float64]:
        """s(seats + more) in floats, good to a few units in the last place."""
        below = seats + (more - 1.0)
        if self.offset is not None:
            below += self._float_offset
            return np.asarray(np.maximum(below, 0.0, out=below))
        product = np.maximum(below, 0.0, out=below) * (below + 1)
        return np.asarray(np.sqrt(product) if self.power == 2 else product / (below + 0.5))

    def log_signposts(self, seats: NDArray[Any]) -> NDArray[np.float64]:
        """log s(seats), from a table where that saves logarithms."""
        if seats.size > _TABLE_WORTHWHILE and (most := int(seats.max())) < seats.size // 2:
            return self.log_signposts(np.arange(most + 1)).take(seats, mode="clip")
        with np.errstate(divide="ignore"):
            return np.log(self.signposts(seats))

    def round(self, quotients: NDArray[np.float64]) -> NDArray[np.int64]:
        """Rounding in floats: a guess for the search, never a decision."""
        if self.offset is not None:
            return (quotients + (1 - self._float_offset)).astype(np.int64)
        whole = quotients.astype(np.int64)
        return np.asarray(whole + (quotients >= self.signposts(whole, 1)))

    @cached_property
    def _offset_ratio(self) -> tuple[int, int]:
        return (self.offset or 0).as_integer_ratio()

    @cached_property
    def _float_offset(self) -> float:
        return float(self.offset or 0)


@lru_cache(maxsize=64)
def method(name: str) -> Method:
    """The method with this name or alias, or ``stationary:0.3``. Raises ValueError for any other."""
    kind, _, parameter = name.partition(":")
    letters = re.sub("[^a-z0-9]", "", unicodedata.normalize("NFD", kind.lower()))
    letters = _ALIASES.get(letters, letters)
    if letters in NAMES and not parameter:
        return Method(letters, _OFFSETS.get(letters))
    offset = parse_exact(parameter.strip())
    if (
        letters != "stationary"
        or not isinstance(offset, Fraction)
        or offset > 1
        or offset.denominator > 10**9
    ):
        raise ValueError(name)
    usual = [usual for usual, its_offset in _OFFSETS.items() if its_offset == offset]
    return Method(usual[0] if usual else f"stationary:{exact_text(offset)}", offset)
