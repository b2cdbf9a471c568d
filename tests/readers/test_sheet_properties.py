"""Random elections: no added column passes for a party, and honest tables raise next to no question."""

import json
import random
from pathlib import Path

import pytest

from biprop.errors import InputError
from biprop.readers.grids.cells import Grid
from biprop.readers.inputs import ReadOptions
from biprop.readers.sheets.votes import read_grid
from tests.support.paths import SHARED, needs_shared

LAYOUTS = ("wide", "turned", "long")


def read(table, **options):
    """Without the search for other readings, which would take most of the time."""
    return read_grid(
        Grid("votes.csv", [row.split(",") for row in table.splitlines()]), ReadOptions(**options)
    )


def word(generator):
    return "".join(generator.choice("bdfgkmprtvz") + generator.choice("aeiou") for _ in range(4)).title()


def election(generator, districts, parties, lead=1.0, by_seats=False):
    """The seats, and each party's votes. The first party's strength is multiplied by `lead`."""
    seats = [generator.randint(2, 18) for _ in range(districts)]
    voters = [count * generator.uniform(800, 1200) * (count if by_seats else 1) for count in seats]
    strengths = [lead, *(generator.lognormvariate(-0.7, 0.8) for _ in range(parties - 1))]
    weights = [[strength * generator.lognormvariate(0, 0.3) for strength in strengths] for _ in seats]
    rows = [
        [round(total * weight / sum(row)) for weight in row]
        for total, row in zip(voters, weights, strict=True)
    ]
    return seats, [list(column) for column in zip(*rows, strict=True)]


def text(layout, seats, columns, districts=None):
    districts = districts or [f"D{number}" for number in range(len(seats))]
    rows = [["party", *districts], ["seats", *seats], *([name, *cells] for name, cells in columns)]
    if layout == "wide":
        rows = [["district", *(row[0] for row in rows[1:])], *list(zip(*rows, strict=True))[1:]]
    elif layout == "long":
        rows = [["district", "seats", "party", "votes"]]
        rows += [
            [districts[i], seats[i], name, cells[i]] for i in range(len(seats)) for name, cells in columns
        ]
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def add(*columns):
    return [sum(cells) for cells in zip(*columns, strict=True)]


def times(generator, column, low, high):
    return [round(cell * generator.uniform(low, high)) for cell in column]


def seats_won(seats, votes):
    won = [[0] * len(seats) for _ in votes]
    for i, count in enumerate(seats):
        for _ in range(count):
            won[max(range(len(votes)), key=lambda j: votes[j][i] / (2 * won[j][i] + 1))][i] += 1
    return [column for column in won if any(column)]


