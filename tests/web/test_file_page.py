"""Awkward files come right on the page alone, without editing or renaming them."""

import io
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
