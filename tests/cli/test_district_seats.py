"""``biprop district-seats``, as an official uses it."""

import json
import re
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from biprop.law import district_seats as law
from biprop.messages import LANGUAGES
from biprop.model.rules import preset_tables
from biprop.rounding.single import Shares
from tests.command import flowing, run, save

# The decrees SHR 161.110 (2024) and BGS 131.11 (for 2026).
SCHAFFHAUSEN = {"Schaffhausen": 38107, "Klettgau": 18589, "Neuhausen": 11049, "Reiat": 10648, "Stein": 5942}
SCHAFFHAUSEN["Buchberg-Rüdlingen"] = 1699
ZUG = {"Zug": 32122, "Oberägeri": 6578, "Unterägeri": 9495, "Menzingen": 4700, "Baar": 25004, "Cham": 18273}
ZUG |= {"Hünenberg": 8972, "Steinhausen": 10399, "Risch": 11674, "Walchwil": 3995, "Neuheim": 2527}
TIED = "district,population\nSüd,1500\nNord,1500\nOst,2000\n"


def table(people):
    return "district,population\n" + "".join(f"{name},{count}\n" for name, count in people.items())


def share(text, *words, rules="aargau"):
    return run("district-seats", save("people.csv", text), "--rules", rules, *words)


def test_schaffhausens_decree():
    result = share(table(SCHAFFHAUSEN), "--json", rules="schaffhausen")
    found = json.loads(result.stdout)
    assert (found["districts"], found["seats"]) == (list(SCHAFFHAUSEN), [27, 13, 8, 7, 4, 1])
    assert [round(people / int(found["divisor"])) for people in SCHAFFHAUSEN.values()] == found["seats"]
    # The decree has 1,429. The ties lie at 10,648 ÷ 7.5 = 1,419.7 and at 38,107 ÷ 26.5 = 1,438.
    assert "from 1,420 to 1,437" in found["steps"][1]
    assert (result.exit_code, result.stderr) == (0, "")


def test_zugs_decree():
    found = json.loads(share(table(ZUG), "--json", rules="zug").stdout)
    assert (found["seats"], found["quota"]) == ([19, 4, 6, 3, 15, 11, 5, 6, 7, 2, 2], "1682")
    assert "other 6 seats" in found["steps"][-1]


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("rules", sorted(preset_tables().keys() - {"plain", "swiss", "zurich-city"}))
def test_every_method_words_its_steps_for_voters(rules, language):
    result = share(table(ZUG | {"Winzig": 900}), "--lang", language, "--out", "out", rules=rules)
    assert result.exit_code == 0
    record = Path("out/district-seats.html").read_text("utf-8").partition("<body>")[2]
    assert "Oberägeri" in result.stdout
    assert "Oberägeri" in record
    assert not re.search(rf"\b{rules}\b|lag nicht vor|not seen|decree|Beschluss", record)


def test_allocate_reads_the_table_and_names_stay_text():
    assert (
        share("district,population\n=Nord,3000\n<b>Süd,1000\n", "--seats", 4, "--out", "out").exit_code == 0
    )
    assert Path("out/district-seats.csv").read_text("utf-8").splitlines()[1] == "'=Nord,3"
    assert "&lt;b&gt;Süd" in Path("out/district-seats.html").read_text("utf-8")
    assert "the parliament has 140" in Path("out/district-seats.html").read_text("utf-8")
    votes = save("votes.csv", "district,A,B\n<b>Süd,70,30\n=Nord,190,110\n")
    result = run("allocate", votes, "--district-seats", "out/district-seats.csv", "--json")
    assert list(map(sum, json.loads(result.stdout)["seats"])) == [1, 3]


def test_a_tie_waits_for_the_lot_file_and_leaves_no_earlier_table():
    assert share(TIED, "--seats", 10, "--out", "out", rules="schaffhausen").exit_code == 0
    stopped = share(TIED, "--seats", 5, "--out", "out", "--json", rules="schaffhausen")
    assert (stopped.exit_code, json.loads(stopped.stdout)["seats"]) == (4, None)
    assert "does not say how such a tie is settled" in stopped.stderr
    assert not Path("out/district-seats.csv").exists()
    lots = Path("out/lot.toml")
    blank = lots.read_text("utf-8")
    assert "1: Nord (2 seats instead of 1)" in blank
    lots.write_text(blank.replace("drawn = []", "drawn = [1]").replace('note = ""', 'note = "Abt"'), "utf-8")
    command = stopped.stderr.splitlines()[-1].split()
    drawn = run(*command[command.index("district-seats") :])
    assert (drawn.exit_code, json.loads(drawn.stdout)["seats"]) == (0, [1, 2, 2])
    assert "Abt" in Path("out/district-seats.html").read_text("utf-8")
    assert share(TIED.replace("2000", "2001"), "--seats", 5, "--lot", lots).exit_code == 2


def test_without_a_folder_the_lot_file_is_written_here_and_a_trial_draw_is_marked():
    assert share(TIED, "--seats", 5).exit_code == 4
    assert len(list(Path().glob("lot-district-*.toml"))) == 1
    assert "Trial draw" in share(TIED, "--seats", 5, "--draw", 1, "--out", "out").stdout
    assert "Trial draw" in Path("out/district-seats.html").read_text("utf-8")
    votes = save("votes.csv", "district,A,B\nSüd,70,30\nNord,190,110\nOst,51,40\n")
    result = run("allocate", votes, "--district-seats", "out/district-seats.csv")
    assert result.exit_code == 0
    assert "Trial draw" in result.stderr


