"""What the official says about the election, between the form's texts and the election's fields."""

from collections.abc import Mapping
from typing import Any

from biprop.model.election import Election

About = Mapping[str, str | bool | tuple[str, ...]]

TEXTS = ("title", "date", "source")
PROTOCOL_TEXTS = ("authority", "place", "signed_on")
MARKS = ("partial_count", "test_data")


def present(election: Election, about: About, key: str) -> Any:
    """As the user has set it, else as it was read."""
    return about.get(key, getattr(election.provenance if key in MARKS else election.looks, key))


def updated(election: Election, about: About, entered: About) -> About:
    """Only what differs from the election as it was read is kept."""
    return {key: value for key, value in {**about, **entered}.items() if value != present(election, {}, key)}


def applied(election: Election, about: About) -> Election:
    looks: dict[str, Any] = {key: value for key, value in about.items() if key not in MARKS}
    if "title" in looks:  # or an export's own titles would win over it
        looks["titles"] = {}
    if "party_order" in looks:
        looks["party_order"] = tuple(party for party in looks["party_order"] if party in election.parties)
    return election.with_looks(**looks).with_provenance(**{key: about[key] for key in MARKS if key in about})
