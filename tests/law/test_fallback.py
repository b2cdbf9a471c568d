"""Zug's fallback (BPR Art. 40 and 41), and lots that would decide nothing. All worked out by hand."""

from dataclasses import replace
from random import Random

import pytest

from biprop import InputError, Rules
from biprop.law.allocate import allocate
from biprop.model.election import Candidate
from biprop.model.lots import Decision
from tests.law.test_statutes import election, said
from tests.oracles.margin_scan import result_of, scan
from tests.oracles.small_elections import fallback_case

ZUG = Rules("zug")


def falling_back(a, b, seats):
    """C stands alone in D2 and is owed no seat, so no allocation exists."""
    return election([[a, b, None], [5000, 4000, None], [None, None, 10]], [seats, 10, 2])


def test_the_larger_remainder_decides():
    # 600 ÷ 3 = 200 ÷ 1. The quota is 201, and the remainders are 198 and 200.
    outcome = allocate(falling_back(600, 200, 3), ZUG, seed="1")
    assert (outcome.seats[0].tolist(), outcome.lots, outcome.tied_cells) == ([2, 1, 0], (), ())
    assert "quota of 201" in said(outcome) and "B gets the seat" in said(outcome)


def test_equal_remainders_go_to_the_larger_party_vote():
    # 3 ÷ 3 = 1 ÷ 1. The quota is 2, and both remainders are 1.
    assert allocate(falling_back(3, 1, 3), ZUG).seats[0].tolist() == [3, 0, 0]


def with_candidates(votes, a, b):
    people = [("A", n, own) for n, own in enumerate(a, 1)] + [("B", n, own) for n, own in enumerate(b, 1)]
    return replace(votes, candidates=tuple(Candidate("D0", p, f"{p}{n}", own, n) for p, n, own in people))


def test_then_the_candidate_next_in_line_and_only_then_the_lot():
    level = falling_back(300, 300, 3)
    assert allocate(with_candidates(level, [200, 40], [90, 80]), ZUG).seats[0].tolist() == [1, 2, 0]
    (by_chance,) = allocate(with_candidates(level, [200, 80], [90, 80]), ZUG).pending
    assert "The lot picks" in by_chance.question.text()
    (unknown,) = allocate(level, ZUG).pending
    assert "Unless they are added, a recorded decision" in unknown.question.text()


def test_a_recorded_lot_for_a_tie_that_the_law_decides_must_agree_with_it():
    votes, tie = falling_back(600, 200, 3), "district-c64b4aa766"
    agreeing = allocate(votes, ZUG, [Decision(tie, ("B",))])
    assert (agreeing.seats[0].tolist(), len(agreeing.lots)) == ([2, 1, 0], 1)
    with pytest.raises(InputError, match="goes against the law"):
        allocate(votes, ZUG, [Decision(tie, ("A",))])
    offered = allocate(votes, ZUG, [Decision(tie, ("A",)).offered()])
    assert (offered.seats[0].tolist(), len(offered.set_aside)) == ([2, 1, 0], 1)


def test_no_lot_between_options_that_give_one_table():
    votes = election([[None, 30], [10, None]], [1, 1])
    outcome = allocate(votes, ZUG, seed="1")
    assert (outcome.seats.tolist(), outcome.lots, outcome.tied_parties) == ([[0, 1], [1, 0]], (), ())
    assert not outcome.each_district_alone and "No lot is needed" in said(outcome)
    for party in "AB":
        recorded = allocate(votes, ZUG, [Decision("upper-d91e5c419b", (party,))])
        assert (recorded.seats.tolist(), len(recorded.lots)) == ([[0, 1], [1, 0]], 1)
    assert allocate(votes, Rules("swiss")).status == "lot-needed"


def test_countless_options_that_all_fall_back_need_no_lot():
    # Forty parties tie for twenty seats beyond one each, but only the last district has more.
    votes = [[100 * (party == row) for party in range(41)] for row in range(40)] + [[0] * 40 + [1]]
    parties = tuple(f"P{party}" for party in range(41))
    outcome = allocate(
        replace(election(votes, [1] * 40 + [20]), parties=parties), Rules(fallback="each-district")
    )
    assert outcome.party_seats == (1,) * 40 + (20,)


@pytest.mark.slow
def test_margins_follow_the_rules_for_equal_quotients():
    for seed in range(30):
        case, result = result_of(fallback_case(Random(seed)), Random(seed))
        if result and len(case.votes) == 2:
            assert scan(case, result, reach=25)
