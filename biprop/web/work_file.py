"""A draft as a file, at whatever stage it is: the files as they came, and all that was typed or chosen.

The names in `_CLASSES` and those of their fields are the format, whatever the classes are called. A field
that is added needs a default. Defaults are not written, so an earlier release opens all work that it knows.
"""

import base64
import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import MISSING, Field, fields
from hashlib import sha256
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.model.lots import Decision
from biprop.readers.inputs import Document, ReadOptions
from biprop.tasks.revisions import Revision
from biprop.tasks.source import Source
from biprop.web.draft import DISTRICTS, NIGHT, Draft, Entry

NAME = "election.work.json"
_START = b'{"biprop-work": '
_FORMAT = 1
_CLASSES: dict[str, Any] = {
    "Draft": Draft,
    "Source": Source,
    "Document": Document,
    "ReadOptions": ReadOptions,
    "Decision": Decision,
    "Entry": Entry,
    "Revision": Revision,
}
_NAMES = {kind: name for name, kind in _CLASSES.items()}
_GOALS = ("result", "check", NIGHT, DISTRICTS)
_POSITIONS = range(10**6)  # all whole numbers in a draft count rows or columns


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
        if is_whole and isinstance(draft := _built(stored["work"]), Draft) and draft.goal in _GOALS:
            return draft
    raise InputError(Fault(Message("web.work_damaged"), file.name))


def _checksum(work: object) -> str:
    return sha256(json.dumps(work).encode()).hexdigest()


def _plain(value: Any) -> Any:
    """A tuple is a list. What else JSON lacks is an object whose one key tells the kind."""
    if type(value) in _NAMES:
        given = (own.name for own in fields(value) if getattr(value, own.name) != _default(own))
        return {_NAMES[type(value)]: {name: _plain(getattr(value, name)) for name in given}}
    if isinstance(value, Mapping):
        return {"mapping": _plain(tuple(value.items()))}
    if isinstance(value, frozenset):
        return {"set": _plain(tuple(sorted(value, key=repr)))}
    if isinstance(value, bytes):
        return {"base64": base64.b64encode(value).decode()}
    return list(map(_plain, value)) if isinstance(value, tuple) else value


def _default(own: "Field[Any]") -> object:
    return own.default if own.default_factory is MISSING else own.default_factory()


def _built(value: Any) -> Any:
    if not isinstance(value, dict):
        return tuple(map(_built, value)) if isinstance(value, list) else value
    [(kind, content)] = value.items()
    if kind in _CLASSES:
        parts, hints = {name: _built(part) for name, part in content.items()}, get_type_hints(_CLASSES[kind])
        if not all(_fits(part, hints[name]) for name, part in parts.items()):
            raise TypeError(kind)
        return _CLASSES[kind](**parts)
    makers: dict[str, Any] = {"mapping": dict, "set": frozenset, "base64": base64.b64decode}
    return makers[kind](_built(content))


def _fits(value: Any, hint: Any) -> bool:
    """Whether a value has its field's type. Anyone can make a checksum, and no text may pass for a path."""
    kind, parts = get_origin(hint) or hint, get_args(hint)
    if kind in (Union, UnionType):
        return any(_fits(value, part) for part in parts)
    if kind is Literal:
        return value in parts
    if not isinstance(value, kind):
        return False
    if kind is Mapping:
        return all(_fits(key, parts[0]) and _fits(own, parts[1]) for key, own in value.items())
    if kind is frozenset or ... in parts:
        return all(_fits(own, parts[0]) for own in value)
    if kind is tuple:
        return len(value) == len(parts) and all(map(_fits, value, parts))
    return kind is not int or value in _POSITIONS
