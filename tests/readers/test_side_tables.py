"""Party seats, claimed seats and divisors."""

from fractions import Fraction

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from biprop.exact import Root
from biprop.model.election import Election, Votes
from biprop.readers.tables.side_tables import read_divisors, read_party_seats, read_seats
from biprop.reports.csv_files import csv_bytes
from tests.support.sheet_cases import WIDE, read, refusal, text_file, workbook

ELECTION = read(WIDE).election
SEATS = {("North", "Red"): 3, ("South", "Red"): 1, ("South", "Green"): 3}


@pytest.mark.parametrize(
    "content",
    [
        "party,seats\nRed,4\nGreen,3\n",
        "Oberzuteilung\n\nListe;Stimmen;Sitze\n green ;2100;3\nRED;1900;4\nTotal;4000;7\nQuelle: Amtsblatt\n",
        "Red,4\nGreen,3\n",
        "Green,Red\n3,4\n",
        "party,Red,Green,Total\nseats,4,3,7\n",
        workbook(Sheet=[["Parti", "Sièges"], ["Red", 4], ["Green", 3]]),
    ],
    ids=range(6),
)
def test_party_seats(content):
    assert read_party_seats(text_file(content), ELECTION) == (4, 3)


@pytest.mark.parametrize(
    "content",
    [
        "district,Red,Green\nNorth,3,0\nSouth,1,3\n",
        "Partei;South;North;Total\nGreen;3;-;3\nRed;1;3;4\n",
        "Wahlkreis,Sitze,Red,Green\nNorth,3,3,\nSouth,4,1,3\nTotal,7,4,3\n",
        "Wahlkreis,Liste,Stimmen,Sitze\nNorth,Red,1200,3\nSouth,Red,700,1\nSouth,Green,2100,3\n",
    ],
)
def test_claimed_seats(content):
    seats = read_seats(text_file(content), ELECTION).seats
    assert {name: count for name, count in seats.items() if count} == SEATS


@pytest.mark.parametrize(
    "content",
    [
        "kind,name,divisor\ndistrict,North,400\ndistrict,South,1700\nparty,Red,1.027\nparty,Green,1\n",
        "Divisoren\nName;Art;Divisor\nNorth;Wahlkreis;400,0\nSouth;Wahlkreis;1.700\nRed;Liste;1,027\nGreen;Liste;1\n",
        "North,400\nSouth,1'700\nRed,1027/1000\nGreen,sqrt(4/4)\n",
        "Wahlkreis,Red,Green,Wahlkreisdivisor\nNorth,3,0,400\nSouth,1,3,1700\nListengruppendivisor,1.027,1,\n",
    ],
)
def test_divisors(content):
    claim = read_divisors(text_file(content), ELECTION)
    assert claim.district_divisors == {"North": 400, "South": 1700}
    assert claim.party_divisors == {"Red": Fraction("1.027"), "Green": 1}


def test_the_election_key_and_very_long_exact_divisors():
    long = Fraction(7**6000, 3**9000)
    rows = [
        ["kind", "name", "divisor"],
        ["election key", "", 770],
        ["party", "Red", long],
        ["party", "Green", Root(long * 2)],
    ]
    claim = read_divisors(text_file(csv_bytes(rows)), ELECTION)
    assert (claim.election_key, claim.district_divisors) == (770, None)
    assert claim.party_divisors == {"Red": long, "Green": Root(long * 2)}


@pytest.mark.parametrize(
    ("reader", "content", "words"),
    [
        (
            read_party_seats,
            "party,seats\nRed,4\nGren,3\n",
            'line 3, column A: The votes have no party "Gren". Did',
        ),
        (read_party_seats, "party,seats\nRed,4\nred,3\n", "twice"),
        (read_party_seats, "party,seats\nRed,3.5\n", "whole number"),
        (read_party_seats, "party,seats\nRed,4\nGreen,3\nTotal,8\n", "add up to 7"),
        (read_party_seats, "", "No seats"),
        (read_seats, "district,Red\nWest,1\n", 'no district "West"'),
        (read_seats, "district,Red\nNorth,-1\n", "negative"),
        (read_seats, "district,Red,Total\nNorth,1,2\n", "add up to 1"),
        (read_divisors, "kind,name,divisor\nparty,North,1\n", 'no party "North"'),
        (read_divisors, "kind,name,divisor\nparty,Red,0\n", "above 0"),
        (read_divisors, "kind,name,divisor\nparty,Red,1/0\n", "not a number"),
        (read_divisors, "kind,name,divisor\nparty,Red,1,027\n", "no heading"),
        (read_divisors, "kind;name;divisor\ndistrict;North;9.819\nparty;Red;1,027\n", "ambiguous"),
        (read_divisors, "kind,name,divisor\n", "No divisors"),
    ],
)
def test_faults(reader, content, words):
    assert words in str(refusal(reader, text_file(content), ELECTION))


AWKWARD = [
    "=1+1",
    "'=x",
    "-",
    "@a",
    "+3",
    "a;=b",
    "a\t=b",
    "a,1",
    'q"q',
    "two\nlines",
    " x ",
    "1",
    "2",
    "1.027",
    "Total",
    "seats",
]
AWKWARD += [
    "district",
    "party",
    "votes",
    "divisor",
    "kind",
    "name",
    "* note",
    "Quelle: x",
    "50%",
    "1-Feb",
    "Leer",
    "ID",
    '="x"',
    "<b>",
]
names = st.lists(st.sampled_from(AWKWARD), min_size=1, max_size=3, unique=True).map(tuple)


@pytest.mark.slow
@settings(max_examples=200, derandomize=True, deadline=None)
@given(names, names)
@example(("1",), ("name",))
def test_our_own_files_read_back_whatever_the_names(districts, parties):
    election = Election(
        districts, parties, (1,) * len(districts), Votes.of([[1] * len(parties)] * len(districts))
    )
    seats = {
        (district, party): i + 2 * j
        for i, district in enumerate(districts)
        for j, party in enumerate(parties)
    }
    rows = [
        ["district", *parties],
        *([district, *(seats[district, party] for party in parties)] for district in districts),
    ]
    assert read_seats(text_file(csv_bytes(rows)), election).seats == seats
    rows = [["kind", "name", "divisor"], *(["district", name, Fraction("9.819")] for name in districts)]
    rows += [["party", name, Fraction("1.027")] for name in parties]
    claim = read_divisors(text_file(csv_bytes(rows)), election)
    assert claim.district_divisors == dict.fromkeys(districts, Fraction("9.819"))
    assert claim.party_divisors == dict.fromkeys(parties, Fraction("1.027"))
