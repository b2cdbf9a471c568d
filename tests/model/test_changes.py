"""The operations on an election, and that its record of changes survives saving."""

import json
from dataclasses import fields, replace
from fractions import Fraction
from hashlib import sha256

import numpy as np
import pytest

from biprop.errors import InputError
from biprop.law.allocate import allocate
from biprop.messages import LANGUAGES, Message
from biprop.model.changes import Changes, Correction
from biprop.model.claim import Claim
from biprop.model.dossier import Dossier
from biprop.model.election import Candidate, Election, Looks, Votes
from biprop.model.notices import Notice
from biprop.model.provenance import Provenance
from biprop.model.rules import Rules
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.load import read_documents
from biprop.reports import result_json
from biprop.reports.html import report
from biprop.reports.workbook import report as workbook
from biprop.tasks.load import LoadRequest, load
from tests.support.spreadsheet import edited

DOUBT = Notice.about(["Blue", "Green"], Message("changes.left_out"), prominent=True)
READ = Election(
    ("North", "South", "East"),
    ("Red", "Green", "Blue"),
    (3, 4, 2),
    Votes.of([[1200, None, 90], [700, 2100, 55], [310, 470, None]]),
    minimum_seats={(1, 0): 1},
    maximum_seats={(1, 1): 3, (1, 2): 1},
    candidates=(Candidate("North", "Red", "Ada", 9, 1), Candidate("East", "Green", "Bea", 7, 1)),
    looks=Looks("Council", colours={"Red": "#cc0000"}),
    provenance=Provenance((("votes.csv", "5e" * 32),), remarks=(DOUBT,)),
)
CHANGES = Changes(
    district_names={4: "West"},
    party_names={0: "Rouge"},
    district_seats={1: 5, 4: 1},
    votes={(0, 0): Fraction("1250.5"), (2, 1): 1, (4, 1): 33},
    left_out_districts=frozenset({2}),
    left_out_parties=frozenset({2}),
)


def said(election):
    return [str(notice.message) for notice in election.notices]


def saved(election, rules=None):
    return result_json.render(allocate(election, rules or Rules()))


def reopened(text, **request):
    return load(LoadRequest([Document("election.json", text.encode())], **request))


def test_merged_lists_add_up_and_keep_a_maximum_only_if_all_have_one():
    merged = READ.regrouped(READ.regrouping({"East": None}, {"Green": "Teal", "Blue": "Teal"}))
    assert (merged.districts, merged.parties) == (("North", "South"), ("Red", "Teal"))
    assert merged.votes.rows() == [[1200, 90], [700, 2155]]
    assert (merged.maximum_seats, [person.name for person in merged.candidates]) == ({(1, 1): 4}, ["Ada"])
    assert READ.regrouped(READ.regrouping(parties={"Red": "Blue"})).maximum_seats == {(1, 1): 3}


def test_reordering_moves_everything_along():
    turned = READ.reordered(["East", "North", "South"], ["Blue", "Red", "Green"])
    assert (turned.district_seats, turned.minimum_seats) == ((2, 3, 4), {(2, 1): 1})
    assert turned.votes.rows() == [[None, 310, 470], [90, 1200, None], [55, 700, 2100]]


def test_changes_give_the_table_and_its_notices():
    changed = READ.changed(CHANGES)
    assert (changed.districts, changed.parties) == (("North", "South", "West"), ("Rouge", "Green"))
    assert changed.district_seats == (3, 5, 1)
    assert changed.votes.rows() == [[Fraction("1250.5"), None], [700, 2100], [None, 33]]
    assert changed.candidates == (Candidate("North", "Rouge", "Ada", 9, 1),)
    assert changed.looks.colours == {"Rouge": "#cc0000"}
    doubt, edited, left_out = said(changed)
    assert (doubt, left_out) == ("Left out on request: Green.", "Left out on request: East and Blue.")
    assert "Red → Rouge" in edited and "1200 → 1250.5" in edited and "Seats of South: 4 → 5" in edited
    assert "East" not in edited


