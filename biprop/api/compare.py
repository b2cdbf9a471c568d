"""``biprop.compare``."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from biprop.analysis.compare.sides import PublishedSeats, own_side
from biprop.api.documents import FileOrTable, FilePath, input_of
from biprop.api.elections import RulesLike, dossier_of, rules_of, seed_of, without_reading_remedies
from biprop.api.read import (
    DEFAULT_RULES,
    ITS_OWN,
    LoadedElection,
    election_or_table,
    is_election,
    opened,
    warn_of_news,
)
from biprop.api.tables import CallerTable, is_labelled, name_of
from biprop.errors import InputError
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.renames import read_renames
from biprop.model.rules import Rules
from biprop.reports.compare import data
from biprop.tasks import compare as task
from biprop.tasks.load import LoadRequest
from biprop.tasks.previous import Previous
from biprop.tasks.published_seats import published_seats

PreviousLike = LoadedElection | FilePath | tuple[Any, Any]


def compare(
    votes: Any,
    district_seats: Any = ITS_OWN,
    party_seats: Any = None,
    rules: RulesLike = DEFAULT_RULES,
    *,
    changes: RulesLike | Iterable[RulesLike] = (),
    merge: Sequence[Hashable] = (),
    previous: PreviousLike | None = None,
    rename: Mapping[Hashable, Hashable] | str | None = None,
    seats: FileOrTable | None = None,
    won_column: str | None = None,
    draw: int | str | None = None,
) -> pd.DataFrame:
    """The result beside other rules, a merger or the previous election. It starts as `margins` does.

    Each of `changes` is a side: other rules, or words such as ``"each-district,method=dhondt"``. `merge`
    names parties to count as one. `previous` is an earlier election, or its votes and district seats, and
    `rename` maps its names to today's. `seats` is a published seat table as the baseline, a path or a
    labelled table; `won_column` reads it from that column of the votes' file. With none of these, the usual
    changes are tried.

    Each side has a row for each party, without a district, and one for each list. All of them repeat the
    side's figures, such as `gallagher`. A lot or a conflict raises nothing: it shows in `status`.

    >>> table = compare([[620, 340, 40]], [20], changes="quorum=5")
    >>> table.loc[table.district.isna() & (table.side == "quorum=5"), ["party", "seats", "change"]]
      party  seats  change
    6     0     13       1
    7     1      7       0
    8     2      0      -1
    """
    election, dossier, table = election_or_table(votes, district_seats, party_seats, rules)
    dossier, earlier = with_previous(dossier, election is None and rules is DEFAULT_RULES, previous, rename)
    asked = list(changes) if isinstance(changes, Iterable) and not isinstance(changes, str) else [changes]
    parties = (
        "+".join(map(name_of, merge))
        if isinstance(merge, Iterable) and not isinstance(merge, str)
        else name_of(merge)
    )
    request = task.CompareRequest(
        dossier,
        [_change(change) for change in asked],
        [parties] if parties else [],
        earlier,
        seed_of(draw),
        _published(election, dossier, seats, won_column),
    )
    with without_reading_remedies(was_read=election is not None):
        comparison = task.compare(request)
    warn_of_news(election, own_side(comparison.sides).notices)
    return _frame(comparison, table)


def _published(
    election: LoadedElection | None, dossier: Dossier, seats: FileOrTable | None, won_column: str | None
) -> PublishedSeats | None:
    if seats is None and won_column is None:
        return None
    if election is None and won_column is not None:
        raise InputError(Message("compare.won_needs_file"))
    request = election._request if election else LoadRequest([])
    file = None if seats is None else input_of(seats, "seats", request.options.encoding)
    return published_seats(dossier, request, file, won_column)


def _change(change: RulesLike) -> str | Path | Rules:
    if isinstance(change, os.PathLike):
        return Path(change)
    return change if isinstance(change, str) else rules_of(change)


def _frame(comparison: task.Comparison, table: CallerTable) -> pd.DataFrame:
    found = comparison.sides
    rows = []
    for side in found:
        figures = data.summary_row(side, "en")
        figures |= {
            key: float(value)
            for key, value in figures.items()
            if key.startswith("votes") and value is not None
        }
        rows += [row | figures for row in (*data.party_rows(side, "en"), *data.list_rows(side, "en"))]
    first = ["side", "kind", "status", "district", "party", "seats", "change"]
    frame = labelled(rows, table, first, ["seats", "change", "party_seats_moved", "list_seats_moved"])
    frame.attrs["notices"] = [f"{side.name}: {notice.text()}" for side in found for notice in side.notices]
    frame.attrs["persons"] = data.person_rows(own_side(comparison.sides))
    return frame


def with_previous(
    current: Dossier,
    has_default_rules: bool,
    previous: PreviousLike | None,
    rename: Mapping[Hashable, Hashable] | str | None,
) -> tuple[Dossier, Previous | None]:
    """Both elections. A table for which nobody chose rules takes those of an election that was read."""
    if rename is not None and not isinstance(rename, str) and not is_labelled(rename):
        raise InputError(Message("compare.rename_type"))
    if previous is None and (rename is None or not len(rename)):
        return current, None
    if is_election(previous):
        earlier = opened(previous, {})._dossier
        current = replace(current, rules=None) if has_default_rules else current
    elif isinstance(previous, tuple | list) and len(previous) == 2:
        table = CallerTable.of(previous[0], "previous")
        earlier = dossier_of(table, previous[1], None, current.rules or Rules())
    else:
        raise InputError(Message("compare.not_a_previous"))
    if isinstance(rename, str):
        return current, Previous(earlier, read_renames([rename], earlier.election))
    pairs = () if rename is None else rename.items()
    return current, Previous(earlier, [(name_of(old), name_of(new)) for old, new in pairs])


def labelled(rows: list[data.Row], table: CallerTable, first: list[str], whole: list[str]) -> pd.DataFrame:
    """The rows under the caller's own labels. The `whole` columns hold whole numbers with gaps."""
    columns = dict.fromkeys([*first, *(key for row in rows for key in row)])
    values: dict[str, Any] = {column: [row.get(column) for row in rows] for column in columns}
    for column, labels in ("district", table.rows), ("party", table.columns):
        own = {str(label): label for label in labels}
        values[column] = pd.Series(
            [own.get(name, name and str(name)) for name in values[column]], dtype=object
        )
    return pd.DataFrame(values | {column: pd.array(values[column], dtype="Int64") for column in whole})
