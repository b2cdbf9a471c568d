"""Real Chromium for tests. A test module takes the fixtures with ``from tests.browser import browser, tabs``."""

import shutil
from pathlib import Path

import pytest

PHONE = {"width": 360, "height": 740}
# The width of A4 inside the pages' margins, in CSS pixels.
PAPER = {"width": 695, "height": 1000}
_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
_QUIET = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
)


@pytest.fixture(scope="module")
def browser():
    """One for each module: a second Playwright cannot start while another module's is running."""
    path = next(filter(None, map(shutil.which, _NAMES)), None)
    if path is None:
        pytest.skip("Chromium is not on PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=list(_QUIET))
        yield chromium
        chromium.close()


class Tabs:
    """Opens pages, and records what they ask for and what goes wrong in them."""

    def __init__(self, browser, folder):
        self._browser, self._folder = browser, folder
        self._contexts = []
        self.requests = []
        self.errors = []

    def open(self, url, **options):
        """`options` are Playwright's, such as ``viewport=PHONE`` or ``java_script_enabled=False``."""
        self._contexts.append(context := self._browser.new_context(**options))
        page = context.new_page()
        page.on("request", lambda request: self.requests.append(request.url))
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        page.goto(url)
        return page

    def show(self, html, **options):
        """Open this text as a reader opens a saved file."""
        path = Path(self._folder, f"page-{len(self._contexts)}.html")
        path.write_text(html, "utf-8")
        return self.open(path.as_uri(), **options)

    def close(self):
        for context in self._contexts:
            context.close()


@pytest.fixture
def tabs(browser, tmp_path):
    """A script error or a breach of the content security policy fails the test."""
    opened = Tabs(browser, tmp_path)
    yield opened
    opened.close()
    assert opened.errors == []


def overflow(page):
    """By how many pixels the page is wider than its window."""
    return page.evaluate("document.documentElement.scrollWidth - document.documentElement.clientWidth")
