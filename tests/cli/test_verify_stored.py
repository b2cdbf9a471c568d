"""Our own result.json and report.xlsx verify by themselves, and fail once tampered with."""

import json
from dataclasses import replace
from random import Random

import openpyxl
import pytest

from biprop.analysis.verify import verify
from biprop.errors import InputError
from biprop.law.allocate import allocate
from biprop.law.controls import failed_controls
from biprop.law.standing import controlled
from biprop.model.claim import Claim
from biprop.model.election import Candidate, Election, Votes
from biprop.model.rules import Rules
from biprop.reports import result_json
from tests.command import IMPOSSIBLE, PLAIN, TIED, flowing, run, save
from tests.oracles.small_elections import election_of, random_case
from tests.support.paths import ROOT

GRAUBUENDEN = ROOT / "elections" / "graubuenden-2022"


def verdict(*words):
    result = run("verify", *words, "--json")
    answer = json.loads(result.stdout)
    assert result.exit_code == (0 if answer["valid"] else 1)
    return answer


def result_of(*words):
    return json.loads(run("allocate", *words, "--json").stdout)


def stored(result, *path, value=None):
    """Saved, with the entry at `path` changed."""
    result = holder = json.loads(json.dumps(result))
    for step in path[:-1]:
        holder = holder[step]
    if path:
        assert holder[path[-1]] != value
        holder[path[-1]] = value
    return save("result.json", json.dumps(result))


@pytest.fixture(scope="module")
def graubuenden():
    return result_of(GRAUBUENDEN)


@pytest.mark.slow
def test_results_of_every_kind_verify_by_themselves():
    random, statuses = Random(5), set()
    for _ in range(70):
        case = random_case(random)
        election, rules = election_of(case), Rules(**case.rules)
        # Fractions of a vote fail a control where each voter has several.
        accepted = {control.id: "Weights" for control in failed_controls(election, rules, ())}
        try:
            allocation = allocate(
                replace(election, accepted=accepted), rules, seed=random.choice([None, "1"])
            )
        except InputError:
            continue
        allocation = controlled(allocation)
        statuses.add(allocation.status)
        assert verdict(save("result.json", result_json.render(allocation, "it")))["valid"], case
    assert statuses == {"allocated", "lot-needed", "impossible"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("seats", 0, 0), 9),
        (("party_seats", 0), 1),
        (("election_key",), "1"),
        (("election_key",), None),
        (("district_divisors", 0), "1"),
        (("party_divisors", 0), None),
        (("votes", 0, 0), "1"),
        (("district_seats", 0), 9),
        (("voter_numbers", 0), "1"),
        (("below_quorum",), ["SP"]),
        (("lifted",), []),
        (("bounded",), [["Chur", "SP"]]),
        (("tied_cells",), [["Chur", "SP"]]),
        (("status",), "lot-needed"),
        (("trial_draw",), True),
        (("rules", "winner_seat"), False),
        (("lots",), [{"tie": "upper-0123456789", "drawn": [1], "note": "", "seed": None}]),
        (("elected",), [{"district": "Chur", "party": "FDP", "name": "Nobody", "votes": 1}]),
    ],
    ids=str,
)
def test_any_changed_figure_fails(graubuenden, path, value):
    answer = verdict(stored(graubuenden, *path, value=value))
    assert not answer["valid"]
    assert answer["reasons"] or answer["wrong_quotients"]
    assert run("verify", "result.json", "--lang", "de").exit_code == 1


@pytest.mark.parametrize(
    ("votes", "path", "value"),
    [
        (TIED, ("status",), "impossible"),
        (TIED, ("status",), "allocated"),
        (TIED, ("party_seats",), [4, 1, 1]),
        (TIED, ("election_key",), "3"),
        (TIED, ("given_party_seats",), [1, 1, 1]),
        (TIED, ("votes", 0, 0), "61"),
        (TIED, ("pending_lots", 0, "count"), 2),
        (IMPOSSIBLE, ("conflict", "parties"), []),
    ],
)
def test_a_result_without_seats_holds_until_it_is_changed(votes, path, value):
    result = result_of(save("votes.csv", votes))
    assert "holds no seats" in verdict(stored(result))["summary"]
    assert not verdict(stored(result, *path, value=value))["valid"]


def test_a_drawn_result_needs_its_lot():
    result = result_of(save("votes.csv", TIED), "--draw", "1")
    assert verdict(stored(result))["valid"]
    assert not verdict(stored(result, "lots", value=[]))["valid"]
    other = [3 - result["lots"][0]["drawn"][0]]
    assert len(verdict(stored(result, "lots", 0, "drawn", value=other))["wrong_seats"]) == 4
    lot = save("lot.toml", f'[[lot]]\ntie = "{result["lots"][0]["tie"]}"\ndrawn = {other}\n')
    assert len(verdict(stored(result), "--lot", lot)["wrong_seats"]) == 4


