"""result.json as it is written, and as it is read back."""

import json
from fractions import Fraction

import pytest

from biprop import InputError, Rules
from biprop.law.allocate import allocate
from biprop.model.election import Candidate, Election, Looks, Votes
from biprop.model.provenance import Provenance
from biprop.readers.formats import result_json
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.load import read_documents
from biprop.reports.result_json import render

PROMISED = {
    *(
        "format",
        "status",
        "districts",
        "parties",
        "party_seats",
        "seats",
        "election_key",
        "district_divisors",
    ),
    *("party_divisors", "lifted", "tied_parties", "tied_cells", "conflict", "elected"),
}


def election(rows, seats, **more):
    parties = ("Röd", "Green", "Blue")[: len(rows[0])]
    return Election(("North", "South")[: len(rows)], parties, seats, Votes.of(rows), **more)


RICH = election(
    [[Fraction("1200.5"), None, 0], [700, 2100, Fraction(1, 3)]],
    (3, 4),
    party_seats=(4, 3, 0),
    minimum_seats={(1, 0): 1},
    maximum_seats={(1, 1): 3},
    candidates=(Candidate("South", "Röd", "Ada", 9, 2), Candidate("South", "Röd", "Bea", 7, 1)),
    looks=Looks(
        title="</script>",
        date="2030-01-01",
        source="A test",
        colours={"Röd": "#cc0000"},
    ),
    provenance=Provenance(partial_count=True, test_data=True),
)
TIED = election([[60, 40, 20], [30, 20, 10]], (3, 3))
ALLOCATIONS = {
    "rich": lambda: allocate(RICH, Rules("swiss", district_quorum=2.5)),
    "pending": lambda: allocate(TIED, Rules()),
    "upper pending": lambda: allocate(election([[7, 7]], (3,)), Rules()),
    "trial": lambda: allocate(TIED, Rules(), seed="x"),
    "root": lambda: allocate(election([[7, 7]], (3,)), Rules(upper_method="geometric"), seed=""),
    "impossible": lambda: allocate(election([[900, 12], [None, 3]], (1, 1)), Rules()),
}


def written(name):
    return json.loads(render(ALLOCATIONS[name]()))


def read(data):
    document = Document("result.json", data if isinstance(data, bytes) else json.dumps(data).encode())
    assert result_json.recognises(document)
    return result_json.read([document], ReadOptions())


def refusal(data):
    with pytest.raises(InputError) as caught:
        read(data)
    assert all(fault.file == "result.json" for fault in caught.value.faults)
    assert all(caught.value.text(language) for language in ("de", "fr", "it"))
    return str(caught.value)


@pytest.mark.parametrize("name", ALLOCATIONS)
def test_every_status_has_the_same_keys(name):
    assert PROMISED <= written(name).keys() == written("rich").keys()


def test_an_allocation_is_written_in_the_inputs_order_with_exact_numbers():
    result = written("rich")
    assert (result["party_seats"], result["seats"]) == ([4, 3, 0], [[3, 0, 0], [1, 3, 0]])
    assert result["votes"] == [["1200.5", None, "0"], ["700", "2100", "1/3"]]
    assert (result["election_key"], result["party_divisors"][2]) == (None, None)
    assert result["elected"] == [{"district": "South", "party": "Röd", "name": "Ada", "votes": 9}]
    assert [entry["name"] for entry in result["substitutes"]] == ["Bea"]
    assert [(entry["party"], entry["seats"]) for entry in result["vacant"]] == [("Röd", 3), ("Green", 3)]


def test_a_pending_lot_names_what_is_tied_and_no_seats():
    lower, upper = written("pending"), written("upper pending")
    assert (lower["status"], lower["party_seats"], lower["seats"]) == ("lot-needed", [3, 2, 1], None)
    assert lower["tied_cells"] == [["North", "Röd"], ["North", "Blue"], ["South", "Röd"], ["South", "Blue"]]
    assert (upper["party_seats"], upper["tied_parties"]) == (None, ["Röd", "Green"])


def test_a_tie_under_geometric_rounding_gives_a_root():
    assert written("root")["election_key"] == "sqrt(49/2)"  # 7 votes on the signpost sqrt(1 × 2)


