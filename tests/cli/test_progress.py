import threading

from biprop.cli import console, progress
from tests.command import PLAIN, run, save


def test_only_a_large_election_is_announced_and_the_count_is_wiped(monkeypatch):
    save("votes.csv", PLAIN)
    monkeypatch.setattr(console, "shows_progress", lambda: True)
    assert "…" not in run("allocate", "votes.csv", "--out", "out").stderr
    monkeypatch.setattr(progress, "_LARGE", 4)
    threads = threading.active_count()
    assert "Writing the reports…\n" in run("allocate", "votes.csv", "--out", "out").stderr
    checking = run("verify", "out/result.json")
    assert checking.exit_code == 0 and "Checking every list…\n" in checking.stderr
    assert " " * 7 + "\r" in checking.stderr and threading.active_count() == threads
