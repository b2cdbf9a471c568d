"""Any input to a Dossier. Formats are recognised by their content."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from importlib import import_module
from operator import attrgetter
from pathlib import Path

from biprop.errors import Fault, InputError, raise_faults
from biprop.frozen import frozen
from biprop.messages import Message, shorten
from biprop.model.dossier import Dossier
from biprop.model.election import Election
from biprop.readers import folder, limits
from biprop.readers.corrections import as_given, corrections_in
from biprop.readers.edits import left_out, respelled, with_lists_compared, with_names
from biprop.readers.files import Input, document
from biprop.readers.grids.cells import Grid
from biprop.readers.honoured import ignored_options, refused_options, unhonoured
from biprop.readers.inputs import CHOICES, Document, ReadOptions
from biprop.readers.returns import CandidateSheets, Elsewhere, Personal, Replaceable
from biprop.readers.settings.election_file import ElectionFile
from biprop.readers.sheets.choice import holds_seats
from biprop.readers.sheets.lookalikes import lookalike_notices
from biprop.readers.spreadsheet import Corrections, Prepared, prepared, read_spreadsheet
from biprop.readers.trials import Size, with_offers
from biprop.readers.vote_files import ADD_UP, VoteFiles, not_together

_CELLS_FOR_A_FILE = 3_000  # what it costs to read one more, however small


def read_inputs(
    inputs: Sequence[Input], options: ReadOptions, corrections: Corrections | None = None
) -> Dossier:
    """Files, or one folder; an election.toml stands for its folder."""
    return read_documents(documents_of(inputs), options, corrections)


def documents_of(inputs: Sequence[Input]) -> list[Document]:
    if len(inputs) == 1 and isinstance(path := inputs[0], Path):
        if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on odd names)
            inputs = folder.files_in(path)
        elif path.name == "election.toml" and os.path.isfile(path):  # noqa: PTH113
            inputs = folder.files_in(path.parent)
    return list(map(document, inputs))


def read_documents(
    documents: Sequence[Document], options: ReadOptions, corrections: Corrections | None = None
) -> Dossier:
    """One election: a file, files that add up, those of one delivery, or those of an election folder.

    `corrections` are typed over the cells of `spreadsheet_grids`, and recorded in the provenance.
    """
    return Reading.of(documents, options, corrections).dossier()


@frozen
class Reading:
    """The files of one election, sorted and ready to be read, under other options too."""

    files: VoteFiles
    settings: ElectionFile
    options: ReadOptions  # those in force: the given ones, and those that election.toml keeps
    corrections: Corrections
    awaits_candidates: bool = False  # further tables of them follow, so that none is missing yet

    @classmethod
    def of(
        cls, documents: Sequence[Document], options: ReadOptions, corrections: Corrections | None = None
    ) -> "Reading":
        raise_faults(_option_faults(documents, options))
        parts, settings, options = folder.opened(documents, options)
        return cls(VoteFiles(parts.votes, parts.beside, options), settings, options, corrections or {})

    def dossier(self) -> Dossier:
        """The election. An InputError offers the further options under which there would be one."""
        files, options = self.files, self.options
        raise_faults(refused_options(files, options))
        try:
            dossier = self.under(options)
        except InputError as error:
            if error.faults[0].option == "supersede":  # both work; only the user knows which is right
                raise
            size = self._size()
            raise with_offers(error, options, lambda tried: self.under(tried).election, size) from None
        if files.format not in ("result_json", "own_workbook"):  # what was stored must open
            limits.check_election(files.documents[0].name, dossier.election)
        unread = (
            *folder.unread_notices(files.votes if files.are_several else ()),
            *folder.unread_settings(files),
        )
        dossier = replace(dossier, advice=(*dossier.advice, *ignored_options(files, options), *unread))
        return self._with_checksums(dossier.remarked(lookalike_notices(dossier.election)))

    def sharing_options(self) -> "Reading":
        """Without the options that this format cannot honour, since they may be meant for another input."""
        usual = {setting: getattr(ReadOptions, setting) for setting in unhonoured(self.files, self.options)}
        return replace(self, options=replace(self.options, **usual))

    def sheets(self) -> Prepared | None:
        """What the sheet reader is given, if the votes are an ordinary spreadsheet."""
        if self.files.formats[0]:
            return None
        elsewhere = Elsewhere(has_seats=bool(self.options.district_seats)) if self.files.are_parts else None
        grids = self.files.list_grids(self.options, 0, self.files.candidate_sheets(self.options).get(0))
        options = self.files.options_for(self.options, 0)
        return prepared(grids, options, self.settings.spellings, self.corrections, elsewhere)

    def under(self, options: ReadOptions) -> Dossier:
        """A bare reading under these options: without offers, advice or checksums."""
        files, spellings = self.files, self.settings.spellings
        file, people = files.documents[0].name, files.candidate_sheets(options)
        dossier, units = self._added_up(options, people)
        as_read = dossier
        if options.leave_out and files.format:
            dossier = left_out(dossier, options.leave_out, file)
        if spellings:
            dossier = respelled(dossier, spellings, self.settings.file)
        dossier = self.settings.applied(with_names(dossier, options, file))
        if files.format in ADD_UP:
            dossier = with_lists_compared(dossier, as_read.election)
        tables = [
            CandidateSheets(files.documents[at], [grid], units.get(at, ""), own.unread)
            for at, own in people.items()
            for grid in (files.grids(options, at)[sheet] for sheet in own.sheets)
        ]
        return self._completed(dossier, tables, options)

    def _completed(
        self, dossier: Dossier, tables: Sequence[CandidateSheets], options: ReadOptions
    ) -> Dossier:
        """With the further tables. Candidates who came with the units' reports are never replaced."""
        adds_up, are_reported = self.files.format in ADD_UP, bool(tables or dossier.election.candidates)
        dossier = folder.complete(
            dossier if adds_up else Replaceable.of(dossier), self.files.beside, tables, options
        )
        election = dossier.election
        if not election.candidates:
            return dossier
        is_by_unit = are_reported or any(unit.candidate_votes for unit in election.units)
        if adds_up and not is_by_unit and any(person.votes for person in election.candidates):
            dossier = Replaceable.of(dossier)
        if self.awaits_candidates or not (adds_up or options.units or "candidates" in self.files.beside):
            return dossier
        from biprop.readers.people import with_missing_noted

        return replace(dossier, election=with_missing_noted(election))

    def _added_up(
        self, options: ReadOptions, people: Mapping[int, Personal]
    ) -> tuple[Dossier, dict[int, str]]:
        """The lists' votes, under the names that the files have; and the only unit of each file with one."""
        spellings, files = self.settings.spellings, self.files.documents
        if self.files.are_parts:
            from biprop.readers.several import read_parts  # one table by district does without all that

            parts = {at: file for at, file in enumerate(files) if at not in people or people[at].has_lists}
            # From other formats, names are left out once the files are added up.
            listed = replace(options, leave_out=()) if self.files.format else options
            return read_parts(parts, partial(self._part, options, people), listed)
        if self.files.format:
            dossier = _read_format(self.files.format, files, options)
        else:
            dossier = read_spreadsheet(self.files.grids(options), options, spellings, self.corrections)
        if not (options.units if self.files.format else any(unit.name for unit in dossier.election.units)):
            return dossier, {}
        from biprop.readers.several import read_whole

        return read_whole(files[0], dossier, options), {}

    def _part(
        self, options: ReadOptions, people: Mapping[int, Personal], at: int, elsewhere: Elsewhere
    ) -> Dossier:
        options = self.files.options_for(options, at)
        read = partial(self._read_part, options, at, people.get(at), elsewhere)
        if self.corrections and not at:
            return read()
        own = replace(options, supersede=(), units=None, district_seats=None)  # these concern the adding-up
        question = own, people.get(at), elsewhere, frozenset(self.settings.spellings)
        return self.files.known(self.files.documents[at], question, read)

    def _read_part(
        self, options: ReadOptions, at: int, people: Personal | None, elsewhere: Elsewhere
    ) -> Dossier:
        file, others = self.files.documents[at], self.files.documents[:at] + self.files.documents[at + 1 :]
        if name := self.files.formats[at]:
            return _read_format(name, [file], options)
        grids, corrections = self.files.list_grids(options, at, people), {} if at else self.corrections
        try:
            return read_spreadsheet(grids, options, self.settings.spellings, corrections, elsewhere)
        except InputError:
            if others and all(map(holds_seats, grids)):
                raise not_together(file, others[0]) from None
            raise

    def _size(self) -> Size:
        """Files that are parsed anew for each reading count by their bytes."""
        grids = [grid for sheets in self.files.grids_read.values() for grid in sheets]
        files = [*self.files.beside.values(), *self._named_files]
        cells = sum(len(file.data) for file in files + ([] if grids else self.files.documents)) // 2
        cells += _CELLS_FOR_A_FILE * (len(self.files.documents) - 1) + sum(
            len(row) + 1 for grid in grids for row in grid.rows
        )
        return Size(cells, max((len(grid.rows) for grid in grids), default=0))

    @property
    def _named_files(self) -> list[Document]:
        return list(filter(None, [self.options.district_seats, self.options.units]))

    def _with_checksums(self, dossier: Dossier) -> Dossier:
        votes = sorted(self.files.votes, key=attrgetter("name")) if self.files.are_parts else self.files.votes
        files = [*votes, *self._named_files, *self.files.beside.values()]
        used = list({id(file): file for file in files}.values())
        checksums = tuple(replace(file, data=as_given(file).data).checksum for file in used)
        if stored := dossier.election.provenance.checksums:  # a result of ours stands for the files behind it
            checksums = stored + checksums[1:]
        paths = tuple(file.path for file in used if file.path)
        record = sum(map(corrections_in, used), dossier.election.provenance.corrections)
        election = dossier.election.with_provenance(checksums=checksums, corrections=record)
        return replace(dossier, election=election, paths=paths)


