import csv
import json
from pathlib import Path

import pytest

from biprop.messages import LANGUAGES
from tests.command import IMPOSSIBLE, TIED, contents, flowing, run, save

# Red's second seat is tied at 3 × 38 votes against Green's only one, and Green's second at 62 against 62.
TOWN = "district,seats,Red,Green,Blue,Gold\nTown,2,62,38,0,\n"
SWAP = "district,seats,Red,Green\nNorth,1,600,410\nSouth,1,550,450\n"


def document(*words):
    return json.loads(run("margins", *words, "--json").stdout)


def test_json_has_an_entry_for_each_list_that_stood():
    margins = document(save("votes.csv", TOWN))["margins"]
    assert [(each["district"], each["party"], each["gain"], each["loss"]) for each in margins] == [
        ("Town", "Red", 114 - 62, 62 - 12),
        ("Town", "Green", 186 - 38, 38 - 20),
        ("Town", "Blue", 38, None),
    ]
    assert margins[0]["on_gain"]["outcome"] == "lot-needed"
    assert margins[0]["on_gain"]["tied_parties"] == ["Red", "Green"]
    assert margins[1]["on_loss"]["moves"] == [["Town", "Red", 1], ["Town", "Green", -1]]


def test_an_extra_seat_is_one_that_no_lot_can_take():
    assert document(save("votes.csv", TOWN))["extra_seats"] == [
        {"party": "Blue", "votes": 39, "districts": ["Town"]},
        {"party": "Red", "votes": 53, "districts": ["Town"]},
        {"party": "Green", "votes": 149, "districts": ["Town"]},
        {"party": "Gold", "votes": None, "districts": []},
    ]


def test_the_terminal_leads_with_the_closest_call():
    # The seats swap once 600 × Green's votes in South fall below 410 × 550, that is from 450 to 375.
    text = flowing(run("margins", save("votes.csv", SWAP)).stdout)
    assert "With 75 votes fewer for Green in South, 2 seats would change hands" in text
    assert "from Green to Red in South and from Red to Green in North." in text
    assert text.index("closest calls") < text.index("One more seat") < text.index("Red got 0 seats with 550")
    assert "South Green 450 1" in text


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES)
def test_the_files_agree_with_the_json(language):
    votes = save("votes.csv", SWAP.replace("Red", "=Red"))
    result = run("margins", votes, "--out", "out", "--lang", language, "--json")
    files = contents("out")
    charts = {f"charts/margins-{name}.svg" for name in ("closest", "extra-seat", "lists", "surprises")}
    assert files.keys() == charts | {
        ".biprop-written",
        "margins.html",
        "margins.json",
        "margins.csv",
        "extra-seats.csv",
        "surprises.csv",
    }
    assert files["margins.json"].decode() == result.stdout
    rows = list(csv.DictReader(files["margins.csv"].decode().splitlines()))
    assert [int(row["gain"]) for row in rows] == [
        each["gain"] for each in json.loads(result.stdout)["margins"]
    ]
    for name in "margins.csv", "extra-seats.csv", "surprises.csv":
        cells = [cell for row in csv.reader(files[name].decode().splitlines()) for cell in row]
        assert any("=Red" in cell for cell in cells) and not any(cell.startswith("=") for cell in cells)


@pytest.mark.parametrize(
    ("votes", "code", "status"), [(TIED, 4, "lot-needed"), (IMPOSSIBLE, 3, "impossible")]
)
def test_without_a_result_there_are_no_margins_and_no_stale_files(votes, code, status):
    run("margins", save("earlier.csv", SWAP), "--out", "out")
    result = run("margins", save("votes.csv", votes), "--json", "--out", "out")
    assert result.exit_code == code
    assert (json.loads(result.stdout)["status"], json.loads(result.stdout)["margins"]) == (status, None)
    assert "Red" in result.stderr
    assert contents("out").keys() - {"lot.toml"} == {".biprop-written", "margins.json"}


def test_a_result_that_rests_on_a_lot_has_margins_of_zero():
    assert "biprop margins votes.csv --lot" in run("margins", save("votes.csv", TIED)).stderr
    (lot,) = Path().glob("lot-*.toml")
    lot.write_text(lot.read_text("utf-8").replace("drawn = []", "drawn = [1]"), "utf-8")
    assert {(each["gain"], each["loss"]) for each in document("votes.csv", "--lot", lot)["margins"]} == {
        (0, 0)
    }
    assert "a lot decided between Red in North" in flowing(run("margins", "votes.csv", "--lot", lot).stdout)


def test_the_files_never_go_into_a_folder_whose_every_table_is_read():
    save("delivery/town.csv", TOWN)
    result = run("margins", "delivery", "--out", "delivery")
    assert (result.exit_code, list(contents("delivery"))) == (2, ["town.csv"])


def test_the_files_can_lie_beside_the_votes():
    save("election/votes.csv", TOWN)
    assert run("margins", "election", "--out", "election").exit_code == 0
    assert document("election") == json.loads(contents("election")["margins.json"])


@pytest.mark.parametrize("on_terminal", [False, True])
def test_a_long_run_shows_progress_on_standard_error_alone(monkeypatch, on_terminal):
    monkeypatch.setattr("biprop.cli.margins._MANY_LISTS", 2)
    monkeypatch.setattr("click.testing._NamedTextIOWrapper.isatty", lambda _: on_terminal)
    result = run("margins", save("votes.csv", TOWN), "--json")
    assert len(json.loads(result.stdout)["margins"]) == 3
    assert "margins of 3 lists" in result.stderr and ("100%" in result.stderr) == on_terminal
