"""How a sheet falls onto A4: on one page if that is legible, or else on about equally full pages."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

_ACROSS, _DOWN = 523, 748  # points of upright A4 within the margins
_LOW = _ACROSS - 25  # the height sideways, above the footer
_LARGEST, _OF_LONG_TABLES = 1.2, 0.85  # scales
_CHARACTER = 5.7  # points, with a little to spare in LibreOffice; Excel's are narrower
_UPRIGHT, _SIDEWAYS = 145, 250  # the characters that fit across legibly
_SMALLEST = _ACROSS / (_UPRIGHT * _CHARACTER)  # the scale at which they do
_USED = 0.96  # programs differ a little in their measures


class Pages(NamedTuple):
    sideways: bool
    across: int
    breaks: list[int]  # the rows that begin a further page
    height: float  # of the rows that a page holds, in points
    zoom: int | None = None  # per cent; without it, the program shrinks the sheet to fit


def pages_for(width: float, edges: Sequence[float], repeated: int, groups: Sequence[int]) -> Pages:
    """`width` is in characters, and `edges` are the points above each row and above the end.

    The first `repeated` rows head every page. `groups` are the first rows of what should stay together.

    >>> pages_for(80, [0, 15, 30], 1, [])
    Pages(sideways=True, across=1, breaks=[], height=398.4, zoom=120)
    >>> pages_for(80, range(0, 1501, 15), 0, [0, 30, 65]).breaks
    [30, 65]
    """
    across = math.ceil(width / _SIDEWAYS)
    points = width / across * _CHARACTER
    is_wide, height = width > _UPRIGHT, (edges[-1] or 1) / _USED
    upright, sideways = min(_ACROSS / points, _DOWN / height, 1), min(_DOWN / points, _LOW / height)
    if sideways >= max(upright, _SMALLEST) or (is_wide and _LOW / height >= _SMALLEST):
        scale = min(sideways, _LARGEST if across == 1 else 1)
        return Pages(True, across, [], _USED * _LOW / scale, int(100 * scale) if scale > 1.01 else None)
    if upright >= _SMALLEST:
        return Pages(False, across, [], _USED * _DOWN / upright)
    # A fixed scale, so that a page holds the same rows in every program.
    scale = min(_OF_LONG_TABLES, (_DOWN if is_wide else _ACROSS) / points)
    page = _USED * (_LOW if is_wide else _DOWN) / scale
    room = page - edges[repeated]
    breaks = _breaks(edges, repeated, groups, room, room)
    # The least height that needs no further page spreads the rows evenly.
    evenly = (_breaks(edges, repeated, groups, room, room * share / 50) for share in range(25, 50))
    breaks = next((own for own in evenly if len(own) <= len(breaks)), breaks)
    return Pages(is_wide, across, breaks, page, int(100 * scale) if across == 1 else None)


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
