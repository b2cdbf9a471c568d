"""Is this seat table a lawful result? Start reading at `table_faults`.

Each function gives the reasons against a table, and none if it passes. Ties pass whichever way they fell.
"""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations, islice, repeat

from biprop.checker import reasons
from biprop.checker.count import Contender, Count, Number, Table, rounds_to
from biprop.checker.transfers import Bounds, Node, cheaper_cycle, misfits, table_exists
from biprop.checker.winners import Witness, better_table
from biprop.messages import Message


def table_faults(
    count: Count, table: Table, hints: Mapping[Node, Fraction], witness: Witness
) -> list[Message]:
    """Why the table, by district and party, is unlawful; nothing if it is lawful.

    `hints` are tried as divisors, and the `witness` is asked where a winner goes without a seat.
    Both save a search and decide nothing. Evidence that does not hold raises `winners.FalseWitness`.
    """
    if faults := _district_faults(count, table) or quorum_faults(count, count.apportioned(table)):
        return faults
    if count.rules["each_district_alone"]:
        return _each_district_faults(count, table, count.rules["lower_method"])
    faults = upper_faults(count, count.apportioned(table)) or _lower_faults(count, table, hints, witness)
    if faults and count.rules["fallback"] == "each-district":
        return _unless_fallback(count, table, faults)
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
        reasons.not_admitted(count, p, seats)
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
    held = [
        (contender, seats[p]) for p, contender in contenders.items() if seats[p] > contender.floor(method)
    ]
    missed = [
        (contender, seats[p] + 1) for p, contender in contenders.items() if seats[p] < contender.max_seats
    ]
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
        reasons.bound(place, contender, seats[party], method)
        for party, contender in contenders.items()
        if not contender.floor(method) <= seats[party] <= contender.max_seats
    ]


def _lower_faults(
    count: Count, table: Table, hints: Mapping[Node, Fraction], witness: Witness
) -> list[Message]:
    """Divisors exist exactly if no cycle of transfers lowers the price (Gaffke and Pukelsheim 2008)."""
    method, bounds = count.rules["lower_method"], _bounds(count, count.apportioned(table))
    if faults := [
        reasons.bound(Message("common.name", name=name), lists[party], row[party], method)
        for name, lists, row, limits in zip(count.districts, count.lists, table, bounds, strict=True)
        for party, (least, most) in limits.items()
        if not least <= row[party] <= most
    ]:
        return faults
    if better := better_table(count, table, bounds, witness):
        return [reasons.winners(count, table, better)]
    _raise_winners(bounds, count, table)
    levels = {node: level for node, level in hints.items() if level > 0}
    if all(
        square and rounds_to(square, table[district][party], method, *bounds[district][party])
        for district, party, square in misfits(count, table, levels, method)
        if party in bounds[district]
    ):
        return []  # the hints are such divisors
    cycle = cheaper_cycle(table, bounds, partial(list_price, count), levels)
    return reasons.cycle(count, table, cycle) if cycle else []


def list_price(count: Count, district: int, party: int, seat: int) -> Fraction:
    return count.lists[district][party].price(count.rules["lower_method"], seat)


def _bounds(count: Count, party_seats: Sequence[int]) -> list[dict[int, tuple[int, int]]]:
    """Parties without seats are set aside, unless a list of theirs has a minimum."""
    method = count.rules["lower_method"]
    return [
        {p: (own.floor(method), own.max_seats) for p, own in lists.items() if party_seats[p] or own.min_seats}
        for lists in count.lists
    ]


def bounds_with_winners(count: Count, table: Table) -> Bounds:
    """Each list's fewest and most seats, with the winner's seat wherever the table grants it."""
    bounds = _bounds(count, count.apportioned(table))
    _raise_winners(bounds, count, table)
    return bounds


def _raise_winners(bounds: Sequence[dict[int, tuple[int, int]]], count: Count, table: Table) -> None:
    for district in count.winners.keys() - count.unseated_winners(table):
        for party in count.winners[district]:
            least, most = bounds[district][party]
            bounds[district][party] = max(least, 1), most


