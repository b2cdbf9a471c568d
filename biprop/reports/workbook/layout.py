"""Where things stand on the report's sheets, and the parts that the sheets share."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Literal

import numpy as np

from biprop.law.allocation import Allocation
from biprop.law.findings import (
    is_trial_draw,
)
from biprop.messages import Message, number_text
from biprop.reports.workbook import styles
from biprop.reports.workbook.arithmetic import Floats, places_of
from biprop.reports.workbook.book import Book, Sheet, address, area, fitting_width

# Raise it when a figure or a formula changes or moves: cells are compared only within one layout.
LAYOUT = 1
# Rows and columns from 0. Each sheet opens with a title, an explanation and a row for warnings.
HEADER_ROW = 3
FIRST_ROW = HEADER_ROW + 1
FIRST_PARTY = 2
SheetKey = Literal["result", "seats", "votes", "upper", "lower", "checks", "candidates", "no_result"]
WITH_FORMULAS: tuple[SheetKey, ...] = ("result", "seats", "votes", "upper", "lower", "checks")


class Layout:
    """The references that lead from one sheet to another."""

    def __init__(self, allocation: Allocation, book: Book) -> None:
        self.allocation, self.election, self.book = allocation, allocation.election, book
        self.districts, self.parties = len(self.election.districts), len(self.election.parties)
        self.after_parties = FIRST_PARTY + self.parties
        self.smallest_vote = Fraction(1, self.election.votes.scale)
        self.vote_places = places_of(self.smallest_vote, most=6)
        self._prefixes: dict[str, str] = {}

    def on(self, sheet: SheetKey, cells: str) -> str:
        if sheet not in self._prefixes:
            name = self.book.words(sheet_name(sheet))
            self._prefixes[sheet] = f"{name}!" if name.isascii() and name.isalpha() else f"'{name}'!"
        return self._prefixes[sheet] + cells

    def cell(self, sheet: SheetKey, district: int, party: int) -> str:
        """A list's place on the sheet "votes" or "seats". The totals follow the districts and parties."""
        return self.on(sheet, address(FIRST_ROW + district, FIRST_PARTY + party))

    def district_row(self, sheet: SheetKey, district: int) -> str:
        return self.on(sheet, self.across(FIRST_ROW + district))

    def party_column(self, sheet: SheetKey, party: int) -> str:
        return self.on(sheet, area(FIRST_ROW, FIRST_PARTY + party, rows=self.districts))

    def across(self, row: int) -> str:
        return area(row, FIRST_PARTY, columns=self.parties)

    def district_seats(self, district: int) -> str:
        return self.on("votes", address(FIRST_ROW + district, 1, fixed=True))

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
        """Wide enough for a name's longest word, and for the name on about three lines."""
        names = self.election.parties
        return [max(least, fitting_width(name.split(), 8, 24), min(24, len(name) / 2.2)) for name in names]

    def open(self, sheet: SheetKey, widths: Sequence[float], explanation: Message) -> Sheet:
        """A new sheet, written down to its header."""
        name = sheet_name(sheet)
        opened = self.book.sheet(name, widths)
        title = self.election.looks.title
        opened.paragraph(f"{self.book.words(name)} · {title}" if title else name, styles.TITLE)
        opened.paragraph(explanation, styles.REMARK)
        self.warn(opened)
        return opened

    def warn(self, sheet: Sheet) -> None:
        """One row with what nobody should miss, whichever sheet they open or print."""
        flags = {
            "workbook.flag_no_result": self.allocation.status != "allocated",
            "workbook.flag_partial": self.election.provenance.partial_count,
            "workbook.flag_test": self.election.provenance.test_data,
            "workbook.flag_trial": is_trial_draw(self.allocation),
        }
        if raised := [self.book.words(Message(key)) for key, is_raised in flags.items() if is_raised]:
            sheet.paragraph(" · ".join(raised), styles.ALARM)
        else:
            sheet.set_height(6)
            sheet.add()


def sheet_name(sheet: SheetKey) -> Message:
    return Message(f"workbook.sheet_{sheet}")
