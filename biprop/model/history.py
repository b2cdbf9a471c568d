"""An election as it was read, with the changes that were made to it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from biprop.errors import Fault, InputError
from biprop.exact import exact_text
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.changes import PART_NAMES, Changes, Correction, Part
from biprop.model.notices import Notice
from biprop.model.regroup import Axis, Regrouping

if TYPE_CHECKING:
    from biprop.model.election import Election

_WITHOUT: dict[Part, dict[str, Any]] = {
    "candidates": {"candidates": ()},
    "party_seats": {"party_seats": None},
    "bounds": {"minimum_seats": {}, "maximum_seats": {}},
}


@frozen(eq=False)
class History:
    original: "Election"
    changes: Changes

    @cached_property
    def districts(self) -> dict[int, str]:
        """Each district's present name by its position, the added and the left-out ones too."""
        return _present_names(self.original.districts, self.changes.district_names)

    @cached_property
    def parties(self) -> dict[int, str]:
        return _present_names(self.original.parties, self.changes.party_names)

    @cached_property
    def regrouping(self) -> Regrouping:
        """From the original's names to the present ones."""
        return Regrouping(
            _axis(self.original.districts, self.districts, self.changes.left_out_districts),
            _axis(self.original.parties, self.parties, self.changes.left_out_parties),
        )

    @property
    def left_out(self) -> tuple[str, ...]:
        return (
            *(self.districts[district] for district in sorted(self.changes.left_out_districts)),
            *(self.parties[party] for party in sorted(self.changes.left_out_parties)),
        )

    def is_possible(self) -> bool:
        """Whether the changes concern only districts and parties that exist, and keep the names apart."""
        changes, axes = self.changes, (self.regrouping.districts, self.regrouping.parties)
        districts = {*changes.district_seats, *changes.left_out_districts, *(row for row, _ in changes.votes)}
        parties = {*changes.left_out_parties, *(column for _, column in changes.votes)}
        known = districts <= self.districts.keys() and parties <= self.parties.keys()
        return known and all(0 < len(axis.names) == len(set(axis.names)) for axis in axes)

    def election(self) -> "Election":
        """The original with the changes made. Raises InputError if no district or no party is left."""
        changes, regrouping = self.changes, self.regrouping
        if not regrouping.districts.names or not regrouping.parties.names:
            raise InputError(Fault(Message("changes.nothing_left")))
        election = self.original.regrouped(regrouping)
        row = _new_positions(self.districts, changes.left_out_districts)
        column = _new_positions(self.parties, changes.left_out_parties)
        seats = list(election.district_seats)
        for district in changes.district_seats.keys() & row.keys():
            seats[row[district]] = changes.district_seats[district]
        typed = {
            (row[district], column[party]): votes
            for (district, party), votes in changes.votes.items()
            if district in row and party in column
        }
        unused = {key: empty for part in changes.unused for key, empty in _WITHOUT[part].items()}
        return replace(
            election, district_seats=tuple(seats), votes=election.votes.typed_over(typed), **unused
        )

    def still_true_of(self, edited: "Election") -> "History":
        """Without the changes that the figures of `edited` contradict."""
        changes, districts, parties = self.changes, self.districts, self.parties
        seats = dict(zip(edited.districts, edited.district_seats, strict=True))
        votes = edited.votes_by_name()
        kept = replace(
            changes,
            district_seats={
                at: typed for at, typed in changes.district_seats.items() if seats.get(districts[at]) == typed
            },
            votes={
                (district, party): typed
                for (district, party), typed in changes.votes.items()
                if votes.get(districts[district], {}).get(parties[party]) == typed
            },
            left_out_districts=frozenset(
                at for at in changes.left_out_districts if districts[at] not in seats
            ),
            left_out_parties=frozenset(
                at for at in changes.left_out_parties if parties[at] not in edited.parties
            ),
        )
        return History(self.original, kept)

    def notices(self) -> Iterator[Notice]:
        changes = self.changes
        if corrections := [correction.message for correction in self._corrections()]:
            yield Notice(Message("changes.edited", changes=corrections))
        for part in sorted(changes.unused):
            yield Notice(Message("changes.unused", part=PART_NAMES[part]))

    def _corrections(self) -> Iterator[Correction]:
        """Those that count, in the order of the table: none in what is left out."""
        original, changes = self.original, self.changes
        for party in sorted(changes.party_names.keys() - changes.left_out_parties):
            place = Message("changes.party_name", number=party + 1)
            yield Correction(place, _entry(original.parties, party), self.parties[party])
        typed: dict[int, list[int]] = {}
        for district, party in sorted(changes.votes):
            typed.setdefault(district, []).extend([] if party in changes.left_out_parties else [party])
        touched = {*changes.district_names, *changes.district_seats, *typed}
        for district in sorted(touched - changes.left_out_districts):
            yield from self._corrections_in(district, typed.get(district, []))

    def _corrections_in(self, district: int, parties: Sequence[int]) -> Iterator[Correction]:
        original, changes, name = self.original, self.changes, self.districts[district]
        if district in changes.district_names:
            place = Message("changes.district_name", number=district + 1)
            yield Correction(place, _entry(original.districts, district), name)
        if district in changes.district_seats:
            before, after = _entry(original.district_seats, district), str(changes.district_seats[district])
            yield Correction(Message("changes.seats_of", district=name), before, after)
        for party in parties:
            was_read = district < len(original.districts) and party < len(original.parties)
            stood = was_read and original.votes.stood[district, party]
            votes = changes.votes[district, party]
            yield Correction(
                Message("common.list", district=name, party=self.parties[party]),
                exact_text(original.votes[district, party]) if stood else "",
                "" if votes is None else exact_text(votes),
            )


def _present_names(original: Sequence[str], typed: Mapping[int, str]) -> dict[int, str]:
    return dict(sorted({**dict(enumerate(original)), **typed}.items()))


def _new_positions(present: Mapping[int, str], left_out: frozenset[int]) -> dict[int, int]:
    return {old: new for new, old in enumerate(position for position in present if position not in left_out)}


def _axis(original: Sequence[str], present: Mapping[int, str], left_out: frozenset[int]) -> Axis:
    renaming = {name: None if at in left_out else present[at] for at, name in enumerate(original)}
    return Axis.of(original, renaming, [name for at, name in present.items() if at not in left_out])


def _entry(values: Sequence[str | int], position: int) -> str:
    return str(values[position]) if position < len(values) else ""
