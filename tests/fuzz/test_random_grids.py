"""Tables with a few cells, rows or columns changed at random: far deeper than random bytes reach."""

import csv
import random

import pytest

from tests.fuzz import seeds, targets
from tests.readers import test_sheet_layouts

CELLS = [
    *seeds.WORDS,
    *test_sheet_layouts.NAMES,
    "",
    "",
    "",
    "-",
    "0",
    "3",
    "1200",
    "12.5",
    "5%",
    "Sitze",
    "kind",
]


def changed(rows, generator):
    width = max(map(len, rows))
    rows = [[*row, *[""] * (width - len(row))] for row in rows]
    for _ in range(generator.randint(1, 4)):
        row, change = generator.randrange(len(rows)), generator.randrange(7)
        if change == 0:
            rows = [list(column) for column in zip(*rows, strict=True)]
        elif change == 1 and len(rows) > 1:
            del rows[row]
        elif change == 2:
            rows.insert(row, list(generator.choice(rows)))
        else:
            rows[row][generator.randrange(len(rows[0]))] = generator.choice(CELLS)
    return "\n".join(map(";".join, rows)).encode()


def inputs(seed):
    generator = random.Random(seed)
    tables = [
        [(index, list(csv.reader(sample.decode().splitlines()))) for sample in samples if _is_table(sample)]
        for index, (_, samples) in enumerate(targets.TARGETS[: targets.FIRST_WORKBOOK])
    ]
    tables = [table for table in tables if table]
    while True:
        index, rows = generator.choice(generator.choice(tables))
        yield bytes([index]) + changed(rows, generator)


def _is_table(data):
    return data.isascii() and b"," in data and data[:1].isalpha() and b"=" not in data


@pytest.mark.slow
def test_changed_tables_are_read_or_refused():
    answers = [targets.try_one(data) for data, _ in zip(inputs(1), range(1500), strict=False)]
    assert 100 < sum(answers) < 1400
