"""Promised first seats that the totals cannot all honour: the fewest rows in which to drop the promise."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from biprop.frozen import frozen
from biprop.rounding.arcs import Arcs
from biprop.rounding.problem import Cells, Floats, Ints, LogDivisors, TableProblem
from biprop.rounding.transfer import slacks, transfer

Promises = Mapping[int, Sequence[int]]  # a row, and the columns that are all to have a seat in it


@frozen
class Drops:
    """All the smallest sets of rows to drop: each has the `certain` rows and some `contested` ones."""

    size: int
    certain: frozenset[int]
    contested: frozenset[int]

    def merged(self, other: "Drops") -> "Drops":
        certain = self.certain & other.certain
        contested = (self.certain | self.contested | other.certain | other.contested) - certain
        return Drops(self.size, certain, contested)


def honouring(problem: TableProblem, promises: Promises) -> TableProblem:
    """The problem with these promises as lower bounds."""
    rows = [row for row, columns in promises.items() for _ in columns]
    cells = rows, [column for columns in promises.values() for column in columns]
    min_seats = problem.min_seats.copy()
    min_seats[cells] = np.maximum(min_seats[cells], 1)
    return replace(problem, min_seats=min_seats)


def fewest_drops(problem: TableProblem, promises: Promises, decided: Mapping[int, bool]) -> Drops:
    """The best ways in which the rows in `decided` keep their promise (True) or drop it. One must exist.

    With one column a promise this is a flow of least cost. A promise to several columns is all or nothing,
    so the search branches on those rows, with the flow as its bound.
    """
    search = _DropSearch(problem, promises)
    relaxed = search.relaxed(decided)
    if relaxed is None:
        raise ValueError("no table keeps the promises that were decided")
    bound = relaxed[0]
    if not search.shared(decided):
        return bound
    size = bound.size
    while (best := search.within(size, decided)) is None:
        size += 1
    # Where the bound is met, every best way is one of the flow's too.
    for row in bound.contested if size == bound.size else promises.keys() - decided.keys():
        if row not in best.contested and (
            other := search.within(size, {**decided, row: row in best.certain})
        ):
            best = best.merged(other)
    return best


class _DropSearch:
    def __init__(self, problem: TableProblem, promises: Promises) -> None:
        self._problem, self._promises = problem, promises
        demand = Counter(column for columns in promises.values() for column in columns)
        spare = {column: int(problem.column_totals[column]) - count for column, count in demand.items()}
        self._scarcest = {row: min(columns, key=spare.__getitem__) for row, columns in promises.items()}

    def shared(self, decided: Mapping[int, bool]) -> list[int]:
        return [row for row, columns in self._promises.items() if len(columns) > 1 and row not in decided]

    def within(self, size: int, decided: Mapping[int, bool]) -> Drops | None:
        """Some of the ways that drop at most `size` rows; None if there is none."""
        stack = [dict(decided)]
        while stack:
            branch = stack.pop()
            if (relaxed := self.relaxed(branch)) is None or relaxed[0].size > size:
                continue
            if not (shared := self.shared(branch)):
                return relaxed[0]
            stack += [{**branch, shared[0]: False}, {**branch, shared[0]: True}]
            stack.append({**branch, **{row: row not in relaxed[1] for row in shared}})  # the likeliest, first
        return None

    def relaxed(self, decided: Mapping[int, bool]) -> tuple[Drops, set[int]] | None:
        """The best ways, and one of them, if a seat in its scarcest column keeps an undecided promise."""
        problem = honouring(
            self._problem, {row: self._promises[row] for row, keep in decided.items() if keep}
        )
        if (flow := problem.flow()) is None or not flow.complete:
            return None
        rows = np.array([row for row in self._promises if row not in decided], dtype=np.int64)
        columns = np.array([self._scarcest[row] for row in rows.tolist()], dtype=np.int64)
        unseated, contested = _seat_most(problem, problem.min_seats + flow.table, rows, columns)
        dropped = unseated.union(row for row, keep in decided.items() if not keep)
        return Drops(len(dropped), frozenset(dropped - contested), frozenset(contested)), dropped


def _seat_most(problem: TableProblem, table: Ints, rows: Ints, columns: Ints) -> tuple[set[int], set[int]]:
    """Give most of these cells a seat: the rows left without, and those on which the best tables differ.

    All costs are whole numbers, so the floats are exact.
    """
    cells, reward = (rows, columns), np.zeros(table.shape)
    reward[cells] = 1

    def cost(seats: Ints, where: Cells) -> Floats:
        return np.asarray(-reward[where] * (seats == 1))

    table[cells] = np.minimum(np.maximum(table[cells], 1), problem.max_seats[cells])
    prices = transfer(problem, table, LogDivisors(*map(np.zeros, table.shape)), cost)
    # Another best table differs from this one by cycles of arcs without slack.
    contested: set[int] = set()
    for arcs in Arcs.within(0, *slacks(problem, table, prices, cost)).cycles():
        first_seat = (reward[arcs.rows, arcs.columns] > 0) & (table[arcs.rows, arcs.columns] == arcs.down)
        contested.update(arcs.rows[first_seat].tolist())
    return set(rows[table[cells] == 0].tolist()), contested
