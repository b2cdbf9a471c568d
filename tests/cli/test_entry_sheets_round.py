"""From `template --entry-sheets` through the communes to the seats."""

import csv
import json
import random
from pathlib import Path

import pytest

from biprop.tasks.load import LoadRequest, load
from tests.command import run, save
from tests.readers.test_entry_sheets import filled
from tests.support.paths import SHARED, needs_shared
from tests.support.spreadsheet import opened

LISTS = "district,seats,Red,Green\nNorth,2,0,0\nSouth,1,0,0\n"
CANDIDATES = """district,party,name,votes,position
North,Red,Abt,0,1
North,Green,Baur,0,1
South,Red,Caduff,0,1
South,Green,Dubois,0,1
"""
UNITS = "district,commune\nNorth,Au\nNorth,Bach\n"
# Voters and ballots; each list's candidate, additional and party votes; blank votes.
FIGURES = {
    "1 North - Au": [200, 103, 1, 2, 100, 110, 10, 120, 65, 5, 70, 10],
    "2 North - Bach": [90, 50, 0, 0, 50, 40, 0, 40, 58, 2, 60, 0],
    "3 South": [150, 100, 0, 0, 100, 70, 0, 70, 30, 0, 30, 0],
}


def write(lists=LISTS, units=UNITS):
    files = "--candidates", save("people.csv", CANDIDATES), "--units", save("communes.csv", units)
    return run("template", "--like", save("lists.csv", lists), *files, "--entry-sheets", "count")


def hand_in(name, figures):
    path = Path("count/votes", f"{name}.xlsx")
    path.write_bytes(filled(path.read_bytes(), figures))


def allocated(rules="zug"):
    result = run("allocate", "count", "--rules", rules, "--json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


@pytest.mark.parametrize("lists", [LISTS, LISTS.replace(",0,0", ",500,400")], ids=["zeros", "old votes"])
def test_the_communes_report_one_by_one(lists):
    assert "Wrote 3 entry sheets" in write(lists).stderr
    hand_in("1 North - Au", FIGURES["1 North - Au"])
    hand_in("3 South", FIGURES["3 South"])
    bach = [{"district": "North", "unit": "Bach"}]
    assert allocated()["outstanding_units"] == bach
    hand_in("2 North - Bach", [*FIGURES["2 North - Bach"][:-1], None])
    assert allocated()["outstanding_units"] == bach
    hand_in("2 North - Bach", [*FIGURES["2 North - Bach"][:-1], 7])
    assert [(own["kind"], own["unit"]) for own in allocated()["failed_controls"]] == [("votes", "Bach")]
    hand_in("2 North - Bach", FIGURES["2 North - Bach"])
    result = allocated()
    assert (result["partial_count"], result["failed_controls"]) == (False, [])
    assert (result["votes"], result["seats"]) == ([["160", "130"], ["70", "30"]], [[1, 1], [1, 0]])
    Path("count/votes/2 North - Bach.xlsx").unlink()
    assert allocated()["outstanding_units"] == bach


def test_a_district_without_a_list_gets_no_sheet_and_keeps_its_seats():
    assert "Wrote 3 entry sheets" in write(LISTS + "East,4,,\n").stderr
    election = load(LoadRequest([Path("count")])).election
    assert (election.districts, election.district_seats) == (("North", "South", "East"), (2, 1, 4))
    assert [unit.district for unit in election.outstanding_units] == ["North", "North", "South"]


def test_mistakes_in_the_command_write_nothing():
    assert 'no district "Nord"' in write(units=UNITS.replace("North,Au", "Nord,Au")).stderr
    for words in ["--entry-sheets", "count"], ["a.xlsx", "--like", "lists.csv", "--entry-sheets", "count"]:
        assert "Name the folder after --entry-sheets" in run("template", *words).stderr
    assert not Path("count").exists()


@pytest.mark.slow
@needs_shared
def test_graubuenden_from_its_communes_sheets():
    export = SHARED / "formats/onegov/graubuenden-2022.csv"
    assert run("template", "--like", export, "--entry-sheets", "count", "--lang", "it").exit_code == 0
    rows = list(csv.DictReader(export.read_text("utf-8").splitlines()))
    paths = sorted(Path("count/votes").iterdir())
    for number, path in enumerate(random.Random(1).sample(paths, len(paths))):
        sheet = opened(path.read_bytes()).active
        own = [row for row in rows if row["entity_name"] == sheet["C6"].value]
        names = "eligible_voters", "received_ballots", "blank_ballots", "invalid_ballots", "accounted_ballots"
        figures = [int(own[0][f"entity_{name}"]) for name in names]
        people = {row["candidate_family_name"] + " X": row for row in own}
        of_list = []
        for label, _, _, kind in sheet.iter_rows(min_col=2, max_col=5, values_only=True):
            if kind == "candidate":
                of_list.append(int(people[label]["candidate_votes"]))
                party_votes = int(people[label]["list_votes"])
            elif kind == "party_votes":
                figures += [*of_list, party_votes - sum(of_list), party_votes]
                of_list = []
        figures.append(int(own[0]["entity_blank_votes"]) + int(own[0]["entity_invalid_votes"]))
        path.with_name(f"back {number}.xlsx").write_bytes(filled(path.read_bytes(), figures))
        path.unlink()
    result = run("allocate", "count", "--rules", "graubuenden", "--json", "--out", "results")
    content = json.loads(result.stdout)
    assert (len(paths), content["partial_count"], content["failed_controls"]) == (101, False, [])
    elected = csv.DictReader(Path("results/elected.csv").read_text("utf-8-sig").splitlines())
    official = {row["candidate_family_name"] + " X" for row in rows if row["candidate_elected"] == "True"}
    assert {row["name"] for row in elected} == official and len(official) == 120
