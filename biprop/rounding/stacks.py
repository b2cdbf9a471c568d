"""Many like problems at once, by the solver's own steps in floats.

A problem is `proved` where the proof's bound on the error of floats clears it: its seats are then valid and
the only ones. Any other may be tied, impossible or merely close, and is left to the exact arithmetic.
"""

from typing import NamedTuple

import numpy as np

from biprop.fitting.graph import Mask
from biprop.rounding.alternating import scale_rows
from biprop.rounding.arcs import float_error
from biprop.rounding.methods import Method
from biprop.rounding.problem import Floats, Ints, LogDivisors, TableProblem
from biprop.rounding.proof import doubtful_arcs
from biprop.rounding.solve import search
from biprop.rounding.transfer import slacks

# Figures that are this close, in proportion, count as doubtful. A sum of up to a million positive floats is
# off by less than a quarter of that.
DOUBT = 1e-9


class Found(NamedTuple):
    seats: Ints  # meaningless where not proved
    proved: Mask


def share_each(votes: Floats, totals: Ints, method: Method) -> Found:
    """Share the seats of each row by itself. The votes may be sums that were taken in floats.

    >>> from biprop.rounding.methods import method
    >>> seats, proved = share_each(np.array([[10.0, 31], [10, 30]]), np.array([2, 2]), method("standard"))
    >>> seats[0].tolist(), proved.tolist()
    ([0, 2], [True, False])
    """
    problem = TableProblem.of(votes, totals, np.zeros(votes.shape[1], dtype=np.int64), method)
    start = np.log(np.maximum(votes.sum(axis=1), DOUBT) / totals)
    divisors = scale_rows(problem, LogDivisors(start, np.zeros(votes.shape[1])))
    seats = problem.rounded(divisors)
    up, down = slacks(problem, seats, divisors)
    # The slacks of a transfer from one competitor to another add up to the logarithm of its ratio.
    clear = up.min(axis=1) + down.min(axis=1) > DOUBT + 2 * float_error(problem, divisors)
    return Found(seats, clear & (seats.sum(axis=1) == totals))


def solve_each(units: Ints, row_totals: Ints, column_totals: Ints, method: Method, min_seats: Ints) -> Found:
    """Round each table of the stack to both its sets of totals. A column without seats takes no part."""
    units = units * (column_totals > 0)[:, None, :]
    least = np.maximum(min_seats, units > 0) if method.first_seat_free else min_seats
    hopeful = _has_room(units, least, row_totals) & _has_room(units.mT, least.mT, column_totals)
    found = Found(np.zeros(units.shape, dtype=np.int64), np.zeros(len(units), dtype=bool))
    if hopeful.any():
        totals = row_totals[hopeful], column_totals[hopeful]
        problem = TableProblem.of(units[hopeful], *totals, method, min_seats=min_seats[hopeful])
        found.seats[hopeful], found.proved[hopeful] = _solved(problem)
    return found


def _has_room(units: Ints, min_seats: Ints, totals: Ints) -> Mask:
    """Whether every row with seats has votes, and seats enough for its minima."""
    return np.asarray(((units.any(axis=2) == (totals > 0)) & (min_seats.sum(axis=2) <= totals)).all(axis=1))


def _solved(problem: TableProblem) -> Found:
    tables, divisors = search(problem)
    rows, columns = problem.missing(tables)
    within_bounds = ((problem.min_seats <= tables) & (tables <= problem.max_seats)).all(axis=(1, 2))
    proved = np.asarray(within_bounds & ~rows.any(axis=1) & ~columns.any(axis=1))
    proved[doubtful_arcs(problem, tables, divisors).between_cycles().rows // tables.shape[1]] = False
    return Found(tables, proved)
