from fractions import Fraction
from itertools import product

import numpy as np
import pytest

import biprop
from benchmarks import elections
from biprop.rounding.divisors.short import checked
from biprop.rounding.methods import method
from biprop.rounding.problem import LogDivisors, TableProblem
from biprop.rounding.proof import Proof, prove
from biprop.rounding.repair import repair
from biprop.rounding.single import DivisorProblem, share
from biprop.rounding.solve import solve
from tests.oracles.comparison import roundings

PROBLEM = TableProblem.of(
    np.array([[90, 10], [10, 90]]), np.array([2, 2]), np.array([2, 2]), method("standard")
)
NO_DIVISORS = LogDivisors(np.zeros(2), np.zeros(2))


def test_the_proof_needs_no_help_from_the_search():
    table = np.array([[0, 2], [2, 0]])
    assert prove(PROBLEM, table, NO_DIVISORS).flaws and table.tolist() == [[0, 2], [2, 0]]
    assert repair(PROBLEM, table, NO_DIVISORS) == Proof(ties=(), flaws=())
    assert table.tolist() == [[2, 0], [0, 2]]


@pytest.mark.parametrize(
    ("table", "divisors"),
    [([[2, 0], [1, 1]], NO_DIVISORS), ([[2, 0], [0, 2]], LogDivisors(np.full(2, np.nan), np.zeros(2)))],
)
def test_the_proof_refuses_wrong_sums_and_broken_divisors(table, divisors):
    with pytest.raises(AssertionError):
        prove(PROBLEM, np.array(table), divisors)


@pytest.mark.parametrize(
    ("divisor", "holds"),
    [
        (50, True),
        (60 - Fraction(1, 10**30), True),
        (60, False),
        (60 + Fraction(1, 10**30), False),
        (30, False),
    ],
)
def test_printed_divisors_are_checked_exactly(divisor, holds):
    assert bool(checked(solve(PROBLEM), list(map(Fraction, [divisor, 50, 1, 1])))) == holds


def near_equal():
    votes = 10**15 + np.random.default_rng(1).integers(0, 1000, (40, 10))
    return elections.Case(votes, np.full(40, 3), np.full(10, 12))


def drifting_chain():
    """The divisors grow a thousandfold from each district to the next, far beyond the floats."""
    case = elections.chain(150)
    case.votes[np.arange(150), np.arange(150)] *= 1000
    return case


SHAPES = {
    "large": lambda: elections.ordinary(300, 40, 3000),
    "wide": lambda: elections.ordinary(8, 200, 900),
    "billion seats": elections.billion_seats,
    "fading cell": lambda: elections.Case(np.array([[30, 0], [10, 20]]), *np.full((2, 2), 10**9)),
    "chain": drifting_chain,
    "many sizes": lambda: elections.many_sizes(150, 8),
    "winner's seat": lambda: elections.winner_seat(300, 40),
    "near-equal votes": near_equal,
}


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_the_divisors_certify_tables_too_large_for_the_brute_force(shape):
    case = SHAPES[shape]()
    result = biprop.apportion(*case)
    assert result.seats.sum(axis=1).tolist() == case.district_seats.tolist()
    assert result.seats.sum(axis=0).tolist() == result.party_seats.tolist()
    lifted = result.lifted
    for row, column in np.argwhere((case.votes > 0) & (result.party_seats > 0)).tolist():
        quotient = (
            int(case.votes[row, column]) / result.district_divisors[row] / result.party_divisors[column]
        )
        seats = int(result.seats[row, column]) - ((row, column) in lifted)
        assert abs(quotient - seats) < Fraction(1, 2)
    assert all(
        case.votes[row].argmax() == column and result.seats[row, column] == 1 for row, column in lifted
    )


@pytest.mark.parametrize("name", ["standard", "down", "up", "geometric", "harmonic", "stationary:0.3"])
def test_rounding_agrees_with_the_brute_force_on_and_between_signposts(name):
    for quotient in (Fraction(sixtieths, 60) for sixtieths in range(1, 300)):
        assert method(name).roundings(quotient) == tuple(roundings(quotient**2, name))


def test_a_table_exists_exactly_where_every_set_of_rows_finds_its_seats():
    random, verdicts = np.random.default_rng(1), []
    for _ in range(1500):
        votes = (random.random((4, 4)) > random.choice([0.1, 0.3, 0.5])).astype(np.int64)
        rows, columns = 1 + random.multinomial(6, random.dirichlet([1] * 4), 2)
        sets = (np.array(chosen) for chosen in product([False, True], repeat=4))
        verdicts.append(all(rows[own].sum() <= columns[votes[own].any(axis=0)].sum() for own in sets))
        assert TableProblem.of(votes, rows, columns, method("standard")).has_table() == verdicts[-1]
    assert 300 < sum(verdicts) < 1200


def test_prices_that_differ_in_the_last_digit_are_told_apart():
    for name in "standard", "harmonic", "geometric", "stationary:0.999999999":
        for votes in 10**6, 10**40:
            problem = DivisorProblem.of([votes, votes + 1, votes], 1000, method(name))
            assert share(problem).seats == (333, 334, 333) and not share(problem).tied
