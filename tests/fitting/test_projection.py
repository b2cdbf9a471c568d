import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import null_space
from scipy.optimize import minimize

import biprop
from tests.fitting.problems import problems

FUNCTIONS = {
    "information": lambda x: x * np.log(x),
    "chi-square": lambda x: (x - 1) ** 2,
    "hellinger": lambda x: (np.sqrt(x) - 1) ** 2,
    "reverse-information": lambda x: -np.log(x),
    "own": lambda x: np.exp(x / 2) + x**1.5,
}


def optimised(function, weights, start):
    """SciPy's minimum over the tables with the sums and the zeros of `start`."""
    cells = np.argwhere(start > 0)
    sums = np.vstack([cells[:, axis] == np.arange(start.shape[axis])[:, None] for axis in (0, 1)])
    moves, a, b = null_space(sums * 1.0), weights[start > 0], start[start > 0]
    table = start.copy()
    if moves.size:

        def objective(z):
            # A tiny imaginary step gives the slope to full precision.
            values = function(np.maximum(b + moves @ z, 1e-12) / a + 1e-30j)
            return a @ values.real / 100, values.imag * 1e30 @ moves / 100

        positive = {"type": "ineq", "fun": lambda z: b + moves @ z - 1e-9, "jac": lambda z: moves}
        options = {"ftol": 1e-16, "maxiter": 1000}
        found = minimize(objective, np.zeros(moves.shape[1]), jac=True, constraints=positive, options=options)
        table[start > 0] = b + moves @ found.x
    return table


@pytest.mark.slow
@pytest.mark.parametrize("name", FUNCTIONS)
def test_projections_agree_with_a_general_optimiser(name):
    on_boundary = 0
    for weights, rows, columns in problems(5, 25, fits=True, largest=5):
        weights, start = weights**2, biprop.fit(weights, rows, columns).table
        table = biprop.fit_projection(weights, rows, columns, FUNCTIONS["own"] if name == "own" else name)
        assert_allclose(table, optimised(FUNCTIONS[name], weights, start), atol=1e-4)
        assert_allclose([*table.sum(axis=1), *table.sum(axis=0)], [*rows, *columns], rtol=1e-10)
        on_boundary += ((table == 0) & (start > 0)).any()
    assert bool(on_boundary) == (name in ("chi-square", "own"))


@pytest.mark.slow
@pytest.mark.parametrize("scale", [1e-4, 1, 1e6])
@pytest.mark.parametrize("name", ["chi-square", "hellinger"])
def test_a_function_gives_what_its_name_gives_at_any_scale(name, scale):
    for weights, rows, columns in problems(6, 5, fits=True):
        own = biprop.fit_projection(weights**5 / scale, rows, columns, FUNCTIONS[name])
        assert_allclose(own, biprop.fit_projection(weights**5, rows, columns, name), atol=1e-6)


def test_a_function_for_single_numbers_will_do():
    problem = [[1, 0.5], [1, 1]], [2, 1], [1, 2]
    table = biprop.fit_projection(*problem, lambda x: x * math.log(x) if x else 0)
    assert_allclose(table, biprop.fit(*problem).table, atol=1e-9)


@pytest.mark.parametrize("divergence", [math.sqrt, lambda x: 2 * x, lambda x: math.nan, "chi2", None])
def test_what_is_no_strictly_convex_function_is_refused(divergence):
    with pytest.raises(biprop.InputError, match=r"strictly convex|no divergence"):
        biprop.fit_projection([[1, 0.5], [1, 1]], [2, 1], [1, 2], divergence)


def test_without_a_table_there_is_no_projection():
    with pytest.raises(biprop.NoFit):
        biprop.fit_projection([[1, 0], [1, 1]], [2, 1], [1, 2], "hellinger")
