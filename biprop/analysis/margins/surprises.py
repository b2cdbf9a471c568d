"""Lists with more votes than another in their district, and yet fewer seats."""

from typing import Literal

import numpy as np

from biprop.frozen import frozen
from biprop.law.allocation import Allocated

Reason = Literal["quorum", "no-seats", "bounds", "lot", "divisors"]


@frozen
class Surprise:
    district: int
    stronger: int  # the party with more votes
    weaker: int  # the party with more seats
    reason: Reason


def surprises(result: Allocated) -> tuple[Surprise, ...]:
    """Every such pair. The most glaring come first: the weaker list's votes as a share of the stronger's."""
    election, votes = result.election, result.election.votes
    found = [
        Surprise(district, stronger, weaker, _reason(result, district, stronger, weaker))
        for district, (units, seats) in enumerate(zip(votes.units, result.seats, strict=True))
        for stronger, weaker in np.argwhere((units[:, None] > units) & (seats[:, None] < seats)).tolist()
        if election.may_win[stronger]  # many lists together may well have more votes than one
    ]

    def rank(pair: Surprise) -> tuple[object, ...]:
        stronger, weaker = (pair.district, pair.stronger), (pair.district, pair.weaker)
        return votes[weaker] / votes[stronger], election.list_name(stronger), election.list_name(weaker)

    return tuple(sorted(found, key=rank))


def _reason(result: Allocated, district: int, stronger: int, weaker: int) -> Reason:
    result, district = result.holding(district)
    cells = {(district, stronger), (district, weaker)}
    if not result.admitted[stronger]:
        return "quorum"
    if cells.intersection(result.divisors.bounded):
        return "bounds"
    if result.divisors.parties[stronger] is None:
        return "no-seats"
    return "lot" if cells.intersection(result.tied_cells) else "divisors"
