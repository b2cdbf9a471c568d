"""The round of the entry sheets: written, filled in as a commune would, and read."""

import io
import re
import zipfile
from dataclasses import replace

import pytest

from biprop.errors import InputError
from biprop.messages import LANGUAGES
from biprop.model.dossier import Dossier
from biprop.model.election import Candidate, Election, Looks, Votes
from biprop.model.rules import Rules
from biprop.model.units import Ballots, CountingUnit
from biprop.readers.formats import entry_sheet
from biprop.readers.formats.marks import format_of
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.load import read_documents
from biprop.tasks.entry_sheets import EntrySheetsRequest, entry_sheet_files, write_entry_sheets
from tests.support.spreadsheet import converted, needs_libreoffice, opened, saved

ELECTION = Election(
    ("Nord", "Süd"),
    ("Rot", "=Grün"),
    (2, 1),
    Votes.of([[0, 0], [None, 0]]),
    candidates=(
        Candidate("Nord", "Rot", "Abt Zoë", 0, 2, "1980", "Wirtin", "Au", "0102", "01"),
        Candidate("Nord", "Rot", "Baur Urs", 0, 1),
        Candidate("Nord", "=Grün", "Caduff Eva", 0, 1),
        Candidate("Süd", "=Grün", "Dubois Luc", 0, 1),
    ),
    looks=Looks("Rat", "2030-03-03", party_ids={"Rot": "01"}),
    units=(CountingUnit("Nord", "Au/Ost", id="0011"), CountingUnit("Nord", "Bach")),
)
# Voters and ballots; Baur, Abt, additional and party votes; Caduff, additional and party votes; blank votes.
AU = [200, 103, 1, 2, 100, 50, 60, 10, 120, 65, 5, 70, 10]
FIRST = "votes/1 Nord - Au-Ost.xlsx"


def sheets(language="en", election=ELECTION, rules=None):
    return entry_sheet_files(Dossier(election, rules), language)


def fields(sheet):
    return [cell for cell in sheet["C"] if not cell.protection.locked]


def filled(data, figures, change=lambda sheet: None):
    book = opened(data, formulas=True)
    for cell, figure in zip(fields(book.active), figures, strict=True):
        cell.value = figure
    change(book.active)
    return saved(book)


def with_figure(at, figure):
    return [*AU[:at], figure, *AU[at + 1 :]]


def read(data):
    document = Document("au.xlsx", data)
    assert format_of(document) == "entry_sheet"
    return entry_sheet.read([document], ReadOptions()).election


REPORT = CountingUnit(
    "Nord",
    "Au/Ost",
    True,
    {"Rot": 120, "=Grün": 70},
    {"Rot": 10, "=Grün": 5},
    {("Rot", "Baur Urs"): 50, ("Rot", "Abt Zoë"): 60, ("=Grün", "Caduff Eva"): 65},
    Ballots(200, 103, 1, 2, 100, 10),
    "0011",
    "au.xlsx",
)


def test_each_unit_gets_a_sheet_and_a_district_without_units_one():
    assert list(sheets()) == ["units.csv", FIRST, "votes/2 Nord - Bach.xlsx", "votes/3 Süd.xlsx"]
    assert sheets() == sheets()


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_filled_sheet_is_its_units_report(language):
    election = read(filled(sheets(language)[FIRST], AU))
    assert (election.units, election.district_seats, election.looks) == ((REPORT,), (2,), ELECTION.looks)
    assert election.votes_by_name() == {"Nord": {"Rot": 120, "=Grün": 70}}
    assert election.candidates[1] == Candidate(
        "Nord", "Rot", "Abt Zoë", 60, 2, "1980", "Wirtin", "Au", "0102", "01"
    )


def test_only_whole_numbers_can_be_typed_and_only_into_the_fields():
    sheet = opened(sheets()[FIRST]).active
    (rule,) = sheet.data_validations.dataValidation
    unlocked = [cell for row in sheet for cell in row if not cell.protection.locked]
    assert sheet.protection.sheet and unlocked == fields(sheet)
    assert rule.type == "whole" and all(cell.coordinate in rule.sqref for cell in unlocked)


@pytest.mark.parametrize(
    ("figures", "words"),
    [
        ([None] * len(AU), ""),
        (with_figure(7, None), "Empty fields: 1, starting with C20"),
        (with_figure(0, "-"), "C11"),
    ],
)
def test_a_sheet_with_an_empty_field_is_outstanding(figures, words):
    election = read(filled(sheets()[FIRST], figures))
    assert election.units == (CountingUnit("Nord", "Au/Ost", False, id="0011", file="au.xlsx"),)
    assert election.votes.rows() == [[0, 0]]
    assert [words in notice.text() for notice in election.remarks] == ([True] if words else [])


@pytest.mark.parametrize("figure", [12.5, -3, "zwölf", "=10+50", "#REF!"])
def test_a_bad_figure_is_refused_by_its_cell(figure):
    with pytest.raises(InputError, match=r"au\.xlsx.*C19"):
        read(filled(sheets()[FIRST], with_figure(6, figure)))


