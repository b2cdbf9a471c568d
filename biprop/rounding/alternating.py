"""Alternating scaling: round all rows at once, then all columns (Balinski and Demange 1989).

It only brings the divisors close. It can stall on ties although a table exists, so transfers finish the job.
"""

import numpy as np

from biprop.rounding.methods import Method
from biprop.rounding.problem import UNBOUNDED, Floats, Ints, LogDivisors, Problem

_WORTH_A_SWEEP = 0.75  # go on while a sweep leaves at most this share of the error
_LEFT_TO_TRANSFERS = 6
_LARGEST_FACTOR = 1000.0


def alternate(problem: Problem, start: LogDivisors) -> LogDivisors:
    rows, columns = start.rows.copy(), start.columns.copy()
    quotients, method = problem.quotients(start), problem.method
    table = _rounded(quotients, problem.lower, problem.upper, method)
    sides = (
        (rows, quotients, table, problem.lower, problem.upper, problem.row_totals),
        (columns, quotients.T, table.T, problem.lower.T, problem.upper.T, problem.column_totals),
    )
    previous = np.inf
    while _LEFT_TO_TRANSFERS < (error := problem.error(table)) <= previous * _WORTH_A_SWEEP:
        previous = error
        for divisors, own_quotients, own_table, lower, upper, totals in sides:
            missing = totals - own_table.sum(axis=1)
            off = missing.nonzero()[0]
            lines, least, most = own_quotients[off], lower[off], upper[off]
            factors = _factors(lines, own_table[off], least, most, missing[off], method)
            lines = np.minimum(lines * factors[:, None], UNBOUNDED)
            own_quotients[off], own_table[off] = lines, _rounded(lines, least, most, method)
            divisors[off] -= np.log(factors)
    return LogDivisors(rows, columns)


def _rounded(quotients: Floats, lower: Ints, upper: Ints, method: Method) -> Ints:
    seats = method.round(quotients)
    return np.minimum(np.maximum(seats, lower, out=seats), upper, out=seats)


def _factors(
    quotients: Floats, table: Ints, lower: Ints, upper: Ints, missing: Ints, method: Method
) -> Floats:
    """For each line, a factor that carries about as many quotients over a signpost as seats are missing."""
    grows, count = missing > 0, np.abs(missing)
    lines, width = np.arange(len(count)), quotients.shape[1]
    with np.errstate(all="ignore"):
        hurdles = method.signposts(table + grows[:, None]) / quotients
        hurdles[~grows] = 1 / hurdles[~grows]
        hurdles[table == np.where(grows[:, None], upper, lower)] = np.inf
        hurdles.sort(axis=1)
        last, following = (
            hurdles[lines, np.minimum(count, width) - 1],
            hurdles[lines, np.minimum(count, width - 1)],
        )
        factors = np.sqrt(last * np.fmin(following, 2 * last))
        # The hurdles count one seat for each cell, so they overshoot where a cell would move by several.
        largest, whole = quotients.max(axis=1), quotients.sum(axis=1)
        factors = np.fmin(factors, 1 + count / np.where(grows, largest, np.maximum(largest - count, 0)))
        factors = np.where(grows, factors, 1 / factors)
        factors = np.where(count > width, 1 + missing / whole, factors)
    return np.asarray(np.fmin(np.fmax(factors, 1 / _LARGEST_FACTOR), _LARGEST_FACTOR))