def _read_format(name: str, files: Sequence[Document], options: ReadOptions) -> Dossier:
    """A format's package is loaded only for its own files: together they would slow every start."""
    dossier: Dossier = import_module(f"biprop.readers.formats.{name}").read(files, options)
    return dossier


def understood(election: Election) -> Message:
    """What every command says first, so that a misread shows at once."""
    return Message(
        "reading.understood",
        districts=len(election.districts),
        parties=len(election.parties),
        seats=sum(election.district_seats),
        votes=sum(election.votes.party_totals()),
        names=list(map(shorten, election.parties)),
    )


def spreadsheet_grids(documents: Sequence[Document], options: ReadOptions) -> list[Grid]:
    """The uncorrected sheets of the votes, if these are one readable, ordinary spreadsheet."""
    try:
        files = Reading.of(documents, options).files
        return [] if files.format or files.documents[1:] else files.grids(files.options)
    except InputError:
        return []


def _option_faults(documents: Sequence[Document], options: ReadOptions) -> list[Fault]:
    faults = [] if documents else [Fault(Message("reading.nothing"))]
    for option, choices in CHOICES.items():
        if (value := getattr(options, option)) not in (None, *choices):
            message = Message("rules.not_a_choice", value=value, choices=choices)
            faults.append(Fault(message, option=option, choices=choices))
    return faults
