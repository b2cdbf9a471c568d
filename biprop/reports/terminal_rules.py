"""The presets as text for the terminal."""

from biprop.law.presets import presets
from biprop.law.rules import preset_of, rule_keys
from biprop.law.wording import describe
from biprop.messages import Message
from biprop.model.rules import Rules, rules_name
from biprop.reports import layout
from biprop.reports.json_text import json_line
from biprop.reports.layout import Printer

_COLUMNS = (
    "terminal.preset",
    "terminal.place",
    "terminal.district_quorum",
    "terminal.total_quorum",
    "terminal.winner_seat",
)


def overview(language: str, width: int) -> list[str]:
    out = Printer(language, width)
    table = layout.table(
        out.words(*_COLUMNS), [_row(Rules(name), out) for name in presets()], width, left=(0, 1)
    )
    return table + out.notes([Message("terminal.presets_plain"), Message("terminal.presets_more")])


def details(rules: Rules, language: str, width: int) -> list[str]:
    out, preset = Printer(language, width), preset_of(rules)
    basis = [Message("terminal.statute", place=preset.place, statute=preset.statute)] * bool(preset.statute)
    basis += [Message("terminal.as_of", date=preset.as_of)] if preset.as_of else []
    keys = [f"{key} = {_toml(key, value)}" for key, value in rule_keys(rules).items()]
    return [
        *out.title(Message("terminal.rules", name=rules_name(rules))),
        *out.paragraphs([*describe(rules), Message(f"terminal.candidates_{rules.tied_candidates}")], "- "),
        *out.heading(Message("terminal.basis", name=preset.name)),
        *out.paragraphs([*basis, preset.confidence, *preset.notes], "- "),
        *out.section("terminal.as_file", keys),
    ]


def _row(rules: Rules, out: Printer) -> list[str]:
    quorums = rules.district_quorum, rules.total_quorum
    shares = ["–" if quorum is None else f"{out.number(quorum)}%" for quorum in quorums]
    winner_seat = out.text(Message("terminal.yes")) if rules.winner_seat else "–"
    return [rules.base, preset_of(rules).place, *shares, winner_seat]


def _toml(key: str, value: str | bool) -> str:
    is_number = key.endswith("_quorum") and isinstance(value, str) and "/" not in value
    return str(value) if is_number else json_line(value)
