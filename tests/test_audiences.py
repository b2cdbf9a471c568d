"""What voters read holds nothing that is meant for the operator, in any language."""

import html
import io
import re
import shutil
import subprocess
from dataclasses import fields
from functools import cache
from pathlib import Path
from string import Formatter

import openpyxl
import pytest

from biprop.cli import main
from biprop.law.allocation import Proceedings
from biprop.messages import LANGUAGES, catalogue
from biprop.model.rules import Rules, preset_tables
from tests.command import IMPOSSIBLE, PLAIN, TIED, contents, flowing, run, save
from tests.support.paths import ELECTIONS, ROOT, SHARED, needs_shared

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not shutil.which("pdftotext"), reason="Poppler is not installed"),
]

# The operator's sentences, named here so that the test does not rest on the notices' own flags.
OPERATORS_AREAS = "api", "bazi", "cli", "lot_file", "remedies", "settings", "sheets"
OMISSIONS = {f"sheets.{key}" for key in ("rows_left_out", "row_left_out", "part_missing", "candidates_added")}
OPERATORS_ENTRIES = {
    "candidates": ("none_given", "namesakes"),
    "checker": ("too_large",),
    "compare": ("plain_rules",),
    "controls": ("to_accept", "to_accept_on_page", "not_final"),
    "district_seats": ("by_decree", "silent_on_ties", "like_total"),
    "ech": ("quorum", "other_numbers", "ask_sender", "join_them"),
    "formats": ("rows_left_out", "download_again", "use_whole"),
    "lots": ("votes_unconfirmed", "set_aside"),
    "onegov": ("no_status", "no_total", "numbers_as_order", "use_final", "ask_for_full_votes"),
    "protocol": ("no_appeal", "give_appeal"),
    "reading": ("absent", "code_page", "rows_blank", "not_honoured"),
    "regions": ("none_known",),
    "rules": ("secondary", "read", "silent_on_conflicts", "zurich_rounding", "valais_rounding"),
    "simulate": ("if_seats_changed", "leave_empty"),
    "statutes": ("no_list_in_doubt", "other_size", "quorum_base", "unfillable_in", "winner_may_be_named"),
    "units": ("ballots_read", "same_twice", "units_alike", "parties_alike", "no_list"),
}
SHORTEST = 24  # characters; a shorter piece of a sentence may be anybody's

SEATS = "Wahlkreis,Gemeinde,Sitze,Liste,Stimmen\n"
NORTH = SEATS + "Nord,Aa,3,Rot,700\nNord,Aa,3,Grün,200\n"
PEOPLE = "Wahlkreis,Liste,Name,Stimmen\n"
BAZI = (
    "=TITLE= Wahl\n=INPUT= Party, Votes, max\n=DISTRICTOPTION= biprop\n=DISTRICT= North\n=SEATS= 10\n=DATA=\n"
    'Red 269 99\nGreen 20 3\n"indep Abt" 159 4\n=DISTRICT= South\n=SEATS= 8\n=DATA=\nRed 27 9\nGreen 495 99\n'
    "=END=\nA remark\n"
)
STORED = ROOT / "tests/compatibility"
# The votes, the options, other files, and entries that the operator and the voters must be shown.
CASES = {
    "awkward table": (
        "district,seats,Eligible voters,Red,Green,Gren\nNorth,3,900,1200*,NA,5\n"
        "South,4,950,700,2100,\nEast,1,9,1,1,\nSource: the office of statistics\n",
        "--rules swiss --leave-out East",
        {},
        ["sheets.footnote_marks", "sheets.not_available"],
        ["changes.left_out"],
    ),
    "additional votes left out": (
        "Wahlkreis,Sitze,Liste,Kandidatenstimmen,Zusatzstimmen\nNord,3,Rot,900,350\nNord,3,Grün,950,20\n",
        "--rules swiss --votes-column Kandidatenstimmen",
        {},
        [],
        ["sheets.part_missing"],
    ),
    "changed rules": (
        PLAIN,
        "--rules rules.toml",
        {"rules.toml": 'base = "zurich"\ndistrict_quorum = 4\n'},
        ["rules.secondary", "statutes.other_size"],
        ["statutes.changed"],
    ),
    "trial draw": (TIED, "--draw 1", {}, [], ["law.trial_draw"]),
    "pending lot": (TIED, "", {}, ["cli.fill_in"], ["law.tie_lower"]),
    "pending lot of candidates": (
        "district,seats,Rot\nNord,1,900\n",
        "--rules zug --candidates people.csv",
        {"people.csv": PEOPLE + "Nord,Rot,Abt,400\nNord,Rot,Baur,400\n"},
        ["cli.fill_in"],
        ["candidates.seat_no_order"],
    ),
    "impossible": (IMPOSSIBLE, "", {}, [], ["report.impossible"]),
    "first place": (
        "district,seats,A,B,C\nN,1,97,97,10\nS,4,400,500,300\n",
        "--rules graubuenden",
        {},
        ["statutes.winner_may_be_named"],
        ["law.first_place_open"],
    ),
    "winner dropped": (
        "district,seats,A,B\nN,1,10,9\nS,1,10,8\nW,1,100,400\n",
        "--rules schaffhausen --draw 1",
        {},
        ["rules.silent_on_conflicts"],
        ["law.winner_dropped"],
    ),
    "partial count": (
        NORTH + "Nord,Bach,3,Rot,\nNord,Bach,3,Grün,\n",
        "--rules swiss",
        {},
        ["sheets.units"],
        ["law.partial_count"],
    ),
    "failed control": (
        NORTH,
        "--rules swiss --candidates people.csv",
        {"people.csv": PEOPLE + "Nord,Rot,Abt,700\nNord,Rot,Baur,3500\n"},
        ["controls.to_accept", "candidates.none_given"],
        ["controls.candidates_exceed"],
    ),
    "regions": (
        "district,seats,A,B\nSion,4,900,700\nSierre,3,500,410\n",
        "--rules valais",
        {},
        [],
        ["regions.incomplete"],
    ),
    "no region": (PLAIN, "--rules valais", {}, ["regions.none_known"], []),
    "unfillable": (
        "district,seats,A,B,C\nGross,10,60000,40000,\nMittel,5,9000,6000,\nKlein,1,,,60\n",
        "--rules schwyz",
        {},
        ["statutes.unfillable_in"],
        ["statutes.unfillable"],
    ),
    "by-election": (
        "district,seats,A,B,C\nGross,10,60000,40000,\nMittel,5,9000,6000,\nKlein,1,,,60\n",
        "--rules schwyz --leave-out Klein",
        {},
        [],
        ["statutes.by_election"],
    ),
    "bazi": (BAZI, "", {}, ["bazi.maximum_heeded", "bazi.independents", "bazi.after_end"], []),
    "stored": (
        STORED / "format-1-additions/changed/result.json",
        "",
        {},
        ["reading.absent", "sheets.left_out"],
        ["reading.rows_taken"],
    ),
}


