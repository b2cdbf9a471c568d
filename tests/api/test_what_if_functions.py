import pandas as pd
import pytest

import biprop

VOTES = pd.DataFrame({"A": [620, 300], "B": [340, 660], 7: [40, 40]}, index=["North", "South"])
SEATS = pd.Series({"South": 10, "North": 10})


def totals(table, column):
    return table[table.district.isna()].set_index("party")[column].to_dict()


def test_compare_keeps_the_labels_and_takes_rules_in_every_form():
    other = biprop.Rules(total_quorum=5)
    table = biprop.compare(
        VOTES, SEATS, changes=["quorum=5", other, biprop.Rules(total_quorum=1)], merge=["A", 7]
    )
    sides = [side for _, side in table.groupby("side", sort=False)]
    assert [totals(side, "seats") for side in sides] == [
        {"A": 9, "B": 10, 7: 1},
        {"A": 10, "B": 10, 7: 0},
        {"A": 10, "B": 10, 7: 0},
        {"A": 9, "B": 10, 7: 1},
        {"A+7": 10, "B": 10},
    ]
    assert totals(sides[1], "change") == {"A": 1, "B": 0, 7: -1}
    assert set(sides[1].votes_for_parties_without_seat) == {80}
    assert sides[1].groupby("district").seats.sum().to_dict() == SEATS.to_dict()


def test_compare_raises_nothing_for_a_tie():
    table = biprop.compare([[5, 5]], [1], changes="no-quorum")
    assert set(table.status) == {"lot-needed"} and table.seats.isna().all()
    assert "trial" in biprop.compare([[5, 5]], [1], draw=1).attrs["notices"][0].lower()


def test_simulate_projects_the_rows_without_votes():
    tonight = VOTES.rename(columns={"A": "New"}).loc[["North"]].reindex(VOTES.index)
    table = biprop.simulate(
        tonight, SEATS, runs=3, swing=0, noise=0, previous=(VOTES, SEATS), rename={"A": "New"}
    )
    assert totals(table, "median") == totals(table, "before") == {"New": 9, "B": 10, 7: 1}
    assert set(table.kind) == {"model"} and "model" in table.attrs["label"]


def test_simulate_takes_a_poll_as_a_series():
    table = biprop.simulate(VOTES, SEATS, runs=3, swing=0, noise=0, poll=pd.Series({"A": 25, "B": 50, 7: 25}))
    assert totals(table, "chances") == {"A": {5: 1}, "B": {10: 1}, 7: {5: 1}}


@pytest.mark.parametrize(
    "keys",
    [{"runs": 2.5}, {"seed": None}, {"noise": "1"}, {"poll": [1]}, {"previous": VOTES}, {"rename": {1: 2}}],
)
def test_a_wrong_argument_is_an_input_error(keys):
    with pytest.raises(biprop.InputError, match=next(iter(keys))):
        biprop.simulate(VOTES, SEATS, **keys)
