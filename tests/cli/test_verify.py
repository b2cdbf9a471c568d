import json
from pathlib import Path

import pytest

from tests.command import IMPOSSIBLE, PLAIN, TIED, flowing, run, save
from tests.support.paths import ELECTIONS, ROOT, SHARED, needs_shared

CITY_2014 = ROOT / "elections" / "zurich-city-2014"
SQUARE = "district,seats,Red,Green\nNorth,1,600,500\nSouth,2,900,100\n"
TIED_SEATS = [
    "district,Red,Green,Blue\nNorth,1,1,1\nSouth,2,1,0\n",
    "district,Red,Green,Blue\nNorth,2,1,0\nSouth,1,1,1\n",
]


def verdict(*words):
    result = run("verify", *words, "--json")
    answer = json.loads(result.stdout)
    assert result.exit_code == (0 if answer["valid"] else 1)
    return answer


def seats(*rows):
    return save("seats.csv", "district,Red,Green\n" + "".join(f"{row}\n" for row in rows))


def divisors(*rows):
    return save("divisors.csv", "kind,name,divisor\n" + "".join(f"{row}\n" for row in rows))


@pytest.mark.parametrize("folder", ELECTIONS, ids=lambda folder: folder.name)
def test_the_official_seats_of_every_real_election_hold(folder):
    answer = verdict(folder, "--seats", folder / "official-seats.csv")
    assert (answer["valid"], answer["tied"], answer["wrong_seats"]) == (True, False, [])


def test_the_three_wrong_quotients_of_2014_are_found_and_the_offered_divisors_work():
    answer = verdict(CITY_2014)
    assert answer["summary"] == "Right seats, faulty divisors"
    assert answer["wrong_seats"] == []
    assert sorted(answer["wrong_quotients"]) == [
        ["Kreis 10", "SVP"],
        ["Kreis 11", "FDP"],
        ["Kreis 11", "glp"],
    ]
    text = run("verify", CITY_2014).stdout
    assert all(quotient in text for quotient in ("2.5008", "3.5012", "2.4998"))
    offered = divisors(*(",".join(each.values()) for each in answer["working_divisors"]))
    assert verdict(CITY_2014, "--divisors", offered)["valid"]


def test_the_divisors_of_2018_hold():
    result = run("verify", ROOT / "elections" / "zurich-city-2018")
    assert result.exit_code == 0
    assert "the divisors" in flowing(result.stdout)


def test_divisors_without_seats_are_held_against_the_lawful_table():
    votes = save("votes.csv", PLAIN)
    wrong = divisors("district,North,400", "district,South,600", "party,Red,1", "party,Green,1")
    # Red has 1900 votes and Green 2100, so 3 and 4 seats: Red's are all in North.
    assert verdict(votes, "--divisors", wrong)["wrong_quotients"] == [["South", "Red"]]
    parties = "party,Red,2.5", "party,Green,1"
    assert verdict(votes, "--divisors", divisors("district,North,160", "district,South,600", *parties))[
        "valid"
    ]


def test_a_quotient_on_a_signpost_may_round_either_way():
    votes = save("votes.csv", "district,seats,Red,Green\nNorth,3,250,100\n")
    published = divisors("district,North,100", "party,Red,1", "party,Green,1")
    assert verdict(votes, "--seats", seats("North,2,1"), "--divisors", published)["valid"]


@pytest.mark.parametrize(
    ("rows", "keys", "reason"),
    [
        (["North,1,0", "South,1,0"], "", "The seats in South add up to 1, but the district has 2."),
        (
            ["North,1,0", "South,2,0"],
            "",
            "at most 1,500 ÷ 2.5 = 600; but any divisor below 600 ÷ 0.5 = 1,200",
        ),
        (["North,1,0", "South,1,1"], "", "North, one seat from Red to Green: (500 ÷ 0.5) ÷ (600 ÷ 0.5)"),
        (["North,0,1", "South,2,0"], "total_quorum = 30", "600 of 2,100 votes in all (28.571%, not 30%)"),
        (["North,0,1", "South,2,0"], "winner_seat = true", "strongest list goes without a seat in North"),
    ],
)
def test_wrong_seats_get_a_reason_with_figures(rows, keys, reason):
    result = run(
        "verify", save("votes.csv", SQUARE), "--seats", seats(*rows), "--rules", save("r.toml", keys)
    )
    assert result.exit_code == 1
    assert result.stdout.startswith("Wrong seats")
    assert reason in flowing(result.stdout)


