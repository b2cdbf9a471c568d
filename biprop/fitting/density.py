"""IPF for a density on a rectangle (Rüschendorf 1995), by Gauss–Legendre quadrature."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial.legendre import leggauss

from biprop.errors import NoFit
from biprop.fitting.engine import find_limits
from biprop.fitting.scaling import Floats
from biprop.fitting.totals import FLOAT_TOLERANCE, Totals
from biprop.frozen import frozen
from biprop.messages import Message

Joint = Callable[[Floats, Floats], Floats]

_MASS_TOLERANCE = 1e-6
_NEGLIGIBLE = 1e-100  # far tails, which would underflow


@frozen
class Marginal:
    """A marginal density on its interval."""

    density: Callable[[Floats], Floats]
    low: float
    high: float

    def rule(self, points: int) -> tuple[Floats, Floats]:
        """The nodes and their weights."""
        nodes, weights = leggauss(points)
        half = (self.high - self.low) / 2
        return self.low + half * (nodes + 1), half * weights

    def mass(self, points: int) -> float:
        nodes, weights = self.rule(points)
        return float(weights @ self.density(nodes))


class GridFit:
    """a(x) · b(y) · h(x, y), fitted at the nodes. Between them, the marginals determine a and b."""

    def __init__(self, joint: Joint, x_axis: Marginal, y_axis: Marginal, points: int) -> None:
        self._joint, self._x_axis, self._y_axis = joint, x_axis, y_axis
        (self._xs, x_weights), (self._ys, y_weights) = x_axis.rule(points), y_axis.rule(points)
        rows, columns = x_weights * x_axis.density(self._xs), y_weights * y_axis.density(self._ys)
        for masses in rows, columns:
            masses[masses < _NEGLIGIBLE * masses.max()] = 0
        self._mass_ratio = rows.sum() / columns.sum()
        totals = Totals.of(rows.tolist(), (columns * self._mass_ratio).tolist(), FLOAT_TOLERANCE)
        limits = find_limits(joint(self._xs[:, None], self._ys), totals)
        if limits.verdict.kind != "direct":
            raise NoFit(Message("fit.no_density"))
        self._row_scales = np.exp(-limits.log_row_divisors)
        self._column_scales = np.exp(-limits.log_column_divisors)

    def __call__(self, x: Floats, y: Floats) -> Floats:
        inside = (self._x_axis.low <= x) & (x <= self._x_axis.high)
        inside = inside & (self._y_axis.low <= y) & (y <= self._y_axis.high)
        x, y = x.clip(self._x_axis.low, self._x_axis.high), y.clip(self._y_axis.low, self._y_axis.high)
        a = _quotient(self._x_axis.density(x), self._joint(x[..., None], self._ys) @ self._column_scales)
        b = _quotient(self._y_axis.density(y), self._joint(self._xs, y[..., None]) @ self._row_scales)
        return np.asarray(inside * a * self._joint(x, y) * b * self._mass_ratio)


def fitted_density(joint: Joint, x_axis: Marginal, y_axis: Marginal, points: int) -> tuple[GridFit, float]:
    """Fit the density `joint`, h(x, y), to two marginals: find a(x) · b(y) · h(x, y) that integrates to them.

    Returns the fit on twice the `points` per axis, and as its error the L1 distance from the fit on `points`.
    Raises NoFit if the marginals' masses differ, or if no such a and b exist.
    """
    coarse_masses = np.array([x_axis.mass(points), y_axis.mass(points)])
    masses = np.array([x_axis.mass(2 * points), y_axis.mass(2 * points)])
    gap, doubt = abs(masses[0] - masses[1]), np.abs(masses - coarse_masses).sum()
    if not coarse_masses.all() or not masses.all() or gap > _MASS_TOLERANCE * masses.max() + 10 * doubt:
        raise NoFit(Message("fit.unequal_masses", x=float(masses[0]), y=float(masses[1])))
    coarse, fine = GridFit(joint, x_axis, y_axis, points), GridFit(joint, x_axis, y_axis, 2 * points)
    (xs, x_weights), (ys, y_weights) = x_axis.rule(3 * points), y_axis.rule(3 * points)
    distance = x_weights @ np.abs(fine(xs[:, None], ys) - coarse(xs[:, None], ys)) @ y_weights
    return fine, float(distance + gap)


def is_bounded_below(joint: Joint, x_axis: Marginal, y_axis: Marginal, points: int) -> bool:
    """Theorem 3.5's condition, for either marginal: h / marginal stays away from zero.

    It fails if the least ratio on a grid, edges included, is zero or halves when the grid is refined.
    """
    least = []
    for count in (points, 8 * points):
        xs = np.linspace(x_axis.low, x_axis.high, count + 1)[:, None]
        ys = np.linspace(y_axis.low, y_axis.high, count + 1)
        values = joint(xs, ys)
        marginals = x_axis.density(xs), y_axis.density(ys)
        least.append(
            [_quotient(values, density).min(where=density > 0, initial=np.inf) for density in marginals]
        )
    return any(fine > coarse / 2 for coarse, fine in zip(*least, strict=True))


def _quotient(top: Floats, bottom: Floats) -> Floats:
    """Zero where the bottom is."""
    with np.errstate(over="ignore"):
        return np.asarray(top / np.where(bottom > 0, bottom, np.inf))
