"""Awkward files come right on the page alone, without editing or renaming them."""

import csv
import io
import json
import re
from hashlib import sha256
from html import unescape

import pytest

from tests.web.no_script import Fields, Visit
from tests.web.test_forms import workbook

VOTES = "Kreis;Rot;Grün\nNord;1200;900\nSüd;700;2100\n"
SEATS = "Kreis;Sitze\nNord;3\nSüd;4\n"
WHOLE = "Kreis;Sitze;Rot;Grün\nNord;3;1200;900\nSüd;4;700;2100\n"
PEOPLE = "Kreis;Liste;Name;Stimmen\nNord;Rot;Abt;500\nNord;Grün;Baur;400\nSüd;Rot;Caduff;300\n"


def press(visit, label):
    """Send the form by the first button whose label holds these words."""
    buttons = re.findall(r'<button name="([^"]+)"(?: value="([^"]*)")?[^>]*>(.*?)</button>', visit.html)
    found = [(name, unescape(value)) for name, value, text in buttons if label in unescape(text)]
    assert found, visit.text
    return visit.send(dict(found[:1]))


def add(visit, name, text):
    return visit.send(further=(io.BytesIO(text.encode()), name))


def role(visit, line):
    """The present role and its reason."""
    select = re.search(rf'<select name="role-{line}".*?selected>(.*?)<.*?"why"[^>]*>(.*?)<', visit.html, re.S)
    return unescape(select[1]), unescape(select[2])


def notices(result):
    return " ".join(notice["text"] for notice in result["notices"])


def test_roles_are_shown_changed_together_and_left_to_biprop_again():
    votes = "Kreis;Sitze;Rot;Grün;Blau;Total\nNord;3;1200;900;510;2610\nSüd;4;700;2100;420;3220\n"
    visit = press(Visit({"votes.csv": votes}), "See how it was read")
    assert [role(visit, f"column-{column}")[0] for column in (0, 1, 2, 5)] == [
        *("Districts’ names", "Districts’ seats", "Party", "Total")
    ]
    visit.send({"role-column-3": "left-out", "role-column-4": "left-out"}, stay="")
    assert visit.page == "file" and role(visit, "column-4") == ("Left out", "you chose this")
    assert "1 party" in visit.text
    assert "2 parties" in visit.send({"role-column-3": "automatic"}, stay="").text
    assert press(visit, "Undo").allocate().result()["parties"] == ["Rot", "Grün", "Blau"]


def test_a_role_that_has_no_effect_is_said_to_have_none():
    visit = Visit({"votes.csv": WHOLE}).send(go="file")
    assert "could not be followed" not in visit.send({"role-column-3": "left-out"}, stay="").text
    assert "column A: your choice could not be followed" in visit.send({"role-column-0": "party"}).text


def test_where_parties_are_in_rows_each_row_has_its_role():
    votes = "Partei;Nord;Süd\nSitze;3;4\nRot;1200;700\nGrün;900;2100\nBlau;510;420\n"
    visit = Visit({"votes.csv": votes}).send(go="file")
    assert [role(visit, f"row-{row}")[0] for row in (1, 2)] == ["Districts’ seats", "Party"]
    assert visit.send({"role-row-4": "left-out"}).allocate().result()["parties"] == ["Rot", "Grün"]


def test_a_doubled_row_is_removed_on_record_and_brought_back_with_what_was_typed():
    visit = Visit({"votes.csv": WHOLE + "Süd;4;700;2100\n"})
    assert "remove=3" in Fields(visit.html).answers
    visit.send({"c-3-2": "701"}, answer="remove=3")
    assert "7 seats and 4,900 votes" in visit.text
    result = visit.tab().allocate().result()
    assert "row 4: Süd | 4 | 700 | 2100 → –" in notices(result)
    press(visit.open(visit.path), "Bring back row 4")
    assert Fields(visit.html).values["c-3-2"] == "701" and "cannot be read yet" in visit.text


