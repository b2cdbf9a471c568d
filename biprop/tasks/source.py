"""The files as they came, the user's corrections and answers, and what the readers make of them."""

import re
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
from biprop.readers.awaited import Expected
from biprop.readers.corrections import Assigned, Typed, corrected_table, corrected_votes, with_typed
from biprop.readers.files import unpacked
from biprop.readers.grids.cells import Grid, Position
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.load import spreadsheet_grids
from biprop.readers.settings.election_file import read_settings
from biprop.readers.settings.reading_table import overridden
from biprop.readers.sheets.choice import NoSuchSheet, sheet_called, votes_sheet
from biprop.readers.tables.candidates import personal_sheets
from biprop.readers.versions import UnitTwice
from biprop.tasks.inspect import Inspection, inspect
from biprop.tasks.load import LoadRequest
from biprop.tasks.remembered import KeptProperty, remembered
from biprop.tasks.revisions import Revision, recorded

Edits = Mapping[Position, str]
SheetKey = tuple[str, str | None]  # the names of the file and of the sheet

VOTES, UNITS, UNUSED = "votes", "units", "unused"
SIDE_TABLES = (
    *("district-seats", UNITS, "candidates", "majority-seats", "party-seats"),
    *("official-seats", "official-divisors"),
)
PARTS = (VOTES, *SIDE_TABLES, UNUSED)


