"""The files as they came, the user's corrections and answers, and what the readers make of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from hashlib import sha256
from importlib import import_module

from biprop.errors import Fault, InputError
from biprop.model.changes import Correction
from biprop.model.dossier import Dossier
from biprop.readers import folder, load
from biprop.readers.files import unpacked
from biprop.readers.grids.cells import Grid, Position, column_letter
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.settings.election_file import read_settings
from biprop.readers.sheets.choice import read_sheets, seats_grid
from biprop.readers.sheets.lookalikes import lookalike_notices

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
            corrected = any(self.corrections.values())
            dossier = self._corrected() if corrected else load.read_documents(self.documents, self.options)
        except InputError as error:
            return Attempt(None, error.faults)
        return Attempt(dossier)

    @cached_property
    def spreadsheet(self) -> Document | None:
        """The file of the votes, if they are one ordinary spreadsheet."""
        formats = (import_module(f"biprop.readers.formats.{name}") for name in load.FORMATS)
        try:
            first, *others = folder.sort_parts(self.documents).votes
            content = unpacked(first)
            return None if others or any(each.recognises(content) for each in formats) else first
        except InputError:
            return None

    def grids(self) -> list[Grid]:
        """The spreadsheet's sheets, uncorrected."""
        try:
            return read_grids(unpacked(self.spreadsheet), self.options.encoding) if self.spreadsheet else []
        except InputError:
            return []

    def _corrected(self) -> Dossier:
        """From the grids, since a file written from them would lose what a workbook knows of its cells."""
        beside = {part: unpacked(each) for part, each in folder.sort_parts(self.documents).beside.items()}
        settings = read_settings(beside.get("election"))
        seats = seats_grid(beside["district-seats"], self.options) if "district-seats" in beside else None
        if not (originals := self.grids()):
            return load.read_documents(self.documents, self.options)  # which says why
        grids = [edited(grid, self.corrections.get(grid.sheet, {})) for grid in originals]
        dossier = read_sheets(grids, self.options, seats, settings.spellings)
        dossier = folder.complete(dossier, settings, beside, self.options)
        corrections = [
            Correction(f"{column_letter(at[1])}{at[0] + 1}", cell(grid, at), text)
            for grid in originals
            for at, text in sorted(self.corrections.get(grid.sheet, {}).items())
        ]
        checksums = tuple((each.name, sha256(each.data).hexdigest()) for each in self.documents)
        election = dossier.election.with_provenance(checksums=checksums, corrections=tuple(corrections))
        return replace(dossier, election=election).remarked(lookalike_notices(election))


def cell(grid: Grid, at: Position) -> str:
    return grid[at] if at[0] < len(grid.rows) else ""


def edited(grid: Grid, edits: Edits) -> Grid:
    rows = list(grid.rows)
    for (row, column), text in edits.items():
        rows += [()] * (row + 1 - len(rows))
        cells = [*rows[row], *[""] * (column + 1 - len(rows[row]))]
        cells[column] = text
        rows[row] = cells
    return replace(grid, rows=rows)
