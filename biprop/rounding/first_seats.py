"""Promised first seats that the totals cannot all honour: the fewest rows in which to drop the promise.

A table exists unless some set of columns has fewer seats than the rows must take from it (Hoffman 1960).
Each such shortage says how much the dropped promises must free, so the rows to drop are a smallest cover of
the shortages. These are found as they are needed, as the minimum cuts of flows that fail.
"""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from biprop.fitting.graph import Mask, reachable
from biprop.frozen import frozen
from biprop.rounding.covering import Coverer, Fork, Prices
from biprop.rounding.problem import Cells, Floats, Ints, LogDivisors, TableProblem
from biprop.rounding.transfer import transfer

Promises = Mapping[int, Sequence[int]]  # a row, and the columns that are all to have a seat in it

_STEPS_A_QUESTION = 10  # are added to the limit, so that it is not met by many easy questions
_COVERS_KEPT = 100


def honouring(problem: TableProblem, promises: Promises, but: Collection[int] = ()) -> TableProblem:
    """The problem with these promises as lower bounds, `but` for those of some rows."""
    kept = [(row, column) for row, columns in promises.items() if row not in but for column in columns]
    cells = [row for row, _ in kept], [column for _, column in kept]
    min_seats = problem.min_seats.copy()
    min_seats[cells] = np.maximum(min_seats[cells], 1)
    return replace(problem, min_seats=min_seats)


def nearest_table(problem: TableProblem, start: Ints) -> Ints:
    """The table within the problem's bounds that moves the fewest seats of `start`. One must exist."""

    def cost(seats: Ints, cells: Cells) -> Floats:
        return np.where(seats > start[cells], 1.0, -1.0)

    table = np.maximum(start, problem.min_seats)
    transfer(problem, table, LogDivisors(*map(np.zeros, table.shape)), cost)
    return table


class Fewest(NamedTuple):
    """Why no fewer rows will do."""

    shortages: list[list[int]]  # sets of columns
    cases: list[Fork | Prices]  # a fork names rows


