import errno
import os
import signal
import subprocess
import sys
from hashlib import sha256
from itertools import count
from pathlib import Path
from subprocess import PIPE

import pytest

from biprop import InputError
from biprop.reports.output import OutputError
from biprop.tasks.publish import PublishRequest, publish
from tests.command import contents
from tests.support.paths import ROOT


def result(data, *more):
    files = dict.fromkeys(sorted(["report.html", "report.xlsx", "result.json", *more]), data)
    sums = "".join(f"{sha256(data).hexdigest()}  {name}\n" for name in files)
    return files | {"SHA256SUMS": sums.encode()}


OLD, NEW = result(b"old", "seats.csv") | {"mine.txt": b"mine"}, result(b"new")
MOVES = range(10)  # the journal, five old files and four new ones


@pytest.fixture
def folder(tmp_path):
    for name, data in OLD.items():
        (tmp_path / name).write_bytes(data)
    return tmp_path


def write_files(folder, files, **more):
    return publish(PublishRequest(folder, files, **more)).kept


def intercept(monkeypatch, name, call, action):
    """Run `action` before that call of the function `os.name`, counted from 0."""
    real, calls = getattr(os, name), count()

    def intercepted(*arguments, **keys):
        if next(calls) == call:
            action()
        return real(*arguments, **keys)

    monkeypatch.setattr(os, name, intercepted)


def failure(number):
    def fail():
        raise OSError(number, os.strerror(number))

    return fail


def test_the_new_set_replaces_the_old_and_leaves_other_files(folder):
    write_files(folder, NEW, outdated=["seats.csv", "absent.csv"])
    assert contents(folder) == NEW | {"mine.txt": b"mine"}


@pytest.mark.parametrize("call", range(5))
def test_a_full_disk_changes_nothing(folder, monkeypatch, call):
    intercept(monkeypatch, "fsync", call, failure(errno.ENOSPC))
    with pytest.raises(OutputError, match="not enough room"):
        write_files(folder, NEW, outdated=["seats.csv"])
    assert contents(folder) == OLD


@pytest.mark.parametrize("call", MOVES)
def test_a_file_that_windows_holds_open_changes_nothing(folder, monkeypatch, call):
    intercept(monkeypatch, "replace", call, failure(errno.EACCES))
    with pytest.raises(OutputError, match="open in Excel"):
        write_files(folder, NEW, outdated=["seats.csv"])
    assert contents(folder) == OLD


@pytest.mark.parametrize("call", MOVES)
def test_a_power_cut_would_never_find_two_runs_mixed(folder, monkeypatch, call):
    seen = {}
    intercept(monkeypatch, "replace", call, lambda: seen.update(contents(folder)))
    write_files(folder, NEW, outdated=["seats.csv"])
    visible = {name: data for name, data in seen.items() if name[0] != "."}
    assert not {b"old", b"new"} <= set(visible.values())
    assert "SHA256SUMS" not in visible or visible == OLD


