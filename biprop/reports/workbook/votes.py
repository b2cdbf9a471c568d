"""The sheet of votes: the input, which the other sheets' formulas and the reader both take from here."""

import math

from biprop.messages import Message
from biprop.reports.workbook import styles
from biprop.reports.workbook.book import Entry, Formula, area
from biprop.reports.workbook.layout import FIRST_PARTY, FIRST_ROW, Layout
from biprop.reports.workbook.styles import number_style


def write(layout: Layout) -> None:
    election, places = layout.election, layout.vote_places
    is_checked = layout.allocation.status == "allocated" and layout.book.has_formulas
    width = layout.number_width(layout.votes.sum(axis=0).max(), places)
    total_width = layout.number_width(layout.votes.sum(), places)
    labels = [Message("workbook.given_seats")] if election.party_seats else []
    seats_width = layout.number_width(sum(election.district_seats), 0)
    sheet = layout.open(
        "votes",
        [layout.name_width(*labels), seats_width, *layout.party_widths(width), total_width],
        Message("workbook.about_votes" if is_checked else "workbook.about_votes_only"),
    )
    sheet.header([Message("workbook.district"), Message("workbook.seats"), *election.parties, _TOTAL])
    sheet.freeze()
    number, total = number_style(styles.NUMBER, places), number_style(styles.TOTAL, places)
    for district in layout.district_order:
        votes, stood = layout.votes[district].tolist(), election.votes.stood[district].tolist()
        sheet.add(
            [
                (election.districts[district], styles.TEXT),
                (election.district_seats[district], styles.NUMBER),
                *((figure if there else None, number) for figure, there in zip(votes, stood, strict=True)),
                (Formula(f"SUM({layout.across(sheet.row)})", math.fsum(votes)), total),
            ]
        )
    sums = [*layout.votes.sum(axis=0).tolist(), layout.votes.sum()]
    sheet.add(
        [
            (_TOTAL, styles.TOTAL_TEXT),
            (column_sum(layout, 1, sum(election.district_seats)), styles.TOTAL),
            *((column_sum(layout, column, summed), total) for column, summed in enumerate(sums, FIRST_PARTY)),
        ]
    )
    if election.party_seats:
        given: list[Entry] = [(seats, styles.NUMBER) for seats in (None, *election.party_seats, None)]
        sheet.add([(labels[0], styles.TEXT), *given])


def column_sum(layout: Layout, column: int, value: float) -> Formula:
    """The sum over the districts, on a sheet that has one row for each."""
    return Formula(f"SUM({area(FIRST_ROW, column, rows=layout.districts)})", value)


_TOTAL = Message("workbook.total")
