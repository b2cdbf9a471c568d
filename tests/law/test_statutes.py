"""Each special rule on an election small enough to work out by hand."""

from dataclasses import replace

import pytest

from biprop import InputError, Rules
from biprop.law.allocate import allocate
from biprop.law.presets import presets
from biprop.law.rules import rule_keys
from biprop.law.wording import describe
from biprop.messages import LANGUAGES
from biprop.model.election import Election, Votes
from biprop.model.lots import Decision


def election(votes, seats, party_seats=None):
    districts = tuple(f"D{row}" for row in range(len(votes)))
    return Election(districts, tuple("ABCDEFGH"[: len(votes[0])]), tuple(seats), Votes.of(votes), party_seats)


def said(allocation):
    return " ".join(str(notice.message) for notice in allocation.notices)


@pytest.mark.parametrize(("small", "passed"), [(50, True), (49, False)])
def test_a_quorum_is_met_at_equality(small, passed):
    votes = election([[1000 - small, small], [9000, None]], [20, 20])
    assert allocate(votes, Rules("zurich")).admitted == (True, passed)
    assert allocate(votes, Rules("zurich", quorum="all")).admitted == (True, False)


def test_the_total_quorum_has_two_bases():
    # B has 40 of 10,100 votes, but 40 of 1,100 voter numbers.
    votes = election([[60, 40], [10_000, None]], [1, 10])
    assert allocate(votes, Rules("swiss", total_quorum=3)).admitted == (True, False)
    assert allocate(votes, Rules("graubuenden")).admitted == (True, True)


def test_voter_numbers_round_halves_up_list_by_list():
    votes = election([[5, 4], [5, 9]], [2, 2])
    assert allocate(votes, Rules("swiss", round_voter_numbers=True)).voter_numbers == (6, 7)


def test_uncontested_districts():
    votes = election([[300, 100], [None, 0], [None, None], [None, 70]], [4, 2, 1, 3])
    valais = allocate(votes, Rules("valais"))
    assert valais.seats.tolist() == [[3, 1], [0, 2], [0, 0], [0, 3]]
    assert (valais.upper_seats, valais.party_seats) == ((3, 1), (3, 6))
    assert valais.divisors.districts[1:] == (None, None, None)
    with pytest.raises(InputError, match=r'(?s)leave_out="D1".*leave_out="D2"'):
        allocate(votes, Rules("zurich"))


def test_zug_falls_back_where_others_stop():
    votes = election([[900, 12], [None, 3]], [1, 1])
    assert allocate(votes, Rules("swiss")).status == "impossible"
    zug = allocate(votes, Rules("zug"))
    assert (zug.seats.tolist(), zug.election_key, zug.lower_method) == ([[1, 0], [0, 1]], None, "down")
    assert "A is owed 2 seats but stood only in D0, which has 1." in said(zug)


def test_the_winner_is_lifted():
    votes = election([[51, 49], [700, 300]], [1, 3], (2, 2))
    assert allocate(votes, Rules()).seats.tolist() == [[0, 1], [2, 1]]
    lifted = allocate(votes, Rules(winner_seat=True))
    assert (lifted.seats.tolist(), lifted.divisors.lifted) == ([[1, 0], [1, 2]], ((0, 0),))


def test_a_winner_can_be_named_where_first_place_is_tied():
    votes, rules = election([[50, 50], [700, 300]], [1, 3], (2, 2)), Rules(winner_seat=True)
    undecided = allocate(votes, rules, seed="1")
    assert undecided.seats.tolist() == [[0, 1], [2, 1]] and "tie for first place" in said(undecided)
    named = allocate(votes, rules, [Decision("winner D0: A / B", ("A",))])
    assert named.seats.tolist() == [[1, 0], [1, 2]] and len(named.lots) == 1
    with pytest.raises(InputError, match="no tie"):
        allocate(election([[40, 50, 50]], [1], (0, 1, 0)), rules, [Decision("winner D0: A / B", (1,))])


