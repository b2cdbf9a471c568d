"""What a newsroom takes from compare, simulate, margins and fit: baselines, persons, projections, charts."""

import csv
import gzip
import json
import re
import shlex
from collections import Counter
from fractions import Fraction
from html import unescape
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import pytest

import biprop
from biprop.analysis.simulation.projection import BACK_TEST
from biprop.messages import LANGUAGES, Message
from tests.command import PLAIN, TIED, contents, flowing, run, save
from tests.reports.html_cases import HOSTILE
from tests.support.paths import ROOT, SHARED, needs_shared

MANUAL = (ROOT / "docs/what-if.md").read_text("utf-8")
TABLES = (ROOT / "docs/backtest.md").read_text("utf-8")
STILL = "--runs", 2, "--swing", 0, "--noise", 0
# Red has 60 % of the voters, and with them 3 seats in each district.
VOTES = "district,seats,Red,Green\nNorth,5,600,400\nSouth,5,600,400\n"
WINNER_TAKES_ALL = "district,Red,Green\nNorth,5,0\nSouth,5,0\n"


def document(*words):
    done = run(*words, "--json")
    assert done.exit_code == 0, done.stderr
    return json.loads(done.stdout)


def readable(path):
    """The text that a reader sees."""
    text = re.sub(r"(?s)<style.*?</style>", "", Path(path).read_text("utf-8"))
    return flowing(unescape(re.sub(r"<[^>]*>", " ", text)))


def column(found, side, key):
    return {row["party"]: row[key] for row in found["parties"] if row["side"] == side}


def test_published_seats_are_the_baseline_of_the_result_and_of_other_rules():
    words = save("votes.csv", VOTES), "--seats", save("won.csv", WINNER_TAKES_ALL), "--with", "quorum=45"
    found = document("compare", *words)
    figures = "kind", "party_seats_moved", "gallagher", "per_cent_for_parties_without_seat"
    assert [[side[key] for key in figures] for side in found["sides"]] == [
        ["published", None, 40, 40],
        ["result", 4, 0, 0],
        ["rules", 0, 40, 40],
    ]
    assert column(found, "Calculated", "change") == {"Red": -4, "Green": 4}


@pytest.mark.filterwarnings("ignore:Left out as neither")
def test_the_library_takes_published_seats_as_a_table_a_result_or_a_column():
    long = "district,seats,party,votes,got\nNorth,5,Red,600,5\nNorth,5,Green,400,0\n"
    won = pd.DataFrame({"Red": [5], "Green": [0]}, index=["North"])
    save("long.csv", long)
    run("allocate", "long.csv", "--rules", save("r.toml", "total_quorum = 45"), "--out", "out")
    for keywords in {"seats": won}, {"seats": "out/result.json"}, {"won_column": "got"}:
        table = biprop.compare(biprop.read("long.csv", rules="plain", votes_column="votes"), **keywords)
        assert table[table.district.isna()].seats.tolist() == [5, 0, 3, 2]


@pytest.mark.parametrize(
    ("table", "words", "said"),
    [
        ("district,Red,Green\nNorth,5,0\n", (), "No seats are given for these districts: South"),
        (WINNER_TAKES_ALL.replace("Red", "Pink"), (), "Pink"),
        (VOTES, (), "name their column with --won-column"),
        (WINNER_TAKES_ALL.replace(",5", ",500"), (), "no seats: they add up to 1,000"),
        (WINNER_TAKES_ALL, ("--previous", "votes.csv"), "one baseline"),
    ],
)
def test_published_seats_that_do_not_fit_are_refused(table, words, said):
    done = run("compare", save("votes.csv", VOTES), "--seats", save("won.csv", table), *words)
    assert done.exit_code == 2 and said in flowing(done.stderr)


def test_published_seats_of_another_size_are_warned_of():
    won = save("won.csv", WINNER_TAKES_ALL.replace("South,5", "South,6"))
    warnings = document("compare", save("votes.csv", VOTES), "--seats", won)["sides"][0]["warnings"]
    assert "South (6 → 5 seats)" in warnings


