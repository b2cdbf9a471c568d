"""``biprop.apportion``."""

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from biprop.api.elections import RulesLike, dossier_of, seed_of, without_reading_remedies
from biprop.api.tables import CallerTable
from biprop.errors import LotNeeded, NoApportionment
from biprop.exact import Exact
from biprop.law.allocate import allocate
from biprop.law.allocation import Allocated, Allocation, Impossible
from biprop.model.election import Cell
from biprop.model.rules import Rules

if TYPE_CHECKING:
    import pandas as pd


class Apportionment:
    """A proved result: arrays, or DataFrames and Series with the labels of the votes.

    ``seats = round(votes / (district divisor × party divisor))``, the `lifted` lists aside.
    """

    def __init__(self, allocation: Allocated, table: CallerTable) -> None:
        self._allocation, self._table = allocation, table
        self.seats = table.like(np.array(allocation.seats))
        self.party_seats = table.along(np.array(allocation.party_seats), 1)

    @property
    def election_key(self) -> Exact | None:
        """The divisor of the upper apportionment; None where the party seats were given, and with regions."""
        return self._allocation.election_key

    @cached_property
    def district_divisors(self) -> Any:
        """Short decimals as exact fractions; None for a district without seats."""
        return self._table.along(np.array(self._allocation.divisors.districts, dtype=object), 0)

    @cached_property
    def party_divisors(self) -> Any:
        """Short decimals as exact fractions; None for a party without seats, and with regions."""
        return self._table.along(np.array(self._allocation.divisors.parties, dtype=object), 1)

    @cached_property
    def parties(self) -> "pd.DataFrame":
        """By party: votes, share, voter number, quorum, seats and divisor, with floats for fractions."""
        from biprop.api import frames  # with pandas

        return frames.parties(self._allocation, self._table)

    @cached_property
    def districts(self) -> "pd.DataFrame":
        """By district: votes, seats and divisor, with floats for fractions."""
        from biprop.api import frames

        return frames.districts(self._allocation, self._table)

    @cached_property
    def lists(self) -> "pd.DataFrame":
        """A row for each list: votes, divisors, quotient and seats, with floats for fractions."""
        from biprop.api import frames

        return frames.lists(self._allocation, self._table)

    @cached_property
    def regions(self) -> "pd.DataFrame":
        """By region and party, the columns of `parties` and the election key; no rows without several."""
        from biprop.api import frames

        return frames.regions(self._allocation, self._table)

    @property
    def lifted(self) -> list[tuple[Hashable, Hashable]]:
        """The lists whose quotient rounds to 0 and which hold a seat as their district's winner."""
        return _named(self._allocation.divisors.lifted, self._table)

    @property
    def notices(self) -> list[str]:
        """What a reader of this result should know, such as a tie for first place."""
        return [str(notice.message) for notice in self._allocation.notices]

    def __repr__(self) -> str:
        return f"Apportionment(seats=\n{self.seats})"


def apportion(
    votes: Any,
    district_seats: Any,
    party_seats: Any = None,
    rules: RulesLike = "plain",
    *,
    draw: int | str | None = None,
) -> Apportionment:
    """Apportion seats to lists so that every district and every party gets its due.

    `votes` has a row for each district and a column for each party. `party_seats` replaces the upper
    apportionment. `rules` is a preset's name, a path or a `Rules`. With a seed as `draw`, ties are drawn as a
    trial, and the notices say so.

    Raises `InputError`, `NoApportionment` or `LotNeeded`.

    >>> apportion([[1200, None], [700, 2100]], [3, 4], [4, 3]).seats.tolist()
    [[3, 0], [1, 3]]
    """
    table = CallerTable.of(votes, "votes")
    dossier = dossier_of(table, district_seats, party_seats, rules)
    # The solver's own exact proof stands behind it. The checker would take many times as long as both.
    with without_reading_remedies():
        allocation = allocate(dossier.election, dossier.rules or Rules(), seed=seed_of(draw))
    return Apportionment(allocated(allocation, table), table)


def allocated(outcome: Allocation, table: CallerTable) -> Allocated:
    """The outcome if it has seats. Any other is raised, under the table's labels."""
    if isinstance(outcome, Allocated):
        return outcome
    if isinstance(outcome, Impossible):
        conflict = outcome.conflict
        raise NoApportionment(
            *conflict.reasons,
            districts=[table.rows[district] for district in conflict.districts],
            parties=[table.columns[party] for party in conflict.parties],
        )
    raise LotNeeded(
        *(tie.question for tie in outcome.pending),
        tied_parties=[table.columns[party] for party in outcome.tied_parties],
        tied_cells=_named(outcome.tied_cells, table),
    )


def _named(cells: Iterable[Cell], table: CallerTable) -> list[tuple[Hashable, Hashable]]:
    return [(table.rows[district], table.columns[party]) for district, party in cells]
