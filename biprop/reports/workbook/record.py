"""The hidden sheet that makes the report valid input again; docs/workbook.md describes its format.

It holds result.json, for what no visible cell does: the rules, the lots, and every figure with all its
digits. A visible figure that differs from it was edited, and counts.
"""

import json

from biprop.messages import Message
from biprop.reports import result_json
from biprop.reports.workbook import styles
from biprop.reports.workbook.layout import LAYOUT, Layout, sheet_name

_SHEETS = ("result", "seats", "votes", "upper", "lower", "checks", "candidates")
_LABELS = ("district", "party", "total", "given_seats", "key", "owed_seats", "party_divisor", "elected")
_PIECE = 8000  # characters; a cell holds 32,767


def write(layout: Layout) -> None:
    sheet = layout.book.sheet("biprop-record", [20, 20])
    sheet.worksheet.hide()
    text = json.dumps(json.loads(result_json.render(layout.allocation, "en")), separators=(",", ":"))
    # Without these there is nothing for a spreadsheet to trim or to take for an escape.
    text = text.replace(" ", r"\u0020").replace("_x", r"\u005fx")
    rows: list[tuple[str, Message | str | int]] = [("format", 1), ("layout", LAYOUT)]
    rows += [(f"sheet {name}", sheet_name(name)) for name in _SHEETS]
    rows += [(f"label {name}", Message(f"workbook.{name}")) for name in (*_LABELS, "yes", "no")]
    rows += [("result.json", "|" + text[start : start + _PIECE]) for start in range(0, len(text), _PIECE)]
    for key, value in rows:
        sheet.add([(key, styles.PLAIN), (value, styles.PLAIN)])
