"""What every reader takes."""

from dataclasses import dataclass
from pathlib import Path

LAYOUTS = ("districts-in-rows", "parties-in-rows", "long")
DECIMAL_MARKS = ("point", "comma")


@dataclass(frozen=True)
class Document:
    """A file's bytes. Readers of formats see only these, so an upload never touches the disk."""

    name: str
    data: bytes
    path: Path | None = None  # where it was read from, if from the disk


@dataclass(frozen=True)
class ReadOptions:
    """What settles an unusual or ambiguous file. Each field is the setting of that name."""

    sheet: str | None = None
    election: str | None = None  # which of several elections in a delivery
    layout: str | None = None  # one of LAYOUTS
    district_column: str | None = None  # a heading, or the column's letter
    party_column: str | None = None
    votes_column: str | None = None
    seats_column: str | None = None  # with parties in rows, the name of the row of seats
    district_seats: Document | None = None  # a table of districts and their seats
    decimal_mark: str | None = None  # one of DECIMAL_MARKS
    encoding: str | None = None
    leave_out: tuple[str, ...] = ()  # districts, parties, rows or columns, by name
    keep: tuple[str, ...] = ()  # districts or parties whose names look like a total, a date or the like
    where: tuple[str, ...] = ()  # "COLUMN=VALUE": only these rows of a table
    absent: tuple[str, ...] = ()  # texts that stand in place of a figure for "did not stand"
    rename: tuple[str, ...] = ()  # "A+B=NEW": parties or districts to join or rename
    others: tuple[str, ...] = ()  # parties that are unrelated lists under one name
