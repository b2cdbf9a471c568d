"""From a failed control to a final result, with what election.toml says."""

import json
import re
from pathlib import Path

import pytest

from tests.command import TIED, flowing, run, save

VOTES = "district,seats,Rot,Grün\nNord,3,1200,600\n"
SLIP = "Wahlkreis,Liste,Name,Stimmen\nNord,Rot,Abt,700\nNord,Rot,Baur,3500\nNord,Grün,Caduff,570\n"
# One black dot.
PICTURE = bytes.fromhex(
    "89504e470d0a1a0a0000000d49484452000000010000000108000000003a7e9b55"
    "0000000a49444154789c636000000002000148afa4710000000049454e44ae426082"
)


def folder(settings, votes=VOTES, candidates=None):
    save("e/votes.csv", votes)
    save("e/election.toml", 'rules = "swiss"\n' + settings)
    if candidates:
        save("e/candidates.csv", candidates)
    return "e"


def allocated(*words):
    result = run("allocate", *words, "--json")
    return json.loads(result.stdout), flowing(result.stderr)


def test_a_contradiction_is_prominent_stops_nothing_and_is_not_called_right():
    data, said = allocated(folder("final = true\n", candidates=SLIP), "--out", "out")
    (control,) = data["failed_controls"]
    assert [control[key] for key in ("kind", "district", "unit", "party")] == [
        "list-votes",
        "Nord",
        None,
        "Rot",
    ]
    assert (data["seats"], data["final"]) == ([[2, 1]], False)
    assert "stays provisional: 1 control is open" in said
    finding = "The candidates have more votes (4,200) than their list (1,200)"
    assert finding in flowing(run("inspect", "e").stdout)
    for name in "report.html", "seats-notes.txt":
        assert finding in flowing(Path("out", name).read_text("utf-8"))
    for name in "result.json", "report.xlsx":
        verdict = run("verify", f"out/{name}")
        assert (verdict.exit_code, finding in flowing(verdict.stdout)) == (1, True)


def test_the_printed_option_accepts_it_and_the_reason_is_published_and_stored():
    _, said = allocated(folder("final = true\n", candidates=SLIP))
    flag, value, control = re.search(r'(--accept) "((list-votes-[0-9a-f]{8})=REASON)"', said).groups()
    assert allocated("e", flag, value)[0]["final"]
    data, _ = allocated(folder(f'final = true\n[accepted]\n{control} = "Court order"\n'), "--out", "out")
    assert (data["final"], data["failed_controls"][0]["reason"]) == (True, "Court order")
    assert "Court order" in Path("out/report.html").read_text("utf-8")
    for name in "result.json", "report.xlsx":
        verdict = run("verify", f"out/{name}")
        assert (verdict.exit_code, "Court order" in flowing(verdict.output)) == (0, True)
        assert allocated(f"out/{name}")[0]["final"]
    save("e/candidates.csv", SLIP.replace("3500", "3501"))
    assert allocated("e")[0]["final"] is False


def test_only_a_declared_result_under_its_own_rules_without_a_trial_draw_is_final():
    assert allocated(folder(""))[0]["final"] is False
    assert allocated(folder("final = true\n"))[0]["final"] is True
    assert allocated("e", "--rules", "zurich")[0]["final"] is False
    data, said = allocated(folder("final = true\n", TIED), "--draw", "1")
    assert (data["final"], "a lot was drawn only as a trial" in said) == (False, True)


@pytest.mark.parametrize("key", ["declared_final", "accepted"])
def test_a_declaration_that_is_typed_into_a_stored_result_breaks_its_seal(key):
    data, _ = allocated(folder(""))
    save("result.json", json.dumps(data | {key: {"declared_final": True, "accepted": {"a": "b"}}[key]}))
    again, said = allocated("result.json")
    assert (again["final"], "was edited" in said) == (False, True)


