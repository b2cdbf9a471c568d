"""Alternating scaling: round all rows at once, then all columns (Balinski and Demange 1989).

It only brings the divisors close. It can stall on ties although a table exists, so transfers finish the job.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

from biprop.rounding.methods import Method
from biprop.rounding.problem import UNBOUNDED, Floats, Ints, LogDivisors, TableProblem, error_of

_WORTH_A_SWEEP = 0.7  # go on while a sweep leaves at most this share of the error
_LEFT_TO_TRANSFERS = 2
# The rows undo part of each step of the columns, so these overshoot once the first sweeps have settled.
_OVERSHOOT = (1.0, 1.0, 1.4)
_LARGEST_FACTOR = 1000.0
_LONG_LINE = 200  # from which on it pays to sort only the least values
_THIS_AND_NEXT = np.array([[1], [0]])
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

    def missing(self) -> Ints:
        return np.asarray(self.totals - self.table.sum(axis=-1))


def alternate(problem: TableProblem, start: LogDivisors) -> LogDivisors:
    """Divisors whose rounded table misses the totals by little, from sweeps over columns and rows in turn."""
    nudges = (_NUDGE * math.sin(step) for step in itertools.count(1))
    best, least, sweep = LogDivisors(start.rows - _NUDGE, start.columns), np.inf, 0
    rows, columns = _sides(problem, best)
    with np.errstate(all="ignore"):
        while (error := error_of(rows.missing(), missing := columns.missing())) < least:
            best = LogDivisors(rows.divisors.copy(), columns.divisors.copy())
            if error > least * _WORTH_A_SWEEP or error <= _LEFT_TO_TRANSFERS:
                break
            overshot = missing * _OVERSHOOT[min(sweep, len(_OVERSHOOT) - 1)]
            _scale(columns, overshot.astype(np.int64), problem.method, next(nudges))
            _scale(rows, rows.missing(), problem.method, next(nudges))
            least, sweep = error, sweep + 1
    return best


def scale_rows(problem: TableProblem, start: LogDivisors) -> LogDivisors:
    """Divisors that bring most rows to their totals, whatever becomes of the columns."""
    rows, _ = _sides(problem, start)
    least = np.inf
    with np.errstate(all="ignore"):
        while 0 < (error := np.abs(missing := rows.missing()).sum()) < least:
            _scale(rows, missing, problem.method, 0.0)
            least = error
    return LogDivisors(rows.divisors, start.columns)


def _sides(problem: TableProblem, start: LogDivisors) -> tuple[_Side, _Side]:
    quotients = problem.quotients(start)
    bounds = (problem.min_seats, problem.max_seats) if problem.has_bounds else None
    table, turned = _rounded(quotients, bounds, problem.method), bounds and (bounds[0].mT, bounds[1].mT)
    return (
        _Side(start.rows.copy(), problem.row_totals, quotients, table, bounds),
        _Side(start.columns.copy(), problem.column_totals, quotients.mT, table.mT, turned),
    )


def _scale(side: _Side, missing: Ints, method: Method, nudge: float) -> None:
    wrong = missing.nonzero()
    lines = ... if 2 * len(wrong[0]) > missing.size else wrong
    quotients, bounds = side.quotients[lines], side.bounds and (side.bounds[0][lines], side.bounds[1][lines])
    factors = _factors(quotients, side.table[lines], bounds, missing[lines], method) * (1 + nudge)
    quotients *= factors[..., None]
    np.minimum(quotients, UNBOUNDED, out=quotients)
    side.table[lines] = _rounded(quotients, bounds, method)
    side.divisors[lines] -= np.log(factors)
    if lines is wrong:
        side.quotients[lines] = quotients


def _rounded(quotients: Floats, bounds: Bounds, method: Method) -> Ints:
    seats = method.round(quotients)
    return (
        seats if bounds is None else np.minimum(np.maximum(seats, bounds[0], out=seats), bounds[1], out=seats)
    )


def _factors(quotients: Floats, table: Ints, bounds: Bounds, missing: Ints, method: Method) -> Floats:
    """For each line, a factor that carries about as many quotients over a signpost as seats are missing."""
    grows, count, width = missing > 0, np.abs(missing), quotients.shape[-1]
    sign = grows * 2.0 - 1.0
    hurdles = method.signposts(table, grows[..., None])
    hurdles /= quotients
    hurdles *= sign[..., None]  # the nearest come first, whichever way the line goes
    if bounds is not None:
        np.putmask(hurdles, table == np.where(grows[..., None], bounds[1], bounds[0]), np.nan)
    last, following = (
        np.abs(_ranked(hurdles.reshape(-1, width), count.ravel())).reshape(2, *count.shape) ** sign
    )
    factors = np.sqrt(last * np.fmin(following, 2 * last))
    # The hurdles count one seat for each cell, so they go too far where a cell would move by several.
    largest = np.maximum(quotients.max(axis=-1) + np.minimum(missing, 0), 0)
    factors = np.fmin(factors, 1 + count / largest) ** sign
    if count.max(initial=0) > width:
        factors = np.where(count > width, 1 + missing / quotients.sum(axis=-1), factors)
    return np.where(count, np.fmin(np.fmax(factors, 1 / _LARGEST_FACTOR), _LARGEST_FACTOR), 1.0)


def _ranked(lines: Floats, ranks: Ints) -> Floats:
    """In each line, the value of this rank from the least and the next one; past its end, the greatest."""
    lines, last = np.ascontiguousarray(lines), lines.shape[1] - 1
    if last > _LONG_LINE and (needed := int(ranks.max())) < last // 4:
        lines.partition(needed)
        lines = lines[:, : needed + 1]
    lines.sort()
    return np.asarray(lines[np.arange(len(lines)), np.minimum(ranks - _THIS_AND_NEXT, last)])
