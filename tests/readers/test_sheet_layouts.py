"""Ordinary files, in all their shapes, give the same election."""

import gzip
import random
import unicodedata
from fractions import Fraction

import pytest

from biprop.readers.grids.cells import Grid
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import understood
from biprop.readers.sheets.votes import read_grid
from tests.support.sheet_cases import EXPECTED, WIDE, contents, read, said

BODY = "North,3,1200,\nSouth,4,700,2100\n"
LONG = "district,seats,party,votes\nNorth,3,Red,1200\nSouth,4,Red,700\nSouth,4,Green,2100\n"
TURNED = "party,North,South\nseats,3,4\nRed,1200,700\nGreen,,2100\n"
SAME = {
    "interface": WIDE,
    "long": LONG,
    "turned": TURNED,
    "proporz": '"","North","South"\n"Red",1200,700\n"Green",-,2100\n"Sitze",3,4\n',
    "corner names the columns": TURNED.replace("party", "Wahlkreis"),
    "turned with seats won": "Partei,Sitze,North,South\nSitze,7,3,4\nRed,4,1200,700\nGreen,3,,2100\n",
    "wide with seats won": "Wahlkreis,Sitze,Red,Green\n" + BODY + "Sitze,7,4,3\n",
    "German": "WAHLKREIS,Anzahl Mandate,Red,Green\n" + BODY,
    "French": "Arrondissement électoral,Nombre de sièges,Red,Green\n" + BODY,
    "Italian": LONG.replace("district,seats,party,votes", "Circondario,Seggi,Lista,Voti"),
    "bilingual": "Wahlkreis / Arrondissement,Sitze / Sièges,Red,Green\n" + BODY,
    "programmer's names": LONG.replace(
        "district,seats,party,votes", "district_name,n_seats,partyName,list_votes"
    ),
    "wordy seats": "Gebiet,Zu vergebende Sitze,Red,Green\n" + BODY,
    "empty corner": ",Sitze,Red,Green\n" + BODY,
    "commune": "Gemeinde,Sitze,Red,Green\n" + BODY,
    "shuffled": "Red,district,Green,seats\n1200,North,,3\n700,South,2100,4\n",
    "pandas index": ",district,seats,Red,Green\n0,North,3,1200.0,\n1,South,4.0,700.0,2100.0\n",
    "semicolons": WIDE.replace(",", ";"),
    "tabs": WIDE.replace(",", "\t"),
    "sep line": "sep=|\r\n" + WIDE.replace(",", "|"),
    "CR": WIDE.replace("\n", "\r"),
    "CRCRLF": WIDE.replace("\n", "\r\r\n"),
    "no last line end": WIDE.strip(),
    "Ctrl-Z": WIDE + "\x1a",
    "spaces": WIDE.replace(",", " ,\u00a0 ").replace("South", "Sou\u00adth\u200b"),
    "titles": "Wahl 2023, Endergebnis, amtlich\nWahlkreise:,2\nSitze:,7\n\n" + WIDE,
    "titles above a plain header": (
        "Wahl 2023\nStand:,18\n,North,South\nSitze,3,4\nRed,1200,700\nGreen,,2100\n"
    ),
    "margins": ",,,,,\n,district,seats,,Red,Green,\n,,,,,\n,North,3,,1200,,\n\n,South,4,,700,2100,\n,,,,,",
    "footnotes": WIDE + "\n* provisional, not yet checked\nQuelle: Staatskanzlei, 2023\nStand:,12.02.2023\n",
    "footnote at once": WIDE + "Source: chancellery\n",
    "footnotes under long": LONG + "\nQuelle: Staatskanzlei, Abteilung Wahlen\n",
    "footnotes under turned": TURNED + "Quelle: Staatskanzlei\n",
    "subheading": "district,seats,Red,Green\nThe valleys,,,\n" + BODY,
    "header again": WIDE.replace("South", "district,seats,Red,Green\nSouth"),
    "ragged": WIDE.replace("1200,", "1200").replace("2100", "2100,,"),
    "dash": WIDE.replace("1200,", "1200,–"),
    "apostrophes": WIDE.replace("1200", "1'200").replace("2100", "2’100"),
    "spaced thousands": WIDE.replace("1200", "1 200").replace("2100", "2\u202f100"),
    "German numbers": "district;seats;Red;Green\nNorth;3;1.200;\nSouth;4;700,0;2.100,00\n",
    "text numbers": WIDE.replace("1200", '"=""1200"""').replace("700", "'700"),
    "R's exponents": WIDE.replace("700", "7e+02"),
    "merged header": "Wahlkreis,Sitze,Stimmen,\n,,Red,Green\n" + BODY,
    "title over the parties": ",,Stimmen,\nWahlkreis,Sitze,Red,Green\n" + BODY,
    "votes and shares": (
        "Wahlkreis,Sitze,Red,,Green,\n,,Stimmen,%,Stimmen,%\nNorth,3,1200,100,,\nSouth,4,700,25,2100,75\n"
    ),
    "names above": (
        ",,Red,,Green,\nWahlkreis,Sitze,Stimmen,Sitze,Stimmen,Sitze\nNorth,3,1200,3,,\nSouth,4,700,1,2100,3\n"
    ),
    "block of seats": (
        "Wahlkreis,Sitze,Stimmen,,Sitze,\n,,Red,Green,Red,Green\nNorth,3,1200,,3,\nSouth,4,700,2100,1,3\n"
    ),
    "share columns": (
        "district,seats,Red,Red %,Green,Anteil Green\nNorth,3,1200,100,,\nSouth,4,700,25.0,2100,75.0\n"
    ),
    "unnamed shares": "district,seats,Red,,Green,\nNorth,3,1200,100%,,\nSouth,4,700,25%,2100,75%\n",
    "totals": (
        "district,seats,Red,Green,Total\nNorth,3,1200,,1200\nSouth,4,700,2100,2800\nTotal,7,1900,2100,4000\n"
    ),
    "total first": "district,seats,Red,Green\nKanton Zug,7,1900,2100\n" + BODY,
    "total without seats": WIDE + "Total Kanton,,1900,2100\n",
    "total without a name": WIDE + ",7,1900,2100\n",
    "total with blanks": (
        "district,seats,Red,Green,Leere,Total\nNorth,3,1200,,5,1205\nSouth,4,700,2100,9,2809\n"
    ),
    "totals tell the mark": WIDE.replace("1200", '"1,200"') + 'Total,7,"1,900","2,100"\n',
    "turned totals": (
        "Liste,North,South,Total\nSitze,3,4,7\nRed,1200,700,1900\nGreen,,2100,2100\nTotal,1200,2800,4000\n"
    ),
    "shares row": WIDE + "Anteil in %,,47.5,52.5\n",
    "long totals": LONG + "South,4,Total,2800\nTotal,7,Red,1900\nTotal,7,,4000\n",
    "long subtotal": LONG + "Total South,,,2800\n",
    "long outline": "district,seats,party,votes\nNorth,3,Red,1200\nSouth,4,Red,700\n,,Green,2100\n",
    "long numbered": (
        "Wahlkreis-Nr,Wahlkreis,Sitze,Listen-Nr,Liste,Stimmen,%\n1,North,3,1,Red,1200,100\n"
        "2,South,4,1,Red,700,25\n2,South,4,2,Green,2100,75\n"
    ),
    "units": (
        "Wahlkreis,Gemeinde,Sitze,Liste,Stimmen\nNorth,A,3,Red,1200\nSouth,B,4,Red,350\nSouth,C,4,Red,350\n"
        "South,B,4,Green,2100\nSouth,Total,4,Red,700\n"
    ),
    "units by another name": (
        "district,village,seats,party,votes\nNorth,A,3,Red,1200\nSouth,B,4,Red,300\nSouth,C,4,Red,400\n"
        "South,B,4,Green,2100\n"
    ),
    "ruled lines": "```\n" + WIDE.replace("North", ",-,-,-\nNorth") + "-----\n```\n",
    "colour codes": WIDE.replace("North", "\x1b[32mNorth\x1b[0m"),
    "sum under the repeated seats": LONG + "Total,11,,4000\n",
    "seats above the header": "Sitze,3,4\nPartei,North,South\nRed,1200,700\nGreen,,2100\n",
    "wordy asides": (
        "district,seats,Red,Green,Taux de participation,Leere und ungültige\nNorth,3,1200,,45,1\n"
        "South,4,700,2100,51,2\n"
    ),
    "number and name": "Wahlkreis,Name,Sitze,Red,Green\n1,North,3,1200,\n2,South,4,700,2100\n",
    "canton and commune": "Kanton,Gemeinde,Sitze,Red,Green\nUR,North,3,1200,\nUR,South,4,700,2100\n",
    "votes in the names": "Wahlkreis,Sitze,Red Stimmen,Green Stimmen\n" + BODY,
    "sentences below": WIDE + "Vorläufiges Ergebnis, ohne Gewähr\n\nErstellt am,12.02.2023\n",
    "sentence below turned": TURNED + "Angaben ohne Gewähr\n",
    "R's NA": '"","district","seats","Red","Green"\n"1","North",3,1200,NA\n"2","South",4,700,2100\n',
    "R's table": '"district" "seats" "Red" "Green"\n"1" "North" 3 1200 NA\n"2" "South" 4 700 2100\n',
    "R's matrix": "seats,Red,Green\n" + BODY,
    "R's turned matrix": TURNED.removeprefix("party,"),
    "R's index": ",X,district,seats,Red,Green\n1,1,North,3,1200,\n2,2,South,4,700,2100\n",
    "pandas' pivot": ",,votes,votes\nparty,,Red,Green\ndistrict,seats,,\n" + BODY,
    "seats in the columns' names": "Partei,North (3 Sitze),South (4 Sitze)\nRed,1200,700\nGreen,,2100\n",
    "seats in the rows' names": (
        "Cercle,Red,Green\nNorth (3 sièges),1200,\nSouth (4 sièges),700,2100\nTotal (7 sièges),1900,2100\n"
    ),
    "seats merged over number and name": (
        "Liste,Partei,North,South\nSitze,,3,4\n1,Red,1200,700\n2,Green,,2100\n"
    ),
    "header of three lines": (
        "Wahlkreis,Sitze,Listen,,,\n,,Red,,Green,\n,,Stimmen,%,Stimmen,%\n"
        "North,3,1200,100,,\nSouth,4,700,25,2100,75\n"
    ),
    "footnote marks": WIDE.replace("700", "700*").replace("2100", "2'100 ¹)"),
    "compound total": "district,seats,Red,Green,Stimmentotal\nNorth,3,1200,,1200\nSouth,4,700,2100,2800\n",
    "merged units": (
        "Wahlkreis,Gemeinde,Sitze,Liste,Stimmen\nNorth,A,3,Red,1200\nSouth,B,4,Red,350\n,,,Green,1050\n"
        ",C,,Green,1050\n,,,Red,350\n"
    ),
    **{
        f"units with the total {name}": (
            "Wahlkreis,Gemeinde,Sitze,Liste,Stimmen\nNorth,A,3,Red,1200\nSouth,B,4,Red,300\n"
            f"South,C,4,Red,400\nSouth,{name},4,Red,700\n"
            f"South,B,4,Green,100\nSouth,C,4,Green,2000\nSouth,{name},4,Green,2100\n"
        )
        for name in ("Wahlkreis", "Alle", "South", "")
    },
    "a remark in every row": "Partei,North,South\nRed,1200,700,ok\nGreen,,2100,ok\nSitze,3,4,ok\n",
    "gzip": gzip.compress(WIDE.encode()),
}


