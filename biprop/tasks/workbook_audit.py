"""Find what was changed in a report.xlsx of ours, by comparing its cells with regenerated ones.

Figures, names, ticks and formulas are compared. Sentences and looks are not, and rows and columns without
a figure may come and go, so that neither a user's remark nor another release's wording is an alteration.
"""

import math
import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from openpyxl.utils.cell import coordinate_to_tuple

from biprop.frozen import frozen
from biprop.law.allocation import Allocated, Allocation
from biprop.messages import Message
from biprop.model.claim import Claim
from biprop.model.dossier import Dossier
from biprop.readers.formats.own_workbook import RECORD
from biprop.readers.formats.own_workbook.claim import read_claim
from biprop.readers.formats.own_workbook.formulas import read_formulas
from biprop.readers.formats.own_workbook.sheets import SavedReport, figure
from biprop.readers.formats.own_workbook.votes import EditedInput, edits, read_election
from biprop.readers.grids.cells import Grid, Position, Uncalculated, column_letter
from biprop.readers.inputs import Document
from biprop.reports.workbook import report as workbook
from biprop.reports.workbook.book import Formula, SheetContent
from biprop.reports.workbook.layout import LAYOUT, MOST_LISTS_WITH_FORMULAS
from biprop.tasks.allocate import AllocateRequest, allocate

_TOKEN = re.compile(
    r"""(?P<text>"(?:[^"]|"")*")
    | (?:(?P<sheet>'[^']+'|\w+)!)? (?P<first>[A-Z]{1,3}[0-9]{1,7}) (?::(?P<last>[A-Z]{1,3}[0-9]{1,7}))?
    | (?P<number>[0-9]+\.?[0-9]*(?:E[-+]?[0-9]+)?)
    | (?P<word>FALSE)\(\) | \w+ | \S""",
    re.VERBOSE,
)


@frozen
class AlteredSheet:
    name: str
    cells: tuple[Position, ...]  # none if the whole sheet is gone

    @property
    def place(self) -> Message:
        if not self.cells:
            return Message("reading.sheet", sheet=self.name)
        cells = [f"{column_letter(column)}{row + 1}" for row, column in self.cells]
        return Message("own_workbook.cells", sheet=self.name, cells=cells)


@frozen
class Alterations:
    """What differs from the workbook as biprop wrote it."""

    inputs: tuple[EditedInput, ...] = ()  # edited votes, seats to fill and candidates; these count
    sheets: tuple[AlteredSheet, ...] = ()  # any other figure or formula; looked for only without `inputs`
    cells_compared: bool = True  # not for another layout, a huge table, or stored seats that are wrong

    @property
    def places(self) -> list[Message | str]:
        """All the findings in words; empty if there are none."""
        return [*(edit.label for edit in self.inputs), *(sheet.place for sheet in self.sheets)]


def alterations(document: Document) -> Alterations:
    """Audit a workbook that `own_workbook.recognises`. One that cannot be read raises an InputError."""
    saved = SavedReport(document, RECORD)
    election = read_election(saved)
    claim = read_claim(saved, election) if saved.written.claim else None
    saved.raise_faults()
    if edited := edits(saved.written.election, election):
        return Alterations(inputs=tuple(edited), cells_compared=False)
    is_comparable = saved.layout == str(LAYOUT) and election.votes.units.size <= MOST_LISTS_WITH_FORMULAS
    allocation = _written_outcome(saved.written) if is_comparable else None
    if allocation is None:
        return Alterations(cells_compared=False)
    # Many divisors are lawful, so the formulas are worked out with those that the workbook shows.
    due = workbook.contents(allocation, claim or Claim(), saved.language)
    return Alterations(sheets=tuple(_Comparison(document, saved, due).altered_sheets()))


def _written_outcome(written: Dossier) -> Allocation | None:
    """The outcome that the hidden record states; None if its votes give another."""
    offered = tuple(decision.offered() for decision in written.decisions)
    allocation = allocate(AllocateRequest(Dossier(written.election, written.rules, offered)))
    if not isinstance(allocation, Allocated):
        return allocation if written.claim is None else None
    if written.claim is None:
        return None
    name, rows = written.election.list_name, enumerate(allocation.seats.tolist())
    seats = {name((row, column)): won for row, line in rows for column, won in enumerate(line) if won}
    return allocation if seats == written.claim.seats else None


class _Fact(NamedTuple):
    """What a cell holds, wording aside."""

    value: float | str | None
    formula: str | None = None


class _Shift:
    """Leads from the regenerated rows or columns to the saved ones, between which others may stand."""

    def __init__(self, due: Iterable[int], found: Iterable[int]) -> None:
        self.due, self.found = sorted(set(due)), sorted(set(found))
        self.moves = len(self.due) == len(self.found) and self.due != self.found

    def __call__(self, place: int) -> int:
        if not self.moves or not (rank := bisect_right(self.due, place)):
            return place
        return place + self.found[rank - 1] - self.due[rank - 1]


