"""The first page: a file, pasted cells or a bundled election."""

from functools import cache

from flask import Response, abort, request

from biprop.readers import folder, load
from biprop.readers.inputs import Document
from biprop.readers.settings.election_file import read_settings
from biprop.resources import ELECTIONS
from biprop.web import forms, render
from biprop.web.draft import Draft
from biprop.web.outcome import opened
from biprop.web.source import Source


def show() -> Response:
    titles = {name: _title(files) for name, files in _bundled().items()}
    return render.page("start", bundled=titles, nothing="nothing" in request.args)


def chosen(form: forms.Form) -> Draft | None:
    if "bundled" in form:
        return opened(Source(_bundled().get(form["bundled"]) or abort(404)))
    documents = forms.documents("votes")
    return opened(Source().adding(documents)) if documents else None


@cache
def _bundled() -> dict[str, tuple[Document, ...]]:
    """A request only picks from these by name; it never supplies a path."""
    return {
        settings.parent.name: tuple(
            Document(path.name, load.document(path).data) for path in folder.files_in(settings.parent)
        )
        for settings in sorted(ELECTIONS.glob("*/election.toml"))
    }


def _title(files: tuple[Document, ...]) -> str:
    return read_settings(folder.sort_parts(files).beside["election"]).title