@pytest.mark.parametrize("order", [1, -1])
def test_a_second_table_is_asked_about(order):
    visit = Visit(dict([("Stimmen.csv", VOTES), ("Sitze 2027.csv", SEATS)][::order]))
    assert "What does it hold?" in visit.text
    result = visit.send(answer=f"part-{int(order > 0)}=district-seats").allocate().result()
    assert result["district_seats"] == [3, 4]
    assert [entry["file"] for entry in result["checksums"]] == ["Stimmen.csv", "Sitze 2027.csv"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("part", "text", "cell", "right", "key", "due"),
    [
        ("district-seats", SEATS.replace("4", "vier"), "c-2-1", "4", "district_seats", [3, 4]),
        ("party-seats", "Partei;Sitze\nRott;2\nGrün;5\n", "c-1-0", "Rot", "given_party_seats", [2, 5]),
        ("official-seats", "Kreis;Rot;Grün\nNord;2;x\nSüd;1;3\n", "c-1-2", "1", "seats", [[2, 1], [1, 3]]),
        ("candidates", PEOPLE.replace("400", "4OO"), "c-2-3", "400", "district_seats", [3, 4]),
    ],
)
def test_a_table_beside_the_votes_is_added_mended_saved_and_reopened(part, text, cell, right, key, due):
    visit = Visit({"Stimmen.csv": VOTES if part == "district-seats" else WHOLE}).send(go="file")
    add(visit, "Beilage.csv", text).send(answer=f"part-1={part}")
    assert re.findall(r'id="(c-\d+-\d+)"[^>]*aria-invalid', visit.html) == [cell]
    result = visit.send({cell: right}).allocate().result()
    assert result[key] == due
    assert result["checksums"][1] == {"file": "Beilage.csv", "sha256": sha256(text.encode()).hexdigest()}
    assert re.search(rf"Beilage\.csv, [A-D][23]: \w+ → {right}\.", notices(result))
    assert Visit({"election.json": visit.get("election.json").data}).result() == result


def test_a_workbook_of_candidates_is_mended_in_two_steps_on_its_own_sheet():
    rows = [line.split(";") for line in (PEOPLE + "Süd;Rot;Caduff;300\nSüd;Gün;Derron;9\n").splitlines()]
    visit = Visit({"Stimmen.csv": WHOLE, "candidates.xlsx": workbook(Notiz=[["Stand"]], Personen=rows)})
    visit.send(answer="remove=4")
    assert re.findall(r'id="(c-\d+-\d+)"[^>]*aria-invalid', visit.html) == ["c-5-1"]
    result = visit.send({"c-5-1": "Grün"}).allocate().result()
    assert sorted(person["name"] for person in result["candidates"]) == ["Abt", "Baur", "Caduff", "Derron"]


def test_each_file_keeps_its_corrections_and_a_newer_file_loses_no_work():
    visit = Visit({"votes.csv": VOTES, "district-seats.csv": SEATS})
    visit.send({"c-1-2": "1300"}, title="Rat", go="file").send({"c-2-2": "2000"}, go="file 0 1")
    assert Fields(visit.html).values["c-1-1"] == "3"
    visit.send({"c-1-1": "5"}, stay="")
    assert Fields(visit.html).values["c-1-1"] == "5"
    result = add(visit, "district-seats.csv", SEATS.replace("4", "6")).allocate().result()
    assert (result["title"], result["district_seats"]) == ("Rat", [3, 6])
    assert result["votes"] == [["1300", "900"], ["700", "2000"]]
    visit.send(go="votes").send(go="file").send({"part-1": "district-seats"})
    assert visit.result()["district_seats"] == [5, 4]


def test_candidates_are_added_to_a_saved_election():
    saved = Visit({"votes.csv": WHOLE}).allocate().get("election.json").data
    visit = add(Visit({"election.json": saved}).send(go="file"), "Personen.csv", PEOPLE)
    assert len(press(visit, "The candidates").result()["candidates"]) == 3


@pytest.mark.parametrize(
    ("setting", "value", "due"),
    [
        ("where", "Kreis=Nord", "1 district, 2 parties"),
        ("rename", "Rot+Grün=Rot-Grün", "1 party"),
        ("others", "Rot", "2 parties"),
        ("absent", "k. K.", "2 parties"),
    ],
)
def test_each_reading_option_is_set_and_undone(setting, value, due):
    visit = Visit({"votes.csv": WHOLE}).allocate()
    before = visit.result()
    visit.send(go="votes").send(go="file").send({setting: value}, stay="")
    assert due in visit.text and Fields(visit.html).values[setting] == value
    if setting == "others":
        assert visit.result()["seats"] == [[0, 3], [0, 4]]
    assert press(visit, "Undo").result() == before


