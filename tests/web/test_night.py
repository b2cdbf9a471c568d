"""Election night without a script: arrivals, corrections, controls, the declaration, and saved work."""

import io
import json
import re
import zipfile
from hashlib import sha256
from pathlib import Path

import pytest
from openpyxl import load_workbook

from tests.cli import test_entry_sheets_round as sheets_round
from tests.readers.test_entry_sheets import filled
from tests.support.paths import SHARED, needs_shared
from tests.web.no_script import Fields, Visit

WORK = "election.work.json"
UNITS = "District,Commune,Seats\nNorth,Aa,3\nNorth,Bach,3\nSouth,Cham,4\n"


def report(commune, red, green, valid=None):
    ballots = (",Valid ballots,Blank votes", f",{valid},0") if valid else ("", "")
    district = "South" if commune == "Cham" else "North"
    rows = (
        f"{district},{commune},{party},{n}{ballots[1]}\n" for party, n in (("Red", red), ("Green", green))
    )
    return f"District,Commune,Party,Votes{ballots[0]}\n" + "".join(rows)


# Red has 1,200 ÷ 3 + 800 ÷ 4 = 600 voters and Green 600 ÷ 3 + 2,400 ÷ 4 = 800: 3 seats to 4.
ALL = {
    "aa.csv": report("Aa", 700, 200, 300),
    "bach.csv": report("Bach", 500, 400, 300),
    "cham.csv": report("Cham", 800, 2400, 800),
}
SLIP = report("Bach", 5000, 400, 300)


def drop(visit, files, field="reports"):
    parts = [
        (io.BytesIO(own if isinstance(own, bytes) else own.encode()), name) for name, own in files.items()
    ]
    return visit.send({field: parts})


def night(files=(), base="swiss"):
    visit = Visit({"units.csv": UNITS}).send(go="rules").send(base=base, next="")
    return drop(visit, files) if files else visit


def reopened(visit):
    return Visit({WORK: visit.get(WORK).data})


def control(visit):
    return next(name for name in Fields(visit.html).values if name.startswith("reason-"))


def test_the_night_begins_with_a_list_and_no_page_breaks_before_the_first_report():
    visit = night()
    assert visit.page == "night" and "0 of 3 have reported" in visit.text
    assert [visit.tab().send(go=page).page for page in ("votes", "result", "simulate")] == [
        "votes",
        "night",
        "night",
    ]
    assert "Still to report: Bach (North) and Cham (South)" in drop(visit, {"aa.csv": ALL["aa.csv"]}).text
    assert "Red 2 Green 1 Without the 4 seats of 1 district" in visit.text
    assert "Provisional seats Green 4 Red 3" in drop(visit, ALL).text
    assert "not counted twice: aa.csv" in visit.text


@pytest.mark.parametrize(
    ("bad", "fault"),
    [
        (report("Bach", 500, "4oo"), "4oo"),
        (report("Bache", 500, 400), "is not among the counting units"),
        (b"%PDF-1.4", "PDF"),
        (b"", "empty"),
    ],
)
def test_a_bad_file_is_refused_by_itself_until_a_good_one_comes(bad, fault):
    visit = night(ALL | {"bach.csv": bad})
    assert "2 of 3 have reported" in visit.text and "Not counted: bach.csv" in visit.text
    assert fault in visit.text and fault in reopened(visit).text
    assert fault in visit.tab().send(go="mend 0 2").text
    assert "3 of 3" in drop(visit, {"bach.csv": ALL["bach.csv"]}).text and "Not counted" not in visit.text


def test_a_refused_file_is_mended_in_its_cells_and_that_is_published():
    visit = night(ALL | {"bach.csv": report("Bach", 500, "4oo")}).send(go="mend 0 2")
    assert visit.send({"c-2-3": "4o0"}).page == "mend"
    assert visit.send({"c-2-3": "400"}).page == "night" and "3 of 3" in visit.text
    assert "4oo → 400" in reopened(visit).get("report.html").text