@pytest.mark.slow
@pytest.mark.parametrize(("districts", "options"), [(4, 6), (12, 12)])
def test_too_many_winners_go_to_a_lot_between_ways_or_between_districts(districts, options):
    half = districts // 2
    votes = election([[60 + row, 40] for row in range(districts)], [1] * districts, (half, half))
    waiting = allocate(votes, Rules("schaffhausen"))
    assert [(tie.stage, len(tie.options)) for tie in waiting.pending] == [("winner-seat", options)]
    assert "treated as in Zug" in said(waiting)
    drawn = allocate(votes, Rules("schaffhausen"), seed="1")
    assert drawn.seats[list(drawn.winners_dropped)].tolist() == [[0, 1]] * half


@pytest.mark.slow
def test_astronomically_many_ways_are_drawn_seat_by_seat_and_replay():
    votes = election([[5] * 8] * 8, [4] * 8)
    waiting = allocate(votes, Rules())
    assert len(waiting.tied_cells) == 64 and [len(tie.options) for tie in waiting.pending] == [8]
    drawn = allocate(votes, Rules(), seed="x")
    assert set(drawn.seats.ravel()) == {0, 1} and set(drawn.seats.sum(axis=0)) == {4}
    record = [Decision(lot.tie.id, (lot.drawn[0].name,)) for lot in drawn.lots]
    assert allocate(votes, Rules(), record).seats.tolist() == drawn.seats.tolist()


def test_a_lot_answers_one_tie_only():
    votes = election([[10, 10]], [1])
    tie = allocate(votes, Rules()).pending[0].id
    assert allocate(votes, Rules(), [Decision(tie, (2,)), Decision(tie, ("B",))]).seats.tolist() == [[0, 1]]
    for other, drawn, complaint in [
        (replace(votes, votes=Votes.of([[11, 11]])), [(1,)], "another tie"),
        (replace(votes, votes=Votes.of([[11, 10]])), [(1,)], "have no tie"),
        (votes, [(3,)], "no option"),
        (votes, [(1, 2)], "exactly 1"),
        (votes, [(1,), ("B",)], "two different outcomes"),
    ]:
        with pytest.raises(InputError, match=complaint):
            allocate(other, Rules(), [Decision(tie, each) for each in drawn])


@pytest.mark.parametrize(
    ("votes", "rules", "reason"),
    [
        (election([[5, 4, 3]], [2]), Rules(upper_method="up"), "A, B and C are owed at least 3 seats"),
        (election([[5, 4], [5, 4]], [1, 3]), Rules(lower_method="up"), "D0 has 1 seat, but"),
        (election([[5, 4]], [2]), Rules(total_quorum=60), "no party has both passed the quorum"),
        (election([[5, None]], [2], (1, 1)), Rules(), "B is owed 1 seat but has no votes"),
        (
            election([[9, 9, None], [9, 9, None], [None, None, 1]], [2, 2, 1], (3, 2, 0)),
            Rules(),
            "D2 has 1 seat to",
        ),
    ],
)
def test_an_impossible_election_says_why(votes, rules, reason):
    reasons = allocate(votes, rules).conflict.reasons
    assert reason in str(reasons[0])
    assert len({reasons[0].text(language) for language in LANGUAGES}) == 4


@pytest.mark.parametrize("name", presets())
def test_presets_read_back_and_can_be_put_into_words(name):
    rules = Rules(name)
    assert Rules(**rule_keys(rules)) == rules
    sentences = [*describe(rules), presets()[name].confidence, *presets()[name].notes]
    assert all(sentence.text(language).endswith(".") for sentence in sentences for language in LANGUAGES)


def test_all_faulty_rules_are_named():
    with pytest.raises(InputError) as raised:
        Rules(
            winer_seat=True, total_quorum=101, lower_method="hare", round_voter_numbers="yes", quorum="both"
        )
    assert len(raised.value.faults) == 5 and 'Did you mean "winner_seat"?' in str(raised.value)
