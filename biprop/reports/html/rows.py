"""A chart of labelled rows, as all those of margins, comparisons and simulations are."""

import textwrap
from collections.abc import Sequence

from biprop.frozen import frozen
from biprop.messages import Message
from biprop.reports.html.colours import Look
from biprop.reports.html.svg import Chart, draw, text_width
from biprop.reports.typography import unbroken

MOST_ROWS = 40
_WIDTH, _WIDEST_LABEL, _GAP = 672, 250, 12


@frozen
class Box:
    """Its place is given in shares of the room for the bars, and of the row's height."""

    left: float
    width: float
    colour: str
    text: str = ""  # set smaller, or left out, if it does not fit
    height: float = 0.7
    pale: bool = False

    @property
    def ink(self) -> str:
        return "#000" if self.pale else Look(self.colour).ink


@frozen
class ChartRow:
    label: str
    boxes: Sequence[Box]
    figure: str = ""  # stands between the label and the bars
    detail: str = ""  # a smaller line under the label
    mark: float | None = None  # the place of a black line


def row_chart(
    name: str,
    title: Message,
    rows: Sequence[ChartRow],
    language: str,
    *,
    ticks: Sequence[tuple[float, str]] = (),
    legend: Sequence[tuple[str, str]] = (),
    notes: Sequence[Message] = (),
) -> Chart:
    """`ticks` are places and their headings. The chart is as wide as its file, so its text keeps its size."""
    cut = [Message("compare.first_rows", count=MOST_ROWS, total=len(rows))] if rows[MOST_ROWS:] else []
    rows = rows[:MOST_ROWS]
    widest = max(max(text_width(row.label, 13), text_width(row.detail, 11)) for row in rows)
    labels = min(widest, _WIDEST_LABEL)
    figures = labels + max(_GAP * bool(row.figure) + text_width(row.figure, 14) for row in rows)
    left, lines = figures + _GAP, [_lines(row, labels, language) for row in rows]
    headings = [(place, _within(text, _WIDEST_LABEL, 11)) for place, text in ticks]
    longest = max((text_width(text, 11) for _, text in headings), default=0)
    is_slanted = longest * len(ticks) > _WIDTH - left
    top = 12 + longest * 3 // 4 if is_slanted else 20 if ticks else 0
    step = 14 + 14 * max(map(len, lines))
    drawing = draw(
        "whatif/rows.html",
        language,
        rows=list(zip(rows, lines, strict=True)),
        ticks=headings,
        is_slanted=is_slanted,
        figures=figures,
        left=left,
        room=max(_WIDTH - left - (top * 3 // 4 if is_slanted else 20 if ticks else 2), 1),
        step=step,
        text_width=text_width,
    )
    description = Message("common.name", name=[f"{row.label} {row.figure}".strip() for row in rows])
    box = 0, -top, _WIDTH, top + step * len(rows) + 2
    return Chart(name, title, description, box, drawing, legend, [*notes, *cut])


def change_rows(changes: Sequence[tuple[str, float, str, str]]) -> list[ChartRow]:
    """Bars to either side of a line, from a label, a change, its text and a colour for each."""
    lowest, highest = (extreme(0, *(row[1] for row in changes)) for extreme in (min, max))
    span = highest - lowest or 1
    return [
        ChartRow(
            label,
            [Box((min(change, 0) - lowest) / span, abs(change) / span, colour)],
            text,
            "",
            -lowest / span,
        )
        for label, change, text, colour in changes
    ]


def _lines(row: ChartRow, room: int, language: str) -> list[tuple[str, bool]]:
    """The label on up to three lines, and the detail; each with whether it is the detail."""
    letters = room * len(row.label) // max(text_width(row.label, 13), 1)
    wrapped = textwrap.wrap(unbroken(row.label, language), max(letters, 1))
    label = [*wrapped[:2], _within(" ".join(wrapped[2:]), room, 13)]
    lines = [*((text, False) for text in label), (_within(row.detail, room, 11), True)]
    return [line for line in lines if line[0]]


def _within(text: str, room: int, size: int) -> str:
    """Shortened in the middle, since districts often differ only in a number at the end."""
    if (width := text_width(text, size)) <= room:
        return text
    half = max(room * len(text) // width // 2, 2)
    return f"{text[: half - 1]}…{text[-half:]}"