def fallback_faults(count: Count, table: Table, party_seats: Sequence[int] | None) -> list[Message]:
    """Why the table is not the fallback's, after an upper apportionment that gave these seats, or none."""
    if faults := _district_faults(count, table) or quorum_faults(count, count.apportioned(table)):
        return faults
    if party_seats is None:
        is_due = next(_upper_results(count), None) is None
    else:
        is_due = not upper_faults(count, party_seats) and not _table_exists(count, party_seats)
    return _federal_faults(count, table) if is_due else [Message("checker.fallback_not_due")]


def _unless_fallback(count: Count, table: Table, faults: list[Message]) -> list[Message]:
    """Only where no allocation exists is each district apportioned by itself (ZG §52g)."""
    exists = partial(_table_exists, count)
    if alone := _federal_faults(count, table):
        return faults if any(map(exists, _upper_results(count))) else [Message("verify.fallback"), *alone]
    has_result = next(_upper_results(count), None) is not None
    return faults if has_result and all(map(exists, _upper_results(count))) else []


def _table_exists(count: Count, party_seats: Sequence[int]) -> bool:
    seats = [0 if d in count.uncontested else seats for d, seats in enumerate(count.district_seats)]
    return table_exists(seats, party_seats, _bounds(count, party_seats))


def _federal_faults(count: Count, table: Table) -> list[Message]:
    """BPR Art. 40 and 41 come to rounding down, with rules for equal quotients."""
    return _each_district_faults(count, table, "down") or [
        fault
        for district in count.contested
        for fault in _equal_quotient_faults(count, district, table[district])
    ]


def _equal_quotient_faults(count: Count, district: int, row: Sequence[int]) -> list[Message]:
    """The larger remainder decides, then the party votes, then the candidate's votes (Art. 41 para. 1)."""
    lists = count.lists[district]
    held = [(party, row[party]) for party, own in lists.items() if row[party] > own.min_seats]
    missed = [(party, row[party] + 1) for party, own in lists.items() if row[party] < own.max_seats]
    if not held or not missed:
        return []
    quota = sum(own.weight for own in lists.values()) // (count.district_seats[district] + 1) + 1

    def claim(seat: tuple[int, int]) -> tuple[Number, ...]:
        votes = lists[seat[0]].weight
        return Fraction(votes, seat[1]), votes % quota, votes

    giver, taker = min(held, key=claim), max(missed, key=claim)
    if claim(giver) == claim(taker):
        level = [seat for seat in (*held, *missed) if claim(seat) == claim(giver)]
        people = {seat: count.candidates.get((district, seat[0]), ())[seat[1] - 1 :] for seat in level}
        if not all(people.values()):
            return []  # the input does not tell
        giver = min((seat for seat in level if seat in held), key=lambda seat: people[seat][0])
        taker = max((seat for seat in level if seat in missed), key=lambda seat: people[seat][0])
        if people[giver][0] >= people[taker][0]:
            return []
    elif claim(giver) > claim(taker):
        return []
    names = {"giver": lists[giver[0]].name, "taker": lists[taker[0]].name}
    return [Message("checker.equal_quotients", district=count.districts[district], quota=quota, **names)]


def _upper_results(count: Count) -> Iterator[Sequence[int]]:
    """Every lawful result of the upper apportionment: the cheapest seats, with each choice among equals."""
    if count.party_seats is not None:
        yield count.party_seats
        return
    method, contenders = count.rules["upper_method"], count.contenders
    floors = [contenders[p].floor(method) if p in contenders else 0 for p in range(len(count.parties))]
    if (free := count.house - sum(floors)) < 0:
        return
    queues = [
        zip(
            map(partial(contender.price, method), range(floors[party] + 1, contender.max_seats + 1)),
            repeat(party),
        )
        for party, contender in contenders.items()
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
