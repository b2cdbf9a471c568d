"""A notice that a district or party causes follows its name, and goes when it is left out."""

import pytest

from biprop.model.changes import Changes
from biprop.readers.edits import left_out
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import read_documents
from tests.support.sheet_cases import read, said, text_file, workbook

HEAD = "district;seats;Red;Green\n"
ROWS = [["district", "seats", "Red", "Green"], ["North", 3, 1200, 5], ["South", 4, 700, 2100]]
LISTS = [
    ["district", "seats", "party", "votes"],
    ["North", 3, "Red", 9],
    ["North", 3, "Green", 5],
    ["South", 4, "Red", 7],
    ["South", 4, "Green", 8],
]
BAZI = (
    "=TITLE= T\n=METHOD= DivStd\n=DISTRICTOPTION= biprop\n"
    "=DISTRICT= North\n=SEATS= 3\n=DATA=\nRed 50\n{} 20\n=DISTRICT= South\n=SEATS= 2\n=DATA=\nRed 9\n=END=\n"
)


def hiding(rows, row=None, column=None):
    def hide(sheet):
        (sheet.row_dimensions[row] if row else sheet.column_dimensions[column]).hidden = True

    return workbook(hide, Sheet=rows)


# The input, the words of the notice, its cause, and a name that has nothing to do with it.
CASES = {
    "doubtful party": (
        "district;seats;Red;Green;Bisherige Sitze\nNorth;3;120;7;2\n",
        "Counted as parties",
        "Bisherige Sitze",
        "Red",
    ),
    "no total": (
        HEAD + "North;3;120;70\nSouth;4;90;80\nTotal Recall;1;2;3\n",
        "was counted",
        "Total Recall",
        "North",
    ),
    "hidden column": (hiding(ROWS, column="D"), "Hidden", "Green", "Red"),
    "hidden row": (hiding(ROWS, row=3), "Hidden", "South", "North"),
    "hidden list, by party": (hiding(LISTS, row=5), "Hidden", "Green", "Red"),
    "hidden list, by district": (hiding(LISTS, row=5), "Hidden", "South", "North"),
    "seats in the name": (
        hiding(
            [["Partei", "North (3 Sitze)", "South (4 Sitze)"], ["Red", 5, 6], ["Green", 7, 8]], column="C"
        ),
        "Hidden",
        "South",
        "North",
    ),
    "lookalikes": (
        "district;seats;Red;Grüne;Gruene\nNorth;3;5;6;\nSouth;4;7;;8\n",
        "look alike",
        "Gruene",
        "Red",
    ),
    "read as decimal": (
        HEAD + "North;3;12.5;1.234\nSouth;4;9;8\n",
        "with decimals, because",
        "Green",
        "South",
    ),
    "read as thousands": (
        HEAD + "North;3;1.234.567;1.234\nSouth;4;9;8\n",
        "separating thousands",
        "North",
        "South",
    ),
    "decimals": (HEAD + "North;3;12;7.5\nSouth;4;9;8.5\n", "have decimals and", "Green", "Red"),
    "footnote marks": (HEAD + "North;3;12;7*\nSouth;4;9;8*\n", "footnote mark", "Green", "North"),
    "NA": (HEAD + "North;3;12;NA\nSouth;4;9;8\n", '"NA"', "North", "Red"),
    "short row": (HEAD + "North;3;12\nSouth;4;9;8\n", "Fewer or more cells", "North", "South"),
    "independents": (BAZI.format("Indep"), "one person", "Indep", "Red"),
    "colon": (BAZI.format("Young:Green"), "after the colon", "Green", "Red"),
}


@pytest.mark.parametrize(("content", "words", "cause", "other"), CASES.values(), ids=CASES)
def test_a_notice_goes_with_its_cause_only(content, words, cause, other):
    dossier = read(content)
    assert words in said(dossier)
    assert words not in said(left_out(dossier, [cause], "votes"))
    assert words in said(left_out(dossier, [other], "votes"))
    assert words not in said(read(content, leave_out=(cause,)))
    assert words in said(read(content, leave_out=(other,)))


def test_a_notice_follows_a_new_name():
    by_place = "district;Extra;seats;Red;Green\nNorth;55;3;120;70\n"
    dossier = read(by_place).changed(Changes(party_names={0: "Blue"}))
    assert said(dossier).endswith('otherwise: "Blue".')


def test_a_hidden_total_is_not_said_to_be_counted():
    assert "Hidden" not in said(read(hiding([*ROWS, ["Total", 7, 1900, 2105]], row=4)))


def test_the_settings_of_a_party_that_is_left_out_are_no_strays():
    settings = text_file('[colours]\nGreen = "#00aa00"\n[spellings]\nGreen = "Greens"\n', "election.toml")
    dossier = read_documents(
        [text_file(HEAD + "North;3;12;7\n"), settings], ReadOptions(leave_out=("Green",))
    )
    assert [notice.text() for notice in dossier.election.notices] == ["Left out on request: Green."]


@pytest.mark.parametrize(("typed", "doubted"), [("North.", True), ("Norht", True), ("North 2", False)])
def test_a_slip_that_splits_a_district_of_a_long_table_is_pointed_out(typed, doubted):
    rows = f"district,seats,party,votes\n{typed},3,Red,120\nNorth,3,Green,81\n"
    rows += "South,4,Red,70\nSouth,4,Green,9\n"
    remarks = read_documents([text_file(rows)], ReadOptions()).remarks
    assert [remark.names for remark in remarks] == ([(typed, "North")] if doubted else [])
