"""An export calls a district by its election's title. People call it by the rest of that title."""

import re
from collections.abc import Iterable, Sequence

# Other shared words, as in "Basel Ost" and "Basel West", are a part of the name.
_OF_AN_ELECTION = re.compile(
    r"wahl|[eé]le[cz]|rate?s?\b|conseil|consiglio|cussegl|parl[ae]ment|\b(19|20)\d\d\b", re.I
)
_KIND_OF_PLACE = re.compile(r"(?:gde\.?|gemeinde|stadt|(?:wahl)?kreis|bezirk|region) +", re.I)
_NO_NAME = re.compile(r"[\W\d]|[IVX]+\b|.?\Z")  # "Kreis 1+2" and "Wahlkreis IV" need their first word


class ShortName(str):
    """A district's name without the prefix that it has in an export. Its `long` name still finds it."""

    long: str

    def __new__(cls, name: str, long: str = "") -> "ShortName":
        short = super().__new__(cls, name)
        short.long = long
        return short


def long_names(names: Iterable[str]) -> dict[str, str]:
    """The long name of each that has one."""
    return {name: name.long for name in names if isinstance(name, ShortName)}


def short_names(names: Sequence[str]) -> list[str]:
    """The names without the words about the election that they all begin with.

    >>> short_names(["Kantonsratswahl 2018 Gde Baar", "Kantonsratswahl 2018 Stadt Zug"])
    ['Baar', 'Zug']
    """
    if not names or not _OF_AN_ELECTION.search(names[0]):
        return list(names)
    words = [name.split(" ") for name in names]
    differing = (at for at, column in enumerate(zip(*words, strict=False)) if len(set(column)) > 1)
    shared = next(differing, min(map(len, words)) if len(names) > 1 else 0)
    for count in (shared, max(shared - 1, 0)):
        if not _OF_AN_ELECTION.search(" ".join(words[0][:count])):
            break
        rests = [_unbracketed(" ".join(name[count:])) for name in words]
        places = [rest[kind.end() :] if (kind := _KIND_OF_PLACE.match(rest)) else "" for rest in rests]
        for short in (places, rests):
            if len(set(map(str.casefold, short))) == len(names) and not any(map(_NO_NAME.match, short)):
                return short
    return list(names)


def _unbracketed(rest: str) -> str:
    """What is left of "Wahl (Kreis Baar)" or "Wahl (Baar)"."""
    return match[1] if (match := re.fullmatch(r"\(?([^()]*)\)", rest)) else rest
