"""The part of an election that the lower apportionment works on: the districts and parties with seats."""

from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from biprop.frozen import frozen
from biprop.law.contest import Contest
from biprop.model.election import Cell, Election
from biprop.rounding.methods import method
from biprop.rounding.problem import Ints, TableProblem

Value = TypeVar("Value")


@frozen(eq=False)
class SeatedTable:
    """Row r of the problem is district ``districts[r]``, and likewise for the columns.

    They are sorted by seats, votes and name, so that not even the divisors depend on the input's order.
    """

    election: Election
    districts: Ints
    parties: Ints
    problem: TableProblem

    @classmethod
    def of(cls, contest: Contest, party_seats: Sequence[int]) -> "SeatedTable":
        election, units, rounding = contest.election, contest.votes.units, method(contest.rules.lower_method)
        districts = _with_seats(contest.district_seats, units.sum(axis=1), election.districts)
        if election.party_seats is not None and contest.minimum_seats is not None:
            # A party given no seats stays in if a list of it has a minimum, so that the conflict is found.
            claims = np.maximum(party_seats, contest.minimum_seats[districts].sum(axis=0)).tolist()
        else:
            claims = party_seats
        parties = _with_seats(claims, units.sum(axis=0), election.parties)
        min_seats, max_seats = (
            None if bounds is None else _part(bounds, districts, parties)
            for bounds in (contest.minimum_seats, contest.maximum_seats)
        )
        totals = np.array(contest.district_seats)[districts], np.array(party_seats)[parties]
        problem = TableProblem.of(
            _part(units, districts, parties), *totals, rounding, contest.votes.scale, min_seats, max_seats
        )
        return cls(election, districts, parties, problem)

    def cell(self, row: int, column: int) -> Cell:
        return int(self.districts[row]), int(self.parties[column])

    def cells(self, rows: Ints, columns: Ints) -> list[Cell]:
        return list(zip(self.districts[rows].tolist(), self.parties[columns].tolist(), strict=True))

    def whole(self, table: NDArray[Any]) -> NDArray[Any]:
        """The table in the election's order, with zeros for all that was set aside."""
        whole = np.zeros(self.election.votes.units.shape, dtype=table.dtype)
        whole[self.districts[:, None], self.parties] = table
        return whole


def spread(values: Sequence[Value], positions: Ints, length: int) -> tuple[Value | None, ...]:
    """The values at their positions, with None between."""
    placed = dict(zip(positions.tolist(), values, strict=True))
    return tuple(map(placed.get, range(length)))


def _with_seats(seats: Sequence[int], votes: NDArray[Any], names: Sequence[str]) -> Ints:
    ranked = sorted(zip(seats, votes.tolist(), names, range(len(names)), strict=True), reverse=True)
    return np.array([position for own, _, _, position in ranked if own], dtype=np.int64)


def _part(table: NDArray[Any], rows: Ints, columns: Ints) -> NDArray[Any]:
    return table.take(rows, axis=0).take(columns, axis=1)
