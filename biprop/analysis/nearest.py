"""The lawful table nearest to a claim: the solver's result, with every open lot falling the claim's way."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations, islice
from math import comb

from biprop.analysis.claims import claimed_upper_seats
from biprop.checker.count import Count, Table
from biprop.checker.figures import PublishedDivisors
from biprop.checker.seats import bounds_with_winners, list_price
from biprop.checker.transfers import cheaper_cycle, cheapest_table
from biprop.exact import root
from biprop.frozen import frozen
from biprop.law.allocate import with_other_lots
from biprop.law.allocation import Allocated, Allocation, LotPending
from biprop.model.claim import Claim
from biprop.model.election import Cell
from biprop.model.lots import Decision, Lot, Option
from biprop.rounding.methods import method

# Outcomes of upper and winner's-seat lots that are compared. The one that the claim points to comes first.
_MOST_BRANCHES = 500
_FEWEST_BRANCHES = 48  # in a large table, where each takes longer: as many as one lot can list
_CELLS_IN_ALL = 25_000


@frozen
class Target:
    """The fewest and the most seats that a claim allows each list; a quotient on a signpost allows two."""

    fewest: Table
    most: Table
    party_seats: Sequence[float]  # of the upper apportionment, as far as the claim tells

    def misses(self, district: int, party: int, seats: int) -> bool:
        return not self.fewest[district][party] <= seats <= self.most[district][party]

    def missed_cells(self, table: Table) -> list[Cell]:
        return [
            (district, party)
            for district, row in enumerate(table)
            if not row == self.fewest[district] == self.most[district]
            for party, seats in enumerate(row)
            if self.misses(district, party, seats)
        ]


@frozen
class Nearest:
    """`table` may differ from the allocation's in tied cells, where the same divisors fit both."""

    allocation: Allocated
    table: Table
    open_lots: tuple[Lot, ...]  # those that nobody recorded


def target_of(
    allocation: Allocation,
    count: Count,
    claim: Claim,
    table: Table | None,
    divisors: PublishedDivisors | None,
) -> Target:
    """The claimed table, or else what the claimed divisors or party seats tell of it."""
    if table is not None:
        return Target(table, table, count.apportioned(table))
    fewest, most = (
        [[seats] * len(count.parties) for _ in count.districts] for seats in (0, sum(count.district_seats))
    )
    if divisors is None:
        return Target(fewest, most, claimed_upper_seats(count, claim) or fewest[0])
    rounding = method(allocation.lower_method)
    for district, row in enumerate(most):
        if district not in count.uncontested:
            row[:] = [0] * len(row)
        for party, contender in count.lists[district].items():
            low, high = rounding.roundings(
                root(divisors.squared_quotient(contender.weight, district, party) or Fraction())
            )
            least = max(
                contender.min_seats,
                party in count.winners.get(district, ()) and bool(divisors.parties[party]),
            )
            fewest[district][party], row[party] = (
                min(max(low, contender.min_seats), contender.max_seats),
                min(max(high, least), contender.max_seats),
            )
    sums = zip(count.apportioned(fewest), count.apportioned(most), strict=True)
    return Target(fewest, most, [(low + high) / 2 for low, high in sums])


