"""f-projections: the table with the right sums that minimises Σ a · f(b / a) (Gietl and Reffel 2013).

A barrier method. It starts from the IPF fit, which is positive wherever any such table can be, and keeps
the sums while a shrinking logarithmic barrier lets the cells approach zero.
"""

from collections.abc import Callable

import numpy as np

from biprop.errors import InputError, NoFit
from biprop.fitting.blocks import part
from biprop.fitting.engine import Limits, require_sums, spread_out
from biprop.fitting.newton import balance
from biprop.fitting.scaling import Floats
from biprop.frozen import frozen
from biprop.messages import Message

_MOST_STEPS = 60
_SETTLED = 1e-6
# Five-point rules for the first and the second derivative.
_CENTRAL = np.array([[1, -8, 0, 8, -1], [-1, 16, -30, 16, -1]]) / 12
_FORWARD = np.array([[-25, 48, -36, 16, -3], [35, -104, 114, -56, 11]]) / 12


@frozen
class Divergence:
    """f′ and f″ at given ratios b / a, and the power of ten to which their accuracy lets the barrier sink."""

    derivatives: Callable[[Floats], tuple[Floats, Floats]]
    depth: int = 24


# f′ is given up to a constant and a positive factor, which do not move the minimum.
NAMED = {
    "information": Divergence(lambda x: (np.log(x), 1 / x)),
    "chi-square": Divergence(lambda x: (x, np.ones_like(x))),
    "hellinger": Divergence(lambda x: (-(x**-0.5), x**-1.5 / 2)),
    "reverse-information": Divergence(lambda x: (-1 / x, x**-2.0)),
}


def by_differences(function: Callable[[Floats], Floats]) -> Divergence:
    """A user's own f, differentiated numerically."""

    def derivatives(ratios: Floats) -> tuple[Floats, Floats]:
        narrow, wide = ratios / 200, (ratios + 1) / 200
        around = function(ratios + narrow * np.arange(-2, 3)[:, None])
        ahead = function(ratios + wide * np.arange(5)[:, None])
        noise = 1e-15 * np.abs(around).max(axis=0)
        slope, bend = _CENTRAL @ around
        wide_slope, wide_bend = _FORWARD @ ahead
        if not (bend >= -1e3 * (noise + noise.mean())).all() or (wide_bend <= 100 * noise).all():
            raise InputError(Message("fit.not_convex"))
        # Near zero the narrow differences are mostly rounding; wide ones serve if f is smooth there.
        smooth = np.abs(slope - wide_slope * narrow / wide) <= noise
        return (
            np.where(smooth, wide_slope / wide, slope / narrow),
            np.where(smooth, np.maximum(wide_bend, noise) / wide**2, np.maximum(bend, noise) / narrow**2),
        )

    return Divergence(derivatives, depth=14)


@np.errstate(all="ignore")  # whatever overflows fails the final checks
def f_projection(weights: Floats, limits: Limits, divergence: Divergence) -> Floats:
    """Find the table b (k, l) with the right sums that minimises Σ a · f(b / a), where a are the `weights`.

    `limits` is a direct or limit fit of the weights. With f(x) = x · log x, b is that fit itself.
    Raises NoFit if the search does not settle.
    """
    blocks = limits.verdict.blocks
    if not blocks.count:
        return limits.row_limit
    rows, columns = blocks.of_rows >= 0, blocks.of_columns >= 0
    start = part(limits.row_limit, rows, columns)
    search = _BarrierSearch(part(weights, rows, columns), start, divergence)
    for power in range(divergence.depth + 1):
        movement = search.centre(10.0**-power, 1e-8 if power == divergence.depth else 0.1)
    if not movement <= _SETTLED:
        raise NoFit(Message("fit.not_reached"))
    table = search.table(10.0**-divergence.depth)
    require_sums(table, search.row_totals, search.column_totals)
    return spread_out(table, rows, columns)


class _BarrierSearch:
    """Works on the positive cells alone, as flat arrays."""

    def __init__(self, weights: Floats, start: Floats, divergence: Divergence) -> None:
        self.cells = start > 0
        self.weights, self.values = weights[self.cells], start[self.cells]
        self.row_totals, self.column_totals = start.sum(axis=1), start.sum(axis=0)
        self.sizes = np.minimum(self.row_totals[:, None], self.column_totals)[self.cells]
        self.derivatives = divergence.derivatives
        self.multipliers = np.zeros(len(self.values))
        # Measured by each cell's own curvature, the barrier moves none by more than its square root.
        ratios = self.sizes / self.weights
        self.stiffness = self.sizes * ratios * self.derivatives(ratios)[1]

    def table(self, barrier: float) -> Floats:
        """Specks that only the barrier holds up are on the boundary."""
        bends = self.derivatives(self.values / self.weights)[1]
        held = 10 * barrier * self.stiffness > self.values**2 * bends / self.weights
        return self._filled(np.where(held & (self.values < 1e-12 * self.sizes), 0, self.values))

    def centre(self, barrier: float, goal: float) -> float:
        """Newton steps until no cell moves by `goal` of itself. Gives the last move over the totals."""
        barriers = barrier * self.stiffness
        for _ in range(_MOST_STEPS):
            step = self._direction(barriers)
            settled = not (np.abs(step) > goal * self.values + 1e-14 * self.sizes).any()
            self.values = self.values + self._length(step, barriers) * step
            if settled:
                break
        return float(np.abs(step / self.sizes).max())

    def _direction(self, barriers: Floats) -> Floats:
        slopes, bends = self.derivatives(self.values / self.weights)
        gradient = slopes - barriers / self.values - self.multipliers
        conductances = 1 / (bends / self.weights + barriers / self.values**2)
        free = self._filled(self.values - conductances * gradient)
        gaps = self.row_totals - free.sum(axis=1), self.column_totals - free.sum(axis=0)
        correction = balance(self._filled(conductances), *gaps)[self.cells]
        self.multipliers += correction
        return np.asarray(conductances * (correction - gradient))

    def _length(self, step: Floats, barriers: Floats) -> float:
        """As far as the cells stay positive and the objective falls."""
        shrinkage = float((-step / self.values).max())
        length = 0.95 / max(shrinkage, 0.95)
        while length * np.abs(step / self.values).max() > 0.25:
            values = self.values + length * step
            if (
                self.derivatives(values / self.weights)[0] - barriers / values - self.multipliers
            ) @ step <= 0:
                break
            length /= 2
        return length

    def _filled(self, values: Floats) -> Floats:
        table = np.zeros(self.cells.shape)
        table[self.cells] = values
        return table
