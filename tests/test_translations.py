"""Every key that the package can build has an entry in every language, and every entry has a key.

A key is written out as a literal string. One with a computed part must belong to a family below.
"""

import ast
import re
from dataclasses import fields
from functools import cache
from string import Formatter
from typing import get_args

import pytest

from biprop.analysis.compare.changes import WORDS
from biprop.analysis.margins import changes, surprises
from biprop.cli import main
from biprop.cli.status import OF_ALLOCATION
from biprop.messages import LANGUAGES, Message, catalogue, setting_name
from biprop.model.rules import CHOICES, Rules, preset_tables
from biprop.readers.inputs import DECIMAL_MARKS, LAYOUTS
from biprop.readers.limits import Measure
from biprop.readers.sheets import findings
from biprop.reports.workbook import checks, layout, marks
from biprop.resources import TEMPLATES
from biprop.rounding.methods import NAMES
from biprop.tasks.source import PARTS
from biprop.web.pages import check as check_page
from biprop.web.pages import result as result_page
from biprop.web.pages import votes as votes_page
from biprop.web.wording import LISTS, QUESTIONS
from tests.support.keys import HOLE, spellings
from tests.support.paths import ROOT

AREAS = sorted({path.stem for path in (TEMPLATES / "translations").glob("*/*.toml")})
# The labels are named like the settings, and looked up by them.
ENTRIES = {f"{area}.{entry}" for area in AREAS if area != "labels" for entry in catalogue(area, "en")}
ABOUT_PRESETS = {name: table["about"] for name, table in preset_tables().items()}
NO_MOVE = [outcome for outcome in get_args(changes.Outcome) if outcome != "seats-move"]
NO_SEATS = [status for status in OF_ALLOCATION if status != "allocated"]

# What can fill the holes of each computed key. Take it from the closed set that the code itself uses,
# so that a new member without an entry fails here.
FAMILIES = {
    "compare.word_{}": list(WORDS),
    "inspect.format_{}": [
        "table",
        *(path.name for path in (ROOT / "biprop/readers/formats").glob("[a-z]*/")),
    ],
    "inspect.layout_{}": LAYOUTS,
    "law.seatless_{}": CHOICES["votes_per_voter"],
    "margins.because_{}": get_args(surprises.Reason),
    "margins.brief_{}": NO_MOVE,
    "margins.then_{}": NO_MOVE,
    "reading.most_{}": get_args(Measure),
    "report.voters_{}": CHOICES["votes_per_voter"],
    "rules.{}": [
        word for about in ABOUT_PRESETS.values() for word in (about["confidence"], *about.get("notes", ()))
    ],
    "rules.method_{}": NAMES,
    "rules.quorum_{}": CHOICES["quorum"],
    "rules.total_quorum_{}": CHOICES["total_quorum_base"],
    "rules.uncontested_{}": [choice for choice in CHOICES["uncontested"] if choice != "error"],
    "rules.voters_{}{}": [(votes, end) for votes in CHOICES["votes_per_voter"] for end in ("", "_rounded")],
    "selfcheck.why_{}": ("bounded", "fault", "lifted", "lot", "rounded", "statute"),  # of report/page.js
    "sheets.because_{}": get_args(findings.Reason),
    "sheets.use_{}": get_args(findings.Use),
    "terminal.candidates_{}": CHOICES["tied_candidates"],
    "terminal.status_{}": NO_SEATS,
    "verify.column_{}": ("district", "party", "votes", "claimed", "lawful"),
    "verify.quorum_{}": ("district", *CHOICES["total_quorum_base"]),
    "verify.valid_{}": NO_SEATS,
    "web.about_{}": (*votes_page.TEXTS, *votes_page.MARKS),
    "web.get_{}": [name.split(".")[1] for name in result_page.DOWNLOADS],
    "web.names_{}": LISTS,
    "web.answer_{}": LISTS,
    "web.example_{}": LISTS,
    "web.part_{}": PARTS,
    "web.published_{}": check_page.PARTS,
    "web.published_{}_how": check_page.PARTS,
    "web.step_{}": ("votes", "rules", "result"),
    "web.view_{}": ("result", "closest", "what-if"),
    "web.ask_{}": QUESTIONS,
    "web.is_{}": (*LAYOUTS, *DECIMAL_MARKS),
    "web.preset_{}": [name for name, about in ABOUT_PRESETS.items() if not about.get("place")],
    "web.rule_{}": [field.name for field in fields(Rules) if field.name != "base"],
    "web.rule_{}_{}": [(key, choice) for key, choices in CHOICES.items() for choice in choices],
    "workbook.check_{}": get_args(checks.CheckKey),
    "workbook.column_{}": get_args(checks.CheckKey),
    "workbook.legend_{}": marks.COLOURS,
    "workbook.remark_{}": marks.COLOURS,
    "workbook.sheet_{}": get_args(layout.SheetKey),
    "workbook.status_{}": NO_SEATS,
}
# Only the command shows what these files say.
OF_THE_COMMAND = re.compile(
    r"biprop/(cli/.*|reports/((\w+/)?terminal\w*|workbook/template)\.py|web/server\.py)"
)
# The lot file is the same from all three front ends, so it gives each one's way to hand in a lot.
FOR_ALL_THREE = {"lot_file.how"}


