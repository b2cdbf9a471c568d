"""What the count says of gaps, ties and later reports, and what the studies say of their input."""

import io
import json
import zipfile

from tests.web.no_script import Visit
from tests.web.test_night import ALL, SLIP, UNITS, drop, night, reopened, report

VOTES = "district,seats,Red,Green\nNorth,3,1200,600\nSouth,4,800,2400\n"


def people(commune, red=(4, 3, 2), green=(5, 3, 1, 0)):
    district = "South" if commune == "Cham" else "North"
    lists = ("Red", red), ("Green", green)
    rows = (
        f"{district},{commune},{party},{party} {district} {chr(65 + at)},{votes}\n"
        for party, own in lists
        for at, votes in enumerate(own)
    )
    return {f"{commune} candidates.csv": "District,Commune,Party,Name,Votes\n" + "".join(rows)}


def with_previous(visit, page, votes=VOTES):
    return visit.send(go=page).send(previous=[(io.BytesIO(votes.encode()), "before.csv")])


def simulated(visit):
    archive = zipfile.ZipFile(io.BytesIO(visit.get("simulate-files").data))
    return json.loads(archive.read(next(name for name in archive.namelist() if name.endswith(".json"))))


def test_a_commune_without_candidates_votes_is_named_and_its_district_not_projected():
    visit = drop(night(ALL), people("Aa") | people("Cham"))
    assert "3 of 3 have reported" in visit.text and "The figures have gaps" in visit.text
    assert "Bach: candidates’ votes are missing" in visit.text and "Aa: has reported" in visit.text
    assert "Red North A" in visit.text.partition("Who has reported")[2]
    assert simulated(with_previous(visit.tab(), "simulate").send(run=""))["projected_districts"] == []
    assert "gaps" not in drop(visit, people("Bach")).text and "Declare the result final" in visit.text


def test_outstanding_communes_are_no_further_gap():
    assert "gaps" not in night({"aa.csv": ALL["aa.csv"]}).text


def test_a_tie_of_candidates_leaves_the_parties_seats_in_view():
    visit = drop(night({"aa.csv": ALL["aa.csv"]}), people("Aa", green=(5, 5)))
    assert "Provisional seats Red 2 Green 1" in visit.text and "exact tie" in visit.text


def test_a_quorum_that_is_no_number_is_refused_before_the_first_votes():
    visit = (
        Visit({"units.csv": UNITS})
        .send(go="rules")
        .send({"swiss-total_quorum": "three"}, base="swiss", next="")
    )
    assert visit.page == "rules" and "three" in visit.text
    assert "an entry that cannot be used" in visit.send(go="night").text


def test_a_report_that_is_completed_is_no_correction():
    visit = drop(night(ALL | {"bach.csv": report("Bach", 500, 400)}), {"bach.csv": ALL["bach.csv"]})
    assert "Further figures, and none changed" in visit.text
    published = reopened(visit.send(confirm="bach.csv (2)")).get("report.html").text
    assert "by hand" not in published and "replaces" not in published and "completes" not in published


def test_a_corrected_report_is_published_whole_and_not_as_a_change_by_hand():
    visit = drop(night(ALL | {"bach.csv": SLIP}), {"bach.csv": ALL["bach.csv"]}).send(confirm="bach.csv (2)")
    drop(visit, people("Cham", red=range(1, 26)))
    drop(visit, people("Cham", red=range(2, 27))).send(confirm="Cham candidates.csv (2)")
    published = visit.get("report.html").text
    assert "by hand" not in published and "Red: 5000 → 500" in published
    assert all(f": {votes} → {votes + 1}" in published for votes in range(1, 26))


def test_a_poll_that_has_no_effect_is_said_to_have_none():
    visit = with_previous(Visit({"votes.csv": VOTES}).allocate(), "simulate")
    visit.send({"simulate:poll:Red": "70"}, run="")
    assert "remove the previous election" in visit.text and simulated(visit)["poll"] is None
    assert "The poll has no effect" in visit.get("simulate-report").text


def test_unmatched_names_stay_in_view_and_no_notice_comes_twice():
    visit = Visit({"votes.csv": VOTES}).allocate("aargau")
    with_previous(visit, "compare", VOTES.replace("Green", "Blue")).send(run="")
    assert (
        'name="renamed:Blue"'
        in visit.html.partition('<details class="question"')[2].partition("</details>")[2]
    )
    assert visit.html.count('name="renamed:Blue"') == visit.text.count("140 seats") == 1


def test_a_projection_from_several_files_is_not_named_after_one():
    visit = with_previous(night(ALL), "simulate").send(run="")
    assert "reports in 3 files" in visit.get("simulate-report").text
