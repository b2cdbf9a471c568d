"""A draft as a file, at whatever stage it is: the files as they came, and all that was typed or chosen.

The names of the classes below and of their fields are the format. A field that is added needs a default.
"""

import base64
import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from hashlib import sha256
from typing import Any

from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.model.lots import Decision
from biprop.readers.inputs import Document, ReadOptions
from biprop.web.draft import Draft, Entry
from biprop.web.source import Source

NAME = "election.work.json"
_START = b'{"biprop-work": '
_FORMAT = 1
_CLASSES = {kind.__name__: kind for kind in (Draft, Source, Document, ReadOptions, Decision, Entry)}


def written(draft: Draft) -> bytes:
    work = _plain(draft.at_rest())
    return json.dumps({"biprop-work": _FORMAT, "sha256": _checksum(work), "work": work}).encode()


def is_work(file: Document) -> bool:
    return file.data.startswith(_START)


def restored(file: Document) -> Draft:
    """Raises InputError unless the file is as it was written."""
    with suppress(ValueError, LookupError, TypeError, AttributeError, RecursionError):
        stored = json.loads(file.data)
        is_whole = stored["biprop-work"] == _FORMAT and stored["sha256"] == _checksum(stored["work"])
        if is_whole and isinstance(draft := _built(stored["work"]), Draft):
            return draft
    raise InputError(Fault(Message("web.work_damaged"), file.name))


def _checksum(work: object) -> str:
    return sha256(json.dumps(work).encode()).hexdigest()


def _plain(value: Any) -> Any:
    """A tuple is a list. What else JSON lacks is an object whose one key tells the kind."""
    if is_dataclass(value):
        return {type(value).__name__: {own.name: _plain(getattr(value, own.name)) for own in fields(value)}}
    if isinstance(value, Mapping):
        return {"mapping": _plain(tuple(value.items()))}
    if isinstance(value, frozenset):
        return {"set": _plain(tuple(sorted(value, key=repr)))}
    if isinstance(value, bytes):
        return {"base64": base64.b64encode(value).decode()}
    return list(map(_plain, value)) if isinstance(value, tuple) else value


def _built(value: Any) -> Any:
    if not isinstance(value, dict):
        return tuple(map(_built, value)) if isinstance(value, list) else value
    [(kind, content)] = value.items()
    if kind in _CLASSES:
        return _CLASSES[kind](**{name: _built(part) for name, part in content.items()})
    makers: dict[str, Any] = {"mapping": dict, "set": frozenset, "base64": base64.b64decode}
    return makers[kind](_built(content))
