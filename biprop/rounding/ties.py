"""The alternatives within a group of tied cells. A cell's arc points down where it holds the tied seat."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from biprop.rounding.arcs import Arcs


def alternatives(group: Arcs, most: int) -> list[Arcs] | None:
    """Every way to place the group's tied seats, or None if there are more than `most`."""
    nodes = len(set(group.rows.tolist())) + len(set(group.columns.tolist()))
    # A strongly connected graph has at least arcs − nodes + 1 cycles, and each gives another way.
    if len(group.rows) - nodes + 2 > most:
        return None
    found = list(islice(_ways(group), most + 1))
    return found if len(found) <= most else None


def give_seat(group: Arcs, cell: int) -> Arcs:
    """A way in which the group's `cell`-th cell holds its tied seat."""
    return group if group.down[cell] else _turned(group, cell, np.ones(len(group.rows), dtype=bool))


def _ways(group: Arcs) -> Iterator[Arcs]:
    """Fix one open cell as it is, or turn a cycle through it. Every branch ends in a way."""
    stack = [(group, np.ones(len(group.rows), dtype=bool))]
    while stack:
        way, free = stack.pop()
        free = way.on_cycles(free)
        if not free.any():
            yield way
            continue
        cell = int(free.argmax())
        other = _turned(way, cell, free)
        free[cell] = False
        stack += [(way, free), (other, free)]


def _turned(group: Arcs, cell: int, free: np.ndarray) -> Arcs:
    """The group with the seats moved round one cycle of free arcs through this cell."""
    height = int(group.rows.max()) + 1
    tails, heads = group.ends(height)
    reached_by = np.full(height + int(group.columns.max()) + 1, -1)
    reached_by[heads[cell]] = cell
    while reached_by[tails[cell]] < 0:
        onward = np.flatnonzero(free & (reached_by[tails] >= 0) & (reached_by[heads] < 0))
        reached_by[heads[onward]] = onward
    down, arc = group.down.copy(), cell
    while True:
        down[arc] = not down[arc]
        if (arc := reached_by[tails[arc]]) == cell:
            return Arcs(group.rows, group.columns, down)
