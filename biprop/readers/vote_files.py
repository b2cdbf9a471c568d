"""What the files of the votes are: their formats, their sheets, and which of these hold candidates."""

from collections.abc import Callable, Hashable
from dataclasses import field, replace
from functools import cached_property, partial
from typing import TypeVar

from biprop.errors import Fault, Remedy, SeveralInputs
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.readers import folder
from biprop.readers.corrections import typed_in, with_typed
from biprop.readers.files import unpacked
from biprop.readers.formats.marks import format_of
from biprop.readers.formats.other_files import refuse_other_files
from biprop.readers.grids.cells import Grid
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.returns import Personal
from biprop.readers.sheets.choice import sheet_called

Finding = TypeVar("Finding")
ADD_UP = (None, "entry_sheet")  # each file of these formats is read by itself, and may hold a part


@frozen
class VoteFiles(folder.Parts):
    options: ReadOptions  # those at the outset; a further reading brings its own
    grids_read: dict[tuple[int, str | None], list[Grid]] = field(default_factory=dict)  # by file and encoding
    holders: dict[tuple[str, str | None], set[int]] = field(default_factory=dict)  # by sheet and encoding

    @cached_property
    def documents(self) -> list[Document]:
        return [replace(file, data=unpacked(file).data) for file in self.votes]

    @cached_property
    def formats(self) -> list[str | None]:
        formats = [self.known(file, "format", partial(format_of, file)) for file in self.documents]
        if not self.options.votes_column and None in formats:  # whoever names the votes knows the file
            refuse_other_files(self.documents, self.options.encoding)
        for other, name in zip(self.documents[1:], formats[1:], strict=True):
            if name != formats[0] and not {name, formats[0]}.issubset(ADD_UP):
                raise not_together(other, self.documents[0])
        return formats

    @property
    def format(self) -> str | None:
        """None if any file is an ordinary spreadsheet."""
        return None if None in self.formats else self.formats[0]

    @property
    def are_parts(self) -> bool:
        """Whether each file may hold just a part of the votes."""
        is_part = self.are_several or self.options.units is not None or self.format is not None
        return is_part and self.format in ADD_UP

    def known(self, file: Document, question: Hashable, find: Callable[[], Finding]) -> Finding:
        """One of several files is likely to be read again, when the next arrives."""
        if not self.are_several:
            return find()
        from biprop.readers.memory import PARTS

        return PARTS.of(file, (question, typed_in(file)), find)

    def grids(self, options: ReadOptions, file: int = 0) -> list[Grid]:
        if (key := (file, options.encoding)) not in self.grids_read:
            read = partial(read_grids, self.documents[file], options.encoding)
            grids = self.known(self.documents[file], ("grids", options.encoding), read)
            self.grids_read[key] = with_typed(grids, typed_in(self.documents[file]))
        return self.grids_read[key]

    def list_grids(self, options: ReadOptions, file: int, people: Personal | None) -> list[Grid]:
        """Without the sheets of `people`, unless the file has no others."""
        skipped = people.sheets if people and people.has_lists else ()
        return [grid for sheet, grid in enumerate(self.grids(options, file)) if sheet not in skipped]

    def options_for(self, options: ReadOptions, file: int) -> ReadOptions:
        """A sheet's name holds only for the workbooks that have such a sheet, unless none has."""
        if not (options.sheet and self.are_several) or self.formats[file]:
            return options
        if (key := (options.sheet, options.encoding)) not in self.holders:
            people = self.candidate_sheets(options)
            self.holders[key] = {
                at
                for at, name in enumerate(self.formats)
                if name is None and sheet_called(self.list_grids(options, at, people.get(at)), options.sheet)
            }
        return options if file in (self.holders[key] or [file]) else replace(options, sheet=None)

    def candidate_sheets(self, options: ReadOptions) -> dict[int, Personal]:
        """Among spreadsheets that add up, the sheets that hold only candidates' votes, by file."""
        if not self.are_parts or self.format or options.votes_column:
            return {}
        from biprop.readers.tables.candidates import personal_sheets

        found = {}
        for at in (at for at, name in enumerate(self.formats) if name is None):
            find = partial(personal_sheets, self.grids(options, at), options.sheet)
            own = self.known(self.documents[at], ("people", options.encoding, options.sheet), find)
            if own.sheets:
                found[at] = own
        return found if sum(not own.has_lists for own in found.values()) < len(self.documents) else {}


def not_together(file: Document, other: Document) -> SeveralInputs:
    remedy = Remedy("district_seats", advice=Message("remedies.seats_apart"))
    return SeveralInputs(Fault(Message("reading.several", other=other.name), file.name, remedies=(remedy,)))
