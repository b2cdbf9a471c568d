"""The report as a reader meets it, in real Chromium."""

import csv
import re
from dataclasses import replace

import pytest

from biprop.law.allocate import allocate
from biprop.messages import LANGUAGES, Message
from biprop.model.election import Candidate, Looks
from biprop.model.notices import Notice
from biprop.model.provenance import Provenance
from biprop.model.rules import Rules
from biprop.reports.html.report import render
from tests.reports.html_cases import (
    HOSTILE,
    IMPOSSIBLE,
    LOWER_TIE,
    NO_RESULTS,
    ORDINARY,
    RESULTS,
    drawn,
    election,
    generated,
    real,
    verdict,
)
from tests.support.browser import PAPER, PHONE, browser, overflow, tabs  # noqa: F401
from tests.support.paths import ELECTIONS

pytestmark = pytest.mark.slow

# ruff: noqa: F811


def working(page, district, party):
    """A list's division under "My district"."""
    page.select_option("#choice", label=district)
    rows = page.locator(".divisions tbody", has=page.get_by_role("rowheader", name=party, exact=True))
    return " ".join(rows.inner_text().split())


@pytest.mark.parametrize("folder", ELECTIONS, ids=lambda folder: folder.name)
def test_a_real_election_shows_the_official_seats_and_passes_its_own_check(tabs, folder):
    allocation = real(folder.name)
    page = tabs.show(render(allocation, LANGUAGES[ELECTIONS.index(folder) % 4]))
    assert verdict(page) == "passed"
    shown = page.evaluate(
        """[...document.querySelectorAll(".gazette [data-figure^='seats ']")]
           .map((node) => [...node.dataset.figure.split(" ").slice(1), node.textContent].map(Number))"""
    )
    with (folder / "official-seats.csv").open(encoding="utf-8-sig") as file:
        rows = [(row.pop("district"), row) for row in csv.DictReader(file)]
    official = {(name, party): int(seats or 0) for name, row in rows for party, seats in row.items()}
    assert {allocation.election.list_name((d, p)): seats for d, p, seats in shown if seats} == {
        name: seats for name, seats in official.items() if seats
    }
    assert page.locator(".bench circle").count() == sum(official.values())
    assert tabs.requests == [page.url]


def test_the_working_names_the_statute_where_it_settled_equal_quotients(tabs):
    # In South, 300 ÷ 3 = 200 ÷ 2. Under the quota of 101, Blue's remainder of 99 beats Green's 98.
    page = tabs.show(render(RESULTS["fallback"](), "en"))
    assert verdict(page) == "passed"
    assert "(BPR Art. 41) give 2" in working(page, "South", "Green")


def test_every_kind_of_result_passes_its_own_check(tabs):
    for number, (name, make) in enumerate(RESULTS.items()):
        page = tabs.show(render(make(), LANGUAGES[number % 4]))
        assert (name, verdict(page)) == (name, "passed")


def test_my_district_shows_the_division(tabs):
    allocation = allocate(election([[2_499_981, 1_500_019]], [4]), Rules())
    page = tabs.show(render(allocation, "en"))
    assert working(page, "North", "Red") == "Red 2,499,981 ÷ 1,000,000 ÷ 1 = 2.49998 → 2"


def test_the_script_and_the_table_show_the_same_quotients(tabs):
    page = tabs.show(render(real("graubuenden-2022"), "fr"))
    pairs = page.evaluate(
        """[...document.querySelectorAll("[data-figure^='quotient ']")].map((node) => {
             const [, d, p] = node.dataset.figure.split(" ");
             const choice = document.getElementById("choice");
             choice.selectedIndex = d;
             choice.dispatchEvent(new Event("change"));
             const party = document.querySelector(`[data-figure="party ${p}"]`).textContent;
             const rows = [...document.querySelector(".divisions").rows];
             const row = rows.find(({ cells }) => cells[0].textContent === party);
             return [`= ${node.textContent}`, row.cells[4].textContent];
           })"""
    )
    assert len(pairs) > 100
    assert [table for table, _ in pairs] == [script for _, script in pairs]


@pytest.mark.parametrize(
    ("case", "district", "party", "words"),
    [
        ("lifted", "South", "Red", "→ 1▲ The quotient rounds to 0, but"),
        (
            "lower tie, geometric",
            "North",
            "Green",
            "= √(2) → 2◆ The quotient lies exactly on",
        ),
        ("lower tie, harmonic", "North", "Red", "= (4/3) → 1◆"),
        ("bounded lists", "North", "Blue", "held at the prescribed 3"),
        ("both quorums", "North", "Green", "missed the quorum"),
        ("uncontested", "East", "Green", "uncontested, so nothing is divided → 2"),
        ("others", "North", "Green", "unrelated lists under one name"),
        ("no seats", "East", "Red", "the district has no seat"),
        ("large", "District 77", "Party 9", " = "),
    ],
)
def test_my_district_explains_what_rounding_did_not_decide(tabs, case, district, party, words):
    assert words in working(tabs.show(render(RESULTS[case](), "en")), district, party)


