"""How a sheet falls onto A4: on one page if that is legible, or else on about equally full pages."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

_ACROSS, _DOWN = 523, 748  # points of upright A4 within the margins; sideways, the footer takes 25 more
_CHARACTER = 5.3  # points
_UPRIGHT, _SIDEWAYS = 150, 240  # the characters that fit across legibly
_SMALLEST = _ACROSS / (_UPRIGHT * _CHARACTER)  # the scale at which they do
_USED = 0.95  # programs differ a little in their measures


class Pages(NamedTuple):
    sideways: bool
    across: int
    breaks: list[int]  # the rows that begin a further page


def pages_for(width: float, edges: Sequence[float], repeated: int, groups: Sequence[int]) -> Pages:
    """`width` is in characters, and `edges` are the points above each row and above the end.

    The first `repeated` rows head every page. `groups` are the first rows of what should stay together.

    >>> pages_for(80, [0, 15, 30], 1, [])
    Pages(sideways=True, across=1, breaks=[])
    >>> pages_for(80, range(0, 1501, 15), 0, [0, 30, 65])
    Pages(sideways=False, across=1, breaks=[30, 65])
    """
    across = math.ceil(width / _SIDEWAYS)
    points = width / across * _CHARACTER
    upright, sideways = _DOWN * max(1, points / _ACROSS), (_ACROSS - 25) * max(1, points / _DOWN)
    is_wide = width > _UPRIGHT
    if edges[-1] <= (sideways if not is_wide else (_ACROSS - 25) / _SMALLEST):
        return Pages(True, across, [])  # a short table fills a page better this way
    if not is_wide and edges[-1] <= _DOWN / _SMALLEST:
        return Pages(False, across, [])
    room = _USED * ((sideways if is_wide else upright) - edges[repeated])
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
