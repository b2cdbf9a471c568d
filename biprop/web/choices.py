"""From the file page's fields and buttons to reading options."""

from collections.abc import Iterator
from dataclasses import fields, replace
from typing import Any

from biprop.messages import Message
from biprop.readers.grids.cells import column_letter
from biprop.readers.inputs import ReadOptions
from biprop.readers.sheets.account import LineAccount, SheetAccount
from biprop.readers.sheets.findings import use_label
from biprop.web.forms import Form
from biprop.web.wording import LISTS, QUESTIONS

_AUTOMATIC, _FURTHER_VOTES = "automatic", "further-votes"


def typed_options(options: ReadOptions, form: Form) -> ReadOptions:
    """A field that the form lacks stays as it is."""
    given: dict[str, Any] = {name: form[name].strip() or None for name in QUESTIONS if name in form}
    for name in LISTS:
        if name in form:
            lines = (line.strip() for text in form.getlist(name) for line in text.splitlines())
            given[name] = tuple(dict.fromkeys(filter(None, lines)))
    name, _, value = form.get("undo", "").partition("=")
    options = replace(options, **given)
    return _without(options, name, value) if name in (*QUESTIONS, *LISTS) else options


def roles(line: LineAccount, account: SheetAccount) -> list[tuple[str, Message]]:
    """What a select offers: the present role, which changes nothing, and then the others."""
    entries = [("", line.finding.label)]
    for other in line.other_uses:
        entries.append((other.use, use_label(other.use)))
        if other.use == "votes" and _votes_columns(account):
            entries.append((_FURTHER_VOTES, Message("web.further_votes")))
    is_chosen = line.finding.reason == "chosen" and line.other_uses
    return [*entries, (_AUTOMATIC, Message("web.automatic"))] if is_chosen else entries


def with_roles(options: ReadOptions, account: SheetAccount, shown: ReadOptions, form: Form) -> ReadOptions:
    """Add the roles that were chosen on a page that showed this `account` of reading with `shown`."""
    summed = _votes_columns(account)
    for _, line, role in _chosen(account, form):
        if (chosen := _options_for(line, "votes" if role == _FURTHER_VOTES else role, shown)) is None:
            continue
        options = _carrying(options, shown, chosen)
        if role == _FURTHER_VOTES:
            summed.append(chosen.votes_column or "")
            options = replace(options, votes_column="+".join(summed))
        elif line.finding.use == "votes":  # it leaves the sum, if there is one
            summed.remove(line.other_uses[0].value)
            if summed and options.votes_column in (None, shown.votes_column):
                options = replace(options, votes_column=None if role == _AUTOMATIC else "+".join(summed))
    return options


def without_effect(account: SheetAccount, form: Form) -> Iterator[Message]:
    """The roles that were chosen, but that the reading which followed did not give."""
    for place, line, role in _chosen(account, form):
        if role != _AUTOMATIC and line.finding.use != ("votes" if role == _FURTHER_VOTES else role):
            yield Message("web.role_stays", place=place, role=line.finding.label, why=line.finding.why)


def _chosen(account: SheetAccount, form: Form) -> Iterator[tuple[Message, LineAccount, str]]:
    """The columns and rows whose role the form changes, each with its place."""
    for column in account.columns:
        if role := form.get(f"role-column-{column.index}"):
            yield Message("web.role_of_column", column=column_letter(column.index)), column, role
    for row in account.rows:
        if role := form.get(f"role-row-{row.index}"):
            yield Message("web.role_of_row", row=str(row.index + 1)), row, role


def _votes_columns(account: SheetAccount) -> list[str]:
    """Those that add up to the votes, as an option names them."""
    return [
        line.other_uses[0].value
        for line in account.columns
        if line.finding.use == "votes" and line.other_uses
    ]


def _options_for(line: LineAccount, role: str, shown: ReadOptions) -> ReadOptions | None:
    if role != _AUTOMATIC or not line.other_uses:
        return next((other.options for other in line.other_uses if other.use == role), None)
    # Any other role takes back what was said of the line. What it says in its place is not wanted.
    other = line.other_uses[-1]
    if other.setting in LISTS:
        return _without(other.options, other.setting, other.value)
    return replace(other.options, **{other.setting: getattr(shown, other.setting)})


def _without(options: ReadOptions, setting: str, value: str) -> ReadOptions:
    left: Any = tuple(old for old in getattr(options, setting) if old != value) if setting in LISTS else None
    return replace(options, **{setting: left})


def _carrying(options: ReadOptions, before: ReadOptions, after: ReadOptions) -> ReadOptions:
    """Change `options` as `before` was changed to `after`, so that several choices of one form add up."""
    changes: dict[str, Any] = {}
    for name in (setting.name for setting in fields(ReadOptions)):
        now, old, new = (getattr(state, name) for state in (options, before, after))
        if name in LISTS:
            kept = [value for value in now if value in new or value not in old]
            changes[name] = tuple(dict.fromkeys([*kept, *(value for value in new if value not in old)]))
        elif old != new and (new is not None or now == old):
            changes[name] = new
    return replace(options, **changes)
