"""A divisor or the election key in a cell. Italics mark one that the cell only approximates."""

from biprop.exact import Exact
from biprop.messages import Message
from biprop.reports.workbook import arithmetic
from biprop.reports.workbook.book import Content, Entry
from biprop.reports.workbook.layout import Layout
from biprop.reports.workbook.styles import Style, number_style


def divisor_entry(divisor: Exact | None, style: Style) -> Entry:
    content: Content
    if divisor is None or not arithmetic.in_range(divisor):
        content = "–" if divisor is None else Message("workbook.out_of_range")
        return content, style._replace(places=None)
    style = style._replace(italic=not arithmetic.is_shown_exactly(divisor))
    return arithmetic.shown(divisor), number_style(style, arithmetic.places_of(divisor))


def divisor_width(layout: Layout, divisor: Exact | None) -> float:
    if divisor is None or not arithmetic.in_range(divisor):
        return 8 if divisor is None else 16
    return layout.number_width(float(divisor), arithmetic.places_of(divisor))
