import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from biprop.escaping import escape, printable, unescape
from biprop.reports.csv_files import csv_bytes

AWKWARD = st.text(alphabet="'=+-@ ;,\"\t\r\nA1", max_size=8)


@given(AWKWARD)
@settings(derandomize=True, max_examples=500)
def test_escaped_text_survives_a_csv_file(text):
    rows = csv.reader(io.StringIO(csv_bytes([[text, 1]]).decode(), newline=""))
    assert [(unescape(name), number) for name, number in rows] == [(text, "1")]


@pytest.mark.parametrize(
    ("text", "escaped"),
    [("=A1", "'=A1"), ("+1", "'+1"), ("-1", "'-1"), ("@A", "'@A"), (" =A1", "' =A1"), ("a;=A1", "a;'=A1")],
)
def test_whatever_could_start_a_formula_gets_an_apostrophe(text, escaped):
    assert escape(text) == escaped


def test_numbers_are_not_escaped():
    assert csv_bytes([[-1, None, "-1"]]) == b"-1,,'-1\r\n"


def test_controls_are_spelt_out_and_everything_else_is_kept():
    assert printable("Grüne\x1b\x9b\u202e 12\u202f345") == "Grüne\\x1b\\x9b\\u202e 12\u202f345"
