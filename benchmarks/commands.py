"""Timings of whole commands, from the start of Python to its exit."""

import compileall
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import biprop
from benchmarks import elections
from benchmarks.timing import duration, once, print_table, process, race, ratio
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import read_inputs
from biprop.resources import ELECTIONS

_BIPROP = sys.executable, "-m", "biprop"
_ZURICH = ELECTIONS / "zurich-2023"
_COMMUNES = 101
_HEADINGS = (
    "Wahlkreis;Gemeinde;Stimmberechtigte;Eingegangene Wahlzettel;Leere Wahlzettel;Ungültige Wahlzettel;"
    "Gültige Wahlzettel;Leere Stimmen;Liste;Parteistimmen;Nachname;Kandidatenstimmen"
)


def commands() -> None:
    compileall.compile_dir(Path(biprop.__file__).parent, quiet=1)  # as pip does when it installs
    with TemporaryDirectory() as out:
        baseline = process(sys.executable, "-c", "import numpy")
        calls = {
            "`allocate`": (process(*_BIPROP, "allocate", _ZURICH), "2.2 ×"),
            "`allocate --out`": (process(*_BIPROP, "allocate", _ZURICH, "--out", out), "8 ×"),
            "`margins`": (process(*_BIPROP, "margins", _ZURICH), "about 1 s"),
        }
        rows = []
        for name, (call, target) in calls.items():
            (ours, _), (numpy, _) = race(call, baseline)
            rows.append([name, duration(ours), f"{ratio(ours, numpy)} {duration(numpy)}", target])
    seconds, _ = once(process(*_BIPROP, "simulate", _ZURICH, "--runs", 10_000))
    rows.append(["`simulate --runs 10000`", duration(seconds), "–", "about 2 s"])
    print_table(("Command on Zurich 2023", "Time", "Against `import numpy`", "Target"), rows)
    with TemporaryDirectory() as folder:
        write_communes(Path(folder))
        (seconds, _), _ = race(process(*_BIPROP, "allocate", folder, "--rules", "graubuenden"), baseline)
    row = [f"`allocate` on {_COMMUNES} commune files", duration(seconds), "under 2 s"]
    print_table(("Command on Graubünden 2022", "Time", "Target"), [row])


def write_communes(folder: Path) -> None:
    """A file for each commune: Graubünden's votes, split at random among made-up communes and people."""
    election = read_inputs([ELECTIONS / "graubuenden-2022"], ReadOptions()).election
    generator, count = np.random.default_rng(2022), len(election.districts)
    roster = ["Wahlkreis;Gemeinde;Sitze"]
    (folder / "votes").mkdir()
    for row, (district, seats) in enumerate(zip(election.districts, election.district_seats, strict=True)):
        communes = len(range(row, _COMMUNES, count))
        shares = generator.dirichlet([20] * communes)
        lists = {name: generator.multinomial(int(n), shares) for name, n in election.lists_of(row).items()}
        for index in range(communes):
            name, cast = f"Gemeinde {len(roster)}", sum(votes[index] for votes in lists.values())
            valid = cast // seats + 1
            start = f"{district};{name};{3 * valid};{valid + 3};1;2;{valid};{valid * seats - cast}"
            lines = [
                f"{start};{party};{votes[index]};{district} {party} {place};{own}"
                for party, votes in lists.items()
                for place, own in enumerate(_falling(votes[index], seats), 1)
            ]
            (folder / "votes" / f"{name}.csv").write_text("\n".join([_HEADINGS, *lines]), "utf-8")
            roster.append(f"{district};{name};{seats}")
    (folder / "units.csv").write_text("\n".join(roster), "utf-8")


def _falling(votes: int, candidates: int) -> list[int]:
    """Shares of a list's votes, of which each is smaller than the one before."""
    return [2 * votes * rank // (candidates * (candidates + 1)) for rank in range(candidates, 0, -1)]


def scaling() -> None:
    with TemporaryDirectory() as folder:
        rows = (_growth(Path(folder), districts) for districts in (1000, 10_000))
        print_table(("CSV file", "`allocate --json`", "`allocate --out`", "`verify result.json`"), rows)


def _growth(folder: Path, districts: int) -> list[str]:
    case, path = elections.ordinary(districts, 100, 10 * districts), folder / "votes.csv"
    case.write(path)
    calls = (process(*_BIPROP, "allocate", path, *more) for more in (["--json"], ["--out", folder / "out"]))
    check = process(*_BIPROP, "verify", folder / "out" / "result.json")
    return [f"{districts:,} × 100", *(duration(once(call)[0]) for call in (*calls, check))]
