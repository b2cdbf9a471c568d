"""Lots for tied seats, among parties or among lists (GR Art. 28 para. 5; ZG §52e para. 3)."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from biprop.exact import exact_text
from biprop.law.seated_table import SeatedTable
from biprop.law.urn import Urn
from biprop.model.lots import MOST_OPTIONS, Option, Stage, Tie, digest
from biprop.rounding import single
from biprop.rounding.arcs import Arcs
from biprop.rounding.problem import Ints
from biprop.rounding.proof import prove
from biprop.rounding.solve import Solution
from biprop.rounding.ties import alternatives, give_seat


def party_tie(
    problem: single.DivisorProblem, shares: single.Shares, parties: Sequence[str], district: str | None = None
) -> Tie:
    """The tie for the last seats of the upper apportionment, or of one district by itself."""
    stage: Stage = "upper" if district is None else "district"
    options = [Option(parties[party], parties[party], shares.seats[party]) for party in shares.tied]
    evidence = [
        repr(
            (
                district,
                option.name,
                exact_text(Fraction(problem.units[party], problem.scale)),
                option.sure_seats,
            )
        )
        for party, option in zip(shares.tied, options, strict=True)
    ]
    return Tie.between(stage, options, shares.open_seats, evidence, district=district)


def seats_drawn(shares: single.Shares, drawn: Sequence[Option], parties: Sequence[str]) -> tuple[int, ...]:
    """The seats once a `party_tie` has fallen on these options."""
    return shares.given_to({parties.index(option.name) for option in drawn})


def settle_ties(solution: Solution, seated: SeatedTable, urn: Urn) -> Solution | None:
    """The solution as the lots decide it, proved again; None while any is pending."""
    if not solution.ties:
        return solution
    table, settled = solution.table.copy(), True
    for group in solution.ties:
        settled &= _Drawing(seated, table, group, urn).settle(group)
    if not settled:
        return None
    if (proof := prove(solution.problem, table, solution.divisors)).flaws:
        raise AssertionError("the table that was drawn failed its proof")
    return replace(solution, table=table, ties=proof.ties)


class _Drawing:
    """The lots for one group of tied lists. Each outcome goes into the table."""

    def __init__(self, seated: SeatedTable, table: Ints, group: Arcs, urn: Urn) -> None:
        self._seated, self._table, self._urn = seated, table, urn
        cells = _cells(group)
        self._names = {cell: seated.election.list_name(seated.cell(*cell)) for cell in cells}
        self._fewer = dict(zip(cells, (table[group.rows, group.columns] - group.down).tolist(), strict=True))
        votes = seated.election.votes
        figures = (
            repr((self._names[cell], exact_text(votes[seated.cell(*cell)]), self._fewer[cell]))
            for cell in cells
        )
        self._evidence = digest(*sorted(figures))

    def settle(self, whole: Arcs) -> bool:
        groups, settled = [whole], True
        while groups:
            group = groups.pop()
            ways = alternatives(group, MOST_OPTIONS)
            rest = self._one_seat(group) if ways is None else self._all_seats(group, ways)
            settled &= rest is not None
            groups += rest or ()
        return settled

    def _all_seats(self, group: Arcs, ways: list[Arcs]) -> list[Arcs] | None:
        """Each way to place the tied seats is one option."""
        options = {self._option(way.take(way.down)): way for way in ways}
        drawn = self._draw(group, list(options))
        if drawn is None:
            return None
        self._enter(group, options[drawn])
        return []

    def _one_seat(self, group: Arcs) -> list[Arcs] | None:
        """Draw one seat in the first district by name, and give the groups that remain tied."""
        districts = self._seated.election.districts
        row = min(np.unique(group.rows).tolist(), key=lambda row: districts[self._seated.districts[row]])
        options = {
            self._option(group.take(np.array([at]))): at for at in np.flatnonzero(group.rows == row).tolist()
        }
        drawn = self._draw(group, list(options), districts[self._seated.districts[row]])
        if drawn is None:
            return None
        way = give_seat(group, options[drawn])
        self._enter(group, way)
        return way.take(np.arange(len(way.rows)) != options[drawn]).cycles()

    def _draw(self, group: Arcs, options: list[Option], district: str | None = None) -> Option | None:
        cells = self._by_name(group)
        tie = Tie.between(
            "lower",
            options,
            1,
            [self._evidence],
            district=district,
            lists=tuple(self._names[cell] for cell in cells),
            sure_seats=tuple(self._fewer[cell] for cell in cells),
            one_at_a_time=district is not None,
        )
        drawn = self._urn.draw(tie)
        return None if drawn is None else drawn[0]

    def _option(self, holders: Arcs) -> Option:
        lists = tuple(self._names[cell] for cell in self._by_name(holders))
        return Option(" + ".join(f"{party} @ {district}" for district, party in lists), lucky_lists=lists)

    def _by_name(self, arcs: Arcs) -> list[tuple[int, int]]:
        return sorted(_cells(arcs), key=self._names.__getitem__)

    def _enter(self, before: Arcs, after: Arcs) -> None:
        self._table[after.rows, after.columns] += after.down.astype(np.int64) - before.down


def _cells(arcs: Arcs) -> list[tuple[int, int]]:
    return list(zip(arcs.rows.tolist(), arcs.columns.tolist(), strict=True))
