"""Check a published result: the one that the input holds, or seats and divisors that are given here."""

import json
from collections.abc import Iterator
from dataclasses import replace

from flask import Response

from biprop.analysis import originals
from biprop.analysis.verify import Verdict, verify
from biprop.errors import Fault, InputError
from biprop.law.allocation import Allocation
from biprop.law.election import Claim
from biprop.law.rules import Rules
from biprop.messages import LANGUAGES, Message
from biprop.readers import load, own_workbook, result_json
from biprop.readers.files import unpacked
from biprop.readers.inputs import Document, Reading, ReadOptions
from biprop.readers.json_values import parse
from biprop.readers.side_tables import read_divisors, read_seats
from biprop.reports import verdict as report
from biprop.reports.result_audit import stored_faults
from biprop.web import forms, render, wording
from biprop.web.draft import Draft
from biprop.web.outcome import final, with_fitting_lots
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
    election, reading, given = allocation.election, final(draft).reading, draft.published
    on_trial = unpacked(given.get("seats", draft.source.documents[0]))
    is_ours = result_json.recognises(on_trial) or own_workbook.recognises(on_trial)
    stored = load.read_documents([on_trial], ReadOptions()) if is_ours else None
    claim = reading.claim if reading else None
    if "seats" in given:
        claim = stored.claim if stored else read_seats(on_trial, election)
        if claim is None:
            raise InputError(Fault(Message("web.no_claim"), on_trial.name))
    if "divisors" in given:
        read = read_divisors(given["divisors"], election)
        claim = replace(claim or Claim(), district_divisors=read.district_divisors)
        claim = replace(claim, party_divisors=read.party_divisors)
    if claim is None:
        return None
    verdict = verify(allocation, claim)
    if stored is None:
        return verdict
    own = [each for each in _own_faults(on_trial, stored) if each not in verdict.other_faults]
    verdict = replace(verdict, other_faults=(*verdict.other_faults, *own), also_checked=("stored",))
    return originals.compared(verdict, stored.election, election) if "seats" in given else verdict


def _own_faults(document: Document, stored: Reading) -> Iterator[Message]:
    """A file of ours must also hold by its own votes, rules and lots."""
    own = with_fitting_lots(stored.election, stored.rules or Rules(), stored.decisions)
    yield from (wording.for_page(fault.message) for fault in own.faults)
    if own.set_aside:
        yield Message("web.unfit_lots", ties=[each.tie for each in own.set_aside])
    for notice in stored.notices:
        if notice.message.key == "own_workbook.edited":
            yield Message("verify.edited", names=notice.message.values["names"])
    if own.allocation and stored.claim:
        verdict = verify(own.allocation, stored.claim)
        if not verdict.valid:
            yield Message("verify.not_by_itself")
        if result_json.recognises(document):
            yield from stored_faults(parse(document), verdict)
