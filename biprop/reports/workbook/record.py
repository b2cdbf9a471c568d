"""The hidden sheet that makes the report valid input again; docs/workbook.md describes its format.

It holds result.json, for what no visible cell does: the rules, the lots, and every figure with all its
digits. A visible figure that differs from it was edited, and counts.
"""

import json

from biprop.messages import Message
from biprop.reports import result_json
from biprop.reports.workbook import styles
from biprop.reports.workbook.layout import LAYOUT, WITH_FORMULAS, Layout, sheet_name

_LABELS = (
    *("workbook.district", "workbook.party", "workbook.total", "workbook.given_seats", "workbook.key"),
    *("workbook.owed_seats", "workbook.party_divisor", "workbook.elected", "workbook.yes", "workbook.no"),
)
_PIECE = 8000  # characters; a cell holds 32,767


def write(layout: Layout) -> None:
    sheet = layout.book.sheet("biprop-record", [20, 20])
    sheet.worksheet.hide()
    text = json.dumps(json.loads(result_json.render(layout.allocation, "en")), separators=(",", ":"))
    # Without these there is nothing for a spreadsheet to trim or to take for an escape.
    text = text.replace(" ", r"\u0020").replace("_x", r"\u005fx")
    rows: list[tuple[str, Message | str | int]] = [("format", 1), ("layout", LAYOUT)]
    rows += [(f"sheet {name}", sheet_name(name)) for name in WITH_FORMULAS]
    rows.append(("sheet candidates", sheet_name("candidates")))
    rows += [("label " + key.partition(".")[2], Message(key)) for key in _LABELS]
    if not layout.book.has_formulas:
        rows.append(("sheet divisors", sheet_name("divisors")))
        rows.append(("label district_divisor", Message("workbook.district_divisor")))
    rows += [("result.json", "|" + text[start : start + _PIECE]) for start in range(0, len(text), _PIECE)]
    for key, value in rows:
        sheet.add([(key, styles.PLAIN), (value, styles.PLAIN)])
