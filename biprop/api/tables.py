"""Lists, arrays, DataFrames and Series as labelled values."""

import sys
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.api.numbers import array_of, is_list, is_pandas, shown, stacked
from biprop.errors import InputError, raise_faults
from biprop.messages import Message

Labels = Sequence[Hashable]


class NumberedName(str, Message):
    """The name "0", which a sentence words as "district 0" or "party 0". Ties and draws see only the "0"."""

    def __init__(self, number: str) -> None:
        self.values = {"number": number}


@dataclass(frozen=True)
class CallerTable:
    """A caller's table. Without labels, the indices are its labels."""

    values: NDArray[Any]
    rows: Labels
    columns: Labels
    frame: Any = None  # the DataFrame that it came from

    @classmethod
    def of(cls, table: Any, argument: str) -> "CallerTable":
        if is_pandas(table, "DataFrame"):
            found = cls(_frame_values(table), table.index.tolist(), table.columns.tolist(), table)
        elif is_list(table):
            found = _of_rows(table, argument)
        else:
            values = array_of(table)
            found = cls(values, *map(range, (*values.shape, 0, 0)[:2]))
        if found.values.ndim != 2 or not found.values.size:
            raise InputError(Message("api.not_a_table", argument=argument))
        raise_faults([*_repeated(found.rows, argument), *_repeated(found.columns, argument)])
        return found

    def labels(self, axis: int) -> Labels:
        return self.columns if axis else self.rows

    def names(self, axis: int) -> tuple[str, ...]:
        """The labels as the names of an election's districts (axis 0) or parties (axis 1)."""
        return tuple(
            _numbered(label, axis) if type(label) is int else name_of(label) for label in self.labels(axis)
        )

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
        labels, values = self.labels(axis), values_of(totals)
        if is_labelled(totals):
            places = {label: place for place, label in enumerate(totals.keys())}
            if self.frame is None and places.keys() == set(range(len(labels))) != set(labels):
                labels = range(len(labels))  # a list of rows can always be addressed by index
            raise_faults(_mismatches(list(totals.keys()), labels, argument))
            values = values[[places[label] for label in labels]]
        if values.shape != (len(labels),):
            key = "api.one_a_column" if axis else "api.one_a_row"
            raise InputError(Message(key, argument=argument, count=len(labels)))
        return values


def is_labelled(line: object) -> bool:
    return isinstance(line, Mapping) or is_pandas(line, "Series")


def values_of(line: Any) -> NDArray[Any]:
    return array_of(list(line.values()) if isinstance(line, Mapping) else line)


def name_of(label: object) -> str:
    try:
        return str(label)
    except ValueError:
        raise InputError(Message("api.bad_name", value=shown(label))) from None


@lru_cache(maxsize=4096)
def _numbered(label: int, axis: int) -> str:
    name = NumberedName(name_of(label))
    name.key = "api.party" if axis else "api.district"
    return name


def _frame_values(frame: Any) -> NDArray[Any]:
    kinds = set(frame.dtypes)
    if not kinds or (len(kinds) == 1 and isinstance(kinds.pop(), np.dtype)):
        return array_of(frame.to_numpy())
    return stacked([array_of(column) for _, column in frame.items()]).T


def _of_rows(rows: Sequence[Any], argument: str) -> CallerTable:
    """Series and dicts are aligned by their labels, in the order in which these first appear."""
    if set(map(type, rows)) <= {list, tuple} and len(widths := set(map(len, rows))) == 1:
        values = array_of(list(chain.from_iterable(rows))).reshape(len(rows), widths.pop())
        return CallerTable(values, range(len(values)), range(values.shape[1]))
    lines = [values_of(row) for row in rows]
    labelled = [row for row in rows if is_labelled(row)]
    keys = [list(row.keys()) for row in labelled]
    raise_faults(dict.fromkeys(fault for own in keys for fault in _repeated(own, argument)))
    columns = list(dict.fromkeys(label for own in keys for label in own))
    if any(own != columns for own in keys) and any(own != [*range(len(own))] for own in keys):
        if len(labelled) < len(rows):
            raise InputError(Message("api.partly_labelled", argument=argument))
        by_label = (dict(zip(own, line, strict=True)) for own, line in zip(keys, lines, strict=True))
        lines = [array_of([row.get(label) for label in columns]) for row in by_label]
    if len({line.shape for line in lines}) != 1 or lines[0].ndim != 1:
        raise InputError(Message("api.not_a_table", argument=argument))
    names = [row.name for row in labelled if getattr(row, "name", None) is not None]
    is_named = len(set(names)) == len(rows)
    return CallerTable(
        stacked(lines), names if is_named else range(len(rows)), columns or range(len(lines[0]))
    )


def _repeated(labels: Iterable[Hashable], argument: str) -> list[Message]:
    if isinstance(labels, range):
        return []
    repeated = [name for name, count in Counter(map(name_of, labels)).items() if count > 1]
    return [Message("api.repeated", argument=argument, names=repeated)] if repeated else []


def _mismatches(given: Labels, labels: Labels, argument: str) -> list[Message]:
    faults = _repeated(given, argument)
    for key, these, those in ("api.unknown", given, set(labels)), ("api.missing", labels, set(given)):
        if names := [str(label) for label in these if label not in those]:
            faults.append(Message(key, argument=argument, names=names))
    return faults
