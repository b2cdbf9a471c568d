"""What a result.json holds: the election, its rules and lots, and the stored result as a claim."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from biprop.errors import Fault, InputError, SeveralInputs, raise_faults
from biprop.messages import Message
from biprop.model.claim import Claim
from biprop.model.dossier import Dossier
from biprop.model.election import Election
from biprop.model.lots import Decision
from biprop.readers.formats.json_values import (
    IfThere,
    Items,
    Nullable,
    Shape,
    checked,
    fault_at,
)
from biprop.readers.formats.result_json import values
from biprop.readers.formats.result_json.figures import list_shape, read_figures
from biprop.readers.formats.result_json.record import with_record
from biprop.readers.grids.json_tree import parse_json
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.settings.rules_file import rules_of

_FORMAT = 1
_STATUSES = ("allocated", "lot-needed", "impossible")
# The key that gives away the JSON of each other command.
_OTHER_OUTPUTS = {
    "sides": "compare",
    "margins": "margins",
    "kind": "simulate",
    "verdict": "fit",
    "valid": "verify",
}
_LOOKS, _MARKS = ("title", "date", "source"), ("partial_count", "test_data")


def read(documents: Sequence[Document], options: ReadOptions) -> Dossier:
    file = documents[0].name
    if others := [Fault(Message("result_json.alone", other=file), other.name) for other in documents[1:]]:
        raise SeveralInputs(*others)
    content = parse_json(documents[0], is_ours=True)
    _check_format(file, content)
    election = read_figures(file, content)
    data = checked(file, content, _shape(election))
    raise_faults(replace(fault, contradiction=True) for fault in _contradictions(file, election, data))
    election = election.with_looks(**{key: data[key] for key in _LOOKS})
    election = election.with_provenance(**{key: data[key] for key in _MARKS})
    rules = rules_of(file, data["rules"])
    # Nobody could take a lot out of a stored result, so one that does not fit must not be an error.
    decisions = [Decision(file=file, **lot).offered() for lot in data["lots"]]
    return Dossier(
        with_record(election, rules, file, content), rules, tuple(decisions), _claim(election, data)
    )


def _check_format(file: str, content: Any) -> None:
    keys = content.keys() if isinstance(content, dict) else set()
    if "format" in keys and "program" not in keys and (telling := keys & _OTHER_OUTPUTS.keys()):
        message = Message("result_json.other_output", command=_OTHER_OUTPUTS[min(telling)])
        raise InputError(Fault(message, file))
    if not {"format", "status"} <= keys:
        raise InputError(Fault(Message("result_json.foreign"), file))
    if (version := checked(file, content, {"format": values.count})["format"]) != _FORMAT:
        message = Message("settings.format", value=str(version), known=_FORMAT)
        raise InputError(fault_at(file, "format", message))


def _shape(election: Election) -> dict[str, Shape]:
    rows, columns = len(election.districts), len(election.parties)
    lot = {
        "tie": values.label,
        "drawn": Items(values.count),
        "note": values.text,
        "seed": Nullable(values.text),
        "votes": IfThere(values.label),
    }
    person = {"name": values.name, "votes": values.whole}
    of_parties: dict[str, Shape] = {
        "party_seats": Nullable(Items(values.count, columns)),
        "election_key": Nullable(values.divisor),
        "party_divisors": Nullable(Items(Nullable(values.divisor), columns)),
    }
    return {
        "status": values.one_of("result_json.status", _STATUSES),
        **dict.fromkeys(_MARKS, values.switch),
        **dict.fromkeys(_LOOKS, values.label),
        **of_parties,
        "seats": Nullable(Items(Items(values.count, columns), rows)),
        "district_divisors": Nullable(Items(Nullable(values.divisor), rows)),
        "regions": IfThere(Items({"name": values.name, **of_parties})),
        "lots": Items(lot),
        "elected": Items(list_shape(election.districts, election.parties) | person),
        "rules": values.keys,
    }


def _contradictions(file: str, election: Election, data: Mapping[str, Any]) -> Iterator[Fault]:
    for key in "seats", "district_divisors", "party_divisors":
        if (data[key] is None) == (data["status"] == "allocated"):
            yield fault_at(file, key, Message("result_json.against_status", status=data["status"]))
    if data["party_seats"] is None and data["status"] == "allocated":
        yield fault_at(file, "party_seats", Message("result_json.against_status", status=data["status"]))
    standing = {(person.district, person.party, person.name, person.votes) for person in election.candidates}
    for index, person in enumerate(data["elected"]):
        if (person["district"], person["party"], person["name"], person["votes"]) not in standing:
            yield fault_at(
                file, f"elected[{index}]", Message("result_json.no_candidate", name=person["name"])
            )


def _claim(election: Election, data: Mapping[str, Any]) -> Claim | None:
    if data["status"] != "allocated":
        return None
    districts, parties = election.districts, election.parties
    elected = tuple((person["district"], person["party"], person["name"]) for person in data["elected"])
    return replace(
        _of_parties(parties, data),
        seats={
            (district, party): seats
            for district, row in zip(districts, data["seats"], strict=True)
            for party, seats in _given(parties, row).items()
        },
        district_divisors=_given(districts, data["district_divisors"]),
        elected=elected if election.candidates else None,
        regions={own["name"]: _of_parties(parties, own) for own in data.get("regions", ())} or None,
    )


def _of_parties(parties: Sequence[str], data: Mapping[str, Any]) -> Claim:
    """Of the whole parliament, or of one region."""
    return Claim(
        party_seats=data["party_seats"] and dict(zip(parties, data["party_seats"], strict=True)),
        election_key=data["election_key"],
        party_divisors=data["party_divisors"] and _given(parties, data["party_divisors"]),
    )


def _given(names: Sequence[str], figures: Sequence[Any]) -> dict[str, Any]:
    return {name: value for name, value in zip(names, figures, strict=True) if value}