@pytest.mark.parametrize(
    "call", [("result.json", "--votes", "true.csv"), ("true.csv", "--seats", "result.json")]
)
def test_the_original_votes_expose_a_consistent_forgery(call):
    stored(result_of(save("forged.csv", PLAIN), "--rules", "swiss"))
    save("true.csv", "district,seats,Green,Red\nSouth,4,2100,700\nNorth,3,,1200\n")
    assert verdict(*call)["valid"]
    save("true.csv", PLAIN.replace("700", "701"))
    answer = verdict(*call)
    assert (answer["valid"], answer["wrong_votes"], answer["wrong_seats"]) == (False, [["South", "Red"]], [])
    assert answer["reasons"] == ["Red in South: the result rests on 700 votes, the original has 701."]
    save("true.csv", PLAIN.replace("2100", "210"))
    assert verdict(*call)["wrong_seats"] == [["South", "Red"], ["South", "Green"]]
    save("true.csv", PLAIN.replace("Green", "Blue"))
    assert verdict(*call)["wrong_votes"] == [["South", "Blue"], ["South", "Green"]]


def test_the_rules_of_the_original_take_precedence():
    stored(result_of(GRAUBUENDEN, "--rules", "swiss"))
    assert verdict("result.json")["valid"]
    assert verdict("result.json", "--votes", GRAUBUENDEN)["wrong_seats"]


@pytest.mark.parametrize(
    ("tied_candidates", "elected", "valid"),
    [
        ("list-order", "Ada Bea", True),
        ("list-order", "Ada Cla", False),
        ("list-order", "Ada Dan", False),
        ("list-order", "Ada", False),
        ("lot", "Ada Bea", True),
        ("lot", "Ada Cla", True),
        ("lot", "Bea Cla", False),
    ],
)
def test_the_elected_are_those_with_the_most_votes(tied_candidates, elected, valid):
    claim = Claim({("North", "Red"): 2}, elected=tuple(("North", "Red", name) for name in elected.split()))
    answer = verify(allocate(with_candidates(), Rules(tied_candidates=tied_candidates)), claim)
    assert answer.valid == valid
    assert bool(answer.open_lots) == (tied_candidates == "lot")


def with_candidates():
    people = enumerate([("Ada", 9), ("Bea", 5), ("Cla", 5), ("Dan", 1)], 1)
    candidates = tuple(Candidate("North", "Red", name, votes, position) for position, (name, votes) in people)
    return Election(("North",), ("Red",), (2,), Votes.of([[20]]), candidates=candidates)


def test_the_elected_must_follow_their_lot():
    result = json.loads(result_json.render(allocate(with_candidates(), Rules(), seed="1")))
    assert verdict(stored(result))["valid"]
    answer = verdict(stored(result, "elected", 1, "name", value=result["substitutes"][0]["name"]))
    assert "contradict the recorded lot" in answer["reasons"][0]


def edited_workbook(sheet, old, new):
    workbook = openpyxl.load_workbook("out/report.xlsx", data_only=True)
    next(cell for row in workbook[sheet] for cell in row if cell.value == old).value = new
    workbook.save("edited.xlsx")
    return "edited.xlsx"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sheet", "old", "new"),
    [("Votes", 700, 701), ("Votes", 2100, 210), ("Seats", 0, 1), ("Lower apportionment", 700, 701)],
)
def test_the_workbook_holds_until_it_is_edited(sheet, old, new):
    run("allocate", save("votes.csv", PLAIN), "--out", "out")
    assert verdict("out/report.xlsx", "--votes", "votes.csv")["valid"]
    assert verdict(edited_workbook("Votes", 700, 700))["valid"]
    assert not verdict(edited_workbook(sheet, old, new))["valid"]


@pytest.mark.parametrize("votes", [TIED, IMPOSSIBLE])
def test_a_workbook_without_seats_holds(votes):
    run("allocate", save("votes.csv", votes), "--out", "out")
    assert "holds no seats" in verdict("out/report.xlsx")["summary"]
    assert "This is a folder of results" in run("verify", "out").stderr


def test_a_workbook_whose_cells_could_not_be_compared_says_so(monkeypatch):
    run("allocate", save("votes.csv", PLAIN), "--out", "out")
    assert "not compared" not in flowing(run("verify", "out/report.xlsx").stdout)
    monkeypatch.setattr("biprop.tasks.workbook_audit.MOST_LISTS_WITH_FORMULAS", 1)
    assert "other cells were not compared" in flowing(run("verify", "out/report.xlsx").stdout)
    assert "other cells were not compared" in verdict("out/report.xlsx")["unchecked"][0]
