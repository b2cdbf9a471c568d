"""--where, --absent, --rename and --others, and the table of election.toml that keeps them."""

import gzip
import json
import re
import shlex
import tomllib
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

import biprop
from biprop.readers.inputs import SETTINGS, ReadOptions
from biprop.readers.load import read_documents, read_inputs, understood
from biprop.readers.settings.reading_table import reading_of, reading_table
from tests.command import run, save
from tests.support.paths import ROOT, SHARED, needs_shared
from tests.support.sheet_cases import EXPECTED, WIDE, contents, read, refusal, said, text_file, workbook

PAGE = (ROOT / "docs" / "reading-options.md").read_text("utf-8")
YEARS = (
    "year,district,seats,party,votes\n"
    "2001,Hill,4,Ash,900\n2001,Hill,4,Elm,100\n2005,Hill,4,Ash,250\n2005,Hill,4,Elm,750\n"
    "2005,Dale,2,Ash,30\n2005,Dale,2,Elm,40\n"
)
HILL, DALE = {"Hill": (4, {"Ash": 250, "Elm": 750})}, {"Dale": (2, {"Ash": 30, "Elm": 40})}
CITY = "district,seats,CVP,BDP,E=mc2\nKreis 1+2,3,500,100,300\nKreis 3,2,200,,400\nLand,4,600,50,70\n"
BAZI = "=TITEL= T\n=METHODE= DivStd\n=DISTRIKT= A\n=MANDATE= 3\n=DATEN=\nRed 70\nBlue 20\nTeal 10\n=ENDE=\n"

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def folder(settings, votes=YEARS, **tables):
    files = [text_file(text, f"{name}.csv") for name, text in tables.items()]
    return [text_file(votes), text_file(settings, "election.toml"), *files]


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        (["year=2005"], HILL | DALE),
        (["a=2005"], HILL | DALE),
        (["YEAR = 2005", "district=dale"], DALE),
        (["year=2005", "district=Hill", "B=Dale"], HILL | DALE),
        (["year=2005", "party=Elm", "seats=2"], {"Dale": (2, {"Elm": 40})}),
    ],
)
def test_values_of_one_column_are_alternatives_and_all_columns_must_agree(where, expected):
    assert contents(read(YEARS, where=tuple(where))) == expected


@pytest.mark.parametrize(
    ("content", "where"),
    [
        ("Jg,district,seats,Red,Green\n19,North,3,1,1\n23,North,3,1200,\n23,South,4,700,2100\n", "Jg=23"),
        ("Art,Ding,seats,Red,Green\nalt,North,3,1,1\nneu,North,3,1200,\nneu,South,4,700,2100\n", "Art=neu"),
        ("a=b,district,seats,Red,Green\nx,North,3,1,1\n=y,North,3,1200,\n=y,South,4,700,2100\n", "a=b==y"),
        (
            "Jg,district,seats,Red,Green\n19,North,3,1,1\n,South,4,1,1\n23,North,3,1200,\n,South,4,700,2100\n",
            "Jg=23",
        ),
        ("party,Was,North,South\nseats,,3,4\nRed,n,1200,700\n,%,100,25\nGreen,n,,2100\n,%,,75\n", "Was=n"),
    ],
    ids=["a year is no party", "a kind is no district", "equals signs", "merged cells", "the row of seats"],
)
def test_the_rows_of_any_table_are_chosen(content, where):
    dossier = read(content, where=(where,))
    assert contents(dossier) == EXPECTED
    assert dossier.election.left_out == ()
    assert not any(notice.prominent for notice in dossier.remarks)


def test_rows_are_chosen_in_records_and_workbooks_too():
    heading, *rows = [line.split(",") for line in YEARS.splitlines()]
    rows = [[int(cell) if cell.isdigit() else cell for cell in row] for row in rows]
    records = json.dumps({"results": [dict(zip(heading, row, strict=True)) for row in rows]})
    for content in records, workbook(Notes=[["Provisional"]], Votes=[heading, *rows]):
        assert contents(read(content, where=("year=2005",))) == HILL | DALE


def test_a_fault_keeps_the_row_of_the_file():
    (fault,) = refusal(read, YEARS.replace("750", "-7").replace("900", "-9"), where=("year=2005",)).faults
    assert (fault.cell, str(fault.place)) == ((4, 4), "line 5, column E")


