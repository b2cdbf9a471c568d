import datetime
import sys

import openpyxl
import pytest
from openpyxl.comments import Comment

from biprop.errors import InputError
from biprop.readers.grids.cells import Broken, Date, Stored
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.load import read_documents
from tests.readers.test_onegov import EXPORT, as_workbook
from tests.support.other_workbooks import compound, ods, ods_content, ods_row, record, xls_stream
from tests.support.sheet_cases import workbook
from tests.support.spreadsheet import converted, needs_libreoffice, saved

ROWS = [["district", "seats", "Red", "Grün"], ["North", 3, 1200, 300]]
XLS, ODS = compound(xls_stream(ROWS)), ods(ods_content(ROWS))
TABLES = {
    "votes": [["district", "Red", "Grün"], ["North", 1200, 300]],
    "district-seats": [["district", "seats"], ["North", 3]],
    "candidates": [["district", "party", "name", "votes"], ["North", "Red", "Abt Zoë", 700]],
    "official-seats": [["district", "Red", "Grün"], ["North", 2, 1]],
    "official-divisors": [["kind", "name", "divisor"], ["district", "North", 512.5], ["party", "Red", 1]],
}


def read(data):
    return read_documents([Document("votes", data)], ReadOptions())


def all_kinds_of_cell():
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.append(["Grün  Blau\nRot", 1200, 1.234, "1.234", "=0.1+0.2", '=""', '="x"'])
    sheet.append([])
    sheet.append([0.35, datetime.date(2023, 2, 12), "=1/0", None, "merged", None, 7])
    sheet["A3"].number_format = "0%"
    sheet["B1"].comment = Comment("99", "Someone")
    sheet.merge_cells("E3:F3")
    sheet.row_dimensions[3].hidden = sheet.column_dimensions["B"].hidden = True
    book.create_sheet("Old").sheet_state = "hidden"
    return saved(book)


@pytest.fixture(scope="module", params=["xls", "ods"])
def by_libreoffice(request, tmp_path_factory):
    books = {name: workbook(Sheet=rows) for name, rows in TABLES.items()}
    books |= {"cells": all_kinds_of_cell(), "onegov": as_workbook(EXPORT)}
    return request.param, converted(books, tmp_path_factory.mktemp(request.param), request.param)


@pytest.mark.slow
@needs_libreoffice
def test_cells_are_what_they_are_in_xlsx(by_libreoffice):
    sheet, old = read_grids(Document("any", by_libreoffice[1]["cells"]))
    assert list(map(list, sheet.rows)) == [
        ["Grün  Blau Rot", "1200", "1.234", "1.234", "0.3", "", "x"],
        [],
        ["35%", "2023-02-12", "#DIV/0!", "", "merged", "", "7"],
    ]
    assert [type(sheet[at]) for at in ((0, 2), (0, 3), (2, 1), (2, 2))] == [Stored, str, Date, Broken]
    assert (sheet.hidden, sheet.hidden_rows, sheet.hidden_columns) == (False, {2}, {1})
    assert (old.sheet, old.hidden) == ("Old", True)


@pytest.mark.slow
@needs_libreoffice
def test_every_table_of_a_folder(by_libreoffice):
    kind, files = by_libreoffice
    dossier = read_documents([Document(f"{name}.{kind}", files[name]) for name in TABLES], ReadOptions())
    assert (dossier.election.votes.rows(), dossier.election.district_seats) == ([[1200, 300]], (3,))
    assert [(person.name, person.votes) for person in dossier.election.candidates] == [("Abt Zoë", 700)]
    assert dossier.claim.seats == {("North", "Red"): 2, ("North", "Grün"): 1}
    assert dossier.claim.district_divisors == {"North": 512.5}


@pytest.mark.slow
@needs_libreoffice
def test_a_onegov_export_saved_again(by_libreoffice):
    assert read(by_libreoffice[1]["onegov"]).election.votes.rows() == [[1300, 1100], [None, 60]]


@pytest.mark.parametrize("data", [XLS, ODS], ids=["xls", "ods"])
def test_votes(data):
    assert read(data).election.votes_by_name() == {"North": {"Red": 1200, "Grün": 300}}


def test_repeated_rows_and_cells_of_an_ods():
    more = ods_row("", rows=2) + ods_row("", 5, rows=2, columns=2) + ods_row("", rows=10**6, columns=10**4)
    (grid,) = read_grids(Document("any", ods(ods_content([["a"]], more))))
    assert grid.rows == [("a",), (), (), ("", "", "5", "5"), ("", "", "5", "5")]


REFUSED = {
    "xls cut off": (XLS[:3000], "damaged"),
    "xls without sheets": (compound(xls_stream(ROWS, sheets=0)), "neither a spreadsheet"),
    "xls password": (compound(xls_stream(ROWS, common=record(0x2F, bytes(6)))), "password"),
    "xlsx password": (compound(b"", "EncryptedPackage"), "password"),
    "doc": (compound(b"", "WordDocument"), "neither a spreadsheet"),
    "ods cut off": (ods(ods_content(ROWS)[:-30]), "damaged"),
    "ods password": (ods(b"\x01", "<manifest><encryption-data/></manifest>"), "password"),
    "odt": (ods(ods_content(ROWS).replace(b"spreadsheet", b"text")), "neither a spreadsheet"),
    "ods formula": (
        ods(ods_content(ROWS).replace(b'value-type="float" value="300"><p>300</p>', b'formula="of:=1+2">')),
        "=1+2 has no stored value",
    ),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refusals(name):
    with pytest.raises(InputError) as error:
        read(REFUSED[name][0])
    assert REFUSED[name][1] in str(error.value)


def test_without_the_library_for_xls(monkeypatch):
    monkeypatch.setitem(sys.modules, "xlrd", None)
    monkeypatch.delitem(sys.modules, "biprop.readers.grids.xls", raising=False)
    with pytest.raises(InputError, match=r"xlrd.*save it as \.xlsx"):
        read(XLS)
