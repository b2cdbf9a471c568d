"""The proof that a table is valid, and the exact search for its ties.

A table with the right sums is valid unless some cycle of seat transfers has a product of ratios below 1,
and it is tied where a product equals 1. In logarithms that product is the sum of the cycle's slacks,
whatever the divisors. No slack is below ``−worst`` and no cycle is longer than twice the table's shorter
side. So an arc with more slack than those two multiplied lies on no such cycle; fractions judge the others.
"""

from fractions import Fraction

import numpy as np

from biprop.rounding.arcs import Arcs, float_error, relax
from biprop.rounding.magnify import magnify
from biprop.rounding.problem import Ints, LogDivisors, Problem
from biprop.rounding.transfer import slacks


def prove(problem: Problem, table: Ints, divisors: LogDivisors) -> list[Arcs]:
    """Make `table` valid in place, should floats have been misled, and give its groups of tied cells."""
    error, magnified = float_error(problem, divisors), False
    while True:
        if problem.error(table) or (table < problem.lower).any() or (table > problem.upper).any():
            raise AssertionError("the seat table misses its totals or its bounds")
        up, down = slacks(problem, table, divisors)
        worst = error - float(np.minimum(up, down).min(initial=0))
        if not np.isfinite(worst):
            raise AssertionError("the divisors are not numbers")
        doubtful = Arcs.within(2 * min(table.shape) * worst + error, up, down).cycles()
        verdicts = [_judge(problem, table, arcs, magnified) for arcs in doubtful]
        if None not in verdicts:
            return [group for groups in verdicts for group in groups or ()]
        magnified = True


def _judge(problem: Problem, table: Ints, arcs: Arcs, magnified: bool) -> list[Arcs] | None:
    """The ties among these arcs, or None after moving seats because a cycle disproves the table."""
    graph, height = arcs.ratios(problem, table), len(table)
    levels = dict.fromkeys(graph, Fraction(1))
    cycles = relax(graph, levels)
    if cycles and not magnified:
        # The exact transfers below would get there too, but only a few cycles at a time.
        magnify(problem, table, arcs)
        return None
    if cycles:
        for cycle in cycles:
            for tail, head in zip(cycle, cycle[1:] + cycle[:1], strict=True):
                table[min(tail, head), max(tail, head) - height] += 1 if tail < head else -1
        return None
    ends = zip(*(each.tolist() for each in arcs.ends(height)), strict=True)
    on_signpost = [levels[tail] * graph[tail][head] == levels[head] for tail, head in ends]
    return arcs.take(np.array(on_signpost)).cycles()