@pytest.mark.parametrize("name", SAME)
def test_every_shape_gives_the_same_election(name):
    reading = read(SAME[name])
    assert contents(reading) == EXPECTED
    assert (reading.election.districts, reading.election.parties) == (("North", "South"), ("Red", "Green"))


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman", "cp850"],
)
def test_encodings(encoding):
    assert read(WIDE.replace("Green", "Grüne").encode(encoding)).election.parties == ("Red", "Grüne")


def test_one_name_in_two_encodings_or_compositions_is_one_party():
    rows = ["district,seats,party,votes\nA,1,Grüne,1\n".encode(), "B,1,Grüne,2\n".encode("cp1252")]
    rows.append(unicodedata.normalize("NFD", "C,1,Grüne,3\n").encode())
    assert read(b"".join(rows)).election.parties == ("Grüne",)


@pytest.mark.parametrize(
    ("cells", "votes"),
    [
        ("12.5;0.125", ["12.5", "0.125"]),
        ("12,5;1,125", ["12.5", "1.125"]),
        ("1.234,5;1.234", ["1234.5", "1234"]),
        ("1,234,567;1,234", ["1234567", "1234"]),
        ("1200.125;0", ["1200.125", "0"]),
        ("100000000000000001;1e-05", ["100000000000000001", "0.00001"]),
    ],
)
def test_numbers_are_exact(cells, votes):
    assert read(f"district;seats;A;B\nNorth;3;{cells}\n").election.votes.rows() == [
        list(map(Fraction, votes))
    ]


