"""Everything that ``biprop margins`` says about a result."""

from collections.abc import Callable

from biprop.analysis.margins.changes import Change
from biprop.analysis.margins.regions import RegionalSearch
from biprop.analysis.margins.search import ExtraSeat, Margin, Search, closest_calls
from biprop.analysis.margins.surprises import Surprise, surprises
from biprop.frozen import frozen
from biprop.law.allocation import Allocated


@frozen
class Study:
    result: Allocated
    rests_on_lot: bool  # then every margin is 0, in the regions concerned if there are several
    margins: tuple[Margin, ...]  # one for each list that stood
    calls: tuple[Change, ...]  # the cheapest way to each different end, the closest first
    extra_seats: tuple[ExtraSeat, ...]  # the cheapest first
    surprises: tuple[Surprise, ...]


def study(result: Allocated, advance: Callable[[int], None] = lambda _: None) -> Study:
    """Work out every margin. `advance` hears of every list and every party that is done."""
    search, margins = RegionalSearch(result) if result.regions else Search(result), []
    # Party by party, since a party's lists lead to the same few tables.
    for cell in sorted(search.lists, key=lambda cell: cell[1]):
        margins.append(search.margin(cell))
        advance(1)
    margins.sort(key=lambda margin: margin.cell)
    changes = [change for margin in margins for change in (margin.gain, margin.loss) if change]
    calls = tuple(closest_calls(result, changes))
    extra_seats = _extra_seats(result, search, advance)
    return Study(result, search.rests_on_lot, tuple(margins), calls, extra_seats, surprises(result))


def _extra_seats(
    result: Allocated, search: Search | RegionalSearch, advance: Callable[[int], None]
) -> tuple[ExtraSeat, ...]:
    """Nothing where the parties' seats were given or drawn: votes did not decide them."""
    election = result.election
    if election.party_seats is not None or result.tied_parties:
        return ()
    found = []
    for party in sorted(range(len(election.parties)), key=election.parties.__getitem__):
        if election.may_win[party]:
            found.append(search.extra_seat(party))
        advance(1)
    return tuple(sorted(found, key=lambda seat: (not seat.ways, seat.ways[0].votes if seat.ways else 0)))
