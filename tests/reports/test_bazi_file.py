from dataclasses import replace
from fractions import Fraction

import pytest

from biprop.errors import InputError
from biprop.law.allocate import allocate
from biprop.model.election import Election, Votes
from biprop.model.rules import Rules
from biprop.readers.formats import bazi as reader
from biprop.readers.inputs import Document, ReadOptions
from biprop.tasks.convert import bazi_file


def election(rows, seats, parties=("Red", "Die Grünen", "Blue"), **more):
    return Election(("North", "Süd")[: len(rows)], parties[: len(rows[0])], seats, Votes.of(rows), **more)


def there_and_back(given, rules):
    data, notices = bazi_file(given, rules)
    return reader.read([Document("a.bazi", data)], ReadOptions()), " ".join(str(n.message) for n in notices)


TWO = election([[1200, 310, None], [700, Fraction("2100.5"), 90]], (3, 4)).with_looks(title="Two\nlines")


def test_the_file_is_as_bazi_writes_one():
    assert bazi_file(election([[5, 3]], (2,), ("Red", "Green")).with_looks(title="T"), Rules()) == (
        b"=TITLE= T\n=METHOD= DivStd\n=OUTPUT= vertical, divisor\n=INPUT= Party, Votes, ---\n"
        b'=DISTRICTOPTION= biprop\n=DISTRICT= North\n=SEATS= 2\n=DATA=\n"Red" 5\n"Green" 3\n=END=\n',
        [],
    )


@pytest.mark.parametrize(
    "rules",
    [
        Rules(),
        Rules("swiss", round_voter_numbers=True),
        Rules(upper_method="down", lower_method="geometric"),
        Rules(upper_method="stationary:0.3", lower_method="stationary:0.3"),
        Rules(upper_method="down", lower_method="down", each_district_alone=True),
    ],
)
def test_what_bazi_can_say_comes_back_unchanged(rules):
    reading, notices = there_and_back(TWO, rules)
    assert (reading.rules, notices, reading.election.looks.title) == (rules, "", "Two lines")
    assert (reading.election.parties, reading.election.districts) == (TWO.parties, TWO.districts)
    assert reading.election.votes.rows() == TWO.votes.rows()


def test_bounds_come_back():
    back, notices = there_and_back(
        replace(TWO, minimum_seats={(1, 2): 1}, maximum_seats={(1, 1): 2}), Rules()
    )
    assert (back.election.minimum_seats, back.election.maximum_seats) == ({(1, 2): 1}, {(1, 1): 2})
    assert "ignores maximum seats" in notices


def test_a_quorum_is_applied_beforehand_and_a_partial_count_is_noted_in_the_file():
    reading, notices = there_and_back(TWO, Rules("zurich"))
    assert reading.election.parties == ("Red", "Die Grünen")
    assert "left out: Blue" in notices and "rounds voter numbers" in notices
    assert b"partial" in bazi_file(TWO.with_provenance(partial_count=True), Rules())[0].lower()


def test_a_winners_seat_becomes_a_minimum():
    # Red and Green get 2 and 1 seats; without the rule Green would take North, where Red leads.
    close = election([[51, 49], [1000, 300]], (1, 2))
    assert allocate(close, Rules()).seats.tolist() == [[0, 1], [2, 0]]
    reading, notices = there_and_back(close, Rules(winner_seat=True))
    assert allocate(reading.election, reading.rules).seats.tolist() == [[1, 0], [1, 1]]
    assert "Red in North" in notices


@pytest.mark.parametrize(
    ("given", "rules", "expected"),
    [
        (replace(TWO, party_seats=(5, 2, 0)), Rules(), "takes no given party seats"),
        # The voter numbers are 2.4 and 1.6, so 3 and 2 seats; rounded, they are equal.
        (election([[12, 8]], (5,)), Rules("swiss"), "rounds voter numbers"),
        (replace(TWO, parties=("+A", "B", "C")), Rules(), 'Rename "+A"'),
        (replace(TWO, parties=("A:B", "B", "C")), Rules(), 'Rename "A:B"'),
        (replace(TWO, parties=("Independents", "B", "C")), Rules(), 'Rename "Independents"'),
        (replace(TWO, districts=('"N"', "S")), Rules(), "quotation marks"),
        (election([[Fraction(1, 3), 8]], (5,)), Rules(), "only decimals"),
        (TWO, Rules(lower_method="stationary:0.3"), "cannot pair"),
    ],
)
def test_what_bazi_cannot_express_is_refused_by_name(given, rules, expected):
    with pytest.raises(InputError) as error:
        bazi_file(given, rules)
    assert expected in str(error.value)
