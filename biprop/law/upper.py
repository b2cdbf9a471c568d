"""The upper apportionment: seats for the parties, by their voter numbers (GR Art. 27; ZG §52d)."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from biprop.law.allocation import Admission, Conflict, Undrawn, UpperApportionment, Winners
from biprop.law.conflicts import explain_shares
from biprop.law.contest import Contest
from biprop.law.needless_lot import seats_without_lot
from biprop.law.seat_lots import party_tie, seats_drawn
from biprop.law.urn import Urn
from biprop.messages import Message
from biprop.model.notices import Notice
from biprop.rounding import single
from biprop.rounding.methods import method
from biprop.rounding.problem import UNBOUNDED


def apportion_parties(
    contest: Contest, admission: Admission, winners: Winners, urn: Urn
) -> UpperApportionment | Undrawn | Conflict:
    """Give each admitted party its seats: its voter number ÷ the election key, rounded."""
    parties, given = contest.election.parties, contest.election.party_seats
    if given is not None or not any(contest.district_seats):
        return UpperApportionment(given or (0,) * len(parties))
    problem = _problem(contest, admission)
    if not problem.feasible:
        reason, concerned = explain_shares(problem, parties, Message("law.overall"))
        return Conflict((reason,), parties=concerned)
    if not (shares := single.share(problem)).tied:
        return UpperApportionment(shares.seats, problem)
    tie, notices = party_tie(problem, shares, parties), tuple[Notice, ...]()
    if (regardless := seats_without_lot(contest, admission, winners, shares)) is not None:
        notices = (Notice(Message("law.needless_lot", parties=[option.name for option in tie.options])),)
    drawn = urn.draw(tie) if regardless is None else urn.recall(tie)
    if drawn is None and regardless is not None:
        return UpperApportionment(regardless, problem, tie, notices=notices)
    if drawn is None:
        return Undrawn(tied_parties=shares.tied)
    seats = seats_drawn(shares, drawn, parties)
    return UpperApportionment(seats, problem, tie, tied_parties=shares.tied, notices=notices)


def _problem(contest: Contest, admission: Admission) -> single.DivisorProblem:
    numbers = [
        number if passed else Fraction(0)
        for number, passed in zip(admission.voter_numbers, admission.admitted, strict=True)
    ]
    seats, rounding = sum(contest.district_seats), method(contest.rules.upper_method)
    problem = single.DivisorProblem.of(numbers, seats, rounding, *party_bounds(contest, admission.admitted))
    # A party whose voter number rounds to 0 still has votes, and so keeps its minimum.
    bounds = zip(numbers, problem.min_seats, problem.max_seats, strict=True)
    return replace(problem, max_seats=[most if number else least for number, least, most in bounds])


def party_bounds(contest: Contest, admitted: Sequence[bool]) -> tuple[list[int] | None, list[int] | None]:
    """A party's bounds are the sums of its lists' bounds, in the districts with seats."""
    min_seats = max_seats = None
    with_seats = np.array(contest.district_seats) > 0
    if contest.minimum_seats is not None:
        min_seats = (contest.minimum_seats[with_seats].sum(axis=0) * np.array(admitted)).tolist()
    if contest.maximum_seats is not None:
        lists = contest.votes.units[with_seats] > 0
        sums = (contest.maximum_seats[with_seats] * lists).sum(axis=0)
        max_seats = np.where(lists.any(axis=0), sums, UNBOUNDED).tolist()
    return min_seats, max_seats
