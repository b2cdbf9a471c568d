"""The brute force is the yardstick of other tests, so it is itself held against known answers."""

import json

import pytest

from tests.oracles.brute_force import Case, solve
from tests.support.paths import SHARED, needs_shared


@pytest.mark.slow
@needs_shared
def test_it_finds_the_tables_of_the_hard_cases():
    for line in (SHARED / "cases" / "small.jsonl").read_text().splitlines():
        known = json.loads(line)
        outcome = solve(Case(known["votes"], known["district_seats"]))
        assert outcome.party_seats == tuple(known["party_seats"])
        assert outcome.tables == {tuple(map(tuple, table)) for table in known["solutions"]}


@pytest.mark.parametrize(
    ("case", "tables"),
    [
        (Case([[12, 1]], [2], {"upper_method": "up", "lower_method": "up"}), {((1, 1),)}),
        (Case([[12, 1, 1]], [2], {"upper_method": "up"}), set()),
        (Case([[95, 5]], [20], {"total_quorum": 5}), {((19, 1),)}),
        (Case([[95, 5]], [20], {"total_quorum": 6}), {((20, 0),)}),
        (Case([[900, 12], [0, 3]], [1, 1], {"fallback": "each-district"}), {((1, 0), (0, 1))}),
        (Case([[9, 1], [0, 3]], [1, 2], {"uncontested": "single-list"}), {((1, 0), (0, 2))}),
        (Case([[6, 5], [9, 1]], [1, 2], {}, [2, 1]), {((0, 1), (2, 0))}),
        (Case([[6, 5], [9, 1]], [1, 2], {"winner_seat": True}, [2, 1]), {((1, 0), (1, 1))}),
        (Case([[6, 5], [9, 1]], [1, 1], {"winner_seat": True}, [1, 1]), {((1, 0), (0, 1)), ((0, 1), (1, 0))}),
    ],
)
def test_it_follows_the_rules_in_cases_small_enough_to_see(case, tables):
    assert solve(case).tables == tables
