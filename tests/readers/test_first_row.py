"""A first row of votes is never taken for the header's translation."""

import pytest

from tests.command import run, save


@pytest.mark.parametrize(
    "rows",
    [
        "North,Bach,Red,5oo\nNorth,Bach,Green,400\n",
        "North,Bach,Red,open\nNorth,Bach,Green,400\n",
        "North,Bach,Red,open\nSouth,Cham,Green,400\n",
    ],
)
def test_a_slip_in_the_first_row_is_a_fault(rows, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    votes = save("votes.csv", f"District,Commune,Party,Votes\n{rows}North,Aa,Red,9\nSouth,Au,Red,7\n")
    result = run(
        "allocate", votes, "--district-seats", save("seats.csv", "district,seats\nNorth,3\nSouth,2\n")
    )
    assert (result.exit_code, rows.split("\n")[0].split(",")[-1] in result.stderr) == (2, True)
