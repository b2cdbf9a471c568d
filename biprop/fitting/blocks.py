"""The blocks into which IPF splits a table, from its zero pattern and totals alone.

Rows that need more than their columns offer, at the table's overall ratio, are split off with those
columns, and both parts are split again. A part that carries its own ratio falls into the strong
components of its flow. Cells between blocks fade (Pukelsheim and Simeone; Gietl and Reffel 2012).
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.fitting.flow import Flow, maximum_flow
from biprop.fitting.graph import Mask, bit_rows, dense_components
from biprop.fitting.totals import Totals, Wholes, grouped_sums, levelled
from biprop.frozen import frozen

Labels = NDArray[np.int64]


@frozen
class Blocks:
    """Each row's and column's block; −1 where it has no total or no usable weight.

    A block's rows have weight only in its own columns and in those of earlier blocks.
    """

    of_rows: Labels
    of_columns: Labels
    count: int


def part(table: NDArray[Any], rows: Mask, columns: Mask) -> NDArray[Any]:
    """The chosen rows and columns, without a copy where that is all of them."""
    return table if rows.all() and columns.all() else table[rows].compress(columns, axis=1)


def occupied(pattern: Mask) -> tuple[Mask, Mask]:
    """The rows and the columns that have a cell."""
    return np.asarray(pattern.any(axis=1)), np.asarray(pattern.any(axis=0))


def find_blocks(pattern: Mask, totals: Totals) -> Blocks:
    """Split the rows and columns into the blocks that IPF fits one apart from the other.

    `pattern` marks the positive weights, and has no cell in a row or column whose total is zero.

    >>> blocks = find_blocks(np.array([[True, False], [True, True]]), Totals.of([3, 3], [3, 3]))
    >>> blocks.of_rows.tolist(), blocks.of_columns.tolist()
    ([0, 1], [0, 1])
    """
    of_rows, of_columns = np.full(len(totals.rows), -1), np.full(len(totals.columns), -1)
    used_rows, used_columns = occupied(pattern)
    waiting = [
        (np.flatnonzero(used_rows), np.flatnonzero(used_columns), part(pattern, used_rows, used_columns))
    ]
    count = 0
    while waiting and used_rows.any():
        rows, columns, cells = waiting.pop()
        needs = levelled(totals.rows[rows], totals.columns[columns])
        flow = maximum_flow(cells, *needs)
        if flow.complete:
            row_labels, column_labels = _components(cells, flow, needs, totals)
            of_rows[rows], of_columns[columns] = row_labels + count, column_labels + count
            count += int(column_labels.max()) + 1
            continue
        needy, offered = flow.row_cut
        waiting.append((rows[~needy], columns[~offered], part(cells, ~needy, ~offered)))
        waiting.append((rows[needy], columns[offered], part(cells, needy, offered)))
    return Blocks(of_rows, of_columns, count)


def _components(
    pattern: Mask, flow: Flow, needs: tuple[Wholes, Wholes], totals: Totals
) -> tuple[Labels, Labels]:
    """The strong components, without what only the rounding of float totals pushed through a cell."""
    rows, columns = flow.cells
    ignored = _traces(flow, needs, totals)
    while True:
        row_labels, column_labels = _linked(pattern, rows[~ignored], columns[~ignored])
        if not ignored.any():
            return row_labels, column_labels
        count = int(column_labels.max()) + 1
        sums = grouped_sums(needs[0], row_labels, count), grouped_sums(needs[1], column_labels, count)
        level = np.array([totals.equal(*pair) for pair in zip(*sums, strict=True)])
        if level.all():
            return row_labels, column_labels
        # What is a trace to the whole table can matter to a small block.
        ignored &= level[row_labels[rows]] & level[column_labels[columns]]


def _traces(flow: Flow, needs: tuple[Wholes, Wholes], totals: Totals) -> Mask:
    """The flow's cells that carry less than the tolerance; never all of a row's or a column's."""
    rows, columns = flow.cells
    amounts = np.array(flow.amounts, dtype=object)
    traces: Mask = amounts <= int(needs[0].sum() * totals.tolerance)
    smaller_total = np.minimum(needs[0][rows[traces]], needs[1][columns[traces]])
    traces[traces] = amounts[traces] * len(amounts) < smaller_total
    return traces


def _linked(pattern: Mask, rows: NDArray[np.intp], columns: NDArray[np.intp]) -> tuple[Labels, Labels]:
    """A column leads to every column of the rows that supply it; a row goes with the columns it supplies."""
    row_cells = bit_rows(pattern)
    successors = [0] * pattern.shape[1]
    for row, column in zip(rows.tolist(), columns.tolist(), strict=True):
        successors[column] |= row_cells[row]
    column_labels = dense_components(successors)
    row_labels = np.empty(len(pattern), dtype=np.int64)
    row_labels[rows] = column_labels[columns]
    return row_labels, column_labels
