"""Several files of one election, the list of the units that must report, and the seats filled by majority."""

import json
import re
from itertools import permutations

import pytest

import biprop
from biprop.model.election import MajoritySeats
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import read_documents
from biprop.readers.versions import UnitTwice
from tests.command import flowing, run, save
from tests.readers.test_counting_units import BY_PARTIES, LONG, PEOPLE, UNITS, outstanding, totals, votes_of
from tests.support.paths import ROOT
from tests.support.sheet_cases import WIDE, contents, refusal, said, text_file, workbook

AA = "Wahlkreis,Gemeinde,Sitze,Liste,Stimmen\nNord,Aa,3,Rot,700\nNord,Aa,3,Grün,200\n"
BACH = "Wahlkreis;Gemeinde;GRÜN;Rot\nNord;Bach;400;500\n"
CHAM = "district,commune,seats,Rot,Grün\nSüd,Cham,4,700,2100\n"
ALL = {"Nord": (3, {"Rot": 1200, "Grün": 600}), "Süd": (4, {"Rot": 700, "Grün": 2100})}
ROSTER = "Wahlkreis,Gemeinde,Sitze\nNord,Aa,3\nNord,Bach,3\nSüd,Cham,4\n"


def added(options=None, **files):
    documents = [text_file(text, name.replace("_", "-") + ".csv") for name, text in files.items()]
    return read_documents(documents, ReadOptions(**options or {}))


def test_files_of_any_layout_add_up_in_any_order():
    readings = [added(**dict(files)) for files in permutations({"a": AA, "b": BACH, "c": CHAM}.items())]
    assert (contents(readings[0]), votes_of(readings[0]), outstanding(readings[0])) == (ALL, UNITS, [])
    seen = [(e.districts, e.parties, e.units, e.provenance) for e in (own.election for own in readings)]
    assert all(one == seen[0] for one in seen)
    assert readings[0].advice[0].remedies[0].setting == "units"


def test_files_of_different_districts_add_up():
    north, south = "district,seats,Red\nNorth,3,1200\n", "Partei,South\nSitze,4\nRed,700\nGreen,2100\n"
    assert contents(added(a=north, b=south)) == contents(added(votes=WIDE))


def test_a_unit_that_comes_twice_alike_counts_once():
    dossier = added(a=AA, whole=BY_PARTIES)
    assert contents(dossier) == ALL
    assert "Aa comes with the same figures in a.csv and whole.csv, and counts once." in said(dossier)


def test_a_blank_row_is_filled_by_another_file():
    dossier = added(b=BACH, whole=BY_PARTIES.replace("500,400", ","))
    assert (contents(dossier), outstanding(dossier)) == (ALL, [])


@pytest.mark.parametrize(
    "blank",
    [
        "Gemeinde;Rot;Grün\nBach;;\n",
        "Kantonsratswahl 2027\n\nGemeinde;Rot;Grün\nBach;;\n",
        "Stimmberechtigte;1200\n\nGemeinde;Rot;Grün\nBach;;\n",
        "Gemeinde;Rot;Grün\nBach;-;-\n",
        "Wahlkreis;Gemeinde;Rot;Grün\nNord;Bach;0;–\n",
        "Partei;Bach\nRot;\nGrün;\n",
        "Liste;Stimmen\nRot;\nGrün;\n",
    ],
)
def test_a_blank_report_leaves_its_unit_outstanding(blank):
    dossier = added({"units": text_file(ROSTER, "units.csv")}, a=AA, bach=blank, c=CHAM)
    assert contents(dossier) == ALL | {"Nord": (3, {"Rot": 700, "Grün": 200})}
    assert [unit.name for unit in dossier.election.outstanding_units] == ["Bach"]


def test_a_unit_where_nobody_voted_says_so_by_its_ballots():
    nobody = "Wahlkreis;Gemeinde;Gültige Wahlzettel;Rot;Grün\nNord;Bach;0;-;-\n"
    assert outstanding(added(a=AA, b=nobody, c=CHAM)) == []


