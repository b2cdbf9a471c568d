"""Promised first seats that the totals cannot all honour: the fewest rows in which to drop the promise."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from biprop.rounding.arcs import Arcs
from biprop.rounding.problem import Cells, Floats, Ints, LogDivisors, Problem
from biprop.rounding.transfer import slacks, transfer

Promises = Mapping[int, Sequence[int]]  # a row, and the columns that are all to have a seat in it


@dataclass(frozen=True)
class Drops:
    """All the smallest sets of rows to drop: each has the `certain` rows and some `contested` ones."""

    size: int
    certain: frozenset[int]
    contested: frozenset[int]

    def merged(self, other: "Drops | None") -> "Drops":
        if other is None or other.size != self.size:
            return self if other is None or self.size < other.size else other
        certain = self.certain & other.certain
        return Drops(
            self.size, certain, (self.certain | self.contested | other.certain | other.contested) - certain
        )


def honouring(problem: Problem, promises: Promises) -> Problem:
    """The problem with these promises as lower bounds."""
    rows = [row for row, columns in promises.items() for _ in columns]
    cells = rows, [column for columns in promises.values() for column in columns]
    lower = problem.lower.copy()
    lower[cells] = np.maximum(lower[cells], 1)
    return replace(problem, lower=lower)


def fewest_drops(problem: Problem, promises: Promises, decided: Mapping[int, bool]) -> Drops | None:
    """The best ways in which the rows in `decided` keep their promise (True) or drop it; None without any.

    With one column a promise this is a flow of least cost. A promise to several columns is all or nothing,
    so the search branches on those rows, with the flow as its bound.
    """
    best, stack = None, [dict(decided)]
    while stack:
        branch = stack.pop()
        bound = _first_columns_only(problem, promises, branch)
        if bound is None or (best is not None and bound.size > best.size):
            continue
        shared = [row for row in promises if len(promises[row]) > 1 and row not in branch]
        if shared:
            stack += [{**branch, shared[0]: False}, {**branch, shared[0]: True}]
        else:
            best = bound.merged(best)
    return best


def _first_columns_only(problem: Problem, promises: Promises, decided: Mapping[int, bool]) -> Drops | None:
    """Count an undecided promise as kept where its first column has a seat. All costs are whole numbers."""
    problem = honouring(problem, {row: promises[row] for row, keep in decided.items() if keep})
    flow = problem.flow()
    if flow is None or not flow.complete:
        return None
    rows = np.array([row for row in promises if row not in decided], dtype=np.int64)
    cells = rows, np.array([promises[row][0] for row in rows.tolist()], dtype=np.int64)
    reward = np.zeros(problem.lower.shape)
    reward[cells] = 1

    def cost(seats: Ints, where: Cells) -> Floats:
        return np.asarray(-reward[where] * (seats == 1))

    table = problem.lower + flow.table
    table[cells] = np.minimum(np.maximum(table[cells], 1), problem.upper[cells])
    prices = transfer(problem, table, LogDivisors(*map(np.zeros, table.shape)), cost)
    # Another best table differs from this one by cycles of arcs without slack.
    contested: set[int] = set()
    for arcs in Arcs.within(0, *slacks(problem, table, prices, cost)).cycles():
        first_seat = (reward[arcs.rows, arcs.columns] > 0) & (table[arcs.rows, arcs.columns] == arcs.down)
        contested.update(arcs.rows[first_seat].tolist())
    dropped = {*rows[table[cells] == 0].tolist(), *(row for row, keep in decided.items() if not keep)}
    return Drops(len(dropped), frozenset(dropped - contested), frozenset(contested))
