"""Sentences as data, put into words only when shown.

``Message("law.no_list", district="North", seats=4)`` is the entry ``no_list`` of
``templates/translations/<language>/law.toml``. An entry is a format string:

- ``{seats}``: a number in the language's format, a name as it is, a list joined with "and",
  another message in the same language. Pass a line number or a year as text.
- ``{seats:seat|seats}``: singular or plural, by a number or by a list's length.
- ``{names:or}``: a list joined with "or". ``{names:quoted}``: names in quotation marks.
- ``{share:.2f}``: a number to two places.
- ``{@leave_out}``: a setting that the sentence mentions, as the front end calls it: ``--leave-out``,
  ``leave_out=`` or the page's label. It takes no value. To advise a setting, use `errors.Remedy`.
"""

import re
import tomllib
from collections.abc import Iterable, Mapping, Sequence, Sized
from fractions import Fraction
from functools import cache
from numbers import Integral
from string import Formatter
from typing import Any, Literal

from biprop.exact import Root, exact_text, rounded_text
from biprop.resources import TEMPLATES

LANGUAGES = ("en", "de", "fr", "it")
# (thousands, decimal mark), as Swiss official publications write them.
NUMBER_MARKS = {"en": (",", "."), "de": ("’", "."), "fr": ("\u202f", ","), "it": ("’", ",")}
_LONGEST_LIST = 20

# Who speaks. Published files are the same from all three, so they use the library's words.
FrontEnd = Literal["library", "command", "page"]
_FLAGS = {"lots": "lot", "accepted": "accept"}  # where an option is not called like the library's argument


class Message:
    """A translatable sentence with its names and numbers."""

    def __init__(self, key: str, /, **values: object) -> None:
        self.key = key
        self.values = values

    def text(self, language: str = "en", front_end: FrontEnd = "library") -> str:
        area, _, entry = self.key.partition(".")
        return _Wording(language, front_end).vformat(catalogue(area, language)[entry], (), self.values)

    def with_values(self, **values: object) -> "Message":
        return Message(self.key, **self.values | values)

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        return f"Message({self.key!r}, **{self.values!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Message) and (self.key, self.values) == (other.key, other.values)

    def __hash__(self) -> int:
        return hash(self.key)


@cache
def catalogue(area: str, language: str) -> dict[str, str]:
    return tomllib.loads((TEMPLATES / "translations" / language / f"{area}.toml").read_text("utf-8"))


def shorten(text: str) -> str:
    """A value as a message quotes it."""
    return str(text) if len(text) <= 60 else text[:59] + "…"


def quoted(names: Iterable[str]) -> list[Message]:
    return [Message("common.quoted", name=shorten(name)) for name in names]


def setting_name(setting: str, language: str, front_end: FrontEnd) -> str:
    """What a front end calls the library's argument of this name.

    >>> setting_name("leave_out", "en", "command"), setting_name("leave_out", "en", "library")
    ('--leave-out', 'leave_out=')
    """
    if front_end == "command":
        return "--" + _FLAGS.get(setting, setting).replace("_", "-")
    if front_end == "page":
        return catalogue("labels", language).get(setting, setting.replace("_", " "))
    return f"{setting}="


def number_text(number: Fraction | Root | int | float, language: str, places: int | None = None) -> str:
    """A number in the language's format: exact, or rounded to `places`.

    >>> number_text(Fraction("12345.5"), "de"), number_text(Fraction(2, 3), "fr", places=2)
    ('12’345.5', '0,67')
    """
    if isinstance(number, Root):
        return str(number)
    if isinstance(number, float) and places is None:
        return localise(f"{number:.6g}", language)
    exact = Fraction(number)
    return localise(exact_text(exact) if places is None else rounded_text(exact, places), language)


def localise(plain: str, language: str) -> str:
    """Put the language's marks into a plain decimal such as ``12345.5``; ``p/q`` stays as it is."""
    if "/" in plain:
        return plain
    thousands, decimal_mark = NUMBER_MARKS[language]
    whole, point, rest = plain.partition(".")
    return re.sub(r"(?<=\d)(?=(\d{3})+$)", thousands, whole) + (decimal_mark if point else "") + rest


class _Wording(Formatter):
    def __init__(self, language: str, front_end: FrontEnd) -> None:
        self.language = language
        self.front_end = front_end

    def get_value(self, key: int | str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Any:
        name = str(key)
        return setting_name(name[1:], self.language, self.front_end) if name[0] == "@" else kwargs[name]

    def format_field(self, value: Any, format_spec: str) -> str:
        if "|" in format_spec:
            count = len(value) if isinstance(value, Sized) else value
            singular = count == 1 or (self.language == "fr" and count == 0)
            return format_spec.split("|")[0 if singular else 1]
        if isinstance(value, Message):
            return value.text(self.language, self.front_end)
        if format_spec == "quoted":
            return self._joined(quoted(value), "and")
        if isinstance(value, list | tuple):
            return self._joined(value, format_spec or "and")
        if isinstance(value, Integral | Fraction | float) and not isinstance(value, bool):
            number = int(value) if isinstance(value, Integral) else value
            return number_text(number, self.language, int(format_spec[1:-1]) if format_spec else None)
        return str(value)

    def _joined(self, items: list[Any] | tuple[Any, ...], word: str) -> str:
        texts = [self.format_field(item, "") for item in items[:_LONGEST_LIST]]
        if len(items) > _LONGEST_LIST:
            texts.append(Message("common.more", count=len(items) - _LONGEST_LIST).text(self.language))
        if len(texts) < 2:
            return "".join(texts)
        # Names such as "Stadt Zürich, Kreis 1+2" need a stronger separator.
        semicolon = " ; " if self.language == "fr" else "; "
        separator = semicolon if any(", " in text for text in texts) else ", "
        conjunction = Message("common.or" if word == "or" else "common.and").text(self.language)
        return f"{separator.join(texts[:-1])} {conjunction} {texts[-1]}"
