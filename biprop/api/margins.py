"""``biprop.margins``."""

from dataclasses import replace
from typing import Any

import pandas as pd

from biprop.analysis.margins.study import study
from biprop.api.allocate import allocate as allocate_election
from biprop.api.apportion import allocated
from biprop.api.elections import RulesLike, seed_of, without_reading_remedies
from biprop.api.read import DEFAULT_RULES, ITS_OWN, election_or_table
from biprop.api.tables import CallerTable
from biprop.law.allocation import Allocated
from biprop.model.election import Cell
from biprop.reports.margins.wording import Wording
from biprop.tasks.allocate import AllocateRequest, allocate


def margins(
    votes: Any,
    district_seats: Any = ITS_OWN,
    party_seats: Any = None,
    rules: RulesLike = DEFAULT_RULES,
    *,
    draw: int | str | None = None,
) -> pd.DataFrame:
    """How close it was, with a row for each list that has votes. Arguments and errors are `apportion`'s.

    In place of the votes and seats it takes what `read` returns, or a path, with its rules and lots.

    `gain` is the fewest whole votes that, added to this list alone, end the seat table's being the one and
    only result, and `loss` the same for votes taken away; missing where no number does it. `on_gain` and
    `on_loss` say what then happens. `extra_seat` is the fewest votes that win the party one more seat, in the
    rows where that is cheapest. `surprise` explains why a list with fewer votes got more seats than this one.

    >>> margins([[62, 38]], [3])[["party", "seats", "gain", "loss"]]
       party  seats  gain  loss
    0      0      2   128    24
    1      1      1    24    26
    """
    election, dossier, table = election_or_table(votes, district_seats, party_seats, rules)
    if election:
        # A fresh copy, since the caller has been warned of any edited table.
        return _frame(allocate_election(replace(election), draw=draw)._allocation, table)
    with without_reading_remedies():
        result = allocate(AllocateRequest(dossier, seed_of(draw)))
    return _frame(allocated(result, table), table)


def _frame(result: Allocated, table: CallerTable) -> pd.DataFrame:
    found, words = study(result), Wording(result, "en")
    cells = [margin.cell for margin in found.margins]
    gains, losses = [margin.gain for margin in found.margins], [margin.loss for margin in found.margins]
    extra = {way.cell: way.votes for seat in found.extra_seats for way in seat.ways}
    surprises: dict[Cell, list[str]] = {}
    for surprise in found.surprises:
        surprises.setdefault((surprise.district, surprise.stronger), []).append(words.surprise(surprise))
    frame = pd.DataFrame(
        {
            "district": [table.rows[district] for district, _ in cells],
            "party": [table.columns[party] for _, party in cells],
            "votes": [table.values[cell] for cell in cells],
            "seats": [result.seats[cell] for cell in cells],
            "gain": _whole([margin.votes[0] for margin in found.margins]),
            "loss": _whole([margin.votes[1] for margin in found.margins]),
            "on_gain": [change and words.call(change) for change in gains],
            "on_loss": [change and words.call(change) for change in losses],
            "extra_seat": _whole([extra.get(cell) for cell in cells]),
            "surprise": [" ".join(surprises.get(cell, ())) or None for cell in cells],
        }
    )
    frame.attrs["notices"] = [str(notice.message) for notice in result.notices]
    return frame


def _whole(numbers: list[int | None]) -> "pd.Series[Any]":
    """Whole numbers with gaps, never through floats."""
    fits = all(number is None or number < 2**63 for number in numbers)
    return pd.Series(numbers, dtype=object).astype("Int64" if fits else object)
