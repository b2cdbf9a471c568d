"""Parties and districts under other names: for mergers, and to match one election with another."""

from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches

from biprop.errors import InputError, Remedy, raise_faults
from biprop.messages import Message
from biprop.model.election import Election
from biprop.model.names import fold, matching
from biprop.model.notices import Notice
from biprop.model.regroup import Regrouping

RENAME = Remedy("rename", ("OLD=NEW", "A+B=NEW"), Message("compare.if_renamed"))


def find(name: str, known: Sequence[str]) -> str | None:
    """The name as it is, or else the only one that folds to the same."""
    return matching([name], known).get(name)


def unknown(name: str, known: Sequence[str], key: str = "compare.unknown_name") -> Message:
    # "SP" is more likely to mean "SP & Grüne" than "SVP".
    close = [other for other in known if fold(name) in map(fold, other.split())]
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


def renamed(names: Regrouping) -> list[Notice]:
    """Which old names count as which new one, mere spelling aside."""
    return [
        Notice(Message("compare.renamed", name=name, parts=sorted(parts)))
        for name, parts in sorted([*names.parties.parts().items(), *names.districts.parts().items()])
        if any(fold(part) != fold(name) for part in parts)
    ]
