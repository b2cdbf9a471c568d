"""The report as a chancellery publishes it and a voter finds a district in it."""

import re
import shutil
import subprocess
from dataclasses import replace

import pytest
from axe_playwright_python.sync_playwright import Axe

from biprop.law.allocate import allocate
from biprop.law.standing import controlled
from biprop.messages import LANGUAGES, Message
from biprop.model.election import Candidate
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.model.units import Ballots, CountingUnit
from biprop.reports.html.districts import anchors
from biprop.reports.html.report import render
from tests.reports.html_cases import AWAITED, NO_RESULTS, ORDINARY, RESULTS, election, figure, real, verdict
from tests.reports.test_html_text import words
from tests.support.browser import PHONE, browser, overflow, tabs  # noqa: F401

# ruff: noqa: F811

LOGO = "data:image/png;base64,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="  # noqa: E501
PEOPLE = replace(
    ORDINARY,
    district_seats=(2, 6, 4),
    candidates=(
        Candidate("North", "Red", "Baur", 2100, 1),
        Candidate("North", "Red", "Abt", 3000, 2, "1970", "Farmer", "Au"),
        Candidate("North", "Green", "Caduff", 3100, 1),
        Candidate("North", "Blue", "Derungs", 1300, 1),
    ),
)


def text_of(allocation, language="en"):
    return " ".join(words(render(allocation, language)).split())


def shown(page, selector):
    return " ".join(page.inner_text(selector).split())


def test_it_names_the_authority_and_says_whether_it_is_final():
    votes = ORDINARY.with_looks(authority="Cancelleria", logo=LOGO, title="Wahl", titles={"it": "Elezione"})
    provisional = render(allocate(votes, Rules()), "it")
    assert f'<img src="{LOGO}" alt="">Cancelleria' in provisional
    assert "<title>Risultato provvisorio – Elezione</title>" in provisional
    final = text_of(allocate(replace(votes, declared_final=True), Rules()), "de")
    assert "Endgültiges Ergebnis" in final and "Provisorisch" not in final


@pytest.mark.parametrize("language", LANGUAGES)
def test_nothing_in_it_is_for_the_operator(language):
    aside = Notice(Message("common.name", name="ASIDE"), prominent=True, for_operator=True)
    changed = allocate(ORDINARY.remarked([aside]), Rules("zurich", district_quorum=4))
    for allocation in changed, *(make() for make in NO_RESULTS.values()):
        text = text_of(allocation, language)
        assert re.findall(r"ASIDE|zurich|\bplain\b|\w_\w|--\w|\w=|\[\[|biprop [a-z]", text) == []


def test_every_accepted_control_is_there_with_its_reason():
    units = [
        CountingUnit(
            "North", f"Unit {number}", votes={"Red": 20, "Green": 10}, ballots=Ballots(10, 30 + number)
        )
        for number in range(22)
    ]
    votes = election([[440, 220]], [3]).with_units(units)
    controls = (failed := controlled(allocate(votes, Rules()))).failed_controls
    assert "Failed control" in text_of(failed) and f"fail {len(controls)} controls" in text_of(failed)
    reasons = {control.id: f"Reason number {number}." for number, control in enumerate(controls)}
    text = text_of(controlled(allocate(replace(votes, accepted=reasons), Rules())))
    assert len(reasons) >= 22 and "Failed control" not in text
    assert {text.count(reason) for reason in reasons.values()} == {1}


def test_an_awaited_district_has_no_seats_yet_and_the_turnout_is_that_of_the_rest():
    text = text_of(RESULTS["awaited"]())
    facts = "Still open 3", "Total 8", "… The result is awaited", "North 2,500 1,010 4 6 1,000 40.4"
    assert [fact for fact in facts if fact not in text] == []


def test_nobody_is_called_unelected_nor_a_seat_vacant_for_want_of_figures():
    votes = replace(AWAITED, candidates=(Candidate("South", "Red", "Abt", 0, 1),))
    text = text_of(allocate(votes, Rules()))
    assert "not named here: 3" in text and "Vacant" not in text and "Not elected" not in text


def test_seats_filled_by_majority_count_in_the_totals():
    text = text_of(RESULTS["majority"]())
    facts = "11 seats in 4 districts", "Red 4 1 36.4 60.0", "No party 2 2 18.2 –", "Vale Baur Gold 1"
    assert [fact for fact in facts if fact not in text] == []


