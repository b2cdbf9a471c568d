"""Mending a table in which floats were misled, until the proof holds."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from biprop.rounding.arcs import Arcs, Ratios, spanning_levels
from biprop.rounding.problem import Ints, LogDivisors, TableProblem
from biprop.rounding.proof import Proof, prove
from biprop.rounding.transfer import transfer


def repair(problem: TableProblem, table: Ints, divisors: LogDivisors) -> Proof:
    """Move seats within `table` until it is valid, keeping all sums, and give the proof that it is."""
    proof, height = prove(problem, table, divisors), len(table)
    if not proof.flaws:
        return proof
    # The exact transfers below would get there alone, but only a few cycles at a time.
    for flaw in proof.flaws:
        _magnify(problem, table, flaw.arcs)
    while (proof := prove(problem, table, divisors)).flaws:
        for cycle in (cycle for flaw in proof.flaws for cycle in flaw.cycles):
            for tail, head in zip(cycle, cycle[1:] + cycle[:1], strict=True):
                table[min(tail, head), max(tail, head) - height] += 1 if tail < head else -1
    return proof


def _magnify(problem: TableProblem, table: Ints, arcs: Arcs) -> None:
    """Place the doubtful seats of this group of arcs anew, by a second search in floats.

    Votes near 10^15 that differ in their last digits are all alike to a logarithm. Exact divisors take off
    what they share, and floats can then tell the remainders apart.
    """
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
    costs, min_seats, max_seats = np.zeros(table.shape), table.copy(), table.copy()
    costs[cells], min_seats[cells], max_seats[cells] = (
        remainders / (np.abs(remainders).max() or 1),
        fewer,
        fewer + 1,
    )
    table[cells] = fewer + (remainders < 0)
    start = LogDivisors(*map(np.zeros, table.shape))
    transfer(
        replace(problem, min_seats=min_seats, max_seats=max_seats),
        table,
        start,
        lambda _, where: costs[where],
    )
