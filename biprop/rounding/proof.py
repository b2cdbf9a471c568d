"""The proof that a table is valid, and the exact search for its ties.

A table with the right sums is valid unless some cycle of seat transfers has a product of ratios below 1,
and it is tied where a product equals 1. In logarithms that product is the sum of the cycle's slacks,
whatever the divisors. No slack is below ``−worst`` and no cycle is longer than twice the table's shorter
side. So an arc with more slack than those two multiplied lies on no such cycle; fractions judge the others.
"""

import math
from fractions import Fraction

import numpy as np

from biprop.frozen import frozen
from biprop.rounding.arcs import Arcs, float_error, relax
from biprop.rounding.problem import Ints, LogDivisors, TableProblem
from biprop.rounding.transfer import slacks


@frozen
class Flaw:
    """Cycles of seat transfers that disprove a table, as lists of nodes, and the arcs that they use."""

    arcs: Arcs
    cycles: list[list[int]]


@frozen
class Proof:
    """A table is valid if it has no `flaws`. Its `ties` are then independent groups of tied cells."""

    ties: tuple[Arcs, ...]
    flaws: tuple[Flaw, ...]


def prove(problem: TableProblem, table: Ints, divisors: LogDivisors) -> Proof:
    """Check a table that has the right sums, and find its ties. Nothing is changed.

    A bound on the error of floats clears most cells; fractions judge the rest. The `divisors` decide only
    how many cells that leaves.

    >>> from biprop.rounding.methods import method
    >>> totals, none = np.array([2, 2]), LogDivisors(np.zeros(2), np.zeros(2))
    >>> problem = TableProblem.of(np.array([[90, 10], [10, 90]]), totals, totals, method("standard"))
    >>> [len(prove(problem, np.array(table), none).flaws) for table in ([[2, 0], [0, 2]], [[1, 1], [1, 1]])]
    [0, 1]
    """
    if problem.error(table) or (table < problem.min_seats).any() or (table > problem.max_seats).any():
        raise AssertionError("the seat table misses its totals or its bounds")
    ties, flaws = list[Arcs](), list[Flaw]()
    for arcs in doubtful_arcs(problem, table, divisors).cycles():
        graph = arcs.ratios(problem, table)
        levels = dict.fromkeys(graph, Fraction(1))
        if cycles := relax(graph, levels):
            flaws.append(Flaw(arcs, cycles))
            continue
        ends = zip(*(nodes.tolist() for nodes in arcs.ends(len(table))), strict=True)
        on_signpost = [levels[tail] * graph[tail][head] == levels[head] for tail, head in ends]
        ties += arcs.take(np.array(on_signpost)).cycles()
    return Proof(tuple(ties), tuple(flaws))


def doubtful_arcs(problem: TableProblem, table: Ints, divisors: LogDivisors) -> Arcs:
    """The arcs that floats cannot clear, also in a stack. A cycle with any other has a product above 1."""
    error, (up, down) = float_error(problem, divisors), slacks(problem, table, divisors)
    worst = error - float(np.minimum(up.min(initial=0), down.min(initial=0)))
    if not math.isfinite(worst):
        raise AssertionError("the divisors are not numbers")
    return Arcs.within(2 * min(table.shape[-2:]) * worst + error, up, down)
