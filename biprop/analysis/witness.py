"""The solver as the checker's witness on dropped winner's seats."""

from collections.abc import Mapping
from fractions import Fraction
from functools import partial

import numpy as np

from biprop.checker.count import Count, Table
from biprop.checker.seats import table_faults
from biprop.checker.transfers import Node
from biprop.checker.winners import DropProof, FalseWitness, Split
from biprop.errors import BipropError
from biprop.law.allocation import Allocation
from biprop.law.contest import contest_of
from biprop.law.seated_table import SeatedTable
from biprop.law.winner_conflicts import promises_of, within_limit
from biprop.messages import Message
from biprop.rounding.covering import Fork
from biprop.rounding.first_seats import DropSearch, honouring, nearest_table


def seat_faults(
    allocation: Allocation, count: Count, table: Table, hints: Mapping[Node, Fraction]
) -> list[Message]:
    """The checker's `table_faults`. False evidence is a fault of biprop's, and no verdict on the table."""
    try:
        return table_faults(count, table, hints, partial(testimony, allocation))
    except FalseWitness:
        raise BipropError(Message("checker.disagrees", finding=Message("checker.drops_unproved"))) from None


def testimony(allocation: Allocation, count: Count, table: Table) -> Table | DropProof:
    """A table with the same totals that drops the winner's seat less often, or the proof that none does."""
    seated = SeatedTable.of(contest_of(allocation.election, allocation.rules), count.apportioned(table))
    promises, _ = promises_of(
        [(d, party) for d, parties in count.winners.items() for party in parties], seated
    )
    whole, cells = np.array(table, dtype=np.int64), np.ix_(seated.districts, seated.parties)
    own = whole[cells]
    unseated = {row for row, columns in promises.items() if not own[row, columns].all()}
    with within_limit(seated, promises):
        search = DropSearch(seated.problem, promises)
        if search.size + len(search.hopeless) < len(unseated):
            drops = search.drops()
            fewer = drops.dropping(sorted(drops.contested, key=lambda row: row not in unseated)).certain
            whole[cells] = nearest_table(honouring(seated.problem, promises, but=fewer), own)
            return list(whole.tolist())
    return DropProof(
        [seated.parties[columns].tolist() for columns in search.proof.shortages],
        [
            Split(seated.districts[case.kinds].tolist(), case.most) if isinstance(case, Fork) else case
            for case in search.proof.cases
        ],
    )
