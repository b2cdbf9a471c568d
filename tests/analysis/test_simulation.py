import math
import sys
from concurrent.futures.process import BrokenProcessPool
from dataclasses import replace
from random import Random
from statistics import NormalDist

import numpy as np
import pytest

from benchmarks.backtest import partly_counted
from biprop.analysis.compare.names import matched
from biprop.analysis.simulation import workers
from biprop.analysis.simulation.forecast import Line, plan_count
from biprop.analysis.simulation.forecast import plan as plan_around
from biprop.analysis.simulation.model import ModelSettings, district_shares
from biprop.analysis.simulation.tally import tally
from biprop.errors import InputError
from biprop.law.allocate import allocate
from biprop.messages import Message
from biprop.model.election import Votes
from biprop.model.lots import Decision
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import read_inputs
from tests.oracles.margin_scan import result_of, small_case
from tests.reports.html_cases import drawn, election, real
from tests.support.paths import ELECTIONS

STILL = ModelSettings(runs=3, swing=0, noise=0)
FOUR = {"districts": ("N", "E", "S", "W")}


def plan(election, rules, settings, decisions=()):
    return plan_around(allocate(election, rules, decisions), settings)


def counts(forecast):
    return {
        (line.district, line.party): (line.counts, line.quorum) for line in forecast.parties + forecast.lists
    }


def night(before, now, seats, settings=STILL, rules=None, renames=(), incomplete=()):
    rules = rules or Rules()
    earlier = election(before[1], seats, districts=FOUR["districts"][: len(seats)], parties=tuple(before[0]))
    current = election(now[1], seats, districts=FOUR["districts"][: len(seats)], parties=tuple(now[0]))
    if incomplete:
        current = current.remarked(
            [Notice.about(incomplete, Message("common.name", name=""), gap="uncounted")]
        )
    return plan_count(
        current, rules, settings, (allocate(earlier, rules), matched(earlier, current, renames))
    )


def centre(ready, district):
    model = ready.start.model
    return model.election.votes.units[model.election.districts.index(district)].tolist()


@pytest.mark.parametrize("folder", ELECTIONS, ids=lambda folder: folder.name)
def test_without_noise_it_is_the_official_result(folder):
    reading = read_inputs([folder], ReadOptions())
    forecast = plan(reading.election, reading.rules, STILL).run()
    found = {(line.district, line.party): line.counts for line in forecast.lists if line.high}
    assert found == {name: {seats: 3} for name, seats in reading.claim.seats.items() if seats}


@pytest.mark.slow
def test_without_noise_it_is_the_result_under_every_kind_of_rule_and_noise_keeps_the_totals():
    checked = 0
    for seed in range(80):
        random = Random(seed)
        if result := result_of(small_case(random), random)[1]:
            lots = [Decision(lot.tie.id, tuple(option.name for option in lot.drawn)) for lot in result.lots]
            still = plan(result.election, result.rules, STILL, lots).run()
            assert [line.counts for line in still.parties] == [{seats: 3} for seats in result.party_seats]
            assert all(line.counts == {line.before: 3} for line in still.lists)
            noisy = plan(result.election, result.rules, ModelSettings(4, seed, 8, 8), lots).run()
            seats = sum(seats * runs for line in noisy.lists for seats, runs in line.counts.items())
            assert seats == (4 - noisy.events["impossible"]) * sum(result.party_seats)
            checked += 1
    assert checked > 30


def test_votes_beyond_floats_stay_exact():
    close = election([[10**30, 10**30 + 1]], [1])
    assert [line.counts for line in plan(close, Rules(), STILL).run().parties] == [{0: 3}, {1: 3}]
    assert 0.3 < plan(close, Rules(), ModelSettings(100)).run().parties[0].any_seat < 0.7


@pytest.mark.slow
def test_swing_and_noise_are_the_stated_points_at_a_fifth():
    even = election([[200_000, 500_000, 300_000]] * 2, [5, 5])
    for settings, points, correlation in (
        (ModelSettings(swing=2, noise=0), 2, 1),
        (ModelSettings(swing=0, noise=1), 1, 0),
    ):
        model = plan(even, Rules(), settings).start.model
        party = model.election.parties.index(even.parties[0])
        shares = 100 * np.array([district_shares(units)[:, party] for units in model.draw(range(2000))])
        assert shares.std(axis=0) == pytest.approx([points] * 2, rel=0.06)
        assert shares.mean(axis=0) == pytest.approx([20] * 2, abs=0.2)
        assert np.corrcoef(shares.T)[0, 1] == pytest.approx(correlation, abs=0.07)


@pytest.mark.slow
def test_the_chance_of_the_quorum_is_that_of_the_documented_formula():
    forecast = plan(
        election([[60_000, 940_000]], [3]), Rules(total_quorum=5), ModelSettings(1500, noise=0)
    ).run()
    deviation = 0.05 * math.sqrt(1 / 0.06 + 1 / 0.94)
    expected = NormalDist().cdf((math.log(6 / 94) - math.log(5 / 95)) / deviation)
    assert forecast.parties[0].quorum == pytest.approx(expected, abs=0.03)


