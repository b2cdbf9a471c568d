"""The lower apportionment: seats for the lists, by district and party divisors (GR Art. 28; ZG §52e)."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from biprop.exact import Exact
from biprop.frozen import frozen
from biprop.law.allocation import Conflict, Divisors, ListSeats, Undrawn, Winners
from biprop.law.conflicts import explain_table
from biprop.law.contest import Contest
from biprop.law.seat_lots import settle_ties
from biprop.law.seated_table import SeatedTable, spread
from biprop.law.urn import Urn
from biprop.law.winner_conflicts import honour_winners
from biprop.model.election import Cell
from biprop.rounding import single
from biprop.rounding.divisors.short import checked, short_divisors
from biprop.rounding.problem import Floats
from biprop.rounding.solve import Solution, solve


@frozen(eq=False)
class LowerApportionment(ListSeats):
    """The lists' seats, with the proved solution that their divisors come from."""

    seated: SeatedTable
    solution: Solution
    winners: tuple[Cell, ...]

    def divisors(self) -> Divisors:
        return self._short_divisors

    @cached_property
    def _short_divisors(self) -> Divisors:
        """Kept here, since an outcome is copied for every notice that it gains."""
        seated, solution = self.seated, self.solution
        # A single district needs no party divisors, unless its seats came from a lot or from elsewhere.
        plain = _one_divisor(solution) if len(solution.table) == 1 else None
        short = (plain and checked(solution, plain)) or short_divisors(
            solution, _liftable(seated, self.winners)
        )
        held = {seated.cell(*cell) for cell in short.raised + short.capped}
        lifted = {seated.cell(*cell) for cell in short.raised if solution.table[cell] == 1} & set(
            self.winners
        )
        return Divisors(
            spread(short.rows, seated.districts, len(seated.election.districts)),
            spread(short.columns, seated.parties, len(seated.election.parties)),
            tuple(sorted(lifted)),
            tuple(sorted(held - lifted)),
        )

    def fair_shares(self) -> Floats:
        from biprop.fitting.engine import fair_shares  # five modules that no seat needs

        problem = self.seated.problem
        weights = np.exp(problem.log_votes - problem.log_votes.max(axis=1, keepdims=True))
        return self.seated.whole(fair_shares(weights, problem.row_totals, problem.column_totals))


def apportion_lists(
    contest: Contest, party_seats: Sequence[int], winners: Winners, urn: Urn
) -> tuple[Winners, ListSeats | Undrawn | Conflict]:
    """Give the lists their seats, so that every district and every party gets its total.

    A list's seats are its votes ÷ district divisor ÷ party divisor, rounded; a winner has at least one.
    The winners come back without those that the totals rule out.
    """
    if not any(party_seats):
        return winners, ListSeats(np.zeros(contest.votes.units.shape, dtype=np.int64))
    seated = SeatedTable.of(contest, party_seats)
    if not seated.problem.has_table():
        return winners, explain_table(seated, seated.problem.flow())
    winners, problem = honour_winners(winners, seated, contest.rules, urn)
    if winners.undrawn:
        return winners, Undrawn()
    solution = solve(problem)
    tied = tuple(cell for group in solution.ties for cell in seated.cells(group.rows, group.columns))
    if (settled := settle_ties(solution, seated, urn)) is None:
        return winners, Undrawn(tied_cells=tied)
    return winners, LowerApportionment(
        seated.whole(settled.table), seated, settled, winners.cells, tied_cells=tied
    )


def _liftable(seated: SeatedTable, winners: tuple[Cell, ...]) -> np.ndarray:
    """The winners to whom no minimum already gives a seat; without winners, the lists with a minimum."""
    if not winners:
        return seated.problem.min_seats > 0
    liftable = np.zeros(seated.election.votes.units.shape, dtype=bool)
    liftable[[district for district, _ in winners], [party for _, party in winners]] = True
    return np.asarray(liftable[seated.districts[:, None], seated.parties] & (seated.problem.min_seats == 0))


def _one_divisor(solution: Solution) -> list[Exact] | None:
    problem, seats = solution.problem, solution.table[0].tolist()
    votes = [Fraction(units, problem.scale) for units in problem.units[0].tolist()]
    divisor = single.divisor(single.DivisorProblem.of(votes, sum(seats), problem.method), seats)
    return None if divisor is None else [divisor, *[Fraction(1)] * len(seats)]
