"""A form that comes from an earlier state of an election, as from a second tab, never undoes later work."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from werkzeug.exceptions import Conflict

from biprop.messages import Message
from biprop.web.draft import Draft

# The parts of a draft that the report rests on, and what the user calls them.
_WORK = {
    "source": Message("web.work_reading"),
    "edits": Message("web.work_table"),
    "added_districts": Message("web.work_table"),
    "added_parties": Message("web.work_table"),
    "left_out": Message("web.work_left_out"),
    "unused": Message("web.work_left_out"),
    "about": Message("web.work_about"),
    "rule_keys": Message("web.work_rules"),
    "decisions": Message("web.work_lots"),
    "accepted": Message("night.work_accepted"),
    "final": Message("night.work_final"),
}


def differences(one: Draft, other: Draft) -> list[str]:
    """The parts of the work in which two states differ."""
    return [part for part in _WORK if getattr(one, part) != getattr(other, part)]


def merged(shown: Draft, sent: Draft, newest: Draft) -> Draft:
    """Add to `newest` what a form has changed from `shown` to `sent`. Raises Conflict if both changed it."""
    own, later = differences(shown, sent), differences(shown, newest)
    if not later:
        return sent
    if own and "source" in own + later:  # the cells' positions may have moved
        raise Conflict
    parts = {part: _merged(*(getattr(draft, part) for draft in (shown, sent, newest))) for part in own}
    parts |= {
        part: value
        for part, value in vars(sent).items()
        if part not in _WORK and value != getattr(shown, part)
    }
    kept = Message("web.later_work_kept", parts=list(dict.fromkeys(_WORK[part] for part in later)))
    parts["told"] = (kept, *sent.told)
    return replace(newest, **parts)


def _merged(shown: Any, sent: Any, newest: Any) -> Any:
    if sent in (shown, newest):
        return newest
    if newest == shown:
        return sent
    if not all(isinstance(value, Mapping) for value in (shown, sent, newest)):
        raise Conflict
    entries = {key: _merged(shown.get(key), sent.get(key), newest.get(key)) for key in {**newest, **sent}}
    return {key: value for key, value in entries.items() if value is not None}
