"""The controls, with sums worked out by hand."""

from dataclasses import replace
from fractions import Fraction

import pytest

from biprop.law.controls import failed_controls
from biprop.model.changes import Changes
from biprop.model.election import Candidate, Election, Votes
from biprop.model.rules import Rules
from biprop.model.units import Ballots, CountingUnit
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import read_inputs
from biprop.resources import ELECTIONS

SWISS = Rules("swiss")
# 310 valid ballots of 3 lines hold 930 votes: 700 + 200 + 30.
BALLOTS = Ballots(eligible_voters=500, received=320, blank=4, invalid=6, valid=310, blank_votes=30)
AA = CountingUnit("Nord", "Aa", votes={"Rot": 700, "Grün": 200}, ballots=BALLOTS)
BACH = CountingUnit("Nord", "Bach", votes={"Rot": 500, "Grün": 400})


def nord(*units, candidates=()):
    votes = [sum(unit.votes.get(party, 0) for unit in units) for party in ("Rot", "Grün")]
    return Election(("Nord",), ("Rot", "Grün"), (3,), Votes.of([votes]), candidates=candidates).with_units(
        units
    )


def found(election, rules=SWISS, elected=()):
    return [(c.kind, c.unit, c.party, c.is_contradiction) for c in failed_controls(election, rules, elected)]


def test_a_report_that_adds_up_passes_under_any_rules():
    assert found(nord(AA, BACH)) == found(nord(AA, BACH), Rules()) == []


@pytest.mark.parametrize(
    ("figures", "kinds"),
    [
        ({"received": 321}, ["ballots"]),
        ({"received": 319}, ["ballots"]),
        ({"blank": None}, []),
        ({"blank": None, "received": 315}, ["ballots"]),
        ({"eligible_voters": 320}, []),
        ({"eligible_voters": 319}, ["electorate"]),
        ({"eligible_voters": 319, "received": None}, ["electorate"]),
        ({"blank_votes": 31}, ["votes"]),
        ({"blank_votes": 29}, ["votes"]),
        ({"blank_votes": None}, []),
        ({"blank_votes": None, "valid": 300, "received": None}, []),
        ({"blank_votes": None, "valid": 299, "received": None}, ["votes"]),
        (
            {"valid": None, "blank": None, "invalid": None, "received": None, "eligible_voters": 299},
            ["votes"],
        ),
    ],
)
def test_the_ballots_are_controlled_as_far_as_they_are_known(figures, kinds):
    unit = replace(AA, ballots=replace(BALLOTS, **figures))
    assert found(nord(unit, BACH)) == [(kind, "Aa", None, True) for kind in kinds]


def test_one_vote_a_ballot_fits_only_rules_with_one_vote():
    election = nord(replace(AA, ballots=Ballots(valid=930, blank_votes=30)))
    assert (found(election, Rules()), found(election)) == ([], [("votes", "Aa", None, True)])


@pytest.mark.parametrize(
    ("candidates", "additional", "fails"),
    [
        (650, 50, False),
        (650, 49, True),
        (650, 51, True),
        (700, None, False),
        (701, None, True),
        (None, 701, True),
    ],
)
def test_candidates_and_additional_votes_make_the_party_votes(candidates, additional, fails):
    unit = replace(
        AA,
        candidate_votes={}
        if candidates is None
        else {("Rot", "Abt"): 400, ("Rot", "Baur"): candidates - 400},
        additional_votes={} if additional is None else {"Rot": additional},
    )
    assert found(nord(unit, BACH)) == [("list-votes", "Aa", "Rot", True)] * fails


def test_a_districts_candidates_cannot_exceed_their_list_once_it_is_counted():
    people = Candidate("Nord", "Rot", "Abt", 700, 1), Candidate("Nord", "Rot", "Baur", 3500, 2)
    people += (Candidate("Nord", "Grün", "Caduff", 570, 1),)
    assert found(nord(AA, BACH, candidates=people)) == [("list-votes", None, "Rot", True)]
    assert found(nord(AA, BACH, candidates=people), Rules()) == []
    assert found(nord(AA, CountingUnit("Nord", "Bach", reported=False), candidates=people)) == []


