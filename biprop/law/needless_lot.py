"""A tie in the upper apportionment needs no lot if every option ends in the same seat table.

Other party seats mean another table, unless Zug's fallback overrules them (§52g). So this can happen only
if no table fits any option, or one fits just one option and is the fallback's table too.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from biprop.fitting.flow import maximum_flow
from biprop.law.allocation import Admission, ListSeats, Winners
from biprop.law.alone import apportion_alone
from biprop.law.contest import Contest
from biprop.law.lower import apportion_lists
from biprop.law.seated_table import SeatedTable
from biprop.law.urn import Urn
from biprop.rounding.single import Shares


def seats_without_lot(
    contest: Contest, admission: Admission, winners: Winners, shares: Shares
) -> tuple[int, ...] | None:
    """The party seats to go on with, since any others end the same way; None if the lot matters."""
    if contest.rules.fallback == "none":
        return None
    match list(islice(_fitting_options(contest, shares), 2)):
        case []:
            by_name = sorted(shares.tied, key=contest.election.parties.__getitem__)
            return shares.given_to(by_name[: shares.open_seats])
        case [party_seats]:
            _, lower = apportion_lists(contest, party_seats, winners, Urn())
            alone = apportion_alone(contest, admission, Urn())
            if isinstance(lower, ListSeats) and isinstance(alone, ListSeats):
                return party_seats if np.array_equal(lower.seats, alone.seats) else None
    return None


def _fitting_options(contest: Contest, shares: Shares) -> Iterator[tuple[int, ...]]:
    """The outcomes of the lot for which a table exists. One tied party is settled at a time."""
    stack = [shares]
    while stack:
        branch = stack.pop()
        if branch.open_seats in (0, len(branch.tied)):
            party_seats = branch.given_to(branch.tied[: branch.open_seats])
            if SeatedTable.of(contest, party_seats).problem.has_table():
                yield party_seats
        elif _may_fit(contest, branch):
            first, rest = branch.tied[:1], branch.tied[1:]
            stack.append(Shares(branch.seats, rest, branch.open_seats))
            stack.append(Shares(branch.given_to(first), rest, branch.open_seats - 1))


def _may_fit(contest: Contest, shares: Shares) -> bool:
    """Whether any outcome fits the districts where the parties stood, bounds on lists aside.

    Every tied party is given its seat, and an extra district takes back one from those that lose.
    """
    taken_back = np.isin(np.arange(len(shares.seats)), shares.tied)
    room = np.vstack([(contest.votes.units > 0) * np.array(contest.district_seats)[:, None], taken_back])
    rows = np.array([*contest.district_seats, len(shares.tied) - shares.open_seats], np.int64)
    return maximum_flow(room > 0, rows, np.array(shares.given_to(shares.tied), np.int64), room).complete
