"""The winners at stake where a lot must drop some, in too many ways to list (see `law.winner_conflicts`).

Votes then play no part beyond saying who stood and who came first. So districts that agree in that, in their
seats and in their bounds can change places, and one search answers for all of them.
"""

from collections import Counter
from collections.abc import Hashable, Mapping
from typing import NamedTuple

import numpy as np

from biprop.law.contest import Contest
from biprop.law.seated_table import SeatedTable
from biprop.law.winner_conflicts import promises_of
from biprop.model.election import Cell
from biprop.model.lots import MOST_OPTIONS
from biprop.rounding.covering import TooManySteps
from biprop.rounding.first_seats import Drops, DropSearch

PartySeats = tuple[int, ...]


class AtStake(NamedTuple):
    winners: tuple[Cell, ...]


class _Answer(NamedTuple):
    district: int  # the one that had the other winners
    lists: frozenset[int]  # the parties with votes there
    winners: tuple[Cell, ...]  # at stake; none if there is no such lot
    holds_with_fewer_lists: bool = False

    def holds_with(self, lists: frozenset[int]) -> bool:
        return lists <= self.lists if self.holds_with_fewer_lists else lists == self.lists


class DroppedWinners:
    def __init__(self, contest: Contest, winners: Mapping[int, frozenset[int]]) -> None:
        self._contest, self._winners = contest, winners
        self._answers: dict[Hashable, list[_Answer]] = {}

    def at_stake(self, party_seats: PartySeats, district: int, winners: frozenset[int]) -> AtStake | None:
        """If the district had these winners. None unless there is such a lot."""
        if winners == self._winners.get(district, frozenset()):
            district, winners = 0, self._winners.get(0, frozenset())  # any will do, since none changes
        lists = frozenset(np.flatnonzero(self._contest.votes.units[district]).tolist())
        answers = self._answers.setdefault((party_seats, winners, self._kind(district)), [])
        if (answer := next((own for own in answers if own.holds_with(lists)), None)) is None:
            answers.append(answer := _Answer(district, lists, *self._search(party_seats, district, winners)))
        if not answer.winners or answer.district == district:
            return AtStake(answer.winners) if answer.winners else None
        places = {answer.district: district, district: answer.district}
        return AtStake(tuple(sorted((places.get(row, row), party) for row, party in answer.winners)))

    def _kind(self, district: int) -> Hashable:
        contest = self._contest
        bounds = (own[district] for own in (contest.minimum_seats, contest.maximum_seats) if own is not None)
        return contest.district_seats[district], self._winners.get(district), *map(tuple, bounds)

    def _search(
        self, party_seats: PartySeats, district: int, winners: frozenset[int]
    ) -> tuple[tuple[Cell, ...], bool]:
        cells = cells_of({**self._winners, district: winners})
        seated = SeatedTable.of(self._contest, party_seats)
        if (drops := _unlisted_drops(seated, cells)) is None:
            return (), False
        contested = set(seated.districts[list(drops.contested)].tolist())
        # A district whose winners keep all its seats has no use for further lists. The district whose place
        # it takes does, but only to widen the choice, which is as wide as can be if the excess explains it.
        is_filled = len(winners) == self._contest.district_seats[district] and district not in contested
        is_filled &= all(party_seats[party] for party in winners)
        return tuple(cell for cell in cells if cell[0] in contested), is_filled and _is_only_excess(drops)


def cells_of(winners: Mapping[int, frozenset[int]]) -> list[Cell]:
    return sorted((district, party) for district, parties in winners.items() for party in parties)


def _unlisted_drops(seated: SeatedTable, winners: list[Cell]) -> Drops | None:
    promises, _ = promises_of(winners, seated)
    if not promises or not seated.problem.has_table():
        return None
    try:
        drops = DropSearch(seated.problem, promises).drops()
        return drops if drops.contested and not drops.listed(MOST_OPTIONS) else None
    except TooManySteps:
        return None


def _is_only_excess(drops: Drops) -> bool:
    """Whether just the first places beyond a party's seats are dropped, and any of its own can be those."""
    promises, seats = drops.search.promises, drops.search.problem.column_totals.tolist()
    first_places = Counter(column for columns in promises.values() for column in columns)
    excess = {
        column: count - seats[column] for column, count in first_places.items() if count > seats[column]
    }
    rows = {row for row, columns in promises.items() if not excess.keys().isdisjoint(columns)}
    is_shared = any(len(promises[row]) > 1 for row in rows)
    return (
        not (drops.certain or is_shared) and drops.contested == rows and drops.missing == sum(excess.values())
    )
