"""The sheets of our own report.xlsx. Tables are found by their labels, so rows may be inserted or sorted."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import TypeVar
from weakref import WeakKeyDictionary

from biprop.errors import Fault, InputError, raise_faults
from biprop.exact import Exact, log
from biprop.frozen import frozen
from biprop.messages import LANGUAGES, Message, shorten
from biprop.model.dossier import Dossier
from biprop.readers import limits
from biprop.readers.formats import result_json
from biprop.readers.grids.cells import Grid, Position, Stored
from biprop.readers.grids.numbers import read_count
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions

_FORMAT = "1"
# The first records do not name the sheet of checks.
_FIRST_CHECKS = ("Checks", "Kontrollen", "Contrôles", "Controlli")
Value = TypeVar("Value")
_Parsed = tuple[dict[str | None, Grid], dict[str, str], Dossier]  # the sheets, the record and its result
# Verifying reads a workbook twice, as an input and for its audit. An entry lasts as long as its document.
_PARSED = WeakKeyDictionary[Document, _Parsed]()


@frozen
class LabelledTable:
    """From the row that starts with a known label down to the row of totals."""

    grid: Grid
    header: int
    end: int  # the row of totals

    @property
    def rows(self) -> list[int]:
        return [row for row in range(self.header + 1, self.end) if self.grid.rows[row]]


class SavedReport:
    """`written` is the input and the result as biprop wrote them. Faults are gathered."""

    def __init__(self, document: Document, record: str) -> None:
        self.file = document.name
        self._faults: list[Fault] = []
        if document not in _PARSED:
            _PARSED[document] = self._parse(document, record)
        self.grids, self._record, self.written = _PARSED[document]

    def _parse(self, document: Document, record: str) -> _Parsed:
        grids = {grid.sheet: grid for grid in read_grids(document)}
        entries = [(row[0], row[1]) for row in grids[record].rows if len(row) > 1]
        if (version := dict(entries).get("format")) is None:
            raise InputError(self._damaged())
        if version != _FORMAT:
            message = Message("settings.format", value=shorten(version), known=int(_FORMAT))
            raise InputError(Fault(message, self.file))
        text = "".join(value[1:] for key, value in entries if key == "result.json")
        try:
            return grids, dict(entries), result_json.read([Document(self.file, text.encode())], ReadOptions())
        except InputError as error:
            raise InputError(self._damaged(), *error.args) from None

    def label(self, key: str) -> str:
        return self._entry(f"label {key}")

    @property
    def layout(self) -> str:
        return self._record.get("layout", "1")

    @property
    def has_formulas(self) -> bool:
        """A huge workbook lists its divisors in place of the apportionments, and has only values."""
        return "sheet divisors" not in self._record

    @cached_property
    def language(self) -> str:
        """The one whose words the record's labels match best."""
        words = [Message("workbook.district"), Message("workbook.party"), Message("workbook.yes")]
        labels = set(self._record.values())
        return max(LANGUAGES, key=lambda language: sum(word.text(language) in labels for word in words))

    def words(self, label: str, message: Message) -> set[str]:
        """A label as today's catalogue has it, and as the record has it if it does."""
        today = message.text(self.language)
        return {today, self._record.get(f"label {label}", today)}

    def sheet_name(self, key: str) -> str:
        if key == "checks" and "sheet checks" not in self._record:
            return next((name for name in _FIRST_CHECKS if name in self.grids), _FIRST_CHECKS[0])
        if (number := key.removeprefix("region ")) != key:  # such as "2 Visp"
            return next((name for name in self.grids if name and name.split()[:1] == [number]), f"{number} …")
        return self._entry(f"sheet {key}")

    def grid(self, key: str) -> Grid:
        name = self.sheet_name(key)
        if name not in self.grids:
            raise InputError(Fault(Message("own_workbook.no_sheet", sheet=name), self.file))
        return self.grids[name]

    def row(self, grid: Grid, label: str, last: bool = False) -> int:
        """The row that starts with the label. A district may bear the same name, hence first or last."""
        text = self.label(label)
        found = [at for at, row in enumerate(grid.rows) if len(row) > 1 and row[0] == text]
        if not found:
            raise InputError(grid.fault(Message("own_workbook.no_label", label=text)))
        return found[-1 if last else 0]

    def table(self, sheet: str, label: str = "district") -> LabelledTable:
        grid = self.grid(sheet)
        return LabelledTable(grid, self.row(grid, label), self.row(grid, "total", last=True))

    def columns(self, table: LabelledTable, closed: bool = True) -> range:
        """The parties' columns: from the third on, in a `closed` table up to that of the totals."""
        header, total = table.grid.rows[table.header], self.label("total")
        if closed and total not in header[2:]:
            raise InputError(table.grid.fault(Message("own_workbook.no_label", label=total)))
        return range(2, max(at for at, text in enumerate(header) if text == total) if closed else len(header))

    def names(self, grid: Grid, places: Iterable[Position]) -> dict[str, Position]:
        """The names in these cells, which must be there and differ."""
        found: dict[str, Position] = {}
        for at in places:
            if not grid[at]:
                self.refuse(grid, at, Message("own_workbook.no_name"))
            elif found.setdefault(str(grid[at]), at) != at:
                self.refuse(grid, at, Message("own_workbook.twice", name=shorten(grid[at])))
        return found

    def number(self, grid: Grid, at: Position, read: Callable[[str], Value | None]) -> Value | None:
        try:
            return read(grid[at])
        except InputError as error:
            self.refuse(grid, at, error.faults[0].message)
            return None

    def count(self, grid: Grid, at: Position) -> int:
        """Seats that must be given."""
        if not grid[at]:
            self.refuse(grid, at, Message("own_workbook.no_figure"))
        return self.number(grid, at, read_count) or 0

    def refuse(self, grid: Grid, at: Position, message: Message, contradiction: bool = False) -> None:
        self._faults.append(replace(grid.fault(message, at), contradiction=contradiction))
        if len(self._faults) >= limits.MOST_FAULTS:
            self.raise_faults()

    def raise_faults(self) -> None:
        raise_faults(self._faults)

    def _entry(self, key: str) -> str:
        if key not in self._record:
            raise InputError(self._damaged())
        return self._record[key]

    def _damaged(self) -> Fault:
        return Fault(Message("own_workbook.damaged"), self.file)


def figure(cell: str) -> float | None:
    """The number in a cell, or what its formula shows if that was saved. A name such as 7 counts too."""
    if not isinstance(cell, Stored):
        return float(cell) if cell.isascii() and cell.isdigit() and len(cell) < 300 else None
    number = float(cell[:-1]) / 100 if cell.endswith("%") else float(cell)
    return number if math.isfinite(number) else None


def shows(cell: str, number: Exact | int | None) -> bool:
    """Whether the cell holds the number as biprop wrote it: to 15 digits."""
    if not number or not (isinstance(cell, Stored) or (cell.isascii() and cell.isdigit())):
        return False
    if abs(log(number)) > 700 or cell.endswith("%"):
        return False
    written = f"{float(number):.15g}"
    return (
        float(cell) == float(written)
        if isinstance(cell, Stored)
        else Fraction(cell[:400]) == Fraction(written)
    )
