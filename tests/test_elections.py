"""Every folder in elections/ is a test. The checks here use nothing of biprop but what it prints."""

import csv
import json
from fractions import Fraction

import pytest

from biprop.exact import exact_text
from biprop.law.allocate import allocate
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import read_inputs
from tests.command import run
from tests.support.paths import ELECTIONS, ROOT

each_election = pytest.mark.parametrize("folder", ELECTIONS, ids=lambda folder: folder.name)


def cells(path):
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    lists = {(row["district"], party): text for row in rows for party, text in list(row.items())[1:]}
    return {name: Fraction(text or 0) for name, text in lists.items() if name[1] != "seats"}


def rounded(quotient):
    assert quotient.denominator != 2, "exactly on a signpost"
    return round(quotient)


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    folders = {folder: tmp_path_factory.mktemp(folder.name) for folder in ELECTIONS}
    assert [run("allocate", each, "--out", out).exit_code for each, out in folders.items()] == [0] * len(
        folders
    )
    return folders


def test_no_folder_escapes_these_tests():
    assert sorted(path for path in (ROOT / "elections").iterdir() if path.is_dir()) == ELECTIONS
    assert len(ELECTIONS) >= 8


@each_election
def test_the_seats_are_the_official_ones(folder, published):
    assert cells(published[folder] / "seats.csv") == cells(folder / "official-seats.csv")


@each_election
def test_the_printed_divisors_reproduce_every_cell(folder, published):
    with (published[folder] / "divisors.csv").open(encoding="utf-8", newline="") as file:
        divisors = {(row["kind"], row["name"]): Fraction(row["divisor"]) for row in csv.DictReader(file)}
    lifted = json.loads((published[folder] / "result.json").read_bytes())["lifted"]
    votes, official = cells(folder / "votes.csv"), cells(folder / "official-seats.csv")
    for (district, party), seats in official.items():
        if ("party", party) not in divisors:
            assert seats == 0
            continue
        quotient = votes[district, party] / divisors["district", district] / divisors["party", party]
        if [district, party] in lifted:
            assert (rounded(quotient), seats) == (0, 1)
            assert votes[district, party] == max(own for name, own in votes.items() if name[0] == district)
        else:
            assert rounded(quotient) == seats, (district, party)


@each_election
def test_the_election_key_reproduces_the_seats_of_the_parties(folder, published):
    result = json.loads((published[folder] / "result.json").read_bytes())
    votes, official = cells(folder / "votes.csv"), cells(folder / "official-seats.csv")
    sizes = {name: sum(official[name, party] for party in result["parties"]) for name in result["districts"]}
    for party in set(result["parties"]) - set(result["below_quorum"]):
        numbers = [votes[district, party] / size for district, size in sizes.items()]
        if result["rules"]["round_voter_numbers"]:
            numbers = [int(number + Fraction(1, 2)) for number in numbers]
        seats = sum(official[district, party] for district in sizes)
        assert rounded(sum(numbers) / Fraction(result["election_key"])) == seats


@each_election
def test_the_folder_says_what_it_is_and_where_it_comes_from(folder, published):
    result = json.loads((published[folder] / "result.json").read_bytes())
    assert all(result[key] for key in ("title", "date", "source"))
    assert result["rules"]["base"] != "plain"


@each_election
@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_terminal_result_fits_into_80_columns_in_one_piece(folder, language):
    lines = run("allocate", folder, "--lang", language).stdout.splitlines()
    assert max(map(len, lines)) <= 80
    assert sum(line.startswith("Total ") for line in lines) == 2


# Significant digits in all divisors together: the best of BAZI, the counting software and the publication.
FEWEST_ELSEWHERE = {
    "zurich-2023": 63,
    "zurich-2019": 61,
    "zurich-city-2018": 35,
    "zurich-city-2014": 44,
    "zug-2018": 32,
    "uri-2020": 17,
}


def test_the_divisors_are_shorter_than_those_of_other_programs():
    digits = {}
    for name in FEWEST_ELSEWHERE:
        reading = read_inputs([ROOT / "elections" / name], ReadOptions())
        divisors = allocate(reading.election, reading.rules).divisors
        printed = [exact_text(each) for each in divisors.districts + divisors.parties if each]
        digits[name] = sum(len(text.replace(".", "").strip("0")) for text in printed)
    assert [name for name in digits if digits[name] > FEWEST_ELSEWHERE[name]] == []
    assert sum(digits.values()) <= 0.85 * sum(FEWEST_ELSEWHERE.values())
