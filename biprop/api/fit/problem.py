"""A fitting problem from a Python caller's arguments."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.api import doubts
from biprop.api.elections import collecting
from biprop.api.numbers import exact, has_single_precision, is_number, quoted
from biprop.api.tables import CallerTable
from biprop.errors import Fault, InputError, raise_faults
from biprop.fitting.engine import LARGEST, find_limits
from biprop.fitting.named import NamedFit
from biprop.fitting.scaling import Floats
from biprop.fitting.totals import FLOAT_TOLERANCE, Totals
from biprop.messages import Message

_MOST_FAULTS = 20
_SINGLE_PRECISION_TOLERANCE = Fraction(1, 10**6)


@dataclass(frozen=True)
class FitArguments:
    """Checked and aligned. `table.values` and the totals are the caller's own numbers."""

    table: CallerTable
    weights: Floats
    row_totals: NDArray[Any]
    column_totals: NDArray[Any]
    tolerance: Fraction

    @classmethod
    def of(cls, weights: Any, row_totals: Any, column_totals: Any) -> "FitArguments":
        """Raises InputError with the faults of all three arguments."""
        table = CallerTable.of(weights, "weights")
        faults: list[Fault] = []
        with collecting(faults):
            floats = checked_floats(table.values, "weights", table.rows, table.columns)
        totals = []
        for axis, (given, argument) in enumerate(
            [(row_totals, "row_totals"), (column_totals, "column_totals")]
        ):
            with collecting(faults):
                totals.append(table.aligned(given, axis, argument))
                checked_floats(totals[-1], argument, table.labels(axis))
        raise_faults(faults)
        doubts.warn(notice.message for notice in doubts.about_weights(table, floats))
        tolerance = max(map(_tolerance, (row_totals, column_totals), totals))
        return cls(table, floats, totals[0], totals[1], tolerance)

    def solve(self) -> NamedFit:
        rows, columns = (
            totals.tolist() if totals.dtype.kind in "iuf" else fractions(totals).tolist()
            for totals in (self.row_totals, self.column_totals)
        )
        limits = find_limits(self.weights, Totals.of(rows, columns, self.tolerance))
        return NamedFit(limits, self.table.rows, self.table.columns)


def checked_floats(
    values: NDArray[Any], argument: str, *labels: Sequence[Hashable], signed: bool = False
) -> Floats:
    """`labels` name the positions along each axis."""
    floats = floats_of(values)
    least = -LARGEST if signed else 0
    if floats.min() >= least and floats.max() <= LARGEST:
        return floats
    wrong = np.argwhere(~((floats >= least) & (floats <= LARGEST)))
    faults = [
        Message(
            "fit.bad_change" if signed else "fit.bad_number",
            argument=argument,
            place=", ".join(repr(names[index]) for names, index in zip(labels, at, strict=True)),
            value=quoted(values[tuple(at)]),
        )
        for at in wrong[:_MOST_FAULTS]
    ]
    more = len(wrong) - len(faults)
    raise InputError(*faults, *([Message("fit.more_faults", count=more)] if more else []))


def floats_of(values: NDArray[Any]) -> Floats:
    """With NaN for whatever is no number. True counts as 1, so that a zero pattern can serve as weights."""
    if values.dtype.kind in "biuf":
        return values.astype(float, copy=False)
    return np.array([_float(value) for value in values.flat]).reshape(values.shape)


def fractions(values: NDArray[Any]) -> NDArray[Any]:
    """Checked numbers as fractions. A float means the decimal that it prints as."""
    numbers = [
        Fraction(value) if isinstance(value, Fraction | Decimal) else _fraction(value)
        for value in values.flat
    ]
    return np.array(numbers, dtype=object).reshape(values.shape)


def checked_count(value: object, argument: str, least: int, most: int) -> int:
    if not isinstance(value, Integral) or exact(value) is None or not least <= int(value) <= most:
        raise InputError(
            Message("fit.bad_count", argument=argument, value=quoted(value), least=least, most=most)
        )
    return int(value)


def _fraction(value: Any) -> Fraction:
    return Fraction(int(value) if isinstance(value, Integral | np.bool_) else str(value))


def _float(value: Any) -> float:
    """NaN for whatever is no number, or is lost in a float."""
    try:
        number = float(value) if is_number(value) or isinstance(value, bool | np.bool_) else math.nan
    except (OverflowError, ValueError):
        return math.nan
    return math.nan if number == 0 and value != 0 else number


def _tolerance(given: Any, totals: NDArray[Any]) -> Fraction:
    if has_single_precision(given):
        return _SINGLE_PRECISION_TOLERANCE
    inexact = any(isinstance(total, float | np.floating) for total in totals)
    return FLOAT_TOLERANCE if inexact else Fraction(0)
