"""The first page: a file, pasted cells, an empty table or a bundled election."""

from collections.abc import Sequence
from dataclasses import replace

from flask import Response, request

from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.web import forms, opening, render
from biprop.web.draft import Draft
from biprop.web.source import Source

_SIZES = range(1, 41)  # of an empty table; it can grow afterwards


def show(faults: Sequence[Fault] = ()) -> Response:
    titles = opening.bundled_titles()
    return render.page("start", bundled=titles, checking="check" in request.args, faults=faults, sizes=_SIZES)


def chosen(form: forms.Form) -> Draft:
    """Raises InputError if the form brings no election."""
    if "empty" in form:
        districts, parties = (min(form.get(name, 1, int), _SIZES[-1]) for name in ("districts", "parties"))
        return Draft(Source(), added_districts=max(districts, 1), added_parties=max(parties, 1))
    checking, draft = "check" in request.args, opening.brought("votes", form.get("bundled"))
    if draft is None:
        raise InputError(Message("web.nothing_to_check" if checking else "web.nothing"))
    return replace(draft, goal="check") if checking else draft
