"""Three long visits: an official who types, a journalist who compares, and a reader who checks."""

import io
import json
import zipfile

import pytest
from playwright.sync_api import expect

from tests.command import PLAIN
from tests.support.browser import browser, tabs  # noqa: F401
from tests.web.no_script import PIXEL
from tests.web.test_journeys import PASTE, page  # noqa: F401
from tests.web.visitor import address, cell, download, follow, press, result, to_result, upload  # noqa: F401

pytestmark = pytest.mark.slow

LONG = "Electoral district of the city, quarters 1 and 2", "Electoral district of the city, quarters 4 and 5"


def paste(page, field, text):  # noqa: F811
    page.locator(field).click()
    page.evaluate(PASTE, [page.locator(field).element_handle(), text])


def type_along(page, *texts):  # noqa: F811
    for text in texts:
        page.keyboard.type(text)
        page.keyboard.press("Tab")


def test_an_official_types_saves_goes_on_and_publishes(page):  # noqa: F811
    press(page, "Start with an empty table").click("#c-0-2")
    type_along(page, "Red", "Green")
    page.click("#c-1-0")
    type_along(page, LONG[0], "3", "4807")
    page.click("#c-2-0")
    page.keyboard.type(LONG[1])
    half = download(page, "Save the election")
    expect(page.locator(".problems")).to_have_count(0)

    upload(follow(page, "Open another election"), "evening.json", half)
    names = page.locator("tbody .whole")
    expect(names.nth(1)).to_have_text(LONG[1])
    assert names.nth(1).evaluate("name => name.scrollWidth <= name.clientWidth")
    expect(press(page, "Next: the rules").locator(".problems")).to_contain_text("The number is missing")

    page.click("#c-1-2")
    page.keyboard.type("4907")
    expect(page.locator("#c-1-2")).to_have_value("4907")
    page.keyboard.press("Enter")
    page.dblclick("#c-1-2")
    page.keyboard.type("1")
    expect(page.locator("#c-1-2")).to_have_value("49071")
    paste(page, "#c-1-2", "1200")
    paste(page, "#c-1-1", "9\t9\t9\n9\t9\t9\n")
    page.keyboard.press("Control+z")
    expect(page.locator("#c-1-2")).to_have_value("1200")
    expect(page.locator("#c-2-3")).to_have_value("")
    paste(page, "#c-2-1", "4\t700\t2100\n")
    page.keyboard.type("5")
    page.keyboard.press("Escape")

    # 1,900 and 2,100 votes share 7 seats as 3 : 4, and only Red stands in the first district.
    stored = result(to_result(page))
    assert (stored["districts"], stored["seats"]) == (list(LONG), [[3, 0], [0, 4]])
    expect(page.locator("main")).not_to_contain_text("→")
    expect(page.get_by_text("Report (HTML)")).to_have_count(0)
    press(page, "Enter title and date").get_by_label("Title", exact=True).fill("Council")
    page.get_by_label("Date of the election").fill("2027-03-07")
    page.get_by_label("Publishing authority").fill("Town chancellery")
    expect(upload(page, "logo.png", PIXEL, "[name=logo]").locator("img.logo")).to_be_visible()
    report = download(press(page, "Next: the report"), "Report (HTML)").decode()
    assert "Council" in report and "7 March 2027" in report
    assert download(page, "Protocol to sign").startswith(b"%PDF")


def test_a_journalist_compares_polls_and_projects(page):  # noqa: F811
    press(to_result(upload(page, "votes.csv", PLAIN)), "Closest seats")
    assert b"North" in download(page, "margins.csv")
    assert b"<svg" in download(page, "charts/margins-closest.svg")
    expect(press(press(page, "Compare"), "Show the comparison").locator(".problems")).to_contain_text(
        "Choose"
    )
    earlier = "district,seats,Crimson,Green\nNorth,3,1200,\nSouth,4,2100,700\n"
    upload(page, "2019.csv", earlier, "[name=previous]").get_by_label("Crimson counts as").select_option(
        "Red"
    )
    page.get_by_label("Each district alone").check()
    frame = press(page, "Show the comparison").frame_locator("iframe")
    expect(frame.locator("body")).to_contain_text("Crimson counts as Red")
    files = zipfile.ZipFile(io.BytesIO(download(page, "All files (ZIP)")))
    kinds = [side["kind"] for side in json.loads(files.read("compare.json"))["sides"]]
    assert kinds == ["previous", "result", "rules"]

    press(press(page, "Poll or projection"), "Remove the previous election").get_by_label("Red (%)").fill(
        "6o"
    )
    expect(press(page, "Run the model").locator(".problems")).to_contain_text("Red: “6o” is not possible")
    page.get_by_label("Red (%)").fill("60,5")
    expect(press(page, "Run the model").frame_locator("iframe").locator("body")).to_contain_text("Red 60.5")

    tonight = "district,seats,Red,Green\nNorth,3,1200,900\nSouth,4,,\n"
    to_result(upload(follow(page, "Open another election"), "tonight.csv", tonight))
    upload(press(page, "Project the seats"), "2019.csv", PLAIN, "[name=previous]")
    frame = press(page, "Run the model").frame_locator("iframe")
    expect(frame.locator("body")).to_contain_text("Districts counted: 1 of 2")
    assert b"South" in download(page, "simulation-lists.csv")


def test_a_reader_comes_to_check_a_result(page):  # noqa: F811
    upload(follow(page, "Check a published result"), "votes.csv", PLAIN)
    press(page, "Next: the rules").check("#base-plain")
    page.locator("summary:visible").click()
    # At 52%, Red misses the quorum, and nobody else stands in North.
    page.fill("#plain-total_quorum", "52")
    expect(press(page, "Next: the result").locator("#wrong-plain-total_quorum")).to_be_in_viewport()
    expect(page.locator("#wrong-plain-total_quorum")).to_contain_text("Green is owed 7 seats")
    page.fill("#plain-total_quorum", "")
    press(press(page, "Next: the result"), "Check")
    expect(page.locator("#told")).to_contain_text("Nothing was given")
    page.fill("[name=seats-pasted]", "district,Red,Green\nNorth,3,0\nSouth,1,3\n")
    expect(press(page, "Check").locator(".finding").first).to_be_in_viewport()
    expect(page.locator("pre, details")).to_have_count(0)
