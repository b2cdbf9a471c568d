"""Carry the user's work over to a new reading of the file, and the lots over to new spellings."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from biprop.messages import Message
from biprop.readers.grids.cells import Position
from biprop.tasks.respell import RespellRequest, respelled_lots
from biprop.tasks.source import Source
from biprop.web.draft import Draft
from biprop.web.outcome import dossier_of, extras, final, opened, outcome
from biprop.web.typed import TypedTable


def retyped(before: Draft, after: Draft) -> Draft:
    """The draft `after` typing into the table, with the lots under the names that it has then."""
    counted = before.last_counted or before
    if not after.decisions or outcome(counted).allocation is None:
        return after
    if outcome(after).allocation is None:
        return replace(after, last_counted=counted)
    original = after.original
    rows = {row: row for row in range(len(original.districts) + counted.added_districts + 1)}
    columns = {column: column for column in range(len(original.parties) + counted.added_parties + 2)}
    return _respelt(counted, after, rows, columns)


def reread(draft: Draft, source: Source) -> Draft:
    """The draft on a new reading. While that fails, the work waits on the last one that succeeded."""
    earlier = replace(draft, source=draft.last_read or draft.source, last_read=None)
    if earlier.source.attempt.dossier is None:
        return replace(opened(source), goal=draft.goal)
    if source.attempt.dossier is None:
        return replace(draft, source=source, last_read=earlier.source)
    return _carried(earlier, opened(source))


def _carried(old: Draft, new: Draft) -> Draft:
    typed, read = TypedTable(old.original, old.edits), TypedTable(new.original, {})
    # Only cells of the files were corrected, or files came or went.
    by_hand = replace(old.source.options, supersede=()) == replace(new.source.options, supersede=())
    (old_districts, old_parties), (new_districts, new_parties) = _names_in_file(old), _names_in_file(new)
    rows = _places(old_districts, new_districts, old.added_districts, 1, by_hand)
    columns = _places(old_parties, new_parties, old.added_parties, 2, by_hand)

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
    # The reading itself can leave something out, by its options.
    out, out_as_read = (set(filter(None, map(moved, draft.left_out))) for draft in (old, opened(old.source)))
    carried = replace(
        old,
        source=new.source,
        edits=edits,
        left_out=frozenset(out - (out_as_read - new.left_out)) | (new.left_out - out_as_read),
        unused=old.unused & set(extras(new.original)),
        rule_keys=old.rule_keys or new.rule_keys,
        accepted={**dict(new.accepted.items() - old.original.accepted.items()), **old.accepted},
        last_counted=None,
        told=tuple(Message("web.not_kept", work=work) for work in lost),
    )
    can_respell = old.decisions and outcome(old).allocation and final(carried).dossier
    return _respelt(old, carried, rows, columns) if can_respell else carried


def _names_in_file(draft: Draft) -> tuple[Sequence[str], Sequence[str]]:
    """The districts and parties before the reading renamed them. What it joined is a new thing."""
    original, renaming = draft.original, draft.dossier.before_renaming
    if renaming is None:
        return original.districts, original.parties
    districts, parties = renaming[1].districts.parts(), renaming[1].parties.parts()
    return (
        ["\n".join(districts.get(name, [name])) for name in original.districts],
        ["\n".join(parties.get(name, [name])) for name in original.parties],
    )


def _respelt(old: Draft, new: Draft, rows: Mapping[int, int], columns: Mapping[int, int]) -> Draft:
    """`rows` and `columns` say where those of the old table are in the new one."""
    was, now = TypedTable(old.original, old.edits), TypedTable(new.original, new.edits)
    districts = {was[row, 0]: now[to, 0] for row, to in rows.items() if now[to, 0]}
    parties = {was[0, column]: now[0, to] for column, to in columns.items() if now[0, to]}
    dossier = replace(dossier_of(old), decisions=new.decisions)
    return replace(
        new, decisions=respelled_lots(RespellRequest(dossier, districts, parties)), last_counted=None
    )


def _places(old: Sequence[str], new: Sequence[str], added: int, first: int, by_hand: bool) -> dict[int, int]:
    """Where each row or column of the table goes. `first` is that of the first name."""
    known = {name: index for index, name in enumerate(new)}
    places = {index: known[name] for index, name in enumerate(old) if name in known}
    if by_hand and len(old) == len(new):  # a name that was respelt stays where it was
        places |= {index: index for index in set(range(len(old))) - places.keys() - set(places.values())}
    places |= {len(old) + index: len(new) + index for index in range(added)}
    return {at: at for at in range(first)} | {first + was: first + now for was, now in places.items()}
