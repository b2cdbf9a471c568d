"""An election and a published claim, in the checker's plain form."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction

from biprop.checker.count import Count, Table
from biprop.checker.figures import PublishedDivisors, Runner, elected_faults
from biprop.law.allocation import Allocation
from biprop.law.rules import rule_keys
from biprop.messages import Message
from biprop.model.claim import Claim
from biprop.model.election import Election, ListName
from biprop.model.lots import list_label


def count_of(allocation: Allocation) -> Count:
    election = allocation.election
    named_winners = {
        election.districts.index(lot.tie.district): election.parties.index(lot.drawn[0].name)
        for lot in allocation.lots
        if lot.tie.stage == "winner"
    }
    votes_of_candidates: dict[ListName, list[int]] = {}
    for candidate in sorted(election.candidates, key=lambda candidate: -candidate.votes):
        votes_of_candidates.setdefault((candidate.district, candidate.party), []).append(candidate.votes)
    awaited = set(allocation.awaited)  # they have neither votes nor seats as yet
    return Count(
        election.districts,
        election.parties,
        [
            [0 if at in awaited else votes or 0 for votes in row]
            for at, row in enumerate(election.votes.rows())
        ],
        election.votes.stood.tolist(),
        [0 if at in awaited else seats for at, seats in enumerate(election.district_seats)],
        rule_keys(allocation.rules),
        election.party_seats,
        election.minimum_seats,
        election.maximum_seats,
        named_winners,
        {
            (election.districts.index(district), election.parties.index(party)): votes
            for (district, party), votes in votes_of_candidates.items()
            if district in election.districts and party in election.parties
        },
        frozenset(map(election.parties.index, election.others)),
    )


def claimed_table(election: Election, claim: Claim) -> Table | None:
    if claim.seats is None:
        return None
    rows = {district: dict.fromkeys(election.parties, 0) for district in election.districts}
    for (district, party), seats in claim.seats.items():
        if party in rows.get(district, ()):
            rows[district][party] = seats
    return [list(row.values()) for row in rows.values()]


def claimed_divisors(allocation: Allocation, claim: Claim) -> PublishedDivisors | None:
    if not claim.has_divisors:
        return None
    districts, parties = claim.district_divisors or {}, claim.party_divisors or {}
    # With no party divisors at all, as for districts apportioned one by one, the district divisors act alone.
    return PublishedDivisors(
        [districts.get(name) for name in allocation.election.districts],
        [parties.get(name) if parties else Fraction(1) for name in allocation.election.parties],
    )


def claimed_upper_seats(count: Count, claim: Claim) -> list[int] | None:
    """The claimed party seats without those of uncontested districts."""
    if claim.party_seats is None:
        return None
    return [
        claim.party_seats.get(name, 0) - sum(row[party] for row in count.uncontested.values())
        for party, name in enumerate(count.parties)
    ]


def faults_among_elected(
    allocation: Allocation,
    table: Table,
    elected: Iterable[tuple[str, str, str]],
    unnamed: Collection[str] = (),
) -> Iterator[Message]:
    """Have the checker judge the elected, given by district, party and name, outside `unnamed` districts."""
    election, by_order = allocation.election, allocation.rules.tied_candidates == "list-order"
    standing, chosen = defaultdict(list), defaultdict(list)
    for person in election.candidates:
        standing[person.district, person.party].append(Runner(person.name, person.votes, person.position))
    for district, party, name in elected:
        chosen[district, party].append(name)
    for district, row in zip(election.districts, table, strict=True):
        for party, seats in zip(election.parties, row, strict=True):
            own = district, party
            if district not in unnamed and (seats or own in chosen):
                yield from elected_faults(list_label(own), seats, standing[own], chosen[own], by_order)
