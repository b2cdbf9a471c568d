"""Divisor methods in one dimension, in exact arithmetic: jump to an estimate, then step."""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from biprop.exact import Exact, root
from biprop.rounding.decimals import shortest_between
from biprop.rounding.methods import Method


@dataclass(frozen=True)
class Line:
    """Seats to share among competitors with the votes ``units / scale``, each within its bounds."""

    units: Sequence[int]
    scale: int
    total: int
    method: Method
    lower: Sequence[int]
    upper: Sequence[int]

    @classmethod
    def of(
        cls,
        votes: Sequence[Fraction | int],
        total: int,
        method: Method,
        lower: Sequence[int] | None = None,
        upper: Sequence[int] | None = None,
    ) -> "Line":
        """No votes get no seat; where s(1) = 0, any votes are owed one."""
        scale = math.lcm(*(each.denominator for each in votes))
        units = [each.numerator * (scale // each.denominator) for each in votes]
        most = [
            bound if own else 0 for own, bound in zip(units, upper or [total + 1] * len(units), strict=True)
        ]
        least = list(lower or [0] * len(units))
        if method.first_seat_free:
            least = [max(bound, min(1, limit)) for bound, limit in zip(least, most, strict=True)]
        return cls(units, scale, total, method, least, most)

    @property
    def feasible(self) -> bool:
        ordered = all(least <= most for least, most in zip(self.lower, self.upper, strict=True))
        return ordered and sum(self.lower) <= self.total <= sum(self.upper)

    def price(self, competitor: int, seat: int) -> Fraction:
        """s(seat) / units, to the method's power. Seats go to the lowest prices."""
        signpost = self.method.powered(seat)
        return Fraction(
            signpost.numerator, signpost.denominator * self.units[competitor] ** self.method.power
        )


@dataclass(frozen=True)
class Shares:
    """The certain `seats`, and `open_seats` more for as many of the `tied` competitors."""

    seats: tuple[int, ...]
    tied: tuple[int, ...] = ()
    open_seats: int = 0


def share(line: Line) -> Shares:
    """Apportion a feasible line. The time does not grow with the seats."""
    seats = _jump(line)
    _step(line, seats)
    last, following = _prices(line, seats)
    if sum(seats) != line.total or (last and following and max(last.values()) > min(following.values())):
        raise AssertionError("the apportionment failed its proof")
    if not last or not following or (price := max(last.values())) < min(following.values()):
        return Shares(tuple(seats))
    holders = {each for each, its_price in last.items() if its_price == price}
    tied = holders | {each for each, its_price in following.items() if its_price == price}
    return Shares(
        tuple(own - (each in holders) for each, own in enumerate(seats)), tuple(sorted(tied)), len(holders)
    )


def divisor(line: Line, seats: Sequence[int]) -> Exact | None:
    """The shortest divisor that gives these seats, the only one at a tie, or None if there is none."""
    last, following = _prices(line, seats)
    power = line.method.power
    highs, lows = ([1 / (price * line.scale**power) for price in each.values()] for each in (last, following))
    low = max(lows, default=min(highs, default=Fraction(1)) / 2)
    high = min(highs, default=low * 4)
    if low == high:
        return root(low) if power == 2 else low
    if low > high:
        return None
    if not low < (short := shortest_between(low, high, power)) ** power < high:
        raise AssertionError("the divisor failed its proof")
    return short


def _prices(line: Line, seats: Sequence[int]) -> tuple[dict[int, Fraction], dict[int, Fraction]]:
    """The price of each competitor's last seat and of its next, where its bounds leave these open."""
    last = {each: line.price(each, own) for each, own in enumerate(seats) if own > line.lower[each]}
    following = {each: line.price(each, own + 1) for each, own in enumerate(seats) if own < line.upper[each]}
    return last, following


def _jump(line: Line) -> list[int]:
    """Seats by a divisor that misses the total by at most one seat for each competitor."""
    multiplier = Fraction(line.total, sum(line.units) or 1)
    low, high = Fraction(0), None
    while abs(excess := sum(seats := _rounded(line, multiplier)) - line.total) > len(seats):
        # Only bounds can throw the first estimate this far.
        low, high = (low, multiplier) if excess > 0 else (multiplier, high)
        multiplier = 2 * low if high is None else (low + high) / 2
    return seats


def _rounded(line: Line, multiplier: Fraction) -> list[int]:
    top, bottom = multiplier.as_integer_ratio()
    power, seats = line.method.power, []
    for units, least, most in zip(line.units, line.lower, line.upper, strict=True):
        whole = units * top // bottom
        signpost = line.method.powered(whole + 1)
        reaches = (units * top) ** power * signpost.denominator >= signpost.numerator * bottom**power
        seats.append(min(max(whole + reaches, least), most))
    return seats


def _step(line: Line, seats: list[int]) -> None:
    """Add the cheapest seats, or take off the dearest, until the total is met."""
    missing = line.total - sum(seats)
    if not missing:
        return
    step, bounds = (1, line.upper) if missing > 0 else (-1, line.lower)

    def entry(each: int) -> tuple[Fraction, int]:
        return (line.price(each, seats[each] + 1) if step > 0 else -line.price(each, seats[each])), each

    queue = [entry(each) for each, own in enumerate(seats) if own != bounds[each]]
    heapq.heapify(queue)
    for _ in range(abs(missing)):
        each = heapq.heappop(queue)[1]
        seats[each] += step
        if seats[each] != bounds[each]:
            heapq.heappush(queue, entry(each))
