"""The upper apportionment: seats for the parties, by their voter numbers (GR Art. 27; ZG §52d)."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from biprop.exact import exact_text
from biprop.law.allocation import Allocation, Conflict
from biprop.law.conflicts import explain_line
from biprop.law.contest import Contest
from biprop.law.urn import Urn
from biprop.messages import Message
from biprop.model.lots import Option, Stage, Tie
from biprop.rounding import single
from biprop.rounding.methods import method
from biprop.rounding.problem import UNBOUNDED


def apportion_parties(so_far: Allocation, contest: Contest, urn: Urn) -> Allocation:
    election, seats = so_far.election, sum(contest.district_seats)
    if election.party_seats is not None or not seats:
        return replace(so_far, upper_seats=election.party_seats or (0,) * len(election.parties))
    admitted = so_far.admitted
    numbers = [
        number if passed else Fraction(0)
        for number, passed in zip(so_far.voter_numbers, admitted, strict=True)
    ]
    line = single.Line.of(numbers, seats, method(so_far.rules.upper_method), *party_bounds(contest, admitted))
    # A party whose voter number rounds to 0 still has votes, and so keeps its minimum.
    bounds = zip(numbers, line.lower, line.upper, strict=True)
    line = replace(line, upper=[most if number else least for number, least, most in bounds])
    if not line.feasible:
        reason, parties = explain_line(line, election.parties, Message("law.overall"))
        return replace(so_far, status="impossible", conflict=Conflict((reason,), parties=parties))
    shares = single.share(line)
    settled = settle_line(line, shares, election.parties, None, urn)
    if settled is None:
        return replace(so_far, status="lot-needed", tied_parties=shares.tied)
    find_key = partial(single.divisor, line, settled)
    return replace(so_far, upper_seats=settled, tied_parties=shares.tied, find_election_key=find_key)


def settle_line(
    line: single.Line, shares: single.Shares, parties: Sequence[str], district: str | None, urn: Urn
) -> tuple[int, ...] | None:
    """The seats after any lot, overall or in one district; None while the lot is pending."""
    if not shares.tied:
        return shares.seats
    tied = {parties[party]: party for party in shares.tied}
    stage: Stage = "upper" if district is None else "district"
    options = [Option(name, name, shares.seats[party]) for name, party in tied.items()]
    evidence = [
        repr((district, name, exact_text(Fraction(line.units[party], line.scale)), shares.seats[party]))
        for name, party in tied.items()
    ]
    drawn = urn.draw(Tie.between(stage, options, shares.open_seats, evidence, district=district))
    if drawn is None:
        return None
    lucky = {tied[option.name] for option in drawn}
    return tuple(seats + (party in lucky) for party, seats in enumerate(shares.seats))


def party_bounds(contest: Contest, admitted: Sequence[bool]) -> tuple[list[int] | None, list[int] | None]:
    """A party's bounds are the sums of its lists' bounds, in the districts with seats."""
    lower = upper = None
    with_seats = np.array(contest.district_seats) > 0
    if contest.minimum_seats is not None:
        lower = (contest.minimum_seats[with_seats].sum(axis=0) * np.array(admitted)).tolist()
    if contest.maximum_seats is not None:
        lists = contest.votes.units[with_seats] > 0
        sums = (contest.maximum_seats[with_seats] * lists).sum(axis=0)
        upper = np.where(lists.any(axis=0), sums, UNBOUNDED).tolist()
    return lower, upper
