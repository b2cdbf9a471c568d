"""The steps of the guide for journalists, with Zurich's elections. Its exact figures are asserted."""

import csv
import io

from playwright.sync_api import expect

from tests.support.paths import ROOT

_ZURICH = ROOT / "elections" / "zurich-2023"
_COUNTED_DISTRICTS = 12


def follow(reader):
    _check(reader)
    _open(reader, "Kantonsratswahl Zürich 2023")
    _take_the_files(reader)
    _find_the_close_calls(reader)
    _compare(reader)
    _start_from_a_poll(reader)
    _project(reader)


def _open(reader, title):
    with reader.loading():
        reader.page.get_by_role("button", name=title).click()


def _choose_zurich(reader):
    reader.sees("web.votes")
    reader.press("web.to_rules")
    reader.page.get_by_label("Kanton Zürich").check()
    reader.press("web.to_result")


def _check(reader):
    page = reader.page
    reader.press("web.view_check")
    reader.drop("web.drop", {"votes.csv": (_ZURICH / "votes.csv").read_bytes()})
    _choose_zurich(reader)
    reader.check_seats({"seats.csv": (_ZURICH / "official-seats.csv").read_bytes()})
    page.locator("#verdict.good").wait_for()
    reader.press("web.new", "web.view_check")
    _open(reader, "Gemeinderatswahl Stadt Zürich 2014")
    reader.sees("verify.faulty_divisors")
    reader.take(
        "verdict", page.locator(".steps"), page.locator(".finding").first, [reader.control("web.view_check")]
    )
    reader.press("web.new")


def _take_the_files(reader):
    page = reader.page
    reader.press("web.to_rules", "web.to_result")
    reader.sees("page.provisional", reader.report)
    reader.press("night.view", "night.declare", "web.to_report")
    reader.sees("report.final", reader.report)
    buttons = page.get_by_role("group", name=reader.words("web.downloads"))
    reader.take("files", buttons, page.locator("details"), [reader.control("web.get_zip")])
    assert {"seats.csv", "parties.csv", "charts/seats.svg"} <= reader.download_archive("web.get_zip").keys()


def _find_the_close_calls(reader):
    page, report = reader.page, reader.report
    reader.press("web.view_closest")
    headline = reader.sees("margins.headline_both", report, votes=53, total=3_565_562)
    reader.sees("margins.voters", report, count=14)
    page.get_by_role("link", name="charts/margins-closest.svg").wait_for()
    call, surprise = report.locator("#calls .rows > li").first, report.locator("#surprises .rows > li").first
    try_it = call.get_by_role("link", name=reader.words("margins.try_it"))
    reader.take("closest", headline, call, [try_it])
    reader.take("surprise", report.locator("#surprises h2"), surprise)
    with reader.loading():
        try_it.click()
    expect(page.locator("#moves")).to_contain_text("Bezirk Uster: GLP → EDU")
    table = page.locator(".sheet")
    table.evaluate("table => (table.scrollTop = table.scrollHeight)")
    reader.take("what-if", table, page.locator(".dock"), [page.locator(".changed")])
    reader.press("web.reset")
    reader.sees("web.nothing_changed")


def _compare(reader):
    reader.press("web.view_compare")
    reader.field("compare.word_no-quorum").check()
    reader.press("web.compare")
    expect(reader.report.locator(".side .lede")).to_contain_text("AuFL +4")
    side = reader.report.locator(".side")
    reader.take("compare", side.locator("h2"), side.locator(".pair"))


def _start_from_a_poll(reader):
    reader.press("web.view_simulate")
    reader.page.get_by_label("SVP (%)").fill("27.5")
    reader.press("web.simulate")
    reader.sees("simulate.from_poll", reader.report)


def _project(reader):
    header, *rows = csv.reader((_ZURICH / "votes.csv").read_text("utf-8").splitlines())
    uncounted = [row[:2] + [""] * len(row[2:]) for row in rows[_COUNTED_DISTRICTS:]]
    csv.writer(tonight := io.StringIO()).writerows([header, *rows[:_COUNTED_DISTRICTS], *uncounted])
    reader.press("web.new")
    reader.drop("web.drop", {"2023.csv": tonight.getvalue().encode()})
    _choose_zurich(reader)
    reader.sees("web.uncounted", districts=[row[0] for row in uncounted])
    reader.press("web.to_projection")
    with reader.loading():
        reader.field("web.previous_bundled").select_option(label="Kantonsratswahl Zürich 2019")
    for party in "CVP", "BDP":
        reader.field("web.renamed_to", name=party).select_option("Die Mitte")
    reader.press("web.simulate")
    counted = reader.sees("simulate.from_count", reader.report, counted=_COUNTED_DISTRICTS, total=18)
    parties = reader.report.locator("#parties tbody tr")
    reader.take("projection", counted, parties.nth(4), [parties.first.locator("td").nth(1)])
