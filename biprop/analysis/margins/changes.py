"""What a margin is, and what happens there."""

from typing import Literal

import numpy as np

from biprop.analysis.margins.paths import Moves
from biprop.frozen import frozen
from biprop.law.allocation import Allocated, Allocation
from biprop.model.election import Cell, Election
from biprop.model.regions import RegionName

# The steps of the law, in their order. "votes" is a list's first vote or its last.
Route = Literal["votes", "quorum", "upper", "winner", "lower"]
# "refused": the rules take no such votes, as where a district is left without any.
Outcome = Literal["seats-move", "lot-needed", "impossible", "refused"]


@frozen
class Change:
    """With `votes` more (`sign` 1) or fewer (−1) for one list, the table is no longer the only one."""

    cell: Cell
    sign: int
    votes: int
    route: Route | None  # None where it rests on a lot already, and `votes` is 0
    outcome: Outcome
    moves: Moves = ()
    tied_parties: tuple[int, ...] = ()
    tied_cells: tuple[Cell, ...] = ()
    passing: tuple[int, ...] = ()  # parties that then reach the quorum, and now do not
    failing: tuple[int, ...] = ()
    falls_back: bool = False  # whether each district is then apportioned by itself, and now is not
    region: RegionName | None = None  # where the election has several

    @property
    def party_moves(self) -> dict[int, int]:
        """The seats that parties win or lose overall."""
        totals: dict[int, int] = {}
        for (_, party), seats in self.moves:
            totals[party] = totals.get(party, 0) + seats
        return {party: seats for party, seats in sorted(totals.items()) if seats}


def ties_for_first_place(election: Election) -> dict[int, tuple[int, ...]]:
    """The districts where several lists have the most votes, each with their parties."""
    strongest = election.strongest_lists()
    tied = np.flatnonzero(strongest.sum(axis=1) > 1).tolist()
    return {district: tuple(np.flatnonzero(strongest[district]).tolist()) for district in tied}


def change_between(
    now: Allocation, then: Allocation | None, cell: Cell, sign: int, votes: int, route: Route | None
) -> Change:
    if then is None:
        return Change(cell, sign, votes, route, "refused")
    moved = np.zeros((0, 0), dtype=int)
    if isinstance(now, Allocated) and isinstance(then, Allocated):
        moved = then.seats - now.seats
    admitted = list(enumerate(zip(now.admitted, then.admitted, strict=True)))
    return Change(
        cell,
        sign,
        votes,
        route,
        "seats-move" if isinstance(then, Allocated) else then.status,
        tuple(((row, column), int(moved[row, column])) for row, column in np.argwhere(moved).tolist()),
        then.tied_parties,
        then.tied_cells,
        tuple(party for party, (before, after) in admitted if after > before),
        tuple(party for party, (before, after) in admitted if after < before),
        then.each_district_alone > now.each_district_alone,
    )
