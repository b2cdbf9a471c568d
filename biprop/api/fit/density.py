"""``biprop.fit_density``."""

import math
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from biprop.api.fit.problem import checked_count, floats_of
from biprop.api.numbers import array_of, is_number, quoted
from biprop.errors import InputError
from biprop.fitting.density import GridFit, Marginal, fitted_density, is_bounded_below
from biprop.fitting.scaling import Floats
from biprop.messages import Message

_FEWEST_POINTS, _MOST_POINTS = 2, 500


class Density:
    """Call it with x and y, as numbers or arrays. `error` estimates its L1 distance from the true fit."""

    def __init__(self, fit: GridFit, error: float) -> None:
        self._fit = fit
        self.error = error

    def __call__(self, x: Any, y: Any) -> Any:
        return self._fit(np.asarray(x, dtype=float), np.asarray(y, dtype=float))[()]


def fit_density(
    joint: Callable[[Any, Any], Any],
    x_density: Callable[[Any], Any],
    y_density: Callable[[Any], Any],
    x_range: tuple[float, float] = (0, 1),
    y_range: tuple[float, float] = (0, 1),
    *,
    points: int = 32,
) -> Density:
    """The density a(x) · b(y) · joint(x, y) on a rectangle that has the two marginal densities.

    IPF converges to it if joint / marginal is bounded away from zero, for one of the marginals (Rüschendorf
    1995, Theorem 3.5); a warning is issued where a grid shows otherwise. The error compares quadratures with
    `points` and with twice as many nodes a side.

    >>> density = fit_density(lambda x, y: 0.8 * (1 + x * y), lambda x: 1, lambda y: 1)
    >>> round(float(density(0.5, 0.5)), 4), density.error < 1e-10
    (1.0007, True)
    """
    points = checked_count(points, "points", _FEWEST_POINTS, _MOST_POINTS)
    x_axis = Marginal(_checked(x_density, "x_density"), *_interval(x_range, "x_range"))
    y_axis = Marginal(_checked(y_density, "y_density"), *_interval(y_range, "y_range"))
    problem = _checked(joint, "joint"), x_axis, y_axis, points
    if not is_bounded_below(*problem):
        warnings.warn(str(Message("fit.unbounded_density")), stacklevel=2)
    return Density(*fitted_density(*problem))


def _checked(function: Any, argument: str) -> Callable[..., Floats]:
    """The function for arrays, even if it was written for single numbers."""

    def evaluate(*points: Floats) -> Floats:
        spread = np.broadcast_arrays(*points)
        try:
            given = np.broadcast_to(function(*spread), spread[0].shape)
        except (TypeError, ValueError):
            given = np.vectorize(function, otypes=[object])(*spread)
        values = floats_of(given)
        if len(wrong := given[~(np.isfinite(values) & (values >= 0))]):
            raise InputError(Message("fit.bad_density", argument=argument, value=quoted(wrong[0])))
        return values

    if not callable(function):
        raise InputError(Message("fit.bad_density", argument=argument, value=quoted(function)))
    return evaluate


def _interval(ends: Any, argument: str) -> tuple[float, float]:
    try:
        low, high = (float(end) if is_number(end) else math.nan for end in array_of(list(ends)))
    except (TypeError, ValueError, OverflowError):
        low = high = math.nan
    if not 0 < high - low < math.inf:
        raise InputError(Message("fit.bad_range", argument=argument, value=quoted(ends)))
    return low, high
