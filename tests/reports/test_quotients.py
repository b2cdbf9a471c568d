import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from biprop.exact import root
from biprop.reports.quotients import dividend_text, quotient_text, share_text
from biprop.rounding.methods import method


@pytest.mark.parametrize(
    ("quotient", "name", "shown"),
    [
        (Fraction("2.49981"), "standard", "2.4998"),
        (Fraction("2.4999996"), "standard", "2.4999996"),
        (Fraction("2.50001"), "standard", "2.50001"),
        (Fraction("2.99999"), "standard", "3.0000"),
        (Fraction("2.99999"), "down", "2.99999"),
        (Fraction("0.000001"), "up", "0.000001"),
        (Fraction(0), "up", "0.0000"),
        (Fraction(4, 3), "harmonic", "4/3"),
        (Fraction("1.333334"), "harmonic", "1.333334"),
        (root(Fraction(2)), "geometric", "sqrt(2/1)"),
        (root(Fraction(3)), "geometric", "1.7321"),
        (Fraction("1.414214"), "geometric", "1.414214"),
    ],
)
def test_a_quotient_gets_the_digits_it_needs(quotient, name, shown):
    assert quotient_text(quotient, method(name)) == shown


@settings(derandomize=True)
@given(st.integers(0, 50), st.integers(1, 40), st.integers(-9, 9).filter(bool))
def test_a_reader_rounds_the_shown_quotient_as_the_exact_one(seats, closeness, distance):
    quotient = seats + Fraction(1, 2) + Fraction(distance, 21 * 7**closeness)
    shown = Fraction(quotient_text(quotient, method("standard")))
    assert shown.denominator != 2
    assert math.floor(shown + Fraction(1, 2)) == seats + (distance > 0)


def test_a_voter_number_on_a_signpost_is_exact():
    assert dividend_text(Fraction(1000, 3), Fraction(2000, 3), method("standard")) == "1000/3"


def test_a_share_stays_on_its_side_of_the_quorum():
    assert share_text(Fraction("2.99999"), Fraction(3)) == "2.99999"
    assert share_text(Fraction(3), Fraction(3)) == "3.00"
    assert share_text(Fraction(10, 3), Fraction(10, 3)) == "10/3"
