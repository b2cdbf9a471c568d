from random import Random

import pytest

from biprop.analysis.margins.study import study
from biprop.law.allocate import allocate
from biprop.messages import LANGUAGES
from biprop.model.election import Looks
from biprop.model.rules import Rules
from biprop.reports.margins import page, terminal
from biprop.reports.margins.files import NAMES, margin_files
from tests.oracles.margin_scan import result_of, small_case
from tests.reports.html_cases import HOSTILE, election, real
from tests.support.browser import PHONE, browser, overflow, tabs  # noqa: F401


@pytest.mark.slow
def test_every_kind_of_result_renders():
    for seed in range(60):
        random, language = Random(seed), LANGUAGES[seed % 4]
        if result := result_of(small_case(random), random)[1]:
            found = study(result)
            assert tuple(name for name in margin_files(result, found, language) if "/" not in name) == NAMES
            assert len(terminal.render(found, language)) > len(found.margins)


@pytest.mark.slow
def test_the_page_fits_a_phone_and_a_district_opens_from_the_map(tabs):  # noqa: F811
    found = study(real("zug-2018"))
    tab = tabs.show(page.render(found, "de"), viewport=PHONE)
    assert tab.locator(".big").all_inner_texts()[0].lstrip("+−") == str(found.calls[0].votes)
    assert tab.locator(".map td span").count() == 2 * len(found.margins)
    assert not tab.is_visible("#district-1")
    tab.click('.map a[href="#district-1"]')
    tab.wait_for_selector("#district-1")
    assert overflow(tab) == 0
    assert len(tabs.requests) == 1


@pytest.mark.slow
def test_names_stay_text(tabs):  # noqa: F811
    names = {"districts": HOSTILE[:2], "parties": HOSTILE[2:], "looks": Looks(HOSTILE[0])}
    tab = tabs.show(
        page.render(study(allocate(election([[60, 41], [55, 45]], [1, 1], **names), Rules())), "en")
    )
    assert tab.locator("script, img").count() == 0
    assert all(name in tab.inner_text("#calls") for name in HOSTILE)
    assert HOSTILE[2] in tab.get_attribute(".map td span", "title")
