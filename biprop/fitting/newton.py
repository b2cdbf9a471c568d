"""Newton's method for the tables on which IPF crawls. It works in logarithms, so nothing overflows."""

import math

import numpy as np

from biprop.fitting.scaling import Floats

_GOAL = 2e-15
_GOOD_ENOUGH = 1e-12
_ROUGH_GOAL = 1e-3
_MOST_STEPS = 500
_EASY_SPREAD = 4.0
_FAR = 30.0
_WIDEST_STEP = 1e8


def balance(conductances: Floats, row_gaps: Floats, column_gaps: Floats) -> Floats:
    """The table of x[row] + y[column] whose product with `conductances` has the gaps as its sums.

    The gaps of each connected part must add up alike. Every row and column needs a conductance.
    """
    if conductances.shape[1] > conductances.shape[0]:
        return balance(conductances.T, column_gaps, row_gaps).T
    row_sums, column_sums = conductances.sum(axis=1), conductances.sum(axis=0)
    shares = conductances / row_sums[:, None]
    gaps = (column_gaps - row_gaps @ shares) / column_sums
    columns = _solve(_laplacian(shares, conductances / column_sums), gaps, 5 * _GOAL)
    return np.asarray((row_gaps / row_sums - shares @ columns)[:, None] + columns)


def newton_fit(
    log_weights: Floats, row_totals: Floats, column_totals: Floats, start: Floats
) -> tuple[Floats, Floats]:
    """Find the direct fit (k, l), as nearly as floats reach it, and the logarithms (l,) of its column scales.

    Newton's method maximises the concave Σ c[j] · v[j] − Σ r[i] · log Σ a[i, j] · exp(v[j]) over these
    logarithms v, from the guess `start`. Here a are the weights, and r and c the row and column totals.
    The work grows with the cube of the number of columns.
    """
    search = _DualAscent(log_weights, row_totals, column_totals, start)
    if not search.error <= _ROUGH_GOAL:
        start = _approach(log_weights, row_totals, column_totals)
        search = _DualAscent(log_weights, row_totals, column_totals, start)
    search.converge(_GOAL)
    return search.shares * row_totals[:, None], search.log_scales


def _approach(log_weights: Floats, row_totals: Floats, column_totals: Floats) -> Floats:
    """Far from the fit, Newton sees only the largest cells. So fit a high root of the weights, then ever
    lower ones, each from where the two before it point.
    """
    logs = log_weights - log_weights.max(axis=1, keepdims=True)
    shifts = logs.max(axis=0)
    logs -= shifts
    spread = -logs.min(where=np.isfinite(logs), initial=-_EASY_SPREAD)
    start, before = np.log(column_totals), None
    for roots in range(math.ceil(math.log2(spread / _EASY_SPREAD)), 0, -1):
        search = _DualAscent(logs / 2**roots, row_totals, column_totals, start)
        search.converge(_ROUGH_GOAL)
        start = search.log_scales if before is None else 3 * search.log_scales - 2 * before
        before = search.log_scales
    return np.asarray(start - shifts)


def _laplacian(row_shares: Floats, column_shares: Floats) -> Floats:
    """How the columns' relative sums answer their scales, while the rows keep their totals."""
    # Products of negligible shares would be subnormal, which is slow.
    links = np.where(column_shares > 1e-100, column_shares, 0).T @ np.where(
        row_shares > 1e-100, row_shares, 0
    )
    # Adding up the other links, where subtracting from 1 would lose them, keeps a weak link accurate.
    np.fill_diagonal(links, 0)
    return np.asarray(np.diag(links.sum(axis=1)) - links)


def _solve(laplacian: Floats, gaps: Floats, damping: float) -> Floats:
    return np.asarray(np.linalg.solve(laplacian + damping * np.eye(len(gaps)), gaps), dtype=float)


class _DualAscent:
    """Climbs the concave dual of the I-projection over the column scales, within a trusted radius."""

    def __init__(self, logs: Floats, row_totals: Floats, column_totals: Floats, start: Floats) -> None:
        self.logs = logs.copy()
        self.row_totals = row_totals
        self.column_totals = column_totals
        self.log_scales = np.zeros(len(column_totals))
        self.radius = 4.0
        self._scale(start)

    @property
    def error(self) -> float:
        return float(np.abs(1 - self.fullness).max())

    def converge(self, goal: float) -> None:
        previous = math.inf
        for _ in range(_MOST_STEPS):
            # A plain step mends what is wrong with single columns, however far off they are.
            self._scale(-np.log(np.maximum(self.fullness, 1e-300)))
            error = self.error
            if not error > goal or previous <= error <= _GOOD_ENOUGH:
                return
            self._newton_step(error)
            previous = error

    def _scale(self, step: Floats) -> None:
        """Scale the columns, then the rows. Large cells keep logarithms near 0, where floats are finest."""
        self.log_scales = self.log_scales + step
        self.logs += step
        self.logs -= self.logs.max(axis=1, keepdims=True)
        self.shares = np.exp(self.logs)
        self.shares /= self.shares.sum(axis=1, keepdims=True)
        self.fullness = self.row_totals @ self.shares / self.column_totals

    def _newton_step(self, error: float) -> None:
        gaps = 1 - self.fullness
        gaps[np.abs(gaps) <= _GOAL / 2] = 0  # the rounding in large columns would drown small ones
        laplacian = _laplacian(self.shares, self.shares * self.row_totals[:, None] / self.column_totals)
        while True:
            # With this damping no scale moves further than the radius.
            step = _solve(laplacian, gaps, max(error / self.radius, _GOAL))
            if self.radius < 0.5 or self._bend(step) < 0.9 * (gaps * self.column_totals) @ step:
                break
            self.radius = min(self.radius, float(np.abs(step).max())) / 4
        self.radius = min(4 * self.radius, _WIDEST_STEP)
        self._scale(step)

    def _bend(self, step: Floats) -> float:
        """How far the dual falls short of its tangent after the step, free of cancellation."""
        deviations = step - (self.shares @ step)[:, None]
        # A share that has underflowed may come back; only its logarithm tells.
        excess = np.where(
            deviations < _FAR,
            self.shares * (np.expm1(np.minimum(deviations, _FAR)) - deviations),
            np.exp(self.logs + deviations),
        )
        return float(self.row_totals @ np.log1p(excess.sum(axis=1)))
