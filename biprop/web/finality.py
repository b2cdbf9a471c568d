"""What stands between a draft and a final result, and when the declaration lapses."""

from dataclasses import replace

from biprop.law.controls import failed_controls
from biprop.law.standing import obstacles_to_final
from biprop.messages import Message
from biprop.model.controls import FailedControl
from biprop.model.rules import Rules
from biprop.web.draft import Draft
from biprop.web.outcome import dossier_of, final, outcome


def controls_of(draft: Draft) -> tuple[FailedControl, ...]:
    """Those that fail, also while there are no rules or no seats."""
    if allocation := outcome(draft).allocation:
        return allocation.failed_controls
    dossier = dossier_of(draft)
    return failed_controls(dossier.election, dossier.rules or Rules())


def left_to_do(draft: Draft) -> list[Message]:
    """Why the result cannot be declared final; nothing if it can."""
    allocation, waiting = outcome(draft).allocation, len(draft.source.waiting)
    reasons = list(obstacles_to_final(allocation)) if allocation else [Message("controls.because_no_seats")]
    return [*reasons, Message("night.because_waiting", count=waiting)] if waiting else reasons


def lapsed(draft: Draft, *earlier: Draft) -> Draft:
    """Without the declaration, unless it can still be made and figures, rules and lots are as before."""
    if not draft.final or draft.source.attempt.dossier is None:
        return draft
    if any(_basis(before) != _basis(draft) for before in earlier) or left_to_do(draft):
        return replace(draft, final=False, told=(*draft.told, Message("night.lapsed")))
    return draft


def _basis(draft: Draft) -> tuple[object, ...]:
    readable = replace(draft, source=draft.last_read) if draft.last_read else draft
    if readable.source.attempt.dossier is None or (dossier := final(readable).dossier) is None:
        return ()
    election = dossier.election
    seats = election.district_seats, election.party_seats, election.minimum_seats, election.maximum_seats
    people = election.candidates, election.majority_seats, election.others
    return election.votes_by_name(), seats, people, election.units, dossier.rules, draft.decisions
