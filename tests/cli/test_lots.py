import errno
import json
import os
import shlex
import tomllib
from pathlib import Path

import openpyxl
import pytest

from tests.command import PLAIN, TIED, contents, flowing, run, save
from tests.support.paths import ROOT

BOTH_TABLES = [[[1, 1, 1], [2, 1, 0]], [[2, 1, 0], [1, 1, 1]]]
# First a lot for the third seat, then one for the district that the other party gets.
TWICE_TIED = "district,seats,Red,Green\nNorth,1,7,7\nSouth,1,7,7\nEast,1,7,7\n"


def fill_in(path, number, note=""):
    text = Path(path).read_text("utf-8").replace("drawn = []", f"drawn = [{number}]", 1)
    save(path, text.replace('note = ""', f'note = "{note}"'))


def next_command(result):
    program, *words = shlex.split(result.stderr.splitlines()[-1])
    assert program == "biprop"
    return words


def lots_in(path):
    return tomllib.loads(Path(path).read_text("utf-8"))["lot"]


def test_a_tie_says_between_what_the_lot_is_drawn():
    result = run("allocate", save("votes.csv", TIED))
    assert result.exit_code == 4
    (path,) = Path().glob("lot-*.toml")
    assert path.name == f"lot-{lots_in(path)[0]['tie']}.toml"
    for text in result.stdout, result.stderr, path.read_text("utf-8"):
        assert "Blue in North and Red in South" in flowing(text)
        assert "Red in North and Blue in South" in flowing(text)


def test_the_printed_command_takes_either_outcome_and_records_it_everywhere():
    tables = []
    for number in 1, 2:
        out = f"draw {number}"
        pending = run("allocate", save("my votes.csv", TIED), "--out", out, "--rules", "plain")
        fill_in(f"{out}/lot.toml", number, "drawn at 23.10")
        result, files = run(*next_command(pending)), contents(out)
        assert result.exit_code == 0
        sheets = openpyxl.load_workbook(f"{out}/report.xlsx")
        texts = [result.stdout, str([list(sheet.values) for sheet in sheets])]
        texts += [files[name].decode() for name in ("report.html", "result.json", "seats-notes.txt")]
        assert all("drawn at 23.10" in text for text in texts)
        assert (
            sum(line.count("!") for line in result.stdout.splitlines() if line[:5] in ("North", "South")) == 4
        )
        tables.append(json.loads(files["result.json"])["seats"])
    assert tables == BOTH_TABLES


@pytest.mark.parametrize("words", [[], ["--out", "out"]])
def test_a_second_lot_comes_in_a_new_file_that_keeps_the_first(words):
    first = next_command(run("allocate", save("votes.csv", TWICE_TIED), *words))
    fill_in(first[-1], 2)
    filled = Path(first[-1]).read_bytes()
    second = next_command(run(*first))
    assert [lot["drawn"] for lot in lots_in(second[-1])] == [[2], []]
    fill_in(second[-1], 1)
    result = json.loads(run(*second, "--json").stdout)
    assert (result["party_seats"], [lot["stage"] for lot in result["lots"]]) == ([2, 1], ["upper", "lower"])
    assert Path(first[-1]).read_bytes() == filled


@pytest.mark.parametrize("words", [[], ["--out", "out"]])
def test_a_filled_in_file_that_was_not_handed_in_is_kept_and_pointed_out(words):
    command = next_command(run("allocate", save("votes.csv", TIED), *words))
    fill_in(command[-1], 1)
    again = run("allocate", "votes.csv", *words)
    assert "Do not draw again" in again.stderr
    assert next_command(again) == command
    assert run(*command).exit_code == 0


@pytest.mark.parametrize("words", [[], ["--out", "out"]])
def test_a_file_handed_in_blank_is_offered_again(words):
    command = next_command(run("allocate", save("votes.csv", TIED), *words))
    again = run(*command)
    assert (again.exit_code, next_command(again)) == (4, command)
    assert "holds no outcome yet" in again.stderr


@pytest.mark.parametrize(
    "text", ['[[lot]]\ntie = "x"\ndrawn = [1]', '[[lot]]\ndrawn = []\nnote = "x"', "drawn = ["]
)
def test_whatever_a_person_wrote_into_lot_toml_is_kept(text):
    save("out/lot.toml", text)
    assert (
        Path(next_command(run("allocate", save("votes.csv", TIED), "--out", "out"))[-1]).name == "lot-2.toml"
    )
    run("allocate", save("votes.csv", PLAIN), "--out", "out")
    assert {name: data for name, data in contents("out").items() if "lot" in name} == {
        "lot.toml": text.encode()
    }


def test_with_json_the_lot_file_is_in_the_json_and_nothing_is_written():
    pending = run("allocate", save("votes.csv", TIED), "--json")
    assert (pending.exit_code, list(contents("."))) == (4, ["votes.csv"])
    command = next_command(pending)
    fill_in(save(command[-1], json.loads(pending.stdout)["lot_file"]), 2)
    assert json.loads(run(*command).stdout)["seats"] == BOTH_TABLES[1]


def test_where_nothing_can_be_written_the_lot_file_is_printed(monkeypatch):
    def refuse(_):
        raise OSError(errno.EROFS, "read-only")

    save("votes.csv", TIED)
    monkeypatch.setattr(os, "fsync", refuse)
    result = run("allocate", "votes.csv")
    assert (result.exit_code, list(contents("."))) == (4, ["votes.csv"])
    assert '\n[[lot]]\ntie = "lower-' in result.stderr


def test_a_lot_for_other_votes_is_refused():
    command = next_command(run("allocate", save("votes.csv", TIED)))
    fill_in(command[-1], 1)
    save("votes.csv", TIED.replace("60,40,20", "120,80,40"))
    result = run(*command)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "other votes or rules" in result.stderr


def test_a_trial_draw_stays_marked_when_its_result_is_read_again():
    assert (
        "!! Trial draw with seed 7"
        in run("allocate", save("votes.csv", TIED), "--draw", "7", "--out", "out").stdout
    )
    assert b"Trial draw" in contents("out")["seats-notes.txt"]
    assert "!! Trial draw with seed 7" in run("allocate", "out/result.json").stdout


def test_a_tie_for_first_place_is_an_optional_entry():
    result = run("allocate", ROOT / "elections" / "graubuenden-2022", "--out", "out")
    text, official = Path("out/lot.toml").read_text("utf-8"), contents("out")["seats.csv"]
    assert (result.exit_code, [lot["tie"] for lot in lots_in("out/lot.toml")]) == (
        0,
        ["winner Rheinwald: FDP / SP & GRÜNE"],
    )
    assert "# OPTIONAL" in text
    fill_in("out/lot.toml", '"FDP"')
    assert "Named as the winner by a recorded decision: FDP." in run(*next_command(result)).stdout
    assert contents("out")["seats.csv"] != official
