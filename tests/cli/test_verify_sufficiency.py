"""An accusation and an all-clear must both be earned; anything between is no verdict."""

import csv
import json
from itertools import product
from random import Random

import pytest

from biprop.analysis.sufficiency import verify_published
from biprop.errors import InputError
from biprop.law.allocate import allocate
from biprop.model.claim import Claim
from biprop.model.election import Election, Votes
from biprop.model.rules import Rules
from biprop.readers.inputs import Document
from biprop.tasks.load import LoadRequest
from biprop.tasks.verify import VerifyRequest, verify
from tests.command import PLAIN, TIED, flowing, run, save
from tests.readers import test_ech as ech
from tests.readers import test_onegov as onegov
from tests.support.paths import ROOT, SHARED, needs_shared

CITY_2014, CITY_2018 = (ROOT / "elections" / f"zurich-city-{year}" for year in (2014, 2018))
# With 100 votes to a seat and party divisors of 1: North 3, 1, 0, 0 and South 1, 2, 1, 0.
VOTES = "district,seats,Red,Green,Blue,Tiny\nNorth,4,300,100,20,5\nSouth,4,100,200,100,5\n"
LONG = "district,party,seats\nNorth,Red,3\nNorth,Green,1\nSouth,Red,1\nSouth,Green,2\nSouth,Blue,1\n"
DISTRICT_DIVISORS = "kind,name,divisor\ndistrict,North,100\ndistrict,South,100\n"
DIVISORS = DISTRICT_DIVISORS + "party,Red,1\nparty,Green,1\nparty,Blue,1\n"
# Grün has 1,700 votes to Rot's 1,300, and so the two seats that the export gives it.
EXPORT = onegov.EXPORT.replace(",60", ",600")


def call(seats=None, divisors=None, votes=VOTES):
    tables = {"seats": seats, "divisors": divisors}
    given = [(f"--{name}", save(f"{name}.csv", text)) for name, text in tables.items() if text]
    return save("votes.csv", votes), *(word for pair in given for word in pair)


def verdict(*words):
    result = run("verify", *words, "--json")
    assert result.stdout, result.stderr
    answer = json.loads(result.stdout)
    assert result.exit_code == (0 if answer["valid"] else 1)
    return answer


def refusal(*words):
    result = run("verify", *words)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "No verdict" in result.stderr
    return flowing(result.stderr)


@pytest.mark.parametrize(
    ("seats", "missing"),
    [
        ("district,Red,Green,Blue\nNorth,3,1,0\n", "No seats are given for South."),
        ("district,Red,Green,Blue\nNorth,3,1,0\nSouth,,,\n", "No seats are given for South."),
        ("party,North\nRed,3\nGreen,1\n", "No seats are given for South."),
        ("district,Red,Green,Tiny\nNorth,3,1,0\nSouth,1,2,0\n", "in South, and no figure for Blue."),
        ("district,Red,Green,Blue,Tiny\nNorth,3,1,0,0\nSouth,1,2", "no figure for Blue and Tiny."),
        (LONG.removesuffix("South,Blue,1\n"), "in South, and no figure for Blue and Tiny."),
    ],
)
def test_a_table_that_lost_seats_gets_no_verdict(seats, missing):
    assert missing in refusal(*call(seats))


@pytest.mark.parametrize("seats", [LONG, "district,Red,Green,Blue\nNorth,3,1,\nSouth,1,2,1\n"])
def test_lists_without_seats_may_be_left_out(seats):
    answer = verdict(*call(seats))
    assert (answer["summary"], answer["sources"]) == ("The seats are right", ["seats.csv"])
    assert answer["checked"] == ["seats"]


@pytest.mark.parametrize(
    ("seats", "wrong", "is_whole"),
    [
        ("district,Red,Green,Blue,Tiny\nNorth,3,1,0,0\nSouth,1,2,–,–\n", ["South,Blue"], True),
        ("district,Red,Green\nNorth,3,1\nSouth,2,2\n", ["South,Red", "South,Blue"], True),
        ("district,Red,Green,Blue\nNorth,3,1,0\nSouth,1,1,1\n", ["South,Green"], False),
        ("district,Red,Green,Blue\nNorth,2,2,0\n", ["North,Red", "North,Green"], False),
    ],
)
def test_seats_that_no_completion_could_save_are_wrong(seats, wrong, is_whole):
    answer = verdict(*call(seats))
    assert (answer["summary"], list(map(",".join, answer["wrong_seats"]))) == ("Wrong seats", wrong)
    assert bool(answer["missing"]) != is_whole


