"""Seats that the apportionment cannot fill, from the command to the published result."""

import json
import re
from pathlib import Path

import pytest

from biprop.readers.load import Reading
from tests.command import flowing, run, save

SCHWYZ = "district,seats,A,B,C\nGross,10,60000,40000,\nMittel,5,9000,6000,\nKlein,1,,,60\n"
URI = "district,seats,A,B,C\nAltdorf,15,30000,20000,\nSchattdorf,9,9000,6000,\nErstfeld,5,,,400\n"


@pytest.mark.parametrize(
    ("votes", "name", "commune", "article", "seats"),
    [(SCHWYZ, "schwyz", "Klein", "§ 20", [9, 6, 0]), (URI, "uri", "Erstfeld", "Art. 27", [14, 10, 0])],
)
def test_the_offered_way_out_sends_the_communes_seats_to_a_by_election(votes, name, commune, article, seats):
    call = "allocate", save("votes.csv", votes), "--rules", name
    stopped = run(*call)
    assert stopped.exit_code == 3
    assert f"are elected ({article})" in stopped.stderr
    assert f'--leave-out "{commune}"' in stopped.stderr
    decided = run(*call, "--leave-out", commune, "--json")
    assert json.loads(decided.stdout)["party_seats"] == seats
    stored = save("result.json", decided.stdout)
    assert run("verify", stored).exit_code == 0
    for said in decided.stderr, run("allocate", stored).stderr:
        assert len(re.findall(f"With {commune} no allocation.*to a by-election", said)) == 1


def test_an_election_folder_keeps_the_decision():
    save("sz/votes.csv", SCHWYZ)
    Path("sz/election.toml").write_text('rules = "schwyz"\n[reading]\nleave_out = ["Klein"]\n')
    assert "its 1 seat goes to a by-election (§ 20)" in run("allocate", "sz").stderr


def test_in_schaffhausen_a_district_without_a_list_leaves_with_its_seat():
    votes = "district,seats,A,B\nStadt,27,60000,40000\nKlettgau,13,9000,6000\nBuchberg,1,,\n"
    result = run("allocate", save("votes.csv", votes), "--rules", "schaffhausen", "--json")
    assert json.loads(result.stdout)["seats"] == [[16, 11], [8, 5], [0, 0]]
    assert re.search("Buchberg has no list.*1 seat.*§ 42", flowing(result.stderr))


@pytest.mark.parametrize(
    ("row", "more", "readings"),
    [("Leer,2,900,500,", [], 2), ("Leer,2,many,,", [], 4), ("Leer,2,9,5,", ["B"], 2)],
)
def test_among_several_names_left_out_only_the_unfillable_commune_has_a_by_election(
    monkeypatch, row, more, readings
):
    calls, under = [], Reading.under
    monkeypatch.setattr(Reading, "under", lambda *given: calls.append(1) or under(*given))
    names = [word for name in ("Leer", "Klein", *more) for word in ("--leave-out", name)]
    said = run("allocate", save("votes.csv", SCHWYZ + row), "--rules", "schwyz", *names, "--json").stderr
    assert re.findall(r"With (\w+) no allocation", said) == ["Klein"]
    assert len(calls) == readings
