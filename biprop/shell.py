"""Spell words so that the user can paste them into a shell: a POSIX one, cmd.exe or PowerShell."""

import os
import re
import shlex
import sys
from collections.abc import Callable, Sequence

_PLAIN_ON_WINDOWS = re.compile(r"-[a-z-]+|[\w\\/.][\w\\/.:=+-]*")
_CMD_VARIABLE = re.compile(r"%(?=[\w()]+[%:])")
# PowerShell takes typographic quotation marks for plain ones.
_POWERSHELL_EXPANDS = re.compile(r'[$`"“”„]|\\$')
_POWERSHELL_APOSTROPHE = re.compile("['‘’‚‛]")


def quoted(word: str) -> str:
    """The word in quotes, double ones wherever they protect it."""
    if sys.platform == "win32":
        # A sentence has room for one spelling. Of the two shells, only cmd.exe sets this variable.
        return _for_cmd(word) if "PROMPT" in os.environ else _for_powershell(word)
    return shlex.quote(word) if re.search(r'["$`!\\]', word) else f'"{word}"'


def command_lines(words: Sequence[str]) -> dict[str, str]:
    """The command for each of this system's shells, by the shell's name."""
    if sys.platform != "win32":
        return {"sh": shlex.join(words)}
    # To PowerShell, a quoted program is mere text without this sign.
    call = "" if _PLAIN_ON_WINDOWS.fullmatch(words[0]) else "& "
    return {"cmd.exe": _joined(words, _for_cmd), "PowerShell": call + _joined(words, _for_powershell)}


def _joined(words: Sequence[str], quote: Callable[[str], str]) -> str:
    return " ".join(word if _PLAIN_ON_WINDOWS.fullmatch(word) else quote(word) for word in words)


def _for_cmd(word: str) -> str:
    """Quotes do not protect a %NAME%, unless they become part of the name."""
    # Backslashes count as escapes only before a quote. A doubled quote leaves cmd.exe inside the quotes.
    pieces = (re.sub(r'(\\+)(?="|$)', r"\1\1", piece) for piece in _CMD_VARIABLE.split(word))
    return "%".join('"' + piece.replace('"', '""') + '"' for piece in pieces)


def _for_powershell(word: str) -> str:
    if _POWERSHELL_EXPANDS.search(word):
        return "'" + _POWERSHELL_APOSTROPHE.sub(r"\g<0>\g<0>", word) + "'"
    return f'"{word}"'
