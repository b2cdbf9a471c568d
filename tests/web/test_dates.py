"""A dotted date is shown like the same day in ISO form, and stored as it was typed."""

import io

import pytest
from openpyxl import load_workbook

from tests.command import PLAIN
from tests.web.no_script import Visit


def dated(date):
    return Visit({"votes.csv": PLAIN}).send(title="Council", date=date).allocate()


@pytest.mark.parametrize("date", ["4.3.2027", "04.03.2027", "2027-03-04"])
def test_a_day_is_spelt_out_and_stored_as_typed(date):
    visit = dated(date)
    assert "4 March 2027" in visit.get("report").text and "4. März 2027" in visit.get("report?lang=de").text
    assert "4 March 2027" in visit.get("result-files?file=charts/seats.svg").text
    sheet = load_workbook(io.BytesIO(visit.get("report.xlsx?lang=de").data)).worksheets[0]
    assert any("04.03.2027" in str(cell.value) for cell in sheet["A"])
    assert visit.result()["date"] == date


@pytest.mark.parametrize("date", ["4.3.27", "31.2.2027", "4.3.2027, 7 pm"])
def test_other_text_is_shown_as_typed(date):
    assert date in dated(date).get("report").text


def test_a_comparison_names_the_elections_by_their_years():
    earlier = io.BytesIO(dated("5.3.2023").get("election.json").data)
    visit = dated("4.3.2027").send(go="compare").send(previous=[(earlier, "election.json")], run="")
    assert ">2023<" in visit.get("compare-report").text
