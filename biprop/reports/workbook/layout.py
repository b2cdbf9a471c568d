"""Where things stand on the report's sheets, and the parts that the sheets share."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Literal

import numpy as np

from biprop.law.allocation import Allocation
from biprop.messages import Message, number_text
from biprop.reports.marks import marks
from biprop.reports.workbook import styles
from biprop.reports.workbook.arithmetic import Floats, places_of
from biprop.reports.workbook.book import Book, Sheet, address, area, fitting_width

# Raise it when a figure or a formula changes or moves: cells are compared only within one layout.
LAYOUT = 1
# Rows and columns from 0. Each sheet opens with a title, an explanation and a row for warnings.
HEADER_ROW = 3
FIRST_ROW = HEADER_ROW + 1
FIRST_PARTY = 2
MOST_LISTS_WITH_FORMULAS = 250_000  # districts × parties; each takes six cells, and 5 kB to be compared
SheetKey = Literal[
    "result", "seats", "votes", "upper", "lower", "checks", "candidates", "no_result", "divisors"
]
WITH_FORMULAS: tuple[SheetKey, ...] = ("result", "seats", "votes", "upper", "lower", "checks")
_FLAGS = {
    "partial-count": "workbook.flag_partial",
    "test-data": "workbook.flag_test",
    "trial-draw": "workbook.flag_trial",
    "failed-control": "workbook.flag_control",
    "changed-by-hand": "workbook.flag_changed",
}


class Layout:
    """The references that lead from one sheet to another."""

    def __init__(self, allocation: Allocation, book: Book) -> None:
        self.allocation, self.election, self.book = allocation, allocation.election, book
        self.whole = allocation  # the whole parliament's outcome, also in the layout of a region
        self.districts, self.parties = len(self.election.districts), len(self.election.parties)
        self.after_parties = FIRST_PARTY + self.parties
        self.smallest_vote = Fraction(1, self.election.votes.scale)
        self.vote_places = places_of(self.smallest_vote, most=6)
        self.first_district = 0  # the rows above its own on the sheets "votes" and "seats"
        self.lower_row = FIRST_ROW  # where the table of the lower apportionment begins
        self._prefixes: dict[str, str] = {}

    @cached_property
    def district_order(self) -> list[int]:
        """The districts from top to bottom. Those of a region stand together, for its formulas' ranges."""
        by_region = [district for region in self.allocation.regions for district in region.districts]
        return (
            by_region if by_region and self.allocation.status == "allocated" else list(range(self.districts))
        )

    @property
    def awaited(self) -> list[Message]:
        """Says why some districts have no figures."""
        names = [self.election.districts[district] for district in self.allocation.awaited]
        return [Message("workbook.awaited", names=names)] if names else []

    def tab_of(self, sheet: SheetKey) -> str:
        return self.book.words(sheet_name(sheet))

    def on(self, sheet: SheetKey, cells: str) -> str:
        if sheet not in self._prefixes:
            name = self.tab_of(sheet)
            self._prefixes[sheet] = f"{name}!" if name.isascii() and name.isalpha() else f"'{name}'!"
        return self._prefixes[sheet] + cells

    def cell(self, sheet: SheetKey, district: int, party: int) -> str:
        """A list's place on the sheet "votes" or "seats". The totals follow the districts and parties."""
        return self.on(sheet, address(self._row(district), FIRST_PARTY + party))

    def district_row(self, sheet: SheetKey, district: int) -> str:
        return self.on(sheet, self.across(self._row(district)))

    def party_column(self, sheet: SheetKey, party: int) -> str:
        return self.on(sheet, area(self._row(0), FIRST_PARTY + party, rows=self.districts))

    def across(self, row: int) -> str:
        return area(row, FIRST_PARTY, columns=self.parties)

    def district_seats(self, district: int) -> str:
        return self.on("votes", address(self._row(district), 1, fixed=True))

    def party_votes(self, party: int) -> str:
        return self.cell("votes", self.districts, party)

    def voter_total(self, party: int) -> str:
        """The sum of a party's voter numbers; that of all parties is at position −1."""
        return self.on("upper", address(FIRST_ROW + self.districts, FIRST_PARTY + party))

    def _row(self, district: int) -> int:
        return FIRST_ROW + self.first_district + district

    def party_seats(self, party: int) -> str:
        return self.on("result", address(FIRST_ROW + self._ranks[party], 1, fixed=True))

    def given_seats(self, party: int) -> str:
        return self.cell("votes", self.districts + 1, party)

    @cached_property
    def votes(self) -> Floats:
        """The votes as the cells hold them."""
        units, scale = self.election.votes.units, self.election.votes.scale
        if scale == 1 and units.max() < 10**15:
            return units.astype(np.float64)
        return np.array(
            [[float(f"{unit_count / scale:.15g}") for unit_count in row] for row in units.tolist()]
        )

    @cached_property
    def ranking(self) -> list[int]:
        """The parties in the order of the result sheet."""
        seats, votes = self.allocation.party_seats or (), self.election.votes.party_totals()
        return sorted(range(len(seats)), key=lambda party: (-seats[party], -votes[party]))

    @cached_property
    def _ranks(self) -> dict[int, int]:
        return {party: rank for rank, party in enumerate(self.ranking)}

    def number_width(self, largest: float, places: int) -> float:
        text = number_text(largest, "en", places)
        return min(120, max(8, len(text) - 0.5 * text.count(",") + 2.4))

    def name_width(self, *labels: Message) -> float:
        return fitting_width([*self.election.districts, *map(self.book.words, labels)], least=16)

    def party_widths(self, least: float) -> list[float]:
        """Wide enough for a short name, for a name's longest word, and for any on about three lines."""
        return [
            max(least, fitting_width(name.split(), 8, 24), min(11, len(name) + 1.5), min(24, len(name) / 2.2))
            for name in self.election.parties
        ]

    def open(
        self, sheet: SheetKey, widths: Sequence[float], explanation: Message, heading: Message | None = None
    ) -> Sheet:
        """A new sheet, written down to its header."""
        name = heading or sheet_name(sheet)
        opened = self.book.sheet(self.tab_of(sheet), widths)
        title = self.election.looks.title_in(self.book.language)
        opened.paragraph(f"{self.book.words(name)} · {title}" if title else name, styles.TITLE)
        sentences = [explanation, *(self.awaited if sheet in ("seats", "votes") else ())]
        opened.paragraph(" ".join(map(self.book.words, sentences)), styles.REMARK)
        self.warn(opened)
        return opened

    def warn(self, sheet: Sheet) -> None:
        """One row with what nobody should miss, whichever sheet they open or print."""
        flags = ["workbook.flag_no_result"] * (self.allocation.status != "allocated")
        flags += [flag for mark, flag in _FLAGS.items() if mark in marks(self.whole)]
        if raised := [self.book.words(Message(key)) for key in flags]:
            sheet.paragraph(" · ".join(raised), styles.ALARM)
        else:
            sheet.set_height(6)
            sheet.add()


def sheet_name(sheet: SheetKey) -> Message:
    return Message(f"workbook.sheet_{sheet}")