class DropSearch:
    """Finds the best ways to drop promises. It raises `TooManySteps` where that would take too long.

    Rows with the same promise and the same bounds can change places in any way, so they form a group, and
    a way is the number of rows dropped in each group. Some table must exist if every promise is dropped.
    """

    def __init__(self, problem: TableProblem, promises: Promises) -> None:
        self.problem, self.promises, self._coverer = problem, promises, Coverer()
        self._kept = honouring(problem, promises).min_seats
        hopeless = (self._kept > problem.max_seats).any(axis=1) | (
            self._kept.sum(axis=1) > problem.row_totals
        )
        self._kept[hopeless] = problem.min_seats[hopeless]
        self.hopeless = frozenset(np.flatnonzero(hopeless).tolist())  # no table keeps their promise
        groups: dict[bytes, list[int]] = {}
        sizes = problem.row_totals * problem.capped  # they matter only where a cell can be full
        marks = np.column_stack([self._kept, problem.min_seats, problem.max_seats, sizes])
        for row in sorted(promises.keys() - self.hopeless):
            groups.setdefault(marks[row].tobytes(), []).append(row)
        self.groups = list(groups.values())
        self.group_of = {row: group for group, rows in enumerate(self.groups) for row in rows}
        self._sizes = np.array(list(map(len, self.groups)), dtype=np.int64)
        self._shortages: list[list[int]] = []
        self._freed = np.zeros((0, len(self.groups)), dtype=np.int64)  # by shortage, by a row of each group
        self._lacking = np.zeros(0, dtype=np.int64)
        self._covers: Ints  # the latest answers of the coverer, which often fit again
        self._sort_into_kinds()
        none = self._sizes * 0
        way, cases = self._way(none, self._sizes, [], len(promises), 0)
        if way is None:
            raise ValueError("no table exists even without the promises")
        self.size, self._first = int(way.sum()), way
        self.proof = Fewest([*self._shortages], [self._in_rows(case) for case in cases])

    def drops(self) -> "Drops":
        return Drops.among(self, self.groups, self._sizes * 0, self.hopeless, self._first[None])

    def way(self, fewest: Ints, most: Ints, wishes: Sequence[Ints]) -> Ints | None:
        """A best way within these bounds. Among groups that free alike, `wishes` are filled in turn."""
        self._coverer.steps_left += _STEPS_A_QUESTION
        return self._way(fewest, most, wishes, self.size, self.size)[0]

    def _way(
        self, fewest: Ints, most: Ints, wishes: Sequence[Ints], size: int, enough: int
    ) -> tuple[Ints | None, list[Fork | Prices]]:
        done = int(fewest.sum())
        while True:
            low, high = self._members @ fewest, self._members @ most
            fits = ((low <= self._covers) & (self._covers <= high)).all(axis=1)
            if fits.any() and low.sum() == done:
                amounts, cases = self._covers[fits.argmax()] - low, list[Fork | Prices]()
            else:
                weights = self._freed[:, [kind[0] for kind in self._kinds]]
                needs = self._lacking - self._freed @ fewest
                amounts, cases = self._coverer.fewest(weights, needs, high - low, size - done, enough - done)
                if amounts is None:
                    return None, cases
                self._covers = np.vstack([low + amounts, self._covers[:_COVERS_KEPT]])
            way = self._shared_out(amounts.tolist(), fewest, most, wishes)
            if not (shortages := list(self._shortages_of(way))):
                return way, cases
            self._learn(shortages)

    def _shared_out(self, amounts: Sequence[int], fewest: Ints, most: Ints, wishes: Sequence[Ints]) -> Ints:
        way, left = fewest.tolist(), list(amounts)
        for wish in np.minimum([*wishes, most], most).tolist():
            for at, kind in enumerate(self._kinds):
                for group in kind if left[at] else ():
                    more = max(0, min(left[at], wish[group] - way[group]))
                    way[group] += more
                    left[at] -= more
        return np.array(way, dtype=np.int64)

    def _shortages_of(self, way: Ints) -> Iterator[Mask]:
        """Sets of columns that are too short of seats for this way; none if a table exists."""
        dropped = [row for rows, count in zip(self.groups, way.tolist(), strict=True) for row in rows[:count]]
        min_seats = self._kept.copy()
        min_seats[dropped] = self.problem.min_seats[dropped]
        problem = replace(self.problem, min_seats=min_seats)
        rows, columns = problem.spare_totals()
        if (flow := problem.flow()) is None:
            yield from np.eye(len(columns), dtype=bool)[columns < 0]
        elif not flow.complete:
            unmet, room = flow.table.sum(axis=1) < rows, min_seats + flow.table < problem.max_seats
            while unmet.any():
                reached, short = reachable(room, flow.support, np.arange(len(rows)) == unmet.argmax())
                unmet &= ~reached
                yield short

    def _learn(self, shortages: Sequence[Mask]) -> None:
        problem, firsts = self.problem, [rows[0] for rows in self.groups]
        for short in shortages:
            rest = problem.row_totals - problem.max_seats[:, ~short].sum(axis=1)
            kept, dropped = (
                np.maximum(least[:, short].sum(axis=1), rest) for least in (self._kept, problem.min_seats)
            )
            self._shortages.append(np.flatnonzero(short).tolist())
            self._freed = np.vstack([self._freed, (kept - dropped)[firsts]])
            self._lacking = np.append(self._lacking, kept.sum() - problem.column_totals[short].sum())
        self._sort_into_kinds()

    def _sort_into_kinds(self) -> None:
        """Groups are of one kind if they free alike in all the shortages found so far."""
        kinds: dict[bytes, list[int]] = {}
        for group in np.flatnonzero(self._freed.any(axis=0)).tolist():
            kinds.setdefault(self._freed[:, group].tobytes(), []).append(group)
        self._kinds = list(kinds.values())
        self._members = np.zeros((len(kinds), len(self.groups)), dtype=np.int64)
        for members, kind in zip(self._members, self._kinds, strict=True):
            members[kind] = 1
        self._covers = np.zeros((0, len(kinds)), dtype=np.int64)

    def _in_rows(self, case: Fork | Prices) -> Fork | Prices:
        if not isinstance(case, Fork):
            return case
        groups = (group for kind in case.kinds for group in self._kinds[kind])
        return Fork([row for group in groups for row in self.groups[group]], case.most)


