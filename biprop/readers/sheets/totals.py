"""A total is never a district or a party: it is checked against the sums."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.messages import Message, quoted
from biprop.model.election import Votes
from biprop.readers.grids.cells import Position
from biprop.readers.sheets.figures import Figures
from biprop.readers.sheets.keywords import Role
from biprop.readers.sheets.survey import Heading, Survey, keep, leave_out

Line = NDArray[Any]
_MOST_EXTRAS = 6  # rows or columns left out, such as blank votes, that a total may include


def settle_totals(survey: Survey, figures: Figures, table: Votes) -> tuple[list[int], list[int], Votes]:
    """The positions of the real districts and parties, and their votes. `table` is `figures.table()`."""
    units, width = table.units.copy(), len(figures.parties)

    def locate(i: int, j: int) -> Position:
        return figures.locate(i, j) if j < width else figures.seats_at[i]

    compared = np.array([*(party.role is Role.NAME for party in figures.parties), True])
    if not compared[:-1].any():
        compared = np.array([*(party.role is Role.PERHAPS_TOTAL for party in figures.parties), True])
    rows = _Lines(survey, figures.districts, units, table.stood & compared, table.scale, locate)
    sound = rows.settle()
    stated = table.stood.T[:width] & sound
    _Lines(survey, figures.parties, units.T[:width], stated, table.scale, lambda j, i: locate(i, j)).settle()
    districts, parties = (
        [index for index, line in enumerate(lines) if line.role is Role.NAME]
        for lines in (figures.districts, figures.parties)
    )
    real = np.ix_(districts, parties)
    # Decimals in what is left out must not stay in the scale.
    common = math.gcd(table.scale, *table.units[real].ravel().tolist()) if table.scale > 1 else 1
    scaled = table.units[real].astype(object) // common if common > 1 else table.units[real]
    return districts, parties, Votes.of_units(scaled, table.scale // common, table.stood[real])


@dataclass
class _Lines:
    """The rows, or the columns, as lines of figures. `stated` marks the figures that can be compared."""

    survey: Survey
    lines: list[Heading]
    units: Line
    stated: NDArray[np.bool_]
    scale: int
    locate: Callable[[int, int], Position]

    def __post_init__(self) -> None:
        self.named = self._having(Role.NAME)
        self.totals = self._having(Role.TOTAL, Role.LIKELY_TOTAL)
        self.extras = [index for index in self._having(Role.OTHER) if self.units[index].any()][-_MOST_EXTRAS:]
        self.running = np.cumsum(np.insert(self.units[self.named], 0, 0, axis=0), axis=0)
        self.everything, self.count = self.running[-1].copy(), len(self.named)
        self.largest = self.units[self.named].max(axis=0, initial=0)

    def settle(self) -> NDArray[np.bool_]:
        """Decide which lines are totals and check them. Gives the lines that are fit for further checks."""
        doubtful = self._having(Role.LIKELY_TOTAL, Role.PERHAPS_TOTAL)
        for index in sorted(doubtful, key=lambda index: self.units[index].sum()):
            self._decide(index)
        sound = np.array([line.role is not Role.OTHER for line in self.lines], dtype=bool)
        totals = self._having(Role.TOTAL, Role.LIKELY_TOTAL, Role.PERHAPS_TOTAL)
        for index in totals:
            sound[index] = self._check(index)
        if checked := [self.lines[index].shown for index in totals if self.stated[index].any()]:
            self.survey.notice(Message("sheets.totals", names=quoted(dict.fromkeys(checked))))
        return sound

    def _having(self, *roles: Role) -> list[int]:
        return [index for index, line in enumerate(self.lines) if line.role in roles]

    def _decide(self, index: int) -> None:
        line, at = self.lines[index], self.stated[index]
        own = self.units[index][at]
        if line.role is Role.LIKELY_TOTAL:
            parts = self.units[self.named[slice(*self._run(index))]]
            largest = (parts.max(axis=0) if len(parts) else self.largest)[at]
            is_total = self.count > 0 and 2 * (own >= largest).sum() >= len(own)
        else:
            near = any(_is_near(own, sums[at]) for sums in self._sums(index))
            is_total = own.any() and near and (self.count > 1 or not line.text)
        if is_total:
            return
        if line.role is Role.LIKELY_TOTAL:
            remedy = leave_out(line.name, Message("remedies.if_neither"))
            self.survey.notice_about([line.name], Message("sheets.no_total"), True, remedy)
        self.lines[index] = line.taken_as(Role.NAME)
        self.everything, self.count = self.everything + self.units[index], self.count + 1

    def _run(self, index: int, forward: bool = False) -> tuple[int, int]:
        """The named lines between this line and the total before or after it, as a range of `named`."""
        place = bisect_left(self.totals, index + forward) - (not forward)
        other = self.totals[place] if 0 <= place < len(self.totals) else len(self.lines) * forward
        first, last = sorted((index, other))
        return bisect_left(self.named, first), bisect_left(self.named, last)

    def _sums(self, index: int) -> Iterator[Line]:
        """What the line may be the total of; a lone "Total" has to cover everything."""
        bases = [self.everything]
        if self.lines[index].role is Role.LIKELY_TOTAL or (
            len(self.totals) > 1 and self.lines[index].role is Role.TOTAL
        ):
            for forward in (False, True):
                first, last = self._run(index, forward)
                bases += [self.running[last] - self.running[first]] if last > first else []
        yield from bases
        for size in range(1, len(self.extras) + 1):
            for extras in combinations(self.extras, size):
                yield from (base + self.units[list(extras)].sum(axis=0) for base in bases)
        if self.lines[index].role is Role.LIKELY_TOTAL:  # "Total Stadt Zürich" covers just the lines above it
            first, last = self._run(index)
            yield from (self.running[last] - self.running[start] for start in range(first + 1, last - 1))

    def _check(self, index: int) -> bool:
        own, at = self.units[index], self.stated[index]
        nearest, fewest = self.everything, len(own) + 1
        for sums in self._sums(index):
            if (wrong := int((at & (sums != own)).sum())) < fewest:
                nearest, fewest = sums, wrong
            if not wrong:
                # Filled in, so that a grand total can be checked along the other axis.
                self.units[index] = np.where(own != 0, own, sums)
                return True
        line = self.lines[index]
        is_certain = line.role is Role.TOTAL or not line.text
        remedies = [] if is_certain else [keep(line.name, Message("remedies.if_district_or_party"))]
        self.survey.has_wrong_total = True
        wrong_at = np.flatnonzero(at & (nearest != own)).tolist()
        if len(wrong_at) > 2 and len(wrong_at) >= at.sum() - 1:  # no slip, but the total of something else
            wrong_at = wrong_at[:1]
            remedies.append(leave_out(self.survey.handle(line), Message("sheets.if_other_total")))
        for across in wrong_at:
            stated, total = (Fraction(int(units[across]), self.scale) for units in (own, nearest))
            message = Message("sheets.wrong_total", name=line.shown, stated=stated, sum=total)
            self.survey.fault(message, self.locate(index, across), *remedies)
        return False


def _is_near(own: Line, sums: Line) -> bool:
    """A total with a slip: most figures agree, or all are within a tenth."""
    return bool(2 * ((own == sums) & (own > 0)).sum() > len(own) or (abs(own - sums) <= sums // 10).all())
