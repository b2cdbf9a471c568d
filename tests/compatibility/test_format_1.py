"""Files that version 1.0.0 wrote. Every later release must read them, and keep writing their layout.

Never write these files anew: a new format gets a new folder. Pages are not stored, as nothing reads them.
"""

import json
import tomllib
from pathlib import Path

import pytest

from tests.command import contents, run

STORED = Path(__file__).parent / "format-1"
ALLOCATED, PENDING = STORED / "allocated", STORED / "lot-needed"
# By hand: the parties get 3, 2 and 1 seats, and the lot gives North's tied seat to Red.
SEATS = [[2, 1, 0], [1, 1, 1]]


def allocated(*words):
    return json.loads(run("allocate", *words, "--json").stdout)


def kinds(value):
    """The keys and the types, without the values."""
    if isinstance(value, dict):
        return {(key, *kind) for key, each in value.items() for kind in kinds(each)}
    if isinstance(value, list):
        return {("[]", *kind) for each in value for kind in kinds(each)} | {("[]",)}
    return {(type(value),)}


@pytest.fixture(scope="module")
def today(tmp_path_factory):
    out = tmp_path_factory.mktemp("today")
    run("allocate", STORED / "election", "--lot", STORED / "filled-in-lot.toml", "--out", out)
    return contents(out)


@pytest.mark.parametrize("name", ["result.json", "report.xlsx"])
def test_a_stored_result_verifies_and_allocates_again(name):
    assert run("verify", ALLOCATED / name).exit_code == 0
    result = allocated(ALLOCATED / name)
    assert (result["seats"], result["parties"]) == (SEATS, ["Red", "Grün", "=Blue"])


def test_stored_seats_and_divisors_verify():
    claim = "--seats", ALLOCATED / "seats.csv", "--divisors", ALLOCATED / "divisors.csv"
    assert run("verify", STORED / "election", *claim).exit_code == 0


def test_a_stored_lot_still_answers_its_tie():
    assert allocated(PENDING / "result.json", "--lot", STORED / "filled-in-lot.toml")["seats"] == SEATS


def test_the_lot_file_keeps_its_keys():
    stored = tomllib.loads((PENDING / "lot.toml").read_text("utf-8"))
    assert tomllib.loads(allocated(STORED / "election")["lot_file"]) == stored


def test_a_seed_keeps_its_draw():
    stored = STORED / "trial" / "result.json"
    assert allocated(STORED / "election", "--draw", "1")["seats"] == json.loads(stored.read_bytes())["seats"]


@pytest.mark.parametrize("folder", ["allocated", "lot-needed", "trial", "impossible"])
def test_the_json_keeps_every_key_and_type(folder):
    stored = STORED / folder / "result.json"
    assert kinds(json.loads(stored.read_bytes())) <= kinds(allocated(stored))


def test_the_files_keep_their_names_and_layout(today):
    def column(data, separator, index):
        return [line.split(separator)[index] for line in data.splitlines()]

    stored = contents(ALLOCATED)
    assert stored["seats.csv"].splitlines() == today["seats.csv"].splitlines()
    assert column(stored["divisors.csv"], b",", slice(2)) == column(today["divisors.csv"], b",", slice(2))
    assert set(column(stored["SHA256SUMS"], b"  ", 1)) <= set(column(today["SHA256SUMS"], b"  ", 1))


@pytest.mark.parametrize(
    ("folder", "call"),
    [
        ("fit", ["fit", STORED / "fit-input" / "direct.csv", "--round"]),
        ("no-fit", ["fit", STORED / "fit-input" / "oscillates.csv"]),
        ("margins", ["margins", STORED / "margins-input.csv"]),
    ],
)
def test_fit_and_margins_keep_their_files_keys_and_columns(folder, call, tmp_path):
    run(*call, "--out", tmp_path)
    stored, written = contents(STORED / folder), contents(tmp_path)
    assert stored.keys() <= written.keys()
    for name, data in stored.items():
        if name.endswith(".json"):
            assert kinds(json.loads(data)) <= kinds(json.loads(written[name]))
        elif name.endswith(".csv"):
            old, new = data.splitlines(), written[name].splitlines()
            assert (old[0], len(old)) == (new[0], len(new))


@pytest.mark.parametrize("words", [["fit.csv"], ["fit.xlsx", "--sheet", "Fitted table"]])
def test_a_stored_fit_is_read_again(words):
    fit = json.loads(run("fit", STORED / "fit" / words[0], *words[1:], "--json").stdout)
    # By hand: these weights have the cross ratio 4, as has this table with the totals 3.
    assert [*fit["table"][0], *fit["table"][1]] == pytest.approx([2, 1, 1, 2])
    assert fit["columns"] == ["Grün", "=Blue"]