@frozen(eq=False)
class Drops:
    """The best ways that are left: each has the `certain` rows and some `contested` ones."""

    search: DropSearch
    open_rows: Sequence[Sequence[int]]  # the contested rows of each group
    fewest: Ints  # the certain rows of each group
    certain: frozenset[int]
    examples: Ints  # ways; among them, each contested group drops a further row and keeps one

    @classmethod
    def among(
        cls,
        search: DropSearch,
        rows: Sequence[Sequence[int]],
        fewest: Ints,
        certain: frozenset[int],
        ways: Ints,
    ) -> "Drops":
        """Find out which of these rows are contested. The known `ways` spare most searches."""
        rows, fewest = list(rows), fewest.copy()
        most = fewest + np.array(list(map(len, rows)), dtype=np.int64)
        ways = ways[((fewest <= ways) & (ways <= most)).all(axis=1)]
        while True:
            never_dropped = (fewest < most) & (ways <= fewest).all(axis=0)
            never_kept = (fewest < most) & (ways >= most).all(axis=0)
            if not (doubtful := never_dropped | never_kept).any():
                return cls(search, rows, fewest, certain, ways)
            group, low, high = int(doubtful.argmax()), fewest.copy(), most.copy()
            if never_dropped[group]:
                low[group] += 1
            else:
                high[group] -= 1
            if (way := search.way(low, high, [fewest + never_dropped, most - never_kept])) is not None:
                ways = np.vstack([ways, way])
            elif never_dropped[group]:
                most[group], rows[group] = fewest[group], ()
            else:
                certain = certain.union(rows[group])
                fewest[group], rows[group] = most[group], ()

    @cached_property
    def contested(self) -> frozenset[int]:
        return frozenset().union(*self.open_rows)

    @property
    def missing(self) -> int:
        """How many of the contested rows must be dropped."""
        return self.search.size - int(self.fewest.sum())

    def dropping(self, rows: Sequence[int]) -> "Drops":
        """What is left once these contested rows are dropped in turn, each if a best way still allows it."""
        search, fewest, ways, dropped = self.search, self.fewest.copy(), self.examples, set()
        groups = [search.group_of[row] for row in rows]
        most = fewest + np.array(list(map(len, self.open_rows)), dtype=np.int64)
        wish = fewest + np.bincount(groups, minlength=len(fewest))
        for row, group in zip(rows, groups, strict=True):
            fewest[group] += 1
            if (fitting := ways[:, group] >= fewest[group]).any():
                ways = ways[fitting]
            elif (way := search.way(fewest, most, [wish])) is not None:
                ways = way[None]
            else:
                fewest[group] -= 1
                continue
            dropped.add(row)
        left = list(self.open_rows)
        for group in set(groups):
            left[group] = [row for row in left[group] if row not in dropped]
        return Drops.among(search, left, fewest, self.certain | dropped, ways)

    def listed(self, most: int) -> list[frozenset[int]]:
        """The rows of every way; nothing if the ways, or the contested rows, are more than `most`."""
        if len(self.contested) > most:
            return []
        sizes = list(map(len, self.open_rows))
        if (
            sum(math.prod(map(math.comb, sizes, way)) for way in (self.examples - self.fewest).tolist())
            > most
        ):
            return []
        ways = list(islice(self._ways(), most + 1))
        return ways if len(ways) <= most else []

    def _ways(self) -> Iterator[frozenset[int]]:
        if not self.contested:
            yield self.certain
            return
        row = min(self.contested)
        yield from self.dropping([row])._ways()
        others = [[other for other in rows if other != row] for rows in self.open_rows]
        yield from Drops.among(self.search, others, self.fewest, self.certain, self.examples)._ways()

    def contests(self) -> list[tuple[frozenset[int], int]]:
        """The contested rows in sets, each with the number that every way drops of them.

        There is a set for each column that is promised too often, if nothing else is in conflict.
        """
        search = self.search
        least = honouring(search.problem, search.promises, but=self.certain).min_seats
        excess, promised = least.sum(axis=0) - search.problem.column_totals, least > search.problem.min_seats
        sets = [
            (self.contested.intersection(np.flatnonzero(promised[:, column]).tolist()), int(excess[column]))
            for column in np.flatnonzero(excess > 0).tolist()
        ]
        every_row_once = sorted(row for rows, _ in sets for row in rows) == sorted(self.contested)
        if every_row_once and sum(count for _, count in sets) == self.missing:
            return sets
        return [(self.contested, self.missing)]
