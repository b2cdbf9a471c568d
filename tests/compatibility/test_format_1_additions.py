"""Stored files with the keys that version 1.1.0 added to format 1, and two special cases of version 1.0.0.

Never write these files anew.
"""

import json
from pathlib import Path

import pytest

from biprop.model.changes import Changes
from biprop.tasks.load import LoadRequest, load
from tests.command import run

STORED = Path(__file__).parent / "format-1-additions"


def allocated(path):
    return json.loads(run("allocate", path, "--json").stdout)


def test_a_reading_table_and_a_winner_with_votes_apply():
    result = allocated(STORED / "election")
    assert (result["parties"], result["others"]) == (["Red", "Blue", "Rest"], ["Rest"])
    # By hand: Red gets 2 seats and Blue 4, and North's goes to Red as the named winner.
    assert result["seats"] == [[1, 0, 0], [1, 2, 0], [0, 2, 0]]


@pytest.mark.parametrize("name", ["result.json", "report.xlsx"])
def test_a_changed_election_verifies_keeps_its_record_and_can_be_undone(name):
    path, stored = STORED / "changed" / name, json.loads((STORED / "changed" / "result.json").read_bytes())
    assert run("verify", path).exit_code == 0
    result = allocated(path)
    assert (result["seats"], result["checksums"]) == ([[1, 0, 0], [1, 2, 0]], stored["checksums"])
    assert len(result["notices"]) == len(stored["notices"])
    original = load(LoadRequest([path])).election.changed(Changes())
    assert original.votes.rows() == [[97, 97, 120], [500, 480, None], [10, 900, 15]]


@pytest.mark.parametrize("name", ["result.json", "report.xlsx"])
def test_a_winner_that_was_stored_without_its_votes_still_applies(name):
    assert run("verify", STORED / "winner-1.0.0" / name).exit_code == 0
    result = allocated(STORED / "winner-1.0.0" / name)
    assert result["seats"] == [[1, 0], [1, 2]]
    assert [notice["prominent"] for notice in result["notices"]] == [True]


def test_a_file_that_waits_for_a_lot_which_the_law_spares_is_not_accused():
    path = STORED / "spared-lot-1.0.0" / "result.json"
    assert json.loads(path.read_bytes())["status"] == "lot-needed"
    assert run("verify", path).exit_code == 2
    # By hand: in Town the quota is 301, which leaves Red 298 and Blue 300.
    assert allocated(path)["seats"][0] == [2, 1, 0]