def keys_by_file(files, entries, families):
    """For each file its keys, with the families expanded. Any other computed key keeps its hole."""
    return {
        file: {
            spelling.format(*fill) if isinstance(fill, tuple) else spelling.format(fill)
            for spelling in spellings(file, entries)
            for fill in families.get(spelling, [(HOLE,) * spelling.count(HOLE)])
        }
        for file in files
    }


@cache
def users():
    """For each key of the package, the files that can build it."""
    files = [*(ROOT / "biprop").rglob("*.py"), *TEMPLATES.rglob("*.html"), *TEMPLATES.rglob("*.js")]
    found = {}
    for file, keys in keys_by_file(files, ENTRIES, FAMILIES).items():
        for key in keys:
            found.setdefault(key, []).append(file.relative_to(ROOT).as_posix())
    return found


def text_of(key, language):
    area, _, entry = key.partition(".")
    return catalogue(area, language)[entry]


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


@pytest.mark.parametrize("language", LANGUAGES[1:])
@pytest.mark.parametrize("area", AREAS)
def test_every_entry_is_translated_with_the_same_placeholders(area, language):
    english, translated = catalogue(area, "en"), catalogue(area, language)
    assert translated.keys() == english.keys()
    assert [key for key in english if placeholders(english[key]) != placeholders(translated[key])] == []


@pytest.mark.slow
def test_every_key_has_an_entry_and_every_computed_key_a_family():
    assert {key: users()[key] for key in users().keys() - ENTRIES} == {}


def test_every_entry_is_used():
    assert sorted(ENTRIES - users().keys()) == []


@pytest.mark.parametrize(
    ("name", "source"),
    [
        (
            "a.py",
            'Message("law.a" if x else "law.gone"); f"law.of_{kind}"; f"law.{x}"'
            '; Message("lwa.a"); "law.csv"',
        ),
        (
            "a.html",
            '{{ t("law.a" if x else "law.gone") }}{{ t("law.of_" ~ kind) ~ t("law." ~ x) }}'
            '{{ t("lwa.a") }}law.b',
        ),
    ],
)
def test_the_search_notices_what_is_missing_and_what_is_unused(tmp_path, name, source):
    (file := tmp_path / name).write_text(source)
    entries = {"law.a", "law.b", "law.of_one", "law.of_three"}
    keys = keys_by_file([file], entries, {"law.of_{}": ["one", "two"]})[file]
    assert keys - entries == {"law.gone", "law.of_two", "law.{}", "lwa.a"}
    assert entries - keys == {"law.b", "law.of_three"}


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_sentence_of_the_page_or_the_library_names_a_flag(language):
    flagged = {key for key in ENTRIES if re.search("--[a-z{]", text_of(key, language))}
    shown = {key for key in flagged if not all(map(OF_THE_COMMAND.fullmatch, users().get(key, [""])))}
    assert sorted(shown - FOR_ALL_THREE) == []


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("key", sorted(FOR_ALL_THREE))
def test_the_lot_file_tells_every_user_how_to_hand_in_a_lot(key, language):
    assert re.search("--lot .* lots= .* (browser|navigateur)", text_of(key, language), re.IGNORECASE)


@pytest.mark.slow
def test_every_setting_that_is_advised_or_mentioned_is_an_option_of_the_command():
    commands = [main.get_command(None, name) for name in main.list_commands(None)]
    flags = {flag for command in commands for parameter in command.params for flag in parameter.opts}
    mentioned = {name[1:] for key in ENTRIES for name in placeholders(text_of(key, "en")) if name[0] == "@"}
    advised = {
        call.args[0].value
        for file in (ROOT / "biprop").rglob("*.py")
        for call in ast.walk(ast.parse(file.read_text("utf-8")))
        if isinstance(call, ast.Call)
        and getattr(call.func, "id", "") == "Remedy"
        and call.args
        and isinstance(call.args[0], ast.Constant)
    }
    assert "leave_out" in mentioned & advised
    settings = mentioned | advised | catalogue("labels", "en").keys()
    assert [setting for setting in settings if setting_name(setting, "en", "command") not in flags] == []


def test_lists_numbers_and_plurals_follow_the_language():
    assert Message("common.name", name=["A", "B", 12345]).text("de") == "A, B und 12’345"
    assert Message("common.name", name=["A, 1", "B", "C"]).text("fr") == "A, 1 ; B et C"
    assert "1 option after" in Message("lots.wrong_count", tie="t", count=1).text()
    assert "2 different options after" in Message("lots.wrong_count", tie="t", count=2).text()
