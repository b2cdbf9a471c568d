"""The first page: a file, pasted cells, an empty table or a bundled election."""

from collections.abc import Sequence
from dataclasses import replace

from flask import Response, request

from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.readers.inputs import Document
from biprop.tasks import arrivals
from biprop.tasks.source import UNITS, VOTES, Source, given_name
from biprop.web import forms, opening, render, work_file
from biprop.web.draft import DISTRICTS, NIGHT, Draft
from biprop.web.outcome import opened
from biprop.web.pages import districts

_SIZES = range(1, 41)  # of an empty table; it can grow afterwards


def show(faults: Sequence[Fault] = ()) -> Response:
    titles = opening.bundled_titles()
    return render.page("start", bundled=titles, way=_way(), faults=faults, sizes=_SIZES)


def chosen(form: forms.Form) -> Draft:
    """Raises InputError if the form brings no election."""
    if "empty" in form:
        rows, columns = (min(form.get(name, 1, int), _SIZES[-1]) for name in ("districts", "parties"))
        return Draft(Source(), added_districts=max(rows, 1), added_parties=max(columns, 1))
    way, files = _way(), forms.documents("votes")
    is_saved = any(map(work_file.is_work, files))
    if way in (NIGHT, DISTRICTS) and not is_saved:
        if not files:
            raise InputError(Message("night.nothing"))
        return districts.opened(files[0]) if way == DISTRICTS else _counting(_with_list(files))
    checking, draft = way == "check", opening.brought("votes", form.get("bundled"))
    if draft is None:
        raise InputError(Message("web.nothing_to_check" if checking else "web.nothing"))
    if checking:
        return replace(draft, goal="check")
    is_count = draft.source.has_unit_twice or draft.source.table(UNITS)
    return _counting(draft.source) if is_count and not is_saved else draft


def _way() -> str | None:
    return next((way for way in ("check", NIGHT, DISTRICTS) if way in request.args), None)


def _with_list(files: Sequence[Document]) -> Source:
    """A single table is the list of units, whatever its name."""
    source = Source().adding(files)
    return source if files[1:] or arrivals.is_export(files[0]) else source.assigning(files[0].name, UNITS)


def _counting(source: Source) -> Draft:
    """A count that goes on. Unless the files can be read together, each report stands or falls alone."""
    draft = opened(source)
    if source.attempt.faults and source.votes:
        tables = [file for file in source.documents if source.part(file) != VOTES]
        parts = {file.name: source.part(file) for file in tables}
        reports = [replace(file, name=given_name(file.name)) for file in source.votes]
        sifted = arrivals.received(Source(tuple(tables), parts=parts), reports)
        draft = opened(sifted) if sifted.attempt.dossier else draft
    return replace(draft, goal=NIGHT)
