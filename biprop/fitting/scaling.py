"""IPF on two scaling vectors: the table itself is never rewritten."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_MOST_SWEEPS = 200
_USEFUL_FALL = 0.97
_WIDEST_SCALE = 1e100
_NEXT_TO_NOTHING = 1e-6


def starting_divisors(
    log_weights: Floats, row_totals: NDArray[Any], column_totals: NDArray[Any]
) -> tuple[Floats, Floats]:
    """Logarithms of divisors that bring the sums to within a fraction of a unit, if that is cheap.

    Every row needs some weight and a positive total. So does every column, except in a stack of tables, which
    take their sweeps together.
    """
    if not column_totals.all():
        log_weights = np.where(column_totals[..., None, :], log_weights, 0)
        column_totals = np.maximum(column_totals, _NEXT_TO_NOTHING)
    kernel, row_shifts, column_shifts = _normalised(log_weights)
    row_scales, column_scales = sweep(
        kernel, row_totals.astype(float), column_totals.astype(float), 0.05 * column_totals.size
    )
    return row_shifts - np.log(row_scales), column_shifts - np.log(column_scales)


def _normalised(log_weights: Floats) -> tuple[Floats, Floats, Floats]:
    """The weights with 1 as the largest of every row and column, and the logarithms taken off for that."""
    row_shifts = log_weights.max(axis=-1)
    kernel = log_weights - row_shifts[..., None]
    column_shifts = kernel.max(axis=-2)
    kernel -= column_shifts[..., None, :]
    with np.errstate(under="ignore"):
        return np.exp(kernel, out=kernel), row_shifts, column_shifts


def sweep(
    kernel: Floats, row_totals: Floats, column_totals: Floats, goal: float, units: Floats | float = 1.0
) -> tuple[Floats, Floats]:
    """Run IPF on the scales x (k,) and y (l,) of the table x[i] · kernel[i, j] · y[j], and return them.

    A sweep sets x = row_totals / (kernel @ y), then y = column_totals / (x @ kernel). Sweeps end once the
    error meets the goal or stops falling usefully. The rows are scaled last, so that all the error is in the
    columns, each counted in its `units`.

    >>> x, y = sweep(np.ones((2, 2)), np.array([2.0, 6]), np.array([6.0, 2]), goal=1e-12)
    >>> np.outer(x, y).tolist()
    [[1.5, 0.5], [4.5, 1.5]]
    """
    column_scales = np.ones(column_totals.shape)
    previous = np.inf
    for sweeps_left in reversed(range(_MOST_SWEEPS)):
        row_scales = row_totals / _times(kernel, column_scales)
        sums = _times(kernel.mT, row_scales)
        error = (np.abs(sums * column_scales - column_totals) / units).sum()
        if error <= goal or error > _USEFUL_FALL * previous or not sweeps_left:
            break
        following = column_totals / sums
        if not 1 / _WIDEST_SCALE < following.min() <= following.max() < _WIDEST_SCALE:
            break
        column_scales, previous = following, error
    return row_scales, column_scales


def _times(kernel: Floats, scales: Floats) -> Floats:
    return kernel @ scales if kernel.ndim == 2 else (kernel @ scales[..., None])[..., 0]
