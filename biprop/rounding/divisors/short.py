"""Short divisors for a proved table, checked exactly before anyone sees them."""

from dataclasses import replace

import numpy as np

from biprop.exact import Exact, log, squared
from biprop.frozen import frozen
from biprop.rounding.arcs import Arcs, float_error
from biprop.rounding.decimals import CLEARANCE
from biprop.rounding.divisors.lifting import lift_fewest
from biprop.rounding.divisors.narrow import exact_divisors, force_ties
from biprop.rounding.divisors.ranges import Room
from biprop.rounding.divisors.search import search
from biprop.rounding.problem import UNBOUNDED, LogDivisors
from biprop.rounding.solve import Solution
from biprop.rounding.transfer import slacks

Cell = tuple[int, int]


@frozen
class ShortDivisors:
    rows: list[Exact]
    columns: list[Exact]
    raised: list[Cell]  # cells with more seats than their quotient earns, by a lower bound
    capped: list[Cell]  # cells with fewer, by an upper bound


def short_divisors(solution: Solution, liftable: np.ndarray) -> ShortDivisors:
    """Lift as few of the `liftable` cells as possible, then keep clear of the signposts, then save digits."""
    waived = lift_fewest(solution, liftable)
    up, down = slacks(waived.problem, waived.table, waived.divisors)
    for clearance in CLEARANCE, CLEARANCE / 30, CLEARANCE / 1000, CLEARANCE / 30_000:
        room = Room(up - clearance, down - clearance)
        for group in solution.ties:
            room.up[group.take(~group.down)[:2]] = room.down[group.take(group.down)[:2]] = 0
        found = search(room, waived.divisors)
        if found and (short := checked(solution, force_ties(solution, found))):
            return short
    if short := checked(solution, exact_divisors(waived)):
        return short
    raise AssertionError("the divisors failed their proof")


def checked(solution: Solution, divisors: list[Exact]) -> ShortDivisors | None:
    """These divisors, rows first, if they give every cell its seats with only tied ones on signposts."""
    problem, table, height = solution.problem, solution.table, len(solution.table)
    logs = np.array([log(divisor) for divisor in divisors])
    approximate = LogDivisors(logs[:height], logs[height:])
    has_votes = (problem.units > 0).astype(np.int64)
    free = replace(
        problem, min_seats=has_votes * int(problem.method.first_seat_free), max_seats=has_votes * UNBOUNDED
    )
    close = Arcs.within(float_error(problem, approximate), *slacks(free, table, approximate))
    tied = {
        cell
        for group in solution.ties
        for cell in zip(group.rows.tolist(), group.columns.tolist(), strict=True)
    }
    raised, capped = list[Cell](), list[Cell]()
    for row, column, down in zip(*(part.tolist() for part in close), strict=True):
        seats = int(table[row, column])
        # (signpost ÷ quotient)²
        gap = problem.ratio(row, column, seats + (not down)) ** (2 // problem.method.power)
        gap *= squared(divisors[row]) * squared(divisors[height + column])
        at_bound = seats == (problem.min_seats if down else problem.max_seats)[row, column]
        beyond = gap > 1 if down else gap < 1
        if not at_bound and (beyond or (gap == 1 and (row, column) not in tied)):
            return None
        if at_bound and (beyond or (gap == 1 and not down)):
            (raised if down else capped).append((row, column))
    return ShortDivisors(divisors[:height], divisors[height:], raised, capped)
