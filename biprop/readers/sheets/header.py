"""Find a table's header among the titles above it. It may take up to four lines."""

import re
from collections.abc import Sequence
from itertools import compress, zip_longest

from biprop.model.names import fold
from biprop.readers.grids.cells import Uncalculated
from biprop.readers.grids.numbers import is_absent, is_figure
from biprop.readers.inputs import ReadOptions
from biprop.readers.sheets.keywords import KEY_ROLES, NAME, Role, role_of

_MOST_LINES = 4


def find_header(rows: Sequence[Sequence[str]], options: ReadOptions) -> tuple[list[str], int, int] | None:
    """The headings, and the first and the last of the `rows` that they take. No row is empty."""
    index = _header_row(rows, options)
    if index is None:
        return None
    texts, first, last = _around(rows, index)
    if _has_repeats(texts) and (stacked := _stacked(rows, index)):
        return stacked
    return texts, first, last + _is_translation(texts, rows[last + 1 : last + 3])


def blank_header(rows: Sequence[Sequence[str]]) -> tuple[list[str], int, int] | None:
    """As `find_header`, in a report without figures yet. Its first heading must say what the rows are."""
    for index, row in enumerate(rows[:-1]):
        headings = list(filter(None, row))
        if len(headings) > 1 and role_of(headings[0]) in (Role.DISTRICT, Role.UNIT, Role.PARTY):
            has_figures = any(is_value(cell) for below in rows[index + 1 :] for cell in below)
            return None if has_figures else (list(row), index, index)
    return None


def _has_repeats(texts: Sequence[str]) -> bool:
    names = [text for text in texts if text and role_of(text) is Role.NAME]
    return len(set(names)) < len(names)


def _stacked(rows: Sequence[Sequence[str]], index: int) -> tuple[list[str], int, int] | None:
    """Each heading with all those above it, if that tells them apart. A heading spans the gap after it."""
    first = last = index
    while first and last - first < _MOST_LINES - 1 and _is_header_line(rows[first - 1]):
        first -= 1
    while last + 2 < len(rows) and last - first < _MOST_LINES - 1 and _is_header_line(rows[last + 1]):
        last += 1
    texts: list[str] = []
    path = [""] * (last - first + 1)
    for cells in zip_longest(*rows[first : last + 1], fillvalue=""):
        top = next((level for level, cell in enumerate(cells) if cell), 0)
        path[top:] = cells[top:]
        texts.append(" ".join(dict.fromkeys(filter(None, path))))
    return None if first == last or _has_repeats(texts) else (texts, first, last)


def _is_header_line(row: Sequence[str]) -> bool:
    figures = (cell for cell in row if is_value(cell) and not re.fullmatch(r"(19|20)\d\d", cell))
    return sum(map(bool, row)) > 1 and not any(figures)


