"""Tie-and-transfer: shift the divisors until seats sit on signposts, then move them where they are missing.

This is the primal-dual method for a flow of least cost, in floats. The proof has the last word.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.rounding.problem import Cells, Floats, Ints, LogDivisors, TableProblem, lines_of

Cost = Callable[[Ints, Cells], Floats]
Step = tuple[int, int]  # an arc and its head
_NOISE = 1e-13
_FEW_CELLS = 1000
_REACHES = (0.03, 0.15, 0.75, np.inf)


def slacks(
    problem: TableProblem,
    table: Ints,
    divisors: LogDivisors,
    cost: Cost | None = None,
    step: int = 1,
    cells: Cells = ...,
) -> tuple[Floats, Floats]:
    """How far each log quotient is from gaining `step` seats and from losing them; inf at a bound."""
    cost, seats, shift = cost or problem.cost, table[cells], divisors.of_cells(cells)
    more, fewer = seats + step, seats - (step - 1) if step > 1 else seats
    up, down = cost(more, cells), cost(fewer, cells)
    up += shift
    np.subtract(np.negative(shift, out=shift), down, out=down)
    np.putmask(up, more > problem.max_seats[cells], np.inf)
    np.putmask(down, fewer <= problem.min_seats[cells], np.inf)
    return up, down


def transfer(
    problem: TableProblem, table: Ints, start: LogDivisors, cost: Cost | None = None, step: int = 1
) -> LogDivisors:
    """Move `step` seats at a time in `table`, which `start` must round to, until no sum is off by as many."""
    network = _TransferNetwork(problem, table, start, cost or problem.cost, step)
    if network.unbalanced:
        # Most cells of a large table are far from a signpost, and play no part until the
        # divisors have moved as far.
        large = table.size > _FEW_CELLS
        nearness = np.minimum(*slacks(problem, table, start, cost, step)) if large else np.zeros(table.shape)
        for reach in _REACHES if large else _REACHES[-1:]:
            if network.unbalanced:
                network.balance(np.flatnonzero(nearness < network.where_needed(reach)), reach)
    return network.divisors


class _TransferNetwork:
    """The rows and then the columns are its nodes. The tables of a stack are parts that no arc joins."""

    def __init__(self, problem: TableProblem, table: Ints, start: LogDivisors, cost: Cost, step: int) -> None:
        self._problem, self._table, self._start, self._cost, self._step = problem, table, start, cost, step
        # Positive where a row lacks seats or a column has too many. Either way a path starts there.
        rows, columns = problem.missing(table)
        self._supply = np.concatenate([rows, -columns], axis=None)
        self._moved = np.zeros(len(self._supply))

    @property
    def unbalanced(self) -> bool:
        return bool(self._supply.max() >= self._step and self._supply.min() <= -self._step)

    @property
    def divisors(self) -> LogDivisors:
        rows, columns = self._by_side(self._moved)
        return LogDivisors(self._start.rows + rows, self._start.columns - columns)

    def where_needed(self, reach: float) -> Floats | float:
        """The reach for each table of a stack; none at all for those that are done."""
        if self._table.ndim == 2:
            return reach
        rows, columns = self._by_side(self._supply)
        return np.where(rows.any(axis=1) | columns.any(axis=1), reach, -np.inf)[:, None, None]

    def balance(self, flat: Ints, reach: float) -> None:
        """Transfer among these n cells until another could come into play. Cell c has arcs c and c + n."""
        count, step, shape = len(flat), self._step, self._table.shape
        rows, columns = lines_of(flat, shape)
        columns += self._start.rows.size
        tails, heads = np.concatenate([rows, columns]), np.concatenate([columns, rows])
        slack = self._slacks(np.unravel_index(flat, shape)).ravel()
        while True:
            distances = _distances(tails, heads, slack, self._supply, step, reach - np.ptp(self._moved))
            if distances is None:
                return
            self._moved += distances
            slack += distances[tails] - distances[heads]
            tight = (slack <= _NOISE * (1 + distances.max())).nonzero()[0]
            slack[tight] = 0
            used = _push(tight, tails, heads, self._supply, step)
            moved = used % count
            cells = np.unravel_index(flat[moved], shape)
            np.add.at(self._table, cells, np.where(used < count, step, -step))
            if not self.unbalanced:
                return
            slack[moved], slack[moved + count] = self._slacks(cells)

    def _slacks(self, cells: Cells) -> Floats:
        both = slacks(self._problem, self._table, self.divisors, self._cost, self._step, cells)
        return np.maximum(both, 0)

    def _by_side(self, nodes: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
        rows, columns = self._start
        return nodes[: rows.size].reshape(rows.shape), nodes[rows.size :].reshape(columns.shape)


def _distances(
    tails: Ints, heads: Ints, slack: Floats, supply: Ints, step: int, reach: float
) -> Floats | None:
    """Bellman-Ford from all sources, cut off at the farthest sink within reach; None if there is none."""
    sinks = supply <= -step
    fresh = supply >= step
    distances = np.where(fresh, 0.0, reach)
    while (arcs := fresh[tails].nonzero()[0]).size:
        before = distances.copy()
        np.minimum.at(distances, heads[arcs], distances[tails[arcs]] + slack[arcs])
        fresh = distances < np.minimum(before, distances[sinks].max())
    reached = distances[sinks & (distances < reach)]
    return np.minimum(distances, reached.max()) if reached.size else None


def _push(tight: Ints, tails: Ints, heads: Ints, supply: Ints, step: int) -> Ints:
    """Send seats along paths of tight arcs that share none, and give the arcs used."""
    leads_on = supply <= -step
    leads_on[tails[tight]] = True
    tight = tight[leads_on[heads[tight]]]
    leaving: dict[int, list[Step]] = {}
    for arc, tail, head in zip(tight.tolist(), tails[tight].tolist(), heads[tight].tolist(), strict=True):
        leaving.setdefault(tail, []).append((arc, head))
    left, used = supply.tolist(), []
    for source in (supply >= step).nonzero()[0].tolist():
        while left[source] >= step and (path := _path(source, leaving, left, step)):
            left[source] -= step
            left[path[-1][1]] += step
            used += [arc for arc, _ in path[1:]]
    supply[:] = left
    return np.array(used)


def _path(source: int, leaving: dict[int, list[Step]], supply: list[int], step: int) -> list[Step]:
    """Depth first to any sink; empty if there is no way. An arc is tried once, so dead ends cost little."""
    path, seen = [(-1, source)], {source}
    while path and supply[path[-1][1]] > -step:
        if not (arcs := leaving.get(path[-1][1])):
            path.pop()
        elif (onward := arcs.pop())[1] not in seen:
            seen.add(onward[1])
            path.append(onward)
    return path