def extras(kind, generator, seats, votes):
    valid = add(*votes)
    blank, void = times(generator, valid, 0.005, 0.03), times(generator, valid, 0.002, 0.01)
    cast, electorate = add(valid, blank, void), times(generator, valid, 1.6, 2.6)
    fixed = [generator.randint(1, count - 1) for count in seats]
    return {
        "valid": lambda: [valid],
        "bloc": lambda: [add(*generator.sample(votes, 3))],
        "nested": lambda: [cast, blank, void, valid],
        "electorate": lambda: [electorate],
        "voters": lambda: [cast],
        "census": lambda: [times(generator, electorate, 1.2, 1.5), electorate, cast, valid],
        "turnout": lambda: [
            electorate,
            [round(100 * v / e, 1) for v, e in zip(valid, electorate, strict=True)],
        ],
        "ballots": lambda: [[e // count for e, count in zip(electorate, seats, strict=True)]],
        "seats won": lambda: seats_won(seats, votes),
        "two kinds of seats": lambda: [
            fixed,
            [count - part for count, part in zip(seats, fixed, strict=True)],
        ],
        "former seats": lambda: [generator.sample(seats, len(seats))],
        "shares": lambda: [
            [round(100 * v / t, 1) for v, t in zip(column, valid, strict=True)] for column in votes
        ],
        "one share": lambda: [[round(v / t, 4) for v, t in zip(votes[0], valid, strict=True)]],
        "number": lambda: [list(range(1701, 1701 + len(seats)))],
        "year": lambda: [[2023] * len(seats)],
    }[kind]()


KINDS = ["valid", "bloc", "nested", "electorate", "voters", "census", "turnout", "seats won"]
KINDS += ["two kinds of seats", "former seats", "shares", "one share", "number", "year"]


def answered(table, added):
    """Read it, giving each question the true answer."""
    options = {"leave_out": (), "keep": ()}
    for _ in range(5):
        try:
            return read(table, **options).election
        except InputError as error:
            (fault,) = error.faults
            assert fault.option == "leave_out", fault.text()
            options["leave_out"] += tuple(name for name in fault.choices if name in added)
            options["keep"] += tuple(name for name in fault.choices if name not in added)
    pytest.fail(f"the questions never end:\n{table}")


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_no_added_column_passes_for_a_party(kind, rounds=24):
    generator = random.Random(kind)
    for number in range(rounds):
        seats, votes = election(generator, generator.randint(5, 20), generator.randint(4, 10))
        parties = [(word(generator), cells) for cells in votes]
        added = [(word(generator), cells) for cells in extras(kind, generator, seats, votes)]
        columns = list(parties)
        for column in added:
            columns.insert(generator.randint(0, len(columns)), column)
        table = text(LAYOUTS[number % 3], seats, columns)
        assert answered(table, dict(added)).parties == tuple(dict(parties)), table


@pytest.mark.slow
@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_added_total_passes_for_a_district(layout):
    generator = random.Random(layout)
    for _ in range(15):
        seats, votes = election(generator, generator.randint(6, 30), generator.randint(3, 8))
        names, cut = [word(generator) for _ in seats], generator.randint(2, len(seats) - 2)
        rows = list(zip(names, zip(seats, *votes, strict=True), strict=True))
        groups = generator.sample([rows[:cut], rows[cut:], rows], generator.randint(1, 3))
        added = [(word(generator), add(*dict(group).values())) for group in groups]
        for row in added:
            rows.insert(generator.choice([0, cut, len(rows)]), row)
        seats, *votes = zip(*dict(rows).values(), strict=True)
        table = text(layout, seats, [(f"P{j}", cells) for j, cells in enumerate(votes)], list(dict(rows)))
        assert answered(table, dict(added)).districts == tuple(names), table


def is_asked(layout, seats, columns):
    try:
        parties = read(text(layout, seats, columns)).election.parties
    except InputError:
        return True
    assert parties == tuple(dict(columns))
    return False


def honest(generator, districts, parties, lead=1.0, name=word):
    by_seats = generator.random() < 0.5
    seats, votes = election(
        generator, generator.randint(*districts), generator.randint(*parties), lead, by_seats
    )
    return generator.choice(LAYOUTS), seats, [(name(generator), cells) for cells in votes]


def abbreviation(generator):
    return "".join(generator.sample("BCDFGHJKLMPQVWXZ", 4))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shape", "most"),
    [
        ({"districts": (5, 20), "parties": (5, 12)}, 2),
        ({"districts": (1, 3), "parties": (2, 4)}, 2),
        ({"districts": (1, 3), "parties": (2, 4), "lead": 8}, 0),
        ({"districts": (2, 20), "parties": (2, 8), "lead": 8, "name": abbreviation}, 0),
    ],
)
def test_honest_elections_lose_no_party_and_raise_next_to_no_question(shape, most):
    generator = random.Random(1)
    assert sum(is_asked(*honest(generator, **shape)) for _ in range(100)) <= most


@needs_shared
@pytest.mark.slow
def test_the_small_cases_raise_no_question():
    for line in Path(SHARED, "cases", "small.jsonl").read_text("utf-8").splitlines():
        case = json.loads(line)
        columns = [(f"P{j}", cells) for j, cells in enumerate(zip(*case["votes"], strict=True))]
        assert not is_asked("wide", case["district_seats"], columns), case