def test_a_total_that_is_typed_over_is_controlled_in_place_of_its_units():
    slipped = nord(replace(AA, votes={"Rot": 7000, "Grün": 200}))
    assert found(slipped) == [("votes", "Aa", None, True)]
    assert found(slipped.changed(Changes(votes={(0, 0): 700}))) == []
    assert found(slipped.changed(Changes(votes={(0, 0): 701}))) == [("votes", None, None, True)]


def test_broken_votes_are_found_even_where_they_add_up_to_whole_ones():
    halves = (replace(BACH, name=name, votes={"Rot": Fraction(1001, 2), "Grün": 400}) for name in "AB")
    assert found(nord(*halves)) == [("whole-votes", name, "Rot", True) for name in "AB"]
    weights = Election(("Nord",), ("Rot", "Grün"), (3,), Votes.of([[Fraction(1, 2), 4]]))
    assert found(weights, Rules()) == []
    assert found(weights.with_provenance(checksums=(("v.csv", ""),)), Rules()) == [
        ("whole-votes", None, "Rot", False)
    ]


@pytest.mark.parametrize(
    ("other", "certain"),
    [
        (Candidate("Nord", "Grün", "abt anna", 9, 1), [True]),
        (Candidate("Süd", "Rot", "Anna Abt", 9, 1), [False]),
        (Candidate("Süd", "Rot", "Abt Anna", 9, 1, year_of_birth="1991"), []),
        (Candidate("Nord", "Grün", "Abt Anna", 9, 1, id="2.01"), []),
    ],
)
def test_nobody_is_elected_twice(other, certain):
    one = Candidate("Nord", "Rot", "Abt Anna", 9, 1, year_of_birth="1960", id="1.01")
    assert [control[3] for control in found(nord(AA), elected=[one, other])] == certain


def test_an_id_is_stored_and_covers_only_the_figures_that_were_seen():
    def control(blank_votes, accepted):
        election = nord(replace(AA, ballots=replace(BALLOTS, blank_votes=blank_votes)))
        return failed_controls(replace(election, accepted=accepted), SWISS)[0]

    accepted = {"votes-037164c1": "Recounted"}  # election files hold ids, so this one must never change
    assert (control(31, accepted).reason, control(32, accepted).reason) == ("Recounted", None)


def real(name):
    dossier = read_inputs([ELECTIONS / name], ReadOptions())
    return dossier.election, dossier.rules


@pytest.mark.parametrize("name", sorted(path.parent.name for path in ELECTIONS.glob("*/votes.csv")))
def test_no_real_election_fails_a_control(name):
    election, rules = real(name)
    assert found(election, rules) == found(election, Rules()) == []


def test_a_slipped_digit_in_the_strongest_list_of_any_district_of_zurich():
    election, rules = real("zurich-2023")
    for row, district in enumerate(election.districts):
        cell = row, int(election.votes.units[row].argmax())
        slipped = replace(election, votes=election.votes.typed_over({cell: int(election.votes[cell] * 10)}))
        controls = [(c.kind, c.district, c.is_contradiction) for c in failed_controls(slipped, rules)]
        assert controls == [("out-of-line", district, False)]


@pytest.mark.parametrize(("last", "party"), [([120, 80, 90], None), ([1200, 80, 900], "Grün")])
def test_a_lost_digit_in_a_district_or_a_list(last, party):
    votes = Votes.of([[1200, 800, 900], [1100, 900, 900], [1300, 700, 900], last])
    assert found(Election(tuple("ABCD"), ("Rot", "Grün", "Blau"), (4,) * 4, votes)) == [
        ("out-of-line", None, party, False)
    ]


def test_a_slipped_digit_in_a_commune_without_ballots_names_the_commune_and_the_list():
    slipped = replace(BACH, votes={"Rot": 500, "Grün": 4000})
    others = (replace(BACH, name=name, votes={"Rot": 600, "Grün": 390}) for name in ("Aa", "Cham"))
    assert found(nord(slipped, *others)) == [("out-of-line", "Bach", "Grün", False)]


