"""report.xlsx as an input. Files that LibreOffice saved are in reports/test_workbook_libreoffice.py."""

from dataclasses import replace
from fractions import Fraction
from itertools import cycle

import pytest

from biprop.errors import InputError
from biprop.law.allocate import allocate
from biprop.messages import LANGUAGES
from biprop.model.rules import Rules
from biprop.readers.formats import own_workbook
from biprop.readers.inputs import Document
from biprop.reports.workbook import template
from biprop.reports.workbook.report import render, showing
from tests.command import flowing, run
from tests.support import workbook_cases as cases
from tests.support.spreadsheet import cell_of, edited, opened, read_back, saved

LOWER, UPPER = "Lower apportionment", "Upper apportionment"


def report(name="quorum", language="en"):
    return render(cases.everything()[name], language)


def verify(folder, data):
    (folder / "report.xlsx").write_bytes(data)
    return run("verify", folder / "report.xlsx")


@pytest.mark.slow
@pytest.mark.parametrize(("name", "language"), list(zip(cases.everything(), cycle(LANGUAGES))))
def test_everything_comes_back_and_verifies(name, language, tmp_path):
    before, data = cases.everything()[name], report(name, language)
    for workbook in data, edited(data):
        reading = read_back(workbook)
        assert cases.facts(reading.election) == cases.facts(before.election)
        assert (reading.rules, reading.remarks) == (before.rules, ())
    after = allocate(reading.election, reading.rules, reading.decisions)
    assert (after.status, after.lots) == (before.status, before.lots)
    if before.status == "allocated":
        assert after.mandates == before.mandates
        divisors = zip(before.election.districts, before.divisors.districts, strict=True)
        assert reading.claim.district_divisors == {name: divisor for name, divisor in divisors if divisor}
        assert reading.claim.election_key == before.election_key
        assert verify(tmp_path, data).exit_code == 0
    else:
        assert reading.claim is None


def test_only_our_reports_are_recognised():
    files = report(), template.render("votes.xlsx", None, "en"), b"district,seats,Red\nNorth,1,5\n"
    assert [own_workbook.recognises(Document("any", data)) for data in files] == [True, False, False]


def test_an_edited_vote_counts_and_is_named():
    reading = read_back(edited(report(), ("Votes", "South", "Blue", 1234.5)))
    assert reading.election.votes[1, 2] == Fraction("1234.5")
    assert "Blue in South" in str(reading.remarks[0].message)


def test_long_votes_keep_their_digits_until_they_are_edited():
    reading = read_back(edited(report("long votes"), ("Votes", "North", "Green", "100000000000000000002")))
    assert reading.election.votes.rows()[0] == [10**20 + 1, 10**20 + 2, 3]


def test_a_divisor_that_no_cell_can_hold_survives():
    right = cases.allocated()["standard"]
    huge = Fraction(10**400)
    districts, parties = right.divisors.districts, right.divisors.parties
    divisors = replace(
        right.divisors, districts=tuple(d * huge for d in districts), parties=tuple(p / huge for p in parties)
    )
    claim = read_back(render(showing(right, right.election_key, divisors), "en")).claim
    assert tuple(claim.party_divisors.values()) == divisors.parties
    assert sum(claim.seats.values()) == 22


def test_an_inserted_district_and_party_count():
    book = opened(report(), formulas=True)
    book["Votes"].insert_rows(6)
    book["Votes"].insert_cols(4)
    for place, value in {"A6": "West", "B6": 2, "C6": 50, "D4": "Grey", "D6": 70}.items():
        book["Votes"][place] = value
    election = read_back(saved(book)).election
    assert (election.districts[1], election.parties[1]) == ("West", "Grey")
    assert election.votes.rows()[:2] == [[12100, None, 5300, 3050, 410], [50, 70, None, None, None]]


