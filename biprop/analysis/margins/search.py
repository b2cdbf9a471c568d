"""From event to event, until the table changes or the party has its seat."""

import heapq
import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from biprop.analysis.margins.changes import Change, Route, change_between
from biprop.analysis.margins.count import Recount
from biprop.analysis.margins.forecast import Course, Forecast, Forecaster
from biprop.analysis.margins.shift import GAIN, LOSS, NEVER, Shift, Steps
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


class _Trial(NamedTuple):
    """An allocation in place of a forecast, where none can be made."""

    result: Allocated
    recount: Recount | None  # None where the rules refuse the votes
    shift: Shift
    votes: int

    def stands(self) -> bool:
        return self.recount is not None and self.recount.only_gives(self.result.seats)

    def surely_gains(self) -> bool:
        party = self.shift.party
        wanted = int(self.result.seats[:, party].sum()) + 1
        return self.recount is not None and self.recount.surely_gives(party, wanted)

    def party_events(self) -> dict[Route, Steps]:
        return self.recount.party_events(self.shift) if self.recount else {}

    def table_events(self) -> dict[Route, Steps]:
        return self.recount.table_events(self.shift) if self.recount else {}

    def change(self, route: Route) -> Change:
        cell, then = (
            (self.shift.district, self.shift.party),
            self.recount.allocation if self.recount else None,
        )
        return change_between(self.result, then, cell, self.shift.sign, self.votes, route)


class Search:
    """The questions that can be put to a finished allocation."""

    def __init__(self, result: Allocated) -> None:
        self._result, self._start = result, Recount.behind(result)
        self._forecaster = Forecaster(result, self._start)
        stood = np.argwhere(result.election.votes.stood).tolist()
        self.lists: list[Cell] = [(d, p) for d, p in stood if d not in result.awaited]
        self._by_lot = None
        if not self._start.only_gives(result.seats):
            self._by_lot = change_between(result, self._start.allocation, (0, 0), GAIN, 0, None)

    @property
    def rests_on_lot(self) -> bool:
        return self._by_lot is not None

    def margin(self, cell: Cell) -> Margin:
        return Margin(cell, self._first_change(cell, GAIN), self._first_change(cell, LOSS))

    def extra_seat(self, party: int) -> ExtraSeat:
        """All the party's lists advance together, always the one with the nearest event."""
        courses = {cell: self._course(cell, GAIN) for cell in self.lists if cell[1] == party}
        ways: list[Change] = []
        queue: list[tuple[int, Cell, Route]] = []

        def advance(cell: Cell, then: Forecast | _Trial) -> None:
            if event := _nearest(then.party_events()):
                heapq.heappush(queue, (then.votes + event[0], cell, event[1]))

        for cell, course in courses.items():
            advance(cell, self._after(course, 0))
        while queue and not (ways and queue[0][0] > ways[0].votes):
            votes, cell, route = heapq.heappop(queue)
            if (then := self._after(courses[cell], votes)).surely_gains():
                ways.append(then.change(route))
            else:
                advance(cell, then)
        return ExtraSeat(party, tuple(ways))

    def _first_change(self, cell: Cell, sign: int) -> Change | None:
        if self._by_lot:
            return replace(self._by_lot, cell=cell, sign=sign)
        course = self._course(cell, sign)
        then, most = self._after(course, 0), NEVER if sign == GAIN else math.floor(course.shift.votes)
        while then.votes < most and (event := _nearest(then.table_events())):
            if then.votes + event[0] > most:
                break
            if not (then := self._after(course, then.votes + event[0])).stands():
                return then.change(event[1])
        return None

    def _course(self, cell: Cell, sign: int) -> Course:
        return Course(self._forecaster, self._start.shift(cell, sign))

    def _after(self, course: Course, votes: int) -> Forecast | _Trial:
        if (forecast := course.after(votes)) is not None:
            return forecast
        shift = course.shift
        count = self._start.after((shift.district, shift.party), shift.sign * votes) if votes else self._start
        return _Trial(self._result, count, shift.after(votes), votes)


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
    route = min(events, key=events.__getitem__, default=None)
    return None if route is None or events[route] == NEVER else (int(events[route]), route)
