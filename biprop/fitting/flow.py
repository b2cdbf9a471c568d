"""An exact maximum flow from rows to columns: a greedy start, then Dinic's shortest augmenting paths.

A set of columns is the bits of one integer and the flow is kept sparse, so that the work in Python
grows with the rows and columns, not with the cells.
"""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.fitting.graph import Mask, bit_rows, lowest_bit, reachable


class Flow:
    """As much of the totals as the pattern can carry."""

    def __init__(
        self, network: "_Network", pattern: Mask, capacities: NDArray[Any] | None, dtype: np.dtype[Any]
    ) -> None:
        self._network = network
        self._pattern = pattern
        self._capacities = capacities
        self._dtype = dtype
        self.complete = not any(network.row_needs) and not network.open_columns

    @cached_property
    def cells(self) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """The rows and the columns of the cells that carry something."""
        carried = self._network.carried
        rows = np.array([row for column in carried for row in column], dtype=np.intp)
        return rows, np.repeat(np.arange(len(carried)), [len(column) for column in carried])

    @cached_property
    def amounts(self) -> list[int]:
        """What each of `cells` carries."""
        return [amount for column in self._network.carried for amount in column.values()]

    @cached_property
    def table(self) -> NDArray[Any]:
        table = np.zeros(self._pattern.shape, dtype=self._dtype)
        table[self.cells] = self.amounts
        return table

    @cached_property
    def row_cut(self) -> tuple[Mask, Mask]:
        """Rows that need more than the columns open to them have, and those columns."""
        unmet = np.array([need > 0 for need in self._network.row_needs], dtype=bool)
        return reachable(self._room(), self.support, unmet)

    @cached_property
    def column_cut(self) -> tuple[Mask, Mask]:
        """The same, as rows and columns, for columns that need more than their rows have."""
        unmet = np.array([need > 0 for need in self._network.column_needs], dtype=bool)
        columns, rows = reachable(self._room().T, self.support.T, unmet)
        return rows, columns

    @cached_property
    def support(self) -> Mask:
        support = np.zeros(self._pattern.shape, dtype=bool)
        support[self.cells] = True
        return support

    def _room(self) -> Mask:
        return self._pattern if self._capacities is None else self._pattern & (self.table < self._capacities)


def maximum_flow(
    pattern: Mask,
    row_totals: NDArray[Any],
    column_totals: NDArray[Any],
    capacities: NDArray[Any] | None = None,
) -> Flow:
    """The fullest whole table within the pattern, the totals and the cells' capacities.

    >>> flow = maximum_flow(np.array([[True, True], [True, False]]), np.array([2, 3]), np.array([4, 1]))
    >>> flow.complete, flow.table.tolist()
    (True, [[1, 1], [3, 0]])
    """
    if capacities is not None:
        pattern = pattern & (capacities > 0)
    network = _Network(pattern, row_totals.tolist(), column_totals.tolist(), capacities)
    network.fill_greedily()
    while network.open_columns and network.augment():
        pass
    return Flow(network, pattern, capacities, np.result_type(row_totals, column_totals))


class _Network:
    """A flow in the making."""

    def __init__(
        self, pattern: Mask, row_needs: list[int], column_needs: list[int], capacities: NDArray[Any] | None
    ) -> None:
        self.row_needs = row_needs
        self.column_needs = column_needs
        self.capacities: list[list[int]] | None = None if capacities is None else capacities.tolist()
        self.room = bit_rows(pattern)  # for each row, the columns whose cell can take more
        self.carried: list[dict[int, int]] = [{} for _ in column_needs]  # for each column, row: amount
        self.open_columns = sum(1 << column for column, need in enumerate(column_needs) if need)

    def fill_greedily(self) -> None:
        column_needs, capacities, open_columns = self.column_needs, self.capacities, self.open_columns
        for row, need in enumerate(self.row_needs):
            options = self.room[row] & open_columns
            while need and options:
                bit = options & -options
                options ^= bit
                column = bit.bit_length() - 1
                amount = need if need < column_needs[column] else column_needs[column]
                if capacities is not None and capacities[row][column] <= amount:
                    amount = capacities[row][column]
                    self.room[row] ^= bit
                self.carried[column][row] = amount
                need -= amount
                column_needs[column] -= amount
                if not column_needs[column]:
                    open_columns ^= bit
            self.row_needs[row] = need
        self.open_columns = open_columns

    def augment(self) -> bool:
        """Use up the shortest paths to every open column. False if there is none."""
        sources = [row for row, need in enumerate(self.row_needs) if need]
        depths, layers, onward = self._layers(sources)
        if not any(layer & self.open_columns for layer in layers):
            return False
        for source in sources:
            while self.row_needs[source] and (path := self._path(source, depths, layers, onward)):
                self._push(path[::2], path[1::2])
        return True

    def _layers(self, rows: list[int]) -> tuple[dict[int, int], list[int], dict[int, list[int]]]:
        """Breadth first: each row's depth, the columns at each depth, and the rows after each column."""
        depths = dict.fromkeys(rows, 0)
        layers: list[int] = []
        onward: dict[int, list[int]] = {}
        seen = 0
        while rows:
            layer = 0
            for row in rows:
                layer |= self.room[row]
            layer &= ~seen
            seen |= layer
            layers.append(layer)
            if not self.open_columns & ~seen:
                break
            rows = []
            while layer:
                column = lowest_bit(layer)
                layer &= layer - 1
                onward[column] = list(self.carried[column])
                for row in onward[column]:
                    if row not in depths:
                        depths[row] = len(layers)
                        rows.append(row)
        return depths, layers, onward

    def _path(
        self, source: int, depths: dict[int, int], layers: list[int], onward: dict[int, list[int]]
    ) -> list[int]:
        """Row, column, row, … down the layers to an open column. Dead ends leave the layers for good."""
        path = [source]
        while path:
            depth, at_row = divmod(len(path), 2)
            if at_row:
                options = self.room[path[-1]] & layers[depth]
                if options & self.open_columns:
                    return [*path, lowest_bit(options & self.open_columns)]
                if options:
                    path.append(lowest_bit(options))
                else:
                    depths[path.pop()] = -1
                continue
            rows, carried = onward.get(path[-1]), self.carried[path[-1]]
            while rows and (depths[rows[-1]] != depth or rows[-1] not in carried):
                rows.pop()
            if rows:
                path.append(rows[-1])
            else:
                layers[depth - 1] ^= 1 << path.pop()
        return path

    def _push(self, rows: list[int], columns: list[int]) -> None:
        rising, falling = list(zip(rows, columns, strict=True)), list(zip(rows[1:], columns, strict=False))
        limits = [self.carried[column][row] for row, column in falling]
        if self.capacities is not None:
            limits += [
                self.capacities[row][column] - self.carried[column].get(row, 0) for row, column in rising
            ]
        amount = min(self.row_needs[rows[0]], self.column_needs[columns[-1]], *limits)
        for row, column in rising:
            self.carried[column][row] = held = self.carried[column].get(row, 0) + amount
            if self.capacities is not None and held == self.capacities[row][column]:
                self.room[row] ^= 1 << column
        for row, column in falling:
            self.carried[column][row] -= amount
            self.room[row] |= 1 << column
            if not self.carried[column][row]:
                del self.carried[column][row]
        self.row_needs[rows[0]] -= amount
        self.column_needs[columns[-1]] -= amount
        if not self.column_needs[columns[-1]]:
            self.open_columns ^= 1 << columns[-1]
