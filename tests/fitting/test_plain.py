from collections import Counter
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import rel_entr

import biprop
from biprop.fitting import plain
from tests.fitting.problems import iterate, problems


@pytest.mark.slow
def test_the_error_and_the_divergence_never_rise_and_the_bounds_hold():
    for problem in problems(1, 80):
        fit, steps = biprop.fit(*problem), list(biprop.fit_steps(*problem, 20))
        assert_allclose([steps[19].table, steps[20].table], iterate(*problem, 10), atol=1e-12)
        for step, following in pairwise(steps):
            assert fit.limit_error - 1e-9 <= following.error <= step.error + 1e-9
            even, odd = (following, step) if step.number % 2 else (step, following)
            assert step.divergence == pytest.approx(rel_entr(even.table, odd.table).sum(), abs=1e-9)
            assert step.number == 0 or following.divergence <= step.divergence + 1e-9
        for before, step, after in zip(steps[1::2], steps[2::2], steps[3::2], strict=False):
            growth = np.log(
                np.where(problem[0] > 0, after.table, 1e-99) / np.where(problem[0] > 0, before.table, 1)
            )
            assert step.bound == pytest.approx(problem[2].sum() * growth.max(), abs=1e-9)
            assert step.sharp_bound == pytest.approx(problem[2] @ growth.max(axis=0), abs=1e-9)
            assert -1e-9 <= step.divergence - fit.divergence <= step.sharp_bound + 1e-9
        assert steps[0].bound is steps[1].bound is None


def test_termination_is_where_an_exact_table_first_comes_back():
    random, seen = np.random.default_rng(2), Counter()
    for _ in range(400):
        shape = random.integers(2, 4), 2
        problem = random.integers(0, 3, shape), random.integers(1, 4, shape[0]), random.integers(1, 4, 2)
        if problem[0].any(axis=0).all() and problem[0].any(axis=1).all():
            tables = [problem[0] * Fraction(1)]
            for _ in range(3):
                tables += iterate(tables[-1], *problem[1:], 1)
            expected = next((t for t in range(5) if (tables[t] == tables[t + 2]).all()), None)
            assert biprop.fit_termination(*problem) == expected
            seen[expected] += 1
    assert seen.keys() == {0, 1, 2, None}


def test_weights_of_product_form_end_by_step_two():
    assert biprop.fit_termination(np.outer([1, 2, 3], [5, 7]), [1, 1, 4], [2, 9]) == 2
    assert biprop.fit_termination([[0.1, 0.3], [0.2, 0.6]], [1, 1], [1, 1]) == 2


def test_the_prime_that_speeds_up_termination_does_not_decide_it():
    assert biprop.fit_termination([[1, 1], [1, 1 + plain._PRIME]], [2, 2], [2, 2]) is None
    assert biprop.fit_termination([[plain._PRIME]], [1], [1]) == 1


def test_a_large_table_is_decided_without_huge_fractions():
    assert biprop.fit_termination(np.random.default_rng(3).random((80, 80)), [1] * 80, [1] * 80) is None


@pytest.mark.parametrize("exact", [False, True])
def test_empty_lines_and_zero_totals_stay_zero(exact):
    *_, last = biprop.fit_steps([[1, 1, 0], [1, 3, 0], [5, 5, 0]], [2, 2, 0], [0, 3, 1], 2, exact=exact)
    assert (last.table.tolist(), last.error) == ([[0, 1.5, 0], [0, 1.5, 0], [0, 0, 0]], 2)
