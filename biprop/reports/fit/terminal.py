"""A fit as text for the terminal."""

from biprop.messages import Message, number_text
from biprop.reports import layout
from biprop.reports.fit.report import TITLES, FitReport, places_of, printed


def render(report: FitReport, language: str, width: int) -> list[str]:
    lines = layout.heading(report.title.text(language), "═")[1:]
    lines += layout.paragraph(report.fit.headline.text(language), width)
    lines += layout.paragraphs(report.remarks, language, width, bullet="- ")
    for key, table in report.tables.items():
        header, *rows, totals = printed(report.fit, table, language)
        lines += layout.heading(TITLES[key].text(language))
        lines += layout.table(header, rows, width, footer=[totals])
        if places_of(table):
            lines += layout.paragraph(Message("fit.printed_sums").text(language), width)
    if report.divisors:
        lines += layout.heading(Message("fit.divisors").text(language))
    for index, (side, divisors) in enumerate(report.divisors):
        rows = [[name, number_text(divisor, language)] for name, divisor in divisors]
        header = [side.text(language), Message("fit.divisor").text(language)]
        lines += [""] * index + layout.table(header, rows, width)
    return lines
