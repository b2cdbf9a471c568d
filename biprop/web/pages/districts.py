"""The districts' seats from their population, with the lot and the files."""

from dataclasses import replace

from flask import Response, abort

from biprop.errors import BipropError, Fault, InputError
from biprop.law.district_seats import DistrictSeats
from biprop.law.presets import presets
from biprop.messages import Message
from biprop.model.rules import Rules, rules_title
from biprop.readers.grids.numbers import read_count
from biprop.readers.inputs import Document
from biprop.reports import district_seats as report
from biprop.tasks.district_seats import MOST_SEATS, DistrictSeatsRequest, district_seats
from biprop.tasks.source import UNUSED, Source
from biprop.web import choices, downloads, forms, render, wording
from biprop.web.draft import DISTRICTS, Draft
from biprop.web.pages import lot

_TYPED = ("base", "seats", "population_column")


def opened(file: Document) -> Draft:
    return Draft(Source((file,), parts={file.name: UNUSED}), goal=DISTRICTS)


def show(draft: Draft) -> Response:
    outcome, faults = _outcome(draft)
    known = [preset for preset in presets().values() if preset.district_seats and preset.name != "plain"]
    return render.page(
        "districts",
        draft=draft,
        typed=_typed(draft),
        presets=sorted(known, key=lambda preset: (not preset.place, preset.place.split()[-1:])),
        title_of=lambda preset: rules_title(Rules(preset.name)),
        problems=list(map(_listed, faults)),
        outcome=outcome,
        view=report.view_of(outcome, render.language()) if outcome else None,
    )


def apply(draft: Draft, form: forms.Form) -> Draft:
    if outcome := _outcome(draft)[0]:
        draft = lot.recorded(draft, form, outcome.pending)
    source = opened(files[0]).source if (files := forms.documents("population")) else draft.source
    options = choices.typed_options(draft.source.options, form)
    if files or options != source.options:
        source = replace(source, options=options)
    typed = {name: (form.get(name, "").strip(),) for name in _TYPED}
    return replace(draft, source=source, asked=typed)


def download(draft: Draft) -> Response:
    return downloads.one_of(report.files(_outcome(draft)[0] or abort(404), render.language()), DISTRICTS)


def _typed(draft: Draft) -> dict[str, str]:
    return {name: "".join(draft.asked.get(name, ())) for name in _TYPED}


def _outcome(draft: Draft) -> tuple[DistrictSeats | None, tuple[Fault, ...]]:
    """Neither seats nor faults until the canton is chosen."""
    typed, source = _typed(draft), draft.source
    if typed["base"] not in presets() or not source.documents:
        return None, ()
    try:
        seats, column = _seats(typed["seats"], typed["base"]), typed["population_column"] or None
        request = DistrictSeatsRequest(source.documents[0], typed["base"], seats, source.options, column)
        return district_seats(replace(request, decisions=draft.decisions)), ()
    except BipropError as error:
        return None, InputError(*error.args).faults


def _seats(text: str, preset: str) -> int:
    try:
        seats = read_count(text) if text else presets()[preset].parliament
    except InputError:
        seats = None
    if seats is None or not 0 < seats <= MOST_SEATS:
        raise InputError(Message("night.how_many", most=MOST_SEATS))
    return seats


def _listed(fault: Fault) -> wording.ListedFault:
    listed = wording.of_file(replace(fault, cell=None))
    columns = [name for own in fault.remedies if own.setting == "population_column" for name in own.choices]
    if not columns:
        return listed
    answers = tuple((name, f"population_column={name}") for name in columns)
    return replace(listed, question=Message("night.ask_population"), answers=answers)
