"""Any input to a Dossier. Formats are recognised by their content."""

import os
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import field, replace
from functools import cached_property, partial
from importlib import import_module
from operator import attrgetter
from pathlib import Path
from typing import TypeVar

from biprop.errors import Fault, InputError, Remedy, SeveralInputs, raise_faults
from biprop.frozen import frozen
from biprop.messages import Message, shorten
from biprop.model.dossier import Dossier
from biprop.model.election import Election
from biprop.model.notices import Notice
from biprop.readers import folder, limits
from biprop.readers.corrections import as_given, corrections_in
from biprop.readers.edits import left_out, respelled, with_lists_compared, with_names
from biprop.readers.files import Input, document, unpacked
from biprop.readers.formats.marks import format_of
from biprop.readers.formats.other_files import refuse_other_files
from biprop.readers.grids.cells import Grid
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import CHOICES, Document, ReadOptions
from biprop.readers.returns import CandidateSheets, Elsewhere, Personal, Replaceable
from biprop.readers.settings.election_file import ElectionFile
from biprop.readers.sheets.choice import holds_seats
from biprop.readers.sheets.lookalikes import lookalike_notices
from biprop.readers.spreadsheet import Corrections, Prepared, prepared, read_spreadsheet
from biprop.readers.trials import Size, with_offers

__all__ = [
    "Corrections",
    "Reading",
    "document",
    "documents_of",
    "read_documents",
    "read_inputs",
    "spreadsheet_grids",
    "understood",
]

