"""Election folders, rules files and lot files."""

import hashlib
from fractions import Fraction

import pytest

from biprop.model.lots import Decision
from biprop.model.rules import Rules
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import read_inputs
from biprop.readers.settings.lot_file import read_lots
from biprop.readers.settings.rules_file import read_rules
from tests.support.sheet_cases import EXPECTED, WIDE, contents, refusal, said, text_file

SETTINGS = """format = 1
title = "Wahl"
date = 2023-02-12
rules = "Zurich"
[colours]
Red = "#FF0000"
Blue = "#0000ff"
[[lot]]
tie = "lower-1"
drawn = 2
"""
BAZI = """=METHOD= DivStd
=DISTRICTOPTION= biprop
=DISTRICT= North
=SEATS= 3
=DATA= Rot 1200
=DISTRICT= South
=SEATS= 4
=DATA=
Red 700
Green 2100
=DISTRICT= East
=SEATS= 1
=DATA= Red 5
=END=
"""


@pytest.fixture
def folder(tmp_path):
    def read(files, **options):
        for name, content in files.items():
            (tmp_path / name).write_bytes(content.encode())
        return read_inputs([tmp_path], ReadOptions(**options))

    return read


def test_a_folder_gives_all_its_parts(folder):
    files = {
        "votes.csv": WIDE,
        "election.toml": SETTINGS,
        "official-divisors.csv": "kind,name,divisor\nparty,Red,1.027\n",
        "official-seats.csv": "district,Red\nNorth,3\n",
        "party-seats.csv": "party,seats\nGreen,7\n",
    }
    reading = folder({**files, "seats.csv": "an earlier output", "~$votes.xlsx": "Excel's lock"})
    election = reading.election
    assert contents(reading) == EXPECTED
    assert (election.looks.title, election.looks.date, election.looks.colours) == (
        "Wahl",
        "2023-02-12",
        {"Red": "#ff0000"},
    )
    assert (reading.rules, election.party_seats, reading.decisions[0].drawn) == (
        Rules("zurich"),
        (0, 7),
        (2,),
    )
    assert (reading.claim.seats, reading.claim.party_divisors) == (
        {("North", "Red"): 3},
        {"Red": Fraction("1.027")},
    )
    assert list(election.provenance.checksums) == [
        (name, hashlib.sha256(text.encode()).hexdigest()) for name, text in files.items()
    ]
    assert [path.name for path in reading.paths] == list(files)
    assert "Blue" in said(reading)


def test_spellings_join_parties_even_where_only_the_case_differs(folder):
    votes = "district,seats,party,votes\nNorth,3,RED,1200\nSouth,4,Red,700\nSouth,4,Grün,2100\n"
    settings = '[spellings]\nRED = "Red"\n"Grün" = "Green"\n'
    assert contents(folder({"votes.csv": votes, "election.toml": settings})) == EXPECTED


def test_other_formats_take_spellings_and_leave_out_too(folder):
    files = {"night.bazi": BAZI, "election.toml.txt": '[spellings]\nRot = "Red"\n'}
    assert contents(folder(files, leave_out=("East",))) == EXPECTED
    assert 'no "West"' in str(refusal(folder, files, leave_out=("West",)))


def test_a_district_left_out_may_stay_in_the_tables_beside(folder):
    files = {"votes.csv": "district,Red\nNorth,5\nEast,\n", "district-seats.csv": "North,3\nEast,1\n"}
    reading = folder({**files, "official-seats.csv": "district,Red\nNorth,3\nEast,1\n"}, leave_out=("East",))
    assert (contents(reading), reading.claim.seats) == ({"North": (3, {"Red": 5})}, {("North", "Red"): 3})


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"election.toml": ""}, "no votes here"),
        ({"a.csv": WIDE, "b.csv": "district,seats\nNorth,3\nSouth,4\n"}, "cannot be read together"),
        ({"votes.csv": WIDE, "election.toml": "format = 2\nnew = 1"}, "format 2"),
        ({"votes.csv": WIDE, "election.toml": "titel = 1"}, 'key "titel": There is no such key'),
        ({"votes.csv": WIDE, "election.toml": 'rules = "zurch"'}, 'Did you mean "zurich"'),
        ({"votes.csv": WIDE, "election.toml": '[colours]\nRed = "red"'}, "no colour"),
        ({"votes.csv": WIDE, "election.toml": '[spellings]\nRed = "Green"'}, "both stood in South"),
    ],
)
def test_faults_of_a_folder(folder, files, words):
    assert words in str(refusal(folder, files))


