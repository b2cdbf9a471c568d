"""The charts as files of their own."""

from dataclasses import replace
from xml.etree import ElementTree

import pytest

from biprop.law.allocate import allocate
from biprop.messages import Message
from biprop.model.controls import FailedControl
from biprop.model.rules import Rules
from biprop.reports.html.charts import CHART_NAMES, chart_files
from tests.reports.html_cases import HOSTILE, NO_RESULTS, ORDINARY, RESULTS, election, real

SVG = "{http://www.w3.org/2000/svg}"
DRAWING = {"svg", "title", "desc", "g", "rect", "circle", "path", "text", "tspan"}


def seats_chart(allocation, language="en"):
    return ElementTree.fromstring(chart_files(allocation, language)["charts/seats.svg"])


def text_of(chart):
    return " ".join("".join(text.itertext()) for text in chart.iter(f"{SVG}text")).replace("\u00a0", " ")


def benches(chart):
    """From left to right, each party's title and its dots."""
    groups = chart.iterfind(".//*[@class='bench']")
    return [(group.findtext(f"{SVG}title"), group.findall(f".//{SVG}circle")) for group in groups]


def test_a_file_says_what_it_shows_and_is_the_same_each_time():
    text = text_of(seats_chart(real("zurich-2023"), "de"))
    facts = "Sitzverteilung", "Kantonsratswahl Zürich 2023 · 12. Februar 2023", "Quelle: ", "Mehrheit: 91"
    assert [fact for fact in (*facts, "Provisorisches Ergebnis", "SVP 46") if fact not in text] == []
    assert chart_files(real("zurich-2023")) == chart_files(real.__wrapped__("zurich-2023"))


def test_the_hemicycle_runs_from_left_to_right_with_a_label_for_every_party():
    chart = seats_chart(real("zurich-2023"))
    seats = {
        "AL": 5,
        "SP": 36,
        "GRÜNE": 19,
        "GLP": 24,
        "EVP": 7,
        "Die Mitte": 11,
        "FDP": 29,
        "SVP": 46,
        "EDU": 3,
    }
    assert [(title, len(dots)) for title, dots in benches(chart)] == [
        (f"{party}: {count}", count) for party, count in seats.items()
    ]
    assert float(benches(chart)[0][1][0].get("cx")) < 0
    assert len(chart.findall(".//*[@class='name']")) == len(seats)


@pytest.mark.parametrize("total", [1, 2, 7, 60, 201, 750, 751])
def test_there_is_a_dot_for_each_seat_until_they_are_too_many(total):
    chart = seats_chart(allocate(election([[700, 310]], [total]), Rules()))
    places = {(dot.get("cx"), dot.get("cy")) for _, dots in benches(chart) for dot in dots}
    assert len(places) == (total if total <= 750 else 0)


def test_seats_filled_by_majority_complete_the_parliament():
    chart = seats_chart(RESULTS["majority"]())
    titles = {title for title, _ in benches(chart)}
    assert titles == {"Red: 4", "Green: 2", "No party: 2", "Gold: 1", "Still open: 2"}
    assert "11 seats Majority: 6" in text_of(chart)


def test_the_smaller_of_two_neighbours_of_the_same_lightness_is_drawn_as_rings():
    grey = election([[500, 300, 200]], [10]).with_looks(
        colours={"Red": "#777777", "Green": "#7a7a7a", "Blue": "#000000"}
    )
    dots = seats_chart(allocate(grey, Rules())).iterfind(f".//*[@class='bench']/{SVG}g")
    assert [group.get("fill") for group in dots] == ["#777777", "#fff", "#000000"]


def test_every_mark_travels_with_every_chart():
    control = FailedControl("1", "ballots", Message("common.name", name="A slip"))
    marked = replace(RESULTS["trial draw"](), failed_controls=(control,))
    votes = marked.election.with_provenance(partial_count=True, test_data=True, left_out=("East",))
    marks = "Provisional result", "Test data", "Partial count", "Trial draw", "Failed control", "by hand"
    for content in chart_files(replace(marked, election=votes)).values():
        assert [mark for mark in marks if mark not in text_of(ElementTree.fromstring(content))] == []
    final = allocate(replace(ORDINARY, declared_final=True), Rules())
    assert not any(mark in text_of(seats_chart(final)) for mark in marks)


@pytest.mark.parametrize(
    ("case", "names"),
    [
        ("lifted", {"seats", "fair-shares"}),
        ("fading", {"seats", "fair-shares", "zero-pattern"}),
        ("fallback", {"seats", "fair-shares", "zero-pattern"}),
        ("impossible", {"zero-pattern"}),
        ("pending", set()),
    ],
)
def test_each_chart_is_plain_svg_in_which_names_stay_text(case, names):
    allocation = (RESULTS | NO_RESULTS)[case]()
    old, odd = allocation.election, "]]>&nbsp;\x0c\uffff\ud800"
    votes = replace(old, parties=(odd, *HOSTILE)[: len(old.parties)]).with_looks(title=HOSTILE[0], source=odd)
    files = chart_files(replace(allocation, election=votes))
    assert files.keys() == {f"charts/{name}.svg" for name in names} <= set(CHART_NAMES)
    for chart in map(ElementTree.fromstring, files.values()):
        assert {node.tag.removeprefix(SVG) for node in chart.iter()} <= DRAWING
        assert not any("style" in node.attrib for node in chart.iter())
        assert HOSTILE[0] in text_of(chart)
