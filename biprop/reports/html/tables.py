"""The tables with a row for each district, as text in the page's language."""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from biprop.exact import Exact
from biprop.frozen import frozen
from biprop.law.allocation import Allocated
from biprop.law.findings import standing, uncontested_districts
from biprop.law.voters import voter_number
from biprop.messages import Message
from biprop.model.election import Cell, Election
from biprop.reports.html.environment import page_decimal, page_number
from biprop.reports.quotients import quotient_text
from biprop.rounding.methods import method

# A browser labours over more table cells than this; each district's lists are then one block of text.
MOST_CELLS = 5000
MARKS = {"lifted": "▲", "lot": "◆", "bounded": "■"}
# In em, as report.css prints them: the width of A4 in dense and in roomy type, and the widest columns.
_DENSE_PAGE, _ROOMY_PAGE, _WIDEST, _WIDEST_DISTRICT = 74, 58, 10, 13


@frozen
class Table:
    """A figure for each list, in panels of parties that each fit the width of a page."""

    texts: list[list[str]]
    panels: list[list[int]]
    roomy: bool  # whether larger type fits, and the seats beside the votes
    excluded: Sequence[list[int]] = ()  # further panels, of the parties that take no part


def list_title(election: Election, cell: Cell) -> Message:
    """In a form that needs no article, whatever the district is called."""
    return Message("selfcheck.list", district=election.districts[cell[0]], party=election.parties[cell[1]])


def marks(allocation: Allocated) -> dict[Cell, str]:
    found: dict[Cell, str] = {}
    cells = allocation.divisors.lifted, allocation.tied_cells, allocation.divisors.bounded
    for mark, marked in zip(MARKS.values(), cells, strict=True):
        for cell in marked:
            found[cell] = found.get(cell, "") + mark
    return found


def votes_table(allocation: Allocated, language: str) -> Table:
    election, divisors = allocation.election, allocation.divisors
    texts = [_texts(row, language) for row in election.votes.rows()]
    below = [election.votes.party_totals(), divisors.parties, allocation.party_seats or ()]
    margin = _width(_texts(divisors.districts, language), least=4.5)
    rows = [*texts, *(_texts(row, language) for row in below)]
    seats = _width(_texts(election.district_seats, language), least=0) + 1.2
    table = Table(texts, *_layout(allocation, standing(allocation), rows, margin, seats))
    admitted = [party for party in standing(allocation) if allocation.admitted[party]]
    if table.roomy or not admitted:
        return table
    # Where room is short, the parties without divisors must not push the districts' out of sight.
    excluded = [party for party in standing(allocation) if not allocation.admitted[party]]
    further, _ = _layout(allocation, excluded, rows)
    return Table(texts, *_layout(allocation, admitted, rows, margin, seats), further)


def voters_table(allocation: Allocated, language: str) -> Table:
    election, rules = allocation.election, allocation.rules
    apart = {*uncontested_districts(allocation), *allocation.awaited}
    places = 0 if rules.round_voter_numbers else 2
    texts = [
        [
            ""
            if votes is None or district in apart
            else page_number(voter_number(Fraction(votes), seats, rules), language, places)
            for votes in row
        ]
        for district, (row, seats) in enumerate(
            zip(election.votes.rows(), election.district_seats, strict=True)
        )
    ]
    return Table(texts, *_layout(allocation, standing(allocation), texts))


def quotients_table(allocation: Allocated, language: str) -> Table:
    rounding = method(allocation.lower_method)
    parties, districts = range(len(allocation.election.parties)), range(len(allocation.election.districts))
    quotients = [[allocation.quotient((district, party)) for party in parties] for district in districts]
    texts = [
        ["" if exact is None else page_decimal(quotient_text(exact, rounding), language) for exact in row]
        for row in quotients
    ]
    seated = [party for party in parties if allocation.divisors.parties[party] is not None]
    return Table(texts, *_layout(allocation, seated, texts))


def list_lines(allocation: Allocated, seats: Sequence[Sequence[int]], language: str) -> Iterator[str]:
    """For each district, a line for each list: ``7. Green: 1,234 → 2``. read.js reads them back."""
    election, marked = allocation.election, marks(allocation)
    heads = [f"{party}. {' '.join(name.split())[:30]}" for party, name in enumerate(election.parties, 1)]
    for district, (row, won) in enumerate(zip(election.votes.rows(), seats, strict=True)):
        yield "\n".join(
            f"{heads[party]}: {page_number(votes, language)} → "
            f"{page_number(won[party], language)}{marked.get((district, party), '')}"
            for party, votes in enumerate(row)
            if votes is not None
        )


def _texts(numbers: Iterable[Exact | int | None], language: str) -> list[str]:
    return ["" if number is None else page_number(number, language) for number in numbers]


def _layout(
    allocation: Allocated, parties: Sequence[int], rows: list[list[str]], margin: float = 0, seats: float = 0
) -> tuple[list[list[int]], bool]:
    """`margin` is the width of a last column, and `seats` what the seats add when beside the votes."""
    election = allocation.election
    fixed = (
        margin
        + _name_width(election.districts, 8, _WIDEST_DISTRICT)
        + _width([f"{sum(election.district_seats):,}"], 3.5)
    )
    widths = [
        _width([row[party] for row in rows], _name_width([election.parties[party]], 2, _WIDEST))
        for party in parties
    ]
    panels: list[list[int]] = []
    room = 0.0
    for party, width in zip(parties, widths, strict=True):
        if width > room:
            panels.append([])
            room = _DENSE_PAGE - fixed
        panels[-1].append(party)
        room -= width
    return panels, fixed + math.fsum(widths) + seats * len(widths) <= _ROOMY_PAGE


def _width(numbers: Iterable[str], least: float) -> float:
    widest = max(0.28 * (len(text) + sum(map(str.isdigit, text))) for text in numbers)
    return min(max(widest + 0.6, least), _WIDEST)


def _name_width(names: Iterable[str], least: float, most: float) -> float:
    """Names wrap between words. Capitals are broad, and the letters of other scripts can be square."""
    words = (word for name in names for word in name.split())
    widths = (
        math.fsum(1.1 if c > "\u036f" or c in "MWmw@" else 0.78 if c.isupper() else 0.6 for c in w)
        for w in words
    )
    return min(max(max(widths, default=0) + 0.6, least), most)
