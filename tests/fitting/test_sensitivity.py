import numpy as np
import pytest
from numpy.testing import assert_allclose

import biprop
from tests.fitting.problems import problems, row_sets, slack_of


def direct_fits(seed, count, largest=6):
    fits = ((biprop.fit(*problem), *problem) for problem in problems(seed, count, fits=True, largest=largest))
    found = [case for case in fits if case[0].verdict == "direct"]
    assert len(found) > count / 2
    return found


def test_the_derivative_agrees_with_finite_differences():
    random = np.random.default_rng(1)
    for fit, *problem in direct_fits(2, 80):
        weight_rates, hidden_rates = random.normal(size=(2, *problem[0].shape)) * (problem[0] > 0)
        rates = weight_rates, hidden_rates.sum(axis=1), hidden_rates.sum(axis=0)
        above, below = (
            biprop.fit(*(figures + width * rate for figures, rate in zip(problem, rates, strict=True))).table
            for width in (1e-5, -1e-5)
        )
        assert_allclose(fit.derivative(*rates), (above - below) / 2e-5, atol=1e-7)


@pytest.mark.slow
def test_the_slack_is_the_least_of_all_proper_sets_of_rows():
    for fit, weights, rows, columns in direct_fits(3, 400, largest=7):
        slacks = [slack_of(weights, rows, columns, chosen) for chosen in row_sets(len(rows))]
        # A slack of 0 belongs to whole blocks.
        assert fit.slack == min((slack for slack in slacks if slack), default=None)
        assert fit.warning is None


def test_a_small_total_alone_is_no_cause_for_a_warning():
    fit = biprop.fit([[1, 2], [3, 4]], [1, 10**9], [10**9, 1])
    assert (fit.slack, fit.warning) == (1, None)


def test_the_warning_names_the_tight_rows_and_columns():
    fit = biprop.fit([[1, 1, 1], [1, 1, 0], [1, 2, 0]], [9001, 4000, 4999], [6000, 3000, 9000])
    assert "Rows 1 and 2 need 8,999 and can draw only on columns 0 and 1, with 9,000: just 1 " in fit.warning
    assert fit.warning in fit.explain()


@pytest.mark.parametrize(
    ("rows", "rates", "error", "text"),
    [
        ([2, 4], {"row_totals": [1, 0]}, biprop.InputError, "by the same sum"),
        ([2, 4], {"weights": [[0, 1], [0, 0]]}, biprop.InputError, "must stay 0"),
        ([2, 4], {"weights": [[1, 0]]}, biprop.InputError, "2 rows and 2 columns"),
        ([2, 4], {"row_totals": [np.nan, 0]}, biprop.InputError, r"row_totals\[0\] is nan"),
        ([4, 2], {}, biprop.InputError, "Only a direct fit"),
        ([5, 1], {}, biprop.NoFit, "No fit exists"),
    ],
)
def test_a_derivative_that_does_not_exist_is_refused(rows, rates, error, text):
    with pytest.raises(error, match=text):
        biprop.fit([[30, 0], [10, 20]], rows, [4, 2]).derivative(**rates)
