"""Limits far above real use, so that no file can exhaust the memory or the time."""

from typing import Literal

from biprop.errors import Fault, InputError
from biprop.messages import Message, shorten
from biprop.model.election import MOST_SEATS, Election

MEGABYTE = 10**6
MOST_BYTES = 250 * MEGABYTE  # of a file, also once it is gunzipped
MOST_SETTINGS_BYTES = 2 * MEGABYTE  # of a TOML file
MOST_UNPACKED_BYTES = 1000 * MEGABYTE  # of a workbook, which is streamed
MOST_PACKING = 200  # real workbooks shrink 5 to 50 times, bombs about 1,000 times
MOST_CELLS = 10_000_000
MOST_LISTS = 2_000_000  # districts × parties, which a long table implies with few rows
MOST_DISTRICTS, MOST_PARTIES = 50_000, 2_000
MOST_NAME = 500  # characters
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


def check_size(file: str | None, districts: int, parties: int) -> None:
    """Refuse an election that is too large, before its table is built."""
    for count, limit, key in (
        (districts, MOST_DISTRICTS, "limits.most_districts"),
        (parties, MOST_PARTIES, "limits.most_parties"),
        (districts * parties, MOST_LISTS, "limits.most_lists"),
    ):
        if count > limit:
            raise InputError(Fault(Message("reading.too_much", excess=Message(key, limit=limit)), file))


def check_election(file: str, election: Election) -> None:
    """Refuse an election that the reports could not hold. Not for stored results, which must open."""
    check_size(file, len(election.districts), len(election.parties))
    people = [person.name for person in election.candidates] + [won.name for won in election.majority_seats]
    places = (*election.districts, *election.regions.values(), *(unit.name for unit in election.units))
    titles = (election.looks.authority, election.looks.title, *election.looks.titles.values())
    if long := [name for name in (*places, *election.parties, *people, *titles) if len(name) > MOST_NAME]:
        raise InputError(Fault(Message("limits.long_name", name=shorten(long[0]), limit=MOST_NAME), file))
    for person in election.candidates:
        if max(person.votes, person.position) > MOST_SEATS:
            raise InputError(Fault(Message("limits.candidate", name=person.name, limit=MOST_SEATS), file))


class CellCount:
    """The cells of one file so far. A reader adds them before it builds them."""

    def __init__(self, file: str) -> None:
        self._file, self._cells = file, 0

    def add(self, cells: int) -> None:
        self._cells += cells
        check(self._file, "cells", self._cells, MOST_CELLS)
