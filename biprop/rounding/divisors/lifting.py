"""Divisors under which as few cells as possible owe their seats to a lower bound."""

from dataclasses import replace

import numpy as np

from biprop.rounding.divisors.ranges import Room
from biprop.rounding.problem import Floats, Ints, LogDivisors
from biprop.rounding.proof import prove
from biprop.rounding.solve import Solution
from biprop.rounding.transfer import slacks

_HAIR = 1e-10
# The first answer already lifts nothing needlessly. Past this much work, a still smaller set is not sought.
_WORK = 2e7


def lift_fewest(solution: Solution, among: np.ndarray) -> Solution:
    """The solution with every lower bound `among` these cells waived that the divisors can make up for."""
    problem, table = solution.problem, solution.table
    rows, columns = np.nonzero(
        among & (table == problem.min_seats) & (table > problem.method.first_seat_free)
    )
    if not rows.size:
        return solution
    start = solution.divisors
    wanted = _HAIR - problem.cost(table[rows, columns], (rows, columns))
    wanted -= start.rows[rows] + start.columns[columns]
    room = Room(*(np.maximum(slack, 0) for slack in slacks(problem, table, start)))
    if table.shape[1] > table.shape[0]:
        met, column_moves, row_moves = _meet_most(room.turned(), columns, rows, wanted)
    else:
        met, row_moves, column_moves = _meet_most(room, rows, columns, wanted)
    moved = replace(solution, divisors=LogDivisors(start.rows + row_moves, start.columns + column_moves))
    cells = rows[met], columns[met]
    waived = _waive(moved, *cells)
    if (waived.problem.min_seats[cells] < table[cells]).all():
        return waived
    # A wish that the proof refused may have crowded out another.
    others = among.copy()
    others[cells] = False
    return lift_fewest(waived, others)


def _waive(solution: Solution, rows: Ints, columns: Ints) -> Solution:
    """Floats cannot tell passing a signpost by a hair from only touching it; the proof can."""
    min_seats = solution.problem.min_seats.copy()
    min_seats[rows, columns] -= 1
    waived = replace(solution.problem, min_seats=min_seats)
    proof = prove(waived, solution.table, solution.divisors)
    tied, tied_before = (sum(len(group.rows) for group in ties) for ties in (proof.ties, solution.ties))
    if not proof.flaws and tied == tied_before:
        return replace(solution, problem=waived)
    if (half := len(rows) // 2) == 0:
        return solution
    return _waive(_waive(solution, rows[:half], columns[:half]), rows[half:], columns[half:])


def _meet_most(room: Room, rows: Ints, columns: Ints, wanted: Floats) -> tuple[Ints, Floats, Floats]:
    """Which of the wished-for down slacks to impose, and moves of the rows and columns that meet them."""
    if (limits := room.column_limits()) is None:
        raise ArithmeticError("a proved table has no negative slack")
    # Through its row, a wish limits how much more its column may move than each of the others.
    met, limits = _most_wishes(limits, columns, room.up[rows] + wanted[:, None])
    room.down[rows[met], columns[met]] = wanted[met]
    column_moves = limits.min(axis=1)
    low, high = room.row_ranges(column_moves)
    return met, np.minimum(np.maximum(low, 0), high), column_moves


def _most_wishes(limits: Floats, columns: Ints, wishes: Floats) -> tuple[Ints, Floats]:
    """Branch and bound over the wishes that are neither impossible nor met already."""
    nothing = np.zeros(0, dtype=np.int64)
    best: tuple[Ints, Floats] = nothing, limits
    stack, work = [(limits, nothing, np.arange(len(columns)))], 0.0
    while stack and (not best[0].size or work < _WORK):
        limits, met, undecided = stack.pop()
        work += 10_000 + (len(undecided) + len(limits)) * len(limits)
        undecided = undecided[(wishes[undecided] + limits.T[columns[undecided]]).min(axis=1) >= 0]
        if len(met) + len(undecided) <= len(best[0]):
            continue
        binding = (wishes[undecided] < limits[columns[undecided]]).any(axis=1)
        met, undecided = np.concatenate([met, undecided[~binding]]), undecided[binding]
        if not undecided.size:
            best = met, limits
            continue
        wish = undecided[0]
        onward = (wishes[wish, :, None] + limits).min(axis=0)
        tighter = np.minimum(limits, limits[:, columns[wish], None] + onward)
        if len(stack) * limits.size < _WORK:
            stack.append((limits, met, undecided[1:]))
        stack.append((tighter, np.append(met, wish), undecided[1:]))
    return best
