"""The fewest items that cover several needs: whole amounts y of least sum with ``weights @ y ≥ needs``.

This is branch and bound, with the dual simplex method in integers as its bound. The cases that it goes
through are its proof. The problem is NP-hard, so the work is counted, and given up past a limit.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from biprop.fitting.graph import strong_components
from biprop.rounding.problem import Ints

MOST_STEPS = 50_000  # of the simplex method, for one election
_ENTRIES_A_STEP = 4000  # a step in a larger tableau counts as several
_GREEDY_STEPS = 200  # after which Bland's rule takes over: it is slower, but never goes round in a circle
_SAFE = 2**31  # the product of two smaller entries fits into 64 bits


class TooManySteps(Exception):
    """The search has used up its steps without an answer."""


class Fork(NamedTuple):
    """A case is split: the amounts of these kinds add up to more than `most`, or else they do not."""

    kinds: list[int]
    most: int


Prices = dict[int, Fraction]  # they close a case: of the needs and then of the forks above it, by position


class Cover(NamedTuple):
    amounts: Ints | None  # None if there are none that are few enough
    cases: list[Fork | Prices]  # depth first: a fork, all about its first case, all about its second


class Coverer:
    """Solves the problems of one election, and counts their steps together."""

    def __init__(self) -> None:
        self.steps_left = MOST_STEPS

    def fewest(self, weights: Ints, needs: Ints, stock: Ints, most: int, enough: int) -> Cover:
        """The least amounts within `stock`, if their sum is at most `most`. A sum of `enough` will do.

        >>> pairs, ones = np.array([[1, 1, 0], [0, 1, 1], [1, 0, 1]]), np.array([1, 1, 1])
        >>> int(Coverer().fewest(pairs, ones, ones, 3, 0).amounts.sum())
        2
        """
        best, cases, stack = None, list[Fork | Prices](), [_Tableau.of(weights, needs, stock)]
        parts = cache(partial(_independent_kinds, weights))
        while stack and most >= enough:
            tableau = stack.pop()
            if (prices := self._solve(tableau, most)) is not None:
                cases.append(prices)
            elif fork := tableau.fork(parts):
                cases.append(fork)
                stack += [tableau.within(fork, more=False), tableau.within(fork, more=True)]
            else:
                cases.append(tableau.prices())
                best = tableau.amounts()
                most = int(best.sum()) - 1
        return Cover(best, cases)

    def _solve(self, tableau: "_Tableau", most: int) -> Prices | None:
        """Step to the best fractional amounts, or to prices that show that the sum exceeds `most`."""
        taken = 0
        while not tableau.exceeds(most):
            if (row := tableau.unmet(greedy=taken < _GREEDY_STEPS)) is None:
                return None
            taken += 1
            self.steps_left -= 1 + tableau.entries.size // _ENTRIES_A_STEP
            if self.steps_left < 0:
                raise TooManySteps
            if not tableau.meet(row):
                return tableau.prices(hopeless=row, times=most + 1)
        return tableau.prices()


def _independent_kinds(weights: Ints) -> list[list[int]]:
    """The kinds in sets that serve no common need; nothing if they all hang together."""
    needs, kinds = weights.nonzero()
    ends = np.concatenate([kinds, needs + weights.shape[1]])
    labels = strong_components(sum(weights.shape), ends, np.roll(ends, len(kinds)))[: weights.shape[1]]
    parts = [np.flatnonzero(labels == label).tolist() for label in dict.fromkeys(labels.tolist())]
    return parts if len(parts) > 1 else []


class _Tableau:
    """Each row is a quantity that must not be negative, in terms of those that are 0 at present.

    The rows are the sum, the n amounts, what is left of the n stocks, and the surplus over each need and
    fork. The last column holds their values. All entries are to be divided by `scale` (Bareiss 1968).
    """

    def __init__(self, entries: NDArray[Any], zeros: list[int], scale: int) -> None:
        self.entries, self._zeros, self._scale = entries, zeros, scale
        self._amounts, self._first_need = slice(1, 1 + len(zeros)), 1 + 2 * len(zeros)

    @classmethod
    def of(cls, weights: Ints, needs: Ints, stock: Ints) -> "_Tableau":
        kinds = len(stock)
        unit = np.eye(kinds, dtype=np.int64)
        factors = np.vstack([np.ones((1, kinds), dtype=np.int64), unit, -unit, weights])
        values = np.concatenate([np.zeros(1 + kinds, dtype=np.int64), stock, -needs])
        return cls(np.column_stack([factors, values]), list(range(1, 1 + kinds)), 1)

    def exceeds(self, most: int) -> bool:
        return int(self.entries[0, -1]) > most * self._scale

    def unmet(self, greedy: bool) -> int | None:
        values = self.entries[:, -1]
        row = int(values.argmin() if greedy else (values < 0).argmax())
        return row if values[row] < 0 else None

    def meet(self, row: int) -> bool:
        """Raise this row to 0 at the least cost; False if nothing raises it."""
        if self.entries.dtype != object and np.abs(self.entries).max() >= _SAFE:
            self.entries = self.entries.astype(object)
        costs, gains, column = self.entries[0].tolist(), self.entries[row].tolist(), None
        for other in sorted(range(len(self._zeros)), key=self._zeros.__getitem__):
            if gains[other] > 0 and (
                column is None or costs[other] * gains[column] < costs[column] * gains[other]
            ):
                column = other
        if column is None:
            return False
        old, pivot = self.entries, gains[column]
        self.entries = (old * pivot - np.outer(old[:, column], old[row])) // self._scale
        self.entries[:, column] = old[:, column]
        self._zeros[column], self._scale = row, pivot
        return True

    def amounts(self) -> Ints:
        return np.asarray(self.entries[self._amounts, -1] // self._scale, dtype=np.int64)

    def fork(self, parts: Callable[[], list[list[int]]]) -> Fork | None:
        """A split that rules the present amounts out; None if they are whole.

        The sums of independent `parts` come first, or their cases would multiply.
        """
        values = self.entries[self._amounts, -1].tolist()
        broken = [[kind] for kind, value in enumerate(values) if value % self._scale]
        for kinds in [*parts(), *broken] if broken else ():
            most, rest = divmod(sum(values[kind] for kind in kinds), self._scale)
            if rest:
                return Fork(kinds, most)
        return None

    def within(self, fork: Fork, more: bool) -> "_Tableau":
        surplus = self.entries[self._amounts][fork.kinds].sum(axis=0)
        surplus[-1] -= (fork.most + more) * self._scale
        return _Tableau(np.vstack([self.entries, surplus if more else -surplus]), [*self._zeros], self._scale)

    def prices(self, hopeless: int = 0, times: int = 0) -> Prices:
        """The dual solution. A `hopeless` row is added to it so often that the bound rises by `times`."""
        costs, gains = self.entries[0].tolist(), self.entries[hopeless].tolist()
        factor = Fraction(times * self._scale, -gains[-1]) if times else 0
        prices = {
            row: Fraction(cost - factor * gain, self._scale)
            for row, cost, gain in zip(self._zeros, costs, gains, strict=False)
            if row >= self._first_need
        }
        if hopeless >= self._first_need:
            prices[hopeless] = Fraction(factor)
        return {row - self._first_need: price for row, price in prices.items() if price}
