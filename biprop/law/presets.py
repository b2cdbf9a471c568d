"""The statutes that the presets rest on."""

from functools import cache

from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.rules import preset_tables


@frozen
class Preset:
    name: str
    place: str
    statute: str
    as_of: str  # the date of the text that was read
    confidence: Message
    notes: tuple[Message, ...]


@cache
def presets() -> dict[str, Preset]:
    found = {}
    for name, table in preset_tables().items():
        about = table["about"]
        found[name] = Preset(
            name,
            about.get("place", ""),
            about.get("statute", ""),
            about.get("as_of", ""),
            Message(f"rules.{about['confidence']}"),
            tuple(Message(f"rules.{note}") for note in about.get("notes", ())),
        )
    return found
