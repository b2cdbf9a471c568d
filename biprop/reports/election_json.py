"""The part of result.json that holds the election: its figures, their origin and what was changed."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from biprop.exact import exact_text
from biprop.law.rules import rule_keys
from biprop.messages import Message
from biprop.model.changes import Changes
from biprop.model.controls import FailedControl
from biprop.model.election import FURTHER_LOOKS, Cell, Election, Votes
from biprop.model.notices import Notice
from biprop.model.units import CountingUnit

Json = dict[str, object]


def figures(election: Election) -> Json:
    """All but the names of the districts, the parties and the others."""
    return {
        "district_seats": election.district_seats,
        "votes": _votes(election.votes),
        "given_party_seats": election.party_seats,
        "minimum_seats": seats_of_lists(election, election.minimum_seats),
        "maximum_seats": seats_of_lists(election, election.maximum_seats),
        "candidates": [_stated(candidate) for candidate in election.candidates],
        "colours": dict(election.looks.colours),
        "party_ids": dict(election.looks.party_ids),
        "given_regions": dict(election.regions),
        "majority_seats": [vars(won) for won in election.majority_seats],
        "units": list(map(_unit, election.units)),
    }


def record(election: Election) -> Json:
    """What makes the election give the same report when it is opened again."""
    provenance, original = election.provenance, election.original
    names: Json = {"districts": original.districts, "parties": original.parties}
    names |= {"others": original.other_names} if original.others else {}
    return {
        "looks": {key: value for key in FURTHER_LOOKS if (value := getattr(election.looks, key))},
        "accepted": dict(election.accepted),
        "declared_final": election.declared_final,
        "checksums": [{"file": name, "sha256": digest} for name, digest in provenance.checksums],
        "remarks": list(map(_remark, provenance.remarks)),
        "corrections": [
            {"place": _value(correction.place), "old": correction.old, "new": correction.new}
            for correction in provenance.corrections
        ],
        "left_out": provenance.left_out,
        "own_rules": provenance.rule_change and rule_keys(provenance.rule_change.own),
        "original": election.history and names | figures(original),
        "changes": election.history and _changes(election.changes),
    }


def controls(failed: Iterable[FailedControl], outstanding: Iterable[CountingUnit], language: str) -> Json:
    return {
        "failed_controls": [
            {key: getattr(control, key) for key in ("kind", "district", "unit", "party")}
            | {"text": control.message.text(language), "id": control.id}
            | {"contradiction": control.is_contradiction, "reason": control.reason}
            for control in failed
        ],
        "outstanding_units": [
            {"district": unit.district, "unit": unit.name or unit.district} for unit in outstanding
        ],
    }


def seats_of_lists(election: Election, seats: Mapping[Cell, int]) -> list[Json]:
    return [
        {"district": election.districts[district], "party": election.parties[party], "seats": count}
        for (district, party), count in sorted(seats.items())
    ]


def _votes(votes: Votes) -> list[list[str | None]]:
    text = str if votes.scale == 1 else exact_text  # whole votes are the usual case, and far quicker
    return [[None if cell is None else text(cell) for cell in row] for row in votes.rows()]


def _unit(unit: CountingUnit) -> Json:
    candidates: dict[str, dict[str, int]] = {}
    for (party, name), votes in unit.candidate_votes.items():
        candidates.setdefault(party, {})[name] = votes
    return vars(unit) | {
        "votes": {party: exact_text(votes) for party, votes in unit.votes.items()},
        "additional_votes": dict(unit.additional_votes),
        "candidate_votes": candidates,
        "ballots": {name: figure for name, figure in vars(unit.ballots).items() if figure is not None},
    }


def _changes(changes: Changes) -> Json:
    return {
        "district_names": [
            {"district": at, "name": name} for at, name in sorted(changes.district_names.items())
        ],
        "party_names": [{"party": at, "name": name} for at, name in sorted(changes.party_names.items())],
        "district_seats": [
            {"district": district, "seats": seats}
            for district, seats in sorted(changes.district_seats.items())
        ],
        "votes": [
            {"district": district, "party": party, "votes": None if votes is None else exact_text(votes)}
            for (district, party), votes in sorted(changes.votes.items())
        ],
        "left_out_districts": sorted(changes.left_out_districts),
        "left_out_parties": sorted(changes.left_out_parties),
        "unused": sorted(changes.unused),
    }


def _remark(remark: Notice) -> Json:
    return {
        "message": _value(remark.message),
        "prominent": remark.prominent,
        "names": remark.names,
        "fewest_names": remark.fewest_names,
        "gap": remark.gap,
        "of_spelling": remark.of_spelling,
        **({"for_operator": True} if remark.for_operator else {}),
        **({"doubt": remark.doubt} if remark.doubt else {}),
    }


def _value(value: object) -> object:
    """A message keeps its key, for any language, and its text for a release without that key."""
    if isinstance(value, Message):
        values = {name: _value(own) for name, own in value.values.items()}
        return {"key": value.key, "values": values, "text": value.text()}
    if isinstance(value, list | tuple):
        return list(map(_value, value))
    if isinstance(value, Fraction):
        return {"number": exact_text(value)}
    return value if type(value) is int else str(value)


def _stated(record: Any) -> Json:
    """Its fields, without the texts that are empty."""
    return {key: value for key, value in vars(record).items() if value != ""}