@pytest.mark.slow
def test_a_part_of_any_tied_table_is_never_accused():
    """Whether some completion is lawful is found by trying them all."""
    random, outcomes = Random(3), set()
    districts, parties = ("N", "S", "W"), ("A", "B", "C")
    rows = [row for row in product(range(3), repeat=3) if sum(row) == 2]

    def claim(*table):
        return Claim({(d, p): n for d, row in zip(districts, table) for p, n in zip(parties, row)})  # noqa: B905

    for _ in range(8):
        votes = Votes.of([[random.choice([10, 10, 30]) for _ in parties] for _ in districts])
        allocation = allocate(Election(districts, parties, (2, 2, 2), votes), Rules())
        for given in product(rows, repeat=2):
            can_hold = any(verify_published(allocation, claim(*given, last)).valid for last in rows)
            outcomes.add(can_hold)
            if can_hold:
                with pytest.raises(InputError, match="No seats are given for W"):
                    verify_published(allocation, claim(*given))
            else:
                assert verify_published(allocation, claim(*given)).wrong_seats
    assert outcomes == {True, False}


@pytest.mark.parametrize("seats", [LONG, None])
@pytest.mark.parametrize(
    ("divisors", "missing"),
    [
        (DISTRICT_DIVISORS, "No party divisor is given for Red, Green and Blue."),
        (DISTRICT_DIVISORS.replace("100", "7"), "No party divisor is given for Red, Green and Blue."),
        (DIVISORS.replace("party,Blue,1\n", ""), "No party divisor is given for Blue."),
        (DIVISORS.replace("district,South,100\n", ""), "No district divisor is given for South."),
        ("kind,name,divisor\nparty,Red,1\n", "No district divisor is given for North and South."),
    ],
)
def test_missing_divisors_are_named(seats, divisors, missing):
    assert missing in refusal(*call(seats, divisors))


def test_a_faulty_quotient_or_wrong_seats_need_no_other_divisor():
    faulty = DIVISORS.replace("party,Blue,1\n", "").replace("Red,1", "Red,1.5")
    assert verdict(*call(LONG, faulty))["wrong_quotients"] == [["North", "Red"]]
    answer = verdict(*call("district,Red,Green,Blue\nNorth,2,2,0\nSouth,2,1,1\n", DISTRICT_DIVISORS))
    assert (answer["summary"], answer["wrong_quotients"]) == ("Wrong seats", [])


def test_district_divisors_suffice_where_the_law_has_no_others():
    alone = "--rules", save("rules.toml", "each_district_alone = true")
    assert verdict(*call(LONG, DISTRICT_DIVISORS), *alone)["summary"] == "The seats and divisors are right"
    one = VOTES.partition("South")[0]
    assert verdict(*call(None, "North,100\n", one))["summary"] == "The divisors are right"
    assert verdict(*call(None, "North,50\n", one))["wrong_quotients"]


def with_edges(folder, layout, headings):
    """The official table as a gazette prints it."""
    seats, listed = (
        list(csv.reader((folder / f"official-{name}.csv").read_text("utf-8").splitlines()))
        for name in ("seats", "divisors")
    )
    divisor, (corner, *parties) = {name: value for _, name, value in listed}, seats[0]
    rows = [[corner, *parties, headings[0]], *([*row, divisor[row[0]]] for row in seats[1:])]
    rows.append([headings[1], *(divisor.get(party, "") for party in parties), ""])
    if layout == "turned":
        rows = list(zip(*rows, strict=True))
    if layout == "long":
        rows = [["district", "party", "seats", *headings]] + [
            [district, party, won, divisor[district], divisor.get(party, "")]
            for district, *row in seats[1:]
            for party, won in zip(parties, row, strict=True)
        ]
    return "".join(";".join(row) + "\n" for row in rows)


@pytest.mark.slow
@pytest.mark.parametrize("layout", ["wide", "turned", "long"])
@pytest.mark.parametrize(
    "headings",
    [
        ("Wahlkreisdivisor", "Listengruppendivisor"),
        ("Wahlkreis-Divisor", "Parteidivisor"),
        ("Divisor", "Divisor"),
        ("District divisor", "Party divisor"),
        ("Diviseur d’arrondissement", "Diviseur de parti"),
    ],
)
def test_divisors_at_the_edges_are_checked(layout, headings):
    answer = verdict(CITY_2014, "--seats", save("gazette.csv", with_edges(CITY_2014, layout, headings)))
    assert (answer["summary"], len(answer["wrong_quotients"])) == ("Right seats, faulty divisors", 3)
    answer = verdict(CITY_2018, "--seats", save("gazette.csv", with_edges(CITY_2018, layout, headings)))
    assert answer["summary"] == "The seats and divisors are right"


def test_a_table_without_its_last_row_of_divisors_gets_no_verdict():
    rows = with_edges(CITY_2014, "wide", ("Divisor", "Divisor")).splitlines(keepends=True)
    for option in "--seats", "--divisors":
        assert "No party divisor is given for SP" in refusal(
            CITY_2014, option, save("t.csv", "".join(rows[:-1]))
        )