@needs_shared
@pytest.mark.slow
def test_the_national_council_as_the_manual_has_it():
    feed = gzip.decompress((SHARED / "formats/bfs/national-council-2023-lists.json.gz").read_bytes())
    lists, seats, voters = json.loads(feed)["level_kantone"], Counter(), Counter()
    for own in lists:
        seats[own["kanton_bezeichnung"]] += own["anzahl_gewaehlte"] or 0
    save("council/election.toml", re.search(r"(?s)```toml national-council\n(.*?)```", MANUAL)[1])
    save("council/district-seats.csv", "canton,seats\n" + "".join(f"{k},{n}\n" for k, n in seats.items()))
    Path("council/votes.json").write_bytes(feed)
    found = document(*shlex.split(re.search(r"```sh national-council\nbiprop (.*)", MANUAL)[1]))
    names = re.search(r"\| \| (SVP.*) \|", MANUAL)[1].split(" | ")
    for side in "Published", "Calculated":
        stated = map(int, re.search(rf"\| {side} \| (.*) \|", MANUAL)[1].split(" | "))
        seated = {party: won for party, won in column(found, side, "seats").items() if won}
        assert seated == {party: won for party, won in zip(names, stated, strict=True) if won}
    # Sainte-Laguë by highest averages.
    for own in lists:
        voters[own["partei_id"]] += Fraction(own["stimmen_liste"] or 0, seats[own["kanton_bezeichnung"]])
    averages = [(voters[party] / odd, party) for party in voters if party != 35 for odd in range(1, 200, 2)]
    due = Counter(party for _, party in sorted(averages)[-200:])
    assert sorted(due.values()) == sorted(seated.values())
    assert "Source: Federal Statistical Office" in readable("results/charts/compare-seats.svg")


def test_two_elections_lead_with_their_names_and_show_the_change_in_shares():
    old = save("old.csv", "district,seats,Pink,Green,Grey\nNorth,4,500,400,100\nSouth,6,500,400,100\n")
    words = "compare", old, save("new.csv", VOTES), "--rename", "Pink=Red", "--rules", "plain"
    assert column(document(*words), "This election", "per_cent_change") == {
        "Red": 10,
        "Green": 0,
        "Grey": -10,
    }
    for text in flowing(run(*words, "--out", "out").stdout), readable("out/compare.html"):
        top = text[: text.index("Gallagher")]
        assert "Pink counts as Red" in top and "previous election only: Grey" in top
        assert "North (4 → 5 seats) and South (6 → 5 seats)" in top
        assert "Red 50.0 % 60.0 % +10.0" in text
    assert "Grey −10.0" in readable("out/charts/compare-shares.svg")


def count(folder, second, date="2024-03-03"):
    save(f"{folder}/election.toml", f'format = 1\ndate = "{date}"\nrules = "plain"\n')
    save(f"{folder}/votes.csv", "district,seats,Red,Green\nNorth,2,600,400\n")
    people = f"North,Red,Amrein,300\nNorth,Red,Bieri,{second}\nNorth,Green,Caduff,400\n"
    save(f"{folder}/candidates.csv", "district,party,name,votes\n" + people)
    return folder


def test_two_counts_name_the_persons_who_change():
    words = "compare", count("first", 299), count("second", 301)
    for text in flowing(run(*words, "--out", "out").stdout), readable("out/compare.html"):
        assert "Newly elected: Bieri (Red, North). No longer elected: Amrein (Red, North)." in text
        assert "No seat moves" not in text and "Earlier count" in text
    persons = document(*words)["sides"][1]["persons"]
    assert [(person["name"], person["elected"]) for person in persons] == [("Bieri", True), ("Amrein", False)]
    assert "The same persons" in flowing(run("compare", "first", count("third", 298)).stdout)
    assert "same persons are elected is open" in flowing(run("compare", "first", count("tie", 300)).stdout)
    assert document("compare", count("old", 301, "2020-03-01"), "first")["sides"][1]["persons"] is None


