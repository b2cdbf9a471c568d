"""What officials and journalists can do before all votes are in."""

import io
import json

import pytest

from tests.readers.test_entry_sheets import FIRST, filled, sheets, with_figure
from tests.web.no_script import PIXEL, Fields, Visit
from tests.web.test_night import ALL, UNITS, drop, night, reopened
from tests.web.visitor import TIED

HALF = "district,seats,Red,Green\nNorth,3,1200,900\nSouth,4,,\n<West>,2,0,0\n"
ENTERED = {"title": "Council", "signatories": "Chair <b>\nClerk", "appeal": "Within three days."}


def test_the_protocol_is_prepared_before_rules_and_votes_and_outlasts_saving():
    visit = Visit({"units.csv": UNITS})
    assert "Title and signatures" in visit.text
    assert visit.send(go="about").page == "about" and "left to right" not in visit.text
    assert "To the count" in visit.text and "Chair &lt;b&gt;" in visit.send(ENTERED).html
    assert visit.send(logo=[(io.BytesIO(PIXEL), "logo.png")], done="").page == "night"

    visit = reopened(visit).send(go="about")
    assert {key: Fields(visit.html).values[key] for key in ENTERED} == ENTERED
    drop(visit.send(go="rules").send(base="swiss", next=""), ALL)
    assert reopened(visit).send(go="about").send(done="").page == "result"
    looks = json.loads(visit.get("result.json").data)["looks"]
    assert (looks["signatories"], looks["appeal"]) == (["Chair <b>", "Clerk"], ENTERED["appeal"])
    assert looks["logo"].startswith("data:image/png")


def test_it_is_prepared_and_saved_while_a_lot_is_pending():
    visit = Visit({"votes.csv": TIED}).allocate()
    assert visit.page == "lot" and "Title and signatures" in visit.text
    saved = visit.send(go="about").send(ENTERED).get("election.json").data
    assert "Within three days." in Visit({"election.json": saved}).send(go="about").text


def test_the_parties_order_waits_for_their_votes():
    visit = night({"aa.csv": ALL["aa.csv"]}).send(go="about")
    visit.send({"place-0": "2", "place-1": "1"}, go="night")
    order = visit.result()["looks"]["party_order"]
    visit.send(withdraw="aa.csv").send(go="about").send(ENTERED, go="night")
    assert len(order) == 2 and drop(visit, ALL).result()["looks"]["party_order"] == order


@pytest.mark.parametrize("typed", ["none", "1.2.3", -3])
def test_the_advice_for_a_faulty_entry_sheet_gets_it_counted(typed):
    files = sheets()
    visit = drop(
        Visit({"units.csv": files["units.csv"]}), {"au.xlsx": filled(files[FIRST], with_figure(2, typed))}
    )
    assert f'C13: "{typed}" cannot be counted. Type a whole number, or 0 where' in visit.text
    assert "cell empty" not in visit.text and "0 of 3 have reported" in visit.text
    assert "1 of 3 have reported" in drop(visit, {"au.xlsx": filled(files[FIRST], with_figure(2, 0))}).text


def test_empty_districts_get_one_calm_message_that_leads_to_the_projection():
    visit = Visit({"tonight.csv": HALF}).allocate()
    ways = "South and <West> have no votes yet", "Project the seats", "enter the missing votes", "left out"
    places = [visit.text.index(words) for words in ways]
    assert places == sorted(places) and "to settle" not in visit.text
    assert "<West>" not in visit.html and 'aria-invalid="true"' not in visit.html
    assert visit.tab().send(go="simulate").page == "simulate"
    assert "1 of 3 have reported" in visit.send(go="night").text and "Project the seats" in visit.text
    assert "no allocation exists" not in visit.text
    assert visit.send(go="votes").send({"c-2-2": "70"}, out="3-0", go="result").page == "result"


def test_a_district_whose_votes_can_win_no_seat_is_still_a_fault():
    visit = (
        Visit({"tonight.csv": HALF.replace("4,,", "4,,50")}).send(go="file").send(others="Green").allocate()
    )
    assert "1 thing to settle" in visit.text and 'href="#c-2-0"' in visit.html
    assert "<West> has no votes yet" in visit.text
