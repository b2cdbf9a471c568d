"""A result whose votes were renamed or corrected on request, held against the original votes."""

import json
import shlex
from pathlib import Path

import pytest

import biprop
from biprop.errors import InputError
from tests.command import PLAIN, flowing, run, save

HEAD = "Wahlkreis,Gemeinde,Sitze,Rot,Grün\n"
CORRECTION = "--supersede", "Bach: bach.csv=bach-2.csv"
RENAME = "--rename", "Grün=Grüne"


def communes(*options):
    for name, row in {
        "aa": "Nord,Aa,3,700,200",
        "bach": "Nord,Bach,3,5000,400",
        "bach-2": "Nord,Bach,3,500,400",
        "cham": "Süd,Cham,4,600,800",
    }.items():
        save(f"votes/{name}.csv", HEAD + row)
    return allocated("votes", *options)


def allocated(*words):
    done = run("allocate", *words, "--json")
    assert done.exit_code == 0, done.stderr
    return save("result.json", done.stdout)


def offered(*words):
    stopped = run("verify", *words)
    assert stopped.exit_code == 2 and "No verdict yet" in stopped.stderr
    return tuple(shlex.split(stopped.stderr.splitlines()[-1]))


@pytest.mark.parametrize("words", [("result.json", "--votes", "votes"), ("votes", "--seats", "result.json")])
def test_the_recorded_options_are_offered_and_lead_to_the_verdict(words):
    communes(*CORRECTION, *RENAME)
    assert offered(*words) == (*CORRECTION, *RENAME)
    said = flowing(run("verify", *words).stderr)
    assert "5000" in said and '"Grün" counts as the party "Grüne"' in said and "3,200 votes" in said
    assert offered(*words, *CORRECTION) == RENAME
    assert offered(*words, *RENAME) == CORRECTION
    assert run("verify", *words, *CORRECTION, *RENAME).exit_code == 0


def test_a_workbook_records_them_too():
    assert run("allocate", communes(*CORRECTION, *RENAME), "--out", "out").exit_code == 0
    assert offered("out/report.xlsx", "--votes", "votes") == (*CORRECTION, *RENAME)


def test_every_outdated_version_of_a_report_is_named():
    save("votes/bach-1.csv", HEAD + "Nord,Bach,3,50,400")
    options = "--supersede", "Bach: bach-1.csv=bach-2.csv", *CORRECTION
    words = communes(*options), "--votes", "votes"
    assert sorted(offered(*words)) == sorted(options)


@pytest.mark.parametrize("renames", [["Red+Green=All"], ["North+South=Land"], ["Red=Green", "Green=Red"]])
def test_joined_and_swapped_names_never_pass_unasked(renames):
    options = [word for text in renames for word in ("--rename", text)]
    words = allocated(save("votes.csv", PLAIN), *options), "--votes", "votes.csv"
    found = offered(*words)
    assert sorted(found) == sorted(options)
    assert run("verify", *words, *found).exit_code == 0


def test_what_the_votes_have_built_in_is_not_asked_for():
    words = communes(*CORRECTION, *RENAME), "--votes", "votes"
    Path("votes/bach.csv").unlink()
    assert offered(*words) == RENAME
    for file in Path("votes").iterdir():
        save(file, file.read_text("utf-8").replace("Grün", "Grüne"))
    assert run("verify", *words).exit_code == 0


def test_the_options_hide_no_other_difference():
    words = communes(*CORRECTION, *RENAME), "--votes", "votes"
    save("votes/cham.csv", HEAD + "Süd,Cham,4,601,800")
    checked = run("verify", *words, *offered(*words), "--json")
    assert (checked.exit_code, json.loads(checked.stdout)["wrong_votes"]) == (1, [["Süd", "Rot"]])


def test_a_record_that_explains_nothing_does_not_avert_the_verdict():
    result = allocated(save("votes.csv", PLAIN), "--rename", "Red=Rot")
    other = save("other.csv", PLAIN.replace("Red", "Rot").replace("1200", "1300"))
    assert run("verify", result, "--votes", other).exit_code == 1


def test_a_further_version_is_still_a_question():
    words = communes(*CORRECTION), "--votes", "votes"
    save("votes/bach-3.csv", HEAD + "Nord,Bach,3,501,400")
    stopped = run("verify", *words)
    assert stopped.exit_code == 2 and "Bach has other figures" in stopped.stderr


@pytest.mark.parametrize(
    "changes", ["text", [7], [{"key": "common.name", "text": "", "values": {"name": "x"}}]]
)
def test_a_damaged_record_offers_nothing(changes):
    result = json.loads(Path(allocated(save("votes.csv", PLAIN), "--rename", "Red=Rot")).read_text("utf-8"))
    result["remarks"][-1]["message"]["values"]["changes"] = changes
    assert run("verify", save("result.json", json.dumps(result)), "--votes", "votes.csv").exit_code == 1


def test_the_library_is_offered_its_own_arguments():
    result = allocated(save("votes.csv", PLAIN), "--rename", "Red=Rot")
    with pytest.raises(InputError, match='rename="Red=Rot"'):
        biprop.verify(result, votes="votes.csv")
    assert biprop.verify(result, votes="votes.csv", rename="Red=Rot")
