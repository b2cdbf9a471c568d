"""Is this seat table a lawful result? Start reading at `table_faults`.

Each function gives the reasons against a table, and none if it passes. Ties pass whichever way they fell.
"""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations, islice, repeat

from biprop.checker import reasons
from biprop.checker.count import Contender, Count, Table
from biprop.checker.transfers import Bounds, Node, cheaper_cycle, cheapest_table, table_exists
from biprop.messages import Message


def table_faults(count: Count, table: Table, hints: Mapping[Node, Fraction]) -> list[Message]:
    """Why the table is unlawful. `hints` start the search for divisors: they save time and decide nothing."""
    if faults := _district_faults(count, table) or quorum_faults(count, count.apportioned(table)):
        return faults
    if count.rules["each_district_alone"]:
        return _each_district_faults(count, table, count.rules["lower_method"])
    faults = upper_faults(count, count.apportioned(table)) or _lower_faults(count, table, hints)
    if faults and count.rules["fallback"] == "each-district":
        return _fallback_faults(count, table, faults)
    return faults


def _district_faults(count: Count, table: Table) -> list[Message]:
    faults = []
    for district, (name, row) in enumerate(zip(count.districts, table, strict=True)):
        if district in count.uncontested:
            if list(row) != count.uncontested[district]:
                faults.append(Message("verify.uncontested", district=name))
        elif sum(row) != (due := count.district_seats[district]):
            faults.append(Message("verify.district_sum", district=name, seats=sum(row), due=due))
        else:
            faults += [
                Message("verify.no_votes", district=name, party=party, seats=seats)
                for party, seats, votes in zip(count.parties, row, count.votes[district], strict=True)
                if seats and not votes
            ]
    return faults


def quorum_faults(count: Count, party_seats: Sequence[int]) -> list[Message]:
    return [
        reasons.quorum(count, p, seats)
        for p, seats in enumerate(party_seats)
        if seats and not count.admitted[p]
    ]


def upper_faults(count: Count, party_seats: Sequence[int]) -> list[Message]:
    if sum(party_seats) != count.house:
        return [Message("verify.house_sum", seats=sum(party_seats), due=count.house)]
    if count.party_seats is not None:
        return [
            Message("verify.party_sum", party=name, seats=seats, due=due)
            for name, seats, due in zip(count.parties, party_seats, count.party_seats, strict=True)
            if seats != due
        ]
    if not count.house:
        return []
    return _divisor_faults(
        Message("verify.upper"), count.contenders, party_seats, count.rules["upper_method"]
    )


def _each_district_faults(count: Count, table: Table, method: str) -> list[Message]:
    return [
        fault
        for name, lists, row in zip(count.districts, count.lists, table, strict=True)
        for fault in _divisor_faults(Message("common.name", name=name), lists, row, method)
    ]


def _divisor_faults(
    place: Message, contenders: Mapping[int, Contender], seats: Sequence[int], method: str
) -> list[Message]:
    """One divisor fits all exactly if no seat that was given is dearer than one that was not."""
    if faults := _bound_faults(place, contenders, seats, method):
        return faults
    held = [(each, seats[p]) for p, each in contenders.items() if seats[p] > each.floor(method)]
    missed = [(each, seats[p] + 1) for p, each in contenders.items() if seats[p] < each.most]
    if not held or not missed:
        return []
    giver, last = max(held, key=lambda seat: seat[0].price(method, seat[1]))
    taker, coming = min(missed, key=lambda seat: seat[0].price(method, seat[1]))
    if giver.price(method, last) <= taker.price(method, coming):
        return []
    return [reasons.pair(place, method, (giver, last), (taker, coming))]


def _bound_faults(
    place: Message, contenders: Mapping[int, Contender], seats: Sequence[int], method: str
) -> list[Message]:
    return [
        reasons.bound(place, each, seats[party], method)
        for party, each in contenders.items()
        if not each.floor(method) <= seats[party] <= each.most
    ]


def _lower_faults(count: Count, table: Table, hints: Mapping[Node, Fraction]) -> list[Message]:
    """Divisors exist exactly if no cycle of transfers lowers the price (Gaffke and Pukelsheim 2008)."""
    method, party_seats = count.rules["lower_method"], count.apportioned(table)
    faults = []
    for name, lists, row in zip(count.districts, _seated_lists(count, party_seats), table, strict=True):
        faults += _bound_faults(Message("common.name", name=name), lists, row, method)
    if faults := faults or _winner_faults(count, table, _bounds(count, party_seats)):
        return faults
    cycle = cheaper_cycle(table, bounds_with_winners(count, table), partial(list_price, count), dict(hints))
    return reasons.cycle(count, table, cycle) if cycle else []


