"""Names as they are compared."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

from biprop.messages import Message
from biprop.model.short_names import ShortName, long_names, short_names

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


class KnownNames:
    """Finds a name as it is written, or else the only one that differs from it in case or spacing.

    `spellings` leads from further ways to write a name to that name.

    >>> parties = KnownNames(["SP", "Sp", "Grüne"], {"GPS": "Grüne"})
    >>> [parties.find(name) for name in ("Sp", "GRÜNE", "gps", "sp")]
    [1, 2, 2, None]
    """

    def __init__(self, names: Sequence[str], spellings: Mapping[str, str] | None = None) -> None:
        self.names = names
        self._exact = {name: position for position, name in enumerate(names)}
        self._folded = _by_fold(self._exact)
        others = {
            other: at for other, name in (spellings or {}).items() if (at := self.find(name)) is not None
        }
        # An export's districts are found with and without the words about the election.
        forms = {name: short for name, short in zip(names, short_names(names), strict=True) if short != name}
        others = {form: self._exact[name] for name, form in (forms | long_names(names)).items()} | others
        self._exact, self._folded = others | self._exact, _by_fold(others) | self._folded

    def find(self, name: str) -> int | None:
        """The name's position."""
        if isinstance(name, ShortName) and name.long in self._exact:
            return self._exact[name.long]
        return self._exact[name] if name in self._exact else self._folded.get(fold(name))


def _by_fold(positions: Mapping[str, int]) -> dict[str, int | None]:
    """None where names that fold to the same lead to different positions."""
    folded: dict[str, int | None] = {}
    for name, position in positions.items():
        if folded.setdefault(key := fold(name), position) != position:
            folded[key] = None
    return folded


def matching(names: Iterable[str], known: Sequence[str]) -> dict[str, str]:
    """The known name for each name that can be found.

    >>> matching(["val d’illiez", "Sion"], ["Val d'Illiez", "Sierre"])
    {'val d’illiez': "Val d'Illiez"}
    """
    find, names = KnownNames(known).find, list(names)
    forms = [*zip(names, short_names(names), strict=True), *zip(names, names, strict=True)]  # the last wins
    return {name: known[position] for name, form in forms if (position := find(form)) is not None}


def did_you_mean(name: str, known: Iterable[str]) -> Message | str:
    """A hint at the nearest known name, or nothing."""
    from difflib import get_close_matches  # only for a fault

    close = get_close_matches(name[:60], [other[:60] for other in known], n=1)
    return Message("rules.did_you_mean", name=close[0]) if close else ""
