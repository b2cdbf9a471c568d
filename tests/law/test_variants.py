"""Stacks of votes: what floats prove is the one lawful table, and they prove nearly all that is ordinary."""

from dataclasses import fields, replace
from random import Random

import numpy as np
import pytest

from biprop.analysis.sign_off import signed_off
from biprop.law.allocate import allocate
from biprop.law.variants import allocate_variants
from biprop.model.election import Election, Votes
from biprop.model.rules import Rules, preset_tables
from tests.oracles.brute_force import Case, solve
from tests.oracles.comparison import compare_variants
from tests.oracles.small_elections import conflict_case, random_case
from tests.reports.html_cases import real


def varied(case, random):
    """Other votes from the same pool, with a list gone or added now and then."""
    pool = [votes for row in case.votes for votes in row]
    return [
        [
            None if votes is None else random.choice(pool) or 0 if random.random() < 0.5 else votes
            for votes in row
        ]
        for row in case.votes
    ]


@pytest.mark.parametrize("first", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in (100, 200, 300))])
def test_ties_and_conflicts_in_a_stack_do_not_mislead_the_others(first):
    proved = 0
    for seed in range(first, first + 100):
        random = Random(seed)
        case = random_case(random) if seed % 10 else conflict_case(random)
        if solve(case).status != "refused":
            tables = [varied(case, random) for _ in range(6)]
            proved += compare_variants(case, tables, [solve(replace(case, votes=own)) for own in tables])
    assert proved > 60


@pytest.mark.parametrize("share", range(1, 50))
def test_floats_do_not_judge_a_quorum_that_is_met_to_the_vote(share):
    big = 10**13
    tables = [[[share * big + more, (100 - share) * big - more]] for more in (0, -1, 1, big // 2)]
    for key in "district_quorum", "total_quorum":
        case = Case(tables[0], [101], {key: share})
        assert compare_variants(case, tables, [None] * 3 + [solve(replace(case, votes=tables[3]))]) == 1


def test_floats_do_not_judge_what_differs_in_the_last_digit():
    big = 10**15
    tables = [[[big + more, big], [big, big]] for more in (0, 1, -1, big // 10)]
    case = Case(tables[0], [1, 1], {}, [1, 1])
    assert compare_variants(case, tables, [solve(replace(case, votes=own)) for own in tables]) == 1


def test_a_tie_for_first_place_is_left_to_the_urn_even_if_one_of_the_tied_has_no_seat():
    case = Case([[50, 50, 10], [0, 20, 90]], [1, 1], {"winner_seat": True}, [0, 1, 1])
    assert compare_variants(case, [case.votes], [solve(case)]) == 0


def agreeing(election, rules, count=30):
    """The variants that are proved; the independent checker must sign off the same seats for each."""
    factors = np.random.default_rng(1).lognormal(0, 0.3, (count, *election.votes.units.shape))
    units = np.ceil(election.votes.units * factors).astype(np.int64)
    variants = allocate_variants(election, rules, units)
    for at in np.flatnonzero(variants.proved):
        own = replace(election, votes=Votes.of_units(units[at], 1, election.votes.stood))
        result = signed_off(allocate(own, rules))
        assert (result.seats == variants.seats[at]).all() and not result.lots and not result.optional
        assert list(result.admitted) == variants.admitted[at].tolist()
    return int(variants.proved.sum())


@pytest.mark.slow
@pytest.mark.parametrize("preset", preset_tables())
def test_a_canton_is_proved_under_every_preset(preset):
    assert agreeing(replace(real("zurich-2023").election, candidates=()), Rules(preset)) >= 28


def test_each_region_has_its_own_quorum_and_a_sole_list_its_seats():
    districts, parties = ("Sierre", "Brigue", "Sion", "Conches", "Hérens"), ("A", "B", "C")
    votes = [[9000, 800, 5000], [700, 9000, 4000], [6000, 3000, 800], [None, 900, None], [900, 70, 400]]
    assert agreeing(Election(districts, parties, (9, 7, 11, 2, 3), Votes.of(votes)), Rules("valais")) >= 28


def test_a_new_rule_is_not_overlooked():
    """Add it here once `law.variants` follows it, or leaves such elections to the exact steps."""
    followed = """votes_per_voter round_voter_numbers upper_method lower_method district_quorum total_quorum
    total_quorum_base quorum winner_seat uncontested each_district_alone base"""
    only_where_not_proved = {"fallback", "tied_candidates"}
    assert {key.name for key in fields(Rules)} == {*followed.split(), *only_where_not_proved}
