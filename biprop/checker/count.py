"""What follows from the votes and the rules before any seat is given.

The checker compares squares throughout, because geometric signposts are square roots.
"""

from collections.abc import Mapping, Sequence
from dataclasses import field
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from biprop.frozen import frozen

Cell = tuple[int, int]  # district and party, by position
Table = Sequence[Sequence[int]]
Number = Fraction | int
Square = tuple[Number, Number]  # a numerator and a denominator: multiplying out is far quicker than fractions

_OFFSETS = {"standard": "1/2", "down": "1", "up": "0"}


@lru_cache(maxsize=4096)
def squared_signpost(method: str, seats: int) -> Fraction:
    """The square of the least quotient that earns so many seats."""
    if seats == 0:
        return Fraction(0)
    if method == "geometric":
        return Fraction(seats * (seats - 1))
    if method == "harmonic":
        return Fraction(2 * seats * (seats - 1), 2 * seats - 1) ** 2
    return (seats - 1 + Fraction(_OFFSETS.get(method) or method.removeprefix("stationary:"))) ** 2


@lru_cache(maxsize=4096)
def signposts_around(method: str, seats: int) -> tuple[int, ...]:
    """Numerator and denominator of the squared signposts between which a quotient gives these seats."""
    last, coming = squared_signpost(method, seats), squared_signpost(method, seats + 1)
    return *last.as_integer_ratio(), *coming.as_integer_ratio()


def rounds_to(square: Square, seats: int, method: str, least: int, most: int) -> bool:
    """Whether the root of `square` gives these seats, when they are held between `least` and `most`."""
    (top, bottom), (last, last_bottom, coming, coming_bottom) = square, signposts_around(method, seats)
    earned = seats <= least or last * bottom <= top * last_bottom
    return earned and (seats >= most or top * coming_bottom <= coming * bottom)


@lru_cache
def _first_seat_is_free(method: str) -> bool:
    return not squared_signpost(method, 1)


class Contender(NamedTuple):
    """A party in the upper apportionment, or a list in its district."""

    name: str
    weight: Number  # its voter number or its votes
    min_seats: int
    max_seats: int

    def floor(self, method: str) -> int:
        """Its fewest seats. Where the first signpost is 0, any votes earn a seat."""
        owed = _first_seat_is_free(method) and self.weight and self.max_seats
        return max(self.min_seats, 1) if owed else self.min_seats

    def price(self, method: str, seat: int) -> Fraction:
        """(signpost ÷ weight)². Cheaper seats are given first."""
        return squared_signpost(method, seat) / self.weight**2