@pytest.mark.parametrize("name", ALLOCATIONS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_reading_it_back_gives_the_same_file(name, encoding):
    text = render(ALLOCATIONS[name]())
    reading = read(text.encode(encoding))
    assert render(allocate(reading.election, reading.rules, reading.decisions)) == text


def test_the_claim_is_what_the_file_says_and_not_what_is_right():
    claim = read(
        written("rich") | {"seats": [[2, 1, 0], [2, 2, 0]], "party_divisors": ["1/3", "2", None]}
    ).claim
    assert claim.seats == {
        ("North", "Röd"): 2,
        ("North", "Green"): 1,
        ("South", "Röd"): 2,
        ("South", "Green"): 2,
    }
    assert claim.party_divisors == {"Röd": Fraction(1, 3), "Green": 2}
    assert claim.elected == (("South", "Röd", "Ada"),)
    assert read(written("pending")).claim is None


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"format": 2}, 'key "format"'),
        ({"status": "lot-needed"}, "contradicts the status"),
        ({"districts": ["North", "North"]}, '"North" occurs more than once'),
        ({"votes": [["1", "2", "3"]]}, "1 entry instead of 2"),
        ({"votes": [["1", "2", "3"], ["1", "-2", "3"]]}, 'key "votes[1][1]": "-2" stands where'),
        ({"votes": [["1e999999999", "2", "3"]] * 2}, "votes[0][0]"),
        ({"votes": [["9" * 200, "2", "3"]] * 2}, "at most 100 digits"),
        ({"votes": [[f"1/{10**60 + 1}", f"1/{10**60 + 2}", "3"]] * 2}, "common denominator"),
        ({"district_seats": [True, 4]}, "district_seats[0]"),
        ({"district_seats": [10**10, 4]}, 'key "district_seats"'),
        ({"district_divisors": ["0", "1/0"]}, "district_divisors[1]"),
        ({"minimum_seats": [{"district": "East", "party": "Röd", "seats": 1}]}, "(North or South)"),
        ({"candidates": []}, "Ada is not among"),
        ({"colours": {"Röd": "red;background:url(x)"}}, "a colour"),
        ({"rules": {"winer_seat": True}}, 'Did you mean "winner_seat"'),
    ],
)
def test_a_damaged_value_is_refused_at_its_place(change, words):
    assert words in refusal(written("rich") | change)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b'{\n"format": 1,\n"status": "alloc', "line 3"),
        (b'{"format": 1, "seats": 1, "seats": 2}', '"seats" occurs more than once'),
        (b'{"a": ' + b"[" * 100_000, "50"),
        (b'{"a": ' + b"9" * 100_000 + b"}", "damaged"),
        (b'{"valid": true}', "not a result of biprop"),
        (b'{"format": 1, "status": "allocated"}', "missing"),
    ],
    ids=range(6),
)
def test_a_damaged_file_is_refused(data, words):
    with pytest.raises(InputError) as error:
        read_documents([Document("result.json", data)], ReadOptions())
    assert words in str(error.value)


def test_all_faults_come_at_once():
    assert len(refusal(written("rich") | {"title": 1, "seats": [], "test_data": "no"}).splitlines()) == 3


def test_half_a_character_does_not_get_in():
    stored = json.loads(render(allocate(TIED.with_looks(title="a\ud800"), Rules())))
    assert (stored["title"], read(stored).election.looks.title) == ("a\ud800", "a?")


def places(value):
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    for key in keys:
        yield value, key
        yield from places(value[key])


@pytest.mark.slow
@pytest.mark.parametrize("name", ["rich", "trial"])
def test_no_value_at_any_place_crashes_the_reader_or_the_allocation(name):
    stored, refused = written(name), 0
    for holder, key in list(places(stored)):
        right = holder[key]
        for holder[key] in None, 0, float("nan"), "", [[]]:
            try:
                reading = read(stored)
                allocate(reading.election, reading.rules, reading.decisions)
            except InputError:
                refused += 1
        holder[key] = right
    assert refused > 200
