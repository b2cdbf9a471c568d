"""The presets as text for the terminal."""

from fractions import Fraction

from biprop.law.presets import presets
from biprop.law.rules import preset_of, rule_keys
from biprop.law.wording import describe, rules_name
from biprop.messages import Message, number_text
from biprop.model.rules import Rules
from biprop.reports import layout
from biprop.reports.json_text import json_line

_COLUMNS = (
    "terminal.preset",
    "terminal.place",
    "terminal.district_quorum",
    "terminal.total_quorum",
    "terminal.winner_seat",
)


def overview(language: str, width: int) -> list[str]:
    header = layout.words(language, *_COLUMNS)
    rows = [_row(Rules(name), language) for name in presets()]
    hints = [Message("terminal.presets_plain"), Message("terminal.presets_more")]
    return [*layout.table(header, rows, width, left=(0, 1)), "", *layout.paragraphs(hints, language, width)]


def details(rules: Rules, language: str, width: int) -> list[str]:
    preset = preset_of(rules)
    sentences = [*describe(rules), Message(f"terminal.candidates_{rules.tied_candidates}")]
    basis = (
        [Message("terminal.statute", place=preset.place, statute=preset.statute)] if preset.statute else []
    )
    basis += [Message("terminal.as_of", date=preset.as_of)] if preset.as_of else []
    return [
        *layout.heading(Message("terminal.rules", name=rules_name(rules)).text(language), "═")[1:],
        *layout.paragraphs(sentences, language, width, "- "),
        *layout.heading(Message("terminal.basis", name=preset.name).text(language)),
        *layout.paragraphs([*basis, preset.confidence, *preset.notes], language, width, "- "),
        *layout.heading(Message("terminal.as_file").text(language)),
        *(f"{key} = {_toml(key, value)}" for key, value in rule_keys(rules).items()),
    ]


def _row(rules: Rules, language: str) -> list[str]:
    quorums = [_per_cent(rules.district_quorum, language), _per_cent(rules.total_quorum, language)]
    winner_seat = Message("terminal.yes").text(language) if rules.winner_seat else "–"
    return [rules.base, preset_of(rules).place, *quorums, winner_seat]


def _per_cent(quorum: Fraction | None, language: str) -> str:
    return "–" if quorum is None else f"{number_text(quorum, language)}%"


def _toml(key: str, value: str | bool) -> str:
    is_number = key.endswith("_quorum") and isinstance(value, str) and "/" not in value
    return str(value) if is_number else json_line(value)
