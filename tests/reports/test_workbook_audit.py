"""A workbook's cells against regenerated ones. LibreOffice's files are in test_workbook_libreoffice.py."""

import io
import re
from itertools import cycle
from pathlib import Path
from zipfile import ZipFile

import pytest

from biprop import messages
from biprop.messages import LANGUAGES
from biprop.readers.formats.own_workbook.votes import EditedInput
from biprop.readers.inputs import Document
from biprop.reports.workbook.report import render
from biprop.tasks.workbook_audit import Alterations, alterations
from tests.support import workbook_cases as cases
from tests.support.spreadsheet import cell_of, edited, opened, saved

LOWER, UPPER = "Lower apportionment", "Upper apportionment"
FORMAT_1 = Path(__file__).parents[1] / "compatibility" / "format-1" / "allocated" / "report.xlsx"


def report(name="quorum", language="en"):
    return render(cases.everything()[name], language)


def audit(data):
    return alterations(Document("report.xlsx", data))


def altered(data):
    return {sheet.name: list(sheet.cells) for sheet in audit(data).sheets}


def rewritten(data, part, pattern, replacement):
    """With the XML changed, so that the other formulas keep their values."""
    with ZipFile(io.BytesIO(data)) as old, ZipFile(file := io.BytesIO(), "w") as new:
        assert re.search(pattern, old.read(part).decode())
        for name in old.namelist():
            text = old.read(name).decode()
            new.writestr(name, re.sub(pattern, replacement, text) if name == part else text)
    return file.getvalue()


@pytest.mark.slow
@pytest.mark.parametrize(("name", "language"), list(zip(cases.everything(), cycle(LANGUAGES))))
def test_an_honest_workbook_is_not_accused(name, language):
    data = report(name, language)
    for version in data, edited(data), saved(opened(data)):
        assert audit(version) == Alterations()


def test_a_workbook_of_format_1_is_compared():
    """If this fails after a change to the sheets, raise LAYOUT and keep comparing the first one."""
    assert audit(FORMAT_1.read_bytes()) == Alterations()
    book = opened(FORMAT_1.read_bytes(), formulas=True)
    book.worksheets[3]["C5"] = 1
    assert altered(saved(book)) == {book.sheetnames[3]: [(4, 2)]}


def test_other_wording_is_no_alteration(monkeypatch):
    data, today = report(), messages.catalogue
    monkeypatch.setattr(
        messages, "catalogue", lambda *place: {key: f"New {text}" for key, text in today(*place).items()}
    )
    assert audit(data) == Alterations()


def test_another_layout_is_not_compared(monkeypatch):
    data = edited(report(), (UPPER, "North", "Red", 1))
    monkeypatch.setattr("biprop.tasks.workbook_audit.LAYOUT", 2)
    assert audit(data) == Alterations(cells_compared=False)


def test_remarks_between_the_figures_are_no_alteration():
    book = opened(report())
    book[UPPER].insert_rows(6)
    book[UPPER]["A6"] = "Checked on Monday"
    book["Recalculation"].insert_cols(2)
    assert audit(saved(book)) == Alterations()


def test_an_edited_vote_is_named():
    assert audit(edited(report(), ("Votes", "South", "Blue", 12))).inputs == (EditedInput("South", "Blue"),)


@pytest.mark.parametrize("sheet", ["Votes", "Seats"])
def test_swapped_totals_are_found(sheet):
    book = opened(report())
    red, green = (cell_of(book[sheet], "Total", party) for party in ("Red", "Green"))
    red.value, green.value = green.value, red.value
    assert altered(saved(book)) == {sheet: [(7, 2), (7, 3)]}


@pytest.mark.slow
@pytest.mark.parametrize(
    "formula", ["=Votes!D5/$G5", "=Seats!C5/$G5", "=Votes!C5*$G5", "=Votes!C5/$G5+1", 12100 / 9, None]
)
def test_a_replaced_formula_is_found(formula):
    assert altered(edited(report(), (UPPER, "North", "Red", formula))) == {UPPER: [(4, 2)]}


def test_a_check_that_can_no_longer_fail_is_found():
    data = rewritten(report(), "xl/worksheets/sheet6.xml", "✗ FAILS", "✓ FAILS")
    assert list(altered(data)) == ["Recalculation"]


def test_a_forged_value_of_a_formula_is_found():
    data = rewritten(report(), "xl/worksheets/sheet3.xml", r"<v>21550(\.0)?</v>", "<v>0</v>")
    assert altered(data) == {"Votes": [(7, 2)]}


def test_swapped_headings_and_a_missing_sheet_are_found():
    book = opened(report(), formulas=True)
    book[UPPER]["C4"], book[UPPER]["D4"] = "Green", "Red"
    book.remove(book["Recalculation"])
    assert altered(saved(book))["Recalculation"] == []
    assert altered(saved(book))[UPPER] == [(3, 2), (3, 3)]


def test_the_shared_formulas_of_excel_are_understood():
    part = "xl/worksheets/sheet4.xml"
    data = rewritten(report(), part, r"<f>Votes!C5/", '<f t="shared" ref="C5:F5" si="0">Votes!C5/')
    data = rewritten(data, part, r"<f>Votes![D-F]5/\$G5</f>", '<f t="shared" si="0"/>')
    assert audit(data) == Alterations()
