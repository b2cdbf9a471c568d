"""What is to be apportioned, once the uncontested districts have left with their seats.

SZ §20; UR Art. 27; VS Art. 158 and 159.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from biprop.errors import Fault, raise_faults
from biprop.law.allocation import Uncontested
from biprop.messages import Message
from biprop.model.election import MOST_SEATS, Cell, Election, Votes
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.rounding.problem import UNBOUNDED


@dataclass(frozen=True, eq=False)
class Contest:
    """The election's table, in which uncontested districts have neither votes nor seats."""

    votes: Votes
    district_seats: tuple[int, ...]
    uncontested: tuple[Uncontested, ...]
    minimum_seats: NDArray[np.int64] | None
    maximum_seats: NDArray[np.int64] | None


def contest_of(election: Election, rules: Rules) -> Contest:
    """Raises InputError for totals that the rules cannot work with."""
    votes, seats = election.votes, list(election.district_seats)
    uncontested, faults = [], []
    lists = np.count_nonzero(votes.units, axis=1)
    for district in np.flatnonzero((lists < 2) & (np.array(seats) > 0)).tolist():
        # A list that was elected tacitly stood, but has no votes.
        standing = np.flatnonzero(votes.units[district] if lists[district] else votes.stood[district])
        if rules.uncontested == "single-list" and len(standing) == 1:
            uncontested.append(Uncontested(district, int(standing[0])))
        elif not lists[district] and rules.uncontested != "error":
            uncontested.append(Uncontested(district, None))
        elif not lists[district]:
            faults.append(_without_votes(election, district))
    if uncontested:
        units = votes.units.copy()
        for each in uncontested:
            units[each.district] = seats[each.district] = 0
        votes = Votes.of_units(units, votes.scale, votes.stood)
    raise_faults([*faults, *_faulty_totals(election, rules, sum(seats))])
    minimum, maximum = (
        _table(election.minimum_seats, 0, votes),
        _table(election.maximum_seats, UNBOUNDED, votes),
    )
    return Contest(votes, tuple(seats), tuple(uncontested), minimum, maximum)


def contest_notices(election: Election, rules: Rules, contest: Contest) -> Iterator[Notice]:
    for each in contest.uncontested:
        district, seats = election.districts[each.district], election.district_seats[each.district]
        if each.party is None:
            yield Notice(Message("law.no_list", district=district, seats=seats), prominent=True)
        else:
            party = election.parties[each.party]
            yield Notice(
                Message("law.single_list", district=district, seats=seats, party=party), prominent=True
            )
    seatless = [row for row, seats in enumerate(election.district_seats) if not seats]
    if names := [election.districts[row] for row in seatless if contest.votes.units[row].any()]:
        yield Notice(Message(f"law.seatless_{rules.votes_per_voter}", districts=names))


def _without_votes(election: Election, district: int) -> Fault:
    name, seats = election.districts[district], election.district_seats[district]
    return Fault(
        Message("law.no_votes", district=name, seats=seats),
        election.provenance.file,
        option="leave_out",
        choices=(name,),
    )


def _faulty_totals(election: Election, rules: Rules, seats: int) -> Iterator[Fault]:
    if seats > MOST_SEATS:
        yield Fault(Message("law.too_many_seats", seats=seats, most=MOST_SEATS), election.provenance.file)
    if election.party_seats is not None and rules.each_district_alone:
        yield Fault(Message("law.party_seats_alone"))
    elif election.party_seats is not None and sum(election.party_seats) != seats:
        yield Fault(Message("law.totals_differ", parties=sum(election.party_seats), districts=seats))


def _table(bounds: Mapping[Cell, int], otherwise: int, votes: Votes) -> NDArray[np.int64] | None:
    if not bounds:
        return None
    table = np.full(votes.units.shape, otherwise, dtype=np.int64)
    for cell, seats in bounds.items():
        table[cell] = seats
    return table
