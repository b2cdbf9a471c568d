"""A caller's paths and tables as inputs. A table goes the way of a CSV file, with all the readers' checks."""

import csv
import io
import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from biprop.api.numbers import exact, is_missing, shown
from biprop.api.tables import is_labelled
from biprop.errors import InputError
from biprop.exact import Root, exact_text
from biprop.messages import Message
from biprop.readers.files import Input
from biprop.readers.inputs import Document
from biprop.readers.sheets.keywords import Role, role_of

FilePath = str | os.PathLike[str]
FileOrTable = FilePath | pd.DataFrame | pd.Series | Mapping[Any, Any]

# The headings of a Series or dict, whose labels have one level or two.
_HEADINGS: dict[str, list[tuple[str, ...]]] = {
    "district_seats": [("district", "seats")],
    "party_seats": [("party", "seats")],
    "seats": [("party", "seats"), ("district", "party", "seats")],
    "divisors": [("name", "divisor"), ("kind", "name", "divisor")],
}


def path_of(given: object, argument: str) -> Path:
    if not isinstance(given, str | os.PathLike):
        raise InputError(Message("api.not_a_path", argument=argument, kind=type(given).__name__))
    return Path(given)


def input_of(given: object, argument: str, encoding: str | None) -> Input:
    """A table is named after its argument, and written in the encoding in which the files are read."""
    if isinstance(given, str | os.PathLike):
        return Path(given)
    text = io.StringIO()
    csv.writer(text).writerows(map(_cell, row) for row in _rows(given, argument))
    try:
        return Document(argument, text.getvalue().encode(encoding or "utf-8"))
    except (LookupError, UnicodeError):
        return Document(argument, text.getvalue().encode("utf-8-sig", "backslashreplace"))


def _rows(table: Any, argument: str) -> Iterable[Iterable[object]]:
    if isinstance(table, Mapping) and table and all(map(is_labelled, table.values())):
        rows = {label: dict(row.items()) for label, row in table.items()}
        if argument != "divisors":
            return _frame_rows(pd.DataFrame.from_dict(rows, orient="index", dtype=object))
        table = {(kind, name): divisor for kind, row in rows.items() for name, divisor in row.items()}
    if isinstance(table, pd.DataFrame):
        return _frame_rows(table)
    if is_labelled(table):
        values = list(table.values()) if isinstance(table, Mapping) else list(table.array)
        labels = (label if isinstance(label, tuple) else (label,) for label in table.keys())  # noqa: SIM118
        lines = [(*label, value) for label, value in zip(labels, values, strict=True)]
        for headings in _HEADINGS.get(argument, []):
            if all(len(line) == len(headings) for line in lines):
                return [headings, *lines]
    raise InputError(Message("api.not_an_input", argument=argument, kind=type(table).__name__))


def _frame_rows(frame: pd.DataFrame) -> Iterable[Iterable[object]]:
    """An index of bare numbers is no part of the table, unless no column could name the rows instead."""
    index = frame.index
    is_numbering = index.names == [None] and pd.api.types.is_integer_dtype(index)
    is_numbering &= any(
        not pd.api.types.is_numeric_dtype(column) or role_of(str(heading)) in (Role.DISTRICT, Role.PARTY)
        for heading, column in frame.items()
    )
    levels = [] if is_numbering else [index.get_level_values(level) for level in range(index.nlevels)]
    columns: list[Any] = [*levels, *(column for _, column in frame.items())]
    return [[column.name for column in columns], *zip(*(column.array for column in columns), strict=True)]


def _cell(value: object) -> str:
    if is_missing(value) or isinstance(value, str):
        return value if isinstance(value, str) else ""
    if (number := value if isinstance(value, Root) else exact(value)) is None:
        return shown(value)
    # "1.234" could be a thousand, which "1.2340" cannot.
    return re.sub(r"(\.\d{3})$", r"\g<1>0", exact_text(number))
