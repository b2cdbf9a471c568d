"""What the exports say of their counting units, candidates and titles."""

import gzip
import json
import re
from collections import Counter
from itertools import permutations

import pytest

from biprop.errors import InputError
from biprop.model.election import MajoritySeats
from biprop.model.units import Ballots, CountingUnit
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.load import read_documents
from tests.readers import test_ech as ech
from tests.readers import test_zurich_feed as zurich
from tests.readers.test_ech import tag
from tests.support.paths import SHARED, needs_shared

HEADER = """compound_title_de_CH,compound_title_it_CH,compound_mandates,election_title_de_CH,election_type,\
election_mandates,election_status,entity_name,entity_id,entity_counted,entity_eligible_voters,\
entity_received_ballots,entity_blank_ballots,entity_invalid_ballots,entity_accounted_ballots,\
entity_blank_votes,entity_invalid_votes,list_name,list_id,list_number_of_mandates,list_votes,\
candidate_family_name,candidate_id,candidate_elected,candidate_party,candidate_year_of_birth,candidate_votes
"""
NORD = "Rat,Consiglio,3,Wahl Nord,proporz,2,final,"
AU = f"""{NORD}Au,11,True,200,103,1,2,100,6,4,Rot,1,1,120,Abt,101,True,,1970,110
{NORD}Au,11,True,200,103,1,2,100,6,4,Grün,2,1,70,Baur,201,True,,,65
"""
BACH = f"""{NORD}Bach,12,True,0,50,0,0,50,0,0,Rot,1,1,40,Abt,101,True,,1970,40
{NORD}Bach,12,True,0,50,0,0,50,0,0,Grün,2,1,60,Baur,201,True,,,58
"""
SUD = """Rat,Consiglio,3,Wahl Süd,proporz,1,final,Egg,13,True,90,0,0,0,0,0,0,Grün,3,1,30,Dubois,301,True,,,30
"""
BY_MAJORITY = """Rat,Consiglio,3,Wahl Ost,majorz,1,final,Flue,14,True,90,30,0,0,30,0,0,,,,,Egli,1,True,Blau,,9
Rat,Consiglio,3,Wahl Ost,majorz,1,final,Flue,14,True,90,30,0,0,30,0,0,,,,,Frei,2,False,Rot,,8
"""


def read(*files, **options):
    documents = [Document(name, data if isinstance(data, bytes) else data.encode()) for name, data in files]
    return read_documents(documents, ReadOptions(**options))


def onegov(*rows):
    return read(("export.csv", HEADER + "".join(rows))).election


def test_a_onegov_export_keeps_its_units_and_details():
    election = onegov(AU, BACH, SUD)
    assert election.units[0] == CountingUnit(
        "Nord",
        "Au",
        votes={"Rot": 120, "Grün": 70},
        candidate_votes={("Rot", "Abt"): 110, ("Grün", "Baur"): 65},
        ballots=Ballots(200, 103, 1, 2, 100, 10),
        id="11",
        file="export.csv",
    )
    abt = election.candidates[0]
    assert (abt.year_of_birth, abt.id, abt.list_id) == ("1970", "101", "1")
    assert (election.looks.title_in("it"), election.looks.title_in("fr")) == ("Consiglio", "Rat")
    assert election.looks.party_ids == {"Rot": "1"}  # Grün is list 2 in one district and 3 in the other


def test_a_zero_that_stands_for_no_figure_is_unknown():
    _, bach, egg = onegov(AU, BACH, SUD).units
    assert (bach.ballots, egg.ballots) == (Ballots(None, 50, 0, 0, 50, 0), Ballots(90))
    assert onegov(AU.replace(",6,4,", ",0,0,")).units[0].ballots == Ballots(200, 103, 1, 2, 100, None)


def test_the_rows_of_a_unit_must_agree_on_its_ballots():
    with pytest.raises(InputError, match='line 3, column L: entity_received_ballots is "103" here but "130"'):
        onegov(AU.replace(",103,", ",130,", 1))


