"""A parliament of several regions through the commands and the library, and what completes a parliament."""

import json
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import biprop
from biprop.analysis.margins.study import study
from biprop.law.allocate import allocate
from biprop.model.dossier import Dossier
from biprop.model.election import Candidate, MajoritySeats
from biprop.model.rules import Rules
from biprop.model.units import CountingUnit
from biprop.readers.inputs import Document
from biprop.reports import csv_files, result_json, terminal
from biprop.reports.workbook import report as workbook
from biprop.tasks import allocate as task
from biprop.tasks.workbook_audit import Alterations, alterations
from tests.command import flowing, run, save
from tests.law.test_regions import TWINS, VALAIS, canton, election
from tests.support import spreadsheet
from tests.support.paths import SHARED, needs_shared

# The regions are interleaved. C has 7% in Sierre, and D stands only in Monthey.
VOTES = """district,seats,A,B,C,D
Monthey,5,2500,1400,600,600
Siders,10,6100,3200,700,
Entremont,2,500,290,210,
St-Maurice,2,410,390,200,
Martigny,4,1300,1700,1000,
"""
RULES = "--rules", "valais"


def outcome_of(election, rules=VALAIS, draw=None):
    return task.allocate(task.AllocateRequest(Dossier(election, rules), draw))


@pytest.fixture
def result():
    outcome = outcome_of(biprop.read(save("votes.csv", VOTES))._dossier.election)
    save("result.json", result_json.render(outcome))
    Path("seats.csv").write_bytes(csv_files.seats_csv(outcome))
    Path("divisors.csv").write_bytes(csv_files.divisors_csv(outcome))
    return outcome


def verdict(*words):
    done = run("verify", *words, "--json")
    return done.exit_code, json.loads(done.stdout)


@needs_shared
def test_the_six_regions_of_valais():
    done = run("allocate", SHARED / "inputs/law/valais.csv", *RULES, "--json")
    found = json.loads(done.stdout)
    seats = dict(zip(found["parties"], found["party_seats"], strict=True))
    assert seats == {"Le Centre": 45, "UDC": 27, "PLR": 26, "PS": 24, "Les Verts": 8}
    assert [sum(region["party_seats"]) for region in found["regions"]] == [13, 19, 17, 33, 24, 24]


def test_json_terminal_and_library_give_each_region_and_the_whole(result):
    # Voter numbers 705, 475, 220, 120 for 7 seats; 610, 320 for 10; 575, 570, 355 for 6.
    due = {"Monthey": [3, 2, 1, 1], "Sierre": [7, 3, 0, 0], "Martigny": [2, 2, 2, 0]}
    found = json.loads(run("allocate", "votes.csv", *RULES, "--json").stdout)
    assert {region["name"]: region["party_seats"] for region in found["regions"]} == due
    assert [region["below_quorum"] for region in found["regions"]] == [[], ["C"], []]
    assert found["regions"][0]["districts"] == ["Monthey", "St-Maurice"]
    assert found["party_seats"] == [12, 7, 3, 1] and all(found["district_divisors"])
    text = flowing(run("allocate", "votes.csv", *RULES, "--lang", "de").stdout)
    assert "Wahlkreisverband Siders" in text and "Siders 7 3 0 0 10" in text and "Total 12 7 3 1 23" in text
    library = biprop.allocate("votes.csv", rules="valais")
    assert library.regions.loc["Sierre"].seats.to_dict() == {"A": 7, "B": 3, "C": 0}
    lists = library.lists.dropna()
    assert ((lists.votes / lists.district_divisor / lists.party_divisor).round() == lists.seats).all()
    assert lists.groupby("region").seats.sum().to_dict() == {"Monthey": 7, "Sierre": 10, "Martigny": 6}


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("election_key", "1"),
        ("election_key", None),
        ("party_divisors", ["9", "1", None, None]),
        ("party_seats", [6, 4, 0, 0]),
        ("below_quorum", []),
        ("districts", ["Martigny"]),
    ],
)
def test_a_stored_result_verifies_until_a_regions_figure_is_changed(result, key, value):
    assert verdict("result.json")[0] == 0
    stored = json.loads(Path("result.json").read_text("utf-8"))
    stored["regions"][1][key] = value
    status, found = verdict(save("result.json", json.dumps(stored)))
    assert status == 1
    assert found["wrong_quotients"] == [["Siders", "A"]] or "Region Sierre" in found["reasons"][0]