class _Comparison:
    """Sheets go by their keys, such as "votes", for their names are wording."""

    def __init__(self, document: Document, saved: SavedReport, due: Mapping[str, SheetContent]) -> None:
        self.names = {key: saved.sheet_name(key) for key in due}
        self.keys = {name: key for key, name in self.names.items()}
        self.due_keys = {sheet.name: key for key, sheet in due.items()}
        self.own_names = {*saved.written.election.districts, *saved.written.election.parties}
        self.answers = dict.fromkeys(saved.words("yes", Message("workbook.yes")), "yes")
        self.answers |= dict.fromkeys(saved.words("no", Message("workbook.no")), "no")
        self.due = {key: self._due_facts(sheet) for key, sheet in due.items()}
        self.found = {
            key: self._found_facts(saved.grids[name], read_formulas(document, name))
            for key, name in self.names.items()
            if name in saved.grids
        }
        self.axes = {
            key: [_Shift((at[n] for at in facts), (at[n] for at in self.found.get(key, ()))) for n in (0, 1)]
            for key, facts in self.due.items()
        }
        self.is_unmoved = not any(shift.moves for shifts in self.axes.values() for shift in shifts)

    def altered_sheets(self) -> list[AlteredSheet]:
        """Where something was typed, the formulas that merely follow from it are not listed."""
        differences = {key: dict(self._differences(key)) for key in self.found}
        any_typed = any(any(cells.values()) for cells in differences.values())
        altered = [AlteredSheet(name, ()) for key, name in self.names.items() if key not in self.found]
        for key, cells in differences.items():
            if listed := sorted(at for at, is_typed in cells.items() if is_typed or not any_typed):
                altered.append(AlteredSheet(self.names[key], tuple(listed)))
        return altered

    def _differences(self, key: str) -> Iterator[tuple[Position, bool]]:
        """Each cell that differs, and whether by more than a formula's value.

        A program may save a sheet without its formulas, or without their values.
        """
        found, nothing = self.found[key], _Fact(None)
        due = {self._moved(key, at): fact for at, fact in self.due[key].items()}
        has_formulas = any(fact.formula for fact in found.values())
        has_values = not has_formulas or any(f.formula and f.value is not None for f in found.values())
        for at in due.keys() | found.keys():
            wanted, fact = due.get(at, nothing), found.get(at, nothing)
            if has_formulas and not self._same_formula(key, wanted.formula, fact.formula):
                yield at, True
            elif (has_values or not fact.formula) and not _same_value(wanted.value, fact):
                yield at, not fact.formula

    def _due_facts(self, sheet: SheetContent) -> dict[Position, _Fact]:
        facts = {}
        for at, content in sheet.cells.items():
            formula, value = content if isinstance(content, Formula) else (None, content)
            meaning = self._meaning(value) if isinstance(value, str) else float(value)
            if formula or meaning is not None:
                facts[at] = _Fact(meaning, formula)
        return facts

    def _found_facts(self, grid: Grid, formulas: Mapping[Position, str]) -> dict[Position, _Fact]:
        facts = {at: _Fact(None, formula) for at, formula in formulas.items()}
        for row, cells in enumerate(grid.rows):
            for column, cell in enumerate(cells):
                if not isinstance(cell, Uncalculated) and (meaning := self._meaning(cell)) is not None:
                    facts[row, column] = _Fact(meaning, formulas.get((row, column)))
        return facts

    def _meaning(self, cell: str) -> float | str | None:
        """A number, an answer, a tick or a name; None for any other text."""
        if (number := figure(cell)) is not None:
            return number
        return self._answer(cell) or (str(cell) if cell in self.own_names else None)

    def _answer(self, text: str) -> str | None:
        return text[0] if text.startswith(("✓", "✗")) else self.answers.get(text)

    def _moved(self, key: str, at: Position) -> Position:
        row, column = self.axes[key]
        return row(at[0]), column(at[1])

    def _same_formula(self, key: str, due: str | None, found: str | None) -> bool:
        if due is None or found is None or (due == found and self.is_unmoved):
            return due == found
        return list(self._tokens(key, due, is_due=True)) == list(self._tokens(key, found, is_due=False))

    def _tokens(self, key: str, formula: str, is_due: bool) -> Iterator[object]:
        """The formula without what spreadsheet programs spell each in their own way."""
        for token in _TOKEN.finditer(formula.replace("$", "")):
            if token["first"]:
                name = (token["sheet"] or "").strip("'")
                target = (self.due_keys if is_due else self.keys).get(name, name) or key
                corners = map(coordinate_to_tuple, (token["first"], token["last"] or token["first"]))
                places = [(row - 1, column - 1) for row, column in corners]
                yield target, [self._moved(target, at) for at in places] if is_due else places
            elif token["text"]:
                yield "text", self._answer(token["text"][1:-1])
            else:
                yield float(token["number"]) if token["number"] else token["word"] or token[0]


def _same_value(due: float | str | None, found: _Fact) -> bool:
    # The grids cannot tell a formula's saved 0 from no value.
    value = 0.0 if found.formula and found.value is None and due == 0 else found.value
    if isinstance(due, float) and isinstance(value, float):
        return math.isclose(due, value, rel_tol=1e-12, abs_tol=1e-15)
    return due == value
