"""The report as one HTML file that checks itself in the reader's browser."""

from itertools import groupby

import numpy as np

from biprop.law import wording
from biprop.law.allocation import Allocated, Allocation, Impossible
from biprop.law.findings import quorum_base, uncontested_districts
from biprop.law.rules import preset_of
from biprop.messages import NUMBER_MARKS, catalogue
from biprop.model.election import Cell
from biprop.model.lots import list_label
from biprop.model.rules import rules_name
from biprop.reports.html import charts, tables
from biprop.reports.html.environment import content_policy, page_decimal, render_page
from biprop.reports.html.hemicycle import hemicycle
from biprop.reports.html.parliament import parliament_of
from biprop.reports.html.parties import parties
from biprop.reports.html.svg import marks
from biprop.reports.quotients import quotient_text, voter_places
from biprop.rounding.methods import Method, method

_STYLES = ("report/report.css",)
_SCRIPTS = tuple(f"report/{name}.js" for name in ("exact", "read", "check_lists", "check_parties", "page"))


def render(allocation: Allocation, language: str) -> str:
    """The result; or, with a lot pending or no allocation possible, a page that says just that."""
    context: dict[str, object] = {
        "allocation": allocation,
        "election": allocation.election,
        "rules": allocation.rules,
        "preset": preset_of(allocation.rules),
        "wording": wording,
        "pattern": charts.zero_pattern(allocation, language),
        "rules_name": rules_name,
        "list_names": lambda cells: [list_label(allocation.election.list_name(cell)) for cell in cells],
    }
    if isinstance(allocation, Impossible):
        context |= {"conflict": allocation.conflict}
    if not isinstance(allocation, Allocated):
        return render_page("report/no_result.html", language, _STYLES, (), **context)
    seats = allocation.seats.tolist()
    context |= _result(allocation, language) | _lists(allocation, seats, language)
    return render_page("report/result.html", language, _STYLES, _SCRIPTS, **context)


def policy() -> str:
    """A content security policy under which a server can send any report."""
    return content_policy(_STYLES, _SCRIPTS)


def _result(allocation: Allocated, language: str) -> dict[str, object]:
    figures = parties(allocation)
    ranked = sorted(figures, key=lambda party: (-party.seats, -allocation.voter_numbers[party.position]))
    in_order = sorted(allocation.mandates, key=lambda mandates: mandates.cell)
    return {
        "provisional": marks(allocation),
        "parties": figures,
        "quorum_base": quorum_base(allocation),
        "voter_places": voter_places(allocation.voter_numbers),
        "ranked": ranked,
        "parliament": (parliament := parliament_of(allocation)),
        "hemicycle": hemicycle(parliament, language),
        "fair": (fair := charts.fair_shares(allocation)),
        "fair_chart": fair and charts.fair_chart(fair, language),
        "mandates": [(district, list(own)) for district, own in groupby(in_order, lambda held: held.cell[0])],
    }


def _lists(allocation: Allocated, seats: list[list[int]], language: str) -> dict[str, object]:
    rules, large = allocation.rules, allocation.election.votes.stood.size > tables.MOST_CELLS
    weighted = rules.votes_per_voter != "one" or rules.round_voter_numbers
    return {
        "seats": seats,
        "symbols": tables.MARKS,
        "marks": tables.marks(allocation),
        "apart": uncontested_districts(allocation),
        "dropped": set(allocation.winners_dropped),
        "named": _named_winners(allocation),
        "lines": list(tables.list_lines(allocation, seats, language)) if large else None,
        "votes": None if large else tables.votes_table(allocation, language),
        "voters": tables.voters_table(allocation, language) if weighted and not large else None,
        "quotients": None if large else tables.quotients_table(allocation, language),
        "example": _example(allocation, language),
        "settings": _settings(allocation, language),
    }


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


def _settings(allocation: Allocated, language: str) -> dict[str, object]:
    """The rules and the words for the script. Every figure it takes from the displayed text."""
    rules = allocation.rules
    return {
        "numberMarks": NUMBER_MARKS[language],
        "marks": tables.MARKS,
        "words": catalogue("selfcheck", language),
        "districts": len(allocation.election.districts),
        "parties": len(allocation.election.parties),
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


def _rounding(rounding: Method) -> object:
    return rounding.name if rounding.offset is None else rounding.offset.as_integer_ratio()
