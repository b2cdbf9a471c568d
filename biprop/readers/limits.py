"""Limits far above real use, so that no file can exhaust the memory or the time."""

from typing import Literal

from biprop.errors import Fault, InputError
from biprop.messages import Message

MEGABYTE = 10**6
MOST_BYTES = 250 * MEGABYTE  # of a file, also once it is gunzipped
MOST_SETTINGS_BYTES = 2 * MEGABYTE  # of a TOML file
MOST_UNPACKED_BYTES = 1000 * MEGABYTE  # of a workbook, which is streamed
MOST_PACKING = 200  # real workbooks shrink 5 to 50 times, bombs about 1,000 times
MOST_CELLS = 10_000_000
MOST_ROWS = 2_000_000
MOST_COLUMNS = 16_384
MOST_SHEETS = 1000
MOST_CHARACTERS = 100_000  # in a cell; the exact divisor of a long chain of ties needs thousands
MOST_DIGITS = 100
MOST_NESTING = 50
MOST_FAULTS = 50  # that are listed


Measure = Literal[
    "bytes", "unpacked", "packing", "cells", "rows", "columns", "sheets", "characters", "nesting"
]


def too_much(file: str | None, what: Measure, limit: int) -> InputError:
    """The error for a file beyond a limit."""
    shown = limit // MEGABYTE if what in ("bytes", "unpacked") else limit
    excess = Message(f"reading.most_{what}", limit=shown)
    return InputError(Fault(Message("reading.too_much", excess=excess), file))


def check(file: str | None, what: Measure, count: int, limit: int) -> None:
    if count > limit:
        raise too_much(file, what, limit)


class CellCount:
    """The cells of one file so far. A reader adds them before it builds them."""

    def __init__(self, file: str) -> None:
        self._file, self._cells = file, 0

    def add(self, cells: int) -> None:
        self._cells += cells
        check(self._file, "cells", self._cells, MOST_CELLS)
