"""A chart is drawn once, and then shown inside a page or written as a file of its own.

The drawing is a template of SVG elements that are styled by their attributes alone, so that it needs no
stylesheet. A page shows it with the macro ``chart`` of ``page/parts.html``; `svg_files` adds what a chart
must say when it travels alone.
"""

import math
import textwrap
from collections.abc import Iterable, Iterator, Sequence

from markupsafe import Markup

from biprop.frozen import frozen
from biprop.law.allocation import Allocation
from biprop.messages import Message
from biprop.reports.html.environment import day_text, render_text, typeset
from biprop.reports.marks import stamps, votes_source
from biprop.reports.typography import semicolon, unbroken

_WIDTH, _MARGIN, _TALLEST = 720, 24, 460  # of a file, and of a drawing in it unless that makes it smaller
_LETTER = 0.62  # a letter's mean width in a wide font, in em
_MOST_NOTICES = 3


@frozen
class Chart:
    name: str  # of its file
    title: Message
    description: Message  # for those who cannot see it
    box: tuple[int, int, int, int]  # the drawing's left, top, width and height
    drawing: Markup
    legend: Sequence[tuple[str, str]] = ()  # colours and what they stand for
    notes: Sequence[Message] = ()  # how to read it


@frozen
class _Text:
    """A line of a file's heading or foot, or an entry of its legend."""

    x: int
    y: int
    size: int
    text: str
    role: str  # "title", "marks", "note", or a legend's colour


def draw(template: str, language: str, /, **context: object) -> Markup:
    return Markup(render_text(template, language, **context))


def text_width(text: str, size: float) -> int:
    """A generous guess, since the reader's font is not known. Letters of other scripts can be square."""
    return round(
        size * math.fsum(1 if sign > "\u2e7f" else 0.74 if sign.isupper() else _LETTER for sign in text)
    )


def svg_files(charts: Iterable[Chart], allocations: Sequence[Allocation], language: str) -> dict[str, bytes]:
    """Each chart as ``charts/<name>.svg``, with the sources and marks of the results that it shows."""
    return {f"charts/{chart.name}.svg": _file(chart, allocations, language).encode() for chart in charts}


def _file(chart: Chart, allocations: Sequence[Allocation], language: str) -> str:
    def said(parts: Iterable[Message | str], separator: str = " · ") -> str:
        texts = (part if isinstance(part, str) else part.text(language) for part in parts)
        return unbroken(separator.join(dict.fromkeys(filter(None, texts))), language)

    looks = [allocation.election.looks for allocation in allocations]
    subject = said(part for own in looks for part in (own.title_in(language), day_text(own.date, language)))
    sources = said((part for own in looks for part in (own.authority, own.source)), semicolon(language))
    sources = sources or said((votes_source(own.election) for own in allocations), semicolon(language))
    notices = [notice.message for own in allocations for notice in own.published_notices if notice.prominent]
    texts = [_Text(0, _MARGIN - 8, 0, "", "note")]
    texts += _paragraph(said([chart.title]), 22, "title", texts[-1].y)
    texts += _paragraph(subject, 14, "note", texts[-1].y + 2)
    texts += _paragraph(
        said(mark for own in allocations for mark in stamps(own).values()), 14, "marks", texts[-1].y + 2
    )
    top, (_, _, width, height) = texts[-1].y + 16, chart.box
    height = round(height * min((_WIDTH - 2 * _MARGIN) / width, max(_TALLEST / height, 1)))
    texts += [_Text(0, top + height + 6, 0, "", "note"), *_legend(chart.legend, top + height + 26)]
    source = [Message("page.source", source=sources)] if sources else []
    for paragraph in chart.notes, notices[:_MOST_NOTICES], [*source, Message("page.calculation")]:
        texts += _paragraph(said(paragraph, " "), 12, "note", texts[-1].y + 6)
    markup = render_text(
        "page/chart_file.html",
        language,
        chart=chart,
        texts=[text for text in texts if text.text],
        size=(_WIDTH, texts[-1].y + _MARGIN - 4),
        place=(_MARGIN, top, _WIDTH - 2 * _MARGIN, height),
    )
    return typeset(markup, language)


def _paragraph(text: str, size: int, role: str, after: int) -> list[_Text]:
    letters = (_WIDTH - 2 * _MARGIN) * len(text) // max(text_width(text, size), 1)
    lines = enumerate(textwrap.wrap(text, max(letters, 1)), 1)
    return [_Text(_MARGIN, after + round(1.35 * size * row), size, line, role) for row, line in lines]


def _legend(entries: Iterable[tuple[str, str]], y: int) -> Iterator[_Text]:
    x = _MARGIN
    for colour, text in entries:
        width = 28 + text_width(text := text if len(text) <= 50 else f"{text[:40]}…{text[-9:]}", 13)
        if x > _MARGIN and x + width > _WIDTH - _MARGIN:
            x, y = _MARGIN, y + 20
        yield _Text(x + 17, y, 13, text, colour)
        x += width
