from fractions import Fraction
from itertools import permutations
from random import Random

import pytest

from biprop.analysis.margins.surprises import surprises
from biprop.law.allocate import allocate
from biprop.messages import LANGUAGES
from biprop.model.rules import Rules
from biprop.reports.margins.wording import Wording
from tests.oracles.brute_force import Case
from tests.oracles.margin_scan import result_of
from tests.oracles.small_elections import election_of, random_case


def explained(case):
    result = allocate(election_of(case), Rules(**case.rules))
    return result, [Wording(result, "en").surprise(each) for each in surprises(result)]


@pytest.mark.slow
def test_every_pair_is_found_and_explained_in_every_language():
    reasons = set()
    for seed in range(500):
        random = Random(seed)
        case, result = result_of(random_case(random), random)
        if result is None:
            continue
        found, seats = surprises(result), result.seats
        assert sorted((each.district, each.stronger, each.weaker) for each in found) == [
            (d, a, b)
            for d, row in enumerate(case.votes)
            for a, b in permutations(range(len(row)), 2)
            if (row[a] or 0) > (row[b] or 0) and seats[d, a] < seats[d, b] and a not in case.others
        ]
        for each in found:
            reasons.add(each.reason)
            assert all(f"P{each.weaker}" in Wording(result, to).surprise(each) for to in LANGUAGES)
            if each.reason == "divisors":  # the explanation holds only if the stronger is divided by more
                divisors = result.divisors.parties
                assert float(divisors[each.stronger]) > float(divisors[each.weaker])
    assert reasons >= {"quorum", "no-seats", "bounds", "divisors"}


def test_the_sentence_gives_the_party_divisors_and_quotients_that_round_to_the_seats():
    result, (sentence,) = explained(Case([[60, 40], [55, 45]], [1, 1]))
    assert sentence.startswith("In D1, P0 got 0 seats with 55 votes, but P1 got 1 with 45.")
    words = sentence.replace(";", "").replace(",", "").split()
    first, second, low, high = (Fraction(word) for word in words[17:] if word[0].isdigit())
    assert (first, second) == result.divisors.parties
    assert low < Fraction(1, 2) < high
    assert low == pytest.approx(55 / first / result.divisors.districts[1], abs=0.005)


def test_a_missed_quorum_is_named():
    _, (sentence,) = explained(Case([[1, 9], [90, 0]], [1, 1], {"total_quorum": 10}))
    assert sentence.endswith("P1 missed the quorum and so has no seat anywhere.")
