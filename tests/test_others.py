"""Unrelated lists under one name: their votes count in every total, and they win no seat."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import biprop
from biprop.analysis.compare.sides import compare
from biprop.analysis.margins.study import study
from biprop.analysis.sign_off import signed_off
from biprop.analysis.verify import verify
from biprop.errors import InputError
from biprop.law.allocate import allocate
from biprop.law.allocation import Uncontested
from biprop.model.changes import Changes
from biprop.model.claim import Claim
from biprop.model.election import Election, Votes
from biprop.model.rules import Rules
from biprop.reports import result_json
from biprop.reports.workbook import report
from tests.command import flowing, run, save
from tests.support.spreadsheet import edited, read_back

NOTICE = "Rest: unrelated lists under one name. Their votes count in every total, and they win no seat."
QUORUM = Rules(total_quorum=10)


def election(votes=((600, 1000, 250, 150),), seats=(10,), **parts):
    """Pink has 7.5% of all votes, but 15% of those for parties."""
    districts, parties = ("North", "South")[: len(votes)], ("Red", "Rest", "Blue", "Pink")[: len(votes[0])]
    return Election(districts, parties, seats, Votes.of(votes), others=frozenset({"Rest"}), **parts)


def seats_of(election, rules):
    return signed_off(allocate(election, rules)).seats.tolist()


@pytest.fixture
def stored(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return save("result.json", result_json.render(allocate(election(), QUORUM)))


@pytest.mark.parametrize("alone", [False, True])
def test_they_count_for_the_quorum_and_win_nothing(alone):
    assert seats_of(election(seats=(20,)), Rules(each_district_alone=alone)) == [[12, 0, 5, 3]]
    assert seats_of(election(), replace(QUORUM, each_district_alone=alone)) == [[7, 0, 3, 0]]


def test_the_strongest_real_list_is_the_winner():
    votes = election([[51, 400, 49], [5000, 10, 1000]], (1, 5), party_seats=(2, 0, 4))
    assert seats_of(votes, Rules()) == [[0, 0, 1], [2, 0, 3]]
    assert seats_of(votes, Rules(winner_seat=True)) == [[1, 0, 0], [1, 0, 4]]


def test_they_contest_a_district_but_never_take_it():
    rules = Rules(uncontested="single-list")
    assert allocate(election([[5, 9], [5, 1]], (1, 1)), rules).uncontested == ()
    assert allocate(election([[None, 0], [5, 1]], (1, 1)), rules).uncontested == (Uncontested(0, None),)


@pytest.mark.parametrize(
    ("faulty", "words"),
    [
        (election([[None, 9], [5, 1]], (1, 1)), "North has 1 seat, but votes only for unrelated lists"),
        (election(party_seats=(5, 2, 2, 1)), "Rest stands for unrelated lists .* but is given 2 seats"),
        (election(minimum_seats={(0, 1): 1}), "Rest stands for .* but has a minimum of 1 in North"),
    ],
)
def test_what_would_owe_them_a_seat_is_refused(faulty, words):
    with pytest.raises(InputError, match=words):
        allocate(faulty, Rules(uncontested="single-list"))


@pytest.mark.parametrize(
    ("renaming", "others"),
    [
        ({"Rest": "Misc"}, {"Misc"}),
        ({"Rest": None}, set()),
        ({"Pink": "Rest"}, {"Rest"}),
        ({"Pink": "Small", "Rest": "Small"}, {"Small"}),
        ({"Rest": "Red"}, set()),
        ({"Rest": "Red", "Red": "Rest"}, {"Red"}),
    ],
)
def test_they_become_a_party_only_under_that_partys_name(renaming, others):
    assert election().regrouped(election().regrouping(parties=renaming)).others == others


def test_they_follow_a_change_and_its_undoing_through_a_stored_file(stored):
    renamed = replace(election(), others=frozenset()).changed(Changes(party_names={1: "Misc"}))
    save(stored, result_json.render(allocate(renamed.with_others(["Misc"]), QUORUM)))
    content = json.loads(run("allocate", stored, "--json").stdout)
    assert (content["others"], content["original"]["others"]) == (["Misc"], ["Rest"])


def test_a_claim_that_seats_them_is_refuted_in_plain_words():
    seats = {("North", "Red"): 3, ("North", "Rest"): 6, ("North", "Blue"): 1}
    verdict = verify(allocate(election(), QUORUM), Claim(seats=seats))
    assert list(map(str, verdict.seat_faults)) == [
        "Rest has 6 seats, but stands for unrelated lists under one name, which win no seat."
    ]


def test_their_margin_is_a_quorum_and_never_a_seat_of_their_own():
    found = study(allocate(election(), QUORUM))
    # Blue's 250 votes are 10% of 2,500, and Pink's 150 of 1,500.
    assert found.margins[1].votes == (501, 500)
    assert {extra.party for extra in found.extra_seats} == {0, 2, 3}
    assert found.surprises == ()


def test_a_merger_that_is_asked_about_gives_the_party_their_votes():
    merger = compare(allocate(election(), QUORUM), {}, ["Red+Rest"])[1]
    assert merger.seats.parties == {"Red+Rest": 9, "Blue": 1, "Pink": 0}


def test_a_stored_result_keeps_them_under_its_seal(stored):
    content = json.loads(run("allocate", stored, "--json").stdout)
    assert (content["others"], content["below_quorum"]) == (["Rest"], ["Pink"])
    assert [notice["text"] for notice in content["notices"]] == [NOTICE]
    assert run("verify", stored).exit_code == 0
    save(stored, json.dumps(content | {"others": []}))
    assert "edited" in run("allocate", stored).stdout


@pytest.mark.parametrize("words", [["allocate"], ["margins"], ["compare"], ["simulate", "--runs", "20"]])
def test_every_command_says_what_they_are(stored, words):
    text = flowing(run(words[0], stored, *words[1:]).stdout)
    assert NOTICE in text
    assert ("Below the quorum: Pink." in text) == (words == ["allocate"])


def test_bazi_does_not_get_them(stored):
    run("convert", stored, "out.bazi")
    text = Path("out.bazi").read_text()
    assert "the parties below it are left out: Pink." in text and "so they are left out: Rest." in text


def test_the_library_marks_them(stored):
    assert biprop.allocate(stored).parties.others.tolist() == [False, True, False, False]


def test_renaming_their_column_in_the_workbook_does_not_make_them_a_party():
    book = report.render(allocate(election(), QUORUM), "en")
    assert read_back(book).election.others == {"Rest"}
    with pytest.raises(InputError, match="give it its name back"):
        read_back(edited(book, ("Votes", "North", "Rest", "Misc", -1)))
