"""What a result.json records of its past: checksums, the readers' remarks and the user's changes."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath
from typing import Any, get_args

from biprop.errors import InputError
from biprop.law.controls import failed_controls
from biprop.messages import LANGUAGES, Message
from biprop.model.changes import Changes, Correction, Part, RuleChange
from biprop.model.election import Election
from biprop.model.history import History
from biprop.model.notices import Doubt, Gap, Notice
from biprop.model.rules import Rules
from biprop.readers.formats.json_values import IfThere, Items, Nullable, checked, expected, fault_at
from biprop.readers.formats.result_json import values
from biprop.readers.formats.result_json.figures import read_figures
from biprop.readers.settings.logo import stored_logo
from biprop.readers.settings.rules_file import rules_of
from biprop.readers.sheets.lookalikes import lookalike_notices
from biprop.seal import seal

_KEY = re.compile(r"[a-z_]+\.[a-z0-9_-]+")
_DEEPEST = 8  # levels of messages and lists inside a message
# The operator's remarks that earlier releases stored without saying whom they are for.
_ONCE_FOR_ALL = {
    "bazi.after_end", "bazi.colons", "bazi.data_in_info", "bazi.display_column", "bazi.independents",
    "bazi.maximum_heeded", "bazi.minimum_heeded", "bazi.no_method",
    "ech.other_numbers", "ech.quorum", "formats.rows_left_out",
    "onegov.no_status", "onegov.no_total", "onegov.numbers_as_order",
    "reading.absent", "reading.code_page", "reading.rows_blank", "settings.unused",
    "sheets.above", "sheets.among_parties", "sheets.as_decimal", "sheets.as_thousands", "sheets.counted_once",
    "sheets.decimals", "sheets.doubtful_parties", "sheets.footnote_marks", "sheets.footnotes",
    "sheets.hidden", "sheets.hidden_rows", "sheets.left_out", "sheets.left_out_because",
    "sheets.lookalike_districts", "sheets.lookalikes", "sheets.may_be_part", "sheets.no_figures",
    "sheets.no_total", "sheets.not_available", "sheets.seats_from_totals", "sheets.shares",
    "sheets.sheet_read", "sheets.totals", "sheets.uneven_rows", "sheets.units",
    "zurich_feed.candidates_uncounted",
}  # fmt: skip


def with_record(election: Election, rules: Rules, file: str, content: Mapping[str, Any]) -> Election:
    """Version 1.0.0 wrote no record. An edited file no longer stands for its inputs' checksums."""
    if "seal" not in content:
        return election
    data = checked(file, content, _SHAPE)
    own_rules = data["own_rules"] and rules_of(file, data["own_rules"])
    election = replace(
        election.with_looks(**data.get("looks", {})),
        accepted=data.get("accepted", {}),
        declared_final=data.get("declared_final", False),
    ).with_provenance(
        remarks=tuple(map(_remark, data["remarks"], content["remarks"])),
        corrections=tuple(Correction(**correction) for correction in data["corrections"]),
        left_out=tuple(data["left_out"]),
        rule_change=RuleChange(own_rules, rules) if own_rules else None,
    )
    if data["changes"] is not None:
        original = read_figures(file, content.get("original"), "original")
        election = replace(election, history=_history(file, original, data["changes"]))
    if content["seal"] != seal(content):
        edited = Notice(Message("result_json.edited", file=PurePath(file).name), prominent=True)
        return election.edited_elsewhere().remarked([edited])
    checksums = tuple((of["file"], of["sha256"]) for of in data["checksums"])
    election = election.with_provenance(checksums=checksums)
    return (
        _still_final(election, rules) if content.get("final") is True and _all_accepted(content) else election
    )


def _all_accepted(content: Mapping[str, Any]) -> bool:
    controls = content.get("failed_controls")
    return isinstance(controls, list) and all(isinstance(own, dict) and own.get("reason") for own in controls)


