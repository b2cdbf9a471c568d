"""One state of the user's work. It is never changed, so that its address always shows the same."""

from collections.abc import Iterator, Mapping
from dataclasses import field, replace
from typing import Any

from flask import abort

from biprop.errors import Fault
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.changes import Part
from biprop.model.dossier import Dossier
from biprop.model.election import Election, ListName
from biprop.model.lots import Decision
from biprop.readers.inputs import Document
from biprop.tasks.source import Edits, Source
from biprop.web.particulars import About

NIGHT, DISTRICTS = "night", "district-seats"  # the pages that are goals of their own

_BYTES_A_CELL, _BYTES_AN_EDIT, _BYTES_A_CANDIDATE = 20, 200, 600


@frozen
class Entry:
    """What was ticked or typed for a tie, and is not recorded."""

    numbers: tuple[str, ...]  # of the options, as the form gives them
    note: str
    refused: bool  # it was to be recorded, but is no possible outcome


@frozen(eq=False)
class Draft:
    """Cells are given by their position in `typed.TypedTable`."""

    source: Source
    edits: Edits = field(default_factory=dict)  # typed over the table as it was read
    added_districts: int = 0
    added_parties: int = 0
    left_out: frozenset[tuple[int, int]] = frozenset()  # the cells that hold their names
    about: About = field(default_factory=dict)  # the title, the marks and the like, as changed
    unused: frozenset[Part] = frozenset()
    rule_keys: Mapping[str, str | bool] | None = None  # None until the rules are chosen
    decisions: tuple[Decision, ...] = ()  # offered: also those that fit no tie now, and may again
    entries: Mapping[str, Entry] = field(default_factory=dict)  # by the tie's id
    published: Mapping[str, Document] = field(default_factory=dict)  # seats and divisors, to be checked
    for_sheets: Mapping[str, Document] = field(default_factory=dict)  # they lend lists and candidates
    trial: Mapping[ListName, str] = field(default_factory=dict)  # "what if", typed over the final votes
    asked: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # the forms of compare and simulate
    previous: "Draft | None" = None  # the election to compare with, or to project from
    accepted: Mapping[str, str] = field(default_factory=dict)  # the reason, by a failed control's id
    reasons: Mapping[str, str] = field(default_factory=dict)  # likewise, but only typed
    final: bool = False  # as declared
    goal: str = "result"  # the page that the steps lead to
    last_read: Source | None = None  # what the positions refer to, while `source` cannot be read
    last_counted: "Draft | None" = None  # what the lots refer to, while the table has a fault
    told: tuple[Message | Fault, ...] = ()  # to the operator, about the step that led here
    run: bool = False  # that step asked for the comparison or the simulation

    def at_rest(self) -> "Draft":
        """Without what concerns only the step that led here."""
        return replace(self, told=(), run=False) if self.told or self.run else self

    @property
    def dossier(self) -> Dossier:
        """For the pages that come after a successful reading."""
        return self.source.attempt.dossier or abort(404)

    @property
    def original(self) -> Election:
        """The election as it was read, before any change that a saved one holds."""
        return self.dossier.election.original

    @property
    def is_typed(self) -> bool:
        """It began as an empty table, so that what is typed is the input and no change to one."""
        return self.source.is_typed

    def parts(self) -> Iterator[tuple[object, int]]:
        """Whatever can be large, with about its bytes."""
        files = *self.source.documents, *self.published.values(), *self.for_sheets.values()
        yield from ((file, len(file.data)) for file in files)
        if dossier := self.source.attempt.dossier:
            election = dossier.election.original
            cells = election.votes.units.size + len(election.units) * len(election.parties)
            yield self.source, _BYTES_A_CELL * cells + _BYTES_A_CANDIDATE * len(election.candidates)
        yield from ((text, len(text)) for text in self.about.values() if isinstance(text, str))
        yield from self.previous.parts() if self.previous else ()
        typed: list[Mapping[Any, str]] = [self.edits, self.trial, *self.source.corrections.values()]
        for edits in typed:
            yield edits, sum(_BYTES_AN_EDIT + len(text) for text in edits.values())
