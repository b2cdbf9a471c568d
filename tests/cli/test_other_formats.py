import json
import re

import pytest
from click.testing import CliRunner

from biprop.cli import main
from tests.support.paths import ROOT, SHARED, needs_shared

EXAMPLES = re.findall(r"```(?:csv|bazi)\n(.*?)```", (ROOT / "docs/formats.md").read_text("utf-8"), re.DOTALL)
EXPORT, BAZI, CANDIDATES = EXAMPLES


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, status=0, **files):
        for name, text in files.items():
            (tmp_path / name.replace("_", ".")).write_text(text, "utf-8")
        result = CliRunner().invoke(main, [*map(str, arguments)])
        assert result.exit_code == status, result.output
        return result

    return invoke


def elected(result):
    return [(each["party"], each["name"]) for each in json.loads(result.stdout)["elected"]]


def test_the_examples_of_the_manual(run):
    assert elected(run("allocate", "a.txt", "--json", a_txt=EXPORT)) == [("Rot", "Abt"), ("Grün", "Caduff")]
    run("verify", "a.txt", "--rules", "zug")
    result = run("allocate", "b.txt", "--candidates", "c.csv", "--json", b_txt=BAZI, c_csv=CANDIDATES)
    assert json.loads(result.stdout)["seats"] == [[2, 1], [1, 3]]
    assert elected(result) == [("Red", "Abt Zoë"), ("Red", "Baur Urs")]


def test_verify_fails_on_wrong_seats_and_on_a_wrong_person(run):
    moved = EXPORT.replace("1200,1,", "1200,2,").replace("900,1,", "900,0,")
    run("verify", "a.csv", "--rules", "zug", a_csv=moved, status=1)
    swapped = EXPORT.replace("700,True", "700,False").replace("400,False", "400,True")
    assert "Baur" in run("verify", "a.csv", "--rules", "zug", a_csv=swapped, status=1).stdout


def test_election_toml_beside_an_export_joins_spellings(run):
    export = EXPORT + "Süd,1,final,12,Grüne,2,2000,1,Dubois,201,1900,True\n"
    assert "Grüne" in run("allocate", ".", export_csv=export).stderr
    settings = 'format = 1\nrules = "zug"\n[spellings]\n"Grüne" = "Grün"\n'
    result = run("allocate", ".", "--json", election_toml=settings)
    assert elected(result) == [("Rot", "Abt"), ("Grün", "Caduff"), ("Grün", "Dubois")]
    run("verify", ".")


def test_tied_candidates_go_through_a_lot_file(run, tmp_path):
    tied = EXPORT.replace("400", "700")
    assert elected(run("allocate", "a.csv", "--rules", "zug", "--json", a_csv=tied))[0] == ("Rot", "Baur")
    run("allocate", "a.csv", "--out", "out", status=4)
    (lot,) = (tmp_path / "out").glob("*.toml")
    filled = lot.read_text("utf-8").replace("drawn = []", 'drawn = ["Abt"]')
    assert elected(run("allocate", "a.csv", "--lot", "lot.toml", "--json", lot_toml=filled))[0] == (
        "Rot",
        "Abt",
    )


def test_convert_writes_only_a_bazi_file_and_never_over_its_input(run, tmp_path):
    run("convert", "a.csv", "b.csv", a_csv=EXPORT, b_csv="kept", status=2)
    run("convert", "c.bazi", "c.bazi", c_bazi=BAZI, status=2)
    assert [(tmp_path / name).read_text() for name in ("b.csv", "c.bazi")] == ["kept", BAZI]
    run("convert", "a.csv", "new.bazi")
    assert json.loads(run("allocate", "new.bazi", "--json").stdout)["seats"] == [[1, 1]]


@needs_shared
@pytest.mark.parametrize("name", ["graubuenden-2022", "zug-2018"])
def test_the_real_exports_verify(run, name):
    export, rules = SHARED / "formats/onegov" / f"{name}.csv", name.partition("-")[0]
    assert json.loads(run("verify", export, "--rules", rules, "--json").stdout)["valid"]
