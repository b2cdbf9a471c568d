"""A fitting problem from a Python caller's arguments."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.api.tables import Table
from biprop.errors import Fault, InputError, raise_faults
from biprop.fitting.engine import LARGEST, find_limits
from biprop.fitting.named import NamedFit
from biprop.fitting.scaling import Floats
from biprop.fitting.totals import FLOAT_TOLERANCE, Totals
from biprop.messages import Message

_MOST_FAULTS = 20
_SINGLE_PRECISION_TOLERANCE = Fraction(1, 10**6)


@dataclass(frozen=True)
class Problem:
    """Checked and aligned. `table.values` and the totals are the caller's own numbers."""

    table: Table
    weights: Floats
    row_totals: NDArray[Any]
    column_totals: NDArray[Any]
    tolerance: Fraction

    @classmethod
    def of(cls, weights: Any, row_totals: Any, column_totals: Any) -> "Problem":
        """Raises InputError with the faults of all three arguments."""
        table = Table.of(weights, "weights")
        faults: list[Fault] = []
        try:
            floats = checked_floats(table.values, "weights", table.rows, table.columns)
        except InputError as error:
            faults += error.faults
        totals = []
        for axis, (given, argument) in enumerate(
            [(row_totals, "row_totals"), (column_totals, "column_totals")]
        ):
            try:
                totals.append(table.aligned(given, axis, argument))
                checked_floats(totals[-1], argument, table.columns if axis else table.rows)
            except InputError as error:
                faults += error.faults
        raise_faults(faults)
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
    if values.dtype.kind in "biuf":
        floats = values.astype(float, copy=False)
    else:
        floats = np.array([_float(value) for value in values.flat]).reshape(values.shape)
    least = -LARGEST if signed else 0
    if floats.min() >= least and floats.max() <= LARGEST:
        return floats
    wrong = np.argwhere(~((floats >= least) & (floats <= LARGEST)))
    faults = [
        Message(
            "fit.bad_change" if signed else "fit.bad_number",
            argument=argument,
            place=", ".join(repr(names[index]) for names, index in zip(labels, at, strict=True)),
            value=shown(values[tuple(at)]),
        )
        for at in wrong[:_MOST_FAULTS]
    ]
    more = len(wrong) - len(faults)
    raise InputError(*faults, *([Message("fit.more_faults", count=more)] if more else []))


def fractions(values: NDArray[Any]) -> NDArray[Any]:
    """Checked numbers as fractions. A float means the decimal that it prints as."""
    exact = [
        Fraction(value) if isinstance(value, Fraction | Decimal) else _fraction(value)
        for value in values.flat
    ]
    return np.array(exact, dtype=object).reshape(values.shape)


def checked_count(value: object, argument: str, least: int, most: int) -> int:
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(
            Message("fit.bad_count", argument=argument, value=shown(value), least=least, most=most)
        )
    return int(value)


def shown(value: object) -> str:
    if isinstance(value, int | Fraction) and max(map(int.bit_length, value.as_integer_ratio())) > 200:
        return f"{Decimal(value.numerator) / value.denominator:.3e}"
    return (repr(str(value)) if isinstance(value, str) else str(value))[:60]


def _fraction(value: Any) -> Fraction:
    return Fraction(int(value) if isinstance(value, Integral | np.bool_) else str(value))


def _float(value: object) -> float:
    """NaN for whatever is no number, or is lost in a float."""
    try:
        number = float(value) if isinstance(value, Real | Decimal | np.bool_) else math.nan
    except (OverflowError, ValueError):
        return math.nan
    return math.nan if number == 0 and value != 0 else number


def _tolerance(given: Any, totals: NDArray[Any]) -> Fraction:
    if str(getattr(given, "dtype", totals.dtype)).lower() in ("float32", "float16"):
        return _SINGLE_PRECISION_TOLERANCE
    inexact = any(isinstance(total, float | np.floating) for total in totals)
    return FLOAT_TOLERANCE if inexact else Fraction(0)
