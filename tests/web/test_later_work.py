"""Neither an earlier page nor a new reading of the file drops work in silence."""

import pytest

from biprop.web.pages.result import DOWNLOADS
from tests.command import PLAIN
from tests.web.no_script import Fields, Visit
from tests.web.visitor import TIED

FOUR = "district,seats,Red,Green\nEast,2,50,90\nNorth,1,10,10\nSouth,1,10,10\nWest,2,70,30\n"


def test_an_earlier_form_keeps_the_later_rules_title_leave_outs_and_lots():
    visit = Visit({"votes.csv": FOUR})
    earlier = visit.tab()
    visit.send({"c-4-2": "71"}, out=["1-0", "4-0"], title="Council", go="rules")
    later = visit.send({"plain-total_quorum": "2"}, base="plain", go="result").record("2").result()
    now = earlier.send(source="The clerk", go="result").result()
    assert now == later | {"source": "The clerk"} and now["lots"] and now["title"] == "Council"
    assert "was outdated" in earlier.text and "the rules and the lots" in earlier.text
    assert "was outdated" not in earlier.send(go="votes").send(date="2027", go="result").text


def test_an_earlier_form_that_would_undo_a_change_is_refused():
    visit = Visit({"votes.csv": PLAIN}).allocate().send(go="votes")
    earlier = visit.tab()
    visit.send({"c-1-2": "1300"}, go="result")
    assert "Nothing was taken" in earlier.send({"c-1-2": "1400", "c-2-2": "1"}, status=409).text
    assert visit.result()["votes"] == [["1300", None], ["700", "2100"]]


def test_an_earlier_address_shows_the_newest_form_and_no_earlier_result():
    visit = Visit({"votes.csv": PLAIN}).allocate()
    earlier = visit.tab()
    visit.send(go="what-if").send({"c-1-2": "5"})
    assert earlier.get("result").status_code == 200  # a trial changes nothing
    visit.send(go="votes").send({"c-1-2": "1300"})
    for page in "result", "report", "closest", "margins", *DOWNLOADS:
        answer = earlier.get(page)
        assert (answer.status_code, "This is outdated" in answer.text) == (409, True)
    assert Fields(earlier.open(earlier.path.replace("result", "votes")).html).values["c-1-2"] == "1300"


def test_reading_again_keeps_the_work_by_name_also_across_a_reading_that_fails():
    visit = Visit({"votes.csv": FOUR}).send(add="party")
    visit.send({"c-0-4": "Blue", "c-4-4": "7", "c-4-2": "71"}, out="4-0", title="Council").allocate()
    visit.send(go="votes").send(go="file").send({"c-2-2": "ten"}, leave_out="East")
    assert visit.page == "file"
    visit.send({"c-2-2": "10"}).send(go="result").record("2")
    lots = visit.result()["lots"]
    result = visit.send(go="file").send(encoding="utf-8").result()
    assert (result["districts"], result["lots"], result["title"]) == (["North", "South"], lots, "Council")
    assert visit.send(out=None).result()["votes"][2] == ["71", "30", "7"]


@pytest.mark.parametrize(
    ("change", "lost"),
    [
        ({"leave_out": "East"}, "Red in East: 50 → 55"),
        ({"leave_out": "West"}, 'leaving out "West"'),
        ({"c-1-2": "56"}, "Red in East: 50 → 55"),
    ],
)
def test_reading_again_says_what_it_cannot_keep(change, lost):
    visit = Visit({"votes.csv": FOUR}).send({"c-1-2": "55"}, out="4-0", go="file").send(change)
    assert f"could not be kept, as the file reads differently there: {lost}." in visit.text


def test_a_name_that_is_respelt_in_the_file_keeps_what_was_typed_under_it():
    visit = Visit({"votes.csv": TIED}).send({"c-1-2": "12"}, go="file").send({"c-1-0": "Nord"})
    result = visit.allocate().result()
    assert (result["districts"][0], result["votes"][0]) == ("Nord", ["12", "10"])


def test_what_the_reading_leaves_out_and_what_the_table_leaves_out_add_up():
    saved = Visit({"votes.csv": FOUR}).allocate().get("election.json").data
    visit = Visit({"election.json": saved}).send(out="1-0", go="file").send(leave_out="West")
    assert visit.result()["districts"] == ["North", "South"]
    assert visit.send(go="file").send(leave_out="").result()["districts"] == ["North", "South", "West"]
