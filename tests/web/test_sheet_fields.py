"""The fields for the entry sheets stand at the foot of the count, far from its top and its drop zone."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import browser, tabs  # noqa: F401
from tests.web.test_journeys import DROP, page  # noqa: F401
from tests.web.test_night import UNITS
from tests.web.visitor import address, follow, press, upload  # noqa: F401

pytestmark = pytest.mark.slow


def test_lists_dropped_beside_their_field_are_no_report_and_the_sheets_come_into_sight(page):  # noqa: F811
    upload(follow(page, "Start an election night"), "communes.csv", UNITS)
    press(page, "Choose the rules").check("#base-swiss")
    press(page, "Next: the result").get_by_role("link", name="Get the entry sheets").click()
    expect(page.locator("#sheets")).to_be_in_viewport()
    with page.expect_event("load"):
        page.evaluate(DROP.replace("h1", "#how-sheet-lists"), "District,Red,Green\nNorth,0,0\nSouth,0,0\n")
    expect(page.get_by_role("link", name="Entry sheets for the communes (ZIP)")).to_be_in_viewport()
    expect(page.locator(".waiting, #told p")).to_have_count(0)