def test_settings_beside_a_file_of_votes_are_not_passed_over_in_silence(tmp_path):
    (tmp_path / "night").mkdir()
    votes, part = save(tmp_path / "votes.csv", WIDE), save(tmp_path / "night" / "votes" / "all.csv", WIDE)
    assert "election.toml" not in run("allocate", votes).stderr
    for folder, file in (tmp_path, votes), (tmp_path / "night", part):
        save(folder / "election.toml", 'title = "Council"')
        assert "election.toml is not read" in flowing(run("allocate", file).stderr)
        whole = run("allocate", folder)
        assert "election.toml" not in whole.stderr and "Council" in whole.stdout


@pytest.mark.parametrize(
    ("stray", "has_list", "is_named"),
    [
        ("Aa korrigiert.xlsx", True, True),
        ("Korrekturen/02_aa.csv", True, True),
        ("Gemeinden.csv", False, True),
        ("Gemeinden.csv", True, False),
        ("Aargau.csv", True, False),
        ("Aa.pdf", True, False),
        ("results/seats.csv", False, False),
    ],
)
def test_a_report_that_was_saved_beside_the_votes_is_named(stray, has_list, is_named, tmp_path):
    save(tmp_path / "election.toml", "final = true")
    save(tmp_path / "votes" / "aa.csv", AA)
    save(tmp_path / stray, AA)
    if has_list:
        save(tmp_path / "units.csv", ROSTER)
    said = flowing(run("allocate", tmp_path).stderr)
    assert (f"outside the folder votes: {stray}." in said, "outside the" in said) == (is_named, is_named)


def test_no_output_names_the_folder_of_an_input(tmp_path):
    (folder := tmp_path / "private").mkdir()
    save(folder / "votes" / "aa.csv", AA)
    (folder / "votes" / "cham.csv").write_bytes(CHAM.encode("cp1252"))
    save(folder / "votes" / "bach.csv", "Stimmbeteiligung;41\n\n" + BACH)
    assert run("allocate", folder, "--out", folder / "one").exit_code == 0
    stored = folder / "one" / "result.json"
    assert "cham.csv is not in UTF-8" in stored.read_text("utf-8")
    edited = save(folder / "edited.json", stored.read_text("utf-8").replace('"seal": "', '"seal": "0'))
    assert run("allocate", edited, "--out", folder / "two").exit_code == 0
    for out in "one", "two":
        assert not [file.name for file in (folder / out).glob("*.*") if b"private" in file.read_bytes()]


def test_other_figures_need_a_confirmed_correction_which_is_logged():
    files = {"a": AA, "b": BACH, "c": CHAM, "slip": BACH.replace("500", "5000")}
    (fault,) = refusal(added, **files).faults
    assert isinstance(fault, UnitTwice)
    assert (fault.district, fault.unit, fault.files) == ("Nord", "Bach", ("b.csv", "slip.csv"))
    assert "Bach has other figures in b.csv than in slip.csv: Rot 500 against 5000." in fault.text()
    confirmed = {"supersede": (fault.setting_for("b.csv")[1],)}
    dossier = added(confirmed, **files)
    assert contents(dossier) == ALL
    corrections = [remark.text() for remark in dossier.election.remarks if not remark.for_operator]
    assert corrections == ["Bach: the report was corrected (b.csv replaces slip.csv): Rot: 5000 → 500."]
    assert contents(added({"supersede": ("b.csv=slip.csv",)}, **files))["Nord"][1]["Rot"] == 5700
    # It covers neither a third version, nor its own reverse.
    assert refusal(added, confirmed, **files, third=BACH.replace("500", "501")).faults[0].unit == "Bach"
    assert refusal(added, {"supersede": fault.choices}, **files).faults[0].unit == "Bach"


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"a": AA, "b": "Wahlkreis,Sitze,Rot,Grün\nNord,3,1200,600\n"}, "would count twice"),
        ({"a": AA, "b": AA.replace("Aa,3", "Bach,4")}, "The seats of Nord are 4 here, but 3 in a.csv"),
        ({"b": BACH, "c": CHAM}, "No file gives the seats of Nord"),
        ({"b": CHAM.replace("Süd,Cham", "Sued,Zell"), "c": CHAM}, 'looks like "Sued" in b.csv'),
        ({"a": AA, "units": ROSTER.replace("Nord,Bach", "Nord.,Bach")}, '"Nord." looks like "Nord"'),
        ({"a": AA, "b": BACH.replace("500", "5oo")}, "b.csv, line 2, column D"),
        ({"b": BACH.replace("Bach", "Bachh"), "units": ROSTER}, 'Did you mean "Bach"?'),
        ({"b": BACH.replace("Bach", "Cham"), "units": ROSTER}, "but in Süd according to units.csv"),
        ({"b": BACH.replace("Nord", "Nordd"), "units": ROSTER}, 'Did you mean "Nord"?'),
        ({"b": "Wahlkreis,Rot,Grün\nNord,1200,600\n", "units": ROSTER}, "only as a whole"),
        ({"a": AA, "units": ROSTER + "Nord,aa,3\n"}, "listed twice"),
        ({"a": AA, "units": ROSTER.replace("Bach,3", "Bach,2")}, "are 2 here, but 3 above"),
        ({"a": AA, "units": "Wahlkreis,Gemeinde\n"}, "No counting unit"),
    ],
)
def test_faults(files, words):
    assert words in str(refusal(added, **files))