def test_a_lot_lapses_only_with_its_tie():
    tied = cases.drawn(cases.election([[40, 40, 1]], (3,)), Rules())
    data = render(tied, "en")
    still_tied, untied = (
        allocate(dossier.election, dossier.rules, dossier.decisions)
        for dossier in (
            read_back(edited(data, ("Votes", "North", *vote))) for vote in [("Blue", 2), ("Red", 41)]
        )
    )
    assert (len(still_tied.lots), still_tied.set_aside) == (1, ())
    assert untied.lots == ()
    assert [unfit.decision.tie for unfit in untied.set_aside] == [tied.lots[0].tie.id]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("quorum", ("Votes", "East", "Green", 2600)),
        ("quorum", ("Votes", "East", "Seats", 6)),
        ("quorum", ("Seats", "East", "Green", 2)),
        ("quorum", ("Result", "Red", "Seats", 1)),
        ("quorum", (UPPER, "Election key", "Total", 200)),
        ("quorum", (UPPER, "Seats of the party", "Red", 1)),
        ("quorum", (LOWER, "North", "District divisor", 1000)),
        ("quorum", (LOWER, "Party divisor", "Red", 3)),
        ("quorum", (LOWER, "North", "Red", 9, 2)),
        ("quorum", (UPPER, "North", "Red", 1344)),
        ("quorum", (UPPER, "North", "Red", "n/a")),
        ("quorum", (UPPER, "Quorum met", "Red", "no")),
        ("quorum", ("Seats", "Total", "Red", 0)),
        ("quorum", ("Result", "Red", "Votes", 21551)),
        ("geometric lot", (LOWER, "North", "District divisor", 49.4975)),
        ("given party seats", ("Votes", "Given party seats", "Red", 7)),
        ("candidates", ("Candidates", "North", "Votes", 1)),
        ("candidates", ("Candidates", "North", "Outcome", "not elected")),
    ],
)
def test_an_inconsistent_figure_fails(name, change, tmp_path):
    result = verify(tmp_path, edited(report(name), change))
    assert result.exit_code == 1, result.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("change", "words"),
    [
        (("Votes", "North", "Red", -5), "C5"),
        (("Votes", "North", "Red", "=1+1"), "C5"),
        (("Votes", "North", "Seats", None), "B5.*number is missing"),
        (("Votes", "North", "District", "South"), "appears twice"),
        (("Votes", "North", "District", None), "name is missing"),
        (("Votes", "Total", "Red", 500, 1), "outside the table"),
        (("Votes", "Total", "District", "Sum"), '"Total" is missing'),
        ((LOWER, "North", "Red", 12000), "correct votes only there"),
        ((LOWER, "North", "Red", 9.5, 1), "formula was changed"),
        ((LOWER, "North", "District divisor", None), "number is missing"),
    ],
)
def test_a_faulty_edit_is_refused_with_its_place(change, words):
    with pytest.raises(InputError, match=words):
        read_back(edited(report(), change))


def test_all_faulty_votes_are_listed_at_once():
    with pytest.raises(InputError) as raised:
        read_back(edited(report(), ("Votes", "North", "Red", "x"), ("Votes", "East", "Blue", "y")))
    assert [fault.cell for fault in raised.value.faults] == [(4, 2), (6, 4)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("harm", "words"),
    [
        (lambda book: book["biprop-record"].cell(1, 2, 2), "format"),
        (lambda book: book["biprop-record"].delete_rows(book["biprop-record"].max_row), "damaged"),
        (lambda book: book["biprop-record"].delete_rows(1, 99), "damaged"),
        (lambda book: book.remove(book["Votes"]), '"Votes" is missing'),
        (lambda book: book["Votes"].delete_rows(5, 3), "no district"),
        (lambda book: book["Votes"].cell(5, 1, "Nord"), "minimum or maximum"),
    ],
)
def test_a_damaged_report_is_refused(harm, words):
    book = opened(report("bounds"), formulas=True)
    harm(book)
    with pytest.raises(InputError, match=words):
        read_back(saved(book))


@pytest.mark.slow
@pytest.mark.parametrize("sheet", ["Seats", UPPER, LOWER])
def test_a_report_saved_with_values_only_still_shows_a_wrong_figure(sheet, tmp_path):
    book = opened(report())
    assert verify(tmp_path, saved(book)).exit_code == 0
    cell_of(book[sheet], "North", "Red").value += 1
    assert verify(tmp_path, saved(book)).exit_code == 1


@pytest.mark.parametrize(
    ("sheet", "one", "other"),
    [
        (UPPER, ("North", "Red"), ("North", "Green")),
        (UPPER, ("Quorum met", "Red"), ("Quorum met", "Pink")),
        ("Result", ("Blue", "Votes"), ("Green", "Votes")),
    ],
)
def test_swapped_values_of_formulas_fail(sheet, one, other, tmp_path):
    book = opened(report())
    first, second = (cell_of(book[sheet], *place) for place in (one, other))
    first.value, second.value = second.value, first.value
    result = verify(tmp_path, saved(book))
    assert result.exit_code == 1
    assert f'sheet "{sheet}"' in flowing(result.stdout)
