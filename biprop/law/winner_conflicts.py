"""Where the winner's seat contradicts the totals, it is dropped in the fewest districts.

ZG §52e para. 1b; GR Art. 28 para. 3. Two smallest sets of districts never give the same table: that table
would honour the winners of both, and so their common part would be a smaller set. Every choice is a real one.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from biprop.exact import exact_text
from biprop.law.allocation import Winners
from biprop.law.rules import preset_of
from biprop.law.seated_table import SeatedTable
from biprop.law.urn import Urn
from biprop.messages import Message
from biprop.model.election import Cell
from biprop.model.lots import MOST_OPTIONS, Option, Tie
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.rounding.first_seats import Drops, Promises, fewest_drops, honouring
from biprop.rounding.problem import TableProblem
from biprop.rounding.solve import solve

_UNSTATED = Message("rules.silent_on_conflicts")


def honour_winners(
    winners: Winners, seated: SeatedTable, rules: Rules, urn: Urn
) -> tuple[Winners, TableProblem]:
    """The winners that the totals allow, and the problem with their seats as minima."""
    if not winners.cells:
        return winners, seated.problem
    promises, seatless = _promises(winners.cells, seated)
    winners = _dropping(winners, seated, seatless, "law.winner_seatless")
    problem = honouring(seated.problem, promises)
    if (flow := problem.flow()) is not None and flow.complete:
        return winners, problem
    choice = _Choice(seated, promises)
    dropped = choice.settle(urn)
    notes = [Message("law.winner_ways")] * bool(choice.tied_cells)
    notes += [note for note in preset_of(rules).notes if note == _UNSTATED]
    winners = replace(winners, tied_cells=choice.tied_cells, notices=(*winners.notices, *map(Notice, notes)))
    if dropped is None:
        return replace(winners, undrawn=True), problem
    districts = {int(seated.districts[row]) for row in dropped}
    return _dropping(winners, seated, districts, "law.winner_dropped"), choice.without(dropped)


def _promises(winners: tuple[Cell, ...], seated: SeatedTable) -> tuple[Promises, set[int]]:
    """The winners by row and column, and the districts in which a winner's party has no seat at all."""
    row_of, column_of = (
        {at: index for index, at in enumerate(side.tolist())} for side in (seated.districts, seated.parties)
    )
    seatless = {district for district, party in winners if party not in column_of}
    promises: dict[int, list[int]] = {}
    for district, party in winners:
        if district not in seatless:
            promises.setdefault(row_of[district], []).append(column_of[party])
    return promises, seatless


def _dropping(winners: Winners, seated: SeatedTable, districts: set[int], key: str) -> Winners:
    if not districts:
        return winners
    names = [seated.election.districts[district] for district in sorted(districts)]
    return replace(
        winners,
        cells=tuple(cell for cell in winners.cells if cell[0] not in districts),
        dropped=tuple(sorted(districts.union(winners.dropped))),
        notices=(*winners.notices, Notice(Message(key, districts=names), prominent=True)),
    )


class _Choice:
    """The choice between the smallest sets of districts."""

    def __init__(self, seated: SeatedTable, promises: Promises) -> None:
        self._seated, self._promises = seated, promises
        self._name = {row: seated.election.districts[seated.districts[row]] for row in promises}
        self.tied_cells: tuple[Cell, ...] = ()

    def settle(self, urn: Urn) -> frozenset[int] | None:
        """The rows to drop. Where the ways are too many to list, one district is drawn at a time."""
        decided: dict[int, bool] = {}
        while (drops := self._fewest(decided)).contested:
            ways = self._listed(drops, decided)
            self.tied_cells = self.tied_cells or self._depending(drops, ways)
            choices = [way - drops.certain for way in ways] or [frozenset([row]) for row in drops.contested]
            options = {self._option(rows): rows for rows in choices}
            drawn = urn.draw(self._tie(drops, list(options), bool(ways)))
            if drawn is None:
                return None
            decided.update(dict.fromkeys(options[drawn[0]], False))
        return drops.certain

    def without(self, dropped: frozenset[int]) -> TableProblem:
        kept = {row: columns for row, columns in self._promises.items() if row not in dropped}
        return honouring(self._seated.problem, kept)

    def _fewest(self, decided: dict[int, bool]) -> Drops:
        return fewest_drops(self._seated.problem, self._promises, decided)

    def _listed(self, drops: Drops, decided: dict[int, bool]) -> list[frozenset[int]]:
        """All the ways; none if they are too many."""
        if len(drops.contested) > MOST_OPTIONS:
            return []
        ways = list(islice(self._ways(drops, decided), MOST_OPTIONS + 1))
        return ways if len(ways) <= MOST_OPTIONS else []

    def _ways(self, drops: Drops, decided: dict[int, bool]) -> Iterator[frozenset[int]]:
        if not drops.contested:
            yield drops.certain
            return
        for keep in False, True:
            branch = {**decided, min(drops.contested): keep}
            yield from self._ways(self._fewest(branch), branch)

    def _depending(self, drops: Drops, ways: list[frozenset[int]]) -> tuple[Cell, ...]:
        """The lists whose seats differ between the ways; where these are too many, the winners at stake."""
        if not ways:
            return tuple(sorted(self._seated.cell(row, column) for row, column in self._at_stake(drops)))
        solutions = [solve(self.without(way)) for way in ways]
        differs = np.ptp([solution.table for solution in solutions], axis=0) > 0
        for group in (group for solution in solutions for group in solution.ties):
            differs[group.rows, group.columns] = True
        return tuple(sorted(self._seated.cells(*differs.nonzero())))

    def _at_stake(self, drops: Drops) -> list[tuple[int, int]]:
        cells = [(row, column) for row in drops.contested for column in self._promises[row]]
        return sorted(cells, key=lambda cell: self._seated.election.list_name(self._seated.cell(*cell)))

    def _option(self, rows: frozenset[int]) -> Option:
        names = sorted(self._name[row] for row in rows)
        return Option(" + ".join(names), dropped_districts=tuple(names))

    def _tie(self, drops: Drops, options: list[Option], listed: bool) -> Tie:
        seated, cells, count = self._seated, self._at_stake(drops), drops.size - len(drops.certain)
        lists = [seated.cell(*cell) for cell in cells]
        evidence = [
            repr((seated.election.list_name(cell), exact_text(seated.election.votes[cell]), count))
            for cell in lists
        ]
        names = tuple(map(seated.election.list_name, lists))
        return Tie.between(
            "winner-seat", options, 1, evidence, lists=names, drops=count, one_at_a_time=not listed
        )
