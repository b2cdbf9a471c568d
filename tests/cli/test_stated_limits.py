"""Within the stated limits, the files that biprop writes verify. Beyond them it refuses at once."""

import shlex
import sys
from pathlib import Path

import pytest

from biprop.readers import limits
from biprop.reports import terminal
from biprop.reports.workbook import book, report
from biprop.tasks import workbook_audit
from tests.command import PLAIN, TIED, flowing, run, save, start
from tests.support.paths import ROOT
from tests.support.spreadsheet import edited, opened, texts

REGIONS = """district,seats,Red,Green,Blue
Conches,2,1022,491,660
Brigue,10,33350,14784,13286
Rarogne-Oriental,1,298,240,223
Sierre,17,91657,34930,70105
"""


def diagonal(size):
    return "district,seats,party,votes\n" + "".join(f"D{n},1,P{n},{n + 5}\n" for n in range(size))


def wide(districts, parties):
    lines = [["district", "seats", *(f"P{n}" for n in range(parties))]]
    lines += [
        [f"D{row}", 5, *(1000 + (7919 * n * n + 104729 * row * (n + 1)) % 99991 for n in range(parties))]
        for row in range(districts)
    ]
    return "".join(",".join(map(str, line)) + "\n" for line in lines)


def capped(*words, seconds):
    """The exit code and all that was printed, with 1 GB and so much processor time."""
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (10**9,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (seconds,) * 2)

    process = start(*words, environment={"OPENBLAS_NUM_THREADS": "1"}, preexec_fn=cap)
    printed = b"".join(process.communicate()).decode()
    return process.returncode, flowing(printed)


BEYOND = {
    "name": (lambda: PLAIN.replace("Red", "R" * 40_000), "line 1, column C: The name"),
    "columns": (lambda: wide(2, limits.MOST_COLUMNS - 2), "more than 2,000 parties"),
    "long table": (lambda: diagonal(3000), "more than 2,000 parties"),
    "implied cells": (lambda: diagonal(1500), "more than 2,000,000 cells"),
}
WITHIN = {
    "name": lambda: PLAIN.replace("Red", "R" * limits.MOST_NAME).replace("North", "Ö n" * 166),
    "votes": lambda: (
        f"district,seats,Red,Blue\nNorth,5,{'1234567891' * 10},{'9' * 100}\nSouth,4,{'7' * 100},3\n"
    ),
}
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the caps")


@on_linux
@pytest.mark.slow
@pytest.mark.parametrize("case", BEYOND)
def test_what_is_beyond_a_limit_is_refused_at_once(case):
    build, words = BEYOND[case]
    code, printed = capped("allocate", save("votes.csv", build()), "--out", "out", seconds=10)
    assert code == 2 and words in printed and len(printed) < 500
    assert not Path("out").exists()


@on_linux
@pytest.mark.slow
@pytest.mark.parametrize("case", WITHIN)
def test_what_is_at_a_limit_gives_files_that_verify(case):
    assert capped("allocate", save("votes.csv", WITHIN[case]()), "--out", "out", seconds=20)[0] == 0
    assert [run("verify", f"out/{name}").exit_code for name in ("report.xlsx", "result.json")] == [0, 0]


def test_a_stored_result_opens_with_a_name_beyond_the_limit():
    stored = run("allocate", save("votes.csv", PLAIN), "--json").stdout.replace("Red", "R" * 40_000)
    assert run("verify", save("result.json", stored)).exit_code == 0
    refused = run("allocate", "result.json", "--out", "out")
    assert refused.exit_code == 2 and "more than 32,767 characters" in flowing(refused.stderr)


def test_a_huge_table_is_not_printed(monkeypatch):
    monkeypatch.setattr(terminal, "_MOST_CELLS", 3)
    printed = flowing(run("allocate", save("votes.csv", PLAIN)).stdout)
    assert "this table is not printed" in printed and "Green" in printed and "South" not in printed


def test_the_printed_command_works_for_a_file_that_is_named_like_an_option():
    pending = run("allocate", "--out", "-o", "--", save("-x.csv", TIED))
    lot = Path("-o/lot.toml")
    lot.write_text(lot.read_text("utf-8").replace("drawn = []", "drawn = [1]"), "utf-8")
    assert run(*shlex.split(pending.stderr.splitlines()[-1])[1:]).exit_code == 0


@pytest.fixture
def _values_only(monkeypatch):
    for module in report, workbook_audit:
        monkeypatch.setattr(module, "MOST_LISTS_WITH_FORMULAS", 3)
    monkeypatch.setattr(book, "_MOST_CELLS_UNPACKED", 0)


@pytest.mark.slow
@pytest.mark.usefixtures("_values_only")
@pytest.mark.parametrize("words", [[ROOT / "elections" / "zug-2018"], ["regions.csv", "--rules", "valais"]])
@pytest.mark.parametrize("kind", ["Election key", "District divisor", "Party divisor"])
def test_a_huge_workbook_holds_values_that_verify_until_one_is_changed(words, kind):
    save("regions.csv", REGIONS)
    assert run("allocate", *words, "--out", "out").exit_code == 0
    data = Path("out/report.xlsx").read_bytes()
    sheets = opened(data, formulas=True)
    assert sheets.sheetnames == ["Result", "Seats", "Votes", "Divisors", "biprop-record"]
    assert not any(cell.data_type == "f" for sheet in sheets for row in sheet for cell in row)
    assert "holds values only" in str(texts(sheets["Result"]))
    assert run("verify", "out/report.xlsx").exit_code == 0
    Path("changed.xlsx").write_bytes(edited(data, ("Divisors", kind, "Value", 7)))
    assert run("verify", "changed.xlsx").exit_code == 1