NAMES = [
    "Die PARTEI",
    "Liste 1",
    "Sitzberg",
    "Totalp",
    "Ensemble",
    "Alle für Uri",
    "100% Uri",
    "Total Freedom",
]
NAMES += [
    "Stimme des Volkes",
    "Kanton Bern",
    "Mandate for Change",
    "Andere",
    "Standpunkt",
    "Blank Slate",
    "7",
    "1-2",
]
NAMES += ["Party A", "District A", "Kreis Au", "Liste 9: EDU", "Einheit"]


@pytest.mark.parametrize("name", [*NAMES, "ID"])
@pytest.mark.parametrize("layout", ["wide", "turned", "long"])
def test_a_party_may_resemble_a_keyword(layout, name):
    tables = {
        "wide": "district,seats,Red,X,Green\nNorth,3,1200,90,5\nSouth,4,700,40,2100\n",
        "turned": "party,North,South\nseats,3,4\nRed,1200,700\nX,90,40\nGreen,5,2100\n",
        "long": LONG + "North,3,X,90\nSouth,4,X,40\n",
    }
    assert contents(read(tables[layout].replace("X", name)))["North"][1][name] == 90


@pytest.mark.parametrize("name", [*NAMES[1:], "Kreis 3", "District 2019", "Quelle", "Stand"])
def test_a_district_may_resemble_a_keyword(name):
    assert contents(read(WIDE + f"{name},2,90,40\n")) == {**EXPECTED, name: (2, {"Red": 90, "Green": 40})}


