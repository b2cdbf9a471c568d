"""Searches in directed graphs, without recursion."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]


def bit_rows(pattern: Mask) -> list[int]:
    """Each row's set of columns as the bits of an integer."""
    packed = np.packbits(pattern, axis=1, bitorder="little")
    data, width = packed.tobytes(), packed.shape[1]
    return [int.from_bytes(data[row * width : (row + 1) * width], "little") for row in range(len(packed))]


def lowest_bit(bits: int) -> int:
    """The position of the lowest bit that is set."""
    return (bits & -bits).bit_length() - 1


def reachable(forward: Mask, backward: Mask, rows: Mask) -> tuple[Mask, Mask]:
    """The rows and columns reached from `rows`: to a column by `forward`, back to a row by `backward`."""
    columns = np.zeros(forward.shape[1], dtype=bool)
    rows, new_rows = rows.copy(), rows
    while new_rows.any():
        new_columns = forward[new_rows].any(axis=0) & ~columns
        columns |= new_columns
        new_rows = backward[:, new_columns].any(axis=1) & ~rows
        rows |= new_rows
    return rows, columns


def strong_components(node_count: int, tails: NDArray[Any], heads: NDArray[Any]) -> NDArray[np.int64]:
    """A label from 0 for each node, shared by nodes that reach each other (Tarjan 1972).

    No arc leads to a higher label.

    >>> strong_components(3, np.array([0, 1, 1]), np.array([1, 0, 2])).tolist()
    [1, 1, 0]
    """
    successors = _successors(node_count, tails, heads)
    labels = [-1] * node_count
    # The earliest place on `pending` that a node reaches: 0 before its visit, past the end once labelled.
    low = [0] * node_count
    pending: list[int] = []
    count = 0
    for root in range(node_count):
        if low[root]:
            continue
        pending.append(root)
        low[root] = 1
        trail = [(root, 1)]
        while trail:
            node, place = trail[-1]
            if (head := _next_unvisited(node, successors[node], low)) is not None:
                pending.append(head)
                low[head] = len(pending)
                trail.append((head, len(pending)))
                continue
            trail.pop()
            if low[node] < place:
                parent = trail[-1][0]
                low[parent] = min(low[parent], low[node])
                continue
            for member in pending[place - 1 :]:
                labels[member], low[member] = count, node_count + 1
            del pending[place - 1 :]
            count += 1
    return np.array(labels, dtype=np.int64)


def dense_components(successors: list[int]) -> NDArray[np.int64]:
    """`strong_components` for successors given as bits: the steps grow with the nodes, not the arcs."""
    labels = [0] * len(successors)
    unvisited, count = (1 << len(successors)) - 1, 0
    # Groups known to reach each other, along the present path: members, their successors, the nodes before.
    trail: list[tuple[list[int], int, int]] = []
    on_trail = 0
    while unvisited or trail:
        if ahead := trail[-1][1] & unvisited if trail else unvisited:
            node = lowest_bit(ahead)
            trail.append(([node], successors[node], on_trail))
            unvisited ^= 1 << node
            on_trail |= 1 << node
            continue
        members, reach, before = trail.pop()
        if reach & before:
            earlier, earlier_reach, before = trail.pop()
            members += earlier
            trail.append((members, reach | earlier_reach, before))
            continue
        for member in members:
            labels[member] = count
        on_trail, count = before, count + 1
    return np.array(labels, dtype=np.int64)


def _successors(node_count: int, tails: NDArray[Any], heads: NDArray[Any]) -> list[Iterator[int]]:
    if not len(tails):
        return [iter(())] * node_count
    ends = np.bincount(tails, minlength=node_count).cumsum().tolist()
    ordered = heads[np.argsort(tails, kind="stable")].tolist()
    return [iter(ordered[start:end]) for start, end in zip([0, *ends], ends, strict=False)]


def _next_unvisited(node: int, successors: Iterator[int], low: list[int]) -> int | None:
    for head in successors:
        if not low[head]:
            return head
        if low[head] < low[node]:
            low[node] = low[head]
    return None
