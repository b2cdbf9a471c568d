"""What is to be drawn, and its outcome. The page itself never draws."""

from dataclasses import replace

from flask import Response

from biprop.model.lots import Decision, Tie
from biprop.model.names import clean
from biprop.web import forms, render
from biprop.web.draft import Draft
from biprop.web.outcome import outcome
from biprop.web.pages.result import allocation_of


def show(draft: Draft) -> Response:
    allocation, aside = allocation_of(draft), outcome(draft).set_aside
    is_open = {tie.id for tie in (*allocation.pending, *allocation.optional)}
    begun = {each.tie: each for each in aside if each.tie in is_open}  # entered, but not as the tie needs it
    return render.page("lot", draft=draft, allocation=allocation, stale=len(aside) - len(begun), begun=begun)


def apply(draft: Draft, form: forms.Form) -> Draft:
    allocation = allocation_of(draft)
    kept = [each for each in draft.decisions if "discard" not in form or each not in outcome(draft).set_aside]
    decisions = {each.tie: each for each in kept if each.tie != form.get("withdraw")}
    for number, tie in enumerate((*allocation.pending, *allocation.optional)):
        if drawn := _drawn(tie, form.getlist(f"drawn-{number}")):
            decisions[tie.id] = Decision(tie.id, drawn, clean(form.get(f"note-{number}", "")))
    return replace(draft, decisions=tuple(decisions.values()))


def _drawn(tie: Tie, numbers: list[str]) -> tuple[str, ...]:
    names = {str(number): option.name for number, option in enumerate(tie.options, 1)}
    return tuple(names[number] for number in numbers if number in names)
