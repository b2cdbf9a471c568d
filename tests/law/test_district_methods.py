"""Each method for the districts' seats, and its checker, against the statute followed word for word."""

import random
from itertools import combinations, permutations

import pytest

from biprop.checker.district_seats import districts_agree
from biprop.errors import NoApportionment
from biprop.law.district_seats import apportion_districts
from biprop.law.presets import presets
from biprop.law.urn import Urn
from biprop.model.population import Population
from tests.oracles.district_seats import METHODS, lawful_seats


def outcome(canton, people, total, decisions=()):
    preset, population = presets()[canton], Population(tuple(people), tuple(people.values()))
    return apportion_districts(population, preset, preset.district_seats, total, Urn(decisions))


def cases(canton, count):
    """Round figures, so that ties abound, and some too small for a rounded quota."""
    rng = random.Random(canton)
    for _ in range(count):
        unit, noise = rng.choice([(1, 1), (7, 2), (10, 1), (60, 1), (60, 1), (100, 3), (1000, 1000)])
        figures = [unit * rng.randint(1, 12) + rng.randrange(noise) for _ in range(rng.randint(1, 4))]
        yield dict(zip("WXYZ", figures, strict=False)), rng.randint(1, 20)


@pytest.mark.slow
@pytest.mark.parametrize("canton", METHODS)
def test_the_lots_give_exactly_the_lawful_outcomes_in_any_order_and_the_checker_knows_them(canton):
    rule, ties = presets()[canton].district_seats, 0
    for people, total in cases(canton, 800):
        lawful = lawful_seats(canton, list(people.values()), total)
        if not lawful:
            with pytest.raises(NoApportionment):
                outcome(canton, people, total)
            continue
        backwards, first = dict(reversed(people.items())), outcome(canton, people, total)
        draws = [
            [tie.decided(drawn)]
            for tie in first.pending
            for drawn in combinations(range(1, len(tie.options) + 1), tie.count)
        ]
        found = [outcome(canton, people, total, draw).seats for draw in draws or [[]]]
        assert sorted(found) == sorted(lawful), (people, total)
        assert [outcome(canton, backwards, total, draw).seats[::-1] for draw in draws or [[]]] == found
        ties += bool(draws)
        in_urn = [option.name for tie in first.pending for option in tie.options]
        for giver, taker in [(0, 0), *permutations(range(len(people)), 2)]:
            moved = tuple(seats - (d == giver) + (d == taker) for d, seats in enumerate(found[0]))
            claim = (
                people,
                dict(zip(people, moved, strict=True)),
                total,
                rule.method,
                rule.minimum,
                first.calculation.quota,
            )
            assert districts_agree(*claim, in_urn) == (moved in lawful), (people, total, moved)
            assert not (in_urn and districts_agree(*claim, []))
    assert ties > 15


def test_equal_remainders_are_decided_by_the_first_quota_before_any_lot():
    # Quotas 112, then 124 without Z: remainders 62, 62 and 118. Under 112, W has 74 and X has 86.
    result = outcome("graubuenden", {"W": 186, "X": 310, "Y": 490, "Z": 14}, 9)
    assert [division.quota for division in result.calculation.divisions] == [112, 124]
    assert (result.seats, result.calculation.equal) == ((1, 3, 4, 1), (0, 1))


def test_in_basel_landschaft_equal_quotients_are_decided_by_the_first_division():
    # 5 further seats: 600 ÷ 6 gives the quota 101, and 200 ÷ 2 = 400 ÷ 4. The remainders are 99 and 97.
    assert outcome("basel-landschaft", {"W": 400, "X": 200}, 7).seats == (4, 3)
