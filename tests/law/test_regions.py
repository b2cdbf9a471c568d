"""A parliament of several regions is each region's own result, put together."""

import random
from dataclasses import replace
from itertools import product

import pytest

from biprop.analysis.sign_off import signed_off
from biprop.errors import BipropError, InputError
from biprop.law.allocate import allocate
from biprop.law.findings import below_quorum
from biprop.law.renamed_lots import carried_over
from biprop.model.election import Candidate, Election, Votes
from biprop.model.regions import division_of
from biprop.model.rules import Rules
from tests.oracles.brute_force import solve
from tests.oracles.comparison import endings, table_of
from tests.oracles.small_elections import election_of, random_case

VALAIS = Rules("valais")
# SGS 160.1 Art. 136a
FRENCH = {
    "Brigue": ("Conches", "Rarogne-Oriental", "Brigue"),
    "Viège": ("Viège", "Rarogne-Occidental", "Loèche"),
    "Sierre": ("Sierre",),
    "Sion": ("Sion", "Hérens", "Conthey"),
    "Martigny": ("Martigny", "Entremont"),
    "Monthey": ("Saint-Maurice", "Monthey"),
}
SPELLINGS = [
    sum(FRENCH.values(), ()),
    [
        "Goms",
        "Östlich Raron",
        "Brig",
        "Visp",
        "Westlich Raron",
        "Leuk",
        "Siders",
        "Sitten",
        "Ering",
        "Gundis",
        "Martinach",
        "Entremont",
        "St-Maurice",
        "Monthey",
    ],
    [
        "Bezirk Goms",
        "Halbbezirk Oestlich-Raron",
        "BRIG",
        "viege",
        "Raron (West)",
        "District de Loèche",
        "Sierre (Siders)",
        "Sion/Sitten",
        "District d’Hérens",
        "10 Conthey",
        "Martigny / Martinach",
        "District d'Entremont",
        "St. Maurice",
        "Monthey",
    ],
]


def election(rows, **parts):
    """From ``{district: (seats, votes…)}``."""
    seats, votes = zip(*((row[0], row[1:]) for row in rows.values()), strict=True)
    return Election(tuple(rows), tuple("ABCDE"[: len(votes[0])]), seats, Votes.of(votes), **parts)


def canton(seed, names=SPELLINGS[0]):
    chance = random.Random(seed)
    tops = 9000, 6000, 4000, 2500, 1200
    return election({name: (chance.randint(1, 9), *(chance.randint(200, n) for n in tops)) for name in names})


@pytest.mark.parametrize("names", SPELLINGS)
def test_the_districts_are_known_in_both_languages_however_they_are_written(names):
    division = division_of(canton(0, names), VALAIS)
    found = {name.key: tuple(SPELLINGS[0][row] for row in rows) for name, rows in division.regions.items()}
    assert (found, division.notices) == (FRENCH, ())


@pytest.mark.parametrize("seed", range(8))
def test_the_whole_is_six_separate_runs_in_any_order_of_the_districts(seed):
    whole = canton(seed, random.Random(seed).sample(SPELLINGS[0], 14))
    outcome = signed_off(allocate(whole, VALAIS))
    rows = dict(zip(whole.districts, zip(whole.district_seats, whole.votes.rows(), strict=True), strict=True))
    for region in outcome.regions:
        alone = allocate(election({d: (rows[d][0], *rows[d][1]) for d in FRENCH[region.key]}), VALAIS)
        at = [whole.districts.index(name) for name in FRENCH[region.key]]
        assert not alone.regions and not alone.notices
        assert outcome.seats[at].tolist() == alone.seats.tolist()
        assert region.allocation.election_key == alone.election_key
        assert tuple(outcome.divisors.districts[row] for row in at) == alone.divisors.districts
        assert outcome.quotient((at[0], 0)) == alone.quotient((0, 0))
    assert outcome.party_seats == tuple(outcome.seats.sum(axis=0))
    assert (outcome.election_key, set(outcome.divisors.parties)) == (None, {None})


def test_the_quorum_holds_region_by_region():
    # B has 7% in Sierre, which would give it one of 20 seats; C did not stand there.
    rows = {"Sierre": (20, 9300, 700, None), "Martigny": (2, 500, 500, 10), "Entremont": (2, 900, 80, 10)}
    outcome = allocate(election(rows), VALAIS)
    assert outcome.seats.tolist() == [[20, 0, 0], [1, 1, 0], [2, 0, 0]]
    assert [below_quorum(region.allocation) for region in outcome.regions] == [["B"], ["C"]]
    assert below_quorum(outcome) == ["C"]


def test_an_unknown_name_among_known_ones_is_an_error_that_the_table_of_regions_mends():
    votes = election({"Sierre": (3, 60, 40), "Martigny": (3, 60, 40), "Entremond": (1, 20, 9)})
    with pytest.raises(InputError, match=r'Entremond.*\[regions\].*"Entremond" = '):
        allocate(votes, VALAIS)
    outcome = allocate(replace(votes, regions={"Entremond": "martinach"}), VALAIS)
    assert [(region.key, region.districts) for region in outcome.regions] == [
        ("Sierre", (0,)),
        ("Martigny", (1, 2)),
    ]
    assert outcome.notices == ()


def test_one_district_under_two_names_is_an_error():
    with pytest.raises(InputError, match="same district, Sierre"):
        allocate(election({"Sierre": (3, 60, 40), "Siders": (3, 60, 40)}), VALAIS)


def test_without_any_known_name_the_operator_is_told_and_the_voters_are_not():
    outcome = allocate(election({"North": (3, 60, 40), "South": (2, 60, 30)}), VALAIS)
    [notice] = outcome.notices
    assert notice.prominent and "[regions]" in notice.text()
    assert outcome.regions == outcome.published_notices == ()


