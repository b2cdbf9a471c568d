"""One long visit: an official's night, from the list of communes to the final result."""

import io
import zipfile

import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE, browser, tabs  # noqa: F401
from tests.web.test_journeys import page  # noqa: F401
from tests.web.test_night import ALL, SLIP, UNITS, report
from tests.web.visitor import address, download, follow, press, result, upload  # noqa: F401

pytestmark = pytest.mark.slow


def drop(page, files):  # noqa: F811
    parts = [{"name": name, "mimeType": "text/csv", "buffer": text.encode()} for name, text in files.items()]
    with page.expect_event("load"):
        page.set_input_files("#reports", parts)
    return page


def test_an_official_counts_through_the_night(page):  # noqa: F811
    standing, waiting = page.locator("#standing"), page.locator(".waiting")
    upload(follow(page, "Start an election night"), "communes.csv", UNITS)
    press(page, "Choose the rules").check("#base-swiss")
    upload(
        press(page, "Next: the result"),
        "lists.csv",
        "District,Red,Green\nNorth,0,0\nSouth,0,0\n",
        "#sheet-lists",
    )
    assert len(zipfile.ZipFile(io.BytesIO(download(page, "Entry sheets for the communes"))).namelist()) == 4
    expect(standing).to_contain_text("0 of 3 have reported")

    drop(page, {"bach.csv": SLIP, "cham.csv": report("Cham", 800, "24oo", 800)})
    expect(page.locator(".control")).to_contain_text("make 5,400, but the valid ballots hold 900")
    expect(waiting).to_contain_text("Not counted: cham.csv")
    press(page, "See and mend the file").fill("#c-2-3", "2400")
    press(page, "Read again")
    expect(standing).to_contain_text("Still to report: Aa (North)")

    drop(page, {"bach.csv": ALL["bach.csv"]}).set_viewport_size(PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    saved = download(page, "Save the election")
    upload(follow(page, "Open another election"), "night.json", saved)
    expect(waiting.locator("tbody tr")).to_have_text("Bach: Red 5000 500")
    press(page, "Confirm the correction")

    drop(page, {"aa.csv": report("Aa", 701, 200, 300)})
    expect(page.locator("main")).to_contain_text("cannot be declared final yet: 1 control is open")
    page.get_by_label("Reason (is published)").fill("Recounted twice")
    with page.expect_event("load"):
        page.keyboard.press("Enter")
    press(press(page, "Declare the result final"), "Next: the report")

    # Of 7 seats, Red's 600 voters earn 3 and Green's 800 earn 4.
    assert result(page)["party_seats"] == [3, 4]
    published = page.frame_locator("iframe").locator("body")
    for record in "5000 → 500", "24oo → 2400", "Recounted twice":
        expect(published).to_contain_text(record)
    expect(published).not_to_contain_text("Provisional result")

    drop(press(page, "The count"), {"aa.csv": ALL["aa.csv"]})
    expect(page.locator("#told")).to_contain_text("provisional again")
    press(press(page, "Confirm the correction"), "Declare the result final")
    expect(standing).to_contain_text("Final seats")
