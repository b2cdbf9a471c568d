"""The protocol's headings, paragraphs and tables, in the form that templates/protocol/protocol.typ sets."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from biprop.escaping import printable
from biprop.exact import Root
from biprop.frozen import frozen
from biprop.messages import Message, number_text
from biprop.reports.typography import unbroken

Block = dict[str, object]
Entry = Message | str | Fraction | Root | int | None  # a str is shown as it is, and None as a blank

# What is small enough to move to the next page whole, without leaving much of this one empty.
_FEW_ROWS, _FEW_CHARACTERS = 16, 1500


@frozen
class Column:
    heading: Entry
    entries: Sequence[Entry]
    totals: Sequence[Entry] = ()  # below a rule
    share: float = 0  # of the width that the figures leave; a column with a share holds words
    is_bold: bool = False

    @classmethod
    def added_up(
        cls, heading: Entry, figures: Sequence[Fraction | int | None], is_bold: bool = False
    ) -> "Column":
        return cls(heading, figures, [sum(filter(None, figures))], is_bold=is_bold)


@frozen
class Composer:
    """Puts entries into one language, and into blocks."""

    language: str

    def text(self, entry: Entry) -> str:
        """One line, with any control character spelt out."""
        if isinstance(entry, Fraction | Root | int):
            return number_text(entry, self.language)
        text = entry.text(self.language) if isinstance(entry, Message) else entry or ""
        return unbroken(printable(" ".join(text.replace("\t", " ").splitlines())), self.language)

    def heading(self, entry: Entry, level: int = 1, beside: Iterable[Entry] = ()) -> Block:
        aside = " · ".join(map(self.text, beside))
        return {"kind": "heading", "text": self.text(entry), "level": level, "aside": aside}

    def paragraphs(self, entries: Iterable[Entry], style: str = "plain", sticky: bool = False) -> list[Block]:
        """Styles: plain, item, note and warning. What is `sticky` stays on a page with what follows."""
        return [{"kind": style, "text": self.text(entry), "sticky": sticky} for entry in entries]

    def section(self, heading: Entry, blocks: list[Block], level: int = 1) -> list[Block]:
        """Nothing if it would be empty."""
        return [self.heading(heading, level), *blocks] if blocks else []

    def table(self, columns: Iterable[Column]) -> Block:
        """Columns without any entry are left out."""
        shown = [column for column in columns if any(entry not in (None, "") for entry in column.entries)]
        rows = [list(map(self.text, row)) for row in zip(*(column.entries for column in shown), strict=True)]
        totals = [
            [self.text(column.totals[line]) if line < len(column.totals) else "" for column in shown]
            for line in range(max((len(column.totals) for column in shown), default=0))
        ]
        lengths = [sum(map(len, row)) for row in rows]
        return {
            "kind": "table",
            "columns": [
                {"heading": self.text(column.heading), "share": column.share, "bold": column.is_bold}
                for column in shown
            ],
            "rows": rows,
            "totals": totals,
            "gap": max(1.0, min(5 - 0.6 * len(shown), 2.4)),  # between the columns, in em
            "sticky": False,
            "whole": len(rows) <= _FEW_ROWS and sum(lengths) <= _FEW_CHARACTERS,
            "whole_rows": max(lengths, default=0) <= _FEW_CHARACTERS,
        }
