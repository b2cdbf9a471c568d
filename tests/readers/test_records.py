import csv
import json
from fractions import Fraction

import pytest

from biprop.errors import InputError
from biprop.readers.files import document, unpacked
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.load import read_documents
from tests.readers.test_onegov import EXPORT
from tests.support.paths import SHARED, needs_shared

RECORDS = [
    {"district": "Hill", "seats": 4, "party": "Ash", "votes": 900},
    {"party": "Elm", "votes": 300, "district": "Hill", "seats": 4},
]
VOTES = {"Hill": {"Ash": 900, "Elm": 300}}


def file(content, encoding="utf-8"):
    text = content if isinstance(content, str) else json.dumps(content, indent=1)
    return Document("votes.json", text.encode(encoding))


def read(content, encoding="utf-8", **options):
    return read_documents([file(content, encoding)], ReadOptions(**options))


def refusal(content, **options):
    with pytest.raises(InputError) as error:
        read(content, **options)
    return str(error.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize(
    "content",
    [
        RECORDS,
        {"results": RECORDS},
        {"format": 1, "status": "final", "data": {"results": RECORDS}},
        [
            {
                "district": "Hill",
                "seats": 4,
                "lists": [{"party": "Ash", "votes": 900}, {"party": "Elm", "votes": 300}],
            }
        ],
    ],
)
def test_records_are_a_table(content, encoding):
    election = read(content, encoding).election
    assert (election.votes_by_name(), election.district_seats) == (VOTES, (4,))


def test_a_list_is_chosen_by_its_path():
    content = {"old": {"rows": RECORDS[:1]}, "new": {"rows": RECORDS}}
    assert 'sheet="new.rows"' in refusal(content)
    assert read(content, sheet="new.rows").election.votes_by_name() == VOTES


def test_values_become_cells():
    inner = [{"name": "Ash", "won": True, "note": None}, {"name": " Elm\n", "ids": [1, 2]}]
    content = {"districts": [{"name": "Hill", "title": {"de": "Berg"}, "lists": inner}]}
    grids = {grid.sheet: grid.rows for grid in read_grids(file(content))}
    assert grids == {
        "districts": [["name", "title.de"], ["Hill", "Berg"]],
        "districts.lists": [
            ["districts.name", "title.de", "districts.lists.name", "won", "note", "ids"],
            ["Hill", "Berg", "Ash", "TRUE", "", ""],
            ["Hill", "Berg", "Elm", "", "", "[…]"],
        ],
    }


def test_numbers_stay_exact_and_their_point_is_no_thousands_mark():
    text = json.dumps(RECORDS).replace("900", "1.234").replace("300", "9007199254740993.1")
    assert read(text).election.votes.rows() == [[Fraction("1.234"), Fraction("9007199254740993.1")]]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ({"results": [RECORDS[0], RECORDS[1] | {"votes": -3}]}, 'list "results", record 2, key "votes"'),
        ({"results": [RECORDS[0], 7]}, "Entry 2"),
        (json.dumps(RECORDS, indent=1)[:-20], "download it again"),
        ('[{"votes": 1, "votes": 2}]', '"votes" occurs more than once'),
        ({"votes": [1, 2]}, "no list of records"),
        ([], "no list of records"),
        ('{"format": 1, "program": "biprop", "sta', "as biprop wrote it"),
        ({"format": 1, "sides": RECORDS}, "biprop compare"),
        ({"format": 1, "status": "allocated", "margins": RECORDS}, "biprop margins"),
        ({"format": 1, "kind": "model", "lists": RECORDS}, "biprop simulate"),
        ({"format": 1, "verdict": "converges", "table": []}, "biprop fit"),
        ({"format": 1, "valid": True}, "biprop verify"),
    ],
)
def test_refusals(content, words):
    assert words in refusal(content)


def as_json(export, nested):
    """As the sites write it, with numbers, booleans and nulls."""
    words = {"True": True, "False": False, "": None}
    records = [
        {key: int(cell) if cell.isdigit() else words.get(cell, cell) for key, cell in row.items()}
        for row in csv.DictReader(export.splitlines())
    ]
    for record in records if nested else ():
        for key in [key for key in record if "_title_" in key]:
            record.setdefault(key[:-6], {})[key[-5:]] = record.pop(key)
    return records


def assert_json_gives_what_csv_gives(export, nested):
    found, expected = read(as_json(export, nested)), read(export)
    assert found.election.votes_by_name() == expected.election.votes_by_name()
    assert found.election.district_seats == expected.election.district_seats
    assert found.election.candidates == expected.election.candidates != ()
    assert (found.claim, found.election.looks) == (expected.claim, expected.election.looks)
    assert list(map(str, found.remarks)) == list(map(str, expected.remarks))


@pytest.mark.parametrize("nested", [False, True])
def test_a_onegov_export(nested):
    assert_json_gives_what_csv_gives(EXPORT, nested)


@pytest.mark.slow
@needs_shared
@pytest.mark.parametrize("name", ["zug-2018", "graubuenden-2022"])
def test_the_real_onegov_exports(name):
    assert_json_gives_what_csv_gives((SHARED / f"formats/onegov/{name}.csv").read_text("utf-8"), False)


@needs_shared
def test_the_federal_feed():
    feed = unpacked(document(SHARED / "formats/bfs/national-council-2023-lists.json.gz"))
    headings, *rows = next(grid.rows for grid in read_grids(feed) if grid.sheet == "level_kantone")
    assert (len(rows), sum(int(row[headings.index("stimmen_liste")]) for row in rows)) == (638, 40_733_344)
