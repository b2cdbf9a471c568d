"""The Excel report, recalculated in real LibreOffice."""

import re
from itertools import cycle
from types import SimpleNamespace

import pytest

from biprop.messages import LANGUAGES
from biprop.readers.inputs import Document
from biprop.reports.workbook.report import render
from biprop.tasks.workbook_audit import Alterations, alterations
from tests.support import workbook_cases as cases
from tests.support.spreadsheet import (
    cell_of,
    converted,
    edited,
    failing,
    needs_libreoffice,
    opened,
    read_back,
    texts,
)

pytestmark = [needs_libreoffice, pytest.mark.slow]

# LibreOffice takes a second for each file, and these cases have no formula that the others lack.
SAME_FORMULAS = re.compile(
    "(down|harmonic|stationary.*) upper lot|stationary:0.3 lot|stationary:1/3|lot|trial draw|flags|lifted"
    "|first place open|winner named|rounded voter numbers|quorum|nothing contested|fallback"
)
# The case, the cell with its new value, and the checks that must then fail: no others may.
EDITS = {
    "harmless": ("quorum", ("Votes", "North", "Red", 12101), set()),
    "vote": ("quorum", ("Votes", "East", "Green", 1400), {("East", "Quotients")}),
    "quorum": (
        "quorum",
        ("Votes", "East", "Pink", 460),
        {("Pink", "Quorum"), ("Pink", "Upper apportionment")},
    ),
    "tied vote": ("standard lot", ("Votes", "North", "Red", 69.999), {("North", "Quotients")}),
    "winner": (
        "lifted",
        ("Votes", "North", "Green", 52),
        {("North", "Quotients"), ("North", "Strongest list")},
    ),
    "seat": ("lot", ("Seats", "North", "Red", 3), {("North", "Quotients"), ("North", "Sum"), ("Red", "Sum")}),
    "text": ("lot", ("Votes", "South", "Red", "many"), {("South", "Quotients")}),
}


@pytest.fixture(scope="module")
def stored():
    names = [name for name in (*cases.real(), *cases.allocated()) if not SAME_FORMULAS.fullmatch(name)]
    return {
        name: render(cases.everything()[name], language) for name, language in zip(names, cycle(LANGUAGES))
    }


def with_edit(name):
    case, change, _ = EDITS[name]
    return edited(render(cases.allocated()[case], "en"), change)


@pytest.fixture(scope="module")
def recalculated(stored, tmp_path_factory):
    edits = {f"edit {name}": with_edit(name) for name in EDITS}
    return converted(stored | edits | {"stale": stale()}, tmp_path_factory.mktemp("libreoffice"))


def stale():
    """A report whose stored total is wrong."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("biprop.reports.workbook.votes.math", SimpleNamespace(fsum=lambda figures: 7))
        return render(cases.allocated()["quorum"], "en")


def test_libreoffice_really_recalculates(recalculated):
    totals = [
        cell_of(opened(data)["Votes"], "North", "Total").value for data in (stale(), recalculated["stale"])
    ]
    assert totals == [7, sum(cases.ORDINARY[0])]


def test_every_recalculated_value_is_the_stored_one(stored, recalculated):
    for name, data in stored.items():
        after = opened(recalculated[name])
        for sheet in opened(data):
            cells = {cell.coordinate: cell.value for row in sheet for cell in row if cell.value is not None}
            found = {place: after[sheet.title][place].value for place in cells}
            near = {
                at: each if isinstance(each, str) else pytest.approx(each, rel=1e-12)
                for at, each in cells.items()
            }
            assert found == near, (name, sheet.title)
            assert not any(text.startswith("✗") for text in texts(sheet)), name


def test_the_reports_that_libreoffice_saved_read_back(stored, recalculated):
    for name, data in stored.items():
        before, after = read_back(data), read_back(recalculated[name])
        assert cases.facts(after.election) == cases.facts(cases.everything()[name].election), name
        assert (after.rules, after.decisions, after.claim) == (before.rules, before.decisions, before.claim)
        assert after.remarks == ()
        assert alterations(Document("report.xlsx", recalculated[name])) == Alterations(), name


@pytest.mark.parametrize("name", EDITS)
def test_an_edit_fails_just_the_right_checks(name, recalculated):
    book, expected = opened(recalculated[f"edit {name}"]), EDITS[name][2]
    assert failing(book) == expected
    assert any(text.startswith("✗" if expected else "✓") for text in texts(book["Result"]))


def test_only_the_typed_cell_is_accused_and_not_what_follows_from_it(recalculated):
    (sheet,) = alterations(Document("report.xlsx", recalculated["edit seat"])).sheets
    assert (sheet.name, sheet.cells) == ("Seats", ((4, 2),))


def test_the_failing_check_names_the_list(recalculated):
    assert "✗ Green" in texts(opened(recalculated["edit vote"])["Recalculation"])


def test_failing_cells_are_red_and_numbers_follow_the_language(tmp_path):
    german, french = (render(cases.allocated()["quorum"], language) for language in ("de", "fr"))
    books = {"de": german, "fr": french, "vote": with_edit("vote"), "quorum": with_edit("quorum")}
    pages = {name: page.decode() for name, page in converted(books, tmp_path, "html").items()}
    red = {
        name: [re.sub("<.*?>", "", cell) for cell in re.findall(r'bgcolor="#B3261E"[^>]*>(.*?)</td>', page)]
        for name, page in pages.items()
    }
    assert red["de"] == red["fr"] == []
    assert [text for text in red["vote"] if "FAILS" not in text] == ["0", "✗ Green"]
    assert [text for text in red["quorum"] if "FAILS" not in text] == ["1"]
    assert ">12’100<" in pages["de"] and ">1’344.44<" in pages["de"]
    assert ">12\u202f100<" in pages["fr"] and ">1\u202f344,44<" in pages["fr"]
