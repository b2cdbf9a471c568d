"""What a user did to an election after it was read, as data. The notices about it are worded from these."""

from collections.abc import Mapping
from dataclasses import field
from fractions import Fraction
from typing import Literal

from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.rules import Rules

Part = Literal["candidates", "party_seats", "bounds"]  # what an input may hold beside its table of votes

PART_NAMES: dict[Part, Message] = {
    "candidates": Message("changes.part_candidates"),
    "party_seats": Message("changes.part_party_seats"),
    "bounds": Message("changes.part_bounds"),
}


@frozen
class Changes:
    """By position in the election as it was read. A name beyond its end adds a district or party.

    What is typed into a district or party that is left out stays here, for when it is brought back.
    """

    district_names: Mapping[int, str] = field(default_factory=dict)
    party_names: Mapping[int, str] = field(default_factory=dict)
    district_seats: Mapping[int, int] = field(default_factory=dict)
    votes: Mapping[tuple[int, int], Fraction | int | None] = field(default_factory=dict)  # None: no list
    left_out_districts: frozenset[int] = frozenset()
    left_out_parties: frozenset[int] = frozenset()
    unused: frozenset[Part] = frozenset()

    def __bool__(self) -> bool:
        return any(vars(self).values())


@frozen
class Correction:
    """One entry, before and after; empty where there was none."""

    place: str | Message  # in a file, the cell's address
    old: str
    new: str

    @property
    def message(self) -> Message:
        return Message("changes.correction", place=self.place, old=self.old or "–", new=self.new or "–")


@frozen
class RuleChange:
    """The rules that the input names, and those that the user chose in their place."""

    own: Rules
    chosen: Rules
