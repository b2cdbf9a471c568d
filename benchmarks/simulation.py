"""The processor time of one simulated run, against one solve of the same size by OR-Tools."""

import time
from dataclasses import replace
from functools import partial

import biprop
from benchmarks import elections, peers
from benchmarks.timing import duration, print_table, race, ratio
from biprop.analysis.simulation.forecast import plan
from biprop.analysis.simulation.model import ModelSettings
from biprop.law.allocate import allocate
from biprop.model.election import Election
from biprop.model.rules import Rules
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import read_inputs
from biprop.resources import ELECTIONS

_RUNS = 2000


def simulation() -> None:
    zurich, graubuenden = (
        read_inputs([ELECTIONS / name], ReadOptions()).election
        for name in ("zurich-2023", "graubuenden-2022")
    )
    regions = {district: f"R{row % 6}" for row, district in enumerate(zurich.districts)}
    rows = [
        ["Zurich 2023", *_one_run(zurich, Rules("zurich")), "1.5 ×"],
        ["The same in six regions", *_one_run(replace(zurich, regions=regions), Rules("valais")), ""],
        ["Graubünden 2022", *_one_run(graubuenden, Rules("graubuenden")), ""],
    ]
    print_table(("Election", "A simulated run", "OR-Tools on 18 × 12", "Ratio", "Target"), rows)


def _one_run(election: Election, rules: Rules) -> list[str]:
    """From the random numbers to the chances, on one core."""
    ready, case = plan(allocate(election, rules), ModelSettings(_RUNS)), elections.ordinary(18, 12, 180)
    solve = partial(peers.or_tools, case.votes, case.district_seats, biprop.apportion(*case).party_seats)
    (ours, _), (theirs, _) = race(
        partial(ready.run, cores=1), lambda: [solve() for _ in range(_RUNS)], clock=time.process_time
    )
    return [duration(ours / _RUNS), duration(theirs / _RUNS), ratio(ours, theirs)]