@pytest.mark.slow
def test_only_the_seed_matters_not_the_cores_nor_the_order(monkeypatch):
    result, settings = real("uri-2020"), ModelSettings(60)
    own, votes = result.election, result.election.votes
    turned = replace(
        own,
        districts=own.districts[::-1],
        parties=own.parties[::-1],
        district_seats=own.district_seats[::-1],
        votes=Votes.of_units(votes.units[::-1, ::-1], votes.scale, votes.stood[::-1, ::-1]),
    )
    expected = counts(plan(own, result.rules, settings).run(cores=1))
    assert counts(plan(turned, result.rules, settings).run(cores=1)) == expected
    assert counts(plan(own, result.rules, ModelSettings(60, seed=2)).run(cores=1)) != expected
    monkeypatch.setattr(workers, "_BATCH_SECONDS", 0)
    model = plan(own, result.rules, settings).start.model
    by_workers = workers._in_workers(model, [range(5), range(5, 9)], 3)
    assert [part.lines for part in by_workers] == [
        tally(model, runs).lines for runs in (range(5), range(5, 9))
    ]
    assert counts(plan(own, result.rules, settings).run(cores=3)) == expected


@pytest.mark.parametrize("failure", [OSError, BrokenProcessPool])
def test_the_parent_does_what_the_workers_leave(failure, monkeypatch):
    def failing(model, batches, _):
        yield tally(model, next(batches))
        next(batches)
        raise failure

    ready = plan(election([[620, 380]], [10]), Rules(), ModelSettings(20))
    expected = counts(ready.run(cores=1))
    monkeypatch.setattr(workers, "_BATCH_SECONDS", 0)
    monkeypatch.setattr(workers, "_in_workers", failing)
    assert counts(ready.run(cores=2)) == expected


def test_in_a_browser_it_works_alone(monkeypatch):
    ready = plan(election([[620, 380]], [10]), Rules(), ModelSettings(20))
    expected = counts(ready.run(cores=1))
    monkeypatch.setattr(workers, "_SECONDS_FOR_A_CORE", 1e-9)
    monkeypatch.setattr(sys, "platform", "emscripten")
    monkeypatch.setitem(sys.modules, "joblib", None)
    assert counts(ready.run()) == expected


def test_ties_are_counted_and_drawn_evenly_unless_a_lot_was_drawn():
    tied, settings = election([[50, 50]], [1]), replace(STILL, runs=200)
    forecast = plan(tied, Rules(), settings).run()
    assert forecast.events == {"impossible": 0, "tied": 200, "fallback": 0}
    assert 0.38 < forecast.parties[0].any_seat < 0.62
    lot = drawn(tied, Rules()).lots[0]
    forecast = plan(tied, Rules(), settings, [Decision(lot.tie.id, (lot.drawn[0].name,))]).run()
    assert {line.party for line in forecast.parties if line.any_seat} == {lot.drawn[0].name}


def test_many_conflicting_winners_are_drawn_evenly():
    # The first party is first in all 60 districts and is owed 36 seats, so each district has a chance of 60%.
    votes = election([[600, 400]] * 60, [1] * 60, districts=tuple(f"D{at}" for at in range(60)))
    forecast = plan(votes, Rules(winner_seat=True), replace(STILL, runs=150)).run()
    chances = [line.any_seat for line in forecast.lists if line.party == votes.parties[0]]
    assert forecast.events["tied"] == 150 and sum(chances) == pytest.approx(36)
    assert min(chances) > 0.44 and max(chances) < 0.76


def test_impossible_draws_are_counted_and_stay_in_the_denominator():
    # Where the first party exceeds three quarters it is owed two seats, but it stands only in one district.
    votes = election([[7500, 1000], [None, 1501]], [1, 1])
    forecast = plan(votes, Rules(), ModelSettings(200)).run()
    assert 60 < forecast.events["impossible"] < 140
    assert forecast.parties[0].chances == {1: (200 - forecast.events["impossible"]) / 200}
    fallback = plan(votes, Rules(fallback="each-district"), ModelSettings(200)).run()
    assert fallback.events["fallback"] == forecast.events["impossible"]


@pytest.mark.parametrize(("low", "range_"), [(5, (1, 1)), (6, (0, 1))])
def test_a_range_leaves_out_at_most_a_twentieth_on_each_side(low, range_):
    line = Line(None, "A", {0: low, 1: 95 - low, 2: 5}, 100, 1, 0)
    assert (line.low, line.high, line.fewer, line.more) == (*range_, low / 100, 0.05)


def test_a_poll_sets_the_shares_of_voters_and_the_others_keep_their_proportions():
    result = real("zurich-2023")
    forecast = plan(result.election, result.rules, replace(STILL, poll={"svp": 30, "EDU": 3.5})).run()
    shares = {line.party: line.share for line in forecast.parties}
    voters = dict(zip(result.election.parties, result.voter_numbers, strict=True))
    assert (shares["SVP"], shares["EDU"]) == pytest.approx((30, 3.5), abs=0.002)
    assert shares["SP"] / shares["FDP"] == pytest.approx(float(voters["SP"] / voters["FDP"]), rel=1e-3)


