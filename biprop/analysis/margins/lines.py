"""The signposts of an apportionment in one dimension: the upper one, or a district by itself."""

from fractions import Fraction

from biprop.analysis.margins.shift import GAIN, Threshold
from biprop.rounding import single


class Signposts:
    """Where the set of a line's results next changes, as one competitor's votes rise or fall."""

    def __init__(self, line: single.Line) -> None:
        self._line = line
        self.shares = single.share(line) if line.feasible else None
        self._known: dict[tuple[int, int], Threshold | None] = {}
        self._seats = list(self.shares.seats) if self.shares else []
        for lucky in self.shares.tied[: self.shares.open_seats] if self.shares else ():
            self._seats[lucky] += 1  # whoever holds a tied seat, its price is the same
        seats = list(enumerate(self._seats))
        self._last = sorted(
            ((line.price(each, own), each) for each, own in seats if own > line.lower[each]), reverse=True
        )
        self._following = sorted(
            (line.price(each, own + 1), each) for each, own in seats if own < line.upper[each]
        )

    def threshold(self, competitor: int, sign: int) -> Threshold | None:
        if (competitor, sign) not in self._known:
            self._known[competitor, sign] = self._threshold(competitor, sign)
        return self._known[competitor, sign]

    def _threshold(self, competitor: int, sign: int) -> Threshold | None:
        line, power = self._line, self._line.method.power
        votes = Fraction(line.units[competitor], line.scale)
        if not votes or (self.shares and competitor in self.shares.tied):
            return Threshold(votes, votes)  # the least change counts
        rivals = self._last if sign == GAIN else self._following
        price = next((price for price, each in rivals if each != competitor), None)
        seat = self._seats[competitor] + (sign == GAIN) if self.shares else 0
        if price is not None and line.lower[competitor] < seat <= line.upper[competitor]:
            return Threshold(votes, line.method.powered(seat) / price / line.scale**power, power)
        # Even a seat that is owed goes with the last vote.
        return None if sign == GAIN else Threshold(votes, Fraction(0))
