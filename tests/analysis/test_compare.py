import math
from dataclasses import replace
from fractions import Fraction

import pytest

from biprop.analysis.compare.changes import changed
from biprop.analysis.compare.names import matched
from biprop.analysis.compare.sides import compare
from biprop.errors import BipropError, InputError
from biprop.law.allocate import allocate
from biprop.model.renames import read_renames
from biprop.model.rules import Rules
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import read_inputs
from biprop.readers.settings.rules_file import read_rules
from tests.reports.html_cases import drawn, election, real
from tests.support.paths import ROOT

NAMES = {"districts": ("North", "South"), "parties": ("A", "B", "C")}


def official(name):
    return read_inputs([ROOT / "elections" / name], ReadOptions()).claim.seats


def side_under(result, text):
    return compare(result, {text: changed(result.rules, text, read_rules)})[1]


def test_each_district_by_dhondt_is_the_highest_averages_of_the_admitted_lists():
    result = real("zurich-2023")
    votes, expected = result.election.votes, {}
    seated = {party for (_, party), seats in official("zurich-2023").items() if seats}
    for row, seats in enumerate(result.election.district_seats):
        cells = [(row, at) for at, party in enumerate(result.election.parties) if party in seated]
        averages = sorted(((votes[cell] / n, cell) for cell in cells for n in range(1, 19)), reverse=True)
        for _, cell in averages[:seats]:
            name = result.election.list_name(cell)
            expected[name] = expected.get(name, 0) + 1
    side = side_under(result, "each-district, method=dhondt")
    assert {name: seats for name, seats in side.seats.lists.items() if seats} == expected
    before = official("zurich-2023")
    assert side.moved[1] == sum(max(seats - before.get(name, 0), 0) for name, seats in expected.items())


def test_gallagher_and_wasted_votes_are_measured_in_voters():
    # Voters: A 310 + 200, B 100 + 300, C 90; 1000 in all.
    result = allocate(election([[310, 100, None], [800, 1200, 360]], [1, 4], **NAMES), Rules("swiss"))
    own, plain = compare(result, {"plain": Rules()})
    assert own.seats.parties == {"A": 3, "B": 2, "C": 0}
    assert own.gallagher == pytest.approx(math.sqrt((9**2 + 0 + 9**2) / 2))
    assert [(each.votes, each.share) for each in own.wasted] == [(360, 9), (460, 19)]
    assert plain.seats.parties == {"A": 2, "B": 2, "C": 1}
    assert plain.gallagher == pytest.approx(math.sqrt((11**2 + 0 + 11**2) / 2))


def test_two_elections_differ_as_their_official_results_do():
    earlier, result = real("zurich-2019"), real("zurich-2023")
    renames = read_renames(["cvp + BDP=die mitte"], earlier.election)
    before, own = compare(result, {}, previous=(earlier, matched(earlier.election, result.election, renames)))
    expected = dict.fromkeys(own.party_changes, 0)
    for year, sign in (2019, -1), (2023, 1):
        for (_, party), seats in official(f"zurich-{year}").items():
            expected["Die Mitte" if party in ("CVP", "BDP") else party] += sign * seats
    assert own.party_changes == expected
    assert (before.name, own.name, own.moved[0]) == ("2019", "2023", 6)


def test_a_merger_is_measured_against_the_sum_of_its_parts_and_can_pass_the_quorum():
    result = allocate(election([[92, 4, 4]], [25], parties=NAMES["parties"]), Rules(total_quorum=5))
    side = compare(result, {}, ["b+c"])[1]
    assert (side.name, side.party_changes) == ("B+C", {"A": -2, "B+C": 2})


def test_merged_lists_add_up_their_bounds():
    bounds = {"minimum_seats": {(0, 0): 1, (0, 1): 2}, "maximum_seats": {(0, 0): 2, (0, 1): 3, (1, 0): 1}}
    merged = compare(allocate(election([[5, 5, 5]] * 2, [5, 5], **NAMES, **bounds), Rules()), {}, ["A+B"])[1]
    merged = merged.result.election
    assert (merged.minimum_seats, merged.maximum_seats) == ({(0, 0): 3}, {(0, 0): 5})


def test_a_side_without_seats_says_why_and_a_lot_holds_only_for_its_own_tie():
    tied = election([[60, 40, 20], [30, 20, 10]], [3, 3], **NAMES)
    open_side = compare(allocate(tied, Rules()), {"same": Rules()})[1]
    assert (open_side.result.status, open_side.moved, open_side.wasted[1]) == ("lot-needed", (0, None), None)
    _, same, alone = compare(
        drawn(tied, Rules()), {"same": Rules(), "alone": Rules(each_district_alone=True)}
    )
    assert same.moved == (0, 0)
    assert (alone.result.status, alone.moved, alone.gallagher) == ("lot-needed", (None, None), None)
    side = side_under(allocate(election([[5, 3, 1]], [2]), Rules()), "method=adams")
    assert (side.result.status, side.seats.parties) == ("impossible", None)


def test_given_party_seats_stay_only_while_the_upper_apportionment_is_unchanged():
    result = allocate(election([[90, 10]], [4], party_seats=(2, 2)), Rules())
    assert side_under(result, "winner-seat").moved == (0, 0)
    side = side_under(result, "each-district")
    assert side.moved == (2, 2)
    assert [notice.message.key for notice in side.notices] == ["compare.party_seats_dropped"]


def test_changes_apply_from_left_to_right():
    expected = Rules("zug", district_quorum=None, total_quorum=Fraction(5, 2), winner_seat=False)
    assert changed(Rules(), "zug, quorum=2.5%, No-Winner-Seat", read_rules) == expected
    assert changed(Rules("zug"), "quorum=all,winner-seat=false", read_rules) == Rules(
        "zug", quorum="all", winner_seat=False
    )


@pytest.mark.parametrize(
    "text", ["quorum=2,5", "noquorum", "", "method=fair", "colour=red", "self=1", "quorum=101"]
)
def test_an_unknown_change_is_refused(text):
    with pytest.raises(InputError):
        changed(Rules(), text, read_rules)


@pytest.mark.parametrize(("variants", "mergers"), [({"same": Rules()}, []), ({}, ["B+C"])])
def test_the_checker_signs_off_every_side(variants, mergers, monkeypatch):
    def by_another_method(votes, rules, *rest, elect):
        other = Rules(upper_method="adams", lower_method="adams")
        return replace(allocate(votes, other, *rest, elect), rules=rules)

    result = allocate(election([[92, 5, 3]], [4], parties=NAMES["parties"]), Rules())
    monkeypatch.setattr("biprop.analysis.compare.sides.allocate", by_another_method)
    with pytest.raises(BipropError) as caught:
        compare(result, variants, mergers)
    assert caught.value.args[0].key == "checker.disagrees"
