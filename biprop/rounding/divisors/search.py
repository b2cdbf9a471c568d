"""The search for short divisors, in floats: fix one at a time, tightest first, to its roundest decimal."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from biprop.rounding.decimals import Decimals, roundest
from biprop.rounding.divisors.ranges import Room
from biprop.rounding.problem import Floats, LogDivisors, coarse

_MOST_NODES = 120  # beyond any parliament; larger tables get one attempt
_ATTEMPTS = 300
_WINDOW = 0.7  # a divisor stays within a factor of 2 of its natural size, where its range allows
_STRAYING = 2  # digits that a party divisor's distance from 1 counts for, per unit of its logarithm
_START = 0.15  # the first divisor of an attempt lies this near its natural size


class _Nodes(NamedTuple):
    """Divisors to be fixed. A node's log divisor is ``base + sign × move``."""

    base: Floats
    sign: Floats
    natural: Floats
    is_party: np.ndarray


def search(room: Room, start: LogDivisors) -> list[Fraction] | None:
    """Divisors for the rows, then the columns; None if the room holds none."""
    height, width = room.up.shape
    centre = float(np.sort(start.columns)[width // 2])
    base = np.concatenate([start.rows + centre, start.columns - centre])
    is_party = np.arange(height + width) >= height
    nodes = _Nodes(base, np.where(is_party, 1.0, -1.0), np.where(is_party, 0, base), is_party)
    if height + width <= _MOST_NODES:
        limits = room.node_limits()
        return None if limits is None else _best_attempt(limits, nodes, _ATTEMPTS).fractions()
    if width <= height:
        found = _short_side_first(room, nodes, is_party)
        return found and found[width:] + found[:width]
    return _short_side_first(room.turned(), nodes, ~is_party)


def _short_side_first(room: Room, nodes: _Nodes, short: np.ndarray) -> list[Fraction] | None:
    """Once the room's columns are fixed, its rows are independent of each other. Gives the columns first."""
    limits = room.column_limits()
    if limits is None:
        return None
    base = nodes.base[short]
    columns = _best_attempt(
        limits, _Nodes(base, np.ones(len(base)), nodes.natural[short], nodes.is_party[short]), 1
    )
    low, high = room.row_ranges(columns.logs() - base)
    rows = _choose(nodes.base[~short] + low, nodes.base[~short] + high, nodes.natural[~short], np.array(0.5))
    return columns.fractions() + rows.fractions()


def _best_attempt(limits: Floats, nodes: _Nodes, attempts: int) -> Decimals:
    """Run the attempts side by side. The fewest digits win; party divisors far from 1 count against one."""
    count, attempt = len(limits), np.arange(attempts)
    low, high = np.full((attempts, count), -np.inf), np.full((attempts, count), np.inf)
    chosen = np.zeros((3, attempts, count), dtype=np.int64)
    node, first = _first_moves(nodes, attempts)
    low[attempt, node] = high[attempt, node] = first
    fixed, straying = np.zeros((attempts, count)), np.zeros(attempts)
    incoming = np.ascontiguousarray(limits.T)
    for step in range(count):
        base, sign, least, most = nodes.base[node], nodes.sign[node], low[attempt, node], high[attempt, node]
        ends = base + sign * least, base + sign * most
        value = _choose(
            np.minimum(*ends), np.maximum(*ends), nodes.natural[node], _spread(attempts, step + 2)
        )
        chosen[:, attempt, node], logs = value, value.logs()
        move = np.minimum(np.maximum(sign * (logs - base), least), most)[:, None]
        np.minimum(high, move + incoming[node], out=high)
        np.maximum(low, move - limits[node], out=low)
        straying += np.abs(logs) * nodes.is_party[node]
        fixed[attempt, node] = np.inf
        node = (coarse(np.minimum(high - low, 1e6)) + fixed).argmin(axis=1)
    return Decimals(*chosen[:, coarse(chosen[2].sum(axis=1) + _STRAYING * straying).argmin()])


def _first_moves(nodes: _Nodes, attempts: int) -> tuple[np.ndarray, Floats]:
    """Each attempt starts at another node, with a round number near its present value."""
    order = np.lexsort((coarse(np.abs(nodes.base - nodes.natural)), ~nodes.is_party))
    node = order[np.arange(attempts) % len(order)]
    first_round = np.arange(attempts) < len(order)
    aim = nodes.base[node] + _START * (2 * _spread(attempts, 0) - 1) * ~first_round
    reach = _START * np.where(first_round, 1, _spread(attempts, 1) ** 2)
    return node, nodes.sign[node] * (roundest(aim - reach, aim + reach, aim).logs() - nodes.base[node])


def _choose(low: Floats, high: Floats, natural: Floats, position: Floats) -> Decimals:
    """The roundest decimal: near the natural size in a wide range, else near `position` (0 to 1)."""
    near = np.minimum(np.maximum(natural, low), high)
    low, high = np.maximum(low, near - _WINDOW), np.minimum(high, near + _WINDOW)
    return roundest(low, high, np.where(high - low > _WINDOW / 2, near, low + position * (high - low)))


def _spread(count: int, series: int) -> Floats:
    """Numbers spread evenly over 0 to 1, from a half on. Unlike random ones, they never change."""
    return np.asarray((0.5 + np.arange(count) * np.sqrt(2.0 + 4 * series)) % 1)
