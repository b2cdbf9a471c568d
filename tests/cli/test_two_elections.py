"""An election beside the previous one: which rules apply, which districts count, and which names match."""

import csv
import json
from html import unescape
from pathlib import Path

import pandas as pd
import pytest

import biprop
from tests.command import PLAIN, flowing, run, save
from tests.support.paths import ROOT, SHARED, needs_shared

HEAD = "district,seats,Red,Green,Blue\n"
BEFORE = HEAD + "North,4,300,100,\nSouth,6,100,300,200\n"
STILL = "--runs", 2, "--swing", 0, "--noise", 0


def document(*words):
    done = run(*words, "--json")
    assert done.exit_code == 0, done.stderr
    return json.loads(done.stdout)


def night(table, *words):
    return "simulate", save("night.csv", table), "--previous", save("old.csv", BEFORE), *STILL, *words


def medians(forecast):
    return {line["party"]: line["median"] for line in forecast["parties"]}


def test_districts_that_the_table_lacks_are_projected_with_their_seats_and_their_own_parties():
    forecast = document(*night("district,seats,Red,Green\nNorth,4,300,100\n"))
    assert forecast["projected_districts"] == ["South"]
    assert medians(forecast) == {"Red": 4, "Green": 4, "Blue": 2}
    assert any("South (6 seats)" in notice for notice in forecast["notices"])


def test_the_library_projects_them_too():
    before = pd.read_csv(save("old.csv", BEFORE), index_col=0)
    seats = before.pop("seats")
    table = biprop.simulate(before[:1], seats[:1], runs=2, swing=0, noise=0, previous=(before, seats))
    assert table[table.district.isna()]["median"].tolist() == [4, 4, 2]


def test_a_district_that_may_only_have_a_new_name_is_asked_about():
    done = run(*night(HEAD + "Nord,4,300,100,\n"))
    assert (done.exit_code, done.stdout) == (2, "")
    assert "lacks North and South, but has Nord" in done.stderr and "--rename OLD=NEW" in done.stderr
    renamed = document(*night(HEAD + "Nord,4,300,100,\n", "--rename", "North=Nord"))
    assert renamed["projected_districts"] == ["South"]


def test_nothing_is_added_to_a_whole_parliament_nor_where_a_district_was_left_out():
    assert document(*night(HEAD + "North,10,400,400,200\n"))["projected_districts"] == []
    assert document(*night(BEFORE, "--leave-out", "South"))["projected_districts"] == []


def published(command, *words):
    """The notices in the JSON file, which the page must have too."""
    done = run(command, *words, *(STILL if command == "simulate" else ()), "--out", "out")
    assert done.exit_code == 0, done.stderr
    stem = "simulation" if command == "simulate" else "compare"
    found = json.loads(Path(f"out/{stem}.json").read_text("utf-8"))
    found = found["sides"][-1] if command == "compare" else found
    page = unescape(Path(f"out/{stem}.html").read_text("utf-8"))
    assert all(notice in page for notice in found["notices"])
    return found["rules"]["base"], " ".join(found["notices"]), done.stderr


@pytest.mark.parametrize("command", ["compare", "simulate"])
def test_every_output_says_where_the_rules_come_from(command):
    earlier = ROOT / "elections/uri-2020"
    votes = save("tonight.csv", (earlier / "votes.csv").read_text("utf-8"))
    rules, notices, told = published(command, votes, "--previous", earlier)
    assert rules == "uri" and "those of the previous election apply" in notices and "plain" not in told
    rules, notices, _ = published(command, votes, "--previous", earlier, "--rules", "plain")
    assert rules == "plain" and "different rules" in notices
    rules, notices, told = published(command, votes, "--previous", votes)
    assert rules == "plain" and "No rules were given" in notices and "--rules zurich" in told
    assert "rules" not in published(command, votes, "--previous", earlier, "--rules", "uri")[1]


@pytest.mark.parametrize("name", ["result.json", "report.xlsx"])
def test_two_stored_results_are_two_elections(name):
    for folder, votes in ("a", PLAIN), ("b", PLAIN.replace("700", "2500")):
        run("allocate", save("votes.csv", votes), "--out", folder)
    assert "Red +1 and Green −1" in flowing(run("compare", f"a/{name}", f"b/{name}").stdout)


@needs_shared
def test_two_exports_are_two_elections_unless_they_are_districts_of_one():
    whole = SHARED / "formats/onegov/zug-2018.csv"
    text = whole.read_text("utf-8")
    later = save("later.csv", text.replace("2018-", "2022-"))
    sides = document("compare", whole, later, "--rules", "zug")["sides"]
    assert [(side["side"], side["list_seats_moved"]) for side in sides] == [("2018", None), ("2022", 0)]
    rows = list(csv.DictReader(text.splitlines()))
    for name, is_baar in ("one.csv", True), ("rest.csv", False):
        part = [row.values() for row in rows if (row["entity_name"] == "Baar") == is_baar]
        with Path(name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([rows[0].keys(), *part])
    assert document("compare", "one.csv", "rest.csv", "--rules", "zug")["sides"][0]["kind"] == "result"


def test_a_fault_in_one_of_two_tables_is_told_as_such():
    done = run("compare", save("old.csv", PLAIN.replace("700", "7oo")), save("new.csv", PLAIN))
    assert done.exit_code == 2 and "7oo" in done.stderr


def test_an_apostrophe_s_shape_makes_no_other_district():
    old, new = (PLAIN.replace("South", name) for name in ("Val d’Illiez", "Val d'Illiez"))
    sides = document("compare", save("old.csv", old), save("new.csv", new), "--rules", "plain")["sides"]
    assert [side["notices"] for side in sides] == [[], []] and sides[1]["list_seats_moved"] == 0


def test_two_tables_are_two_elections_unless_they_hold_other_counting_units():
    old, new = save("old.csv", PLAIN), save("new.csv", PLAIN.replace("North", "Nord").replace("South", "Süd"))
    assert [side["kind"] for side in document("compare", old, new)["sides"]] == ["previous", "result"]
    head = "district,commune,seats,Red,Green\n"
    communes = save("aa.csv", head + "North,Aa,4,300,110\n"), save("bach.csv", head + "North,Bach,4,90,20\n")
    assert document("compare", *communes)["sides"][0]["kind"] == "result"
