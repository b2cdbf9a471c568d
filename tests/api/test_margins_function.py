import pandas as pd
import pytest

import biprop


def test_labels_carry_over_and_seats_are_aligned_by_them():
    votes = pd.DataFrame({"Red": [600, 550], "Green": [410, 450]}, index=["North", "South"])
    table = biprop.margins(votes, {"South": 1, "North": 1}).set_index(["district", "party"])
    assert table.seats.tolist() == [1, 0, 0, 1]
    assert table.loss["South", "Green"] == 75  # 600 × 375 < 410 × 550 < 600 × 376
    assert "from Green to Red in South" in table.on_loss["South", "Green"]
    assert table.loss.isna().tolist() == [False, True, True, False]
    assert table.surprise.notna().tolist() == [False, False, True, False]
    assert table.extra_seat["North", "Red"] == 3 * 860 - 1150 + 1


def test_large_margins_pass_through_no_float():
    table = biprop.margins([[10**30 + 1, 10**30, None]], [2])
    assert table.gain.tolist() == [2 * 10**30 - 1, 2 * 10**30 + 3]


def test_errors_are_those_of_apportion():
    with pytest.raises(biprop.LotNeeded):
        biprop.margins([[5, 5]], [1])
    with pytest.raises(biprop.NoApportionment):
        biprop.margins([[900, 12], [0, 3]], [1, 1])
    with pytest.raises(biprop.InputError):
        biprop.margins([[5, -1]], [1])
    assert biprop.margins([[5, 5]], [1], draw=1).gain.tolist() == [0, 0]