def test_a_lifted_winner_is_no_fault_under_rules_that_have_one():
    published = divisors("district,North,2000", "district,South,900", "party,Red,1", "party,Green,0.2")
    votes = save("votes.csv", SQUARE.replace("600,500", "600,150"))
    call = votes, "--seats", seats("North,1,0", "South,1,1"), "--divisors", published
    call += "--party-seats", save("parties.csv", "party,seats\nRed,2\nGreen,1\n")
    assert verdict(*call, "--rules", save("r.toml", "winner_seat = true"))["valid"]
    assert verdict(*call)["wrong_quotients"] == [["North", "Red"]]


def test_either_tied_table_holds_until_a_lot_is_recorded():
    votes, tables = save("votes.csv", TIED), [save(f"{n}.csv", text) for n, text in enumerate(TIED_SEATS)]
    assert all(verdict(votes, "--seats", table)["tied"] for table in tables)
    assert "one of several tied outcomes" in run("verify", votes, "--seats", tables[0]).stdout
    tie = json.loads(run("allocate", votes, "--json").stdout)["pending_lots"][0]["tie"]
    lot = save("lot.toml", f'[[lot]]\ntie = "{tie}"\ndrawn = ["Blue @ North + Red @ South"]\n')
    follows, contradicts = (verdict(votes, "--seats", table, "--lot", lot) for table in tables)
    assert (follows["valid"], follows["tied"]) == (True, False)
    assert len(contradicts["wrong_seats"]) == 4
    assert "recorded lots" in contradicts["reasons"][0]


def test_naming_the_winner_of_rheinwald_makes_the_official_seats_wrong():
    lot = save("lot.toml", '[[lot]]\ntie = "winner Rheinwald: FDP / SP & GRÜNE"\ndrawn = ["FDP"]\n')
    assert ["Rheinwald", "FDP"] in verdict(ROOT / "elections" / "graubuenden-2022", "--lot", lot)[
        "wrong_seats"
    ]


def test_seats_for_an_impossible_election_fail_with_the_cause():
    answer = verdict(save("votes.csv", IMPOSSIBLE), "--seats", seats("North,1,0", "South,0,1"))
    assert not answer["valid"]
    assert "These votes and rules allow no allocation at all." in answer["reasons"]
    assert verdict(
        "votes.csv", "--seats", "seats.csv", "--rules", save("r.toml", 'fallback = "each-district"')
    )["valid"]


def test_votes_alone_are_nothing_to_verify():
    result = run("verify", save("votes.csv", PLAIN))
    assert (result.exit_code, result.stdout) == (2, "")
    assert "--seats FILE" in result.stderr


@pytest.mark.parametrize(
    ("language", "word"), [("de", "Richtige Sitze"), ("fr", "Sièges justes"), ("it", "Seggi")]
)
def test_the_verdict_is_translated(language, word):
    assert run("verify", CITY_2014, "--lang", language).stdout.startswith(word)


@needs_shared
def test_an_export_brings_its_official_seats_and_its_elected():
    export = SHARED / "formats" / "onegov" / "graubuenden-2022.csv"
    result = run("verify", export, "--rules", "graubuenden")
    assert result.exit_code == 0
    assert "who is elected" in flowing(result.stdout)
    assert verdict(export, "--rules", "swiss")["wrong_seats"]
    assert not list(Path().iterdir())


@pytest.mark.slow
def test_too_many_open_lots_give_no_verdict_rather_than_a_guess():
    parties = [f"P{party}" for party in range(12)]
    save("votes.csv", f"district,seats,{','.join(parties)}\nTown,6,{','.join(['10'] * 12)}\n")
    rows = [f"party,{name},{1 if at < 5 else 2}\n" for at, name in enumerate(parties)]
    save("divisors.csv", "kind,name,divisor\ndistrict,Town,20\n" + "".join(rows))
    result = run("verify", "votes.csv", "--divisors", "divisors.csv", "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "No verdict" in result.stderr and "--lot" in result.stderr
