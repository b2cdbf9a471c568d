"""The option `sheet` where several communes send workbooks."""

import pytest

from biprop.errors import InputError
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.load import read_documents
from tests.support.sheet_cases import text_file, workbook

UNITS = text_file("District,Commune,Seats\nNorth,Aa,3\nNorth,Bach,3\n", "units.csv")
REMOVE = "emove the sheets that do not count"


def book(commune, **red_by_sheet):
    sheets = {
        sheet: [["Commune", "Party", "Votes"], [commune, "Red", red], [commune, "Green", 200]]
        for sheet, red in red_by_sheet.items()
    }
    return Document(f"{commune}.xlsx", workbook(**sheets))


def read(*books, **options):
    return read_documents([UNITS, *books], ReadOptions(**options))


def refusal(*books, **options):
    with pytest.raises(InputError) as refused:
        read(*books, **options)
    return refused.value


@pytest.mark.parametrize("sheet", ["New", "new", "2"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_name_holds_only_where_there_is_such_a_sheet_and_that_is_told(sheet, order):
    dossier = read(*[book("Aa", Lists=700, New=750), book("Bach", Lists=500)][::order], sheet=sheet)
    assert max(dossier.election.votes.party_totals()) == 1250
    (notice,) = (notice for notice in dossier.remarks if notice.prominent)
    assert str(notice.message) == 'In Aa.xlsx, the votes are those of the sheet "New". Not read: "Lists".'


def test_both_sheets_are_offered():
    error = refusal(book("Aa", Lists=700, New=750), book("Bach", Lists=500))
    assert [offer.settings for offer in error.offers] == [(("sheet", "Lists"),), (("sheet", "New"),)]
    assert REMOVE in str(error)


def test_a_name_that_no_workbook_has_is_an_error():
    assert 'no sheet "Nwe"' in str(
        refusal(book("Aa", Lists=700, New=750), book("Bach", Lists=5), sheet="Nwe")
    )


@pytest.mark.parametrize(("sheet", "files"), [("New", ["Bach.xlsx"]), (None, ["Aa.xlsx", "Bach.xlsx"])])
def test_where_one_name_cannot_choose_in_all_the_old_figures_are_not_recommended(sheet, files):
    error = refusal(book("Aa", Lists=700, New=750), book("Bach", Lists=500, Later=550), sheet=sheet)
    assert [fault.file for fault in error.faults] == files
    assert REMOVE in str(error) and "sheet=" not in str(error) and not error.offers
    mended = read(book("Aa", Lists=700, New=750), book("Bach", Later=550), sheet="New")
    assert max(mended.election.votes.party_totals()) == 1300
