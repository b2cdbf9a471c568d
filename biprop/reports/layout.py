"""Plain text for a terminal: headings, paragraphs and tables, each as a list of lines."""

import sys
import textwrap
import unicodedata
from collections.abc import Collection, Iterable, Sequence

from biprop.errors import Fault
from biprop.escaping import printable
from biprop.exact import Exact
from biprop.frozen import frozen
from biprop.messages import FrontEnd, Message, number_text
from biprop.reports.typography import FRENCH_SPACE

Sentence = Message | Fault | str
_LONGEST_LINE = 100  # of prose, however wide the terminal
_NARROWEST = 20  # of a column whose text wraps


@frozen
class Printer:
    """Words messages in one language, and wraps them to one width."""

    language: str
    width: int = 80
    front_end: FrontEnd = "library"

    def text(self, sentence: Sentence) -> str:
        return sentence if isinstance(sentence, str) else sentence.text(self.language, self.front_end)

    def words(self, *keys: str) -> list[str]:
        return [self.text(Message(key)) for key in keys]

    def number(self, number: Exact | float, places: int | None = None) -> str:
        return number_text(number, self.language, places)

    def title(self, *parts: Sentence) -> list[str]:
        return _underlined(" – ".join(filter(None, map(self.text, parts))), "═")

    def heading(self, sentence: Sentence) -> list[str]:
        return ["", *_underlined(self.text(sentence), "─")]

    def paragraphs(self, sentences: Iterable[Sentence], bullet: str = "") -> list[str]:
        return [line for sentence in sentences for line in paragraph(self.text(sentence), self.width, bullet)]

    def notes(self, sentences: Sequence[Sentence], bullet: str = "") -> list[str]:
        """Paragraphs after a blank line; nothing without sentences."""
        return ["", *self.paragraphs(sentences, bullet)] if sentences else []

    def section(self, key: str, lines: list[str], **values: object) -> list[str]:
        """Lines under a heading; nothing without lines."""
        return self.heading(Message(key, **values)) + lines if lines else []


def _underlined(text: str, rule: str) -> list[str]:
    text = printable(text)
    return [text, rule * min(_length(text), 79)]


def paragraph(text: str, width: int = 80, bullet: str = "") -> list[str]:
    """Wrapped at spaces only, so that names and numbers stay whole; never at those of French punctuation."""
    lines = textwrap.wrap(
        FRENCH_SPACE.sub("\0", printable(text)),  # no printable text holds this mark
        min(width, _LONGEST_LINE),
        initial_indent=bullet,
        subsequent_indent=" " * len(bullet),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line.replace("\0", " ") for line in lines]


def table(
    header: Sequence[str],
    rows: Sequence[Sequence[str]],
    width: int = 80,
    *,
    footer: Sequence[Sequence[str]] = (),
    left: Collection[int] = (0,),
) -> list[str]:
    """Columns are aligned to the right, but those in `left`. Nothing is ever cut off.

    A table that is too wide first breaks its titles and closes ranks, then continues in further blocks,
    each of which repeats the first column.

    >>> print(*table(["Party", "Seats"], [["Red", "4"], ["Green", "13"]], footer=[["", "17"]]), sep="\\n")
    Party  Seats
    ────────────
    Red        4
    Green     13
    ────────────
              17
    """
    columns = [list(map(printable, column)) for column in zip(header, *rows, *footer, strict=True)]
    needed = [max(map(_length, column[1:]), default=0) for column in columns]
    titles, widths, gap = _fitted([column[0] for column in columns], needed, width)
    height = max(map(len, titles))
    padded = [
        [
            _pad(cell, widths[index], index in left)
            for cell in [""] * (height - len(title)) + title + column[1:]
        ]
        for index, (title, column) in enumerate(zip(titles, columns, strict=True))
    ]
    lines: list[str] = []
    for block in _blocks(widths, gap, width):
        text = [(" " * gap).join(row).rstrip() for row in zip(*(padded[i] for i in block), strict=True)]
        rule = "─" * (sum(widths[index] + gap for index in block) - gap)
        end = height + len(rows)
        lines += ["", *text[:height], rule, *text[height:end], *([rule, *text[end:]] if footer else [])]
    return lines[1:]


def register(header: Sequence[str], rows: Sequence[Sequence[str]], width: int = 80) -> list[str]:
    """A table of texts and one last figure, in one block. The text before the figure wraps if it must."""
    widths = [max(map(_length, column)) for column in zip(header, *rows, strict=True)]
    room = max(width - sum(widths) + widths[-2] - 2 * (len(header) - 1), _NARROWEST)
    lines = []
    for *before, text, figure in rows:
        first, *rest = paragraph(text, room) or [""]
        lines += [[*before, first, figure], *([*[""] * len(before), line, ""] for line in rest)]
    return table(header, lines, sys.maxsize, left=range(len(header) - 1))


def _fitted(header: list[str], needed: list[int], width: int) -> tuple[list[list[str]], list[int], int]:
    """The titles' lines, the columns' widths and the gap: the airiest that fits, else the one for blocks."""
    whole = [[title] for title in header]
    broken = [_broken(title, least) for title, least in zip(header, needed, strict=True)]
    choices = [
        (titles, [max(least, *map(_length, title)) for title, least in zip(titles, needed, strict=True)], gap)
        for titles, gap in ((whole, 2), (broken, 2), (broken, 1))
    ]
    for titles, widths, gap in choices:
        if sum(widths) + gap * (len(header) - 1) <= width:
            return titles, widths, gap
    return choices[1]


def _broken(title: str, least: int) -> list[str]:
    longest_word = max(map(len, title.split()), default=1)
    return textwrap.wrap(title, max(least, longest_word), break_on_hyphens=False) or [""]


def _blocks(widths: list[int], gap: int, width: int) -> list[list[int]]:
    blocks, used = [[0]], widths[0]
    for index, own in enumerate(widths[1:], 1):
        if used + gap + own > width and len(blocks[-1]) > 1:
            blocks.append([0])
            used = widths[0]
        blocks[-1].append(index)
        used += gap + own
    return blocks


def _pad(text: str, width: int, left: bool) -> str:
    padding = " " * (width - _length(text))
    return text + padding if left else padding + text


def _length(text: str) -> int:
    """In terminal cells: accents take none, and East Asian characters two."""
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return wide + sum(unicodedata.category(letter) not in ("Mn", "Me", "Cf") for letter in text)
