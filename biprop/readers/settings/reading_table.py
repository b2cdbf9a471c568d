"""The table [reading] of election.toml, which keeps the options for the next file from the same source."""

import json
from dataclasses import fields, replace
from pathlib import PurePath
from typing import Any

from biprop.errors import InputError, raise_faults
from biprop.messages import Message
from biprop.model.names import fold
from biprop.readers.inputs import CHOICES, FILES, REPEATABLE, Document, ReadOptions
from biprop.readers.settings.toml_file import key_fault

_KEYS = [field.name for field in fields(ReadOptions)]


def reading_of(file: str, table: object) -> ReadOptions:
    """The options in the table. A file has its name, but no content yet."""
    if not isinstance(table, dict):
        raise InputError(Message("settings.no_names"))
    values: dict[str, Any] = {}
    faults = []
    for key, value in table.items():
        option = key.replace("-", "_")
        try:
            if option in values:
                raise InputError(Message("settings.twice", text=key))
            values[option] = _value(option, value)
        except InputError as error:
            faults.append(key_fault(file, f"[reading] {key}", error.faults[0].message))
    raise_faults(faults)
    return ReadOptions(**values)


def _value(option: str, value: object) -> str | tuple[str, ...] | Document:
    if option not in _KEYS:
        raise InputError(Message("settings.unknown_key", known=_KEYS))
    items = value if isinstance(value, list) and option in REPEATABLE else [value]
    if any(type(item) not in (str, int) or item == "" for item in items):
        raise InputError(Message("settings.no_texts" if option in REPEATABLE else "settings.no_text"))
    if option in REPEATABLE:
        return tuple(map(str, items))
    if option in CHOICES and value not in CHOICES[option]:
        raise InputError(Message("rules.not_a_choice", value=value, choices=CHOICES[option]))
    return Document(str(value), b"") if option in FILES else str(value)


def overridden(kept: ReadOptions, given: ReadOptions) -> ReadOptions:
    """The options of a call add to those that were kept, and replace those about the same thing.

    >>> kept = ReadOptions(layout="long", where=("year=2019", "level=canton"))
    >>> overridden(kept, ReadOptions(where=("year=2023",))).where
    ('level=canton', 'year=2023')
    """
    named = set(map(fold, given.keep + given.leave_out))
    kept = replace(
        kept,
        where=_about_other_things(kept.where, given.where),
        rename=_about_other_things(kept.rename, given.rename),
        keep=tuple(name for name in kept.keep if fold(name) not in named),
        leave_out=tuple(name for name in kept.leave_out if fold(name) not in named),
    )
    files = {option: getattr(given, option) or getattr(kept, option) for option in FILES}
    return replace(kept.with_settings(given.settings()), **files)


def _about_other_things(kept: tuple[str, ...], given: tuple[str, ...]) -> tuple[str, ...]:
    subjects = {fold(text.partition("=")[0]) for text in given}
    return tuple(text for text in kept if fold(text.partition("=")[0]) not in subjects)


def reading_table(options: ReadOptions) -> str:
    """The table that keeps these options, for a folder that also holds the files that they name.

    >>> print(reading_table(ReadOptions(layout="long", where=("year=2005",))))
    [reading]
    layout = "long"
    where = ["year=2005"]
    """
    values = {key: value for key in _KEYS if (value := getattr(options, key))}
    values |= {option: PurePath(values[option].name).name for option in FILES if option in values}
    # A JSON string is a TOML string, but for the control character DEL.
    lines = (f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in values.items())
    return "\n".join(["[reading]", *lines]).replace("\x7f", "\\u007f")