@frozen
class Count:
    """An election. `rules` holds every key of a rules file; a party that did not stand has 0 votes."""

    districts: Sequence[str]
    parties: Sequence[str]
    votes: Sequence[Sequence[Number]]
    stood: Sequence[Sequence[bool]]
    district_seats: Sequence[int]
    rules: Mapping[str, Any]
    party_seats: Sequence[int] | None = None
    minimum: Mapping[Cell, int] = field(default_factory=dict)
    maximum: Mapping[Cell, int] = field(default_factory=dict)
    named_winners: Mapping[int, int] = field(default_factory=dict)  # district to party
    candidates: Mapping[Cell, Sequence[int]] = field(default_factory=dict)  # their votes, the largest first
    others: frozenset[int] = frozenset()  # columns of unrelated lists: their votes count, and win no seat

    @cached_property
    def uncontested(self) -> dict[int, list[int]]:
        """The districts that leave the apportionment, each with its row of seats (VS Art. 158 and 159)."""
        most_lists = {"error": -1, "no-list": 0, "single-list": 1}[self.rules["uncontested"]]
        found = {}
        for district, (row, seats) in enumerate(zip(self.votes, self.district_seats, strict=True)):
            if seats and sum(map(bool, row)) <= most_lists and not any(row[p] for p in self.others):
                # A list that is elected tacitly stood without getting votes.
                lists = list(map(bool, row)) if any(row) else self.stood[district]
                taken = seats if sum(lists) == most_lists else 0
                found[district] = [taken * (stood and p not in self.others) for p, stood in enumerate(lists)]
        return found

    @cached_property
    def contested(self) -> list[int]:
        return [district for district in range(len(self.districts)) if district not in self.uncontested]

    @cached_property
    def house(self) -> int:
        """The seats to be apportioned."""
        return sum(self.district_seats[district] for district in self.contested)

    @cached_property
    def voter_numbers(self) -> list[Fraction]:
        """Summed for each party (GR Art. 27 para. 1)."""
        alike: dict[int, list[Sequence[Number]]] = {}
        for district in self.contested:
            per_voter = (
                self.district_seats[district] if self.rules["votes_per_voter"] == "district-seats" else 1
            )
            row = self.votes[district]
            if per_voter and self.rules["round_voter_numbers"]:
                per_voter, row = 1, [(2 * votes + per_voter) // (2 * per_voter) for votes in row]
            alike.setdefault(per_voter, []).append(row)
        alike.pop(0, None)
        sums = {per_voter: self._party_sums(rows) for per_voter, rows in alike.items()}
        return [
            sum((Fraction(votes[party], per_voter) for per_voter, votes in sums.items()), Fraction())
            for party in range(len(self.parties))
        ]

    @cached_property
    def quorum_figures(self) -> dict[str, list[tuple[Number, Number]]]:
        """For each quorum in force and each party, its own figure and the whole that it is measured by."""
        rows = [self.votes[district] for district in self.contested]
        parties, figures = range(len(self.parties)), {}
        if self.rules["district_quorum"]:
            totals = [(row, sum(row)) for row in rows if any(row)]
            figures["district_quorum"] = [
                max(((row[party], total) for row, total in totals), key=_per_cent, default=(0, 0))
                for party in parties
            ]
        if self.rules["total_quorum"]:
            on_votes = self.rules["total_quorum_base"] == "votes"
            base = self._party_sums(rows) if on_votes else self.voter_numbers
            whole = sum(base)
            figures["total_quorum"] = [(own, whole) for own in base]
        return figures

    @cached_property
    def admitted(self) -> list[bool]:
        """Whether each party takes part. A quorum is met at equality; given party seats replace it."""
        return [party not in self.others and self._meets_quorum(party) for party in range(len(self.parties))]

    def _meets_quorum(self, party: int) -> bool:
        if self.party_seats is not None or not self.quorum_figures:
            return True
        met = [
            _per_cent(figures[party]) >= Fraction(self.rules[quorum])
            for quorum, figures in self.quorum_figures.items()
        ]
        return any(met) if self.rules["quorum"] == "any" else all(met)

    @cached_property
    def lists(self) -> list[dict[int, Contender]]:
        """For each district, the lists that take part in the apportionment, by party."""
        found: list[dict[int, Contender]] = [{} for _ in self.districts]
        admitted, names, unbounded = self.admitted, self.parties, self.house + 1
        for district in self.contested:
            row = self.votes[district] if self.district_seats[district] else ()
            found[district] = {
                party: Contender(names[party], votes, 0, unbounded)
                for party, votes in enumerate(row)
                if votes and admitted[party]
            }
        for district, party in {*self.minimum, *self.maximum}:
            if own := found[district].get(party):
                least, most = (
                    self.minimum.get((district, party), 0),
                    self.maximum.get((district, party), unbounded),
                )
                found[district][party] = own._replace(min_seats=least, max_seats=most)
        return found

    @cached_property
    def contenders(self) -> dict[int, Contender]:
        """The parties of the upper apportionment, each bound by the sums of its lists' bounds."""
        found, least, most = {}, [0] * len(self.parties), [0] * len(self.parties)
        for lists in self.lists:
            for party, contender in lists.items():
                least[party] += contender.min_seats
                most[party] += contender.max_seats
        standing = set().union(*self.lists)
        for party, (name, weight) in enumerate(zip(self.parties, self.voter_numbers, strict=True)):
            if self.admitted[party]:
                limit = most[party] if party in standing else self.house + 1
                found[party] = Contender(name, weight, least[party], limit if weight else least[party])
        return found

    @cached_property
    def winners(self) -> dict[int, list[int]]:
        """For each district with a winner's seat, the parties that it guarantees a seat (ZG §52e)."""
        found = {}
        for district in self.contested if self.rules["winner_seat"] else ():
            lists = {p: votes for p, votes in enumerate(self.votes[district]) if p not in self.others}
            most = max(lists.values(), default=0)
            first = [party for party, votes in lists.items() if votes == most]
            if 0 < len(first) <= self.district_seats[district]:
                found[district] = first
            elif self.named_winners.get(district) in first:
                found[district] = [self.named_winners[district]]
        return found

    def apportioned(self, table: Table) -> list[int]:
        """Each party's seats in a table, uncontested districts aside."""
        return self._party_sums([table[district] for district in self.contested])

    def _party_sums(self, rows: Sequence[Sequence[Any]]) -> list[Any]:
        return list(map(sum, zip([0] * len(self.parties), *rows, strict=True)))

    def unseated_winners(self, table: Table) -> set[int]:
        """The districts where a table goes without the winner's seat."""
        return {d for d, parties in self.winners.items() if not all(table[d][party] for party in parties)}


def _per_cent(figure: tuple[Number, Number]) -> Fraction:
    own, whole = figure
    return Fraction(100 * own, whole or 1)
