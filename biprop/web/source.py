"""The files as they came, the user's corrections and answers, and what the readers make of them."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import field, replace
from itertools import count
from pathlib import PurePath

import numpy as np

from biprop.errors import InputError
from biprop.frozen import frozen
from biprop.model.dossier import Dossier
from biprop.model.election import Election, Votes
from biprop.readers import folder
from biprop.readers.corrections import Assigned, corrected_table
from biprop.readers.files import unpacked
from biprop.readers.grids.cells import Grid, Position
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.load import spreadsheet_grids
from biprop.readers.settings.election_file import read_settings
from biprop.readers.settings.reading_table import overridden
from biprop.tasks.inspect import Inspection, inspect
from biprop.tasks.load import LoadRequest
from biprop.web.slow import KeptProperty

Edits = Mapping[Position, str]
SheetKey = tuple[str, str | None]  # the names of the file and of the sheet

VOTES, UNUSED = "votes", "unused"
SIDE_TABLES = ("district-seats", "candidates", "party-seats", "official-seats", "official-divisors")
PARTS = (VOTES, *SIDE_TABLES, UNUSED)


@frozen(eq=False)
class Source:
    documents: tuple[Document, ...] = ()  # no two have the same name
    options: ReadOptions = field(default_factory=ReadOptions)
    corrections: Mapping[SheetKey, Edits] = field(default_factory=dict)
    removed: frozenset[tuple[SheetKey, int]] = frozenset()  # rows
    parts: Mapping[str, str] = field(default_factory=dict)  # what a file holds, where the user has said so

    @KeptProperty
    def attempt(self) -> Inspection:
        if not self.documents:  # an empty table, to type into
            votes = Votes(np.zeros((0, 0), np.int64), 1, np.zeros((0, 0), bool))
            return Inspection(LoadRequest(()), Dossier(Election((), (), (), votes)))
        used = [file for file in self.documents if self.part(file) != UNUSED]
        typed = {sheet: cells for file in self.votes[:1] for sheet, (_, cells) in self._typed(file).items()}
        return inspect(LoadRequest(list(map(self._prepared, used)), self.options, corrections=typed))

    @KeptProperty
    def in_force(self) -> ReadOptions:
        """The user's options, with those that an election.toml keeps."""
        for file in self.documents:
            with suppress(InputError):  # the attempt tells it
                if self.parts.get(file.name, folder.part_of(file)) == "election":
                    return overridden(read_settings(unpacked(file)).reading, self.options)
        return self.options

    @property
    def votes(self) -> list[Document]:
        return [file for file in self.documents if self.part(file) == VOTES]

    def part(self, file: Document) -> str:
        """One of PARTS, or "election" for the settings. A single file holds the votes, whatever its name."""
        by_name, seats = folder.part_of(file), self.in_force.district_seats
        if seats and PurePath(seats.name).name == file.name:
            by_name = "district-seats"
        is_told = by_name == "election" or len(self.documents) > 1
        return self.parts.get(file.name) or (by_name if is_told else None) or VOTES

    def grids(self, file: Document) -> list[Grid]:
        """The sheets of a file, uncorrected; none unless it is an ordinary spreadsheet in use."""
        if self.part(file) == VOTES:
            return spreadsheet_grids([Assigned(file.name, file.data)], self.in_force)
        try:
            return (
                read_grids(unpacked(file), self.in_force.encoding) if self.part(file) in SIDE_TABLES else []
            )
        except InputError:
            return []

    def is_changed(self, key: SheetKey) -> bool:
        return key in self.corrections or any(key == sheet for sheet, _ in self.removed)

    def adding(self, files: Sequence[Document]) -> "Source":
        """With further files. Those that are there keep their parts."""
        source = replace(self, parts={file.name: self.part(file) for file in self.documents})
        for file in files:
            taken = {other.name for other in source.documents}
            names = (f"({number}) {file.name}" if number > 1 else file.name for number in count(1))
            name = next(name for name in names if name not in taken)
            source = replace(source, documents=(*source.documents, replace(file, name=name)))
            if self.documents and (part := folder.part_of(file)):
                source = source.assigning(name, part)
        return source

    def assigning(self, name: str, part: str) -> "Source":
        """The file holds this part. One that held the same table is set aside, with its corrections."""
        rivals = [file.name for file in self.documents if self.part(file) == part != VOTES]
        return replace(self, parts={**self.parts, **dict.fromkeys(rivals, UNUSED), name: part})

    def _typed(self, file: Document) -> dict[str | None, tuple[Grid, Edits]]:
        """The sheets that were changed, each with its cells. A row is removed by emptying it."""
        changed = {name for name, _ in self.corrections} | {name for (name, _), _ in self.removed}
        typed: dict[str | None, tuple[Grid, Edits]] = {}
        for grid in self.grids(file) if file.name in changed else ():
            key = file.name, grid.sheet
            cells = dict(self.corrections.get(key, {}))
            rows = grid.corrected(cells).rows
            for row in (row for sheet, row in self.removed if sheet == key and row < len(rows)):
                cells |= {(row, column): "" for column in range(len(rows[row]))}
            if cells:
                typed[grid.sheet] = grid, cells
        return typed

    def _prepared(self, file: Document) -> Document:
        part = self.part(file)
        for grid, cells in self._typed(file).values() if part != VOTES else ():
            return corrected_table(file, part, grid, cells)
        return Assigned(file.name, file.data, part=part)
