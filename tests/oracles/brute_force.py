"""Every lawful outcome of a small election, found by trying all seat tables.

It shares nothing with the package, not even the idea: it knows no divisors, flows or cycles. A divisor method
chooses the tables with the least product of s(k) / votes over all seats k (Gaffke and Pukelsheim 2008).
"""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, product

PLAIN = {
    "votes_per_voter": "one",
    "round_voter_numbers": False,
    "upper_method": "standard",
    "lower_method": "standard",
    "district_quorum": None,
    "total_quorum": None,
    "total_quorum_base": "votes",
    "quorum": "any",
    "winner_seat": False,
    "uncontested": "error",
    "fallback": "none",
    "each_district_alone": False,
}
OFFSETS = {"standard": "1/2", "down": "1", "up": "0"}


@dataclass(frozen=True)
class Case:
    """An election. Votes are None where a party did not stand; the bounds are keyed by (district, party)."""

    votes: list
    district_seats: list
    rules: dict = field(default_factory=dict)
    party_seats: list | None = None
    minimum: dict = field(default_factory=dict)
    maximum: dict = field(default_factory=dict)
    named_winners: dict = field(default_factory=dict)  # district to party, after a tie for first place
    candidates: dict = field(default_factory=dict)  # (district, party) to its candidates' votes
    others: frozenset = frozenset()  # columns of unrelated lists, whose votes count but win nothing


@dataclass(frozen=True)
class Outcome:
    status: str  # allocated, lot-needed, impossible, or refused for a faulty input
    tables: frozenset = frozenset()  # every table that some sequence of lots ends in
    dead_end: bool = False  # whether some sequence of lots ends in no table
    tied_parties: frozenset = frozenset()
    tied_cells: frozenset = frozenset()
    party_seats: tuple | None = None  # of the upper apportionment, where it has one result


def squared_signpost(method, seats):
    """s(seats)², for seats from 1. Squares keep geometric rounding rational and change no comparison."""
    if method == "geometric":
        return Fraction(seats * (seats - 1))
    if method == "harmonic":
        return Fraction(2 * seats * (seats - 1), 2 * seats - 1) ** 2
    return (seats - 1 + Fraction(OFFSETS.get(method) or method.removeprefix("stationary:"))) ** 2


def prices(method, weight, least, most):
    """The product of s(k)² / weight² for each number of seats that a list or party may hold."""
    if least > most:
        return {}
    if not weight:
        return {least: Fraction(1)}
    if not squared_signpost(method, 1):
        least = max(least, min(1, most))
    found = {least: Fraction(1)}
    for seats in range(least + 1, most + 1):
        found[seats] = found[seats - 1] * squared_signpost(method, seats) / weight**2
    return found


def splits(total, choices):
    """Every way to take one number from each of `choices` so that they add up to `total`."""
    if not choices:
        return [()] if total == 0 else []
    return [
        (first, *rest)
        for first in choices[0]
        if first <= total
        for rest in splits(total - first, choices[1:])
    ]


def tables_with_sums(district_seats, party_seats, choices):
    if not district_seats:
        return [] if any(party_seats) else [()]
    fitting = [[x for x in each if x <= left] for each, left in zip(choices[0], party_seats, strict=True)]
    return [
        (row, *rest)
        for row in splits(district_seats[0], fitting)
        for rest in tables_with_sums(
            district_seats[1:], [left - x for left, x in zip(party_seats, row, strict=True)], choices[1:]
        )
    ]


def row_price(row, price_lists):
    return math.prod(each[seats] for seats, each in zip(row, price_lists, strict=True))


def cheapest(candidates, price):
    priced = {each: price(each) for each in candidates}
    least = min(priced.values(), default=None)
    return {each for each, its_price in priced.items() if its_price == least}


def largest(claims):
    return [party for party, claim in claims.items() if claim == max(claims.values())]


def apportion_row(total, price_lists):
    if not total:
        return {(0,) * len(price_lists)}
    return cheapest(splits(total, price_lists), lambda row: row_price(row, price_lists))