def test_names_that_look_alike_are_noted_and_can_be_joined():
    files = {"a": AA, "b": BACH.replace("GRÜN", "Gruen"), "c": CHAM}
    assert "Gruen and Grün count as two parties" in said(added(**files))
    joined = added({"rename": ("Gruen=Grün",)}, **files)
    assert contents(joined) == ALL
    assert "two parties" not in said(joined) and "missing" not in said(joined)
    twice = added(a=AA.replace("Aa", "Zürich"), b=AA.replace("Aa", "Zuerich"))
    assert "Zuerich and Zürich count as two counting units of Nord" in said(twice)


def test_a_candidate_of_a_list_in_two_spellings_is_one_person():
    row = "Wahlkreis,Gemeinde,Sitze,Liste,Nachname,Kandidatenstimmen,Zusatzstimmen\nNord,{},3,{},Abt,{},9\n"
    files = [
        text_file(row.format("Aa", "GPS", 70), "a.csv"),
        text_file(row.format("Bach", "Grün", 50), "b.csv"),
    ]
    files.append(text_file('[spellings]\nGPS = "Grün"\n', "election.toml"))
    assert totals(read_documents(files, ReadOptions())) == [("Abt", 120)]


def test_what_is_left_out_need_only_be_in_one_file():
    assert list(contents(added({"leave_out": ("Süd",)}, a=AA, b=BACH, c=CHAM, units=ROSTER))) == ["Nord"]
    assert outstanding(added({"leave_out": ("Bach",)}, a=AA, b=BACH, c=CHAM, units=ROSTER)) == []
    assert "Zell" in str(refusal(added, {"leave_out": ("Zell",)}, a=AA, b=BACH))


def test_the_listed_units_that_are_missing_are_outstanding():
    dossier = added(b=BACH, units=ROSTER)
    assert outstanding(dossier) == ["Aa", "Cham"]
    assert contents(dossier) == {"Nord": (3, {"Rot": 500, "GRÜN": 400}), "Süd": (4, {})}
    assert outstanding(added(votes=LONG, units=ROSTER)) == []
    assert outstanding(added(a=AA, b=BACH, district_seats="Wahlkreis,Sitze\nNord,3\nSüd,4\n")) == ["Süd"]


def test_a_commune_s_file_need_not_name_its_district():
    files = {"a": "Gemeinde,Rot,Grün\nAa,700,200\n", "Bach": "Liste,Stimmen\nRot,500\nGrün,400\n"}
    dossier = added(**files, c="Wahlkreis,Rot,Grün\nSüd,700,2100\n", units=ROSTER)
    assert (contents(dossier), votes_of(dossier), outstanding(dossier)) == (ALL, UNITS, [])


