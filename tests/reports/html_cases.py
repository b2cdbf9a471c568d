"""Small elections that between them have every feature of an Allocation."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cache

from biprop.law.allocate import allocate
from biprop.law.allocation import LotPending
from biprop.model.election import Candidate, Election, MajoritySeats, Votes
from biprop.model.lots import Decision
from biprop.model.rules import Rules
from biprop.model.units import Ballots, CountingUnit
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import read_inputs
from tests.support.paths import ROOT

DISTRICTS = ("North", "South", "East", "West")
PARTIES = ("Red", "Green", "Blue", "Gold")
HOSTILE = (
    "<script>document.title = 'broken'</script>",
    "</script><img src=x onerror=\"document.title = 'broken'\">",
    "=1+1 & {name} $& {{ 7 * 7 }}",
    "\"'><b data-figure='key'>1</b><!--",
)


def election(rows, seats, **fields):
    names = {"districts": DISTRICTS[: len(rows)], "parties": PARTIES[: len(rows[0])]}
    return Election(**names | fields, district_seats=tuple(seats), votes=Votes.of(rows))


def generated(districts, parties, seats=12, most=90_000):
    draw = random.Random(districts * parties)
    rows = [[draw.randrange(most // 50, most) for _ in range(parties)] for _ in range(districts)]
    return election(
        rows,
        [draw.randrange(seats // 2, seats + 1) for _ in rows],
        districts=tuple(f"District {number}" for number in range(1, districts + 1)),
        parties=tuple(f"Party {number}" for number in range(1, parties + 1)),
    )


@cache
def real(name):
    reading = read_inputs([ROOT / "elections" / name], ReadOptions())
    return allocate(reading.election, reading.rules)


def drawn(tied, rules, note="Drawn by the chancellor"):
    """The allocation after every lot has fallen on its first options."""
    decisions = []
    while isinstance(allocation := allocate(tied, rules, decisions), LotPending):
        decisions += [Decision(tie.id, tuple(range(1, tie.count + 1)), note) for tie in allocation.pending]
    return allocation


def figure(name):
    return f'[data-figure="{name}"]'


def verdict(page):
    """What the page's own check says, once it has finished."""
    return page.locator("[data-state=passed], [data-state=failed]").get_attribute("data-state")


ORDINARY = election([[5100, 3100, 1300], [2200, 4700, 2900], [1900, None, 3300]], [7, 6, 4])
OTHERS = election([[51, 400, 49], [5000, 9000, 1000]], [1, 5], others=frozenset({"Green"}))
LOWER_TIE = election([[700, 700], [700, 700]], [3, 3])
LIFTING = election([[5100, 400], [60, 55], [3000, 900]], [4, 1, 3], party_seats=(5, 3))
DROPPING = election([[90, 10], [80, 20], [70, 30]], [1, 1, 1], party_seats=(2, 1))
FIRST_PLACE = election([[5100, 400], [60, 60], [3000, 900]], [4, 1, 3], party_seats=(5, 3))
IMPOSSIBLE = election([[9000, 100, 50], [None, 300, 200], [None, 200, 300]], [2, 4, 4])
FADING = election([[500, 900], [None, 300]], [2, 3], party_seats=(2, 3))
UNCONTESTED = election([[5100, 3100], [2200, 4700], [None, 40], [None, None]], [7, 6, 2, 3])
CANDIDATES = replace(
    election([[600, 400]], [5]),
    candidates=tuple(
        Candidate("North", party, name, votes, position)
        for position, (party, name, votes) in enumerate(
            [
                *[("Red", f"Candidate {n}", votes) for n, votes in enumerate([190, 150, 1200, 70, 70], 1)],
                ("Green", "Candidate 6", 333),
            ],
            1,
        )
    ),
)
# The regions' districts alternate, and Blue has no list in the Valley.
REGIONS = election(
    [[5100, 3100, 1300], [2200, 4700, None], [1900, 800, 3300], [900, 2100, None]],
    [7, 6, 4, 5],
    regions={"North": "Hills", "South": "Valley", "East": "Hills", "West": "Valley"},
    candidates=(Candidate("West", "Green", "Abt", 800, 1), Candidate("West", "Green", "Baur", 300, 2)),
)
MAJORITY = election(
    [[600, 400], [None, None]],
    [5, 3],
    majority_seats=(
        MajoritySeats("South", "Red", name="Abt"),
        MajoritySeats("Hill", "", 2),
        MajoritySeats("Vale", "Gold", name="Baur"),
    ),
)
AWAITED = election([[600, 400], [0, 0]], [5, 3]).with_units(
    [
        CountingUnit(
            "North", "Au", votes={"Red": 600, "Green": 400}, ballots=Ballots(2500, 1010, 4, 6, 1000)
        ),
        CountingUnit("South", "Bach", reported=False),
    ]
)
WINNERS = Rules(winner_seat=True)
METHODS = ("standard", "down", "up", "geometric", "harmonic", "stationary:1/3")

