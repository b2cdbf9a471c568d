"""No real feed is at hand: these are built after the canton's list of fields."""

import csv
import json

import pytest

from biprop.analysis.simulation.model import ModelSettings
from biprop.errors import InputError
from biprop.readers.inputs import Document, ReadOptions
from biprop.tasks.allocate import AllocateRequest, allocate
from biprop.tasks.load import LoadRequest, load
from biprop.tasks.previous import Previous
from biprop.tasks.simulate import SimulateRequest, simulate
from biprop.tasks.verify import VerifyRequest, verify
from tests.support.paths import ROOT

ZURICH = ROOT / "elections" / "zurich-2023"


def district(number, name, seats, **lists):
    """Each list has its votes and its seats."""
    results = [{"listeCode": code, "stimmen": votes, "sitze": won} for code, (votes, won) in lists.items()]
    result = {"gebietAusgezaehlt": True, "listen": results}
    return {"wahlkreisNummer": number, "wahlkreisBezeichnung": name, "anzahlSitze": seats, "resultat": result}


def election(number, title, districts, candidates=()):
    titles = [{"langKey": "fr", "text": ""}, {"langKey": "de", "text": title}]
    result = {"kandidaten": list(candidates)}
    return {"vorlagenId": number, "vorlagenTitel": titles, "wahlkreise": districts, "resultat": result}


def zurich():
    votes, seats = (
        list(csv.DictReader((ZURICH / name).read_text("utf-8").splitlines()))
        for name in ("votes.csv", "official-seats.csv")
    )
    districts = []
    for number, (row, won) in enumerate(zip(votes, seats, strict=True), 1):
        name, size = row.pop("district"), int(row.pop("seats"))
        lists = {code: (int(cell), int(won[code])) if cell else (None, None) for code, cell in row.items()}
        districts.append(district(number, name, size, **lists))
    return election(7, "Kantonsratswahl 2023", districts) | {"anzahlSitze": 180}


def small():
    keys = "kandidatNummer", "listeCode", "nachname", "vorname", "stimmen", "gewaehlt"
    people = [
        ("1_01.02", "SP", "Abt", "Zoë", 700, True),
        ("1_01.01", "SP", "Baur", "Urs", 400, False),
        ("1_02.01", "FDP", "Caduff", "Eva", 800, True),
        ("12_02.01", "FDP", "Dubois", "Luc", 60, True),
    ]
    districts = [
        district(1, "Kreis 1+2", 2, SP=(1200, 1), FDP=(900, 1)),
        district(12, "Kreis 12", 1, SP=(0, 0), FDP=(60, 1)),
    ]
    return election(8, "Gemeinderat", districts, (dict(zip(keys, person, strict=True)) for person in people))


def feed(*elections):
    cantons = [{"vorlagen": [election(1, "Ohne Wahlkreise", None)]}, {"vorlagen": list(elections)}]
    return json.dumps({"wahltag": "2023-02-12", "kantone": cantons}).encode()


def read(*elections, rules="zurich", **options):
    return load(LoadRequest([Document("feed.json", feed(*elections))], ReadOptions(**options), rules))


def uncounted(lists):
    content = zurich()
    content["wahlkreise"][1]["resultat"] = {"gebietAusgezaehlt": False, "listen": lists}
    return content


def test_the_official_seats_hold():
    dossier = read(zurich())
    assert dossier.election.votes_by_name() == load(LoadRequest([ZURICH])).election.votes_by_name()
    assert (dossier.election.looks.title, dossier.election.looks.date) == (
        "Kantonsratswahl 2023",
        "2023-02-12",
    )
    assert (sum(dossier.claim.seats.values()), dossier.remarks) == (180, ())
    assert verify(VerifyRequest(dossier)).valid


@pytest.mark.parametrize("wanted", ["gemeinde", "8"])
def test_one_of_several_elections_with_its_candidates(wanted):
    dossier = read(zurich(), small(), election=wanted)
    assert dossier.election.votes.rows() == [[1200, 900], [None, 60]]
    people = [(one.name, one.votes, one.position) for one in dossier.election.candidates]
    assert people == [
        ("Abt Zoë", 700, 2),
        ("Baur Urs", 400, 1),
        ("Caduff Eva", 800, 1),
        ("Dubois Luc", 60, 1),
    ]
    assert [name for _, _, name in dossier.claim.elected] == ["Abt Zoë", "Caduff Eva", "Dubois Luc"]


@pytest.mark.parametrize("lists", [None, [{"listeCode": code, "stimmen": None} for code in ("SP", "SVP")]])
def test_an_uncounted_district_is_projected_and_never_uncontested(lists):
    name, dossier = "Stadt Zürich, Kreis 3+9", read(uncounted(lists))
    assert [(remark.gap, remark.names) for remark in dossier.remarks] == [("uncounted", (name,))]
    assert (dossier.election.provenance.partial_count, dossier.claim) == (True, None)
    previous = Previous(load(LoadRequest([ZURICH])))
    assert simulate(SimulateRequest(dossier, ModelSettings(runs=2), previous)).uncounted == (name,)
    for rules in ("zurich", "schwyz"):
        allocation = allocate(AllocateRequest(read(uncounted(lists), rules=rules)))
        assert (allocation.awaited, allocation.uncontested) == ((1,), ())
        assert (allocation.seats[1].sum(), allocation.seats.sum()) == (0, 180 - 12)


def test_what_is_missing_is_a_gap():
    content = zurich()
    del content["wahlkreise"][3]
    content["wahlkreise"][0]["resultat"]["listenStimmenTotal"] = 10**6
    assert [remark.gap for remark in read(content).remarks] == ["districts-missing", "votes-missing"]


def test_candidates_whose_votes_are_to_come_are_left_out():
    content = small()
    content["resultat"]["kandidaten"][0]["stimmen"] = None
    dossier = read(content)
    assert dossier.election.candidates == ()
    assert "candidates are left out" in dossier.remarks[0].text()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (b"1200", b"12.5", r"wahlkreise\[0\].resultat.listen\[0\].stimmen.*12.5"),
        (b"1200", b"null", "null stands where a whole number"),
        (b"12_02", b"13_02", "number of one district"),
        (b'"SP", "nachname"', b'"EVP", "nachname"', "EVP has candidates in Kreis 1"),
        (b'"wahlkreise"', b'"bezirke"', "no proportional election with districts"),
    ],
)
def test_refusals(old, new, words):
    with pytest.raises(InputError, match=words):
        load(LoadRequest([Document("feed.json", feed(small()).replace(old, new))]))


def test_several_elections_are_a_question():
    with pytest.raises(InputError) as error:
        read(zurich(), small(), small() | {"vorlagenId": 9})
    assert error.value.faults[0].choices == ("Kantonsratswahl 2023", "Gemeinderat (8)", "Gemeinderat (9)")