def test_a_folders_official_seats_may_have_the_divisors_at_their_edges():
    for name in "votes.csv", "election.toml":
        save(f"city/{name}", (CITY_2014 / name).read_text("utf-8"))
    save("city/official-seats.csv", with_edges(CITY_2014, "wide", ("Divisor", "Divisor")))
    assert verdict("city")["summary"] == "Right seats, faulty divisors"


@pytest.mark.parametrize(
    ("language", "headline"),
    [
        ("en", "The seats and divisors are right"),
        ("de", "Die Sitze und Divisoren stimmen"),
        ("fr", "Les sièges et diviseurs sont justes"),
        ("it", "I seggi e divisori sono corretti"),
    ],
)
def test_the_output_says_what_was_checked_and_where_it_came_from(language, headline):
    text = run("verify", *call(LONG, DIVISORS), "--lang", language).stdout
    assert text.startswith(headline + "\n") and "seats.csv" in text and "divisors.csv" in text


def test_the_task_takes_documents_and_claims():
    votes = LoadRequest([Document("votes.csv", PLAIN.encode())])
    assert verify(VerifyRequest(votes, Claim({("North", "Red"): 3, ("South", "Green"): 4}))).valid
    assert not verify(
        VerifyRequest(votes, Document("seats", b"district,Red,Green\nNorth,3,\nSouth,1,3"))
    ).valid
    with pytest.raises(InputError, match=r"Give the seats with seats="):
        verify(VerifyRequest(votes))


def test_a_whole_export_holds_with_its_elected():
    answer = verdict(save("export.csv", EXPORT))
    assert (answer["summary"], answer["sources"]) == (
        "The seats and elected candidates are right",
        ["export.csv"],
    )
    assert verdict(save("town.csv", onegov.one_district("municipality")))["valid"]


@pytest.mark.parametrize(
    ("export", "missing"),
    [
        (EXPORT.replace("12,True", "12,False"), "Still incomplete: Nord."),
        (EXPORT.replace("2,final", "2,unknown"), "status of Nord as unknown"),
        (onegov.without_additional_votes(), "lacks the additional votes"),
        (onegov.one_district("region"), "one district of a larger parliament"),
        (EXPORT.replace("True,600\n", "False,600\n"), "Nobody is given as elected in Sud."),
        (EXPORT.replace("Grün,2,1,60", "Grün,2,0,60"), "No seats are given for Sud."),
    ],
    ids=range(6),
)
def test_an_incomplete_export_gets_no_verdict(export, missing):
    assert missing in refusal(save("export.csv", export))


def test_one_district_suffices_where_each_is_apportioned_alone():
    rules = save("rules.toml", "each_district_alone = true")
    assert verdict(save("export.csv", onegov.one_district("region")), "--rules", rules)["valid"]


def test_a_wrongly_elected_candidate_is_found_although_a_district_names_none():
    export = EXPORT.replace("True,600\n", "False,600\n")
    export = export.replace("102,True", "102,False").replace("101,False", "101,True")
    assert "Baur Urs is given as elected" in verdict(save("export.csv", export))["reasons"][0]


@pytest.mark.parametrize(
    ("results", "missing"),
    [(ech.marked("false"), "Nord as incomplete"), (ech.with_action(ech.results(), 3), "has recalled")],
    ids=["incomplete", "recalled"],
)
def test_an_open_delivery_gets_no_verdict_but_is_allocated_with_a_warning(results, missing):
    files = save("information.xml", ech.information()), save("results.xml", results)
    assert missing in refusal(*files)
    result = run("allocate", *files)
    assert result.exit_code == 0 and missing in flowing(result.stdout)


def test_our_own_partial_count_holds_as_such():
    export = save("export.csv", EXPORT.replace("12,True", "12,False"))
    save("partial.json", run("allocate", export, "--json").stdout)
    for answer in verdict("partial.json"), verdict("partial.json", "--votes", export):
        assert answer["valid"] and answer["partial_count"] and answer["summary"].startswith("Partial count")
    save("whole.json", run("allocate", save("whole.csv", EXPORT), "--json").stdout)
    assert "Still incomplete" in refusal("whole.json", "--votes", export)
    assert "Still incomplete" in refusal(
        export, "--seats", save("s.csv", "district,Rot,Grün\nNord,1,1\nSud,,1")
    )


def test_a_stored_result_holds_without_keys_that_came_later():
    stored = json.loads(run("allocate", save("votes.csv", TIED), "--json").stdout)
    del stored["pending_lots"][0]["stage"]
    assert verdict(save("result.json", json.dumps(stored)))["valid"]


@needs_shared
@pytest.mark.parametrize(
    ("path", "rules"),
    [
        ("onegov/zug-2018.csv", "zug"),
        ("onegov/graubuenden-2022.csv", "graubuenden"),
        ("ech-0252-made", "graubuenden"),
    ],
)
def test_the_real_exports_hold(path, rules):
    assert verdict(SHARED / "formats" / path, "--rules", rules)["valid"]
