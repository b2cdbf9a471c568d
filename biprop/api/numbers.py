"""A caller's numbers, with none changed on the way. pandas is imported only by callers that use it.

Left to themselves, numpy and pandas turn True and a nanosecond into 1, a long integer into a float, and the
0.1 of single precision into 0.10000000149. Here every float means the decimal that it prints as.
"""

import math
import sys
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.exact import log

_NARROW = (np.float16, np.float32)
_LARGEST_EXPONENT = 400
_MOST_BITS = 14_000  # Python refuses to print a longer integer
_LONGEST_SHOWN = 60


def is_pandas(value: object, *kinds: str) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and any(isinstance(value, getattr(pandas, kind)) for kind in kinds)


def is_list(value: object) -> bool:
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def array_of(values: Any) -> NDArray[Any]:
    """An array or a flat list as plain numbers where that changes none, and else as objects."""
    if is_list(values):
        return _list_array(values)
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.array(None), _objects(array_of(values.data)))
    if not isinstance(dtype := getattr(values, "dtype", None), np.dtype) and hasattr(values, "isna"):
        kind = _narrow_kind(dtype)
        values = values.to_numpy(kind, na_value=np.nan) if kind else values.astype(object)
    return _widened(np.asarray(values))


def stacked(lines: Sequence[NDArray[Any]]) -> NDArray[Any]:
    """Lines of equal length as the rows of one table."""
    if len({line.dtype for line in lines}) == 1 or all(map(_fits_floats, lines)):
        return np.array(lines)
    return np.array([_objects(line) for line in lines])


def has_single_precision(values: Any) -> bool:
    """Whether these numbers were rounded more coarsely than Python's floats are."""
    if hasattr(values, "dtype") and values.dtype != object:
        return _narrow_kind(values.dtype) is not None
    return any(
        isinstance(value, _NARROW) for value in (values.values() if isinstance(values, dict) else values)
    )


def is_number(value: object) -> bool:
    """True is none, nor is a span of time, although both pass for integers."""
    return isinstance(value, Real | Decimal) and not isinstance(value, bool | np.timedelta64)


def is_missing(value: Any) -> bool:
    if isinstance(value, Decimal):
        return value.is_qnan()
    if isinstance(value, float | np.floating):
        return bool(np.isnan(value))
    return value is None or value is np.ma.masked or value is getattr(sys.modules.get("pandas"), "NA", None)


def exact(value: Any) -> Fraction | int | None:
    """The number; None for anything else, and for one that is infinite or too long to be printed."""
    if isinstance(value, float | np.floating):
        value = Decimal(str(value))
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) <= _LARGEST_EXPONENT:
        value = Fraction(value)
    if isinstance(value, Integral) and is_number(value):
        value = int(value)
    return value if type(value) is not bool and 0 < _bits(value) <= _MOST_BITS else None


def shown(value: object) -> str:
    """Any value, short enough for an error's text."""
    if isinstance(value, int | Fraction) and _bits(value) > 200:
        exponent = round(log(abs(Fraction(value))) / math.log(10), 6)
        return f"{'-' * (value < 0)}{10 ** (exponent % 1):.3f}e{math.floor(exponent):+}"
    try:
        return str(value)[:_LONGEST_SHOWN]
    except ValueError:  # it holds an integer that is too long
        return type(value).__name__


def quoted(value: object) -> str:
    """As `shown`, but a text is told from a number by its quotes."""
    return repr(shown(value)) if isinstance(value, str) else shown(value)


def _bits(value: object) -> int:
    return max(map(int.bit_length, value.as_integer_ratio())) if isinstance(value, int | Fraction) else 0


def _list_array(values: Sequence[Any]) -> NDArray[Any]:
    kinds = set(map(type, values))
    if kinds == {int}:
        with suppress(OverflowError):
            return np.fromiter(values, np.int64, len(values))
    if kinds <= {int, float, np.int64, np.float64}:
        guessed = np.array(values)
        if guessed.dtype.kind in "iu" or kinds == {float} or _fits_floats(guessed):
            return guessed
    return _widened(np.fromiter(values, object, len(values)))


def _fits_floats(values: NDArray[Any]) -> bool:
    return values.dtype.kind in "iuf" and not (np.abs(values, dtype=float) >= 2**53).any()


def _objects(values: NDArray[Any]) -> NDArray[Any]:
    if values.dtype.kind in "iufO":
        return values.astype(object)
    return np.fromiter(values.flat, object, values.size).reshape(values.shape)


def _widened(values: NDArray[Any]) -> NDArray[Any]:
    """With each narrow float replaced by the Python float that prints the same."""
    if values.dtype.type in _NARROW:
        distinct, positions = np.unique(values, return_inverse=True)
        return np.array([float(str(value)) for value in distinct])[positions].reshape(values.shape)
    if values.dtype == object and not set(map(type, values.flat)).isdisjoint(_NARROW):
        wide = (float(str(value)) if isinstance(value, _NARROW) else value for value in values.flat)
        return np.fromiter(wide, object, values.size).reshape(values.shape)
    return values


def _narrow_kind(dtype: Any) -> type | None:
    """The narrow float in a type of numpy, or in one of pandas: nullable, Arrow, sparse or categorical."""
    if hasattr(dtype, "categories"):
        return _narrow_kind(dtype.categories.dtype)
    inner = getattr(dtype, "numpy_dtype", getattr(dtype, "subtype", dtype))
    return next((kind for kind in _NARROW if getattr(inner, "type", None) is kind), None)
