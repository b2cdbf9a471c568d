"""Many winners without a seat: the fewest districts, their lots, the checker's evidence and the limit."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from random import Random

import pytest

from biprop.analysis import witness
from biprop.analysis.claims import count_of
from biprop.analysis.sign_off import signed_off
from biprop.analysis.verify import verify
from biprop.checker.seats import table_faults
from biprop.checker.transfers import table_exists
from biprop.checker.winners import DropProof, FalseWitness, Split
from biprop.errors import BipropError, InputError
from biprop.law.allocate import allocate
from biprop.model.claim import Claim
from biprop.model.election import Election, Votes
from biprop.model.lots import Decision
from biprop.model.rules import Rules
from biprop.rounding import covering
from tests.command import run
from tests.law.test_statutes import election, said
from tests.support.paths import ROOT

RULES = Rules(winner_seat=True)
# A and B each come first in 8 single-seat districts, but have 5 and 4 seats.
TWO_PARTIES = election(
    [[100 + d, 60, 70] if d % 2 else [60, 100 + d, 70] for d in range(16)], [1] * 16, (5, 4, 7)
)
# What version 1.0.0 asked and drew there with the seed 1.
EARLIER_LOTS = {"22322513b5": 14, "528e3cbb1e": 10, "301c985b6f": 1, "6cb126b982": 3, "211739cdad": 1}


def sharing(firsts, party_seats):
    """In each district these parties tie for first place, and it has a seat for each of them."""
    parties = range(len(party_seats))
    votes = [
        [200 + d if p in own else 50 + (d + 3) * (p + 5) % 41 for p in parties]
        for d, own in enumerate(firsts)
    ]
    districts, names = (
        tuple(f"{kind}{at}" for at in range(len(own)))
        for kind, own in zip("DP", (firsts, parties), strict=True)
    )
    return Election(districts, names, tuple(map(len, firsts)), Votes.of(votes), tuple(party_seats))


def triangles(count):
    """In threes: districts with a pair of three parties each, which have one seat and so serve only one."""
    firsts = [pair for at in range(0, 3 * count, 3) for pair in combinations(range(at, at + 3), 2)]
    return sharing(firsts, [1] * 3 * count + [3 * count])


def crowded(districts, parties, winners, seed):
    random = Random(seed)
    return sharing(
        [random.sample(range(parties), winners) for _ in range(districts)],
        [districts * winners // parties // 2] * parties + [districts * winners // 2],
    )


def test_independent_conflicts_are_drawn_in_one_round():
    of_b, of_a = allocate(TWO_PARTIES, RULES).pending
    assert [(tie.count, len(tie.options)) for tie in (of_a, of_b)] == [(3, 8), (4, 8)]
    first = of_a.decided(["D5", "D1", "D15"])
    assert allocate(TWO_PARTIES, RULES, [first]).pending == (of_b,)
    drawn = signed_off(allocate(TWO_PARTIES, RULES, [first, of_b.decided(["D0", "D2", "D8", "D4"])]))
    assert drawn.winners_dropped == (0, 1, 2, 4, 5, 8, 15)


def test_a_drawn_district_that_the_totals_rule_out_is_passed_over():
    # Each party is owed 10 winner's seats and has 8, so one district of each pair must go without.
    votes = sharing([(0, 1), (1, 2), (0, 2)] * 5, (8, 8, 8, 6))
    (tie,) = allocate(votes, RULES).pending
    assert (tie.count, len(tie.options)) == (3, 15)
    lots = [tie.decided(["D3", "D0", "D1"])]
    waiting = allocate(votes, RULES, lots)
    assert "Passed over in the lot: D0." in said(waiting)
    assert [option.name for option in waiting.pending[0].options] == ["D11", "D14", "D2", "D5", "D8"]
    assert allocate(votes, RULES, [*lots, waiting.pending[0].decided(["D8"])]).winners_dropped == (1, 3, 8)


@pytest.mark.parametrize(
    ("seed", "dropped"),
    [("1", (0, 3, 7, 10, 11, 12, 14)), ("2", (0, 1, 3, 8, 11, 12, 14)), ("3", (0, 3, 4, 5, 8, 9, 10))],
)
def test_a_seed_draws_as_in_version_1_0_0(seed, dropped):
    drawn = allocate(TWO_PARTIES, RULES, seed=seed)
    replayed = allocate(TWO_PARTIES, RULES, [lot.decision for lot in drawn.lots])
    assert drawn.winners_dropped == replayed.winners_dropped == dropped


def test_lots_for_one_district_at_a_time_still_count():
    lots = [Decision(f"winner-seat-{tie}", (number,)) for tie, number in EARLIER_LOTS.items()]
    assert allocate(TWO_PARTIES, RULES, lots).winners_dropped == (0, 3, 7, 10, 11, 12, 14)
    assert [tie.count for tie in allocate(TWO_PARTIES, RULES, lots[:1]).pending] == [4, 2]


def test_a_stored_result_that_waits_for_one_district_still_verifies():
    stored = ROOT / "tests/compatibility/format-1-additions/one-district-at-a-time-1.0.0/result.json"
    shown = run("verify", stored)
    assert shown.exit_code == 0 and "The file is right" in shown.stdout


def smallest_sets(count):
    """By trying every set of districts, with the checker's own test for a table."""
    for size in range(len(count.districts) + 1):
        found = []
        for dropped in combinations(range(len(count.districts)), size):
            bounds = [
                {
                    p: (max(own.min_seats, d not in dropped and p in count.winners[d]), own.max_seats)
                    for p, own in lists.items()
                }
                for d, lists in enumerate(count.lists)
            ]
            found += [dropped] * table_exists(count.district_seats, count.party_seats, bounds)
        if found:
            break
    return found