def test_the_particulars_come_back_from_a_stored_result():
    looks = {
        "party_order": ["Grün", "Rot"],
        "titles": {"it": "Elezione"},
        "authority": "Staatskanzlei",
        "place": "Chur",
        "signed_on": "2027-03-08",
        "signatories": ["Präsidium", "Aktuariat"],
        "appeal": "Beschwerde innert\ndrei Tagen.",
    }
    lines = [f"{key} = {json.dumps(value)}\n" for key, value in looks.items() if key != "titles"]
    folder("".join(lines) + 'logo = "wappen.png"\n[titles]\nit = "Elezione"\n')
    Path("e/wappen.png").write_bytes(PICTURE)
    data, _ = allocated("e")
    assert data["looks"] == looks | {"logo": data["looks"]["logo"]}
    assert data["looks"]["logo"].startswith("data:image/png;base64,iVBOR")
    assert allocated(save("result.json", json.dumps(data)))[0] == data


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ('final = "yes"', "final"),
        ('logo = "votes.csv"', "must be a PNG or JPEG"),
        ('logo = "none.png"', "none.png"),
        ("signatories = [1]", "signatories"),
        ('[titles]\nrm = "Elecziun"', "rm"),
        ('[accepted]\nvotes-1 = ""', "accepted"),
        ('[regions]\nA = ["Nord"]\nB = ["nord"]', "Nord stands in two regions"),
        ('[regions]\nA = ["Ost"]', "None of the districts"),
    ],
)
def test_a_bad_setting_is_named(settings, said):
    result = run("allocate", folder(settings))
    assert (result.exit_code, said in flowing(result.stderr)) == (2, True)


@pytest.mark.parametrize("table", ['A = ["Nord"]\nB = ["Süd"]', 'Nord = "A"\n"Süd" = "B"'])
def test_regions_are_named_either_way(table):
    data, _ = allocated(folder(f"[regions]\n{table}", VOTES + "Süd,1,10,20\n"))
    assert [(own["name"], own["party_seats"]) for own in data["regions"]] == [("A", [2, 1]), ("B", [0, 1])]


def test_a_region_without_all_its_districts_is_not_final():
    save("e/votes.csv", "district,seats,A,B\nSion,3,1200,600\nHérens,2,500,400\n")
    save("e/election.toml", 'rules = "valais"\nfinal = true\n')
    data, said = allocated("e")
    assert (data["final"], "the count is not complete" in said) == (False, True)


@pytest.mark.parametrize(("rows", "is_final"), [("", True), ("Martigny,2,5,4\nEntremont,2,5,4\n", False)])
def test_valais_is_final_for_one_region_or_for_all_but_not_for_some(rows, is_final):
    save("e/votes.csv", "district,seats,A,B\nSierre,3,1200,600\n" + rows)
    save("e/election.toml", 'rules = "valais"\nfinal = true\n')
    data, said = allocated("e")
    assert (data["final"], "These regions are missing: Brig" in said) == (is_final, not is_final)


def test_a_decision_in_place_of_the_list_order_is_not_called_a_lot():
    people = "Wahlkreis,Liste,Name,Stimmen\nNord,Rot,Abt,7\nNord,Rot,Baur,7\nNord,Rot,Egli,9\n"
    folder("", candidates=people)
    tie = allocated("e", "--rules", "zug")[0]["pending_lots"][0]["tie"]
    folder(f'[[lot]]\ntie = "{tie}"\ndrawn = ["Baur"]\n')
    assert allocated("e", "--rules", "zug")[0]["lots"][0]["outcome"] == "Recorded decision: Baur."


def test_the_json_of_district_seats_holds_the_lot_file_that_it_speaks_of():
    call = "district-seats", save("p.csv", "district,population\nNord,1500\nSüd,1500\n"), "--rules", "aargau"
    text = json.loads(run(*call, "--seats", 3, "--json").stdout)["lot_file"]
    lot = save("lot.toml", text.replace("drawn = []", "drawn = [1]"))
    assert json.loads(run(*call, "--seats", 3, "--json", "--lot", lot).stdout)["seats"] == [2, 1]


def test_an_option_that_changes_the_election_ends_the_declaration_unless_the_folder_keeps_it():
    assert allocated(folder("final = true\n"), "--leave-out", "Grün")[0]["final"] is False
    folder('final = true\n[reading]\nleave_out = ["Grün"]\n')
    assert allocated("e")[0]["final"] is allocated("e", "--leave-out", "Grün")[0]["final"] is True
