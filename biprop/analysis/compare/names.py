"""Parties and districts under other names: for mergers, and to match one election with another."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.errors import InputError, raise_faults
from biprop.messages import Message
from biprop.model.election import Election, Votes
from biprop.model.notices import Notice

Renaming = Mapping[str, str]  # old name to new; several old names may share a new one


def find(name: str, known: Sequence[str]) -> str | None:
    """The name as it is, or else the only one that differs from it in case and spacing alone."""
    return _found([name], known).get(name)


def _found(names: Iterable[str], known: Sequence[str]) -> dict[str, str]:
    alike: dict[str, list[str]] = {}
    for each in known:
        alike.setdefault(_folded(each), []).append(each)
    choices = ((name, alike.get(_folded(name), [])) for name in names)
    return {name: name if name in own else own[0] for name, own in choices if name in own or len(own) == 1}


def unknown(name: str, known: Sequence[str], key: str = "compare.unknown_name") -> Message:
    # "SP" is more likely to mean "SP & Grüne" than "SVP".
    close = [each for each in known if _folded(name) in each.casefold().split()]
    close = close or get_close_matches(name, known, n=1)
    hint = Message("rules.did_you_mean", name=close[0]) if close else ""
    return Message(key, name=name.strip(), hint=hint, choices=list(known))


def split_names(text: str, known: Sequence[str]) -> list[str]:
    """Known names joined by plus signs, which a name may hold too.

    >>> split_names("kreis 1+2 + Kreis 3", ["Kreis 1+2", "Kreis 3"])
    ['Kreis 1+2', 'Kreis 3']
    """
    pieces, names = text.split("+"), []
    while pieces:
        for end in range(len(pieces), 0, -1):
            if (name := find("+".join(pieces[:end]), known)) is not None:
                break
        else:
            raise InputError(unknown(pieces[0], known))
        names.append(name)
        pieces = pieces[end:]
    return names


def read_renames(texts: Iterable[str], previous: Election) -> list[tuple[str, str]]:
    """The old and new names in texts such as ``CVP+BDP=Die Mitte``."""
    pairs = []
    for text in texts:
        old, _, new = text.rpartition("=")
        if not old.strip() or not new.strip():
            raise InputError(Message("compare.not_a_rename", value=text))
        pairs += [(name, new.strip()) for name in split_names(old, previous.parties + previous.districts)]
    return pairs


def matched(previous: Election, current: Election, renames: Iterable[tuple[str, str]]) -> "Regrouping":
    """The previous election's names as the current one has them. The rest keep theirs."""
    parties = _found(previous.parties, current.parties)
    districts = _found(previous.districts, current.districts)
    faults, seen = [], dict[str, str]()
    for old, new in renames:
        names, known = (
            (parties, current.parties) if old in previous.parties else (districts, current.districts)
        )
        if old not in previous.parties + previous.districts:
            faults.append(unknown(old, previous.parties + previous.districts))
        elif (target := find(new, known)) is None:
            faults.append(unknown(new, known))
        elif seen.setdefault(old, target) != target:
            faults.append(Message("compare.renamed_twice", name=old))
        else:
            names[old] = target
    raise_faults(dict.fromkeys(faults))
    return Regrouping(previous, districts, parties)


class Regrouping:
    """An election's rows and columns under new names. Those that share a name are added up."""

    def __init__(self, source: Election, districts: Renaming, parties: Renaming) -> None:
        self.source = source
        self.districts, self._rows = _groups(source.districts, districts)
        self.parties, self._columns = _groups(source.parties, parties)

    def table(self, values: NDArray[Any]) -> NDArray[Any]:
        summed = np.zeros((len(self.districts), len(self.parties)), dtype=values.dtype)
        np.add.at(summed, (self._rows[:, None], self._columns), values)
        return summed

    def totals(self, party_seats: Sequence[int]) -> tuple[int, ...]:
        return _summed(party_seats, self._columns)

    def election(self) -> Election:
        """Without candidates and given party seats. A merged list has the sum of its parts' bounds."""
        old = self.source
        minimum: dict[tuple[int, int], int] = {}
        for (row, column), seats in old.minimum_seats.items():
            cell = int(self._rows[row]), int(self._columns[column])
            minimum[cell] = minimum.get(cell, 0) + seats
        limits: dict[tuple[int, int], list[int | None]] = {}
        for row, column in np.argwhere(old.votes.stood).tolist() if old.maximum_seats else ():
            cell = int(self._rows[row]), int(self._columns[column])
            limits.setdefault(cell, []).append(old.maximum_seats.get((row, column)))
        return replace(
            old,
            districts=self.districts,
            parties=self.parties,
            district_seats=_summed(old.district_seats, self._rows),
            votes=Votes.of_units(self.table(old.votes.units), old.votes.scale, self.table(old.votes.stood)),
            party_seats=None,
            candidates=(),
            minimum_seats=minimum,
            maximum_seats={cell: sum(filter(None, own)) for cell, own in limits.items() if None not in own},
        )

    def unmatched(self, current: Election) -> list[Notice]:
        """What came and went, so that a forgotten change of name shows."""
        kinds = ("parties", self.parties, current.parties), ("districts", self.districts, current.districts)
        notices = []
        for kind, old, new in kinds:
            gone, come = sorted(set(old) - set(new)), sorted(set(new) - set(old))
            found = [(f"gone_{kind}", gone), (f"new_{kind}", come)]
            notices += [Notice(Message(f"compare.{key}", names=names)) for key, names in found if names]
            if gone and come:
                notices.append(Notice(Message("compare.rename_hint")))
        return notices

    def renamed(self) -> list[Notice]:
        kinds = (
            (self.source.parties, self.parties, self._columns),
            (self.source.districts, self.districts, self._rows),
        )
        parts: dict[str, list[str]] = {}
        for old, new, positions in kinds:
            for name, position in zip(old, positions.tolist(), strict=True):
                parts.setdefault(new[position], []).append(name)
        return [
            Notice(Message("compare.renamed", name=name, parts=sorted(own)))
            for name, own in sorted(parts.items())
            if any(_folded(part) != _folded(name) for part in own)
        ]


def _groups(names: Sequence[str], renaming: Renaming) -> tuple[tuple[str, ...], NDArray[np.intp]]:
    positions: dict[str, int] = {}
    own = [positions.setdefault(renaming.get(name, name), len(positions)) for name in names]
    return tuple(positions), np.array(own, dtype=np.intp)


def _summed(seats: Sequence[int], positions: NDArray[np.intp]) -> tuple[int, ...]:
    totals = np.zeros(positions.max() + 1, dtype=np.int64)
    np.add.at(totals, positions, seats)
    return tuple(totals.tolist())


def _folded(name: str) -> str:
    return "".join(name.casefold().split())
