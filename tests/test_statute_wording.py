"""What voters read about the rules: the statute, its date, changes by hand and vacant seats."""

import re
from dataclasses import fields

import pytest

from biprop.law.allocate import allocate
from biprop.law.wording import describe, describe_quorum, legal_basis, vacancy
from biprop.messages import LANGUAGES
from biprop.model.election import Candidate, Election, Looks, Votes
from biprop.model.rules import Rules, preset_tables, rules_title

EVERY_KEY_CHANGED = {
    "votes_per_voter": "district-seats",
    "round_voter_numbers": True,
    "upper_method": "down",
    "lower_method": "up",
    "district_quorum": 1,
    "total_quorum": 1,
    "total_quorum_base": "voter-numbers",
    "quorum": "all",
    "winner_seat": True,
    "uncontested": "no-list",
    "fallback": "each-district",
    "each_district_alone": True,
    "tied_candidates": "list-order",
}


def held(day="", votes=(200, 100), candidates=()):
    return Election(
        ("Nord",), ("Rot", "Blau"), (3,), Votes.of([votes]), candidates=candidates, looks=Looks(date=day)
    )


@pytest.mark.parametrize(
    ("day", "end"),
    [("2022-05-15", ""), ("", ""), ("im Mai", ""), ("2026-01-01", ", Stand 01.01.2026")],
)
def test_an_election_cites_no_text_that_may_be_later_than_itself(day, end):
    cited = legal_basis(held(day), Rules("graubuenden")).text("de")
    assert cited == f"Kanton Graubünden: Grossratswahlgesetz (BR 150.400), Art. 25–32{end}"


def test_no_statute_is_cited_without_one_or_before_it_had_the_method():
    assert legal_basis(held("2024-01-01"), Rules("swiss")) is None
    assert legal_basis(held("2023-02-12"), Rules("basel-landschaft")) is None
    assert "SGS 120" in str(legal_basis(held("2027-04-11"), Rules("basel-landschaft")))


def test_rules_changed_by_hand_are_marked_in_words():
    rules = Rules("zurich", district_quorum=4, total_quorum=None, winner_seat=True)
    mark = "mit abweichenden Regeln für das Quorum und die Majorzbedingung"
    assert rules_title(rules).text("de") == f"Kanton Zürich, {mark}"
    assert legal_basis(held(), rules).text("de").endswith(mark)


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", preset_tables())
def test_voters_read_no_id_key_or_doubt(name, language):
    assert {"base", *EVERY_KEY_CHANGED} == {key.name for key in fields(Rules)}
    for rules in Rules(name), Rules(name, **EVERY_KEY_CHANGED):
        sentences = filter(
            None, [rules_title(rules), legal_basis(held("2030-01-01"), rules), *describe(rules)]
        )
        text = " ".join(sentence.text(language) for sentence in sentences)
        assert not re.search(rf"\b{name}\b|_|lag nicht vor|not seen|unofficial", text)


def test_french_states_the_quorum_of_valais_as_article_154_does():
    text = " ".join(describe_quorum(Rules("valais")).text("fr").split())
    assert text.endswith("8 % des suffrages dans au moins une circonscription de l’arrondissement.")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("zurich", "until a nomination or by-election"),
        ("aargau", r"signatories may make a nomination.*§ 18a"),
        ("basel-landschaft", r"signatories may make a nomination.*§ 45"),
        ("schaffhausen", r"signatories may make a nomination.*Art. 2e"),
        ("nidwalden", r"signatories may make a nomination.*Art. 28"),
        ("schwyz", r"signatories may make a nomination.*§ 19"),
        ("uri", r"vacant. There is a by-election \(Art. 26"),
        ("zug", r"vacant. There is a by-election \(§ 52f"),
        ("graubuenden", r"in the order in which they signed.*Art. 32"),
        ("valais", r"deputy members move up.*Art. 157"),
    ],
)
def test_a_vacant_seat_is_filled_as_the_canton_says(name, words):
    election = held(candidates=(Candidate("Nord", "Rot", "Abt", 90, 1),))
    result = allocate(election, Rules(name))
    short, unnamed = (str(vacancy(election, result.rules, mandates)) for mandates in result.mandates)
    assert re.search(f"^1 seat .*{words}", short)
    assert "not named" in unnamed
    published = [str(notice.message) for notice in result.published_notices]
    assert any(short in text for text in published)
    assert not any("Check that" in text for text in published)


def test_the_sole_list_in_valais_leaves_its_surplus_seats_to_a_by_election():
    election = held(votes=(0, None), candidates=(Candidate("Nord", "Rot", "Abt", 0, 1),))
    result = allocate(election, Rules("valais"))
    said = str(vacancy(election, result.rules, result.mandates[0]))
    assert said == "2 seats are vacant. There is a by-election (Art. 159)."
