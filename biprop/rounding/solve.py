"""From a feasible problem to a proved table: floats search, exact arithmetic decides."""

from dataclasses import dataclass

import numpy as np

from biprop.fitting.scaling import starting_divisors
from biprop.rounding.alternating import alternate
from biprop.rounding.arcs import Arcs
from biprop.rounding.problem import UNBOUNDED, Ints, LogDivisors, Problem
from biprop.rounding.proof import prove
from biprop.rounding.transfer import transfer


@dataclass(frozen=True, eq=False)
class Solution:
    """A valid table. With `ties` it is one of several, and not yet a result."""

    problem: Problem
    table: Ints
    divisors: LogDivisors  # they give the table, to within the error of floats
    ties: tuple[Arcs, ...]  # independent groups of tied cells


def solve(problem: Problem) -> Solution:
    """The caller has shown by `Problem.flow` that a table exists."""
    start = LogDivisors(*starting_divisors(problem.log_votes, problem.row_totals, problem.column_totals))
    divisors, step = alternate(problem, start), UNBOUNDED
    cells = int(np.count_nonzero(problem.upper))
    while True:
        table = problem.rounded(divisors)
        # A large error is moved in large steps first, so that the time grows with the seats' logarithm.
        step = max(1, min(step // 2, problem.error(table) // (2 * cells)))
        divisors = transfer(problem, table, divisors, step=step)
        if step == 1:
            ties = prove(problem, table, divisors)
            return Solution(problem, table, divisors, tuple(ties))
