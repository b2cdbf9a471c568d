"""The rows below the voter numbers on the sheet of the upper apportionment, one for each step."""

import math
from collections.abc import Iterable

from biprop.messages import Message
from biprop.reports.workbook import styles
from biprop.reports.workbook.book import Entry, Formula, Sheet, address, area
from biprop.reports.workbook.figures import FormulaValues
from biprop.reports.workbook.layout import FIRST_PARTY, FIRST_ROW, Layout
from biprop.reports.workbook.styles import Style

STEP_LABELS = {
    "voter_total": Message("workbook.voter_total"),
    "district_share": Message("workbook.district_share"),
    "quorum_votes": Message("workbook.quorum_votes"),
    "total_share": Message("workbook.total_share"),
    "admitted": Message("workbook.admitted"),
    "key": Message("workbook.key"),
    "upper_quotient": Message("workbook.upper_quotient"),
    "rounded": Message("workbook.rounded"),
    "uncontested_seats": Message("workbook.uncontested_seats"),
    "owed_seats": Message("workbook.owed_seats"),
}


def step_rows(figures: FormulaValues) -> dict[str, int]:
    """Where each step stands below the voter numbers, for the steps that these rules have."""
    allocation, rules = figures.allocation, figures.rules
    has_quorum, has_key = bool(allocation.quorum), allocation.election_key is not None
    has_total_quorum = has_quorum and rules.total_quorum is not None
    has_owed = figures.owed_seats is not None
    steps = {
        "voter_total": True,
        "district_share": has_quorum and rules.district_quorum is not None,
        "quorum_votes": has_total_quorum and rules.total_quorum_base == "votes",
        "total_share": has_total_quorum,
        "admitted": has_quorum,
        "key": has_key,
        "upper_quotient": has_key,
        "rounded": has_key,
        "uncontested_seats": has_owed and bool(figures.uncontested_seats.any()),
        "owed_seats": has_owed,
    }
    present = [step for step, is_present in steps.items() if is_present]
    return {step: row for row, step in enumerate(present, FIRST_ROW + len(figures.votes))}


class Steps:
    """A subclass writes the step "key" with its method `_key`."""

    def __init__(self, layout: Layout, figures: FormulaValues, sheet: Sheet) -> None:
        self.layout, self.figures, self.sheet, self.rows = layout, figures, sheet, step_rows(figures)
        self.allocation, self.rules = figures.allocation, figures.rules

    def write(self) -> None:
        for step in self.rows:
            if write_step := getattr(self, f"_{step}", None):
                write_step()

    def at(self, step: str, party: int) -> str:
        return address(self.rows[step], FIRST_PARTY + party)

    def per_voter(self) -> str:
        """The column of votes per voter, which holds a number only for the contested districts."""
        return area(FIRST_ROW, self.layout.after_parties, rows=self.layout.districts)

    def step(self, step: str, total: Entry, entries: Iterable[Entry], label: Style = styles.TEXT) -> None:
        self.sheet.add([(STEP_LABELS[step], label), total, *entries])

    def summed(self, step: str, formulas: list[Formula], style: Style, label: Style = styles.TEXT) -> None:
        total = math.fsum(float(formula.value) for formula in formulas)
        summed = Formula(f"SUM({self.layout.across(self.sheet.row)})", total)
        self.step(step, (summed, style), ((formula, style) for formula in formulas), label)
