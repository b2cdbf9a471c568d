"""From a feasible problem to a proved table: floats search, exact arithmetic decides."""

import numpy as np

from biprop.fitting.scaling import starting_divisors
from biprop.frozen import frozen
from biprop.rounding.alternating import alternate
from biprop.rounding.arcs import Arcs
from biprop.rounding.problem import UNBOUNDED, Ints, LogDivisors, TableProblem
from biprop.rounding.repair import repair
from biprop.rounding.transfer import transfer


@frozen(eq=False)
class Solution:
    """A valid table. With `ties` it is one of several, and not yet a result."""

    problem: TableProblem
    table: Ints
    divisors: LogDivisors  # they give the table, to within the error of floats
    ties: tuple[Arcs, ...]  # independent groups of tied cells


def solve(problem: TableProblem) -> Solution:
    """Round the votes to a table with both sets of totals. `has_table` must have shown that one exists.

    Each cell is votes ÷ row divisor ÷ column divisor, rounded at the method's signposts and held within its
    bounds (Balinski and Demange 1989).

    >>> from biprop.rounding.methods import method
    >>> votes, rows, columns = np.array([[51, 49], [700, 300]]), np.array([1, 3]), np.array([2, 2])
    >>> solve(TableProblem.of(votes, rows, columns, method("standard"))).table.tolist()
    [[0, 1], [2, 1]]
    """
    table, divisors = search(problem)
    return Solution(problem, table, divisors, repair(problem, table, divisors).ties)


def search(problem: TableProblem) -> tuple[Ints, LogDivisors]:
    """The steps in floats: a table with the right sums if there is any, and divisors that give it."""
    start = LogDivisors(*starting_divisors(problem.log_votes, problem.row_totals, problem.column_totals))
    divisors, step = alternate(problem, start), UNBOUNDED
    cells = int(np.count_nonzero(problem.max_seats))
    while step > 1:
        table = problem.rounded(divisors)
        # A large error is moved in large steps first, so that the time grows with the seats' logarithm.
        step = max(1, min(step // 2, problem.error(table) // (2 * cells)))
        divisors = transfer(problem, table, divisors, step=step)
    return table, divisors