def test_a_correction_under_the_same_name_counts_once_confirmed_and_a_third_version_asks_again():
    visit = drop(night(ALL | {"bach.csv": SLIP}), {"bach.csv": ALL["bach.csv"]})
    assert "Bach: Red 5000 500" in visit.text and "Red 5" in visit.text
    visit = reopened(visit).send(confirm="bach.csv (2)")
    assert "Green 4 Red 3" in visit.text and "control fails" not in visit.text
    assert "corrected (bach.csv (2) replaces bach.csv): Red: 5000 → 500" in visit.get("report.html").text
    assert "again.csv changes nothing" in drop(visit, {"again.csv": SLIP}).text
    assert "Bach: Red 500 501" in drop(visit, {"bach.csv": report("Bach", 501, 399, 300)}).text
    assert "1 file waits for your decision" in visit.text
    assert "Declare the result final" in visit.send(reject="bach.csv (3)").text


def test_a_file_that_goes_by_its_name_can_be_corrected():
    visit = drop(
        night({"Bach.csv": "Party,Votes\nRed,50\nGreen,400\n"}),
        {"Bach.csv": "Party,Votes\nRed,500\nGreen,400\n"},
    )
    assert "Bach: Red 50 500" in visit.text


def test_two_versions_that_come_together_are_a_question():
    visit = Visit({"units.csv": UNITS, **ALL, "bach-2.csv": SLIP, "junk.csv": "x"})
    assert "Is this a correction? bach-2.csv" in visit.text and "Not counted: junk.csv" in visit.text


def test_a_file_is_withdrawn_without_losing_other_work():
    visit = night(ALL).send(go="about").send(title="Council", go="night")
    for name in ALL:
        visit.send(withdraw=name)
    assert "0 of 3" in visit.text
    assert "Green 4 Red 3" in drop(visit, ALL).text and "Council" in visit.get("report.html").text


def test_a_report_is_taken_from_a_tab_that_was_left_open():
    visit = night()
    stale = visit.tab()
    drop(visit, {"aa.csv": ALL["aa.csv"]})
    assert "2 of 3" in drop(stale, {"cham.csv": ALL["cham.csv"]}).text


def test_a_control_is_accepted_with_a_reason_and_only_then_is_the_result_final():
    visit = night(ALL | {"bach.csv": report("Bach", 501, 400, 300)})
    field = control(visit)
    assert "cannot be declared final yet: 1 control is open" in visit.send(final="on").text
    assert "Nothing was accepted" in visit.send(accept=field.removeprefix("reason-")).text
    visit = reopened(visit.send({field: "Recounted"}, accept="").send(final="on"))
    assert "is declared final" in visit.text and "Recounted" in visit.get("report.html").text
    stored = Visit({"result.json": visit.get("result.json").data}).send(go="night")
    assert "is declared final" in stored.text and "Recounted" in stored.text
    assert "provisional again" in visit.send(reopen=field.removeprefix("reason-")).text
    assert "1 control fails" in visit.text


@pytest.mark.parametrize(
    ("change", "lapses"),
    [
        (lambda visit: visit.send(go="votes").send({"c-1-0": "Nord"}), True),
        (lambda visit: visit.send(go="rules").send({"swiss-total_quorum": "3"}), True),
        (lambda visit: visit.send(withdraw="aa.csv"), True),
        (lambda visit: drop(visit, {"bach.csv": SLIP}).send(reject="bach.csv (2)"), True),
        (lambda visit: visit.send(go="votes").send(title="Council"), False),
        (lambda visit: visit.send(go="rules").send(), False),
    ],
)
def test_the_declaration_lapses_with_figures_and_rules(change, lapses):
    visit = night(ALL).send(final="on")
    assert ("is declared final" not in change(visit).send(go="night").text) == lapses


def test_an_outdated_tab_cannot_declare_what_it_has_not_shown():
    visit = night(ALL)
    stale = visit.tab()
    visit.send(go="rules").send({"swiss-total_quorum": "3"})
    assert "is declared final" not in stale.send(final="on").text


@pytest.mark.slow
def test_entry_sheets_are_made_from_lists_that_do_not_count():
    visit = night({"aa.csv": ALL["aa.csv"]})
    assert visit.get("entry-sheets.zip").status_code == 404  # South would pass for a district without a list
    drop(visit, {"lists.csv": "District,Red,Green\nNorth,0,0\nSouth,0,0\n"}, "sheet-lists")
    drop(
        visit,
        {"people.csv": "District,Party,Name,Votes\nNorth,Red,Abt,0\nNorth,Green,Baer,0\n"},
        "sheet-candidates",
    )
    sheets = zipfile.ZipFile(io.BytesIO(visit.get("entry-sheets.zip").data))
    assert len(sheets.namelist()) == 4 and "1 of 3" in visit.text
    book = load_workbook(io.BytesIO(sheets.read("votes/1 North - Aa.xlsx")))
    assert "Abt" in [cell.value for row in book.active.iter_rows() for cell in row]


