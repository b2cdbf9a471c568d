"""The pages without their script: each form is sent as a browser would send it."""

import io
import json

import pytest

from tests.command import PLAIN, run, save
from tests.support.paths import ELECTIONS, SHARED, needs_shared
from tests.support.sheet_cases import workbook
from tests.web.no_script import Fields, Visit
from tests.web.visitor import TIED


@pytest.mark.slow
@pytest.mark.parametrize("folder", ELECTIONS, ids=lambda folder: folder.name)
def test_a_bundled_election_passes_through_both_forms_unchanged(folder):
    visit = Visit(bundled=folder.name)
    first = visit.path.split("/")[1]
    assert visit.send(go="rules").send(go="result").path.split("/")[1] == first
    assert visit.result() == json.loads(run("allocate", folder, "--json").stdout)


@pytest.mark.slow
@needs_shared
@pytest.mark.parametrize("pattern", ["onegov/zug*", "bazi/zurich*", "ech-0252/zurich*"])
def test_other_formats_give_what_the_command_gives(pattern):
    paths = sorted((SHARED / "formats").glob(pattern))
    visit = Visit({path.name: path.read_bytes() for path in paths})
    choice = []
    if visit.page == "file":
        answer = Fields(visit.html).answers[-1]
        choice = ["--" + answer]
        visit.send(answer=answer)
    due = json.loads(run("allocate", *paths, *choice, "--json").stdout)
    visit.send(go="rules")
    got = visit.send(base=due["rules"]["base"], go="result").result()
    assert got | {"notices": None} == due | {"notices": None}


@pytest.fixture
def whole(tmp_path):
    """An election with all that the table does not show."""
    stored = json.loads(run("allocate", save(tmp_path / "votes.csv", TIED), "--draw", 1, "--json").stdout)
    return stored | {
        "partial_count": True,
        "test_data": True,
        "given_party_seats": [1, 1],
        "maximum_seats": [{"district": "North", "party": "Red", "seats": 1}],
        "candidates": [{"district": "North", "party": "Red", "name": "Muster", "votes": 9, "position": 1}],
        "colours": {"Red": "#ff0000"},
    }


def test_what_the_table_does_not_show_survives_it(whole):
    kept = "partial_count", "test_data", "given_party_seats", "maximum_seats", "candidates", "colours", "lots"
    visit = Visit({"election.json": json.dumps(whole)}).send(title="Council", go="result")
    assert {key: visit.result()[key] for key in kept} == {key: whole[key] for key in kept}

    visit.send(go="votes").send(add="party").send({"c-0-2": "Rot", "c-1-0": "Nord", "c-0-4": "Blue"})
    result = visit.send({"c-1-2": "12", "c-1-4": "1"}, go="result").result()
    assert (result["given_party_seats"], result["colours"]) == ([1, 1, 0], {"Rot": "#ff0000"})
    assert result["maximum_seats"] == [{"district": "Nord", "party": "Rot", "seats": 1}]
    assert result["elected"] == [{"district": "Nord", "party": "Rot", "name": "Muster", "votes": 9}]


def test_given_party_seats_that_no_longer_fit_can_be_dropped(whole):
    visit = Visit({"election.json": json.dumps(whole)}).send({"c-1-1": "3"}, go="result")
    assert visit.page == "votes" and "party seats add up to 2" in visit.text
    assert visit.send({"c-1-2": "30"}, use=None, go="result").result()["party_seats"] == [3, 1]


def test_districts_are_added_and_left_out_whatever_a_party_is_called():
    visit = Visit({"votes.csv": PLAIN.replace("Green", "North")}).send(add="district").send(add="party")
    visit.send({"c-3-0": "south", "c-3-2": "5"}, go="rules")
    assert visit.page == "votes" and "is taken already" in visit.text and "number is missing" in visit.text
    visit.send({"c-3-0": "West", "c-3-1": "1", "c-1-0": "", "c-1-2": "none"}, out="1-0")
    result = visit.allocate().result()
    assert (result["districts"], result["parties"]) == (["South", "West"], ["Red", "North"])
    assert "Left out on request: North." in [notice["text"] for notice in result["notices"]]


@pytest.mark.slow
@pytest.mark.parametrize(("answer", "votes"), [(0, "1234"), (1, "1.234")])
@pytest.mark.parametrize("typed", ["1,234", "1.234"])
def test_an_ambiguous_number_is_a_question_in_a_file_and_in_the_table(typed, answer, votes):
    in_file = Visit({"votes.csv": PLAIN.replace(",", ";").replace("1200", typed)})
    for visit in in_file, Visit({"votes.csv": PLAIN}).send({"c-1-2": typed}):
        visit.send(answer=Fields(visit.html).answers[answer]).allocate()
        assert visit.result()["votes"][0][0] == votes


def test_a_workbook_asks_for_its_sheet_and_keeps_its_numbers_when_corrected():
    rows = [["district", "seats", "Red", "Green"], ["North", 3, 1.234, "x"], ["South", 4, 700, 2100]]
    visit = Visit({"votes.xlsx": workbook(First=rows[:2], Second=rows)})
    assert Fields(visit.html).answers == ["sheet=First", "sheet=Second", "offer=0"]
    visit.send(answer="sheet=Second").send({"c-1-3": "8"}).allocate()
    assert visit.result()["votes"] == [["1.234", "8"], ["700", "2100"]]
    assert "D2: x → 8" in visit.text


