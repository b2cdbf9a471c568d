"""The election that a form brings: files, pasted cells, saved work or a bundled election."""

from functools import cache

from flask import abort

from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.readers import folder
from biprop.readers.files import document
from biprop.readers.inputs import Document
from biprop.readers.settings.election_file import read_settings
from biprop.resources import ELECTIONS
from biprop.tasks.source import Source
from biprop.web import forms, work_file
from biprop.web.draft import Draft
from biprop.web.outcome import opened


def brought(field: str, bundled: str | None) -> Draft | None:
    """From the files or cells of this field, unless a bundled election is named. Raises InputError."""
    if bundled:
        return opened(Source(_bundled().get(bundled) or abort(404)))
    documents = forms.documents(field)
    for file in filter(work_file.is_work, documents):
        if len(documents) > 1:
            raise InputError(Fault(Message("web.work_alone"), file.name))
        return work_file.restored(file)
    return opened(Source().adding(documents)) if documents else None


@cache
def bundled_titles() -> dict[str, str]:
    return {
        name: read_settings(folder.sort_parts(files).beside["election"]).title
        for name, files in _bundled().items()
    }


@cache
def _bundled() -> dict[str, tuple[Document, ...]]:
    """A request only picks from these by name; it never supplies a path."""
    return {
        settings.parent.name: tuple(
            Document(path.name, document(path).data) for path in folder.files_in(settings.parent)
        )
        for settings in sorted(ELECTIONS.glob("*/election.toml"))
    }
