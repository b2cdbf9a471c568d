"""Check a published result: the one that the input holds, or seats and divisors that are given here."""

import json
from dataclasses import replace

from flask import Response

from biprop.analysis import originals
from biprop.analysis.verify import Verdict, verify
from biprop.api.stored import read_stored, with_divisors
from biprop.errors import Fault, InputError
from biprop.law.allocation import Allocation
from biprop.messages import LANGUAGES, Message
from biprop.readers.files import unpacked
from biprop.readers.inputs import Document
from biprop.readers.tables.side_tables import read_divisors, read_seats
from biprop.reports import verdict as report
from biprop.web import forms, render, wording
from biprop.web.draft import Draft
from biprop.web.outcome import final
from biprop.web.pages.result import allocation_of

_PARTS = ("seats", "divisors")
_UNWRAPPED = 1000  # characters a line: the browser wraps


def show(draft: Draft) -> Response:
    allocation, language = allocation_of(draft), render.language()
    verdict, faults = None, list[Fault]()
    try:
        verdict = _verdict(draft, allocation)
    except InputError as error:
        faults += error.faults
    return render.page(
        "check",
        draft=draft,
        allocation=allocation,
        verdict=verdict,
        findings=verdict and json.loads(report.as_json(verdict, language)),
        record=verdict and "\n".join(report.as_text(verdict, language, _UNWRAPPED)[2:]),
        problems=[wording.of_table(replace(fault, cell=None)) for fault in faults],
        given={part: _as_given(draft.published.get(part)) for part in _PARTS},
    )


def apply(draft: Draft, form: forms.Form) -> Draft:
    """A file stays until another replaces it; pasted cells come again with the form."""
    published = {part: each for part, each in draft.published.items() if part in form.getlist("again")}
    for part in _PARTS:
        if documents := forms.documents(part):
            published[part] = documents[0]
    return replace(draft, published=published)


def _as_given(document: Document | None) -> dict[str, str]:
    """The name of a file, or the text that was pasted."""
    if document is None:
        return {"file": "", "text": ""}
    if document.name in {Message("web.pasted").text(each) for each in LANGUAGES}:
        return {"file": "", "text": document.data.decode("utf-8", "replace")}
    return {"file": document.name, "text": ""}


def _verdict(draft: Draft, allocation: Allocation) -> Verdict | None:
    election, dossier, given = allocation.election, final(draft).dossier, draft.published
    on_trial = unpacked(given.get("seats", draft.source.documents[0]))
    stored = read_stored(on_trial)
    claim = dossier.claim if dossier else None
    if "seats" in given:
        claim = stored.dossier.claim if stored else read_seats(on_trial, election)
        if claim is None:
            raise InputError(Fault(Message("web.no_claim"), on_trial.name))
    if "divisors" in given:
        claim = with_divisors(claim, read_divisors(given["divisors"], election))
    if claim is None:
        return None
    verdict = verify(allocation, claim)
    if stored is None:
        return verdict
    verdict = stored.with_own_faults(verdict)
    verdict = replace(verdict, other_faults=tuple(map(wording.for_page, verdict.other_faults)))
    return originals.compared(verdict, stored.dossier.election, election) if "seats" in given else verdict
