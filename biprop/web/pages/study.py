"""Compare and simulate. Each shows the command's own report, and both take the previous election."""

from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from typing import Any

from flask import Response, abort

from biprop.analysis.compare.changes import in_words, usual_changes
from biprop.analysis.simulation.model import ModelSettings
from biprop.errors import BipropError, Fault, InputError, raise_faults
from biprop.frozen import frozen
from biprop.law.presets import presets
from biprop.messages import Message
from biprop.model.election import Election
from biprop.model.names import clean, matching
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.reports.compare.files import comparison_files
from biprop.reports.simulation.files import simulation_files
from biprop.tasks.compare import CompareRequest, compare
from biprop.tasks.previous import Previous
from biprop.tasks.remembered import remembered
from biprop.tasks.simulate import SimulateRequest, simulate
from biprop.web import downloads, forms, opening, render
from biprop.web.draft import Draft
from biprop.web.guard import stop_if_abandoned
from biprop.web.outcome import dossier_of, final, outcome

_RUNS = ("1000", "10000", "100000")
_SPREADS = ("swing", "noise")
_MOST_POINTS = 20


@frozen
class Findings:
    """A report's files with the page first, or the faults that stand in their way."""

    files: Mapping[str, bytes] = field(default_factory=dict)
    notices: Sequence[Notice] = ()  # those for the operator
    faults: Sequence[Fault] = ()


def show(name: str, draft: Draft) -> Response:
    dossier, previous = dossier_of(draft), draft.previous and final(draft.previous).dossier
    return render.page(
        name,
        draft=draft,
        allocation=outcome(draft).allocation,
        election=dossier.election,
        asked=draft.asked,
        findings=_findings(name, draft, render.language()) if draft.run else None,
        changes={change: Message("common.name", name=in_words(change)) for change in _changes(dossier.rules)},
        presets=[preset for preset in presets().values() if preset.place],
        bundled=opening.bundled_titles(),
        previous=previous and previous.election,
        unmatched=_unmatched(previous.election, dossier.election) if previous else {},
        runs=_RUNS,
        usual=ModelSettings(),
    )


def apply(name: str, draft: Draft, form: forms.Form) -> Draft:
    """The report is made by its own button only: leaving the page must not start a long calculation."""
    entered = {key: tuple(filter(None, map(clean, form.getlist(key)))) for key in form if ":" in key}
    kept = {key: texts for key, texts in draft.asked.items() if not key.startswith((f"{name}:", "renamed:"))}
    asked = kept | {key: texts for key, texts in entered.items() if texts}
    try:
        previous = None if "forget" in form else _previous_in(form) or draft.previous
    except InputError as error:
        previous, draft = draft.previous, replace(draft, told=error.faults)
    return replace(draft, asked=asked, previous=previous, run="run" in form and not draft.told)


def report(name: str, draft: Draft) -> Response:
    return downloads.framed(next(iter(_files(name, draft).values())))


def download(name: str, draft: Draft) -> Response:
    return downloads.one_of(_files(name, draft), name)


def _files(name: str, draft: Draft) -> Mapping[str, bytes]:
    return _findings(name, draft, render.language()).files or abort(404)


@remembered(4)
def _findings(name: str, draft: Draft, language: str) -> Findings:
    try:
        files, notices = _compared(draft, language) if name == "compare" else _simulated(draft, language)
    except BipropError as error:
        return Findings(faults=InputError(*error.args).faults)
    page = next(file for file in files if file.endswith(".html"))
    own = {notice.text(language): notice for notice in notices if notice.for_operator}  # sides share some
    return Findings({page: files[page], **files}, list(own.values()))


def _compared(draft: Draft, language: str) -> tuple[dict[str, bytes], Sequence[Notice]]:
    dossier, asked = dossier_of(draft), draft.asked
    offered = {*_changes(dossier.rules), *presets()}  # any other text could name a file
    changes = [change for change in asked.get("compare:with", ()) if change in offered]
    if (quorum := _figure(draft, "compare:quorum", Message("web.other_quorum"), 100)) is not None:
        changes.append(f"quorum={quorum:g}")
    merged = [party for party in dossier.election.parties if party in asked.get("compare:merge", ())]
    if len(merged) == 1:
        raise InputError(Message("web.merge_two"))
    if not (changes or merged or draft.previous):
        raise InputError(Message("web.nothing_to_compare"))
    request = CompareRequest(dossier, changes, ["+".join(merged)] if merged else [], _previous(draft))
    sides = compare(request).sides
    return comparison_files(sides, language), [notice for side in sides for notice in side.notices]


def _simulated(draft: Draft, language: str) -> tuple[dict[str, bytes], Sequence[Notice]]:
    dossier = dossier_of(draft)
    shares = {
        party: _figure(draft, f"simulate:poll:{party}", party, 100) for party in dossier.election.parties
    }
    spreads = {
        key: _figure(draft, f"simulate:{key}", Message(label), _MOST_POINTS)
        for key, label in zip(_SPREADS, ("web.swing", "web.noise"), strict=True)
    }
    given: dict[str, Any] = {key: spread for key, spread in spreads.items() if spread is not None}
    runs = next((runs for runs in _RUNS if runs in draft.asked.get("simulate:runs", ())), _RUNS[0])
    poll = {party: share for party, share in shares.items() if share is not None}
    settings = ModelSettings(runs=int(runs), poll=poll or None, **given)
    forecast = simulate(SimulateRequest(dossier, settings, _previous(draft), cores=1), stop_if_abandoned)
    return simulation_files(forecast, language), forecast.notices


def _changes(rules: Rules | None) -> list[str]:
    """The usual changes that have a name in words; the others would show a key."""
    return [change for change in usual_changes(rules or Rules()) if in_words(change) != [change]]


def _figure(draft: Draft, key: str, label: Message | str, most: int) -> float | None:
    for text in draft.asked.get(key, ()):
        digits = text.replace(",", ".").removesuffix("%").strip()
        if not (digits.replace(".", "", 1).isdecimal() and float(digits) <= most):
            raise InputError(Message("web.not_a_figure", label=label, value=text, most=most))
        return float(digits)
    return None


def _previous_in(form: forms.Form) -> Draft | None:
    """Raises InputError if it cannot be read as it is."""
    if (previous := opening.brought("previous", form.get("bundled"))) is None:
        return None
    if faults := previous.source.attempt.faults or final(previous).faults:
        raise_faults([Message("web.previous_unread"), *(replace(fault, remedies=()) for fault in faults[:3])])
    return replace(previous, previous=None)


def _previous(draft: Draft) -> Previous | None:
    if draft.previous is None:
        return None
    earlier = dossier_of(draft.previous)
    renames = [
        (old, new)
        for old, choices in _unmatched(earlier.election, dossier_of(draft).election).items()
        for new in draft.asked.get(f"renamed:{old}", ())
        if new in choices
    ]
    return Previous(earlier, renames)


def _unmatched(previous: Election, current: Election) -> dict[str, Sequence[str]]:
    """The previous election's names that are gone, each with those that it may go by today."""
    unmatched: dict[str, Sequence[str]] = {}
    for old, new in (previous.districts, current.districts), (previous.parties, current.parties):
        known = matching(old, new)
        unmatched |= {name: new for name in old if name not in known}
    return unmatched