@pytest.mark.parametrize(
    "table", ["district,seats,0,1\n1,3,10,20\n2,4,30,40\n", "party,1,2\nseats,3,4\n0,10,30\n1,20,40\n"]
)
def test_names_may_be_numbers(table):
    assert contents(read(table)) == {"1": (3, {"0": 10, "1": 20}), "2": (4, {"0": 30, "1": 40})}


def test_a_last_party_with_one_figure_is_no_footnote():
    assert read(TURNED + "\nListe 9: EDU,,2019\n").election.parties == ("Red", "Green", "Liste 9: EDU")


def test_letters_after_keywords_are_names():
    table = "party,District A,District D\nseats,1,2\nParty A,5,6\nParty N,7,8\n"
    assert contents(read(table))["District D"] == (2, {"Party A": 6, "Party N": 8})


@pytest.mark.slow
def test_any_small_table_reads_alike_in_every_layout():
    generator = random.Random(1)
    for _ in range(200):
        districts = generator.sample(
            ["0", "1", "2019", "A", "D1", "Kreis 7+8", "Zug"], generator.randint(1, 4)
        )
        parties = generator.sample(["0", "1", "2023", "A", "N", "P1", "SP & Grüne"], generator.randint(1, 4))
        seats = [generator.randint(0, 3) for _ in districts]
        votes = [[generator.choice(["", 0, 1, 2, 3, 2023]) for _ in parties] for _ in districts]
        wide = [
            ["district", "seats", *parties],
            *([d, s, *row] for d, s, row in zip(districts, seats, votes, strict=True)),
        ]
        turned = [["party", *districts], *list(zip(*wide, strict=True))[1:]]
        long = [["district", "seats", "party", "votes"]]
        long += [[*row[:2], *cell] for row in wide[1:] for cell in zip(parties, row[2:], strict=True)]
        for rows in (wide, turned, long):
            text = "".join(",".join(map(str, row)) + "\n" for row in rows)
            election = read(text).election
            assert (list(election.districts), list(election.parties)) == (districts, parties), text
            assert list(election.district_seats) == seats, text
            assert election.votes.rows() == [[None if v == "" else v for v in row] for row in votes], text


