"""What stops a command from outside: the disk, the pipe, the console, the keyboard, a defect."""

import json
import os
import signal
from pathlib import Path

import pytest

from biprop import __version__
from biprop.law import allocate
from tests.command import PLAIN, TIED, contents, run, save, start
from tests.support.paths import ROOT

ZURICH = ROOT / "elections" / "zurich-2023"
on_posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


def finish(process):
    stdout, stderr = process.communicate(timeout=120)
    assert b"Traceback" not in stderr
    assert b"Exception ignored" not in stderr
    return process.returncode, stdout, stderr


def test_the_module_runs_as_a_program():
    assert finish(start("--version"))[:2] == (0, f"biprop {__version__}{os.linesep}".encode())


@pytest.mark.slow
def test_a_plain_allocation_loads_no_heavy_library():
    _, _, imports = finish(start("allocate", ZURICH, environment={"PYTHONPROFILEIMPORTTIME": "1"}))
    loaded = {line.rpartition("|")[2].strip() for line in imports.decode().splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"pandas", "openpyxl", "xlsxwriter", "jinja2", "flask", "defusedxml", "scipy"}


@pytest.mark.parametrize(("error", "words"), [(KeyError("x"), "defect"), (MemoryError(), "out of memory")])
def test_an_unexpected_error_gives_status_5_in_one_line(monkeypatch, error, words):
    def fail(*_):
        raise error

    monkeypatch.setattr(allocate, "allocate", fail)
    result = run("allocate", save("votes.csv", PLAIN))
    assert (result.exit_code, result.stdout) == (5, "")
    assert words in result.stderr.splitlines()[-1]


def test_an_open_workbook_gives_status_5_and_keeps_the_earlier_set():
    run("allocate", save("votes.csv", PLAIN), "--out", "out")
    Path("out/~$report.xlsx").touch()
    before = contents("out")
    result = run("allocate", save("votes.csv", TIED), "--out", "out")
    assert (result.exit_code, contents("out")) == (5, before)
    assert "open in Excel" in result.stderr


@pytest.mark.slow
@on_posix
def test_a_full_disk_gives_status_5_and_keeps_the_earlier_set():
    import resource

    run("allocate", save("votes.csv", PLAIN), "--out", "out")
    before = contents("out")
    limit = resource.RLIMIT_FSIZE, (4096, 4096)
    status, _, stderr = finish(
        start("allocate", ZURICH, "--out", "out", preexec_fn=lambda: resource.setrlimit(*limit))
    )
    assert (status, contents("out")) == (5, before)
    assert b"not enough room" in stderr


@pytest.mark.slow
@on_posix
def test_ctrl_c_gives_status_130():
    os.mkfifo("votes.csv")
    # A shell starts background jobs deaf to Ctrl-C, and their children inherit that.
    process = start("allocate", "votes.csv", preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    with Path("votes.csv").open("w"):  # returns once the command has opened its input
        process.send_signal(signal.SIGINT)
    status, stdout, stderr = finish(process)
    assert (status, stdout) == (130, b"")
    assert b"Interrupted" in stderr


@pytest.mark.slow
@on_posix
@pytest.mark.parametrize("words", [["allocate", ZURICH, "--out", "out"], ["--help"], ["rules", "--help"]])
def test_a_closed_pipe_gives_status_5_and_costs_no_file(words):
    reading_end, writing_end = os.pipe()
    os.close(reading_end)
    process = start(*words, stdout=writing_end)
    os.close(writing_end)
    status, _, stderr = finish(process)
    assert (status, Path("out/SHA256SUMS").exists()) == (5, "--out" in words)
    assert b"closed it before the end" in stderr


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["cp850", "ascii"])
def test_a_legacy_console_gets_look_alikes_and_intact_json(encoding):
    save("votes.csv", PLAIN.replace("Red", "Röt 緑"))
    environment = {"PYTHONIOENCODING": encoding}
    status, stdout, _ = finish(start("allocate", "votes.csv", "--lang", "de", environment=environment))
    assert (status, b"1'900" in stdout, b"t \\u7dd1" in stdout) == (0, True, True)
    _, stdout, _ = finish(start("allocate", "votes.csv", "--json", environment=environment))
    assert json.loads(stdout.decode("ascii"))["parties"] == ["Röt 緑", "Green"]