def with_gaps_and_bounds(random):
    votes, party_seats = [], [0] * 5
    for _ in range(10):
        first, *others = random.sample(range(5), random.randint(3, 5))
        top = {first, *others[: random.randrange(3)]}
        votes.append([99 if p in top else random.randint(9, 90) if p in others else None for p in range(5)])
        for _ in top:
            party_seats[max(random.choice([first, *others]) for _ in range(2))] += 1
    plain = election(votes, [row.count(99) for row in votes], tuple(party_seats))
    lists = [(d, p) for d, row in enumerate(votes) for p, own in enumerate(row) if own]
    low, *high = random.sample(lists, 4)
    bounded = replace(
        plain, minimum_seats={low: 1}, maximum_seats={cell: random.randrange(3) for cell in high}
    )
    return random.choice([plain, bounded])


@pytest.mark.slow
def test_every_draw_ends_in_a_smallest_set_and_every_such_set_verifies():
    in_conflict = 0
    for random in map(Random, range(25)):
        votes = with_gaps_and_bounds(random)
        outcome, lots = allocate(votes, RULES), []
        start, lawful = outcome, smallest_sets(count_of(outcome))
        assert (start.status == "impossible") == (not lawful)
        while outcome.status == "lot-needed":
            lots += [
                tie.decided(random.sample(range(1, len(tie.options) + 1), tie.count))
                for tie in outcome.pending
            ]
            outcome = allocate(votes, RULES, lots)
        if len(lawful) > 1:
            in_conflict += 1
            assert signed_off(outcome).winners_dropped in lawful
            at_stake = {name for tie in start.pending for name, _ in tie.lists}
            assert at_stake == {f"D{d}" for d in set().union(*lawful) - set(lawful[0]).intersection(*lawful)}
            assert verify(start, claim_of(votes, outcome.seats.tolist())).valid
    assert in_conflict > 12


def claim_of(votes, table):
    return Claim({votes.list_name((d, p)): won for d, row in enumerate(table) for p, won in enumerate(row)})


def one_too_many():
    """The lawful outcome for two triangles, and a table that serves one district instead of two."""
    outcome = allocate(triangles(2), RULES, seed="1")
    table = [[0] * 6 + [2] for _ in range(6)]
    table[0], table[1] = [1, 1, 0, 0, 0, 0, 0], [0, 0, 1, 1, 0, 0, 0]
    table[2] = [0, 0, 0, 0, 1, 1, 0]
    return outcome, count_of(outcome), table


def test_a_table_that_drops_one_too_many_is_refuted():
    outcome, _, table = one_too_many()
    assert len(outcome.winners_dropped) == 4
    verdict = verify(allocate(outcome.election, RULES), claim_of(outcome.election, table))
    assert "goes without a seat in D1, D2, D3, D4 and D5" in verdict.seat_faults[0].text()


