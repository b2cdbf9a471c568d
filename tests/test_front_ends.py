"""The same cases through the command, the page and Python give the same outcomes and the same files."""

import io
import json
import re
import warnings
import zipfile
from dataclasses import dataclass, field
from pathlib import Path

import pytest

import biprop
from tests.command import IMPOSSIBLE, PLAIN, TIED, contents, flowing, run, save
from tests.support.paths import ROOT
from tests.web.no_script import Visit

ZUG = {path.name: path.read_bytes() for path in sorted((ROOT / "elections" / "zug-2018").iterdir())}
FIRST_PLACE = "district,seats,A,B,C\nNorth,1,9,9,7\nSouth,5,5,6,8\n"
CANDIDATES = (
    "district,party,name,votes\nNorth,Red,Ada,9\nNorth,Red,Ben,8\nNorth,Red,Cem,7\nNorth,Red,Dora,6\n"
    "South,Red,Eva,5\nSouth,Green,Fritz,9\nSouth,Green,Gina,8\nSouth,Green,Hugo,7\nSouth,Green,Ida,6\n"
)
SEATS = "district,Red,Green\nNorth,3,0\nSouth,0,4\n"
WRONG_SEATS = "district,Red,Green\nNorth,3,0\nSouth,1,3\n"


@dataclass(frozen=True)
class Case:
    outcome: str
    files: dict  # of the election; several make a folder
    rules: str | None = "plain"  # None where the input names them
    reading: dict = field(default_factory=dict)  # the remedy that the input needs
    drawn: int | None = None  # the outcome of the first lot
    seats: str | None = None  # to be verified
    says: str = ""


def table(text):
    return {"votes.csv": text}


CASES = {
    "folder": Case("allocated", ZUG, None),
    "chosen rules": Case("allocated", table(PLAIN), "zurich"),
    "pending lot": Case("lot-needed", table(TIED)),
    "recorded lot": Case("allocated", table(TIED), drawn=2),
    "optional decision": Case("allocated", table(FIRST_PLACE), "schaffhausen"),
    "named winner": Case("allocated", table(FIRST_PLACE), "schaffhausen", drawn=2),
    "impossible": Case("impossible", table(IMPOSSIBLE)),
    "candidates": Case("allocated", table(PLAIN) | {"candidates.csv": CANDIDATES}),
    "left out": Case("allocated", table(PLAIN + "Abroad,,5,6\n"), reading={"leave_out": "Abroad"}),
    "remedy": Case("allocated", table(PLAIN.replace("1200", "1.200")), reading={"decimal_mark": "comma"}),
    "right": Case("valid", table(PLAIN), seats=SEATS, says="The seats are right"),
    "wrong": Case("invalid", table(PLAIN), seats=WRONG_SEATS),
    "insufficient": Case(
        "no verdict", table(PLAIN), seats=SEATS.partition("South")[0], says="No seats are given for South."
    ),
    "stored lot": Case("valid", table(TIED), seats="result.json", says="The seats and divisors are right"),
}


def source(case):
    return "election" if len(case.files) > 1 else "election/votes.csv"


def filled_in(text, number):
    return save("drawn.toml", re.sub(r"(?m)^drawn = \[\]", f"drawn = [{number}]", text, count=1))


def by_command(case):
    words = [source(case), *(["--rules", case.rules] if case.rules else [])]
    for setting, value in case.reading.items():
        flag, refused = "--" + setting.replace("_", "-"), run("allocate", *words)
        assert refused.exit_code == 2 and re.search(f'{flag} "?{value}', flowing(refused.stderr))
        words += [flag, value]
    if case.seats:
        done = run("verify", *words, "--seats", "claimed", "--json")
        if done.exit_code == 2:
            return "no verdict", flowing(done.stderr.replace("Error:", ""))
        return ["valid", "invalid"][done.exit_code], json.loads(done.stdout)["summary"]
    if case.drawn:
        run("allocate", *words, "--out", "first")
        words += ["--lot", filled_in(Path("first/lot.toml").read_text("utf-8"), case.drawn)]
    done = run("allocate", *words, "--out", "command", "--json")
    return json.loads(done.stdout)["status"], contents("command")


def by_page(case):
    visit = Visit(case.files)
    for setting, value in case.reading.items():
        assert f'value="{setting}={value}"' in visit.html
        visit.send(answer=f"{setting}={value}")
    visit.send(go="rules").send({"base": case.rules} if case.rules else {})
    if case.seats:
        visit.send(go="check").send(seats=(io.BytesIO(Path("claimed").read_bytes()), "claimed"))
        return ("a verdict" if 'id="verdict"' in visit.html else "no verdict"), visit.text
    visit.send(go="result")
    if case.drawn:
        visit.send(go="lot").record(str(case.drawn))
    with zipfile.ZipFile(io.BytesIO(visit.get("results.zip").data)) as archive:
        return visit.result()["status"], {name: archive.read(name) for name in archive.namelist()}


def by_python(case):
    for setting, value in case.reading.items():
        with pytest.raises(biprop.InputError, match=f'{setting}="{value}"'):
            biprop.read(source(case))
    election = biprop.read(source(case), rules=case.rules, **case.reading)
    if case.seats:
        try:
            verdict = biprop.verify(election, seats="claimed")
        except biprop.InputError as error:
            return "no verdict", flowing(str(error))
        return ("valid" if verdict else "invalid"), verdict.summary
    status, outcome = allocated(election)
    if case.drawn:
        status, outcome = allocated(election, lots=filled_in(outcome.lot_file, case.drawn))
    outcome.write("python")
    return status, contents("python")


def allocated(election, **keywords):
    try:
        return "allocated", biprop.allocate(election, **keywords)
    except biprop.LotNeeded as error:
        return "lot-needed", error
    except biprop.NoApportionment as error:
        return "impossible", error


def without_lot_file(files):
    result = json.loads(files["result.json"])
    result["checksums"] = [entry for entry in result["checksums"] if entry["file"] != "drawn.toml"]
    tables = {name: content for name, content in files.items() if name.endswith((".csv", ".txt"))}
    return set(files), result | {"seal": None}, tables


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_the_command_the_page_and_python_agree(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    warnings.simplefilter("ignore", UserWarning)
    case = CASES[name]
    Path("election").mkdir()
    for file, content in case.files.items():
        Path("election", file).write_bytes(content if isinstance(content, bytes) else content.encode())
    if case.seats:
        is_stored = case.seats == "result.json"
        save(
            "claimed",
            run("allocate", source(case), "--draw", 1, "--json").stdout if is_stored else case.seats,
        )

    (outcome, command), (on_page, page), (in_python, python) = (
        by_command(case),
        by_page(case),
        by_python(case),
    )

    assert outcome == in_python == case.outcome
    if case.seats:
        # The page has no exit status: its verdict is the summary.
        assert on_page == ("no verdict" if outcome == "no verdict" else "a verdict")
        assert case.says in python and python in command and python in page
    else:
        assert on_page == outcome
        assert "SHA256SUMS" in command and python == command
        if case.drawn:
            # A lot that is recorded on the page comes from no file, so it has no checksum among the inputs.
            assert without_lot_file(command) == without_lot_file(page)
            biprop.allocate(save("page/result.json", page["result.json"].decode())).write("again")
            command = contents("again")
        assert page == command
