"""The Excel report as it is stored, which is what pandas and viewers without formulas see."""

import io
import tempfile
import time
import zipfile
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

from biprop.errors import InputError
from biprop.law.allocate import allocate
from biprop.law.allocation import pending_ties
from biprop.messages import LANGUAGES
from biprop.model.election import Election, Votes
from biprop.model.rules import Rules, rules_title
from biprop.reports.workbook import book as workbook
from biprop.reports.workbook.report import render, showing
from biprop.version import __version__
from tests.support import workbook_cases as cases
from tests.support.paths import ELECTIONS
from tests.support.spreadsheet import cell_of, failing, opened, texts


def shown(name, language="en"):
    return opened(render(cases.everything()[name], language))


@pytest.mark.slow
@pytest.mark.parametrize("folder", ELECTIONS, ids=lambda folder: folder.name)
def test_pandas_finds_the_official_seats_also_in_the_formulas(folder):
    official = pd.read_csv(folder / "official-seats.csv", index_col=0).fillna(0)
    data = io.BytesIO(render(cases.real()[folder.name], "en"))
    sheets = pd.read_excel(data, sheet_name=None, header=3, index_col=0)
    assert (sheets["Seats"].loc[official.index, official.columns] == official).all(axis=None)
    assert (sheets["Result"].loc[official.columns, "Seats"] == official.sum()).all()
    upper, lower = sheets["Upper apportionment"], sheets["Lower apportionment"]
    assert (upper.loc["Quotient, rounded", official.columns] == official.sum()).all()
    rounded = lower[lower.iloc[:, 0] == "Seats"][official.columns].to_numpy()[:-1]
    assert (rounded == official.loc[sheets["Seats"].index[: len(official)]].to_numpy()).all()


@pytest.mark.slow
@pytest.mark.parametrize("name", cases.allocated())
def test_every_stored_check_holds(name):
    book = shown(name)
    assert failing(book) == set()
    assert any(text.startswith("✓ The recalculation agrees") for text in texts(book["Result"]))


def test_stored_checks_are_computed_and_not_assumed():
    right = cases.allocated()["standard"]
    wrong = replace(right, seats=right.seats + np.array([[1, -1, 0], [-1, 1, 0], [0, 0, 0]]))
    book = opened(render(wrong, "en"))
    assert failing(book) == {("North", "Quotients"), ("South", "Quotients")}
    assert any(text.startswith("✗ The recalculation FAILS") for text in texts(book["Result"]))
    wrong = showing(right, Fraction(1000), right.divisors)
    assert ("Red", "Upper apportionment") in failing(opened(render(wrong, "en")))


def test_what_follows_from_the_published_figures_is_a_formula():
    book = opened(render(cases.allocated()["quorum"], "en"), formulas=True)
    upper, lower = book["Upper apportionment"], book["Lower apportionment"]
    steps = ("North", "Sum of voter numbers", "Share in best district", "Quorum met", "Quotient, rounded")
    live = [cell_of(upper, step, "Red") for step in steps]
    live += [cell_of(lower, "North", "Red", below) for below in range(3)]
    live += [cell_of(book[sheet], "Total", "Red") for sheet in ("Votes", "Seats")]
    assert {cell.data_type for cell in live} == {"f"}
    typed = [cell_of(book[sheet], "North", "Red") for sheet in ("Votes", "Seats")]
    typed += [cell_of(upper, "Election key", "Total"), cell_of(lower, "North", "District divisor")]
    assert {cell.data_type for cell in typed} == {"n"}


def test_a_quotient_near_a_signpost_shows_enough_digits():
    near = cases.election([[249999, 250001], [1, 1]], (5, 0))
    lower = opened(render(allocate(near, Rules()), "en"))["Lower apportionment"]
    for party, seats in ("Red", 2), ("Green", 3):
        quotient = cell_of(lower, "North", party, below=1)
        places = len(quotient.number_format.rpartition(".")[2])
        assert abs(round(quotient.value, places) - seats) < 0.5


@pytest.mark.parametrize("unpacked", [True, False])
def test_the_same_input_gives_the_same_bytes_at_any_time(monkeypatch, unpacked):
    monkeypatch.setattr(workbook, "_MOST_CELLS_UNPACKED", 10**6 * unpacked)
    first = render(cases.real()["zug-2018"], "de")
    monkeypatch.setattr(time, "time", lambda: 2e9)
    assert render(cases.real()["zug-2018"], "de") == first
    with zipfile.ZipFile(io.BytesIO(first)) as archive:
        assert {part.date_time[0] for part in archive.infolist()} == {1980}
        assert archive.read("docProps/core.xml").count(b"2000-01-01") == 2