def test_typed_votes_follow_a_party_that_is_renamed_and_back():
    visit = Visit({"votes.csv": WHOLE}).send({"c-1-2": "1300"}, go="file").send(rename="Rot=Rosa").allocate()
    assert (visit.result()["parties"][0], visit.result()["votes"][0][0]) == ("Rosa", "1300")
    press(visit.send(go="votes").send(go="file"), "Undo")
    assert (visit.result()["parties"][0], visit.result()["votes"][0][0]) == ("Rot", "1300")


def test_a_role_chosen_among_some_rows_leaves_nothing_else_behind():
    rows = [f"{year};{row};5{year % 10}0" for year in (2019, 2023) for row in WHOLE.splitlines()[1:]]
    visit = Visit({"votes.csv": "\n".join(["Jahr;Kreis;Sitze;Rot;Grün;Blau", *rows])})
    visit.send(where="Jahr=2023", stay="").send({"role-column-5": "left-out"}, stay="")
    assert Fields(visit.html).values["leave_out"] == "Blau" and "4,900 votes" in visit.text


def test_the_seats_that_an_election_file_names_are_no_second_table():
    settings = '[reading]\ndistrict_seats = "Sitze.csv"\n'
    visit = Visit({"Sitze.csv": SEATS.replace("4", "x"), "Stimmen.csv": VOTES, "election.toml": settings})
    visit.send({"c-2-1": "4"}).send(go="file").send({"c-1-1": "1300"})
    assert "7 seats and 5,000 votes" in visit.text


def test_a_column_joins_the_sum_of_the_votes_and_leaves_it():
    votes = "Kreis;Sitze;Liste;Stimmen;Brief\nNord;3;Rot;700;510\nNord;3;Grün;400;930\n"
    visit = Visit({"votes.csv": votes}).send(go="file")
    assert "2,540 votes" in visit.send({"role-column-4": "further-votes"}, stay="").text
    assert "1,440 votes" in visit.send({"role-column-3": "left-out"}, stay="").text


def test_a_notice_above_the_votes_is_settled_by_a_button_and_keeps_what_was_typed():
    visit = Visit({"votes.csv": "Kreis;Sitze;Rot;Grün;Leer\nNord;3;120;90;700\nSüd;4;70;210;900\n"})
    visit.send({"c-1-2": "130"}, answer=next(a for a in Fields(visit.html).answers if "leave_out" in a))
    assert visit.page == "votes" and "2 parties, 7 seats and 500 votes" in visit.text


