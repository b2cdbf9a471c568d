"""Slips in the communes' reports that must keep a result provisional, each beside an honest count."""

import json
from pathlib import Path

import pytest

from tests.command import flowing, run, save

UNITS = "Wahlkreis;Gemeinde;Sitze\nNord;Aa;3\nNord;Bach;3\nSüd;Cham;2\nSüd;Dorf;2\n"
LISTS = {"Aa": (900, 600), "Bach": (870, 630), "Cham": (410, 300), "Dorf": (380, 290)}
PEOPLE = {
    "Aa": (310, 250, 200, 280, 190),
    "Bach": (300, 270, 180, 260, 210),
    "Cham": (150, 120, 90, 140, 100),
    "Dorf": (140, 110, 80, 130, 95),
}
NORTH = "Rot;Abt", "Rot;Baur", "Rot;Caduff", "Grüne;Dörig", "Grüne;Egli"
SOUTH = "Rot;Frei", "Rot;Gut", "Rot;Huber", "Grüne;Imhof", "Grüne;Jost"


def count(lists=None, people=None, green="Grüne"):
    """Without `people`, no candidates are given. `green` is what the south calls that party."""
    save("e/election.toml", 'rules = "swiss"\nfinal = true\n')
    save("e/units.csv", UNITS)
    for unit, (first, second) in (LISTS | (lists or {})).items():
        is_north = unit in ("Aa", "Bach")
        save(
            f"e/votes/{unit}.csv", f"Liste;Stimmen\nRot;{first}\n{'Grüne' if is_north else green};{second}\n"
        )
        if people is not None and (figures := (PEOPLE | people)[unit]):
            rows = zip(NORTH if is_north else SOUTH, figures, strict=True)
            text = "".join(f"{name};{votes}\n" for name, votes in rows)
            save(f"e/votes/{unit}-Kandidaten.csv", "Liste;Name;Stimmen\n" + text)


def controls(*words):
    """They hold up the result, also once it is stored, until they are accepted."""
    data = json.loads(run("allocate", "e", "--json", "--out", "open", *words).stdout)
    found = data["failed_controls"]
    assert data["final"] is not bool(found)
    for name in "result.json", "report.xlsx":
        assert json.loads(run("allocate", f"open/{name}", "--json").stdout)["failed_controls"] == found
    accept = [word for own in found for word in ("--accept", f"{own['id']}=Recounted")]
    assert json.loads(run("allocate", "e", "--json", "--out", "final", *words, *accept).stdout)["final"]
    assert run("verify", "final/result.json").exit_code == 0
    return [(own["kind"], own["unit"], own["text"]) for own in found]


def test_the_honest_count_is_final():
    count(people={})
    assert controls() == []


@pytest.mark.parametrize("nothing", ["0", "-"])
def test_nothing_for_a_list_that_is_strong_next_door(nothing):
    count({"Aa": (900, nothing)})
    ((kind, unit, text),) = controls()
    assert (kind, unit, "list Grüne: It has none of the 900" in text) == ("out-of-line", "Aa", True)


def test_a_dash_for_a_candidate_who_is_strong_next_door():
    count(people={"Aa": (310, "-", 200, 280, 190)})
    ((kind, unit, text),) = controls()
    assert (kind, unit, "Baur" in text) == ("out-of-line", "Aa", True)


def test_copied_candidates_beside_other_party_votes():
    count(people={"Aa": PEOPLE["Bach"]})
    ((kind, unit, text),) = controls()
    assert (kind, unit, "another unit: Aa" in text) == ("same-figures", "Bach", True)


def test_a_district_without_its_candidates():
    count(people={"Aa": (), "Bach": ()})
    ((kind, _, text),) = controls()
    assert (kind, text.startswith("Nord: There are votes for Grüne and Rot")) == ("missing-candidates", True)


@pytest.mark.parametrize("further", ["", "Nord;Rot;Zwahlen\n"])
def test_someone_who_stood_is_in_no_report(further):
    count(people={})
    save("e/candidates.csv", "Wahlkreis;Liste;Name\n" + "".join(f"Nord;{name}\n" for name in NORTH) + further)
    found = [(kind, "Zwahlen" in text) for kind, _, text in controls()]
    assert found == [("missing-candidates", True)] * bool(further)


def test_a_party_under_another_name_in_one_district():
    count(green="Grüne Liste")
    assert [kind for kind, _, _ in controls()] == ["same-party"]
    rename = "Grüne+Grüne Liste=Grüne"
    assert f'--rename "{rename}"' in flowing(run("allocate", "e").stderr)
    assert not json.loads(run("allocate", "e", "--json", "--rename", rename).stdout)["failed_controls"]


@pytest.mark.parametrize(
    ("one", "other", "alike"),
    [
        ("Grüne", "Liste Grüne", True),
        ("Grüne Partei", "Grüne Liste", True),
        ("GL", "Grüne Liste", True),
        ("GLP", "Grüne Liste", False),
        ("Lib.", "Liberale", True),
        ("FDP", "FDP.Die Liberalen", True),
        ("SP", "SP Frauen", True),
        ("Liste 1", "Liste 12", False),
        ("Liste A", "Liste AL", False),
        ("Liste", "Partei", False),
        ("Grüne", "Grünliberale", False),
        ("SVP", "Junge SVP", False),
    ],
)
def test_one_table_gets_a_notice_of_parties_that_never_meet(one, other, alike):
    head = f"district;seats;Rot;{one};{other}\n"
    for rest, said in ("Süd;3;70;;60\n", alike), ("Süd;3;70;20;60\n", False):
        result = run("allocate", save("v.csv", head + "Nord;3;80;50;\n" + rest), "--rules", "swiss", "--json")
        assert ("look alike" in flowing(result.stderr)) is said
        assert not json.loads(result.stdout)["failed_controls"]


def test_a_district_without_votes_is_blamed_on_no_other_file():
    count({"Cham": "--", "Dorf": "--"})
    Path("e/election.toml").write_text('rules = "nidwalden"\n')
    assert "Error: Süd has 2 seats but no votes" in flowing(run("allocate", "e").stderr)
