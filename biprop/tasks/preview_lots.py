"""Show what each outcome of an open tie would do, before anything is recorded."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from math import comb

import numpy as np

from biprop.frozen import frozen
from biprop.law.allocation import Allocated, Allocation, Status, open_ties, pending_ties
from biprop.model.dossier import Dossier
from biprop.model.election import Cell
from biprop.model.lots import Decision, Option, Tie
from biprop.tasks.allocate import AllocateRequest, allocate

# Every outcome takes an allocation of its own. These bound their number, and their cells in all.
_MOST_OUTCOMES, _MOST_CELLS = 60, 100_000
_WITHIN_A_LIST = ("candidates", "substitutes")


@frozen
class Prospect:
    """What follows if `drawn` is recorded.

    The seats count from leaving the tie open, where that gives a result. Otherwise they are those beyond
    what every outcome gives.
    """

    drawn: tuple[Option, ...]
    status: Status
    seats: tuple[tuple[Cell, int], ...] | None  # None where there is no table to compare
    party_seats: tuple[tuple[int, int], ...] | None


def preview_lots(dossier: Dossier, outcome: Allocation) -> dict[str, tuple[Prospect, ...] | None]:
    """The prospects of the open ties that can move a seat, by id; None where there are too many."""
    left = min(_MOST_OUTCOMES, _MOST_CELLS // dossier.election.votes.units.size)
    previews: dict[str, tuple[Prospect, ...] | None] = {}
    for tie in open_ties(outcome):
        if tie.stage in _WITHIN_A_LIST:
            continue
        if (count := comb(len(tie.options), tie.count)) > left:
            previews[tie.id] = None
        else:
            previews[tie.id], left = _prospects(dossier, outcome, tie), left - count
    return previews


def _prospects(dossier: Dossier, outcome: Allocation, tie: Tie) -> tuple[Prospect, ...]:
    pending = pending_ties(outcome)
    # Ties that are pending together concern different lists, so any outcome of the others will do.
    beside = [other for other in pending if other != tie] if tie in pending else []
    others = [other.decided(range(1, other.count + 1)) for other in beside]
    # A tie of candidates would hide the lists' seats, so it is waited for only where it hides them already.
    elect = tie not in pending and not isinstance(outcome, Allocated)
    draws = list(combinations(tie.options, tie.count))
    results = [
        _with_lots(dossier, [tie.decided(option.name for option in drawn), *others], elect) for drawn in draws
    ]
    bases = results if tie in pending else [outcome]
    return tuple(
        Prospect(drawn, result.status, _seats_beyond(result, bases), _party_seats_beyond(result, bases))
        for drawn, result in zip(draws, results, strict=True)
    )


def _with_lots(dossier: Dossier, lots: Sequence[Decision], elect: bool) -> Allocation:
    ties = {lot.tie for lot in lots}
    earlier = [decision for decision in dossier.decisions if decision.tie not in ties]
    decisions = tuple(decision.offered() for decision in (*earlier, *lots))
    return allocate(AllocateRequest(replace(dossier, decisions=decisions), elect=elect))


def _seats_beyond(result: Allocation, bases: Sequence[Allocation]) -> tuple[tuple[Cell, int], ...] | None:
    tables = [base.seats for base in bases if isinstance(base, Allocated)]
    if not isinstance(result, Allocated) or len(tables) < len(bases):
        return None
    more = result.seats - np.min(tables, axis=0)
    return tuple(((row, column), int(more[row, column])) for row, column in np.argwhere(more).tolist())


def _party_seats_beyond(
    result: Allocation, bases: Sequence[Allocation]
) -> tuple[tuple[int, int], ...] | None:
    totals = [base.party_seats for base in bases if base.party_seats is not None]
    if result.party_seats is None or len(totals) < len(bases):
        return None
    more = np.array(result.party_seats) - np.min(totals, axis=0)
    return tuple((party, int(more[party])) for party in np.flatnonzero(more).tolist())
