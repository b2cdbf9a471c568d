"""The cantons' rules and what they rest on, from presets.toml."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from biprop.messages import Message


@dataclass(frozen=True)
class Preset:
    name: str
    keys: Mapping[str, object]
    place: str
    statute: str
    as_of: str  # the date of the text that was read
    confidence: Message
    notes: tuple[Message, ...]


@cache
def presets() -> dict[str, Preset]:
    found = {}
    for name, keys in tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8")).items():
        about = keys.pop("about")
        found[name] = Preset(
            name,
            keys,
            about.get("place", ""),
            about.get("statute", ""),
            about.get("as_of", ""),
            Message(f"rules.{about['confidence']}"),
            tuple(Message(f"rules.{note}") for note in about.get("notes", ())),
        )
    return found
