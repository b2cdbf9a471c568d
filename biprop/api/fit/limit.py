"""``biprop.fit`` and ``biprop.fit_projection``."""

from collections.abc import Callable, Hashable
from functools import cached_property
from typing import Any

import numpy as np

from biprop.api.fit.problem import FitArguments, checked_floats
from biprop.api.numbers import quoted
from biprop.api.tables import CallerTable
from biprop.errors import InputError, NoFit
from biprop.fitting import projection, sensitivity
from biprop.fitting.named import NamedFit, Names
from biprop.fitting.scaling import Floats
from biprop.messages import LANGUAGES, Message


class Fit:
    """What iterative proportional fitting comes to: arrays, or DataFrames and Series labelled as the weights.

    `verdict` is "direct", "limit" or "oscillates". `row_limit` and `column_limit` are the limits of the odd
    and of the even steps. `limit_error` is the limit of Σ |row errors| + Σ |column errors|.
    """

    def __init__(self, fit: NamedFit, table: CallerTable) -> None:
        self._fit, self._table = fit, table
        self.verdict: str = fit.limits.verdict.kind
        self.limit_error = float(fit.limits.verdict.limit_error)

    @cached_property
    def table(self) -> Any:
        """The fit. Raises `NoFit` where it oscillates."""
        _require_fit(self._fit)
        return self._table.like(self._fit.limits.row_limit.copy())

    @cached_property
    def row_limit(self) -> Any:
        return self._table.like(self._fit.limits.row_limit.copy())

    @cached_property
    def column_limit(self) -> Any:
        return self._table.like(self._fit.limits.column_limit.copy())

    @property
    def divergence(self) -> float:
        """The I-divergence of `column_limit` from `row_limit`."""
        return self._fit.limits.verdict.divergence

    @property
    def row_divisors(self) -> Any:
        """``table = weights / (row divisor × column divisor)``; inf for a total of 0. None unless direct."""
        return self._divisors(0)

    @property
    def column_divisors(self) -> Any:
        return self._divisors(1)

    @property
    def fading_cells(self) -> list[tuple[Hashable, Hashable]]:
        """The cells of positive weight that tend to zero, rows and columns with a total of 0 aside."""
        return self._fit.fading_cells

    @property
    def blocks(self) -> list[tuple[Names, Names]]:
        """The rows and columns of each part that is fitted by itself."""
        return self._fit.blocks

    @property
    def bottlenecks(self) -> list[tuple[Names, Names]]:
        """The rows and columns that break a flow inequality, or else meet one exactly and make cells fade."""
        return self._fit.bottlenecks

    @property
    def slack(self) -> float | None:
        """The least c(J(I)) − r(I) over proper sets I of a block's rows; None without a fit or such a set."""
        return self._fit.slack

    @property
    def warning(self) -> str | None:
        """Set where a direct fit is close to not existing."""
        return None if self._fit.warning is None else str(self._fit.warning)

    def explain(self, language: str = "en") -> str:
        """The verdict, its reasons and any warning, a sentence a line."""
        if language not in LANGUAGES:
            raise InputError(Message("fit.no_language", value=quoted(language), names=LANGUAGES))
        messages = self._fit.headline, *self._fit.reasons, self._fit.warning
        return "\n".join(message.text(language) for message in messages if message)

    def derivative(self, weights: Any = None, row_totals: Any = None, column_totals: Any = None) -> Any:
        """The rate at which a direct fit changes as the weights and totals change at the given rates.

        >>> direct = fit([[30, 0], [10, 20]], [2, 4], [4, 2])
        >>> direct.derivative(row_totals=[1, 0], column_totals=[0, 1]).round(9).tolist()
        [[1.0, 0.0], [-1.0, 1.0]]
        """
        _require_fit(self._fit)
        if self.verdict != "direct":
            raise InputError(Message("fit.not_direct"))
        rows, columns = (
            self._rates(row_totals, 0, "row_totals"),
            self._rates(column_totals, 1, "column_totals"),
        )
        return self._table.like(
            sensitivity.derivative(self._fit.limits, self._weight_rates(weights), rows, columns)
        )

    def __repr__(self) -> str:
        return f"<Fit: {self.verdict}, {len(self._table.rows)} × {len(self._table.columns)}>"

    def _divisors(self, axis: int) -> Any:
        return self._fit.divisors and self._table.along(self._fit.divisors[axis].copy(), axis)

    def _rates(self, given: Any, axis: int, argument: str) -> Floats:
        labels = self._table.labels(axis)
        if given is None:
            return np.zeros(len(labels))
        return checked_floats(self._table.aligned(given, axis, argument), argument, labels, signed=True)

    def _weight_rates(self, given: Any) -> Floats:
        rows, columns = self._table.rows, self._table.columns
        if given is None:
            return np.zeros((len(rows), len(columns)))
        table = CallerTable.of(given, "weights")
        if table.values.shape != (len(rows), len(columns)):
            raise InputError(
                Message("fit.wrong_shape", argument="weights", rows=len(rows), columns=len(columns))
            )
        rates = checked_floats(table.values, "weights", table.rows, table.columns, signed=True)
        for axis, labels in enumerate((table.rows, table.columns)):
            if isinstance(labels, range):
                continue
            places = {label: place for place, label in enumerate(labels)}
            rates = rates.take(self._table.aligned(places, axis, "weights"), axis)
        return rates


def fit(weights: Any, row_totals: Any, column_totals: Any) -> Fit:
    """The limit of iterative proportional fitting, and what kind of limit it is.

    `weights` has a row for each of `row_totals` and a column for each of `column_totals`. The verdict is
    exact, except that sums of float totals count as equal within a share of 1e-12 (single precision: 1e-6).
    Beyond that, no sum of a returned table is further from its total than 1e-10 of it.

    >>> result = fit([[30, 0], [10, 20]], [3, 3], [3, 3])
    >>> result.verdict, result.table.tolist(), result.fading_cells
    ('limit', [[3.0, 0.0], [0.0, 3.0]], [(1, 0)])
    """
    problem = FitArguments.of(weights, row_totals, column_totals)
    return Fit(problem.solve(), problem.table)


def fit_projection(
    weights: Any, row_totals: Any, column_totals: Any, divergence: str | Callable[[float], float]
) -> Any:
    """The table b with these totals that minimises Σ a · f(b / a) for the weights a, with zeros kept zero.

    `divergence` is "chi-square", "hellinger", "reverse-information", "information" (which gives the table of
    `fit`) or a strictly convex f. Raises `NoFit` if no table has the totals. See Gietl and Reffel (2013).

    >>> fit_projection([[1, 0.5], [1, 1]], [2, 1], [1, 2], "chi-square").round(9).tolist()
    [[1.0, 1.0], [0.0, 1.0]]
    """
    if callable(divergence):
        chosen = projection.by_differences(np.vectorize(divergence, otypes=[float]))
    elif isinstance(divergence, str) and divergence in projection.NAMED:
        chosen = projection.NAMED[divergence]
    else:
        raise InputError(Message("fit.no_divergence", value=quoted(divergence), names=list(projection.NAMED)))
    problem = FitArguments.of(weights, row_totals, column_totals)
    start = problem.solve()
    _require_fit(start)
    return problem.table.like(projection.f_projection(problem.weights, start.limits, chosen))


def _require_fit(fit: NamedFit) -> None:
    if fit.limits.verdict.kind == "oscillates":
        raise NoFit(fit.headline, *fit.reasons)
