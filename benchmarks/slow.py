"""Elections whose winner's seats contradict the totals in many ways, against the command on a canton."""

import json
import os
import subprocess
import sys
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from benchmarks.timing import duration, print_table, require
from biprop.resources import ELECTIONS

_RULES = "--rules", "graubuenden"
_RUNS = 100
Row = list[int]  # a district's seats, and its votes


def one_strong_party(districts: int, seats: tuple[int, ...], shared: int = 0) -> list[Row]:
    """A third of the votes make it first nearly everywhere; in `shared` districts another draws level."""
    random, rows = Random(districts), []
    for district in range(districts):
        votes = [round(6000 / rank * random.uniform(0.6, 1.4)) for rank in range(1, 9)]
        if district < shared:
            votes[0] = votes[1 + district % 2] = max(votes)
        rows.append([2 if district < shared else random.choice(seats), *votes])
    return rows


def shared_first_places(districts: int) -> list[Row]:
    """In every district two of the first four parties tie for first place, only just ahead of the rest."""
    random, rows = Random(districts), []
    for district in range(districts):
        first = random.sample(range(4), 2)
        rows.append(
            [2, *(100 + district if party in first else random.randint(60, 90) for party in range(8))]
        )
    return rows


def slow() -> None:
    elections = {
        "40 districts": one_strong_party(40, (1, 1, 2)),
        "150 districts": one_strong_party(150, (1, 2)),
        "150 districts, 12 shared first places": one_strong_party(150, (1, 2), shared=12),
        "299 single seats": one_strong_party(299, (1,)),
        "20 shared first places": shared_first_places(20),
    }
    with TemporaryDirectory() as folder:
        canton = min(_cost(Path(folder), "allocate", ELECTIONS / "zurich-2023")[0] for _ in range(5))
        print(f"\nProcessor time against the {duration(canton)} of `allocate` on Zurich 2023, and memory.")
        headings = "`allocate`", "`--draw 1`", "`verify result.json`", "`verify --seats`", "A simulated run"
        rows = ([name, *_costs(Path(folder), votes, canton)] for name, votes in elections.items())
        print_table(("Election", *headings), rows)


def _costs(folder: Path, rows: list[Row], canton: float) -> list[str]:
    parties = [f"P{party}" for party in range(8)]
    votes = _table(folder / "votes.csv", ["seats", *parties], rows)
    costs = [_cost(folder, "allocate", votes, *_RULES, *more) for more in ([], ["--draw", 1, "--json"])]
    result = (folder / "output").replace(folder / "result.json")
    seats = _table(folder / "seats.csv", parties, json.loads(result.read_text("utf-8"))["seats"])
    costs += [_cost(folder, "verify", result), _cost(folder, "verify", votes, *_RULES, "--seats", seats)]
    few, more = (_cost(folder, "simulate", votes, *_RULES, "--runs", runs)[0] for runs in (2, 2 + _RUNS))
    return [
        *(f"{time / canton:.1f} ×, {memory} MB" for time, memory in costs),
        duration((more - few) / _RUNS),
    ]


def _table(path: Path, headings: list[str], rows: list[Row]) -> Path:
    lines = [["district", *headings], *([f"D{at}", *map(str, row)] for at, row in enumerate(rows))]
    path.write_text("\n".join(map(",".join, lines)))
    return path


def _cost(folder: Path, *arguments: object) -> tuple[float, int]:
    """A command's processor time and its megabytes. It must succeed, or stop for a lot."""
    one_core = os.environ | {"LOKY_MAX_CPU_COUNT": "1"}  # the time of workers would go uncounted
    with (folder / "output").open("w") as output:
        call = [sys.executable, "-m", "biprop", *map(str, arguments)]
        child = subprocess.Popen(call, cwd=folder, stdout=output, stderr=subprocess.DEVNULL, env=one_core)
        _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    require(child.returncode in (0, 4), " ".join(call))
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss // (2**20 if sys.platform == "darwin" else 2**10)
