from itertools import permutations

import numpy as np
import pytest

from biprop.law.candidates import UNKNOWN_POSITION, fill_seats
from biprop.law.urn import Urn
from biprop.model.election import Candidate, Election, Votes
from biprop.model.lots import Decision
from biprop.model.rules import Rules

TIED = [("Eva", 90, 4), ("Dan", 50, 1), ("Ada", 50, 3), ("Cem", 50, 2), ("Bea", 10, 5)]


def fill(people, seats, rule="lot", decisions=(), seed=None):
    candidates = tuple(Candidate("North", "Red", *person) for person in people)
    election = Election(("North",), ("Red", "Blue"), (seats,), Votes.of([[900, 1]]), candidates=candidates)
    urn = Urn(decisions, seed)
    (mandates,), notices = fill_seats(election, np.array([[seats, 0]]), Rules(tied_candidates=rule), urn)
    urn.close()
    return mandates, [notice.message.text() for notice in notices], urn


def names(candidates):
    return [candidate.name for candidate in candidates]


def test_the_most_votes_elect_and_a_tie_among_the_elected_needs_no_lot():
    mandates, notices, urn = fill(TIED, 4)
    assert names(mandates.elected) == ["Eva", "Dan", "Cem", "Ada"]
    assert names(mandates.substitutes) == ["Bea"]
    assert (mandates.vacant, notices, urn.pending, urn.optional) == (0, [], [], [])


def test_a_tie_across_the_line_waits_for_a_lot_and_then_offers_the_order_of_the_rest():
    waiting, _, urn = fill(TIED, 2)
    (tie,) = urn.pending
    assert (tie.stage, tie.count, names(tie.options)) == ("candidates", 1, ["Ada", "Cem", "Dan"])
    assert (names(waiting.elected), waiting.substitutes, waiting.vacant) == (["Eva"], (), 0)

    seat = Decision(tie.id, ("Cem",))
    drawn, notices, urn = fill(TIED, 2, decisions=[seat])
    assert (names(drawn.elected), names(drawn.unordered), urn.pending) == (["Eva", "Cem"], ["Ada", "Dan"], [])
    assert "still open" in notices[0]

    ordered, notices, _ = fill(TIED, 2, decisions=[seat, Decision(urn.optional[0].id, (2, 1))])
    assert (names(ordered.substitutes), ordered.unordered, notices) == (["Dan", "Ada", "Bea"], (), [])


def test_tied_substitutes_do_not_block_the_result():
    mandates, _, urn = fill(TIED, 1)
    assert urn.pending == []
    assert [(tie.stage, tie.count) for tie in urn.optional] == [("substitutes", 3)]
    assert names(mandates.substitutes) == ["Ada", "Cem", "Dan", "Bea"]
    assert names(mandates.unordered) == ["Ada", "Cem", "Dan"]


def test_list_order_decides_and_says_so_only_where_a_seat_hangs_on_it():
    mandates, notices, urn = fill(TIED, 2, "list-order")
    assert (names(mandates.elected), names(mandates.substitutes)) == (["Eva", "Dan"], ["Cem", "Ada", "Bea"])
    assert notices == ["Red in North: Ada, Cem and Dan have 50 votes each. The order on the list elects Dan."]
    assert urn.pending == urn.optional == []
    assert fill(TIED, 1, "list-order")[1] == []


def test_without_ballot_positions_list_order_asks_instead_of_taking_the_rows():
    mandates, _, urn = fill([(name, votes, UNKNOWN_POSITION) for name, votes, _ in TIED], 2, "list-order")
    assert names(mandates.elected) == ["Eva"]
    assert "the input does not give it" in urn.pending[0].question.text()


@pytest.mark.parametrize("rule", ["lot", "list-order"])
def test_the_order_of_the_input_changes_nothing(rule):
    assert len({fill(people, 2, rule, seed="1")[0] for people in permutations(TIED)}) == 1


def test_namesakes_are_told_apart():
    twins = [("Urs Meier", 7, 2), ("Urs Meier", 7, 1)]
    (tie,) = fill(twins, 1)[2].pending
    assert names(tie.options) == ["Urs Meier (1)", "Urs Meier (2)"]
    mandates, notices, _ = fill(twins, 1, decisions=[Decision(tie.id, (2,))])
    assert "counted as different people" in notices[0]
    assert (mandates.elected[0].position, mandates.substitutes[0].position) == (2, 1)
    unplaced, _, _ = fill([("Urs Meier", 7, UNKNOWN_POSITION)] * 3, 2, seed="1")
    assert (len(unplaced.elected), len(unplaced.substitutes)) == (2, 1)


def test_equal_ties_on_two_lists_have_different_ids():
    candidates = tuple(Candidate("North", party, name, 5, 0) for party in "AB" for name in "XY")
    election = Election(("North",), ("A", "B"), (2,), Votes.of([[10, 10]]), candidates=candidates)
    fill_seats(election, np.array([[1, 1]]), Rules(), urn := Urn())
    assert len({tie.id for tie in urn.pending}) == 2


def test_seats_beyond_the_candidates_are_vacant():
    mandates, notices, _ = fill(TIED, 7)
    assert (len(mandates.elected), mandates.vacant) == (5, 2)
    assert "2 seats stay with the list" in notices[0]
    assert "names no candidate" in fill([], 1)[1][0]
