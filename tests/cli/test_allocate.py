import csv
import hashlib
import json
import shutil
from dataclasses import fields
from pathlib import Path

import pytest

from biprop.cli.allocate import command
from biprop.readers.inputs import ReadOptions
from tests.command import IMPOSSIBLE, PLAIN, TIED, contents, flowing, run, save
from tests.support.paths import ROOT

ZURICH = ROOT / "elections" / "zurich-2023"
CHARTS = {"charts/seats.svg", "charts/fair-shares.svg", "charts/zero-pattern.svg"}
REPORTS = {"report.html", "report.xlsx", "result.json", "SHA256SUMS"}
CANDIDATES = "district,party,name,votes\nNorth,Red,Ada,9\nNorth,Red,Bea,7\nSouth,Green,Cla,1234\n"


def line_of(text, start, occurrence=0):
    return [line for line in text.splitlines() if line.startswith(start + " ")][occurrence].split()


def test_the_result_goes_to_stdout_and_what_was_understood_to_stderr():
    result = run("allocate", save("votes.csv", PLAIN))
    assert result.exit_code == 0
    assert line_of(result.stdout, "North")[1:4] == ["3", "–", "3"]
    assert line_of(result.stdout, "South")[1:4] == ["0", "4", "4"]
    assert "2 districts" in result.stderr
    assert "Swiss elections need a preset" in result.stderr
    assert list(contents(".")) == ["votes.csv"]


def test_the_rules_in_force_and_the_quorum_failures_are_named():
    result = run("allocate", ZURICH)
    assert "Rules: zurich" in result.stdout
    assert "at least 5% of the votes in one district" in flowing(result.stdout)
    assert "Below the quorum: AuFL, PdA, Stopp and SaPaPo." in result.stdout
    assert "preset" not in result.stderr


def test_a_share_just_below_the_quorum_does_not_read_as_the_quorum():
    save("votes.csv", "district,seats,Red,Green\nNorth,10,95001,4999\n")
    assert "4.999%" in line_of(run("allocate", "votes.csv", "--rules", "zurich-city").stdout, "Green")


def test_lifted_winners_are_marked():
    stdout = run("allocate", ROOT / "elections" / "graubuenden-2022").stdout
    assert [line.split()[0] for line in stdout.splitlines() if "*1" in line] == ["Churwalden", "Seewis"]
    assert "* Lifted to one seat" in stdout


def test_uncontested_districts_are_reported_apart():
    save("votes.csv", "district,seats,Red,Green\nA,3,200,100\nB,2,,50\nC,1,,\n")
    stdout = run("allocate", "votes.csv", "--rules", "valais").stdout
    assert "B: only Green stood, and takes its 2 seats." in stdout
    assert "C: no list stood; its 1 seat is not apportioned." in stdout


def test_the_elected_and_the_vacant_seats_are_shown():
    result = run("allocate", save("votes.csv", PLAIN), "--candidates", save("people.csv", CANDIDATES))
    assert "North Red Ada 9 North Red Bea 7 North Red (1 seat vacant) South Green Cla 1,234" in flowing(
        result.stdout
    )


def test_rules_on_the_command_line_replace_the_folders_own_with_a_notice():
    result = run("allocate", ZURICH, "--rules", "swiss", "--json")
    assert json.loads(result.stdout)["below_quorum"] == []
    assert "as usual in Switzerland) replace the input’s own (Canton of Zurich)" in result.stderr
    assert "replace" not in run("allocate", ZURICH, "--rules", "zurich").stderr


def test_given_party_seats_replace_the_upper_apportionment():
    save("parties.csv", "party,seats\nGreen,3\nRed,4\n")
    result = json.loads(
        run("allocate", save("votes.csv", PLAIN), "--party-seats", "parties.csv", "--json").stdout
    )
    assert (result["seats"], result["election_key"]) == ([[3, 0], [1, 3]], None)
    assert [each["file"] for each in result["checksums"]] == ["votes.csv", "parties.csv"]


def test_every_reading_option_has_a_flag():
    assert {field.name for field in fields(ReadOptions)} <= {option.name for option in command.params}


def test_reading_options_reach_the_reader():
    save("votes.csv", "district;Red;Green;Blue\nNorth;1,500;2,250;9\n")
    words = "--district-seats", save("sizes.csv", "district,seats\nNorth,5\n"), "--leave-out", "Blue"
    result = run("allocate", "votes.csv", "--decimal-mark", "comma", *words, "--json")
    assert json.loads(result.stdout)["votes"] == [["1.5", "2.25"]]
    assert json.loads(result.stdout)["seats"] == [[2, 3]]


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (["bad.csv"], ["bad.csv", "-5", "many"]),
        (["absent.csv"], ["absent.csv"]),
        (["votes.csv", "--rules", "zürich"], ['Did you mean "zurich"']),
        (["votes.csv", "--rules", "rules.toml"], ["rules.toml", "winer_seat"]),
        (["votes.csv", "--out", "votes.csv"], ["--out"]),
        (["votes.csv", "--lang", "rm"], ["--lang"]),
        ([], ["INPUT"]),
    ],
)
def test_a_wrong_input_or_call_gives_status_2_and_no_result(words, named):
    save("votes.csv", PLAIN)
    save("bad.csv", PLAIN.replace("1200", "-5").replace("700", "many"))
    save("rules.toml", "winer_seat = true")
    result = run("allocate", *words)
    assert (result.exit_code, result.stdout) == (2, "")
    assert [word for word in named if word not in result.stderr] == []


