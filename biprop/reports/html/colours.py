"""Each party's colour in charts, and its place from left to right.

Swiss readers know both, and the Greens in purple or the SVP on the left would mislead them.
"""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import cycle

from biprop.frozen import frozen

# From left to right: a colour, and the party's names as regular expressions for whole words.
# Usual neighbours differ in lightness, so that they also part in grey and without colour vision.
_SPECTRUM = (
    ("#a8201a", "pda|pop|pst|pdl|solidarités|eàg|ensemble à gauche|partei der arbeit"),
    ("#6e1040", "al|alternative liste|basta"),
    ("#d7262e", r"j?sp|spo|spgb|ps|pss|juso|js|giso|sozialdemokrat\w*|socialist[aei]s?|red"),
    ("#9cc92b", r"grünen?|gruene|gps|gp|jg|alg|^alternative$|verte?s|vert e s|verdi|verda|greens?"),
    ("#1d7f9c", r"csp|cspo|pcs|pcsi|neo|christlich ?sozial\w*|centre gauche"),
    ("#1f9a90", r"j?glp|j?pvl|jvl|grünliberal\w*|ver[td]\w*(?: e s)? lib[eé]ra\w*|green liberals?"),
    ("", ""),  # the place of those that are not known: neither wing
    ("#f7e04b", "j?evp|pev|evangelische volkspartei"),
    ("#f28c1b", "mitte|centre|centro|center|j?cvp|cvpo|j?dc|pdc|ppd"),
    ("#c7a600", "j?bdp|pbd"),
    ("#1f5fb0", r"j?fdp|jf|plrt?|jlr|ldp|(?:jung)?freisinn\w*|liberalen|radicaux|radicali|blue"),
    ("#3d8f3f", "j?svp|svpo|j?udc|schweizerische volkspartei"),
    ("#6fa8dc", "lega"),
    ("#d9b93c", "mcg"),
    ("#6f2f80", "j?edu|udf"),
    ("#6b4a2b", "sd|schweizer demokraten"),
)
_UNKNOWN = _SPECTRUM.index(("", ""))
_YOUTH = r"\b(?:jung|jeune|giovan|giovent|young|giso\b|j[a-z]{1,3}\b)"
# Dark and light alternate here too.
_SPARE = (
    "#1f5c99", "#e69f00", "#00775a", "#7cc0ea", "#a8327d", "#d9cb4a", "#4b3b8f",
    "#ef9a86", "#6b4a2b", "#8fd0b5", "#b5400f", "#b9b9c4", "#33383d",
)  # fmt: skip
_LEAST_DISTANCE = 55  # in red, green and blue, between a spare colour and one that is taken


@frozen
class Look:
    colour: str

    @property
    def luminance(self) -> float:
        red, green, blue = ((part / 255) ** 2.2 for part in bytes.fromhex(self.colour[1:]))
        return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)

    @property
    def ink(self) -> str:
        """Black or white, whichever shows on the colour."""
        return "#000" if self.luminance > 0.25 else "#fff"

    def is_as_light_as(self, other: "Look") -> bool:
        """Whether the two are hard to tell apart in grey, by WCAG's contrast ratio."""
        darker, lighter = sorted((self.luminance, other.luminance))
        return (lighter + 0.05) / (darker + 0.05) < 1.25


def party_looks(parties: Sequence[str], colours: Mapping[str, str]) -> list[Look]:
    """A look for each party, by position. `colours` are the user's own.

    A joint list has the colour of its first party. Further lists of one party are paler, its youth's last.
    """
    fixed = {party: own for party, own in colours.items() if re.fullmatch("#[0-9a-fA-F]{6}", own)}
    fixed, paler = {party: fixed[party] for party in parties if party in fixed}, dict[int, str]()
    for party in sorted(parties, key=lambda party: (_is_youth(party), len(_places(party)))):
        if party not in fixed and (places := _places(party)):
            fixed[party] = paler.get(places[0], _SPECTRUM[places[0]][0])
            paler[places[0]] = _paler(fixed[party])
    unlike = [colour for colour in _SPARE if not any(_alike(colour, other) for other in fixed.values())]
    spare = cycle(unlike or _SPARE)
    return [Look(fixed.get(party) or next(spare)) for party in parties]


def left_to_right(parties: Sequence[str], order: Sequence[str] = ()) -> list[str]:
    """The parties in the usual Swiss order; those in the same place stay as they are given.

    The user's own `order` prevails. A party that it does not name follows its usual neighbour on the left.

    >>> left_to_right(["UDC", "Entremont Autrement", "PS", "Le Centre"])
    ['PS', 'Entremont Autrement', 'Le Centre', 'UDC']
    """

    def place(party: str) -> tuple[float, bool]:
        places = _places(party) or [_UNKNOWN]
        return sum(places) / len(places), _is_youth(party)

    usual = sorted(parties, key=place)
    placed = [party for party in dict.fromkeys(order) if party in parties]
    for before, party in zip([None, *usual], usual, strict=False):
        if party not in placed:
            placed.insert(0 if before is None else placed.index(before) + 1, party)
    return placed


def _places(party: str) -> list[int]:
    """The places in the spectrum of the parties that a name mentions, in the name's order."""
    words = " ".join(re.findall(r"[^\W\d_]+", party.casefold()))
    found = sorted(
        (match.start(), -match.end(), place)
        for place, (_, names) in enumerate(_SPECTRUM)
        if names and (match := re.search(rf"\b(?:{names})\b", words))
    )
    # Of two that begin with the same word the longer counts: "Verts libéraux" are not the "Verts".
    return [place for at, (start, _, place) in enumerate(found) if not at or found[at - 1][0] != start]


def _is_youth(party: str) -> bool:
    return re.search(_YOUTH, party.casefold()) is not None


def _paler(colour: str) -> str:
    return "#" + bytes(part + (235 - part) * 2 // 5 for part in bytes.fromhex(colour[1:])).hex()


def _alike(colour: str, other: str) -> bool:
    return math.dist(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:])) < _LEAST_DISTANCE
