"""One state of the user's work. It is never changed, so that its address always shows the same."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from biprop.model.dossier import Dossier
from biprop.model.election import Election
from biprop.model.lots import Decision
from biprop.readers.inputs import Document
from biprop.web.source import Edits, Source

_BYTES_A_CELL, _BYTES_AN_EDIT = 20, 200


@dataclass(frozen=True, eq=False)
class Draft:
    """Cells are given by their position in `typed.Table`."""

    source: Source
    edits: Edits = field(default_factory=dict)  # typed over the table as it was read
    added_districts: int = 0
    added_parties: int = 0
    left_out: frozenset[tuple[int, int]] = frozenset()  # the cells that hold their names
    about: Mapping[str, str | bool] = field(default_factory=dict)  # title, date, source and marks, as changed
    unused: frozenset[str] = frozenset()  # candidates, party_seats or bounds that the input has
    rule_keys: Mapping[str, str | bool] | None = None  # None until the rules are chosen
    decisions: tuple[Decision, ...] = ()  # also those that fit no tie now, and may again
    published: Mapping[str, Document] = field(default_factory=dict)  # seats and divisors, to be checked
    trial: Edits = field(default_factory=dict)  # "what if", over the final table

    @property
    def dossier(self) -> Dossier:
        """For the pages that come after a successful reading."""
        assert self.source.attempt.dossier is not None
        return self.source.attempt.dossier

    @property
    def original(self) -> Election:
        return self.dossier.election

    def parts(self) -> Iterator[tuple[object, int]]:
        """Whatever can be large, with about its bytes."""
        yield from ((each, len(each.data)) for each in (*self.source.documents, *self.published.values()))
        dossier = self.source.attempt.dossier
        yield self.source, _BYTES_A_CELL * dossier.election.votes.units.size if dossier else 0
        for edits in self.edits, self.trial, *self.source.corrections.values():
            yield edits, sum(_BYTES_AN_EDIT + len(text) for text in edits.values())
