"""The page as its users go through it, in Chromium."""

import csv
import io
import json

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.command import IMPOSSIBLE, PLAIN, run
from tests.support.browser import browser, tabs  # noqa: F401
from tests.support.paths import ROOT
from tests.web.visitor import (  # noqa: F401
    TIED,
    address,
    cell,
    download,
    follow,
    press,
    result,
    to_result,
    upload,
)

pytestmark = pytest.mark.slow

ZURICH = ROOT / "elections" / "zurich-2023"
PASTE = """([field, text]) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""
DROP = """text => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], "dropped.csv"));
  document.querySelector("h1").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


@pytest.fixture
def page(tabs, address):  # noqa: F811
    yield tabs.open(address)
    assert [url for url in tabs.requests if not url.startswith((address, "data:"))] == []


def test_upload_result_and_downloads(page):
    upload(page, "stimmen.csv", (ZURICH / "votes.csv").read_bytes())
    expect(page.locator(".understood")).to_contain_text("18 districts, 13 parties, 180 seats")
    press(page, "Next: the rules").get_by_label("Kanton Zürich").check()
    expect(page.locator("#about-zurich")).to_contain_text("at least 5% of the votes in one district")
    press(page, "Next: the result")
    expect(page.frame_locator("iframe").locator("#verdict")).to_have_attribute("data-state", "passed")
    _, *official = csv.reader((ZURICH / "official-seats.csv").read_text("utf-8").splitlines())
    assert result(page)["seats"] == [[int(seats or 0) for seats in row[1:]] for row in official]
    follow(page, "Go on without them")
    assert "Lower" in " ".join(
        openpyxl.load_workbook(io.BytesIO(download(page, "Excel workbook"))).sheetnames
    )
    assert b"stimmen.csv" in download(page, "Report (HTML)")


def test_pasted_cells_can_be_edited_with_sums_that_follow(page):
    page.get_by_label("Or paste cells").fill(PLAIN.replace(",", "\t"))
    press(page, "Read the pasted cells")
    cell(page, "Green in North").fill("2’000")
    expect(page.locator("#sums")).to_have_text("Total 7 1,900 4,100 6,000", use_inner_text=True)
    cell(page, "Red in North").fill("12oo")
    expect(cell(page, "Red in North")).to_have_attribute("aria-invalid", "true")
    page.evaluate(PASTE, [cell(page, "Red in North").element_handle(), "1\t2\t3\n"])
    expect(page.get_by_role("alert")).to_contain_text("nothing was pasted")
    page.evaluate(PASTE, [cell(page, "Red in North").element_handle(), "100\t200\r\n300\t100\r\n"])
    expect(page.locator("#sums")).to_have_text("Total 7 400 300 700", use_inner_text=True)
    assert result(to_result(page))["seats"] == [[1, 2], [3, 1]]
    expect(page.frame_locator("iframe").locator("#basis")).to_contain_text("Red in North: 1200 → 100")


def test_a_lot_is_asked_saved_reopened_and_recorded(page, tmp_path):
    to_result(upload(page, "tied.csv", TIED))
    expect(page.locator("h1")).to_contain_text("lot")
    saved = tmp_path / "election.json"
    saved.write_bytes(download(page, "Save the election"))
    assert run("allocate", saved, "--json").exit_code == 4
    page.get_by_text("Open another election").click()
    press(upload(page, saved.name, saved.read_bytes()), "Result")
    page.get_by_label("Red in North and Green in South").check()
    page.get_by_label("Who drew").fill("The state clerk, 23:10")
    press(page, "Record the outcome")
    expect(page.frame_locator("iframe").locator(".lot")).to_contain_text("The state clerk, 23:10")
    saved.write_bytes(download(page, "Save the election"))
    assert json.loads(run("allocate", saved, "--json").stdout)["seats"] == [[1, 0], [0, 1]]

    cell(press(page, "Votes"), "Green in North").fill("11")
    assert result(press(page, "Result"))["seats"] == [[0, 1], [1, 0]]
    expect(page.locator(".callout")).to_contain_text(["10 → 11", "1 recorded lot fits no tie"])


def test_an_impossible_election_is_marked_in_the_table(page):
    to_result(upload(page, "votes.csv", IMPOSSIBLE))
    expect(page.locator(".problems")).to_be_focused()
    blamed = page.locator("th.blamed input, .blamed > th input")
    assert [each.input_value() for each in blamed.all()] == ["Red", "North"]
    cell(page, "Red in South").fill("50")
    expect(page.locator(".problems, .blamed")).to_have_count(0)
    assert result(press(page, "Result"))["seats"] == [[1, 0], [1, 0]]


