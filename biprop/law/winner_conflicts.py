"""Where the winner's seat contradicts the totals, it is dropped in the fewest districts.

ZG §52e para. 1b; GR Art. 28 para. 3. Two smallest sets of districts never give the same table: that table
would honour the winners of both, and so their common part would be a smaller set. Every choice is a real one.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from biprop.errors import InputError
from biprop.exact import exact_text
from biprop.law.allocation import Winners
from biprop.law.rules import preset_of
from biprop.law.seated_table import SeatedTable
from biprop.law.urn import Urn
from biprop.messages import Message
from biprop.model.election import Cell, Election, ListName
from biprop.model.lots import MOST_OPTIONS, Lot, Option, Tie
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.rounding.covering import TooManySteps
from biprop.rounding.first_seats import Drops, DropSearch, Promises, honouring
from biprop.rounding.problem import TableProblem
from biprop.rounding.solve import solve

_UNSTATED = Message("rules.silent_on_conflicts")


def honour_winners(
    winners: Winners, seated: SeatedTable, rules: Rules, urn: Urn
) -> tuple[Winners, TableProblem]:
    """The winners that the totals allow, and the problem with their seats as minima."""
    if not winners.cells:
        return winners, seated.problem
    promises, seatless = promises_of(winners.cells, seated)
    winners = _dropping(winners, seated, seatless, "law.winner_seatless")
    problem = honouring(seated.problem, promises)
    if problem.has_table():
        return winners, problem
    choice = _Choice(seated, promises)
    with within_limit(seated, promises):
        dropped = choice.settle(urn)
    notes = [Notice(Message("law.winner_ways"))] * bool(choice.tied_cells)
    if choice.passed_over:
        notes.append(Notice(Message("winner_lots.passed_over", districts=choice.passed_over)))
    notes += [Notice(note, for_operator=True) for note in preset_of(rules).notes if note == _UNSTATED]
    winners = replace(winners, tied_cells=choice.tied_cells, notices=(*winners.notices, *notes))
    if dropped is None:
        return replace(winners, undrawn=True), problem
    districts = {int(seated.districts[row]) for row in dropped}
    return _dropping(winners, seated, districts, "law.winner_dropped"), choice.without(dropped)


@contextmanager
def within_limit(seated: SeatedTable, promises: Promises) -> Iterator[None]:
    """Refuse the election if the search for the fewest districts gives up."""
    try:
        yield
    except TooManySteps:
        shared = sorted(row for row, columns in promises.items() if len(columns) > 1) or list(promises)
        names = sorted(seated.election.districts[seated.districts[row]] for row in shared)
        raise InputError(Message("winner_lots.too_hard", districts=names)) from None


def promises_of(winners: Sequence[Cell], seated: SeatedTable) -> tuple[Promises, set[int]]:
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


class _Winner(NamedTuple):
    name: ListName
    cell: Cell
    row: int
    figures: str  # its name and votes, as a tie's id has them

    @classmethod
    def of(cls, election: Election, cell: Cell, row: int) -> "_Winner":
        name = election.list_name(cell)
        return cls(name, cell, row, f"{name!r}, {exact_text(election.votes[cell])!r}")


class _Choice:
    """The choice between the smallest sets of districts."""

    def __init__(self, seated: SeatedTable, promises: Promises) -> None:
        self._seated, self._promises = seated, promises
        self._name = {row: seated.election.districts[seated.districts[row]] for row in promises}
        self._row = {name: row for row, name in self._name.items()}
        self._alone = {row: self._option([row]) for row in promises}
        cells = {seated.cell(row, column): row for row, columns in promises.items() for column in columns}
        self._winners = sorted(_Winner.of(seated.election, cell, row) for cell, row in cells.items())
        self.tied_cells: tuple[Cell, ...] = ()
        self.passed_over: list[str] = []

    def settle(self, urn: Urn) -> frozenset[int] | None:
        """The rows to drop; None while a lot is pending."""
        drops = DropSearch(self._seated.problem, self._promises).drops()
        while drops.contested:
            ways = drops.listed(MOST_OPTIONS)
            self.tied_cells = self.tied_cells or self._depending(drops, ways)
            tie = self._one_step(drops, ways)
            # Version 1.0.0 asked for one district at a time, and such lots still count.
            drawn = urn.draw(tie) if ways else urn.recall(tie) or self._draw_all(drops, tie, urn)
            if drawn is None:
                return None
            drops = drops.dropping(rows := self._rows(drawn))
            self.passed_over += [self._name[row] for row in rows if row not in drops.certain]
        return drops.certain

    def without(self, dropped: frozenset[int]) -> TableProblem:
        return honouring(self._seated.problem, self._promises, but=dropped)

    def _draw_all(self, drops: Drops, one_step: Tie, urn: Urn) -> list[Option] | None:
        """Where the ways are too many to list, the districts are drawn themselves, all in one round."""
        way = cache(partial(self._trial_way, drops))

        def trial(tie: Tie, seed: str) -> Lot:
            return Lot(tie, tuple(own for own in tie.options if self._row[own.name] in way(seed)), seed=seed)

        ties = [
            self._tie([self._alone[row] for row in rows], count, rows, count, stands_for=one_step)
            for rows, count in drops.contests()
        ]
        outcomes = [urn.draw(tie, trial) for tie in sorted(ties, key=lambda tie: tie.lists)]
        return None if None in outcomes else [option for drawn in outcomes for option in drawn or ()]

    def _trial_way(self, drops: Drops, seed: str) -> frozenset[int]:
        """A seed draws step by step, so that it gives the same seats in every release."""
        urn = Urn(seed=seed)
        while drops.contested:
            drawn = urn.draw(self._one_step(drops, drops.listed(MOST_OPTIONS)))
            drops = drops.dropping(self._rows(drawn or ()))
        return drops.certain

    def _one_step(self, drops: Drops, ways: list[frozenset[int]]) -> Tie:
        """The lot between the ways; without any, between the districts that could be dropped next."""
        options = [self._option(way - drops.certain) for way in ways]
        options = options or [self._alone[row] for row in drops.contested]
        return self._tie(options, 1, drops.contested, drops.missing, one_at_a_time=not ways)

    def _depending(self, drops: Drops, ways: list[frozenset[int]]) -> tuple[Cell, ...]:
        """The lists whose seats differ between the ways; where these are too many, the winners at stake."""
        if not ways:
            return tuple(sorted(own.cell for own in self._winners if own.row in drops.contested))
        solutions = [solve(self.without(way)) for way in ways]
        differs = np.ptp([solution.table for solution in solutions], axis=0) > 0
        for group in (group for solution in solutions for group in solution.ties):
            differs[group.rows, group.columns] = True
        return tuple(sorted(self._seated.cells(*differs.nonzero())))

    def _option(self, rows: Iterable[int]) -> Option:
        names = sorted(self._name[row] for row in rows)
        return Option(" + ".join(names), dropped_districts=tuple(names))

    def _rows(self, drawn: Iterable[Option]) -> list[int]:
        return [self._row[name] for option in drawn for name in option.dropped_districts]

    def _tie(
        self, options: list[Option], count: int, rows: Collection[int], drops: int, **more: object
    ) -> Tie:
        winners, end = [own for own in self._winners if own.row in rows], f", {drops})"
        lists, evidence = tuple(own.name for own in winners), [f"({own.figures}{end}" for own in winners]
        return Tie.between("winner-seat", options, count, evidence, lists=lists, drops=drops, **more)
