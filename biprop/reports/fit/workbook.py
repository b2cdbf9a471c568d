"""The workbook of ``biprop fit``: each table in full precision, then the verdict and the divisors."""

import math
from typing import Any

from numpy.typing import NDArray

from biprop.messages import Message, number_text
from biprop.reports.fit.report import TITLES, FitReport, places_of
from biprop.reports.workbook import styles
from biprop.reports.workbook.book import Book, Formula, area, fitting_width

_MOST_PLACES = 12
_LARGEST_PLAIN = 1e15
_SCIENTIFIC = {"places": None, "num_format": "0.00000E+00"}


def render(report: FitReport, language: str) -> bytes:
    book = Book(report.title.text(language), language, 2 * report.fit.limits.row_limit.size)
    for key, table in report.tables.items():
        _table(book, report, TITLES[key], table)
    _verdict(book, report)
    return book.close()


def _table(book: Book, report: FitReport, name: Message, table: NDArray[Any]) -> None:
    rows, columns = ([str(name) for name in names] for names in (report.fit.rows, report.fit.columns))
    places, grand_total = places_of(table), math.fsum(table.flat)
    look: dict[str, Any] = {"places": places}
    if places > _MOST_PLACES or grand_total >= _LARGEST_PLAIN:
        look = _SCIENTIFIC
    cell, total = styles.NUMBER._replace(**look), styles.TOTAL._replace(**look)
    widest = number_text(min(grand_total, _LARGEST_PLAIN), book.language, min(places, _MOST_PLACES))
    widths = [fitting_width([widest, title], most=25) for title in (*columns, "")]
    sheet = book.sheet(name, [fitting_width(rows, least=14), *widths])
    sheet.paragraph(name, styles.TITLE)
    sheet.paragraph(report.fit.headline, styles.ALARM if "table" not in report.tables else styles.REMARK)
    for notice in report.published_notices:
        sheet.paragraph(notice.message, styles.WARNING if notice.prominent else styles.REMARK)
    sheet.header(["", *columns, Message("fit.total")])
    sheet.freeze()
    first = sheet.row
    for row, values in zip(rows, table.tolist(), strict=True):
        summed = Formula(f"SUM({area(sheet.row, 1, 1, len(columns))})", math.fsum(values))
        sheet.add([(row, styles.TEXT), *((value, cell) for value in values), (summed, total)])
    sums = [*map(math.fsum, table.T.tolist()), grand_total]
    formulas = (Formula(f"SUM({area(first, at, len(rows))})", value) for at, value in enumerate(sums, 1))
    sheet.add([(Message("fit.total"), styles.TOTAL_TEXT), *((formula, total) for formula in formulas)])


def _verdict(book: Book, report: FitReport) -> None:
    sheet = book.sheet(Message("fit.verdict"), [45, 22, 30])
    sheet.paragraph(report.title, styles.TITLE)
    for message in report.fit.headline, *report.remarks:
        sheet.paragraph(message)
    general = styles.NUMBER._replace(places=None)
    for side, divisors in report.divisors:
        sheet.add()
        sheet.header([side, Message("fit.divisor")])
        for name, divisor in divisors:
            sheet.add([(name, styles.TEXT), (divisor, general)])
