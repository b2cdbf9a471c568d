"""Reading, allocating, verifying and writing from Python."""

import json
import pickle
import re
import shutil
import subprocess
import sys
from dataclasses import fields
from fractions import Fraction
from pathlib import Path

import pandas as pd
import pytest

import biprop
from biprop.api.settings import ReadingKeywords
from biprop.readers.inputs import ReadOptions
from tests.command import IMPOSSIBLE, PLAIN, TIED, contents, save
from tests.support.paths import ROOT, SHARED, needs_shared

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
ELECTIONS = ROOT / "elections"
ZUG = ELECTIONS / "zug-2018"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(text=PLAIN, rules="plain", **keywords):
    return biprop.read(save("votes.csv", text), rules=rules, **keywords)


def official(folder):
    return pd.read_csv(folder / "official-seats.csv", index_col=0)


def fill_in(path, number):
    save(path, re.sub(r"(?m)^drawn = \[\]", f"drawn = [{number}]", path.read_text("utf-8")))
    return path


def test_an_election_is_read_into_frames():
    election = read()
    assert election.votes.fillna(-1).to_dict("list") == {"Red": [1200, 700], "Green": [-1, 2100]}
    assert election.district_seats.to_dict() == {"North": 3, "South": 4}
    assert list(election.candidates) == ["district", "party", "name", "votes", "position"]
    assert election.candidates.empty and election.rules == biprop.Rules() and election.notices == []


def test_the_frames_of_a_result():
    # 1900 and 2100 votes share 7 seats as 3.325 and 3.675.
    result = biprop.allocate(read())
    assert result.parties[["votes", "share", "voter_number", "seats"]].T.to_dict("list") == {
        "Red": [1900, 47.5, 1900, 3],
        "Green": [2100, 52.5, 2100, 4],
    }
    lists = result.lists
    assert lists[["district", "party", "seats"]].to_numpy().tolist() == [
        ["North", "Red", 3], ["South", "Red", 0], ["South", "Green", 4]
    ]  # fmt: skip
    assert list(lists.votes / lists.district_divisor / lists.party_divisor) == pytest.approx(
        list(lists.quotient)
    )
    assert list(lists.quotient.round()) == [3, 0, 4]
    assert list(result.districts.divisor) == list(map(float, result.district_divisors))
    assert result.elected.empty and result.lot_file is None
    assert biprop.apportion([[1200, None], [700, 2100]], [3, 4]).lists.quotient.equals(lists.quotient)


def test_tables_serve_as_inputs_and_name_the_elected():
    votes = pd.DataFrame({"Red": [1.125], "Green": [0.5]}, ["Town"])
    people = pd.DataFrame(
        [["Town", "Red", "Ada", 5], ["Town", "Red", "Ben", 9], ["Town", "Green", "Cem", 7]],
        columns=["district", "party", "name", "votes"],
    )
    election = biprop.read(votes, district_seats={"Town": 2}, candidates=people, rules="plain")
    assert election.votes.to_numpy().tolist() == [[1.125, 0.5]]
    result = biprop.allocate(election)
    assert list(result.elected.name) == ["Ben", "Cem"]
    assert result.substitutes[["name", "rank", "tied"]].to_numpy().tolist() == [["Ada", 1, False]]
    assert list(biprop.allocate(election, party_seats={"Red": 2}).elected.name) == ["Ben", "Ada"]


def test_votes_that_no_float_can_tell_apart_still_decide():
    election = read(f"district,seats,A,B\nTown,1,{2**53}.25,{2**53}.5\n")
    assert election.votes.loc["Town", "A"] == election.votes.loc["Town", "B"]
    for same in election, election.with_votes(election.votes):
        assert biprop.allocate(same).party_seats["B"] == 1
    assert election.with_votes(election.votes).notices == election.notices


def test_every_reading_option_is_a_keyword():
    assert {field.name for field in fields(ReadOptions)} <= ReadingKeywords.__annotations__.keys()
    with pytest.raises(TypeError, match=r"'leaveout'.*leave_out"):
        read(leaveout="North")