def test_round_figures_that_happen_to_add_up_are_no_total():
    table = "district,seats,A,B,C\nX,1,100,200,300\nY,1,300,100,400\nZ,2,400,300,700\n"
    assert read(table).election.votes.rows() == [[100, 200, 300], [300, 100, 400], [400, 300, 700]]


def test_subtotals_are_checked_and_left_out():
    table = (
        "district,seats,A\nW,1,11\nX,1,12\nY,1,13\nTotal Stadt,2,25\nZ,1,14\nZwischentotal,1,14\nTotal,4,50\n"
    )
    assert read(table).election.districts == ("W", "X", "Y", "Z")


def test_what_is_left_out_is_named():
    reading = read(
        "BFS-Nr,Wahlkreis,Sitze,Wahlbeteiligung,Red,Green,Leere Stimmen,Bemerkung,id\n"
        "170,North,3,45.2,1200,,17,late,1\n171,South,4,51.0,700,2100,30,,2\n"
    )
    assert contents(reading) == EXPECTED
    assert '"BFS-Nr", "Wahlbeteiligung", "Bemerkung" and "id"' in said(reading)
    assert 'not as parties: "Leere Stimmen"' in said(reading)


def test_empty_parties_and_districts_stay():
    wide = read("district,seats,Red,Green\nNorth,3,1200,\nSouth,4,,\nEast,0,5,\n")
    assert wide.election.parties == ("Red", "Green")
    assert contents(wide) == {"North": (3, {"Red": 1200}), "South": (4, {}), "East": (0, {"Red": 5})}
    assert contents(read(LONG + "East,2,,\n"))["East"] == (2, {})


def test_one_district_needs_no_column():
    assert contents(read("Liste,Stimmen,Sitze\nRed,5,9\nGreen,7,9\n")) == {
        "votes": (9, {"Red": 5, "Green": 7})
    }
    assert contents(read("Liste,Stimmen\nSitze,9\nRed,5\n")) == {"Stimmen": (9, {"Red": 5})}


@pytest.mark.parametrize(
    "seats",
    [
        "district,seats\nSouth,4\nnorth,3\nTotal,7\n",
        "North;3\nSouth;4\n",
        "North,South\n3,4\n",
        ",North,South\nSitze,3,4\n",
        "Nr,Wahlkreis,Einwohner,Mandate\n1,North,900,3\n2,South,1100,4\nQuelle: Amtsblatt\n",
    ],
)
@pytest.mark.parametrize(
    "votes",
    [
        "district,Red,Green\nNorth,1200,\nSouth,700,2100\n",
        ",North,South\nRed,1200,700\nGreen,,2100\n",
        "district,party,votes\nNorth,Red,1200\nSouth,Red,700\nSouth,Green,2100\n",
        "district,party,votes,seats\nNorth,Red,1200,3\nSouth,Red,700,1\nSouth,Green,2100,3\n",
        WIDE,
    ],
)
def test_seats_from_a_second_file(votes, seats):
    assert contents(read(votes, district_seats=seats)) == EXPECTED


@pytest.mark.parametrize(
    ("table", "options"),
    [
        (WIDE.replace("district,seats", "Tal,Plätze"), {"seats_column": "plätze"}),
        (TURNED.replace("seats", "Plätze"), {"seats_column": "Plätze"}),
        (
            LONG.replace("district,seats,party,votes", "w,x,y,z"),
            {"district_column": "w", "seats_column": "B", "party_column": "y", "votes_column": "z"},
        ),
        (WIDE.replace("1200", "1.200"), {"decimal_mark": "comma"}),
        (WIDE + "Abroad,,7,x\n", {"leave_out": ("abroad",)}),
        (WIDE + "East,2,7,1\nTotal,9,1907,2101\n", {"leave_out": ("East",)}),
        (WIDE, {"district_seats": "North,3\nSouth,4\nEast,1\n", "leave_out": ("East",)}),
        (LONG + "East,2,Blue,7\n", {"leave_out": ("East", "Blue")}),
        (",Sitze,North,South\nSitze,7,3,4\nRed,4,1200,700\nGreen,3,,2100\n", {"layout": "parties-in-rows"}),
    ],
)
def test_options_settle_unusual_tables(table, options):
    assert contents(read(table, **options)) == EXPECTED


