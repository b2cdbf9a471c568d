"""What every reader takes and gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from biprop.law.election import Claim, Election, Notice
from biprop.law.lots import Decision
from biprop.law.rules import Rules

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
    """What settles an unusual or ambiguous file. Each field is the command-line option of that name."""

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


@dataclass(frozen=True)
class Reading:
    """All that an input holds."""

    election: Election
    rules: Rules | None = None
    decisions: tuple[Decision, ...] = ()
    claim: Claim | None = None  # the official or stored result
    notices: tuple[Notice, ...] = ()  # about the reading itself, such as columns left out
    paths: tuple[Path, ...] = ()  # the files read, which no output may replace
    spellings: Mapping[str, str] = field(default_factory=dict)  # of parties, for further tables
