"""The slack of the lower apportionment: the cheapest cycles of seat transfers through one district.

The table is the only one while every cycle's product of ratios exceeds 1 (see `rounding.proof`). A list's
votes, and the first place that they may bring, change only arcs of its own district. So a cycle that comes to
matter is two of those arcs and a shortest path between their parties, which all districts share.

Where one arc gets cheaper, the best table is the present one with the cheapest cycle through that arc turned,
for as long as that pays. It is the only one if each such cycle is (successive shortest paths).
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from biprop.analysis.margins.paths import Moves, Path, PathTree, Transfers
from biprop.analysis.margins.shift import GAIN, LOSS, Threshold
from biprop.law.contest import Contest
from biprop.model.election import Cell
from biprop.rounding.arcs import float_error
from biprop.rounding.methods import method
from biprop.rounding.problem import Ints, LogDivisors, TableProblem
from biprop.rounding.transfer import slacks

_MOST_TURNS = 40  # for more seats than these an allocation is quicker


class Row(NamedTuple):
    """A district in which one party's list has the votes ``units / scale``, with its winners then."""

    district: int
    party: int
    units: int
    winners: frozenset[int]


class _Arc(NamedTuple):
    """A seat more or fewer for one of the district's lists."""

    party: int
    sign: int


class Cycles:
    """The transfers open to a biproportional table without ties."""

    def __init__(
        self, contest: Contest, party_seats: Sequence[int], seats: Ints, winners: Iterable[Cell]
    ) -> None:
        totals = np.array(contest.district_seats, np.int64), np.array(party_seats, np.int64)
        in_play = (totals[0] > 0)[:, None] & (totals[1] > 0)
        least = in_play * (np.int64(0) if contest.minimum_seats is None else contest.minimum_seats)
        most = in_play * totals[0][:, None]
        if contest.maximum_seats is not None:
            most = np.minimum(most, contest.maximum_seats)
        units, self._scale = contest.votes.units * in_play, contest.votes.scale
        self._method, self._winners = method(contest.rules.lower_method), by_district(winners)
        self._problem = TableProblem.of(units, *totals, self._method, self._scale, least, most)
        self._units, self._least, self._most = units.tolist(), least.tolist(), most.tolist()
        self._is_winner = np.zeros(in_play.shape, dtype=bool)
        for district, parties in self._winners.items():
            self._is_winner[district, list(parties)] = True
        # Divisors cancel round a cycle, so the bare costs serve.
        self._no_divisors = LogDivisors(*map(np.zeros, in_play.shape))
        error = float_error(self._problem, self._no_divisors) if units.any() else 0.0
        self._doubt = (4 * min(in_play.shape) + 4) ** 2 * error  # a path visits no row and no column twice
        self._start_from(seats * in_play)

    def row(self, cell: Cell) -> Row:
        """The list's district as it is."""
        return Row(*cell, self._units[cell[0]][cell[1]], self._winners.get(cell[0], frozenset()))

    def threshold(self, row: Row, sign: int) -> Threshold | None:
        """The votes at which the list's cheapest cycle is tied; None without any cycle."""
        arc = _Arc(row.party, sign)
        if not self._is_open(row, arc) or (rest := self._rest(row, arc)) is None:
            return None
        signpost = self._method.powered(self._seats(row, arc) + (sign == GAIN))
        bound = signpost * rest.product if sign == GAIN else signpost / rest.product
        return Threshold(Fraction(row.units, self._scale), bound, self._method.power)

    def moves(self, row: Row) -> Moves | None:
        """The seats that move, cycle after cycle, if the district is like this.

        None at a tie, where no table is left, and where the cycles could be too many.
        """
        cycles, moves, unturned = self, Moves(), Moves()
        for step, arc in self._steps(row):
            while True:
                if unturned:
                    cycles, unturned = cycles._turned(unturned, row.district), ()
                if not cycles._presses(step, arc):
                    break
                if not (unturned := cycles._only_cycle(step, arc)):
                    return None
                moves += unturned
                # The cycle for a further seat is no cheaper than this one, which mostly settles it.
                if not cycles._presses(step, arc, seat=2):
                    break
                if cycles._presses(step, arc, seat=_MOST_TURNS):
                    return None
        return moves

    def _steps(self, goal: Row) -> Iterator[tuple[Row, _Arc]]:
        """The way to this row, in steps that each ease one arc. Old winners go first, to make room."""
        row = self.row((goal.district, goal.party))
        for party in sorted(row.winners - goal.winners):
            yield (row := row._replace(winners=row.winners - {party})), _Arc(party, LOSS)
        if more := goal.units - row.units:
            yield (row := row._replace(units=goal.units)), _Arc(goal.party, GAIN if more > 0 else LOSS)
        for party in sorted(goal.winners - row.winners):
            yield (row := row._replace(winners=row.winners | {party})), _Arc(party, GAIN)

    def _start_from(self, table: Ints, without: int | None = None) -> None:
        up, down = slacks(self._problem, table, self._no_divisors)
        self._table, self._costs = table, {GAIN: up, LOSS: down}  # as if nobody were owed a winner's seat
        down = np.where(self._is_winner & (table == 1), np.inf, down)
        # numpy finds minima much sooner if the many districts lie side by side.
        up, down = np.asfortranarray(up), np.asfortranarray(down)
        transfers = Transfers(up, down, cache(partial(_ratio_in, self._problem, table)), self._doubt)
        self._transfers = transfers if without is None else transfers.without(without)
        self._trees: dict[tuple[_Arc, int | None], PathTree] = {}
        self._rests: dict[tuple[int, _Arc, frozenset[int]], Path | None] = {}

    def _turned(self, cycle: Moves, district: int) -> "Cycles":
        """After a cycle. No path may lead through its district, whose costs are those of other votes."""
        table, turned = self._table.copy(), copy(self)
        for cell, seats in cycle:
            table[cell] += seats
        turned._start_from(table, without=district)
        return turned

    def _presses(self, row: Row, arc: _Arc, seat: int = 1) -> bool:
        """Whether so many seats must move, or the cheapest cycle costs nothing or less for the last."""
        if self._is_owed(row, arc, seat):
            return True
        if not self._is_open(row, arc, seat) or (rest := self._rest(row, arc)) is None:
            return False
        return self._ratio(row, arc, seat) * rest.product <= 1

    def _only_cycle(self, row: Row, arc: _Arc) -> Moves:
        """The cheapest cycle through an arc; nothing if another is as cheap, or it is tied."""
        if not self._is_open(row, arc) or (rest := self._rest(row, arc)) is None or rest.moves is None:
            return ()
        pays = self._is_owed(row, arc) or self._ratio(row, arc) * rest.product < 1
        return (((row.district, arc.party), arc.sign), *rest.moves) if pays else ()

    def _rest(self, row: Row, arc: _Arc) -> Path | None:
        """The rest of the cheapest cycle through an arc. That of the shifted list is free of its votes."""
        if arc.party != row.party:
            return self._cheapest_rest(row, arc)
        if (key := (row.district, arc, row.winners)) not in self._rests:
            self._rests[key] = self._cheapest_rest(row, arc)
        return self._rests[key]

    def _cheapest_rest(self, row: Row, arc: _Arc) -> Path | None:
        """Try the lists that could make up for the seat, in the floats' order, while these leave a doubt."""
        best, reach = None, math.inf
        costs, lengths = self._costs[-arc.sign][row.district].tolist(), self._tree(arc).lengths
        costs[row.party] = -math.inf  # its floats are those of other votes, so it is always tried
        ends = [(costs[party] + length, party) for party, length in enumerate(lengths) if length < math.inf]
        for at_least, party in sorted(ends):
            if at_least >= reach:
                break
            if party == arc.party or not self._is_open(row, closing := _Arc(party, -arc.sign)):
                continue
            if (path := self._path_around(row.district, arc, party)) is not None:
                best = _shorter(best, self._closed(row, path, closing))
                if party != row.party:
                    reach = min(reach, path.length + costs[party] + self._doubt)
        return best

    def _closed(self, row: Row, path: Path, closing: _Arc) -> Path:
        moves = path.moves and (*path.moves, ((row.district, closing.party), closing.sign))
        return Path(path.length, path.product * self._ratio(row, closing), moves)

    def _path_around(self, district: int, arc: _Arc, party: int) -> Path | None:
        """A tree leads through fewer districts than there are parties; only these need one of their own."""
        path = self._tree(arc).path(party)
        if path.moves and all(cell[0] != district for cell, _ in path.moves):
            return path
        tree = self._tree(arc, district)
        return tree.path(party) if tree.lengths[party] < math.inf else None

    def _tree(self, arc: _Arc, without: int | None = None) -> PathTree:
        if (arc, without) not in self._trees:
            transfers = self._transfers if without is None else self._transfers.without(without)
            self._trees[arc, without] = PathTree(transfers, *arc)
        return self._trees[arc, without]

    def _is_open(self, row: Row, arc: _Arc, seat: int = 1) -> bool:
        (least, most), seats = self._bounds(row, arc), self._seats(row, arc)
        return seats + seat <= most if arc.sign == GAIN else seats - seat >= least

    def _is_owed(self, row: Row, arc: _Arc, seat: int = 1) -> bool:
        (least, most), seats = self._bounds(row, arc), self._seats(row, arc)
        return seats + seat <= least if arc.sign == GAIN else seats - seat >= most

    def _bounds(self, row: Row, arc: _Arc) -> tuple[int, int]:
        """The fewest and the most seats of a list, as in `TableProblem.of`."""
        most = self._most[row.district][arc.party] if self._votes(row, arc) else 0
        first_seat = arc.party in row.winners or (most > 0 and self._method.first_seat_free)
        return max(self._least[row.district][arc.party], first_seat), most

    def _seats(self, row: Row, arc: _Arc) -> int:
        return int(self._table.item(row.district, arc.party))

    def _votes(self, row: Row, arc: _Arc) -> int:
        return row.units if arc.party == row.party else int(self._units[row.district][arc.party])

    def _ratio(self, row: Row, arc: _Arc, seat: int = 1) -> Fraction:
        """s(seat) / votes for a seat won, and the inverse for one lost, to the method's power."""
        seats, power = self._seats(row, arc), self._method.power
        signpost = self._method.powered(seats + seat if arc.sign == GAIN else seats + 1 - seat)
        top = signpost.numerator * self._scale**power
        bottom = signpost.denominator * self._votes(row, arc) ** power
        return Fraction(top, bottom) if arc.sign == GAIN else Fraction(bottom, top)


def by_district(winners: Iterable[Cell]) -> dict[int, frozenset[int]]:
    parties: dict[int, frozenset[int]] = {}
    for district, party in winners:
        parties[district] = parties.get(district, frozenset()) | {party}
    return parties


def _ratio_in(problem: TableProblem, table: Ints, district: int, party: int, sign: int) -> Fraction:
    seats = int(table[district, party])
    return (
        problem.ratio(district, party, seats + 1)
        if sign == GAIN
        else 1 / problem.ratio(district, party, seats)
    )


def _shorter(best: Path | None, other: Path) -> Path:
    if best is None or other.product < best.product:
        return other
    return best._replace(moves=None) if other.product == best.product else best