def test_keep_makes_a_party_of_a_keyword():
    assert read(WIDE.replace("Green", "Total"), keep=("total",)).election.parties == ("Red", "Total")


def test_an_edited_grid_reads_without_a_file():
    grid = Grid("typed", [line.split(",") for line in WIDE.split()])
    assert contents(read_grid(grid, ReadOptions())) == EXPECTED


def test_understood():
    assert (
        str(understood(read(WIDE).election))
        == "Understood: 2 districts, 2 parties, 7 seats and 4,000 votes. Parties: Red and Green."
    )


def test_whatever_may_have_been_misread_gets_a_notice():
    assert '"North"' in said(read(WIDE.replace("1200,", "1200")))
    assert '"North"' in said(read(WIDE.replace("1200", "1,200")))
    assert read("district,seats,A,B\nX,1,1.234,12.34\n").remarks[0].prominent
    assert read("district,seats,A,Quote\nX,1,1234,45.2\n").remarks[0].prominent
    assert read("district,seats,A,Blanc,B\nX,1,5,6,7\n").remarks[0].prominent
    assert read(",A,B\nX,1,2\nY,3,4\n\n" + WIDE).remarks[0].prominent
    assert read(WIDE).remarks == ()


def test_parties_that_look_like_one_misspelt_get_a_notice():
    assert "Grüne and Gruene" in said(read("district,seats,party,votes\nA,1,Grüne,5\nB,1,Gruene,6\n"))
    assert (
        said(read("district,seats,party,votes\nA,1,SVP,5\nB,1,EVP,6\nA,1,Liste 1,5\nB,1,Liste 2,6\n")) == ""
    )


@pytest.mark.parametrize(
    "heading",
    [
        *("Lfd. Nr.", "PLZ", "geoLevelnummer", "Unnamed: 0.1", "...1", "Leere Linien", "Voti non emessi"),
        *("Wähler/innen", "Wähleranzahl", "Anzahl Listen", "Ballot papers", "Abstentions", "Differenz"),
        *("Green Wählerzahl", "Green +/-", "davon Junge"),
    ],
)
def test_a_column_that_is_plainly_no_party_is_left_out_and_named(heading):
    reading = read(f"district,seats,Red,Green,{heading}\nNorth,3,1200,,17\nSouth,4,700,2100,29\n")
    assert contents(reading) == EXPECTED
    assert f'"{heading}"' in said(reading)


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("district,Fläche,seats,A,B", ["Fläche"]),
        ("district,seats,A,B,Bisherige Sitze", ["Bisherige Sitze"]),
        ("district,seats,A 2023,A 2019,B", ["A 2023", "A 2019"]),
    ],
)
def test_a_doubtful_party_gets_a_prominent_notice_until_it_is_confirmed(header, names):
    table = f"{header}\nNorth,3,5,7,11\n"
    (notice,) = read(table).remarks
    assert notice.prominent and all(f'"{name}"' in str(notice.message) for name in names)
    assert read(table, keep=tuple(names)).remarks == ()


def test_real_parties_are_not_doubted_and_one_may_be_called_na():
    parties = ("Freie Wähler", "No Billag", "NA", "Liste 2019", "Liste 2023", "Wählergruppe Uri")
    reading = read("district,seats,party,votes\n" + "".join(f"X,3,{party},5\n" for party in parties))
    assert (reading.election.parties, reading.remarks) == (parties, ())


def test_a_commune_named_as_its_district_counts_although_it_has_half_of_one_list():
    rows = {"A": (30, 10, 20), "B": (41, 10, 12), "C": (9, 1, 2)}
    table = "district,commune,seats,party,votes\n" + "".join(
        f"Zug,{unit},3,{party},{votes}\n"
        for party, figures in rows.items()
        for unit, votes in zip(("Zug", "Baar", "Cham"), figures, strict=True)
    )
    assert contents(read(table)) == {"Zug": (3, {"A": 60, "B": 63, "C": 12})}
