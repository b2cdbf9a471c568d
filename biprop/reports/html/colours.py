"""How a party looks in charts: a colour, and a mark that tells it apart without colour vision.

``page/parties.html`` draws them.
"""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import cycle

from biprop.frozen import frozen

# Dark and light alternate, so that neighbours also differ when printed in grey.
_COLOURS = (
    "#1f5c99", "#e69f00", "#00775a", "#7cc0ea", "#a8327d", "#d9cb4a", "#4b3b8f",
    "#ef9a86", "#6b4a2b", "#8fd0b5", "#b5400f", "#b9b9c4", "#33383d",
)  # fmt: skip
# Swiss readers know their parties by these colours, and the Greens in purple would mislead them.
_CUSTOMARY = {
    name: colour
    for names, colour in (
        ("svp udc", "#2e6b30"),
        ("sp ps red", "#d7262e"),
        ("fdp plr blue", "#1f5fb0"),
        ("mitte centre centro cvp pdc ppd", "#f28c1b"),
        ("grüne verts verdi gps green greens", "#84b414"),
        ("glp pvl", "#3fb5a8"),
        ("evp pev", "#f2d231"),
        ("edu udf", "#8f4e9e"),
        ("al pda pop", "#8a1538"),
    )
    for name in names.split()
}
_LEAST_DISTANCE = 55  # in red, green and blue, between a spare colour and one that is taken
# Strokes around the origin, inside a circle of radius 5.
_MARKS = (
    "",
    "M-2.2 0h4.4",
    "M-1.6 0a1.6 1.6 0 1 0 3.2 0a1.6 1.6 0 1 0-3.2 0",
    "M-1.6 1.6l3.2-3.2",
    "M-2.2 0h4.4M0-2.2v4.4",
    "M0-2.2v4.4",
    "M-1.6-1.6l3.2 3.2M-1.6 1.6l3.2-3.2",
    "M-2 1.2l2-2.8l2 2.8",
    "M-1.8-1.2h3.6M-1.8 1.2h3.6",
    "M-1.6-1.6l3.2 3.2",
    "M-1.6-1.6h3.2v3.2h-3.2z",
    "M-2-1.2l2 2.8l2-2.8",
    "M-1.2-1.8v3.6M1.2-1.8v3.6",
    "M-.3 0h.6M0-.3v.6",
)


@frozen
class Look:
    colour: str
    mark: str  # an SVG path
    ink: str  # black or white, whichever shows on the colour


def party_looks(parties: Sequence[str], colours: Mapping[str, str]) -> list[Look]:
    """A look for each party, by position. `colours` are the user's own."""
    fixed = [_fixed_colour(party, colours) for party in parties]
    taken = set(filter(None, fixed))
    unlike = [colour for colour in _COLOURS if not any(_alike(colour, other) for other in taken)]
    spare = cycle(unlike or _COLOURS)
    chosen = [colour or next(spare) for colour in fixed]
    return [Look(colour, mark, _ink(colour)) for colour, mark in zip(chosen, cycle(_MARKS))]


def _fixed_colour(party: str, colours: Mapping[str, str]) -> str | None:
    if re.fullmatch("#[0-9a-fA-F]{6}", colours.get(party, "")):
        return colours[party]
    words = re.findall(r"\w+", party.casefold())
    return next((_CUSTOMARY[word] for word in words if word in _CUSTOMARY), None)


def _alike(colour: str, other: str) -> bool:
    return math.dist(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:])) < _LEAST_DISTANCE


def _ink(colour: str) -> str:
    red, green, blue = ((part / 255) ** 2.2 for part in bytes.fromhex(colour[1:]))
    return "#000" if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.25 else "#fff"