def test_every_remedy_names_an_argument():
    sources = "".join(path.read_text("utf-8") for path in (ROOT / "biprop").rglob("*.py"))
    functions = biprop.verify, biprop.compare, biprop.simulate
    arguments = {name for function in functions for name in function.__annotations__}
    assert set(re.findall(r'Remedy\(\s*"(\w+)"', sources)) <= arguments | {*ReadingKeywords.__annotations__}


@pytest.mark.parametrize("call", [biprop.read, biprop.allocate])
@pytest.mark.parametrize(
    "text",
    [PLAIN + "Abroad,,5,6\n", PLAIN.replace("2100", "2.100"), PLAIN.replace("North", "01.02.2023"),
     "district,Sitze 2019,Sitze 2023,A\nX,1,2,6\n"],
)  # fmt: skip
def test_a_remedy_works_as_it_is_printed(call, text, recwarn):
    with pytest.raises(biprop.InputError) as refusal:
        call(save("votes.csv", text), rules="plain")
    keyword, value = re.search(r'(\w+)="([^"]+)"', str(refusal.value)).groups()
    assert "Rules: " in repr(call("votes.csv", rules="plain", **{keyword: value}))


def test_an_election_that_is_read_takes_remedies_and_needs_its_file_no_more():
    election = read(PLAIN + "West,2,0,0\nEast,1,1,1\n", leave_out="East")
    Path("votes.csv").unlink()
    with pytest.raises(biprop.InputError, match='leave_out="West"'):
        biprop.allocate(election)
    assert list(biprop.allocate(election, leave_out="West").seats.index) == ["North", "South"]


def test_what_must_not_be_missed_is_a_warning_at_the_callers_line():
    with pytest.warns(UserWarning, match='leave_out="Bisherige Sitze"') as caught:
        election = read("district,seats,Red,Bisherige Sitze,Green\nNorth,3,1200,2,5\n", rules=None)
    assert caught[0].filename == __file__ and repr(election).startswith("! ")
    with pytest.warns(UserWarning, match="No rules were given"):
        biprop.allocate(election)


def test_an_edited_frame_warns_and_other_votes_are_on_record():
    election = read()
    election.votes.loc["South", "Red"] = 7000
    with pytest.warns(UserWarning, match="with_votes"):
        assert list(biprop.allocate(election).party_seats) == [3, 4]
    with pytest.raises(AttributeError):
        election.votes = election.votes * 2
    other = biprop.allocate(election.with_votes(election.votes.iloc[::-1, ::-1]), rules="plain")
    assert list(other.party_seats) == [6, 1]  # 8200 and 2100 votes
    assert any("7000" in notice.replace(",", "") for notice in other.notices)
    with pytest.raises(biprop.InputError, match="Green"):
        election.with_votes(election.votes[["Red"]])


@pytest.mark.slow
@pytest.mark.parametrize("name", ["result.json", "report.xlsx"])
def test_our_own_files_are_read_and_audited(name):
    biprop.allocate(ZUG).write("out", lang="de")
    election = biprop.read(f"out/{name}")
    assert biprop.allocate(election).seats.equals(official(ZUG))
    assert biprop.verify(election) and biprop.verify(f"out/{name}")


def test_a_figure_beside_the_seats_is_audited_too():
    biprop.allocate(ZUG).write("out")
    stored = json.loads(Path("out/result.json").read_text("utf-8"))
    stored["voter_numbers"][0] = "1"
    save("forged.json", json.dumps(stored))
    by_path, by_election = biprop.verify("forged.json"), biprop.verify(biprop.read("forged.json"))
    assert not by_path and not by_election and by_path.reasons == by_election.reasons != []


@pytest.mark.slow
@needs_shared
def test_an_export_and_a_delivery_of_several_files(recwarn):
    export = biprop.read(SHARED / "formats/onegov/zug-2018.csv", rules="zug")
    assert len(biprop.allocate(export).elected) == 80 and biprop.verify(export)
    files = sorted((SHARED / "formats/ech-0252").glob("zurich*"))
    with pytest.raises(biprop.InputError) as refusal:
        biprop.read(files)
    choice = refusal.value.faults[0].choices[-1]
    assert biprop.read(files, election=choice).votes.equals(biprop.read(*files, election=choice).votes)


