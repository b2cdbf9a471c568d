"""The whole parliament: the apportioned seats, those filled by majority and those still open."""

from collections import Counter
from fractions import Fraction

from biprop.exact import rounded_text
from biprop.frozen import frozen
from biprop.law.allocation import Allocated
from biprop.reports.html.colours import Look, left_to_right, party_looks

_NO_PARTY = "#8b929b"


@frozen
class Delegation:
    """A party's seats. Parties that won only by majority follow the election's own in `position`."""

    position: int
    name: str  # empty for the members without a party
    look: Look
    seats: int
    by_majority: int  # of those seats
    seat_share: str  # plain decimals, in per cent; empty where there is none
    voter_share: str


@frozen
class Parliament:
    size: int
    delegations: list[Delegation]  # by position
    ranked: list[Delegation]  # the largest first
    seated: list[Delegation]  # those with seats, from left to right

    @property
    def open_seats(self) -> int:
        """Those of districts that have not reported, or had no list."""
        return self.size - sum(delegation.seats for delegation in self.seated)

    @property
    def majority(self) -> int:
        return self.size // 2 + 1


def parliament_of(allocation: Allocated) -> Parliament:
    election, by_majority = allocation.election, Counter[str]()
    size = sum(election.district_seats)
    for won in election.majority_seats:
        by_majority[won.party] += won.seats
        size += 0 if won.district in election.districts else won.seats
    apportioned = dict(zip(election.parties, allocation.seats.sum(axis=0).tolist(), strict=True))
    voters = dict(zip(election.parties, allocation.voter_numbers, strict=True))
    names, all_voters = list(dict.fromkeys([*election.parties, *by_majority])), sum(voters.values())
    looks = party_looks(names, {**election.looks.colours, "": _NO_PARTY})
    delegations = {
        name: Delegation(
            position,
            name,
            look,
            seats := apportioned.get(name, 0) + by_majority[name],
            by_majority[name],
            per_cent(seats, size),
            per_cent(voters[name], all_voters) if name in voters else "",
        )
        for position, (name, look) in enumerate(zip(names, looks, strict=True))
    }
    ranked = sorted(names, key=lambda name: (-delegations[name].seats, -voters.get(name, 0)))
    seated = left_to_right([name for name in ranked if delegations[name].seats], election.looks.party_order)
    return Parliament(size, *([delegations[name] for name in order] for order in (names, ranked, seated)))


def per_cent(part: Fraction | int, whole: Fraction | int) -> str:
    return rounded_text(100 * Fraction(part) / whole, 1) if whole else ""
