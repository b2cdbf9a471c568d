"""The sheet reader's questions and notices name the right things, and their answers take effect."""

import json

import pytest

from biprop.model.changes import Changes
from biprop.readers.grids.cells import Grid
from biprop.readers.inputs import ReadOptions
from biprop.readers.sheets.account import account_of
from tests.support.sheet_cases import WIDE, contents, read, refusal, said


def test_the_number_of_a_districts_region_is_no_party():
    rows = "1;Oberau;91;500;310\n2;Unterau;91;220;390\n91;Auland;99;720;700\n92;Bergland;99;110;590\n"
    content = "Nr;Gebiet;Teil von;Eiche;Linde\n" + rows
    options = {"district_seats": "Auland,4\nBergland,2\n", "leave_out": ("Oberau", "Unterau")}
    assert read(content, **options).election.parties == ("Eiche", "Linde")
    assert "Teil von" in read(content, keep=("Teil von",), **options).election.parties
    assert "Teil von" in read(content.replace("720", "721"), **options).election.parties


@pytest.mark.parametrize("typed", ["North.", "\uff2e\uff4f\uff52\uff54\uff48"])
def test_a_misspelt_district_gets_a_prominent_notice_whose_remedy_joins_it(typed):
    content = f"district,seats,party,votes\n{typed},3,Red,120\nNorth,3,Green,81\nSouth,4,Red,70\n"
    (notice,) = read(content).remarks
    assert notice.prominent
    joined = read(content, rename=notice.remedies[0].choices)
    assert contents(joined) == {"North": (3, {"Red": 120, "Green": 81}), "South": (4, {"Red": 70})}
