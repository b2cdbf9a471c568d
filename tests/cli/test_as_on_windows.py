"""What differs on Windows, as far as another system can play it. tests/windows tries the real Python."""

import ctypes
import errno
import io
import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import pytest

from biprop import shell
from biprop.cli import console
from biprop.errors import Remedy
from biprop.readers.files import document
from biprop.readers.folder import files_in
from tests.command import PLAIN, TIED, run, save
from tests.support.paths import ROOT


@pytest.fixture
def as_windows(monkeypatch):
    """Libraries that look at the platform as they load must do so before."""
    run("template", "loaded.xlsx")
    run("convert", save("loaded.csv", PLAIN), "loaded.bazi")
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(shutil, "which", lambda _: None)
    monkeypatch.delenv("PROMPT", raising=False)


def failing(number):
    def fail(*_, **__):
        raise OSError(number, "Unknown error")

    return fail


@pytest.mark.parametrize(
    ("word", "for_cmd", "for_powershell"),
    [
        (r"C:\Zürich\a-1.csv", r"C:\Zürich\a-1.csv", r"C:\Zürich\a-1.csv"),
        *((word, f'"{word}"', f'"{word}"') for word in ("R&D", "a,b", "(x)", "d'Or", "-x.y", "A=5%, B=6%")),
        ("$A d’Or", '"$A d’Or"', "'$A d’’Or'"),
        ("„neu“", '"„neu“"', "'„neu“'"),
        ('a\\"b"', '"a\\\\""b"""', "'a\\\"b\"'"),
        ("a b\\", '"a b\\\\"', "'a b\\'"),
        ("a%OS%", '"a"%"OS%"', '"a%OS%"'),
    ],
)
def test_a_word_is_spelt_for_each_shell(as_windows, word, for_cmd, for_powershell):
    lines = shell.command_lines(["biprop", word])
    assert lines == {"cmd.exe": f"biprop {for_cmd}", "PowerShell": f"biprop {for_powershell}"}


def test_advice_is_spelt_for_the_shell_in_use(as_windows, monkeypatch):
    remedy = Remedy("leave_out", ("$A!",))
    assert remedy.text("en", "command") == "Use --leave-out '$A!'."
    monkeypatch.setenv("PROMPT", "$P$G")
    assert remedy.text("en", "command") == 'Use --leave-out "$A!".'


def test_the_next_command_names_the_environments_python_for_each_shell(as_windows, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["biprop/__main__.py"])
    monkeypatch.setattr(sys, "executable", r"C:\a b\python.exe")
    lines = run("allocate", save("votes.csv", TIED)).stderr.splitlines()[-4:]
    assert [line.partition(" allocate")[0] for line in lines] == [
        "In cmd.exe:",
        r'  "C:\a b\python.exe" -m biprop',
        "In PowerShell:",
        r'  & "C:\a b\python.exe" -m biprop',
    ]


def test_the_next_command_is_short_where_the_program_is_on_the_path(as_windows, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["/a b/biprop"])
    monkeypatch.setattr(shutil, "which", lambda _: "/a b/biprop.EXE")
    said = run("allocate", save("R&D.csv", TIED)).stderr
    assert 'Then run:\n  biprop allocate "R&D.csv" --lot ' in said


def test_only_files_are_wildcards(as_windows):
    save("a [1]/north.csv", "district,seats,Red,Green\nNorth,3,1200,*\n")
    save("a [1]/south.csv", "district,seats,Red,Green\nSouth,4,700,2100\n")
    save("a 1/east.csv", TIED)
    assert "4,000 votes" in run("allocate", "--absent", "*", "--json", "a [1]/*.csv").stderr


def test_a_variable_is_expanded_unless_the_name_exists(as_windows, monkeypatch):
    monkeypatch.setenv("VOTES", save("tied.csv", TIED).removesuffix(".csv"))
    assert run("allocate", "%VOTES%.csv").exit_code == 4
    assert run("allocate", save("%VOTES%.csv", PLAIN)).exit_code == 0