UNITS = "district,commune,seats\nNorth,Aa,10\nNorth,Bach,10\nSouth,Cham,10\n"
BY_UNIT = (
    "district,commune,seats,Red,Green\nNorth,Aa,10,800,200\nNorth,Bach,10,200,800\nSouth,Cham,10,500,500\n"
)


def night(previous, *words):
    reported = save("aa.csv", "district,commune,Red,Green\nNorth,Aa,900,100\n")
    given = "--units", save("units.csv", UNITS), "--previous", save("old.csv", previous), "--rules", "plain"
    return document("simulate", reported, *given, *words)


def test_reported_units_stand_and_tell_the_swing_of_the_outstanding_ones():
    """Red has 9/8 of its share in Aa, and Green half: Bach gives 360 to 640, and Cham 9 to 4."""
    found = night(BY_UNIT, *STILL)
    shares = {line["district"]: line["per_cent"] for line in found["lists"] if line["party"] == "Red"}
    assert shares == {"North": (900 + 360) / 20, "South": 69.2}
    assert any("only the outstanding counting units are projected: North" in s for s in found["assumptions"])


def test_no_run_changes_votes_that_are_counted():
    """Bach and Cham have a few voters between them, so Red's 90 % in Aa decide under any swing."""
    previous = BY_UNIT.replace("200,800", "1,1").replace("500,500", "1,1")
    found = night(previous, "--runs", 40, "--swing", 20, "--noise", 5)
    assert [line["chances"] for line in found["parties"]] == [[[18, 1]], [[2, 1]]]


def test_without_the_previous_units_a_district_is_projected_as_a_whole():
    found = night(VOTES.replace(",5,", ",10,"), *STILL, "--out", "out")
    assert found["projected_districts"] == ["North", "South"]
    assert {line["per_cent"] for line in found["lists"] if line["party"] == "Red"} == {60}
    assert "Partial count" in readable("out/charts/simulation-district-2-south.svg")


def test_a_projection_names_its_elections_its_open_seats_and_its_miss_rate():
    save("old/election.toml", 'format = 1\ntitle = "Council"\ndate = "2020-03-01"\n')
    save("old/votes.csv", "district,seats,Red,Green\nNorth,3,500,500\nSouth,3,501,500\nWest,3,500,502\n")
    tonight = save("night.csv", "district,seats,Red,Green\nNorth,3,501,500\nSouth,3,,\nWest,3,,\n")
    done = run("simulate", tonight, "--previous", "old", "--runs", 40, "--draw", 1, "--out", "out")
    for text in flowing(done.stdout), readable("out/simulation.html"):
        assert "Projection: night.csv. Measured against: Council (2020)." in text
        assert "A counted district has ranges too" in text
        assert text.count("in 3 % of the cases (canton of Zurich 2023) and in 12 %") == 1


def test_the_miss_rates_are_those_of_the_manual_s_back_tests():
    measured = [
        (int(cases) - int(held), int(cases)) for held, cases in re.findall(r"\| All \| (\d+)/(\d+)", TABLES)
    ]
    assert measured == list(BACK_TEST.values())


@pytest.mark.slow
@pytest.mark.parametrize("language", LANGUAGES)
def test_no_page_or_chart_has_an_operator_s_word(language):
    now, old = ROOT / "elections/zug-2018", ROOT / "elections/uri-2020"
    changes = (
        "--with",
        "district_quorum=4",
        "--with",
        save("mine.toml", "total_quorum = 9"),
        "--with",
        "zurich",
    )
    for words in (
        ("compare", now, "--previous", old, *changes),
        ("simulate", old / "votes.csv", "--previous", old, *STILL),
        ("margins", old),
    ):
        assert run(*words, "--out", "out", "--lang", language).exit_code == 0
    names = [name for name in contents("out") if name.endswith((".html", ".svg"))]
    assert {"charts/compare-shares.svg", "charts/margins-closest.svg", "charts/simulation-seats.svg"} < {
        *names
    }
    for name in names:
        forbidden = r"\b(zug|uri|zurich|plain)\b(?!-)|\w_\w|--\w|mine\.toml|biprop (allocate|rules|margins)"
        assert re.findall(forbidden, readable(f"out/{name}")) == [], name


