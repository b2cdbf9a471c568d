"""One apportionment from the quorum to the lists' seats: that of the parliament, or of one of its regions."""

import numpy as np

from biprop.law.allocation import Allocated
from biprop.law.findings import quorum_base, standing, uncontested_districts
from biprop.model.election import Cell
from biprop.reports.html import tables
from biprop.reports.html.environment import page_decimal
from biprop.reports.html.parties import parties
from biprop.reports.quotients import quotient_text, voter_places
from biprop.rounding.methods import Method, method


def figures(allocation: Allocated, language: str) -> dict[str, object]:
    """What ``report/steps.html`` shows."""
    rules, large = allocation.rules, allocation.election.votes.stood.size > tables.MOST_CELLS
    weighted, seats = rules.votes_per_voter != "one" or rules.round_voter_numbers, allocation.seats.tolist()
    return {
        "parties": parties(allocation),
        "quorum_base": quorum_base(allocation),
        "voter_places": voter_places(allocation.voter_numbers),
        "seats": seats,
        "marks": tables.marks(allocation),
        "apart": uncontested_districts(allocation),
        "dropped": set(allocation.winners_dropped),
        "named": _named_winners(allocation),
        "lines": list(tables.list_lines(allocation, seats, language)) if large else None,
        "votes": None if large else tables.votes_table(allocation, language),
        "voters": tables.voters_table(allocation, language) if weighted and not large else None,
        "quotients": None if large else tables.quotients_table(allocation, language),
        "has_dashes": _has_dashes(allocation),
        "example": _example(allocation, language),
    }


def script_rules(allocation: Allocated) -> dict[str, object]:
    """The rules by which the page's script checks these steps."""
    rules = allocation.rules
    return {
        "districts": len(allocation.election.districts),
        "parties": standing(allocation),
        "upper": _rounding(method(rules.upper_method)),
        "lower": _rounding(method(allocation.lower_method)),
        "weighted": rules.votes_per_voter == "district-seats",
        "roundVoters": rules.round_voter_numbers,
        "districtQuorum": bool(allocation.quorum) and rules.district_quorum is not None,
        "totalQuorum": bool(allocation.quorum) and rules.total_quorum is not None and rules.total_quorum_base,
        "bothQuorums": rules.quorum == "all",
        "winnerSeat": rules.winner_seat and not allocation.each_district_alone,
        "uncontested": rules.uncontested,
        "alone": allocation.each_district_alone,
        "fallback": allocation.each_district_alone and not rules.each_district_alone,
        "givenSeats": allocation.election.party_seats is not None,
    }


def _has_dashes(allocation: Allocated) -> bool:
    """Whether the lists' table lacks a list or a divisor."""
    shown, divisors = standing(allocation), allocation.divisors
    lacks_divisor = None in (*divisors.districts, *(divisors.parties[party] for party in shown))
    return lacks_divisor or not allocation.election.votes.stood[:, shown].all()


def _named_winners(allocation: Allocated) -> dict[int, int]:
    """The party that a recorded decision made a district's winner."""
    named = {lot.tie.district for lot in allocation.lots if lot.tie.stage == "winner"}
    return {row: party for row, party in allocation.winners if allocation.election.districts[row] in named}


def _example(allocation: Allocated, language: str) -> tuple[Cell, str] | None:
    """The strongest list of the first district that has a quotient, and that quotient."""
    for district, row in enumerate(allocation.election.votes.units):
        for party in np.argsort(-row, kind="stable").tolist():
            if quotient := allocation.quotient((district, party)):
                text = quotient_text(quotient, method(allocation.lower_method))
                return (district, party), page_decimal(text, language)
    return None


def _rounding(rounding: Method) -> object:
    return rounding.name if rounding.offset is None else rounding.offset.as_integer_ratio()
