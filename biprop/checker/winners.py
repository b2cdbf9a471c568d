"""The winner's seat may be dropped only in the fewest districts possible (ZG §52e; GR Art. 28).

To find the fewest is a hard search, so the checker leaves it to a witness that it does not trust. The witness
brings either a better table or a proof that there is none. Both are checked by adding up.
"""

import math
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from biprop.checker.count import Count, Table
from biprop.checker.transfers import Bounds


class Split(NamedTuple):
    """Two cases: more than `most` of these districts go without the winner's seat, or at most so many."""

    districts: Collection[int]
    most: int


class DropProof(NamedTuple):
    """That no table seats the winners of more districts.

    Each shortage and each split is a condition on the districts that go without. A case is closed by a
    factor for some of its conditions: the shortages and then the splits above it, counted from 0.
    """

    shortages: Sequence[Collection[int]]  # parties that together have too few seats for all their winners
    cases: Sequence[Split | Mapping[int, Fraction]]  # a split, all about its first case, all about its second


Witness = Callable[[Count, Table], Table | DropProof]


class FalseWitness(Exception):
    """What the witness brought shows nothing, neither for the table nor against it."""


class _Condition(NamedTuple):
    """In every table, the weights of the districts that go without add up to at least `least`."""

    weights: Mapping[int, int]
    least: int


def better_table(count: Count, table: Table, bounds: Bounds, witness: Witness) -> Table | None:
    """A table with the same totals that seats the winners of more districts; None if there is none."""
    possible = {
        district: parties
        for district, parties in count.winners.items()
        if _can_be_seated(parties, count.district_seats[district], bounds[district])
    }
    dropped = len(count.unseated_winners(table) & possible.keys())
    if not dropped:
        return None
    evidence = witness(count, table)
    if isinstance(evidence, DropProof):
        shortages = [_shortage(count, table, bounds, possible, set(own)) for own in evidence.shortages]
        if _proves(evidence, shortages, dropped):
            return None
    elif _is_better(count, table, bounds, evidence):
        return evidence
    raise FalseWitness


def _can_be_seated(winners: Sequence[int], seats: int, lists: Mapping[int, tuple[int, int]]) -> bool:
    owed = sum(max(least, party in winners) for party, (least, _) in lists.items())
    return owed <= seats and all(party in lists and lists[party][1] for party in winners)


def _is_better(count: Count, table: Table, bounds: Bounds, other: Table) -> bool:
    if list(map(len, other)) != list(map(len, table)) or list(map(sum, other)) != list(map(sum, table)):
        return False
    for lists, row, before in zip(bounds, other, table, strict=True):
        for party, seats in enumerate(row):
            least, most = lists.get(party, (before[party], before[party]))
            if not least <= seats <= most:
                return False
    is_fewer = len(count.unseated_winners(other)) < len(count.unseated_winners(table))
    return is_fewer and count.apportioned(other) == count.apportioned(table)


def _shortage(
    count: Count, table: Table, bounds: Bounds, winners: Mapping[int, Sequence[int]], parties: set[int]
) -> _Condition:
    """The districts cannot take more seats from these parties than they have.

    A district takes at least what their lists are owed, and at least what the other lists cannot hold. Its
    weight is how many fewer that is without the winner's seat.
    """
    weights, lacking = {}, 0
    for district in count.contested:
        own = {party: least for party, (least, _) in bounds[district].items() if party in parties}
        elsewhere = sum(most for party, (_, most) in bounds[district].items() if party not in parties)
        rest, owed = count.district_seats[district] - elsewhere, sum(own.values())
        with_winners = max(rest, owed + sum(own.get(party) == 0 for party in winners.get(district, ())))
        lacking += with_winners - sum(table[district][party] for party in own)
        if freed := with_winners - max(rest, owed):
            weights[district] = freed
    return _Condition(weights, lacking)


def _proves(proof: DropProof, shortages: list[_Condition], dropped: int) -> bool:
    """Whether the cases leave nothing out, and in each of them so many districts must go without."""
    open_cases = [shortages]
    for case in proof.cases:
        if not open_cases:
            return False
        conditions = open_cases.pop()
        if isinstance(case, Split):
            at_most = _Condition(dict.fromkeys(case.districts, -1), -case.most)
            more = _Condition(dict.fromkeys(case.districts, 1), case.most + 1)
            open_cases += [[*conditions, at_most], [*conditions, more]]
        elif _fewest_dropped(conditions, case) < dropped:
            return False
    return not open_cases


def _fewest_dropped(conditions: Sequence[_Condition], factors: Mapping[int, Fraction]) -> int:
    """Add the conditions up, each times its factor. A district that goes without brings the sum 1 nearer to
    its due, and more only by what its weight exceeds 1.
    """
    unit = math.lcm(*(factor.denominator for factor in factors.values()))  # stands for 1
    weights, due = Counter[int](), 0
    for position, condition in enumerate(conditions):
        if (factor := int(factors.get(position, 0) * unit)) > 0:
            due += factor * condition.least
            for district, weight in condition.weights.items():
                weights[district] += factor * weight
    return math.ceil(Fraction(due - sum(weight - unit for weight in weights.values() if weight > unit), unit))
