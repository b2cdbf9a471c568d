"""biprop inspect"""

import json
import tomllib

import pytest

from tests.command import flowing, run, save

VOTES = "Kreis;Sitze;Rot;Grün;Total\nNord;3;1200;900;2100\nSüd;4;700;;700\nTotal;7;1900;900;2800\n"
YEARS = """year,district,seats,party,votes
2001,Hill,4,Ash,900
2001,Hill,4,Elm,100
2005,Hill,4,Ash,250
2005,Hill,4,Elm,750
"""


def test_it_shows_roles_rows_and_what_was_understood(tmp_path):
    done = run("inspect", save(tmp_path / "votes.csv", VOTES))
    text = flowing(done.stdout)
    assert (done.exit_code, done.stderr) == (0, "")
    assert "B Sitze Districts’ seats the heading says so C Rot Party" in text
    assert "E Total Total" in text and "4 Total Total" in text
    assert "Nord 3 1,200 900 Süd 4 700 –" in text and "2 districts, 2 parties" in text
    assert "[reading]" not in text


def test_it_tells_rows_of_counting_units_from_rows_of_districts(tmp_path):
    units = "Wahlkreis,Gemeinde,Sitze,Rot,Grün\nNord,Aa,3,790,200\nNord,Bach,3,690,210\n"
    assert "Each row is a counting unit." in run("inspect", save(tmp_path / "units.csv", units)).stdout
    assert "Each row is a district." in run("inspect", save(tmp_path / "votes.csv", VOTES)).stdout


def test_seats_in_the_names_without_a_corner_get_the_reading_that_works(tmp_path):
    file = save(tmp_path / "votes.csv", ";North (3 Sitze);South (4 Sitze)\nRed;1200;700\nGreen;;2100\n")
    done = run("inspect", file)
    assert done.exit_code == 2 and "--seats-column" not in done.stderr
    assert "7 seats; Red and Green: --layout parties-in-rows" in flowing(done.stderr)


def test_the_json_is_the_same_in_every_language_but_for_its_texts(tmp_path):
    file = save(tmp_path / "votes.csv", VOTES)
    data = json.loads(run("inspect", file, "--json", "--lang", "fr").stdout)
    assert list(data) == [
        *("format", "kind", "status", "file", "input_format", "sheet", "layout", "columns"),
        *("unlisted_columns", "rows", "unlisted_rows", "understood", "sample", "notices", "faults"),
        *("offers", "reading_table", "failed_controls", "outstanding_units"),
    ]
    assert [column["role"] for column in data["columns"]] == ["districts", "seats", "party", "party", "total"]
    assert {"role": "left-out", "setting": "leave_out", "value": "Rot"} in data["columns"][2]["other_roles"]
    assert (data["format"], data["status"], data["understood"]["votes"]) == (1, "read", "2800")
    assert data["sample"][1] == {"district": "Süd", "seats": 4, "votes": ["700", None]}


def test_a_refused_file_shows_its_columns_and_the_readings_that_work(tmp_path):
    file = save(tmp_path / "votes.csv", "Kreis;Sitze;Rot;Grün\nNord;3;1,200;900\n")
    done = run("inspect", file)
    assert done.exit_code == 2 and "D Grün Party" in flowing(done.stdout)
    assert "2,100 votes; 3 seats; Rot and Grün: --decimal-mark point" in flowing(done.stderr)
    offers = json.loads(run("inspect", file, "--json").stdout)["offers"]
    assert ([{"setting": "decimal_mark", "value": "point"}], "2100") in [
        (offer["settings"], offer["votes"]) for offer in offers
    ]


def test_the_printed_options_read_the_next_file_alike(tmp_path):
    file = save(tmp_path / "votes.csv", YEARS)
    kept = "[reading]" + run("inspect", file, "--where", "year=2005").stdout.partition("[reading]")[2]
    assert tomllib.loads(kept) == {"reading": {"where": ["year=2005"]}}
    save(tmp_path / "election.toml", kept)
    data = json.loads(run("inspect", tmp_path, "--json").stdout)
    assert (data["sample"][0]["votes"], data["columns"][4]["role"]) == (["250", "750"], "votes")


def test_another_format_is_named(tmp_path):
    run("convert", save(tmp_path / "votes.csv", VOTES), tmp_path / "votes.bazi")
    text = flowing(run("inspect", tmp_path / "votes.bazi").stdout)
    assert "A BAZI file." in text and "Nord 3 1,200 900" in text and "Columns" not in text


@pytest.mark.parametrize("content", [None, "", "%PDF-1", "\0\0"])
def test_what_is_no_table_is_refused_with_json_all_the_same(tmp_path, content):
    file = tmp_path / "votes.csv" if content is None else save(tmp_path / "votes.csv", content)
    done = run("inspect", file, "--json")
    assert (done.exit_code, json.loads(done.stdout)["status"]) == (2, "refused")
    assert "A table" not in run("inspect", file).stdout


def test_a_huge_table_gives_a_short_account_that_keeps_what_does_not_count(tmp_path):
    header = ["district", "seats", *(f"P{party}\x1b[2J" for party in range(300)), "Total"]
    votes = [[100 + (row * 37 + party * party * 11) % 900 for party in range(300)] for row in range(100)]
    rows = [header, *([f"D{row}", 3, *own, sum(own)] for row, own in enumerate(votes))]
    done = run("inspect", save(tmp_path / "v.csv", "\n".join(",".join(map(str, row)) for row in rows)))
    assert done.exit_code == 0 and len(done.stdout.splitlines()) < 130 and "\x1b" not in done.stdout
    assert "KQ Total Total" in flowing(done.stdout) and "Not listed: 243 more." in done.stdout