def piece(key, language):
    """The longest part of an entry that is the same whatever fills it."""
    area, _, entry = key.partition(".")
    parts = (flowing(literal) for literal, *_ in Formatter().parse(catalogue(area, language)[entry]))
    return squeezed(max(parts, key=len).strip(".:;,"))


def squeezed(text):
    """Without what a line break adds or takes."""
    return re.sub(r"[\s\u00ad-]", "", text)


@cache
def operators_pieces(language):
    keys = {f"{area}.{entry}" for area in OPERATORS_AREAS for entry in catalogue(area, "en")} - OMISSIONS
    keys |= {f"{area}.{entry}" for area, entries in OPERATORS_ENTRIES.items() for entry in entries}
    return {key: text for key in keys if len(text := piece(key, language)) >= SHORTEST}


@cache
def shop_talk():
    keys = (field.name for field in fields(Rules) if "_" in field.name)
    return re.compile(
        rf"(?<![\w./-])(?:{'|'.join([*preset_tables(), *keys])})(?![\w/-]|\.\w)"
        rf"|(?<![\w-])--[a-z]+|\b[a-z_]+=|(?:in|dans) election\.toml|\blot\.toml"
        rf"|biprop (?:{'|'.join(main.list_commands(None))})\b|\b[a-z]+-[0-9a-f]{{10}}\b"
    )


def visible_text(name, data):
    """None for a file that is for programs or for the operator."""
    suffix = Path(name).suffix
    if suffix in (".html", ".svg"):
        page = re.sub(r"<(style|script)\b.*?</\1>", "", data.decode(), flags=re.DOTALL)
        return html.unescape(re.sub(r"""<(?:[^>"']|"[^"]*"|'[^']*')*>""", " ", page))
    if suffix == ".pdf":
        command = ["pdftotext", "-raw", "-", "-"]
        return subprocess.run(command, input=data, capture_output=True, check=True).stdout.decode()
    if suffix == ".xlsx":
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        rows = (row for sheet in book if sheet.sheet_state == "visible" for row in sheet.values)
        return " ".join(cell for row in rows for cell in row if isinstance(cell, str))
    return data.decode("utf-8-sig") if suffix in (".csv", ".txt") else None


def publish(language, *words):
    """What the terminal says, and the text of each file for voters."""
    done = run(*words, "--out", language, "--lang", language)
    assert Path(language).is_dir(), done.stderr
    texts = {name: visible_text(name, data) for name, data in contents(language).items()}
    return done.stdout + done.stderr, {name: text for name, text in texts.items() if text is not None}


