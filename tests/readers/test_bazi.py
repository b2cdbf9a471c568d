import csv
from fractions import Fraction

import pytest

from biprop.errors import InputError
from biprop.law.allocate import allocate
from biprop.model.rules import Rules
from biprop.readers.formats import bazi
from biprop.readers.formats.marks import format_of
from biprop.readers.inputs import Document, ReadOptions
from tests.support.paths import SHARED, needs_shared

TWO = """=TITEL= Zürich
=METHODE= DivStd
=EINGABE= Liste, Stimmen, ---
=DISTRIKTOPTION= biprop
=DISTRIKT= Nord
=MANDATE= 3
=DATEN=
Rot 1200
"Die Grünen" 300.5
=DISTRIKT= "Süd"
=MANDATE= 4
=DATEN= "Die Grünen";2100
Rot,700
=ENDE=
"""


def read(text, encoding="iso-8859-1"):
    document = Document("a.bazi", text.encode(encoding))
    assert format_of(document) == "bazi"
    return bazi.read([document], ReadOptions())


def seats(text):
    reading = read(text)
    return allocate(reading.election, reading.rules).seats.tolist()


def single(method, third, *rows, size=10):
    return "\n".join(
        [f"=method= {method}", f"=input= a, b, {third}", f"=seats= {size}", "=data=", *rows, "=end="]
    )


def notices(reading):
    return " ".join(notice.message.text() for notice in reading.remarks)


@pytest.mark.parametrize("encoding", ["iso-8859-1", "utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", " \n\n"])
def test_any_encoding_and_line_end(encoding, line_end):
    election = read(TWO.replace("\n", line_end), encoding).election
    assert (election.looks.title, election.districts) == ("Zürich", ("Nord", "Süd"))
    assert (election.parties, election.district_seats) == (("Rot", "Die Grünen"), (3, 4))
    assert election.votes.rows() == [[1200, Fraction("300.5")], [700, 2100]]


def test_the_encoding_tag_counts_unless_the_file_was_saved_again():
    greek = "=KODIERUNG= ISO-8859-7\n" + single("DivStd", "---", "Νέα 1")
    assert read(greek, "iso-8859-7").election.parties == read(greek, "utf-8").election.parties == ("Νέα",)
    assert read("=ENCODING= UTF-8\n" + TWO).election.looks.title == "Zürich"


def test_a_table_of_votes_is_not_taken_for_one():
    assert not format_of(Document("a.csv", b"district,seats,=DATA=\nNorth,3,5\n"))


@pytest.mark.parametrize(
    ("old", "new", "rules"),
    [
        ("DivStd", "DivAbr", Rules(upper_method="down", lower_method="down")),
        ("DivStd", "divupw,", Rules(upper_method="up", lower_method="up")),
        ("DivStd", "DivGeo+DivHar", Rules(upper_method="geometric", lower_method="harmonic")),
        ("DivStd", "d'Hondt + Webster", Rules(upper_method="down")),
        ("DivStd", "r=0.3", Rules(upper_method="stationary:0.3", lower_method="stationary:0.3")),
        ("biprop", "NZZ", Rules("swiss", round_voter_numbers=True)),
        ("biprop", "separat", Rules(each_district_alone=True)),
    ],
)
def test_the_method_and_the_district_option_become_rules(old, new, rules):
    assert read(TWO.replace(old, new)).rules == rules


def test_stationary_methods_and_bounds_move_the_seats():
    # With a divisor of 100 the quotients are 6.25, 2.35 and 1.4; 10 seats need one of them rounded up.
    assert seats(single("r=0.38", "---", "A 625", "B 235", "C 140")) == [[6, 2, 2]]
    assert seats(single("r=1", "---", "A 625", "B 235", "C 140")) == [[7, 2, 1]]
    assert seats(single("DivStd", "min", "A 600", "B 400 0", "C 10 5")) == [[3, 2, 5]]
    assert seats(single("DivStd", "Max", "A 800 4", "B 200 oo", "C 100")) == [[4, 4, 2]]
    assert seats(single("DivStd", "min..max", "A 800 0..4", "B 200", "C 10 3..oo")) == [[4, 3, 3]]


def test_bazis_conventions_for_names_apply_with_a_notice():
    assert seats(single("DivStd", "---", "Independent 900", "B 100")) == [[1, 9]]
    reading = read(TWO.replace("Rot 1200", 'Rot 1000\n"Jung:Rot" 200'))
    assert reading.election.votes.rows()[0] == [1200, Fraction("300.5")]
    assert "Jung:Rot" in notices(reading)