def test_exports_add_up_unit_by_unit_in_any_order():
    waiting = f"{NORD}Bach,12,False,0,0,0,0,0,0,0,Rot,1,0,0,Abt,101,False,,1970,0\n"
    early = AU.replace(",1,120", ",0,120").replace(",1,70", ",0,70").replace("01,True", "01,False") + waiting
    assert [unit.name for unit in onegov(early).outstanding_units] == ["Bach"]
    files = ("early.csv", HEADER + early), ("b.csv", HEADER + BACH), ("c.csv", HEADER + AU + SUD)
    for order in permutations(files):
        dossier = read(*order)
        assert dossier.election.votes_by_name()["Nord"] == {"Rot": 160, "Grün": 130}
        assert {person.name: person.votes for person in dossier.election.candidates}["Abt"] == 150
        assert not dossier.election.provenance.partial_count and sum(dossier.claim.seats.values()) == 3


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (",120,", ",121,", "unit Au in Wahl Nord has other figures"),
        (",110\n", ",111\n", "unit Au"),
        (",200,", ",201,", "unit Au"),
        ("Rot,1,1", "Rot,1,2", "official seats or the elected of Wahl Nord"),
    ],
)
def test_a_unit_with_other_figures_names_both_files(old, new, words):
    for order in permutations([("a.csv", HEADER + AU), ("b.csv", HEADER + AU.replace(old, new))]):
        with pytest.raises(InputError, match=words) as error:
            read(*order)
        assert "a.csv" in str(error.value) and "b.csv" in str(error.value)


def test_those_elected_by_majority_complete_the_parliament():
    election = onegov(AU, BY_MAJORITY, SUD)
    assert election.majority_seats == (MajoritySeats("Ost", "Blau", 1, "Egli"),)
    assert not any("majority" in notice.text() for notice in election.notices)
    open_seat = onegov(AU, BY_MAJORITY.replace("majorz,1", "majorz,2"))
    assert any("by majority are known: Wahl Ost" in notice.text() for notice in open_seat.notices)


def test_what_is_published_of_an_unfinished_export_gives_no_instruction():
    notices = onegov(
        AU.replace("final", "unknown").replace(",3,Wahl", ",,Wahl"), SUD.replace(",3,W", ",,W")
    ).remarks
    assert [(notice.gap, notice.for_operator) for notice in notices] == [("unconfirmed", False), (None, True)]
    assert "Use the export" not in notices[0].message.text()
    assert all("Use the export" in notices[0].text("en", shown) for shown in ("command", "page", "library"))


def delivery(*results, information=None):
    files = ((f"results-{at}.xml", text) for at, text in enumerate(results, 1))
    return read(("information.xml", information or ech.information()), *files)


def test_an_ech_delivery_keeps_its_circles_and_details():
    figures = tag(
        "resultData",
        tag("countOfVotersInformation", countOfVotersTotal=90),
        countOfReceivedBallots=43,
        countOfBlankBallots=1,
        countOfInvalidBallots=2,
        countOfValidBallots=40,
    ).removesuffix("</resultData>")
    blank = "<proportionalElection>" + tag("countOfBlankVotesOfChangedBallotsWithoutListDesignation", 8)
    results = ech.results().replace("<resultData>", figures, 1).replace("<proportionalElection>", blank, 1)
    details = tag("dateOfBirth", "1980-05-04") + tag("dwellingAddress", town="Au")
    details += tag(
        "occupationalTitle", tag("occupationalTitleInfo", language="de", occupationalTitle="Wirtin")
    )
    information = ech.with_names(ech.information()).replace("<callName>", details + "<callName>")
    election = delivery(results, information=information.replace("Ort 1", "1 - Au")).election
    assert election.units[0] == CountingUnit(
        "Nord",
        "Au",
        True,
        {"Rot": 55, "Grün": 17},
        {"Rot": 5, "Grün": 7},
        {("Rot", "Frau a Zoë"): 30, ("Rot", "Frau b Zoë"): 20, ("Grün", "Frau c Zoë"): 10},
        Ballots(90, 43, 1, 2, 40, 8),
        "1",
        "results-1.xml",
    )
    assert not election.units[1].ballots
    first = election.candidates[0]
    assert (first.year_of_birth, first.occupation, first.residence) == ("1980", "Wirtin", "Au")
    assert (first.id, first.list_id) == ("b", "1")


