"""The page gives the verdicts of the command."""

import io

import pytest

from tests.cli.test_verify_sufficiency import CITY_2014, DISTRICT_DIVISORS, LONG, VOTES, with_edges
from tests.command import TIED, run, save
from tests.readers.test_onegov import without_additional_votes
from tests.web.test_forms import Visit


def checked(votes, rules="plain", **tables):
    visit = Visit({"votes.csv": votes}).send(go="rules").send(base=rules).send(go="check")
    return visit.send(**{part: (io.BytesIO(text.encode()), f"my-{part}") for part, text in tables.items()})


def test_the_lot_stored_in_a_result_is_honoured(tmp_path):
    stored = run("allocate", save(tmp_path / "votes.csv", TIED), "--draw", "1", "--json").stdout
    text = checked(TIED, seats=stored).text
    assert "The seats and divisors are right" in text and "one of several" not in text


def test_the_verdict_names_what_was_checked_and_its_file():
    text = checked(VOTES, seats=LONG).text
    assert "The seats are right" in text and "are from my-seats" in text


def test_divisors_at_the_edges_are_checked():
    votes, seats = (
        (CITY_2014 / "votes.csv").read_text("utf-8"),
        with_edges(CITY_2014, "wide", ["Divisor"] * 2),
    )
    assert "Right seats, faulty divisors" in checked(votes, "zurich-city", seats=seats).text


@pytest.mark.parametrize(
    ("votes", "tables", "missing"),
    [
        (VOTES, {"seats": LONG.partition("South")[0]}, "No seats are given for South."),
        (VOTES, {"seats": LONG, "divisors": DISTRICT_DIVISORS}, "No party divisor is given"),
        (without_additional_votes(), {}, "lacks the additional votes"),
    ],
    ids=["row", "divisors", "export"],
)
def test_what_is_missing_takes_the_place_of_a_verdict(votes, tables, missing):
    visit = checked(votes, **tables)
    assert missing in visit.text and 'id="verdict"' not in visit.html
