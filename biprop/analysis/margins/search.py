"""From event to event, until the table changes or the party has its seat."""

import heapq
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import numpy as np

from biprop.analysis.margins.changes import Change, change_between
from biprop.analysis.margins.count import Recount, Route
from biprop.analysis.margins.shift import GAIN, LOSS, NEVER, Steps
from biprop.frozen import frozen
from biprop.law.allocation import Allocated
from biprop.model.election import Cell, ListName


@frozen
class Margin:
    """None where no number of votes changes the result."""

    cell: Cell
    gain: Change | None
    loss: Change | None

    @property
    def votes(self) -> tuple[int | None, int | None]:
        return self.gain.votes if self.gain else None, self.loss.votes if self.loss else None


@frozen
class ExtraSeat:
    """The lists in which the fewest added votes make sure of one more seat for the party; none if none do."""

    party: int
    ways: tuple[Change, ...]


class Search:
    """The questions that can be put to a finished allocation."""

    def __init__(self, result: Allocated) -> None:
        self._result, self._table, self._start = result, result.seats, Recount.behind(result)
        stood = np.argwhere(result.election.votes.stood).tolist()
        self.lists: list[Cell] = [(d, p) for d, p in stood if d not in result.awaited]
        self._gains: dict[Cell, Change | None] = {}  # an extra seat is often a margin worked out before
        self._by_lot = None
        if not self._start.only_gives(self._table):
            self._by_lot = change_between(result, self._start.allocation, (0, 0), GAIN, 0, None)

    @property
    def rests_on_lot(self) -> bool:
        return self._by_lot is not None

    def margin(self, cell: Cell) -> Margin:
        self._gains[cell] = gain = self._first_change(cell, GAIN)
        return Margin(cell, gain, self._first_change(cell, LOSS))

    def extra_seat(self, party: int) -> ExtraSeat:
        """All the party's lists advance together, always the one with the nearest event."""
        wanted, ways = int(self._table[:, party].sum()) + 1, list[Change]()
        queue: list[tuple[int, Cell, Route]] = []

        def advance(count: Recount, cell: Cell, votes: int) -> None:
            if event := _nearest(count.party_events(count.shift(cell, GAIN))):
                heapq.heappush(queue, (votes + event[0], cell, event[1]))

        for cell in self.lists:
            if cell[1] == party:
                advance(self._start, cell, 0)
        while queue and not (ways and queue[0][0] > ways[0].votes):
            votes, cell, route = heapq.heappop(queue)
            known = self._gains.get(cell)
            if known and known.votes == votes and known.party_moves.get(party, 0) > 0:
                ways.append(replace(known, route=route))
                continue
            count = self._start.after(cell, votes)
            if count and count.surely_gives(party, wanted):
                ways.append(change_between(self._result, count.allocation, cell, GAIN, votes, route))
            elif count:
                advance(count, cell, votes)
        return ExtraSeat(party, tuple(ways))

    def _first_change(self, cell: Cell, sign: int) -> Change | None:
        if self._by_lot:
            return replace(self._by_lot, cell=cell, sign=sign)
        count, votes = self._start, 0
        most = NEVER if sign == GAIN else self._result.election.votes[cell]
        while votes + 1 <= most:
            events = count.table_events(shift := count.shift(cell, sign))
            if (event := _nearest(events)) is None or (votes := votes + event[0]) > most:
                break
            comes_first = count is self._start and list(events.values()).count(votes) == 1
            if comes_first and (moves := count.foreseen(shift, event[1], votes)):
                return Change(cell, sign, votes, event[1], "seats-move", moves)
            then = self._start.after(cell, sign * votes)
            if then is None or not then.only_gives(self._table):
                allocation = then.allocation if then else None
                return change_between(self._result, allocation, cell, sign, votes, event[1])
            count = then
        return None


def closest_calls(result: Allocated, changes: Iterable[Change]) -> list[Change]:
    """The cheapest way to each different end. A seat that changes party is one end in its whole region."""
    calls: dict[object, Change] = {}
    for change in sorted(changes, key=partial(_rank, result)):
        moves = tuple(change.party_moves.items()) or change.moves
        calls.setdefault(
            (change.region, change.outcome, moves, change.tied_parties, change.tied_cells), change
        )
    return [change for change in calls.values() if change.votes]


def _rank(result: Allocated, change: Change) -> tuple[int, int, ListName]:
    """The fewest votes first. Names order equal ones, so that the input's order does not."""
    return change.votes, -change.sign, result.election.list_name(change.cell)


def _nearest(events: dict[Route, Steps]) -> tuple[int, Route] | None:
    """Of events at the same number of votes, the law's earliest step."""
    route = min(events, key=events.__getitem__)
    return None if events[route] == NEVER else (int(events[route]), route)
