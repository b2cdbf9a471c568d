"""Lists, arrays, DataFrames and Series as labelled values. pandas is imported only by callers that use it."""

import sys
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.errors import InputError, raise_faults
from biprop.messages import Message


@dataclass(frozen=True)
class Table:
    """A caller's table. Without labels, the indices are its names."""

    values: NDArray[Any]
    rows: Sequence[Hashable]
    columns: Sequence[Hashable]
    frame: Any = None  # the DataFrame that it came from

    @classmethod
    def of(cls, table: Any, argument: str) -> "Table":
        is_frame = _is_pandas(table, "DataFrame")
        values = _frame_values(table) if is_frame else _array(table)
        if values.ndim != 2 or not values.size:
            raise InputError(Message("api.not_a_table", argument=argument))
        if not is_frame:
            return cls(values, range(values.shape[0]), range(values.shape[1]))
        rows, columns = table.index.tolist(), table.columns.tolist()
        raise_faults([*_repeated(rows, argument), *_repeated(columns, argument)])
        return cls(values, rows, columns, table)

    def like(self, values: NDArray[Any]) -> Any:
        """A table of the same kind, with the same labels."""
        if self.frame is None:
            return values
        return sys.modules["pandas"].DataFrame(values, index=self.frame.index, columns=self.frame.columns)

    def along(self, values: NDArray[Any], axis: int) -> Any:
        """One value for each row (axis 0) or column (axis 1), labelled if the table is."""
        if self.frame is None:
            return values
        return sys.modules["pandas"].Series(values, index=self.frame.axes[axis])

    def aligned(self, totals: Any, axis: int, argument: str) -> NDArray[Any]:
        """The totals in the table's order: by label where they have labels, else by position."""
        labels = self.columns if axis else self.rows
        if isinstance(totals, Mapping) or _is_pandas(totals, "Series"):
            raise_faults(_mismatches(list(totals.keys()), labels, argument))
            by_label = dict(totals.items())
            totals = [by_label[label] for label in labels]
        values = _array(totals)
        if values.shape != (len(labels),):
            key = "api.one_a_column" if axis else "api.one_a_row"
            raise InputError(Message(key, argument=argument, count=len(labels)))
        return values


def _is_pandas(value: object, kind: str) -> bool:
    return "pandas" in sys.modules and isinstance(value, getattr(sys.modules["pandas"], kind))


def _frame_values(frame: Any) -> NDArray[Any]:
    """Columns of different types stay apart, so that a long integer never passes through a float."""
    kinds = set(frame.dtypes)
    uniform = len(kinds) == 1 and isinstance(kinds.pop(), np.dtype)
    return np.asarray(frame.to_numpy() if uniform else frame.astype(object).to_numpy())


def _array(values: Any) -> NDArray[Any]:
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.array(None), values.data.astype(object))
    if isinstance(values, np.ndarray):
        return np.asarray(values)
    try:
        guessed = np.array(values)
        # numpy turns a long integer beside a float into a float, and a number beside a text into text.
        faithful = guessed.dtype.kind in "iu" or (guessed.dtype.kind == "f" and not (guessed >= 2**53).any())
        return guessed if faithful else np.array(values, dtype=object)
    except ValueError:
        return np.empty(0)


def _repeated(labels: Iterable[Hashable], argument: str) -> list[Message]:
    repeated = [name for name, count in Counter(map(str, labels)).items() if count > 1]
    return [Message("api.repeated", argument=argument, names=repeated)] if repeated else []


def _mismatches(given: Sequence[Hashable], labels: Sequence[Hashable], argument: str) -> list[Message]:
    faults = _repeated(given, argument)
    for key, these, those in ("api.unknown", given, set(labels)), ("api.missing", labels, set(given)):
        if names := [str(label) for label in these if label not in those]:
            faults.append(Message(key, argument=argument, names=names))
    return faults
