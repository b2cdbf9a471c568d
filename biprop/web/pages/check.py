"""Check a published result: the one that the input holds, or seats and divisors that are given here."""

from dataclasses import replace

from flask import Response

from biprop.analysis.verify import ClaimVerdict, Contradictions
from biprop.errors import Fault, InputError
from biprop.messages import LANGUAGES, Message
from biprop.model.dossier import Dossier
from biprop.readers.inputs import Document
from biprop.reports import verdict as report
from biprop.reports.layout import Printer
from biprop.tasks.verify import NothingToVerify, VerifyRequest, verify
from biprop.web import forms, render, wording
from biprop.web.draft import Draft
from biprop.web.outcome import allocation_of, final

PARTS = ("seats", "divisors")


def show(draft: Draft) -> Response:
    language, faults = render.language(), tuple[Fault, ...]()
    outcome: ClaimVerdict | Contradictions | None = None
    try:
        outcome = verify(_request(draft))
    except NothingToVerify:
        pass  # the page asks for the figures
    except InputError as error:
        faults = error.faults
    return render.page(
        "check",
        draft=draft,
        allocation=allocation_of(draft),
        outcome=outcome,
        summary=outcome and report.summary(outcome).text(language),
        sections=report.sections(outcome, Printer(language, front_end="page")) if outcome else [],
        problems=[wording.of_table(replace(fault, cell=None)) for fault in faults],
        given={part: _as_given(draft.published.get(part)) for part in PARTS},
    )


def apply(draft: Draft, form: forms.Form) -> Draft:
    """A file stays until another replaces it; pasted cells come again with the form."""
    published = {part: file for part, file in draft.published.items() if part in form.getlist("again")}
    for part in PARTS:
        if documents := forms.documents(part):
            published[part] = documents[0]
    told = (Message("web.give_published"),) if "check" in form and not published else ()
    return replace(draft, published=published, told=told)


def _as_given(document: Document | None) -> dict[str, str]:
    """The name of a file, or the text that was pasted."""
    if document is None:
        return {"file": "", "text": ""}
    if document.name in {Message("web.pasted").text(language) for language in LANGUAGES}:
        return {"file": "", "text": document.data.decode("utf-8", "replace")}
    return {"file": document.name, "text": ""}


def _request(draft: Draft) -> VerifyRequest:
    """With the votes, rules and lots as the other pages have them."""
    allocation, dossier, given = allocation_of(draft), final(draft).dossier, draft.published
    lots = tuple(lot.decision.offered() for lot in allocation.lots)
    votes = Dossier(allocation.election, allocation.rules, lots, dossier.claim if dossier else None)
    source = next(iter(draft.source.votes), None)
    return VerifyRequest(votes, given.get("seats"), given.get("divisors"), source=source)