def test_a_streamed_workbook_holds_the_same(monkeypatch):
    usual = shown("awkward names")
    monkeypatch.setattr(workbook, "_MOST_CELLS_UNPACKED", 0)
    assert [list(sheet.values) for sheet in shown("awkward names")] == [list(sheet.values) for sheet in usual]


@pytest.mark.slow
def test_a_large_workbook_touches_no_temporary_file(monkeypatch, tmp_path):
    votes = Votes.of(np.random.default_rng(1).integers(1000, 10**6, (170, 100)).tolist())
    names = [tuple(f"{kind} {number}" for number in range(size)) for kind, size in (("D", 170), ("P", 100))]
    allocation = allocate(Election(*names, (5,) * 170, votes), Rules())
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))  # so that any use of it fails
    seats = pd.read_excel(io.BytesIO(render(allocation, "en")), "Seats", header=3, index_col=0)
    assert seats["Total"].tolist()[:171] == [5] * 170 + [850]


def test_names_stay_text():
    book = opened(render(cases.allocated()["awkward names"], "en"), formulas=True)
    cells = [cell for sheet in book for row in sheet for cell in row if cell.value in cases.AWKWARD_NAMES]
    assert {cell.value for cell in cells} == set(cases.AWKWARD_NAMES)
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None)}


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", ["flags", "candidates", "uncontested", "bounds", "lot pending"])
def test_it_states_version_rules_and_checksum_and_is_set_up_for_print(name, language):
    book = shown(name, language)
    first = " ".join(texts(book.worksheets[0]))
    rules = rules_title(cases.everything()[name].rules).text(language)
    assert all(fact in first for fact in (__version__, "5e" * 32, rules))
    for sheet in book.worksheets[:-1]:
        assert sheet.freeze_panes and sheet.print_title_rows
        assert sheet.page_setup.scale or sheet.sheet_properties.pageSetUpPr.fitToPage


def test_the_sheets_use_the_statutes_terms():
    names = ["Ergebnis", "Sitze", "Stimmen", "Oberzuteilung", "Unterzuteilung", "Nachrechnung"]
    assert [sheet.title for sheet in shown("quorum", "de") if sheet.sheet_state == "visible"] == names


@pytest.mark.parametrize(
    ("name", "warning"),
    [("flags", "PARTIAL COUNT · TEST DATA"), ("trial draw", "TRIAL DRAW"), ("impossible", "NOT A RESULT")],
)
def test_warnings_head_every_sheet(name, warning):
    assert all(warning in sheet["A3"].value for sheet in shown(name).worksheets[:-1])


@pytest.mark.parametrize("name", cases.unfinished())
def test_without_a_result_there_are_no_seats_and_no_checks(name):
    book, allocation = shown(name), cases.unfinished()[name]
    assert set(book.sheetnames) <= {"No result", "Votes", "Candidates", "biprop-record"}
    reasons = [tie.question for tie in pending_ties(allocation)] or allocation.conflict.reasons
    assert {str(reason) for reason in reasons} <= set(texts(book["No result"]))
    assert "elected" not in [text for sheet in book.worksheets[:-1] for text in texts(sheet)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "district", "remark"),
    [
        ("lifted", "North", "winner’s seat: Red"),
        ("bounds", "East", "at minimum or maximum: Pink"),
        ("winner dropped", "South", "no winner’s seat possible"),
        ("uncontested", "East", "no list"),
        ("standard lot", "South", "by lot: Red and Green"),
    ],
)
def test_special_seats_are_named_in_words(name, district, remark):
    assert remark in next(row for row in shown(name)["Seats"].values if row[0] == district)[-1]


def test_candidates_are_shown_with_substitutes_and_vacant_seats():
    rows = [row[2:4] for row in shown("candidates")["Candidates"].values][4:]
    assert rows == [
        *[(name, "elected") for name in ("Red 1", "Red 2")],
        *[(name, "substitute 1 (tied, order open)") for name in ("Red 3", "Red 4")],
        ("Red 5", "substitute 3"),
        ("Green 1", "elected"),
        (None, "1 vacant seat"),
        *[(name, "not elected") for name in ("Blue 2", "Blue 1")],
    ]


def test_a_table_beyond_excels_limits_is_refused(monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 12)
    with pytest.raises(InputError, match="too large for a workbook"):
        shown("quorum")
