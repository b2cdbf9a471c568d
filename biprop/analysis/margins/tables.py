"""The lower apportionment after a shift, read from one table for each outcome of the upper apportionment.

The law seats the present votes once for each set of party seats that any shift leads to. A shift changes only
one district of that table, and the cycles through that district tell what follows.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from biprop.analysis.margins.cycles import Cycles, Row, by_district
from biprop.analysis.margins.dropped_winners import AtStake, DroppedWinners, PartySeats, cells_of
from biprop.analysis.margins.first_place import FirstPlaces
from biprop.analysis.margins.paths import Moves
from biprop.errors import InputError
from biprop.law.allocation import ListSeats, Winners
from biprop.law.contest import Contest
from biprop.law.lower import apportion_lists
from biprop.law.seated_table import SeatedTable
from biprop.law.urn import Urn
from biprop.law.winners import name_winners
from biprop.model.election import Cell
from biprop.model.lots import Decision
from biprop.rounding.problem import Ints

_TABLES_KEPT = 32  # the lists of one party lead to far fewer


class Seated(NamedTuple):
    """There is one table. It differs from the result by these `moves`."""

    moves: Moves
    cycles: Cycles
    row: Row


class _Table(NamedTuple):
    cycles: Cycles
    moves: dict[Cell, int]  # from the result to this table
    has_conflict: bool  # some winners are dropped although their party has seats


class Tables:
    """The `decisions` name winners after a tie for first place."""

    def __init__(self, contest: Contest, result: Ints, decisions: Sequence[Decision]) -> None:
        self._contest, self._result, self.first_places = contest, result, FirstPlaces(contest)
        winners = name_winners(contest, urn := Urn(decisions))
        self._winners, self._named = by_district(winners.cells), {lot.tie.district for lot in urn.lots}
        self._table = lru_cache(_TABLES_KEPT)(self._apportioned)
        self.exists = cache(lambda party_seats: SeatedTable.of(contest, party_seats).problem.has_table())
        self._dropped = DroppedWinners(contest, self._winners)

    def after(self, party_seats: PartySeats, cell: Cell, votes: Fraction) -> Seated | AtStake | None:
        """If the list had these votes. None where only an allocation can tell."""
        district, had = cell[0], self._contest.votes.units[cell]
        units = votes.numerator * self._contest.votes.scale // votes.denominator
        if (winners := self._winners_after(cell, units)) is None:
            return None
        table, is_same = self._table(party_seats), winners == self._winners.get(district, frozenset())
        # Other winners, or a further list, could settle a conflict otherwise.
        if table and (not table.has_conflict or (is_same and had)):
            kept = table.cycles.row(cell).winners if is_same else _with_seats(winners, party_seats)
            if seated := _seated(table, Row(*cell, units, kept)):
                return seated
        has_same_lists = had and units
        return self._dropped.at_stake(party_seats, district, winners) if has_same_lists else None

    def _winners_after(self, cell: Cell, units: int) -> frozenset[int] | None:
        """As in `law.winners`. None for a tie in a district whose winner was named."""
        strongest = self.first_places.strongest(*cell, units)
        if len(strongest) <= self._contest.district_seats[cell[0]]:
            return strongest
        return None if self._contest.election.districts[cell[0]] in self._named else frozenset()

    def _apportioned(self, party_seats: PartySeats) -> _Table | None:
        """The present votes with these party seats. None where that needs a lot, or is impossible."""
        winners = Winners(tuple(cells_of(self._winners)))
        try:
            kept, lower = apportion_lists(self._contest, party_seats, winners, Urn())
        except InputError:
            return None
        if not isinstance(lower, ListSeats):
            return None
        moved = self._contest.with_uncontested(lower.seats) - self._result
        return _Table(
            Cycles(self._contest, party_seats, lower.seats, kept.cells),
            {(row, column): int(moved[row, column]) for row, column in np.argwhere(moved).tolist()},
            any(_with_seats(self._winners[district], party_seats) for district in kept.dropped),
        )


def _with_seats(winners: frozenset[int], party_seats: PartySeats) -> frozenset[int]:
    """A district has no winner's seat if the party of any of its winners has no seat at all."""
    return winners if all(party_seats[party] for party in winners) else frozenset()


def _seated(table: _Table, row: Row) -> Seated | None:
    if (cycle := table.cycles.moves(row)) is None:
        return None
    seats = table.moves.copy()
    for cell, more in cycle:
        seats[cell] = seats.get(cell, 0) + more
    moves = tuple(sorted(move for move in seats.items() if move[1]))
    # Where the cycles lead back to the result, its own slack is needed, which this table does not have.
    return None if table.moves and not moves else Seated(moves, table.cycles, row)
