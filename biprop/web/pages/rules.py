"""Step 2: a canton's rules in sentences, and their keys to adjust."""

from dataclasses import replace

from flask import Response, request

from biprop.errors import InputError
from biprop.law import wording
from biprop.law.presets import presets
from biprop.law.rules import changed_keys, rule_keys
from biprop.model.rules import CHOICES, Rules
from biprop.rounding import methods
from biprop.web import forms, render
from biprop.web.draft import Draft
from biprop.web.outcome import rules_of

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
        wrong=[key for key in _QUORUMS if not _is_quorum(chosen.get(key, False))],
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


def _is_quorum(text: str | bool) -> bool:
    try:
        Rules(district_quorum=text)
    except InputError:
        return False
    return True