def test_errors_follow_the_language():
    assert run("allocate", "absent.csv", "--lang", "de").stderr.startswith("Fehler: absent.csv")


def test_an_impossible_election_gives_status_3_and_its_cause():
    result = run("allocate", save("votes.csv", IMPOSSIBLE), "--json")
    assert result.exit_code == 3
    assert "Red is owed 2 seats but stood only in North, which has 1." in result.stderr
    assert json.loads(result.stdout)["conflict"]["parties"] == ["Red"]
    assert "!! No result" in run("allocate", "votes.csv").stdout


def test_out_writes_the_whole_set_with_its_checksums_and_always_the_same_bytes():
    result = run("allocate", save("votes.csv", PLAIN), "--out", "a/b", "--json")
    files = contents("a/b")
    assert files.keys() == REPORTS | {"seats.csv", "divisors.csv", "parties.csv", "protocol.pdf"} | CHARTS
    assert files["result.json"].decode() == result.stdout
    assert files["seats.csv"].decode().split() == ["district,Red,Green", "North,3,0", "South,0,4"]
    listed = dict(line.split("  ")[::-1] for line in files.pop("SHA256SUMS").decode().splitlines())
    assert listed == {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    run("allocate", Path("votes.csv").absolute(), "--out", "again")
    assert contents("again") == contents("a/b")


@pytest.mark.parametrize(
    ("votes", "status", "more"), [(IMPOSSIBLE, 3, {"charts/zero-pattern.svg"}), (TIED, 4, {"lot.toml"})]
)
def test_no_earlier_result_stays_beside_a_report_without_one(votes, status, more):
    run("allocate", save("earlier.csv", TIED), "--draw", "1", "--out", "out")
    assert {"seats.csv", "divisors.csv", "seats-notes.txt"} <= contents("out").keys()
    assert run("allocate", save("votes.csv", votes), "--out", "out").exit_code == status
    assert contents("out").keys() == REPORTS | more


def test_an_input_with_an_outputs_name_is_safe():
    result = run("allocate", save("out/seats.csv", PLAIN), "--out", "out/../out")
    assert (result.exit_code, result.stdout, contents("out")) == (2, "", {"seats.csv": PLAIN.encode()})


def test_a_folder_that_would_take_the_outputs_for_inputs_is_refused():
    save("night/stimmen.csv", PLAIN)
    assert run("allocate", "night", "--out", "night").exit_code == 2
    assert list(contents("night")) == ["stimmen.csv"]
    assert [run("allocate", "night", "--out", "night/results").exit_code for _ in range(2)] == [0, 0]


def test_an_election_folder_can_take_its_own_results_again_and_again():
    shutil.copytree(ROOT / "elections" / "uri-2020", "uri")
    before = contents("uri")
    assert run("allocate", "uri", "--out", "uri").exit_code == 0
    first = contents("uri")
    assert run("allocate", "uri", "--out", "uri").exit_code == 0
    assert before.items() < first.items() == contents("uri").items()


@pytest.mark.parametrize(
    ("flag", "words"), [("partial_count", "Partial count"), ("test_data", "Test delivery")]
)
def test_a_partial_count_or_a_test_cannot_pass_for_final(flag, words):
    stored = json.loads(run("allocate", save("votes.csv", PLAIN), "--json").stdout)
    result = run("allocate", save("stored.json", json.dumps(stored | {flag: True})), "--out", "out")
    files = contents("out")
    assert f"!! {words}" in result.stdout
    assert all(words.encode() in files[name] for name in ("report.html", "result.json", "seats-notes.txt"))
    assert b"seats-notes.txt" in files["SHA256SUMS"]


def test_a_name_that_looks_like_a_formula_stays_text_and_reads_back():
    run("allocate", save("votes.csv", PLAIN.replace("Red", "=1+1").replace("North", "@N")), "--out", "out")
    rows = list(csv.reader(Path("out/seats.csv").read_text().splitlines()))
    assert (rows[0][1], rows[1][0]) == ("'=1+1", "'@N")
    claim = "--seats", "out/seats.csv", "--divisors", "out/divisors.csv"
    assert run("verify", "votes.csv", *claim).exit_code == 0


@pytest.mark.parametrize("words", [[], ["--json"]])
def test_control_characters_never_reach_the_terminal(words):
    votes = TIED.replace("Red", "Red\x1b[2J\x9b\u202e")
    result = run("allocate", save("votes.csv", votes), "--draw", "\x1b[2J\x9b\u2067", *words)
    assert result.exit_code == 0
    assert not set(result.stdout + result.stderr) & set("\x1b\x9b\u202e\u2067")
