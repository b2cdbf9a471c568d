"""The Dossier that a Python caller's arguments amount to."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.api import doubts
from biprop.api.numbers import exact, is_missing, quoted, shown
from biprop.api.tables import CallerTable, name_of
from biprop.errors import Fault, InputError, raise_faults
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.election import MOST_SEATS, Election, Votes
from biprop.model.rules import Rules, preset_tables
from biprop.readers.settings.rules_file import read_rules

RulesLike = Rules | str | os.PathLike[str]


def dossier_of(
    table: CallerTable, district_seats: Any, party_seats: Any, rules: RulesLike, is_counted: bool = True
) -> Dossier:
    """What is doubtful in the table becomes a notice and a Python warning.

    `is_counted` is False where a row without votes waits for its count.
    """
    election, own = _election(table, district_seats, party_seats), rules_of(rules)
    notices = [*doubts.about_votes(table, election)]
    notices += doubts.about_zeros(election, own) if is_counted else ()
    doubts.warn(notice.message for notice in notices)
    return Dossier(election.remarked(notices) if notices else election, own)


def rules_of(rules: RulesLike) -> Rules:
    if isinstance(rules, Rules):
        return rules
    if not isinstance(rules, str | os.PathLike):
        raise InputError(Message("api.not_rules", value=quoted(rules)))
    return Rules(str(rules)) if rules in preset_tables() else read_rules(os.fspath(rules))


def seed_of(draw: object) -> str | None:
    return None if draw is None else name_of(draw)


@contextmanager
def collecting(faults: list[Fault]) -> Iterator[None]:
    """Go on after an InputError, so that all the arguments' faults can be told at once."""
    try:
        yield
    except InputError as error:
        faults += error.faults


@contextmanager
def without_reading_remedies(was_read: bool = False) -> Iterator[None]:
    """A table that was not read from a file has no `leave_out` that a fault could advise."""
    try:
        yield
    except InputError as error:
        if was_read:
            raise
        faults = [
            replace(
                fault, remedies=tuple(remedy for remedy in fault.remedies if remedy.setting != "leave_out")
            )
            for fault in error.faults
        ]
        raise InputError(*faults) from None


def _election(table: CallerTable, district_seats: Any, party_seats: Any) -> Election:
    faults: list[Fault] = []
    with collecting(faults):
        votes = _votes(table)
    with collecting(faults):
        seats = _seats(table, district_seats, 0, "district_seats")
    with collecting(faults):
        given = None if party_seats is None else _seats(table, party_seats, 1, "party_seats")
    raise_faults(faults)
    return Election(table.names(0), table.names(1), seats, votes, given)


def _votes(table: CallerTable) -> Votes:
    """None and NaN mean that the party did not stand, and 0 that it stood.

    A table without a single gap may have no other way to say "did not stand" than 0, so there it means that.
    """
    values = table.values
    stood = ~np.isnan(values) if values.dtype.kind == "f" else np.ones(values.shape, dtype=bool)
    units, scale = _whole_numbers(values if stood.all() else np.where(stood, values, 0)), 1
    if units is None:
        votes = exact_votes(table)
        units, scale, stood = votes.units, votes.scale, votes.stood
    return Votes.of_units(units, scale, units > 0 if stood.all() and len(table.columns) > 1 else stood)


def exact_votes(table: CallerTable) -> Votes:
    rows: list[list[Fraction | int | None]] = []
    faults = []
    for district, row in zip(table.rows, table.values, strict=True):
        rows.append([exact(value) for value in row])
        faults += [
            Message("api.bad_votes", district=str(district), party=str(party), value=shown(value))
            for party, value, number in zip(table.columns, row, rows[-1], strict=True)
            if (not is_missing(value) if number is None else number < 0)
        ]
    raise_faults(faults)
    return Votes.of(rows)


def _seats(table: CallerTable, totals: Any, axis: int, argument: str) -> tuple[int, ...]:
    values = table.aligned(totals, axis, argument)
    if (whole := _whole_numbers(values)) is not None and whole.max() <= MOST_SEATS:
        return tuple(whole.tolist())
    numbers = [exact(value) for value in values]
    raise_faults(
        Message("api.bad_seats", argument=argument, name=name, value=shown(value), most=MOST_SEATS)
        for name, value, number in zip(table.names(axis), values, numbers, strict=True)
        if number is None or number.denominator != 1 or not 0 <= number <= MOST_SEATS
    )
    return tuple(int(number or 0) for number in numbers)


def _whole_numbers(values: NDArray[Any]) -> NDArray[Any] | None:
    """The quick way, for arrays that plainly hold nothing else."""
    if values.dtype.kind not in "iuf" or not values.min() >= 0:
        return None
    if values.dtype.kind != "f":
        return values
    whole = values.max() < 2**53 and (values == np.floor(values)).all()
    return values.astype(np.int64) if whole else None
