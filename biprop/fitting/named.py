"""A fit under the user's names, and in plain words."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import compress

import numpy as np

from biprop.fitting.engine import Limits
from biprop.fitting.graph import Mask
from biprop.fitting.scaling import Floats
from biprop.fitting.sensitivity import tightest_inequality
from biprop.fitting.verdict import Inequality
from biprop.frozen import frozen
from biprop.messages import Message

Names = list[Hashable]

_MOST_SENTENCES = 5
_MOST_CELLS = 15
_HEADLINES = {"direct": "fit.direct", "limit": "fit.limit", "oscillates": "fit.oscillates"}


@frozen
class NamedFit:
    """Gives the limits and the verdict under the names of the rows and columns, and words the reasons."""

    limits: Limits
    rows: Sequence[Hashable]
    columns: Sequence[Hashable]

    @property
    def fading_cells(self) -> list[tuple[Hashable, Hashable]]:
        cells = np.argwhere(self.limits.verdict.fading).tolist()
        return [(self.rows[row], self.columns[column]) for row, column in cells]

    @property
    def blocks(self) -> list[tuple[Names, Names]]:
        blocks = self.limits.verdict.blocks
        return [
            self._names(blocks.of_rows == block, blocks.of_columns == block) for block in range(blocks.count)
        ]

    @property
    def bottlenecks(self) -> list[tuple[Names, Names]]:
        return [
            self._names(inequality.rows, inequality.columns)
            for inequality in self.limits.verdict.inequalities
        ]

    @cached_property
    def divisors(self) -> tuple[Floats, Floats] | None:
        """Of a direct fit, if floats can hold them. In each block the column divisors multiply to 1."""
        blocks = self.limits.verdict.blocks
        if self.limits.verdict.kind != "direct":
            return None
        groups = blocks.of_columns + 1
        sums = np.bincount(groups, np.where(groups, self.limits.log_column_divisors, 0))
        means = sums / np.maximum(np.bincount(groups), 1)
        rows = self.limits.log_row_divisors + means[blocks.of_rows + 1]
        columns = self.limits.log_column_divisors - means[groups]
        if any(np.abs(logs).max(where=np.isfinite(logs), initial=0) > 708 for logs in (rows, columns)):
            return None
        return np.exp(rows), np.exp(columns)

    @property
    def slack(self) -> float | None:
        """The least c(J(I)) − r(I); None where there is no fit, or no inequality that could be strict."""
        if self.limits.verdict.kind == "limit":
            return 0.0
        return float(self._tightest[0].slack) if self._tightest else None

    @property
    def warning(self) -> Message | None:
        if not self._tightest or not self._tightest[1]:
            return None
        inequality = self._tightest[0]
        return Message("fit.precarious", slack=float(inequality.slack), **self._words(inequality))

    @property
    def headline(self) -> Message:
        return Message(_HEADLINES[self.limits.verdict.kind])

    @property
    def reasons(self) -> list[Message]:
        """Why the verdict is what it is."""
        verdict = self.limits.verdict
        reasons = {"direct": self._direct, "limit": self._limit, "oscillates": self._oscillates}[
            verdict.kind
        ]()
        if verdict.fading.any():
            reasons.append(self._fading())
        if verdict.blocks.count > 1:
            reasons.append(Message("fit.blocks", count=verdict.blocks.count))
        for key, names in zip(
            ("fit.zero_rows", "fit.zero_columns"), self._texts(*verdict.set_aside), strict=True
        ):
            reasons += [Message(key, names=names)] if names else []
        return reasons

    @cached_property
    def _tightest(self) -> tuple[Inequality, bool] | None:
        return tightest_inequality(self.limits.verdict) if self.limits.verdict.kind == "direct" else None

    def _fading(self) -> Message:
        places = np.argwhere(self.limits.verdict.fading)
        cells = [
            Message("fit.cell", row=str(self.rows[row]), column=str(self.columns[column]))
            for row, column in places[:_MOST_CELLS].tolist()
        ]
        more = len(places) - len(cells)
        return Message("fit.fading", cells=cells + ([Message("common.more", count=more)] if more else []))

    def _direct(self) -> list[Message]:
        return [] if self.divisors else [Message("fit.huge_divisors")]

    def _limit(self) -> list[Message]:
        tight = self.limits.verdict.inequalities
        reasons = [Message("fit.tight", **self._words(inequality)) for inequality in tight[:_MOST_SENTENCES]]
        more = len(tight) - len(reasons)
        return reasons + ([Message("fit.more_tight", count=more)] if more else [])

    def _oscillates(self) -> list[Message]:
        verdict, totals = self.limits.verdict, self.limits.verdict.totals
        reasons = []
        if not totals.equal(*(sums := (totals.rows.sum(), totals.columns.sum()))):
            rows, columns = (self._shown(totals.value(total)) for total in sums)
            reasons.append(Message("fit.unequal", row_sum=rows, column_sum=columns))
        empty = self._texts(verdict.empty_rows, verdict.empty_columns)
        for key, names in zip(("fit.empty_rows", "fit.empty_columns"), empty, strict=True):
            reasons += [Message(key, names=names)] if names else []
        for inequality in verdict.inequalities:
            # The sentences above have said it where one side is missing, or where it is the whole table.
            is_whole_table = inequality.rows.all() and inequality.columns.all()
            if inequality.row_sum and inequality.column_sum and not is_whole_table:
                key = "fit.rows_need_more" if inequality.slack < 0 else "fit.columns_need_more"
                reasons.append(Message(key, **self._words(inequality)))
        error = self._shown(verdict.limit_error)
        return [*reasons, Message("fit.two_limits", error=error, divergence=verdict.divergence)]

    def _words(self, inequality: Inequality) -> dict[str, object]:
        rows, columns = self._texts(inequality.rows, inequality.columns)
        row_sum, column_sum = self._shown(inequality.row_sum), self._shown(inequality.column_sum)
        return {"rows": rows, "columns": columns, "row_sum": row_sum, "column_sum": column_sum}

    def _shown(self, number: Fraction) -> Fraction:
        """Sums of floats without the digits that their rounding made up."""
        return Fraction(f"{float(number):.14g}") if self.limits.verdict.totals.tolerance else number

    def _names(self, rows: Mask, columns: Mask) -> tuple[Names, Names]:
        return list(compress(self.rows, rows.tolist())), list(compress(self.columns, columns.tolist()))

    def _texts(self, rows: Mask, columns: Mask) -> list[list[str]]:
        return [list(map(str, names)) for names in self._names(rows, columns)]
