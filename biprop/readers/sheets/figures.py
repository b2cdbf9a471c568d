"""A table of any layout, turned so that districts are rows and parties are columns."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain

import numpy as np

from biprop.errors import Remedy
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.election import Cell, Votes
from biprop.model.notices import Notice
from biprop.readers import limits
from biprop.readers.grids.cells import Position, Uncalculated
from biprop.readers.grids.numbers import NOT_AVAILABLE, Number, read_count
from biprop.readers.sheets.keywords import Role
from biprop.readers.sheets.survey import Heading, Survey

Parse = Callable[[str, str | None], Number | None]
_IF_UNWANTED = Remedy("leave_out", advice=Message("remedies.for_uncounted"))
_MARKED = re.compile(r"([0-9](?:[0-9.,'’ ]{0,100}[0-9])?) ?[*†¹²³⁴]{1,3}\)?")


@frozen
class LongRows:
    """What a table with a row for each list or candidate holds beside the votes."""

    first_row: list[list[int]]  # of each list; 0 if it has none
    # Each row that is not left out, with its district's position and its party's, if it has one.
    rows: Callable[[], Iterable[tuple[int, int, int | None]]]
    votes: Heading
    asides: Sequence[Heading]  # the columns that were not read
    people: Mapping[str, Heading]  # those about candidates, by their meaning
    additional: Heading | None


@dataclass
class Figures:
    """Totals and what is left out are still there, told apart by their roles."""

    districts: list[Heading]
    parties: list[Heading]
    values: list[list[Number | None]]
    locate: Callable[[int, int], Position]
    seats: list[int | None] | None = None  # None if the table has no such row or column
    seats_at: Sequence[Position] = ()
    # What the counting units' reports are made of:
    added: dict[Cell, Mapping[int, Number | None]] = field(default_factory=dict)  # a list's votes by row
    uncounted: set[int] = field(default_factory=set)  # the rows that only repeat others
    long: "LongRows | None" = None

    def rows_of(self, i: int, j: int) -> Mapping[int, Number | None]:
        """The votes in each row that counts for a list."""
        if (rows := self.added.get((i, j))) is None:
            has_row = self.long is None or self.long.first_row[i][j]
            return {self.locate(i, j)[0]: self.values[i][j]} if has_row else {}
        return {row: votes for row, votes in rows.items() if row not in self.uncounted}

    def table(self) -> Votes:
        """The values, with the seats as a last column."""
        seats = self.seats or [None] * len(self.districts)
        rows = [[*row, count] for row, count in zip(self.values, seats, strict=True)]
        if Fraction in set(map(type, chain.from_iterable(rows))):
            return Votes.of(rows)
        units = np.array(rows, dtype=object)  # whole numbers need no common scale, which is faster
        stood = np.not_equal(units, np.array(None))
        return Votes.of_units(np.where(stood, units, 0), 1, stood)


def sum_given(values: Sequence[Number | None]) -> Number | None:
    """None if none is given, for a list that did not stand."""
    given = [value for value in values if value is not None]
    return sum(given) if given else None


def read_value(survey: Survey, parse: Parse, at: Position, *names: Heading) -> Number | None:
    """What is left out may still be part of a total, so it is read where it is a whole number."""
    roles = names[0].role, names[-1].role
    if Role.OTHER in roles:
        try:
            return read_count(survey.grid[at], survey.mark)
        except ValueError:
            return None
    if isinstance(survey.grid[at], Uncalculated) and (Role.TOTAL in roles or Role.LIKELY_TOTAL in roles):
        return None
    if survey.grid[at] == NOT_AVAILABLE:
        survey.notice_of_cell(Notice(Message("sheets.not_available"), for_operator=True), names)
        return None
    if marked := _MARKED.fullmatch(survey.grid[at]):
        survey.notice_of_cell(
            Notice(Message("sheets.footnote_marks"), prominent=True, for_operator=True), names
        )
        return survey.read(lambda _, mark: parse(marked[1], mark), at, *names)
    return survey.read(parse, at, *names)


def read_seats_of(survey: Survey, district: Heading, at: Position) -> int | None:
    seats = read_value(survey, read_count, at, district)
    return None if seats is None else int(seats)


def note_hidden(survey: Survey, rows: Sequence[Heading], columns: Sequence[Heading]) -> None:
    """Hidden rows and columns count, as they do in the spreadsheet's own sums."""
    grid = survey.grid
    hidden = [row.name for row in rows if row.at[0] in grid.hidden_rows]
    hidden += [column.name for column in columns if column.at[1] in grid.hidden_columns]
    survey.notice_about(hidden, Message("sheets.hidden"), True, _IF_UNWANTED)


def note_hidden_lists(survey: Survey, lists: Mapping[int, tuple[Heading, Heading]]) -> None:
    """Likewise for a long table. `lists` gives the district and party of each hidden row."""
    counted = {
        row: pair
        for row, pair in lists.items()
        if not {pair[0].role, pair[1].role} & {Role.OTHER, Role.TOTAL}
    }
    rows = [Message("sheets.row", row=str(survey.grid.row_number(row))) for row in counted]
    notice = Notice(
        Message("sheets.hidden_rows", rows=rows), prominent=True, remedies=(_IF_UNWANTED,), for_operator=True
    )
    for pair in counted.values():
        survey.notice_of_cell(notice, pair)


def check_size(survey: Survey, districts: Sequence[Heading], parties: Sequence[Heading]) -> None:
    """Before any figure is read. Totals and the like do not count."""
    counts = (sum(line.role is Role.NAME for line in lines) for lines in (districts, parties))
    limits.check_size(survey.grid.file, *counts)