def test_a_polled_newcomer_stands_where_it_has_a_zero():
    votes = election(
        [[6000, 4000, 0], [5000, 5000, None]], [5, 5], parties=("A", "B", "C"), districts=("N", "S")
    )
    ready = plan(votes, Rules(), replace(STILL, poll={"C": 10}))
    assert (centre(ready, "N")[2], centre(ready, "S")[2]) == (2000, 0)
    with pytest.raises(InputError, match="cannot be met"):
        plan(votes, Rules(), replace(STILL, poll={"C": 60}))


@pytest.mark.parametrize(
    ("poll", "said"),
    [
        ({"A": 70, "B": 40}, "add up to 110"),
        ({"A": 40, "B": 40}, "add up to 80"),
        ({"A": 0.6}, "fractions"),
        ({"A": 40, "a": 30}, "twice"),
        ({"Z": 4}, "not among"),
        ({"A": -1}, "from 0 to 100"),
        ({"A": math.nan}, "from 0 to 100"),
    ],
)
def test_a_faulty_poll_is_refused(poll, said):
    with pytest.raises(InputError, match=said):
        plan(election([[60, 40]], [3], parties=("A", "B")), Rules(), ModelSettings(poll=poll))


def test_the_swing_and_turnout_seen_carry_over_and_counted_districts_never_vary():
    before = "XYB", [[200, 300, 500], [1000, 1000, 8000]]
    now = "AB", [[1500, 500], [None, None]]
    ready = night(before, now, [4, 4], renames=[("X", "A"), ("Y", "A")])
    # Odds of 1 : 1 became 3 : 1, so 1 : 4 becomes 3 : 4, with twice the voters.
    assert centre(ready, "E") == [8571, 11429]
    model = night(before, now, [4, 4], ModelSettings(), renames=[("X", "A"), ("Y", "A")]).start.model
    tables = model.draw(range(5))
    assert (tables[:, 1] == [1500, 500]).all() and len(set(tables[:, 0, 0])) == 5


def test_a_change_in_a_district_s_seats_changes_its_votes_not_its_voters():
    earlier = election([[600, 400], [1200, 800]], [2, 4], districts=("N", "E"))
    current = election([[600, 400], [None, None]], [2, 5], districts=("N", "E"))
    previous = allocate(earlier, Rules("swiss")), matched(earlier, current, ())
    assert sum(centre(plan_count(current, Rules("swiss"), STILL, previous), "E")) == 2500


def test_a_new_party_stands_as_often_as_it_has_tonight_unless_the_row_says():
    before = "AB", [[500, 500]] * 4
    now = "ABC", [[450, 450, 100], [500, 500, None], [None] * 3, [0, 0, None]]
    model = night(before, now, [4] * 4, ModelSettings()).start.model
    tables = model.draw(range(300))
    south, west = tables[:, 2, 2], tables[:, 3, 2]
    assert 0.4 < (south > 0).mean() < 0.6
    assert south[south > 0].mean() == pytest.approx(95, rel=0.15)
    assert not west.any()


def test_a_half_counted_district_is_projected_if_known_and_else_suspected():
    before, now = ("AB", [[500, 500]] * 2), ("AB", [[600, 400], [90, 10]])
    assert centre(night(before, now, [4, 4], incomplete={"E"}), "E") == [600, 400]
    assert [(notice.text(), notice.for_operator) for notice in night(before, now, [4, 4]).start.notices] == [
        ("Far fewer voters than last time, but taken as fully counted: E.", False),
        ("Leave a district’s row empty until it is fully counted.", True),
    ]


def test_a_district_without_a_past_cannot_be_projected():
    earlier, current = (
        election([[5, 4]], [3], districts=("N",)),
        election([[5, 4], [None] * 2], [3, 3], districts=("N", "E")),
    )
    with pytest.raises(InputError, match="E cannot be projected"):
        plan_count(current, Rules(), STILL, (allocate(earlier, Rules()), matched(earlier, current, ())))


@pytest.mark.slow
def test_the_ranges_close_in_on_the_result_as_the_count_goes_on():
    earlier, result = real("zurich-2019"), real("zurich-2023")
    previous = (
        earlier,
        matched(earlier.election, result.election, [("CVP", "Die Mitte"), ("BDP", "Die Mitte")]),
    )
    widths = []
    for count in 0, 9, 18:
        tonight = partly_counted(result.election, [*range(0, 18, 2), *range(1, 18, 2)][:count])
        forecast = plan_count(tonight, result.rules, ModelSettings(60), previous).run()
        widths.append(sum(line.high - line.low for line in forecast.parties))
    assert widths[0] > 2 * widths[1] > widths[2] == 0
    assert tuple(line.median for line in forecast.parties) == result.party_seats