class Count:
    """The steps of the law for one case. Uncontested districts are blanked out and put back at the end."""

    def __init__(self, case):
        self.case, self.rules = case, PLAIN | case.rules
        self.votes = [[Fraction(votes or 0) for votes in row] for row in case.votes]
        self.seats = list(case.district_seats)
        self.districts, self.parties = range(len(self.votes)), range(len(self.votes[0]))
        self.walkovers = {}
        most_lists = {"error": -1, "no-list": 0, "single-list": 1}[self.rules["uncontested"]]
        for district, row in enumerate(self.votes):
            if self.seats[district] and sum(map(bool, row)) <= most_lists and not self.only_others(row):
                # A list that is elected tacitly stood without getting votes.
                lists = [bool(votes) if any(row) else votes is not None for votes in case.votes[district]]
                taken = self.seats[district] if sum(lists) == most_lists else 0
                self.walkovers[district] = tuple(
                    0 if party in case.others else taken * stood for party, stood in enumerate(lists)
                )
                self.votes[district], self.seats[district] = [Fraction(0)] * len(row), 0
        self.voter_numbers = [sum(self.voter_number(d, p) for d in self.districts) for p in self.parties]
        self.admitted = [
            p not in case.others and (case.party_seats is not None or self.meets_quorum(p))
            for p in self.parties
        ]
        self.endless = sum(self.seats) + 1

    def only_others(self, row):
        return any(row) and all(party in self.case.others for party in self.parties if row[party])

    def voter_number(self, district, party):
        number = self.votes[district][party]
        if self.rules["votes_per_voter"] == "district-seats":
            number = number / self.seats[district] if self.seats[district] else Fraction(0)
        return Fraction(math.floor(number + Fraction(1, 2))) if self.rules["round_voter_numbers"] else number

    def meets_quorum(self, party):
        def share(figures):
            return 100 * figures[party] / sum(figures) if any(figures) else 0

        met = []
        if self.rules["district_quorum"] is not None:
            met.append(max(map(share, self.votes)) >= Fraction(self.rules["district_quorum"]))
        if self.rules["total_quorum"] is not None:
            on_votes = self.rules["total_quorum_base"] == "votes"
            base = (
                [sum(column) for column in zip(*self.votes, strict=True)] if on_votes else self.voter_numbers
            )
            met.append(share(base) >= Fraction(self.rules["total_quorum"]))
        return not met or (any(met) if self.rules["quorum"] == "any" else all(met))

    def takes_part(self, district, party):
        return bool(self.admitted[party] and self.seats[district] and self.votes[district][party])

    def bounds(self, district, party):
        if not self.takes_part(district, party):
            return 0, 0
        return self.case.minimum.get((district, party), 0), self.case.maximum.get(
            (district, party), self.endless
        )

    def list_prices(self, method, district, party):
        return prices(method, self.votes[district][party], *self.bounds(district, party))

    def upper(self):
        if self.case.party_seats is not None:
            return {tuple(self.case.party_seats)}
        price_lists = []
        for party in self.parties:
            lists = [(d, party) for d in self.districts if self.takes_part(d, party)]
            least = sum(self.case.minimum.get(cell, 0) for cell in lists)
            capped = lists and all(cell in self.case.maximum for cell in lists)
            most = sum(self.case.maximum[cell] for cell in lists) if capped else self.endless
            weight = self.voter_numbers[party] * self.admitted[party]
            price_lists.append(prices(self.rules["upper_method"], weight, least, most))
        return apportion_row(sum(self.seats), price_lists)

    def winners(self):
        """For each district with a winner's seat, the parties that must all get one."""
        found = {}
        for district, row in enumerate(self.votes):
            first = largest({party: row[party] for party in self.parties if party not in self.case.others})
            if self.rules["winner_seat"] and self.seats[district]:
                if len(first) <= self.seats[district]:
                    found[district] = first
                elif district in self.case.named_winners:
                    found[district] = [self.case.named_winners[district]]
        return found

    def lower(self, party_seats):
        method = self.rules["lower_method"]
        price_lists = [[self.list_prices(method, d, p) for p in self.parties] for d in self.districts]
        for district, party in product(self.districts, self.parties):
            if not party_seats[party] and not self.bounds(district, party)[0]:
                price_lists[district][party] = {0: 1}
        tables = tables_with_sums(self.seats, party_seats, price_lists)
        winners = self.winners()
        for dropped in range(len(winners) + 1):
            lawful = set()
            for kept in combinations(winners, len(winners) - dropped):
                fitting = [table for table in tables if all(table[d][p] for d in kept for p in winners[d])]
                lawful |= cheapest(fitting, lambda table: math.prod(map(row_price, table, price_lists)))
            if lawful:
                return lawful
        return set()

    def alone(self, method):
        rows = [
            apportion_row(self.seats[d], [self.list_prices(method, d, p) for p in self.parties])
            for d in self.districts
        ]
        return set(product(*rows))

    def federal(self):
        return set(product(*map(self.federal_rows, self.districts)))

    def federal_rows(self, district):
        """BPR Art. 40 and 41 to the letter, seat by seat. Bounds, which it does not know, come first."""
        votes = [self.votes[district][p] * self.takes_part(district, p) for p in self.parties]
        seats, bounds = self.seats[district], [self.bounds(district, p) for p in self.parties]
        quota = math.floor(sum(votes) / (seats + 1)) + 1
        first = tuple(own // quota for own in votes)
        if self.case.minimum or self.case.maximum:
            first = tuple(least for least, _ in bounds)
        if sum(first) > seats or any(least > most for least, most in bounds):
            return set()
        rows = {first}
        for _ in range(seats - sum(first)):
            following = set()
            for row in rows:
                best = [p for p in self.parties if row[p] < bounds[p][1]]
                best = largest({p: (votes[p] / (row[p] + 1), votes[p] % quota, votes[p]) for p in best})
                people = {
                    p: sorted(self.case.candidates.get((district, p), ()))[::-1][row[p] :] for p in best
                }
                # Without a candidate's votes any of these lists may be the one.
                if all(people.values()):
                    best = largest({p: people[p][0] for p in best})
                following |= {tuple(own + (p == lucky) for p, own in enumerate(row)) for lucky in best}
            rows = following
        return rows

    def branches(self):
        """The lawful tables for each result of the upper apportionment, or for None without one."""
        if self.rules["each_district_alone"]:
            return {None: self.alone(self.rules["lower_method"])}
        found = {party_seats: self.lower(party_seats) for party_seats in self.upper()} or {None: set()}
        if self.rules["fallback"] == "each-district":
            return {party_seats: tables or self.federal() for party_seats, tables in found.items()}
        return found

    def faulty(self):
        given = self.case.party_seats
        rows = [row for seats, row in zip(self.seats, self.votes, strict=True) if seats]
        owed = [*enumerate(given or ()), *((party, seats) for (_, party), seats in self.case.minimum.items())]
        if any(seats and party in self.case.others for party, seats in owed):
            return True
        return any(not any(row) or self.only_others(row) for row in rows) or (
            given is not None and sum(given) != sum(self.seats)
        )


def solve(case):
    count = Count(case)
    if count.faulty():
        return Outcome("refused")
    branches = count.branches()
    tables = frozenset(
        tuple(count.walkovers.get(district, row) for district, row in enumerate(table))
        for tables in branches.values()
        for table in tables
    )
    dead_end = not all(branches.values())
    needless = (
        len(branches) > 1
        and count.rules["fallback"] == "each-district"
        and ((len(tables) == 1 and not dead_end) or not any(map(count.lower, branches)))
    )
    if len(branches) > 1 and not needless:
        tied = frozenset(party for party in count.parties if len({each[party] for each in branches}) > 1)
        return Outcome("lot-needed", tables, dead_end, tied_parties=tied)
    cells = product(count.districts, count.parties)
    tied = frozenset((d, p) for d, p in cells if len({table[d][p] for table in tables}) > 1)
    status = "impossible" if dead_end else "lot-needed" if tied else "allocated"
    party_seats = next(filter(count.lower, branches), None) if needless else next(iter(branches))
    return Outcome(status, tables, dead_end, tied_cells=tied, party_seats=party_seats)
