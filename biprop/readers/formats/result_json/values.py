"""The single values of a result.json. Each function converts one, or raises InputError."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from biprop.errors import InputError
from biprop.exact import Exact, parse_exact
from biprop.messages import Message, shorten
from biprop.model.election import MOST_SEATS
from biprop.model.names import clean
from biprop.readers import limits
from biprop.readers.formats.json_values import (
    expected,
    of_type,
)
from biprop.readers.grids.numbers import read_divisor

_DIVISOR = re.compile(r"[0-9]+([./][0-9]+)?|sqrt\([0-9]+/[0-9]+\)")
_string, switch, keys = (
    of_type("result_json.text", str),
    of_type("result_json.switch", bool),
    of_type("result_json.object", dict),
)


def text(value: object) -> str:
    """JSON can hold half a character, which no output could."""
    return str(_string(value))[: limits.MOST_CHARACTERS].encode("utf-8", "replace").decode()


def label(value: object) -> str:
    return clean(text(value))


def name(value: object) -> str:
    if not (found := label(value)):
        raise expected("result_json.name", value)
    return found


def names(value: object) -> tuple[str, ...]:
    if not isinstance(value, list) or not value:
        raise expected("result_json.names", value)
    found = tuple(map(name, value))
    commonest, times = Counter(found).most_common(1)[0]
    if times > 1:
        raise InputError(Message("result_json.repeated", name=shorten(commonest)))
    return found


def one_of(key: str, choices: Sequence[str]) -> Callable[[object], str]:
    known = frozenset(choices)

    def check(value: object) -> str:
        if (found := label(value)) not in known:
            raise expected(key, value, choices=choices)
        return found

    return check


def mapping(
    key: Callable[[object], str], entry: Callable[[object], Any]
) -> Callable[[object], dict[str, Any]]:
    return lambda value: {key(name): entry(own) for name, own in keys(value).items()}


def whole(value: object, limit: int = 10**18) -> int:
    if type(value) is not int or not 0 <= value <= limit:
        raise expected("result_json.whole", value, limit=limit)
    return value


def count(value: object) -> int:
    return whole(value, MOST_SEATS)


def votes(value: object) -> Fraction | int | None:
    if value is None:
        return None
    written = value if type(value) is str else str(value) if type(value) is int else ""
    if len(written) <= limits.MOST_DIGITS + 2:  # "0." comes on top of the digits that a table may have
        if written.isascii() and written.isdigit():
            return int(written)
        with suppress(ValueError):
            if isinstance(number := parse_exact(written), Fraction):
                return number
    raise expected("result_json.votes", value, limit=limits.MOST_DIGITS)


def divisor(value: object) -> Exact | None:
    written = str(value) if type(value) in (str, int) else ""
    if len(written) > limits.MOST_CHARACTERS or not _DIVISOR.fullmatch(written):
        raise expected("result_json.divisor", value)
    return read_divisor(written, "point")


def colours(value: object) -> dict[str, str]:
    by_party = keys(value)
    for colour in by_party.values():
        if not (isinstance(colour, str) and re.fullmatch("#[0-9a-fA-F]{6}", colour)):
            raise expected("result_json.colour", colour)
    return {label(party): colour for party, colour in by_party.items()}
