"""What may be amiss with a caller's table. The library drops nothing, so it has to say so."""

import sys
import warnings
from collections.abc import Hashable, Iterable, Iterator
from functools import lru_cache
from types import FrameType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.api.tables import CallerTable
from biprop.messages import Message
from biprop.model.election import Election
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.readers.sheets.keywords import Role, role_of

_TOTALS = {Role.TOTAL, Role.LIKELY_TOTAL}
_ASIDES = {Role.SEATS, Role.SHARE, Role.ID, Role.OTHER}
_PRECISION = 10**6  # a sum of floats may be off by one part in so many


def about_votes(table: CallerTable, election: Election) -> Iterator[Notice]:
    """Rows and columns that are counted as districts and parties, but look like something else."""
    for axis, names in enumerate((election.districts, election.parties)):
        roles = _roles(table, axis)
        sums = _sums(election.votes.units, axis, roles)
        odd = [position for position, own in roles.items() if own & (_TOTALS | _ASIDES)]
        if doubtful := [names[position] for position in sorted({*odd, *sums})]:
            yield Notice.about(doubtful, Message("api.no_party" if axis else "api.no_district"), True)


def about_weights(table: CallerTable, weights: NDArray[Any]) -> Iterator[Notice]:
    """Only where there are labels: a bare matrix has no heading to mistake."""
    for axis in 0, 1:
        if roles := _roles(table, axis):
            named = [position for position, own in roles.items() if own & _TOTALS]
            if totals := sorted({*named, *_sums(weights, axis, roles)}):
                names = [str(table.labels(axis)[position]) for position in totals]
                yield Notice.about(names, Message("api.fitted_total"), prominent=True)


def about_zeros(election: Election, rules: Rules) -> Iterator[Notice]:
    """A row of zeros cannot say which list was elected tacitly."""
    if rules.uncontested == "single-list":
        votes = election.votes
        unclear = (votes.units.sum(axis=1) == 0) & (np.array(election.district_seats) > 0)
        unclear &= (votes.stood.sum(axis=1) > 1) | (votes.stood == (votes.units > 0)).all()
        if names := [election.districts[district] for district in np.flatnonzero(unclear).tolist()]:
            yield Notice.about(names, Message("api.only_zeros"), prominent=True)


def warn(messages: Iterable[Message | str]) -> None:
    """Issue Python warnings at the caller's own line."""
    for message in messages:
        frame: FrameType | None = sys._getframe()
        level = 1
        while frame and frame.f_globals.get("__name__", "").startswith("biprop."):
            frame, level = frame.f_back, level + 1
        warnings.warn(str(message), stacklevel=level)


def _roles(table: CallerTable, axis: int) -> dict[int, frozenset[Role]]:
    labels = table.labels(axis)
    if isinstance(labels, range):
        return {}
    return {position: roles for position, label in enumerate(labels) if (roles := _roles_of(label))}


@lru_cache(maxsize=4096)
def _roles_of(label: Hashable) -> frozenset[Role]:
    """A MultiIndex has a heading on each level. "All" is what pandas calls its totals."""
    headings = [part for part in (label if isinstance(label, tuple) else [label]) if isinstance(part, str)]
    return frozenset(Role.TOTAL if heading == "All" else role_of(heading) for heading in headings)


def _sums(figures: NDArray[Any], axis: int, roles: dict[int, frozenset[Role]]) -> list[int]:
    """The row or column that is the sum of the others, if there is one."""
    totals = figures.sum(axis=1 - axis).tolist()
    largest = max(totals)
    if abs(sum(totals) - 2 * largest) * _PRECISION >= largest:
        return []
    lines, position = (figures.T if axis else figures).astype(object), totals.index(largest)
    own = lines[position]
    # Two equal lines are a tie, and one figure is too easily the sum of others by chance.
    is_telling = np.count_nonzero(totals) > 2 and np.count_nonzero(own) > 1
    is_sum = (abs(lines.sum(axis=0) - 2 * own) * _PRECISION <= own).all()
    return [position] if is_sum and (is_telling or Role.PERHAPS_TOTAL in roles.get(position, ())) else []