def _still_final(election: Election, rules: Rules) -> Election:
    """A doubt that its release did not know cannot undo a final result, but is pointed out."""
    controls = failed_controls(election.remarked(lookalike_notices(election)), rules)
    later = [own for own in controls if not own.is_contradiction and own.reason is None]
    return election.with_provenance(later_doubts=frozenset(own.id for own in later)).remarked(
        Notice(Message("controls.later_doubt", finding=own.message), prominent=True, for_operator=True)
        for own in later
    )


def _remark(parts: dict[str, Any], stored: Mapping[str, Any]) -> Notice:
    parts.setdefault("for_operator", stored["message"]["key"] in _ONCE_FOR_ALL)
    return Notice(**parts)


def _history(file: str, original: Election, data: Mapping[str, Any]) -> History:
    changes = Changes(
        {entry["district"]: entry["name"] for entry in data["district_names"]},
        {entry["party"]: entry["name"] for entry in data["party_names"]},
        {entry["district"]: entry["seats"] for entry in data["district_seats"]},
        {(entry["district"], entry["party"]): entry["votes"] for entry in data["votes"]},
        frozenset(data["left_out_districts"]),
        frozenset(data["left_out_parties"]),
        frozenset(data["unused"]),
    )
    history = History(original, changes)
    if not history.is_possible():
        raise InputError(fault_at(file, "changes", Message("result_json.no_such_changes")))
    return history


def _message(value: object, depth: int = 0) -> Message:
    """Worded by this release where it knows the key and its values, and else as it was stored."""
    if not (isinstance(value, dict) and isinstance(value.get("values"), dict)) or depth > _DEEPEST:
        raise expected("result_json.message", value)
    key, text = values.text(value.get("key")), values.text(value.get("text"))
    message = Message(key, **{name: _value(own, depth + 1) for name, own in value["values"].items()})
    with suppress(LookupError, OSError, TypeError, ValueError):
        if _KEY.fullmatch(key) and all(message.text(language) for language in LANGUAGES):
            return message
    return Message("common.name", name=text)


def _value(value: object, depth: int = 0) -> object:
    if isinstance(value, list) and depth <= _DEEPEST:
        return [_value(item, depth + 1) for item in value]
    if isinstance(value, dict):
        return values.votes(value["number"]) if "number" in value else _message(value, depth)
    return value if type(value) is int else values.text(value)


_CHANGES = {
    "district_names": Items({"district": values.count, "name": values.name}),
    "party_names": Items({"party": values.count, "name": values.name}),
    "district_seats": Items({"district": values.count, "seats": values.count}),
    "votes": Items({"district": values.count, "party": values.count, "votes": values.votes}),
    "left_out_districts": Items(values.count),
    "left_out_parties": Items(values.count),
    "unused": Items(values.one_of("result_json.status", get_args(Part))),
}
_REMARK = {
    "message": _message,
    "prominent": values.switch,
    "names": Items(values.name),
    "fewest_names": values.count,
    "of_spelling": values.switch,
    "gap": Nullable(values.one_of("result_json.status", get_args(Gap))),
    "for_operator": IfThere(values.switch),
    "doubt": IfThere(values.one_of("result_json.status", get_args(Doubt))),
}
_LOOKS = {
    **dict.fromkeys(("authority", "place", "signed_on"), IfThere(values.label)),
    **dict.fromkeys(("party_order", "signatories"), IfThere(Items(values.label))),
    "titles": IfThere(values.mapping(values.label, values.label)),
    "appeal": IfThere(values.text),
    "logo": IfThere(stored_logo),
}
_SHAPE = {
    "looks": IfThere(_LOOKS),
    "accepted": IfThere(values.mapping(values.label, values.name)),
    "declared_final": IfThere(values.switch),
    "checksums": Items({"file": values.text, "sha256": values.text}),
    "remarks": Items(_REMARK),
    "corrections": Items({"place": _value, "old": values.text, "new": values.text}),
    "left_out": Items(values.text),
    "own_rules": Nullable(values.keys),
    "changes": Nullable(_CHANGES),
}