@pytest.mark.parametrize(("step", "left"), [("fsync", OLD), ("replace", NEW | {"mine.txt": b"mine"})])
def test_ctrl_c_leaves_one_whole_set(folder, monkeypatch, step, left):
    intercept(monkeypatch, step, 1, lambda: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        write_files(folder, NEW, outdated=["seats.csv"])
    assert contents(folder) == left


def test_a_failure_takes_its_new_folders_away_again(tmp_path, monkeypatch):
    intercept(monkeypatch, "fsync", 0, failure(errno.EIO))
    with pytest.raises(OutputError, match=os.strerror(errno.EIO)):
        write_files(tmp_path / "a" / "b", NEW)
    assert list(tmp_path.iterdir()) == []


def test_an_unwritable_folder_is_named(tmp_path, monkeypatch):
    intercept(monkeypatch, "mkdir", 0, failure(errno.EROFS))
    with pytest.raises(OutputError, match="results: Writing is not allowed"):
        write_files(tmp_path / "results", NEW)


@pytest.mark.parametrize("lock", ["~$report.xlsx", ".~lock.report.xlsx#"])
def test_a_workbook_with_a_lock_file_is_left_alone(folder, lock):
    (folder / lock).touch()
    with pytest.raises(OutputError, match=r"report\.xlsx: This file is open"):
        write_files(folder, NEW)
    assert contents(folder) == OLD | {lock: b""}


def test_a_folder_under_an_outputs_name_is_left_alone(folder):
    (folder / "margins.json").mkdir()
    with pytest.raises(OutputError, match="A folder or a device"):
        write_files(folder, {"margins.json": b"new"})
    assert contents(folder) == OLD


@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
@pytest.mark.parametrize("name", ["report.xlsx", "seats.csv"])
def test_an_input_is_neither_replaced_nor_removed_through_a_link(folder, tmp_path_factory, link, name):
    votes = tmp_path_factory.mktemp("elsewhere") / "votes"
    link(votes, folder / name)
    with pytest.raises(InputError, match=f"{name}: This file is an input"):
        write_files(folder, NEW, inputs=[votes], outdated=["seats.csv"])
    assert contents(folder) == OLD


@pytest.mark.parametrize("target", ["copy.csv", "nowhere"])
def test_a_link_under_an_outputs_name_is_kept_as_a_link(folder, target):
    (folder / "seats.csv").rename(folder / "copy.csv")
    (folder / "seats.csv").symlink_to(target)
    write_files(folder, result(b"new", "seats.csv"))
    assert (folder / "seats-kept.csv").readlink() == Path(target)
    assert (folder / "copy.csv").read_bytes() == b"old"


def test_a_hard_link_to_an_earlier_output_keeps_its_content(folder):
    (folder / "archive.csv").hardlink_to(folder / "seats.csv")
    assert write_files(folder, result(b"new", "seats.csv")) == ()
    assert (folder / "archive.csv").read_bytes() == b"old"


@pytest.mark.parametrize("call", MOVES)
def test_after_a_failure_the_users_file_has_its_name_back(folder, monkeypatch, call):
    (folder / "seats.csv").write_bytes(b"edited")
    intercept(monkeypatch, "replace", call, failure(errno.EACCES))
    with pytest.raises(OutputError):
        write_files(folder, NEW, outdated=["seats.csv"])
    assert contents(folder) == OLD | {"seats.csv": b"edited"}


KILLED = """
import itertools, os, sys
from pathlib import Path
from subprocess import PIPE
from biprop.tasks.publish import PublishRequest, publish
real, calls = os.replace, itertools.count()
os.replace = lambda *paths: os._exit(9) if next(calls) == {call} else real(*paths)
publish(PublishRequest(Path(sys.argv[1]), {files!r}, outdated=["seats.csv"]))
"""


@pytest.mark.slow
@pytest.mark.parametrize("call", MOVES)
def test_a_killed_run_hides_nothing_and_the_next_one_tidies_up(folder, call):
    (folder / "seats.csv").write_bytes(b"edited")
    killed = subprocess.run([sys.executable, "-c", KILLED.format(call=call, files=NEW), folder], cwd=ROOT)
    assert killed.returncode == 9
    visible = {data for name, data in contents(folder).items() if name[0] != "."}
    assert b"edited" in visible
    assert not {b"old", b"new"} <= visible
    write_files(folder, result(b"third"), outdated=["seats.csv"])
    assert contents(folder) == result(b"third") | {"mine.txt": b"mine", "seats-kept.csv": b"edited"}


RACING = """
import sys
from pathlib import Path
from subprocess import PIPE
from biprop.tasks.publish import PublishRequest, publish
print(flush=True), sys.stdin.read()
for _ in range(30):
    assert not publish(PublishRequest(Path(sys.argv[1]), {files!r}, outdated=["seats.csv"])).kept
"""


@pytest.mark.slow
def test_runs_at_once_leave_one_whole_set(tmp_path):
    sets = [result(b"one", "seats.csv"), result(b"two"), result(b"three", "seats.csv")]
    commands = [[sys.executable, "-c", RACING.format(files=files), tmp_path / "a" / "b"] for files in sets]
    runs = [subprocess.Popen(words, cwd=ROOT, stdin=PIPE, stdout=PIPE) for words in commands]
    for run in runs:
        run.stdout.readline()
    for run in runs:
        run.stdin.close()
    assert [run.wait(timeout=120) for run in runs] == [0, 0, 0]
    assert contents(tmp_path / "a" / "b") in sets