def test_a_result_without_the_later_keys_verifies():
    stored = json.loads(result_json.render(outcome_of(election({"Sierre": (3, 60, 40)}))))
    for key in "regions", "final", "awaited", "failed_controls", "outstanding_units":
        del stored[key]
    assert verdict(save("result.json", json.dumps(stored)))[0] == 0


def test_published_seats_are_judged_region_by_region(result):
    words, seats = ("votes.csv", *RULES, "--seats", "seats.csv"), Path("seats.csv").read_text("utf-8")
    assert verdict(*words)[0] == 0
    without_monthey = "".join(line for line in seats.splitlines(True) if not line.startswith("Monthey"))
    save("seats.csv", without_monthey)
    done = run("verify", *words)
    assert done.exit_code == 2 and "Region Monthey" in done.stderr
    save("seats.csv", without_monthey.replace("Siders,7,3,0", "Siders,6,3,1"))
    status, found = verdict(*words)
    assert (status, found["wrong_seats"]) == (1, [["Siders", "A"], ["Siders", "C"]])
    assert "Region Sierre" in found["reasons"][0] and "Region Monthey" in found["missing"][0]


def test_published_divisors_name_their_region_in_either_language(result):
    words, rows = ("votes.csv", *RULES, "--divisors", "divisors.csv"), Path("divisors.csv").read_text("utf-8")
    assert verdict(*words)[0] == 0
    save("divisors.csv", rows.replace("A (Sierre)", "A (Siders)"))
    assert verdict(*words)[0] == 0
    save("divisors.csv", rows.replace("A (Sierre),", "A (Sierre),9"))
    assert verdict(*words)[1]["wrong_quotients"] == [["Siders", "A"]]
    assert biprop.verify("votes.csv", divisors="divisors.csv", rules="valais").wrong_quotients.seats[0] == 7
    save("divisors.csv", rows.replace("A (Sierre)", "A (Sion)"))
    done = run("verify", *words)
    assert done.exit_code == 2 and '"Sion"' in done.stderr


@pytest.mark.parametrize("seats", ["1,0\nMonthey,0,1", "0,1\nMonthey,0,1"])
def test_any_outcome_of_two_regions_lots_is_lawful(seats):
    save("votes.csv", "district,seats,A,B\nSierre,1,50,50\nMonthey,1,50,50\n")
    status, found = verdict(
        "votes.csv", *RULES, "--seats", save("seats.csv", f"district,A,B\nSierre,{seats}\n")
    )
    assert (status, found["tied"]) == (0, True)


@pytest.mark.parametrize("draw", [None, "1"])
def test_pending_and_drawn_lots_are_stored_and_verify(draw):
    outcome = outcome_of(TWINS, Rules(), draw)
    Path("report.xlsx").write_bytes(workbook.render(outcome, "en"))
    assert verdict(save("result.json", result_json.render(outcome)))[0] == verdict("report.xlsx")[0] == 0


def test_the_workbook_has_a_sheet_for_each_region_and_opens_again(result):
    Path("report.xlsx").write_bytes(data := workbook.render(result, "fr"))
    assert spreadsheet.opened(data).sheetnames[3:6] == ["1 Monthey", "2 Sierre", "3 Martigny"]
    assert spreadsheet.read_back(data).election.districts == result.election.districts
    status, found = verdict("report.xlsx")
    assert status == 0 and {"election_key", "divisors", "stored"} <= set(found["checked"])


@pytest.mark.parametrize("row", ["Party divisor", "Election key", "Quorum met", "Seats of the party"])
def test_a_figure_typed_into_a_regions_sheet_is_found(result, row):
    change = "2 Sierre", row, "Total" if row == "Election key" else "A", 4
    Path("report.xlsx").write_bytes(spreadsheet.edited(workbook.render(result, "en"), change))
    assert verdict("report.xlsx")[0] == 1


