"""Rules as the keys of a file, and against their preset."""

from dataclasses import fields
from fractions import Fraction

from biprop.exact import exact_text
from biprop.law.presets import Preset, presets
from biprop.model.rules import Rules, differing_keys


def preset_of(rules: Rules) -> Preset:
    return presets()[rules.base]


def rule_keys(rules: Rules) -> dict[str, str | bool]:
    """Every key as JSON or TOML holds it; ``Rules(**keys)`` reads them back. No quorum is ``false``."""
    values = {key.name: getattr(rules, key.name) for key in fields(rules)}
    return {key: exact_text(v) if isinstance(v, Fraction) else v or False for key, v in values.items()}


def changed_keys(rules: Rules) -> dict[str, str | bool]:
    """The keys that differ from the preset."""
    return {key: rule_keys(rules)[key] for key in differing_keys(rules)}
