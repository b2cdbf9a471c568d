"""Timings of whole commands, from the start of Python to its exit."""

import compileall
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import biprop
from benchmarks import elections
from benchmarks.timing import duration, once, print_table, process, race, ratio
from biprop.resources import ELECTIONS

_BIPROP = sys.executable, "-m", "biprop"
_ZURICH = ELECTIONS / "zurich-2023"


def commands() -> None:
    compileall.compile_dir(Path(biprop.__file__).parent, quiet=1)  # as pip does when it installs
    with TemporaryDirectory() as out:
        baseline = process(sys.executable, "-c", "import numpy")
        calls = {
            "`allocate`": (process(*_BIPROP, "allocate", _ZURICH), "2 ×"),
            "`allocate --out`": (process(*_BIPROP, "allocate", _ZURICH, "--out", out), "8 ×"),
            "`margins`": (process(*_BIPROP, "margins", _ZURICH), "about 1 s"),
        }
        rows = []
        for name, (call, target) in calls.items():
            (ours, _), (numpy, _) = race(call, baseline)
            rows.append([name, duration(ours), f"{ratio(ours, numpy)} {duration(numpy)}", target])
    seconds, _ = once(process(*_BIPROP, "simulate", _ZURICH, "--runs", 10_000))
    rows.append(["`simulate --runs 10000`", duration(seconds), "–", "about 10 s"])
    print_table(("Command on Zurich 2023", "Time", "Against `import numpy`", "Target"), rows)


def scaling() -> None:
    with TemporaryDirectory() as folder:
        rows = (_growth(Path(folder), districts) for districts in (1000, 10_000))
        print_table(("CSV file", "`allocate --json`", "`allocate --out`", "`verify result.json`"), rows)


def _growth(folder: Path, districts: int) -> list[str]:
    case, path = elections.ordinary(districts, 100, 10 * districts), folder / "votes.csv"
    lines = [",".join(["district", "seats", *(f"P{party}" for party in range(100))])]
    for district, row in enumerate(np.column_stack([case.district_seats, case.votes]).tolist()):
        lines.append(",".join([f"D{district}", *(str(figure or "") for figure in row)]))
    path.write_text("\n".join(lines))
    calls = (process(*_BIPROP, "allocate", path, *more) for more in (["--json"], ["--out", folder / "out"]))
    check = process(*_BIPROP, "verify", folder / "out" / "result.json")
    return [f"{districts:,} × 100", *(duration(once(call)[0]) for call in (*calls, check))]
