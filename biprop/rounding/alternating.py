"""Alternating scaling: round all rows at once, then all columns (Balinski and Demange 1989).

It only brings the divisors close. It can stall on ties although a table exists, so transfers finish the job.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

from biprop.rounding.methods import Method
from biprop.rounding.problem import UNBOUNDED, Floats, Ints, LogDivisors, TableProblem

_WORTH_A_SWEEP = 0.7  # go on while a sweep leaves at most this share of the error
_LEFT_TO_TRANSFERS = 2
# The rows undo part of each step of the columns, so these overshoot once the first sweeps have settled.
_OVERSHOOT = (1.0, 1.0, 1.4)
_LARGEST_FACTOR = 1000.0
# Round votes put quotients right on signposts. There a computer's last bit would choose the way on, and so
# the divisors that get printed. Each step is therefore off by a nudge, which no other step undoes.
_NUDGE = 1e-8

Bounds = tuple[Ints, Ints] | None


class _Side(NamedTuple):
    """The table seen by rows or by columns. Both sides share their arrays."""

    divisors: Floats
    totals: Ints
    quotients: Floats
    table: Ints
    bounds: Bounds


def alternate(problem: TableProblem, start: LogDivisors) -> LogDivisors:
    """Divisors whose rounded table misses the totals by little, from sweeps over columns and rows in turn."""
    nudges = (_NUDGE * math.sin(step) for step in itertools.count(1))
    start = LogDivisors(start.rows - _NUDGE, start.columns)
    quotients, method = problem.quotients(start), problem.method
    bounds = (problem.min_seats, problem.max_seats) if problem.has_bounds else None
    table = _rounded(quotients, bounds, method)
    rows = _Side(start.rows.copy(), problem.row_totals, quotients, table, bounds)
    turned = bounds and (bounds[0].T, bounds[1].T)
    columns = _Side(start.columns.copy(), problem.column_totals, quotients.T, table.T, turned)
    best, least, sweep = start, np.inf, 0
    while (error := problem.error(table)) < least:
        best, stalled = (
            LogDivisors(rows.divisors.copy(), columns.divisors.copy()),
            error > least * _WORTH_A_SWEEP,
        )
        if stalled or error <= _LEFT_TO_TRANSFERS:
            break
        _scale(columns, method, _OVERSHOOT[min(sweep, len(_OVERSHOOT) - 1)], next(nudges))
        _scale(rows, method, 1.0, next(nudges))
        least, sweep = error, sweep + 1
    return best


def _scale(side: _Side, method: Method, overshoot: float, nudge: float) -> None:
    missing = ((side.totals - side.table.sum(axis=1)) * overshoot).astype(np.int64)
    wrong = missing.nonzero()[0]
    lines = slice(None) if 2 * len(wrong) > len(missing) else wrong
    quotients, bounds = side.quotients[lines], side.bounds and (side.bounds[0][lines], side.bounds[1][lines])
    factors = _factors(quotients, side.table[lines], bounds, missing[lines], method) * (1 + nudge)
    quotients *= factors[:, None]
    np.minimum(quotients, UNBOUNDED, out=quotients)
    side.quotients[lines], side.table[lines] = quotients, _rounded(quotients, bounds, method)
    side.divisors[lines] -= np.log(factors)


def _rounded(quotients: Floats, bounds: Bounds, method: Method) -> Ints:
    seats = method.round(quotients)
    return (
        seats if bounds is None else np.minimum(np.maximum(seats, bounds[0], out=seats), bounds[1], out=seats)
    )


def _factors(quotients: Floats, table: Ints, bounds: Bounds, missing: Ints, method: Method) -> Floats:
    """For each line, a factor that carries about as many quotients over a signpost as seats are missing."""
    grows, count = missing > 0, np.abs(missing)
    lines, width = np.arange(len(count)), quotients.shape[1]
    with np.errstate(all="ignore"):
        hurdles = method.signposts(table + grows[:, None])
        hurdles /= quotients
        np.reciprocal(hurdles, out=hurdles, where=~grows[:, None])
        if bounds is not None:
            hurdles[table == np.where(grows[:, None], bounds[1], bounds[0])] = np.inf
        hurdles.sort(axis=1)
        last, following = (
            hurdles[lines, np.minimum(count, width) - 1],
            hurdles[lines, np.minimum(count, width - 1)],
        )
        factors = np.sqrt(last * np.fmin(following, 2 * last))
        # The hurdles count one seat for each cell, so they go too far where a cell would move by several.
        largest = quotients.max(axis=1)
        factors = np.fmin(factors, 1 + count / np.where(grows, largest, np.maximum(largest - count, 0)))
        factors = np.where(grows, factors, 1 / factors)
        if count.max(initial=0) > width:
            factors = np.where(count > width, 1 + missing / quotients.sum(axis=1), factors)
    return np.where(count, np.fmin(np.fmax(factors, 1 / _LARGEST_FACTOR), _LARGEST_FACTOR), 1.0)