def awaiting(*names):
    rows = {"Sierre": (3, 600, 400), "Martigny": (3, 500, 700), "Entremont": (2, 300, 100)}
    votes = election(rows | {name: (rows[name][0], None, None) for name in names})
    units = [CountingUnit(name, name, False) for name in names]
    units += [
        CountingUnit(d, d, votes={"A": row[1], "B": row[2]}) for d, row in rows.items() if d not in names
    ]
    return outcome_of(votes.with_units(units))


@pytest.mark.parametrize("names", [("Entremont",), ("Sierre",), ("Sierre", "Martigny", "Entremont")])
def test_awaited_districts_are_shown_as_such_and_have_no_seats_to_check(names):
    outcome = awaiting(*names)
    stored = json.loads(text := result_json.render(outcome))
    assert stored["awaited"] == [unit["unit"] for unit in stored["outstanding_units"]] == list(names)
    assert f"{names[0]} awaited" in flowing("\n".join(terminal.render(outcome)))
    Path("report.xlsx").write_bytes(data := workbook.render(outcome, "en"))
    assert not spreadsheet.failing(spreadsheet.opened(data))
    assert verdict(save("result.json", text))[0] == verdict("report.xlsx")[0] == 0
    assert not {margin.cell[0] for margin in study(outcome).margins} & set(outcome.awaited)


def with_majority_seats():
    won = MajoritySeats("Hill", "B", name="Arnold"), MajoritySeats("Dale", "", 2)
    votes = election({"Town": (5, 600, 400)}, majority_seats=won).with_looks(authority="State Chancellery")
    return outcome_of(votes, Rules("uri"))


def test_seats_filled_by_majority_complete_the_parliament():
    outcome = with_majority_seats()
    text = flowing("\n".join(terminal.render(outcome)))
    assert "A 3 0 3 B 2 1 3 Without a party 0 2 2" in text and "Total 5 3 8" in text and "Arnold (B)" in text
    Path("report.xlsx").write_bytes(data := workbook.render(outcome, "en"))
    rows = [row[:4] for row in spreadsheet.opened(data)["Result"].values]
    assert ("Parliament", 5, 3, 8) in rows and "State Chancellery · Provisional result" in rows[1][0]
    assert verdict("report.xlsx")[0] == 0


def test_the_visible_sheets_hold_nothing_for_the_operator():
    outcome = outcome_of(election({"North": (3, 60, 40)}), Rules("valais", district_quorum=5))
    sheets = spreadsheet.opened(workbook.render(outcome, "en")).worksheets[:-1]
    text = " ".join(text for sheet in sheets for text in spreadsheet.texts(sheet))
    assert "160.1" in text
    assert [word for word in ("valais", "district_quorum", "[regions]", "allocate on") if word in text] == []


@pytest.mark.parametrize("reason", [None, "Counted twice"])
def test_verify_does_not_call_a_result_right_while_a_contradiction_is_open(reason):
    people = Candidate("Town", "A", "Arnold", 700, 1), Candidate("Town", "B", "Baur", 300, 1)
    votes = election({"Town": (2, 600, 400)}, candidates=people)
    [control] = outcome_of(votes, Rules("swiss")).failed_controls
    outcome = outcome_of(replace(votes, accepted={control.id: reason} if reason else {}), Rules("swiss"))
    status, found = verdict(save("result.json", result_json.render(outcome)))
    assert (status, "The seats follow from the votes, but" in found["summary"]) == (
        (0, False) if reason else (1, True)
    )


