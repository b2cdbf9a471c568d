"""What one file returns of an election, and one counting unit's figures in it."""

from collections.abc import Mapping, Sequence
from dataclasses import field, fields

from biprop.frozen import frozen
from biprop.model.dossier import Dossier
from biprop.model.election import Candidate
from biprop.model.units import CountingUnit
from biprop.readers.grids.cells import Grid
from biprop.readers.inputs import Document

UnitName = tuple[str, str]  # district and counting unit


@frozen
class Elsewhere:
    """In place of a table of seats, for a spreadsheet that is one of several: any other may have them."""

    districts: tuple[str, ...] = ()  # those that are known beforehand
    has_seats: bool = False  # a separate table gives them


@frozen
class SheetReturn(Dossier):
    """A spreadsheet's election, with what only the other files can settle."""

    unseated: frozenset[str] = frozenset()  # districts whose seats it does not give
    blank_cells: Mapping[UnitName, frozenset[str]] = field(default_factory=dict)  # the parties left empty
    may_name_units: bool = False  # no heading says that its districts are districts, and not communes
    met: frozenset[str] = frozenset()  # the names to leave out that it has, folded
    is_nameless: bool = False  # no column names its one district, which goes by the sheet or the file


@frozen
class Replaceable(Dossier):
    """An election whose candidates came all at once, as an export's do. A table of others replaces them."""

    @classmethod
    def of(cls, dossier: Dossier) -> "Replaceable":
        return cls(*(getattr(dossier, own.name) for own in fields(Dossier)))


@frozen
class Personal:
    """Which of a file's sheets hold candidates' votes and no others."""

    sheets: tuple[int, ...]
    has_lists: bool  # another sheet may hold the lists' votes
    unread: tuple[str, ...]  # if none does, the names of the others


@frozen
class CandidateSheets:
    """Where a table of candidates is to be found."""

    file: Document
    grids: Sequence[Grid] = ()  # if it is known to be one of these
    unit: str = ""  # the one whose lists' votes are in the same workbook
    unread: tuple[str, ...] = ()  # the workbook's sheets that hold neither


@frozen
class Version:
    """A unit's figures as one file gives them."""

    unit: CountingUnit
    candidates: tuple[Candidate, ...] = ()  # with their votes in this unit
    blank_cells: frozenset[str] = frozenset()

    @property
    def is_blank(self) -> bool:
        return not (self.unit.reported or any(self.unit.votes.values()))
