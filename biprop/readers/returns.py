"""What one file returns of an election, and one counting unit's figures in it."""

from collections.abc import Mapping
from dataclasses import field

from biprop.frozen import frozen
from biprop.model.dossier import Dossier
from biprop.model.election import Candidate
from biprop.model.units import CountingUnit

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


@frozen
class Version:
    """A unit's figures as one file gives them."""

    unit: CountingUnit
    candidates: tuple[Candidate, ...] = ()  # with their votes in this unit
    blank_cells: frozenset[str] = frozenset()

    @property
    def is_blank(self) -> bool:
        return not (self.unit.reported or any(self.unit.votes.values()))