def test_missing_seats_can_be_typed_into_the_file():
    visit = Visit({"votes.csv": "district,Red,Green\nNorth,1200,\nSouth,700,2100\n"})
    visit.send({"c-0-3": "Seats", "c-1-3": "3", "c-2-3": "4"})
    assert visit.allocate().result()["district_seats"] == [3, 4]


def test_rules_must_be_chosen_and_adjustments_stay_with_their_canton():
    visit = Visit({"votes.csv": PLAIN}).send(go="result")
    assert visit.page == "rules" and "Choose the rules first" in visit.text
    visit.send({"zug-total_quorum": "half"}, base="zug", go="result")
    assert visit.page == "rules" and '"half" is no quorum' in visit.text
    rules = visit.send({"zug-total_quorum": "2,5 %", "zug-winner_seat": None}).result()["rules"]
    assert (rules["total_quorum"], rules["winner_seat"]) == ("2.5", False)
    assert visit.send(base="aargau").result()["rules"]["total_quorum"] == "3"


def test_a_lot_of_several_is_checked_withdrawn_and_kept_for_its_votes():
    visit = Visit({"votes.csv": "district,seats,A,B,C\nNorth,2,5,5,5\n"}).allocate()
    visit.record("1", "1")
    assert visit.page == "lot" and "Enter 2 different options" in visit.text
    assert visit.record("3", "1").result()["seats"] == [[1, 0, 1]]
    visit.send(go="votes").send({"c-1-4": "4"}, go="result")
    assert visit.result()["seats"] == [[1, 1, 0]] and "fits no tie" in visit.text
    visit.send(go="votes").send({"c-1-4": "5"}, go="lot")
    assert visit.result()["seats"] == [[1, 0, 1]]
    assert visit.send(withdraw=visit.result()["lots"][0]["tie"]).result()["status"] == "lot-needed"
    visit.record("3", "1").send(go="votes").send({"c-1-4": "4"}, go="lot").send(discard="on")
    assert "fits no tie" not in visit.send(go="result").text


def test_a_named_winner_is_not_handed_on_to_another_party():
    visit = Visit({"votes.csv": "district,seats,A,B,C\nNorth,1,9,9,7\nSouth,5,5,6,8\n"}).send(go="rules")
    visit.send(base="schaffhausen", go="lot").record("1")
    assert [lot["outcome"][-2] for lot in visit.result()["lots"]] == ["A"]
    again = Visit({"election.json": visit.get("election.json").data})
    assert again.send({"c-1-2": "7", "c-1-4": "9"}, go="result").result()["lots"] == []


def test_a_result_file_is_checked_by_itself_and_against_the_votes():
    def verdict(votes, stored):
        visit = Visit({"votes.csv": votes}).allocate().send(go="check")
        return visit.send(seats=(io.BytesIO(json.dumps(stored).encode()), "result.json")).text

    stored = Visit({"votes.csv": PLAIN}).allocate().result()
    assert "The seats and divisors are right" in verdict(PLAIN, stored)
    assert "rests on 700 votes, the original has 701" in verdict(PLAIN.replace("700", "701"), stored)
    forged = Visit({"result.json": json.dumps(stored | {"voter_numbers": ["1", "2"]})}).send(go="check")
    assert "The result does not hold" in forged.text and "voter_numbers" in forged.text


@pytest.mark.slow
def test_a_large_table_is_shown_in_parts_and_counts_whole():
    votes = "district,seats,Red,Green,Blue\n" + "".join(f"D{row},1,{row + 9},0,0\n" for row in range(1200))
    visit = Visit({"votes.csv": votes.replace("D700,1,709", "D700,1,x")})
    assert visit.page == "file" and 'name="c-701-2"' in visit.html
    visit.send({"c-701-2": "709"})
    assert "Rows 1 to 500 of 1,200" in visit.text
    visit.send({"c-1-2": "77"}, go="votes 1001").send({"c-1200-2": "88"})
    assert "Rows 1,001 to 1,200" in visit.text
    result = visit.allocate().result()
    assert [result["votes"][row][0] for row in (0, 1, 700, 1199)] == ["77", "10", "709", "88"]


@pytest.mark.parametrize(("answer", "parties"), [("keep=Z", ["X", "Y", "Z"]), ("leave_out=Z", ["X", "Y"])])
def test_a_column_that_may_be_a_total_is_a_question(answer, parties):
    visit = Visit(
        {"votes.csv": "district,seats,X,Y,Z\nNorth,3,120,345,465\nSouth,4,700,211,911\nWest,2,50,61,111\n"}
    )
    assert answer in Fields(visit.html).answers
    assert visit.send(answer=answer).allocate().result()["parties"] == parties


def test_a_district_without_votes_is_named_and_can_be_left_out():
    visit = Visit({"votes.csv": b"district,seats,A,B\nNorth,3,900,300\nSouth,2,0,0\n"})
    visit.send(go="rules").send(base="plain", go="result")
    assert visit.page == "votes" and "South has no votes yet" in visit.text
    assert "can be left out below the table" in visit.html and "--leave-out" not in visit.html
    assert visit.send(out="2-0", go="result").page == "result"