def _is_translation(header: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    """Whether the first row below repeats the header in another language, above the first figures."""
    if len(below) < 2 or any(map(is_value, below[0])) or not any(map(is_value, below[1])):
        return False
    pairs = [(above, cell) for above, cell in zip(header, below[0], strict=False) if not is_absent(cell)]
    alike = sum(role_of(above) is role_of(cell) is not Role.NAME for above, cell in pairs)
    # A first row of votes with a slip of the finger has no figure either, and must not vanish.
    is_data = any(re.search("[0-9]", cell) and not re.search("[0-9]", above) for above, cell in pairs)
    is_data |= any(cell and cell == further for cell, further in zip(*below, strict=False))
    return not is_data and alike + (len({cell for _, cell in pairs}) == sum(map(bool, header)) > 3) > 1


def _around(rows: Sequence[Sequence[str]], index: int) -> tuple[list[str], int, int]:
    """The header that this row is a line of."""
    if _continues(rows[index], rows[index + 1]):
        texts, third = _joined(rows[index], rows[index + 1]), index + 2
        if third < len(rows) and Role.VOTES in map(role_of, rows[third]) and _continues(texts, rows[third]):
            return _joined(texts, rows[third]), index, third
        return texts, index, index + 1
    if index and (_completes(rows[index - 1], rows[index]) or _extends(rows[index - 1 :])):
        return _joined(rows[index - 1], rows[index]), index - 1, index
    return list(rows[index]), index, index


def lacks_corner(rows: Sequence[Sequence[str]]) -> bool:
    """R writes no heading above the rows' names. A keyword must show that no comma has split a number."""
    if len(rows) < 2 or any(len(row) != len(rows[0]) + 1 for row in rows[1:]):
        return False
    first, body = role_of(rows[0][0]), rows[1:]
    if first in (Role.DISTRICT, Role.UNIT, Role.PARTY):
        return all(row[0].isdecimal() and row[1] and not is_figure(row[1]) for row in body)
    if first is Role.SEATS:
        return not any(is_figure(row[0]) for row in body)
    return bool(rows[0][0]) and any(role_of(row[0]) is Role.SEATS and is_figure(row[-1]) for row in body)


def _header_row(rows: Sequence[Sequence[str]], options: ReadOptions) -> int | None:
    """The first row with two keywords; failing that, the first that is as wide as the figures below it."""
    chosen = (options.district_column, options.party_column, options.votes_column, options.seats_column)
    wanted = {fold(name) for name in chosen if name}
    figures = [any(map(is_value, row)) for row in rows]
    leading = [
        index
        for index in range(len(rows) - 1)
        if figures[index + 1] or _continues(rows[index], rows[index + 1]) or not figures[index]
    ]
    extents = [_extent(row) for row, has in zip(rows, figures, strict=True) if has]
    width = _median(extents[len(extents) // 2 :] or [0])
    for index in leading:
        keys = {fold(cell) if fold(cell) in wanted else role_of(cell) for cell in set(rows[index])}
        if len(keys & {*KEY_ROLES, *wanted}) > 1 and not (figures[index] and _extent(rows[index]) < width):
            return index
    for index in leading:
        row = rows[index]
        if figures[index + 1] and _extent(row) >= max(width, 2) and not next(filter(None, row)).endswith(":"):
            return index - 1 if index and _is_short_header(rows[index - 1], row) else index
    return None


def _is_short_header(above: Sequence[str], row: Sequence[str]) -> bool:
    """Where every row has a cell more than the header, the first of them must not be taken for it."""
    is_data = bool(row[0]) and role_of(row[0]) in (Role.NAME, Role.SEATS) and any(map(is_value, row[1:]))
    return is_data and sum(map(bool, above)) > 1 and _extent(above) > 2 and not any(map(is_value, above))


def is_value(cell: str) -> bool:
    return is_figure(cell) or isinstance(cell, Uncalculated)


def _extent(row: Sequence[str]) -> int:
    return max(compress(range(1, len(row) + 1), row), default=0)


def _continues(header: Sequence[str], below: Sequence[str]) -> bool:
    """Whether the row below is the header's second line: no figures, and nothing new under its first cell."""
    first = next(index for index, cell in enumerate(header) if cell)
    under = below[first] if first < len(below) else ""
    is_row = any(cell and role_of(cell) is Role.NAME for cell in below[:first])
    return under in ("", header[first]) and not is_row and not any(map(is_value, below))


def _completes(top: Sequence[str], header: Sequence[str]) -> bool:
    """Whether the row above is the header's first line, which names what the header leaves open."""
    if sum(role_of(cell) is Role.VOTES for cell in header) > 1 and any(top[1:]):
        return True
    return any(
        above and not cell and role_of(above) in KEY_ROLES for above, cell in zip(top, header, strict=False)
    )


def _extends(rows: Sequence[Sequence[str]]) -> bool:
    """Whether the first row names the columns that the second leaves out, as in a pivot table."""
    top, header, *body = rows
    start, end = _extent(header), _extent(top)
    return start < end == max(map(_extent, body)) and all(top[start:end])


def _joined(top: Sequence[str], lower: Sequence[str]) -> list[str]:
    """Two lines as one. A merged heading stands in its first cell and spans the empty ones after it."""
    width = max(len(top), len(lower))
    texts, spanning = [], ""
    for above, below in zip([*top, *[""] * width][:width], [*lower, *[""] * width][:width], strict=True):
        spanning = (above or spanning) if not is_absent(below) and below != above else ""
        texts.append(_one_heading(spanning, below) if spanning else above or below)
    return texts


def _one_heading(above: str, below: str) -> str:
    upper, lower = role_of(above), role_of(below)
    if lower is Role.VOTES or fold(below) in (*NAME, "anzahl", "absolut", "nombre"):
        return above
    if upper in (Role.SEATS, Role.SHARE) or lower in (Role.SEATS, Role.SHARE):
        return f"{above} {below}" if upper is not Role.DISTRICT or lower is Role.SEATS else below
    return below


def _median(numbers: Sequence[int]) -> int:
    return sorted(numbers)[(len(numbers) - 1) // 2]
