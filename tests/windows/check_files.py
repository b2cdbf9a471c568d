"""What only Windows refuses: open files, and certain names."""

import time
from contextlib import ExitStack

import pytest

from tests.windows import samples


@pytest.fixture
def votes(windows):
    return windows.save("votes.csv", samples.PLAIN)


def test_an_open_output_changes_nothing(windows, votes):
    windows.biprop("allocate", votes, "--out", "out")
    before = windows.files("out")
    for file, sharing in ("report.xlsx", 1), ("seats.csv", 0):
        with windows.beside("excel", f"out/{file}", sharing):
            refused = windows.biprop("allocate", votes, "--out", "out", "--lang", "de", status=5)
        assert f"out\\{file}: " in refused.stderr and "Excel" in refused.stderr
        assert windows.files("out") == before


def test_a_run_waits_for_the_one_before(windows, votes):
    windows.save("out/mine.txt", "")
    with ExitStack() as second:
        with windows.beside("another_run", "out"):
            waiting = second.enter_context(windows.start("biprop", "convert", votes, "out/votes.bazi"))
            waiting.wait(lambda _, stderr: "Understood" in stderr)
            time.sleep(12)  # Windows gives up on a lock after ten seconds
            assert (waiting.process.poll(), "votes.bazi" in windows.files("out")) == (None, False)
        waiting.end()
    assert windows.files("out").keys() == {"mine.txt", "votes.bazi", ".biprop-written"}


def test_runs_that_crowd_for_the_lock_all_get_it_in_turn(windows):
    windows.save("out/counter", "0")
    words = windows.neighbour("count_under_lock", "out", 300)
    with ExitStack() as stack:
        for running in [stack.enter_context(windows.start(*words)) for _ in range(3)]:
            running.end()
    assert windows.files("out")["counter"] == b"900"


@pytest.mark.parametrize("name", ["CON.xlsx", "12:30.xlsx", "neu /a.xlsx"])
def test_a_name_that_windows_forbids_is_explained(windows, name):
    assert "Windows does not allow the name" in windows.biprop("template", name, status=5).stderr
    assert list(windows.folder.iterdir()) == []


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (["votes.csv", "--candidates", "."], "This is a folder."),
        (["*.xlsx"], "There is no such file."),
        (['Wahl 2027" --rules zug'], "backslash"),  # what arrives of "Wahl 2027\" --rules zug
    ],
)
def test_an_input_that_cannot_be_opened_is_explained(windows, votes, words, reason):
    assert reason in windows.biprop("allocate", *words, status=2).stderr