@pytest.mark.parametrize(
    ("where", "words"),
    [
        (
            ["yaer=2005"],
            'no column "yaer" for where=. The columns are "year", "district", "seats", "party" and',
        ),
        (["year=2006"], 'No row has "2006" under "year". For where=, the column has "2001" and "2005".'),
        (["2005"], "needs a column and a value"),
        (["year=2001", "district=Dale"], 'no row where "year" is "2001" and "district" is "Dale"'),
    ],
)
def test_a_condition_that_cannot_be_met_says_what_there_is(where, words):
    assert words in str(refusal(read, YEARS, where=tuple(where)))


def test_a_heading_that_comes_twice_is_not_guessed():
    content = "x,x,district,seats,Red\na,b,North,3,5\n"
    assert "by its letter: A or B" in str(refusal(read, content, where=("x=a",)))


def test_rows_without_a_value_are_pointed_out():
    content = YEARS.replace("2005,Dale", ",Dale")
    (notice,) = [notice for notice in read(content, where=("year=2005",)).remarks if notice.prominent]
    assert notice.text().startswith('Rows 6 and 7 have nothing under "year"')
    assert contents(read(content, where=("year=2005", *notice.remedies[0].choices))) == HILL | DALE


@pytest.mark.parametrize(
    "content",
    [
        "district,seats,Red,nc\nnc,3,1200,nc\nSouth,4,700,2100\n",
        "party,nc,South\nseats,3,4\nRed,1200,700\nnc,NC,2100\n",
        "district,seats,party,votes\nnc,3,Red,1200\nnc,3,nc,nc\nSouth,4,Red,700\nSouth,4,nc,2100\n",
    ],
)
def test_the_text_for_absent_replaces_figures_and_never_names(content):
    dossier = read(content, absent=("nc", "unused"))
    assert contents(dossier) == {"nc": (3, {"Red": 1200}), "South": (4, {"Red": 700, "nc": 2100})}
    assert 'read as "did not stand"' in said(dossier)


def test_a_figure_may_mean_absent_while_a_party_has_it_for_its_number():
    content = "district,seats,party,votes\nNorth,3,0,1200\nNorth,3,1,0\nSouth,4,1,5\n"
    assert contents(read(content, absent=("0",))) == {"North": (3, {"0": 1200}), "South": (4, {"1": 5})}


def test_names_with_plus_and_equals_signs_are_joined_and_renamed():
    dossier = read(CITY, rename=("cvp+BDP=Mitte", "Kreis 1+2+Kreis 3=City", "E=mc2=1+1=2"))
    assert contents(dossier) == {
        "City": (5, {"Mitte": 800, "1+1=2": 700}),
        "Land": (4, {"Mitte": 650, "1+1=2": 70}),
    }
    assert '"CVP" and "BDP" count as the party "Mitte"' in said(dossier)
    assert '"Kreis 1+2" and "Kreis 3" count as the district "City" with 5 seats' in said(dossier)


def test_all_renames_happen_at_once():
    assert contents(read(WIDE, rename=("Red=Green", "Green=Red")))["North"] == (3, {"Green": 1200})


@pytest.mark.parametrize("rename", ["RED=Red", "Red+RED=Red"])
def test_parties_that_differ_in_case_alone_are_joined(rename):
    content = "district,seats,party,votes\nNorth,3,Red,1200\nSouth,4,RED,700\nSouth,4,Green,2100\n"
    assert contents(read(content, rename=(rename,))) == EXPECTED


@pytest.mark.parametrize("spelling", ["Sotuh", "SOUTH"])
def test_a_district_in_two_spellings_has_its_seats_once(spelling):
    content = f"district,seats,party,votes\nNorth,3,Red,1200\nSouth,4,Red,700\n{spelling},4,Green,2100\n"
    assert contents(read(content, rename=(f"{spelling}=South",))) == EXPECTED


@pytest.mark.parametrize(
    "seats",
    ["A,1\nB,2\nS,4\n", "North,3\nSouth,4\n", "North,3\nS,4\n", "North,South\n3,4\n"],
)
def test_the_districts_seats_may_have_either_names(seats):
    content = "district,Red,Green\nA,1000,\nB,200,\nS,700,2100\n"
    assert contents(read(content, rename=("A+B=North", "S=South"), district_seats=seats)) == EXPECTED


@pytest.mark.parametrize(
    ("rename", "words"),
    [
        (["CVP+BPD=Mitte"], '"BPD" is not among the names here.'),
        (["CVP"], "needs the old name and the new"),
        (["CVP="], "needs the old name and the new"),
        (["CVP+Land=X"], "only parties, or only districts"),
        (["CVP=A", "CVP+BDP=B"], 'gives "CVP" two new names'),
    ],
)
def test_a_wrong_rename_is_refused(rename, words):
    error = refusal(read, CITY, rename=tuple(rename))
    assert words in str(error)
    assert error.faults[0].file == "votes.csv"


