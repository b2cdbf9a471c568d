"""Parties that may be one party, spelt in two ways."""

import re
from dataclasses import replace
from itertools import combinations

import numpy as np

from biprop.messages import Message
from biprop.model.election import Election
from biprop.model.names import without_accents
from biprop.model.notices import Notice

_MOST_COMPARED = 300  # parties that are compared in pairs
_SHORTEST_WITH_SLIP = 5  # SVP and EVP differ by one letter too


def lookalike_notices(election: Election) -> list[Notice]:
    """Two that stood in the same district are rivals, however alike their names."""
    stood = election.votes.stood
    partial = np.flatnonzero(~stood.all(axis=0)).tolist()
    keys = {index: _letters(election.parties[index]) for index in partial[:_MOST_COMPARED]}
    pairs = [
        (election.parties[one], election.parties[other])
        for one, other in combinations(keys, 2)
        if _alike(keys[one], keys[other]) and not (stood[:, one] & stood[:, other]).any()
    ]
    return [
        replace(Notice.about(pair, Message("sheets.lookalikes")), of_spelling=True) for pair in pairs[:20]
    ]


def _letters(name: str) -> tuple[str, ...]:
    bare = without_accents(re.sub("[¹²³⁴]", "", name[:100])).casefold()
    words = re.findall(r"[^\W\d_]+|\d+", re.sub("(?<=[aou])e", "", bare).replace(".", ""))
    return tuple(word for word in words if word not in ("die", "le", "les", "la", "il", "the"))


def _alike(one: tuple[str, ...], other: tuple[str, ...]) -> bool:
    """The same letters, or one slip in a long word. "Liste 1" and "Liste 2" are told apart on purpose."""
    if "".join(one) == "".join(other):
        return bool(one)
    differing = [pair for pair in zip(one, other, strict=False) if pair[0] != pair[1]]
    if len(one) != len(other) or len(differing) != 1:
        return False
    first, second = differing[0]
    if max(len(first), len(second)) < _SHORTEST_WITH_SLIP or not first.isalpha():
        return False
    return not _with_one_less(first).isdisjoint(_with_one_less(second))


def _with_one_less(word: str) -> set[str]:
    return {word[:index] + word[index + 1 :] for index in range(len(word) + 1)}