def list_price(count: Count, district: int, party: int, seat: int) -> Fraction:
    return count.lists[district][party].price(count.rules["lower_method"], seat)


def _seated_lists(count: Count, party_seats: Sequence[int]) -> list[dict[int, Contender]]:
    """Parties without seats are set aside, unless a list of theirs has a minimum."""
    return [{p: each for p, each in lists.items() if party_seats[p] or each.least} for lists in count.lists]


def _bounds(count: Count, party_seats: Sequence[int]) -> list[dict[int, tuple[int, int]]]:
    method = count.rules["lower_method"]
    return [
        {party: (each.floor(method), each.most) for party, each in lists.items()}
        for lists in _seated_lists(count, party_seats)
    ]


def bounds_with_winners(count: Count, table: Table) -> Bounds:
    """Each list's fewest and most seats, with the winner's seat wherever the table grants it."""
    bounds = _bounds(count, count.apportioned(table))
    for district in count.winners.keys() - count.unseated_winners(table):
        for party in count.winners[district]:
            least, most = bounds[district][party]
            bounds[district][party] = max(least, 1), most
    return bounds


def _winner_faults(count: Count, table: Table, bounds: Bounds) -> list[Message]:
    """The winner's seat may be dropped only in the fewest districts possible (ZG §52e; GR Art. 28).

    Making the winners' first seats cheap finds the table that seats most of them. Lists tied for first count
    only together, so each choice of such districts is tried, with seats that outweigh all the others.
    """
    possible = {d: parties for d, parties in count.winners.items() if all(p in bounds[d] for p in parties)}
    unseated = count.unseated_winners(table)
    shared = [district for district, parties in possible.items() if len(parties) > 1]
    for size in range(min(len(unseated & possible.keys()), len(shared) + 1)):
        for left_out in combinations(shared, size):
            prices: dict[tuple[int, ...], Fraction] = {
                (district, party, 1): Fraction(1, 2 ** (len(possible) if len(parties) > 1 else 1))
                for district, parties in possible.items()
                for party in parties
                if district not in left_out
            }
            better = cheapest_table(table, bounds, partial(_listed_price, prices))
            if len(count.unseated_winners(better)) < len(unseated):
                return [reasons.winners(count, table, better)]
    return []


def _listed_price(prices: Mapping[tuple[int, ...], Fraction], *seat: int) -> Fraction:
    return prices.get(seat, Fraction(1))


def _fallback_faults(count: Count, table: Table, faults: list[Message]) -> list[Message]:
    """Only where no allocation exists is each district apportioned by itself, rounding down (ZG §52g)."""
    seats = [0 if d in count.uncontested else seats for d, seats in enumerate(count.district_seats)]
    exists = [table_exists(seats, each, _bounds(count, each)) for each in _upper_results(count)]
    if exists and all(exists):
        return faults
    alone = _each_district_faults(count, table, "down")
    if not alone:
        return []
    return faults if any(exists) else [Message("verify.fallback"), *alone]


def _upper_results(count: Count) -> Iterator[Sequence[int]]:
    """Every lawful result of the upper apportionment: the cheapest seats, with each choice among equals."""
    if count.party_seats is not None:
        yield count.party_seats
        return
    method, contenders = count.rules["upper_method"], count.contenders
    floors = [contenders[p].floor(method) if p in contenders else 0 for p in range(len(count.parties))]
    free = max(count.house - sum(floors), 0)
    queues = [
        zip(map(partial(each.price, method), range(floors[party] + 1, each.most + 1)), repeat(party))
        for party, each in contenders.items()
    ]
    offers = list(islice(heapq.merge(*queues), free + len(floors)))
    last = max((price for price, _ in offers[:free]), default=0)
    sure = [party for price, party in offers if price < last]
    for drawn in combinations([party for price, party in offers if price == last], free - len(sure)):
        result = floors.copy()
        for party in (*sure, *drawn):
            result[party] += 1
        if not upper_faults(count, result):
            yield result
