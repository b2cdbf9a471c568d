"""Timings inside one process: seats, divisors, awkward shapes and the continuous fit."""

import sys
from collections.abc import Callable, Iterator
from statistics import median
from typing import Any

import numpy as np

import biprop
from benchmarks import elections, peers
from benchmarks.timing import duration, once, print_table, process, race, ratio, require

SIZES = {(18, 12, 180): 4, (100, 30, 1000): 1, (1000, 100, 10_000): 0.5, (10_000, 100, 100_000): 0.33}
_SEEDS = 1, 2, 3
_PEAK = """
import biprop, benchmarks.elections as e
biprop.apportion(*e.ordinary(10_000, 100, 100_000)).party_divisors
print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])
"""


def seats() -> None:
    headings = "Districts × parties, seats", "biprop", "OR-Tools", "Ratio", "Target", "Short divisors add"
    print_table(headings, (_size(*size) for size in SIZES))
    case = elections.ordinary(18, 12, 180)
    (ours, result), (theirs, table) = race(lambda: biprop.apportion(*case), lambda: peers.votelib(*case[:2]))
    require((result.seats == table).all(), "votelib")
    print(f"\nvotelib on 18 × 12: {duration(theirs)}, {ratio(theirs, ours)} our time.")
    if sys.platform == "linux":
        peak = int(process(sys.executable, "-c", _PEAK)()) // 1000
        print(f"Peak memory on 10,000 × 100, divisors included: {peak} MB.")


def _size(districts: int, parties: int, total: int) -> list[str]:
    timed = [_one_election(elections.ordinary(districts, parties, total, seed)) for seed in _SEEDS]
    ours, theirs, divisors = map(median, zip(*timed, strict=True))
    name, target = f"{districts:,} × {parties}, {total:,}", f"{SIZES[districts, parties, total]} ×"
    return [name, duration(ours), duration(theirs), ratio(ours, theirs), target, duration(divisors)]


def _one_election(case: elections.Case) -> tuple[float, float, float]:
    party_seats = biprop.apportion(*case).party_seats
    (ours, result), (theirs, table) = race(
        lambda: biprop.apportion(*case), lambda: peers.or_tools(case.votes, case.district_seats, party_seats)
    )
    require((result.seats == table).all(), f"OR-Tools on {case.votes.shape}")
    return ours, theirs, median(_divisor_time(biprop.apportion(*case)) for _ in range(3))


def _divisor_time(result: Any) -> float:
    return once(lambda: result.party_divisors)[0]


def shapes() -> None:
    print_table(("Shape", "Outcome", "Seats", "Short divisors add"), _shapes())


def _shapes() -> Iterator[list[str]]:
    makers: dict[str, Callable[[], elections.Case]] = {
        "200 × 50, all votes equal": elections.all_equal,
        "A chain of 1,000 districts": elections.chain,
        "18 × 12, a billion seats": elections.billion_seats,
        "3,000 different district sizes": elections.many_sizes,
        "10,000 × 100 with the winner's seat": elections.winner_seat,
    }
    for name, make in makers.items():
        yield [name, *_shape(make())]


def _shape(case: elections.Case) -> list[str]:
    def attempt() -> Any:
        try:
            return biprop.apportion(*case)
        except biprop.LotNeeded as lot:
            return lot

    [(seconds, result)] = race(attempt)
    if isinstance(result, biprop.LotNeeded):
        return [f"a lot, {len(result.tied_cells):,} tied lists", duration(seconds), "–"]
    return ["allocated", duration(seconds), duration(_divisor_time(result))]


def fit() -> None:
    random = np.random.default_rng(1)
    weights = random.lognormal(0, 1, (1000, 1000)) * (random.random((1000, 1000)) >= elections.ABSENT)
    rows, columns = (totals / totals.sum() for totals in random.lognormal(0, 0.6, (2, 1000)))
    with np.errstate(divide="ignore"):
        costs = -np.log(weights)
    (ours, table), (theirs, other) = race(
        lambda: biprop.fit(weights, rows, columns).table, lambda: peers.pot(costs, rows, columns, 1e-10)
    )
    require(np.abs(table - other).sum() < 1e-8, "POT")
    errors = (
        np.abs(fitted.sum(1) - rows).sum() + np.abs(fitted.sum(0) - columns).sum()
        for fitted in (table, other)
    )
    row = ["1,000 × 1,000", duration(ours), duration(theirs), ratio(ours, theirs), "1 ×"]
    row.append(" / ".join(f"{error:.0e}" for error in errors))
    print_table(("Fit", "biprop", "POT", "Ratio", "Target", "Error: biprop / POT"), [row])