LONG = "Kreis;Sitze;Liste;Stimmen\nNord;3;Rot;1200\nNord;3;Grün;900\nSüd;4;Rot;700\nSüd;4;Grün;2100\n"
TURNED = "Partei;Nord;Süd\nRot;1200;700\nGrün;900;2100\n"
# Each holds the election of WHOLE: the votes, any table of seats, and the buttons to press.
AWKWARD = {
    "a list's total on each candidate's row": (
        "Kreis;Sitze;Liste;Vorname;Parteistimmen\nNord;3;Rot;Ada;1200\nNord;3;Rot;Ben;1200\n"
        "Nord;3;Grün;Cem;900\nSüd;4;Rot;Dora;700\nSüd;4;Grün;Emil;2100\nSüd;4;Grün;Fritz;2100\n",
    ),
    "additional votes": (
        "Kreis;Sitze;Liste;Vorname;Kandidatenstimmen;Zusatzstimmen\nNord;3;Rot;Ada;600;150\n"
        "Nord;3;Rot;Ben;450;150\nNord;3;Grün;Cem;880;20\nSüd;4;Rot;Dora;650;50\n"
        "Süd;4;Grün;Emil;1100;100\nSüd;4;Grün;Fritz;900;100\n",
    ),
    "inhabitants, valid votes and seats won": (
        "Kreis;Einwohner;Gültige Stimmen;Rot_voix;Rot_élus;Grün_voix;Grün_élus\n"
        "Nord;5400;2100;1200;2;900;1\nSüd;6100;2800;700;1;2100;3\n",
        SEATS,
    ),
    "two columns of seats": (
        "Kreis;fest;frei;Rot;Grün\nNord;2;1;1200;900\nSüd;2;2;700;2100\n",
        SEATS,
        "2 parties, 4,900 votes",
    ),
    "blank and void": (TURNED + "Blancs;31;15\nNuls;42;38\n", SEATS),
    "no list named": ("Kreis;Sitze;Rot;Grün;Ohne Bezeichnung\nNord;3;1200;900;200\nSüd;4;700;2100;310\n",),
    "former seats": ("Kreis;Sitze;Sitze bisher;Rot;Grün\nNord;3;4;1200;900\nSüd;4;3;700;2100\n",),
    "communes": (
        "Kreis;Gemeinde;Sitze;Rot;Grün\nNord;Au;3;700;500\nNord;Berg;3;500;400\nSüd;Dorf;4;700;2100\n",
    ),
    "footnote marks": (
        "Kanton 1);Liste;Partei 2);Erhaltene Stimmen;Mandate\nNord;Rot Stadt;Rot;1200;2\n"
        "Nord;Grün;Grün;900;1\nSüd;Rot Land;Rot;700;1\nSüd;Grün;Grün;2100;3\n",
        SEATS,
    ),
    "seats in two columns": (VOTES, "Nord;1;3\nSüd;2;4\n", "4,900 votes; 7 seats"),
    "a row of seats without a name": (TURNED.replace("Partei", "") + ";3;4\n", None, "4,900 votes; 7 seats"),
    "two languages": (LONG.replace("\n", "\nCercle;Sièges;Liste;Suffrages\n", 1),),
    "letter case": (LONG.replace("4;Rot", "4;ROT"), None, "2 parties, 4,900 votes"),
    "two years": (
        "Jahr;Kreis;Sitze;Liste;Stimmen\n2019;Nord;3;Rot;50\n2019;Nord;3;Grün;80\n"
        + "".join(f"2023;{row}\n" for row in LONG.splitlines()[1:]),
        None,
        "Jahr=2023",
    ),
    "a text for absent": (
        TURNED + "Blau;entfällt;entfällt\nGelb;entfällt;0\n",
        SEATS,
        "means “did not stand”",
    ),
    "records": (json.dumps({"rows": list(csv.DictReader(LONG.splitlines(), delimiter=";"))}),),
    "stacked rows": (
        "Partei;Wert;Nord;Süd\nSitze;;3;4\nRot;Stimmen;1200;700\n;%;57.1;25.0\n"
        "Grün;Stimmen;900;2100\n;%;42.9;75.0\n",
    ),
    "three lines of headings": (
        "Kreis;Rot;;Grün;\n;Stimmen;;Stimmen;\n;Neu;Alt;Neu;Alt\nNord;1200;1100;900;950\nSüd;700;800;2100;1900\n",
        SEATS,
        "2 parties, 4,900 votes",
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", AWKWARD)
def test_an_awkward_file_comes_right_by_buttons(kind):
    votes, seats, *buttons = (*AWKWARD[kind], None)
    visit = Visit({"Export": votes} | ({"Beilage": seats} if seats else {}))
    if seats:
        visit.send(answer="part-1=district-seats")
    for label in filter(None, buttons):
        press(visit, label)
    result = visit.allocate().result()
    assert (result["districts"], result["district_seats"]) == (["Nord", "Süd"], [3, 4])
    assert result["parties"][:2] == ["Rot", "Grün"] and all(
        votes in (None, "0") for row in result["votes"] for votes in row[2:]
    )
    assert [row[:2] for row in result["votes"]] == [["1200", "900"], ["700", "2100"]]


def test_the_votes_can_be_set_aside_for_a_newer_file_and_the_rules_stay():
    visit = Visit({"Stimmen.csv": WHOLE}).allocate("zurich").send(go="votes").send(go="file")
    add(visit, "Neu.csv", WHOLE.replace("1200", "1250")).send({"part-0": "unused"}, stay="")
    assert (visit.result()["votes"][0][0], visit.result()["rules"]["base"]) == ("1250", "zurich")
    assert "cannot be read yet" in visit.send({"part-1": "unused"}).text
