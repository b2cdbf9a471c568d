"""What a preset says about an outcome: its size, Uri's small communes, Zurich's quorum and by-elections."""

from dataclasses import replace

import pytest

from biprop.law.allocate import allocate
from biprop.law.preset_notices import preset_notices
from biprop.law.rules import changed_keys
from biprop.law.wording import why_uncontested
from biprop.model.changes import Changes
from biprop.model.election import Election, MajoritySeats, Votes
from biprop.model.rules import Rules, rules_name, rules_title


def election_of(**districts):
    """Each district with its seats, then the votes of A, B and C."""
    rows = list(districts.values())
    parties = tuple("ABC"[: len(rows[0]) - 1])
    return Election(
        tuple(districts), parties, tuple(row[0] for row in rows), Votes.of([row[1:] for row in rows])
    )


def notices(election, rules, words):
    found = preset_notices(allocate(election, Rules(rules) if isinstance(rules, str) else rules))
    return [notice for notice in found if words in notice.text()]


SCHWYZ = election_of(Gross=(10, 60000, 40000, None), Mittel=(5, 9000, 6000, None), Klein=(1, None, None, 60))
URI = election_of(
    Altdorf=(15, 30000, 20000, None), Schattdorf=(9, 9000, 6000, None), Erstfeld=(5, None, None, 400)
)
SIZES = {"zurich": 180, "zurich-city": 125, "aargau": 140, "basel-landschaft": 90, "schaffhausen": 60}
SIZES |= {"nidwalden": 60, "zug": 80, "schwyz": 100, "uri": 64, "graubuenden": 120, "valais": 130}


@pytest.mark.parametrize(("name", "size"), SIZES.items())
def test_another_size_of_parliament_gets_a_plain_note(name, size):
    assert notices(election_of(Nord=(size, 7000, 3100)), name, "parliament") == []
    (note,) = notices(
        election_of(Nord=(size + 1, 7000, 3100)), name, f"{size} seats, but this input has {size + 1}"
    )
    assert not note.prominent


def test_a_part_of_a_parliament_is_no_alarm():
    region = election_of(Sierre=(17, 7000, 3100))
    assert notices(region, "valais", "") == notices(region, "swiss", "") == []
    assert notices(region.with_provenance(partial_count=True), "zug", "") == []


def test_seats_filled_by_majority_complete_the_parliament():
    election = election_of(Altdorf=(60, 7000, 3100), Isenthal=(1, None, None))
    assert notices(election, "uri", "61 of the parliament’s 64 seats")
    won = MajoritySeats("Isenthal", "A"), MajoritySeats("Seedorf", "B", 3)
    assert notices(replace(election, majority_seats=won), "uri", "") == []


def test_a_commune_in_uri_with_fewer_than_five_seats_is_prominent():
    election = election_of(Altdorf=(15, 7000, 3100), Silenen=(5, 500, 310), Seedorf=(4, 400, 310))
    (notice,) = notices(election, "uri", "Art. 88")
    assert (notice.names, notice.prominent, notice.for_operator) == (("Seedorf",), True, False)


def test_zurich_warns_where_the_two_bases_of_its_quorum_disagree():
    # C has 4.5% in Klein: 90 of 22,000 party votes (0.4%), but 45 of 1,400 voters (3.2%).
    election = election_of(Gross=(50, 12000, 8000, None), Klein=(2, 1110, 800, 90))
    for base in "votes", "voter-numbers":
        (notice,) = notices(election, Rules("zurich", total_quorum_base=base), "differently for C")
        assert notice.prominent
        assert notice.for_operator
    assert not notices(election, "aargau", "differently")
    at_five_per_cent = election_of(Gross=(50, 12000, 8000, None), Klein=(2, 1100, 800, 100))
    assert not notices(at_five_per_cent, "zurich", "differently")


@pytest.mark.parametrize(
    ("election", "name", "article", "seats"),
    [(SCHWYZ, "schwyz", "§ 20", "1 seat goes"), (URI, "uri", "Art. 27", "5 seats go")],
)
def test_unfillable_seats_go_to_a_by_election_once_the_commune_is_taken_out(election, name, article, seats):
    assert notices(election, name, f"by-election, in which those with the most votes are elected ({article})")
    assert notices(election, name, f'leave_out="{election.districts[2]}"')
    decided = election.changed(Changes(left_out_districts=frozenset({2})))
    (notice,) = notices(decided, name, f"{seats} to a by-election ({article})")
    assert not notice.for_operator
    assert not notices(election, "nidwalden", "by-election")


def test_a_commune_that_is_left_out_for_another_reason_has_no_by_election():
    assert not notices(SCHWYZ.changed(Changes(left_out_districts=frozenset({1}))), "schwyz", "was taken out")


@pytest.mark.parametrize(
    ("name", "seats", "article"),
    [
        ("schaffhausen", 1, "SHR 161.111, § 42"),
        ("schwyz", 1, "§ 20"),
        ("uri", 5, "Art. 27"),
        ("uri", 4, "RB 1.1101, Art. 88"),
        ("valais", 2, "Art. 158"),
    ],
)
def test_a_district_without_a_list_leaves_under_its_cantons_article(name, seats, article):
    election = election_of(Stadt=(25, 60000, 40000), Buchberg=(seats, None, None))
    result = allocate(election, Rules(name))
    assert result.seats.tolist() == [[15, 10], [0, 0]]
    assert str(why_uncontested(election, result.rules, *result.uncontested)).endswith(f"({article}).")
    doubts = [notice.for_operator for notice in notices(election, name, "our reading")]
    assert doubts == [True] * (name == "schaffhausen")


def test_schaffhausens_rules_as_earlier_releases_stored_them_are_no_change_by_hand():
    stored, preset = Rules("schaffhausen", uncontested="error"), Rules("schaffhausen")
    assert stored.uncontested == "error"
    assert len({stored, preset}) == 1
    assert (rules_name(stored), rules_title(stored)) == (rules_name(preset), rules_title(preset))
    assert changed_keys(stored) == {}
    assert changed_keys(Rules("schwyz", uncontested="error")) == {"uncontested": "error"}


def test_only_the_operator_is_told_that_naming_a_winner_could_change_the_result():
    election = election_of(Chur=(20, 7000, 3100), Rheinwald=(1, 97, 97))
    assert [notice.for_operator for notice in notices(election, "graubuenden", "No statute")] == [True]
    assert not any("statute" in notice.text() for notice in allocate(election, Rules("graubuenden")).notices)


@pytest.mark.parametrize("name", SIZES)
def test_the_operator_hears_that_zurichs_statute_was_not_seen(name):
    doubts = notices(election_of(Nord=(10, 7000, 3100)), name, "was not seen")
    assert [notice.for_operator for notice in doubts] == [True] * name.startswith("zurich")
