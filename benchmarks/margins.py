"""Processor time of the whole command ``biprop margins``, on several kinds of large table."""

import compileall
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import biprop
from benchmarks import elections
from benchmarks.slow import one_strong_party
from benchmarks.timing import duration, print_table, process, ratio

_TARGET = 3.0  # seconds for 299 × 8
_ROUNDS = 3
_RULES = "plain", "zurich", "graubuenden"


def margins() -> None:
    compileall.compile_dir(Path(biprop.__file__).parent, quiet=1)  # as pip does when it installs
    print(f"\nProcessor time of `biprop margins --draw 1`, the least of {_ROUNDS} runs.")
    with TemporaryDirectory() as folder:
        rows = (_row(name, Path(folder) / "votes.csv", case) for name, case in _cases())
        print_table(("Districts × parties, seats", *_RULES, f"Slowest against {_TARGET:g} s"), rows)


def _cases() -> Iterator[tuple[str, elections.Case]]:
    for size in (50, 10, 500), (100, 20, 1000), (299, 8, 2990), (299, 8, 598), (299, 8, 299):
        yield "{} × {}, {:,}".format(*size), elections.ordinary(*size)
    yield "299 × 8, 2,990, a party short of 3% overall", elections.ordinary(299, 8, 2990, seed=2)
    rows = np.array(one_strong_party(299, (1,)), dtype=np.int64)
    yield "299 × 8, 299, one strong party", elections.Case(rows[:, 1:], rows[:, 0])


def _row(name: str, path: Path, case: elections.Case) -> list[str]:
    case.write(path)
    times = [min(_processor_time(path, rules) for _ in range(_ROUNDS)) for rules in _RULES]
    return [name, *map(duration, times), ratio(max(times), _TARGET) if len(case.votes) == 299 else "–"]


def _processor_time(path: Path, rules: str) -> float:
    """The trial draw settles the lots that the winner's seat needs in small districts."""
    before = os.times()
    process(sys.executable, "-m", "biprop", "margins", path, "--rules", rules, "--draw", 1)()
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system
