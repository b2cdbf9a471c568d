"""Exact numbers and rounding methods in a spreadsheet's arithmetic, which keeps 15 digits."""

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.exact import Exact, decimal_places, exact_text, log
from biprop.rounding.methods import Method

Floats = NDArray[np.float64]
Bounds = tuple[int, int | None]  # minimum and maximum seats

# A figure this near a signpost or a quorum, relatively, is on it as far as a spreadsheet can tell.
TOLERANCE = 1e-12
_MOST_PLACES = 12


def in_range(number: Exact) -> bool:
    """Whether a spreadsheet can divide by the number twice without overflow."""
    return abs(log(number)) < 250


def shown(number: Exact | int) -> float:
    """The number as a cell holds it."""
    return float(f"{float(number):.15g}")


def is_shown_exactly(number: Exact | int) -> bool:
    return isinstance(number, Fraction | int) and (
        not number or (in_range(Fraction(number)) and Fraction(repr(shown(number))) == number)
    )


def places_of(number: Exact | int, most: int = _MOST_PLACES) -> int:
    """The decimal places that show all of the number, or as much as is useful."""
    places = decimal_places(number) if isinstance(number, Fraction | int) else None
    if places == 0:
        return 0
    digits_left = min(30, max(0, most - int(log(number) / np.log(10))))
    return digits_left if places is None else min(places, digits_left)


def places_in(text: str) -> int:
    return min(8, len(text.partition(".")[2]))


def rounded(method: Method, quotients: Floats) -> NDArray[np.int64]:
    """What `rounding_formula` gives, away from the signposts."""
    return np.where(quotients > 0, method.round(np.minimum(quotients, 1e15)), 0)


def rounding_range(method: Method, quotients: Floats) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The fewest and the most seats within the tolerance; they differ on a signpost."""
    return rounded(method, quotients * (1 - TOLERANCE)), rounded(method, quotients * (1 + TOLERANCE))


def rounding_formula(method: Method, quotient: str) -> str:
    whole = f"INT({quotient})"
    if method.name == "geometric":
        return f"{whole}+IF(({quotient})^2>{whole}*({whole}+1),1,0)"
    if method.offset is None:
        return f"{whole}+IF({quotient}*(2*{whole}+1)>2*{whole}*({whole}+1),1,0)"
    # LibreOffice's ROUNDUP ignores the digits after the twelfth.
    usual = {"standard": f"ROUND({quotient},0)", "down": whole, "up": f"-INT(-{quotient})"}
    return usual.get(method.name) or f"INT({quotient}+{exact_text(1 - method.offset)})"


def signpost_formula(method: Method, quotient: str, allocated: str) -> str:
    """On a signpost both roundings are lawful: this gives the `allocated` seats if they are one of them."""
    down, up = (rounding_formula(method, f"{quotient}*(1{sign}{TOLERANCE:.0E})") for sign in "-+")
    return f"MEDIAN({down},{allocated},{up})"


def bounded(seats: int, least: int, most: int | None) -> int:
    return max(seats, least) if most is None else min(max(seats, least), most)


def bounded_formula(seats: str, least: int, most: int | None) -> str:
    raised = f"MAX({seats},{least})" if least else seats
    return raised if most is None else f"MIN({raised},{most})"


def quotient_places(method: Method, quotients: Floats) -> NDArray[Any]:
    """Three places, or as many more as it takes for the shown quotient to round as the real one does."""
    fewest, most = rounding_range(method, quotients)
    places = np.full(quotients.shape, 3)
    unclear = fewest == most
    for count in range(3, _MOST_PLACES):
        low, high = rounding_range(method, np.round(quotients[unclear], count))
        unclear[unclear] = (low != most[unclear]) | (high != most[unclear])
        places += unclear
    return places
