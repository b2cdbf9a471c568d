"""Cells that the user types over before a spreadsheet is read."""

from hashlib import sha256

from biprop.model.changes import Correction
from biprop.readers.corrections import corrected_table
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import read_documents, spreadsheet_grids
from tests.support.sheet_cases import EXPECTED, WIDE, contents, text_file, workbook


def test_a_correction_is_read_and_recorded_beside_the_checksum_of_the_original():
    votes = text_file(WIDE.replace("1200", "12OO"))
    dossier = read_documents([votes], ReadOptions(), {None: {(1, 2): "1200", (2, 2): "700"}})
    assert contents(dossier) == EXPECTED
    assert dossier.election.provenance.corrections == (Correction("C2", "12OO", "1200"),)
    assert dossier.election.provenance.checksums == (("votes.csv", sha256(votes.data).hexdigest()),)


def test_a_correction_may_add_a_row_to_one_of_several_sheets():
    book = text_file(workbook(Votes=[["district", "seats", "Red"], ["North", 3, 5]], Notes=[["x"]]), "v.xlsx")
    dossier = read_documents([book], ReadOptions(), {"Votes": {(2, 0): "South", (2, 1): "4", (2, 2): "6"}})
    assert contents(dossier) == {"North": (3, {"Red": 5}), "South": (4, {"Red": 6})}
    assert dossier.election.provenance.corrections[0] == Correction("Votes!A3", "", "South")


def test_only_one_ordinary_spreadsheet_has_grids():
    settings = text_file('title = "T"', "election.toml")
    assert [grid[1, 0] for grid in spreadsheet_grids([settings, text_file(WIDE)], ReadOptions())] == ["North"]
    for documents in (
        [],
        [text_file("=TITLE= T\n")],
        [text_file("%PDF-1")],
        [text_file(WIDE), text_file(WIDE)],
    ):
        assert spreadsheet_grids(documents, ReadOptions()) == []


def test_a_table_beside_the_votes_is_corrected_under_its_own_name_and_checksum():
    seats = text_file("Kreis;Sitze\nNorth;drei\nSouth;4\nSouth;4\n", "Sitze 2027.csv")
    cells = {(1, 1): "3", (3, 0): "", (3, 1): ""}
    mended = corrected_table(seats, "district-seats", read_grids(seats)[0], cells)
    votes = text_file("district,Red\nNorth,5\nSouth,6\n")
    election = read_documents([mended, votes], ReadOptions(encoding="cp850")).election
    assert election.district_seats == (3, 4)
    assert [str(entry.message) for entry in election.provenance.corrections] == [
        "Sitze 2027.csv, B2: drei → 3",
        "Sitze 2027.csv, row 4: South | 4 → –",
    ]
    assert election.provenance.checksums[1] == (seats.name, sha256(seats.data).hexdigest())
