"""What the published files say beside the figures: title, authority, logo, signatures, the parties' order."""

from dataclasses import replace
from functools import partial

from flask import Response

from biprop.errors import InputError
from biprop.model.names import clean
from biprop.readers.settings.logo import logo_of
from biprop.web import forms, particulars, render
from biprop.web.draft import Draft
from biprop.web.outcome import allocation_of, dossier_of


def show(draft: Draft) -> Response:
    return render.page(
        "about",
        draft=draft,
        allocation=allocation_of(draft),
        about=partial(particulars.present, draft.original, draft.about),
    )


def apply(draft: Draft, form: forms.Form) -> Draft:
    entered: dict[str, str | tuple[str, ...]] = {
        key: clean(form.get(key, "")) for key in (*particulars.TEXTS, *particulars.PROTOCOL_TEXTS)
    }
    entered["signatories"] = tuple(filter(None, map(clean, form.get("signatories", "").splitlines())))
    entered["appeal"] = "\n".join(map(clean, form.get("appeal", "").strip().splitlines()))
    parties = dossier_of(draft).election.parties
    places = {party: form.get(f"place-{number}", 0, int) for number, party in enumerate(parties)}
    entered["party_order"] = tuple(sorted(filter(places.get, parties), key=places.__getitem__))
    if "without_logo" in form:
        entered["logo"] = ""
    for file in forms.documents("logo"):
        try:
            entered["logo"] = logo_of(file)
        except InputError as error:
            draft = replace(draft, told=error.faults)
    return replace(draft, about=particulars.updated(draft.original, draft.about, entered))


def onward(draft: Draft, form: forms.Form) -> str:
    return "result" if "done" in form and not draft.told else "about"
