"""Rules from a preset's name or a TOML file."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from biprop.errors import InputError, UnknownPreset
from biprop.law.presets import presets
from biprop.model.rules import CHOICES, Rules
from biprop.readers.files import document
from biprop.readers.inputs import Document
from biprop.readers.settings.toml_file import read_toml

_WORDS = ("base", *CHOICES)  # keys whose values may be written in any case


def read_rules(name_or_path: str | os.PathLike[str] | Document) -> Rules:
    """A preset's name wins over a file of the same name."""
    if isinstance(name_or_path, str):
        name = name_or_path.strip().lower()
        is_path = any(sign in name for sign in "./\\") or os.path.isfile(name_or_path)  # noqa: PTH113
        if name in presets() or not is_path:
            return _preset(name if name in presets() else name_or_path)
    source = name_or_path if isinstance(name_or_path, Document) else document(Path(name_or_path))
    return rules_of(source.name, read_toml(source))


def _preset(name: str) -> Rules:
    try:
        return Rules(name)
    except InputError as error:
        raise UnknownPreset(*error.args) from None


def rules_of(file: str, keys: Mapping[str, Any]) -> Rules:
    """The keys of a rules file, with the file named in every fault."""
    words = {key: keys[key].strip().lower() for key in _WORDS if isinstance(keys.get(key), str)}
    try:
        return Rules(**{**keys, **words})
    except InputError as error:
        raise InputError(*(replace(fault, file=file) for fault in error.faults)) from None
