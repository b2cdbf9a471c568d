"""The short words for a change of rules, such as ``each-district,method=dhondt``."""

from collections.abc import Callable

from biprop.errors import InputError, UnknownPreset
from biprop.law.rules import rule_keys
from biprop.messages import Message
from biprop.model.rules import CHOICES, Rules, preset_tables, rules_title
from biprop.rounding.methods import method

WORDS: dict[str, dict[str, object]] = {
    "no-quorum": {"district_quorum": None, "total_quorum": None},
    "winner-seat": {"winner_seat": True},
    "no-winner-seat": {"winner_seat": False},
    "each-district": {"each_district_alone": True},
}
_AUTHORS = {"standard": "Sainte-Laguë", "down": "D’Hondt", "up": "Adams"}
_SWITCHES = {"true": True, "false": False}


def changed(rules: Rules, text: str, read_rules: Callable[[str], Rules]) -> Rules:
    """Apply the changes from left to right. A preset or a rules file replaces all the rules.

    >>> changed(Rules("zurich"), "quorum=4, method=dhondt", Rules).district_quorum is None
    True
    """
    for piece in map(str.strip, text.split(",")):
        keys = _keys(piece)
        if keys is None:
            rules = _whole(piece, read_rules)
        else:
            merged: dict[str, object] = {**rule_keys(rules), **keys}
            rules = Rules(str(merged.pop("base")), **merged)
    return rules


def usual_changes(rules: Rules) -> list[str]:
    """What is compared when nothing is asked for."""
    has_quorum = rules.district_quorum is not None or rules.total_quorum is not None
    changes = ["no-quorum" if has_quorum else "quorum=5"]
    changes.append("method=standard" if rules.lower_method == "down" else "method=dhondt")
    if rules.each_district_alone:
        return [*changes, "each_district_alone=false"]
    return [*changes, "no-winner-seat" if rules.winner_seat else "winner-seat", "each-district"]


def in_words(text: str) -> list[Message | str]:
    """Changes that `changed` has accepted, for a column's title."""
    words: list[Message | str] = []
    for piece in map(str.strip, text.split(",")):
        keys, word = _keys(piece) or {}, piece.lower().replace("_", "-")
        if word in WORDS:
            words.append(Message(f"compare.word_{word}"))
        elif piece in preset_tables():
            words.append(rules_title(Rules(piece)))
        elif len(keys) == 2 and "total_quorum" in keys:
            share = Rules(total_quorum=keys["total_quorum"]).total_quorum
            words.append(Message("compare.word_quorum", share=share or 0))
        elif len(keys) == 2:
            words.append(_AUTHORS.get(method(str(keys["lower_method"])).name, piece))
        else:
            words.append(piece)
    return words


def has_words(text: str) -> bool:
    """Whether `in_words` leaves nothing as it was typed, such as a key or a file's name."""
    return all(isinstance(word, Message) or word in _AUTHORS.values() for word in in_words(text))


def _keys(piece: str) -> dict[str, object] | None:
    key, is_pair, value = (part.strip().lower() for part in piece.partition("="))
    if not is_pair:
        return WORDS.get(key.replace("_", "-"))
    key, value = key.replace("-", "_"), value.removesuffix("%").strip()
    if key == "method":
        return {"upper_method": value, "lower_method": value}
    if key == "quorum" and value not in CHOICES[key]:
        return {"district_quorum": None, "total_quorum": value}
    if key in ("base", "self"):
        raise InputError(Message("compare.not_a_change", value=piece, choices=list(WORDS)))
    return {key: _SWITCHES.get(value, value)}


def _whole(piece: str, read_rules: Callable[[str], Rules]) -> Rules:
    try:
        return read_rules(piece)
    except UnknownPreset:
        raise InputError(Message("compare.not_a_change", value=piece, choices=list(WORDS))) from None
