"""The sheet of the lower apportionment: each list's votes, quotient and seats, framed by the divisors."""

import math
from functools import partial
from itertools import groupby

import numpy as np

from biprop.law.wording import method_name
from biprop.messages import Message
from biprop.model.election import Cell
from biprop.reports.workbook import arithmetic, styles
from biprop.reports.workbook.book import Entry, Formula, Sheet, address, area, fitting_width
from biprop.reports.workbook.divisors import divisor_entry, divisor_width
from biprop.reports.workbook.figures import FormulaValues
from biprop.reports.workbook.layout import FIRST_PARTY, Layout
from biprop.reports.workbook.marks import Marks
from biprop.reports.workbook.styles import Style, number_style

_LINES = ("workbook.votes", "workbook.quotient", "workbook.seats")
_OPEN = styles.NUMBER._replace(bottom=0)
_QUOTIENT = _OPEN._replace(font_color=styles.MUTED.font_color)
_SEATS = styles.NUMBER._replace(bold=True)
_EDGE = styles.TOTAL._replace(bottom=0)


def _votes_row(layout: Layout, district: int) -> int:
    """The party divisors come first, so that they stay in view."""
    return layout.lower_row + 1 + len(_LINES) * district


def seats_row(layout: Layout, district: int) -> int:
    return _votes_row(layout, district) + 2


def strongest_cell(layout: Layout, district: int) -> str:
    return address(_votes_row(layout, district), layout.after_parties + 2, fixed=True)


def write(layout: Layout, figures: FormulaValues, marks: Marks) -> None:
    table = LowerTable(layout, figures, marks)
    table.write(layout.open("lower", table.widths(), table.explanation))


