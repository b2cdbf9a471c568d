"""The plain procedure, step by step, in floats or (as arrays of objects) in fractions.

The papers want positive totals, so a row or column whose total is zero is cleared before step 0.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.exact import log
from biprop.fitting.blocks import occupied, part
from biprop.frozen import frozen

Numbers = NDArray[Any]

_PRIME = 4_611_686_018_427_387_847


@frozen
class Step:
    """The table A(t) after step t = `number`. Odd steps scale the rows, even steps the columns.

    `error` is the sum of the absolute row and column errors. `divergence` is the I-divergence between A(t)
    and A(t + 1), of the even step from the odd one. At the even steps from 2, it exceeds its limit by at most
    `bound` and `sharp_bound` (Gietl and Reffel 2012, (6.18) and (6.21)); they do not bound the cells.
    """

    number: int
    table: Any
    error: Any
    divergence: float
    bound: float | None
    sharp_bound: float | None


def steps(weights: Numbers, row_totals: Numbers, column_totals: Numbers, last: int) -> Iterator[Step]:
    """Yield the steps 0 to `last` of IPF on `weights` (k, l). An empty row or column stays empty.

    An odd step multiplies every row by its total / its sum, and an even step every column.

    >>> *_, last = steps(np.ones((2, 2)), np.array([2.0, 6]), np.array([6.0, 2]), 2)
    >>> last.table.tolist(), float(last.error)
    ([[1.5, 0.5], [4.5, 1.5]], 0.0)
    """
    table = _cleared(weights, row_totals, column_totals)
    pattern = table > 0
    column_logs = np.zeros(len(column_totals))
    for number in range(last + 1):
        row_sums, column_sums = table.sum(axis=1), table.sum(axis=0)
        error = abs(row_sums - row_totals).sum() + abs(column_sums - column_totals).sum()
        if number % 2:
            column_logs = _log_factors(column_totals, column_sums)
            yield Step(number, table, error, float(column_totals.astype(float) @ column_logs), None, None)
        else:
            row_logs = _log_factors(row_totals, row_sums)
            growth = np.where(pattern, row_logs[:, None] + column_logs, -np.inf).max(axis=0)
            bounds = _bounds(growth, column_totals) if number else (None, None)
            yield Step(number, table, error, 0.0 - float(row_sums.astype(float) @ row_logs), *bounds)
        if number < last:
            sums, totals = (
                (column_sums, column_totals) if number % 2 else (row_sums[:, None], row_totals[:, None])
            )
            table = table / np.where(sums > 0, sums, 1) * totals


def _cleared(weights: Numbers, row_totals: Numbers, column_totals: Numbers) -> Numbers:
    return np.asarray(weights * ((row_totals[:, None] > 0) & (column_totals > 0)))


def _log_factors(totals: Numbers, sums: Numbers) -> NDArray[np.float64]:
    pairs = zip(totals.tolist(), sums.tolist(), strict=True)
    if totals.dtype == object:
        return np.array([log(total / present) if present else 0.0 for total, present in pairs])
    return np.array([math.log(total) - math.log(present) if present else 0.0 for total, present in pairs])


def _bounds(growth: NDArray[np.float64], column_totals: Numbers) -> tuple[float, float]:
    """`growth` is each column's largest log(a(t + 1) / a(t − 1))."""
    used = np.isfinite(growth)
    totals = column_totals[used].astype(float)
    return float(totals.sum() * max(growth[used], default=0.0)), float(totals @ growth[used])


def termination(weights: Numbers, row_totals: Numbers, column_totals: Numbers) -> int | None:
    """The first T with A(T) = A(T + 2), for fractions. If there is one, it is 0, 1 or 2 (Reffel 2014)."""
    weights = _cleared(weights, row_totals, column_totals)
    rows, columns = occupied(weights > 0)
    problem = part(weights, rows, columns), row_totals[rows], column_totals[columns]
    # Four exact steps can take millions of digits. A difference modulo a prime is cheap, and proves as much.
    with suppress(ValueError):  # a multiple of the prime has no inverse
        residues = [np.frompyfunc(_residue, 1, 1)(numbers) for numbers in problem]
        if _first_repeat(*residues, scale=_scale_residues) is None:
            return None
    return _first_repeat(*problem, scale=lambda table, totals, sums: table * (totals / sums))


def _first_repeat(*problem: Numbers, scale: Callable[[Numbers, Numbers, Numbers], Numbers]) -> int | None:
    weights, row_totals, column_totals = problem
    tables = [weights]
    for number in range(1, 5):
        totals = row_totals[:, None] if number % 2 else column_totals
        tables.append(scale(tables[-1], totals, tables[-1].sum(axis=number % 2, keepdims=True)))
        if number >= 2 and np.array_equal(tables[-3], tables[-1]):
            return number - 2
    return None


def _residue(number: Fraction) -> int:
    return number.numerator * pow(number.denominator, -1, _PRIME) % _PRIME


def _scale_residues(table: Numbers, totals: Numbers, sums: Numbers) -> Numbers:
    return np.asarray(table * (totals * np.frompyfunc(pow, 3, 1)(sums, -1, _PRIME) % _PRIME) % _PRIME)
