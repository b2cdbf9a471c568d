"""The one way to rename, merge, leave out and reorder districts and parties."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from biprop.frozen import frozen

Renaming = Mapping[str, str | None]  # old name to new; None leaves it out, and a name that is missing stays
Value = TypeVar("Value")


@frozen
class Axis:
    """What becomes of the districts, or of the parties. Those that share a new name are merged.

    >>> axis = Axis.of(["CVP", "SP", "BDP", "EDU"], {"CVP": "Mitte", "BDP": "Mitte", "EDU": None})
    >>> axis.names, axis.totals([8, 35, 5, 4])
    (('Mitte', 'SP'), (13, 35))
    """

    renaming: Mapping[str, str | None]  # every old name, in the old order
    names: tuple[str, ...]  # the new names, in the new order

    @classmethod
    def of(cls, old: Sequence[str], renaming: Renaming, order: Sequence[str] | None = None) -> "Axis":
        """`order` holds all the new names. Without it, each stands where its first part stood."""
        whole = {name: renaming.get(name, name) for name in old}
        kept = dict.fromkeys(name for name in whole.values() if name is not None)
        return cls(whole, tuple(kept if order is None else order))

    @cached_property
    def positions(self) -> dict[int, int]:
        """The new position for each old one that stays."""
        new = {name: position for position, name in enumerate(self.names)}
        return {old: new[name] for old, name in enumerate(self.renaming.values()) if name is not None}

    def totals(self, seats: Sequence[int]) -> tuple[int, ...]:
        totals = [0] * len(self.names)
        for old, new in self.positions.items():
            totals[new] += seats[old]
        return tuple(totals)

    def keyed(self, values: Mapping[str, Value]) -> dict[str, Value]:
        """Values by name, under the new names. Of merged ones, the last counts."""
        return {new: value for old, value in values.items() if (new := self.renaming.get(old)) is not None}

    def parts(self) -> dict[str, list[str]]:
        """The old names behind each new one."""
        parts: dict[str, list[str]] = {name: [] for name in self.names}
        for old, new in self.renaming.items():
            if new is not None:
                parts[new].append(old)
        return parts


@frozen
class Regrouping:
    """What becomes of an election's table. `Election.regrouped` applies it."""

    districts: Axis
    parties: Axis

    def table(self, values: NDArray[Any]) -> NDArray[Any]:
        """A figure for each list, added up where lists are merged."""
        rows, columns = self.districts.positions, self.parties.positions
        summed = np.zeros((len(self.districts.names), len(self.parties.names)), dtype=values.dtype)
        kept = values[np.ix_(list(rows), list(columns))]
        np.add.at(summed, np.ix_(list(rows.values()), list(columns.values())), kept)
        return summed

    def list_name(self, district: str, party: str) -> tuple[str, str] | None:
        """A list's new name; None if it is left out."""
        new_district, new_party = self.districts.renaming.get(district), self.parties.renaming.get(party)
        return None if new_district is None or new_party is None else (new_district, new_party)

    def others(self, others: frozenset[str]) -> frozenset[str]:
        """The new names of unrelated lists. They become a party only if merged into it, under its name."""
        return frozenset(
            name
            for name, parts in self.parties.parts().items()
            if others.intersection(parts) and name not in set(parts) - others
        )

    def minimum_seats(self, seats: Mapping[tuple[int, int], int]) -> dict[tuple[int, int], int]:
        """A merged list has the sum of its parts' minimums."""
        summed: dict[tuple[int, int], int] = {}
        for old, new in self._cells(list(seats)):
            summed[new] = summed.get(new, 0) + seats[old]
        return summed

    def maximum_seats(
        self, seats: Mapping[tuple[int, int], int], stood: NDArray[np.bool_]
    ) -> dict[tuple[int, int], int]:
        """A merged list has the sum of its parts' maximums, or none if a part that stood has none."""
        standing = map(tuple, np.argwhere(stood).tolist()) if seats else ()
        unlimited = {new for old, new in self._cells(list(standing)) if old not in seats}
        return {cell: most for cell, most in self.minimum_seats(seats).items() if cell not in unlimited}

    def _cells(self, cells: Sequence[Any]) -> Iterator[tuple[tuple[int, int], tuple[int, int]]]:
        rows, columns = self.districts.positions, self.parties.positions
        for row, column in cells:
            if row in rows and column in columns:
                yield (row, column), (rows[row], columns[column])