def test_a_bad_file_is_marked_asked_about_and_corrected(page):
    with page.expect_event("load"):
        page.evaluate(DROP, "district;seats;Red;Green\nNorth;3;1,200;many\nSouth;4;700;2100\n")
    assert [each.get_attribute("aria-label") for each in page.locator("[aria-invalid]").all()] == ["C2", "D2"]
    assert "--" not in page.inner_text("main")
    page.get_by_role("link", name="line 2, column D").click()
    expect(cell(page, "D2")).to_be_focused()
    cell(page, "D2").fill("")
    press(page, "It means 1200")
    assert result(to_result(page))["votes"] == [["1200", None], ["700", "2100"]]


def test_a_file_that_is_no_table_or_too_large_loses_nothing(page, tmp_path):
    page.get_by_label("Or paste cells").fill("half a table")
    with (tmp_path / "large.csv").open("wb") as large:
        large.truncate(51 * 10**6)
    page.set_input_files("#votes", large.name)
    expect(page.get_by_role("alert")).to_contain_text("more than the 50 MB")
    upload(page, "results.pdf", b"%PDF-1.7")
    expect(page.locator(".problems")).to_contain_text("results.pdf: A PDF cannot be read")
    page.go_back()
    expect(page.get_by_label("Or paste cells")).to_have_value("half a table")


def test_hostile_names_stay_text_on_every_page(page):
    names = ["<img src=x onerror=alert(1)>", '"><b id=x>{{7*7}}', "</script></textarea>'", "=HYPERLINK(1)"]
    table = io.StringIO()
    csv.writer(table).writerows(
        [["district", "seats", *names[:2]], *([each, 1, 10, 10] for each in names[2:])]
    )

    def is_text(frame, name=names[1]):
        expect(frame.locator("main")).to_contain_text(name)
        expect(frame.locator("img, #x")).to_have_count(0)

    upload(page, "<img src=y>.csv", table.getvalue())
    is_text(page, "<img src=y>.csv")
    cell(page, f"{names[1]} in {names[2]}").fill("<img src=z>")
    is_text(page, '"<img src=z>" is not a number')
    cell(page, f"{names[1]} in {names[2]}").fill("10")
    is_text(to_result(page))
    page.get_by_role("radio").first.check()
    page.get_by_label("Who drew").fill(names[0])
    is_text(press(page, "Record the outcome").frame_locator("iframe"))
    saved = result(page)
    assert saved["parties"] + saved["districts"] == names
    is_text(press(page, "What if?"))


def test_a_journalist_checks_a_result(page):
    press(press(press(page, "Gemeinderatswahl Stadt Zürich 2014"), "Result"), "Check a published result")
    expect(page.locator("#verdict")).to_contain_text("Right seats, faulty divisors")
    page.get_by_text("Open another election").click()
    press(to_result(upload(page, "votes.csv", PLAIN)), "Check a published result")
    seats = page.get_by_role("group", name="Published seats")
    seats.get_by_label("pasted cells").fill("\tRed\tGreen\nNorth\t3\t0\nSouth\t1\t3\n")
    expect(press(page, "Check").locator(".finding tbody tr")).to_have_text(
        ["South Red 700 1 0", "South Green 2,100 3 4"], use_inner_text=True
    )
    right = {
        "name": "seats.csv",
        "mimeType": "text/csv",
        "buffer": b"district,Red,Green\nNorth,3,0\nSouth,0,4\n",
    }
    seats.get_by_label("As a file").set_input_files(right)
    expect(press(page, "Check").locator("#verdict")).to_contain_text("The seats are right")


def test_closest_seats_and_what_if(page):
    # The 7 seats go 3 : 4 until Red has more than half of the votes: 1,900 + 201 against 2,100.
    press(to_result(upload(page, "votes.csv", PLAIN)), "Closest seats")
    expect(page.frame_locator("iframe").locator("#calls")).to_contain_text("200")
    press(page, "What if?")
    for votes, words in ("899", "No seat moves"), ("900", "A lot would"), ("901", "Red +1, Green −1"):
        cell(page, "Red in South").fill(votes)
        expect(page.locator("#moves")).to_contain_text(words)
    expect(page.locator(".moved .won")).to_have_text(["1 seat (+1)", "3 seats (−1)"])
    assert result(press(page, "Report"))["votes"][1][0] == "700"


def test_back_reload_and_another_language_keep_what_was_typed(page):
    cell(upload(page, "votes.csv", PLAIN), "Red in South").fill("777")
    page.get_by_label("Title").fill("Council")
    page.reload()
    expect(page.locator("#sums")).to_contain_text("1,977")
    press(page, "Next: the rules").check("#base-aargau")
    page.go_back()
    expect(page.get_by_label("Title")).to_have_value("Council")
    with page.expect_event("load"):
        page.get_by_text("Deutsch").click()
    expect(cell(page, "Red (South)")).to_have_value("777")
    expect(page.locator("#sums")).to_contain_text("1’977")
    page.go_forward()
    expect(page.locator("#base-aargau")).to_be_checked()