def test_the_input_is_never_replaced():
    file = save("out/district-seats.csv", table(ZUG))
    assert run("district-seats", file, "--rules", "zug", "--out", "out").exit_code == 2
    assert Path(file).read_text("utf-8") == table(ZUG)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Nord,3000\nSüd,1200\nOst,800\n", ()),
        (
            "Bevölkerung 2024\n\nNr;Gemeinde;Einwohner\n1;Nord;3'000\n2;Süd;1 200\n3;Ost;800\n;Total;5000\n",
            (),
        ),
        ('district,population\nNord,"3,000"\nSüd,"1,200"\nOst,800\n,"5,000"\n\nSource: census\n', ()),
        ("Wahlkreis;2024;Sitze\nKanton Zug;5.000;80\nNord;3.000;9\nSüd;1.200;9\nOst;800;9\n", ()),
        (
            "Gemeinde,Total,Schweizer\nNord,4000,3000\nSüd,1300,1200\nOst,900,800\n",
            ("--population-column", "c"),
        ),
        ("district,population\nNord,3000\nSüd,1200\nOst,800\nUri,5000\n", ("--leave-out", "Uri")),
    ],
)
def test_tables_as_offices_keep_them(text, words):
    found = json.loads(share(text, "--json", *words).stdout)
    assert (found["districts"], found["population"]) == (["Nord", "Süd", "Ost"], [3000, 1200, 800])


def test_a_last_district_that_looks_like_a_footnote_counts():
    found = json.loads(share("district,population\nNord,3000\n\nKreis 9: Süd,1200\n", "--json").stdout)
    assert found["population"] == [3000, 1200]


def test_a_workbook_with_several_sheets_is_a_question():
    book = openpyxl.Workbook()
    for sheet, north in (book.active, 1000), (book.create_sheet("2024"), 3000):
        for row in ("Gemeinde", "Einwohner"), ("Nord", north), ("Süd", 1000):
            sheet.append(row)
    book.save("people.xlsx")
    call = "district-seats", "people.xlsx", "--rules", "swiss", "--seats", 4, "--json"
    assert '--sheet "2024"' in run(*call).stderr
    assert json.loads(run(*call, "--sheet", "2024").stdout)["seats"] == [3, 1]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        (
            "Nord,12x\nSüd,-4\n",
            r'line 2, column B: "12x" is not a number.*line 3, column B: "-4" is negative',
        ),
        ("Nord,12.5\nSüd,0\n", r'"12.5" is no population.*"0" is no population'),
        ("Nord,unbekannt\nSüd,400\nOst,500\n", r'line 2, column B: "unbekannt" is not a number'),
        ("Süd,400\nOst,500\nNord,\n", r'line 4, column B: "Nord" has no figure'),
        ("Süd,400\nOst,500\nNord,noch offen\n", r'line 4, column B: "noch offen" is not a number'),
        ("Süd,400\nOst,500\n\nNord\n", r'line 5, column B: "Nord" has no figure'),
        ("Nord,\nSüd,400\n", r'line 2, column B: "Nord" has no figure'),
        ("Nord,300\nnord,400\n", r'line 3, column A: The name "nord" appears twice'),
        ("Nord,300\n,400\n", r"line 3, column A: A name is missing"),
        ("Nord,300\nSüd,400\nTotal,701\n", r"is 701 here, but the figures add up to 700"),
        ("", r"No population figures were found"),
    ],
)
def test_bad_figures_are_named_with_their_place(rows, said):
    result = share(f"district,population\n{rows}")
    assert (result.exit_code, result.stdout) == (2, "")
    assert re.search(f"people.csv.*{said}", flowing(result.stderr))


@pytest.mark.parametrize(
    ("text", "words", "status", "said"),
    [
        ("Nord,2024\nSüd,1200\n", (), 2, "headings or the first district"),
        ("Gemeinde,Alle,Schweizer\nNord,40,30\nSüd,13,12\n", (), 2, '--population-column "Schweizer"'),
        (TIED, ("--leave-out", "West"), 2, "West"),
        (TIED, ("--rules", "zurich-city"), 2, "use --rules swiss and give the number of seats with --seats"),
        (TIED, ("--rules", "swiss"), 2, "Give the number of seats"),
        (TIED, ("--seats", 0), 2, "Give the number of seats"),
        (TIED, ("--rules", "zug", "--seats", 5), 3, "need 6 seats"),
        ("district,population\nNord,32\nSüd,7\n", ("--rules", "schwyz"), 3, "not thousands"),
        (
            "district,population\nNord,5900\nSüd,100\n",
            ("--rules", "nidwalden"),
            3,
            "who then gives up a seat",
        ),
        ("district,population\nNord,300\nSüd,410\nUri,710\n", (), 0, '--leave-out "Uri"'),
        ("district,population\nNord,30000\nSüd,4\n", (), 0, "Süd gets no seat"),
        (table(ZUG), ("--rules", "zurich"), 0, "was not seen"),
    ],
)
def test_what_is_doubtful_or_impossible_is_said(text, words, status, said):
    result = share(text, *words)
    assert result.exit_code == status
    assert said in result.stderr


def test_a_wrong_outcome_is_never_shown(monkeypatch):
    right = law.calculate
    monkeypatch.setattr(law, "calculate", lambda *given: replace(right(*given), shares=Shares((2, 4, 4))))
    result = share(TIED, "--seats", 10)
    assert (result.exit_code, result.stdout) == (5, "")
