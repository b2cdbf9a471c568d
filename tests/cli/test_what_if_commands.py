import csv
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from biprop.messages import LANGUAGES, Message
from tests.command import IMPOSSIBLE, PLAIN, TIED, contents, flowing, run, save, start
from tests.support.paths import ROOT, SHARED, needs_shared

ZURICH, EARLIER = ROOT / "elections/zurich-2023", ROOT / "elections/zurich-2019"
NIGHT = "district,seats,Red,Green\nNorth,3,1300,\nSouth,4,,\n"


def rows(path):
    return list(csv.DictReader(Path(path).read_text("utf-8").splitlines()))


def test_compare_needs_no_options_and_its_files_agree():
    done = run("compare", ZURICH, "--out", "out")
    assert done.exit_code == 0
    assert "No quorum" in done.stdout and "AuFL +4" in done.stdout
    document = json.loads(run("compare", ZURICH, "--json").stdout)
    assert document == json.loads(Path("out/compare.json").read_text("utf-8"))
    assert [side["side"] for side in document["sides"]] == [
        row["side"] for row in rows("out/compare-summary.csv")
    ]
    for name in "parties", "lists":
        table = rows(f"out/compare-{name}.csv")
        assert table == [
            {key: "" if v is None else str(v) for key, v in row.items()} for row in document[name]
        ]
        assert sum(int(row["seats"]) for row in table) == 5 * 180


def test_two_inputs_are_two_elections():
    named = run("compare", ZURICH, "--previous", EARLIER, "--rename", "CVP+BDP=Die Mitte")
    assert "Die Mitte 8 11 +3" in flowing(named.stdout)
    assert run("compare", EARLIER, ZURICH, "--rename", "CVP+BDP=Die Mitte").stdout == named.stdout
    files = save("old.csv", PLAIN), save("new.csv", PLAIN.replace("700", "2500"))
    assert "Red +1 and Green −1" in run("compare", *files).stdout


@pytest.mark.parametrize(
    ("votes", "code", "status"), [(TIED, 4, "lot-needed"), (IMPOSSIBLE, 3, "impossible")]
)
def test_compare_shows_an_election_without_seats_as_such(votes, code, status):
    done = run("compare", save("votes.csv", votes), "--out", "out")
    assert done.exit_code == code
    assert f"Result: {Message(f'terminal.status_{status}')}" in flowing(done.stdout)
    assert rows("out/compare-summary.csv")[0]["status"] == status


def test_a_trial_draw_stays_marked_on_every_side():
    run(
        "compare",
        save("votes.csv", TIED),
        "--rules",
        "plain",
        "--with",
        "winner-seat",
        "--draw",
        1,
        "--out",
        "out",
    )
    marks = [row["warnings"] for row in rows("out/compare-summary.csv")]
    assert marks == [str(Message("law.trial_draw", seed="1"))] * 2


def test_a_what_if_without_seats_is_an_answer():
    done = run("compare", save("votes.csv", "district,seats,A,B,C\nN,2,5,3,1\n"), "--with", "method=adams")
    assert done.exit_code == 0
    assert "Adams: No result" in done.stdout


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES)
def test_every_output_of_a_simulation_says_that_it_is_a_model(language):
    words = "simulate", save("night.csv", NIGHT), "--previous", save("old.csv", PLAIN), "--runs", 20
    done, label = run(*words, "--out", "out", "--lang", language), Message("simulate.label").text(language)
    assert done.exit_code == 0 and label in done.stdout
    assert "%" not in done.stderr  # no progress bar off a terminal
    files = contents("out")
    assert label in files["simulation.html"].decode()
    assert json.loads(files["simulation.json"])["label"] == label
    tables = [name for name in files if name.endswith(".csv")]
    assert len(tables) == 3 and {row["kind"] for name in tables for row in rows(f"out/{name}")} == {"model"}
    assert run(*words, "--json", "--lang", language).stdout.encode() == files["simulation.json"]


@pytest.mark.parametrize(("votes", "key"), [(TIED, "tied"), (IMPOSSIBLE, "impossible")])
def test_ties_and_impossible_draws_are_reported(votes, key):
    done = run("simulate", save("votes.csv", votes), "--runs", 9, "--swing", 0, "--noise", 0, "--out", "out")
    assert str(Message(f"simulate.{key}", count=9, runs=9)) in flowing(done.stdout)
    assert rows("out/simulation-parties.csv")[0][f"{key}_runs"] == "9"


@needs_shared
def test_a_delivery_s_half_counted_district_is_projected():
    whole = SHARED / "formats/onegov/zug-2018.csv"
    table = rows(whole)
    for row in table:
        if row["entity_name"] == "Baar":
            row["entity_counted"] = "False"
    with Path("night.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([table[0].keys(), *(row.values() for row in table)])
    done = run("simulate", "night.csv", "--rules", "zug", "--previous", whole, "--runs", 2, "--json")
    assert ["Baar" in name for name in json.loads(done.stdout)["projected_districts"]] == [True]


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("compare votes.csv --merge Red+Gren", 'Did you mean "Green"'),
        ("compare votes.csv --merge Red", "no merger"),
        ("compare votes.csv --with quorum", "no change of rules"),
        ("compare votes.csv --rename Red=Green", "--previous"),
        ("compare votes.csv --previous votes.csv --rename Red", "old name and the new"),
        ("compare votes.csv --previous votes.csv --rename Red=Pink", '"Pink" is not among'),
        ("compare votes.csv --previous compare-lists.csv --out .", "compare-lists.csv"),
        ("simulate night.csv", "--previous"),
        ("simulate votes.csv --runs 0", "runs must be"),
        ("simulate votes.csv --swing nan", "swing must be"),
        ("simulate votes.csv --poll Red", "is no poll"),
        ("simulate votes.csv --poll Red=5,Red=6", "twice"),
    ],
)
def test_a_wrong_call_is_explained(words, said):
    for name, text in ("votes.csv", PLAIN), ("compare-lists.csv", PLAIN), ("night.csv", NIGHT):
        save(name, text)
    done = run(*words.split())
    assert (done.exit_code, done.stdout) == (2, "")
    assert said in done.stderr


@pytest.mark.slow
def test_a_script_without_a_main_guard_runs_once():
    script = """import biprop
from biprop.analysis.simulation import workers
workers._cores, workers._BATCH_SECONDS = lambda _: 3, 0.01
print("started", file=open("log", "a"))
print(biprop.simulate([[620, 380]], [10], runs=1500).runs[0])
"""
    variables = os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run(
        [sys.executable, save("script.py", script)], capture_output=True, env=variables, timeout=120
    )
    assert (done.stdout.split(), done.stderr, Path("log").read_text()) == ([b"1500"], b"", "started\n")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal and process groups")
def test_a_terminal_gets_a_progress_bar_and_ctrl_c_leaves_nothing_behind():
    screen, terminal = os.openpty()
    with start(
        *("simulate", ZURICH, "--runs", 10**6, "--out", "out"),
        stderr=terminal,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        try:
            shown = b""
            while b"%" not in shown:
                shown += os.read(screen, 4096)
            time.sleep(0.5)  # lets the workers start
        finally:
            os.killpg(process.pid, signal.SIGINT)
        assert process.wait(60) == 130
    assert b"Traceback" not in shown + os.read(screen, 65536)
    os.close(screen)
    assert not Path("out").exists()
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
