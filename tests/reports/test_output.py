import errno
import os
import signal
from itertools import count
from pathlib import Path

import pytest

from biprop import InputError
from biprop.reports.output import OutputError, write_file, write_files
from tests.command import contents

OLD = {"report.xlsx": b"old", "seats.csv": b"old", "SHA256SUMS": b"old", "mine.txt": b"mine"}
NEW = {"report.xlsx": b"new", "result.json": b"new", "SHA256SUMS": b"new"}


@pytest.fixture
def folder(tmp_path):
    for name, data in OLD.items():
        (tmp_path / name).write_bytes(data)
    return tmp_path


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


@pytest.mark.parametrize("call", range(3))
def test_a_full_disk_changes_nothing(folder, monkeypatch, call):
    intercept(monkeypatch, "fsync", call, failure(errno.ENOSPC))
    with pytest.raises(OutputError, match="not enough room"):
        write_files(folder, NEW, outdated=["seats.csv"])
    assert contents(folder) == OLD


@pytest.mark.parametrize("call", range(6))
def test_a_file_that_windows_holds_open_changes_nothing(folder, monkeypatch, call):
    intercept(monkeypatch, "replace", call, failure(errno.EACCES))
    with pytest.raises(OutputError, match="open in Excel"):
        write_files(folder, NEW, outdated=["seats.csv"])
    assert contents(folder) == OLD


@pytest.mark.parametrize("call", range(6))
def test_a_power_cut_would_never_find_two_runs_mixed(folder, monkeypatch, call):
    seen = {}
    intercept(monkeypatch, "replace", call, lambda: seen.update(contents(folder)))
    write_files(folder, NEW, outdated=["seats.csv"])
    visible = {name: data for name, data in seen.items() if name[0] != "."}
    assert not {b"old", b"new"} <= set(visible.values())
    assert "SHA256SUMS" not in visible or visible == OLD


@pytest.mark.parametrize(("step", "left"), [("fsync", OLD), ("replace", OLD | NEW)])
def test_ctrl_c_leaves_one_whole_set(folder, monkeypatch, step, left):
    intercept(monkeypatch, step, 1, lambda: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        write_files(folder, NEW)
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
    (folder / "result.json").mkdir()
    with pytest.raises(OutputError, match="A folder or a device"):
        write_files(folder, NEW)
    assert contents(folder) == OLD


@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
@pytest.mark.parametrize("name", ["report.xlsx", "seats.csv"])
def test_an_input_is_neither_replaced_nor_removed_through_a_link(folder, tmp_path_factory, link, name):
    votes = tmp_path_factory.mktemp("elsewhere") / "votes"
    link(votes, folder / name)
    with pytest.raises(InputError, match=f"{name}: This file is an input"):
        write_files(folder, NEW, inputs=[votes], outdated=["seats.csv"])
    assert contents(folder) == OLD


def test_an_output_that_is_a_link_is_replaced_and_its_target_kept(folder):
    (folder / "link").symlink_to(folder / "mine.txt")
    write_file(folder / "link", b"new")
    assert contents(folder) == OLD | {"link": b"new"}
