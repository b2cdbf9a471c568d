"""Changes that the user asks for in an input of any format: names left out, joined or set apart."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from biprop.errors import Fault, InputError, raise_faults
from biprop.messages import Message
from biprop.model.changes import Changes
from biprop.model.dossier import Dossier
from biprop.model.election import Election
from biprop.model.history import History
from biprop.model.names import clean, matching
from biprop.model.notices import Notice
from biprop.model.renames import unknown
from biprop.readers.inputs import ReadOptions
from biprop.readers.renaming import renamed
from biprop.readers.sheets.lookalikes import missing_list_notices


def left_out(dossier: Dossier, names: Sequence[str], file: str) -> Dossier:
    history = dossier.election.history or History(dossier.election, Changes())
    changes, axes = history.changes, (history.districts, history.parties)
    found = [matching(names, list(present.values())) for present in axes]
    raise_faults(
        Fault(Message("sheets.nothing_to_leave_out", name=name), file, option="leave_out")
        for name in names
        if name not in found[0] | found[1]
    )
    districts, parties = (
        frozenset(position for position, name in present.items() if name in unwanted.values())
        for present, unwanted in zip(axes, found, strict=True)
    )
    districts, parties = districts | changes.left_out_districts, parties | changes.left_out_parties
    if len(districts) == len(history.districts) or len(parties) == len(history.parties):
        raise InputError(Fault(Message("sheets.nothing_left"), file, option="leave_out"))
    return dossier.changed(replace(changes, left_out_districts=districts, left_out_parties=parties))


def respelled(dossier: Dossier, spellings: Mapping[str, str], file: str) -> Dossier:
    """Two lists in one district are never joined, since they may be rivals; unless no unit has both."""
    election = dossier.election
    parties = {name: spellings.get(clean(name), name) for name in election.parties}
    standing: dict[tuple[int, str], str] = {}
    for row, column in np.argwhere(election.votes.stood).tolist():
        name = election.parties[column]
        if (other := standing.setdefault((row, parties[name]), name)) != name and _met(
            election, row, other, name
        ):
            message = Message("settings.both_stood", names=[other, name], district=election.districts[row])
            raise InputError(Fault(message, file, Message("rules.key", key="spellings")))
    unused = sorted(spellings.keys() - set(map(clean, election.parties)))
    notices = (
        [Notice(Message("settings.unused", key="spellings", names=unused), for_operator=True)]
        if unused
        else []
    )
    regrouping = election.regrouping(parties=parties)
    return replace(dossier, spellings=spellings).regrouped(regrouping).remarked(notices)


def _met(election: Election, district: int, *parties: str) -> bool:
    units = [unit for unit in election.units if unit.district == election.districts[district]]
    return not units or any(all(party in unit.votes for party in parties) for unit in units)


def with_names(dossier: Dossier, options: ReadOptions, file: str) -> Dossier:
    """Rename, and mark the unrelated lists, which may be given by their old name or their new one."""
    dossier, rest = _with_others(dossier, options.others)
    if options.rename:
        dossier, rest = _with_others(renamed(dossier, options.rename, file), rest)
    parties = dossier.election.parties
    raise_faults(
        Fault(unknown(name, parties, "reading.unknown_others"), file, option="others") for name in rest
    )
    return dossier


def with_lists_compared(dossier: Dossier, as_read: Election) -> Dossier:
    """Once names are joined: list each candidate once, and note the lists that a unit spells otherwise."""
    parts = dossier.before_renaming[1].districts.parts() if dossier.before_renaming else {}
    joined = [name for name, own in parts.items() if own[1:]]  # their units had different lists
    election = dossier.election
    if election.candidates and election.parties != as_read.parties:
        from biprop.readers.people import once_each

        election = once_each(election, as_read)
    return replace(dossier, election=election).remarked(missing_list_notices(election, joined))


def _with_others(dossier: Dossier, names: Sequence[str]) -> tuple[Dossier, list[str]]:
    """Also gives the names that are no party's."""
    if found := matching(names, dossier.election.parties):
        dossier = replace(dossier, election=dossier.election.with_others(found.values()))
    return dossier, [name for name in names if name not in found]
