"""A figure with a sign is a change in What if, and a fault in the table of votes."""

import pytest

from tests.command import PLAIN, run, save
from tests.web.no_script import Visit


def what_if(votes=PLAIN, language="en", rules="plain"):
    visit = Visit({"votes.csv": votes}).allocate(rules).send(go="what-if")
    return visit.open(f"{visit.path.rstrip('?')}?lang={language}")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("language", "typed", "votes"),
    [
        ("en", "+53", 2153),
        ("en", "-53", 2047),
        ("en", "−53", 2047),
        ("en", "+1,234", 3334),
        ("de", "−1’234", 866),
        ("fr", "+1\u202f234", 3334),
        ("it", "+1’234", 3334),
        ("en", "−2,100", 0),
    ],
)
def test_a_change_as_closest_seats_prints_it(language, typed, votes):
    assert f"2100 → {votes} " in what_if(language=language).send({"c-2-3": typed}).text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("language", "typed", "fault"),
    [
        ("en", "-2101", "more than the list’s 2,100 votes"),
        ("en", "+1.234", "no clear"),
        ("fr", "+1,234", "pas une"),
    ],
)
def test_an_unclear_or_too_large_change_is_refused(language, typed, fault):
    assert fault in what_if(language=language).send({"c-2-3": typed}).text


@pytest.mark.parametrize("field", ["c-1-1", "c-1-2"])
def test_the_table_of_votes_takes_no_sign(field):
    visit = Visit({"votes.csv": PLAIN}).send({field: "+53"}, go="rules")
    assert visit.page == "votes" and '"+53" has a sign' in visit.text


def test_a_tie_for_first_place_is_named_when_it_begins_and_ends():
    visit = what_if("district,seats,A,B,C\nNorth,1,9,9,7\nSouth,5,5,6,8\n", rules="schaffhausen")
    text = visit.send({"c-2-3": "+2"}).text
    assert "makes a tie for first place in South: B and C have 8 votes each" in text and "ends" not in text
    assert "ends the tie for first place in North between A and B" in visit.send({"c-1-2": "+1"}).text


def test_only_the_page_links_its_close_calls(tmp_path):
    assert "what-if?c-1-2=%2B200" in what_if().get("margins").text
    run("margins", save(tmp_path / "votes.csv", PLAIN), "--out", tmp_path / "out")
    assert "what-if" not in (tmp_path / "out" / "margins.html").read_text("utf-8")
