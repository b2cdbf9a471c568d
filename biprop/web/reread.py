"""Read the file in another way, and keep the user's work by the names of its districts and parties."""

from collections.abc import Sequence
from dataclasses import replace

from biprop.messages import Message
from biprop.readers.grids.cells import Position
from biprop.web.draft import Draft
from biprop.web.outcome import extras, opened
from biprop.web.source import Source
from biprop.web.typed import Table


def reread(draft: Draft, source: Source) -> Draft:
    """The draft on a new reading. While that fails, the work waits on the last one that succeeded."""
    earlier = replace(draft, source=draft.last_read or draft.source, last_read=None)
    if earlier.source.attempt.dossier is None:
        return opened(source)
    if source.attempt.dossier is None:
        return replace(draft, source=source, last_read=earlier.source)
    return _carried(earlier, opened(source))


def _carried(old: Draft, new: Draft) -> Draft:
    typed, read = Table(old.original, old.edits), Table(new.original, {})
    by_hand = old.source.options == new.source.options  # only cells of the file were corrected
    rows = _places(old.original.districts, new.original.districts, old.added_districts, 1, by_hand)
    columns = _places(old.original.parties, new.original.parties, old.added_parties, 2, by_hand)

    def moved(at: Position) -> Position | None:
        return (rows[at[0]], columns[at[1]]) if at[0] in rows and at[1] in columns else None

    edits, lost = {}, []
    for at, text in sorted(old.edits.items()):
        to = moved(at)
        # A correction of the very same cell in the file is the user's later word.
        if to is None or (by_hand and read.before(to) not in (typed.before(at), text)):
            lost.append(typed.change(at))
        elif text != read.before(to):
            edits[to] = text
    lost += [Message("web.leaving_out", name=typed[at]) for at in sorted(old.left_out) if not moved(at)]
    return replace(
        old,
        source=new.source,
        edits=edits,
        left_out=frozenset(filter(None, map(moved, old.left_out))),
        unused=old.unused & set(extras(new.original)),
        rule_keys=old.rule_keys or new.rule_keys,
        told=tuple(Message("web.not_kept", work=work) for work in lost),
    )


def _places(old: Sequence[str], new: Sequence[str], added: int, first: int, by_hand: bool) -> dict[int, int]:
    """Where each row or column of the table goes. `first` is that of the first name."""
    known = {name: index for index, name in enumerate(new)}
    places = {index: known[name] for index, name in enumerate(old) if name in known}
    if by_hand and len(old) == len(new):  # a name that was respelt stays where it was
        places |= {index: index for index in set(range(len(old))) - places.keys() - set(places.values())}
    places |= {len(old) + index: len(new) + index for index in range(added)}
    return {at: at for at in range(first)} | {first + was: first + now for was, now in places.items()}
