"""Count an election district by district, and see how often the projection's ranges held.

Run ``python -m benchmarks.backtest``. It prints the tables of docs/backtest.md.
"""

import argparse
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np

from biprop.analysis.compare.names import matched
from biprop.analysis.compare.sides import Seats
from biprop.analysis.simulation.forecast import Forecast, Line, plan_count
from biprop.analysis.simulation.model import ModelSettings, district_voters
from biprop.law.allocate import allocate
from biprop.law.allocation import Allocation
from biprop.model.election import Election, Votes
from biprop.model.renames import read_renames
from biprop.model.rules import Rules
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import read_inputs

ELECTIONS = Path(__file__).parent.parent / "elections"
PAIRS = {
    "canton": ("zurich-2019", "zurich-2023", ["CVP+BDP=Die Mitte"]),
    "city": ("zurich-city-2014", "zurich-city-2018", []),
}
RANDOM_ORDERS = 5


class Call(NamedTuple):
    """One range, against the real seats."""

    party: str
    held: bool
    claimed: float
    width: int
    error: int
    error_of_previous: int

    @classmethod
    def of(cls, line: Line, seats: int) -> "Call":
        low, median, high = line.low, line.median, line.high
        assert low is not None and median is not None and high is not None
        errors = abs(median - seats), abs((line.before or 0) - seats)
        return cls(line.party, low <= seats <= high, line.chance(low, high), high - low, *errors)


class Score:
    """Those that were sure to get nothing, and got nothing, would flatter it: they are left out."""

    def __init__(self) -> None:
        self.cases: dict[str, list[Call]] = {"parties": [], "lists": []}

    def add(self, forecast: Forecast, real: Seats) -> None:
        assert real.parties is not None and real.lists is not None and forecast.uncounted is not None
        parties = [(line, real.parties[line.party]) for line in forecast.parties]
        lists = [
            (line, real.lists.get((line.district, line.party), 0))
            for line in forecast.lists
            if line.district in forecast.uncounted
        ]
        for kind, cases in ("parties", parties), ("lists", lists):
            self.cases[kind] += [Call.of(line, seats) for line, seats in cases if seats or line.high]

    def row(self, label: str) -> str:
        cells = [label]
        for cases in self.cases.values():
            held = sum(call.held for call in cases)
            cells += [
                f"{held}/{len(cases)} = {held / len(cases):.0%}",
                f"{np.mean([call.claimed for call in cases]):.0%}",
                f"{np.mean([call.width for call in cases]):.1f}",
                f"{np.mean([call.error for call in cases]):.2f}",
            ]
        return f"| {' | '.join(cells)} |"


def real_result(name: str) -> Allocation:
    dossier = read_inputs([ELECTIONS / name], ReadOptions())
    return allocate(dossier.election, dossier.rules or Rules())


def orders(result: Allocation) -> list[tuple[str, list[int]]]:
    election = result.election
    rows = list(range(len(election.districts)))
    by_size = sorted(rows, key=district_voters(election, result.rules).__getitem__)
    towns_first = sorted(rows, key=lambda row: not election.districts[row].startswith("Stadt"))
    found = [("Smallest first", by_size), ("Largest first", by_size[::-1])]
    if towns_first != rows:
        found += [("Cities first", towns_first), ("Cities last", towns_first[::-1])]
    shuffled = [Random(seed).sample(rows, len(rows)) for seed in range(RANDOM_ORDERS)]
    return found + [(f"{RANDOM_ORDERS} random orders", order) for order in shuffled]


def partly_counted(election: Election, counted: list[int]) -> Election:
    """The other rows are blank, so the projection does not even know which lists stand there."""
    rows = np.isin(np.arange(len(election.districts)), counted)[:, None]
    votes = election.votes
    return replace(election, votes=Votes.of_units(votes.units * rows, votes.scale, votes.stood & rows))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pair", choices=PAIRS, nargs="?", default="canton")
    parser.add_argument("--runs", type=int, default=300)
    parser.add_argument("--no-rename", action="store_true", help="forget that parties changed their names")
    given = parser.parse_args()
    *names, renames = PAIRS[given.pair]
    earlier, result = map(real_result, names)
    renamed = read_renames([] if given.no_rename else renames, earlier.election)
    previous, real = (earlier, matched(earlier.election, result.election, renamed)), Seats.of(result)
    by_order, by_stage, overall = defaultdict[str, Score](Score), defaultdict[str, Score](Score), Score()
    for number, (label, order) in enumerate(orders(result)):
        for count in range(1, len(order)):
            night = partly_counted(result.election, order[:count])
            settings = ModelSettings(given.runs, seed=100 * number + count)
            forecast = plan_count(night, result.rules, settings, previous).run()
            first = count - (count - 1) % 3
            stage = f"{first}–{min(first + 2, len(order) - 1)} counted"
            for score in by_order[label], by_stage[stage], overall:
                score.add(forecast, real)
    print("| | Parties: held | claimed | width | error | Lists: held | claimed | width | error |")
    print("|---|" + "--:|" * 8)
    for label, score in [*by_order.items(), *by_stage.items(), ("All", overall)]:
        print(score.row(label))
    parties = overall.cases["parties"]
    print(f"\nError of the previous seats: {np.mean([call.error_of_previous for call in parties]):.2f}")
    misses = [call.party for call in parties if not call.held]
    print("Misses by party:", {party: misses.count(party) for party in sorted(set(misses))})


if __name__ == "__main__":
    main()
