"""A second search in floats, for many cells whose differences the first one could not see.

Votes near 10^15 that differ in their last digits are all alike to a logarithm. Exact divisors take off what
they share, and floats can then tell the remainders apart.
"""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from biprop.rounding.arcs import Arcs, Ratios, spanning_levels
from biprop.rounding.problem import Ints, LogDivisors, Problem
from biprop.rounding.transfer import transfer


def magnify(problem: Problem, table: Ints, arcs: Arcs) -> None:
    """Place the doubtful seats of this group of arcs anew, keeping all sums."""
    arcs = arcs.take(np.unique(arcs.rows * table.shape[1] + arcs.columns, return_index=True)[1])
    cells, fewer = (arcs.rows, arcs.columns), table[arcs.rows, arcs.columns] - arcs.down
    graph, ends = Ratios(), list(zip(arcs.rows.tolist(), (arcs.columns + len(table)).tolist(), strict=True))
    for (row, node), seats in zip(ends, fewer.tolist(), strict=True):
        graph.setdefault(row, {})[node] = ratio = problem.ratio(row, node - len(table), seats + 1)
        graph.setdefault(node, {})[row] = 1 / ratio
    levels = spanning_levels(graph, ends[0][0], Fraction(1))
    remainders = np.array(
        [math.log1p(levels[row] * graph[row][node] / levels[node] - 1) for row, node in ends]
    )
    costs, lower, upper = np.zeros(table.shape), table.copy(), table.copy()
    costs[cells], lower[cells], upper[cells] = remainders / (np.abs(remainders).max() or 1), fewer, fewer + 1
    table[cells] = fewer + (remainders < 0)
    start = LogDivisors(*map(np.zeros, table.shape))
    transfer(replace(problem, lower=lower, upper=upper), table, start, lambda _, where: costs[where])
