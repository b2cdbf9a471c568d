import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad
from scipy.stats import multivariate_normal, norm

import biprop

pytestmark = pytest.mark.filterwarnings("error")


def uniform(x):
    return 1


def test_normal_marginals_make_the_bivariate_normal_density():
    # The cross term of a bivariate normal density with correlation r is exp(r x y / (1 − r²)).
    density = biprop.fit_density(lambda x, y: np.exp(x * y * 2 / 3), norm.pdf, norm.pdf, (-8, 8), (-9, 9))
    points = np.random.default_rng(0).normal(size=(50, 2))
    assert_allclose(density(*points.T), multivariate_normal(cov=[[1, 0.5], [0.5, 1]]).pdf(points), rtol=1e-8)
    assert density(8.5, 0) == 0


def test_the_marginals_hold_between_the_nodes_for_functions_of_single_numbers():
    density = biprop.fit_density(
        lambda x, y: 2 + math.sin(x * y), lambda x: x / 2, lambda y: 1 / 3, (0, 2), (1, 4)
    )
    assert quad(lambda y: density(0.77, y), 1, 4)[0] == pytest.approx(0.77 / 2)
    assert quad(lambda x: density(x, 3.1), 0, 2)[0] == pytest.approx(1 / 3)


def test_the_error_estimate_covers_the_error_of_a_rough_function():
    rough, fine = (
        biprop.fit_density(lambda x, y: 0.1 + abs(x - 0.7 * y), uniform, uniform, points=n) for n in (4, 150)
    )
    grid = (np.arange(200) + 0.5) / 200
    error = np.abs(rough(grid[:, None], grid) - fine(grid[:, None], grid)).mean()
    assert error < rough.error < 20 * error


@pytest.mark.parametrize("joint", [lambda x, y: x + y, lambda x, y: (x - 0.3) ** 2 + (y - 0.6) ** 2])
def test_a_function_that_touches_zero_is_warned_of(joint):
    with pytest.warns(UserWarning, match="not bounded away from zero"):
        biprop.fit_density(joint, uniform, uniform)


def test_marginals_that_the_zeros_rule_out_have_no_fit():
    with pytest.warns(UserWarning), pytest.raises(biprop.NoFit, match="zero in too many places"):
        biprop.fit_density(lambda x, y: 1.0 * (y <= x), lambda x: 2 - 2 * x, uniform)


def test_marginals_of_different_mass_have_no_fit():
    with pytest.raises(biprop.NoFit, match="have 1 and 2"):
        biprop.fit_density(lambda x, y: 1, uniform, uniform, (0, 1), (0, 2))


@pytest.mark.parametrize(
    "wrong",
    [{"joint": lambda x, y: x - y}, {"x_density": 1}, {"y_range": (1, 0)}, {"x_range": 3}, {"points": 1}],
)
def test_a_wrong_argument_is_named(wrong):
    with pytest.raises(biprop.InputError, match=next(iter(wrong))):
        biprop.fit_density(**{"joint": lambda x, y: 1, "x_density": uniform, "y_density": uniform} | wrong)
