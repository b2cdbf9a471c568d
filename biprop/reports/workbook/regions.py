"""A region's sheet: its upper apportionment, and below it the lower one."""

from biprop.law.allocation import Allocated, Region
from biprop.messages import Message
from biprop.reports.workbook import lower, styles, upper
from biprop.reports.workbook.figures import FormulaValues
from biprop.reports.workbook.layout import Layout, SheetKey, sheet_name
from biprop.reports.workbook.marks import Marks
from biprop.reports.workbook.upper_steps import step_rows

_ROWS_BETWEEN = 4  # an empty one, a heading, an explanation and the header
_LONGEST_NAME = 31  # Excel's limit


class RegionLayout(Layout):
    """Its votes and seats are a run of rows on the whole parliament's sheets."""

    def __init__(self, whole: Layout, number: int, region: Region, allocation: Allocated) -> None:
        super().__init__(allocation, whole.book)
        self.key, self.name, self.whole = f"region {number}", region.name, whole.allocation
        self.first_district = whole.district_order.index(region.districts[0])
        self.figures = FormulaValues(allocation, self.votes)
        self.lower_row = max(step_rows(self.figures).values()) + 1 + _ROWS_BETWEEN
        # The number makes the name unique, and lets the reader find the sheet.
        plain = "".join(sign if sign.isalnum() or sign == "-" else " " for sign in self.book.words(self.name))
        self.tab = " ".join([str(number), *plain.split()])[:_LONGEST_NAME].strip()

    def tab_of(self, sheet: SheetKey) -> str:
        return self.tab if sheet in ("upper", "lower") else super().tab_of(sheet)

    def party_seats(self, party: int) -> str:
        return f"SUM({self.party_column('seats', party)})"

    def party_votes(self, party: int) -> str:
        return f"SUM({self.party_column('votes', party)})"


def layouts(whole: Layout) -> list[RegionLayout]:
    return [
        RegionLayout(whole, number, region, region.allocation)
        for number, region in enumerate(whole.allocation.regions, 1)
        if isinstance(whole.allocation, Allocated) and isinstance(region.allocation, Allocated)
    ]


def write(layout: RegionLayout) -> None:
    figures = layout.figures
    lists = lower.LowerTable(layout, figures, Marks(figures.allocation))
    widths = lists.widths()
    for column, width in enumerate(upper.widths(layout, figures)):
        widths[column] = max(widths[column], width)
    title = Message("regions.heading", name=layout.name)
    sheet = layout.open("upper", widths, upper.explanation(layout.allocation), title)
    upper.write_table(sheet, layout, figures)
    sheet.heading(sheet_name("lower"))
    sheet.paragraph(lists.explanation, styles.REMARK)
    lists.write(sheet)
    upper.write_notes(sheet, layout)