Finding = TypeVar("Finding")
# The options that only some formats can honour; None is a spreadsheet. The others concern further tables too.
_OF_TABLES = ("sheet", "layout", "district_column", "party_column", "votes_column", "seats_column")
_OF_CELLS = ("where", "absent")  # to pass over one of these would count other votes than were asked for
_CELLS_FOR_A_FILE = 3_000  # what it costs to read one more, however small
_ADD_UP = (
    None,
    "entry_sheet",
)  # each file of these formats is read by itself, and may hold a part of the votes
_WITH_UNITS = (*_ADD_UP, "onegov", "ech", "zurich_feed")
_HONOURED: dict[str | None, tuple[str, ...]] = {
    None: (*_OF_TABLES, *_OF_CELLS),
    "onegov": ("sheet", "election"),
    "ech": ("election",),
    "zurich_feed": ("election",),
}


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

    parts: folder.Parts
    settings: ElectionFile
    options: ReadOptions  # those in force: the given ones, and those that election.toml keeps
    corrections: Corrections
    awaits_candidates: bool = False  # further tables of them follow, so that none is missing yet
    _grids_read: dict[tuple[int, str | None], list[Grid]] = field(
        default_factory=dict
    )  # by file and encoding

    @classmethod
    def of(
        cls, documents: Sequence[Document], options: ReadOptions, corrections: Corrections | None = None
    ) -> "Reading":
        raise_faults(_option_faults(documents, options))
        return cls(*folder.opened(documents, options), corrections or {})

    def dossier(self) -> Dossier:
        """The election. An InputError offers the further options under which there would be one."""
        raise_faults(self._needless_options())
        try:
            dossier = self._read(self.options)
        except InputError as error:
            if (
                error.faults[0].option == "supersede"
            ):  # both readings work; only the user knows which is right
                raise
            size = self._size()
            raise with_offers(error, self.options, lambda tried: self._read(tried).election, size) from None
        if self._format not in ("result_json", "own_workbook"):  # what was stored must open
            limits.check_election(self._votes[0].name, dossier.election)
        ignored = (
            Notice(Message("reading.not_honoured"), remedies=(_omit(setting),), for_operator=True)
            for setting in self._unhonoured()
        )
        unread = folder.unread_notices(self.parts.votes if self.parts.are_several else ())
        dossier = replace(dossier, advice=(*dossier.advice, *ignored, *unread))
        return self._with_checksums(dossier.remarked(lookalike_notices(dossier.election)))

    def sharing_options(self) -> "Reading":
        """Without the options that this format cannot honour, since they may be meant for another input."""
        usual = {setting: getattr(ReadOptions, setting) for setting in self._unhonoured()}
        return replace(self, options=replace(self.options, **usual))

    def sheets(self) -> Prepared | None:
        """What the sheet reader is given, if the votes are an ordinary spreadsheet."""
        if self._formats[0]:
            return None
        elsewhere = Elsewhere(has_seats=bool(self.options.district_seats)) if self._is_in_parts else None
        people = self._candidate_sheets(self.options).get(0)
        skipped = people.sheets if people and people.has_lists else ()
        grids = [grid for sheet, grid in enumerate(self._grids(self.options)) if sheet not in skipped]
        return prepared(grids, self.options, self.settings.spellings, self.corrections, elsewhere)

    @cached_property
    def _votes(self) -> list[Document]:
        return list(map(unpacked, self.parts.votes))

    @cached_property
    def _formats(self) -> list[str | None]:
        first, formats = (
            self._votes[0],
            [self._known(file, "format", partial(format_of, file)) for file in self._votes],
        )
        if not self.options.votes_column and None in formats:  # whoever names the votes knows the file
            refuse_other_files(self._votes, self.options.encoding)
        for other, name in zip(self._votes[1:], formats[1:], strict=True):
            if name != formats[0] and not {name, formats[0]}.issubset(_ADD_UP):
                raise _not_together(other, first)
        return formats

    @property
    def _format(self) -> str | None:
        """None if any file is an ordinary spreadsheet."""
        return None if None in self._formats else self._formats[0]

    @property
    def _is_in_parts(self) -> bool:
        """Whether each file may hold just a part of the votes."""
        is_part = self.parts.are_several or self.options.units is not None or self._format is not None
        return is_part and self._format in _ADD_UP

    def _known(self, file: Document, question: Hashable, find: Callable[[], Finding]) -> Finding:
        """One of several files is likely to be read again, when the next arrives."""
        if not self.parts.are_several:
            return find()
        from biprop.readers.memory import PARTS

        return PARTS.of(file, question, find)

    def _grids(self, options: ReadOptions, file: int = 0) -> list[Grid]:
        if (key := (file, options.encoding)) not in self._grids_read:
            read = partial(read_grids, self._votes[file], options.encoding)
            self._grids_read[key] = self._known(self._votes[file], ("grids", options.encoding), read)
        return self._grids_read[key]

    def _unhonoured(self) -> list[str]:
        given = {setting for setting, _ in self.options.settings()}
        return sorted(given & set().union(*_HONOURED.values()) - set(_HONOURED.get(self._format, ())))

    def _needless_options(self) -> list[Fault]:
        file = self._votes[0].name
        faults = [
            Fault(Message("reading.not_honoured"), file, remedies=(_omit(setting),))
            for setting in self._unhonoured()
            if setting in _OF_CELLS
        ]
        if self.options.units and self._format not in _WITH_UNITS:
            faults.append(Fault(Message("reading.not_honoured"), file, remedies=(_omit("units"),)))
        if self.options.leave_out and not self._format and any(self._formats):
            faults.append(Fault(Message("reading.not_honoured"), file, remedies=(_omit("leave_out"),)))
        if self._format not in _ADD_UP and self.options.district_seats:
            remedy = Remedy("district_seats", advice=Message("remedies.omit_district_seats"))
            faults.append(Fault(Message("reading.has_seats"), file, remedies=(remedy,)))
        return faults

    def _read(self, options: ReadOptions) -> Dossier:
        file, spellings = self._votes[0].name, self.settings.spellings
        people = self._candidate_sheets(options)
        dossier, units = self._added_up(options, people)
        as_read = dossier
        if options.leave_out and self._format:
            dossier = left_out(dossier, options.leave_out, file)
        if spellings:
            dossier = respelled(dossier, spellings, self.settings.file)
        dossier = self.settings.applied(with_names(dossier, options, file))
        if self._format in _ADD_UP:
            dossier = with_lists_compared(dossier, as_read.election)
        tables = [
            CandidateSheets(self._votes[at], [self._grids(options, at)[sheet]], units.get(at, ""), own.unread)
            for at, own in people.items()
            for sheet in own.sheets
        ]
        return self._completed(dossier, tables, options)

    def _completed(
        self, dossier: Dossier, tables: Sequence[CandidateSheets], options: ReadOptions
    ) -> Dossier:
        """With the further tables. Candidates who came with the units' reports are never replaced."""
        adds_up, are_reported = self._format in _ADD_UP, bool(tables or dossier.election.candidates)
        dossier = folder.complete(
            dossier if adds_up else Replaceable.of(dossier), self.parts.beside, tables, options
        )
        election = dossier.election
        if not election.candidates:
            return dossier
        is_by_unit = are_reported or any(unit.candidate_votes for unit in election.units)
        if adds_up and not is_by_unit and any(person.votes for person in election.candidates):
            dossier = Replaceable.of(dossier)
        if self.awaits_candidates or not (adds_up or options.units or "candidates" in self.parts.beside):
            return dossier
        from biprop.readers.people import with_missing_noted

        return replace(dossier, election=with_missing_noted(election))

    def _added_up(
        self, options: ReadOptions, people: Mapping[int, Personal]
    ) -> tuple[Dossier, dict[int, str]]:
        """The lists' votes, under the names that the files have; and the only unit of each file with one."""
        spellings, files = self.settings.spellings, self._votes
        if self._is_in_parts:
            from biprop.readers.several import read_parts  # one table by district does without all that

            parts = {at: file for at, file in enumerate(files) if at not in people or people[at].has_lists}
            # From other formats, names are left out once the files are added up.
            listed = replace(options, leave_out=()) if self._format else options
            return read_parts(parts, partial(self._part, options, people), listed)
        if self._format:
            dossier = _read_format(self._format, files, options)
        else:
            dossier = read_spreadsheet(self._grids(options), options, spellings, self.corrections)
        if not (options.units if self._format else any(unit.name for unit in dossier.election.units)):
            return dossier, {}
        from biprop.readers.several import read_whole

        return read_whole(files[0], dossier, options), {}

    def _part(
        self, options: ReadOptions, people: Mapping[int, Personal], at: int, elsewhere: Elsewhere
    ) -> Dossier:
        skipped = people[at].sheets if at in people else ()
        read = partial(self._read_part, options, at, skipped, elsewhere)
        if self.corrections and not at:
            return read()
        own = replace(options, supersede=(), units=None, district_seats=None)  # these concern the adding-up
        return self._known(
            self._votes[at], (own, skipped, elsewhere, frozenset(self.settings.spellings)), read
        )

    def _read_part(
        self, options: ReadOptions, at: int, skipped: Collection[int], elsewhere: Elsewhere
    ) -> Dossier:
        file, others = self._votes[at], self._votes[:at] + self._votes[at + 1 :]
        if name := self._formats[at]:
            return _read_format(name, [file], options)
        grids = [grid for sheet, grid in enumerate(self._grids(options, at)) if sheet not in skipped]
        corrections = {} if at else self.corrections
        try:
            return read_spreadsheet(grids, options, self.settings.spellings, corrections, elsewhere)
        except InputError:
            if others and all(map(holds_seats, grids)):
                raise _not_together(file, others[0]) from None
            raise

    def _candidate_sheets(self, options: ReadOptions) -> dict[int, Personal]:
        """Among spreadsheets that add up, the sheets that hold only candidates' votes, by file."""
        if not self._is_in_parts or self._format or options.votes_column:
            return {}
        from biprop.readers.tables.candidates import personal_sheets

        found = {}
        for at in (at for at, name in enumerate(self._formats) if name is None):
            find = partial(personal_sheets, self._grids(options, at), options.sheet)
            if (
                own := self._known(self._votes[at], ("people", options.encoding, options.sheet), find)
            ).sheets:
                found[at] = own
        return found if sum(not own.has_lists for own in found.values()) < len(self._votes) else {}

    def _size(self) -> Size:
        """Files that are parsed anew for each reading count by their bytes."""
        grids = [grid for sheets in self._grids_read.values() for grid in sheets]
        files = [*self.parts.beside.values(), *self._named_files]
        cells = sum(len(file.data) for file in files + ([] if grids else self._votes)) // 2
        cells += _CELLS_FOR_A_FILE * (len(self._votes) - 1) + sum(
            len(row) + 1 for grid in grids for row in grid.rows
        )
        return Size(cells, max((len(grid.rows) for grid in grids), default=0))

    @property
    def _named_files(self) -> list[Document]:
        return list(filter(None, [self.options.district_seats, self.options.units]))

    def _with_checksums(self, dossier: Dossier) -> Dossier:
        votes = sorted(self.parts.votes, key=attrgetter("name")) if self._is_in_parts else self.parts.votes
        files = [*votes, *self._named_files, *self.parts.beside.values()]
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


def _not_together(file: Document, other: Document) -> SeveralInputs:
    remedy = Remedy("district_seats", advice=Message("remedies.seats_apart"))
    return SeveralInputs(Fault(Message("reading.several", other=other.name), file.name, remedies=(remedy,)))


def _omit(setting: str) -> Remedy:
    return Remedy(setting, advice=Message("remedies.omit"))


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
        reading = Reading.of(documents, options)
        return [] if reading._format or reading._votes[1:] else reading._grids(reading.options)
    except InputError:
        return []


def _option_faults(documents: Sequence[Document], options: ReadOptions) -> list[Fault]:
    faults = [] if documents else [Fault(Message("reading.nothing"))]
    for option, choices in CHOICES.items():
        if (value := getattr(options, option)) not in (None, *choices):
            message = Message("rules.not_a_choice", value=value, choices=choices)
            faults.append(Fault(message, option=option, choices=choices))
    return faults
