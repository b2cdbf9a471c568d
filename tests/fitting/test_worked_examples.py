"""The examples of the five papers, and the small hard cases of other libraries."""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose

import biprop

TRIANGLE = [[30, 0], [10, 20]]


def errors(rows, columns):
    return [step.error for step in biprop.fit_steps(TRIANGLE, rows, columns, 12, exact=True)][1:]


def test_a_direct_fit():
    fit = biprop.fit(TRIANGLE, [2, 4], [4, 2])
    assert (fit.verdict, fit.limit_error, fit.fading_cells, fit.slack) == ("direct", 0, [], 2)
    assert_allclose(fit.table, [[2, 0], [2, 2]], atol=1e-13)
    assert_allclose(TRIANGLE / np.outer(fit.row_divisors, fit.column_divisors), fit.table, atol=1e-13)
    assert errors([2, 4], [4, 2]) == [Fraction(4, 2**t + 1) for t in range(1, 13)]


def test_a_limit_fit():
    fit = biprop.fit(TRIANGLE, [3, 3], [3, 3])
    assert (fit.verdict, fit.limit_error, fit.fading_cells, fit.slack) == ("limit", 0, [(1, 0)], 0)
    assert fit.table.tolist() == [[3, 0], [0, 3]]
    assert (fit.blocks, fit.bottlenecks, fit.row_divisors) == ([([0], [0]), ([1], [1])], [([0], [0])], None)
    assert errors([3, 3], [3, 3]) == [Fraction(6, t + 2) for t in range(1, 13)]


def test_an_oscillation():
    fit = biprop.fit(TRIANGLE, [4, 2], [2, 4])
    assert (fit.verdict, fit.limit_error, fit.fading_cells) == ("oscillates", 4, [(1, 0)])
    assert_allclose([fit.row_limit, fit.column_limit], [np.diag([4, 2]), np.diag([2, 4])])
    assert fit.divergence == pytest.approx(2 * math.log(2 / 4) + 4 * math.log(4 / 2))
    assert errors([4, 2], [2, 4])[:3] == [Fraction(16, 3), Fraction(32, 7), Fraction(64, 15)]
    with pytest.raises(biprop.NoFit, match="Row 0 needs 4, but can draw only on column 0, with 2"):
        _ = fit.table


def test_unequal_totals_can_oscillate_at_no_divergence():
    problem = [[2, 0], [0, 3]], [Fraction(3, 4), Fraction(1, 3)], [Fraction(1, 2)] * 2
    fit = biprop.fit(*problem)
    assert (fit.verdict, fit.limit_error) == ("oscillates", pytest.approx(5 / 12))
    assert_allclose([fit.row_limit, fit.column_limit], [np.diag([3 / 4, 1 / 3]), np.diag([1 / 2, 1 / 2])])
    assert fit.divergence == pytest.approx(0, abs=1e-15)
    assert "add up to 13/12, but the column totals to 1." in fit.explain()
    assert biprop.fit_termination(*problem) == 1


def test_the_chi_square_projection_is_not_the_fit():
    weights, root = np.array([[1, 0.5], [1, 1]]), math.sqrt(5)
    table = biprop.fit(weights, [2, 1], [1, 2]).table
    assert_allclose(table, [[3 - root, root - 1], [root - 2, 3 - root]], atol=1e-13)
    assert ((table - weights) ** 2 / weights).sum() == pytest.approx(93 / 2 - 20 * root)
    projection = biprop.fit_projection(weights, [2, 1], [1, 2], "chi-square")
    assert_allclose(projection, [[1, 1], [0, 1]], atol=1e-11)
    assert ((projection - weights) ** 2 / weights).sum() == pytest.approx(3 / 2)


@pytest.mark.parametrize("n", [2, 10, 10**3, 10**9, 10**150])
def test_a_vanishing_weight(n):
    b = (n - 4 + math.sqrt(n**2 + 8 * n)) / (2 * (n - 1))
    fit = biprop.fit([[1, 1 / n], [1, 1]], [2, 1], [1, 2])
    assert fit.verdict == "direct"
    assert_allclose(fit.table, [[2 - b, b], [b - 1, 2 - b]], rtol=0, atol=1e-12)


def test_the_vanished_weight():
    fit = biprop.fit([[1, 0], [1, 1]], [2, 1], [1, 2])
    assert_allclose([fit.row_limit, fit.column_limit], [np.diag([2, 1]), np.diag([1, 2])])


def test_the_density():
    density = biprop.fit_density(lambda x, y: 4 / 5 * (1 + x * y), lambda x: 1, lambda y: 1)
    x, y = np.linspace(0, 1, 7)[:, None], np.linspace(0, 1, 5)
    assert_allclose(density(x, y), 5.56411 * (1 + x * y) / ((2.13638 + x) * (2.13638 + y)), rtol=1e-5)
    assert density.error < 1e-12


def test_integer_weights_give_fractional_cells():
    assert biprop.fit(np.ones((2, 2), dtype=np.uint8), [1, 1], [1, 1]).table.tolist() == [[0.5, 0.5]] * 2


def test_a_row_with_a_total_of_zero_is_set_aside():
    fit = biprop.fit([[1, 2], [3, 4], [3, 4]], [0, 2, 2], [1, 3])
    assert (fit.verdict, fit.fading_cells, fit.row_divisors[0]) == ("direct", [], math.inf)
    assert_allclose(fit.table, [[0, 0], [0.5, 1.5], [0.5, 1.5]])


def test_nothing_but_zeros():
    assert biprop.fit([[1, 0]], [0], [0, 0]).table.tolist() == [[0, 0]]
    assert biprop.fit([[0, 0]], [2], [1, 1]).limit_error == 4


def test_an_empty_column_with_a_total_is_named():
    fit = biprop.fit([[1, 0], [1, 0]], [1, 2], [2, 1])
    assert (fit.verdict, fit.limit_error) == ("oscillates", 2)
    assert ([], [1]) in fit.bottlenecks
    with pytest.raises(biprop.NoFit, match="Column 1 has a total above 0, but no weight"):
        _ = fit.table


def test_a_table_that_fits_comes_back_unchanged():
    weights = np.random.default_rng(0).random((7, 9))
    assert (biprop.fit(weights, weights.sum(axis=1), weights.sum(axis=0)).table == weights).all()
    assert biprop.fit_termination([[1, 2], [3, 4]], [3, 7], [4, 6]) == 0


@pytest.mark.parametrize(
    ("first", "verdict"),
    [
        (0.1 + 0.2, "limit"),
        (0.7 - 0.4, "limit"),
        (0.3 + 1e-11, "oscillates"),
        (0.3 - 1e-11, "direct"),
        (Decimal("0.300000000000000000001"), "oscillates"),
        (Decimal("0.299999999999999999999"), "direct"),
    ],
)
def test_only_float_totals_are_forgiven_their_rounding(first, verdict):
    columns = [type(first)("0.3"), type(first)("0.7")]
    assert biprop.fit(TRIANGLE, [first, 1 - first], columns).verdict == verdict


def test_a_tiny_block_is_not_mistaken_for_rounding():
    assert biprop.fit([[1, 0], [1, 1]], [1e-20, 1.0], [2e-20, 1.0]).verdict == "direct"
    assert biprop.fit([[1, 0], [1, 1]], [2e-20, 1.0], [1e-20, 1.0]).verdict == "oscillates"
    assert biprop.fit([[1, 0], [1, 1]], [1e-9 - 1e-13, 1 + 1e-13], [1e-9, 1.0]).verdict == "direct"
