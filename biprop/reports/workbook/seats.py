"""The sheet of seats by district. They are plain numbers: the published result that the formulas check."""

from biprop.messages import Message
from biprop.reports.workbook import styles
from biprop.reports.workbook.book import Entry, Formula, fitting_width
from biprop.reports.workbook.figures import FormulaValues
from biprop.reports.workbook.layout import Layout
from biprop.reports.workbook.marks import Marks
from biprop.reports.workbook.styles import number_style
from biprop.reports.workbook.votes import column_sum

_ABSENT, _AWAITED = (number_style(styles.NUMBER, 0, sign) for sign in "–…")


def write(layout: Layout, figures: FormulaValues, marks: Marks) -> None:
    election, seats = layout.election, figures.seats
    width, remarks = layout.number_width(int(seats.sum()), 0), marks.remarks(layout.book.language)
    widths = [layout.name_width(), width, *layout.party_widths(width)]
    if remarks:
        widths.append(fitting_width(remarks.values(), most=60))
    sheet = layout.open("seats", widths, Message("workbook.about_seats"))
    labels: list[Message | str] = [Message("workbook.district"), Message("workbook.total"), *election.parties]
    sheet.header([*labels, ""] if remarks else labels)
    sheet.freeze()
    for district in layout.district_order:
        won, stood = seats[district].tolist(), election.votes.stood[district].tolist()
        looks = [styles.NUMBER if own else _ABSENT for own in stood]
        looks = [_AWAITED] * len(won) if district in layout.allocation.awaited else looks
        row: list[Entry] = [(election.districts[district], styles.TEXT)]
        row.append((Formula(f"SUM({layout.across(sheet.row)})", sum(won)), styles.TOTAL))
        row += [
            (list_seats, marks.style((district, party), looks[party])) for party, list_seats in enumerate(won)
        ]
        sheet.add([*row, (remarks.get(district), styles.MUTED._replace(indent=1))] if remarks else row)
    sums = [int(seats.sum()), *seats.sum(axis=0).tolist()]
    totals = [(column_sum(layout, column, summed), styles.TOTAL) for column, summed in enumerate(sums, 1)]
    sheet.add([(Message("workbook.total"), styles.TOTAL_TEXT), *totals])
    sheet.add()
    marks.explain(sheet)
