"""The rules of an election."""

import tomllib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields
from decimal import Decimal
from fractions import Fraction
from functools import cache
from numbers import Real
from pathlib import Path
from typing import Any

from biprop.errors import Fault, InputError, raise_faults
from biprop.exact import parse_exact
from biprop.messages import Message, shorten
from biprop.model.names import did_you_mean
from biprop.rounding import methods


@dataclass(frozen=True, init=False, eq=False)
class Rules:
    """A preset with any keys changed. The keys are those of a rules file.

    >>> Rules("zurich", total_quorum=None).district_quorum
    Fraction(5, 1)
    """

    base: str = "plain"
    votes_per_voter: str = "one"
    round_voter_numbers: bool = False
    upper_method: str = "standard"
    lower_method: str = "standard"
    district_quorum: Fraction | None = None
    total_quorum: Fraction | None = None
    total_quorum_base: str = "votes"
    quorum: str = "any"
    winner_seat: bool = False
    uncontested: str = "error"
    fallback: str = "none"
    each_district_alone: bool = False
    tied_candidates: str = "lot"

    def __init__(self, /, base: str = "plain", **keys: object) -> None:
        faults = []
        if not isinstance(base, str) or base not in preset_tables():
            faults.append(Fault(_unknown("rules.unknown_preset", base, preset_tables())))
            base = "plain"
        object.__setattr__(self, "base", base)
        for key, value in {**preset_tables()[base]["rules"], **keys}.items():
            try:
                object.__setattr__(self, key, _checked(key, value))
            except InputError as error:
                faults.append(Fault(error.faults[0].message, place=Message("rules.key", key=key)))
        raise_faults(faults)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rules) and _as_of_today(self) == _as_of_today(other)

    def __hash__(self) -> int:
        return hash(tuple(_as_of_today(self).values()))


CHOICES = {
    "votes_per_voter": ("one", "district-seats"),
    "total_quorum_base": ("votes", "voter-numbers"),
    "quorum": ("any", "all"),
    "uncontested": ("error", "no-list", "single-list"),
    "fallback": ("none", "each-district"),
    "tied_candidates": ("lot", "list-order"),
}
_TITLES = {
    "plain": "statutes.plain",
    "swiss": "statutes.swiss",
    "zurich": "statutes.zurich",
    "zurich-city": "statutes.zurich_city",
    "aargau": "statutes.aargau",
    "basel-landschaft": "statutes.basel_landschaft",
    "schaffhausen": "statutes.schaffhausen",
    "nidwalden": "statutes.nidwalden",
    "zug": "statutes.zug",
    "schwyz": "statutes.schwyz",
    "uri": "statutes.uri",
    "graubuenden": "statutes.graubuenden",
    "valais": "statutes.valais",
}
_TOPICS = {
    **dict.fromkeys(("votes_per_voter", "round_voter_numbers"), "statutes.on_voter_numbers"),
    **dict.fromkeys(("upper_method", "lower_method"), "statutes.on_rounding"),
    **dict.fromkeys(("district_quorum", "total_quorum", "total_quorum_base", "quorum"), "statutes.on_quorum"),
    "winner_seat": "statutes.on_winner_seat",
    "uncontested": "statutes.on_uncontested",
    "fallback": "statutes.on_fallback",
    "each_district_alone": "statutes.on_alone",
    "tied_candidates": "statutes.on_candidates",
}


@cache
def preset_tables() -> dict[str, dict[str, Any]]:
    """For each preset its `rules`, under `about` what they rest on, and what they were `formerly`."""
    tables = tomllib.loads(Path(__file__).with_name("presets.toml").read_text("utf-8"))
    return {
        name: {"about": keys.pop("about"), "formerly": keys.pop("formerly", {}), "rules": keys}
        for name, keys in tables.items()
    }


def rules_name(rules: Rules) -> Message:
    """The preset's name, and the keys that differ from it."""
    changed = differing_keys(rules)
    return Message("rules.name_changed" if changed else "rules.name", name=rules.base, keys=changed)


def rules_title(rules: Rules) -> Message:
    """What voters read in place of `rules_name`: whose rules they are, and in words what differs.

    >>> print(rules_title(Rules("zug", district_quorum=4, total_quorum=2)))
    Canton of Zug, with other rules for the quorum
    """
    return marked_if_changed(Message(_TITLES[rules.base]), rules)


def marked_if_changed(name: Message, rules: Rules) -> Message:
    """The name of a preset or its statute, followed by the matters in which the rules differ from it."""
    topics = [Message(topic) for topic in dict.fromkeys(_TOPICS[key] for key in differing_keys(rules))]
    return Message("statutes.changed", name=name, topics=topics) if topics else name


def differing_keys(rules: Rules) -> list[str]:
    """The keys in which the rules differ from their preset."""
    preset = _as_of_today(Rules(rules.base))
    return [key for key, value in _as_of_today(rules).items() if value != preset[key]]


def _as_of_today(rules: Rules) -> dict[str, object]:
    """The keys, with the preset's present value where they have the one of an earlier release."""
    preset, keys = preset_tables()[rules.base], {key.name: getattr(rules, key.name) for key in fields(rules)}
    return keys | {key: preset["rules"][key] for key, old in preset["formerly"].items() if keys[key] == old}


def _checked(key: str, value: object) -> object:
    if key in CHOICES:
        if not isinstance(value, str) or value not in CHOICES[key]:
            raise InputError(Message("rules.not_a_choice", value=shorten(_text(value)), choices=CHOICES[key]))
        return value
    if key not in _CHECKS:
        raise InputError(_unknown("rules.unknown_key", key, [field.name for field in fields(Rules)]))
    return _CHECKS[key](value)


def _switch(value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(Message("rules.not_a_switch", value=shorten(_text(value))))
    return value


def _method(value: object) -> str:
    try:
        return methods.method(_text(value)).name
    except ValueError:
        raise InputError(
            Message("rules.not_a_method", value=shorten(_text(value)), choices=methods.NAMES)
        ) from None


def _per_cent(value: object) -> Fraction | None:
    if value is None or value is False:
        return None
    try:
        # Through its text, so that 2.2 means 22/10 and not the nearest float.
        share = parse_exact(_text(value)) if isinstance(value, str | Real | Decimal) else None
    except ValueError:
        share = None
    if not isinstance(share, Fraction) or share > 100:
        raise InputError(Message("rules.not_per_cent", value=shorten(_text(value))))
    return share


def _unknown(key: str, value: object, known: Iterable[str]) -> Message:
    hint = did_you_mean(_text(value).lower(), known)
    return Message(key, value=shorten(_text(value)), hint=hint, choices=list(known))


def _text(value: object) -> str:
    try:
        return str(value)
    except ValueError:  # Python refuses to write out an integer of thousands of digits
        return "…"


_CHECKS: dict[str, Callable[[object], object]] = {
    "round_voter_numbers": _switch,
    "upper_method": _method,
    "lower_method": _method,
    "district_quorum": _per_cent,
    "total_quorum": _per_cent,
    "winner_seat": _switch,
    "each_district_alone": _switch,
}
