"""An election and its result as tidy DataFrames. Their floats are for display, and never decide anything."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, SupportsFloat

import numpy as np
import pandas as pd

from biprop.api.tables import CallerTable
from biprop.law.allocation import Allocated
from biprop.law.findings import standing
from biprop.model.election import Election

CANDIDATE = {"district": str, "party": str, "name": str, "votes": int, "position": int}


def tidy(rows: Iterable[Sequence[object]], columns: dict[str, Any]) -> pd.DataFrame:
    """The columns have their types, with rows or without."""
    return pd.DataFrame(list(rows), columns=list(columns), dtype=object).astype(columns)


def approximate(number: SupportsFloat | None) -> float:
    try:
        return math.nan if number is None else float(number)
    except OverflowError:
        return math.inf


def votes(election: Election) -> pd.DataFrame:
    """Integers where every list has a whole number; else floats, with NaN where a party did not stand."""
    own = election.votes
    is_whole = own.scale == 1 and own.stood.all() and own.units.dtype != object
    values = own.units.copy() if is_whole else np.array([[*map(approximate, row)] for row in own.rows()])
    return pd.DataFrame(values, pd.Index(election.districts, name="district"), list(election.parties))


def district_seats(election: Election) -> "pd.Series[int]":
    return pd.Series(election.district_seats, pd.Index(election.districts, name="district"), name="seats")


def candidates(election: Election) -> pd.DataFrame:
    return tidy(([getattr(person, key) for key in CANDIDATE] for person in election.candidates), CANDIDATE)


def parties(result: Allocated, table: CallerTable) -> pd.DataFrame:
    totals, seats = result.election.votes.party_totals(), result.seats.sum(axis=0)
    quorum, whole = result.quorum or [None] * len(totals), sum(totals) or 1
    columns = {
        "votes": _floats(totals),
        "share": _floats(100 * total / whole for total in totals),
        "voter_number": _floats(result.voter_numbers),
        "quorum": list(result.admitted),
        "quorum_district_share": _floats(figure.district_share if figure else None for figure in quorum),
        "quorum_total_share": _floats(figure.total_share if figure else None for figure in quorum),
        "seats": seats,
        "divisor": _floats(result.divisors.parties),
    }
    if result.election.others:
        columns["others"] = ~result.election.may_win
    return pd.DataFrame(columns, pd.Index(list(table.columns), name="party", tupleize_cols=False))


def districts(result: Allocated, table: CallerTable) -> pd.DataFrame:
    columns: dict[str, Sequence[object]] = {
        "votes": _floats(result.election.votes.district_totals()),
        "seats": result.election.district_seats,
        "divisor": _floats(result.divisors.districts),
    }
    if result.regions:
        columns["region"] = _regions_of(result)
    return pd.DataFrame(columns, pd.Index(list(table.rows), name="district", tupleize_cols=False))


def lists(result: Allocated, table: CallerTable) -> pd.DataFrame:
    own, divisors = result.election.votes, result.divisors
    cells = [(row, column) for row, column in np.argwhere(own.stood | (result.seats > 0)).tolist()]
    lifted = set(divisors.lifted)
    columns = {
        "district": [table.rows[district] for district, _ in cells],
        "party": [table.columns[party] for _, party in cells],
        "votes": _floats(own[cell] for cell in cells),
        "district_divisor": _floats(divisors.districts[district] for district, _ in cells),
        "party_divisor": _floats(
            result.holding(district)[0].divisors.parties[party] for district, party in cells
        ),
        "quotient": _floats(map(result.quotient, cells)),
        "seats": [result.seats[cell] for cell in cells],
        "lifted": [cell in lifted for cell in cells],
    }
    if regions := _regions_of(result):
        columns["region"] = [regions[district] for district, _ in cells]
    return pd.DataFrame(columns)


def regions(result: Allocated, table: CallerTable) -> pd.DataFrame:
    """Each region's table of `parties`, with its election key. It has no rows without several regions."""
    found = [
        (region.key, own, standing(own))
        for region in result.regions
        if isinstance(own := region.allocation, Allocated)
    ]
    frames = [
        parties(own, table)
        .assign(election_key=approximate(own.election_key))
        .iloc[rows]
        .reset_index()
        .assign(region=key)
        for key, own, rows in found or [("", result, [])]
    ]
    return pd.concat(frames).set_index(["region", "party"])


def failed_controls(result: Allocated) -> pd.DataFrame:
    rows = (
        [
            own.kind,
            own.district,
            own.unit,
            own.party,
            own.message.text(),
            own.id,
            own.is_contradiction,
            own.reason,
        ]
        for own in result.failed_controls
    )
    place = dict.fromkeys(["district", "unit", "party"], object)
    return tidy(rows, {"kind": str, **place, "text": str, "id": str, "contradiction": bool, "reason": object})


def outstanding_units(election: Election) -> pd.DataFrame:
    return tidy(
        ([unit.district, unit.name or unit.district] for unit in election.outstanding_units),
        {"district": str, "unit": str},
    )


def _regions_of(result: Allocated) -> list[str]:
    """By district; empty without several regions."""
    keys = {district: region.key for region in result.regions for district in region.districts}
    return [keys[district] for district in sorted(keys)]


def elected(result: Allocated) -> pd.DataFrame:
    people = (person for mandates in result.mandates for person in mandates.elected)
    return tidy(([getattr(person, key) for key in CANDIDATE] for person in people), CANDIDATE)


def substitutes(result: Allocated) -> pd.DataFrame:
    rows = (
        [*(getattr(person, key) for key in CANDIDATE), rank, person in mandates.unordered]
        for mandates in result.mandates
        for rank, person in enumerate(mandates.substitutes, 1)
    )
    return tidy(rows, CANDIDATE | {"rank": int, "tied": bool})


def _floats(numbers: Iterable[SupportsFloat | None]) -> list[float]:
    return list(map(approximate, numbers))
