"""The checker and the verdict, against the brute force over all tables of small elections."""

import math
import re
from dataclasses import replace
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from biprop.analysis.claims import count_of
from biprop.analysis.verify import verify
from biprop.analysis.witness import seat_faults
from biprop.errors import InputError
from biprop.law.allocate import allocate
from biprop.model.claim import Claim
from biprop.model.lots import Decision
from biprop.model.rules import Rules
from tests.oracles.brute_force import Case, Count, solve, splits
from tests.oracles.comparison import endings, table_of
from tests.oracles.small_elections import (
    METHODS,
    conflict_case,
    crowded_case,
    election_of,
    fallback_case,
    random_case,
)


def lawful_cases(seed, count, keep=lambda lawful: True, **choices):
    random = Random(seed)
    while count:
        case = random_case(random, **choices)
        if (lawful := solve(case)).status != "refused" and keep(lawful):
            count -= 1
            yield case, lawful, allocate(election_of(case), Rules(**case.rules)), random


def tables(case, random, most):
    """All tables with the right district sums, or a sample where there are more."""
    rows = [splits(seats, [range(seats + 1)] * len(case.votes[0])) for seats in case.district_seats]
    if math.prod(map(len, rows)) <= most:
        return set(product(*rows))
    return {tuple(map(random.choice, rows)) for _ in range(most)}


def neighbours(table):
    """The tables that one exchange of seats between two districts and two parties leads to."""
    for d, e, p, q in product(*[range(len(table))] * 2, *[range(len(table[0]))] * 2):
        if d < e and p != q and table[d][p] and table[e][q]:
            change = {(d, p): -1, (d, q): 1, (e, q): -1, (e, p): 1}
            yield tuple(
                tuple(x + change.get((i, j), 0) for j, x in enumerate(row)) for i, row in enumerate(table)
            )


def claim_of(table):
    return Claim({(f"D{d}", f"P{p}"): seats for d, row in enumerate(table) for p, seats in enumerate(row)})


def differing(table, other):
    return [(d, p) for d, row in enumerate(table) for p, seats in enumerate(row) if seats != other[d][p]]


@pytest.mark.slow
@pytest.mark.parametrize("winner_seat", [False, True])
@pytest.mark.parametrize("method", METHODS)
def test_the_checker_passes_exactly_the_lawful_tables(method, winner_seat):
    for case, lawful, allocation, random in lawful_cases(method, 20, method=method, winner_seat=winner_seat):
        count, some = count_of(allocation), sorted(lawful.tables)[:20]
        # Whatever the hints are, they must not change the answer.
        hints = {
            (kind, at): Fraction(random.randint(1, 999), 7) for kind in ("district", "party") for at in (0, 1)
        }
        for table in tables(case, random, 100).union(some, *map(neighbours, some[:3])):
            assert (not seat_faults(allocation, count, table, random.choice([hints, {}]))) == (
                table in lawful.tables
            ), case


@pytest.mark.slow
def test_the_fallback_passes_only_with_its_rules_for_equal_quotients():
    for case in (fallback_case(Random(seed)) for seed in range(200)):
        if (lawful := solve(case)).status != "refused":
            count = count_of(allocation := allocate(election_of(case), Rules(**case.rules)))
            for table in lawful.tables | Count(case).alone("down"):
                assert (not seat_faults(allocation, count, table, {})) == (table in lawful.tables), case


@pytest.mark.slow
def test_the_winners_seat_may_be_dropped_only_in_the_fewest_districts():
    for case in (make(Random(seed)) for seed in range(40) for make in (conflict_case, crowded_case)):
        if (lawful := solve(case)).tables:
            count = count_of(allocation := allocate(election_of(case), Rules(**case.rules)))
            for table in lawful.tables.union(*map(neighbours, sorted(lawful.tables)[:3])):
                assert (not seat_faults(allocation, count, table, {})) == (table in lawful.tables), case


@pytest.mark.slow
@pytest.mark.parametrize("status", ["allocated", "lot-needed", "impossible"])
def test_wrong_seats_are_the_difference_to_a_nearest_lawful_table(status):
    for case, lawful, allocation, random in lawful_cases(status, 40, lambda lawful: lawful.status == status):
        some = random.sample(sorted(lawful.tables), min(3, len(lawful.tables)))
        for table in tables(case, random, 4).union(some):
            verdict = verify(allocation, claim_of(table))
            assert verdict.valid == (table in lawful.tables), case
            assert bool(verdict.open_lots) == (verdict.valid and status == "lot-needed"), case
            differences = [differing(table, each) for each in lawful.tables] or [[]]
            assert list(verdict.wrong_seats) in differences, case
            assert len(verdict.wrong_seats) == min(map(len, differences)), case
            assert all(fault.text("fr") for fault in verdict.seat_faults)


@pytest.mark.slow
def test_a_recorded_lot_leaves_exactly_the_tables_that_follow_it():
    for case, lawful, allocation, random in lawful_cases(1, 40, lambda lawful: 1 < len(lawful.tables) < 30):
        tie = random.choice(allocation.pending)
        decisions = (Decision(tie.id, tuple(random.sample(range(1, len(tie.options) + 1), tie.count))),)
        after = allocate(allocation.election, allocation.rules, decisions)
        left = {table_of(end) for end in endings(after, decisions)}
        for table in lawful.tables:
            assert verify(after, claim_of(table)).valid == (table in left), case