@pytest.mark.parametrize("others", [{}, {"Sierre": (3, 60, 40)}])
def test_a_region_that_lacks_districts_says_so_to_everyone(others):
    [notice] = allocate(election({"Sitten": (3, 60, 40), **others}), VALAIS).published_notices
    assert notice.prominent and "Sion is incomplete: Hérens and Conthey are missing" in notice.text()


TWINS = election({"North": (1, 50, 50), "South": (1, 50, 50)}, regions={"North": "N", "South": "S"})


def test_equal_ties_in_two_regions_are_two_lots_asked_together():
    north, south = allocate(TWINS, Rules()).pending
    assert north.id != south.id
    assert [tie.question.text()[:9] for tie in (north, south)] == ["Region N:", "Region S:"]
    half = signed_off(allocate(TWINS, Rules(), [south.decided(["B"])]))
    assert (half.pending, half.party_seats) == ((north,), None)
    drawn = allocate(TWINS, Rules(), [north.decided(["A"]), south.decided(["B"])])
    assert drawn.seats.tolist() == [[1, 0], [0, 1]]
    respelled = replace(TWINS, parties=("Z", "B"))
    assert allocate(respelled, Rules(), carried_over(drawn, respelled)).seats.tolist() == [[1, 0], [0, 1]]


def test_one_region_alone_keeps_the_id_that_it_has_without_regions():
    alone = election({"Sierre": (1, 50, 50)})
    assert allocate(alone, VALAIS).pending == allocate(alone, Rules("swiss")).pending


def test_a_lot_that_fits_no_region_is_refused():
    [stray] = allocate(election({"North": (1, 50, 50)}), Rules()).pending
    with pytest.raises(InputError, match=stray.id):
        allocate(TWINS, Rules(), [stray.decided(["A"])])


def test_one_impossible_region_leaves_no_result_and_is_named():
    rows = {"East": (1, 9, 5), "North": (1, 9, None), "South": (3, 1, 900)}
    votes = election(rows, regions={"East": "E", "North": "W", "South": "W"})
    outcome = signed_off(allocate(votes, Rules()))
    assert outcome.status == "impossible"
    assert {reason.text()[:9] for reason in outcome.conflict.reasons} == {"Region W:"}
    assert 0 not in outcome.conflict.districts


def test_uncontested_districts_bounds_candidates_and_notices_keep_their_places():
    rows = {"Entremont": (2, 0, None, None), "Sierre": (3, 90, 10, 1), "Martigny": (1, 10, 90, 1)}
    people = Candidate("Sierre", "B", "Rey", 7, 1), Candidate("Martigny", "B", "Moret", 7, 1)
    votes = election(rows, minimum_seats={(1, 1): 1}, candidates=people, others=frozenset("C"))
    outcome = signed_off(allocate(votes.with_provenance(test_data=True), VALAIS))
    assert outcome.seats.tolist() == [[2, 0, 0], [2, 1, 0], [0, 1, 0]]
    assert outcome.party_seats == (4, 2, 0)
    assert [(own.cell, [person.name for person in own.elected]) for own in outcome.mandates] == [
        ((0, 0), []),
        ((1, 0), []),
        ((1, 1), ["Rey"]),
        ((2, 1), ["Moret"]),
    ]
    texts = [notice.text() for notice in outcome.notices]
    assert len(texts) == len(set(texts)) and sum("unrelated lists" in text for text in texts) == 1


def test_party_seats_for_the_whole_parliament_cannot_be_split():
    with pytest.raises(InputError, match="N and S are each apportioned by themselves"):
        allocate(replace(TWINS, party_seats=(1, 1)), Rules())


def test_the_checker_signs_each_region_and_their_sum():
    outcome = allocate(canton(1), VALAIS)
    with pytest.raises(BipropError, match="do not add up"):
        signed_off(replace(outcome, seats=outcome.seats[:, ::-1]))
    *others, last = outcome.regions
    seats = outcome.seats.copy()
    seats[-2:] = seats[-2:, ::-1]
    forged = replace(last, allocation=replace(last.allocation, seats=seats[-2:]))
    with pytest.raises(BipropError, match=r"independent check.*lists of A"):
        signed_off(replace(outcome, seats=seats, regions=(*others, forged)))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_every_way_to_draw_the_lots_gives_what_the_brute_force_gives_in_each_region(seed):
    chance = random.Random(seed)
    for _ in range(40):
        case = replace(random_case(chance), party_seats=None)
        rows = [list(range(len(case.votes)))[side::2] for side in (0, 1)]
        if not rows[1]:
            continue
        lawful = [solve(case_in(case, own)) for own in rows]
        whole = replace(election_of(case), regions={f"D{row}": "NS"[row % 2] for row in rows[0] + rows[1]})
        if any(own.status == "refused" for own in lawful):
            with pytest.raises(InputError):
                allocate(whole, Rules(**case.rules))
            continue
        ends = endings(signed_off(allocate(whole, Rules(**case.rules))), ())
        tables = {table_of(signed_off(end)) for end in ends} - {None}
        assert {(table[::2], table[1::2]) for table in tables} == set(
            product(*(own.tables for own in lawful))
        )


def case_in(case, rows):
    minimum, maximum = (
        {(rows.index(row), party): seats for (row, party), seats in bounds.items() if row in rows}
        for bounds in (case.minimum, case.maximum)
    )
    votes, seats = ([figures[row] for row in rows] for figures in (case.votes, case.district_seats))
    return replace(case, votes=votes, district_seats=seats, minimum=minimum, maximum=maximum)
