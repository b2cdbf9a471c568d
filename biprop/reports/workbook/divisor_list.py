"""The sheet that lists the key and the divisors, where a workbook is too large for the two apportionments."""

from collections.abc import Iterator, Sequence

from biprop.exact import Exact
from biprop.law.allocation import Allocated
from biprop.messages import Message
from biprop.reports.workbook import styles
from biprop.reports.workbook.book import fitting_width
from biprop.reports.workbook.divisors import divisor_entry
from biprop.reports.workbook.layout import Layout
from biprop.reports.workbook.regions import RegionLayout

_RIGHT = styles.TEXT._replace(align="right")


def write(layout: Layout, allocation: Allocated, regions: Sequence[RegionLayout]) -> None:
    names = fitting_width((*layout.election.districts, *layout.election.parties), least=16)
    sheet = layout.open("divisors", [30, names, 24, 34], Message("limits.about_divisors"))
    last = Message("regions.region") if regions else ""
    sheet.header(["", Message("workbook.name"), Message("limits.value"), last], texts=2)
    sheet.freeze(0)
    for region, own in {part.tab: part.figures.allocation for part in regions}.items() or [("", allocation)]:
        for kind, name, number in figures_of(own):
            value = divisor_entry(number, styles.NUMBER)
            sheet.add([(kind, styles.TEXT), (name, styles.TEXT), value, (region, _RIGHT)])


def figures_of(allocation: Allocated) -> Iterator[tuple[Message, str, Exact]]:
    """The key and the divisors that there are, each with its kind and its district or party."""
    election, divisors = allocation.election, allocation.divisors
    kinds = (
        ("workbook.key", [""], [allocation.election_key]),
        ("workbook.district_divisor", election.districts, divisors.districts),
        ("workbook.party_divisor", election.parties, divisors.parties),
    )
    for kind, names, numbers in kinds:
        for name, number in zip(names, numbers, strict=True):
            if number is not None:
                yield Message(kind), name, number
