from dataclasses import replace

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.oracles.comparison import compare, compare_scaled
from tests.oracles.small_elections import (
    METHODS,
    conflict_case,
    crowded_case,
    fallback_case,
    random_case,
    with_party_seats,
)

# True randomness from a fixed seed spreads the few examples over the rules better than shrinkable draws do.
RANDOMS = st.randoms(use_true_random=True)


def seeded(examples):
    return settings(
        max_examples=examples, derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow]
    )


@pytest.mark.slow
@pytest.mark.parametrize("winner_seat", [False, True])
@pytest.mark.parametrize("method", METHODS)
@seeded(30)
@given(random=RANDOMS)
def test_status_ties_lots_divisors_and_order_agree(method, winner_seat, random):
    compare(random_case(random, method, winner_seat), random)


@pytest.mark.slow
@pytest.mark.parametrize("pool", ["huge", "beyond int64"])
@seeded(30)
@given(random=RANDOMS)
def test_huge_votes_that_differ_in_the_last_digit_agree(pool, random):
    compare(random_case(random, pool=pool), random)


@pytest.mark.slow
@pytest.mark.parametrize("make", [conflict_case, crowded_case])
@seeded(40)
@given(random=RANDOMS)
def test_conflicts_between_winners_and_totals_agree(make, random):
    compare(make(random), random)


@pytest.mark.slow
@seeded(150)
@given(random=RANDOMS)
def test_the_fallback_agrees_with_the_federal_act_followed_seat_by_seat(random):
    compare(fallback_case(random), random)


@pytest.mark.slow
@seeded(60)
@given(random=RANDOMS)
def test_scaling_rows_and_columns_changes_nothing_under_plain_with_fixed_party_seats(random):
    case = replace(random_case(random, "standard"), rules={}, minimum={}, maximum={})
    compare_scaled(with_party_seats(random, case), random)
