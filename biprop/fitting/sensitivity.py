"""How a direct fit answers a change, and how far it is from ceasing to exist."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from biprop.errors import InputError
from biprop.fitting.blocks import Blocks, part
from biprop.fitting.engine import TOLERANCE, Limits, spread_out
from biprop.fitting.flow import maximum_flow
from biprop.fitting.graph import Mask
from biprop.fitting.newton import balance
from biprop.fitting.scaling import Floats
from biprop.fitting.totals import Wholes, levelled
from biprop.fitting.verdict import Inequality, Verdict
from biprop.messages import Message

# A fit is precarious when its slack is below this share of the totals on either side of the inequality.
_PRECARIOUS = Fraction(1, 1000)


def derivative(limits: Limits, weight_changes: Floats, row_changes: Floats, column_changes: Floats) -> Floats:
    """Compute the rate (k, l) at which a direct fit changes, given the rates of its weights and totals.

    Differentiating b = a / (x[i] · y[j]) gives db = da / (x[i] · y[j]) + b · (u[i] + v[j]), and the changes
    of the totals determine u and v. Zero weights must stay zero, and each block's totals balanced.
    """
    blocks = limits.verdict.blocks
    rows, columns = blocks.of_rows >= 0, blocks.of_columns >= 0
    weight_changes = weight_changes * (rows[:, None] & columns)
    if (
        weight_changes[~limits.verdict.pattern].any()
        or row_changes[~rows].any()
        or column_changes[~columns].any()
    ):
        raise InputError(Message("fit.changed_zero"))
    _require_balance(blocks, row_changes, column_changes)
    change = np.zeros(weight_changes.shape)
    if not blocks.count:
        return change
    # First with the divisors held fixed; then they move so as to give the sums their due.
    cells = np.nonzero(weight_changes)
    logs = np.log(np.abs(weight_changes[cells]))
    logs -= limits.log_row_divisors[cells[0]] + limits.log_column_divisors[cells[1]]
    change[cells] = np.copysign(np.exp(logs), weight_changes[cells])
    table = part(limits.row_limit, rows, columns)
    row_gaps, column_gaps = row_changes - change.sum(axis=1), column_changes - change.sum(axis=0)
    return change + spread_out(table * balance(table, row_gaps[rows], column_gaps[columns]), rows, columns)


def _require_balance(blocks: Blocks, row_changes: Floats, column_changes: Floats) -> None:
    groups = np.concatenate([blocks.of_rows, blocks.of_columns]) + 1
    changes = np.concatenate([row_changes, -column_changes])
    if (np.abs(np.bincount(groups, changes)) > TOLERANCE * np.bincount(groups, np.abs(changes))).any():
        raise InputError(Message("fit.unbalanced_change"))


def tightest_inequality(verdict: Verdict) -> tuple[Inequality, bool] | None:
    """Of a direct fit: the proper set of a block's rows with the least slack, and whether that is precarious.

    These are the inequalities that Theorem 3.2 of Gietl and Reffel (2013) wants strict.
    """
    found = []
    for block in np.flatnonzero(np.bincount(verdict.blocks.of_rows + 1)[1:] > 1):
        rows, columns = verdict.blocks.of_rows == block, verdict.blocks.of_columns == block
        needs = levelled(verdict.totals.rows[rows], verdict.totals.columns[columns])
        rows[rows] = _tightest_rows(part(verdict.pattern, rows, columns), *needs)
        inequality = Inequality.of(rows, verdict.pattern[rows].any(axis=0), verdict.totals)
        other_rows = verdict.totals.value(verdict.row_sums[block]) - inequality.row_sum
        trivial = np.array_equal(inequality.columns, columns)
        found.append(
            (inequality, not trivial and inequality.slack < _PRECARIOUS * min(inequality.row_sum, other_rows))
        )
    return min(found, key=lambda finding: finding[0].slack, default=None)


def _tightest_rows(pattern: Mask, row_totals: Wholes, column_totals: Wholes) -> Mask:
    """A minimum cut of the residual graph: for each row that it might part from row 0, one flow finds it."""
    tightest: Mask = np.arange(len(pattern)) != row_totals.argmin()
    cuts = _Cuts(pattern, row_totals, column_totals)
    for first_is_inside in (True, False):
        for row in cuts.separable_rows(first_is_inside):
            inside, outside = (0, row) if first_is_inside else (row, 0)
            needs = row_totals.copy()
            needs[inside] += cuts.slack
            needs[outside] = 0
            rows, columns = maximum_flow(pattern, needs, column_totals).row_cut
            if rows.any():
                tightest, cuts.slack = rows, column_totals[columns].sum() - row_totals[rows].sum()
    return tightest


class _Cuts:
    """Spares the flows that cannot beat `slack`. The nodes are the rows, then the columns."""

    def __init__(self, pattern: Mask, row_totals: Wholes, column_totals: Wholes) -> None:
        self.pattern = pattern
        self.slack: int = row_totals.min()
        self.carried: list[list[tuple[int, int]]] = [[] for _ in range(sum(pattern.shape))]
        flow = maximum_flow(pattern, row_totals, column_totals)
        for row, column, amount in zip(*flow.cells, flow.amounts, strict=True):
            self.carried[row].append((len(pattern) + column, amount))
            self.carried[len(pattern) + column].append((row, amount))

    def separable_rows(self, inside: bool) -> Iterator[int]:
        """The rows that a tighter cut might part from all earlier rows, which lie inside it or outside."""
        joined = np.zeros(sum(self.pattern.shape), dtype=bool)
        crossing: Counter[int] = Counter()
        for row in range(len(self.pattern)):
            if not joined[row]:
                if row:
                    yield row
                self._join(row, inside, joined, crossing)

    def _join(self, row: int, inside: bool, joined: Mask, crossing: Counter[int]) -> None:
        """A row inside takes its columns along, a column outside its rows; others follow enough flow."""
        count = len(self.pattern)
        joined[row], waiting = True, [row]
        while waiting:
            node = waiting.pop()
            if (node < count) != inside:
                crossing.update(dict(self.carried[node]))
                new = [
                    other
                    for other, _ in self.carried[node]
                    if not joined[other] and crossing[other] >= self.slack
                ]
            elif inside:
                new = (np.flatnonzero(self.pattern[node] & ~joined[count:]) + count).tolist()
            else:
                new = np.flatnonzero(self.pattern[:, node - count] & ~joined[:count]).tolist()
            joined[new] = True
            waiting += new
