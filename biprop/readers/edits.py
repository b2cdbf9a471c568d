"""Changes that the user asks for in a Reading of any format: names left out, and spellings joined."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from biprop.errors import Fault, InputError, raise_faults
from biprop.messages import Message
from biprop.model.claim import Claim
from biprop.model.dossier import Dossier
from biprop.model.election import Cell, Election, Votes
from biprop.model.names import clean, fold
from biprop.model.notices import Notice

Value = TypeVar("Value")
Renaming = Mapping[str, str]  # old name to new; what is missing is dropped


def left_out(dossier: Dossier, names: Sequence[str], file: str) -> Dossier:
    election, unwanted = dossier.election, set(map(fold, names))
    known = set(map(fold, election.districts + election.parties))
    raise_faults(
        Fault(Message("sheets.nothing_to_leave_out", name=name), file, option="leave_out")
        for name in names
        if fold(name) not in known
    )
    districts, parties = (
        {name: name for name in each if fold(name) not in unwanted}
        for each in (election.districts, election.parties)
    )
    if not districts or not parties:
        raise InputError(Fault(Message("sheets.nothing_left"), file, option="leave_out"))
    notice = Notice(Message("sheets.left_out_as_asked", names=list(names)), prominent=True)
    return renamed(dossier, districts, parties, [notice])


def respelled(dossier: Dossier, spellings: Mapping[str, str], file: str) -> Dossier:
    """Two lists in one district are never joined: they may be rivals."""
    election = dossier.election
    parties = {name: spellings.get(clean(name), name) for name in election.parties}
    standing: dict[tuple[int, str], str] = {}
    for row, column in np.argwhere(election.votes.stood).tolist():
        name = election.parties[column]
        if (other := standing.setdefault((row, parties[name]), name)) != name:
            message = Message("settings.both_stood", names=[other, name], district=election.districts[row])
            raise InputError(Fault(message, file, Message("rules.key", key="spellings")))
    unused = sorted(spellings.keys() - set(map(clean, election.parties)))
    notices = [Notice(Message("settings.unused", key="spellings", names=unused))] if unused else []
    return renamed(dossier, {name: name for name in election.districts}, parties, notices)


def renamed(dossier: Dossier, districts: Renaming, parties: Renaming, notices: Sequence[Notice]) -> Dossier:
    return replace(
        dossier,
        election=_election(dossier.election, districts, parties).remarked(notices),
        claim=dossier.claim and _claim(dossier.claim, districts, parties),
    )


def _election(old: Election, districts: Renaming, parties: Renaming) -> Election:
    kept = [row for row, name in enumerate(old.districts) if name in districts]
    rows = {row: index for index, row in enumerate(kept)}
    names = {name: index for index, name in enumerate(dict.fromkeys(parties.values()))}
    columns = {column: names[parties[name]] for column, name in enumerate(old.parties) if name in parties}
    units = np.zeros((len(rows), len(names)), dtype=old.votes.units.dtype)
    stood, party_seats = np.zeros(units.shape, dtype=bool), [0] * len(names)
    for column, index in columns.items():
        units[:, index] += old.votes.units[kept, column]
        stood[:, index] |= old.votes.stood[kept, column]
        party_seats[index] += old.party_seats[column] if old.party_seats else 0

    def moved(bounds: Mapping[Cell, int]) -> dict[Cell, int]:
        return {
            (rows[i], columns[j]): seats for (i, j), seats in bounds.items() if i in rows and j in columns
        }

    return replace(
        old,
        districts=tuple(districts),
        parties=tuple(names),
        district_seats=tuple(old.district_seats[row] for row in kept),
        votes=Votes.of_units(units, old.votes.scale, stood),
        party_seats=old.party_seats and tuple(party_seats),
        minimum_seats=moved(old.minimum_seats),
        maximum_seats=moved(old.maximum_seats),
        candidates=tuple(
            replace(each, party=parties[each.party])
            for each in old.candidates
            if each.district in districts and each.party in parties
        ),
        looks=replace(old.looks, colours=_keyed(old.looks.colours, parties) or {}),
    )


def _claim(old: Claim, districts: Renaming, parties: Renaming) -> Claim:
    def stays(district: str, party: str) -> bool:
        return district in districts and party in parties

    return replace(
        old,
        seats=old.seats
        and {(d, parties[p]): seats for (d, p), seats in old.seats.items() if seats and stays(d, p)},
        party_seats=_keyed(old.party_seats, parties),
        district_divisors=_keyed(old.district_divisors, districts),
        party_divisors=_keyed(old.party_divisors, parties),
        elected=old.elected and tuple((d, parties[p], name) for d, p, name in old.elected if stays(d, p)),
    )


def _keyed(values: Mapping[str, Value] | None, names: Renaming) -> dict[str, Value] | None:
    return None if values is None else {names[name]: value for name, value in values.items() if name in names}
