"""The counting units in a result.json."""

from collections.abc import Mapping, Sequence
from typing import Any

from biprop.model.units import BALLOT_FIGURES, Ballots, CountingUnit
from biprop.readers.formats.json_values import IfThere, Items, Shape, expected
from biprop.readers.formats.result_json import values


def units_shape(districts: Sequence[str], parties: Sequence[str]) -> Shape:
    party = values.one_of("result_json.party", parties)
    return Items(
        {
            "district": values.one_of("result_json.district", districts),
            "name": values.label,
            "reported": values.switch,
            "votes": values.mapping(party, _given_votes),
            "additional_votes": values.mapping(party, values.whole),
            "candidate_votes": values.mapping(party, values.mapping(values.name, values.whole)),
            "ballots": dict.fromkeys(BALLOT_FIGURES, IfThere(values.whole)),
            "id": values.label,
            "file": values.text,
        }
    )


def unit_of(data: Mapping[str, Any]) -> CountingUnit:
    """From an entry that has the shape."""
    candidates = {
        (party, name): votes for party, own in data["candidate_votes"].items() for name, votes in own.items()
    }
    return CountingUnit(**{**data, "candidate_votes": candidates, "ballots": Ballots(**data["ballots"])})


def _given_votes(value: object) -> object:
    if (votes := values.votes(value)) is None:
        raise expected("result_json.whole", value, limit=10**18)
    return votes
