"""A table to be fitted: names in the first row and column, totals in the last ones."""

import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, islice

from biprop.errors import Fault, InputError, Remedy, raise_faults
from biprop.escaping import unescape
from biprop.fitting.engine import LARGEST
from biprop.fitting.totals import FLOAT_TOLERANCE, Totals
from biprop.frozen import frozen
from biprop.messages import Message, shorten
from biprop.model.election import MOST_SEATS
from biprop.model.names import fold
from biprop.model.notices import Notice
from biprop.readers.files import unpacked
from biprop.readers.grids.cells import Grid, Position, Stored
from biprop.readers.grids.numbers import NAME_THE_MARK, Ambiguous, Number, decimal_mark, read_number
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.limits import MOST_CELLS, MOST_FAULTS, check

_TOTAL = frozenset(["total", "totals", "totale", "totali", "totaux", "summe"])
_FRACTION = re.compile(r"([0-9]{1,100}) ?/ ?([1-9][0-9]{0,99})")
# Weights, unlike votes, may be astronomically large or small.
_FAR_POWER = re.compile(r"([0-9]{1,20}(?:[.,][0-9]{1,20})?)[eE]([-+]?0?(?:[3-9][0-9]|[1-9][0-9]{2}))")


@frozen
class FitTable:
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    weights: list[list[Number]]
    totals: Totals
    notices: tuple[Notice, ...]


def read_fit_table(document: Document, options: ReadOptions, whole_totals: bool = False) -> FitTable:
    """An empty cell is a weight of 0. Lines above the headings, such as a title, are passed over."""
    grids = read_grids(unpacked(document), options.encoding)
    named = [grid for grid in grids if grid.sheet is None or options.sheet in (None, grid.sheet)]
    frames = [frame for grid in named if (frame := _Frame.of(grid))]
    if len(frames) > 1 or not named:
        sheets = [str(grid.sheet) for grid in ([frame.grid for frame in frames] or grids)]
        remedy = Remedy("sheet", tuple(sheets), Message("remedies.choose"))
        raise InputError(Fault(Message("reading.unclear_sheet"), document.name, remedies=(remedy,)))
    if not frames:
        raise InputError(Fault(Message("fit.no_totals"), document.name))
    return _Reader(frames[0], options.decimal_mark, whole_totals).read()


@frozen
class _Frame:
    """The lines and columns of the grid that the table occupies, from the names to the totals."""

    grid: Grid
    lines: list[int]
    columns: list[int]

    @classmethod
    def of(cls, grid: Grid) -> "_Frame | None":
        lines = [line for line, row in enumerate(grid.rows) if any(row)]
        if not lines:
            return None
        first = _filled(grid, lines[-1])[0]
        for start, line in enumerate(lines[:-2]):
            last = _filled(grid, line)[-1]
            if (
                last > first + 1
                and fold(grid[line, last]) in _TOTAL
                and fold(grid[lines[-1], first]) in _TOTAL
            ):
                check(grid.file, "cells", (len(lines) - start) * (last - first), MOST_CELLS)
                used = [at for at in range(first, last + 1) if any(grid[line, at] for line in lines[start:])]
                return cls(grid, lines[start:], used) if len(used) > 2 else None
        return None

    def strays(self) -> Iterator[Position]:
        for line in self.lines:
            outside = chain(range(self.columns[0]), range(self.columns[-1] + 1, len(self.grid.rows[line])))
            yield from ((line, column) for column in outside if self.grid[line, column])


def _filled(grid: Grid, line: int) -> list[int]:
    return [column for column, cell in enumerate(grid.rows[line]) if cell]


class _Reader:
    def __init__(self, frame: _Frame, mark: str | None, whole_totals: bool) -> None:
        self.frame, self.grid, self.whole_totals = frame, frame.grid, whole_totals
        cells = (self.grid[line, column] for line in frame.lines[1:] for column in frame.columns[1:])
        self.mark = mark or decimal_mark(cells)
        self.faults: list[Fault] = []
        self.has_float_totals = False

    def read(self) -> FitTable:
        (top, *lines, bottom), (left, *columns, right) = self.frame.lines, self.frame.columns
        row_names = self._names([(line, left) for line in lines])
        column_names = self._names([(top, column) for column in columns])
        for at in islice(self.frame.strays(), MOST_FAULTS):
            self._fault(Message("fit.outside", value=shorten(self.grid[at])), at)
        weights = [[self._number((line, column)) or 0 for column in columns] for line in lines]
        row_totals = [self._total((line, right)) for line in lines]
        column_totals = [self._total((bottom, column)) for column in columns]
        corner = self._number((bottom, right))
        raise_faults(self.faults)
        totals = Totals.of(
            row_totals, column_totals, FLOAT_TOLERANCE if self.has_float_totals else Fraction(0)
        )
        notices = self.grid.notices
        if corner is not None and not any(
            abs(corner - sum(totals, Fraction(0))) <= FLOAT_TOLERANCE * corner
            for totals in (row_totals, column_totals)
        ):
            notices += (Notice(Message("fit.other_corner", value=corner)),)
        return FitTable(row_names, column_names, weights, totals, notices)

    def _names(self, places: list[Position]) -> tuple[str, ...]:
        taken = set(_TOTAL)
        for at in places:
            if not self.grid[at]:
                self._fault(Message("fit.no_name"), at)
            elif fold(self.grid[at]) in taken:
                self._fault(Message("fit.name_twice", name=shorten(self.grid[at])), at)
            taken.add(fold(self.grid[at]))
        return tuple(str(self.grid[at]) if self.grid.sheet else unescape(self.grid[at]) for at in places)

    def _total(self, at: Position) -> Fraction:
        if not self.grid[at]:
            self._fault(Message("fit.no_total"), at)
        total = Fraction(self._number(at) or 0)
        if self.whole_totals and (total.denominator != 1 or total > MOST_SEATS):
            self._fault(Message("fit.not_whole", value=shorten(self.grid[at]), limit=MOST_SEATS), at)
        # A workbook holds floats, and its formulas round as floats do.
        self.has_float_totals |= isinstance(self.grid[at], Stored) and total.denominator != 1
        return total

    def _number(self, at: Position) -> Number | None:
        try:
            return _read_weight(self.grid[at], self.mark)
        except Ambiguous as error:
            self._fault(error.faults[0].message, at, NAME_THE_MARK)
        except InputError as error:
            self._fault(error.faults[0].message, at)
        return None

    def _fault(self, message: Message, at: Position, *remedies: Remedy) -> None:
        if len(self.faults) == MOST_FAULTS:
            raise InputError(*self.faults, Message("fit.further_faults"))
        self.faults.append(self.grid.fault(message, at, *remedies))


def _read_weight(cell: str, mark: str | None) -> Number | None:
    if "/" in cell and type(cell) is str and (fraction := _FRACTION.fullmatch(cell)):
        return Fraction(int(fraction[1]), int(fraction[2]))
    if not (far := _FAR_POWER.fullmatch(cell)):
        return read_number(cell, mark)
    number = Fraction(far[1].replace(",", ".")) * Fraction(10) ** int(far[2])
    if number and not 1 / Fraction(LARGEST) <= number <= LARGEST:
        raise InputError(Message("fit.out_of_range", value=cell))
    return number
