"""The shortest paths of seat transfers between parties, worked out once for all the lists that need them.

A path alternates between a party that gives up a seat in a district and another that takes it there. Its
length is the product of its ratios (see `rounding.proof`). Floats shortlist its arcs; fractions measure it.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from biprop.analysis.margins.shift import GAIN
from biprop.fitting.graph import Mask
from biprop.model.election import Cell
from biprop.rounding.arcs import Ratios
from biprop.rounding.problem import Floats

Moves = tuple[tuple[Cell, int], ...]  # the seats that each list wins or loses


class Path(NamedTuple):
    length: float  # the logarithm of the product, to within the doubt
    product: Fraction
    moves: Moves | None  # None where another path is as short


class Transfers(NamedTuple):
    """What it costs each list of a table without ties to gain a seat, or to lose one."""

    up: Floats  # logarithms; inf at a bound
    down: Floats
    ratio: Callable[[int, int, int], Fraction]  # the same exactly, by district, party and sign
    doubt: float  # lengths in floats that differ by more are in the right order

    def without(self, district: int) -> "Transfers":
        up, down = np.copy(self.up), np.copy(self.down)
        up[district] = down[district] = np.inf
        return self._replace(up=up, down=down)


class PathTree:
    """How a party that gains a seat makes up for it at each other party's cost; or the reverse for a loss."""

    def __init__(self, transfers: Transfers, party: int, sign: int) -> None:
        self._root, self._sign, self._width = party, sign, transfers.up.shape[1]
        self._ratio, self._paths = transfers.ratio, dict[int, Path]()
        # For a loss the paths lead to the party, so they are followed backwards.
        into_party, into_district = transfers[:2] if sign == GAIN else transfers[1::-1]
        districts, parties = _distances(into_party, into_district, party)
        self.lengths: list[float] = parties.tolist()
        with np.errstate(invalid="ignore"):
            gaps = districts[:, None] - parties
            onward = into_party + gaps <= transfers.doubt
            self._tails = _tails(
                onward, onward.any(axis=1, keepdims=True) & (into_district - gaps <= transfers.doubt)
            )

    def path(self, party: int) -> Path:
        """To a party whose length is finite."""
        if party not in self._paths:
            products, before = _measured(self._leading_to(party), self._root)
            self._paths[party] = Path(self.lengths[party], products[party], self._only_moves(party, before))
        return self._paths[party]

    def _leading_to(self, party: int) -> Ratios:
        graph: Ratios = {party: {}}
        for head in (heads := [party]):
            for tail in self._tails.get(head, ()):
                if tail not in graph:
                    graph[tail] = {}
                    heads.append(tail)
                district, own = max(head, tail) - self._width, min(head, tail)
                graph[tail][head] = self._ratio(district, own, self._sign if own == head else -self._sign)
        return graph

    def _only_moves(self, party: int, before: dict[int, set[int]]) -> Moves | None:
        """Back to the root, as long as a single arc gives each node its product."""
        moves = []
        while party != self._root:
            node, *others = before[party]
            if others or len(before[node]) > 1:
                return None
            district, (earlier,) = node - self._width, before[node]
            moves += [((district, party), self._sign), ((district, earlier), -self._sign)]
            party = earlier
        return tuple(moves)


def _distances(into_party: Floats, into_district: Floats, root: int) -> tuple[Floats, Floats]:
    """Bellman-Ford in floats. A path visits no district and no party twice."""
    districts, parties = into_district[:, root], np.full(into_party.shape[1], np.inf)
    parties[root] = 0
    for _ in range(min(into_party.shape)):
        offers = (districts[:, None] + into_party).min(axis=0)
        if not (offers < parties).any():
            break
        np.minimum(parties, offers, out=parties)
        districts = (parties + into_district).min(axis=1)
    return districts, parties


def _tails(into_party: Mask, into_district: Mask) -> dict[int, list[int]]:
    """The nodes from which these arcs lead to each node. The parties are the first nodes."""
    tails: dict[int, list[int]] = {}
    width = into_party.shape[1]
    for district, party in (divmod(cell, width) for cell in np.flatnonzero(into_party).tolist()):
        tails.setdefault(party, []).append(width + district)
    for district, party in (divmod(cell, width) for cell in np.flatnonzero(into_district).tolist()):
        tails.setdefault(width + district, []).append(party)
    return tails


def _measured(graph: Ratios, root: int) -> tuple[dict[int, Fraction], dict[int, set[int]]]:
    """Bellman-Ford in fractions: each node's product, and all the nodes before it that give it that."""
    products, before, fresh = {root: Fraction(1)}, dict[int, set[int]](), [root]
    for tail in fresh:
        for head, ratio in graph[tail].items():
            offer = products[tail] * ratio
            if head not in products or offer < products[head]:
                products[head], before[head] = offer, {tail}
                fresh.append(head)
            elif offer == products[head]:
                before[head].add(tail)
    return products, before
