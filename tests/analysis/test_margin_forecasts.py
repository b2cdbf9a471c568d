"""Forecasts, at any number of votes, against the brute force and against allocating anew."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from biprop.analysis.margins import count, dropped_winners, paths
from biprop.analysis.margins.changes import change_between
from biprop.analysis.margins.count import Recount
from biprop.analysis.margins.forecast import Course, Forecaster
from biprop.analysis.margins.study import study
from biprop.law.allocate import allocate
from biprop.model.rules import Rules
from tests.oracles.brute_force import Case
from tests.oracles.margin_scan import check_outcome, result_of, shifted, small_case
from tests.oracles.small_elections import METHODS, election_of


def forecasts(result, amounts):
    """Those that can be made, for each list at the numbers of votes that `amounts` gives for it."""
    start = Recount.behind(result)
    forecaster, stood = Forecaster(result, start), result.election.votes.stood
    for cell in zip(*(places.tolist() for places in stood.nonzero()), strict=True):
        for votes in amounts(cell):
            if votes and result.election.votes[cell] + votes >= 0:
                course = Course(forecaster, start.shift(cell, 1 if votes > 0 else -1))
                if (forecast := course.after(abs(votes))) is not None:
                    yield cell, votes, forecast


def agreeing(case, amounts):
    """The changes foretold for a case, once a new allocation has given the same for each."""
    rules = Rules(**case.rules)
    if (result := allocate(election_of(case), rules, seed="lots")).status != "allocated":
        return
    for cell, votes, forecast in forecasts(result, amounts):
        rows = [list(row) for row in case.votes]
        rows[cell[0]][cell[1]] += votes
        then = allocate(election_of(replace(case, votes=rows)), rules)
        change = forecast.change("lower")
        assert change == change_between(result, then, cell, change.sign, abs(votes), "lower"), (case, cell)
        yield change


def swings(random, seats, strengths, votes_a_seat=1000, gaps=0.15):
    """The first two parties stand everywhere. Of the other lists, some are absent and some have no votes."""
    return [
        [
            random.choice([None, None, 0])
            if party > 1 and random.random() < gaps
            else 1 + int(own * votes_a_seat * strength * random.uniform(0.4, 1.6))
            for party, strength in enumerate(strengths)
        ]
        for own in seats
    ]


def telling_amounts(case, random):
    """The last vote, level with the strongest rival and either side of that, and a small and a large sum."""

    def amounts(cell):
        row = [votes or 0 for votes in case.votes[cell[0]]]
        own = row.pop(cell[1])
        level = max(row) - own
        return {-own, level - 1, level, level + 1, random.randint(-own, own), random.randint(1, 4 * sum(row))}

    return amounts


def kinds(case, change):
    own = case.votes[change.cell[0]][change.cell[1]]
    found = {
        "stands": change.outcome == "seats-move" and not change.moves,
        "several seats": abs(dict(change.moves).get(change.cell, 0)) > 1,
        "other party seats": change.party_moves,
        "passing": change.passing,
        "failing": change.failing,
        "first vote": not own and change.moves,
        "last vote": change.sign * change.votes == -own and change.moves,
    }
    return [kind for kind, applies in found.items() if applies]


def test_forecasts_for_small_elections_agree_with_the_brute_force():
    outcomes = Counter()
    for seed in range(80):
        random = Random(seed)
        case, result = result_of(small_case(random), random)
        for cell, votes, forecast in forecasts(result, lambda _: (-3, -1, 1, 4, 17)) if result else ():
            change = forecast.change("lower")
            check_outcome(change, shifted(case, cell, votes), result.seats.tolist())
            outcomes[change.outcome] += 1
    assert outcomes["seats-move"] > 200 and outcomes["lot-needed"] > 5


@pytest.mark.slow
@pytest.mark.parametrize("votes_a_seat", [12, 1000, 10**20])
def test_forecasts_agree_with_a_new_allocation(votes_a_seat):
    seen = Counter()
    for seed in range(12):
        random = Random(seed)
        seats = [random.choice([4, 6, 9] if seed % 2 else [1, 2, 3, 5]) for _ in range(5)]
        rules = {"winner_seat": seed % 3 > 0, "total_quorum": 6, "votes_per_voter": "district-seats"}
        rules["lower_method"] = random.choice(METHODS) if seed % 2 else "standard"
        case = Case(swings(random, seats, [0.45, 0.3, 0.18, 0.07], votes_a_seat), seats, rules)
        for change in agreeing(case, telling_amounts(case, random)):
            seen.update(kinds(case, change))
    assert len(seen) == 7, seen


def test_paths_that_floats_cannot_tell_apart_are_measured_exactly():
    random = Random(1)
    votes = [[10**18 + random.randrange(1000) for _ in range(4)] for _ in range(6)]
    case = Case(votes, [1, 2, 3, 1, 2, 3], party_seats=[3, 3, 3, 3])
    changes = list(agreeing(case, lambda _: (-700, -150, 150, 700)))
    assert sum(bool(change.moves) for change in changes) > 20


def too_many_first_places(random, gaps):
    """One party comes first in far more districts than it has seats."""
    seats = [random.choice([1, 1, 1, 2]) for _ in range(36)]
    votes = swings(random, seats, [0.45, 0.25, 0.15, 0.15], gaps=gaps)
    for row in random.sample(votes, 4 if gaps > 0.3 else 0):
        row[1:] = [None, None, 9]  # so that not only the strong party's excess forces drops
    return Case(votes, seats, {"winner_seat": True})


@pytest.mark.slow
@pytest.mark.parametrize(("seed", "gaps"), [(1, 0.25), (2, 0.25), (3, 0.6), (4, 0.6)])
def test_one_district_answers_for_its_like_on_the_winners_at_stake(seed, gaps):
    case = too_many_first_places(Random(seed), gaps)
    changes = list(agreeing(case, lambda _: (100, 900)))
    assert len({change.tied_cells for change in changes}) > 10


def test_a_district_with_a_rare_list_does_not_answer_for_those_without_it():
    # The third party needs two of the first three districts. If one goes to a new winner, no choice is left.
    votes = [[50, 30, 10 if district < 3 else None] for district in range(60)]
    case = Case(votes, [1] * 60, {"winner_seat": True}, party_seats=[30, 28, 2])
    changes = agreeing(case, lambda cell: (40,) if cell in ((0, 1), (59, 1)) else ())
    at_stake = [[district for district, _ in change.tied_cells] for change in changes]
    assert at_stake == [list(range(3, 60)), list(range(59))]


def counting(monkeypatch, module, name):
    calls, original = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *given, **named: calls.append(1) or original(*given, **named))
    return calls


def test_the_lists_share_the_searches_of_the_whole_table(monkeypatch):
    random = Random(1)
    seats = [random.randint(2, 9) for _ in range(120)]
    case = Case(swings(random, seats, [0.4, 0.3, 0.2, 0.1], 20_000), seats)
    result = allocate(election_of(case), Rules("graubuenden"))
    allocations, trees = counting(monkeypatch, count, "allocate"), counting(monkeypatch, paths, "_distances")
    assert len(study(result).margins) > 400
    assert len(allocations) < 5 and len(trees) < 200  # for more than 800 margins


def test_a_lot_among_winners_is_not_searched_again_for_every_district(monkeypatch):
    random = Random(1)
    case = Case(swings(random, [1] * 120, [0.45, 0.25, 0.15, 0.15], gaps=0), [1] * 120)
    result = allocate(election_of(case), Rules("graubuenden"), seed="lots")
    searches = counting(monkeypatch, dropped_winners, "DropSearch")
    assert sum(len(extra.ways) for extra in study(result).extra_seats) == 480
    assert len(searches) <= 4 * 4 * 2  # for each party and each old winner, with a new winner and without
