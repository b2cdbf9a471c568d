"""Holds the solver against the brute force on one case. Every disagreement is an AssertionError."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import numpy as np

from biprop.analysis.sign_off import signed_off
from biprop.errors import InputError
from biprop.exact import exact_text
from biprop.law.allocate import allocate
from biprop.law.allocation import Allocated, open_ties, pending_ties
from biprop.law.variants import allocate_variants
from biprop.model.lots import Decision
from biprop.model.rules import Rules
from tests.oracles.brute_force import Count, solve, squared_signpost
from tests.oracles.small_elections import election_of

MOST_TABLES_DRAWN = 150  # beyond this, only one way of drawing is followed


def compare(case, random):
    """All comparisons; gives the status, for a tally."""
    election, rules, lawful = election_of(case), Rules(**case.rules), solve(case)
    try:
        allocation = allocate(election, rules)
    except InputError as error:
        assert lawful.status == "refused", f"refused: {error}"
        return "refused"
    compare_first_answer(case, signed_off(allocation), lawful)
    compare_all_lots(case, allocation, lawful)
    compare_named_winner(case, allocation, random)
    compare_reordered(case, allocation, random)
    compare_variants(case, [case.votes], [lawful])
    return lawful.status


def compare_variants(case, tables, lawful):
    """The stacked steps may prove only what is the one lawful table. Gives how many they proved."""
    election = election_of(case)
    units = [[[int((own or 0) * election.votes.scale) for own in row] for row in table] for table in tables]
    stack = np.array(units, dtype=election.votes.units.dtype)
    variants = allocate_variants(election, Rules(**case.rules), stack)
    for at in np.flatnonzero(variants.proved):
        assert lawful[at].status == "allocated", "a variant without a result"
        assert {tuple(map(tuple, variants.seats[at].tolist()))} == lawful[at].tables, "a variant's seats"
        count = Count(replace(case, votes=tables[at]))
        assert variants.admitted[at].tolist() == list(count.admitted), "a variant's quorum"
    return int(variants.proved.sum())


def table_of(allocation):
    return tuple(map(tuple, allocation.seats.tolist())) if isinstance(allocation, Allocated) else None


def compare_first_answer(case, allocation, lawful):
    assert allocation.status == lawful.status, f"{allocation.status}, not {lawful.status}"
    assert set(allocation.tied_parties) == lawful.tied_parties, "tied parties"
    assert set(allocation.tied_cells) == lawful.tied_cells, "tied cells"
    assert hasattr(allocation, "seats") == (lawful.status == "allocated"), "seats without a result"
    assert bool(pending_ties(allocation)) == (lawful.status == "lot-needed"), "pending ties"
    assert hasattr(allocation, "conflict") == (lawful.status == "impossible"), "conflict"
    if not allocation.each_district_alone and not case.rules.get("each_district_alone"):
        assert allocation.upper_seats == lawful.party_seats, "upper apportionment"
    for notice in allocation.notices:
        assert notice.message.text("de")


def endings(allocation, decisions):
    """The allocation after every possible sequence of lots."""
    if not pending_ties(allocation):
        yield allocation
        return
    tie = allocation.pending[0]
    assert 0 < tie.count < len(tie.options), "a lot without a choice"
    tables = set()
    for drawn in combinations(range(1, len(tie.options) + 1), tie.count):
        more = (*decisions, Decision(tie.id, drawn))
        for end in endings(allocate(allocation.election, allocation.rules, more), more):
            tables.add(table_of(end))
            yield end
    assert len(tables) > 1 or tables == {None}, "a lot between options that give one table"


def compare_all_lots(case, allocation, lawful, decisions=()):
    if len(lawful.tables) > MOST_TABLES_DRAWN:
        ends = [allocate(allocation.election, allocation.rules, decisions, seed="one")]
        assert table_of(ends[0]) in lawful.tables | ({None} if lawful.dead_end else set()), "drawn table"
    else:
        ends = list(endings(allocation, decisions))
        assert {table_of(end) for end in ends} - {None} == lawful.tables, "tables reached by lot"
        assert any(end.status == "impossible" for end in ends) == lawful.dead_end, "dead ends"
    allocated = [end for end in ends if end.status == "allocated"]
    for end in allocated[:1] + allocated[1:][-2:]:
        assert signed_off(end) is end, "not signed off"
        assert list(end.party_seats) == [sum(column) for column in zip(*table_of(end), strict=True)], (
            "party seats"
        )
        check_election_key(case, end)
        check_divisors(case, end)


def compare_named_winner(case, allocation, random):
    count = Count(case)
    open_districts = [d for d in count.districts if count.seats[d] and d not in count.winners()]
    offered = {tie.id.split(":")[0]: tie for tie in allocation.optional if tie.stage == "winner"}
    expected = {f"winner D{d}" for d in open_districts if count.rules["winner_seat"]}
    assert offered.keys() <= expected, "a winner to name"
    if allocation.status == "allocated" and not allocation.each_district_alone:
        assert offered.keys() == expected, "no winner to name"
    if offered:
        tie = offered[random.choice(sorted(offered))]
        party = random.choice(tie.options).name
        named = replace(
            case, named_winners={int(tie.id.split(":")[0].removeprefix("winner D")): int(party[1:])}
        )
        decisions = (Decision(tie.id, (party,)),)
        after, lawful = allocate(allocation.election, allocation.rules, decisions), solve(named)
        compare_first_answer(named, after, lawful)
        compare_all_lots(named, after, lawful, decisions)


def printed_square(divisor):
    """Read back from the printed text."""
    text = exact_text(divisor)
    return Fraction(text[5:-1]) if text.startswith("sqrt") else Fraction(text) ** 2


def roundings(square, method):
    """The fewest and the most seats for the root of `square`, by counting the signposts below it."""
    posts = [squared_signpost(method, seats) for seats in range(1, math.isqrt(min(int(square), 10**3)) + 3)]
    return sum(post < square for post in posts), sum(post <= square for post in posts) if square else 0


def check_election_key(case, allocation):
    count = Count(case)
    if case.party_seats is not None:
        assert allocation.election_key is None, "an election key with given party seats"
    elif sum(count.seats) and not (allocation.each_district_alone or case.minimum or case.maximum):
        for party, seats in enumerate(allocation.upper_seats):
            weight = count.voter_numbers[party] * count.admitted[party]
            fewest, most = roundings(
                weight**2 / printed_square(allocation.election_key), count.rules["upper_method"]
            )
            assert fewest <= seats <= most, "election key"
            assert fewest == most or len({seats[party] for seats in count.upper()}) > 1, (
                "an untied party on a signpost"
            )


def check_divisors(case, allocation):
    count, table, divisors = Count(case), table_of(allocation), allocation.divisors
    seated = [any(table[d][p] for d in count.districts if count.seats[d]) for p in count.parties]
    fell_back = allocation.each_district_alone and not count.rules["each_district_alone"]
    method = "down" if fell_back else count.rules["lower_method"]
    assert [each is not None for each in divisors.districts] == list(map(bool, count.seats)), (
        "district divisors"
    )
    if not allocation.each_district_alone:
        assert [each is not None for each in divisors.parties] == seated, "party divisors"
    lifted = set()
    for d, p in product(count.districts, count.parties):
        if not (seated[p] and count.takes_part(d, p)):
            assert d in count.walkovers or not table[d][p], "a seat without votes"
            continue
        square = (
            count.votes[d][p] ** 2
            / printed_square(divisors.districts[d])
            / printed_square(divisors.parties[p])
        )
        (fewest, most), (least, cap) = roundings(square, method), count.bounds(d, p)
        tied = (d, p) in allocation.tied_cells
        tied = tied or (fell_back and len({rows[d][p] for rows in count.alone("down")}) > 1)
        assert fewest == most or tied or case.minimum or case.maximum or count.winners(), (
            "untied on a signpost"
        )
        if (d, p) in divisors.lifted:
            assert (fewest, table[d][p]) == (0, 1) and p in count.winners().get(d, ()), "lifted wrongly"
            lifted.add((d, p))
        else:
            assert min(max(fewest, least), cap) <= table[d][p] <= min(max(most, least), cap), (
                f"quotient {d, p}"
            )
            assert fewest <= table[d][p] <= most or (d, p) in divisors.bounded, "a bound that is not marked"
    assert lifted == set(divisors.lifted), "lifted cells"
    check_no_needless_lift(count, table, lifted)


def check_no_needless_lift(count, table, lifted):
    """With any one lift less, no divisors give the table, or only with further lists on a signpost."""
    if not lifted:
        return
    party_seats = [sum(table[d][p] for d in count.districts if count.seats[d]) for p in count.parties]
    plain = replace(count.case, rules={**count.case.rules, "winner_seat": False})
    apportioned = tuple(row if count.seats[d] else (0,) * len(row) for d, row in enumerate(table))

    def best(held):
        return Count(replace(plain, minimum=dict.fromkeys(held, 1) | plain.minimum)).lower(party_seats)

    with_all = best(lifted)
    assert apportioned in with_all
    for cell in lifted - plain.minimum.keys():
        assert best(lifted - {cell}) != with_all, f"{cell} is lifted needlessly"


def by_name(allocation):
    """All that must not depend on the order of the input."""
    election, table = allocation.election, table_of(allocation)
    cells = product(range(len(election.districts)), range(len(election.parties)))
    return {
        "status": allocation.status,
        "seats": table and {election.list_name((d, p)): table[d][p] for d, p in cells},
        "tied parties": {election.parties[party] for party in allocation.tied_parties},
        "tied cells": set(map(election.list_name, allocation.tied_cells)),
        "ties": {
            (tie.id, tie.count, tuple(option.name for option in tie.options)) for tie in open_ties(allocation)
        },
        "lots": {(lot.tie.id, tuple(option.name for option in lot.drawn)) for lot in allocation.lots},
        "election key": allocation.election_key,
    }


def compare_reordered(case, allocation, random):
    districts, parties = len(case.votes), len(case.votes[0])
    shuffled = election_of(
        case, random.sample(range(districts), districts), random.sample(range(parties), parties)
    )
    assert by_name(allocate(shuffled, allocation.rules)) == by_name(allocation), "reordered"
    if pending_ties(allocation):
        first, second = (
            allocate(each, allocation.rules, seed="7") for each in (allocation.election, shuffled)
        )
        assert not pending_ties(first), "a seeded draw left a tie"
        assert by_name(first) == by_name(second), "reordered, with a seeded draw"


def compare_scaled(case, random):
    """For a case with given party seats and no rule that looks at the size of votes."""
    factors = [1, 1, 3, 1000, Fraction(1, 8), 10**18 + 1]
    rows, columns = ([random.choice(factors) for _ in each] for each in (case.votes, case.votes[0]))
    votes = [
        [None if v is None else v * row * column for v, column in zip(line, columns, strict=True)]
        for line, row in zip(case.votes, rows, strict=True)
    ]
    lawful, scaled = solve(case), replace(case, votes=votes)
    if lawful.status != "refused":
        allocation = allocate(election_of(scaled), Rules(**case.rules))
        compare_first_answer(scaled, allocation, lawful)
        compare_all_lots(scaled, allocation, lawful)