def add_candidate(sheet):
    sheet.insert_rows(20)
    sheet["B20"], sheet["C20"] = "Egli", 7


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda sheet: sheet.delete_rows(19), "were changed"),
        (lambda sheet: sheet.insert_cols(4), "were changed"),
        (lambda sheet: sheet.cell(7, 3, ""), "C7.*were changed"),
        (lambda sheet: sheet.cell(19, 2, "Baur Urs"), "B19.*were changed"),
        (add_candidate, 'C20: "7" stands outside'),
        (lambda sheet: sheet.cell(1, 6, 2), "has format 2"),
        (lambda sheet: sheet.parent.copy_worksheet(sheet), "several entry sheets"),
    ],
)
def test_a_sheet_that_was_rebuilt_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        read(filled(sheets()[FIRST], AU, change))


def test_namesakes_on_a_list_stay_apart_and_odd_names_make_safe_files():
    twins = (Candidate("../CON", "Rot", "Abt", 0, 0),) * 2
    units = tuple(CountingUnit("../CON", name) for name in ("a:b", "a?b", "x" * 300))
    files = sheets(
        election=Election(("../CON",), ("Rot",), (2,), Votes.of([[0]]), candidates=twins, units=units)
    )
    assert list(files)[1:] == ["votes/1 CON - a-b.xlsx", "votes/2 CON - a-b.xlsx", f"votes/3 {'x' * 50}.xlsx"]
    assert [person.name for person in read(files["votes/1 CON - a-b.xlsx"]).candidates] == [
        "Abt (1)",
        "Abt (2)",
    ]


def test_sheets_are_never_written_among_other_files(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    for folder in tmp_path, tmp_path / "notes.txt":
        with pytest.raises(InputError, match="new or empty folder"):
            write_entry_sheets(EntrySheetsRequest(Dossier(ELECTION), folder))
    assert [path.name for path in tmp_path.iterdir()] == ["notes.txt"]


def verdicts(data):
    sheet = opened(data).active
    return [cell.value for cell in (sheet["A2"], *sheet["D"]) if cell.value]


@pytest.mark.slow
@needs_libreoffice
def test_the_checks_in_libreoffice_and_its_saved_files(tmp_path):
    blank = sheets()[FIRST]
    cases = {"right": AU, "half": with_figure(8, None), "slip": with_figure(8, 1200)}
    cases |= {"ballots": with_figure(1, 203)}
    books = {name: filled(blank, figures) for name, figures in cases.items()}
    books["one vote"] = filled(sheets(rules=Rules("plain"))[FIRST], [*AU[:5], 50, 60, 60, 30, 30, 10])
    books = converted(books | {"blank": blank}, tmp_path)
    right, wrong = "✓ Correct", "✗ Something does not add up. See the red note below."
    assert verdicts(books["blank"]) == verdicts(blank) == ["Not complete yet. Empty fields: 13"]
    assert verdicts(books["right"]) == ["✓ Complete, and all sums are right.", *[right] * 5]
    assert verdicts(books["one vote"]) == ["✓ Complete, and all sums are right.", *[right] * 3]
    assert verdicts(books["half"]) == ["Not complete yet. Empty fields: 1", *[right] * 3]
    assert [text for text in verdicts(books["slip"]) if text != right] == [
        wrong,
        "✗ Candidates’ and additional votes make 120, not 1200.",
        "✗ Party votes and blank votes make 1280, but the valid ballots give 200.",
    ]
    assert verdicts(books["ballots"])[:3] == [
        wrong,
        "✗ There are more ballots than eligible voters.",
        "✗ Blank, invalid and valid ballots make 103, but 203 were received.",
    ]
    for data in books["right"], converted({"right": filled(blank, AU)}, tmp_path, "ods")["right"]:
        assert read(data).units == (REPORT,)


def test_no_formula_is_stored_with_its_equals_sign():
    xml = zipfile.ZipFile(io.BytesIO(sheets()[FIRST])).read("xl/worksheets/sheet1.xml").decode()
    starts = re.findall(r"<(?:f|formula\d?)>(.)", xml)
    assert len(starts) > 5 and "=" not in starts


@pytest.mark.parametrize(
    ("then", "now", "is_refused"),
    [
        (Looks("Rat", "2026-03-08"), Looks("Rat", "2030-03-03"), True),
        (Looks("Probe", "24.2.2030"), Looks("Rat", "2030-03-03"), True),
        (Looks("Rat 2026"), Looks("Rat", "2030-03-03"), True),
        (Looks("Rat 2026"), Looks("Rat 2030"), True),
        (Looks("Conseil", "3.3.2030"), Looks("Rat", "2030-03-03"), False),
        (Looks("Rat 2030"), Looks("Rat", "2030-03-03"), False),
        (Looks(), Looks("Rat", "2030-03-03"), False),
    ],
)
def test_a_sheet_of_an_earlier_election_does_not_count_unasked(then, now, is_refused):
    au, bach = (sheets(election=replace(ELECTION, looks=looks)) for looks in (then, now))
    files = [
        Document("au.xlsx", filled(au[FIRST], AU)),
        Document("bach.xlsx", bach["votes/2 Nord - Bach.xlsx"]),
    ]
    options = ReadOptions()
    if is_refused:
        with pytest.raises(InputError) as refused:
            read_documents(files, options)
        ((fault,), name) = refused.value.faults, then.date or then.title
        assert fault.file == "au.xlsx" and f"is for “{name}”, but bach.xlsx is for" in fault.text()
        options = ReadOptions(keep=fault.remedies[0].choices)
    assert read_documents(files, options).election.votes.rows() == [[120, 70]]