@pytest.mark.parametrize(
    ("files", "late"),
    [
        ({"c": CHAM.replace("700,2100", ","), "units": ROSTER}, ["Cham"]),
        ({"c": "Wahlkreis,Sitze,Liste,Stimmen\nSüd,4,Rot,\nSüd,4,Grün,\n"}, ["Süd"]),
        ({"c": CHAM.replace("700,2100", "-,-"), "units": ROSTER}, []),
        ({"units": ROSTER.replace("Cham", "–")}, []),
    ],
)
def test_only_dashes_say_that_a_district_had_no_list(files, late):
    dossier = added(a=AA, b=BACH, **files)
    assert (contents(dossier)["Süd"], outstanding(dossier)) == ((4, {}), late)


def test_a_folder_of_votes_with_candidates_in_files_of_their_own(tmp_path):
    header, *rows = PEOPLE.splitlines(keepends=True)
    save(tmp_path / "units.csv", ROSTER)
    save(tmp_path / "old-report.csv", "nothing")
    save(tmp_path / "votes" / "aa.csv", AA)
    assert biprop.read(tmp_path).votes.loc["Nord", "Rot"] == 700
    for name, text in {"bach": BACH, "cham": CHAM}.items():
        save(tmp_path / "votes" / f"{name}.csv", text)
    people = [
        save(tmp_path / "people" / f"{name}.csv", header + "".join(row for row in rows if name in row))
        for name in ("Aa", "Bach")
    ]
    expected = {"Abt": 700, "Baur": 350, "Caduff": 570}
    result = run(
        "allocate", tmp_path, "--rules", "swiss", "--json", *(f"--candidates={own}" for own in people)
    )
    assert json.loads(result.stdout)["partial_count"] is False
    tables = [biprop.read(tmp_path, candidates=people).candidates]
    for path in people:
        path.rename(tmp_path / "votes" / f"people-{path.name}")
    for table in *tables, biprop.read(tmp_path).candidates:
        assert dict(zip(table["name"], table["votes"], strict=True)) == expected
    assert run("allocate", tmp_path, "--rules", "swiss", "--out", tmp_path).exit_code == 0


def test_the_list_of_units_as_an_option_and_in_the_settings(tmp_path):
    votes, roster = save(tmp_path / "votes.csv", LONG), save(tmp_path / "all.csv", ROSTER + "Süd,Zell,4\n")
    save(tmp_path / "election.toml", '[reading]\nunits = "all.csv"\n')
    for words in (votes, "--units", roster), (votes, roster, "--units", roster), (tmp_path,):
        result = run("allocate", *words, "--rules", "swiss", "--json")
        assert json.loads(result.stdout)["outstanding_units"] == [{"district": "Süd", "unit": "Zell"}]
    with pytest.warns(UserWarning, match="Zell"):
        biprop.read(votes, units=roster)


def test_the_elected_come_from_all_communes(tmp_path):
    votes, people = save(tmp_path / "v.csv", LONG.split("Süd")[0]), save(tmp_path / "p.csv", PEOPLE)
    elected = biprop.allocate(votes, rules="swiss", candidates=people).elected
    assert dict(zip(elected["name"], elected["votes"], strict=True)) == {
        "Abt": 700,
        "Baur": 350,
        "Caduff": 570,
    }


NO_LIST = WIDE + "Isle,2,,\n"


def test_seats_filled_by_majority():
    table = "Gemeinde,Partei,Name,Sitze\nisle,RED,Abt,\nIsle,,Baur,1\nPeak,Blue,,3\n"
    assert added(votes=NO_LIST, majority_seats=table).election.majority_seats == (
        MajoritySeats("Isle", "Red", 1, "Abt"),
        MajoritySeats("Isle", "", 1, "Baur"),
        MajoritySeats("Peak", "Blue", 3),
    )


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("North,Red,1,", "Lists stood in North"),
        ("Isle,Red,2,\nIsle,Green,1,", "Isle has 2 seats, but 3 are given"),
        ("Isle,Red,2,Abt", "only one seat"),
        ("Isle,Red,1,Abt\nIsle,Red,1,Abt", "only one seat"),
        ("Nortth,Red,1,", 'looks like the election’s district "North"'),
        ("Isle,Red,,", "line 2, column C"),
        ("", "No seat follows"),
    ],
)
def test_faults_of_the_majority_seats(tmp_path, rows, words):
    votes = save(tmp_path / "v.csv", NO_LIST)
    table = save(tmp_path / "m.csv", f"district,party,seats,name\n{rows}\n")
    assert words in str(refusal(biprop.read, votes, majority_seats=table))
    assert words in " ".join(run("allocate", votes, "--majority-seats", table).stderr.split())


