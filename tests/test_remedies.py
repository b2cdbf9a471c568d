"""One fault, worded for the command, the page and the library."""

import ast
import shlex

import pytest

from biprop.errors import Remedy, SeveralInputs, UnknownPreset
from biprop.messages import LANGUAGES, Message
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import read_documents
from biprop.readers.settings.rules_file import read_rules
from biprop.web import wording
from tests.support.sheet_cases import WIDE, read, refusal, text_file, workbook

NO_SEATS_IN_SOUTH = WIDE.replace("South,4", "South,")
LONG = "district,seats,party,votes\n"
# Input whose first fault has remedies, and the settings that they name.
FAULTY = [
    (NO_SEATS_IN_SOUTH, ["leave_out"]),
    (WIDE.replace("1200", "1.200"), ["decimal_mark"]),
    (WIDE.replace("North", "01.02.2023"), ["keep"]),
    ("district,Red\nNorth,5\n", ["seats_column", "district_seats"]),
    ("district,Sitze 2019,Sitze 2023,A\nX,1,2,6\n", ["seats_column"]),
    ("district,seats,X,Y,Z\nN,3,121,346,467\nS,4,700,211,911\n", ["leave_out", "keep"]),
    (WIDE + "Total Zug,7,1901,2100\n", ["keep"]),
    (LONG + "North,3,Red,5\nNorth,1,Green,2\n", ["district_seats"]),
]


def test_each_front_end_has_its_own_words():
    error = refusal(read, NO_SEATS_IN_SOUTH)
    start = (
        'votes.csv, line 3, column B: The seats of "South" are missing. '
        "Enter them (0 for none). If it is no district, use "
    )
    offer = (
        "\nThis reading works. If it is the right one, add its options:"
        "\n  1 district, 2 parties, 1,200 votes; 3 seats; Red and Green:\n    "
    )
    assert str(error) == f'{start}leave_out="South".{offer}leave_out="South"'
    assert error.text("en", "command") == f'{start}--leave-out "South".{offer}--leave-out "South"'
    problem = wording.of_file(error.faults[0])
    assert problem.fault.text("en", "page") == start + "“Leave out”."
    assert [(str(label), answer) for label, answer in problem.answers] == [
        ('Leave out "South"', "leave_out=South")
    ]
    assert (error.faults[0].option, error.faults[0].choices) == ("leave_out", ("South",))


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(("content", "settings"), FAULTY)
def test_only_the_command_names_flags_and_only_the_library_arguments(content, settings, language):
    fault = refusal(read, content).faults[0]
    assert [remedy.setting for remedy in fault.remedies] == settings
    command, library = fault.text(language, "command"), fault.text(language)
    page = wording.of_file(fault).fault.text(language, "page")
    for setting in settings:
        assert "--" + setting.replace("_", "-") in command
        assert f"{setting}=" in library
    assert "--" not in library + page
    assert "=" not in command + page


@pytest.mark.parametrize(
    "name", ["Zug", "a b", 'The "Reds"', "L'Entente", "$HOME", "`x`", "Yes!", "a\\", "-x"]
)
def test_a_name_is_spelt_as_it_must_be_typed(name):
    remedy = Remedy("leave_out", (name,))
    command, library = (
        remedy.text("en", front_end)[len("Use ") : -1] for front_end in ("command", "library")
    )
    assert shlex.split(command) == ["--leave-out", name]
    assert not (set(name) & set("$`!")) or command.endswith("'")  # double quotes would expand these
    assert ast.literal_eval(library.removeprefix("leave_out=")) == name


def test_a_setting_that_is_only_mentioned():
    message = Message("sheets.nothing_to_leave_out", name="X")
    texts = [message.text("en", front_end) for front_end in ("command", "library", "page")]
    assert [text.split("name for ")[1].split(" as the")[0] for text in texts] == [
        "--leave-out",
        "leave_out=",
        "“Leave out”",
    ]
    assert Remedy("lots").text("en", "command") == "Use --lot FILE."


def test_the_remedy_of_a_notice_is_not_published():
    (notice,) = read("district,seats,Red,Bisherige Sitze,Green\nNorth,3,1200,2,5\n").remarks
    assert '--leave-out "Bisherige Sitze"' in notice.text("en", "command")
    assert notice.message.text().endswith('otherwise: "Bisherige Sitze".')


@pytest.mark.parametrize(
    ("cell", "of_file", "of_table"),
    [
        ("1.200", ["decimal_mark=comma", "decimal_mark=point"], ["c-1-2=1200", "c-1-2=1.2000"]),
        ('"1,200"', ["decimal_mark=point", "decimal_mark=comma"], ["c-1-2=1200", "c-1-2=1,2000"]),
    ],
)
def test_the_page_offers_both_readings_of_a_number(cell, of_file, of_table):
    fault = refusal(read, WIDE.replace("1200", cell)).faults[0]
    assert [answer for _, answer in wording.of_file(fault).answers] == of_file
    assert [answer for _, answer in wording.of_table(fault).answers] == of_table


def test_facts_about_a_fault_are_typed():
    assert (
        refusal(read, workbook(Votes=[["district", "seats", "Red"], ["North", 3, -1]])).faults[0].sheet
        == "Votes"
    )
    two = [text_file(WIDE, "a.csv"), text_file(WIDE.replace("700", "800"), "b.csv")]
    assert isinstance(refusal(read_documents, two, ReadOptions()), SeveralInputs)
    assert isinstance(refusal(read_rules, "zurch"), UnknownPreset)
    assert not isinstance(refusal(read_rules, text_file('base = "zurch"', "rules.toml")), UnknownPreset)
