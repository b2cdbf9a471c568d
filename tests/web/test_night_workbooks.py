"""Election night with workbooks of several sheets."""

import pytest

from tests.support.sheet_cases import workbook
from tests.web.no_script import Fields
from tests.web.test_night import drop, night, reopened

MEND = "See and mend the file"


def lists(commune, red):
    return [["Commune", "Party", "Votes"], [commune, "Red", red], [commune, "Green", 200]]


def book(commune, red=700, abt=700, **further):
    people = [["Liste", "Name", "Stimmen"], ["Red", "Abt", abt], ["Green", "Bill", 200]]
    return {f"{commune}.xlsx": workbook(Lists=lists(commune, red), People=people, **further)}


@pytest.mark.parametrize("earlier", [{}, book("Aa")])
def test_each_faulty_sheet_is_shown_in_turn_and_its_correction_is_published(earlier):
    visit = drop(night(earlier), book("Bach", "7oo", "70o")).send(go=f"mend 0 {len(earlier) + 1}")
    assert Fields(visit.html).values["c-1-2"] == "7oo"
    assert visit.send({"c-1-2": "700"}).page == "mend" and Fields(visit.html).values["c-1-2"] == "70o"
    assert visit.send({"c-1-2": "700"}).page == "night" and "Not counted" not in visit.text
    report = reopened(drop(visit, book("Aa") | book("Cham"))).get("report.html").text
    assert "Bach.xlsx, Lists!C2: 7oo → 700" in report and "Bach.xlsx, People!C2: 70o → 700" in report
    assert "1,400" in report and "Partial count" not in report


def test_a_second_try_at_a_cell_is_read_anew():
    visit = drop(night(book("Aa")), book("Bach", abt="70o")).send(go="mend 0 2")
    assert visit.send({"c-1-2": "7o0"}).page == "mend" and '"7o0"' in visit.text
    assert visit.send({"c-1-2": "700"}).page == "night"


def test_the_other_sheet_can_be_opened_where_the_cause_lies_there():
    visit = drop(night(book("Aa")), book("Bach", "7oo")).send(go="mend 0 2")
    assert 'value="mend 0 2 1"' in visit.html
    assert Fields(visit.send(go="mend 0 2 1").html).values["c-1-1"] == "Abt"
    visit.send({"c-1-2": "699"}, go="mend 0 2 0").send({"c-1-2": "700"})
    assert "Bach.xlsx, People!C2: 700 → 699" in visit.get("report.html").text


def test_a_fault_of_no_sheet_shows_the_lists():
    visit = drop(night(book("Aa")), book("Bahc")).send(go="mend 0 2")
    assert "2 of 3" in visit.send({"c-1-0": "Bach", "c-2-0": "Bach"}).text


def test_a_correction_on_a_further_sheet_is_chosen_confirmed_and_withdrawn():
    visit = drop(night(book("Aa") | book("Bach")), book("Bach", New=lists("Bach", 750)))
    assert "Bach: Red 700 750" in visit.send(go="mend 0 3").send(answer="sheet=New").text
    assert 'the sheet "New". Not read: "Lists"' in visit.send(confirm="Bach.xlsx (2)").text
    assert "3 of 3" in drop(visit, book("Cham")).text
    assert Fields(visit.tab().send(go="file").html).values["sheet"] == "New"
    assert '"New"' not in visit.send(withdraw="Bach.xlsx (2)").text and "3 of 3" in visit.text


def test_no_mending_is_offered_where_only_the_sender_can_settle_the_sheet():
    visit = night(book("Aa", New=lists("Aa", 750))).send(go="mend 0 1").send(answer="sheet=New")
    drop(visit, book("Bach", Later=lists("Bach", 750)))
    assert MEND not in visit.text and "Have the file corrected" in visit.text
    assert "Remove the sheets that do not count" in visit.text
