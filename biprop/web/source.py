"""The files as they came, the user's corrections and answers, and what the readers make of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from biprop.errors import Fault, InputError
from biprop.model.dossier import Dossier
from biprop.readers.grids.cells import Grid, Position
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.load import spreadsheet_grids
from biprop.tasks.load import LoadRequest, load

Edits = Mapping[Position, str]


@dataclass(frozen=True)
class Attempt:
    dossier: Dossier | None
    faults: tuple[Fault, ...] = ()


@dataclass(frozen=True, eq=False)
class Source:
    documents: tuple[Document, ...]
    options: ReadOptions = field(default_factory=ReadOptions)
    corrections: Mapping[str | None, Edits] = field(default_factory=dict)  # by the sheet's name

    @cached_property
    def attempt(self) -> Attempt:
        try:
            return Attempt(load(LoadRequest(self.documents, self.options, corrections=self.corrections)))
        except InputError as error:
            return Attempt(None, error.faults)

    @cached_property
    def is_spreadsheet(self) -> bool:
        return bool(self.grids())

    def grids(self) -> list[Grid]:
        """The sheets of the votes, uncorrected; none unless these are one ordinary spreadsheet."""
        return spreadsheet_grids(self.documents, self.options)
