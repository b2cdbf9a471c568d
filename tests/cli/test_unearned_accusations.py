"""Results that fail by the material given, but may be right; and stored lots that no longer fit."""

import json

import pandas as pd
import pytest

import biprop
from tests.command import PLAIN, TIED, flowing, run, save
from tests.support.paths import ROOT, SHARED, needs_shared

# By hand: A and B get 2 seats each. North's goes to B, which is weaker elsewhere, unless A is named.
FIRST_PLACE = "district,seats,A,B\nNorth,1,97,97\nSouth,3,500,480\n"
WINNER_SEAT = "winner_seat = true\n"
# By hand: the parties get 3 and 6 seats; without East, 3 and 4 of seven.
THREE = PLAIN + "East,2,,900\n"


def verify(votes, seats, *words):
    return run("verify", save("votes.csv", votes), "--seats", save("seats.csv", seats), *words)


def test_a_table_that_needs_a_named_winner_gets_no_verdict():
    rules = "--rules", save("rules.toml", WINNER_SEAT)
    assert verify(FIRST_PLACE, "district,A,B\nNorth,0,1\nSouth,2,1\n", *rules).exit_code == 0
    named = "district,A,B\nNorth,1,0\nSouth,1,2\n"
    result = verify(FIRST_PLACE, named, *rules)
    assert result.exit_code == 2 and "if it named A in North" in result.stderr and "--lot" in result.stderr
    lot = save("lot.toml", '[[lot]]\ntie = "winner North: A / B"\ndrawn = ["A"]\nvotes = "97"\n')
    assert verify(FIRST_PLACE, named, *rules, "--lot", lot).exit_code == 0
    assert verify(FIRST_PLACE, "district,A,B\nNorth,1,0\nSouth,3,0\n", *rules).exit_code == 1


def test_a_result_is_not_accused_by_a_part_of_its_votes():
    folder = ROOT / "elections" / "graubuenden-2022"
    result = run("verify", folder, "--leave-out", "Chur")
    assert result.exit_code == 2 and "also rests on Chur" in result.stderr


def test_the_headline_names_what_a_right_result_was_checked_without():
    result = verify(THREE, "district,Red,Green\nNorth,3,0\nSouth,0,4\nEast,0,2\n", "--leave-out", "East")
    assert result.exit_code == 0
    assert "The seats are right, for an election without East" in flowing(result.stdout)


def test_leaving_out_what_the_result_does_not_name_spares_no_accusation():
    assert verify(THREE, "district,Red,Green\nNorth,3,0\nSouth,2,2\n", "--leave-out", "East").exit_code == 1


@needs_shared
def test_an_export_is_not_accused_under_rules_that_nobody_chose():
    export = SHARED / "formats" / "onegov" / "zug-2018.csv"
    result = run("verify", export)
    assert result.exit_code == 2 and "--rules zug" in result.stderr
    assert [run("verify", export, "--rules", name).exit_code for name in ("zug", "plain")] == [0, 1]


def test_a_real_lot_takes_the_place_of_a_stored_trial_draw():
    run("allocate", save("votes.csv", TIED), "--draw", "1", "--out", "trial")
    (trial,) = json.loads(run("allocate", "trial/result.json", "--json").stdout)["lots"]
    other = 3 - trial["drawn"][0]
    lot = save("lot.toml", f'[[lot]]\ntie = "{trial["tie"]}"\ndrawn = [{other}]\n')
    result = run("allocate", "trial/result.json", "--lot", lot, "--json")
    stored = json.loads(result.stdout)
    assert (stored["lots"][0]["drawn"], stored["trial_draw"]) == ([other], False)
    assert "Set aside and not used" in result.stderr


@pytest.mark.parametrize("name", ["result.json", "report.xlsx"])
def test_a_stored_lot_never_locks_its_election(name):
    run("allocate", save("votes.csv", TIED), "--draw", "1", "--out", "trial")
    result = run("allocate", f"trial/{name}", "--rules", save("rules.toml", "total_quorum = 40\n"), "--json")
    assert (result.exit_code, json.loads(result.stdout)["seats"]) == (0, [[3, 0, 0], [3, 0, 0]])
    assert "Set aside and not used" in result.stderr


def test_a_frame_with_numbered_districts_loses_no_party():
    frame = pd.DataFrame({"Red": [1200, 700], "Green": [310, 2100], "seats": [3, 4]}, index=[101, 205])
    votes = biprop.read(frame, rules="plain").votes
    assert votes.to_dict() == {"Red": {"101": 1200, "205": 700}, "Green": {"101": 310, "205": 2100}}


def test_what_compare_assumes_is_a_warning_and_read_votes_can_be_the_original():
    election = biprop.read(save("votes.csv", PLAIN))
    with pytest.warns(UserWarning, match="No rules were given"):
        biprop.compare(election)
    biprop.allocate(election, rules="plain").write("results")
    other = biprop.read(save("other.csv", PLAIN.replace("1200", "1201")))
    assert [biprop.verify("results/result.json", votes=votes).valid for votes in (election, other)] == [
        True,
        False,
    ]
