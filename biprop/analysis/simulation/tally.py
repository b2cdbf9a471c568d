"""Allocate runs, and count what comes out. Counts add up the same in any order."""

from collections import Counter
from functools import cached_property

import numpy as np

from biprop.analysis.compare.sides import allocate_again
from biprop.analysis.simulation.model import Model
from biprop.frozen import frozen
from biprop.law.allocation import Allocated, apportionments
from biprop.model.election import MOST_SEATS
from biprop.rounding.problem import Ints

_STEP = MOST_SEATS + 1


@frozen(eq=False)
class Tally:
    """A line is a cell of the seat table, read row by row, with the parties' totals as its last row."""

    keys: Ints  # line × _STEP + seats, ascending
    counts: Ints
    admitted: Ints  # for each party, the runs in which it passed the quorum, in any region
    events: Counter[str]  # runs, impossible, tied and fallback

    def __add__(self, other: "Tally") -> "Tally":
        keys, positions = np.unique(np.concatenate([self.keys, other.keys]), return_inverse=True)
        counts = np.zeros(len(keys), dtype=np.int64)
        np.add.at(counts, positions, np.concatenate([self.counts, other.counts]))
        return Tally(keys, counts, self.admitted + other.admitted, self.events + other.events)

    @cached_property
    def lines(self) -> dict[int, dict[int, int]]:
        """For each line, how many runs gave each number of seats."""
        lines: dict[int, dict[int, int]] = {}
        for key, count in zip(self.keys.tolist(), self.counts.tolist(), strict=True):
            lines.setdefault(key // _STEP, {})[key % _STEP] = count
        return lines


def tally(model: Model, runs: range) -> Tally:
    """A tie is drawn by lot, as it would be on the day, and counted."""
    height, width = model.election.votes.units.shape
    tables = np.zeros((len(runs), height + 1, width), dtype=np.int64)
    events, admitted, done = Counter(runs=len(runs)), np.zeros(width, dtype=np.int64), 0
    for run in runs:
        result = allocate_again(model.draw(run), model.rules, model.lots, f"{model.seed}/{run}")
        admitted += result.admitted
        events["tied"] += bool(result.lots or result.optional)
        events["fallback"] += any(
            own.each_district_alone > own.rules.each_district_alone for own in apportionments(result)
        )
        if not isinstance(result, Allocated):  # every lot is drawn
            events["impossible"] += 1
            continue
        tables[done, :-1], tables[done, -1] = result.seats, result.party_seats
        done += 1
    lines = np.arange((height + 1) * width, dtype=np.int64).reshape(height + 1, width)
    keys, counts = np.unique(tables[:done] + lines * _STEP, return_counts=True)
    return Tally(keys, counts.astype(np.int64), admitted, events)