@pytest.mark.slow
def test_a_tie_too_large_to_list_follows_the_one_seat_that_was_drawn():
    election = election_of(Case([[7] * 7] * 7, [1] * 7))
    tie = allocate(election, Rules()).pending[0]
    after = allocate(election, Rules(), [Decision(tie.id, ("P3 @ D0",))])
    shifted = [[[int((d + by) % 7 == p) for p in range(7)] for d in range(7)] for by in range(7)]
    verdicts = [verify(after, claim_of(table)) for table in shifted]
    assert [each.valid for each in verdicts] == [by == 3 for by in range(7)]
    assert [len(each.wrong_seats) for each in verdicts] == [4, 4, 4, 0, 4, 4, 4]


def twelve_tied_for_six():
    """The lot has 924 outcomes, more than the search compares."""
    return allocate(election_of(Case([[10] * 12], [6])), Rules())


def test_the_last_of_too_many_outcomes_is_lawful():
    verdict = verify(twelve_tied_for_six(), claim_of([[0] * 4 + [1] * 6 + [0] * 2]))
    assert verdict.valid and verdict.open_lots


@pytest.mark.slow
def test_a_search_that_is_cut_short_says_so_and_leaves_the_verdict_to_the_checker():
    verdict = verify(twelve_tied_for_six(), claim_of([[2, 1, 1, 1, 1] + [0] * 7]))
    assert [fault.key for fault in verdict.seat_faults] == ["verify.pair", "verify.search_cut"]
    assert len(verdict.wrong_seats) == 2


@pytest.mark.slow
def test_a_search_that_is_cut_short_gives_no_verdict_of_its_own():
    # Every quotient is on a signpost or short of it, so the divisors stand for no one table.
    parties = {f"P{party}": Fraction(1 if party < 5 else 2) for party in range(12)}
    with pytest.raises(InputError, match="drawn with lots="):
        verify(twelve_tied_for_six(), Claim(None, None, None, {"D0": Fraction(20)}, parties))


@pytest.mark.slow
def test_our_own_divisors_pass_with_and_without_the_seats():
    for case, _, allocation, _ in lawful_cases(2, 150, lambda lawful: lawful.tables and not lawful.dead_end):
        drawn = allocate(allocation.election, allocation.rules, seed="1")
        names = (
            (drawn.election.districts, drawn.divisors.districts),
            (drawn.election.parties, drawn.divisors.parties),
        )
        districts, parties = ({n: each for n, each in zip(*pair, strict=True) if each} for pair in names)
        claim = Claim(None, None, drawn.election_key, districts, parties)
        assert verify(allocation, claim).valid, case
        assert verify(allocation, replace(claim, seats=claim_of(table_of(drawn)).seats)).valid, case


@pytest.mark.slow
def test_the_figures_of_a_cycle_hold_on_a_calculator():
    seen = 0
    for _, lawful, allocation, _ in lawful_cases(
        3, 80, lambda lawful: lawful.tables, method="standard", pool="spread"
    ):
        for table in neighbours(min(lawful.tables)):
            faults = seat_faults(allocation, count_of(allocation), table, {})
            if faults and faults[0].key == "verify.cycle":
                seen += 1
                check_cycle(allocation.election, table, [each.text() for each in faults[1:]])
    assert seen > 50


def test_a_cycle_by_a_hair_shows_enough_digits():
    case = Case([[3 * 10**12 + 1, 10**12], [3 * 10**12, 10**12]], [1, 1], party_seats=[1, 1])
    allocation, table = allocate(election_of(case), Rules()), [[0, 1], [1, 0]]
    faults = seat_faults(allocation, count_of(allocation), table, {})
    check_cycle(allocation.election, table, [each.text() for each in faults[1:]])


def check_cycle(election, table, lines):
    pattern = r"D(\d), one seat from P(\d) to P(\d): \((\S+) ÷ (\S+)\) ÷ \((\S+) ÷ (\S+)\) = (\S+)"
    whole, printed, givers, takers = 1, 1, [], []
    for line in lines[:-1]:
        d, giver, taker, *figures = re.fullmatch(pattern, line).groups()
        d, giver, taker = int(d), int(giver), int(taker)
        gained, coming, lost, last, ratio = (Fraction(each.replace(",", "")) for each in figures)
        assert (gained, lost) == (election.votes[d, taker], election.votes[d, giver])
        assert (coming, last) == (table[d][taker] + 0.5, table[d][giver] - 0.5)
        assert ratio == pytest.approx((gained / coming) / (lost / last), rel=0.005)
        whole *= (gained / coming) / (lost / last)
        printed *= ratio
        givers, takers = [*givers, giver], [*takers, taker]
    assert sorted(givers) == sorted(takers)
    stated = Fraction(re.search(r"multiply to ([\d,.]+)\. ", lines[-1])[1].replace(",", ""))
    assert min(stated, printed) > 1 and stated == pytest.approx(whole, rel=0.001)
