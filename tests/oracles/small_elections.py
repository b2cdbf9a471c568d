"""Small random elections, rich in ties, zeros and conflicts, under every kind of rule."""

from dataclasses import replace
from fractions import Fraction

from biprop.model.election import Candidate, Election, Votes
from tests.oracles.brute_force import Case, Count

METHODS = ["standard", "down", "up", "geometric", "harmonic", "stationary:0.3", "stationary:0.75"]
HUGE = 10**15
VOTE_POOLS = {
    "tied": [1, 1, 2, 3, 6],
    "equal": [7, 7, 7, 21],
    "round": [10, 20, 30, 50, 90],
    "spread": range(1, 400),
    "lopsided": [2, 3, 5, 11, 300, 301],
    "decimal": [Fraction(1, 10), Fraction(3, 10), Fraction(1, 2), Fraction(3, 2), Fraction(9, 4)],
    "huge": [HUGE - 1, HUGE, HUGE, HUGE + 1, 3 * HUGE, 3 * HUGE + 1],
    "beyond int64": [10**30, 10**30, 10**30 + 1, 3 * 10**30 - 1, 3 * 10**30],
}


def random_case(random, method=None, winner_seat=None, pool=None):
    method = method or random.choice(["standard", *METHODS])
    districts, parties = random.choice([1, 2, 2, 3, 3, 3, 4]), random.choice([1, 2, 2, 3, 3, 3, 4])
    votes = _votes(random, districts, parties, VOTE_POOLS[pool or random.choice(list(VOTE_POOLS))])
    # Methods that owe every list a seat need larger districts, and the winner's seat smaller ones to matter.
    roomy = method in ("up", "geometric", "harmonic") and random.random() < 0.8
    sizes = range(parties, parties + 3) if roomy else random.choice([[1, 1, 1, 2], [0, 1, 2, 2, 3, 3, 4]])
    rules = _rules(random, method)
    rules["winner_seat"] = random.random() < 0.5 if winner_seat is None else winner_seat
    case = Case(votes, [random.choice(sizes) for _ in votes], rules)
    if random.random() < 0.15:
        case = _with_bounds(random, case)
    if random.random() < 0.3 and not rules.get("each_district_alone"):
        case = with_party_seats(random, case)
    return with_others(random, case) if random.random() < 0.25 else case


def with_others(random, case):
    """A further column of unrelated lists, as strong as any party; or now and then some parties as such."""
    parties = len(case.votes[0])
    if random.random() < 0.25:
        return replace(case, others=frozenset(random.choices(range(parties), k=2)))
    pool = [votes for row in case.votes for votes in row]
    return replace(
        case,
        votes=[[*row, random.choice(pool)] for row in case.votes],
        party_seats=case.party_seats and [*case.party_seats, 0],
        others=frozenset({parties}),
    )


def conflict_case(random):
    """Tiny districts and party seats that ignore the votes, so that winners' seats often contradict them."""
    votes = _votes(
        random, random.choice([4, 5]), random.choice([2, 3]), random.choice([[1, 2, 3, 6], range(1, 60)])
    )
    return with_party_seats(
        random, Case(votes, [random.choice([1, 1, 2]) for _ in votes], {"winner_seat": True})
    )


def crowded_case(random):
    """Most districts have several lists tied for first place, more than the parties have seats for."""
    parties = random.randint(2, 4)
    votes = [[random.choice([9, 9, 9, 4, None]) for _ in range(parties)] for _ in range(random.randint(2, 4))]
    for row in votes:
        row[random.randrange(parties)] = 9
    return with_party_seats(
        random, Case(votes, [random.choice([1, 2, 2, 3]) for _ in votes], {"winner_seat": True})
    )


def fallback_case(random):
    """Few and round votes with many gaps, so that the fallback applies and meets equal quotients."""
    parties, pool = random.randint(2, 4), random.choice([(1, 2, 3, 4, 6), (10, 20, 30, 60), (100, 200, 300)])
    votes = [[random.choice([None, *pool]) for _ in range(parties)] for _ in range(random.randint(1, 2))]
    votes.append([None] * (parties - 1) + [random.choice([1, pool[0]])])
    case = Case(votes, [random.randint(1, 4) for _ in votes], {"fallback": "each-district"})
    if random.random() < 0.25:
        case = with_others(random, case)
    if random.random() < 0.5:
        return case
    cells = [(d, p) for d, row in enumerate(votes) for p, own in enumerate(row) if own]
    return replace(case, candidates={cell: random.sample(range(7), 5) for cell in cells})


def with_party_seats(random, case):
    party_seats = [0] * len(case.votes[0])
    for seat in range(sum(Count(case).seats)):
        party_seats[random.choice([seat % len(party_seats), random.randrange(len(party_seats))])] += 1
    return replace(case, party_seats=party_seats)


def _votes(random, districts, parties, pool):
    gaps = random.choice([0, 0, 0.15, 0.35])
    return [
        [
            random.choice([None, None, 0]) if random.random() < gaps else random.choice(pool)
            for _ in range(parties)
        ]
        for _ in range(districts)
    ]


def _rules(random, method):
    rules = {"upper_method": method, "lower_method": method}
    for key, chance, values in [
        ("upper_method", 0.2, METHODS),
        ("votes_per_voter", 0.5, ["district-seats"]),
        ("round_voter_numbers", 0.2, [True]),
        ("district_quorum", 0.2, [0, 10, 25, 50]),
        ("total_quorum", 0.2, [5, 10, 20, 25]),
        ("total_quorum_base", 0.5, ["voter-numbers"]),
        ("quorum", 0.4, ["all"]),
        ("uncontested", 0.3, ["no-list", "single-list"]),
        ("fallback", 0.25, ["each-district"]),
        ("each_district_alone", 0.06, [True]),
    ]:
        if random.random() < chance:
            rules[key] = random.choice(values)
    return rules


def _with_bounds(random, case):
    count = Count(case)
    lists = [(d, p) for d in count.districts for p in count.parties if count.takes_part(d, p)]
    minimum = {cell: random.choice([1, 1, 2]) for cell in lists if random.random() < 0.2}
    share = random.choice([0.2, 0.8])
    maximum = {cell: minimum.get(cell, 0) + random.randrange(4) for cell in lists if random.random() < share}
    return replace(case, minimum=minimum, maximum=maximum)


def election_of(case, rows=None, columns=None):
    """The case as the package takes it, with districts D0, D1, … and parties P0, P1, … in the given order."""
    rows, columns = list(rows or range(len(case.votes))), list(columns or range(len(case.votes[0])))

    def moved(bounds):
        return {(rows.index(d), columns.index(p)): seats for (d, p), seats in bounds.items()}

    return Election(
        tuple(f"D{d}" for d in rows),
        tuple(f"P{p}" for p in columns),
        tuple(case.district_seats[d] for d in rows),
        Votes.of([[case.votes[d][p] for p in columns] for d in rows]),
        None if case.party_seats is None else tuple(case.party_seats[p] for p in columns),
        moved(case.minimum),
        moved(case.maximum),
        tuple(
            Candidate(f"D{d}", f"P{p}", f"C{position}", votes, position)
            for (d, p), people in case.candidates.items()
            for position, votes in enumerate(people, 1)
        ),
        others=frozenset(f"P{p}" for p in case.others),
    )