class LowerTable:
    def __init__(self, layout: Layout, figures: FormulaValues, marks: Marks) -> None:
        self.layout, self.figures, self.marks = layout, figures, marks
        self.divisors, self.method = figures.allocation.divisors, figures.lower_method
        self.winners = set(layout.allocation.winners)
        self.places = arithmetic.quotient_places(self.method, figures.quotients)
        self.on_signpost = np.not_equal(*arithmetic.rounding_range(self.method, figures.quotients))
        self.party_fits = [
            divisor is not None and arithmetic.in_range(divisor) for divisor in self.divisors.parties
        ]
        self.labels = [layout.book.words(Message(key)) for key in _LINES]
        about = "workbook.about_alone" if layout.allocation.each_district_alone else "workbook.about_lower"
        self.explanation = Message(about, method=method_name(self.method.name))

    def write(self, sheet: Sheet) -> None:
        layout, self.sheet = self.layout, sheet
        edges = [
            "workbook.total",
            "workbook.district_divisor",
            *(["workbook.strongest"] if self.winners else []),
        ]
        labels: list[Message | str] = [Message("workbook.district"), "", *layout.election.parties]
        sheet.header([*labels, *map(Message, edges)])
        divisors = [divisor_entry(divisor, styles.TOTAL) for divisor in self.divisors.parties]
        blank = (None, styles.TOTAL)
        sheet.add([(Message("workbook.party_divisor"), styles.TOTAL_TEXT), blank, *divisors, blank, blank])
        if layout.allocation.region is None:  # a region's sheet keeps the header of its first table in view
            sheet.freeze(FIRST_PARTY)
        for district in range(layout.districts):
            sheet.begin_group()
            self._votes(district)
            self._quotients(district)
            self._seats(district)
        self._totals()
        self._highlight()
        sheet.add()
        self.marks.explain(sheet)

    def widths(self) -> list[float]:
        layout, votes = self.layout, self.figures.votes
        width = partial(divisor_width, layout)
        total = layout.number_width(votes.sum(axis=1).max(), layout.vote_places)
        lists = layout.number_width(votes.max(), layout.vote_places)
        least = max(lists, layout.number_width(self.figures.quotients.max(), int(self.places.max())))
        parties = map(max, layout.party_widths(least), map(width, self.divisors.parties))
        heading = fitting_width(layout.book.words(Message("workbook.district_divisor")).split())
        districts = max(heading, *map(width, self.divisors.districts))
        names = layout.name_width(Message("workbook.party_divisor"))
        strongest = [max(13, total)] if self.winners else []
        return [names, fitting_width(self.labels), *parties, total, districts, *strongest]

    def _units(self, district: int) -> list[str]:
        return ["" if stood else "–" for stood in self.layout.election.votes.stood[district].tolist()]

    def _votes(self, district: int) -> None:
        layout, votes = self.layout, self.figures.votes[district].tolist()
        places, across = layout.vote_places, layout.across(self.sheet.row)
        row: list[Entry] = [(layout.election.districts[district], Style(bold=True))]
        row.append((self.labels[0], styles.MUTED._replace(bottom=0)))
        row += [
            (Formula(layout.cell("votes", district, party), votes[party]), number_style(_OPEN, places, unit))
            for party, unit in enumerate(self._units(district))
        ]
        row.append((Formula(f"SUM({across})", math.fsum(votes)), number_style(_OPEN, places)))
        row.append(divisor_entry(self.divisors.districts[district], _EDGE))
        if self.winners:
            strongest = Formula(f"MAX({self._real_lists()})", float(self.figures.strongest[district]))
            row.append((strongest, number_style(_OPEN, places)))
        self.sheet.add(row)

    def _real_lists(self) -> str:
        """The parties' cells in the present row, without those of the others."""
        may_win = self.layout.election.may_win
        runs = (list(run) for wins, run in groupby(range(len(may_win)), may_win.__getitem__) if wins)
        return ",".join(area(self.sheet.row, FIRST_PARTY + run[0], columns=len(run)) for run in runs)

    def _quotients(self, district: int) -> None:
        divisor, at = self.divisors.districts[district], _votes_row(self.layout, district)
        fits = divisor is not None and arithmetic.in_range(divisor)
        divisor_cell = "$" + address(at, self.layout.after_parties + 1)
        quotients, places = self.figures.quotients[district].tolist(), self.places[district].tolist()
        row: list[Entry] = [(None, styles.PLAIN), (self.labels[1], styles.MUTED._replace(bottom=0))]
        for party, quotient in enumerate(quotients):
            column = FIRST_PARTY + party
            style = number_style(_QUOTIENT, places[party], "" if quotient else "–")
            if fits and self.party_fits[party]:
                party_divisor = address(self.layout.lower_row, column, fixed=True)
                text = f"{address(at, column)}/{divisor_cell}/{party_divisor}"
                row.append((Formula(text, quotient), style))
            elif fits and self.figures.undivided[party]:
                row.append((Formula(f"{address(at, column)}/{divisor_cell}", quotient), style))
            else:
                row.append((quotient, style))
        self.sheet.add([*row, (None, styles.PLAIN), (None, _EDGE)])

    def _seats(self, district: int) -> None:
        seats = self.figures.rounded[district].tolist()
        row: list[Entry] = [(None, styles.TEXT), (self.labels[2], styles.MUTED)]
        for party, unit in enumerate(self._units(district)):
            style = self.marks.style((district, party), number_style(_SEATS, 0, unit))
            row.append((Formula(self._rounding((district, party)), seats[party]), style))
        total = Formula(f"SUM({self.layout.across(self.sheet.row)})", sum(seats))
        self.sheet.add(
            [*row, (total, _SEATS), (None, styles.TOTAL), *[(None, styles.TEXT)] * bool(self.winners)]
        )

    def _rounding(self, cell: Cell) -> str:
        layout, (district, party) = self.layout, cell
        if self.figures.uncontested.get(district) == party:
            return layout.district_seats(district)
        quotient = address(_votes_row(self.layout, district) + 1, FIRST_PARTY + party)
        if self.on_signpost[cell]:
            text = arithmetic.signpost_formula(self.method, quotient, layout.cell("seats", district, party))
        else:
            text = arithmetic.rounding_formula(self.method, quotient)
        if cell in self.winners:
            votes = address(_votes_row(self.layout, district), FIRST_PARTY + party)
            text = f"MAX({text},IF({votes}>={strongest_cell(layout, district)},1,0))"
        if cell in self.figures.list_bounds:
            text = arithmetic.bounded_formula(text, *self.figures.list_bounds[cell])
        return text

    def _lines(self, column: int, columns: int = 1) -> str:
        return area(_votes_row(self.layout, 0), column, len(_LINES) * self.layout.districts, columns)

    def _totals(self) -> None:
        rounded = self.figures.rounded
        totals = [
            (
                Formula(f'SUMIF({self._lines(1)},"{self.labels[2]}",{self._lines(column)})', seats),
                styles.TOTAL,
            )
            for column, seats in enumerate([*rounded.sum(axis=0).tolist(), int(rounded.sum())], FIRST_PARTY)
        ]
        labels: list[Entry] = [
            (Message("workbook.total"), styles.TOTAL_TEXT),
            (self.labels[2], styles.TOTAL_TEXT),
        ]
        self.sheet.add([*labels, *totals, (None, styles.TOTAL)])

    def _highlight(self) -> None:
        """Red where the rounded quotient is not the list's seats."""
        first, cell = _votes_row(self.layout, 0), address(_votes_row(self.layout, 0), FIRST_PARTY)
        district = f"INT((ROW()-{first + 1})/{len(_LINES)})+{self.layout.first_district + 1}"
        allocated = f"INDEX(ListSeats,{district},COLUMN()-{FIRST_PARTY})"
        condition = f'AND($B{first + 1}="{self.labels[2]}",IFERROR({cell}<>{allocated},TRUE))'
        self.sheet.highlight(self._lines(FIRST_PARTY, self.layout.parties), condition, styles.RED)
