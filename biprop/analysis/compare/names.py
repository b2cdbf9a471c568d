"""Parties and districts under other names: for mergers, and to match one election with another."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from biprop.errors import Remedy, raise_faults
from biprop.messages import Message
from biprop.model.election import Election
from biprop.model.names import fold, matching
from biprop.model.notices import Notice
from biprop.model.regroup import Regrouping
from biprop.model.renames import unknown

RENAME = Remedy("rename", ("OLD=NEW", "A+B=NEW"), Message("compare.if_renamed"))


def find(name: str, known: Sequence[str]) -> str | None:
    """The name as it is, or else the only one that folds to the same."""
    return matching([name], known).get(name)


def matched(previous: Election, current: Election, renames: Iterable[tuple[str, str]]) -> Regrouping:
    """The previous election's names as the current one has them. The rest keep theirs."""
    parties = matching(previous.parties, current.parties)
    districts = matching(previous.districts, current.districts)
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
    return previous.regrouping(districts, parties)


def unmatched(names: Regrouping, current: Election) -> Iterator[Notice]:
    """What came and went, so that a forgotten change of name shows."""
    for old, new, gone_message, new_message in (
        (names.parties, current.parties, Message("compare.gone_parties"), Message("compare.new_parties")),
        (
            names.districts,
            current.districts,
            Message("compare.gone_districts"),
            Message("compare.new_districts"),
        ),
    ):
        gone, come = sorted(set(old.names) - set(new)), sorted(set(new) - set(old.names))
        if gone:
            yield Notice.about(gone, gone_message)
        if come:
            yield Notice.about(come, new_message, remedies=(RENAME,) if gone else ())


def resized(before: Mapping[str, int], current: Election) -> dict[str, tuple[int, int]]:
    """The districts that had another number of seats: that number, and the present one."""
    pairs = zip(current.districts, current.district_seats, strict=True)
    return {name: (before[name], seats) for name, seats in pairs if before.get(name, seats) != seats}


def renamed(names: Regrouping) -> list[Notice]:
    """Which old names count as which new one, mere spelling aside."""
    return [
        Notice(Message("compare.renamed", name=name, parts=sorted(parts)))
        for name, parts in sorted([*names.parties.parts().items(), *names.districts.parts().items()])
        if any(fold(part) != fold(name) for part in parts)
    ]