@frozen(eq=False)
class Source:
    documents: tuple[Document, ...] = ()  # no two have the same name
    options: ReadOptions = field(default_factory=ReadOptions)
    corrections: Mapping[SheetKey, Edits] = field(default_factory=dict)
    removed: frozenset[tuple[SheetKey, int]] = frozenset()  # rows
    parts: Mapping[str, str] = field(default_factory=dict)  # what a file holds, where the user has said so
    waiting: Mapping[str, str] = field(default_factory=dict)  # unused until mended or confirmed: their parts
    revised: tuple[Revision, ...] = ()  # the confirmed corrections from one export to the next
    is_beside_typed: bool = False  # the files only go with a table that was typed from the start

    @property
    def is_typed(self) -> bool:
        return self.is_beside_typed or not self.documents

    @KeptProperty
    def attempt(self) -> Inspection:
        if self.is_typed:
            return Inspection(LoadRequest(()), Dossier(_without_votes({})))
        if not self.votes and self.table(UNITS):
            return self._before_any_report()
        used = [file for file in self.documents if self.part(file) != UNUSED]
        sheets = self._cells(self.votes[0]) if self._is_whole else ()
        files = tuple(map(self._prepared, used))
        reading = _inspected(files, self.options, sheets)
        if any(isinstance(fault, NoSuchSheet) for fault in reading.faults) and self._is_sheet_aside():
            reading = _inspected(files, replace(self.options, sheet=None), sheets)
        return self._with_revisions(reading)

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

    @KeptProperty
    def _is_whole(self) -> bool:
        """Whether a single file holds all the votes. Its corrections need not name it."""
        return len(self.votes) == 1 and not (self.table(UNITS) or self.in_force.units)

    @property
    def has_unit_twice(self) -> bool:
        return any(isinstance(fault, UnitTwice) and fault.unit for fault in self.attempt.faults)

    def table(self, part: str) -> Document | None:
        """The file that holds this table, with its corrections."""
        return next((self._prepared(file) for file in self.documents if self.part(file) == part), None)

    def part(self, file: Document) -> str:
        """One of PARTS, or "election" for the settings. A single file holds the votes, whatever its name."""
        if file.name in self.parts:
            return self.parts[file.name]
        by_name, seats = folder.part_of(file), self.in_force.district_seats
        if seats and PurePath(seats.name).name == file.name:
            by_name = "district-seats"
        is_told = by_name in ("election", UNITS) or len(self.documents) > 1
        return (by_name if is_told else None) or VOTES

    def grids(self, file: Document) -> list[Grid]:
        """The sheets of a file, uncorrected; none unless it is an ordinary spreadsheet in use."""
        if self.part(file) == VOTES:
            return self._vote_grids(file)
        try:
            return (
                read_grids(unpacked(file), self.in_force.encoding) if self.part(file) in SIDE_TABLES else []
            )
        except InputError:
            return []

    def sheets_read(self, file: Document) -> list[str | None]:
        """Of a file of votes: the lists' sheet, then the candidates'. No sheet while that is in doubt."""
        grids, options = with_typed(self.grids(file), self._cells(file)), self.in_force
        people = None if self._is_whole or options.votes_column else personal_sheets(grids, options.sheet)
        theirs = [grids[at].sheet for at in people.sheets] if people else []
        lists = [grid for grid in grids if grid.sheet not in theirs]
        if not lists or (people and theirs and not people.has_lists):
            return theirs
        try:
            named = sheet_called(lists, options.sheet) if options.sheet else None
            return [(named or votes_sheet(lists, replace(options, sheet=None))).sheet, *theirs]
        except InputError:
            return []

    def is_changed(self, key: SheetKey) -> bool:
        return key in self.corrections or any(key == sheet for sheet, _ in self.removed)

    def adding(self, files: Sequence[Document]) -> "Source":
        """With further files. Those that are there keep their parts."""
        source = self._with(files)
        for file, named in zip(files, source.documents[len(self.documents) :], strict=True):
            if self.documents and (part := folder.part_of(file)):
                source = source.assigning(named.name, part)
        return source

    def holding(self, files: Sequence[Document], parts: Sequence[str]) -> "Source":
        """With further files that wait to hold these parts."""
        source = self._with(files)
        new = dict(zip((file.name for file in source.documents[len(self.documents) :]), parts, strict=True))
        return replace(source.without(list(new)), waiting={**self.waiting, **new})

    def counting(self, names: Sequence[str]) -> "Source":
        """With these files, which were waiting, in use."""
        source = self
        for name in names:
            source = source.assigning(name, self.waiting[name])
        return source

    def without(self, names: Sequence[str]) -> "Source":
        """With these files set aside. They keep their names, so that no confirmation passes to another."""
        waiting = {name: part for name, part in self.waiting.items() if name not in names}
        return replace(self, parts={**self.parts, **dict.fromkeys(names, UNUSED)}, waiting=waiting)

    def assigning(self, name: str, part: str) -> "Source":
        """The file holds this part. One that held the same table is set aside, with its corrections."""
        rivals = [file.name for file in self.documents if self.part(file) == part not in (VOTES, UNUSED)]
        source = self.without([*rivals, name])
        return replace(source, parts={**source.parts, name: part})

    def _with(self, files: Sequence[Document]) -> "Source":
        """A name that is taken gets a number after its ending, since a commune's file may go by its stem."""
        documents = {file.name: file for file in self.documents}
        for file in files:
            names = (f"{file.name} ({number})" if number > 1 else file.name for number in count(1))
            name = next(name for name in names if name not in documents)
            documents[name] = replace(file, name=name)
        parts = {file.name: self.part(file) for file in self.documents}
        return replace(self, documents=tuple(documents.values()), parts=parts)

    def _before_any_report(self) -> Inspection:
        """The list of units alone, as an election in which all are outstanding."""
        options = replace(self.in_force, units=self.table(UNITS), district_seats=self.table("district-seats"))
        request = LoadRequest((), options)
        try:
            expected = Expected.of(options)
        except InputError as error:
            return Inspection(request, None, error.faults)
        seats = dict.fromkeys(expected.districts, 0) | {name: count for name, count, _ in expected.seats}
        election = _without_votes(seats).with_units(version.unit for version in expected.completed([]))
        return Inspection(request, Dossier(election))

    def _is_sheet_aside(self) -> bool:
        """Whether the chosen sheet is in a file that waits or was withdrawn. The count goes on without it."""
        aside = (file for file in self.documents if self.part(file) == UNUSED)
        name = self.options.sheet
        return any(name and sheet_called(self._vote_grids(file), name) for file in aside)

    def _vote_grids(self, file: Document) -> list[Grid]:
        return spreadsheet_grids([Assigned(file.name, file.data)], self.in_force)

    def _with_revisions(self, reading: Inspection) -> Inspection:
        if reading.dossier is None or not self.revised:
            return reading
        election = reading.dossier.election.remarked(recorded(self.revised))
        return replace(reading, dossier=replace(reading.dossier, election=election))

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

    def _cells(self, file: Document) -> Typed:
        return tuple((sheet, tuple(cells.items())) for sheet, (_, cells) in self._typed(file).items())

    def _prepared(self, file: Document) -> Document:
        part = self.part(file)
        if part != VOTES:
            for grid, cells in self._typed(file).values():
                return corrected_table(file, part, grid, cells)
        elif not self._is_whole and (typed := self._cells(file)):
            return corrected_votes(file, self.grids(file), typed)
        return Assigned(file.name, file.data, part=part)


def given_name(name: str) -> str:
    """The name that a file came with."""
    return re.sub(r" \([0-9]+\)$", "", name)


@remembered(12)
def _inspected(files: tuple[Document, ...], options: ReadOptions, typed: Typed) -> Inspection:
    """Trying a file out and then counting it, or setting one aside, does not read everything again."""
    reading = inspect(LoadRequest(files, options, corrections={sheet: dict(cells) for sheet, cells in typed}))
    # A correction is confirmed only where its figures are shown.
    return replace(reading, offers=tuple(o for o in reading.offers if "supersede" not in dict(o.settings)))


def _without_votes(seats: Mapping[str, int]) -> Election:
    votes = Votes(np.zeros((len(seats), 0), np.int64), 1, np.zeros((len(seats), 0), bool))
    return Election(tuple(seats), (), tuple(seats.values()), votes)
