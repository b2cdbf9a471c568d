"""Real Chromium for tests. Take the fixtures with ``from tests.support.browser import browser, tabs``."""

import shutil
from contextlib import contextmanager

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
_KEPT = {}


@contextmanager
def launched(*switches):
    path = next(filter(None, map(shutil.which, _NAMES)), None)
    if path is None:
        pytest.skip("Chromium is not on PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=[*_QUIET, *switches])
        yield chromium
        chromium.close()


@pytest.fixture(scope="module")
def browser():
    """One for each module: a second Playwright cannot start while another module's is running."""
    with launched() as chromium:
        yield chromium
        _KEPT.clear()


class Tabs:
    """Opens pages, and records what they ask for and what goes wrong in them."""

    def __init__(self, browser, folder):
        self._browser, self._folder = browser, folder
        self.requests = []
        self.errors = []
        self._watched = []
        self._listeners = {
            "request": lambda request: self.requests.append(request.url),
            "pageerror": lambda error: self.errors.append(str(error)),
            "console": lambda message: message.type == "error" and self.errors.append(message.text),
        }

    def open(self, url, **options):
        """A new visitor. `options` are Playwright's, such as ``viewport=PHONE``."""
        return self._visit(self._browser.new_page(**options), url)

    def show(self, html, **options):
        """Open this text as a saved file. A new tab is slow, so the last one with these options is reused."""
        path = self._folder / f"page-{len(list(self._folder.iterdir()))}.html"
        path.write_text(html, "utf-8")
        key = repr(options)
        if key not in _KEPT:
            _KEPT[key] = self._browser.new_page(**options)
        return self._visit(_KEPT[key], path.as_uri())

    def close(self):
        for page in self._watched:
            for event, listener in self._listeners.items():
                page.remove_listener(event, listener)
            if page not in _KEPT.values():
                page.close()

    def _visit(self, page, url):
        if page not in self._watched:
            self._watched.append(page)
            for event, listener in self._listeners.items():
                page.on(event, listener)
        page.goto(url)
        return page


@pytest.fixture
def tabs(browser, tmp_path_factory):
    """A script error or a breach of the content security policy fails the test."""
    opened = Tabs(browser, tmp_path_factory.mktemp("pages"))
    yield opened
    opened.close()
    assert opened.errors == []


def overflow(page):
    """By how many pixels the page is wider than its window."""
    return page.evaluate("document.documentElement.scrollWidth - document.documentElement.clientWidth")