def test_it_works_by_keyboard(tabs):
    page = tabs.show(render(allocate(ORDINARY, Rules()), "en"))
    page.get_by_role("link", name="My district").press("Enter")
    for key in "Tab", "ArrowDown":
        page.keyboard.press(key)
    assert page.inner_text("#working h3") == "South"
    assert page.get_by_label("District", exact=True).input_value() == "district-south"


def test_without_javascript_it_reads_in_full(tabs):
    page = tabs.show(render(real("graubuenden-2022"), "en"), java_script_enabled=False)
    text = " ".join(page.inner_text("body").split())
    steps = ["Quorum", "Upper apportionment: seats", "Lower apportionment: seats", "Val Müstair", "SHA-256"]
    assert [text.index(step) for step in steps] == sorted(text.index(step) for step in steps)
    assert "Lifted to one seat: Mitte GR in Churwalden and Mitte GR in Seewis" in text
    assert re.search(r"1,239 ÷ [\d,.]+ ÷ [\d.]+ = [\d.]+ → 2", text)
    assert "has checked itself" not in text
    assert not page.locator("select").first.is_visible()


@pytest.mark.parametrize("source", ["tie", "pending", "impossible", "large"])
def test_names_stay_text(tabs, source):
    base = {"tie": LOWER_TIE, "pending": LOWER_TIE, "impossible": IMPOSSIBLE, "large": generated(130, 40)}[
        source
    ]
    districts, parties = ((*HOSTILE, *names[4:])[: len(names)] for names in (base.districts, base.parties))
    named = replace(
        base,
        districts=districts,
        parties=parties,
        looks=Looks(
            title=HOSTILE[1],
            date=HOSTILE[0],
            source=HOSTILE[3],
            authority=HOSTILE[2],
            logo=HOSTILE[3],
            colours={parties[0]: '"><script>'},
        ),
        provenance=Provenance(((HOSTILE[2], HOSTILE[0]),)),
        candidates=(Candidate(districts[0], parties[0], HOSTILE[3], 5, 1),) * (source == "tie"),
    )
    notices = [Notice(Message("common.name", name=HOSTILE[0]))]
    allocation = (
        drawn(named, Rules(), HOSTILE[1]) if source == "tie" else allocate(named.remarked(notices), Rules())
    )
    page = tabs.show(render(allocation, "en"))
    assert page.title().endswith(HOSTILE[1])
    assert all(name in page.inner_text("body") for name in HOSTILE)
    assert page.locator("img").count() == 0
    assert page.locator("script").count() == (allocation.status == "allocated")
    if allocation.status == "allocated":
        assert verdict(page) == "passed"
        assert working(page, districts[1], parties[1]).startswith(parties[1])


@pytest.mark.parametrize("make", [lambda: real("zurich-2023"), RESULTS["candidates"], *NO_RESULTS.values()])
def test_a_phone_scrolls_only_the_tables_sideways(tabs, make):
    page = tabs.show(render(make(), "de"), viewport=PHONE)
    page.evaluate("document.querySelectorAll('details').forEach((each) => (each.open = true))")
    assert overflow(page) == 0


def long_names():
    names = tuple(f"{'Wahlkreisverbandsgemeinde' * 3}{number}" for number in range(13))
    return allocate(replace(generated(13, 13, most=10**14), districts=names, parties=names), Rules("zurich"))


@pytest.mark.parametrize(
    ("make", "language"),
    [
        (lambda: real("graubuenden-2022"), "fr"),
        (lambda: real("zurich-2023"), "de"),
        (lambda: real("zurich-2023"), "fr"),
        (lambda: real("zurich-2023"), "it"),
        (lambda: allocate(generated(39, 13), Rules("zug")), "fr"),
        (lambda: allocate(generated(3, 60), Rules("swiss")), "it"),
        (long_names, "de"),
        (RESULTS["a billion seats"], "en"),
    ],
)
@pytest.mark.parametrize("font", ["Liberation Sans", "DejaVu Sans"])  # as narrow as Helvetica, and wide
def test_no_column_is_cut_off_on_a4(tabs, make, language, font):
    page = tabs.show(render(make(), language), viewport=PAPER)
    page.evaluate("(font) => { document.body.style.fontFamily = `'${font}', sans-serif` }", font)
    page.emulate_media(media="print")
    edge = "Math.max(...[...document.querySelectorAll('th, td')].map((c) => c.getBoundingClientRect().right))"
    assert 600 < page.evaluate(edge) <= PAPER["width"] + 1
    assert overflow(page) == 0
    sizes = re.findall(rb"/MediaBox \[0 0 (\d+)[.\d]* (\d+)", page.pdf(prefer_css_page_size=True))
    assert {(round(int(width), -1), round(int(height), -1)) for width, height in sizes} <= {
        (590, 840),
        (600, 840),
    }
    assert sizes
