"""A fit as text for the terminal."""

from biprop.reports import layout
from biprop.reports.fit.report import TITLES, FitReport, printed
from biprop.reports.layout import Printer


def render(report: FitReport, language: str, width: int) -> list[str]:
    out = Printer(language, width)
    lines = out.title(report.title) + out.paragraphs([report.fit.headline])
    lines += out.paragraphs(report.remarks, "- ")
    for key, table in report.tables.items():
        header, *rows, totals = printed(report.fit, table, language)
        lines += out.heading(TITLES[key]) + layout.table(header, rows, width, footer=[totals])
        lines += out.paragraphs(report.note_on(table))
    tables = []
    for side, divisors in report.divisors:
        rows = [[name, out.number(divisor)] for name, divisor in divisors]
        tables += ["", *layout.table([out.text(side), *out.words("fit.divisor")], rows, width)]
    return lines + out.section("fit.divisors", tables[1:])
