"""The limits on names and candidates hold in every file of an election."""

import pytest

from tests.command import PLAIN, flowing, run, save

LONG = "x" * 501
FILES = {
    "title": ("election.toml", f'title = "{LONG}"\n'),
    "authority": ("election.toml", f'authority = "{LONG}"\n'),
    "candidate": ("candidates.csv", f"district,party,name,votes\nNorth,Red,{LONG},5\n"),
    "unit": ("votes.csv", f"district,seats,municipality,party,votes\nN,3,{LONG},Red,5\nN,3,B,Red,7\n"),
}


@pytest.mark.parametrize("kind", FILES)
def test_a_name_beyond_the_limit_is_refused(kind):
    save("in/votes.csv", PLAIN)
    save("in/election.toml", "")
    name, text = FILES[kind]
    save(f"in/{name}", text)
    result = run("allocate", "in")
    assert result.exit_code == 2 and "more than 500 characters" in flowing(result.stderr)


@pytest.mark.parametrize("figures", [f"{10**10 + 1},1", f"5,{10**10 + 1}"])
def test_a_candidates_figure_that_could_not_be_read_back_is_refused(figures):
    save("in/votes.csv", PLAIN)
    save("in/election.toml", "")
    save("in/candidates.csv", f"district,party,name,votes,position\nNorth,Red,Meier,{figures}\n")
    result = run("allocate", "in")
    assert result.exit_code == 2 and "Meier are above 10,000,000,000" in flowing(result.stderr)
