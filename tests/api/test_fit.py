from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import biprop


def frame(values):
    return pd.DataFrame(values, index=["North", "South"], columns=["Red", "Green"], dtype=float)


WEIGHTS = frame([[30, 0], [10, 20]])


def test_totals_are_matched_by_label_and_results_keep_the_labels():
    problem = WEIGHTS, pd.Series({"South": 4, "North": 2}), {"Green": 2, "Red": 4}
    fit, expected = biprop.fit(*problem), frame([[2, 0], [2, 2]])
    assert_frame_equal(fit.table, expected)
    assert_frame_equal(WEIGHTS.div(fit.row_divisors, axis=0) / fit.column_divisors, expected)
    assert_frame_equal(biprop.fit_projection(*problem, "hellinger"), expected)
    assert_frame_equal(next(biprop.fit_steps(*problem)).table, WEIGHTS)


def test_rates_are_matched_by_label():
    fit, rates = biprop.fit(frame([[1, 2], [3, 5]]), [2, 4], [4, 2]), frame([[1, 0], [0, 0]])
    assert fit.derivative(rates).loc["North", "Red"] > 0
    assert_frame_equal(fit.derivative(rates.iloc[:, ::-1]), fit.derivative(rates))


def test_the_explanation_has_the_callers_names_and_language():
    fit = biprop.fit(WEIGHTS, [3, 3], [3, 3])
    assert (fit.fading_cells, fit.bottlenecks) == ([("South", "Red")], [(["North"], ["Red"])])
    assert "Row North needs 3 and can draw only on column Red, with exactly 3." in fit.explain()
    assert "Zeile North braucht 3" in fit.explain("de")
    with pytest.raises(biprop.InputError, match="no language"):
        fit.explain("rm")


def test_all_faults_come_at_once_with_their_places():
    with pytest.raises(biprop.InputError) as raised:
        biprop.fit(frame([[np.nan, 1], [-2, np.inf]]), {"North": 1, "West": 1}, [1, "1"])
    text = str(raised.value)
    for part in (
        "['North', 'Red'] is nan",
        "is -2.0",
        "is inf",
        "West",
        "South",
        "column_totals['Green'] is '1'",
    ):
        assert part in text


@pytest.mark.parametrize(
    "weights",
    [
        [],
        [1, 2],
        [[1], [1, 2]],
        [[1, 2, 3]],
        [[None, 1]],
        [[1j, 1]],
        [[10**5000, 1]],
        [[Fraction(1, 10**400), 1]],
    ],
    ids=range(8),
)
def test_wrong_weights_are_refused(weights):
    with pytest.raises(biprop.InputError):
        biprop.fit(weights, [2], [1, 1])


def test_a_long_list_of_faults_is_cut_short():
    with pytest.raises(biprop.InputError, match="And 9,980 more faults"):
        biprop.fit(np.full((100, 100), np.nan), [1] * 100, [1] * 100)


def test_numbers_of_any_kind_are_accepted():
    fit = biprop.fit(
        [[True, Decimal("1.0")], [Fraction(2), np.float32(2)]], (np.int8(1), 10**30), [10**30, True]
    )
    assert_allclose(fit.table.sum(axis=0), [1e30, 1])


def test_single_precision_totals_are_forgiven_their_own_rounding():
    table = np.random.default_rng(0).random((30, 20), dtype=np.float32)
    assert biprop.fit(table**2, table.sum(axis=1), table.sum(axis=0)).verdict == "direct"


def test_a_fit_shares_no_memory_with_the_caller():
    weights = np.array([[1.0, 2], [3, 4]])
    fit = biprop.fit(weights, [3, 7], [4, 6])
    fit.row_limit[:] = -1
    assert weights.tolist() == fit.table.tolist() == [[1, 2], [3, 4]]


def test_totals_of_the_wrong_length_speak_of_rows_and_columns():
    with pytest.raises(biprop.InputError) as caught:
        biprop.fit([[1, 2, 3], [4, 5, 6]], [1, 1, 1], [1, 1])
    assert str(caught.value).splitlines() == [
        "row_totals must be a list of 2 numbers, one for each row of the table.",
        "column_totals must be a list of 3 numbers, one for each column of the table.",
    ]
