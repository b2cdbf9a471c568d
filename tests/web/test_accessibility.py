"""Every page on a phone and with axe-core."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.command import IMPOSSIBLE, PLAIN
from tests.support.browser import PHONE, browser, overflow, tabs  # noqa: F401
from tests.web.test_night import ALL, SLIP, UNITS
from tests.web.visitor import TIED, address, upload  # noqa: F401

pytestmark = pytest.mark.slow

AXE = Axe().axe_script
SERIOUS = """async () => (await axe.run({ iframes: false, resultTypes: ["violations"] })).violations
  .filter(({ impact }) => ["serious", "critical"].includes(impact))
  .map(({ id, nodes }) => `${id}: ${nodes[0].html}`)"""


def findings(page):
    found = [f"{overflow(page)} pixels too wide"] if overflow(page) > 0 else []
    for frame in page.frames:
        frame.evaluate(AXE)
        found += frame.evaluate(SERIOUS)
    return found


def go(page, target):
    with page.expect_event("load"):
        page.locator(f"button[value='{target}']:visible").first.click()


def submit(page, name):
    with page.expect_event("load"):
        page.locator(f"button[name={name}]:visible").click()


def pages(page, address):  # noqa: F811
    yield "start"
    upload(page, "bad.csv", "district;seats;Red;Green\nNorth;3;1,200;many\nSouth;;700;2100\n")
    yield "file"
    page.goto(address)
    upload(
        page, "turned.csv", "Partei;Nord;Süd;Total\nSitze;3;4;7\nRot;12;70;82\nRot;12;70;82\nBlau;9;5;14\n"
    )
    with page.expect_event("load"):
        page.locator("button[name=remove][value='3']").click()
    page.locator("summary").click()
    yield "file with roles"
    for name, votes in ("impossible", IMPOSSIBLE), ("lot", TIED), ("result", PLAIN):
        page.goto(address)
        go(upload(page, "votes.csv", votes), "rules")
        page.check("#base-plain")
        if name == "result":
            page.locator("summary:visible").click()
            yield "rules"
        go(page, "result")
        yield name
    go(page, "closest")
    yield "closest"
    go(page, "what-if")
    page.fill("#c-2-2", "5000")
    page.wait_for_selector(".moved")
    yield "what-if"
    go(page, "check")
    page.fill("[name=seats-pasted]", "district,Red,Green\nNorth,3,0\nSouth,1,3\n")
    submit(page, "check")
    yield "check"
    go(page, "about")
    yield "about"
    for name in "simulate", "compare":
        go(page, name)
        yield name
    page.locator("[name='compare:with']").first.check()
    submit(page, "run")
    yield "comparison"
    page.goto(address)
    submit(page, "empty")
    yield "empty table"
    page.goto(address)
    upload(page, "units.csv", UNITS)
    for name, text in ("bach.csv", SLIP), ("bach.csv", ALL["bach.csv"]), ("aa.csv", "x"):
        upload(page, name, text, "#reports")
    yield "night"
    page.goto(f"{address}?district-seats=1")
    upload(page, "people.csv", "District,Population\nNorth,150\nSouth,250\n").select_option(
        "[name=base]", "zug"
    )
    go(page, "district-seats")
    yield "district seats"


def test_nothing_serious_and_nothing_too_wide(tabs, address):  # noqa: F811
    page = tabs.open(address, locale="de-CH", viewport=PHONE)
    assert page.get_attribute("html", "lang") == "de"
    assert {name: found for name in pages(page, address) if (found := findings(page))} == {}


def test_the_check_finds_a_field_without_a_label(tabs, address):  # noqa: F811
    page = tabs.open(address)
    page.evaluate("document.querySelector('main').append(document.createElement('input'))")
    assert findings(page) == ["label: <input>"]