def nearest_lawful(start: Allocation, count: Count, target: Target) -> tuple[Nearest | None, bool]:
    """The lots drawn in `start` stay as they fell. None where no allocation exists.

    The second value says whether this is certain; it is not where outcomes were left uncompared.
    """
    recorded = {lot.tie.id for lot in start.lots}
    best: tuple[int, Nearest] | None = None
    branches = _branches(start, count, target)
    most = min(_MOST_BRANCHES, max(_FEWEST_BRANCHES, _CELLS_IN_ALL // start.election.votes.units.size))
    is_certain = True
    for allocation in islice(branches, most):
        is_certain &= allocation is not None
        if not isinstance(allocation, Allocated):
            continue
        table = _slid(allocation, count, target, _decided_cells(start.lots, allocation))
        distance = len(target.missed_cells(table))
        if best is None or distance < best[0]:
            open_lots = tuple(lot for lot in allocation.lots if lot.tie.id not in recorded)
            best = distance, Nearest(allocation, table, open_lots)
        if not distance:
            return best[1], True
    return best[1] if best else None, is_certain and not list(islice(branches, 1))


def _branches(start: Allocation, count: Count, target: Target) -> Iterator[Allocation | None]:
    """An allocation for each outcome of the lots that change the divisors. The others fall anyhow.

    None stands for the outcomes of a lot that has too many to compare any but the likeliest.
    """
    if not isinstance(start, LotPending):
        yield start
        return
    again, decisions = partial(with_other_lots, start), [lot.decision for lot in start.lots]
    tie = next((tie for tie in start.pending if tie.stage in ("upper", "winner-seat")), None)
    if tie is None:
        yield again(decisions, seed="nearest")
        return
    unseated = Counter(
        count.districts[d] for table in (target.fewest, target.most) for d in count.unseated_winners(table)
    )
    options = sorted(tie.options, key=lambda option: -_promise(option, count, target, unseated))
    for drawn in combinations(options, tie.count):
        decision = Decision(tie.id, tuple(option.name for option in drawn))
        yield from _branches(again([*decisions, decision]), count, target)
        if tie.stage == "winner-seat" and comb(len(options), tie.count) > _MOST_BRANCHES:
            yield None
            return


def _promise(option: Option, count: Count, target: Target, unseated: Counter[str]) -> float:
    """How strongly the claim points to an option."""
    if option.sure_seats is not None:
        return target.party_seats[count.parties.index(option.name)] - option.sure_seats
    return sum(unseated[name] for name in option.dropped_districts)


def _decided_cells(lots: Sequence[Lot], allocation: Allocation) -> set[Cell]:
    """The tied lists whose seats a recorded lot has fixed."""
    districts = {lot.tie.district for lot in lots if lot.tie.stage == "district"}
    lists = {name for lot in lots if lot.tie.stage == "lower" for name in lot.drawn[0].lucky_lists}
    names = {cell: allocation.election.list_name(cell) for cell in allocation.tied_cells}
    return {cell for cell, name in names.items() if name in lists or name[0] in districts}


def _slid(allocation: Allocated, count: Count, target: Target, decided: set[Cell]) -> Table:
    """The allocation's table, with the tied seats moved as close to the target as they go."""
    table, free = allocation.seats.tolist(), sorted(set(allocation.tied_cells) - decided)
    if not free or not target.missed_cells(table):
        return list(table)
    if allocation.each_district_alone:
        return _slid_in_districts(table, count, target, free, allocation.lower_method)
    bounds = _room(allocation, count, free)
    moved = Target(target.fewest, target.fewest, ()).missed_cells(table)
    if count.apportioned(table) == count.apportioned(target.fewest) and all(
        sum(table[d]) == sum(target.fewest[d]) and target.fewest[d][p] in bounds[d].get(p, ())
        for d, p in moved
    ):
        return target.fewest  # one of the tied tables: no need to get there seat by seat

    def price(district: int, party: int, seat: int) -> Fraction:
        return Fraction(2) ** (
            target.misses(district, party, seat) - target.misses(district, party, seat - 1)
        )

    return cheapest_table(table, bounds, price)


def _room(allocation: Allocated, count: Count, free: Sequence[Cell]) -> list[dict[int, tuple[int, int]]]:
    """A list can gain or lose a seat at no cost exactly where its quotient is on a signpost."""
    table, price = allocation.seats.tolist(), partial(list_price, count)
    levels = PublishedDivisors(allocation.divisors.districts, allocation.divisors.parties).levels
    bounds = bounds_with_winners(count, table)
    cheaper_cycle(table, bounds, price, levels)
    room: list[dict[int, tuple[int, int]]] = [{} for _ in table]
    for district, party in free:
        seats, (least, most) = table[district][party], bounds[district].get(party, (0, 0))
        level = levels["party", party] / levels["district", district]
        down = seats > least and price(district, party, seats) == level
        up = seats < most and price(district, party, seats + 1) == level
        room[district][party] = seats - down, seats + up
    return room


def _slid_in_districts(
    table: list[list[int]], count: Count, target: Target, free: Sequence[Cell], rounding: str
) -> Table:
    tied: dict[int, list[int]] = {}
    for district, party in free:
        tied.setdefault(district, []).append(party)
    for district, parties in tied.items():
        row, lists, misses = table[district], count.lists[district], partial(target.misses, district)
        last = max(lists[party].price(rounding, row[party]) for party in parties)
        holders = [
            party for party in parties if row[party] and lists[party].price(rounding, row[party]) == last
        ]
        for party in holders:
            row[party] -= 1
        parties.sort(key=lambda party: misses(party, row[party] + 1) - misses(party, row[party]))
        for party in parties[: len(holders)]:
            row[party] += 1
    return table
