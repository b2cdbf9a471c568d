"""How cells look."""

from functools import cache
from typing import NamedTuple

from biprop.messages import NUMBER_MARKS


class Style(NamedTuple):
    """A cell's look. The fields after `unit` are XlsxWriter's format properties."""

    places: int | None = None  # of a number; None for text
    unit: str = ""  # "%" shows a share in per cent, and "–" or "…" stands for zero
    bold: bool = False
    italic: bool = False
    font_size: int = 10
    font_color: str = "#1A1A1A"
    bg_color: str = ""
    align: str = ""
    valign: str = "vcenter"
    text_wrap: bool = False
    indent: int = 0
    top: int = 0
    bottom: int = 0
    left: int = 0
    right: int = 0
    num_format: str = ""


_NAVY, _GREY = "#1F3A5F", "#595959"

PLAIN = Style()
TEXT = Style(bottom=1)
MUTED = TEXT._replace(font_color=_GREY)
NUMBER = Style(places=0, align="right", bottom=1)
TITLE = Style(bold=True, font_size=15, font_color=_NAVY, text_wrap=True)
HEADING = Style(bold=True, font_size=12, font_color=_NAVY, text_wrap=True)
PARAGRAPH = Style(text_wrap=True, valign="top")
REMARK = PARAGRAPH._replace(font_color=_GREY)
WARNING = Style(bold=True, text_wrap=True, bg_color="#FFE699")
ALARM = Style(bold=True, text_wrap=True, font_size=13, font_color="#FFFFFF", bg_color="#B3261E")
HEADER = Style(bold=True, font_color="#FFFFFF", bg_color=_NAVY, text_wrap=True)
TOTAL_TEXT = TEXT._replace(bold=True, bg_color="#E8EDF4")
TOTAL = NUMBER._replace(bold=True, bg_color="#E8EDF4")

RULE_COLOUR = "#C9CFD8"
RED = {"bg_color": "#B3261E", "font_color": "#FFFFFF", "bold": True}
GREEN = {"bg_color": "#DDF0DD", "font_color": "#14532D"}

# Locales with the language's decimal mark. LibreOffice follows them; Excel uses the computer's own mark.
_LOCALES = {"en": "809", "de": "807", "fr": "40C", "it": "410"}


@cache
def number_style(style: Style, places: int, unit: str = "") -> Style:
    return style._replace(places=places, unit=unit)


def number_format(places: int, unit: str, language: str) -> str:
    """The thousands mark is a literal, since a format's own would be that of the reader's computer.

    >>> number_format(1, "%", "de")
    '[$-807]0.0%'
    """
    locale, digits = f"[$-{_LOCALES[language]}]", "0" + ("." + "0" * places if places else "")
    if unit == "%":
        return f"{locale}{digits}%"
    if unit:
        return f'[=0]{locale}"{unit}";{locale}{digits}'
    mark = f'"{NUMBER_MARKS[language][0]}"'
    return f"[>=1000000]{locale}#{mark}###{mark}##{digits};[>=1000]{locale}#{mark}##{digits};{locale}{digits}"
