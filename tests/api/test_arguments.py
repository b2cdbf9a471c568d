"""What the public functions make of the many ways to hold numbers in Python."""

import pickle
from collections import deque
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import partial

import numpy as np
import pandas as pd
import pytest

import biprop
from tests.command import run, save

FUNCTIONS = [biprop.apportion, biprop.margins, biprop.compare, partial(biprop.simulate, runs=2)]
FITS = [biprop.fit, biprop.fit_steps, biprop.fit_termination]
FITS.append(partial(biprop.fit_projection, divergence="hellinger"))
VOTES = pd.DataFrame({"Red": [1200, 700], "Green": [400, 2100]}, index=["North", "South"])


def list_seats(table, column):
    return table[table.district.notna()].set_index(["district", "party"])[column].to_dict()


@pytest.mark.parametrize("kind", [pd.Series, dict])
def test_labelled_rows_are_aligned_by_their_labels(kind):
    rows = [kind({"Red": 900, "Green": 300}), kind({"Green": 900, "Blue": 600, "Red": 300})]
    expected = {(0, "Red"): 3, (0, "Green"): 1, (1, "Red"): 1, (1, "Green"): 3, (1, "Blue"): 2}
    assert biprop.apportion(rows, [4, 6]).seats.tolist() == [[3, 1, 0], [1, 3, 2]]
    given = {"Blue": 2, "Green": 4, "Red": 4}
    assert biprop.apportion(rows, [4, 6], given).party_seats.tolist() == [4, 4, 2]
    assert list_seats(biprop.margins(rows, [4, 6]), "seats") == expected
    assert list_seats(biprop.compare(rows, [4, 6], changes="plain"), "seats") == expected
    assert list_seats(biprop.simulate(rows, [4, 6], runs=1, swing=0, noise=0), "median") == expected
    fit = biprop.fit([kind({"a": 1, "b": 2}), kind({"b": 4, "a": 3})], [3, 7], {"b": 6, "a": 4})
    assert fit.table.tolist() == [[1, 2], [3, 4]]


def test_named_rows_take_their_seats_by_name_or_by_index():
    rows = [VOTES.loc["North"], VOTES.loc["South"][::-1]]
    for seats in {"South": 4, "North": 3}, pd.Series([3, 4]), [3, 4]:
        assert biprop.apportion(rows, seats).seats.sum(axis=1).tolist() == [3, 4]


def test_a_row_without_labels_cannot_be_placed_among_rows_that_disagree():
    with pytest.raises(biprop.InputError, match="some rows have labels"):
        biprop.apportion([{"A": 1, "B": 2}, {"B": 1, "A": 2}, [1, 2]], [1, 1, 1])


def as_frame(dtype):
    if "pyarrow" in dtype:
        pytest.importorskip("pyarrow")
    frame = pd.DataFrame([[0.3, 0.1, None]], dtype=float)
    return frame.astype("float32").astype(dtype) if dtype == "category" else frame.astype(dtype)


DTYPES = ["Float32", "Float64", "float16", "Sparse[float32]", "category", "float32[pyarrow]"]
NARROW = {dtype: partial(as_frame, dtype) for dtype in DTYPES} | {
    "mixed columns": lambda: pd.DataFrame({0: np.float32([0.3]), 1: [0.1], 2: [0]}),
    "scalars": lambda: [[np.float32(0.3), 0.1, 0]],
    "objects": lambda: np.array([[np.float32(0.3), np.float16(0.1), None]], dtype=object),
    "masked": lambda: np.ma.array([[0.3, 0.1, 9]], mask=[[0, 0, 1]], dtype=np.float32),
    "series": lambda: [pd.Series([0.3, 0.1, None], dtype="Float32")],
    "dict": lambda: [{0: np.float32(0.3), 1: 0.1}],
}