def test_two_tabs_of_one_election_lose_nothing_of_each_other(page, tabs):  # noqa: F811
    other = tabs.open(upload(page, "votes.csv", PLAIN).url)
    cell(other, "Red in North").fill("1300")
    expect(other.locator("#sums")).to_contain_text("2,000")
    cell(page, "Red in South").fill("5000")
    to_result(page)
    expect(press(other, "Result").locator("#told")).to_contain_text("outdated")
    assert result(other)["votes"] == [["1300", None], ["5000", "2100"]]


def test_back_after_adjusting_the_quorum_keeps_it(page, tabs):  # noqa: F811
    cell(upload(page, "votes.csv", PLAIN), "Red in South").fill("710")
    press(page, "Next: the rules").check("#base-aargau")
    page.locator("summary:visible").click()
    page.fill("#aargau-total_quorum", "2")
    press(page, "Next: the result").go_back()
    expect(page.locator("#aargau-total_quorum")).to_have_value("2")
    page.go_back()
    expect(cell(page, "Red in South")).to_have_value("710")
    cell(page, "Red in North").fill("1201")
    saved = result(press(page, "Result"))
    assert (saved["rules"]["total_quorum"], saved["votes"]) == ("2", [["1201", None], ["710", "2100"]])

    cell(press(page, "Votes"), "Red in North").fill("1202")
    press(page, "Result").go_back()
    expect(cell(page, "Red in North")).to_have_value("1202")
    page.go_back()
    expect(page.locator("h1")).to_have_text("This is outdated")
    assert all("409" in error for error in tabs.errors)
    tabs.errors.clear()
    page.get_by_text("Go to the current state").click()
    assert result(page)["votes"][0][0] == "1202"


def test_a_ticked_option_is_recorded_only_by_its_button(page):
    to_result(upload(page, "tied.csv", TIED)).get_by_role("radio").first.check()
    assert json.loads(download(page, "Save the election"))["lots"] == []
    with page.expect_event("load"):
        page.get_by_text("English").click()
    with page.expect_event("load"):
        page.get_by_label("Who drew").press("Enter")
    expect(press(page, "3 Result").locator(".tie")).to_contain_text("This is not recorded")
    expect(page.get_by_role("radio").first).to_be_checked()
    page.get_by_label("No choice").check()
    expect(press(page, "Record the outcome").locator(".tie")).to_contain_text("nothing was recorded")
    assert json.loads(download(page, "Save the election"))["lots"] == []


def test_saving_leaves_the_form_in_the_newest_state(page):
    to_result(upload(page, "votes.csv", IMPOSSIBLE))
    for title in "Council", "Parliament":
        page.get_by_label("Title").fill(title)
        assert json.loads(download(page, "Save the election"))["title"] == title


def test_a_close_call_leads_to_what_if(page):
    press(to_result(upload(page, "votes.csv", PLAIN)), "Closest seats")
    with page.expect_event("load"):
        page.frame_locator("iframe").get_by_role("link", name="Try it in What if?").first.click()
    expect(cell(page, "Red in North")).to_have_value("+200")
    expect(page.locator("#moves")).to_contain_text("1200 → 1400")
    cell(page, "Red in North").fill("+201")
    expect(page.locator("#moves")).to_contain_text("Red +1, Green −1")
    expect(cell(press(page, "Undo the changes"), "Red in North")).to_have_value("1200")


def test_the_keyboard_alone_leads_to_the_result(page):
    cell(upload(page, "votes.csv", PLAIN), "Red in North").focus()
    for key in "Enter", "9", "ArrowRight", "5":
        page.keyboard.press(key)
    with page.expect_event("load"):
        page.get_by_label("Title").press("Enter")
    page.locator("#base-aargau").press("Space")
    with page.expect_event("load"):
        page.keyboard.press("Enter")
    assert result(page)["votes"][1] == ["9", "5"]


def test_a_role_is_chosen_a_row_removed_and_a_file_of_seats_added_and_mended(page):
    upload(
        page, "Stimmen.csv", "Kreis;Rot;Grün;Blau\nNord;1200;900;510\nSüd;700;2100;420\nSüd;700;2100;420\n"
    )
    press(page, "Remove row 4")
    with page.expect_event("load"):
        seats = {
            "name": "Sitze.csv",
            "mimeType": "text/plain",
            "buffer": "Kreis;Sitze\nSüd;4x\nOst;1\nNord;3\n".encode(),
        }
        page.get_by_label("Add a table of seats").set_input_files(seats)
    press(page, "The districts’ seats")
    expect(cell(page, "B2")).to_have_attribute("aria-invalid", "true")
    cell(page, "B2").fill("4")
    press(press(page, "Remove row 3"), "Stimmen.csv")
    with page.expect_event("load"):
        page.get_by_label("Role of column D").select_option(label="Left out")
    expect(page.get_by_label("Role of column D")).to_be_focused()
    expect(page.get_by_label("Role of column D")).to_have_accessible_description("you chose this")
    assert result(to_result(press(page, "Next: the votes")))["seats"] == [[2, 1], [1, 3]]
    expect(page.frame_locator("iframe").locator("#basis")).to_contain_text("Sitze.csv, B2: 4x → 4")
