"""What is to be drawn, and its outcome. The page never draws, and records only on a tie's own button."""

from collections.abc import Sequence
from dataclasses import replace

from flask import Response

from biprop.errors import BipropError
from biprop.law.allocation import open_ties
from biprop.messages import Message
from biprop.model.lots import Lot, Tie
from biprop.model.names import clean
from biprop.tasks.preview_lots import Prospect, preview_lots
from biprop.tasks.remembered import remembered
from biprop.web import forms, render
from biprop.web.draft import Draft, Entry
from biprop.web.outcome import allocation_of, dossier_of


def show(draft: Draft) -> Response:
    return render.page("lot", draft=draft, allocation=allocation_of(draft), previews=_previews(draft))


def apply(draft: Draft, form: forms.Form) -> Draft:
    allocation = allocation_of(draft)
    discarded = [unfit.decision for unfit in allocation.set_aside] if "discard" in form else []
    decisions = tuple(own for own in draft.decisions if own not in discarded)
    return recorded(replace(draft, decisions=decisions), form, open_ties(allocation))


def recorded(draft: Draft, form: forms.Form, ties: Sequence[Tie]) -> Draft:
    """With what the form records or withdraws for these ties."""
    decisions, entries = [own for own in draft.decisions if own.tie != form.get("withdraw")], {}
    told = [Message("web.withdrawn")] if "withdraw" in form else []
    for number, tie in enumerate(ties):
        note, confirmed = clean(form.get(f"note-{number}", "")), form.get("record") == tie.id
        entry = Entry(tuple(form.getlist(f"drawn-{number}")), note, confirmed)
        if confirmed and (drawn := _drawn(tie, entry)):
            decisions = [*(own for own in decisions if own.tie != tie.id), tie.decided(drawn, note).offered()]
            options = {option.name: option for option in tie.options}
            lot = Lot(tie, tuple(options[name] for name in drawn))
            told.append(Message("web.recorded", outcome=lot.outcome))
        elif confirmed or note or any(entry.numbers):
            entries[tie.id] = entry
    return replace(draft, decisions=tuple(decisions), entries=entries, told=tuple(told))


def onward(draft: Draft, form: forms.Form) -> str:
    """To the result once a lot is recorded, unless something else is entered here."""
    return draft.goal if "record" in form and not draft.entries else "lot"


def _drawn(tie: Tie, entry: Entry) -> tuple[str, ...]:
    """The names of the options; none unless the entry is a possible outcome."""
    options = {str(number): option.name for number, option in enumerate(tie.options, 1)}
    drawn = tuple(options[number] for number in entry.numbers if number in options)
    return drawn if len(drawn) == len(set(drawn)) == tie.count else ()


@remembered(2)
def _previews(draft: Draft) -> dict[str, tuple[Prospect, ...] | None]:
    try:
        return preview_lots(dossier_of(draft), allocation_of(draft))
    except BipropError:  # the checker refuses an outcome; it says why if that one is recorded
        return {}
