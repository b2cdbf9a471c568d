"""The same lower apportionment and the same fit, by other libraries."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

_COST_UNITS = 1e9


def or_tools(votes: NDArray[Any], district_seats: NDArray[Any], party_seats: NDArray[Any]) -> NDArray[Any]:
    """A minimum-cost flow with one arc for each seat, up to twice a cell's proportional share plus two."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    height, width = votes.shape
    share = votes / votes.sum(axis=1, keepdims=True) * district_seats[:, None]
    counts = np.where(votes > 0, (2 * share).astype(np.int64) + 2, 0).ravel()
    cells = np.repeat(np.arange(votes.size), counts)
    seat = np.arange(len(cells)) - np.repeat(counts.cumsum() - counts, counts)
    costs = np.rint(np.log((seat + 0.5) / votes.ravel()[cells]) * _COST_UNITS).astype(np.int64)
    solver = SimpleMinCostFlow()
    arcs = solver.add_arcs_with_capacity_and_unit_cost(
        cells // width, height + cells % width, np.ones(len(cells), dtype=np.int64), costs
    )
    solver.set_nodes_supplies(np.arange(height + width), np.concatenate([district_seats, -party_seats]))
    if solver.solve() != solver.OPTIMAL:
        raise RuntimeError("OR-Tools found no flow")
    return np.bincount(cells, solver.flows(arcs), votes.size).astype(np.int64).reshape(votes.shape)


def votelib(votes: NDArray[Any], district_seats: NDArray[Any]) -> NDArray[Any]:
    """Both apportionments, in votelib's exact arithmetic."""
    from votelib.evaluate.proportional import BiproportionalEvaluator

    parties = [f"P{column}" for column in range(votes.shape[1])]
    lists = {f"D{row}": dict(zip(parties, line, strict=True)) for row, line in enumerate(votes.tolist())}
    totals = dict(zip(lists, district_seats.tolist(), strict=True))
    seats = BiproportionalEvaluator("sainte_lague").evaluate(lists, totals)
    return np.array([[seats[district].get(party, 0) for party in parties] for district in lists])


def pot(
    costs: NDArray[Any], row_totals: NDArray[Any], column_totals: NDArray[Any], error: float
) -> NDArray[Any]:
    """Sinkhorn's iteration on the weights ``exp(−costs)``."""
    import ot

    return np.asarray(ot.sinkhorn(row_totals, column_totals, costs, 1.0, stopThr=error))
