"""How a line of text holds together, on a page, in a chart and in the protocol."""

import re

FRENCH_SPACE = re.compile(r"(?<=«) | (?=[:;?!»%](?:[\s.,;:)]|$))")
_RIGHT_TO_LEFT = "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]"


def unbroken(text: str, language: str) -> str:
    """French punctuation stays on the line of its word."""
    return FRENCH_SPACE.sub("\u00a0", text) if language == "fr" else text


def semicolon(language: str) -> str:
    """What stands between the entries of a list."""
    return " ; " if language == "fr" else "; "


def isolated(text: str) -> str:
    """A name in Arabic or Hebrew would draw the next figure or name to its left. An unseen mark ends it."""
    if max(text, default="") < "\u0590":
        return text
    return re.sub(f"{_RIGHT_TO_LEFT}(?:[ .’\u200c\u200d-]*{_RIGHT_TO_LEFT})*", "\\g<0>\u200e", text)
