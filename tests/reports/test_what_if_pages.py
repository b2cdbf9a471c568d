from random import Random

import pytest

from biprop.analysis.compare.changes import changed, usual_changes
from biprop.analysis.compare.sides import compare
from biprop.analysis.simulation.forecast import plan
from biprop.analysis.simulation.model import ModelSettings
from biprop.law.allocate import allocate
from biprop.messages import LANGUAGES, Message
from biprop.model.election import Looks
from biprop.model.rules import Rules
from biprop.reports.compare import files, terminal
from biprop.reports.html.parliament import parliament_of
from biprop.reports.simulation import charts, page
from biprop.reports.simulation import terminal as simulation_terminal
from biprop.reports.simulation.files import simulation_files
from tests.oracles.margin_scan import result_of, small_case
from tests.reports.html_cases import HOSTILE, election, real
from tests.support.browser import PHONE, browser, overflow, tabs  # noqa: F401


def usual_sides(result, more=()):
    variants = {text: changed(result.rules, text, Rules) for text in [*usual_changes(result.rules), *more]}
    return compare(result, variants)


@pytest.mark.slow
def test_every_kind_of_result_renders():
    statuses = set()
    for seed in range(50):
        random, language = Random(seed), LANGUAGES[seed % 4]
        if result := result_of(small_case(random), random)[1]:
            sides = usual_sides(allocate(result.election, result.rules), ["method=adams"])
            statuses |= {side.result.status for side in sides}
            assert all(files.comparison_files(sides, language).values())
            assert Message("compare.title").text(language) in terminal.render(sides, language)[0]
            forecast = plan(result, ModelSettings(3)).run()
            assert all(simulation_files(forecast, language).values())
            assert (
                Message("simulate.title").text(language) in simulation_terminal.render(forecast, language)[0]
            )
    assert statuses == {"allocated", "lot-needed", "impossible"}


def test_the_chart_does_not_grow_with_the_seats():
    forecast = plan(allocate(election([[6 * 10**9, 4 * 10**9]], [10**9]), Rules()), ModelSettings(300)).run()
    bars = charts.SeatAxis(forecast.parties).bars(forecast.parties[0])
    assert len(forecast.parties[0].counts) > 250 and len(bars) < 60
    assert abs(sum(bar.chance for bar in bars) - 1) < 1e-9


@pytest.mark.slow
def test_the_pages_fit_a_phone_and_draw_the_figures(tabs):  # noqa: F811
    result = real("zug-2018")
    tab = tabs.show(files.page(usual_sides(result), "de"), viewport=PHONE)
    widths = tab.eval_on_selector_all(
        ".strip >> nth=0 >> rect", "all => all.map(each => each.getBBox().width)"
    )
    assert [round(80 * width / sum(widths)) for width in widths] == [
        party.seats for party in parliament_of(result).seated
    ]
    assert overflow(tab) == 0
    forecast = plan(result, ModelSettings(50)).run()
    tab = tabs.show(page.render(forecast, "fr"), viewport=PHONE)
    assert tab.locator("#parties rect").count() == sum(len(line.counts) for line in forecast.parties)
    assert overflow(tab) == 0
    assert len(tabs.requests) == 2


@pytest.mark.slow
def test_names_stay_text(tabs):  # noqa: F811
    names = {"districts": HOSTILE[:2], "parties": HOSTILE[2:], "looks": Looks(HOSTILE[0])}
    votes = election([[60, 41], [55, 45]], [1, 1], **names)
    forecast = plan(allocate(votes, Rules(total_quorum=40)), ModelSettings(5)).run()
    for html in files.page(usual_sides(allocate(votes, Rules())), "en"), page.render(forecast, "en"):
        tab = tabs.show(html)
        assert tab.locator("script, img").count() == 0
        assert all(name in tab.inner_text("main") for name in HOSTILE)
