"""What is to be apportioned, and among whom.

Uncontested districts leave with their seats (SZ §20; UR Art. 27; VS Art. 158 and 159), and parties below the
quorum take no part. Nor do the others, unrelated lists under one name, though their votes count.
"""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from biprop.errors import Fault, Remedy, raise_faults
from biprop.frozen import frozen
from biprop.law.allocation import Admission, Uncontested
from biprop.law.quorum import apply_quorum
from biprop.law.voters import party_voter_numbers
from biprop.law.wording import why_uncontested
from biprop.messages import Message
from biprop.model.election import MOST_SEATS, Cell, Election, Votes
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.rounding.problem import UNBOUNDED


@frozen(eq=False)
class Contest:
    """The election's table, in which uncontested and awaited districts have neither votes nor seats."""

    election: Election
    rules: Rules
    votes: Votes
    district_seats: tuple[int, ...]
    uncontested: tuple[Uncontested, ...]
    minimum_seats: NDArray[np.int64] | None
    maximum_seats: NDArray[np.int64] | None
    awaited: tuple[int, ...] = ()

    def with_uncontested(self, apportioned: NDArray[np.int64]) -> NDArray[np.int64]:
        """The whole seat table, read-only: a sole list takes the seats of its district."""
        seats = apportioned.copy()
        for walkover in self.uncontested:
            if walkover.party is not None:
                seats[walkover.district, walkover.party] = self.election.district_seats[walkover.district]
        seats.flags.writeable = False
        return seats


def contest_of(election: Election, rules: Rules) -> Contest:
    """Take the uncontested and the awaited districts out.

    Raises InputError for totals that the rules cannot work with.
    """
    votes, seats = election.votes, list(election.district_seats)
    uncontested, awaited, faults = [], [], []
    unfinished, late = election.unfinished_districts, {unit.district for unit in election.outstanding_units}
    has_votes = votes.units > 0
    lists = has_votes.sum(axis=1)
    only_others = (lists > 0) & ~(has_votes & election.may_win).any(axis=1)
    for district in np.flatnonzero(((lists < 2) | only_others) & (np.array(seats) > 0)).tolist():
        # A list that was elected tacitly stood, but has no votes.
        standing = np.flatnonzero(votes.units[district] if lists[district] else votes.stood[district])
        name = election.districts[district]
        is_sole = rules.uncontested == "single-list" and len(standing) == 1 and election.may_win[standing[0]]
        if name in late and (not lists[district] or is_sole or only_others[district]):
            awaited.append(district)  # its further reports may bring further lists
        elif only_others[district]:
            faults.append(_without_votes(election, district, [election.parties[p] for p in standing]))
        elif is_sole:
            uncontested.append(Uncontested(district, int(standing[0])))
        elif (
            not lists[district]
            and rules.uncontested != "error"
            and not (standing.size and name in unfinished)
        ):
            uncontested.append(Uncontested(district, None))
        elif not lists[district]:
            faults.append(_without_votes(election, district))
    if leaving := [*awaited, *(walkover.district for walkover in uncontested)]:
        units = votes.units.copy()
        for district in leaving:
            units[district] = seats[district] = 0
        votes = Votes.of_units(units, votes.scale, votes.stood)
    raise_faults([*faults, *_faulty_totals(election, rules, sum(seats)), *_seats_for_others(election)])
    minimum, maximum = (
        _table(election.minimum_seats, 0, votes),
        _table(election.maximum_seats, UNBOUNDED, votes),
    )
    return Contest(election, rules, votes, tuple(seats), tuple(uncontested), minimum, maximum, tuple(awaited))


def admit(contest: Contest) -> Admission:
    """Work out the voter numbers and apply the quorum. Party seats that are given replace the quorum."""
    election, notices = contest.election, list(_notices(contest))
    voter_numbers = party_voter_numbers(contest.votes, contest.district_seats, contest.rules)
    quorum = apply_quorum(contest.votes, voter_numbers, contest.rules)
    if election.party_seats is not None:
        given = zip(election.parties, election.party_seats, quorum, strict=False)
        if below := [party for party, seats, figure in given if seats and not figure.passed]:
            notices.append(Notice(Message("law.given_below_quorum", parties=below), prominent=True))
        notices.append(Notice(Message("law.party_seats_given")))
        quorum = ()
    passed = [figure.passed for figure in quorum] or [True] * len(election.parties)
    admitted = tuple((election.may_win & passed).tolist())
    return Admission(voter_numbers, quorum, admitted, tuple(notices))


def others_notices(election: Election) -> Iterator[Notice]:
    if election.others:
        yield Notice(Message("law.others", names=election.other_names), prominent=True)


def _notices(contest: Contest) -> Iterator[Notice]:
    election, rules = contest.election, contest.rules
    yield from others_notices(election)
    for walkover in contest.uncontested:
        yield Notice(why_uncontested(election, rules, walkover), prominent=True)
    seatless = [row for row, seats in enumerate(election.district_seats) if not seats]
    if names := [election.districts[row] for row in seatless if contest.votes.units[row].any()]:
        yield Notice(Message(f"law.seatless_{rules.votes_per_voter}", districts=names))


def _without_votes(election: Election, district: int, others: Sequence[str] = ()) -> Fault:
    name, seats = election.districts[district], election.district_seats[district]
    return Fault(
        Message("law.only_others", district=name, seats=seats, names=others)
        if others
        else Message("law.no_votes", district=name, seats=seats),
        _file_of(election, name),
        remedies=(Remedy("leave_out", (name,), Message("law.enter_votes"), Message("law.enter_or_tick")),),
        district=name,
    )


def _file_of(election: Election, district: str | None = None) -> str | None:
    """The file with the district's votes, or with all votes. None if no single one has them."""
    if not election.is_from_several_files:
        return election.provenance.file
    files = {unit.file for unit in election.units if unit.district == district} - {""}
    return files.pop() if len(files) == 1 else None


def _faulty_totals(election: Election, rules: Rules, seats: int) -> Iterator[Fault]:
    if seats > MOST_SEATS:
        yield Fault(Message("law.too_many_seats", seats=seats, most=MOST_SEATS), _file_of(election))
    if election.party_seats is not None and rules.each_district_alone:
        yield Fault(Message("law.party_seats_alone"))
    elif election.party_seats is not None and sum(election.party_seats) != seats:
        yield Fault(Message("law.totals_differ", parties=sum(election.party_seats), districts=seats))


def _seats_for_others(election: Election) -> Iterator[Fault]:
    for name, seats in zip(election.parties, election.party_seats or (), strict=False):
        if seats and name in election.others:
            yield Fault(Message("law.others_given", name=name, seats=seats))
    for cell, seats in sorted(election.minimum_seats.items()):
        district, name = election.list_name(cell)
        if seats and name in election.others:
            yield Fault(Message("law.others_minimum", name=name, district=district, seats=seats))


def _table(bounds: Mapping[Cell, int], otherwise: int, votes: Votes) -> NDArray[np.int64] | None:
    if not bounds:
        return None
    table = np.full(votes.units.shape, otherwise, dtype=np.int64)
    for cell, seats in bounds.items():
        table[cell] = seats
    return table
