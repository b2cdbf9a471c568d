"""A table to be rounded to both sets of totals.

Rows and columns are the nodes of a graph, the rows first. An arc from a row to a column adds a seat
to their cell, and the arc back takes one away. The k-th seat of a cell costs ``log(s(k) / votes)``,
and a valid table is a flow of least cost (Gaffke and Pukelsheim 2008).
"""

import math
from fractions import Fraction
from functools import cached_property
from types import EllipsisType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from biprop.fitting.flow import Flow, maximum_flow
from biprop.frozen import frozen
from biprop.rounding.methods import Method

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Cells = tuple[Ints, ...] | EllipsisType
UNBOUNDED = 2**40


class LogDivisors(NamedTuple):
    rows: Floats
    columns: Floats

    def of_cells(self, cells: Cells) -> Floats:
        """The logarithm of row divisor × column divisor."""
        if isinstance(cells, EllipsisType):
            return self.rows[..., None] + self.columns[..., None, :]
        *stacked, rows, columns = cells
        return np.asarray(self.rows[*stacked, rows] + self.columns[*stacked, columns])


@frozen(eq=False)
class TableProblem:
    """Votes ``units / scale``, positive totals, and the fewest and most seats of each cell.

    With m rows and n columns, the tables have the shape (m, n), and the totals (m,) and (n,).
    The steps in floats also take a stack of k problems, in which every array has a first axis of k.
    """

    units: NDArray[Any]
    scale: int
    log_votes: Floats  # -inf without votes
    row_totals: Ints
    column_totals: Ints
    method: Method
    min_seats: Ints
    max_seats: Ints

    @classmethod
    def of(
        cls,
        units: NDArray[Any],
        row_totals: Ints,
        column_totals: Ints,
        method: Method,
        scale: int = 1,
        min_seats: Ints | None = None,
        max_seats: Ints | None = None,
    ) -> "TableProblem":
        """No votes get no seat; where s(1) = 0, any votes are owed one."""
        most = (units > 0) * (np.int64(UNBOUNDED) if max_seats is None else max_seats)
        least = np.zeros(units.shape, dtype=np.int64) if min_seats is None else min_seats
        if method.first_seat_free:
            least = np.maximum(least, most > 0)
        # In a browser, numpy gives a list of small numbers 32 bits.
        rows, columns = row_totals.astype(np.int64), column_totals.astype(np.int64)
        return cls(units, scale, _logs(units) - math.log(scale), rows, columns, method, least, most)

    @cached_property
    def capped(self) -> bool:
        """Whether any cell with votes has an upper bound."""
        return bool(np.count_nonzero(self.max_seats == UNBOUNDED) < np.count_nonzero(self.units))

    @property
    def has_bounds(self) -> bool:
        return self.capped or bool(self.min_seats.any())

    def spare_totals(self) -> tuple[Ints, Ints]:
        """The totals less the seats owed as lower bounds."""
        return self.missing(self.min_seats)

    def missing(self, table: Ints) -> tuple[Ints, Ints]:
        """What the table's rows and columns lack of their totals."""
        return self.row_totals - table.sum(axis=-1), self.column_totals - table.sum(axis=-2)

    def has_table(self) -> bool:
        """Whether any table meets the totals and the bounds."""
        return self._has_few_gaps() or ((flow := self.flow()) is not None and flow.complete)

    def _has_few_gaps(self) -> bool:
        """This spares most elections the flow.

        Without upper bounds, a table fails only where some rows and some columns share no votes, and need
        more seats together than there are (Hall 1935). Those rows are among the gaps of one column, and those
        columns among the gaps of one row.
        """
        rows, columns = self.spare_totals()
        gaps, seats = self.max_seats == 0, rows.sum()
        if self.capped or min(rows.min(), columns.min()) < 0 or (self.min_seats > self.max_seats).any():
            return False
        most = np.einsum("i,ij->j", rows, gaps).max() + np.einsum("ij,j->i", gaps, columns).max()
        return bool(most <= seats == columns.sum())

    def flow(self) -> Flow | None:
        """A maximum flow of the seats not owed, complete if a table exists; None if too many are owed."""
        rows, columns = self.spare_totals()
        if rows.min() < 0 or columns.min() < 0 or (self.min_seats > self.max_seats).any():
            return None
        room = self.max_seats > self.min_seats
        return maximum_flow(room, rows, columns, self.max_seats - self.min_seats if self.capped else None)

    def quotients(self, divisors: LogDivisors) -> Floats:
        logs = self.log_votes - divisors.rows[..., None]
        logs -= divisors.columns[..., None, :]
        return np.exp(np.minimum(logs, math.log(UNBOUNDED), out=logs), out=logs)

    def rounded(self, divisors: LogDivisors) -> Ints:
        seats = self.method.round(self.quotients(divisors))
        return np.minimum(np.maximum(seats, self.min_seats, out=seats), self.max_seats, out=seats)

    def error(self, table: Ints) -> int:
        return error_of(*self.missing(table))

    def cost(self, seats: Ints, cells: Cells) -> Floats:
        """The cost of the `seats`-th seat of these cells; meaningless outside their bounds."""
        with np.errstate(invalid="ignore"):
            return self.method.log_signposts(seats) - self.log_votes[cells]

    def ratio(self, row: int, column: int, seat: int) -> Fraction:
        """s(seat) / votes to the method's power: the exact counterpart of `cost`."""
        signpost, power = self.method.powered(seat), self.method.power
        votes = int(self.units[row, column])
        return Fraction(signpost.numerator * self.scale**power, signpost.denominator * votes**power)


def error_of(rows: Ints, columns: Ints) -> int:
    """The seats by which the sums miss their totals."""
    return int(np.abs(rows).sum() + np.abs(columns).sum())


def lines_of(cells: Ints, shape: tuple[int, ...]) -> tuple[Ints, Ints]:
    """The rows and columns of cells that are given by flat position. In a stack, their numbers run on."""
    *stacked, height, width = shape
    rows, columns = np.divmod(cells, width)
    return rows, columns + rows // height * width if stacked else columns


def coarse(logs: Floats) -> Floats:
    """For choosing among logarithms. Their last bits differ between computers, which must choose alike."""
    return np.asarray(np.rint(logs * 1e9))


def _logs(units: NDArray[Any]) -> Floats:
    if units.dtype == object:
        return np.array([[math.log(own) if own else -math.inf for own in row] for row in units.tolist()])
    with np.errstate(divide="ignore"):
        return np.asarray(np.log(units))
