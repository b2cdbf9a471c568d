"""What is wrong or ambiguous is refused, at its cell and with the option that settles it."""

import pytest

from tests.support.sheet_cases import WIDE, read, refusal

LONG = "district,seats,party,votes\nNorth,3,Red,1200\nSouth,4,Red,700\nSouth,4,Green,2100\n"
UNITS = "district,commune,seats,party,votes\nNorth,A,3,Red,10\nNorth,B,3,Red,20\n"
FAULTS = {
    "negative": (WIDE.replace("700", "-700"), (2, 2), None, 'South / Red: "-700" is negative'),
    "text": (WIDE.replace("700", "7OO"), (2, 2), None, '"7OO" is not a number'),
    "nan": (WIDE.replace("700", "nan"), (2, 2), "absent", "not a number"),
    "only text in the last row": (WIDE + "East,x,,\n", (3, 1), None, "not a number"),
    "only text in a column": (WIDE.replace("2100", "n/a"), (2, 3), "absent", "not a number"),
    "per cent": (WIDE.replace("700", "70%"), (2, 2), None, "percentage"),
    "two numbers": (WIDE.replace("700", "70 0"), (2, 2), None, "not a number"),
    "shortened": (WIDE.replace("700", "1.23457E+11"), (2, 2), None, "lost digits"),
    "fractional seats": (WIDE.replace(",4,", ",4.5,"), (2, 1), None, "whole number"),
    "no seats": (WIDE.replace(",4,", ",,"), (2, 1), "leave_out", 'seats of "South" are missing'),
    "no seats at all": ("district,Red\nNorth,5\n", None, "seats_column", "--district-seats"),
    "ambiguous": (
        WIDE.replace("1200", '"1,200"').replace("2100", "2.100"),
        (1, 2),
        "decimal_mark",
        "1200, or 1",
    ),
    "mixed marks": ("district;seats;A;B;C\nX;1;1.5;2.5;3,5\n", (1, 4), None, "does not fit the point"),
    "unquoted comma": (WIDE.replace("2100", "2,100"), (0, 4), None, "one cell too many"),
    "unquoted comma in long": (LONG.replace("2100", "2,100"), (3, 4), None, "no heading"),
    "open quote": (WIDE.replace("South", '"South'), (2, 0), None, "quotation mark"),
    "open quote at the end": (WIDE + '"East,1,5,6', (3, 0), None, "quotation mark"),
    "district twice": (WIDE + "North,1,5,6\n", (3, 0), None, "twice, first at line 2"),
    "party twice": (WIDE.replace("Green", "Red"), (0, 3), None, "twice"),
    "case": (LONG.replace("4,Red", "4,RED"), (2, 2), "rename", "case or spacing"),
    "spacing": (WIDE.replace("North", "So uth"), (2, 0), "rename", "case or spacing"),
    "no name": (WIDE.replace("South", ""), (2, 0), None, "name is missing"),
    "no district in long": (LONG + ",4,Blue,5\n", (4, 0), None, "name is missing"),
    "no party in long": (LONG + "South,4,,5\n", (4, 2), None, "name is missing"),
    "date": (WIDE.replace("South", "01. Feb"), (2, 0), "keep", "is a date"),
    "total row": (
        WIDE + "Total,7,1901,2100\n",
        (3, 2),
        None,
        "is 1,901 here, but the figures add up to 1,900",
    ),
    "total seats": (WIDE + "Summe,8,1900,2100\n", (3, 1), None, "add up to 7"),
    "total that misses a row": (WIDE + "East,0,1,\nTotal,7,701,2100\n", (4, 2), None, "add up to 1,901"),
    "total column": ("district,seats,A,B,Total\nX,1,5,6,12\n", (1, 4), None, "add up to 11"),
    "grand total": ("district,seats,A,Total\nX,1,5,5\nTotal,1,5,6\n", (2, 3), None, "add up to 5"),
    "named total": (WIDE + "Total Zug,7,2900,2100\n", (3, 2), "keep", "add up to 1,900"),
    "canton's total": (WIDE + "Kanton Zug,7,1910,2100\n", (3, 2), "keep", "add up to 1,900"),
    "long total": (LONG + "South,4,Total,2801\n", (4, 3), None, "add up to 2,800"),
    "unit total": (UNITS + "North,Total,3,Red,31\n", (3, 4), None, "add up to 30"),
    "unmarked total": (
        "district,seats,A,B\nX,1,311,207\nY,2,402,116\nZug,3,713,323\n",
        (3, 0),
        "leave_out",
        "exactly the sum",
    ),
    "namesake's total": (
        UNITS + "North,North,3,Red,30\nNorth,A,3,Blue,1\nNorth,B,3,Blue,2\nNorth,North,3,Blue,4\n",
        (6, 4),
        "keep",
        "add up to 3",
    ),
    "unmarked total of units": (
        "district,commune,seats,party,votes\n"
        + "".join(f"X,a,1,{party},11\nX,b,1,{party},12\nX,Tal,1,{party},23\n" for party in "ABC"),
        (3, 1),
        "leave_out",
        "exactly the sum",
    ),
    "units in a wide table": ("Kreis,Ort,Sitze,A\nX,a,1,5\nX,b,1,6\n", (2, 0), "district_column", '"Ort"'),
    "the district's total beside the votes": (
        "Kreis,Sitze,Liste,Resultat,Total\nX,1,A,5,11\nX,1,B,6,11\n",
        (0, 3),
        "votes_column",
        '--votes-column "E" or --votes-column "D"',
    ),
    "candidates' votes alone": (
        "district,seats,list,Candidate votes\nX,1,A,5\n",
        (0, 0),
        "votes_column",
        "district, party and votes",
    ),
    "one seat won by each of two": (
        "district,party,votes,seats\nX,A,50,1\nX,B,49,1\nX,C,1,\n",
        (3, 3),
        "district_seats",
        "seats won",
    ),
    "a comma in every row": ("Tal,seats,A\nX,3,1,200\nY,4,2,100\n", (0, 3), None, "one cell too many"),
    "lists numbered anew in each district": (
        "Kreis,Sitze,Liste,Kürzel,Stimmen\nX,1,1,A,5\nX,1,2,B,6\nY,1,1,B,7\nY,1,2,A,8\n",
        (0, 3),
        "party_column",
        '--party-column "C" or --party-column "D"',
    ),
    "interim counts": (
        "Kreis,Sitze,Stand,Liste,Stimmen\nX,1,14:00,A,5\nX,1,16:00,A,9\n",
        (0, 2),
        "where",
        "Stand=16:00",
    ),
    "list twice": (LONG + "South,4,Red,700\n", (4, 2), "leave_out", "twice, first in row 3"),
    "unit twice": (UNITS + "North,B,3,Red,20\n", (3, 3), "leave_out", "twice"),
    "two years": (
        "year,district,seats,party,votes\n2019,X,1,A,5\n2023,X,1,A,6\n",
        (0, 0),
        "where",
        "year=2023",
    ),
    "two elections": (
        "Wahl,Ort,Kreis,Sitze,Liste,Stimmen\nKR19,a,X,1,A,5\nKR23,b,X,1,A,6\n",
        (0, 0),
        "where",
        "Wahl=KR23",
    ),
    "candidates": ("Kreis,Sitze,Liste,Name,Stimmen\nX,1,A,Abt,5\nX,1,A,Baur,6\n", (2, 2), None, "twice"),
    "numbered rows": ("id,district,seats,party,votes\n1,X,1,A,5\n2,X,1,A,6\n", (2, 3), None, "twice"),
    "seats won": (LONG.replace("4,Red", "1,Red"), (3, 1), "district_seats", "seats won"),
    "two votes": (
        "Wahlkreis,Sitze,Liste,Stimmen 2019,Stimmen 2023\nX,1,A,5,6\n",
        (0, 4),
        "votes_column",
        '--votes-column "D" or --votes-column "E"',
    ),
    "two seats": (
        "district,Sitze 2019,Sitze 2023,A\nX,1,2,6\n",
        (0, 2),
        "seats_column",
        '--seats-column "B" or --seats-column "C"',
    ),
    "either way": (",Sitze,A,B\nSitze,7,3,4\nC,4,1200,700\n", (0, 0), "layout", "districts or parties"),
    "id or party": ("district,seats,A,ID\nX,1,5,90\nY,1,6,40\n", (0, 3), "keep", "party or an id"),
    "no districts": ("seats,A,B\n3,5,6\n4,7,8\n", (0, 0), "district_column", "names are missing"),
    "empty": ("", None, None, "No table"),
    "header alone": ("district,seats,Red\n", None, None, "No table"),
    "no parties": ("district,seats\nNorth,3\n", None, None, "no party"),
    "xls": (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), None, None, "damaged"),
    "pdf": (b"%PDF-1.7\n", None, None, "PDF"),
    "web page": ("<html><table><tr><td>1,2", None, None, "neither a spreadsheet"),
    "cut-off workbook": (b"PK\x03\x04abc", None, None, "damaged"),
}


