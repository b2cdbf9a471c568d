import numpy as np
import pytest
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components
from scipy.sparse.csgraph import maximum_flow as scipy_flow

from biprop.fitting.flow import maximum_flow
from biprop.fitting.graph import strong_components
from biprop.fitting.scaling import starting_divisors


def flow_value(limits, row_totals, column_totals):
    rows, columns = limits.shape
    graph = np.zeros((rows + columns + 2,) * 2, dtype=np.int32)
    graph[-2, :rows], graph[:rows, rows:-2], graph[rows:-2, -1] = row_totals, limits, column_totals
    return scipy_flow(csr_array(graph), rows + columns, rows + columns + 1).flow_value


@pytest.mark.slow
@pytest.mark.parametrize("limited", [False, True])
def test_the_flow_is_maximal_and_its_cuts_explain_what_is_missing(limited):
    random = np.random.default_rng(1)
    for _ in range(400):
        shape = random.integers(1, 12, 2)
        pattern = random.random(shape) < random.uniform(0.15, 0.8)
        hidden = pattern * random.integers(0, 4, shape)
        row_totals, column_totals = hidden.sum(1), hidden.sum(0)
        if random.random() < 0.5:
            row_totals, column_totals = random.permutation(row_totals), column_totals + random.integers(2)
        capacities = hidden + random.integers(0, 2, shape) if limited else None
        limits = pattern * (capacities if limited else 1000)

        flow = maximum_flow(pattern, row_totals, column_totals, capacities)

        value = flow_value(limits, row_totals, column_totals)
        assert flow.table.sum() == value
        assert ((flow.table >= 0) & (flow.table <= limits)).all()
        assert (flow.table.sum(1) <= row_totals).all() and (flow.table.sum(0) <= column_totals).all()
        assert flow.complete == (value == row_totals.sum() == column_totals.sum())
        rows, columns = flow.row_cut
        missing = row_totals[rows].sum() - column_totals[columns].sum() - limits[rows][:, ~columns].sum()
        assert missing == row_totals.sum() - value
        rows, columns = flow.column_cut
        missing = column_totals[columns].sum() - row_totals[rows].sum() - limits[~rows][:, columns].sum()
        assert missing == column_totals.sum() - value


def test_a_long_shuffled_chain_of_huge_totals_gets_its_only_table():
    random = np.random.default_rng(2)
    chain = (np.eye(1000, 1001, dtype=int) + np.eye(1000, 1001, 1, dtype=int)) * random.integers(
        1, 99, (1000, 1001)
    )
    table = chain[random.permutation(1000)][:, random.permutation(1001)].astype(object) * 10**30
    assert (maximum_flow(table > 0, table.sum(1), table.sum(0)).table == table).all()


def test_strong_components_agree_with_scipy():
    random = np.random.default_rng(3)
    for _ in range(300):
        count = int(random.integers(1, 25))
        tails, heads = random.integers(0, count, (2, random.integers(0, 3 * count)))
        graph = csr_array((np.ones(len(tails)), (tails, heads)), shape=(count, count))
        expected = connected_components(graph, connection="strong")[1]
        labels = strong_components(count, tails, heads)
        assert ((labels[:, None] == labels) == (expected[:, None] == expected)).all()
        assert (labels[tails] >= labels[heads]).all()


def test_starting_divisors_come_within_a_unit_and_stay_finite():
    random = np.random.default_rng(4)
    hidden = random.integers(1, 10**8, (18, 12))
    log_weights = random.normal(size=(18, 12))
    rows, columns = starting_divisors(log_weights, hidden.sum(1), hidden.sum(0))
    assert np.abs(np.exp(log_weights - rows[:, None] - columns).sum(0) - hidden.sum(0)).sum() < 1
    assert np.isfinite(
        np.concatenate(starting_divisors(log_weights * 1000, hidden.sum(1), hidden.sum(0)))
    ).all()
