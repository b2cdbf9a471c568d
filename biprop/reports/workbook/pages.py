"""How a sheet falls onto A4: on one page if that is legible, or else on about equally full pages."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

_ACROSS, _DOWN = 523, 748  # points of upright A4 within the margins
_LOW = _ACROSS - 25  # the height sideways, above the footer
_LARGEST = 150  # per cent
_CHARACTER = 5.3  # points
_UPRIGHT, _SIDEWAYS = 150, 240  # the characters that fit across legibly
_SMALLEST = _ACROSS / (_UPRIGHT * _CHARACTER)  # the scale at which they do
_USED = 0.95  # programs differ a little in their measures


class Pages(NamedTuple):
    sideways: bool
    across: int
    breaks: list[int]  # the rows that begin a further page
    zoom: int | None = None  # per cent, for a small table


def pages_for(width: float, edges: Sequence[float], repeated: int, groups: Sequence[int]) -> Pages:
    """`width` is in characters, and `edges` are the points above each row and above the end.

    The first `repeated` rows head every page. `groups` are the first rows of what should stay together.

    >>> pages_for(80, [0, 15, 30], 1, [])
    Pages(sideways=True, across=1, breaks=[], zoom=150)
    >>> pages_for(80, range(0, 1501, 15), 0, [0, 30, 65])
    Pages(sideways=False, across=1, breaks=[30, 65], zoom=None)
    """
    across = math.ceil(width / _SIDEWAYS)
    points = width / across * _CHARACTER
    is_wide, height = width > _UPRIGHT, edges[-1] or 1
    upright, sideways = min(_ACROSS / points, _DOWN / height, 1), min(_DOWN / points, _LOW / height)
    if sideways >= max(upright, _SMALLEST) or (is_wide and _LOW / height >= _SMALLEST):
        zoom = min(_LARGEST, int(90 * sideways))  # a tenth stays free, as nothing then shrinks it to fit
        return Pages(True, across, [], zoom if zoom > 100 and across == 1 else None)
    if upright >= _SMALLEST:
        return Pages(False, across, [])
    page = _LOW * max(1, points / _DOWN) if is_wide else _DOWN * max(1, points / _ACROSS)
    room = _USED * (page - edges[repeated])
    breaks = _breaks(edges, repeated, groups, room, room)
    # The least height that needs no further page spreads the rows evenly.
    evenly = (_breaks(edges, repeated, groups, room, room * share / 50) for share in range(25, 50))
    return Pages(is_wide, across, next((own for own in evenly if len(own) <= len(breaks)), breaks))


def _breaks(edges: Sequence[float], top: int, groups: Sequence[int], room: float, height: float) -> list[int]:
    """Fill each page to `height`. Only a group that is taller than the whole `room` is parted."""
    breaks, bounds, rows = [], [0, *groups, len(edges) - 1], len(edges) - 1
    while (end := max(top + 1, bisect_right(edges, edges[top] + height) - 1)) < rows:
        after = bisect_right(bounds, end)
        first, last = bounds[after - 1], bounds[after]
        if edges[last] - edges[first] <= room:
            end = first if first > top else last
        elif first > top and end - first < 3:  # not right below its heading
            end = first
        breaks += [end] * (end < rows)
        top = end
    return breaks