OLD_NAMES = {
    "candidates": "district,party,name,votes\nKreis 3,CVP,Ada,9\nLand,BDP,Bea,7\n",
    "party_seats": "party,seats\nCVP,5\nBDP,1\nE=mc2,3\n",
    "official_seats": "district,CVP,BDP,E=mc2\nKreis 1+2,1,1,1\nKreis 3,0,0,2\nLand,4,0,0\n",
}
NEW_NAMES = {
    "candidates": "district,party,name,votes\nCity,Mitte,Ada,9\nLand,Mitte,Bea,7\n",
    "party_seats": "party,seats\nMitte,6\nE=mc2,3\n",
    "official_seats": "district,Mitte,E=mc2\nCity,2,3\nLand,4,0\n",
}
JOINED = ("CVP+BDP=Mitte", "Kreis 1+2+Kreis 3=City")


@pytest.mark.parametrize(("tables", "party"), [(OLD_NAMES, "CVP"), (NEW_NAMES, "Mitte")])
def test_the_tables_of_a_folder_follow(tables, party):
    dossier = read_documents(
        folder(f'[colours]\n{party} = "#ff8800"', CITY, **tables), ReadOptions(rename=JOINED)
    )
    election = dossier.election
    assert [(one.district, one.party) for one in election.candidates] == [
        ("City", "Mitte"),
        ("Land", "Mitte"),
    ]
    assert (election.party_seats, election.looks.colours) == ((6, 3), {"Mitte": "#ff8800"})
    won = {name: seats for name, seats in dossier.claim.seats.items() if seats}
    assert won == {("City", "Mitte"): 2, ("City", "E=mc2"): 3, ("Land", "Mitte"): 4}


@pytest.mark.parametrize("tables", [OLD_NAMES, NEW_NAMES])
def test_the_tables_of_a_command_follow(tables):
    files = {name: save(f"{name}.csv", text) for name, text in tables.items()}
    words = ["verify", save("votes.csv", CITY), "--rules", "plain", "--seats", files["official_seats"]]
    words += ["--party-seats", files["party_seats"], "--rename", JOINED[0], "--rename", JOINED[1]]
    assert run(*words).exit_code == 0


def test_other_formats_are_renamed_too():
    dossier = read(BAZI, rename=("Blue+Teal=Sea",), others=("Sea",))
    assert contents(dossier) == {"A": (3, {"Red": 70, "Sea": 30})}
    assert dossier.election.others == {"Sea"}


@pytest.mark.parametrize("name", ["bdp", "Rest"])
def test_unrelated_lists_go_by_either_name(name):
    assert read(CITY, others=(name,), rename=("BDP=Rest",)).election.others == {"Rest"}


def test_unrelated_lists_must_be_in_the_votes():
    assert 'no party "Rest" for others=. The parties are CVP' in str(refusal(read, CITY, others=("Rest",)))


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (BAZI, {"where": ("a=b",)}),
        (BAZI, {"absent": ("x",)}),
        (BAZI, {"votes_column": "x"}),
        (WIDE, {"election": "x"}),
    ],
)
def test_an_option_is_never_ignored(content, options):
    (setting,) = options
    # Calls with the options of version 1.0.0 keep working, so these only get a note.
    is_new = setting in ("where", "absent")
    told = refusal(read, content, **options) if is_new else read(content, **options).advice[0]
    assert told.text("en", "command").endswith(f"--{setting}.".replace("_", "-"))


def test_what_the_options_did_is_published_and_the_result_verifies():
    words = ["--where", "year=2005", "--rename", "Ash=Oak", "--rules", "plain", "--out", "out"]
    assert run("allocate", save("votes.csv", YEARS), *words).exit_code == 0
    stored = said(read_inputs([Path.cwd() / "out" / "result.json"], ReadOptions()))
    assert 'only the rows where "year" is "2005" were taken: 4 of 6' in stored
    assert '"Ash" counts as the party "Oak"' in stored
    assert run("verify", "out/result.json").exit_code == 0
    assert run("verify", "out/result.json", "--votes", "votes.csv", *words[:4]).exit_code == 0
    assert run("verify", "out/result.json", "--where", "year=2005").exit_code == 2


def test_the_library_takes_texts_and_dicts():
    file = save("votes.csv", YEARS)
    for where, rename in ("year=2005", ["Ash+Elm=Tree"]), ({"year": [2005]}, {"Ash+Elm": "Tree"}):
        assert biprop.read(file, where=where, rename=rename).votes["Tree"].tolist() == [1000, 70]


