"""What only a workbook can hold."""

import datetime
import io
from fractions import Fraction

import pytest
import xlsxwriter

from tests.support.sheet_cases import EXPECTED, contents, read, refusal, said, workbook

ROWS = [["district", "seats", "Red", "Green"], ["North", 3, 1200], ["South", 4, 700, 2100]]
VOTES = [[row[0], *row[2:]] for row in ROWS]
SEATS = [row[:2] for row in ROWS]


def changed(**cells):
    return workbook(lambda sheet: [sheet.__setitem__(*cell) for cell in cells.items()], Sheet=ROWS)


def written(write):
    with xlsxwriter.Workbook(data := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(ROWS):
            sheet.write_row(index, 0, row)
        write(book, sheet)
    return data.getvalue()


def test_numbers_as_text_and_stored_formula_values():
    assert contents(read(changed(C2="1’200", B2=" 3 "))) == EXPECTED
    assert (
        contents(read(written(lambda _, sheet: sheet.write_formula("C2", "=2*600", None, 1200)))) == EXPECTED
    )
    assert (
        contents(
            read(
                written(
                    lambda book, sheet: sheet.write_rich_string(
                        "A2", "No", book.add_format({"bold": 1}), "rth"
                    )
                )
            )
        )
        == EXPECTED
    )


def test_a_stored_number_is_never_ambiguous_and_loses_its_binary_noise():
    votes = read(changed(C2=1.234, C3=0.1 + 0.2, D3="1.234,5")).election.votes.rows()
    assert votes == [[Fraction("1.234"), None], [Fraction("0.3"), Fraction("1234.5")]]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"C3": "=7*100"}, "cell C3: South / Red: The formula =7*100 has no stored value"),
        ({"C3": "#DIV/0!"}, "the error #DIV/0!"),
        ({"C3": True}, "not a number"),
        ({"C3": datetime.date(2023, 2, 1)}, "date or time 2023-02-01"),
        ({"A3": datetime.date(2023, 2, 1)}, 'name "2023-02-01" is a date'),
        ({"A3": "#REF!"}, "#REF!"),
    ],
)
def test_cells_that_hold_no_figure_or_name(cells, words):
    assert words in str(refusal(read, changed(**cells)))


def test_the_zero_that_a_library_stores_for_a_formula_is_no_vote():
    assert "no stored value" in str(
        refusal(read, written(lambda _, sheet: sheet.write_formula("C2", "=2*600")))
    )


def test_an_uncalculated_total_is_not_checked():
    assert contents(read(changed(A4="Total", B4="=SUM(B2:B3)", C4="=SUM(C2:C3)"))) == EXPECTED


def test_a_column_formatted_as_per_cent_is_no_party():
    def change(sheet):
        sheet["E1"], sheet["E2"], sheet["E3"] = "Quote", 0.452, 0.5
        sheet["E2"].number_format = sheet["E3"].number_format = "0.0%"

    reading = read(workbook(change, Sheet=ROWS))
    assert contents(reading) == EXPECTED
    assert '"Quote" was left out' in said(reading)


def test_hidden_rows_and_columns_count_and_are_named():
    def change(sheet):
        sheet.row_dimensions[3].hidden = sheet.column_dimensions["D"].hidden = True

    reading = read(workbook(change, Sheet=ROWS))
    assert contents(reading) == EXPECTED
    assert 'all the same: "South" and "Green"' in said(reading)


def test_merged_headings():
    def change(sheet):
        for cells in ("A1:D1", "A2:A3", "B2:B3", "C2:D2"):
            sheet.merge_cells(cells)

    rows = [["Wahl 2023"], ["Wahlkreis", "Sitze", "Parteistimmen"], [None, None, "Red", "Green"], *ROWS[1:]]
    assert contents(read(workbook(change, Sheet=rows))) == EXPECTED


@pytest.mark.parametrize(
    "sheets",
    [
        {"Info": [["Read me"], ["Stand", 2023]], "Empty": [], "Data": ROWS},
        {"One": SEATS, "Two": VOTES},
        {"Stimmen": VOTES, "Sitze": [["North", "South"], [3, 4]]},
        {"Stimmen": VOTES, "Sitze": SEATS[1:]},
    ],
)
def test_the_votes_and_the_seats_are_found_among_the_sheets(sheets):
    assert contents(read(workbook(**sheets))) == EXPECTED


def test_a_faulty_sheet_never_yields_to_last_elections():
    book = workbook(Now=[*ROWS, ["East", "x", 1]], Before=ROWS)
    (fault,) = refusal(read, book).faults
    assert (fault.option, fault.choices) == ("sheet", ("Now", "Before"))
    assert contents(read(book, sheet="before")) == contents(read(book, sheet="2")) == EXPECTED
    assert 'no sheet "Later"' in str(refusal(read, book, sheet="Later"))
