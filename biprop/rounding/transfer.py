"""Tie-and-transfer: shift the divisors until seats sit on signposts, then move them where they are missing.

This is the primal-dual method for a flow of least cost, in floats. The proof has the last word.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from biprop.rounding.problem import Cells, Floats, Ints, LogDivisors, Problem

Cost = Callable[[Ints, Cells], Floats]
_NOISE = 1e-13


def slacks(
    problem: Problem,
    table: Ints,
    divisors: LogDivisors,
    cost: Cost | None = None,
    step: int = 1,
    cells: Cells = ...,
) -> tuple[Floats, Floats]:
    """How far each log quotient is from gaining `step` seats and from losing them; inf at a bound."""
    cost, seats = cost or problem.cost, table[cells]
    if cells is ...:
        shift = divisors.rows[:, None] + divisors.columns
    else:
        shift = divisors.rows[cells[0]] + divisors.columns[cells[1]]
    up, down = cost(seats + step, cells) + shift, -shift - cost(seats - (step - 1), cells)
    np.putmask(up, seats + step > problem.upper[cells], np.inf)
    np.putmask(down, seats - step < problem.lower[cells], np.inf)
    return up, down


def transfer(
    problem: Problem, table: Ints, start: LogDivisors, cost: Cost | None = None, step: int = 1
) -> LogDivisors:
    """Move `step` seats at a time in `table`, which `start` must round to, until no sum is off by as many."""
    divisors, height = LogDivisors(start.rows.copy(), start.columns.copy()), len(table)
    # Positive: a row lacks seats or a column has too many. Either way a path starts there.
    supply = np.concatenate(
        [problem.row_totals - table.sum(axis=1), table.sum(axis=0) - problem.column_totals]
    )
    if not supply.any():
        return divisors
    up, down = (np.maximum(each, 0) for each in slacks(problem, table, divisors, cost, step))
    down = np.ascontiguousarray(down.T)
    while (distances := _distances(up, down, supply >= step, supply <= -step)) is not None:
        divisors.rows[:] += distances[:height]
        divisors.columns[:] -= distances[height:]
        tails, heads = _shift(up, down, distances)
        tails, heads = _push(tails, heads, supply, step)
        cells = np.minimum(tails, heads), np.maximum(tails, heads) - height
        np.add.at(table, cells, np.where(tails < heads, step, -step))
        up[cells], down.T[cells] = np.maximum(slacks(problem, table, divisors, cost, step, cells), 0)
    return divisors


def _distances(up: Floats, down: Floats, sources: np.ndarray, sinks: np.ndarray) -> Floats | None:
    """Bellman-Ford from all sources, cut off at the farthest sink; None if no sink can be reached."""
    ends = sinks.nonzero()[0]
    if not ends.size:
        return None
    distances, height = np.where(sources, 0.0, np.inf), len(up)
    rows, columns = distances[:height], distances[height:]
    fresh = sources.copy()
    sides = (
        (up, rows, columns, fresh[:height], fresh[height:]),
        (down, columns, rows, fresh[height:], fresh[:height]),
    )
    while fresh.any():
        horizon = distances[ends].max()
        for arcs, here, there, fresh_here, fresh_there in sides:
            front = (fresh_here & (here < horizon)).nonzero()[0]
            fresh_here[:] = False
            if front.size:
                offers = arcs[front]
                offers += here[front, None]
                best = offers.min(axis=0)
                fresh_there |= best < there
                np.minimum(there, best, out=there)
    reached = distances[ends][distances[ends] < np.inf]
    return np.minimum(distances, reached.max()) if reached.size else None


def _shift(up: Floats, down: Floats, distances: Floats) -> tuple[Ints, Ints]:
    """Take the distances off the slacks, and give the arcs that are then tight."""
    height, noise = len(up), _NOISE * (1 + distances.max())
    tight = []
    for arcs, here, there in (
        (up, distances[:height], distances[height:]),
        (down, distances[height:], distances[:height]),
    ):
        arcs += here[:, None]
        arcs -= there
        flat = np.flatnonzero(arcs <= noise)
        arcs.flat[flat] = 0
        tight.append(np.divmod(flat, len(there)))
    (up_rows, up_columns), (down_columns, down_rows) = tight
    return np.concatenate([up_rows, down_columns + height]), np.concatenate([up_columns + height, down_rows])


def _push(tails: Ints, heads: Ints, supply: Ints, step: int) -> tuple[Ints, Ints]:
    """Send seats along paths that share no arc, and give the arcs used. `tails` is sorted."""
    starts, all_heads = np.searchsorted(tails, np.arange(len(supply) + 1)).tolist(), heads.tolist()
    left, unused = supply.tolist(), _UnusedArcs(starts, all_heads)
    used: list[tuple[int, int]] = []
    for source in (supply >= step).nonzero()[0].tolist():
        while left[source] >= step and (path := _path(source, unused, left, step)):
            left[source] -= step
            left[path[-1]] += step
            used += pairwise(path)
    supply[:] = left
    arcs = np.array(used)
    return arcs[:, 0], arcs[:, 1]


class _UnusedArcs(dict[int, Iterator[int]]):
    """The heads of each node's arcs. An arc is offered once, so dead ends are not searched twice."""

    def __init__(self, starts: list[int], heads: list[int]) -> None:
        self.starts, self.heads = starts, heads

    def __missing__(self, node: int) -> Iterator[int]:
        return self.setdefault(node, iter(self.heads[self.starts[node] : self.starts[node + 1]]))


def _path(source: int, unused: _UnusedArcs, supply: list[int], step: int) -> list[int]:
    """Depth first to any sink; empty if there is no way."""
    path, seen = [source], {source}
    while path and supply[path[-1]] > -step:
        for head in unused[path[-1]]:
            if head not in seen:
                seen.add(head)
                path.append(head)
                break
        else:
            path.pop()
    return path