def test_candidates_take_the_spellings_and_options_and_name_the_rows_left_out(folder):
    files = {
        "votes.csv": WIDE + "East,1,5,6\n",
        "election.toml": '[spellings]\nVert = "Green"\n',
        "candidates.csv": "district;party;name;votes\nSouth;Vert;Eva;2.000\n;;Total;2.000\nEast;Red;Urs;5\n",
    }
    reading = folder(files, decimal_mark="comma", leave_out=("East",))
    assert [(person.party, person.name, person.votes) for person in reading.election.candidates] == [
        ("Green", "Eva", 2000)
    ]
    assert "left out as a note or a total: row 3." in said(reading)


def test_a_party_without_seats_need_not_be_among_the_votes(folder):
    files = {
        "votes.csv": WIDE,
        "official-seats.csv": "district,Blue,Red,Green\nNorth,0,3,\nSouth,,1,3\n",
        "party-seats.csv": "party,seats\nBlue,0\nRed,4\nGreen,3\n",
    }
    reading = folder(files)
    assert reading.claim.seats == {("North", "Red"): 3, ("South", "Red"): 1, ("South", "Green"): 3}
    assert reading.election.party_seats == (4, 3)
    seated = files | {"official-seats.csv": "district,Blue,Red\nNorth,1,2\n"}
    assert 'no party "Blue"' in str(refusal(folder, seated))


def test_election_toml_stands_for_its_folder(folder, tmp_path):
    folder({"votes.csv": WIDE, "election.toml": SETTINGS})
    assert contents(read_inputs([tmp_path / "election.toml"], ReadOptions())) == EXPECTED


def test_a_missing_file_is_named(tmp_path):
    assert "nothing.csv: There is no such file" in str(
        refusal(read_inputs, [tmp_path / "nothing.csv"], ReadOptions())
    )
    assert "no such file" in str(refusal(read_rules, "nothing.toml"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_rules_file_as_windows_saves_it(tmp_path, encoding):
    text = 'format = "1"\r\n# Für Zürich\r\nbase = "ZURICH"\r\ndistrict_quorum\u00a0= 2.2\r\n'
    (tmp_path / "rules.toml").write_bytes(text.encode(encoding))
    assert read_rules(str(tmp_path / "rules.toml")) == Rules("zurich", district_quorum="2.2")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("winner_seats = true", 'rules.toml, key "winner_seats": There is no such rule'),
        ("self = 1", 'key "self"'),
        ("\ndistrict_quorum = 5%", "line 2: This is not valid TOML: district_quorum = 5%"),
        ("base = “zurich”", "typographic"),
        ("quorum = 'any'\nquorum = 'all'", "second time"),
    ],
)
def test_faults_of_a_rules_file(text, words):
    assert words in str(refusal(read_rules, text_file(text, "rules.toml")))


def test_lots():
    text = """
        [[lot]]
        tie = "a"
        drawn = [2, "Red"]
        note = "by the clerk"
        [[lot]]
        tie = "b"
        drawn = []
        [[lot]]
        tie = "c"
        drawn = "Red"
        seed = "7"
    """
    assert read_lots(text_file(text, "lot.toml")) == (
        Decision("a", (2, "Red"), "by the clerk", None, "lot.toml"),
        Decision("c", ("Red",), "", "7", "lot.toml"),
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[[lot]]\ndrawn = [1]", 'lot 1, key "tie"'),
        ("[[lot]]\ntie = 'a'\ndrawn = [true]", 'key "drawn"'),
        ("[[lot]]\ntie = 'a'\ndrawm = [1]", 'key "drawm"'),
        ("lot = 1", "[[lot]]"),
        ("base = 'zurich'", "no such key"),
    ],
)
def test_faults_of_a_lot_file(text, words):
    assert words in str(refusal(read_lots, text_file(text, "lot.toml")))