@pytest.mark.parametrize("name", ["CON", "aux.2027", "Com1 ", "12:30", "why?", 'a b"', "new "])
def test_a_name_that_windows_forbids_is_refused(as_windows, name):
    before = set(Path().iterdir())
    calls = [("template", f"{name}/votes.xlsx"), ("convert", "loaded.csv", f"{name}/votes.bazi")]
    if name != "new ":
        calls += [("template", f"{name}.xlsx"), ("convert", "loaded.csv", f"{name}.bazi")]
    for words in calls:
        refused = run(*words)
        assert (refused.exit_code, f'does not allow the name "{name}' in refused.stderr) == (5, True)
    assert set(Path().iterdir()) == before


@pytest.mark.parametrize(
    ("name", "number", "reason"),
    [
        (".", errno.EACCES, "a folder"),
        ("*.csv", errno.EINVAL, "no such file"),
        ('a"', errno.EINVAL, "backslash"),
    ],
)
def test_windows_reasons_for_not_opening_a_file_are_understood(monkeypatch, name, number, reason):
    usual = Path.open
    monkeypatch.setattr(
        Path, "open", lambda path, *a, **k: (failing(number) if str(path) == name else usual)(path, *a, **k)
    )
    assert reason in run("allocate", save("votes.csv", PLAIN), "--candidates", name).stderr


def test_a_folders_files_have_one_order_on_every_system(monkeypatch):
    names = [save(f"votes/{name}.csv", PLAIN) for name in ("Zell", "aesch")]
    monkeypatch.setattr(type(Path()), "__lt__", lambda one, other: str(one).lower() < str(other).lower())
    assert [path.as_posix() for path in files_in(Path())] == names


def test_a_file_has_one_name_on_every_system():
    class WithBackslashes(PureWindowsPath):
        open, stat = Path(save("votes.csv", PLAIN)).open, Path("votes.csv").stat

    assert document(WithBackslashes("count", "votes.csv")).name == "count/votes.csv"


def test_a_pipe_gets_the_consoles_code_page_and_json_none(as_windows, monkeypatch):
    for name in "PYTHONIOENCODING", "PYTHONUTF8":
        monkeypatch.delenv(name, raising=False)
    for code_page, expected in (850, b"\x81"), (65001, b"\xc3\xbc"), (0, b"\xfc"):
        kernel = SimpleNamespace(GetConsoleOutputCP=lambda code_page=code_page: code_page)
        monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
        reading, writing = os.pipe()
        with os.fdopen(reading, "rb") as reader:
            with os.fdopen(writing, "w", encoding="cp1252") as pipe, monkeypatch.context() as patch:
                patch.setattr(sys, "stdout", pipe)
                patch.setattr(sys, "stderr", None)
                console.tolerate_legacy_encodings()
                console.show("ü")
                console.show_json('"ü"')
            assert reader.read().splitlines() == [expected, b'"\\u00fc"']


def test_an_invalid_argument_is_a_closed_pipe(as_windows, monkeypatch):
    monkeypatch.setattr(
        sys, "stdout", SimpleNamespace(write=failing(errno.EINVAL), fileno=io.StringIO().fileno)
    )
    with pytest.raises(BrokenPipeError):
        console.show("seats")


@pytest.mark.parametrize(("number", "reason"), [(errno.EADDRINUSE, "another program"), (10013, "reserves")])
def test_a_refused_port_has_a_reason_in_words(monkeypatch, number, reason):
    monkeypatch.setattr(socket, "create_server", failing(number))
    assert reason in run("serve", "--port", 8642, "--no-browser").stderr


def test_git_for_windows_keeps_the_line_ends():
    shutil.copy(ROOT / ".gitattributes", ".")
    Path("votes.csv").write_bytes(PLAIN.encode())
    for words in ["init"], ["add", "."], ["checkout-index", "--all", "--prefix=copy/"]:
        subprocess.run(["git", "-c", "core.autocrlf=true", *words], check=True, capture_output=True)
    assert Path("copy/votes.csv").read_bytes() == PLAIN.encode()
