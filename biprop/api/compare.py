"""``biprop.compare``."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from biprop.analysis.compare import sides
from biprop.analysis.compare.changes import changed, usual_changes
from biprop.analysis.compare.names import Regrouping, matched
from biprop.api.elections import RulesLike, election_of, rules_of
from biprop.api.tables import Table
from biprop.errors import InputError
from biprop.law.allocate import allocate
from biprop.law.allocation import Allocation
from biprop.law.wording import rules_name
from biprop.messages import Message
from biprop.model.election import Election
from biprop.model.rules import Rules
from biprop.reports.compare import data


def compare(
    votes: Any,
    district_seats: Any,
    party_seats: Any = None,
    rules: RulesLike = "plain",
    *,
    changes: RulesLike | Iterable[RulesLike] = (),
    merge: Sequence[Hashable] = (),
    previous: tuple[Any, Any] | None = None,
    rename: Mapping[Hashable, Hashable] | None = None,
    draw: int | str | None = None,
) -> pd.DataFrame:
    """The result beside other rules, a merger or the previous election. It starts as `apportion` does.

    Each of `changes` is a side: other rules, or words such as ``"each-district,method=dhondt"``. `merge`
    names parties to count as one. `previous` is an earlier election's votes and district seats, and `rename`
    maps its names to today's. With none of these, the usual changes are tried.

    Each side has a row for each party, without a district, and one for each list. All of them repeat the
    side's figures, such as `gallagher`. A lot or a conflict raises nothing: it shows in `status`.

    >>> table = compare([[620, 340, 40]], [20], changes="quorum=5")
    >>> table.loc[table.district.isna() & (table.side == "quorum=5"), ["party", "seats", "change"]]
      party  seats  change
    6     0     13       1
    7     1      7       0
    8     2      0      -1
    """
    table, own = Table.of(votes, "votes"), rules_of(rules)
    election, seed = election_of(table, district_seats, party_seats), None if draw is None else str(draw)
    earlier = previous_of(previous, rename, election, own, seed)
    asked = list(changes) if isinstance(changes, Iterable) and not isinstance(changes, str) else [changes]
    variants: dict[str, Rules] = {}
    for change in asked if asked or len(merge) or earlier else usual_changes(own):
        other = changed(own, change, rules_of) if isinstance(change, str) else rules_of(change)
        name = str(rules_name(change) if isinstance(change, Rules) else change)
        variants[name if name not in variants else f"{name} ({len(variants) + 1})"] = other
    parties = merge if isinstance(merge, str) else "+".join(map(str, merge))
    found = sides.compare(
        allocate(election, own, seed=seed), variants, [parties] if parties else [], earlier, seed
    )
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
    frame.attrs["notices"] = [f"{side.name}: {notice.message}" for side in found for notice in side.notices]
    return frame


def previous_of(
    previous: tuple[Any, Any] | None,
    rename: Mapping[Hashable, Hashable] | None,
    election: Election,
    rules: Rules,
    seed: str | None = None,
) -> tuple[Allocation, Regrouping] | None:
    if previous is None and not rename:
        return None
    if not isinstance(previous, tuple | list) or len(previous) != 2:
        raise InputError(Message("compare.not_a_previous"))
    earlier = election_of(Table.of(previous[0], "previous"), previous[1])
    renames = [(str(old), str(new)) for old, new in (rename or {}).items()]
    return allocate(earlier, rules, seed=seed), matched(earlier, election, renames)


def labelled(rows: list[data.Row], table: Table, first: list[str], whole: list[str]) -> pd.DataFrame:
    """The rows under the caller's own labels. The `whole` columns hold whole numbers with gaps."""
    columns = dict.fromkeys([*first, *(key for row in rows for key in row)])
    values: dict[str, Any] = {column: [row.get(column) for row in rows] for column in columns}
    for column, labels in ("district", table.rows), ("party", table.columns):
        own = {str(label): label for label in labels}
        values[column] = pd.Series([own.get(name, name) for name in values[column]], dtype=object)
    return pd.DataFrame(values | {column: pd.array(values[column], dtype="Int64") for column in whole})
