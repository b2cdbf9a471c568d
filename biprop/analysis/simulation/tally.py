"""Allocate runs, and count what comes out. Counts add up the same in any order."""

import math
from collections import Counter
from functools import cached_property

import numpy as np

from biprop.analysis.simulation.model import Model
from biprop.frozen import frozen
from biprop.law.allocate import allocate_with
from biprop.law.allocation import Allocated, apportionments
from biprop.law.urn import Urn
from biprop.law.variants import allocate_variants
from biprop.model.election import MOST_SEATS
from biprop.rounding.problem import Ints

_STEP = MOST_SEATS + 1
_CELLS_AT_ONCE = 60_000  # enough to repay numpy's calls, and few enough for the processor's cache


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
    size = max(1, _CELLS_AT_ONCE // model.election.votes.units.size)
    stacks = [runs[first : first + size] for first in range(0, len(runs), size)]
    tables, admitted, events = zip(*(_allocated(model, stack) for stack in stacks), strict=True)
    seats = np.concatenate(tables)
    seats = np.concatenate([seats, seats.sum(axis=1, keepdims=True)], axis=1)
    lines = np.arange(math.prod(seats.shape[1:]), dtype=np.int64).reshape(seats.shape[1:])
    keys, counts = np.unique(seats + lines * _STEP, return_counts=True)
    return Tally(keys, counts.astype(np.int64), np.sum(admitted, axis=0), sum(events, Counter()))


def _allocated(model: Model, runs: range) -> tuple[Ints, Ints, Counter[str]]:
    """The seats of the runs that have any, how often each party was admitted, and the events."""
    units, events = model.draw(runs), Counter(runs=len(runs))
    seats, admitted, has_seats = allocate_variants(model.with_votes(units[0]), model.rules, units)
    for at in np.flatnonzero(~has_seats).tolist():
        urn = Urn(
            [lot.decision.offered() for lot in model.lots], f"{model.seed}/{runs[at]}", as_on_the_day=True
        )
        result = allocate_with(model.with_votes(units[at]), model.rules, urn, elect=False)
        admitted[at] = result.admitted
        events["tied"] += bool(result.lots or result.optional)
        events["fallback"] += any(
            own.each_district_alone > own.rules.each_district_alone for own in apportionments(result)
        )
        if isinstance(result, Allocated):
            seats[at], has_seats[at] = result.seats, True
        else:  # every lot is drawn
            events["impossible"] += 1
    return seats[has_seats], admitted.sum(axis=0, dtype=np.int64), events
