"""What the published files say beside the figures: title, authority, logo, signatures, the parties' order."""

from dataclasses import replace
from functools import partial

from flask import Response

from biprop.errors import InputError
from biprop.law.allocation import Allocated
from biprop.model.names import clean
from biprop.readers.settings.logo import logo_of
from biprop.web import forms, particulars, render
from biprop.web.draft import NIGHT, Draft
from biprop.web.outcome import dossier_of, outcome


def show(draft: Draft) -> Response:
    return render.page(
        "about",
        draft=draft,
        allocation=outcome(draft).allocation,
        election=dossier_of(draft).election,
        has_report=_has_report(draft),
        about=partial(particulars.present, draft.original, draft.about),
    )


def apply(draft: Draft, form: forms.Form) -> Draft:
    entered: dict[str, str | tuple[str, ...]] = {
        key: clean(form.get(key, "")) for key in (*particulars.TEXTS, *particulars.PROTOCOL_TEXTS)
    }
    entered["signatories"] = tuple(filter(None, map(clean, form.get("signatories", "").splitlines())))
    entered["appeal"] = "\n".join(map(clean, form.get("appeal", "").strip().splitlines()))
    election = dossier_of(draft).election
    parties = election.parties
    places = {party: form.get(f"place-{number}", 0, int) for number, party in enumerate(parties)}
    order = tuple(sorted(filter(places.get, parties), key=places.__getitem__))
    # An order that was left as shown also keeps the parties of which no votes are in.
    if order != tuple(party for party in election.looks.party_order if party in parties):
        entered["party_order"] = order
    if "without_logo" in form:
        entered["logo"] = ""
    for file in forms.documents("logo"):
        try:
            entered["logo"] = logo_of(file)
        except InputError as error:
            draft = replace(draft, told=error.faults)
    return replace(draft, about=particulars.updated(draft.original, draft.about, entered))


def onward(draft: Draft, form: forms.Form) -> str:
    if "done" not in form or draft.told:
        return "about"
    return "result" if _has_report(draft) else NIGHT


def _has_report(draft: Draft) -> bool:
    return isinstance(outcome(draft).allocation, Allocated)
