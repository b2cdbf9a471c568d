"""No command replaces or removes a file that it cannot tell is its own and unchanged."""

import shutil
from hashlib import sha256
from pathlib import Path

import pytest

from biprop.tasks.allocate import AllocateRequest, allocate
from biprop.tasks.load import LoadRequest, load
from biprop.tasks.publish import result_files
from tests.command import PLAIN, TIED, contents, run, save

OTHER = PLAIN.replace("700", "1700")
TABLE = "name,A,B,total\nX,1,2,4\nY,3,4,6\ntotal,5,5,10\n"
COMMANDS = {
    "seats.csv": ("allocate", "votes.csv", "--out", "out"),
    "margins.csv": ("margins", "votes.csv", "--out", "out"),
    "fit.csv": ("fit", "table.csv", "--round", "--out", "out"),
    "simulation.json": ("simulate", "votes.csv", "--runs", "20", "--out", "out"),
    "compare.json": ("compare", "votes.csv", "--out", "out"),
    "votes.bazi": ("convert", "votes.csv", "out/votes.bazi"),
}


@pytest.fixture(autouse=True)
def inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"votes.csv": PLAIN, "tied.csv": TIED, "table.csv": TABLE}.items():
        save(name, text)


def kept():
    return {name: data for name, data in contents("out").items() if "-kept" in name}


def allocated(votes="votes.csv"):
    return run("allocate", votes, "--out", "out")


@pytest.mark.slow
@pytest.mark.parametrize("name", COMMANDS)
def test_the_users_file_and_an_edited_output_are_kept_and_named(name):
    first, second = (name.replace(".", mark) for mark in ("-kept.", "-kept-2."))
    for text, kept_as in ("mine", first), ("edited", second):
        save(f"out/{name}", text)
        result = run(*COMMANDS[name])
        assert result.exit_code == 0
        assert f"kept as {Path('out', kept_as)}" in result.stderr
    assert kept() == {first: b"mine", second: b"edited"}


@pytest.mark.slow
def test_commands_share_a_folder_without_piling_up_copies():
    for votes, table in (PLAIN, TABLE), (OTHER, TABLE.replace("X,1", "X,2")), (PLAIN, TABLE):
        save("votes.csv", votes), save("table.csv", table)
        for words in COMMANDS.values():
            assert run(*words).exit_code == 0
    assert kept() == {}
    for line in Path("out/SHA256SUMS").read_text().splitlines():
        digest, name = line.split("  ")
        assert sha256(Path("out", name).read_bytes()).hexdigest() == digest


def test_a_tie_keeps_the_users_tables():
    save("out/seats.csv", "published"), save("out/divisors.csv", "printed")
    assert allocated("tied.csv").exit_code == 4
    assert kept() == {"seats-kept.csv": b"published", "divisors-kept.csv": b"printed"}
    assert "seats.csv" not in contents("out")


def test_a_file_that_equals_ours_stays_the_users():
    run("allocate", "votes.csv", "--out", "first")
    same = Path("first/seats.csv").read_bytes()
    Path("out").mkdir()
    Path("out/seats.csv").write_bytes(same)
    allocated(), allocated("tied.csv")
    assert kept() == {"seats-kept.csv": same}


def test_the_users_checksums_vouch_for_nothing():
    sums = f"{sha256(b'published').hexdigest()}  seats.csv\n"
    save("out/seats.csv", "published")
    Path("out/SHA256SUMS").write_bytes(sums.encode())
    allocated()
    assert kept() == {"seats-kept.csv": b"published", "SHA256SUMS-kept": sums.encode()}


def test_a_result_of_format_1_is_recognised():
    shutil.copytree(Path(__file__).parents[1] / "compatibility" / "format-1" / "allocated", "out")
    save("out/divisors.csv", "edited")
    allocated()
    assert kept() == {"divisors-kept.csv": b"edited"}


@pytest.mark.parametrize("votes", ["votes.csv", "tied.csv"])
def test_a_blank_lot_file_with_a_comment_stays(votes):
    allocated("tied.csv")
    commented = Path("out/lot.toml").read_bytes() + b"# The draw is on Monday\n"
    Path("out/lot.toml").write_bytes(commented)
    allocated(votes), allocated(votes)
    assert Path("out/lot.toml").read_bytes() == commented
    assert len(list(Path("out").glob("lot*"))) == (2 if votes == "tied.csv" else 1)


def test_a_filled_in_lot_is_noticed_after_a_gap_in_the_numbers():
    allocated("tied.csv")
    save("out/lot-3.toml", Path("out/lot.toml").read_text("utf-8").replace("drawn = []", "drawn = [1]"))
    assert "lot-3.toml already holds an outcome" in allocated("tied.csv").stderr


@pytest.mark.parametrize("votes", ["votes.csv", "tied.csv"])
def test_an_archive_gets_the_files_of_the_command(votes):
    allocated(votes)
    assert result_files(allocate(AllocateRequest(load(LoadRequest([Path(votes)]))))) == contents("out")