def test_free_text_is_skipped_and_unread_votes_are_pointed_out():
    assert read("=INFO= first\nfree text\n" + TWO).remarks == ()
    reading = read(TWO.replace('=DISTRIKT= "Süd"', '=INFO=\n=DISTRIKT= "Süd"') + "more")
    assert reading.election.districts == ("Nord",)
    assert "from line 13 stand after =INFO=" in notices(reading)
    assert "after =END=, from line 16" in notices(reading)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("DivStd", "p=2", 'line 2: "p=2": power means'),
        ("DivStd", "HaQgrR", "quota methods"),
        ("DivStd", "DivStd, DivAbr", "several methods"),
        ("DivStd", "base+prop 5 6 96", "base seats"),
        ("DivStd", "r=0.7 1.5", 'method "r=0.7 1.5" is not supported'),
        ("DivStd", "r=1.5", 'method "r=1.5" is not supported'),
        ("---", "Dir", 'condition "Dir"'),
        ("biprop", "other", 'option "other"'),
        ("=DISTRIKTOPTION= biprop\n", "", "how its districts belong together"),
        ("=TITEL=", "=QUORUM=", "tag =QUORUM= is not supported"),
        ("=TITEL=", "=METHODE=", "given before"),
        ("=MANDATE= 3", "=MANDATE= 3..5", "several seat counts"),
        ("=MANDATE= 3", "=MANDATE= 3; 4", "several seat counts"),
        ("=MANDATE= 3", "=MANDATE=", "no number of seats"),
        ("=MANDATE= 3\n", "", '"Nord" has no seats'),
        ("=MANDATE= 3", "=MANDATE= 3\nstray", '"stray" belongs to no tag'),
        ("=DISTRIKT= Nord\n", "", "before the first =DISTRICT="),
        ('=DISTRIKT= "Süd"\n', "", "given before"),
        ('"Süd"', "Nord", 'Two districts are called "Nord"'),
        ("Rot,700", "+Rot 700", "list alliances"),
        ("Rot,700", '"+Rot" 700', "list alliances"),
        ("Rot,700", "Rot 700\nRot 1", 'two lists called "Rot"'),
        ("Rot 1200", "Rot 1,200", "line 8: Rot 1,200: something follows the votes"),
        ("Rot 1200", "Rot 1 000", "something follows the votes"),
        ("Rot 1200", "Die Roten 1200", "not a name followed by votes"),
        ("Rot 1200", "Rot -5", "not a name followed by votes"),
        ("=ENDE=", "", "may be cut off"),
    ],
)
def test_what_is_not_supported_is_refused_by_name(old, new, expected):
    with pytest.raises(InputError) as error:
        read(TWO.replace(old, new))
    assert expected in str(error.value)


def test_all_faults_come_at_once():
    with pytest.raises(InputError) as error:
        read(single("p=2", "min..max", "A 5 3..1", "B 0 1..", "C x"))
    assert [fault.place.text() for fault in error.value.faults] == ["line 1", "line 5", "line 6", "line 7"]


def sample(name):
    return (SHARED / "formats/bazi" / f"{name}.bazi").read_text("iso-8859-1")


@needs_shared
def test_the_samples_give_bazis_answers():
    assert seats(sample("uri-2020-unweighted")) == [[4, 4, 4, 3], [2, 2, 1, 2], [2, 2, 1, 1], [3, 2, 2, 2]]
    assert seats(sample("uri-2020-separate")) == [[4, 5, 3, 3], [2, 1, 1, 3], [2, 2, 1, 1], [3, 2, 2, 2]]
    official = csv.DictReader(
        (SHARED / "elections/zurich-2023/official-seats.csv").read_text("utf-8").splitlines()
    )
    parties = read(sample("zurich-2023")).election.parties
    assert seats(sample("zurich-2023")) == [[int(row[party] or 0) for party in parties] for row in official]


@pytest.mark.parametrize(
    ("option", "column", "bound", "words"),
    [
        ("biprop", "max", "2", ["maximum seats of Red"]),
        ("nzz", "min..max", "1..2", ["maximum seats of Red", "minimum seats of Red"]),
        ("biprop", "min..max", "1..oo", ["minimum seats of Red"]),
        ("biprop", "max", "99", []),
        ("biprop", "min", "1", []),
        ("separat", "max", "2", []),
    ],
)
def test_bounds_that_bazi_ignores_get_a_notice(option, column, bound, words):
    district = f"=SEATS= 4\n=DATA=\nRed 900 {bound}\nGreen 300\n"
    text = f"=METHOD= DivStd\n=INPUT= Party, Votes, {column}\n=DISTRICTOPTION= {option}\n"
    remarks = read(f"{text}=DISTRICT= A\n{district}=DISTRICT= B\n{district}=END=\n").remarks
    assert [remark.text()[4:24] for remark in remarks if remark.prominent] == words
