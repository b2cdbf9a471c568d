"""From a draft to its election and its allocation. The last few are remembered, as several pages ask."""

from dataclasses import replace
from typing import Any

from flask import abort

from biprop.errors import BipropError, Fault, InputError
from biprop.frozen import frozen
from biprop.law.allocation import Allocation, Impossible
from biprop.law.rules import changed_keys, rule_keys
from biprop.messages import Message
from biprop.model.changes import PART_NAMES, Changes, Part
from biprop.model.dossier import Dossier
from biprop.model.election import Election
from biprop.model.history import History
from biprop.model.rules import Rules
from biprop.tasks.allocate import AllocateRequest, allocate
from biprop.tasks.load import LoadRequest, completed
from biprop.tasks.remembered import remembered
from biprop.tasks.source import Source
from biprop.web import particulars
from biprop.web.draft import Draft
from biprop.web.typed import TypedTable

_REMEMBERED = 6


@frozen
class Attempt:
    """An election, or the faults in the table of its votes."""

    dossier: Dossier | None
    faults: tuple[Fault, ...] = ()


@frozen
class Counted:
    """An allocation, or the faults that stand in its way."""

    allocation: Allocation | None
    faults: tuple[Fault, ...] = ()


def opened(source: Source) -> Draft:
    """A new draft, with the changes, the rules and the lots that the files bring."""
    dossier = source.attempt.dossier
    if dossier is None:
        return Draft(source)
    table = TypedTable.showing(dossier.election)
    original = table.election
    return Draft(
        source,
        table.edits,
        added_districts=max((0, *(row - len(original.districts) for row, _ in table.edits))),
        added_parties=max((0, *(column - 1 - len(original.parties) for _, column in table.edits))),
        left_out=table.left_out,
        unused=dossier.election.changes.unused,
        rule_keys=rule_keys(dossier.rules) if dossier.rules else None,
        decisions=tuple(decision.offered() for decision in dossier.decisions),
        accepted=dossier.election.accepted,
        final=dossier.election.declared_final,
    )


def extras(election: Election) -> list[Part]:
    """What an input holds that the table does not show."""
    held = election.candidates, election.party_seats, election.minimum_seats or election.maximum_seats
    return [name for name, part in zip(PART_NAMES, held, strict=True) if part]


@remembered(_REMEMBERED)
def final(draft: Draft) -> Attempt:
    """The election with the user's changes on record, under the chosen rules and with the recorded lots."""
    try:
        changes = TypedTable(draft.original, draft.edits, draft.left_out).read()
        changes = replace(changes, unused=draft.unused)
        dossier = _as_typed(draft, changes) if draft.is_typed else draft.dossier.changed(changes)
    except InputError as error:
        return Attempt(None, error.faults)
    election = particulars.applied(dossier.election, draft.about)
    dossier, rules = replace(dossier, election=election, decisions=draft.decisions), rules_of(draft)
    dossier = dossier.with_rules(rules) if rules else replace(dossier, rules=None)
    election = replace(dossier.election, accepted=draft.accepted, declared_final=draft.final)
    return Attempt(replace(dossier, election=election))


def _as_typed(draft: Draft, changes: Changes) -> Dossier:
    """The first entry of the votes is not noted as a change by hand."""
    if not changes.votes:
        raise InputError(Message("web.table_empty"))
    history, table = History(draft.original, changes), draft.source.table
    dossier = Dossier(history.election().with_provenance(left_out=history.left_out))
    try:
        beside = LoadRequest((), candidates=table("candidates"), majority_seats=table("majority-seats"))
        return completed(dossier, beside)
    except InputError as error:  # their cells are not those of the typed table
        raise InputError(*(replace(fault, cell=None) for fault in error.faults)) from None


def rules_of(draft: Draft) -> Rules | None:
    """None until they are chosen, and while a typed quorum is none."""
    keys: dict[str, Any] = dict(draft.rule_keys or {})
    try:
        return Rules(**keys) if keys else None
    except InputError:
        return None


@remembered(_REMEMBERED)
def outcome(draft: Draft) -> Counted:
    dossier = final(draft).dossier
    return counted(dossier) if dossier and dossier.rules and dossier.election.parties else Counted(None)


def counted(dossier: Dossier) -> Counted:
    try:
        return Counted(allocate(AllocateRequest(dossier)))
    except BipropError as error:  # also the checker's refusal
        return Counted(None, InputError(*error.args).faults)


@remembered(_REMEMBERED)
def faulty_adjustments(draft: Draft) -> list[str]:
    """The adjusted rules because of which there are no seats, where the preset itself would give them."""
    dossier = final(draft).dossier
    if dossier is None or (rules := dossier.rules) is None:
        return []
    adjusted, preset = list(changed_keys(rules)), rule_keys(Rules(rules.base))

    def works_without(keys: list[str]) -> bool:
        others: dict[str, Any] = rule_keys(rules) | {key: preset[key] for key in keys}
        return not obstacles(counted(replace(dossier, rules=Rules(**others))))

    if not (adjusted and obstacles(outcome(draft)) and works_without(adjusted)):
        return []
    return [key for key in adjusted if works_without([key])] or adjusted


def obstacles(count: Counted) -> tuple[Message, ...]:
    """Why the seats cannot be allocated, even by lot."""
    if isinstance(count.allocation, Impossible):
        return tuple(count.allocation.conflict.reasons)
    return tuple(fault.message for fault in count.faults)


def uncounted(draft: Draft, count: Counted) -> list[str]:
    """The districts that stand in the way only by having no votes, as in a count that is going on."""
    if not (named := {fault.district for fault in count.faults}):
        return []
    election = dossier_of(draft).election
    totals = zip(election.districts, election.votes.district_totals(), strict=True)
    return [district for district, votes in totals if district in named and not votes]


def dossier_of(draft: Draft) -> Dossier:
    """For the pages that come after the table of votes."""
    return final(draft).dossier or abort(404)


def allocation_of(draft: Draft) -> Allocation:
    """For the pages that come after the rules."""
    return outcome(draft).allocation or abort(404)
