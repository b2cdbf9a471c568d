"""A saved election, opened after a restart, gives the same report and can be changed back."""

import io
from hashlib import sha256
from zipfile import ZipFile

import pytest

from tests.command import run, save
from tests.web.no_script import Fields, Visit

# Without East and with 10 for Red in South, the lot decides who takes North.
VOTES = "district,seats,Red,Green,Total\nEast,2,50,90,140\nNorth,1,10,10,20\nSouth,1,12,10,22\n"
FILES = ("report.html", "result.json", "report.xlsx")


def files(visit):
    return {name: visit.get(name).data for name in FILES}


def changed(red_in_south):
    visit = Visit({"votes.csv": VOTES.replace("North,1", "North,one")}).send({"c-2-1": "1"})
    return visit.send({"c-3-2": red_in_south, "c-1-3": "91"}, out="1-0", title="Council").allocate()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["election.json", "report.xlsx"])
@pytest.mark.parametrize(("votes", "drawn"), [("13", ()), ("1.2340", ()), ("10", ()), ("10", ("2",))])
def test_saving_and_reopening_gives_the_same_files_and_the_same_table(name, votes, drawn):
    visit = changed(votes).record(*drawn) if drawn else changed(votes)
    report = visit.get("report.html").text
    for words in "Changed by hand after", "Left out on request: East", "B3: one → 1":
        assert words in report
    assert "Checked against the sums" in visit.get("result.json").text and "Checked against" not in report
    assert sha256(VOTES.replace("North,1", "North,one").encode()).hexdigest() in report

    again = Visit({name: visit.get(name).data})
    fields = Fields(again.html).values
    assert (fields.getlist("out"), fields["c-3-2"], fields["c-1-3"]) == (["1-0"], votes, "91")
    assert again.html.count('class="figure changed"') == 2 and "Red in South: 12 → " in again.text
    assert 'title="As it was read: 12"' in again.html
    assert files(again.send(go="result")) == files(visit)

    back = again.send(go="votes").send({"c-3-2": "12", "c-1-3": "90"}, out=None, go="result")
    assert back.result()["votes"] == [["50", "90"], ["10", "10"], ["12", "10"]]
    assert not any(
        words in back.get("report.html").text for words in ("Changed by hand after", "Left out on")
    )


def test_additions_new_names_and_adjusted_rules_are_saved_too():
    visit = Visit(bundled="uri-2020").send(add="district").send(add="party")
    fields = Fields(visit.html).values
    row, column = (max(int(name.split("-")[at]) for name in fields if name[:2] == "c-") for at in (1, 2))
    cells = {(row, 0): "West", (row, 1): "2", (row, 2): "40", (row, column): "50", (0, column): "Blue"}
    visit.send({"c-{}-{}".format(*at): text for at, text in cells.items()} | {"c-0-2": "Renamed"}, go="rules")
    visit.send({"uri-total_quorum": "1"}, go="result")
    again = Visit({"election.json": visit.get("election.json").data}).send(go="rules").send(go="result")
    assert files(again) == files(visit) and again.result()["districts"][-1] == "West"


@pytest.mark.slow
@pytest.mark.parametrize("red_in_south", ["13", "10"])
def test_the_archive_holds_what_the_command_writes(tmp_path, red_in_south):
    visit = changed(red_in_south)
    run(
        "allocate",
        save(tmp_path / "election.json", visit.get("election.json").text),
        "--out",
        tmp_path / "out",
    )
    with ZipFile(io.BytesIO(visit.get("results.zip").data)) as archive:
        packed = {name: archive.read(name) for name in archive.namelist()}
    written = (path for path in (tmp_path / "out").rglob("*") if path.is_file())
    assert packed == {path.relative_to(tmp_path / "out").as_posix(): path.read_bytes() for path in written}