@pytest.mark.parametrize(
    "words", [("compare",), ("margins",), ("simulate", *STILL)], ids=lambda words: words[0]
)
def test_every_file_keeps_the_marks(words):
    votes = save("votes.csv", TIED + "West,1,5,1,1\n")
    assert run(*words, votes, "--leave-out", "West", "--draw", 1, "--out", "out").exit_code == 0
    files = contents("out")
    assert any(name.endswith(".svg") for name in files)
    for name in files:
        if name.endswith((".html", ".svg")):
            assert "Trial draw · Changed by hand" in readable(f"out/{name}"), name
        elif name.endswith(".csv"):
            rows = csv.DictReader(files[name].decode().splitlines())
            assert {row["marks"] for row in rows} <= {"trial-draw changed-by-hand"}, name


def test_a_failed_control_stays_on_a_projection_and_on_a_comparison_with_candidates():
    table = "district,seats,Red,Green,eligible voters,valid ballots\nNorth,3,600,400,500,1000\nSouth,4,,,,\n"
    run("simulate", save("night.csv", table), "--previous", save("old.csv", PLAIN), *STILL, "--out", "out")
    save(f"{count('one', 299)}/votes.csv", table.replace("North,3", "North,2").split("South")[0])
    run("compare", "one", "--out", "out")
    for name in "simulation.html", "charts/simulation-seats.svg", "compare.html", "charts/compare-seats.svg":
        assert str(Message("page.failed_control")) in readable(f"out/{name}"), name


def test_charts_keep_names_as_text_and_go_with_the_run_that_made_them():
    with Path("votes.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([["district", "seats", *HOSTILE[2:]], [HOSTILE[0], 3, 700, 200]])
    for words in ("compare", "--with", "quorum=30"), ("margins",), ("simulate", *STILL):
        assert run(*words, "votes.csv", "--out", "out").exit_code == 0
    for chart in Path("out/charts").glob("*.svg"):
        tags = {element.tag.split("}")[1] for element in ElementTree.parse(chart).iter()}
        assert tags <= {"svg", "title", "desc", "rect", "text", "g", "path", "circle"}
    assert Path("out/charts/compare-changes-1.svg").exists()
    run("compare", "votes.csv", "--with", "quorum=1", "--out", "out")
    assert not Path("out/charts/compare-changes-1.svg").exists()


def test_a_page_without_a_fit_shows_what_was_given_and_blames_no_digits():
    done = run("fit", save("t.csv", ",a,b,total\nx,30,0,4.5\ny,10,20.25,2\ntotal,1.1,2.3,\n"), "--out", "out")
    assert "x 30 0 4.5 y 10 20.25 2 Total 1.1 2.3" in readable("out/fit.html")
    for text in flowing(done.stdout), readable("out/fit.html"):
        assert "last digits" not in text and "divergence" not in text


def test_rounding_names_a_cell_that_moves_by_more_than_one():
    """Plain IPF takes the first cell to 17.85."""
    rows = "w,200,2,5,20,21\nx,30,5,8,1,4\ny,3,5,20,8,3\nz,20,20,8,30,7\ntotal,22,3,4,6,\n"
    done = run("fit", save("t.csv", ",a,b,c,d,total\n" + rows), "--round")
    assert "this cell by more than 1: w × a (17.85 → 19)." in flowing(done.stdout)
    near = run("fit", save("u.csv", ",a,b,total\nx,5,1,3\ny,1,5,3\ntotal,3,3,\n"), "--round")
    assert "more than 1" not in flowing(near.stdout)
