"""The subfolder of charts, which several commands and the user share."""

import errno

import pytest

from biprop.reports.output import OutputError
from tests.command import contents
from tests.reports.test_output import failure, intercept, result, write_files

CHARTS = ["charts/seats.svg", "charts/shares.svg"]
OLD, NEW = result(b"old", *CHARTS), result(b"new", CHARTS[0])
MARGINS = {"charts/margins-lists.svg": b"lists", "margins.json": b"margins"}


def visible(folder):
    return {name: data for name, data in contents(folder).items() if name != ".biprop-written"}


def test_a_result_replaces_its_own_charts_and_no_others(tmp_path):
    write_files(tmp_path, OLD)
    write_files(tmp_path, MARGINS)
    (tmp_path / "charts/mine.svg").write_bytes(b"mine")
    assert write_files(tmp_path, NEW, outdated=CHARTS) == ()
    assert visible(tmp_path) == NEW | MARGINS | {"charts/mine.svg": b"mine"}


def test_another_command_removes_the_charts_that_it_lacks_this_time(tmp_path):
    write_files(tmp_path, OLD)
    write_files(tmp_path, MARGINS)
    (tmp_path / "charts/margins-mine.svg").write_bytes(b"mine")
    assert write_files(tmp_path, {"margins.json": b"none"}) == ()
    assert visible(tmp_path) == OLD | {"margins.json": b"none", "charts/margins-mine.svg": b"mine"}


def test_an_edited_chart_is_kept(tmp_path):
    write_files(tmp_path, OLD)
    (tmp_path / CHARTS[0]).write_bytes(b"edited")
    write_files(tmp_path, NEW, outdated=CHARTS)
    assert contents(tmp_path) == NEW | {"charts/seats-kept.svg": b"edited"}


def test_the_subfolder_goes_with_its_last_chart(tmp_path):
    write_files(tmp_path, OLD)
    write_files(tmp_path, result(b"no seats"), outdated=CHARTS)
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(result(b""))


def test_a_file_called_charts_is_left_alone(tmp_path):
    (tmp_path / "charts").write_bytes(b"mine")
    with pytest.raises(OutputError, match="charts: A folder is needed here"):
        write_files(tmp_path, NEW)
    assert contents(tmp_path) == {"charts": b"mine"}


@pytest.mark.parametrize("call", range(12))  # the journal, six old files and five new ones
def test_a_failure_at_any_move_changes_nothing(tmp_path, monkeypatch, call):
    write_files(tmp_path, OLD)
    intercept(monkeypatch, "replace", call, failure(errno.EACCES))
    with pytest.raises(OutputError):
        write_files(tmp_path, NEW, outdated=CHARTS)
    assert contents(tmp_path) == OLD


def test_a_failure_takes_the_new_subfolder_away_again(tmp_path, monkeypatch):
    intercept(monkeypatch, "replace", 3, failure(errno.EACCES))
    with pytest.raises(OutputError):
        write_files(tmp_path, NEW)
    assert list(tmp_path.iterdir()) == []