@pytest.mark.slow
@spreadsheet.needs_libreoffice
def test_a_spreadsheet_works_out_the_same_figures(result, tmp_path):
    quiet = election({"Entremont": (2, 0, None), "Sierre": (3, 90, 10), "Martigny": (1, 10, 90)})
    outcomes = (
        result,
        awaiting("Sierre"),
        awaiting("Entremont"),
        outcome_of(quiet),
        outcome_of(TWINS, Rules(), "1"),
    )
    books = {at: workbook.render(outcome, "en") for at, outcome in enumerate(outcomes)}
    books["edited"] = spreadsheet.edited(books[0], ("Votes", "Siders", "C", 900))
    again = spreadsheet.converted(books, tmp_path)
    failing = spreadsheet.failing(spreadsheet.opened(again.pop("edited")))
    assert failing == {("C (Sierre)", "Quorum"), ("C (Sierre)", "Upper apportionment")}
    for data in again.values():
        assert alterations(Document("report.xlsx", data)) == Alterations()


@pytest.mark.slow
def test_margins_are_exact_in_the_whole_parliament():
    names = random.Random(1).sample(["Sierre", "Martigny", "Entremont", "Monthey", "Saint-Maurice"], 5)
    outcome = allocate(canton(3, names), VALAIS)
    found, votes = study(outcome), outcome.election.votes

    def after(cell, more, seed=None):
        return allocate(
            replace(outcome.election, votes=votes.typed_over({cell: votes[cell] + more})), VALAIS, seed=seed
        )

    for change in (own for margin in found.margins for own in (margin.gain, margin.loss) if own):
        short = after(change.cell, change.sign * (change.votes - 1))
        assert (short.seats == outcome.seats).all()
        moved = after(change.cell, change.sign * change.votes)
        assert moved.status == "lot-needed" or change.moves == tuple(
            (cell, seats) for cell, seats in np.ndenumerate(moved.seats - outcome.seats) if seats
        )
    for extra in found.extra_seats:
        way, party = extra.ways[0], extra.party
        assert after(way.cell, way.votes, "any lot").party_seats[party] > outcome.party_seats[party]
        for district in range(5):
            seats = after((district, party), way.votes - 1).party_seats
            assert seats is None or seats[party] <= outcome.party_seats[party]


def test_a_lot_takes_the_margins_of_its_own_region_only():
    save("votes.csv", "district,seats,A,B\nSierre,1,50,50\nMartigny,1,60,40\nEntremont,1,70,30\n")
    found = json.loads(run("margins", "votes.csv", *RULES, "--draw", "1", "--json").stdout)
    assert [margin["loss"] != 0 for margin in found["margins"]] == [False] * 2 + [True] * 4
    assert "In the other regions" in flowing(run("margins", "votes.csv", *RULES, "--draw", "1").stdout)


def test_compare_and_simulate_apportion_region_by_region(result):
    text = flowing(run("compare", "votes.csv", *RULES, "--with", "no-quorum", "--with", "swiss").stdout)
    assert "Siders: C +1, A −1" in text and "apportioned together, without regions" in text
    words = "--runs", "3", "--swing", "0", "--noise", "0", "--json"
    found = json.loads(run("simulate", "votes.csv", *RULES, *words).stdout)
    assert [party["median"] for party in found["parties"]] == [12, 7, 3, 1]


def test_bazi_takes_one_region_at_a_time(result):
    done = run("convert", "votes.csv", *RULES, "all.bazi")
    assert done.exit_code == 2 and "--leave-out" in done.stderr and not Path("all.bazi").exists()


def test_seats_are_not_accused_by_the_votes_of_half_a_region():
    save("votes.csv", "district,seats,A,B\nMartigny,3,700,300\n")
    done = run("verify", "votes.csv", *RULES, "--seats", save("seats.csv", "district,A,B\nMartigny,1,2\n"))
    assert done.exit_code == 2 and "Entremont is missing" in flowing(done.stderr)


def test_a_stored_result_may_differ_in_its_doubts_but_not_in_its_contradictions():
    weights = outcome_of(election({"Town": (2, Fraction(3, 2), 1)}), Rules())
    assert verdict(save("result.json", result_json.render(weights)))[0] == 0
    stored = json.loads(result_json.render(outcome_of(weights.election, Rules("swiss"))))
    found = verdict(save("result.json", json.dumps(stored | {"failed_controls": []})))[1]
    assert "Under failed_controls" in found["reasons"][0]
