"""Step 2: a canton's rules in sentences, and their keys to adjust."""

from dataclasses import replace

from flask import Response, request

from biprop.errors import InputError
from biprop.law import wording
from biprop.law.presets import presets
from biprop.law.rules import changed_keys, rule_keys
from biprop.messages import Message
from biprop.model.rules import CHOICES, Rules
from biprop.rounding import methods
from biprop.web import forms, render
from biprop.web.draft import Draft
from biprop.web.outcome import faulty_adjustments, obstacles, outcome, rules_of
from biprop.web.pages.votes import MOST_LIVE

_QUORUMS, _METHODS = ("district_quorum", "total_quorum"), ("upper_method", "lower_method")


def show(draft: Draft) -> Response:
    """Each preset has its own fields, so that an adjustment never slips into another canton's rules."""
    chosen, rules = draft.rule_keys or {}, rules_of(draft)
    keys = {name: chosen if name == chosen.get("base") else rule_keys(Rules(name)) for name in presets()}
    sentences = {name: wording.describe(Rules(name)) for name in presets()}
    if chosen:
        sentences[str(chosen["base"])] = wording.describe(rules) if rules else []
    own = [str(chosen[key]) for key in _METHODS if key in chosen]  # such as a stationary method from BAZI
    return render.page(
        "rules",
        draft=draft,
        live=True,
        presets=sorted(presets().values(), key=lambda preset: (not preset.place, preset.place.split()[-1:])),
        base=chosen.get("base"),
        keys=keys,
        sentences=sentences,
        changed=list(changed_keys(rules)) if rules else [],
        wrong=_faults(draft),
        unchosen=not chosen and "sent" in request.args,
        quorums=_QUORUMS,
        choices=CHOICES,
        methods={name: wording.method_name(name) for name in (*methods.NAMES, *own)},
    )


def apply(draft: Draft, form: forms.Form) -> Draft:
    if (base := form.get("base")) not in presets():
        return draft
    keys = rule_keys(Rules(str(base)))
    for key, usual in keys.items():
        field = f"{base}-{key}"
        if key in _QUORUMS:
            keys[key] = form.get(field, "").replace(",", ".").strip().removesuffix("%").strip() or False
        elif isinstance(usual, bool):
            keys[key] = field in form
        elif key != "base":
            keys[key] = form.get(field, usual)
    return replace(draft, rule_keys=keys)


def onward(draft: Draft, form: forms.Form) -> str:
    """An impossible election can be checked too, but not while an adjustment is all that makes it so."""
    if "next" not in form or (draft.rule_keys and rules_of(draft) is None):
        return "rules"
    return "result" if faulty_adjustments(draft) else draft.goal


def _faults(draft: Draft) -> dict[str, tuple[Message, ...]]:
    """By the key of the field that they belong beside."""
    chosen = draft.rule_keys or {}
    if wrong := [key for key in _QUORUMS if not _is_quorum(chosen.get(key, False))]:
        return {key: (Message("web.no_quorum", value=chosen[key]),) for key in wrong}
    if draft.original.votes.units.size > MOST_LIVE and "sent" not in request.args:
        return {}
    return {
        key: (Message("web.rule_at_fault"), *obstacles(outcome(draft))) for key in faulty_adjustments(draft)
    }


def _is_quorum(text: str | bool) -> bool:
    try:
        Rules(district_quorum=text)
    except InputError:
        return False
    return True
