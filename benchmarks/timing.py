"""Clocks and Markdown tables."""

import subprocess
import time
from collections.abc import Callable, Iterable, Sequence
from statistics import median
from typing import Any

Clock = Callable[[], float]

_BUDGET = 2.0  # seconds for each contender
_ROUNDS = 3, 200


def race(*contenders: Callable[[], Any], clock: Clock = time.perf_counter) -> list[tuple[float, Any]]:
    """Each contender's median time and its answer. They take turns, so that all meet the same load."""
    answers = [contender() for contender in contenders]
    times: list[list[float]] = [[] for _ in contenders]
    while len(times[0]) < _ROUNDS[0] or (len(times[0]) < _ROUNDS[1] and max(map(sum, times)) < _BUDGET):
        for own, contender in zip(times, contenders, strict=True):
            own.append(once(contender, clock)[0])
    return list(zip(map(median, times), answers, strict=True))


def once(work: Callable[[], Any], clock: Clock = time.perf_counter) -> tuple[float, Any]:
    start = clock()
    answer = work()
    return clock() - start, answer


def process(*arguments: object) -> Callable[[], str]:
    """A whole command, which must succeed; it gives its output."""
    call = list(map(str, arguments))
    return lambda: subprocess.run(call, check=True, capture_output=True, text=True).stdout


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def ratio(ours: float, theirs: float) -> str:
    return f"{ours / theirs:.2f} ×"


def require(agrees: bool, what: str) -> None:
    if not agrees:
        raise SystemExit(f"The answers differ: {what}")


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print("\n| " + " | ".join(headings) + " |\n|" + "---|" * len(headings))
    for row in rows:
        print("| " + " | ".join(row) + " |", flush=True)
