"""The winner's seat may be dropped only in the fewest districts possible (ZG §52e; GR Art. 28)."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from functools import partial

from biprop.checker.count import Count, Table
from biprop.checker.transfers import Bounds, cheapest_table


class SearchTooLong(Exception):
    """The search has used up the branches that it was allowed, without an answer."""


def better_table(count: Count, table: Table, bounds: Bounds, most_branches: int | None) -> Table | None:
    """A table with the same totals that seats the winners of more districts; None if there is none.

    Making the winners' first seats cheap finds the table that seats most of them. Lists tied for first count
    only together. Letting the one whose party is shortest of seats stand for all gives a bound, and only
    where that bound leaves room is such a district tried both ways: kept whole, and given up.
    """
    possible = {d: parties for d, parties in count.winners.items() if all(p in bounds[d] for p in parties)}
    to_beat = len(count.unseated_winners(table) & possible.keys())
    demand, seats = Counter(p for parties in possible.values() for p in parties), count.apportioned(table)
    scarcest = {d: min(parties, key=lambda p: seats[p] - demand[p]) for d, parties in possible.items()}
    stack: list[tuple[Table, dict[int, bool]]] = [(table, {})] if to_beat else []
    branches = 0
    while stack:
        if (branches := branches + 1) - 1 == most_branches:
            raise SearchTooLong
        start, kept = stack.pop()
        undecided = [d for d in possible if d not in kept]
        whole = [(d, p) for d, keep in kept.items() if keep for p in possible[d]]
        prices = {(d, scarcest[d], 1): Fraction(1, 2) for d in undecided}
        prices |= {(d, p, 1): Fraction(1, 2 ** len(possible)) for d, p in whole}
        best = cheapest_table(start, bounds, partial(_listed_price, prices))
        unseated = count.unseated_winners(best) & possible.keys()
        if len(unseated) < to_beat:
            return best
        at_least = sum(not keep for keep in kept.values()) + sum(not best[d][scarcest[d]] for d in undecided)
        if at_least < to_beat and all(best[d][p] for d, p in whole):
            district = next(d for d in undecided if d in unseated and best[d][scarcest[d]])
            stack += [(best, {**kept, district: keep}) for keep in (False, True)]
    return None


def _listed_price(
    prices: Mapping[tuple[int, int, int], Fraction], district: int, party: int, seat: int
) -> Fraction:
    return prices.get((district, party, seat), Fraction(1))
