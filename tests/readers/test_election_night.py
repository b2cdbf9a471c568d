"""Graubünden 2022 once more, as its 101 communes might have reported it."""

import csv
import io
import random
from collections import defaultdict

import pytest

from biprop.readers.adding_up import added_up
from biprop.readers.awaited import Expected
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.returns import Elsewhere
from biprop.readers.spreadsheet import read_spreadsheet
from biprop.tasks.allocate import AllocateRequest, allocate
from biprop.tasks.load import LoadRequest, load
from tests.support.paths import SHARED, needs_shared
from tests.support.sheet_cases import refusal

COLUMNS = {
    "Wahlkreis": "election_title_de_CH",
    "Gemeinde": "entity_name",
    "Stimmberechtigte": "entity_eligible_voters",
    "Eingegangene Wahlzettel": "entity_received_ballots",
    "Leere Wahlzettel": "entity_blank_ballots",
    "Ungültige Wahlzettel": "entity_invalid_ballots",
    "Gültige Wahlzettel": "entity_accounted_ballots",
    "Leere Stimmen": "entity_blank_votes",
    "Ungültige Stimmen": "entity_invalid_votes",
    "Liste": "list_name",
    "Parteistimmen": "list_votes",
    "Name": "candidate_family_name",
    "Vorname": "candidate_first_name",
    "Kandidatenstimmen": "candidate_votes",
}


def table(name, rows):
    csv.writer(text := io.StringIO(), delimiter=";").writerows(rows)
    return Document(name, text.getvalue().encode())


def commune_file(name, rows):
    return table(name, [list(COLUMNS), *([row[key] for key in COLUMNS.values()] for row in rows)])


@pytest.fixture(scope="module")
def export():
    with (SHARED / "formats/onegov/graubuenden-2022.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@needs_shared
@pytest.mark.slow
def test_the_replay_catches_a_slip_and_ends_with_the_official_result(export):
    communes, keys = defaultdict(list), ("election_title_de_CH", "entity_name", "election_mandates")
    for row in export:
        communes[tuple(row[key] for key in keys)].append(row)
    options = ReadOptions(units=table("units.csv", [("Wahlkreis", "Gemeinde", "Sitze"), *communes]))
    order = random.Random(2022).sample(list(communes), len(communes))
    assert len(order) == 101
    files = [commune_file(f"{at}.csv", communes[key]) for at, key in enumerate(order)]
    slipped, rows = order[40][1], communes[order[40]]
    party, votes = rows[0]["list_name"], rows[0]["list_votes"]
    slip = commune_file(
        "slip.csv", [r | {"list_votes": votes + "0"} if r["list_name"] == party else r for r in rows]
    )

    def read(given):
        return load(LoadRequest(given, options, "graubuenden"))

    def allocated(given):
        return allocate(AllocateRequest(read(given), "1"))

    wrong = allocated([*files[:40], slip])
    assert {control.unit for control in wrong.failed_controls if control.is_contradiction} == {slipped}
    (fault,) = refusal(read, [*files[:41], slip]).faults
    assert (fault.unit, fault.files) == (slipped, ("40.csv", "slip.csv"))
    options = options.with_settings([fault.setting_for("40.csv")])
    # To save time, each file is read once for all the steps.
    expected, returns = Expected.of(options), {}
    for count, file in enumerate(files[:100], 1):
        for new in [file] + [slip] * (count == 41):
            returns[new.name] = read_spreadsheet(read_grids(new), options, (), {}, Elsewhere())
        election = added_up(returns, expected, options).election
        assert election.provenance.partial_count and sum(election.district_seats) == 120
        assert {unit.name for unit in election.outstanding_units} == {key[1] for key in order[count:]}
    assert not allocated([*files[:100], slip]).failed_controls

    result = allocate(AllocateRequest(read([slip, *files]), None))
    election = result.election
    assert not (election.provenance.partial_count or result.failed_controls)
    (logged,) = (remark.text() for remark in election.remarks if "slip.csv" in remark.text())
    assert logged.endswith(f"corrected (40.csv replaces slip.csv): {party}: {votes}0 → {votes}.")
    assert all(unit.ballots.blank_votes is not None and unit.candidate_votes for unit in election.units)
    official = {(row[keys[0]], row["list_name"]): int(row["list_number_of_mandates"]) for row in export}
    seats = {
        name: result.seats[election.districts.index(name[0]), election.parties.index(name[1])]
        for name in official
    }
    assert (seats, result.seats.sum()) == (official, 120)
    assert {(one.district, one.name) for mandates in result.mandates for one in mandates.elected} == {
        (row[keys[0]], f"{row['candidate_family_name']} {row['candidate_first_name']}")
        for row in export
        if row["candidate_elected"] == "True"
    }


@needs_shared
def test_the_list_of_units_holds_for_an_export_too(export):
    communes = dict.fromkeys((row["election_title_de_CH"], row["entity_name"]) for row in export)
    roster = table("units.csv", [("Wahlkreis", "Gemeinde"), *communes, ("Chur", "Zell")])
    plain, listed = (
        load(LoadRequest([SHARED / "formats/onegov/graubuenden-2022.csv"], ReadOptions(units=units)))
        for units in (None, roster)
    )
    assert [unit.name for unit in listed.election.outstanding_units] == ["Zell"]
    assert listed.election.votes_by_name() == plain.election.votes_by_name()
    assert (set(listed.election.candidates), listed.claim) == (set(plain.election.candidates), plain.claim)