def test_candidates_come_commune_by_commune():
    people = "District,Commune,Party,Name,Votes\nNorth,{0},Red,Abt,{1}\nNorth,{0},Red,Baer,{2}\n"
    visit = night(ALL)
    drop(visit, {"candidates.csv": people.format("Aa", 300, 100)})
    drop(visit, {"candidates.csv": people.format("Bach", 50, 200)})
    assert "Abt,,350" in visit.get("result-files?file=elected.csv").text


def test_seats_filled_by_majority_complete_the_parliament():
    visit = drop(
        night(ALL), {"small.csv": "District,Party,Name\nDorf,Red,Abt\nEgg,,Baer\n"}, "majority-seats"
    )
    assert "Red 4 Green 4 Without a party 1" in visit.text


def test_a_typed_table_takes_a_file_of_candidates():
    cells = {"c-0-2": "Red", "c-1-0": "North", "c-1-1": "1", "c-1-2": "90"}
    visit = Visit(empty="", districts=1, parties=1).send(cells)
    assert (
        "Rde"
        in drop(visit, {"people.csv": "District,Party,Name,Votes\nNorth,Rde,Abt,60\n"}, "candidates").text
    )
    drop(visit, {"people.csv": "District,Party,Name,Votes\nNorth,Red,Abt,60\n"}, "candidates")
    page = reopened(visit).allocate().get("report.html").text
    assert "Abt" in page and "changed by hand" not in page


def districts(text):
    visit = Visit({"units.csv": UNITS}).open("/?district-seats=1")
    return drop(visit, {"people.csv": text}, "votes")


def test_the_districts_seats_wait_for_a_lot_and_survive_saving():
    # With the divisor 100, the quotients are 1.5, 2.5 and 3, and there are seven seats.
    visit = districts("District,Population\nNorth,150\nSouth,250\nWest,300\n").send(base="swiss")
    assert "Enter the seats in all" in visit.text
    assert "exact tie" in visit.send(seats="7").text
    visit = reopened(visit.record("1"))
    table = visit.get("district-seats-files?file=district-seats.csv").text
    assert table.split()[1:] == ["North,2", "South,2", "West,3"]


def test_the_page_asks_which_column_holds_the_population():
    visit = districts("District,2020,2024\nNorth,100,300\nSouth,300,100\n").send(base="swiss", seats="4")
    visit.send(answer=Fields(visit.html).answers[-1])
    assert "North,3" in visit.get("district-seats-files?file=district-seats.csv").text


def forged(change):
    work = json.loads(night(ALL).get(WORK).data)["work"]
    change(work["Draft"])
    return json.dumps(
        {"biprop-work": 1, "sha256": sha256(json.dumps(work).encode()).hexdigest(), "work": work}
    )


@pytest.mark.parametrize(
    "change",
    [
        lambda draft: draft["source"]["Source"]["documents"][0]["Document"].update(path="votes.csv"),
        lambda draft: draft.update(source={"Path": {}}),
        lambda draft: draft.update(added_districts=10**12),
        lambda draft: draft.update(goal="elsewhere"),
        lambda draft: draft.update(accepted=["votes"]),
        lambda draft: draft.update(at_rest=1),
    ],
)
def test_work_with_a_right_checksum_and_foreign_content_is_refused(change):
    assert "is damaged" in Visit({WORK: forged(change)}).text


def test_a_night_that_was_saved_by_an_earlier_release_opens():
    visit = Visit({WORK: (Path(__file__).parents[1] / "compatibility" / "work-1-night" / WORK).read_bytes()})
    assert "Baar: Red 501 502" in visit.text and "Recounted" in visit.text
    assert "500 → 501" in visit.get("report.html").text


@pytest.mark.parametrize(("base", "article"), [("schwyz", "§ 20"), ("uri", "Art. 27")])
def test_a_commune_is_taken_out_for_a_by_election(base, article):
    # Only C stands in Small, and its 60 votes earn it no seat in the canton.
    visit = Visit({"votes.csv": "district,seats,A,B,C\nLarge,20,60000,40000,\nSmall,5,,,60\n"}).allocate(base)
    assert visit.page == "votes" and article in visit.text and "<details open>" in visit.html
    assert f"go to a by-election ({article})" in visit.send(out="2-0", go="result").get("report.html").text


