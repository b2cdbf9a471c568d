"""Names as they are compared."""

import re
import unicodedata
from collections.abc import Iterable, Sequence

_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]{0,20}m|[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ufffe\uffff\ud800-\udfff]"
)
_BREAK = re.compile(r"[^\S ]|[\x00-\x1f\x7f-\x9f]")


def clean(text: str) -> str:
    """Without stray spaces, line breaks and invisible characters, and with accents composed."""
    if text.isascii() and text.isprintable():
        return text.strip()
    lines = _BREAK.split(_INVISIBLE.sub("", text))
    return unicodedata.normalize("NFC", " ".join(filter(None, map(str.strip, lines))))


def fold(name: str) -> str:
    """The same for names that differ only in case or spacing."""
    return clean(name).casefold().replace(" ", "").replace("’", "'")


def without_accents(text: str) -> str:
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))


def matching(names: Iterable[str], known: Sequence[str]) -> dict[str, str]:
    """For each name that can be found: itself, or else the only known one that folds to the same.

    >>> matching(["val d’illiez", "Sion"], ["Val d'Illiez", "Sierre"])
    {'val d’illiez': "Val d'Illiez"}
    """
    alike: dict[str, list[str]] = {}
    for name in known:
        alike.setdefault(fold(name), []).append(name)
    choices = ((name, alike.get(fold(name), [])) for name in names)
    return {name: name if name in own else own[0] for name, own in choices if name in own or len(own) == 1}