def test_a_remark_lapses_with_its_cause_and_returns_with_it():
    without = READ.changed(Changes(left_out_parties=frozenset({1, 2})))
    assert without.remarks == ()
    again = without.changed(Changes())
    assert (again.remarks, again.votes.rows(), said(again)) == ((DOUBT,), READ.votes.rows(), said(READ))


def test_nothing_left_is_a_fault():
    with pytest.raises(InputError, match="No district or no party is left"):
        READ.changed(Changes(left_out_districts=frozenset({0, 1, 2})))


def test_the_published_result_follows_names_that_change_twice():
    dossier = Dossier(READ, claim=Claim({("North", "Red"): 3}, {"Red": 4}))
    claim = dossier.changed(CHANGES).changed(Changes(party_names={0: "Rot"})).claim
    assert (claim.seats, claim.party_seats) == ({("North", "Rot"): 3}, {"Rot": 4})


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_saved_election_gives_the_same_report(language):
    corrected = READ.with_provenance(corrections=(Correction("C2", "12OO", "1200"),))
    dossier = Dossier(corrected, Rules("swiss")).with_rules(Rules()).changed(CHANGES)
    text = saved(dossier.election)
    again = reopened(text)
    before, after = (report.render(allocate(of.election, of.rules), language) for of in (dossier, again))
    assert after == before
    assert "5e" * 32 in after and "12OO" in after
    assert saved(again.election) == text


def test_what_was_left_out_comes_back_after_saving():
    again = reopened(saved(READ.changed(CHANGES))).election
    assert again.changes == CHANGES
    back = again.changed(replace(CHANGES, left_out_districts=frozenset()))
    assert (back.districts[2], back.votes.rows()[2], len(back.candidates)) == ("East", [310, 1], 2)


def test_a_file_edited_by_hand_no_longer_stands_for_the_checksums():
    stored = json.loads(saved(READ.changed(CHANGES)))
    stored["votes"][1][0] = "701"
    election = reopened(json.dumps(stored)).election
    assert [name for name, _ in election.provenance.checksums] == ["election.json"]
    assert election.votes.rows()[1][0] == election.changed(Changes()).votes.rows()[1][0] == 701
    assert "election.json was edited after biprop wrote it." in said(election)
    assert "Left out on request: East and Blue." in said(election)


def test_going_back_to_the_own_rules_ends_the_notice():
    text = saved(Dossier(READ, Rules("swiss")).with_rules(Rules()).election)
    assert (
        "(Canton of Zurich) replace the input’s own (Biproportional method as usual"
        in said(reopened(text, rules="zurich").election)[-1]
    )
    assert said(reopened(text, rules="swiss").election) == said(READ)


@pytest.mark.parametrize("key", ["gone.entry", "changes.gone", "changes.edited", "/etc/x.y"])
def test_a_remark_that_this_release_cannot_word_keeps_its_text(key):
    stored = json.loads(saved(READ))
    stored["remarks"][0]["message"]["key"] = key
    assert said(reopened(json.dumps(stored)).election)[0] == "Left out on request: Blue and Green."


@pytest.mark.parametrize(
    "damage",
    [{"left_out_districts": [9]}, {"party_names": [{"party": 0, "name": "Green"}]}, {"unused": ["votes"]}],
)
def test_changes_that_cannot_be_are_refused(damage):
    stored = json.loads(saved(READ.changed(CHANGES)))
    stored["changes"] |= damage
    with pytest.raises(InputError, match=r"election\.json, key .?changes"):
        reopened(json.dumps(stored))