def export(baar, cham):
    """A OneGov export in which a commune is not counted while its figure is None."""
    head = (
        "election_title_de_CH,election_mandates,election_type,election_date,entity_name,entity_id,entity_counted,"
        "list_name,list_id,list_votes,candidate_family_name,candidate_first_name,candidate_id,candidate_votes"
    )
    rows = (
        f"{commune},1,proporz,2026-10-04,{commune},{number},{red is not None},{party},{party},{votes or 0},"
        f"{commune}{party},X,{commune}{party},{votes or 0}"
        for number, (commune, red) in enumerate({"Baar": baar, "Cham": cham}.items(), 1)
        for party, votes in (("Red", red), ("Green", red and 400))
    )
    return "\n".join([head, *rows])


def test_a_newer_export_takes_the_earlier_ones_place_and_what_it_changes_is_confirmed():
    visit = Visit({"export.csv": export(500, None)}).send(go="rules").send(base="swiss", go="night")
    assert "1 of 2" in visit.text
    assert "2 of 2" in drop(visit, {"export.csv": export(500, 300)}).text and "correction?" not in visit.text
    assert "Cham: Red 300 –" in drop(visit, {"stale.csv": export(500, None)}).text and "2 of 2" in visit.text
    assert "Baar: Red 500 501" in drop(visit, {"late.csv": export(501, 300)}).text
    drop(visit.send(confirm="late.csv"), {"last.csv": export(501, 300) + "\n"})
    assert "(late.csv replaces export.csv (2)): Red: 500 → 501" in reopened(visit).get("report.html").text


@pytest.mark.slow
@pytest.mark.parametrize("view", ["night", "result", "about", "what-if", "compare", "simulate", "check"])
def test_no_page_shows_a_presets_id_or_a_key(view):
    visit = Visit({"votes.csv": "district,seats,Red,Green\nNorth,3,1200,600\nSouth,4,800,2400\n"})
    visit.send(go="rules").send({"basel-landschaft-total_quorum": "4"}, base="basel-landschaft", go="check")
    visit.send({"seats-pasted": "district,Red,Green\nNorth,2,1\nSouth,1,3\n"}).send(go=view)
    assert visit.page == view and not re.search("basel-landschaft|[a-z]_[a-z]", visit.text)


def test_a_list_without_seats_says_so():
    assert "gives no seats" in Visit({"units.csv": "District,Commune\nNorth,Aa\n"}).text


@pytest.mark.slow
def test_filled_entry_sheets_come_back_and_one_with_a_gap_stays_outstanding():
    visit = Visit({"units.csv": "District,Commune,Seats\nNorth,Au,2\nNorth,Bach,2\nSouth,,1\n"})
    drop(visit.send(go="rules").send(base="zug", next=""), {"lists.csv": sheets_round.LISTS}, "sheet-lists")
    drop(visit, {"people.csv": sheets_round.CANDIDATES}, "sheet-candidates")
    blank = zipfile.ZipFile(io.BytesIO(visit.get("entry-sheets.zip").data))

    def sheet(name, figures):
        return {f"{name}.xlsx": filled(blank.read(f"votes/{name}.xlsx"), figures)}

    for name, figures in sheets_round.FIGURES.items():
        drop(visit, sheet(name, [*figures[:-1], None] if "Bach" in name else figures))
        assert ("Still outstanding: Bach (North)" in visit.text) == ("Bach" in name)
    drop(visit, sheet("2 North - Bach", sheets_round.FIGURES["2 North - Bach"]))
    visit.send(confirm="2 North - Bach.xlsx (2)").send(final="on")
    assert "3 of 3 have reported Final seats Red 2 Green 1" in visit.text


@pytest.mark.slow
@needs_shared
def test_every_page_shows_the_six_regions_of_valais_as_one_parliament():
    visit = Visit({"votes.csv": (SHARED / "inputs/law/valais.csv").read_bytes()}).allocate("valais")
    seats = visit.result()
    assert sum(seats["party_seats"]) == 130 and len(seats["regions"]) == 6
    for page in "night", "about", "closest", "what-if", "compare", "simulate", "check":
        assert visit.tab().send(go=page).page == page
