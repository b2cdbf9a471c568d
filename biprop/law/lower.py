"""The lower apportionment: seats for the lists, by district and party divisors (GR Art. 28; ZG §52e)."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from biprop.exact import Exact
from biprop.law.allocation import Allocation, Divisors
from biprop.law.conflicts import explain_table
from biprop.law.contest import Contest
from biprop.law.frame import Frame, spread
from biprop.law.urn import Urn
from biprop.model.election import Cell
from biprop.rounding import single
from biprop.rounding.methods import method
from biprop.rounding.problem import Floats, Problem
from biprop.rounding.solve import Solution, solve


def apportion_lists(so_far: Allocation, contest: Contest, urn: Urn) -> Allocation:
    assert so_far.upper_seats is not None
    if not any(so_far.upper_seats):
        return replace(so_far, seats=np.zeros(contest.votes.units.shape, dtype=np.int64))
    frame = Frame.of(so_far.election, contest, so_far.upper_seats, method(so_far.rules.lower_method))
    flow = frame.problem.flow()
    if flow is None or not flow.complete:
        return replace(so_far, status="impossible", conflict=explain_table(frame, flow))
    if not so_far.winners:
        return _round(so_far, frame, frame.problem, urn)
    from biprop.law.winner_conflicts import honour_winners

    so_far, problem = honour_winners(so_far, frame, urn)
    return so_far if problem is None else _round(so_far, frame, problem, urn)


def _round(so_far: Allocation, frame: Frame, problem: Problem, urn: Urn) -> Allocation:
    solution = solve(problem)
    if solution.ties:
        from biprop.law.lower_lots import settle_ties

        tied = {cell for group in solution.ties for cell in frame.cells(group.rows, group.columns)}
        so_far = replace(so_far, tied_cells=tuple(sorted(tied.union(so_far.tied_cells))))
        if (settled := settle_ties(solution, frame, urn)) is None:
            return replace(so_far, status="lot-needed")
        solution = settled
    return replace(
        so_far,
        seats=frame.whole(solution.table),
        find_divisors=partial(_divisors, frame, solution, so_far.winners),
        find_fair_shares=partial(_fair_shares, frame),
    )


def _divisors(frame: Frame, solution: Solution, winners: tuple[Cell, ...]) -> Divisors:
    from biprop.rounding.divisors.short import checked, short_divisors

    # A single district needs no party divisors, unless its seats came from a lot or from elsewhere.
    plain = _one_divisor(solution) if len(solution.table) == 1 else None
    short = (plain and checked(solution, plain)) or short_divisors(solution, _liftable(frame, winners))
    held = {frame.cell(*cell) for cell in short.raised + short.capped}
    lifted = {frame.cell(*cell) for cell in short.raised if solution.table[cell] == 1}.intersection(winners)
    return Divisors(
        spread(short.rows, frame.districts, len(frame.election.districts)),
        spread(short.columns, frame.parties, len(frame.election.parties)),
        tuple(sorted(lifted)),
        tuple(sorted(held - lifted)),
    )


def _liftable(frame: Frame, winners: tuple[Cell, ...]) -> np.ndarray:
    """The winners that no minimum seats anyway; without winners, the lists with a minimum."""
    if not winners:
        return frame.problem.lower > 0
    liftable = np.zeros(frame.election.votes.units.shape, dtype=bool)
    liftable[[district for district, _ in winners], [party for _, party in winners]] = True
    return np.asarray(liftable[frame.districts[:, None], frame.parties] & (frame.problem.lower == 0))


def _one_divisor(solution: Solution) -> list[Exact] | None:
    problem, seats = solution.problem, solution.table[0].tolist()
    votes = [Fraction(units, problem.scale) for units in problem.units[0].tolist()]
    divisor = single.divisor(single.Line.of(votes, sum(seats), problem.method), seats)
    return None if divisor is None else [divisor, *[Fraction(1)] * len(seats)]


def _fair_shares(frame: Frame) -> Floats:
    from biprop.fitting.engine import fair_shares

    problem = frame.problem
    weights = np.exp(problem.log_votes - problem.log_votes.max(axis=1, keepdims=True))
    return frame.whole(fair_shares(weights, problem.row_totals, problem.column_totals))
