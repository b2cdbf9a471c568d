import json

import pytest

from biprop.messages import LANGUAGES
from tests.command import PLAIN, contents, run, save
from tests.support.spreadsheet import opened, saved


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def fill(path, cells):
    book = opened(path.read_bytes())
    for place, value in cells.items():
        book.worksheets[0][place] = value
    path.write_bytes(saved(book))


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_filled_template_is_ordinary_input(folder, language):
    assert run("template", "--lang", language).exit_code == 0
    rows = {"C1": "Red", "D1": "Green", "A2": "North", "B2": 3, "C2": 1200, "A3": "South", "B3": 4}
    fill(folder / "votes.xlsx", rows | {"C3": 700, "D3": 2100})
    result = json.loads(run("allocate", "votes.xlsx", "--json").stdout)
    assert (result["districts"], result["seats"]) == (["North", "South"], [[3, 0], [0, 4]])


def test_an_existing_election_lends_names_and_seats_but_no_votes(folder):
    assert run("template", "new.xlsx", "--like", save("old.csv", PLAIN.replace("Red", "=1+1"))).exit_code == 0
    rows = list(opened((folder / "new.xlsx").read_bytes()).worksheets[0].values)
    assert rows == [
        ("District", "Seats", "=1+1", "Green"),
        ("North", 3, None, None),
        ("South", 4, None, None),
    ]
    fill(folder / "new.xlsx", {"C2": 300, "D3": 400})
    assert json.loads(run("allocate", "new.xlsx", "--json").stdout)["seats"] == [[3, 0], [0, 4]]


@pytest.mark.parametrize(
    ("like", "words"),
    [((), "a row for each district"), (("--like", "old.csv"), "No votes have been entered")],
)
def test_an_unfilled_template_says_what_is_missing(like, words):
    save("old.csv", PLAIN)
    run("template", *like)
    result = run("allocate", "votes.xlsx")
    assert result.exit_code == 2
    assert words in result.stderr
    assert result.stderr.count("Error") == 1


@pytest.mark.parametrize(("name", "words"), [("old.xlsx", "exists already"), ("old.csv", "--like")])
def test_no_file_is_replaced(folder, name, words):
    result = run("template", save(name, PLAIN))
    assert (result.exit_code, contents(folder)) == (2, {name: PLAIN.encode()})
    assert words in result.stderr


def test_the_same_call_gives_the_same_bytes(folder):
    run("template", "a/votes.xlsx")
    run("template", "b/votes.xlsx")
    assert contents(folder / "a") == contents(folder / "b") != {}
