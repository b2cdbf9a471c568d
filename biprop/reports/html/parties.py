"""Each party's figures as the page shows them, from the quorum to the upper apportionment."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from biprop.exact import rounded_text
from biprop.law.allocation import Allocated
from biprop.reports.quotients import divided, dividend_text, quotient_text, share_text
from biprop.rounding.methods import method


@dataclass(frozen=True)
class Party:
    """The texts are plain decimals, and empty where they do not apply."""

    position: int
    name: str
    seats: int
    admitted: bool
    voters: str
    voter_share: str
    seat_share: str
    quotient: str
    district_share: str
    total_share: str
    bound: tuple[str, int] | None  # "minimum" or "maximum", where its lists' bounds overrule its quotient


def parties(allocation: Allocated) -> list[Party]:
    seats = allocation.party_seats or ()
    all_voters, all_seats = sum(allocation.voter_numbers), sum(allocation.election.district_seats)
    places, found = _voter_places(allocation), []
    for party, (name, voters) in enumerate(
        zip(allocation.election.parties, allocation.voter_numbers, strict=True)
    ):
        admitted = not allocation.quorum or allocation.quorum[party].passed
        shown_voters, quotient = _upper(allocation, voters, admitted, places)
        shares = _per_cent(voters, all_voters), _per_cent(seats[party], all_seats)
        quorum, bound = _quorum_shares(allocation, party), _bound(allocation, party) if quotient else None
        found.append(
            Party(party, name, seats[party], admitted, shown_voters, *shares, quotient, *quorum, bound)
        )
    return found


def quorum_base(allocation: Allocated) -> tuple[Sequence[Fraction], int | None]:
    """The parties' figures that the overall quorum is measured on, and the places to show them with."""
    if allocation.rules.total_quorum_base != "votes":
        return allocation.voter_numbers, _voter_places(allocation)
    votes = allocation.election.votes
    contested = np.delete(votes.units, [walkover.district for walkover in allocation.uncontested], axis=0)
    return [Fraction(units, votes.scale) for units in contested.sum(axis=0).tolist()], None


def _voter_places(allocation: Allocated) -> int:
    return 0 if all(number.denominator == 1 for number in allocation.voter_numbers) else 2


def _upper(allocation: Allocated, voters: Fraction, admitted: bool, places: int) -> tuple[str, str]:
    key, rounding = allocation.election_key, method(allocation.rules.upper_method)
    if key is None or not admitted:
        return rounded_text(voters, places), ""
    return dividend_text(voters, key, rounding, places), quotient_text(divided(voters, key), rounding)


def _bound(allocation: Allocated, party: int) -> tuple[str, int] | None:
    election, key = allocation.election, allocation.election_key
    if key is None or allocation.upper_seats is None:
        return None
    fewest, most = method(allocation.rules.upper_method).roundings(
        divided(allocation.voter_numbers[party], key)
    )
    if fewest <= allocation.upper_seats[party] <= most:
        return None
    raised = allocation.upper_seats[party] > most
    kind, bounds = ("minimum", election.minimum_seats) if raised else ("maximum", election.maximum_seats)
    apart = {walkover.district for walkover in allocation.uncontested}
    lists = [(district, party) for district in range(len(election.districts)) if district not in apart]
    if raised:
        lists = [cell for cell in lists if election.district_seats[cell[0]]]
    return kind, sum(bounds.get(cell, 0) for cell in lists if election.votes.units[cell])


def _quorum_shares(allocation: Allocated, party: int) -> tuple[str, str]:
    if not allocation.quorum:
        return "", ""
    figure, rules = allocation.quorum[party], allocation.rules
    return share_text(figure.district_share, rules.district_quorum), share_text(
        figure.total_share, rules.total_quorum
    )


def _per_cent(part: Fraction | int, whole: Fraction | int) -> str:
    return rounded_text(100 * Fraction(part) / whole, 1) if whole else ""
