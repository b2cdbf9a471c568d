"""Divisor methods in one dimension, in exact arithmetic: jump to an estimate, then step."""

import heapq
import math
from collections.abc import Callable, Collection, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from biprop.exact import Exact, root
from biprop.frozen import frozen
from biprop.rounding.decimals import shortest_between
from biprop.rounding.methods import Method

Price = TypeVar("Price")


@frozen
class DivisorProblem:
    """Seats to share among competitors with the votes ``units / scale``, each within its bounds."""

    units: Sequence[int]
    scale: int
    total: int
    method: Method
    min_seats: Sequence[int]
    max_seats: Sequence[int]

    @classmethod
    def of(
        cls,
        votes: Sequence[Fraction | int],
        total: int,
        method: Method,
        min_seats: Sequence[int] | None = None,
        max_seats: Sequence[int] | None = None,
    ) -> "DivisorProblem":
        """No votes get no seat; where s(1) = 0, any votes are owed one."""
        scale = math.lcm(*(own.denominator for own in votes))
        units = [own.numerator * (scale // own.denominator) for own in votes]
        most = [
            bound if own else 0
            for own, bound in zip(units, max_seats or [total + 1] * len(units), strict=True)
        ]
        least = list(min_seats or [0] * len(units))
        if method.first_seat_free:
            least = [max(bound, min(1, limit)) for bound, limit in zip(least, most, strict=True)]
        return cls(units, scale, total, method, least, most)

    @property
    def feasible(self) -> bool:
        ordered = all(least <= most for least, most in zip(self.min_seats, self.max_seats, strict=True))
        return ordered and sum(self.min_seats) <= self.total <= sum(self.max_seats)

    def price(self, competitor: int, seat: int) -> Fraction:
        """s(seat) / units, to the method's power. Seats go to the lowest prices."""
        top, bottom = self.method.powered_ratio(seat)
        return Fraction(top, bottom * self.units[competitor] ** self.method.power)

    def rank(self, competitor: int, seat: int) -> int:
        """A whole number that compares exactly as the seat's `price` does, but sooner."""
        top, bottom = self.method.powered_ratio(seat)
        return int((top << self._places) // (bottom * self.units[competitor] ** self.method.power))

    @cached_property
    def _places(self) -> int:
        """Two different fractions with denominators below d lie more than 1 ÷ d² apart."""
        most_seats = self.total + len(self.units) + 1  # as far as the jump overshoots
        largest = self.method.powered_ratio(most_seats)[1] * max(self.units) ** self.method.power
        return 2 * int(largest).bit_length()


@frozen
class Shares:
    """The certain `seats`, and `open_seats` more for as many of the `tied` competitors."""

    seats: tuple[int, ...]
    tied: tuple[int, ...] = ()
    open_seats: int = 0

    def given_to(self, lucky: Collection[int]) -> tuple[int, ...]:
        """The seats once these competitors have one more each."""
        return tuple(seats + (competitor in lucky) for competitor, seats in enumerate(self.seats))


def share(problem: DivisorProblem) -> Shares:
    """Share the seats of a feasible problem, and name the competitors that tie for the last ones.

    The seats with the lowest prices s(k) / votes are given (Pukelsheim 2017, jump-and-step). The time does
    not grow with the seats.

    >>> from biprop.rounding.methods import method
    >>> share(DivisorProblem.of([10, 30], 2, method("standard")))
    Shares(seats=(0, 1), tied=(0, 1), open_seats=1)
    """
    seats = _jump(problem)
    _step(problem, seats)
    last, following = _prices(problem, seats, problem.rank)
    if sum(seats) != problem.total or (last and following and max(last.values()) > min(following.values())):
        raise AssertionError("the apportionment failed its proof")
    if not last or not following or (price := max(last.values())) < min(following.values()):
        return Shares(tuple(seats))
    holders = {competitor for competitor, its_price in last.items() if its_price == price}
    tied = holders | {competitor for competitor, its_price in following.items() if its_price == price}
    return Shares(
        tuple(own - (competitor in holders) for competitor, own in enumerate(seats)),
        tuple(sorted(tied)),
        len(holders),
    )


def divisor(problem: DivisorProblem, seats: Sequence[int]) -> Exact | None:
    """The shortest divisor that gives these seats, the only one at a tie, or None if there is none."""
    last, following = _prices(problem, seats, problem.price)
    power = problem.method.power
    highs, lows = (
        [1 / (price * problem.scale**power) for price in side.values()] for side in (last, following)
    )
    low = max(lows, default=min(highs, default=Fraction(1)) / 2)
    high = min(highs, default=low * 4)
    if low == high:
        return root(low) if power == 2 else low
    if low > high:
        return None
    if not low < (short := shortest_between(low, high, power)) ** power < high:
        raise AssertionError("the divisor failed its proof")
    return short


def _prices(
    problem: DivisorProblem, seats: Sequence[int], price: Callable[[int, int], Price]
) -> tuple[dict[int, Price], dict[int, Price]]:
    """The price of each competitor's last seat and of its next, where its bounds leave these open."""
    last = {
        competitor: price(competitor, own)
        for competitor, own in enumerate(seats)
        if own > problem.min_seats[competitor]
    }
    following = {
        competitor: price(competitor, own + 1)
        for competitor, own in enumerate(seats)
        if own < problem.max_seats[competitor]
    }
    return last, following


def _jump(problem: DivisorProblem) -> list[int]:
    """Seats by a divisor that misses the total by at most one seat for each competitor."""
    multiplier = Fraction(problem.total, sum(problem.units) or 1)
    low, high = Fraction(0), None
    while abs(excess := sum(seats := _rounded(problem, multiplier)) - problem.total) > len(seats):
        # Only bounds can throw the first estimate this far.
        low, high = (low, multiplier) if excess > 0 else (multiplier, high)
        multiplier = 2 * low if high is None else (low + high) / 2
    return seats


def _rounded(problem: DivisorProblem, multiplier: Fraction) -> list[int]:
    top, bottom = multiplier.as_integer_ratio()
    power, seats = problem.method.power, []
    for units, least, most in zip(problem.units, problem.min_seats, problem.max_seats, strict=True):
        whole = units * top // bottom
        above, below = problem.method.powered_ratio(whole + 1)
        reaches = (units * top) ** power * below >= above * bottom**power
        seats.append(min(max(whole + reaches, least), most))
    return seats


def _step(problem: DivisorProblem, seats: list[int]) -> None:
    """Add the cheapest seats, or take off the dearest, until the total is met."""
    missing = problem.total - sum(seats)
    if not missing:
        return
    step, bounds = (1, problem.max_seats) if missing > 0 else (-1, problem.min_seats)

    def entry(competitor: int) -> tuple[int, int]:
        return step * problem.rank(competitor, seats[competitor] + (step > 0)), competitor

    queue = [entry(competitor) for competitor, own in enumerate(seats) if own != bounds[competitor]]
    heapq.heapify(queue)
    for _ in range(abs(missing)):
        competitor = heapq.heappop(queue)[1]
        seats[competitor] += step
        if seats[competitor] != bounds[competitor]:
            heapq.heappush(queue, entry(competitor))
