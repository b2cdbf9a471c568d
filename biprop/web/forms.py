"""What a request holds: fields, typed cells and files."""

import re
from collections.abc import Callable

from flask import request
from werkzeug.datastructures import MultiDict

from biprop.messages import Message
from biprop.model.names import clean
from biprop.readers.grids.cells import Position
from biprop.readers.inputs import Document
from biprop.tasks.source import Edits
from biprop.web.render import language

Form = MultiDict[str, str]

_CELL = re.compile(r"c-([0-9]{1,8})-([0-9]{1,8})")
_UNSHOWN = re.compile("[\u2066-\u2069]")  # pages show a replacement for these; that is no edit


def fields() -> Form:
    """The form, with the field that the button of an answer sets."""
    form = request.form.copy()
    name, is_answer, value = form.get("answer", "").partition("=")
    if is_answer:
        form.setlist(name, [value, *form.getlist(name)])
    return form


def typed_cells(form: Form, earlier: Edits, before: Callable[[Position], str], size: Position) -> Edits:
    """The cells that differ from `before`. A large table sends only the rows that its page shows."""
    edits = dict(earlier)
    for name, text in form.items():
        if (found := _CELL.fullmatch(name)) and int(found[1]) < size[0] and int(found[2]) < size[1]:
            at = int(found[1]), int(found[2])
            edits[at] = clean(text)
            if edits[at] == _UNSHOWN.sub("\ufffd", before(at)):
                del edits[at]
    return earlier if edits == earlier else edits


def documents(name: str) -> tuple[Document, ...]:
    """The files of this field, or else the cells pasted beside it. A file's name is only a label."""
    files = [file for file in request.files.getlist(name) if file.filename]
    for file in files:
        file.seek(0)  # it may have been asked for before
    if files:
        return tuple(
            Document(clean(re.split(r"[/\\]", str(file.filename))[-1]), file.read()) for file in files
        )
    pasted = request.form.get(f"{name}-pasted", "")
    return (Document(Message("web.pasted").text(language()), pasted.encode()),) if pasted.strip() else ()
