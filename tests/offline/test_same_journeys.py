"""Every journey through the server's page, made through the file."""

from importlib import import_module
from inspect import signature

import pytest

from tests.offline.tab import Visitor
from tests.support.browser import PHONE, browser  # noqa: F401
from tests.support.paths import ROOT
from tests.web.test_accessibility import findings, pages

pytestmark = pytest.mark.slow

for path in sorted((ROOT / "tests" / "web").glob("test_*.py")):
    for name, journey in vars(import_module(f"tests.web.{path.stem}")).items():
        if name.startswith("test_") and "page" in signature(journey).parameters:
            globals()[name] = journey


@pytest.fixture(scope="module")
def address(built):
    return built.as_uri()


@pytest.fixture(scope="module")
def tabs(browser):  # noqa: F811
    return Visitor(browser)


@pytest.fixture(scope="module")
def started(tabs, address):
    """One start for all journeys. The work is kept, as a server keeps it for a reload or a second tab."""
    tab = tabs.open(address)
    tab.shell.get_by_label("Keep my work").check()
    return tab


@pytest.fixture
def page(started, tabs, address):
    started.goto(f"{address}#/?anew")
    started.goto(address)
    yield started
    for other in tabs.context.pages[1:]:
        other.close()
    tabs.check(address)


def test_nothing_serious_and_nothing_too_wide(page, address):
    page.set_viewport_size(PHONE)
    assert {name: found for name in pages(page, address) if (found := findings(page))} == {}
    page.shell.get_by_role("button", name="Licences").click()
    assert findings(page) == []