def test_a_link_is_made_of_the_name_and_no_two_are_alike():
    names = "Val Müstair", "Kreis 1+2", "Kreis 1/2", "北", "南"
    assert list(anchors(election([[1]] * 5, [1] * 5, districts=names)).values()) == [
        "district-val-mustair",
        "district-kreis-1-2",
        "district-kreis-1-2--3",
        "district",
        "district--5",
    ]


@pytest.mark.slow
def test_a_link_opens_a_district_whole(tabs):
    page = tabs.show(render(allocate(PEOPLE, Rules()), "en"), viewport=PHONE)
    address = page.url
    page.locator(".gazette a", has_text="East").click()
    page.wait_for_selector("#working h3:text('East')")
    page.select_option("#choice", label="North")
    assert page.url == f"{address}#district-north"
    district = shown(page, "#working")
    facts = "Abt 1970, Farmer, Au 3,000", "Substitutes Votes Baur 2,100", "Not elected Votes Derungs 1,300"
    assert [fact for fact in (*facts, "Red 5,100 ÷") if fact not in district] == []
    # A candidate's votes stand on the line of the name, however narrow the screen.
    name, votes = (span.bounding_box() for span in page.locator("#working li > span").all()[:2])
    assert abs(name["y"] - votes["y"]) < 2
    page.goto("about:blank")
    page.goto(f"{address}#district-south")
    assert (verdict(page), page.inner_text("#working h3")) == ("passed", "South")
    assert 0 <= page.locator("#working").bounding_box()["y"] < 300


@pytest.mark.slow
def test_my_district_and_the_check_go_across_regions(tabs):
    page = tabs.show(render(RESULTS["regions"](), "en"))
    page.select_option("#choice", label="West")
    assert verdict(page) == "passed"
    assert re.search("Region Valley.*Green 2,100 ÷.*Abt 800", shown(page, "#working"))
    assert "Blue" not in shown(page, ".region[data-region='1']")
    page.locator(figure("key")).last.evaluate("(node) => (node.textContent = '9')")
    page.wait_for_selector("[data-state=failed]")
    assert page.locator("[data-region='1'] .fault").count() > 0
    assert page.locator("[data-region='0'] .fault").count() == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "district", "expected"),
    [("majority", "Vale", "Elected Baur Party Gold Seats 1"), ("awaited", "South", "The result is awaited")],
)
def test_my_district_knows_those_outside_the_apportionment(tabs, case, district, expected):
    page = tabs.show(render(RESULTS[case](), "en"))
    page.select_option("#choice", label=district)
    assert expected in shown(page, "#working")


@pytest.mark.slow
@pytest.mark.parametrize("width", [1200, 375])
def test_the_divisors_are_in_view_and_a_wide_table_says_so(tabs, width):
    page = tabs.show(render(real("zurich-2023"), "de"), viewport={"width": width, "height": 800})
    page.evaluate("document.body.style.fontFamily = 'DejaVu Sans'")
    for cell in page.locator(".gazette [data-figure^=district-divisor]").all():
        box = cell.bounding_box()
        assert box["x"] + box["width"] <= width
    hint = "Die Tabelle geht rechts weiter →" if width < 400 else ""
    page.wait_for_selector(f"#lower > [data-more='{hint}'] > .divided")
    assert overflow(page) == 0


@pytest.mark.slow
@pytest.mark.parametrize("case", ["regions", "majority", "awaited"])
def test_axe_finds_nothing(tabs, case):
    page = tabs.show(render(RESULTS[case](), "fr"), viewport=PHONE)
    page.evaluate(Axe().axe_script)
    assert page.evaluate("axe.run().then(({ violations }) => violations.map(({ id }) => id))") == []


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdftotext"), reason="Poppler is not on PATH")
@pytest.mark.parametrize("name", ["zurich-2023", "graubuenden-2022", "zug-2018"])
def test_on_paper_every_page_is_marked_and_none_but_the_last_is_mostly_empty(tabs, name):
    pdf = tabs.show(render(real(name), "en")).pdf(prefer_css_page_size=True)
    boxes = subprocess.run(["pdftotext", "-bbox", "-", "-"], input=pdf, capture_output=True, check=True)
    pages = boxes.stdout.decode().split("<page ")[1:]
    assert all(">Provisional<" in page and ">Appendix:<" not in page for page in pages)
    for page in pages[:-1]:
        assert max(y for y in map(float, re.findall(r'yMax="([\d.]+)"', page)) if y < 795) > 420
