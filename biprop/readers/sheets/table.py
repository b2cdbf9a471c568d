"""Find the table in a grid: its header below any titles, and its rows above any footnotes."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from statistics import median_low

from biprop.messages import Message
from biprop.readers import limits
from biprop.readers.cells import Uncalculated, column_letter
from biprop.readers.numbers import is_absent, is_figure
from biprop.readers.sheets.keywords import Role, is_footnote, rank, role_of
from biprop.readers.sheets.survey import Heading, Survey, quoted
from biprop.readers.text import fold

_KEY_ROLES = {Role.DISTRICT, Role.UNIT, Role.PARTY, Role.VOTES, Role.SEATS}
_ROWS_SEARCHED = 60


@dataclass(frozen=True)
class Table:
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
        return sum(-1 if is_figure(cell) else not is_absent(cell) for cell in cells) > 0

    def best(self, roles: Sequence[Role], vocabulary: tuple[str, ...]) -> Heading | None:
        """The column of districts or of parties: by the better keyword, and by name before number."""
        candidates = self.with_role(*roles)
        return min(
            candidates, key=lambda each: (rank(each.text, vocabulary), not self.has_names(each)), default=None
        )

    def chosen(self, option: str) -> Heading | None:
        """The column that an option names by its heading or its letter."""
        wanted = getattr(self.survey.options, option)
        if wanted is None:
            return None
        for name_of in (lambda column: column.name, lambda column: column_letter(column.at[1])):
            if found := [column for column in self.columns if fold(name_of(column)) == fold(wanted)]:
                return self.only(found, option)
        names = [column.shown for column in self.columns]
        raise self.survey.refusal(
            Message("sheets.no_column", name=wanted, names=quoted(names)), None, option, names
        )

    def only(self, candidates: Sequence[Heading], option: str) -> Heading | None:
        """The one candidate, if any; several are a question."""
        if len(candidates) < 2:
            return candidates[0] if candidates else None
        letters = [column_letter(column.at[1]) for column in candidates]
        names = quoted(column.shown for column in candidates)
        message = Message(
            "sheets.which_column", names=names, option=option.replace("_", "-"), letters=letters
        )
        raise self.survey.refusal(message, candidates[1].at, option, letters)


def find_table(survey: Survey) -> Table | None:
    grid = survey.grid.rows
    filled = [index for index, row in enumerate(grid) if any(row)]
    start = _header_row(survey, [grid[index] for index in filled[:_ROWS_SEARCHED]])
    if start is None:
        return None
    top = grid[filled[start - 1]] if start else ()
    header, below = grid[filled[start]], grid[filled[start + 1]]
    if _continues(header, below):
        start, texts = start + 1, _joined(header, below)
    else:
        texts = _joined(top, header) if _completes(top, header) else list(header)
    # Printed tables repeat their header on every page.
    repeats = (header, grid[filled[start]])
    return table_of(
        survey, texts, filled[start], [row for row in filled[start + 1 :] if grid[row] not in repeats]
    )


def table_of(survey: Survey, header: Sequence[str], header_row: int, rows: list[int]) -> Table:
    grid = survey.grid.rows
    rows = _without_footnotes(survey, rows)
    used = set(compress(range(len(header)), header))
    width = max((len(grid[row]) for row in rows), default=0)
    for row in rows:
        if len(used) >= width and used.issuperset(range(width)):
            break
        used.update(compress(range(width), grid[row]))
    limits.check(survey.grid.file, "cells", len(used) * len(rows), limits.MOST_CELLS)
    texts = [*header, *[""] * width]
    return Table(survey, [survey.heading(texts[index], (header_row, index)) for index in sorted(used)], rows)


def _header_row(survey: Survey, rows: Sequence[Sequence[str]]) -> int | None:
    """The first row with two keywords; failing that, the first that is as wide as the figures below it."""
    options = survey.options
    chosen = (options.district_column, options.party_column, options.votes_column, options.seats_column)
    wanted = {fold(name) for name in chosen if name}
    figures = [any(map(_is_value, row)) for row in rows]
    leading = [
        index
        for index in range(len(rows) - 1)
        if figures[index + 1] or _continues(rows[index], rows[index + 1]) or not figures[index]
    ]
    extents = [_extent(row) for row, has in zip(rows, figures, strict=True) if has]
    width = median_low(extents[len(extents) // 2 :] or [0])
    for index in leading:
        keys = {fold(cell) if fold(cell) in wanted else role_of(cell) for cell in set(rows[index])}
        if len(keys & {*_KEY_ROLES, *wanted}) > 1 and not (figures[index] and _extent(rows[index]) < width):
            return index
    for index in leading:
        row = rows[index]
        if figures[index + 1] and _extent(row) >= max(width, 2) and not is_footnote(next(filter(None, row))):
            return index
    return None


def _is_value(cell: str) -> bool:
    return is_figure(cell) or isinstance(cell, Uncalculated)


def _extent(row: Sequence[str]) -> int:
    return max(compress(range(1, len(row) + 1), row), default=0)


def _continues(header: Sequence[str], below: Sequence[str]) -> bool:
    """Whether the row below is the header's second line: no figures, and nothing new under its first cell."""
    first = next(index for index, cell in enumerate(header) if cell)
    under = below[first] if first < len(below) else ""
    return under in ("", header[first]) and not any(map(_is_value, below)) and not all(map(is_absent, below))


def _completes(top: Sequence[str], header: Sequence[str]) -> bool:
    """Whether the row above is the header's first line, which names what the header leaves open."""
    if sum(role_of(cell) is Role.VOTES for cell in header) > 1 and any(top[1:]):
        return True
    return any(
        above and not cell and role_of(above) in _KEY_ROLES for above, cell in zip(top, header, strict=False)
    )


def _joined(top: Sequence[str], lower: Sequence[str]) -> list[str]:
    """Two lines as one. A merged heading stands in its first cell and spans the empty ones after it."""
    width = max(len(top), len(lower))
    texts, spanning = [], ""
    for above, below in zip([*top, *[""] * width][:width], [*lower, *[""] * width][:width], strict=True):
        spanning = (above or spanning) if below and below != above else ""
        texts.append(_one_heading(spanning, below) if spanning else above or below)
    return texts


def _one_heading(above: str, below: str) -> str:
    upper, lower = role_of(above), role_of(below)
    if lower is Role.VOTES or fold(below) in ("name", "nom", "nome", "anzahl", "absolut", "nombre"):
        return above
    if upper in (Role.SEATS, Role.SHARE) or lower in (Role.SEATS, Role.SHARE):
        return f"{above} {below}" if upper is not Role.DISTRICT or lower is Role.SEATS else below
    return below


def _without_footnotes(survey: Survey, rows: list[int]) -> list[int]:
    """Remarks at the end may have fallen into several cells; they never have two figures."""
    grid, end = survey.grid.rows, len(rows)
    for index in reversed(range(1, len(rows))):
        cells = list(filter(None, grid[rows[index]]))
        figures = sum(map(_is_value, cells))
        apart = rows[index] > rows[index - 1] + 1
        is_name = survey.keeps(Heading(cells[0], (0, 0), Role.NAME))
        if is_name or figures > is_footnote(cells[0]) or (figures and not apart and _extent(cells) > 2):
            break
        if is_footnote(cells[0]) or apart:
            end = index
    if end < len(rows):
        notes = quoted(" ".join(filter(None, grid[row])) for row in rows[end:])
        survey.notice(Message("sheets.footnotes", notes=notes))
    return rows[:end]