@pytest.mark.slow
def test_a_lot_is_drawn_and_handed_in():
    election, tables = read(TIED), set()
    for number in 1, 2:
        with pytest.raises(biprop.LotNeeded) as tie:
            biprop.margins(election)
        error = pickle.loads(pickle.dumps(tie.value))
        path = error.write(f"out-{number}")[0]
        assert path.read_text("utf-8") == error.lot_file and ("North", "Red") in error.tied_cells
        fill_in(path, number)
        with pytest.warns(UserWarning, match="Do not draw again"):
            error.write(path.parent)
        result = biprop.allocate(election, lots=path)
        tables.add(result.seats.to_csv())
        assert list(biprop.margins(read(TIED, lots=[path])).seats) == list(result.lists.seats)
        assert biprop.verify(election, result.seats).tied
        assert not biprop.verify(election, result.seats, lots=path).tied
    assert len(tables) == 2


@pytest.mark.slow
def test_an_optional_decision_is_recorded():
    election = biprop.read(ELECTIONS / "graubuenden-2022")
    path = fill_in(biprop.allocate(election).write("out")[0], 1)
    assert biprop.allocate(election).lot_file and biprop.allocate(election, lots=path).lot_file is None


def test_an_impossible_election_is_raised():
    with pytest.raises(biprop.NoApportionment) as conflict:
        biprop.allocate(read(IMPOSSIBLE))
    assert conflict.value.parties == ["Red"]


def test_writing_loses_no_file(monkeypatch):
    result = biprop.allocate(save("in/seats.csv", PLAIN), rules="plain")
    save("out/seats.csv", "mine")
    with pytest.warns(UserWarning, match="is kept as"):
        assert Path("out/seats.csv") in result.write("out")
    assert b"mine" in contents("out").values()
    with pytest.raises(biprop.InputError, match="another folder"):
        biprop.allocate("in", rules="plain").write("in")
    with pytest.raises(biprop.InputError, match="lang"):
        result.write("out", lang="rm")
    monkeypatch.chdir("in")
    with pytest.raises(biprop.InputError, match=r"seats\.csv"):
        result.write(".")
    assert contents(".") == {"seats.csv": PLAIN.encode()}


SHAPES = {
    "frame": lambda seats: seats,
    "turned": lambda seats: seats.T,
    "gaps": lambda seats: seats.where(seats > 0),
    "nullable": lambda seats: seats.astype("Int64").where(seats > 0),
    "without empty columns": lambda seats: seats.loc[:, seats.any()],
    "with another empty column": lambda seats: seats.assign(Pirates=0),
    "flat": lambda seats: seats.reset_index(),
    "stacked": lambda seats: seats.stack(),
    "pairs": lambda seats: seats.stack().to_dict(),
    "rows": lambda seats: seats.to_dict("index"),
    "columns": lambda seats: seats.to_dict(),
}


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_seats_are_verified_in_any_shape(shape):
    seats = official(ZUG)
    assert biprop.verify(ZUG, SHAPES[shape](seats)).valid is True
    seats.loc["Baar", ["CVP", "SVP"]] = 4, 3
    verdict = biprop.verify(biprop.read(ZUG), SHAPES[shape](seats))
    assert not verdict and verdict.reasons
    assert verdict.wrong_seats.to_numpy().tolist() == [
        ["Baar", "CVP", 19389, 4, 3],
        ["Baar", "SVP", 21298, 3, 4],
    ]


def test_divisors_are_verified_in_any_shape():
    result = biprop.allocate(ZUG)
    result.write("out")
    pair = result.district_divisors, result.party_divisors
    floats = result.districts.divisor, result.parties.divisor
    for divisors in pair, floats, pd.concat(pair), "out/divisors.csv", pd.read_csv("out/divisors.csv"):
        assert "divisors are right" in biprop.verify(ZUG, result.seats, divisors).summary
    assert biprop.verify(ZUG, result.lists)
    assert not biprop.verify(ZUG, divisors=(pair[0] * Fraction(3, 2), pair[1]))


def test_the_faulty_divisors_of_the_city_of_zurich():
    verdict = biprop.verify(ELECTIONS / "zurich-city-2014")
    assert not verdict and verdict.wrong_seats.empty and len(verdict.wrong_quotients) == 3
    assert (verdict.wrong_quotients.quotient.round() != verdict.wrong_quotients.seats).all()


