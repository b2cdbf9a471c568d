"""report.xlsx: the published figures as plain numbers, and everything that follows from them as formulas."""

from biprop.law.allocation import Allocation
from biprop.messages import Message
from biprop.reports.workbook import candidates, lower, record, result, seats, upper, votes
from biprop.reports.workbook.book import Book, area
from biprop.reports.workbook.checks import Checks
from biprop.reports.workbook.figures import Figures
from biprop.reports.workbook.layout import FIRST_PARTY, FIRST_ROW, Layout
from biprop.reports.workbook.marks import Marks

_CELLS_PER_LIST = 6


def render(allocation: Allocation, language: str) -> bytes:
    election = allocation.election
    title = election.looks.title or Message("workbook.untitled").text(language)
    book = Book(title, language, _CELLS_PER_LIST * (election.votes.units.size + len(election.candidates)))
    layout, figures = Layout(allocation, book), Figures(allocation)
    if allocation.status == "allocated":
        _write_result(layout, figures)
    else:
        result.write_none(layout)
        votes.write(layout, figures)
    if election.candidates:
        candidates.write(layout)
    record.write(layout)
    return book.close()


def _write_result(layout: Layout, figures: Figures) -> None:
    marks, checks = Marks(layout.allocation), Checks(layout, figures)
    result.write(layout, figures, marks, checks)
    seats.write(layout, figures, marks)
    votes.write(layout, figures)
    upper.write(layout, figures)
    lower.write(layout, figures, marks)
    checks.write()
    # Conditional formats can reach another sheet only through a name.
    names = {
        "ListSeats": layout.on("seats", area(FIRST_ROW, FIRST_PARTY, layout.districts, layout.parties)),
        "ResultParties": layout.on("result", area(FIRST_ROW, 0, layout.parties)),
        "ResultSeats": layout.on("result", area(FIRST_ROW, 1, layout.parties)),
    }
    for name, cells in names.items():
        layout.book.workbook.define_name(name, f"={cells}")
