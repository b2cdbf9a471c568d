"""JSON that a person can read and compare: one key a line, and one line for each row of a table."""

import json
from collections.abc import Mapping

from biprop.escaping import is_control


def json_text(document: Mapping[str, object]) -> str:
    """
    >>> print(json_text({"parties": ["Grün"], "seats": [[1], [2]]}), end="")
    {
      "parties": ["Grün"],
      "seats": [
        [1],
        [2]
      ]
    }
    """
    entries = ",\n".join(f"  {json_line(key)}: {_value(value)}" for key, value in document.items())
    return f"{{\n{entries}\n}}\n"


def _value(value: object) -> str:
    if isinstance(value, list | tuple) and value and isinstance(value[0], list | tuple | dict):
        return "[\n" + ",\n".join(f"    {json_line(row)}" for row in value) + "\n  ]"
    return json_line(value)


def json_line(value: object) -> str:
    """Letters stay readable; whatever could act on a terminal is escaped."""
    text = json.dumps(value, ensure_ascii=False, allow_nan=False)
    if text.isprintable():
        return text
    return "".join(f"\\u{ord(sign):04x}" if is_control(sign) else sign for sign in text)