def test_ech_results_add_up_circle_by_circle_and_no_later_delivery_wins():
    whole = ech.results()
    early = whole.replace(ech.circle("2", True), "")
    assert [unit.id for unit in delivery(early).election.outstanding_units] == ["2"]
    for order in permutations([early, whole]):
        election = delivery(*order).election
        assert (election.votes.rows(), election.outstanding_units) == ([[110, 34], [55, 17]], [])
    for old, new in (">7</countOfAdd", ">8</countOfAdd"), ("Gained>1", "Gained>2"):
        for order in permutations([whole, whole.replace(old, new, 1)]):
            with pytest.raises(InputError, match=r"results-2\.xml: .* in results-1\.xml"):
                delivery(*order)


def test_an_ech_district_that_elects_by_majority_names_its_elected():
    elected = tag("elected", tag("majorityElection", tag("electedCandidate", candidateIdentification="c")))
    result = tag("electionGroupResult", tag("electionResult", elected, electionIdentification="Ost"))
    results = ech.results().replace("<electionGroupResult>", result + "<electionGroupResult>", 1)
    election = delivery(results, information=ech.information(ech.district("Ost", 1, "5", kind=2))).election
    assert election.majority_seats == (MajoritySeats("Ost", "", 1, "Frau c Zoë"),)


def test_the_feed_gives_each_district_as_one_unit():
    content = zurich.small()
    result = content["wahlkreise"][0]["resultat"]
    result |= {"anzahlWahlberechtigte": 3000, "eingelegteWahlzettel": 1110, "gueltigeWahlzettel": 1100}
    result["listen"][0]["listeNummer"] = 1
    details = {"geburtsjahr": 1980, "wohnort": "Au", "beruf": [{"langKey": "de", "text": "Wirtin"}]}
    content["resultat"]["kandidaten"][0] |= details
    election = read(("feed.json", json.dumps({"kantone": [{"vorlagen": [content]}]}))).election
    unit, first = election.units[0], election.candidates[0]
    assert (unit.name, unit.votes) == ("", {"SP": 1200, "FDP": 900})
    assert (unit.ballots, unit.candidate_votes["SP", "Abt Zoë"]) == (Ballots(3000, 1110, valid=1100), 700)
    assert (first.year_of_birth, first.occupation, first.residence) == ("1980", "Wirtin", "Au")
    assert (first.id, election.looks.party_ids) == ("1_01.02", {"SP": "1"})


@pytest.mark.slow
@needs_shared
@pytest.mark.parametrize(
    ("pattern", "name", "count"),
    [
        ("onegov/graubuenden*", None, 101),
        ("onegov/zug*", None, 11),
        ("ech-0252-made/*.gz", None, 101),
        ("ech-0252/graubuenden*", None, 101),
        ("ech-0252/zurich*", "Kantonsrat", 1),
    ],
)
def test_the_samples_units_add_up_and_balance(pattern, name, count):
    alliances = re.compile(rb"<([\w-]+:)?listUnion>.*?</([\w-]+:)?listUnion>", re.DOTALL)
    files = [(path.name, path.read_bytes()) for path in (SHARED / "formats").glob(pattern)]
    files = [
        (file, alliances.sub(b"", gzip.decompress(data)) if ".gz" in file else data) for file, data in files
    ]
    election = read(*files, election=name).election
    seats = dict(zip(election.districts, election.district_seats, strict=True))
    lists, people = Counter(), Counter()
    for unit in election.units:
        ballots = unit.ballots
        assert sum(unit.votes.values()) + ballots.blank_votes == ballots.valid * seats[unit.district]
        assert ballots.blank + ballots.invalid + ballots.valid == ballots.received <= ballots.eligible_voters
        lists.update({(unit.district, party): votes for party, votes in unit.votes.items()})
        people.update({(unit.district, *key): votes for key, votes in unit.candidate_votes.items()})
    table = election.votes_by_name()
    assert lists == Counter({(d, party): votes or 0 for d in table for party, votes in table[d].items()})
    assert people == Counter({(own.district, own.party, own.name): own.votes for own in election.candidates})
    assert len(election.units) == count and not election.outstanding_units