@pytest.mark.parametrize("make", NARROW.values(), ids=NARROW)
def test_every_float_means_the_decimal_that_it_prints_as(make):
    # 0.3 / 1.5 = 0.1 / 0.5, so the second seat is tied.
    for function in biprop.apportion, biprop.margins:
        with pytest.raises(biprop.LotNeeded):
            function(make(), [2])
    assert set(biprop.compare(make(), [2], changes="plain").status) == {"lot-needed"}
    assert biprop.simulate(make(), [2], runs=3, swing=0, noise=0).tied_runs[0] == 3


def test_narrow_weights_totals_and_polls_too():
    weights, totals = pd.DataFrame([[0.1, 0.3]], dtype="Float32"), pd.Series([0.1, 0.3], dtype="float32")
    start = next(biprop.fit_steps(weights, [Decimal("0.4")], totals, exact=True))
    assert (start.table.to_numpy().tolist(), start.error) == ([[Fraction(1, 10), Fraction(3, 10)]], 0)
    poll = pd.Series({"Red": 40.1}, dtype="float32")
    assert biprop.simulate(VOTES, [3, 4], runs=1, poll=poll).attrs == (
        biprop.simulate(VOTES, [3, 4], runs=1, poll={"Red": 40.1}).attrs
    )


SPAN = np.timedelta64(5, "ns")
NO_NUMBERS = [SPAN, timedelta(5), np.datetime64(5, "ns"), date(2024, 1, 1), pd.NaT, 5j, np.complex64(5)]
NO_NUMBERS += [10**5000, -(10**5000), Fraction(1, 10**5000), Decimal("1e5000"), Decimal("sNaN"), {10**5000}]


@pytest.mark.parametrize("value", [*NO_NUMBERS, True, np.True_], ids=lambda value: type(value).__name__)
def test_what_is_no_number_is_refused_in_every_place(value):
    calls = [partial(function, [[value, 30], [20, 10]], [2, 3]) for function in FUNCTIONS]
    calls += [partial(function, [[40, 30], [20, 10]], [value, 3]) for function in FUNCTIONS]
    calls += [partial(biprop.apportion, [deque([value, 30.5])], {0: 2})]
    calls += [partial(biprop.apportion, VOTES, [3, 4], rules=value)]
    for key, given in ("runs", value), ("seed", value), ("swing", value), ("poll", {"Red": value}):
        calls.append(partial(biprop.simulate, VOTES, [3, 4], **{key: given}))
    calls += [partial(biprop.fit_steps, [[1]], [1], [1], value)]
    if value is not True and value is not np.True_:  # a zero pattern may serve as weights
        calls += [partial(fit, [[value, 1]], [2], [1, 1]) for fit in FITS]
        calls += [partial(fit, [[1, 1]], [2], [value, 1]) for fit in FITS]
        calls += [partial(biprop.fit_density, lambda x, y: value, lambda x: 1, lambda y: 1)]
        calls += [partial(biprop.fit_density, lambda x, y: 1, lambda x: 1, lambda y: 1, (0, value))]
    for call in calls:
        with pytest.raises(biprop.InputError) as caught:
            call()
        assert 0 < len(str(caught.value)) < 600


@pytest.mark.parametrize("dtype", ["m8[ns]", "M8[ns]", complex, bool])
def test_an_array_of_anything_but_numbers_is_refused_however_it_is_wrapped(dtype):
    odd = np.array([5, 7]).astype(dtype)
    frame = pd.DataFrame({"A": odd, "B": [1, 2]})
    for votes in np.array([odd, odd]), [odd, [1, 2]], np.ma.array([odd, odd]), frame, frame[["A"]]:
        with pytest.raises(biprop.InputError, match="no number of votes"):
            biprop.apportion(votes, [1, 2])


