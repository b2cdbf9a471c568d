"""What a user says about files without changing them: which part each holds, and cells typed over."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence

from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.changes import Correction
from biprop.readers.grids.cells import Grid, Position, Stored, column_letter
from biprop.readers.grids.numbers import is_ambiguous
from biprop.readers.inputs import Document

Typed = tuple[tuple[str | None, tuple[tuple[Position, str], ...]], ...]  # cells by sheet, fit to be a key


@frozen
class Assigned(Document):
    """A file that holds the votes or one of the tables beside them, whatever its name."""

    part: str = "votes"  # as the file would be called in an election folder
    original: Document | None = None  # before the corrections, if `data` holds any
    corrections: tuple[Correction, ...] = ()
    typed: Typed = ()  # over the sheets of a file of votes, whose `data` stays as it came


def corrected_votes(file: Document, grids: Sequence[Grid], typed: Typed) -> Assigned:
    """One of the files that add up, with cells typed over on any of its sheets."""
    cells = dict(typed)
    entries = (
        entry for grid in grids for entry in recorded(grid, dict(cells.get(grid.sheet, ())), len(grids) > 1)
    )
    return Assigned(file.name, file.data, file.path, corrections=_in_file(file, entries), typed=typed)


def typed_in(file: Document) -> Typed:
    return file.typed if isinstance(file, Assigned) else ()


def with_typed(grids: Sequence[Grid], typed: Typed) -> list[Grid]:
    cells = dict(typed)
    return [grid.corrected(dict(cells[grid.sheet])) if grid.sheet in cells else grid for grid in grids]


def corrected_table(file: Document, part: str, grid: Grid, cells: Mapping[Position, str]) -> Assigned:
    """A table beside the votes with these cells typed over, as text with every cell in its place."""
    text = io.StringIO()
    rows = ([_as_text(cell) for cell in row] for row in grid.corrected(cells).rows)
    csv.writer(text, delimiter="\t", quoting=csv.QUOTE_ALL).writerows(rows)
    record = _in_file(file, recorded(grid, cells, names_sheet=False))
    return Assigned(file.name, text.getvalue().encode("utf-8-sig", "replace"), file.path, part, file, record)


def as_given(file: Document) -> Document:
    """The file that a checksum is of."""
    return file.original or file if isinstance(file, Assigned) else file


def corrections_in(file: Document) -> tuple[Correction, ...]:
    return file.corrections if isinstance(file, Assigned) else ()


def recorded(grid: Grid, cells: Mapping[Position, str], names_sheet: bool) -> Iterator[Correction]:
    """An entry for each cell that changes, and a single one for a row that is emptied.

    >>> grid = Grid("votes.csv", [["North", "3"], ["North", "3"]])
    >>> [str(entry.message) for entry in recorded(grid, {(0, 1): "4", (1, 0): "", (1, 1): ""}, False)]
    ['B1: 3 → 4', 'row 2: North | 3 → –']
    """
    sheet, after, emptied = f"{grid.sheet}!" if names_sheet else "", grid.corrected(cells), set()
    for (row, column), text in sorted(cells.items()):
        if text == grid[row, column] or row in emptied:
            continue
        if any(after.rows[row]):
            yield Correction(f"{sheet}{column_letter(column)}{row + 1}", str(grid[row, column]), text)
        else:
            emptied.add(row)
            place = Message("sheets.row", row=f"{sheet}{row + 1}")
            yield Correction(place, " | ".join(filter(None, grid.rows[row])), "")


def _in_file(file: Document, entries: Iterable[Correction]) -> tuple[Correction, ...]:
    return tuple(
        Correction(Message("inspect.in_file", file=file.name, place=entry.place), entry.old, entry.new)
        for entry in entries
    )


def _as_text(cell: str) -> str:
    """A workbook's 1.234 has decimals, which a further zero shows."""
    return f"{cell}0" if isinstance(cell, Stored) and is_ambiguous(str(cell)) else cell
