"""What the seats of the districts are worked out from."""

from typing import Literal

from biprop.frozen import frozen
from biprop.model.notices import Notice

SeatMethod = Literal[
    "rounding",  # one divisor, standard rounding
    "remainders",  # whole quotas, then the largest remainders
    "advance-repeated",  # as that, after rounds in which districts below the quota get one seat and leave
    "advance-once",  # one such round, and an exact quota for the rest
    "advance-minimum",  # rounds in which districts below the minimum get it and leave
    "first-seat",  # one seat each, the rest by Hagenbach-Bischoff
]


@frozen
class Population:
    """The people who count, by district: at least one in each, under unique names."""

    districts: tuple[str, ...]
    people: tuple[int, ...]
    checksums: tuple[tuple[str, str], ...] = ()  # name and SHA-256 of each input file
    remarks: tuple[Notice, ...] = ()


@frozen
class SeatRule:
    """How a canton shares its parliament's seats among the districts."""

    method: SeatMethod
    minimum: int = 0  # seats for each district
    article: str = ""
    counted: str = "residents"  # or "swiss", "settled", "voters"
    orders_lot: bool = False  # otherwise the statute is silent on ties