@pytest.mark.parametrize(
    ("votes", "ballots", "units"),
    [
        ({"Rot": 50, "Grün": 0}, Ballots(), []),
        ({"Rot": 500, "Grün": 0}, Ballots(valid=170, blank_votes=10), []),
        ({"Rot": 500}, Ballots(), ["Bach"]),
        ({"Rot": 500}, Ballots(valid=170, blank_votes=10), []),
        ({"Rot": 400, "Verts": 100}, Ballots(valid=170, blank_votes=10), ["Bach"]),
    ],
)
def test_a_list_that_a_report_does_not_mention_is_a_doubt_unless_no_vote_can_be_lost(votes, ballots, units):
    cham = replace(AA, name="Cham", votes={"Rot": 600, "Grün": 300})
    table = Votes.of([[1300 + votes["Rot"], 500, votes.get("Verts")]])
    election = Election(("Nord",), ("Rot", "Grün", "Verts"), (3,), table)
    election = election.with_units([AA, replace(BACH, votes=votes, ballots=ballots), cham])
    assert found(election) == [("missing-list", unit, "Grün", False) for unit in units]


def test_a_copied_report_is_a_doubt():
    units = [CountingUnit("Nord", name, votes={"Rot": 70, "Grün": 20, "Blau": 10}) for name in ("Bach", "Aa")]
    election = Election(("Nord",), ("Rot", "Grün", "Blau"), (3,), Votes.of([[140, 40, 20]]))
    assert found(election.with_units(units)) == [("same-figures", "Bach", None, False)]


@pytest.mark.parametrize(("votes", "fails"), [(620, False), (621, True)])
def test_a_name_stands_at_most_twice_on_a_ballot(votes, fails):
    unit = replace(AA, candidate_votes={("Rot", "Abt"): votes})
    assert found(nord(unit)) == [("out-of-line", "Aa", "Rot", False)] * fails


@pytest.mark.parametrize(("personal", "fails"), [(1, False), (0, True)])
def test_a_list_with_votes_has_some_for_its_candidates(personal, fails):
    unit = replace(AA, candidate_votes={("Rot", "Abt"): 600, ("Grün", "Caduff"): personal})
    assert found(nord(unit)) == [("out-of-line", "Aa", "Grün", False)] * fails


@pytest.mark.parametrize(("votes", "fails"), [(134, False), (135, True)])
def test_a_list_at_zero_is_a_doubt_once_twenty_voters_are_due(votes, fails):
    """Grün has 4 of 9 votes in Bach, and 20 voters cast 60."""
    unit = CountingUnit("Nord", "Aa", votes={"Rot": votes, "Grün": 0})
    assert found(nord(unit, BACH)) == [("out-of-line", "Aa", "Grün", False)] * fails


@pytest.mark.parametrize(
    ("elsewhere", "additional", "fails"), [(15, {}, True), (14, {}, False), (200, {"Rot": 100}, False)]
)
def test_a_candidate_at_zero_is_a_doubt_unless_few_are_due_or_the_sum_holds(elsewhere, additional, fails):
    aa = replace(AA, candidate_votes={("Rot", "Abt"): 600, ("Rot", "Baur"): 0}, additional_votes=additional)
    bach = replace(BACH, candidate_votes={("Rot", "Abt"): 250, ("Rot", "Baur"): elsewhere})
    assert found(nord(aa, bach)) == [("out-of-line", "Aa", "Rot", False)] * fails


@pytest.mark.parametrize(("figures", "fails"), [((90, 80, 70, 60), True), ((90, 80, 70, 70), False)])
def test_one_lists_candidates_are_copied(figures, fails):
    same = {("Rot", name): votes for name, votes in zip("ABCD", figures, strict=True)}
    units = (
        replace(unit, candidate_votes=same | {("Grün", "E"): own}) for unit, own in ((AA, 150), (BACH, 300))
    )
    assert found(nord(*units)) == [("same-figures", "Bach", None, False)] * fails


def test_of_two_units_both_are_named_and_the_id_rests_on_the_first():
    def control(votes):
        (only,) = failed_controls(
            nord(replace(BACH, name="Aa", votes={"Rot": votes, "Grün": 250}), BACH), SWISS
        )
        return only

    assert (control(30).unit, control(30).id) == ("Bach", control(31).id)
    assert "only comparison is with Aa (Nord), where it has 30 of 280" in control(30).message.text()


def test_of_two_units_the_one_without_ballots_is_doubted():
    slipped = replace(BACH, votes={"Rot": 50, "Grün": 250})
    assert found(nord(AA, slipped)) == [("out-of-line", "Bach", "Rot", False)]
