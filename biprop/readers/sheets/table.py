"""Find the table in a grid: its header below any titles, and its rows above any footnotes."""

import re
from collections.abc import Sequence
from itertools import compress

from biprop.frozen import frozen
from biprop.messages import Message, quoted
from biprop.model.names import fold
from biprop.readers import limits
from biprop.readers.grids.cells import column_letter
from biprop.readers.grids.numbers import NOT_AVAILABLE, is_absent, is_figure
from biprop.readers.sheets.header import blank_header, find_header, is_value, lacks_corner
from biprop.readers.sheets.keywords import NAME, Role, is_footnote, is_source, rank, role_of
from biprop.readers.sheets.survey import Heading, Survey, choose

_SUBSTANCE = re.compile(r"[^-–—_=`|+:. ]")  # a row without it is empty, or a ruled line
_YEAR = re.compile(r"(19|20)\d\d")
_DAY = re.compile(r"\d\d?\.\d\d?\.\d{4}")
_ROWS_SEARCHED = 60
_MOST_PIECES = 100


@frozen
class SheetTable:
    survey: Survey
    columns: list[Heading]  # those with a heading or a value
    rows: list[int]  # below the header and not empty

    def cells(self, column: Heading) -> list[str]:
        grid, index = self.survey.grid.rows, column.at[1]
        return [grid[row][index] if index < len(grid[row]) else "" for row in self.rows]

    def with_role(self, *roles: Role) -> list[Heading]:
        return [column for column in self.columns if column.role in roles]

    def has_names(self, column: Heading) -> bool:
        """Whether most of the column is text."""
        cells = [self.survey.grid[row, column.at[1]] for row in self.rows[:_ROWS_SEARCHED]]
        filled = [cell for cell in cells if not is_absent(cell) and cell != NOT_AVAILABLE]
        return 2 * sum(map(is_figure, filled)) < len(filled)

    def best(self, roles: Sequence[Role], vocabulary: tuple[str, ...]) -> Heading | None:
        """The column of districts or of parties: by the better keyword, and by name before number."""
        candidates = self.with_role(*roles)
        if not candidates:
            return None
        best = min(candidates, key=lambda column: (rank(column.text, vocabulary), not self.has_names(column)))
        beside = [
            column for column in self.columns if column.at[1] == best.at[1] + 1 and fold(column.text) in NAME
        ]
        return beside[0] if beside and not (self.has_names(best) or self.survey.keeps(beside[0])) else best

    def chosen(self, option: str) -> Heading | None:
        """The column that an option names by its heading or its letter."""
        wanted = getattr(self.survey.options, option)
        if wanted is None:
            return None
        for name_of in (lambda column: column.name, lambda column: column_letter(column.at[1])):
            if found := [column for column in self.columns if fold(name_of(column)) == fold(wanted)]:
                return self.only(found, option)
        names = [column.shown for column in self.columns]
        message = Message("sheets.no_column", name=wanted, names=quoted(names))
        raise self.survey.refusal(message, None, choose(option, names, Message("remedies.name_one")))

    def summed(self, option: str) -> list[Heading]:
        """As `chosen`, but "A+B" names two columns. A heading may itself hold a plus sign."""
        wanted = getattr(self.survey.options, option)
        names = {fold(column_letter(column.at[1])): column for column in self.columns}
        names |= {fold(self.survey.handle(column)): column for column in self.columns}
        pieces = fold(wanted or "").split("+")[:_MOST_PIECES]
        ways: dict[int, list[Heading]] = {0: []}  # the fewest columns that spell so many pieces
        for end in range(1, len(pieces) + 1):
            for start in [start for start in ways if "+".join(pieces[start:end]) in names][:1]:
                ways[end] = [*ways[start], names["+".join(pieces[start:end])]]
        found = ways.get(len(pieces), [])
        if len(set(found)) == len(found) > 1 and len(pieces) < _MOST_PIECES:
            return found
        return [column] if (column := self.chosen(option)) else []

    def only(self, candidates: Sequence[Heading], option: str) -> Heading | None:
        """The one candidate, if any; several are a question."""
        if len(candidates) < 2:
            return candidates[0] if candidates else None
        letters = [column_letter(column.at[1]) for column in candidates]
        names = quoted(column.shown for column in candidates)
        message = Message("sheets.which_column", names=names)
        raise self.survey.refusal(message, candidates[1].at, choose(option, letters))


def find_table(survey: Survey) -> SheetTable | None:
    grid = survey.grid.rows
    filled = [index for index, row in enumerate(grid) if row and _SUBSTANCE.search("".join(row))]
    if survey.grid.sheet is None and lacks_corner([grid[index] for index in filled]):
        survey.header_rows = (filled[0],)
        return table_of(survey, ["", *grid[filled[0]]], filled[0], filled[1:])
    searched = [grid[index] for index in filled[:_ROWS_SEARCHED]]
    found = find_header(searched, survey.options) or (blank_header(searched) if survey.is_part else None)
    if found is None:
        return None
    texts, first, last = found
    survey.header_rows = tuple(filled[first : last + 1])
    above = [row for row in filled[:first] if sum(map(is_value, grid[row])) > 1]
    seats = [row for row in above[-1:] if role_of(next(filter(None, grid[row]))) is Role.SEATS]
    numbers = [survey.grid.row_number(row) for row in above if row not in seats]
    if ignored := [Message("sheets.row", row=str(number)) for number in numbers]:
        survey.notice(Message("sheets.above", rows=ignored), prominent=len(ignored) > 1)
    # Printed tables repeat their header on every page.
    repeats = [grid[row] for row in filled[first : last + 1] if not any(map(is_value, grid[row]))]
    rows = [row for row in filled[last + 1 :] if grid[row] not in repeats]
    return table_of(survey, texts, filled[last], seats + rows)


def table_of(survey: Survey, header: Sequence[str], header_row: int, rows: list[int]) -> SheetTable:
    grid = survey.grid.rows
    rows = without_footnotes(survey, rows)
    used = set(compress(range(len(header)), header))
    width = max((len(grid[row]) for row in rows), default=0)
    for row in rows:
        if len(used) >= width and used.issuperset(range(width)):
            break
        used.update(compress(range(width), grid[row]))
    limits.check(survey.grid.file, "cells", len(used) * len(rows), limits.MOST_CELLS)
    texts = [*header, *[""] * width]
    return SheetTable(survey, survey.head({index: texts[index] for index in sorted(used)}, header_row), rows)


def without_footnotes(survey: Survey, rows: list[int]) -> list[int]:
    """Remarks at the end may have fallen into several cells, but have no figure other than a date."""
    grid, end = survey.grid.rows, len(rows)
    for index in reversed(range(1, len(rows))):
        cells = list(filter(None, grid[rows[index]]))
        figures = [cell for cell in cells if is_value(cell) and not _DAY.fullmatch(cell)]
        is_dated = is_source(cells[0]) and len(figures) == 1 and _YEAR.fullmatch(figures[0])
        if survey.keeps(cells[0]) or (figures and not is_dated):
            break
        is_sentence = len(cells) == len(grid[rows[index]]) == 2 and " " in cells[1]
        if is_footnote(cells[0]) or is_sentence or rows[index] > rows[index - 1] + 1:
            end = index
    for row in rows[end:]:
        survey.found(Heading(next(filter(None, grid[row])), (row, 0), Role.OTHER), "left-out", "remark")
    if end < len(rows):
        notes = quoted(" ".join(filter(None, grid[row])) for row in rows[end:])
        survey.notice(Message("sheets.footnotes", notes=notes))
    return rows[:end]
