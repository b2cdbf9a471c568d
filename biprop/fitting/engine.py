"""The limits of IPF, reached directly: drop the fading cells, then fit each block to its own ratio."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.errors import NoFit
from biprop.fitting.blocks import part
from biprop.fitting.graph import Mask
from biprop.fitting.newton import newton_fit
from biprop.fitting.scaling import Floats, sweep
from biprop.fitting.totals import Totals
from biprop.fitting.verdict import Verdict
from biprop.frozen import frozen
from biprop.messages import Message

# No sum of a returned table is further from its total than this share of it.
TOLERANCE = 1e-10
LARGEST = 1e300  # weight or total, so that floats hold their sums
_SWEEP_GOAL = 1e-15
_SWEEP_ENOUGH = 1e-13


@frozen
class Limits:
    """The two accumulation points; one and the same table where a fit exists.

    Within the blocks, `row_limit` is weights / (row divisor × column divisor). A row or column outside
    all blocks has an infinite divisor.
    """

    verdict: Verdict
    row_limit: Floats
    column_limit: Floats
    log_row_divisors: Floats
    log_column_divisors: Floats


def fair_shares(weights: Floats, row_totals: NDArray[Any], column_totals: NDArray[Any]) -> Floats:
    """The direct or limit fit to whole totals, which must be known to exist.

    >>> fair_shares(np.array([[30.0, 0], [10, 20]]), np.array([3, 3]), np.array([3, 3])).tolist()
    [[3.0, 0.0], [0.0, 3.0]]
    """
    return find_limits(weights, Totals.of(row_totals.tolist(), column_totals.tolist())).row_limit


def find_limits(weights: Floats, totals: Totals) -> Limits:
    """Find the tables that iterative proportional fitting (IPF) approaches, without iterating towards them.

    For `weights` of shape (k, l), a direct fit is the table b[i, j] = weights[i, j] / (x[i] · y[j]) whose
    k rows and l columns add up to the totals. Where no divisors x and y do that, some cells fade to zero, or
    the row and the column steps approach different tables (Gietl and Reffel 2013).

    >>> limits = find_limits(np.array([[4.0, 1], [1, 4]]), Totals.of([10, 10], [10, 10]))
    >>> limits.verdict.kind, limits.row_limit.round(9).tolist()
    ('direct', [[8.0, 2.0], [2.0, 8.0]])
    """
    verdict = Verdict(weights > 0, totals)
    blocks = verdict.blocks
    rows, columns = blocks.of_rows >= 0, blocks.of_columns >= 0
    log_rows, log_columns = np.full(len(rows), np.inf), np.full(len(columns), np.inf)
    if not blocks.count:
        return Limits(verdict, np.zeros(weights.shape), np.zeros(weights.shape), log_rows, log_columns)
    kept = np.where(verdict.fading, 0.0, weights) if blocks.count > 1 else weights
    own_block = blocks.of_columns[columns]
    column_totals = totals.floats(totals.columns[columns])
    levelled_totals = totals.floats(
        totals.columns[columns] * verdict.row_sums[own_block], verdict.column_sums[own_block]
    )
    table, log_rows[rows], log_columns[columns] = _direct_fit(
        part(kept, rows, columns), totals.floats(totals.rows[rows]), levelled_totals
    )
    row_limit = column_limit = spread_out(table, rows, columns)
    if verdict.kind == "oscillates":
        column_limit = spread_out(table / levelled_totals * column_totals, rows, columns)
    return Limits(verdict, row_limit, column_limit, log_rows, log_columns)


def spread_out(table: Floats, rows: Mask, columns: Mask) -> Floats:
    """The inverse of `part`, with zeros in the other rows and columns."""
    if rows.all() and columns.all():
        return table
    whole = np.zeros((len(rows), len(columns)))
    whole[np.ix_(rows, columns)] = table
    return whole


def require_sums(table: Floats, row_totals: Floats, column_totals: Floats) -> None:
    """Raise NoFit unless every row and column meets its total within `TOLERANCE`."""
    if not _miss(table, row_totals, column_totals) <= TOLERANCE:
        raise NoFit(Message("fit.not_reached"))


def _miss(table: Floats, row_totals: Floats, column_totals: Floats) -> float:
    """The largest relative error of a sum."""
    rows, columns = table @ np.ones(len(column_totals)), np.ones(len(row_totals)) @ table
    return float(np.abs(np.concatenate([rows / row_totals, columns / column_totals]) - 1).max())


@np.errstate(all="ignore")  # whatever overflows fails the check of the sums
def _direct_fit(weights: Floats, row_totals: Floats, column_totals: Floats) -> tuple[Floats, Floats, Floats]:
    """The table and the logarithms of its divisors: by plain sweeps, or by Newton where they stall."""
    goal = _SWEEP_GOAL * len(column_totals)
    row_scales, column_scales = sweep(weights, row_totals, column_totals, goal, units=column_totals)
    if np.abs(np.concatenate([row_scales, column_scales]) - 1).max() <= 2 * _SWEEP_GOAL:
        row_scales[:], column_scales[:] = 1, 1  # a table that fits comes back unchanged
    table = weights * row_scales[:, None]
    table *= column_scales
    if _miss(table, row_totals, column_totals) <= _SWEEP_ENOUGH:
        return table, -np.log(row_scales), -np.log(column_scales)
    if len(column_totals) <= len(row_totals):
        return _slow_fit(weights, row_totals, column_totals, column_scales)
    table, log_columns, log_rows = _slow_fit(weights.T, column_totals, row_totals, row_scales)
    return table.T, log_rows, log_columns


def _slow_fit(
    weights: Floats, row_totals: Floats, column_totals: Floats, column_scales: Floats
) -> tuple[Floats, Floats, Floats]:
    """As `_direct_fit`, by Newton's method from the column scales at which the sweeps stalled."""
    log_weights = np.log(weights)
    start = np.nan_to_num(np.log(column_scales), posinf=0, neginf=0)
    table, log_scales = newton_fit(log_weights, row_totals, column_totals, start)
    require_sums(table, row_totals, column_totals)
    rows, largest = np.arange(len(table)), table.argmax(axis=1)
    return table, log_weights[rows, largest] + log_scales[largest] - np.log(table[rows, largest]), -log_scales
