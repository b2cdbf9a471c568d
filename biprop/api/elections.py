"""An Election and its Rules from a Python caller's arguments."""

import os
from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Integral
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from biprop.api.tables import Table
from biprop.errors import Fault, InputError, raise_faults
from biprop.law.presets import presets
from biprop.messages import Message
from biprop.model.election import MOST_SEATS, Election, Votes
from biprop.model.rules import Rules

RulesLike = Rules | str | os.PathLike[str]
_LARGEST_EXPONENT = 400
Part = TypeVar("Part")


def rules_of(rules: RulesLike) -> Rules:
    if isinstance(rules, Rules):
        return rules
    if not isinstance(rules, str | os.PathLike):
        raise InputError(Message("api.not_rules", value=repr(rules)))
    if rules in presets():
        return Rules(str(rules))
    from biprop.readers.settings.rules_file import read_rules

    return read_rules(os.fspath(rules))


def election_of(table: Table, district_seats: Any, party_seats: Any = None) -> Election:
    """Raises InputError with all the faults of all three arguments."""
    faults: list[Fault] = []

    def collecting(read: Callable[[], Part]) -> Part | None:
        try:
            return read()
        except InputError as error:
            faults.extend(error.faults)
            return None

    votes = collecting(lambda: _votes(table))
    seats = collecting(lambda: _seats(table, district_seats, 0, "district_seats"))
    given = None if party_seats is None else collecting(lambda: _seats(table, party_seats, 1, "party_seats"))
    raise_faults(faults)
    assert votes is not None and seats is not None
    return Election(tuple(map(str, table.rows)), tuple(map(str, table.columns)), seats, votes, given)


def _votes(table: Table) -> Votes:
    """None and NaN mean that the party did not stand; so does 0, as arrays have no other way to say it."""
    values = table.values
    if (
        whole := _whole_numbers(np.nan_to_num(values, posinf=-1) if values.dtype.kind == "f" else values)
    ) is not None:
        return Votes.of_units(whole, 1, whole > 0)
    rows: list[list[Fraction | int | None]] = []
    faults = []
    for district, row in zip(table.rows, values, strict=True):
        rows.append([])
        for party, value in zip(table.columns, row, strict=True):
            number = 0 if _is_missing(value) else _exact(value)
            if number is None:
                faults.append(
                    Message("api.bad_votes", district=str(district), party=str(party), value=str(value))
                )
            rows[-1].append(number or None)
    raise_faults(faults)
    return Votes.of(rows)


def _seats(table: Table, totals: Any, axis: int, argument: str) -> tuple[int, ...]:
    values = table.aligned(totals, axis, argument)
    if (whole := _whole_numbers(values)) is not None and whole.max() <= MOST_SEATS:
        return tuple(whole.tolist())
    labels: Sequence[Hashable] = table.columns if axis else table.rows
    numbers = [_exact(value) for value in values]
    raise_faults(
        Message("api.bad_seats", argument=argument, name=str(label), value=str(value), most=MOST_SEATS)
        for label, value, number in zip(labels, values, numbers, strict=True)
        if number is None or number.denominator != 1 or number > MOST_SEATS
    )
    return tuple(int(number or 0) for number in numbers)


def _whole_numbers(values: NDArray[Any]) -> NDArray[Any] | None:
    """The quick way, for arrays that plainly hold nothing else."""
    if values.dtype.kind not in "iuf" or not values.min() >= 0:
        return None
    if values.dtype.kind != "f":
        return values
    whole = float(values.max()) < 2**53 and (values == np.floor(values)).all()
    return values.astype(np.int64) if whole else None


def _is_missing(value: object) -> bool:
    return value is None or (str(value) in ("nan", "NaN", "<NA>") and not isinstance(value, str))


def _exact(value: object) -> Fraction | int | None:
    """A number that is not negative, or None. A float means the decimal that it prints as."""
    if isinstance(value, float | np.floating):
        value = Decimal(str(value))
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) <= _LARGEST_EXPONENT:
        value = Fraction(value)
    if isinstance(value, Integral) and not isinstance(value, bool):
        value = int(value)
    return value if isinstance(value, int | Fraction) and not isinstance(value, bool) and value >= 0 else None
