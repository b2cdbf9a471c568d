import json
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import biprop
from tests.support.paths import SHARED, needs_shared


def outcome(*arguments, **options):
    try:
        return biprop.apportion(*arguments, **options).seats.tolist()
    except biprop.BipropError as error:
        return error


@needs_shared
def test_three_hundred_small_hard_inputs():
    cases = [json.loads(line) for line in (SHARED / "cases" / "small.jsonl").read_text().splitlines()]
    assert len(cases) == 300
    for case in cases:
        arguments, tables = (case["votes"], case["district_seats"], case["party_seats"]), case["solutions"]
        found = outcome(*arguments)
        if not tables:
            assert isinstance(found, biprop.NoApportionment), case
        elif len(tables) == 1:
            assert found == tables[0], case
        else:
            assert found.tied_cells == list(map(tuple, np.argwhere(np.ptp(tables, axis=0)).tolist())), case
            assert outcome(*arguments, draw=1) in tables, case


@pytest.mark.parametrize(
    ("arguments", "tables"),
    [
        (([[60, 40, 20], [30, 20, 10]], [3, 3], [3, 2, 1]), [[[1, 1, 1], [2, 1, 0]], [[2, 1, 0], [1, 1, 1]]]),
        (([[7, 7], [7, 7]], [3, 1], [2, 2]), [[[1, 2], [1, 0]], [[2, 1], [0, 1]]]),
    ],
)
def test_a_tie_names_its_cells_and_trial_draws_reach_both_tables(arguments, tables):
    assert outcome(*arguments).tied_cells == list(map(tuple, np.argwhere(np.ptp(tables, axis=0)).tolist()))
    drawn = [outcome(*arguments, draw=seed) for seed in range(12)]
    assert all(table in drawn for table in tables) and all(table in tables for table in drawn)
    assert "Trial draw with seed 3" in biprop.apportion(*arguments, draw=3).notices[0]


@pytest.mark.parametrize(
    ("votes", "seats", "method", "expected"),
    [
        ([40, 40, 9], 2, "standard", [1, 1, 0]),
        ([310, 0, 120], 3, "Sainte-Laguë", [2, 0, 1]),
        ([12, 1], 2, "Adams", [1, 1]),
        ([12, 5], 2, "D'Hondt", [2, 0]),
        ([10**15 - 1, 10**15], 1, "Webster", [0, 1]),
        ([10**40 + 1, 10**40, 0.5], 1, "Jefferson", [1, 0, 0]),
        ([0.3, Decimal("0.1"), Fraction(1, 5)], 6, "Huntington-Hill", [3, 1, 2]),
        ([5], 7, "Dean", [7]),
    ],
)
def test_one_district(votes, seats, method, expected):
    rules = biprop.Rules(upper_method=method, lower_method=method)
    assert outcome([votes], [seats], rules=rules) == [expected]


def test_floats_mean_the_decimals_they_print_as():
    # 0.3 / 1.5 = 0.1 / 0.5 in decimals, though not in binary.
    assert outcome([[0.3, 0.1]], [2]).tied_parties == [0, 1]
    assert outcome(np.array([[0.3, 0.1]], dtype=np.float32), [2]).tied_parties == [0, 1]


def test_a_district_without_seats_has_no_divisor():
    result = biprop.apportion([[10, 30], [20, 10]], [0, 3], rules="swiss")
    assert result.seats.tolist() == [[0, 0], [2, 1]]
    assert result.district_divisors[0] is None


@pytest.fixture
def votes():
    return pd.DataFrame({"Red": [1200, 700], "Green": [None, 2100]}, index=["North", "South"])


def test_labels_are_matched_by_name(votes):
    result = biprop.apportion(votes, pd.Series({"South": 4, "North": 3}), {"Green": 3, "Red": 4})
    assert result.seats.to_dict() == {"Red": {"North": 3, "South": 1}, "Green": {"North": 0, "South": 3}}
    assert result.party_seats.to_dict() == {"Red": 4, "Green": 3}
    assert round(2100 / result.district_divisors["South"] / result.party_divisors["Green"]) == 3
    assert result.election_key is None


def test_errors_carry_the_labels_and_survive_pickling(votes):
    error = pickle.loads(pickle.dumps(outcome(votes, [3, 4], [2, 5])))
    assert (error.districts, error.parties) == (["South"], ["Green"])
    assert str(error) == "Green is owed 5 seats but stood only in South, which has 4."


def test_all_faults_come_at_once(votes):
    votes["Red"] = [-1, "many"]
    text = str(outcome(votes, {"North": 3, "East": 4}, [1.5, 2]))
    for part in 'North, party Red: "-1"', 'South, party Red: "many"', "no East", "for South", 'Red: "1.5"':
        assert part in text


@pytest.mark.parametrize(
    ("arguments", "part"),
    [
        (([[0, 0, 0]], [3]), "no votes"),
        (([[1, 2], [3]], [1, 1]), "same length"),
        (([1, 2], [1]), "must be a table"),
        (([[1, 2]], [1, 1]), "list of 1 number"),
        (([[1, np.inf]], [1]), '"inf"'),
        (([[1, 2]], [np.nan]), '"nan"'),
        (([[1, 2]], [10**30]), "no number of seats"),
        (([[1, 2]], [3], [1, 1]), "add up to 2"),
        (([[1, 2]], [3], None, "zurch"), '"zurich"'),
        (([[1, 2]], [3], None, 5), "not 5"),
        ((pd.DataFrame([[1, 2]], columns=["A", "A"]), [1]), "more than once"),
    ],
)
def test_bad_arguments(arguments, part):
    error = outcome(*arguments)
    assert isinstance(error, biprop.InputError) and part in str(error)


def test_rules_from_a_file(tmp_path):
    (path := tmp_path / "rules.toml").write_text("total_quorum = 25")
    assert outcome([[80, 20]], [5]) == [[4, 1]]
    assert outcome([[80, 20]], [5], rules=path) == outcome([[80, 20]], [5], rules=str(path)) == [[5, 0]]


def test_the_arguments_stay_untouched():
    votes = np.array([[31, 10], [10, 30]])
    biprop.apportion(votes, np.array([2, 2]))
    assert votes.flags.writeable and votes.tolist() == [[31, 10], [10, 30]]
