"""What every reader takes."""

from collections.abc import Iterable
from dataclasses import fields, replace
from hashlib import sha256
from pathlib import Path, PurePath
from typing import Any

from biprop.errors import Setting
from biprop.frozen import frozen

LAYOUTS = ("districts-in-rows", "parties-in-rows", "long")
DECIMAL_MARKS = ("point", "comma")
CHOICES = {"layout": LAYOUTS, "decimal_mark": DECIMAL_MARKS}


@frozen
class Document:
    """A file's bytes. Readers of formats see only these, so an upload never touches the disk."""

    name: str
    data: bytes
    path: Path | None = None  # where it was read from, if from the disk

    @property
    def checksum(self) -> tuple[str, str]:
        """As it is published: the file's name without its folder, and its SHA-256."""
        return PurePath(self.name).name, sha256(self.data).hexdigest()


@frozen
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
    units: Document | None = None  # a table of the counting units that must report, with their districts
    supersede: tuple[str, ...] = ()  # "UNIT: OLD=NEW": for this unit, one file corrects another

    def settings(self) -> list[Setting]:
        """Those that are given as text, one for each value."""
        values = ((name, value) for name, value in vars(self).items() if name in SETTINGS and value)
        return [(name, text) for name, value in values for text in (value if name in REPEATABLE else [value])]

    def with_settings(self, settings: Iterable[Setting]) -> "ReadOptions":
        """As if these were typed after the others: each adds to a repeatable option, or replaces."""
        values: dict[str, Any] = dict(vars(self))
        for name, text in settings:
            values[name] = tuple(dict.fromkeys([*values[name], text])) if name in REPEATABLE else text
        return replace(self, **values)


FILES = ("district_seats", "units")  # the options that are documents
SETTINGS = frozenset(field.name for field in fields(ReadOptions)).difference(FILES)  # those that are text
REPEATABLE = frozenset(field.name for field in fields(ReadOptions) if field.default == ())
