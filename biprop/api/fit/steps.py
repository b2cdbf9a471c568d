"""``biprop.fit_steps`` and ``biprop.fit_termination``: the plain procedure, for those who study it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from biprop.api.fit.problem import FitArguments, checked_count, fractions
from biprop.fitting import plain

_MOST_STEPS = 10**12


def fit_steps(
    weights: Any, row_totals: Any, column_totals: Any, steps: int = 10, *, exact: bool = False
) -> Iterator[plain.Step]:
    """Steps 0 to `steps` of plain IPF, each with `number`, `table`, `error`, `divergence` and two bounds.

    With `exact`, tables and errors are fractions; their digits usually multiply with every step.

    >>> [str(step.error) for step in fit_steps([[30, 0], [10, 20]], [4, 2], [2, 4], 3, exact=True)]
    ['108', '16/3', '32/7', '64/15']
    """
    last = checked_count(steps, "steps", 0, _MOST_STEPS)
    problem = FitArguments.of(weights, row_totals, column_totals)
    sequence = plain.steps(*_numbers(problem, exact), last=last)
    return (replace(step, table=problem.table.like(step.table.copy())) for step in sequence)


def fit_termination(weights: Any, row_totals: Any, column_totals: Any) -> int | None:
    """The first step T whose table comes back exactly at T + 2: 0, 1, 2, or None for never (Reffel 2014).

    >>> fit_termination([[1, 2], [3, 6]], [1, 1], [1, 1]), fit_termination([[1, 2], [3, 5]], [1, 1], [1, 1])
    (2, None)
    """
    return plain.termination(*_numbers(FitArguments.of(weights, row_totals, column_totals), exact=True))


def _numbers(problem: FitArguments, exact: bool) -> tuple[plain.Numbers, plain.Numbers, plain.Numbers]:
    if exact:
        return (
            fractions(problem.table.values),
            fractions(problem.row_totals),
            fractions(problem.column_totals),
        )
    return problem.weights, problem.row_totals.astype(float), problem.column_totals.astype(float)