RESULTS = {
    "others": lambda: allocate(OTHERS, Rules("zug")),
    "others alone": lambda: allocate(OTHERS, Rules(each_district_alone=True)),
    "others and given seats": lambda: allocate(
        replace(OTHERS, party_seats=(2, 0, 4)), Rules(winner_seat=True)
    ),
    **{
        f"{name} tie, {method}": lambda tied=tied, method=method: drawn(
            tied, Rules(upper_method=method, lower_method=method)
        )
        for name, tied in (("lower", LOWER_TIE), ("upper", election([[700, 700]], [5])))
        for method in METHODS
    },
    "trial draw": lambda: allocate(LOWER_TIE, Rules(), seed="7"),
    "given seats": lambda: allocate(replace(ORDINARY, party_seats=(8, 4, 5)), Rules("zurich")),
    "both quorums": lambda: allocate(ORDINARY, Rules("aargau", district_quorum=50, quorum="all")),
    "lifted": lambda: allocate(LIFTING, WINNERS),
    "dropped": lambda: drawn(DROPPING, WINNERS),
    "open first place": lambda: allocate(FIRST_PLACE, WINNERS),
    "named winner": lambda: allocate(FIRST_PLACE, WINNERS, [Decision("winner South: Green / Red", ("Red",))]),
    "bounded lists": lambda: allocate(
        replace(ORDINARY, minimum_seats={(0, 2): 3}, maximum_seats={(1, 1): 2}), Rules()
    ),
    "bounded party": lambda: allocate(replace(ORDINARY, minimum_seats={(0, 1): 4, (1, 1): 4}), Rules()),
    "capped party": lambda: allocate(
        replace(ORDINARY, district_seats=(7, 6, 0), maximum_seats={(0, 0): 1, (1, 0): 1, (2, 0): 5}), Rules()
    ),
    "uncontested": lambda: allocate(UNCONTESTED, Rules("valais")),
    "no seats": lambda: allocate(replace(ORDINARY, district_seats=(7, 6, 0)), Rules("swiss")),
    "alone": lambda: allocate(ORDINARY, Rules("zurich", each_district_alone=True)),
    "fallback": lambda: drawn(IMPOSSIBLE, Rules("zug")),
    "fading": lambda: allocate(FADING, Rules()),
    "decimals": lambda: allocate(
        election([[Fraction("1234.56"), Fraction("0.125")], [77, 980]], [4, 3]), Rules()
    ),
    "candidates": lambda: allocate(CANDIDATES, Rules()),
    "provisional": lambda: allocate(ORDINARY.with_provenance(partial_count=True, test_data=True), Rules()),
    "regions": lambda: allocate(REGIONS, Rules("valais")),
    "bounded in a region": lambda: allocate(replace(REGIONS, minimum_seats={(3, 0): 4}), Rules("valais")),
    "majority": lambda: allocate(MAJORITY, Rules(uncontested="no-list")),
    "awaited": lambda: allocate(AWAITED, Rules()),
    "a billion seats": lambda: allocate(generated(3, 4, seats=10**9, most=10**17), Rules("swiss")),
    "large": lambda: allocate(generated(130, 40, seats=80), Rules("schaffhausen")),
}
NO_RESULTS = {
    "pending": lambda: allocate(LOWER_TIE, Rules()),
    "impossible": lambda: allocate(IMPOSSIBLE, Rules()),
}