def test_the_parties_are_named_in_one_bounded_line():
    names = [f"{number}{'x' * 200}" for number in range(50)]
    line = str(understood(read(f"district,seats,{','.join(names)}\nNorth,3{',7' * 50}\n").election))
    assert line.endswith("30 more.")
    assert len(line) < 1400


def test_the_table_keeps_every_option():
    options = ReadOptions(
        layout="long", decimal_mark="point", district_seats=text_file("", "seats.csv")
    ).with_settings((name, 'a "b" \\ ü\x7f😀') for name in SETTINGS - {"layout", "decimal_mark"})
    written = reading_table(replace(options, district_seats=text_file("x", "far/seats.csv")))
    assert reading_of("election.toml", tomllib.loads(written)["reading"]) == options


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({}, {"Hill": (4, {"Oak": 900, "Elm": 100})}),
        ({"where": ("year=2005",), "rename": ("Ash=Ash",)}, HILL | DALE),
        (
            {"where": ("party=Ash",), "leave_out": ("seats",), "district_seats": text_file("Hill,9\n")},
            {"Hill": (9, {"Oak": 900})},
        ),
    ],
)
def test_a_call_adds_to_the_kept_options_or_replaces_them(given, expected):
    files = folder('[reading]\nvotes-column = "E"\nwhere = "year=2001"\nrename = ["Ash=Oak"]')
    assert contents(read_documents(files, ReadOptions(**given))) == expected


@pytest.mark.parametrize("path", ["mandates.csv", "../mandates.csv"])
def test_the_file_of_seats_is_found_from_the_folder(path):
    save("2023/export.csv", "district,Red,Green\nNorth,1200,\nSouth,700,2100\n")
    save("2023/election.toml", f'[reading]\ndistrict_seats = "{path}"')
    save(f"2023/{path}", "North,3\nSouth,4\n")
    dossier = read_inputs([Path.cwd() / "2023"], ReadOptions())
    assert contents(dossier) == EXPECTED
    assert [name for name, _ in dossier.election.provenance.checksums][:2] == ["export.csv", "mandates.csv"]
    assert biprop.read("2023").district_seats.tolist() == [3, 4]


def test_an_upload_names_only_another_upload():
    settings = f'[reading]\ndistrict_seats = "{save("mandates.csv", "North,3")}"'
    assert "not among the files given" in str(refusal(read_documents, folder(settings, WIDE), ReadOptions()))
    files = folder(
        settings, "district,Red,Green\nNorth,1200,\nSouth,700,2100\n", mandates="North,3\nSouth,4\n"
    )
    assert contents(read_documents(files, ReadOptions())) == EXPECTED


def test_all_faults_of_the_table_are_reported():
    settings = '[reading]\nwere = "a"\nlayout = "wide"\nsheet = ["a"]\n'
    settings += 'keep = [true]\nleave-out = "a"\nleave_out = "b"'
    faults = [fault.text() for fault in refusal(read_documents, folder(settings), ReadOptions()).faults]
    keys = [re.match(r'election.toml, key "\[reading] (\w+)"', fault)[1] for fault in faults]
    assert keys == ["were", "layout", "sheet", "keep", "leave_out"]


def test_the_table_of_the_manual():
    settings = re.search(r"(?s)```toml\n(.*?)```", PAGE)[1]
    votes = "year,district,Partei,votes\n2019,North,Red,1\n2023,North,Red,1200\n2023,North,Green,n.c.\n"
    files = folder(
        settings, votes + "2023,South,Red,700\n2023,South,Green,2100\n", cantons="North,3\nSouth,4\n"
    )
    assert contents(read_documents(files, ReadOptions())) == EXPECTED


@needs_shared
def test_the_national_council_straight_from_the_federal_feed():
    feed = SHARED / "formats" / "bfs" / "national-council-2023-lists.json.gz"
    seats = Counter()
    for record in json.loads(gzip.decompress(feed.read_bytes()))["level_kantone"]:
        seats[record["kanton_bezeichnung"]] += record["anzahl_gewaehlte"] or 0
    save("cantons.csv", "canton,seats\n" + "".join(f"{name},{count}\n" for name, count in seats.items()))
    example = re.search(r"(?s)```sh national-council\n(.*?)```", PAGE)[1]
    _, command, _, *options = shlex.split(example.replace("\\\n", ""))
    outcome = run(command, feed, *options, "--json")
    assert outcome.exit_code == 0, outcome.stderr
    assert re.search(r"(Understood: .*), …", PAGE)[1] in outcome.stderr
    result = json.loads(outcome.stdout)
    won = dict(zip(result["parties"], result["party_seats"], strict=True))
    assert (won["Others"], sum(won.values())) == (0, 200)
