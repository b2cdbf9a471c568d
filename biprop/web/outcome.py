"""From a draft to its election and its allocation. The last few are remembered, as several pages ask."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from biprop.errors import Fault, InputError
from biprop.law.allocate import allocate
from biprop.law.allocation import Allocation
from biprop.law.rules import rule_keys
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.election import Election
from biprop.model.lots import Decision
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.web.draft import Draft
from biprop.web.source import Attempt, Edits, Source
from biprop.web.typed import Table

_REMEMBERED = 6
_WITHOUT: dict[str, dict[str, Any]] = {
    "candidates": {"candidates": ()},
    "party_seats": {"party_seats": None},
    "bounds": {"minimum_seats": {}, "maximum_seats": {}},
}


@dataclass(frozen=True)
class Outcome:
    allocation: Allocation | None
    faults: tuple[Fault, ...] = ()  # votes that the rules do not take
    set_aside: tuple[Decision, ...] = ()  # lots that fit no tie of these votes and rules


def opened(source: Source) -> Draft:
    """A new draft, with the rules and the lots that the files bring."""
    dossier = source.attempt.dossier
    if dossier is None:
        return Draft(source)
    keys = rule_keys(dossier.rules) if dossier.rules else None
    return Draft(source, rule_keys=keys, decisions=dossier.decisions)


def extras(election: Election) -> list[str]:
    """What an input holds that the table does not show."""
    held = election.candidates, election.party_seats, election.minimum_seats or election.maximum_seats
    return [name for name, part in zip(_WITHOUT, held, strict=True) if part]


@lru_cache(_REMEMBERED)
def final(draft: Draft) -> Attempt:
    """The election with all that the user has changed, each change on record in a notice."""
    original, out = draft.original, draft.left_out
    edits = {at: text for at, text in draft.edits.items() if (at[0], 0) not in out and (0, at[1]) not in out}
    table = Table(original, edits)
    try:
        election = table.read()
    except InputError as error:
        return Attempt(None, error.faults)
    changed: dict[str, Any] = {}
    election = election.with_looks(
        **{key: text for key, text in draft.about.items() if isinstance(text, str)}
    )
    election = election.with_provenance(
        **{key: mark for key, mark in draft.about.items() if isinstance(mark, bool)}
    )
    notices = [Notice(Message("web.edited", changes=table.changes()))] if edits else []
    for name in sorted(draft.unused):
        changed |= _WITHOUT[name]
        notices.append(Notice(Message("web.unused", part=Message(f"web.part_{name}"))))
    same_names = (election.districts, election.parties) == (original.districts, original.parties)
    dossier = replace(
        draft.dossier,
        election=replace(election, **changed).remarked(notices),
        claim=draft.dossier.claim if same_names else None,
    )
    return _without(dossier, {at: table[at] for at in sorted(out) if table[at]})


def _without(dossier: Dossier, names: Edits) -> Attempt:
    """By their cells, as a party may have the name of a district."""
    if not names:
        return Attempt(dossier)
    election = dossier.election
    districts, parties = (
        {name: name for name in every if name not in {text for at, text in names.items() if at[axis]}}
        for axis, every in enumerate((election.districts, election.parties))
    )
    if not districts or not parties:
        return Attempt(None, (Fault(Message("web.nothing_left")),))
    notice = Notice(Message("sheets.left_out_as_asked", names=list(names.values())), prominent=True)
    gone = (
        dict.fromkeys({*election.districts} - {*districts}),
        dict.fromkeys({*election.parties} - {*parties}),
    )
    return Attempt(dossier.regrouped(election.regrouping(*gone)).remarked([notice]))


def rules_of(draft: Draft) -> Rules | None:
    """None until they are chosen, and while a typed quorum is none."""
    keys: dict[str, Any] = dict(draft.rule_keys or {})
    try:
        return Rules(**keys) if keys else None
    except InputError:
        return None


@lru_cache(_REMEMBERED)
def outcome(draft: Draft) -> Outcome:
    dossier, rules = final(draft).dossier, rules_of(draft)
    if dossier is None or rules is None:
        return Outcome(None)
    return with_fitting_lots(dossier.election, rules, draft.decisions)


def with_fitting_lots(election: Election, rules: Rules, decisions: Sequence[Decision]) -> Outcome:
    """A lot drawn for other votes is set aside, where the command line would ask to remove it."""
    aside: list[Decision] = []
    while True:
        fitting = [each for each in decisions if each not in aside]
        told = [Notice(Message("web.set_aside", count=len(aside)))] if aside else []
        try:
            return Outcome(allocate(election.remarked(told), rules, fitting), (), tuple(aside))
        except InputError as error:
            ties = {fault.message.values.get("tie") for fault in error.faults}
            if not (unfit := [each for each in fitting if each.tie in ties]):
                return Outcome(None, error.faults)
            aside += unfit
