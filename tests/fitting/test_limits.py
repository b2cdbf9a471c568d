from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import linprog

import biprop
from biprop.fitting import engine, newton
from tests.fitting.problems import iterate, problems, row_sets, slack_of


def padded(weights, rows, columns, size=7):
    """With a block of its own added, so that all problems have one shape."""
    whole = np.zeros((size, size))
    whole[: len(rows), : len(columns)], whole[len(rows) :, len(columns) :] = weights, 1
    return whole, *(np.pad(totals, (0, size - len(totals)), constant_values=1) for totals in (rows, columns))


@pytest.mark.slow
def test_both_limits_agree_with_a_long_plain_iteration():
    cases = [*problems(1, 90), *problems(2, 40, fits=True)]
    stacks = map(np.array, zip(*(padded(*case) for case in cases), strict=True))
    seen = Counter()
    for (weights, rows, columns), odd, even in zip(cases, *iterate(*stacks, 10_000), strict=True):
        fit = biprop.fit(weights, rows, columns)
        odd, even = odd[: len(rows), : len(columns)], even[: len(rows), : len(columns)]
        seen[fit.verdict] += 1
        # Cells between blocks of the same ratio fade only like 1/t.
        assert_allclose(
            [fit.row_limit, fit.column_limit], [odd, even], atol=0.01 if fit.fading_cells else 1e-9
        )
        assert fit.fading_cells == [tuple(at) for at in np.argwhere((weights > 0) & (odd < 0.002))]
        assert fit.limit_error == pytest.approx(np.abs(even.sum(axis=1) - rows).sum(), abs=0.02)
        assert_allclose(fit.row_limit.sum(axis=1), rows, rtol=1e-12)
        assert_allclose(fit.column_limit.sum(axis=0), columns, rtol=1e-12)
    assert min(seen[verdict] for verdict in ("direct", "limit", "oscillates")) >= 8


@pytest.mark.slow
def test_the_limit_error_and_the_bottlenecks_follow_the_flow_inequalities():
    for weights, rows, columns in problems(3, 300):
        fit = biprop.fit(weights, rows, columns)
        excess = -min(0, *(slack_of(weights, rows, columns, chosen) for chosen in row_sets(len(rows))))
        assert fit.limit_error == columns.sum() - rows.sum() + 2 * excess
        slacks = [columns[those].sum() - rows[these].sum() for these, those in fit.bottlenecks]
        assert sum(map(abs, slacks)) == fit.limit_error
        assert bool(slacks) == (fit.verdict != "direct")
        for (these, those), slack in zip(fit.bottlenecks, slacks, strict=True):
            if slack <= 0:
                assert np.flatnonzero(weights[these].any(axis=0)).tolist() == those
            else:
                assert np.flatnonzero(weights[:, those].any(axis=1)).tolist() == these


@pytest.mark.slow
def test_the_fading_cells_are_those_that_no_table_can_use():
    for weights, rows, columns in problems(4, 40, fits=True, largest=4):
        cells = np.argwhere(weights > 0)
        sums = np.vstack([cells[:, axis] == np.arange(weights.shape[axis])[:, None] for axis in (0, 1)])
        most = [-linprog(-unit, A_eq=sums, b_eq=[*rows, *columns]).fun for unit in np.eye(len(cells))]
        assert biprop.fit(weights, rows, columns).fading_cells == list(
            map(tuple, cells[np.array(most) < 0.5])
        )


@pytest.mark.slow
def test_float_totals_give_the_verdict_of_the_exact_ones():
    for weights, rows, columns in [*problems(5, 150), *problems(6, 150, fits=True)]:
        exact, inexact = biprop.fit(weights, rows, columns), biprop.fit(weights, rows * 0.1, columns / 10)
        assert (inexact.verdict, inexact.fading_cells) == (exact.verdict, exact.fading_cells)
        assert_allclose(inexact.row_limit * 10, exact.row_limit, atol=1e-11)


@pytest.mark.slow
@pytest.mark.parametrize(("weight_powers", "total_powers"), [(9, 0), (150, 0), (1, 9), (150, 9), (150, 100)])
def test_extreme_tables_have_the_right_sums_and_the_biproportional_form(weight_powers, total_powers):
    random = np.random.default_rng(7)
    for weights, _, _ in problems(8, 40, fits=True, largest=12):
        hidden = weights * 10 ** random.uniform(-total_powers, total_powers, weights.shape)
        weights = weights * 10 ** random.uniform(-weight_powers, weight_powers, weights.shape)
        table = biprop.fit(weights, hidden.sum(axis=1), hidden.sum(axis=0)).table
        assert_allclose(table.sum(axis=1), hidden.sum(axis=1), rtol=1e-10)
        assert_allclose(table.sum(axis=0), hidden.sum(axis=0), rtol=1e-10)
        rows, columns = np.nonzero(table > 1e-150)
        logs = np.log(table[rows, columns]) - np.log(weights[rows, columns])
        terms = np.hstack([np.eye(len(table))[rows], np.eye(table.shape[1])[columns]])
        assert_allclose(terms @ np.linalg.lstsq(terms, logs)[0], logs, atol=1e-8)


@pytest.mark.parametrize("gap", [Fraction(1, 10**7), Fraction(1, 10**11), Fraction(1, 10**40)])
def test_totals_next_to_a_flow_bound(gap):
    fit = biprop.fit([[30, 0], [10, 20]], [3 - gap, 3 + gap], [3, 3])
    assert (fit.verdict, fit.slack) == ("direct", float(gap))
    assert_allclose(fit.table, [[3 - float(gap), 0], [float(gap), 3]], rtol=0, atol=1e-13)
    assert "close to not existing" in fit.warning


def test_a_long_chain_fits_although_floats_cannot_hold_its_divisors():
    hidden = np.eye(80, 81) + 3 * np.eye(80, 81, 1)
    fit = biprop.fit(np.eye(80, 81) + 1e60 * np.eye(80, 81, 1), hidden.sum(axis=1), hidden.sum(axis=0))
    assert_allclose(fit.table, hidden, atol=1e-10)
    assert (fit.verdict, fit.row_divisors) == ("direct", None)
    assert "divisors are too far apart" in fit.explain()


def test_a_table_that_misses_the_tolerance_is_refused(monkeypatch):
    monkeypatch.setattr(engine, "newton_fit", lambda logs, rows, columns, start: (np.exp(logs), start))
    with pytest.raises(biprop.NoFit, match="did not reach it"):
        biprop.fit([[1, 1e-9], [1, 1]], [1, 1], [1, 1])


def test_a_hundred_nested_near_bounds_take_few_newton_steps(monkeypatch):
    monkeypatch.setattr(newton, "_MOST_STEPS", 30)
    weights = np.tril(np.random.default_rng(9).lognormal(size=(100, 100)))
    hidden = np.eye(100) + 1e-7 * (weights > 0)
    table = biprop.fit(weights, hidden.sum(axis=1), hidden.sum(axis=0)).table
    assert_allclose(table.sum(axis=0), hidden.sum(axis=0), rtol=1e-12)
