"""The few cells that floats cannot clear, as a graph with exact ratios.

A row's level is its divisor and a column's is the inverse of its divisor, both to the method's power.
The divisors are valid when ``level[head] ≤ level[tail] × ratio`` holds on every arc.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from biprop.fitting.graph import strong_components
from biprop.rounding.problem import Floats, Ints, LogDivisors, TableProblem, lines_of

Ratios = dict[int, dict[int, Fraction]]  # tail, head


class Arcs(NamedTuple):
    """Cells that could gain a seat, or with `down` lose one."""

    rows: Ints
    columns: Ints
    down: np.ndarray

    @classmethod
    def within(cls, reach: float, up: Floats, down: Floats) -> "Arcs":
        """The arcs whose slack is at most `reach`."""
        gaining, losing = np.flatnonzero(up <= reach), np.flatnonzero(down <= reach)
        rows, columns = lines_of(np.concatenate([gaining, losing]), up.shape)
        return cls(rows, columns, np.arange(len(rows)) >= len(gaining))

    def ends(self, height: int) -> tuple[Ints, Ints]:
        """The tails and heads as nodes, in a table of this many rows."""
        columns = self.columns + height
        return np.where(self.down, columns, self.rows), np.where(self.down, self.rows, columns)

    def take(self, chosen: np.ndarray) -> "Arcs":
        return Arcs(self.rows[chosen], self.columns[chosen], self.down[chosen])

    def between_cycles(self) -> "Arcs":
        """What is left once all dead ends are cut off: the cycles, and the paths from one to another."""
        if self.down.all() or not self.down.any():
            return self.take(self.rows[:0])
        tails, heads = self.ends(int(self.rows.max()) + 1)
        left, nodes = np.arange(len(tails)), int(max(tails.max(), heads.max())) + 1
        while left.size:
            is_passed = np.bincount(tails, minlength=nodes) * np.bincount(heads, minlength=nodes) > 0
            kept = (is_passed[tails] & is_passed[heads]).nonzero()[0]
            if kept.size == left.size:
                break
            left, tails, heads = left[kept], tails[kept], heads[kept]
        return self.take(left)

    def cycles(self) -> list["Arcs"]:
        """The arcs that lie on cycles, in groups that share no row and no column."""
        if not self.between_cycles().rows.size:
            return []
        labels = self._cycle_labels(np.ones(len(self.rows), dtype=bool))
        order = np.argsort(labels, kind="stable")
        parts = np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)
        return [self.take(part) for part in parts if labels[part[0]] >= 0]

    def on_cycles(self, among: np.ndarray) -> np.ndarray:
        """Which arcs lie on a cycle of those in the mask `among`."""
        return self._cycle_labels(among) >= 0

    def _cycle_labels(self, among: np.ndarray) -> Ints:
        height = int(self.rows.max()) + 1
        tails, heads = self.ends(height)
        labels = strong_components(height + int(self.columns.max()) + 1, tails[among], heads[among])
        return np.where(among & (labels[tails] == labels[heads]), labels[tails], -1)

    def ratios(self, problem: TableProblem, table: Ints) -> Ratios:
        height, graph = len(table), Ratios()
        seats = table[self.rows, self.columns].tolist()
        for row, column, down, own in zip(*(part.tolist() for part in self), seats, strict=True):
            leaving_row, leaving_column = graph.setdefault(row, {}), graph.setdefault(column + height, {})
            if down:
                leaving_column[row] = 1 / problem.ratio(row, column, own)
            else:
                leaving_row[column + height] = problem.ratio(row, column, own + 1)
        return graph


def float_error(problem: TableProblem, divisors: LogDivisors) -> float:
    """A bound on the error of any slack.

    A slack is a sum of five logarithms, each good to a few units in its last place (2^-52). The bound allows
    32 such units of the sum of their sizes; no signpost's logarithm exceeds 30 in size.
    """
    votes = abs(float(problem.log_votes.max())) + 3 * math.log(problem.scale)
    return 2.0**-47 * (30 + votes + float(np.abs(divisors.rows).max() + np.abs(divisors.columns).max()))


def spanning_levels(graph: Ratios, first: int, level: Fraction) -> dict[int, Fraction]:
    """Levels that put a tree of arcs exactly on their signposts, starting from one node's level."""
    levels, reached = {first: level}, [first]
    for tail in reached:
        for head in graph[tail].keys() - levels.keys():
            levels[head] = levels[tail] * graph[tail][head]
            reached.append(head)
    return levels


def relax(graph: Ratios, levels: dict[int, Fraction]) -> list[list[int]]:
    """Lower the levels until every arc holds (Bellman-Ford), or give cycles whose product is below 1."""
    before: dict[int, int] = {}
    fresh = dict.fromkeys(graph)
    while fresh:
        front, fresh = fresh, {}
        for tail in front:
            fresh.pop(tail, None)
            top, bottom = levels[tail].as_integer_ratio()
            for head, ratio in graph[tail].items():
                offer, level = (top * ratio.numerator, bottom * ratio.denominator), levels[head]
                if offer[0] * level.denominator < level.numerator * offer[1]:
                    levels[head], before[head], fresh[head] = Fraction(*offer), tail, None
        if cycles := list(_cycles(before, fresh)):
            return cycles
    return []


def _cycles(before: dict[int, int], starts: dict[int, None]) -> Iterator[list[int]]:
    """The cycles among the predecessors, each in the direction of its arcs."""
    seen: set[int] = set()
    for node in starts:
        walk = []
        while node in before and node not in seen:
            seen.add(node)
            walk.append(node)
            node = before[node]
        if node in walk:
            yield walk[walk.index(node) :][::-1]