@pytest.mark.parametrize("name", FAULTS)
def test_each_fault_has_its_cell_and_its_remedy(name):
    content, cell, option, words = FAULTS[name]
    (fault,) = refusal(read, content).faults
    assert words in fault.text("en", "command")
    assert (fault.file, fault.cell, fault.option) == ("votes.csv", cell, option)


def test_all_faults_come_at_once_in_the_order_of_the_file():
    error = refusal(read, "Title\n\ndistrict,seats,Red,Red\nNorth,1.5,x,\nNorth,4,-1,2\n")
    assert [fault.cell for fault in error.faults] == [(2, 3), (3, 1), (3, 2), (4, 0), (4, 2)]
    assert str(error).splitlines()[2].startswith("votes.csv, line 4, column C: North / Red:")


def test_a_flood_of_faults_is_counted():
    error = refusal(read, WIDE + "".join(f"D{number},1,-1,\n" for number in range(80)))
    assert len(error.faults) == 51
    assert str(error).endswith("30 more faults.")


def test_a_question_offers_its_answers():
    assert refusal(read, WIDE.replace("1200", "1.200")).faults[0].choices == ("point", "comma")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"leave_out": ("West",)}, 'no "West" to leave out'),
        ({"seats_column": "Plätze"}, 'no column "Plätze"'),
        ({"encoding": "klingon"}, "klingon"),
        ({"layout": "round"}, "districts-in-rows"),
        ({"layout": "long"}, "--party-column"),
        ({"district_seats": "district,seats\nNorth,3\nSouth,5\n"}, "are 5 here, but 4"),
        ({"district_seats": "district,seats\nNorth,3\nSuoth,4\n"}, 'Did you mean "South"'),
        ({"district_seats": "district,seats\nNorth,3\nSouth,4\nTotal,8\n"}, "add up to 7"),
    ],
)
def test_options_that_do_not_fit_are_refused(options, words):
    assert words in refusal(read, WIDE, **options).text("en", "command")
