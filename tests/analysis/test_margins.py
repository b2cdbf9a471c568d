"""Margins against a scan vote by vote, and on the real elections against the allocation itself."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from random import Random

import numpy as np
import pytest

from biprop.analysis.margins.changes import change_between
from biprop.analysis.margins.search import Search
from biprop.analysis.margins.study import study
from biprop.law.allocate import allocate
from biprop.model.election import Votes
from biprop.model.lots import Decision
from biprop.model.rules import Rules
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import read_inputs
from tests.oracles.brute_force import Case
from tests.oracles.margin_scan import quick_case, result_of, scan, shifted, small_case, stands
from tests.oracles.small_elections import METHODS, election_of
from tests.support.paths import ELECTIONS


def allocated(case, decisions=()):
    return allocate(election_of(case), Rules(**case.rules), decisions)


def scanned(case, decisions=()):
    """The margins by list and sign, once the scan has agreed with all of them."""
    return {(change.cell, change.sign): change for change in scan(case, allocated(case, decisions), reach=60)}


def scan_random(make, seeds, reach):
    seen = Counter()
    for seed in seeds:
        random = Random(seed)
        case, result = result_of(make(random), random)
        for change in scan(case, result, reach) if result else ():
            seen.update([change.route, change.outcome])
    return seen


@pytest.mark.slow
def test_small_elections_under_every_kind_of_rule_agree_with_a_scan():
    seen = scan_random(small_case, range(60), reach=12)
    assert seen.keys() >= {None, "votes", "quorum", "upper", "winner", "lower"}
    assert seen.keys() >= {"seats-move", "lot-needed", "impossible", "refused"}


@pytest.mark.slow
def test_votes_beyond_floats_are_exact_to_the_last_vote():
    assert scan_random(quick_case, range(25), reach=2).keys() >= {"upper", "lower"}


def test_a_quorum_that_brings_no_seat_is_passed_over():
    # The third party reaches 5% with 3 more votes. Its seat comes at a third of the leader's 70.
    change = scanned(Case([[70, 28, 3]], [3], {"district_quorum": 5}))[(0, 2), 1]
    assert (change.votes, change.route, change.passing) == (21, "upper", (2,))


def test_votes_for_one_list_push_another_party_under_the_quorum():
    change = scanned(Case([[50, 39, 11]], [9], {"total_quorum": 10.5}))[(0, 1), 1]
    assert (change.votes, change.route, change.failing) == (5, "quorum", (2,))


def test_a_new_winner_who_has_a_seat_already_changes_nothing():
    change = scanned(Case([[11, 10]], [2], {"winner_seat": True}))[(0, 1), 1]
    assert (change.votes, change.outcome) == (23, "lot-needed")


def test_a_named_winner_holds_while_the_tie_does():
    case = Case([[9, 9], [20, 5]], [1, 1], {"winner_seat": True}, [1, 1], named_winners={0: 1})
    changes = scanned(case, [Decision("winner D0: P0 / P1", ("P1",))])
    assert changes[(0, 0), 1].votes == 1
    assert changes[(1, 1), 1].votes > 1


def test_rounded_voter_numbers_move_in_steps():
    # 44 / 4 and 31 / 4 round to 11 and 8. The first list's third seat is tied at 5/3 × 8, so it needs 14.
    rules = {"votes_per_voter": "district-seats", "round_voter_numbers": True}
    assert scanned(Case([[44, 31]], [4], rules))[(0, 0), 1].votes == 54 - 44


def test_a_fraction_of_a_vote_cannot_be_taken_away():
    changes = scanned(Case([[Fraction(5, 2), 3]], [2], {"upper_method": "up", "lower_method": "up"}))
    assert {way: change.votes for way, change in changes.items()} == {((0, 1), -1): 3}


def test_the_end_of_the_fallback_is_no_change_if_the_table_stays():
    # The second party soon earns the seat that it holds already. The other is tied at 3 × 40.
    case = Case([[40, 9], [None, 3]], [1, 1], {"fallback": "each-district"})
    assert allocated(case).each_district_alone
    assert scanned(case)[(0, 1), 1].votes == 120 - 12


def test_a_change_that_comes_and_goes_again_counts():
    case = Case([[23, 19, None], [None, 7, None]], [2, 3], {"fallback": "each-district"})
    assert scanned(case)[(0, 0), 1].votes == 3
    assert stands(shifted(case, (0, 0), 500), ((2, 0, 0), (0, 3, 0)))


def test_a_hopeless_extra_seat_is_given_up_however_many_the_seats():
    case = Case([[10**7, 10**7 + 1, None], [None, None, 2 * 10**7]], [10**6, 10**6])
    search = Search(allocated(case))
    assert [search.extra_seat(party).ways for party in range(3)] == [(), (), ()]


def after(result, cell, votes):
    rows = result.election.votes.rows()
    rows[cell[0]][cell[1]] += votes
    return allocate(replace(result.election, votes=Votes.of(rows)), result.rules)


def check_moves(result, margin):
    """Most moves are read from the proof's slack; here they come from allocating anew."""
    for change in filter(None, (margin.gain, margin.loss)):
        if change.outcome != "refused":
            then = after(result, change.cell, change.sign * change.votes)
            assert change == change_between(
                result, then, change.cell, change.sign, change.votes, change.route
            )


def middling_case(random):
    """Too large for the brute force, with votes so few that equally short paths are common."""
    pool = random.choice([range(1, 13), range(5, 60), range(100, 9000), range(10**15, 10**15 + 99)])
    votes = [[random.choice(pool) if random.random() < 0.9 else None for _ in range(4)] for _ in range(4)]
    rules = {
        "upper_method": random.choice(METHODS),
        "lower_method": random.choice(METHODS),
        "winner_seat": random.random() < 0.4,
        "votes_per_voter": random.choice(["one", "district-seats"]),
        "round_voter_numbers": random.random() < 0.3,
    }
    return Case([[votes or row[0] or 1 for votes in row[:2]] + row[2:] for row in votes], [4, 5, 6, 9], rules)


@pytest.mark.slow
def test_the_seats_that_move_are_those_of_a_new_allocation():
    results = [allocated(middling_case(Random(seed))) for seed in range(20)]
    searches = [(result, Search(result)) for result in results if result.status == "allocated"]
    assert len(searches) > 12
    for result, search in searches:
        for cell in search.lists:
            check_moves(result, search.margin(cell))


@pytest.mark.slow
@pytest.mark.parametrize("folder", ELECTIONS, ids=lambda folder: folder.name)
def test_real_results_stand_one_vote_short_of_each_margin_and_not_at_it(folder):
    reading = read_inputs([folder], ReadOptions())
    result = allocate(reading.election, reading.rules)
    found = study(result)

    def same(cell, votes):
        then = after(result, cell, votes)
        return then.status == "allocated" and np.array_equal(then.seats, result.seats)

    assert len(found.margins) == result.election.votes.stood.sum()
    for margin in found.margins:
        gain, loss = margin.votes
        assert same(margin.cell, gain - 1) and not same(margin.cell, gain)
        if loss is None:
            assert same(margin.cell, -int(result.election.votes[margin.cell]))
        else:
            assert same(margin.cell, 1 - loss) and not same(margin.cell, -loss)
        check_moves(result, margin)
    for extra in found.extra_seats:
        now, way = result.party_seats[extra.party], extra.ways[0]
        assert after(result, way.cell, way.votes).party_seats[extra.party] > now
        for district in np.flatnonzero(result.election.votes.stood[:, extra.party]):
            short = after(result, (district, extra.party), way.votes - 1)
            assert short.party_seats is None or short.party_seats[extra.party] <= now