@pytest.mark.parametrize(
    ("seats", "said"),
    [(None, "seats="), ({"North": {"Red": 3}}, "South"), ([[3, 0], [0, 4]], "labelled"),
     ({"North": {"Red": 2.5}}, r"2\.5"), ({"North": {"Red": 3}, "South": {"Blue": 4}}, "Blue")],
)  # fmt: skip
def test_too_little_gives_no_verdict(seats, said):
    with pytest.raises(biprop.InputError, match=said):
        biprop.verify(read(), seats)


def party_seats(frame, **columns):
    own = frame[frame.district.isna() & (frame[list(columns)] == pd.Series(columns)).all(axis=1)]
    return list(own["seats" if "seats" in own else "median"])


def test_an_elections_rules_yield_only_to_explicit_ones():
    # The quorum of 5 per cent takes C's seat.
    election = read("district,seats,A,B,C\nTown,20,620,340,40\n", biprop.Rules(total_quorum=5))
    still = {"runs": 2, "swing": 0, "noise": 0}
    for rules, seats in ({}, [13, 7, 0]), ({"rules": "plain"}, [12, 7, 1]):
        assert list(biprop.allocate(election, **rules).party_seats) == seats
        assert list(biprop.margins(election, **rules).seats) == seats
        assert party_seats(biprop.compare(election, **rules), kind="result") == seats
        assert party_seats(biprop.simulate(election, **rules, **still), kind="model") == seats
    beside = biprop.compare(election.votes, election.district_seats, previous=election)
    assert party_seats(beside, kind="previous") == party_seats(beside, kind="result") == [13, 7, 0]


def test_paths_serve_as_elections_and_previous_ones():
    frame = biprop.compare(ZUG, previous=str(ZUG))
    assert party_seats(frame, kind="previous") == list(official(ZUG).sum())


def test_a_district_that_is_left_out_is_not_projected():
    frame = biprop.simulate(read(leave_out="North"), previous=read(), runs=2)
    assert set(frame.district.dropna()) == {"South"}


@pytest.mark.slow
def test_the_display_is_escaped_and_bounded(recwarn):
    names = ["<script>", *(f"Party {number}" for number in range(60))]
    rows = [[1000 + (7 * row + 13 * column) ** 2 for column in range(61)] for row in range(70)]
    votes = pd.DataFrame(rows, [f"<b>{row}" for row in range(70)], names)
    election = biprop.read(votes, district_seats=dict.fromkeys(votes.index, 2))
    result = biprop.allocate(election, draw=1)
    verdict = biprop.verify(election, result.seats.iloc[:, ::-1].set_axis(names, axis=1))
    for shown in election, result, verdict:
        html = shown._repr_html_()
        assert "&lt;b&gt;" in html and "<script>" not in html and "<b>" not in html
        assert len(html) < 30_000 and len(repr(shown)) < 30_000
    assert repr(result).startswith("! No rules were given")


@pytest.mark.slow
def test_mypy_sees_the_public_names():
    shutil.copytree(ROOT / "biprop", "biprop", ignore=shutil.ignore_patterns("__pycache__"))
    lines = [
        "import biprop",
        "biprop.aportion",
        "biprop.read('votes.csv', leave_uot='North')",
        "wrong: str = biprop.verify('result.json').valid",
        "result: biprop.ElectionResult = biprop.allocate(biprop.read('a', rules='zug'), lots=['b'])",
        "biprop.margins(biprop.read('a'))",
        "def text(error: biprop.LotNeeded) -> str: return error.lot_file",
        *(f"reveal_type(biprop.{name})" for name in biprop.__all__),
    ]
    options = ["--follow-imports=silent", "--ignore-missing-imports", "--no-site-packages"]
    words = [sys.executable, "-m", "mypy", *options, save("use.py", "\n".join(lines))]
    said = subprocess.run(words, capture_output=True, text=True).stdout
    assert set(re.findall(r"use\.py:(\d+): error", said)) == {"2", "3", "4"}, said
    assert said.count("Revealed type") == len(biprop.__all__) and 'is "Any"' not in said


def test_the_import_is_light():
    script = "import sys, biprop; assert 'numpy' not in sys.modules; biprop.apportion([[1]], [1]).seats"
    script += "; assert 'pandas' not in sys.modules"
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT).returncode == 0