def test_a_failed_control_is_accepted_with_a_reason(tmp_path):
    table = "district,seats,Red,Green,valid ballots,blank votes\nNorth,3,700,200,310,31\n"
    words = "allocate", save(tmp_path / "v.csv", table), "--rules", "swiss", "--json"
    (control,) = json.loads(run(*words).stdout)["failed_controls"]
    assert "Recounted twice" in run(*words, "--accept", f"{control['id']}=Recounted twice").stdout
    assert "gives no reason" in run(*words, "--accept", f"{control['id']}= ").stderr


def test_the_examples_of_the_manual():
    pages = "".join(
        (ROOT / "docs" / f"{name}.md").read_text("utf-8") for name in ("counting-units", "spreadsheets")
    )
    files = dict(re.findall(r"```csv (\w+(?=\.csv)|majority-seats)\S*\n(.*?)```", pages, re.DOTALL))
    dossier = added(**files)
    assert (contents(dossier)["Nord"], outstanding(dossier)) == (ALL["Nord"], ["Cham"])
    assert (totals(dossier), dossier.election.units[0].ballots.valid) == ([("Abt", 700)], 310)
    assert sum(won.seats for won in dossier.election.majority_seats) == 3


def test_a_corrected_file_leaves_no_list_behind():
    wrong = BACH.replace("Rot", "Rott")
    dossier = added({"supersede": ("wrong.csv=b.csv",)}, a=AA, b=BACH, c=CHAM, wrong=wrong)
    assert (contents(dossier), dossier.election.parties) == (ALL, ("Rot", "Grün"))
    assert not any(notice.prominent for notice in dossier.remarks)


def test_a_dash_is_the_same_figure_as_no_row():
    assert "counts once" in said(added(a=AA, b="Wahlkreis,Gemeinde,Rot,Grün,Blau\nNord,Aa,700,200,-\n"))


def test_the_seats_apart():
    seats = "Wahlkreis,Sitze\nNord,3\nSüd,4\nKanton Uri,7\n"
    assert contents(added(b=BACH, a=AA, c=CHAM, district_seats=seats)) == ALL
    assert 'looks like "Sued"' in str(refusal(added, a=AA, c=CHAM, district_seats=seats.replace("ü", "ue")))
    book = workbook(
        Stimmen=[["Wahlkreis", "Gemeinde", "Rot", "Grün"], ["Nord", "Bach", 500, 400]],
        Sitze=[["Wahlkreis", "Sitze"], ["Nord", 3], ["Süd", 4]],
    )
    assert contents(added(b=book, c=CHAM))["Nord"] == (3, UNITS["Bach"])


@pytest.mark.slow
def test_a_corrected_partial_count_is_stored_whole(tmp_path):
    texts = {"a": AA, "b": BACH, "old": BACH.replace("500", "5000")}
    files = [save(tmp_path / f"{name}.csv", text) for name, text in texts.items()]
    options = "--units", save(tmp_path / "u.csv", ROSTER), "--rules", "swiss"
    refused = run("allocate", *files, *options)
    assert '--supersede "Bach: old.csv=b.csv"' in " ".join(refused.stderr.split())
    out = tmp_path / "out"
    assert (
        run("allocate", *files, *options, "--supersede", "Bach: old.csv=b.csv", "--out", out).exit_code == 0
    )
    for name in "result.json", "report.xlsx":
        stored = run("allocate", out / name, "--json").stdout
        assert json.loads(stored)["outstanding_units"] == [{"district": "Süd", "unit": "Cham"}]
        assert "b.csv replaces old.csv" in stored