def test_a_saved_winner_keeps_the_votes_at_which_it_was_named():
    rules, tied = Rules(winner_seat=True), Votes.of([[97, 97], [300, 500]])
    election = Election(("North", "South"), ("A", "B"), (1, 3), tied)
    decision = allocate(election, rules).optional[0].decided(["B"])
    again = reopened(result_json.render(allocate(election, rules, [decision])))
    assert allocate(again.election, rules, again.decisions).notices == ()
    recounted = again.election.changed(Changes(votes={(0, 0): 120, (0, 1): 120}))
    outcome = allocate(recounted, rules, again.decisions)
    assert (outcome.lots, [unfit.decision.votes for unfit in outcome.set_aside]) == ((), ["97"])


def test_what_a_spreadsheet_and_later_changes_leave_out_is_one_record():
    votes = Document("votes.csv", b"district,seats,Red,Green,Blue\nNorth,3,10,20,5\nSouth,2,30,10,5\n")
    read = read_documents([votes], ReadOptions(leave_out=("Blue",))).election
    changed = read.changed(Changes(left_out_districts=frozenset({1})))
    for election in changed, changed.settled(), reopened(saved(changed)).election:
        assert election.left_out == ("Blue", "South")
        assert said(election) == ["Left out on request: Blue and South."]
    assert changed.original.left_out == ("Blue",)


def test_a_notice_on_look_alike_names_lapses_when_one_is_respelt():
    votes = "district,seats,Red,Grüne,Gruene\nNorth,3,50,61,\nSouth,4,70,,83\n"
    read = read_documents([Document("votes.csv", votes.encode())], ReadOptions()).election
    for election in read, reopened(saved(read)).election:
        assert [notice.names for notice in election.remarks] == [("Grüne", "Gruene")]
        assert election.changed(Changes(party_names={0: "Rot"})).remarks == election.remarks
        assert election.changed(Changes(party_names={2: "Blue"})).remarks == ()
        assert election.regrouped(election.regrouping(parties={"Gruene": "Grüne"})).remarks == ()


@pytest.mark.parametrize("gap", ["uncounted", "unconfirmed"])
def test_the_mark_of_a_partial_count_goes_and_returns_with_the_unfinished_district(gap):
    unfinished = Notice.about(["East"], Message("onegov.interim"), gap=gap)
    partial = READ.with_provenance(partial_count=True, remarks=(unfinished,))
    without = partial.changed(Changes(left_out_districts=frozenset({2})))
    for election in without, reopened(saved(without)).election:
        assert said(election) == ["Left out on request: East."]
        assert election.original.provenance.partial_count
        assert election.changed(Changes(left_out_districts=frozenset({0}))).provenance.partial_count
    assert not partial.regrouped(partial.regrouping({"East": None})).provenance.partial_count


def test_a_partial_count_that_names_no_district_stays_one():
    partial = READ.with_provenance(partial_count=True)
    assert partial.changed(Changes(left_out_districts=frozenset({2}))).provenance.partial_count


def test_an_edited_workbook_stands_for_itself_and_drops_the_changes_that_it_contradicts():
    typed = READ.changed(Changes(votes={(0, 0): 1250, (1, 0): 777}))
    written = workbook.render(allocate(typed, Rules()), "en")
    untouched = load(LoadRequest([Document("report.xlsx", written)])).election
    assert (untouched.provenance.file, untouched.changes) == ("votes.csv", typed.changes)
    data = edited(written, ("Votes", "North", "Red", 1300))
    election = load(LoadRequest([Document("report.xlsx", data)])).election
    assert election.provenance.checksums == (("report.xlsx", sha256(data).hexdigest()),)
    assert "700 → 777" in str(said(election))
    assert "1250" not in str(said(election))


@pytest.mark.parametrize("key", [field.name for field in fields(Rules)])
@pytest.mark.parametrize(
    "value",
    [10**5000, Fraction(10**5000, 3), [10**5000], np.arange(2)],
    ids=["int", "ratio", "list", "array"],
)
def test_a_rule_that_cannot_even_be_written_out_is_an_input_error(key, value):
    with pytest.raises(InputError) as error:
        Rules(**{key: value})
    assert len(str(error.value)) < 600
