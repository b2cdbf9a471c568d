"""Only a tie's own button records a lot, and the page says beforehand what each outcome does."""

import numpy as np
import pytest

from biprop.errors import BipropError
from biprop.messages import Message
from tests.web.no_script import Fields, Visit
from tests.web.visitor import TIED

# A and B lead North, which has one seat.
FIRST_PLACE = "district,seats,A,B,C\nNorth,1,9,9,7\nSouth,5,5,6,8\n"
THREE = "district,seats,A,B,C\nNorth,2,5,5,5\n"
TWO_TIES = "district,seats,A,B,C,D\nN,1,10,10,,\nS,1,10,10,,\nE,1,,,10,10\nW,1,,,10,10\n"


@pytest.mark.slow
@pytest.mark.parametrize("target", ["result", "votes", "rules", "check", "lot"])
@pytest.mark.parametrize(("votes", "rules"), [(TIED, "plain"), (FIRST_PLACE, "schaffhausen")])
def test_leaving_the_page_records_nothing(votes, rules, target):
    visit = Visit({"votes.csv": votes}).allocate(rules).send(go="lot")
    before = visit.result()
    assert visit.send({"drawn-0": "1", "note-0": "The clerk"}, go=target).result() == before
    assert "This is not recorded" in visit.send(go="lot").text
    assert "not recorded" not in visit.send({"drawn-0": "", "note-0": ""}, go="lot").text


def test_a_button_records_only_its_own_tie():
    visit = Visit({"votes.csv": TWO_TIES}).allocate()
    first, second = Fields(visit.html).ties
    visit.send({"drawn-0": "1", "drawn-1": "2"}, record=second)
    assert [lot["tie"] for lot in visit.result()["lots"]] == [second]
    assert (Fields(visit.html).ties, Fields(visit.html).values["drawn-0"]) == ([first], "1")


def test_each_option_names_its_seats_whatever_another_tie_gives():
    text = Visit({"votes.csv": TWO_TIES}).allocate().text
    for seats in "A in N +1; B in S +1", "B in N +1; A in S +1", "C in E +1; D in W +1":
        assert f"The seats at stake go to: {seats}." in text


def test_a_lot_of_several_lists_its_outcomes_unless_they_are_very_many():
    assert (
        "C (1 seat instead of 0): The seats at stake go to: A in North +1; C in North +1."
        in Visit({"votes.csv": THREE}).allocate().text
    )
    many = "district,seats," + ",".join(f"P{party}" for party in range(30)) + "\nNorth,15" + ",5" * 30
    assert "would take too long" in Visit({"votes.csv": many}).allocate().text


@pytest.mark.slow
def test_graubuenden_2022_shows_the_seats_that_a_named_winner_moves():
    visit = Visit(bundled="graubuenden-2022").send(go="lot")
    assert "tie for first place with 97 votes each" in visit.text
    assert "Against leaving it open, 2 seats move" in visit.text and "No seat moves" in visit.text
    left_open, moved = visit.result()["seats"], []
    for option in "1", "2":
        named = visit.record(option).result()
        moved.append(np.maximum(np.subtract(named["seats"], left_open), 0).sum())
        visit.send(go="lot").send(withdraw=named["lots"][0]["tie"])
    assert sorted(moved) == [0, 2]


@pytest.mark.slow
def test_a_half_entered_withdrawn_or_unfit_lot_leaves_nothing_in_the_files():
    def files(visit):
        visit.send(go="votes").send({"c-1-4": "4"}, go="result")
        return visit.get("result.json").data, visit.get("report.html").data

    def start():
        return Visit({"votes.csv": THREE}).allocate()

    withdrawn, unfit = start().record("1", "2").send(go="lot"), start().record("1", "3")
    withdrawn.send(withdraw=withdrawn.result()["lots"][0]["tie"])
    assert files(start()) == files(start().record("1", "")) == files(withdrawn) == files(unfit)
    assert "1 recorded lot fits no tie" in unfit.text


def test_a_refusal_of_the_checker_is_shown_and_nothing_is_published(monkeypatch):
    def refuse(request):
        raise BipropError(Message("common.name", name="The checker disagrees."))

    monkeypatch.setattr("biprop.web.outcome.allocate", refuse)
    visit = Visit({"votes.csv": TIED}).allocate()
    assert "The checker disagrees." in visit.text and visit.get("result.json").status_code == 303


@pytest.mark.slow
@pytest.mark.parametrize("field", ["c-0-2", "c-1-0"])
@pytest.mark.parametrize("where", ["votes", "file", "votes, after a fault"])
@pytest.mark.parametrize(("votes", "rules"), [(TIED, "plain"), (FIRST_PLACE, "schaffhausen")])
def test_a_corrected_spelling_keeps_the_lot(votes, rules, where, field):
    visit = Visit({"votes.csv": votes}).allocate(rules).send(go="lot").record("1", note="The clerk")
    seats = visit.result()["seats"]
    visit.send(go=where.partition(",")[0])
    if "fault" in where:
        visit.send({field: ""})
    result = visit.send({field: "Zed"}).send(go="result").result()
    assert (result["seats"], [lot["note"] for lot in result["lots"]]) == (seats, ["The clerk"])
    assert "fits no tie" not in visit.text


def test_swapped_names_do_not_hand_the_lot_to_the_other_party():
    visit = Visit({"votes.csv": "district,seats,A,B\nNorth,1,5,5\n"}).allocate().record("1").send(go="votes")
    result = visit.send({"c-0-2": "B", "c-0-3": "A"}, go="result").result()
    assert (result["parties"], result["seats"]) == (["B", "A"], [[0, 1]])


def test_a_winner_named_at_other_votes_is_set_aside():
    visit = Visit({"votes.csv": FIRST_PLACE}).allocate("schaffhausen").send(go="lot").record("1")
    visit.send(go="votes").send({"c-1-2": "12", "c-1-3": "12"}, go="lot")
    assert visit.result()["lots"] == [] and "fits no tie" in visit.text
    assert len(visit.record("2").result()["lots"]) == 1 and "fits no tie" not in visit.text