@pytest.mark.slow
@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize(
    ("votes", "seats", "name"),
    [
        (VOTES.assign(Total=VOTES.sum(axis=1)), [3, 4], "Total"),
        (VOTES.assign(Gesamt=[1650, 2900]), [3, 4], "Gesamt"),
        (VOTES.assign(Sitze=[3, 4]), [3, 4], "Sitze"),
        (VOTES.assign(Zug=VOTES.sum(axis=1)), [3, 4], "Zug"),
        (VOTES.assign(All=VOTES.mean(axis=1)), [3, 4], "All"),
        (VOTES.T.assign(Totale=VOTES.sum()).T, [3, 4, 7], "Totale"),
        ([[1200, 400, 1600], [700, 2100, 2800]], [3, 4], "party 2"),
        ([[0.1, 0.2, 0.1 + 0.2], [0.7, 0.4, 1.1]], [3, 4], "party 2"),
    ],
)
def test_a_total_never_takes_part_unnoticed(function, votes, seats, name):
    with pytest.warns(UserWarning, match=f"^{name} looks like a total") as caught:
        result = function(votes, seats, **({} if hasattr(function, "func") else {"draw": 1}))
    assert caught[0].filename == __file__
    notices = result.attrs["notices"] if isinstance(result, pd.DataFrame) else result.notices
    assert any(str(caught[0].message) in notice for notice in notices)


def test_a_total_among_weights_is_pointed_out():
    with pytest.warns(UserWarning, match="Total looks like a total"):
        biprop.fit(VOTES.assign(Total=VOTES.sum(axis=1)), [2, 4], [1, 2, 3])


@pytest.mark.filterwarnings("error")
def test_ordinary_tables_raise_no_doubt():
    for votes, seats in (VOTES, [3, 4]), ([[50, 30, 20]], [10]), ([[70, 70], [30, 30]], [2, 2]):
        assert biprop.apportion(votes, seats).notices == []


@pytest.mark.parametrize("gap", [None, np.nan, pd.NA])
def test_a_sole_list_with_no_votes_gets_its_seats_as_from_the_command(gap, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    table = "district,seats,A,B\nNorth,4,300,100\nSouth,2,,0\n"
    assert run("allocate", save("votes.csv", table), "--rules", "valais", "--out", "out").exit_code == 0
    assert pd.read_csv("out/seats.csv", index_col=0).loc["South", "B"] == 2
    assert biprop.apportion([[300, 100], [gap, 0]], [4, 2], rules="valais").seats.tolist() == [[3, 1], [0, 2]]


def test_a_row_of_zeros_cannot_name_the_sole_list_and_says_so():
    with pytest.warns(UserWarning, match="sole list in district 1"):
        result = biprop.apportion(np.array([[300, 100], [0, 0]]), [4, 2], rules="valais")
    assert result.seats.tolist() == [[3, 1], [0, 0]]


def test_numbers_are_worded_as_districts_and_parties_but_stay_the_labels():
    with pytest.raises(biprop.NoApportionment) as caught:
        biprop.apportion([[1200, None], [700, 2100]], [3, 4], [2, 5])
    error = pickle.loads(pickle.dumps(caught.value))
    assert str(error) == "party 1 is owed 5 seats but stood only in district 1, which has 4."
    assert "Wahlkreis 1" in error.text("de")
    assert (error.districts, error.parties) == ([1], [1])
    table = biprop.compare([[62, 30, 9]], [10], merge=[1, 2])
    assert table[table.district.isna()].party.tolist() == [0, 1, 2, 0, "1+2"]


@pytest.mark.parametrize("function", FUNCTIONS)
def test_no_fault_advises_an_argument_that_the_function_lacks(function):
    with pytest.raises(biprop.InputError, match="district 1") as caught:
        function([[5, 4], [0, 0]], [1, 1])
    assert "leave_out" not in str(caught.value)


def test_the_wording_of_numbers_does_not_change_a_trial_draw():
    named = pd.DataFrame([[7, 7], [7, 7]], index=["0", "1"], columns=["0", "1"])
    for seed in range(8):
        expected = biprop.apportion(named, [3, 1], draw=seed).seats.to_numpy().tolist()
        assert biprop.apportion([[7, 7], [7, 7]], [3, 1], draw=seed).seats.tolist() == expected
