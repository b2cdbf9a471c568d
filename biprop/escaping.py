"""Keep users' text from acting as a formula in a spreadsheet or as a command to a terminal."""

import re
import unicodedata

# A spreadsheet may split at another separator than ours, so a cell can begin after any of these.
_CELL_START = r"(?:^|(?<=[;\t\r\n]))"
_FORMULA = r"(?=[' ]*[-=+@＝＋－＠])"
_TO_ESCAPE = re.compile(_CELL_START + _FORMULA)
_ESCAPED = re.compile(_CELL_START + "'" + _FORMULA)
_DIRECTIONS = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


def escape(text: str) -> str:
    """Put an apostrophe before whatever a spreadsheet would run. Text that looks escaped gets one more.

    >>> escape("=1+1"), escape("'=1+1"), escape("'s-Gravenhage"), escape("Kreis 1+2")
    ("'=1+1", "''=1+1", "'s-Gravenhage", 'Kreis 1+2')
    """
    return _TO_ESCAPE.sub("'", text)


def unescape(text: str) -> str:
    """The inverse of `escape`."""
    return _ESCAPED.sub("", text) if "'" in text else text


def is_control(character: str) -> bool:
    """Whether it moves the cursor, turns the writing direction or cannot be encoded."""
    return character in _DIRECTIONS or unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp")


def printable(text: str) -> str:
    r"""One line, with its control characters spelt out.

    >>> print(printable("Red\x1b[2J\n"))
    Red\x1b[2J\n
    """
    if text.isprintable():
        return text
    return "".join(ascii(sign)[1:-1] if is_control(sign) else sign for sign in text)
