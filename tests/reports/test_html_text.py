"""What the report's file holds, without a browser."""

import base64
import hashlib
import html
import re

import pytest

from biprop.law.allocate import allocate
from biprop.messages import LANGUAGES, catalogue
from biprop.model.rules import Rules
from biprop.reports.html.report import policy, render
from biprop.resources import TEMPLATES
from biprop.version import __version__
from tests.reports.html_cases import NO_RESULTS, ORDINARY, RESULTS, generated, real
from tests.support.paths import ROOT


def words(page):
    body = re.sub(r"<(style|script).*?</\1>|<div id=\"verdict\".*?'>", "", page, flags=re.DOTALL)
    return html.unescape(re.sub("<[^>]*>", " ", body))


def text_of(case):
    return " ".join(words(render({**RESULTS, **NO_RESULTS}[case](), "en")).split())


def test_it_states_version_rules_and_checksum_and_is_reproducible():
    page = render(real("zurich-2023"), "en")
    checksum = hashlib.sha256((ROOT / "elections/zurich-2023/votes.csv").read_bytes()).hexdigest()
    for fact in checksum, f"biprop {__version__}", "at least 3% of all votes", "LS 161", "12 February 2023":
        assert fact in page
    assert page == render(real.__wrapped__("zurich-2023"), "en")


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", ["Election key", "79,287.13"]),
        ("de", ["Wahlschlüssel", "Unterzuteilung", "79’287.13"]),
        ("fr", ["Quotient de répartition", "Deuxième répartition", "79\u202f287,13"]),
        ("it", ["Chiave di ripartizione", "Sottoripartizione", "79’287,13"]),
    ],
)
def test_terms_and_numbers_follow_the_language(language, expected):
    page = render(real("zurich-2023"), language)
    assert f'<html lang="{language}">' in page
    assert [each for each in expected if each not in words(page)] == []


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_no_english_is_left(language):
    for make in *RESULTS.values(), *NO_RESULTS.values():
        page = words(render(make(), language)).replace("Drawn by the chancellor", "")
        assert re.findall(r"\b(?:the|seats?|votes|and|Message)\b", page) == []


def test_the_script_has_a_sentence_for_every_fault():
    script = "".join(path.read_text("utf-8") for path in (TEMPLATES / "report").glob("*.js"))
    used = set(re.findall(r'(?:say\(|sentence\(|fault\([^"]*, )"(\w+)"', script))
    assert len(used) > 15
    assert used <= catalogue("selfcheck", "en").keys()


def test_the_policy_allows_just_the_one_style_and_script():
    page = render(RESULTS["lifted"](), "en")
    assert f'content="{policy()}"' in html.unescape(page)
    for tag in "style", "script":
        (content,) = re.findall(rf"<{tag}[^>]*>(.*?)</{tag}>", page, re.DOTALL)
        assert (
            f"{tag}-src 'sha256-{base64.b64encode(hashlib.sha256(content.encode()).digest()).decode()}'"
            in policy()
        )
    assert re.findall(r'\s(?:style|on\w+|src)="|href="(?!#|data:,")', page) == []


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("lower tie, standard", ["The lot fell on", "Drawn by the chancellor", "◆ Decided by lot"]),
        ("trial draw", ["Trial draw – Election result", "no official result"]),
        (
            "provisional",
            ["Provisional result – Test data – Partial count – Election result", "not the final result"],
        ),
        ("given seats", ["were given in advance"]),
        ("dropped", ["† No seat is guaranteed"]),
        ("bounded party", ["■ at least 8 → 8"]),
        ("uncontested", ["only Green stood", "West has no list", "○ Uncontested"]),
        ("fallback", ["Each district by itself", "rounding down", "Where the parties have votes"]),
        ("fading", ["No seat is left for the crossed lists, however many votes they have: Green in North"]),
        ("decimals", ["1,234.56", "0.125"]),
        ("candidates", ["Candidate 3 1,200 Candidate 1 190", "Candidate 4 * 70", "Vacant seats: 1"]),
        ("pending", ["Not a result", "a lot must be drawn", "will pick 1 of these"]),
        ("impossible", ["Not a result", "Red is owed 8 seats", "▸ North (2)", "▸ Red (8)"]),
    ],
)
def test_what_is_special_is_said(case, expected):
    text = text_of(case)
    assert [each for each in expected if each not in text] == []


@pytest.mark.parametrize("case", NO_RESULTS)
def test_a_page_without_a_result_has_no_seats(case):
    page = render(NO_RESULTS[case](), "en")
    assert "<title>No result" in page
    assert re.findall("<table|<use|<script", page) == []


def test_the_zero_pattern_is_left_out_where_it_does_not_matter():
    assert "Where the parties have votes" not in text_of("given seats")


def test_colours_can_be_set():
    assert 'fill="#123456"' in render(
        allocate(ORDINARY.with_looks(colours={"Green": "#123456"}), Rules()), "en"
    )


def test_a_name_cannot_break_the_encoding_or_reverse_the_figures():
    page = render(allocate(ORDINARY.with_looks(title="a\ud800b\u202ec\x00"), Rules()), "en")
    assert "<h1>a\ufffdb\ufffdc\ufffd</h1>".encode() in page.encode()


@pytest.mark.slow
def test_the_size_grows_with_the_table_and_no_faster():
    small, large = (len(render(allocate(generated(rows, 30), Rules()), "en")) for rows in (200, 2000))
    assert large < 10 * small


def test_the_maximum_of_a_party_leaves_out_districts_without_seats():
    assert 'data-figure="maximum 0">2<' in render(RESULTS["capped party"](), "en")
