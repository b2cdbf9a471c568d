"""parties.csv, elected.csv and divisors.csv, and the marks that go with them."""

import csv
import io
from dataclasses import replace

import pytest

from biprop.model.changes import Correction
from biprop.model.dossier import Dossier
from biprop.model.election import Candidate, Election, MajoritySeats, Votes
from biprop.model.rules import Rules
from biprop.model.units import Ballots, CountingUnit
from biprop.reports.bundle import tables_and_charts
from biprop.reports.csv_files import divisors_csv
from biprop.tasks.allocate import AllocateRequest, allocate

PEOPLE = (
    Candidate("North", "Red", "Meier", 100, 1, id="0102", list_id="01"),
    Candidate("North", "Red", "=Keller", 400, 2, "1970", "Farmer", "Dorf", "0101", "01"),
    Candidate("North", "Red", "Huber", 90, 3),
)
# Voter numbers: 300 + 220, 200 + 260 and 10 + 10, of 1,000. Blue has 2% everywhere.
VOTES = Votes.of([[600, 400, 20], [660, 780, 30]])
ELECTION = Election(("North", "South"), ("Red", "Green", "Blue"), (2, 3), VOTES).with_looks(
    party_ids={"Red": "7"}
)
MISCOUNTED = ELECTION.with_units(
    CountingUnit(
        district, district, votes=votes, ballots=Ballots(received=999, blank=1, invalid=1, valid=990)
    )
    for district, votes in ELECTION.votes_by_name().items()
)


def outcome(election, rules="zurich"):
    return allocate(AllocateRequest(Dossier(election, Rules(rules))))


def files_of(election, rules="zurich", language="en"):
    return tables_and_charts(outcome(election, rules), language)


def lines(election, name, rules="zurich"):
    return files_of(election, rules)[name].decode().splitlines()


def test_parties_csv_has_every_party_with_its_id():
    won = MajoritySeats("Valley", "Red"), MajoritySeats("Hill", "Local", 2)
    assert lines(replace(ELECTION, majority_seats=won), "parties.csv") == [
        "party,party_id,votes,voter_number,voter_share,admitted,seats,majority_seats,total_seats,status",
        "Red,7,1260,520,52,yes,3,1,4,provisional",
        "Green,,1180,460,46,yes,2,0,2,provisional",
        "Blue,,50,20,2,no,0,0,0,provisional",
        "Local,,,,,,0,2,2,provisional",
    ]


def test_a_voter_number_is_never_a_fraction_that_a_spreadsheet_reads_as_a_date():
    election = Election(("North",), ("Red",), (3,), Votes.of([[7]]))
    assert lines(election, "parties.csv")[1].startswith("Red,,7,2.333333,100,")


def test_elected_csv_has_the_members_with_their_ids():
    """Only one list has candidates, which is a doubt."""
    won = (MajoritySeats("Valley", "Red", 1, "Arnold"),)
    assert lines(replace(ELECTION, candidates=PEOPLE, majority_seats=won), "elected.csv") == [
        "district,party,party_id,list_id,name,candidate_id,votes,year_of_birth,occupation,residence,elected_by,status",
        "North,Red,7,01,'=Keller,0101,400,1970,Farmer,Dorf,list,provisional failed-control",
        "Valley,Red,7,,Arnold,,,,,,majority,provisional failed-control",
    ]
    assert "elected.csv" not in files_of(ELECTION)


def test_the_tables_are_the_same_in_every_language():
    english, french = (files_of(replace(ELECTION, candidates=PEOPLE), language=own) for own in ("en", "fr"))
    assert [name for name in english if name.endswith(".csv") and english[name] != french[name]] == []


def test_a_party_divisor_names_its_region():
    election = replace(ELECTION, districts=("Sierre", "Sion"))
    rows = csv.reader(io.StringIO(divisors_csv(outcome(election, "valais")).decode()))
    assert [name for kind, name, _ in rows if kind == "party"] == [
        f"{party} ({region})" for region in ("Sierre", "Sion") for party in ("Red", "Green")
    ]


@pytest.mark.parametrize(
    ("election", "mark", "words"),
    [
        (ELECTION.with_provenance(test_data=True), "test-data", "not real votes"),
        (ELECTION.with_provenance(partial_count=True), "partial-count", "Partial count"),
        (
            ELECTION.with_provenance(corrections=(Correction("B2", "90", "900"),)),
            "changed-by-hand",
            "90 → 900",
        ),
        (MISCOUNTED, "failed-control", "999"),
    ],
)
def test_a_mark_stands_in_every_row_and_is_explained_beside_the_tables(election, mark, words):
    assert all(row.endswith(f",provisional {mark}") for row in lines(election, "parties.csv")[1:])
    notes = " ".join(lines(election, "seats-notes.txt"))
    assert words in notes and "election.toml" not in notes


def test_an_accepted_control_stays_in_the_notes_of_a_final_result():
    reasons = {control.id: "Recounted" for control in outcome(MISCOUNTED).failed_controls}
    election = replace(MISCOUNTED, accepted=reasons, declared_final=True)
    assert lines(election, "parties.csv")[1].endswith(",final")
    assert "Recounted" in " ".join(lines(election, "seats-notes.txt"))
