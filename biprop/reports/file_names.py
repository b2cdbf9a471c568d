"""The names that Windows refuses, or takes for something other than a file."""

import re
from pathlib import PureWindowsPath

# After a colon, Windows would write into a hidden part of another file.
_FORBIDDEN = re.compile(r'[<>:"|?*\x00-\x1f]| $')
_DEVICE = re.compile(r"(?i)(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[1-9¹²³]) *(\..*)?")


def forbidden_on_windows(path: str) -> str | None:
    r"""The first such name in the path.

    >>> forbidden_on_windows(r"C:\results 12:30\votes.xlsx"), forbidden_on_windows(r"C:\Conthey\votes.xlsx")
    ('results 12:30', None)
    """
    whole = PureWindowsPath(path)
    names = whole.parts[1:] if whole.anchor else whole.parts
    return next((name for name in names if _FORBIDDEN.search(name) or _DEVICE.fullmatch(name)), None)
