"""The parliament as a half circle around the origin.

Without colour vision it reads by the band around it, which is cut between parties and labelled.
"""

import math
from itertools import pairwise

from biprop.frozen import frozen
from biprop.messages import Message
from biprop.reports.html.colours import Look
from biprop.reports.html.environment import page_number
from biprop.reports.html.parliament import Delegation, Parliament
from biprop.reports.html.svg import Chart, draw, text_width

_MOST_DOTS = 750  # beyond that, the band fills the half circle
_INNER, _OUTER, _BAND, _LABELS = 84, 200, (204, 208), 214  # radii
_TYPE, _LONGEST_NAME = 13, 20
_OPEN = Look("#eceff2")


@frozen
class Label:
    name: str
    x: int
    y: int
    anchor: str
    left: int
    right: int

    def covers(self, other: "Label") -> bool:
        return abs(self.y - other.y) <= _TYPE and self.left < other.right and other.left < self.right


@frozen
class Bench:
    """One party's part of the chamber."""

    name: str
    seats: str
    figure: str  # under which the page checks that number
    colour: str
    ringed: bool  # its dots are rings
    dots: list[tuple[str, str]]
    band: str  # an SVG path
    label: Label | None  # if there is room


def hemicycle(parliament: Parliament, language: str) -> Chart:
    no_party, unfilled = (Message(key).text(language) for key in ("report.no_party", "report.open_seats"))
    parties = [
        (party.name or no_party, party.seats, f"delegation {party.position}", party.look)
        for party in parliament.seated
    ]
    parties += [(unfilled, parliament.open_seats, "open-seats", _OPEN)] if parliament.open_seats else []
    dots, radius = _dots(parliament.size) if 0 < parliament.size <= _MOST_DOTS else ([], 0)
    benches: list[Bench] = []
    before, rings = 0, _rings(parliament.seated)
    for place, (name, seats, figure, look) in enumerate(parties):
        start, end = (math.pi * seat / parliament.size for seat in (before, before + seats))
        count, taken = page_number(seats, language), [bench.label for bench in benches if bench.label]
        band = _sector(start, end, *(_BAND if dots else (_INNER, _BAND[1])))
        label = _label(name, count, (start + end) / 2, taken)
        benches.append(
            Bench(
                name, count, figure, look.colour, place in rings, dots[before : before + seats], band, label
            )
        )
        before += seats
    half = max([_LABELS + 30, *(max(-own.label.left, own.label.right) for own in benches if own.label)])
    return Chart(
        "seats",
        Message("report.result"),
        Message("report.hemicycle", seats=parliament.size, parties=[_entry(bench) for bench in benches]),
        (-half, -_LABELS - 30, 2 * half, _LABELS + 38),
        draw("report/charts/hemicycle.html", language, benches=benches, radius=radius, parliament=parliament),
        [(bench.colour, _entry(bench)) for bench in benches],
    )


def _rings(seated: list[Delegation]) -> set[int]:
    """Of two neighbours that look alike in grey, the smaller is drawn as rings."""
    rings: set[int] = set()
    for place, party in sorted(enumerate(seated), key=lambda entry: entry[1].seats):
        solid = {place - 1, place + 1}.intersection(range(len(seated))) - rings
        if any(party.look.is_as_light_as(seated[neighbour].look) for neighbour in solid):
            rings.add(place)
    return rings


def _entry(bench: Bench) -> str:
    return f"{bench.name}\u00a0{bench.seats}"


def _dots(total: int) -> tuple[list[tuple[str, str]], float]:
    """The seats from left to right and their radius, in the fewest rows that hold them all."""
    rows = 1
    while math.pi * rows * rows * (_OUTER + _INNER) / 2 / (_OUTER - _INNER) < total:
        rows += 1
    depth = (_OUTER - _INNER) / rows
    radii = [_INNER + depth * (row + 0.5) for row in range(rows)]
    filled = [round(total * math.fsum(radii[:row]) / math.fsum(radii)) for row in range(rows + 1)]
    counts = [after - before for before, after in pairwise(filled)]
    places = [
        (math.pi * (seat + 0.5) / count, radius)
        for radius, count in zip(radii, counts, strict=True)
        for seat in range(count)
    ]
    return [_point(*place) for place in sorted(places)], round(min(0.43 * depth, 24), 1)


def _sector(start: float, end: float, inner: int, outer: int) -> str:
    gap = min(0.008, (end - start) / 4)
    corners = (start + gap, outer), (end - gap, outer), (end - gap, inner), (start + gap, inner)
    first, second, third, fourth = (" ".join(_point(*corner)) for corner in corners)
    return f"M{first}A{outer} {outer} 0 0 1 {second}L{third}A{inner} {inner} 0 0 0 {fourth}z"


def _label(name: str, seats: str, angle: float, taken: list[Label]) -> Label | None:
    """Beside the middle of a party's band, or a little further on if another label is in the way."""
    name = name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1].rstrip() + "…"
    width = text_width(f"{name} {seats}", _TYPE)
    for turn, lift in (0, 0), (0.02, 0), (0.04, 0), (0, _TYPE + 2), (0.06, 0):
        across, up = -math.cos(angle + turn), math.sin(angle + turn)
        x, y = round(_LABELS * across), round(4 - (_LABELS + 5 * up) * up - lift * up)
        anchor, behind = ("end", width) if across < -0.15 else ("start", 0)
        anchor, behind = ("middle", width // 2) if abs(across) <= 0.15 else (anchor, behind)
        label = Label(name, x, y, anchor, x - behind, x - behind + width)
        if y <= 4 and not any(map(label.covers, taken)):
            return label
    return None


def _point(angle: float, radius: float) -> tuple[str, str]:
    return f"{-radius * math.cos(angle):z.1f}", f"{-radius * math.sin(angle):z.1f}"
