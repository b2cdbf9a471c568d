"""The seats as a half circle around the origin: a dot for each, or a sector for each party where too many."""

import math
from collections.abc import Sequence
from itertools import pairwise

from biprop.frozen import frozen

_MOST_DOTS = 750
_INNER, _OUTER, _EDGE = 84, 200, 270
_LEAST_LABEL_ANGLE = 0.066  # so that neighbouring labels never touch


@frozen
class Label:
    x: str
    y: str
    anchor: str
    letters: int  # as many as fit inside the picture


@frozen
class Bench:
    """One party's part of the chamber."""

    party: int
    dots: list[str]  # SVG transforms for a seat of radius 5
    sector: str  # an SVG path, if there are no dots
    label: Label | None  # if there is room


def hemicycle(seats: Sequence[int], order: Sequence[int]) -> list[Bench]:
    """The parties of `order` that have seats, from left to right."""
    total = sum(seats)
    dots = _dots(total) if 0 < total <= _MOST_DOTS else []
    benches, before, last_label = [], 0, -1.0
    for party in filter(seats.__getitem__, order):
        after = before + seats[party]
        start, end = math.pi * before / total, math.pi * after / total
        middle = (start + end) / 2
        labelled = middle - last_label >= _LEAST_LABEL_ANGLE * (2.5 if math.sin(middle) > 0.85 else 1)
        last_label = middle if labelled else last_label
        sector = "" if dots else _sector(start, end)
        benches.append(Bench(party, dots[before:after], sector, _label(middle) if labelled else None))
        before = after
    return benches


def _dots(total: int) -> list[str]:
    """The fewest rows that hold all seats, each filled in proportion to its length."""
    rows = 1
    while math.pi * rows * rows * (_OUTER + _INNER) / 2 / (_OUTER - _INNER) < total:
        rows += 1
    depth = (_OUTER - _INNER) / rows
    radii = [_INNER + depth * (row + 0.5) for row in range(rows)]
    filled = [round(total * sum(radii[:row]) / sum(radii)) for row in range(rows + 1)]
    counts = [after - before for before, after in pairwise(filled)]
    places = [
        (math.pi * (seat + 0.5) / count, radius)
        for radius, count in zip(radii, counts, strict=True)
        for seat in range(count)
    ]
    scale = min(0.44 * depth, 24) / 5
    return [f"translate({' '.join(_point(*place))}) scale({scale:.2f})" for place in sorted(places)]


def _sector(start: float, end: float) -> str:
    corners = (start, _OUTER), (end, _OUTER), (end, _INNER), (start, _INNER)
    first, second, third, fourth = (" ".join(_point(*corner)) for corner in corners)
    return f"M{first}A{_OUTER} {_OUTER} 0 0 1 {second}L{third}A{_INNER} {_INNER} 0 0 0 {fourth}z"


def _label(angle: float) -> Label:
    side = math.cos(angle)
    anchor = "end" if side > 0.2 else "start" if side < -0.2 else "middle"
    return Label(*_point(angle, _OUTER + 9), anchor, min(int((_EDGE - abs(side) * (_OUTER + 9)) / 7.5), 14))


def _point(angle: float, radius: float) -> tuple[str, str]:
    return f"{-radius * math.cos(angle):z.1f}", f"{-radius * math.sin(angle):z.1f}"
