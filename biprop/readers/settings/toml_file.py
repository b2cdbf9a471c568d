"""What rules files, lot files and election.toml share."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

from biprop.errors import Fault, InputError
from biprop.messages import Message, shorten
from biprop.readers import limits
from biprop.readers.inputs import Document
from biprop.readers.text import decode

_FORMAT = 1
# tomllib recurses on brackets, and its time grows with the square of a dotted key's length.
_STRING_OR_COMMENT = re.compile(r""""[^"\n]*"|'[^'\n]*'|#.*""")


def read_toml(document: Document) -> dict[str, Any]:
    """The keys, without `format`."""
    limits.check(document.name, "bytes", len(document.data), limits.MOST_SETTINGS_BYTES)
    text = unicodedata.normalize("NFC", decode(document)[0]).rstrip("\x1a\0").replace("\ufeff", "")
    lines = re.split(r"\r*\n|\r", text.replace("\u00a0", " "))
    bare = (_STRING_OR_COMMENT.sub("", line) for line in lines)
    dots = max(part.count(".") for line in bare for part in re.split("[=,]", line))
    limits.check(document.name, "nesting", dots, limits.MOST_NESTING)
    try:
        keys = tomllib.loads("\n".join(lines))
    except RecursionError:
        raise limits.too_much(document.name, "nesting", limits.MOST_NESTING) from None
    except ValueError as error:
        raise InputError(_syntax_fault(document.name, lines, str(error))) from None
    _check_values(document.name, keys)
    version = keys.pop("format", _FORMAT)
    if str(version) != str(_FORMAT):
        message = Message("settings.format", value=shorten(str(version)), known=_FORMAT)
        raise InputError(key_fault(document.name, "format", message))
    return keys


def key_fault(file: str, key: str, message: Message) -> Fault:
    return Fault(message, file, Message("rules.key", key=shorten(key)))


def unknown_keys(file: str, keys: Mapping[str, object], known: Iterable[str]) -> list[Fault]:
    message = Message("settings.unknown_key", known=list(known))
    return [key_fault(file, key, message) for key in keys if key not in known]


def _check_values(file: str, value: object, depth: int = 0) -> None:
    limits.check(file, "nesting", depth, limits.MOST_NESTING)
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            _check_values(file, item, depth + 1)
    elif isinstance(value, int) and abs(value) >= 10**limits.MOST_DIGITS:
        message = Message("numbers.most_digits", value=shorten(hex(value)), limit=limits.MOST_DIGITS)
        raise InputError(Fault(message, file))


def _syntax_fault(file: str, lines: list[str], reason: str) -> Fault:
    found = re.search(r"at line (\d+)", reason)
    last = max((number for number, line in enumerate(lines, 1) if line.strip()), default=1)
    number = min(int(found[1]), len(lines)) if found else last
    line = lines[number - 1].strip()
    key = (
        "settings.twice"
        if "overwrite" in reason
        else "settings.curly_quotes"
        if re.search("=\\s*\\[?[“”„‘’«]", line)
        else "settings.syntax"
    )
    return Fault(Message(key, text=shorten(line)), file, Message("reading.line", line=str(number)))
