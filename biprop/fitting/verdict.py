"""What IPF will do, known before its first step (Pukelsheim and Simeone; Gietl and Reffel 2013, 3.1, 3.2)."""

import math
from fractions import Fraction
from functools import cached_property
from typing import Literal

import numpy as np

from biprop.exact import log
from biprop.fitting.blocks import find_blocks
from biprop.fitting.graph import Mask
from biprop.fitting.totals import Totals, grouped_sums
from biprop.frozen import frozen

Kind = Literal["direct", "limit", "oscillates"]


@frozen
class Inequality:
    """Rows with all their columns, or columns with all their rows, and the sums of their totals."""

    rows: Mask
    columns: Mask
    row_sum: Fraction
    column_sum: Fraction

    @classmethod
    def of(cls, rows: Mask, columns: Mask, totals: Totals) -> "Inequality":
        return cls(
            rows, columns, totals.value(totals.rows[rows].sum()), totals.value(totals.columns[columns].sum())
        )

    @property
    def slack(self) -> Fraction:
        return self.column_sum - self.row_sum


class Verdict:
    """Decides exactly whether a fit exists, from the (k, l) `pattern` of positive weights and the totals.

    Write r(I) for the totals of some rows I, and c(J(I)) for those of the columns in which they have weight.
    IPF converges if all rows and all columns add up alike, and every flow inequality r(I) ≤ c(J(I)) holds;
    otherwise it "oscillates". Where one holds with equality, the other rows' cells in J(I) fade, and the fit
    is only a "limit". If no cell fades, it is "direct".

    Rows and columns whose total is zero are set aside first: their cells are zero, and do not fade.

    >>> verdict = Verdict(np.array([[True, False], [True, True]]), Totals.of([3, 3], [3, 3]))
    >>> verdict.kind, verdict.fading.tolist()
    ('limit', [[False, False], [True, False]])
    """

    def __init__(self, pattern: Mask, totals: Totals) -> None:
        wanted_rows, wanted_columns = totals.rows > 0, totals.columns > 0
        if not (wanted_rows.all() and wanted_columns.all()):
            pattern = pattern & wanted_rows[:, None] & wanted_columns
        self.pattern = pattern
        self.totals = totals
        self.set_aside: tuple[Mask, Mask] = ~wanted_rows, ~wanted_columns
        self.blocks = blocks = find_blocks(pattern, totals)
        self.empty_rows: Mask = wanted_rows & (blocks.of_rows < 0)
        self.empty_columns: Mask = wanted_columns & (blocks.of_columns < 0)
        self.row_sums = grouped_sums(totals.rows, blocks.of_rows, blocks.count)
        self.column_sums = grouped_sums(totals.columns, blocks.of_columns, blocks.count)
        # For each block, what its rows need beyond what its columns have.
        self._excesses = [
            0 if totals.equal(needed, offered) else needed - offered
            for needed, offered in zip(self.row_sums, self.column_sums, strict=True)
        ]

    @cached_property
    def kind(self) -> Kind:
        if self.limit_error:
            return "oscillates"
        return "limit" if self.blocks.count > 1 and self.fading.any() else "direct"

    @cached_property
    def fading(self) -> Mask:
        """The cells with weight that tend to zero: those between different blocks."""
        return np.asarray(self.pattern & (self.blocks.of_rows[:, None] != self.blocks.of_columns))

    @cached_property
    def limit_error(self) -> Fraction:
        """The error that IPF never gets below: the sum of all totals less twice the maximum flow."""
        stranded = self.totals.rows[self.empty_rows].sum() + self.totals.columns[self.empty_columns].sum()
        return self.totals.value(stranded + sum(map(abs, self._excesses)))

    @property
    def divergence(self) -> float:
        """The I-divergence of the column limit from the row limit, the least of any such pair of tables."""
        return math.fsum(
            float(self.totals.value(offered)) * log(Fraction(offered, offered + excess))
            for offered, excess in zip(self.column_sums, self._excesses, strict=True)
        )

    @cached_property
    def inequalities(self) -> list[Inequality]:
        """The most broken flow inequality of each side, or else those met exactly that make cells fade."""
        if self.kind == "oscillates":
            return self._broken()
        return self._tight() if self.kind == "limit" else []

    def _broken(self) -> list[Inequality]:
        # The last entry stands for block −1.
        signs = np.array([(excess > 0) - (excess < 0) for excess in self._excesses] + [0])
        rows, columns = signs[self.blocks.of_rows], signs[self.blocks.of_columns]
        sides = [((rows > 0) | self.empty_rows, columns > 0), (rows < 0, (columns < 0) | self.empty_columns)]
        return [Inequality.of(*side, self.totals) for side in sides if side[0].any() or side[1].any()]

    def _tight(self) -> list[Inequality]:
        """For each block with fading cells in its columns: it and all the blocks that its rows lead to."""
        of_rows, of_columns, count = self.blocks.of_rows, self.blocks.of_columns, self.blocks.count
        rows, columns = np.nonzero(self.fading)
        reach = np.eye(count, count + 1, dtype=bool)
        reach[of_rows[rows], of_columns[columns]] = True
        for block in range(count):
            reach[block] = reach[reach[block, :count]].any(axis=0)
        return [
            Inequality.of(reach[block, of_rows], reach[block, of_columns], self.totals)
            for block in np.unique(of_columns[columns])
        ]
