"""The page's own check finds a changed figure, and marks its place."""

import re

import pytest

from biprop.reports.html.report import render
from tests.reports.html_cases import RESULTS, figure, real, verdict
from tests.support.browser import browser, tabs  # noqa: F401

pytestmark = pytest.mark.slow

# ruff: noqa: F811


def edited(html, changes):
    """The file with other text in every place that displays these figures."""
    for name, text in changes.items():
        html, count = re.subn(rf'(data-figure="{name}">)[^<]*', rf"\g<1>{text}", html)
        assert count, name
    return html


def marked(page):
    return set(
        page.eval_on_selector_all(".fault[data-figure]", "nodes => nodes.map((node) => node.dataset.figure)")
    )


def retype(page, name, text):
    page.locator(figure(name)).last.evaluate("(node, text) => (node.textContent = text)", text)


@pytest.fixture(scope="module")
def zurich():
    return render(real("zurich-2023"), "en")


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("votes 3 1", "98,475", "SP in Stadt Zürich, Kreis 6+10: the quotient"),
        ("votes 0 0", "5,821", "SVP: the votes add up to 915,737, not 915,736"),
        ("votes 0 0", "5,82", "not a possible number"),
        ("seats 0 0", "2", "Stadt Zürich, Kreis 1+2: the seats add up to 6, not 5"),
        ("seats 0 9", "1", "AuFL in Stadt Zürich, Kreis 1+2 has seats, but no divisor"),
        ("district-divisor 2", "99,000", "does not round to"),
        ("district-divisor 2", "0", "not a possible number"),
        ("party-divisor 1", "2", "does not round to"),
        ("key", "1,500", "SVP: the quotient 52.8581 does not round to 46"),
        ("upper-seats 0", "47", "does not round to 47"),
        ("admitted 9", "✓ yes", "AuFL misses the quorum, but takes part"),
    ],
)
def test_an_edited_file_is_marked(tabs, zurich, name, text, words):
    page = tabs.show(edited(zurich, {name: text}))
    assert verdict(page) == "failed"
    assert name in marked(page)
    assert words in page.inner_text("#verdict")


def test_a_swap_of_seats_that_keeps_every_sum_is_marked_in_just_its_cells(tabs):
    allocation = real("uri-2020")
    swap = {(0, 0): 1, (0, 1): -1, (1, 0): -1, (1, 1): 1}
    changes = {f"seats {d} {p}": allocation.seats[d, p] + change for (d, p), change in swap.items()}
    page = tabs.show(edited(render(allocation, "de"), changes))
    assert verdict(page) == "failed"
    assert {name for name in marked(page) if name.startswith("seats")} == set(changes)


def test_unrelated_lists_must_not_take_part(tabs):
    page = tabs.show(edited(render(RESULTS["others"](), "en"), {"admitted 1": "✓ yes"}))
    assert verdict(page) == "failed"
    assert "Green stands for unrelated lists, but takes part" in page.inner_text("#verdict")


def test_the_live_page_follows_an_edit_and_its_undoing(tabs, zurich):
    page = tabs.show(zurich)
    retype(page, "seats 0 1", "3")
    assert verdict(page) == "failed"
    assert {"seats 0 1", "district-seats 0", "party-seats 1"} <= marked(page)
    assert "do not hold" in page.inner_text("#working")
    page.locator("#verdict button").first.press("Enter")
    assert page.evaluate("document.activeElement.dataset.figure") == "seats 0 1"
    retype(page, "seats 0 1", "1")
    assert (verdict(page), marked(page)) == ("passed", set())


@pytest.mark.parametrize(
    "case",
    [
        "both quorums",
        "bounded lists",
        "bounded party",
        "uncontested",
        "alone",
        "regions",
        "majority",
        "awaited",
    ],
)
def test_no_displayed_number_can_change_unnoticed(tabs, case):
    page = tabs.show(render(RESULTS[case](), "en"))
    unnoticed, tried = page.evaluate(
        """async () => {
          const nodes = [...document.querySelectorAll("[data-figure]")]
            .filter((node) => /^[\\d,.]+$/.test(node.textContent));
          const unnoticed = [];
          for (const node of nodes) {
            const before = node.textContent;
            node.textContent = String(Math.round(3 * before.replaceAll(",", "")) + 60);
            do await new Promise((resume) => setTimeout(resume));
            while (document.getElementById("verdict").dataset.state === "running");
            if (!document.querySelector(".fault")) unnoticed.push(node.dataset.figure);
            node.textContent = before;
          }
          return [unnoticed, nodes.length];
        }"""
    )
    assert tried > 30
    # Where either quorum will do, raising one of them leaves the result lawful.
    assert unnoticed == (["district-quorum", "total-quorum"] if case == "alone" else [])


def test_a_lifted_list_must_be_the_strongest(tabs):
    page = tabs.show(edited(render(RESULTS["lifted"](), "en"), {"votes 1 1": "61", "party-votes 1": "1,361"}))
    assert verdict(page) == "failed"
    assert "Red in South is marked as lifted, but has no claim" in page.inner_text("#verdict")
    assert "Green in South is the district’s strongest list, but has no seat" in page.inner_text("#verdict")


@pytest.mark.parametrize(
    ("case", "removed", "place"),
    [
        ("lifted", "marks 1 0", "seats 1 0"),
        ("named winner", "named 1 0", "seats 1 0"),
        ("dropped", "dropped 2", "seats 2 0"),
        ("lower tie, standard", "marks 0 0", "seats 0 0"),
        ("upper tie, geometric", "upper-marks 0", "upper-seats 0"),
        ("bounded lists", "minimum 0 2", "seats 0 2"),
    ],
)
def test_an_exception_holds_only_where_the_page_states_it(tabs, case, removed, place):
    page = tabs.show(render(RESULTS[case](), "en").replace(f'data-figure="{removed}"', ""))
    assert verdict(page) == "failed"
    assert place in marked(page)


@pytest.mark.parametrize("mark", "▲◆■")
def test_a_forged_mark_excuses_nothing(tabs, mark):
    html = render(real("uri-2020"), "en")
    forged = f'<span data-figure="marks 2 2">{mark}</span><b data-figure="seats 2 2">'
    page = tabs.show(edited(html, {"seats 2 2": "0"}).replace('<b data-figure="seats 2 2">', forged))
    assert verdict(page) == "failed"
    assert "FDP in Erstfeld: the quotient" in page.inner_text("#verdict")


def test_a_vote_beyond_the_precision_of_floats_is_noticed(tabs):
    allocation = RESULTS["a billion seats"]()
    page = tabs.show(edited(render(allocation, "en"), {"votes 0 0": allocation.election.votes[0, 0] + 1}))
    assert verdict(page) == "failed"
    assert "party-votes 0" in marked(page)


def test_a_substitute_with_more_votes_than_one_elected_is_marked(tabs):
    page = tabs.show(render(RESULTS["candidates"](), "en").replace("<span>70</span>", "<span>700</span>", 1))
    assert verdict(page) == "failed"
    assert marked(page) == {"elected 0 0", "substitutes 0 0"}


def test_a_large_table_is_checked_too(tabs):
    html = render(RESULTS["large"](), "en")
    page = tabs.show(re.sub(r'("lists 99">1\. Party 1: [\d,]+ → )\d+', r"\g<1>7", html))
    assert verdict(page) == "failed"
    assert "lists 99" in marked(page)
    page.locator("#verdict button", has_text="Party 1 in District 100").click()
    assert page.locator(figure("lists 99")).is_visible()
