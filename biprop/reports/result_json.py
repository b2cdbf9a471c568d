"""result.json: the outcome with all that it rests on, so that it verifies by itself and can be read again."""

from collections.abc import Iterable

from biprop.exact import Exact, exact_text
from biprop.law.allocation import Allocated, Allocation, Impossible, Mandates, Region, pending_ties
from biprop.law.findings import (
    below_quorum,
    is_trial_draw,
)
from biprop.law.rules import rule_keys
from biprop.model.election import Candidate, Cell, Election
from biprop.model.lots import Lot, Tie
from biprop.reports import election_json, lot_file
from biprop.reports.election_json import Json
from biprop.reports.json_text import json_text
from biprop.seal import seal
from biprop.version import __version__


def render(allocation: Allocation, language: str = "en") -> str:
    """Every key is there at every status. Only the sentences depend on the language."""
    election = allocation.election
    content = outcome(allocation, language) | election_json.figures(election) | election_json.record(election)
    return json_text(content | {"seal": seal(content)})


def outcome(allocation: Allocation, language: str = "en") -> Json:
    """The keys that come before the election's figures and its record."""
    election = allocation.election
    return {
        "format": 1,
        "program": "biprop",
        "version": __version__,
        "status": allocation.status,
        "partial_count": election.provenance.partial_count,
        "test_data": election.provenance.test_data,
        "trial_draw": is_trial_draw(allocation),
        **_count(allocation, language),
        "notices": [
            {"prominent": notice.prominent, "text": notice.message.text(language)}
            for notice in allocation.notices
        ],
        "title": election.looks.title,
        "date": election.looks.date,
        "source": election.looks.source,
        "districts": election.districts,
        "parties": election.parties,
        "others": election.other_names,
        **_seats(allocation),
        **_steps(allocation),
        "regions": [_region(region, allocation) for region in allocation.regions],
        **_ties(allocation, language),
        "conflict": _conflict(allocation, language) if isinstance(allocation, Impossible) else None,
        **_mandates(election, allocation.mandates if isinstance(allocation, Allocated) else ()),
        "rules": rule_keys(allocation.rules),
    }


def _count(allocation: Allocation, language: str) -> Json:
    election = allocation.election
    return {
        "final": allocation.is_final,
        **election_json.controls(allocation.failed_controls, election.outstanding_units, language),
        "awaited": [election.districts[district] for district in allocation.awaited],
    }


def _region(region: Region, whole: Allocation) -> Json:
    """What the whole parliament has no single figure for."""
    own = region.allocation
    figures = _seats(own) | _steps(own)
    if not isinstance(whole, Allocated):  # no seats are stored that they could be checked against
        figures["party_divisors"] = None
    keys = "party_seats", "election_key", "party_divisors", "voter_numbers", "below_quorum"
    return {
        "name": region.key,
        "districts": own.election.districts,
        **{key: figures[key] for key in (*keys, "each_district_alone")},
        "status": own.status,
    }


def _seats(allocation: Allocation) -> Json:
    allocated = allocation if isinstance(allocation, Allocated) else None
    return {
        "party_seats": allocation.party_seats,
        "seats": allocated and allocated.seats.tolist(),
        "election_key": _exact(allocation.election_key),
        "district_divisors": allocated and list(map(_exact, allocated.divisors.districts)),
        "party_divisors": allocated and list(map(_exact, allocated.divisors.parties)),
        "lifted": _lists(allocation.election, allocated.divisors.lifted if allocated else ()),
        "bounded": _lists(allocation.election, allocated.divisors.bounded if allocated else ()),
    }


def _steps(allocation: Allocation) -> Json:
    districts, parties = allocation.election.districts, allocation.election.parties
    return {
        "below_quorum": below_quorum(allocation),
        "voter_numbers": list(map(_exact, allocation.voter_numbers)),
        "each_district_alone": allocation.each_district_alone,
        "winner_seat_dropped": [districts[district] for district in allocation.winners_dropped],
        "uncontested": [
            {
                "district": districts[walkover.district],
                "party": None if walkover.party is None else parties[walkover.party],
            }
            for walkover in allocation.uncontested
        ],
    }


def _ties(allocation: Allocation, language: str) -> Json:
    pending = pending_ties(allocation)
    return {
        "tied_parties": [allocation.election.parties[party] for party in sorted(allocation.tied_parties)],
        "tied_cells": _lists(allocation.election, allocation.tied_cells),
        "lots": [_lot(lot, language) for lot in allocation.lots],
        "pending_lots": [_tie(tie, language) for tie in pending],
        "optional_lots": [_tie(tie, language) for tie in allocation.optional],
        "lot_file": lot_file.render(allocation, language) if pending or allocation.optional else None,
    }


def _tie(tie: Tie, language: str) -> Json:
    return {
        "tie": tie.id,
        "stage": tie.stage,
        **({} if tie.region is None else {"region": tie.region.key}),
        "question": tie.question.text(language),
        "count": tie.count,
        "options": [
            {"number": number, "name": option.name, "label": option.label.text(language)}
            for number, option in enumerate(tie.options, 1)
        ],
    }


def _lot(lot: Lot, language: str) -> Json:
    return _tie(lot.tie, language) | {
        "drawn": lot_file.drawn_numbers(lot),
        "outcome": lot.outcome.text(language),
        "note": lot.note,
        "seed": lot.seed,
        **({} if lot.votes is None else {"votes": lot.votes}),  # version 1.0.0 stored none
    }


def _conflict(allocation: Impossible, language: str) -> Json:
    election, conflict = allocation.election, allocation.conflict
    return {
        "districts": [election.districts[district] for district in sorted(conflict.districts)],
        "parties": [election.parties[party] for party in sorted(conflict.parties)],
        "reasons": [reason.text(language) for reason in conflict.reasons],
    }


def _mandates(election: Election, mandates: tuple[Mandates, ...]) -> Json:
    return {
        "elected": [_person(person) for own in mandates for person in own.elected],
        "substitutes": [
            _person(person) | {"order_open": person in own.unordered}
            for own in mandates
            for person in own.substitutes
        ],
        "vacant": election_json.seats_of_lists(
            election, {own.cell: own.vacant for own in mandates if own.vacant}
        ),
    }


def _person(candidate: Candidate) -> Json:
    return {key: getattr(candidate, key) for key in ("district", "party", "name", "votes")}


def _lists(election: Election, cells: Iterable[Cell]) -> list[tuple[str, str]]:
    return [election.list_name(cell) for cell in sorted(cells)]


def _exact(number: Exact | None) -> str | None:
    return None if number is None else exact_text(number)
