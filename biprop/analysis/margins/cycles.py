"""The slack of the lower apportionment: the cheapest cycle of seat transfers through a list.

The table is the only one while every cycle's product of ratios exceeds 1 (see `rounding.proof`). A list's
votes enter only the ratios of its own two arcs, so its threshold follows from the shortest path between its
district and its party that uses neither. Floats shortlist the arcs of that path; fractions measure it.

The best table with one more seat for a list, or with one seat passed between two parties, is the present one
with the transfers of a shortest path. It is the only one if that path is (successive shortest paths).
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from biprop.analysis.margins.shift import GAIN, Threshold
from biprop.law.allocation import Allocated
from biprop.law.contest import Contest
from biprop.model.election import Cell
from biprop.rounding.arcs import Arcs, Ratios, float_error
from biprop.rounding.methods import method
from biprop.rounding.problem import Floats, LogDivisors, TableProblem
from biprop.rounding.transfer import slacks

Moves = tuple[tuple[Cell, int], ...]  # the seats that each list wins or loses


class _Path(NamedTuple):
    product: Fraction
    moves: Moves | None  # None where another path is as short


class Cycles:
    """The transfers open to a biproportional table without ties."""

    def __init__(self, allocation: Allocated, contest: Contest) -> None:
        totals = np.array(contest.district_seats), np.array(allocation.upper_seats)
        in_play = (totals[0] > 0)[:, None] & (totals[1] > 0)
        least = in_play * (0 if contest.minimum_seats is None else contest.minimum_seats)
        for cell in allocation.winners:
            least[cell] = max(least[cell], 1)
        votes, rounding = contest.votes, method(allocation.lower_method)
        self._table = allocation.seats * in_play
        self._problem = TableProblem.of(
            votes.units * in_play, *totals, rounding, votes.scale, least, contest.maximum_seats
        )
        # Divisors cancel round a cycle, so the bare costs serve.
        none = LogDivisors(*map(np.zeros, in_play.shape))
        self._up, self._down = slacks(self._problem, self._table, none)
        self._rounds = min(in_play.shape) + 1  # a path visits no row and no column twice
        self._doubt = (4 * self._rounds) ** 2 * float_error(self._problem, none) if in_play.any() else 0.0
        self._round_trips: dict[tuple[Cell, int], _Path | None] = {}

    def threshold(self, cell: Cell, sign: int) -> Threshold | None:
        """The votes at which the list's cheapest cycle is tied; None without any cycle."""
        if (path := self._round_trip(cell, sign)) is None:
            return None
        problem, seat = self._problem, int(self._table[cell]) + (sign == GAIN)
        bound = problem.method.powered(seat) * path.product**sign
        return Threshold(Fraction(int(problem.units[cell]), problem.scale), bound, problem.method.power)

    def moves_at(self, cell: Cell, sign: int, votes: Fraction) -> Moves | None:
        """If the list had these votes. None unless it then surely wins or loses one seat, in one way."""
        path, rounding = self._round_trip(cell, sign), self._problem.method
        if path is None or path.moves is None:
            return None
        # The path for a second seat is no shorter than that for the first.
        seats, figure = int(self._table[cell]) + sign, votes**rounding.power / path.product**sign
        if not rounding.powered(seats) < figure < rounding.powered(seats + 1):
            return None
        return tuple(sorted([(cell, sign), *path.moves]))

    def moves_between(self, loser: int, winner: int) -> Moves | None:
        """If one party passed a seat to another. None unless there is exactly one best way."""
        height = len(self._table)
        path = self._shortest_path(self._up, self._down, loser + height, winner + height)
        return path.moves if path else None

    def _round_trip(self, cell: Cell, sign: int) -> _Path | None:
        """The rest of the list's cheapest cycle: from party to district for a gain, and back for a loss."""
        if (self._up if sign == GAIN else self._down)[cell] == np.inf:
            return None
        if (cell, sign) not in self._round_trips:
            up, down = self._up.copy(), self._down.copy()
            up[cell] = down[cell] = np.inf
            start, end = (cell[1] + len(up), cell[0])[::sign]
            self._round_trips[cell, sign] = self._shortest_path(up, down, start, end)
        return self._round_trips[cell, sign]

    def _shortest_path(self, up: Floats, down: Floats, start: int, end: int) -> _Path | None:
        distances = self._distances(up, down, start)
        if distances[end] == np.inf:
            return None
        height = len(up)
        with np.errstate(invalid="ignore"):
            gaps = distances[:height, None] - distances[height:]
            close = Arcs.within(self._doubt, up + gaps, down - gaps)
        graph = _leading_to(end, close, height).ratios(self._problem, self._table)
        products, fresh = {start: Fraction(1)}, [start]
        for tail in fresh:
            for head, ratio in graph[tail].items():
                offer = products[tail] * ratio
                if head not in products or offer < products[head]:
                    products[head] = offer
                    fresh.append(head)
        return _Path(products[end], _only_moves(graph, products, start, end, height))

    def _distances(self, up: Floats, down: Floats, start: int) -> Floats:
        """Bellman-Ford in floats."""
        distances = np.full(sum(up.shape), np.inf)
        distances[start] = 0
        rows, columns = distances[: len(up)], distances[len(up) :]
        for _ in range(self._rounds):
            np.minimum(columns, (rows[:, None] + up).min(axis=0), out=columns)
            offers = (columns + down).min(axis=1)
            if not (offers < rows).any():
                break
            np.minimum(rows, offers, out=rows)
        return distances


def _only_moves(
    graph: Ratios, products: dict[int, Fraction], start: int, end: int, height: int
) -> Moves | None:
    """Back from the end, as long as a single arc gives each node its product."""
    moves, head = [], end
    while head != start:
        tail, *others = (
            node
            for node, own in products.items()
            if head in graph[node] and own * graph[node][head] == products[head]
        )
        if others:
            return None
        moves.append(((tail, head - height), 1) if tail < height else ((head, tail - height), -1))
        head = tail
    return tuple(sorted(moves))


def _leading_to(end: int, arcs: Arcs, height: int) -> Arcs:
    tails, heads = (nodes.tolist() for nodes in arcs.ends(height))
    into: dict[int, list[int]] = {}
    for arc, head in enumerate(heads):
        into.setdefault(head, []).append(arc)
    chosen = into.pop(end)
    for arc in chosen:
        chosen += into.pop(tails[arc], ())
    return arcs.take(np.array(chosen))
