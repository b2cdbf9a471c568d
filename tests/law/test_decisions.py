"""What a recorded decision holds for: its figures, and no spelling."""

from dataclasses import replace
from random import Random

import pytest

from biprop import InputError, Rules
from biprop.law.allocate import allocate
from biprop.law.allocation import pending_ties
from biprop.law.renamed_lots import carried_over
from biprop.model.election import Candidate
from biprop.model.lots import Decision
from biprop.readers.inputs import Document
from biprop.readers.settings.lot_file import read_lots
from biprop.reports import lot_file
from tests.law.test_statutes import election, said
from tests.oracles.small_elections import conflict_case, election_of, random_case

GRAUBUENDEN = Rules("graubuenden")


def first_place(votes):
    return election([[votes, votes, 10], [400, 500, 300]], [1, 4])


def read(text):
    return read_lots(Document("lot.toml", text.encode()))


def test_a_winner_named_at_97_is_refused_at_120():
    form = lot_file.render(allocate(first_place(97), GRAUBUENDEN))
    decisions = read(form.replace("drawn = []", "drawn = [2]"))
    named = allocate(first_place(97), GRAUBUENDEN, decisions)
    assert named.seats[0].tolist() == [0, 1, 0] and named.notices == ()
    assert (named.lots[0].tie.id, named.lots[0].decision.votes) == ("winner D0: A / B", "97")
    with pytest.raises(InputError, match="had 97 votes each, but they have 120"):
        allocate(first_place(120), GRAUBUENDEN, read(lot_file.render(named)))
    offered = allocate(first_place(120), GRAUBUENDEN, [named.lots[0].decision.offered()])
    assert (offered.lots, len(offered.set_aside)) == ((), 1)


def test_a_winner_named_without_votes_applies_with_a_notice_and_gains_none():
    named = allocate(first_place(120), GRAUBUENDEN, [Decision("winner D0: A / B", ("B",))])
    assert named.seats[0].tolist() == [0, 1, 0] and "does not state the votes" in said(named)
    assert [decision.votes for decision in read(lot_file.render(named))] == [None]


def test_the_votes_of_a_lot_file_are_a_number_in_any_spelling():
    entry = '[[lot]]\ntie = "t"\ndrawn = [1]\nvotes = '
    assert [read(entry + text)[0].votes for text in ("97", '"97.0"', '"195/2"')] == ["97", "97", "97.5"]
    for text in ('"many"', "true", "[97]", '""'):
        with pytest.raises(InputError, match="votes that each tied list has"):
            read(entry + text)


def respelled(votes):
    """With names that sort the other way round."""
    districts = {name: f"{99 - at} district" for at, name in enumerate(votes.districts)}
    parties = {name: f"{99 - at} party" for at, name in enumerate(votes.parties)}
    return votes.regrouped(votes.regrouping(districts, parties))


def fully_decided(votes, rules, random):
    decisions = []
    while ties := (outcome := allocate(votes, rules, decisions)).optional[:1] or pending_ties(outcome)[:1]:
        numbers = random.sample(range(1, len(ties[0].options) + 1), ties[0].count)
        decisions.append(ties[0].decided(numbers, "In public"))
    return outcome


@pytest.mark.slow
def test_lots_of_every_stage_outlive_a_new_spelling():
    people = tuple(Candidate("D0", "A", name, 5, 0) for name in ("Ada", "Bea", "Cem"))
    cases = [
        (replace(election([[9, 1]], [1]), candidates=people), Rules()),
        (election([[5] * 8] * 8, [4] * 8), Rules()),
        (election([[60 + row, 40] for row in range(12)], [1] * 12, (6, 6)), Rules("schaffhausen")),
        (election([[5, 5], [7, 7]], [1, 1]), Rules(each_district_alone=True)),
    ]
    for seed in range(120):
        case = (random_case if seed % 4 else conflict_case)(Random(seed))
        cases.append((election_of(case), Rules(**case.rules)))
    stages = set()
    for votes, rules in cases:
        try:
            before = fully_decided(votes, rules, Random(1))
        except InputError:
            continue
        after = allocate(respelled(votes), rules, carried_over(before, respelled(votes)))
        assert (after.status, after.optional, after.set_aside) == (before.status, (), ())
        assert before.status != "allocated" or after.seats.tolist() == before.seats.tolist()
        assert all(lot.note == "In public" and not lot.votes_unconfirmed for lot in after.lots)
        if before.status == "allocated":
            order = [
                [c.name for m in o.mandates for c in (*m.elected, *m.substitutes)] for o in (before, after)
            ]
            assert order[0] == order[1]
        stages |= {lot.tie.stage for lot in after.lots}
    assert stages == {"upper", "lower", "district", "winner-seat", "winner", "candidates", "substitutes"}
