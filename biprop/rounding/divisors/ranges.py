"""How far the log divisors may move: ``−up ≤ row's move + column's move ≤ down`` in every cell."""

from typing import NamedTuple

import numpy as np

from biprop.rounding.problem import Floats


class Room(NamedTuple):
    """The slacks of all cells. Rows and columns play the same part, so a wide table can be turned."""

    up: Floats
    down: Floats

    def turned(self) -> "Room":
        return Room(self.up.T, self.down.T)

    def row_ranges(self, column_moves: Floats) -> tuple[Floats, Floats]:
        """The least and the greatest move of each row, once the columns have moved."""
        return -(self.up + column_moves).min(axis=1), (self.down - column_moves).min(axis=1)

    def column_limits(self) -> Floats | None:
        """``limits[j, k]``: the most by which column j may move more than column k. None if nothing fits."""
        width = self.up.shape[1]
        limits = np.empty((width, width))
        for column, down in enumerate(self.down.T):
            rows = np.flatnonzero(down < np.inf)
            limits[column] = (self.up[rows] + down[rows, None]).min(axis=0, initial=np.inf)
        return _closed(limits)

    def node_limits(self) -> Floats | None:
        """The same between all nodes, where a row's move counts negatively."""
        height, width = self.up.shape
        limits = np.full((height + width, height + width), np.inf)
        limits[:height, height:], limits[height:, :height] = self.up, self.down.T
        return _closed(limits)


def _closed(limits: Floats) -> Floats | None:
    """Floyd-Warshall; None at a negative cycle."""
    np.fill_diagonal(limits, np.minimum(limits.diagonal(), 0))
    for via in range(len(limits)):
        if limits[via, via] < 0:
            return None
        reach = np.flatnonzero(limits[:, via] < np.inf)
        rows = slice(reach[0], reach[-1] + 1)
        np.minimum(limits[rows], limits[rows, via, None] + limits[via], out=limits[rows])
    return None if limits.diagonal().min() < 0 else limits
