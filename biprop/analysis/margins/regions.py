"""Margins with several regions. A vote moves seats only in its own, so each is searched by itself."""

from dataclasses import replace

from biprop.analysis.margins.changes import Change
from biprop.analysis.margins.search import ExtraSeat, Margin, Search
from biprop.law.allocation import Allocated, Region
from biprop.model.election import Cell


class RegionalSearch:
    """Answers as `Search` does. A lot makes the margins 0 only in its own region."""

    def __init__(self, result: Allocated) -> None:
        self._searches = [
            (region, Search(region.allocation))
            for region in result.regions
            if isinstance(region.allocation, Allocated)
        ]
        self._places = {
            region.cell(cell): (region, search, cell)
            for region, search in self._searches
            for cell in search.lists
        }
        self.lists = sorted(self._places)
        self.rests_on_lot = any(search.rests_on_lot for _, search in self._searches)

    def margin(self, cell: Cell) -> Margin:
        region, search, own_cell = self._places[cell]
        own = search.margin(own_cell)
        return Margin(cell, own.gain and _placed(own.gain, region), own.loss and _placed(own.loss, region))

    def extra_seat(self, party: int) -> ExtraSeat:
        ways = [
            _placed(way, region) for region, search in self._searches for way in search.extra_seat(party).ways
        ]
        fewest = min((way.votes for way in ways), default=0)
        return ExtraSeat(
            party, tuple(way for way in sorted(ways, key=lambda way: way.cell) if way.votes == fewest)
        )


def _placed(change: Change, region: Region) -> Change:
    """With its lists' positions in the whole election."""
    return replace(
        change,
        cell=region.cell(change.cell),
        moves=tuple((region.cell(cell), seats) for cell, seats in change.moves),
        tied_cells=tuple(map(region.cell, change.tied_cells)),
        region=region.known_as,
    )
