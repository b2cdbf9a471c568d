"""Two parties, or two districts, that may be one and the same, spelt in two ways."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import compress
from unicodedata import is_normalized

import numpy as np
from numpy.typing import NDArray

from biprop.errors import Remedy
from biprop.messages import Message
from biprop.model.election import Election
from biprop.model.names import without_accents
from biprop.model.notices import Notice
from biprop.model.regions import are_two_districts

_MOST_COMPARED = 300  # names that are compared in pairs
_SHORTEST_WITH_SLIP = 5  # SVP and EVP differ by one letter too
_SHORTEST_BEGINNING = 3  # of a word; "Liste A" is no short form of "Liste AL"
_ANY_PARTY = {"list", "liste", "lista", "partei", "party", "parti", "partito"}

_Words = tuple[str, ...]


def lookalike_notices(election: Election) -> list[Notice]:
    """However alike, parties that share a district are two, and so are districts that share a party."""
    pairs = _pairs(election.parties, election.votes.stood.T, _parties_alike)[:20]
    # One table has one author, but each report may have its own name for a party.
    are_several = election.is_from_several_files
    parties = [
        Notice.about(
            pair, Message("sheets.lookalikes"), are_several, remedies=(_joining(pair),), for_operator=True
        )
        for pair in pairs
    ]
    parties += [
        replace(Notice.about(pair, Message("controls.same_party"), prominent=True), doubt="same-party")
        for pair in pairs
        if are_several
    ]
    # A district too many adds seats to the parliament.
    districts = [
        Notice.about(
            pair,
            Message("sheets.lookalike_districts"),
            prominent=True,
            remedies=(_joining(pair),),
            for_operator=True,
        )
        for pair in _pairs(election.districts, election.votes.stood, _alike)[:20]
        if districts_alike(*pair)
    ]
    return [replace(notice, of_spelling=True) for notice in parties + districts]


def missing_list_notices(election: Election, skipped: Collection[str]) -> Iterator[Notice]:
    """Of lists that stood in a unit's district, but which it spells otherwise."""
    pairs: dict[tuple[str, str], None] = {}
    rows = dict(zip(election.districts, election.votes.stood, strict=True)) if election.units else {}
    for unit in election.units:
        standing = compress(election.parties, rows[unit.district])
        is_checked = unit.reported and unit.name and unit.district not in skipped
        for party in [party for party in standing if is_checked and party not in unit.votes]:
            if twin := next((other for other in unit.votes if look_alike(party, other)), None):
                pairs[min(party, twin), max(party, twin)] = None
    for pair in pairs:
        notice = Notice.about(
            pair, Message("units.parties_alike"), True, remedies=(_joining(pair),), for_operator=True
        )
        yield replace(notice, of_spelling=True)


def _joining(pair: tuple[str, str]) -> Remedy:
    plainer = min(pair, key=lambda name: (not is_normalized("NFKC", name), name.endswith(".")))
    return Remedy("rename", (f"{'+'.join(pair)}={plainer}",), Message("sheets.if_same"))


def _pairs(
    names: Sequence[str], stood: NDArray[np.bool_], alike: Callable[[_Words, _Words], bool]
) -> list[tuple[str, str]]:
    """`stood` has a row for each name."""
    partial = np.flatnonzero(~stood.all(axis=1))[:_MOST_COMPARED]
    letters, lists = {at: _letters(names[at]) for at in partial.tolist()}, stood[partial].astype(np.float32)
    apart = partial[np.argwhere(np.triu(lists @ lists.T == 0, 1))].tolist()
    return [(names[one], names[other]) for one, other in apart if alike(letters[one], letters[other])]


def look_alike(one: str, other: str) -> bool:
    return _alike(_letters(one), _letters(other))


def districts_alike(one: str, other: str) -> bool:
    return look_alike(one, other) and not are_two_districts(one, other)


def have_same_letters(one: str, other: str) -> bool:
    return _run_together(_letters(one)) == _run_together(_letters(other))


@lru_cache(maxsize=1000)
def _letters(name: str) -> _Words:
    bare = without_accents(re.sub("[¹²³⁴]", "", name[:100])).casefold()
    words = re.findall(r"[^\W\d_]+|\d+", re.sub("(?<=[aou])e", "", bare).replace(".", ""))
    return tuple(word for word in words if word not in ("die", "le", "les", "la", "il", "the"))


def _run_together(words: _Words) -> str:
    """Numbers stay apart: Zurich has a "Kreis 1+2" and a "Kreis 12"."""
    return "".join(f"{word} " if word.isdecimal() else word for word in words)


def _alike(one: _Words, other: _Words) -> bool:
    """The same letters, or one slip in a long word. "Liste 1" and "Liste 2" are told apart on purpose."""
    if _run_together(one) == _run_together(other):
        return bool(one)
    differing = [pair for pair in zip(one, other, strict=False) if pair[0] != pair[1]]
    if len(one) != len(other) or len(differing) != 1:
        return False
    first, second = differing[0]
    if max(len(first), len(second)) < _SHORTEST_WITH_SLIP or not first.isalpha():
        return False
    return not _with_one_less(first).isdisjoint(_with_one_less(second))


def _parties_alike(one: _Words, other: _Words) -> bool:
    """Also where one name is the other's initials, or its beginning with or without a word like "Liste"."""
    bare, other_bare = (tuple(word for word in name if word not in _ANY_PARTY) for name in (one, other))
    return (
        _alike(one, other)
        or _alike(bare, other_bare)
        or _begins(bare, other_bare)
        or _begins(other_bare, bare)
        or one == _initials(other)
        or other == _initials(one)
    )


def _initials(words: _Words) -> _Words | None:
    return ("".join(word[0] for word in words),) if words[1:] else None


def _begins(short: _Words, long: _Words) -> bool:
    """Its last word may be cut short, but not a number: "Liste 1" is not "Liste 12"."""
    if not short or len(short) > len(long) or short[:-1] != long[: len(short) - 1]:
        return False
    last, whole = short[-1], long[len(short) - 1]
    return last == whole or (last.isalpha() and len(last) >= _SHORTEST_BEGINNING and whole.startswith(last))


def _with_one_less(word: str) -> set[str]:
    return {word[:index] + word[index + 1 :] for index in range(len(word) + 1)}
