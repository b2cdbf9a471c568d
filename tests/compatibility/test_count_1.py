"""A count as version 1.2.0 stored it: entry sheets, election.toml, the result, and a lot for district seats.

Never write these files anew.
"""

import json
from pathlib import Path

import pytest

from tests.command import run

STORED = Path(__file__).parent / "count-1"


@pytest.mark.parametrize("name", ["election", "result/result.json", "result/report.xlsx"])
def test_the_count_opens_whole(name):
    result = json.loads(run("allocate", STORED / name, "--json", "--lang", "de").stdout)
    # By hand, each region by itself: 1,200 to 600 votes for 3 seats, and 200 to 295 for 2.
    assert (result["parties"], result["seats"]) == (["Red", "Green"], [[2, 1], [1, 1]])
    assert [region["name"] for region in result["regions"]] == ["Upper", "Lower"]
    elected = [(person["name"], person["votes"]) for person in result["elected"]]
    assert elected == [("Abt", 700), ("Baur", 350), ("Caduff", 570), ("Egli", 190), ("Frei", 280)]
    assert [unit["ballots"]["valid"] for unit in result["units"]] == [310, 300, 250]
    assert result["candidates"][0]["year_of_birth"] == "1970"
    assert result["majority_seats"] == [{"district": "Hill", "party": "Blue", "seats": 1, "name": "Gut"}]
    # Bach has 901 votes on 300 ballots of 3 lines.
    assert [(own["unit"], own["reason"]) for own in result["failed_controls"]] == [("Bach", "Recounted")]
    assert (result["final"], result["looks"]["signatories"]) == (True, ["Chair", "Secretary"])
    assert result["looks"]["titles"] == {"de": "Rat"}


@pytest.mark.parametrize("name", ["result.json", "report.xlsx"])
def test_the_result_verifies_against_the_sheets(name):
    assert run("verify", STORED / "result" / name, "--votes", STORED / "election").exit_code == 0


def test_a_lot_for_the_districts_seats_still_answers_its_tie():
    files = STORED / "district-seats"
    words = files / "population.csv", "--rules", "aargau", "--seats", 3, "--lot", files / "lot.toml"
    assert json.loads(run("district-seats", *words, "--json").stdout)["seats"] == [1, 2]
