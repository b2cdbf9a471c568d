"""What the records of the statutory steps say, in the form that several outputs show it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

from biprop.exact import Exact, Root, root
from biprop.law.allocation import Allocated, Allocation
from biprop.law.contest import contest_of
from biprop.rounding.methods import method

Bound = Literal["minimum", "maximum"]


def uncontested_districts(allocation: Allocation) -> set[int]:
    return {walkover.district for walkover in allocation.uncontested}


def below_quorum(allocation: Allocation) -> list[str]:
    """The names of the parties that the quorum excludes; in a whole parliament, from all its regions."""
    election = allocation.election
    names = (election.parties[party] for party in standing(allocation) if not allocation.admitted[party])
    return [name for name in names if name not in election.others]


def standing(allocation: Allocation) -> list[int]:
    """The parties to show: all, but in one region among several only those with a list there."""
    columns = allocation.election.votes.stood.T
    return [party for party, stood in enumerate(columns) if allocation.region is None or stood.any()]


def quorum_base(allocation: Allocation) -> Sequence[Fraction | int]:
    """Each party's figure that the overall quorum is measured on, uncontested districts aside."""
    if allocation.rules.total_quorum_base == "votes":
        return contest_of(allocation.election, allocation.rules).votes.party_totals()
    return allocation.voter_numbers


def upper_quotient(allocation: Allocated, party: int) -> Exact | None:
    """voter number ÷ election key; None without a key, or for a party that takes no part."""
    key = allocation.election_key
    return divided(allocation.voter_numbers[party], key) if key and allocation.admitted[party] else None


def overruling_bound(allocation: Allocated, party: int) -> Bound | None:
    """The bound of its lists that gave a party its seats, against its quotient."""
    quotient, seats = upper_quotient(allocation, party), allocation.upper_seats
    if quotient is None or seats is None:
        return None
    fewest, most = method(allocation.rules.upper_method).roundings(quotient)
    return "minimum" if seats[party] > most else "maximum" if seats[party] < fewest else None


def is_trial_draw(allocation: Allocation) -> bool:
    """Whether a seed drew a lot in place of the competent authority."""
    return any(lot.seed is not None for lot in allocation.lots)


def divided(dividend: Fraction, divisor: Exact) -> Exact:
    return root(dividend * dividend / divisor.square) if isinstance(divisor, Root) else dividend / divisor
