"""The offline edition in Chromium, opened from the disk in a new profile each time."""

import shutil
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.timing import duration, once, print_table
from biprop.resources import ELECTIONS
from browser.build import build

_ROUNDS = 3
_READING = 1.0  # seconds between the start page and the upload; nobody picks a file sooner
_QUIET = "--disable-background-networking", "--disable-component-update", "--disable-gpu", "--disable-sync"
_TARGETS = {
    "Something to read": "at once",
    "Ready": "5 s",
    "Zurich 2023, from the upload to the checked report": "2 s",
    "The first PDF, in the ZIP of all files": "–",
}


def offline() -> None:
    with TemporaryDirectory() as folder:
        build(path := Path(folder, "biprop.html"))
        times = zip(*(_visit(path) for _ in range(_ROUNDS)), strict=True)
        rows = [
            [name, duration(median(own)), _TARGETS[name]] for name, own in zip(_TARGETS, times, strict=True)
        ]
        rows.append(["Size", f"{path.stat().st_size / 10**6:.1f} MB", "55 MB"])
    print_table(("Offline edition", "Measured", "Target"), rows)


def _visit(path: Path) -> list[float]:
    from playwright.sync_api import sync_playwright  # which the other parts do without

    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=_QUIET)
        tab = chromium.new_page()
        tab.set_default_timeout(120_000)
        tab.goto(path.as_uri(), wait_until="commit")
        page = tab.frame_locator("#stage > iframe")
        page.locator("#votes").wait_for()
        painted, ready = tab.evaluate(
            "[performance.getEntriesByName('first-contentful-paint')[0].startTime, performance.now()]"
        )
        time.sleep(_READING)

        def result() -> None:
            page.locator("#votes").set_input_files(sorted((ELECTIONS / "zurich-2023").glob("[ev]*")))
            page.locator(".steps [value=result]:enabled").click()
            page.frame_locator("iframe").locator("#verdict[data-state=passed]").wait_for()

        def pdf() -> None:
            with tab.expect_download():
                page.locator("a[href*='results.zip']").click()

        return [painted / 1000, ready / 1000, once(result)[0], once(pdf)[0]]
