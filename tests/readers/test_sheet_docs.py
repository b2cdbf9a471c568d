"""Every example in docs/spreadsheets.md is read."""

import re
from dataclasses import fields
from fractions import Fraction

import pytest

from biprop.readers.inputs import ReadOptions
from biprop.readers.load import read_documents, understood
from biprop.readers.tables.side_tables import read_divisors, read_party_seats, read_seats
from tests.support.paths import ROOT
from tests.support.sheet_cases import EXPECTED, WIDE, contents, read, text_file

PAGE = (ROOT / "docs" / "spreadsheets.md").read_text("utf-8")


def examples(kind):
    found = re.findall(f"```{kind}\n(.*?)```", PAGE, re.DOTALL)
    assert found
    return found


@pytest.mark.parametrize("table", examples("csv"))
def test_each_layout_holds_the_same_election(table):
    reading = read(table)
    assert contents(reading) == EXPECTED
    assert str(understood(reading.election)) in PAGE


def test_the_tables_beside_the_votes():
    election = read(WIDE).election
    party_seats, seats, divisors = (
        text_file(*examples(f"csv {kind}")) for kind in ("party-seats", "seats", "divisors")
    )
    assert read_party_seats(party_seats, election) == (4, 3)
    assert read_seats(seats, election).seats["South", "Green"] == 3
    assert read_divisors(divisors, election).party_divisors["Red"] == Fraction("1.027")
    votes = "district,Red,Green\nNorth,1200,\nSouth,700,2100\n"
    assert contents(read(votes, district_seats=examples("csv district-seats")[0])) == EXPECTED


def test_the_settings():
    files = [text_file(WIDE.replace("Green", "Les Verts")), text_file(*examples("toml"), "election.toml")]
    reading = read_documents(files, ReadOptions())
    assert (contents(reading), reading.rules.base, len(reading.decisions)) == (EXPECTED, "zurich", 1)


def test_every_option_for_spreadsheets_is_explained():
    options = [field.name.replace("_", "-") for field in fields(ReadOptions) if field.name != "election"]
    assert [option for option in options if f"`--{option}" not in PAGE] == []
