"""report.xlsx: the published figures as plain numbers, and everything that follows from them as formulas."""

from dataclasses import field, fields, replace

from biprop.errors import InputError
from biprop.exact import Exact
from biprop.frozen import frozen
from biprop.law.allocation import Allocated, Allocation, Divisors
from biprop.messages import Message, shorten
from biprop.model.claim import Claim
from biprop.reports.marks import stamps
from biprop.reports.workbook import (
    candidates,
    divisor_list,
    lower,
    record,
    regions,
    result,
    seats,
    upper,
    votes,
)
from biprop.reports.workbook.book import Book, SheetContent, area
from biprop.reports.workbook.checks import Checks
from biprop.reports.workbook.figures import FormulaValues
from biprop.reports.workbook.layout import (
    FIRST_PARTY,
    FIRST_ROW,
    MOST_LISTS_WITH_FORMULAS,
    WITH_FORMULAS,
    Layout,
)
from biprop.reports.workbook.marks import Marks
from biprop.reports.workbook.worksheets import LONGEST_TEXT

_CELLS_PER_LIST = 6


def render(allocation: Allocation, language: str) -> bytes:
    election = allocation.election
    for name in (*election.districts, *election.parties, *(person.name for person in election.candidates)):
        if len(name) > LONGEST_TEXT:  # cut off, it would be read back as another name
            raise InputError(Message("limits.long_name", name=shorten(name), limit=LONGEST_TEXT))
    cells = _CELLS_PER_LIST * (election.votes.units.size + len(election.candidates))
    layout = Layout(allocation, Book(_title(allocation, language), language, cells))
    layout.book.has_formulas = election.votes.units.size <= MOST_LISTS_WITH_FORMULAS
    layout.book.marks = " · ".join(map(layout.book.words, stamps(allocation).values()))
    _write_figures(layout)
    if election.candidates:
        candidates.write(layout)
    record.write(layout)
    return layout.book.close()


def contents(allocation: Allocation, published: Claim, language: str) -> dict[str, SheetContent]:
    """What the sheets with formulas hold when they show the published key and divisors, by their keys."""
    book = Book(_title(allocation, language), language, for_comparing=True)
    _write_figures(layout := Layout(_with_divisors(allocation, published), book))
    keys: dict[str, str] = {layout.tab_of(key): key for key in WITH_FORMULAS}
    keys |= {region.tab: region.key for region in regions.layouts(layout)}
    return {keys[sheet.content.name]: sheet.content for sheet in book.sheets if sheet.content.name in keys}


def _title(allocation: Allocation, language: str) -> str:
    return allocation.election.looks.title_in(language) or Message("workbook.untitled").text(language)


def _with_divisors(allocation: Allocation, published: Claim) -> Allocation:
    if (
        not isinstance(allocation, Allocated)
        or published.district_divisors is None
        or published.party_divisors is None
    ):
        return allocation
    divisors = Divisors(
        tuple(map(published.district_divisors.get, allocation.election.districts)),
        tuple(map(published.party_divisors.get, allocation.election.parties)),
    )
    parts = []
    for region in allocation.regions:
        own = replace(
            (published.regions or {}).get(region.key, Claim()), district_divisors=published.district_divisors
        )
        parts.append(replace(region, allocation=_with_divisors(region.allocation, own)))
    return showing(
        replace(allocation, regions=tuple(parts)) if parts else allocation, published.election_key, divisors
    )


@frozen(eq=False, kw_only=True)
class _Showing(Allocated):
    election_key: Exact | None = field()
    divisors: Divisors = field()


def showing(allocation: Allocated, election_key: Exact | None, divisors: Divisors) -> Allocated:
    """The same result with this key and these divisors, in place of those that it would work out."""
    same = {part.name: getattr(allocation, part.name) for part in fields(Allocated)}
    return _Showing(**same, election_key=election_key, divisors=divisors)


def _write_figures(layout: Layout) -> None:
    if isinstance(layout.allocation, Allocated):
        _write_result(layout, FormulaValues(layout.allocation, layout.votes))
    else:
        result.write_none(layout)
        votes.write(layout)


def _write_result(layout: Layout, figures: FormulaValues) -> None:
    parts = regions.layouts(layout)
    marks = Marks(figures.allocation)
    checks = Checks(layout, figures, parts) if layout.book.has_formulas else None
    result.write(layout, figures, marks, checks, parts or [layout])
    seats.write(layout, figures, marks)
    votes.write(layout)
    if checks is None:
        divisor_list.write(layout, figures.allocation, parts)
        return
    for region in parts:
        regions.write(region)
    if not parts:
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
