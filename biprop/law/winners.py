"""Each district's strongest list, which is owed the winner's seat (GR Art. 28 para. 2; ZG §52e para. 1a)."""

from collections.abc import Iterable

import numpy as np

from biprop.law.allocation import Winners
from biprop.law.contest import Contest
from biprop.law.urn import Urn
from biprop.messages import Message
from biprop.model.election import Cell, Election
from biprop.model.lots import Option, Tie
from biprop.model.notices import Notice


def name_winners(contest: Contest, urn: Urn) -> Winners:
    """Find the strongest list of each district that has seats.

    No statute covers a tie for first place: all the tied lists win if the district has seats for them.
    """
    if not contest.rules.winner_seat:
        return Winners()
    strongest = contest.election.strongest_lists() & (np.array(contest.district_seats) > 0)[:, None]
    notices = []
    for district in np.flatnonzero(strongest.sum(axis=1) > 1).tolist():
        tied = np.flatnonzero(strongest[district]).tolist()
        winners, notice = _first_place(contest.election, district, tied, urn)
        strongest[district, [party for party in tied if party not in winners]] = False
        notices += [notice] if notice else []
    cells: tuple[Cell, ...] = tuple((district, party) for district, party in np.argwhere(strongest).tolist())
    return Winners(cells, notices=tuple(notices))


def winner_tie(district: str, parties: Iterable[str]) -> str:
    """The tie's id. It names the parties, so that an option's number cannot come to mean another one."""
    return f"winner {district}: {' / '.join(sorted(parties))}"


def _first_place(
    election: Election, district: int, tied: list[int], urn: Urn
) -> tuple[list[int], Notice | None]:
    name, parties = election.districts[district], {election.parties[party]: party for party in tied}
    facts = {"district": name, "parties": sorted(parties), "votes": election.votes[district, tied[0]]}
    if len(tied) <= election.district_seats[district]:
        return tied, Notice(Message("law.first_place_shared", **facts))
    options = tuple(Option(party, party) for party in sorted(parties))
    tie = Tie(
        winner_tie(name, parties), "winner", options, district=name, votes=election.votes[district, tied[0]]
    )
    named = urn.offer(tie)
    if named is None:
        return [], Notice(Message("law.first_place_open", **facts), prominent=True)
    return [parties[named[0].name]], None
