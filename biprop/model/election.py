"""What goes into an allocation. Districts are rows and parties are columns."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.model.notices import Notice
from biprop.model.provenance import Provenance

Cell = tuple[int, int]  # district and party, by position
ListName = tuple[str, str]  # district and party, by name

MOST_SEATS = 10**10


@dataclass(frozen=True, eq=False)
class Votes:
    """A table of exact votes: ``units / scale``.

    `units` is int64 where twice its total fits, so that sums are safe, and holds Python integers otherwise.
    """

    units: NDArray[Any]
    scale: int
    stood: NDArray[np.bool_]

    @classmethod
    def of(cls, rows: Sequence[Sequence[Fraction | int | None]]) -> "Votes":
        """From exact numbers; None means that the party did not stand."""
        scale = math.lcm(*{votes.denominator for row in rows for votes in row if votes})
        units = [[v.numerator * (scale // v.denominator) if v else 0 for v in row] for row in rows]
        stood = np.array([[votes is not None for votes in row] for row in rows], dtype=bool)
        return cls.of_units(np.array(units, dtype=object), scale, stood)

    @classmethod
    def of_units(cls, units: NDArray[Any], scale: int, stood: NDArray[np.bool_]) -> "Votes":
        fits = int(units.max(initial=0)) * units.size < 2**62
        units, stood = units.astype(np.int64 if fits else object), stood.copy()
        units.flags.writeable = stood.flags.writeable = False
        return cls(units, scale, stood)

    def __getitem__(self, cell: Cell) -> Fraction:
        """A list's votes; 0 where the party did not stand."""
        return Fraction(int(self.units[cell]), self.scale)

    def rows(self) -> list[list[Fraction | int | None]]:
        """The inverse of `of`."""
        rows = np.where(self.stood, self.units.astype(object), np.array(None)).tolist()
        if self.scale == 1:
            return list(rows)
        return [[None if units is None else Fraction(units, self.scale) for units in row] for row in rows]

    def district_totals(self) -> list[Fraction]:
        return [Fraction(total, self.scale) for total in self.units.sum(axis=1).tolist()]

    def party_totals(self) -> list[Fraction]:
        return [Fraction(total, self.scale) for total in self.units.sum(axis=0).tolist()]


@dataclass(frozen=True)
class Candidate:
    district: str
    party: str
    name: str
    votes: int
    position: int  # on the ballot paper's list, from 1; 0 where the input does not say


@dataclass(frozen=True)
class Looks:
    """How reports present an election. None of it can move a seat."""

    title: str = ""
    date: str = ""
    source: str = ""
    colours: Mapping[str, str] = field(default_factory=dict)  # party to "#rrggbb"


@dataclass(frozen=True, eq=False)
class Election:
    """Votes and seats under unique names, as a reader has checked them."""

    districts: tuple[str, ...]
    parties: tuple[str, ...]
    district_seats: tuple[int, ...]
    votes: Votes
    party_seats: tuple[int, ...] | None = None  # if given, these replace the upper apportionment
    minimum_seats: Mapping[Cell, int] = field(default_factory=dict)
    maximum_seats: Mapping[Cell, int] = field(default_factory=dict)
    candidates: tuple[Candidate, ...] = ()
    looks: Looks = field(default_factory=Looks)
    provenance: Provenance = field(default_factory=Provenance)

    def list_name(self, cell: Cell) -> ListName:
        return self.districts[cell[0]], self.parties[cell[1]]

    @property
    def notices(self) -> tuple[Notice, ...]:
        """What a reader of any result should know about these votes."""
        return self.provenance.notices()

    def with_looks(self, **parts: Any) -> "Election":
        return replace(self, looks=replace(self.looks, **parts))

    def with_provenance(self, **parts: Any) -> "Election":
        return replace(self, provenance=replace(self.provenance, **parts))

    def remarked(self, remarks: Iterable[Notice]) -> "Election":
        return self.with_provenance(remarks=(*self.provenance.remarks, *remarks))
