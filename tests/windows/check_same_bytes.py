"""Each job leaves the same files on Windows as on Linux, byte for byte."""

import io

import openpyxl
import pytest

from tests.windows import samples
from tests.windows.systems import differences

OUT = "Ergebnis März"
# Each would be refused, changed or confused with another as a file's name.
ODD_NAMES = ["CON", "nul.txt", "a:b", "St. Peter.", 'Was?*<>|"', "Au/Ost", "Au\\Ost"]


def zurich_twice(system):
    folder = samples.bundled(system, "zurich-2023", "Zürich 2023")
    system.biprop("allocate", folder, "--out", OUT)
    assert "kept" not in system.biprop("allocate", folder, "--out", OUT, "--lang", "de").stderr
    assert {"protocol.pdf", "report.xlsx", "charts/seats.svg", "SHA256SUMS"} < system.files(OUT).keys()
    assert not any("kept" in name for name in system.files(OUT))
    for file in "result.json", "report.xlsx":
        system.biprop("verify", f"{OUT}/{file}")


def graubuenden_with_a_lot(system):
    words = (
        "allocate",
        samples.bundled(system, "graubuenden-2022", "Graubünden"),
        "--out",
        OUT,
        "--lang",
        "it",
    )
    system.biprop(*words)
    system.biprop(*words, "--lot", samples.draw_lot(system, f"{OUT}/lot.toml", "utf-8-sig"))
    assert system.result(OUT)["lots"][0]["note"] == "Präsidentin"


def valais(system):
    votes = system.save("Députés 2025/voix.csv", samples.VALAIS)
    system.biprop("allocate", votes, "--rules", "valais", "--out", "Résultats/été", "--lang", "fr")
    assert len(system.result("Résultats/été")["regions"]) == 3


def communes(system):
    system.biprop("allocate", samples.communes(system, "Räte 2027"), "--out", OUT, "--lang", "de")
    result = system.result(OUT)
    assert (len(result["units"]), len(result["elected"])) == (3, 4)


def studies(system):
    folder = samples.bundled(system, "zug-2018", "Zug 2018")
    system.biprop("margins", folder, "--out", OUT, "--lang", "de")
    system.biprop("compare", folder, "--out", OUT)
    system.biprop("convert", system.save("süd.csv", samples.PLAIN), f"{OUT}/Süd.bazi")


def district_seats(system):
    population = system.save("Bevölkerung.csv", samples.POPULATION.encode("cp1252"))
    system.biprop("district-seats", population, "--rules", "zug", "--seats", 40, "--out", OUT, "--lang", "de")


def entry_sheets_with_odd_names(system):
    units = [("Nord", name) for name in ODD_NAMES] + [("Nord", "Bach Süd"), ("Nord - BACH", "süd")]
    rows = "".join('{},"{}"\n'.format(district, name.replace('"', '""')) for district, name in units)
    lists = system.save("Listen.csv", "district,seats,Rot,Grün\nNord,2,0,0\nNord - BACH,1,0,0\n")
    listed = system.save("Gemeinden.csv", f"district,commune\n{rows}")
    system.biprop("template", "--like", lists, "--units", listed, "--entry-sheets", "Zählung")
    system.biprop("template", "Vorlage für Süd.xlsx", "--like", lists, "--lang", "de")
    sheets = system.files("Zählung/votes")
    assert len({name.casefold() for name in sheets}) == len(units)
    assert not set("".join(sheets)) & set('<>:"/\\|?*')  # Wine lets a colon pass


JOBS = [
    zurich_twice,
    graubuenden_with_a_lot,
    valais,
    communes,
    studies,
    district_seats,
    entry_sheets_with_odd_names,
]


@pytest.mark.parametrize("job", JOBS)
def test_a_job_leaves_the_same_files(job, windows, linux):
    job(linux)
    job(windows)
    assert differences(windows.files(), linux.files()) == []


def test_workers_simulate_the_same_figures(windows, linux):
    words = "zug", "--runs", 600, "--out", OUT
    for system in windows, linux:
        samples.bundled(system, "zug-2018", "zug")
    linux.biprop("simulate", *words)
    assert (
        "The workers did it all." in windows.run(*windows.neighbour("simulation_in_workers", *words)).stderr
    )
    assert differences(windows.files(), linux.files()) == []


def test_filled_entry_sheets_are_read_while_excel_has_one_open(windows):
    lists = windows.save("Listen.csv", "district,seats,Rot,Grün\nSüd,1,0,0\n")
    windows.biprop("template", "--like", lists, "--entry-sheets", "Zählung")
    sheet = "Zählung/votes/1 Süd.xlsx"
    book = openpyxl.load_workbook(windows.folder / sheet)
    fields = [cell for cell in book.active["C"] if not cell.protection.locked]
    for cell, figure in zip(fields, [150, 100, 0, 0, 100, 70, 30, 0], strict=True):
        cell.value = figure
    book.save(filled := io.BytesIO())
    windows.save(sheet, filled.getvalue())
    windows.save("Zählung/votes/~$1 Süd.xlsx", "Excel's note of who has it open")
    with windows.beside("excel", sheet, 1):
        assert "2 parties, 1 seat and 100 votes" in windows.biprop("allocate", "Zählung").stderr
