"""Margins found the slow way: vote by vote, with the brute force as the judge."""

from dataclasses import replace
from fractions import Fraction

from biprop.analysis.margins.search import Search
from biprop.errors import InputError
from biprop.law.allocate import allocate
from biprop.model.lots import Decision
from biprop.model.rules import Rules
from tests.oracles.brute_force import solve
from tests.oracles.small_elections import election_of, random_case

POOLS = [
    [1, 1, 2, 3, 6],
    range(1, 13),
    range(3, 30),
    [1, 2, 3, 20, 21],
    [Fraction(1, 2), Fraction(3, 2), Fraction(9, 4), 3, 5, Fraction(77, 10)],
]


def quick_case(random):
    """The brute force's time explodes with the lists and the seats."""
    while True:
        case = random_case(random)
        lists = len(case.votes) * len(case.votes[0])
        if 1 < lists <= 9 and lists * sum(case.district_seats) <= 90:
            return case


def small_case(random):
    """Any kind of rule, and so few votes that a scan reaches most margins."""
    case, pool = quick_case(random), random.choice(POOLS)
    return replace(case, votes=[[votes and random.choice(pool) for votes in row] for row in case.votes])


def result_of(case, random):
    """The case and its allocation, with some winners named and any lot drawn; None without a result."""
    election, rules = election_of(case), Rules(**case.rules)
    try:
        result = allocate(election, rules, seed="scan")
    except InputError:
        return case, None
    named = {tie.id: random.choice(tie.options).name for tie in result.optional if random.random() < 0.6}
    if named:
        result = allocate(election, rules, [Decision(tie, (party,)) for tie, party in named.items()], "scan")
        case = replace(
            case, named_winners={int(tie[8 : tie.index(":")]): int(party[1:]) for tie, party in named.items()}
        )
    return case, result if result.status == "allocated" else None


def shifted(case, cell, votes):
    rows = [list(row) for row in case.votes]
    rows[cell[0]][cell[1]] += votes
    lists = [[votes or 0 for p, votes in enumerate(row) if p not in case.others] for row in rows]
    named = {d: p for d, p in case.named_winners.items() if rows[d][p] == max(lists[d])}
    return solve(replace(case, votes=rows, named_winners=named))


def stands(outcome, table):
    return outcome.tables == {table} and not outcome.dead_end


def gives_more(outcome, table, party):
    seats = [sum(row[party] for row in each) for each in outcome.tables]
    return bool(seats) and not outcome.dead_end and min(seats) > sum(row[party] for row in table)


def first(outcomes, test):
    return next((votes for votes, outcome in outcomes if test(outcome)), None)


def scan(case, result, reach):
    """Hold every margin and extra seat against the scan. Beyond `reach`, only at and just short of each."""
    search, table = Search(result), tuple(map(tuple, result.seats.tolist()))
    changes = []
    for cell in search.lists:
        margin = search.margin(cell)
        for sign, change in (1, margin.gain), (-1, margin.loss):
            most = 10**40 if sign == 1 else int(case.votes[cell[0]][cell[1]])
            tried = _tried(reach, change.votes if change else most, most)
            outcomes = ((votes, shifted(case, cell, sign * votes)) for votes in tried)
            found = first(outcomes, lambda outcome: not stands(outcome, table))
            assert found == (change and change.votes), (case, cell, sign, found, change)
            changes += [change] if change else []
            # The brute force waives the minimum of a list without votes, which the package calls impossible.
            if change and not (cell in case.minimum and change.route == "votes"):
                check_outcome(change, shifted(case, cell, sign * change.votes), table)
    for party in range(len(table[0])):
        _check_extra_seat(case, search, table, party, reach)
    return changes


def _tried(reach, claimed, most):
    near = {claimed // 2, claimed - 1, claimed}
    return sorted(votes for votes in {*range(min(reach, claimed)), *near} if 0 <= votes <= most)


def check_outcome(change, lawful, table):
    assert change.outcome == lawful.status.replace("allocated", "seats-move")
    if change.outcome == "seats-move":
        rows = [list(row) for row in table]
        for (district, party), seats in change.moves:
            rows[district][party] += seats
        assert lawful.tables == {tuple(map(tuple, rows))}
    assert set(change.tied_parties) == lawful.tied_parties
    assert set(change.tied_cells) == lawful.tied_cells


def _check_extra_seat(case, search, table, party, reach):
    ways = {way.cell: way.votes for way in search.extra_seat(party).ways}
    claimed = min(ways.values(), default=10**6)
    for cell in search.lists:
        if cell[1] == party:
            outcomes = ((votes, shifted(case, cell, votes)) for votes in _tried(reach, claimed, claimed))
            found = first(outcomes, lambda outcome: gives_more(outcome, table, party))
            assert found == ways.get(cell), (case, cell, found, ways)