def operators_words(texts, language):
    found = {}
    for name, text in texts.items():
        whole = squeezed(text)
        words = shop_talk().findall(re.sub(r"https?://\S+", "", text))
        words += [key for key, own in operators_pieces(language).items() if own in whole]
        found |= {name: sorted(set(words))} if words else {}
    return found


def inputs(case):
    votes, options, files, *_ = CASES[case]
    for name, text in files.items():
        save(name, text)
    if isinstance(votes, str):
        votes = save("votes.bazi" if votes.startswith("=") else "votes.csv", votes)
    return [votes, *options.split()]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("case", CASES)
def test_each_audience_gets_its_own(case, language):
    *_, for_operator, for_voters = CASES[case]
    terminal, texts = publish(language, "allocate", *inputs(case))
    assert operators_words(texts, language) == {}
    assert [key for key in for_operator if piece(key, language) not in squeezed(terminal)] == []
    assert [key for key in for_voters if piece(key, language) not in squeezed(texts["report.html"])] == []


def in_turn(cases):
    """Large elections take a language each. The sentences that they raise are the same in all."""
    return [pytest.param(case, LANGUAGES[at % len(LANGUAGES)]) for at, case in enumerate(cases)]


@pytest.mark.parametrize(("name", "language"), in_turn(folder.name for folder in ELECTIONS))
def test_a_real_election_is_published_for_voters(name, language):
    _, texts = publish(language, "allocate", ROOT / "elections" / name)
    assert {"report.html", "protocol.pdf", "report.xlsx", "seats.csv"} <= texts.keys()
    assert any(name.endswith(".svg") for name in texts)
    assert operators_words(texts, language) == {}


@needs_shared
@pytest.mark.parametrize(
    ("line", "language"),
    in_turn(
        [
            "formats/onegov/zug-2018.csv --rules zug",
            "formats/ech-0252-made/graubuenden-2022-information.xml.gz"
            " formats/ech-0252-made/graubuenden-2022-results.xml.gz --rules graubuenden",
            "inputs/law/valais.csv --rules valais",
            "inputs/reading/communes-by-parties.csv",
            "inputs/reading/repeated-total.csv",
            "inputs/reading/long-with-footnotes.csv --district-seats inputs/reading/aa-seats.csv",
        ]
    ),
)
def test_an_export_is_published_for_voters(line, language):
    _, texts = publish(language, "allocate", *(SHARED / w if "/" in w else w for w in line.split()))
    assert operators_words(texts, language) == {}


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(
    ("case", "command"),
    [
        ("awkward table", "margins"),
        ("awkward table", "compare --previous votes.csv"),
        ("changed rules", "compare --with zug --with district_quorum=10"),
        ("changed rules", "simulate --runs 20"),
        ("bazi", "compare --previous votes.bazi"),
        ("awkward table", "simulate --runs 20 --previous votes.csv"),
    ],
)
def test_a_study_is_published_for_voters(case, command, language):
    _, texts = publish(language, *command.split(), *inputs(case))
    assert any(name.endswith(".html") for name in texts)
    # The column "side" is the key that programs join on: a change of rules, as the user typed it.
    for name in (name for name in texts if re.fullmatch(r"compare-\w+\.csv", name)):
        texts[name] = re.sub(r"(?m)^(?:zug|district_quorum=10)(?=[,;])", "", texts[name])
    assert operators_words(texts, language) == {}


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(
    ("rules", "doubt"), [("zug", "district_seats.by_decree"), ("zurich", "rules.secondary")]
)
def test_the_districts_seats_are_published_for_voters(rules, doubt, language):
    people = save("people.csv", "district,population\nNorth,51000\nSouth,30500\nEast,9100\n* estimated\n")
    terminal, texts = publish(language, "district-seats", people, "--rules", rules)
    assert piece(doubt, language) in squeezed(terminal)
    assert texts and operators_words(texts, language) == {}


def test_the_search_finds_a_notice_that_reaches_the_wrong_audience(monkeypatch):
    monkeypatch.setattr(Proceedings, "published_notices", property(lambda self: self.notices))
    found = operators_words(publish("fr", "allocate", *inputs("awkward table"))[1], "fr")
    for name in "report.html", "protocol.pdf", "report.xlsx", "seats-notes.txt":
        assert "sheets.footnote_marks" in found[name]


@pytest.mark.parametrize(
    "text",
    [
        "Regeln: zurich.",
        "geändert: district_quorum",
        "«biprop margins»",
        "--lot",
        "lots=",
        "upper-0f6ed05c1d",
    ],
)
def test_the_search_finds_shop_talk(text):
    assert operators_words({"chart.svg": visible_text("chart.svg", f"<text>{text}</text>".encode())}, "de")
