"""Texts such as ``CVP+BDP=Die Mitte``, which join names or give new ones."""

from collections.abc import Iterable, Sequence

from biprop.errors import InputError
from biprop.messages import Message
from biprop.model.election import Election
from biprop.model.names import KnownNames, clean, did_you_mean, fold


def unknown(name: str, known: Sequence[str], key: str = "compare.unknown_name") -> Message:
    """Says that the name is none of the known ones, and which of them may be meant."""
    # "SP" is more likely to mean "SP & Grüne" than "SVP".
    close = [other for other in known if fold(name) in map(fold, other.split())]
    hint = Message("rules.did_you_mean", name=close[0]) if close else did_you_mean(name, known)
    return Message(key, name=name.strip(), hint=hint, choices=list(known))


def split_names(text: str, known: Sequence[str]) -> list[str]:
    """Known names joined by plus signs, which a name may hold too.

    >>> split_names("kreis 1+2 + Kreis 3", ["Kreis 1+2", "Kreis 3"])
    ['Kreis 1+2', 'Kreis 3']
    """
    pieces, names, find = text.split("+"), [], KnownNames(known).find
    longest = 1 + max((name.count("+") for name in known), default=0)
    while pieces:
        for end in range(min(len(pieces), longest), 0, -1):
            if (position := find(clean("+".join(pieces[:end])))) is not None:
                break
        else:
            raise InputError(unknown(pieces[0], known))
        names.append(known[position])
        pieces = pieces[end:]
    return names


def split_rename(text: str, known: Sequence[str]) -> tuple[list[str], str]:
    """The old names and the new one. The last equals sign that follows known names divides them.

    >>> split_rename("E=mc2+Kreis 1+2=1+1=2", ["Kreis 1+2", "E=mc2"])
    (['E=mc2', 'Kreis 1+2'], '1+1=2')
    """
    error = InputError(Message("compare.not_a_rename", value=text))
    for at in reversed([at for at, sign in enumerate(text) if sign == "="]):
        if clean(text[:at]) and (new := clean(text[at + 1 :])):
            try:
                return split_names(text[:at], known), new
            except InputError as not_known:
                error = not_known
    raise error


def read_renames(texts: Iterable[str], election: Election) -> list[tuple[str, str]]:
    """Each old name of a party or district, with its new one."""
    renames = (split_rename(text, election.parties + election.districts) for text in texts)
    return [(old, new) for parts, new in renames for old in parts]