def test_no_forged_proof_passes_a_table_that_drops_too_many():
    (outcome, count, table), random = one_too_many(), Random(1)
    true = witness.testimony(outcome, count, outcome.seats.tolist())
    forged = [true, DropProof([], []), DropProof(true.shortages, [Split(range(6), 4), {6: Fraction(1)}])]
    for _ in range(500):
        shortages = [random.choices(range(-1, 8), k=random.randint(1, 3)) for _ in range(6)]
        splits = [
            Split(random.choices(range(-1, 7), k=6), random.randint(-1, 6))
            for _ in range(random.randrange(3))
        ]
        factors = [
            {at: Fraction(random.randint(-3, 6), 2) for at in random.sample(range(9), 5)}
            for _ in range(len(splits) + 1)
        ]
        forged.append(DropProof(random.choice([shortages, true.shortages]), [*splits, *factors]))
    for proof in forged:
        with pytest.raises(FalseWitness):
            table_faults(count, table, {}, lambda *_, proof=proof: proof)


def test_a_proof_that_leaves_out_a_case_proves_nothing():
    outcome, count, _ = one_too_many()
    table = outcome.seats.tolist()
    proof = witness.testimony(outcome, count, table)
    assert isinstance(proof.cases[0], Split) and not table_faults(count, table, {}, lambda *_: proof)
    for at in range(len(proof.cases)):
        short = proof._replace(cases=[*proof.cases[:at], *proof.cases[at + 1 :]])
        with pytest.raises(FalseWitness):
            table_faults(count, table, {}, lambda *_, short=short: short)


def test_no_forged_table_refutes_a_lawful_one(monkeypatch):
    outcome, count, worse = one_too_many()
    all_served = [[int(p in count.winners[d]) for p in range(7)] for d in range(6)]
    last = [total - sum(row[p] for row in all_served[:5]) for p, total in enumerate(count.party_seats)]
    for forged in outcome.seats.tolist(), worse, all_served, [*all_served[:5], last], all_served[:2], []:
        monkeypatch.setattr(witness, "testimony", lambda *_, forged=forged: forged)
        with pytest.raises(BipropError, match="evidence on the fewest districts"):
            signed_off(outcome)


@pytest.mark.parametrize("level", [0, -1])
def test_forged_divisors_pass_no_wrong_table(level):
    count = count_of(allocate(election([[900, 100], [100, 900]], [2, 2]), Rules()))
    hints = {(kind, at): Fraction(level) for kind in ("district", "party") for at in (0, 1)}
    assert table_faults(count, [[1, 1], [1, 1]], hints, None)


def test_gaps_of_independent_conflicts_do_not_multiply_the_cases():
    (tie,) = allocate(triangles(10), RULES).pending
    assert (tie.count, len(tie.options)) == (20, 30)


@pytest.mark.slow
def test_large_entries_change_no_cover(monkeypatch):
    votes = crowded(20, 10, 4, 1)
    expected = allocate(votes, RULES, seed="1").winners_dropped
    monkeypatch.setattr(covering, "_SAFE", 2)
    monkeypatch.setattr(covering, "_GREEDY_STEPS", 0)
    assert signed_off(allocate(votes, RULES, seed="1")).winners_dropped == expected


@pytest.mark.slow
def test_the_limit_refuses_or_changes_nothing_in_any_order(monkeypatch):
    votes = crowded(20, 10, 4, 1)
    turned = votes.reordered(votes.districts[::-1], votes.parties[::-1])

    def answer(votes):
        try:
            return sorted(option.name for option in allocate(votes, RULES).pending[0].options)
        except InputError as error:
            return str(error)

    unlimited, answers = answer(votes), []
    for limit in 0, 30, 100, 300, 1000, 3000:
        monkeypatch.setattr(covering, "MOST_STEPS", limit)
        answers.append(answer(votes))
        assert answer(turned) == answers[-1]
    assert "passed its limit" in answers[0] and answers[-1] == unlimited
    assert all(own in (answers[0], unlimited) for own in answers)


@pytest.mark.slow
def test_a_search_past_the_limit_is_refused_with_a_way_forward():
    votes = crowded(300, 30, 5, 1)
    with pytest.raises(InputError, match="winner_seat = false"):
        allocate(votes, RULES)
    assert allocate(votes, Rules(winner_seat=False), seed="1").status == "allocated"
