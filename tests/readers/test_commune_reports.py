"""Reports in the shapes that communes choose, mixed in one count: no vote is lost, and none counts twice."""

import pytest

from biprop.model.units import Ballots
from biprop.readers import load as readers
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.memory import Memory
from biprop.readers.population import read_population
from biprop.readers.versions import UnitTwice
from biprop.reports import result_json
from biprop.tasks.allocate import AllocateRequest, allocate
from biprop.tasks.entry_sheets import entry_sheet_files
from biprop.tasks.load import LoadRequest, load
from tests.support.sheet_cases import refusal, said, text_file, workbook

UNITS = "Wahlkreis;Gemeinde;Sitze\nNord;Aa;3\nNord;Bach;3\nSüd;Cham;2\n"
FULL = "Wahlkreis;Gemeinde;Liste;Name;Kandidatenstimmen;Parteistimmen\n"
AA = FULL + "Nord;Aa;Rot;Abt;400;700\nNord;Aa;Rot;Baur;200;700\nNord;Aa;Grün;Caduff;180;200\n"
CHAM = FULL + "Süd;Cham;Rot;Dörig;50;90\nSüd;Cham;Grün;Egli;60;80\n"
LISTS = "Liste;Stimmen\nRot;500\nGrün;400\n"
PEOPLE = "Liste;Name;Stimmen\nRot;Abt;100\nRot;Baur;350\nGrün;Caduff;390\n"
BOTH = "Liste;Name;Kandidatenstimmen;Parteistimmen\nRot;Abt;100;500\nRot;Baur;350;500\nGrün;Caduff;390;400\n"
HEAD = "Stimmberechtigte;900\nGültige Wahlzettel:;310\n"
VOTES = {"Nord": {"Rot": 1200, "Grün": 600}, "Süd": {"Rot": 90, "Grün": 80}}
TOTALS = {"Abt": 500, "Baur": 550, "Caduff": 570, "Dörig": 50, "Egli": 60}
ROLL = (
    "Wahlkreis;Liste;Name;Beruf;Listenplatz;Stimmen\n"
    "Nord;Rot;Abt;Wirt;1;{}\nNord;Rot;Baur;;2;{}\nNord;Grün;Caduff;;1;{}\n"
    "Süd;Rot;Dörig;;1;{}\nSüd;Grün;Egli;;1;{}\n"
)
NO_VOTES = [ROLL.format(*"00000"), ROLL.replace("{}", ""), ROLL.replace(";{}", "").replace(";Stimmen", "")]
BY_DISTRICT = "Wahlkreis;Sitze;Rot;Grün\nNord;3;1200;600\nSüd;2;90;80\n"


def beside(table, headings, cells):
    header, *rows = table.splitlines()
    return f"{headings};{header}\n" + "".join(f"{cells};{row}\n" for row in rows)


def book(**sheets):
    return workbook(**{name: [row.split(";") for row in text.splitlines()] for name, text in sheets.items()})


def count(files, candidates=None, **options):
    files = {"units.csv": UNITS, "aa.csv": AA, "cham.csv": CHAM} | files
    documents = [text_file(content, name) for name, content in files.items() if content]
    apart = candidates and text_file(candidates, "apart.csv")
    return load(LoadRequest(documents, ReadOptions(**options), candidates=apart))


def personal(dossier):
    votes = {person.name: person.votes for person in dossier.election.candidates}
    assert len(votes) == len(dossier.election.candidates)
    return votes


def placed(table):
    return beside(table, "Wahlkreis;Gemeinde", "Nord;Bach")


SHAPES = [
    {"b.csv": placed(BOTH)},
    {"b.csv": beside(BOTH, "Gemeinde", "Bach")},
    {"Bach.csv": BOTH},
    {"Bach.xlsx": book(Tabelle1=BOTH)},
    {"02 Resultat Bach.xlsx": book(Nord=BOTH)},
    {"x.xlsx": book(Bach=LISTS, Kandidaten=PEOPLE)},
    {"b.csv": placed(LISTS), "p.csv": placed(PEOPLE)},
    {"Bach-Listen.csv": LISTS, "Bach-Kandidaten.csv": PEOPLE},
    {"Bach.csv": LISTS, "Kandidaten Bach.csv": beside(PEOPLE, "Wahlkreis", "Nord")},
    {"b.csv": "Gemeinde;Rot;Grün\nBach;500;400\n", "p.csv": beside(PEOPLE, "Gemeinde", "BACH")},
    {"b.csv": "Liste;Bach\nRot;500\nGrün;400\n", "candidates.csv": placed(PEOPLE)},
    {"b.xlsx": book(Listen=placed(LISTS), Kandidaten=placed(PEOPLE))},
    {"b.xlsx": book(Kandidaten=PEOPLE, Listen=placed(LISTS))},
    {"Bach.xlsx": book(Titel="Wahl 2027", Listen=HEAD + LISTS, Kandidaten=PEOPLE + "Total;;840\n")},
    {"Bach.xlsx": book(Wahlzettel=HEAD, Listen=LISTS, Kandidaten=PEOPLE)},
    {"Bach.xlsx": book(Listen=LISTS, Rot=PEOPLE[:-16], Grün="Liste;Name;Stimmen\nGrün;Caduff;390\n")},
    {
        "Bach.csv": LISTS,
        "r.csv": placed(PEOPLE[:-16]),
        "g.csv": placed("Liste;Name;Stimmen\nGrün;Caduff;390"),
    },
    {"Bach.csv": BOTH, "again.csv": placed(PEOPLE)},
    {"Bach.csv": BOTH + HEAD},
    {"Bach.csv": BOTH, "candidates.csv": ROLL.format(*TOTALS.values())},
    {
        "Bach.csv": BOTH,
        "cham.csv": "Gemeinde;Rot;Grün\nCham;90;80\n",
        "p.csv": "Wahlkreis;Liste;Name;Stimmen\nSüd;Rot;Dörig;50\nSüd;Grün;Egli;60\n",
    },
]


@pytest.mark.parametrize("files", SHAPES)
def test_every_shape_adds_up_with_the_others(files):
    dossier = count(files)
    assert (dossier.election.votes_by_name(), personal(dossier)) == (VOTES, TOTALS)
    assert not dossier.election.provenance.partial_count


def test_candidates_without_their_lists_wait_and_say_so():
    dossier = count({"Bach.csv": LISTS + "\n" + PEOPLE})
    assert personal(dossier)["Abt"] == 400
    assert "Bach.csv was read as the candidates’ votes of Bach" in said(dossier)


def test_two_sheets_that_contradict_each_other_offer_no_correction():
    file = book(Listen=LISTS, Neu=PEOPLE, Alt=PEOPLE.replace("100", "101"))
    (fault,) = refusal(count, {"Bach.xlsx": file}).faults
    assert "Abt 100 against 101" in fault.text() and not fault.remedies


def test_a_table_given_apart_completes_the_count():
    assert count({"Bach.csv": LISTS}).election.provenance.partial_count
    dossier = count({"Bach.csv": LISTS}, placed(PEOPLE))
    assert (personal(dossier), dossier.election.provenance.partial_count) == (TOTALS, False)


def test_candidates_add_up_under_a_list_s_new_name():
    files = {"Bach.csv": LISTS.replace("Grün", "GPS"), "p.csv": placed(PEOPLE.replace("Grün", "GPS"))}
    for apart in None, NO_VOTES[0]:
        dossier = count(files, apart, rename=("GPS=Grün",))
        assert (personal(dossier), dossier.election.provenance.partial_count) == (TOTALS, False)


def test_other_figures_for_a_unit_s_candidates_need_a_correction():
    files = {"Bach.csv": BOTH, "p.csv": placed(PEOPLE.replace("100", "110"))}
    (fault,) = refusal(count, files).faults
    assert isinstance(fault, UnitTwice) and fault.files == ("Bach.csv", "p.csv")
    corrected = count(files, supersede=(fault.setting_for("p.csv")[1],))
    assert personal(corrected) == TOTALS | {"Abt": 510}
    assert sum("the report was corrected" in remark.text() for remark in corrected.remarks) == 1


def test_a_corrected_workbook_replaces_both_its_sheets():
    old = book(Listen=placed(LISTS.replace("500", "5000")), Kandidaten=PEOPLE.replace("100", "1000"))
    files = {"a.xlsx": old, "b.xlsx": book(Listen=placed(LISTS), Kandidaten=PEOPLE)}
    dossier = count(files, supersede=("Bach: a.xlsx=b.xlsx",))
    assert (dossier.election.votes_by_name(), personal(dossier)) == (VOTES, TOTALS)


def test_a_district_s_table_must_be_the_sum_of_its_units():
    error = refusal(count, {"Bach.csv": BOTH}, ROLL.format(505, 550, 570, 50, 60))
    assert "Abt (Rot, Nord): 505 here, but 500 in the reports of Aa and Bach" in str(error)


@pytest.mark.parametrize("roll", NO_VOTES)
def test_a_table_without_votes_only_lends_details(roll):
    whole = count({"Bach.csv": BOTH})
    stored = result_json.render(allocate(AllocateRequest(whole)))
    for dossier in (
        count({"Bach.csv": BOTH, "candidates.csv": roll}),
        count({"Bach.csv": BOTH}, roll),
        load(LoadRequest([text_file(stored, "result.json")], candidates=text_file(roll))),
    ):
        abt = next(person for person in dossier.election.candidates if person.name == "Abt")
        assert (personal(dossier), abt.position, abt.occupation) == (TOTALS, 1, "Wirt")
        assert not dossier.election.provenance.partial_count


@pytest.mark.parametrize("roll", NO_VOTES)
def test_a_table_without_votes_serves_the_entry_sheets_and_elects_nobody_for_good(roll):
    dossier = load(LoadRequest([text_file(BY_DISTRICT)], candidates=text_file(roll, "roll.csv")))
    assert dossier.election.provenance.partial_count
    assert "Nord: the candidates’ votes of Rot and Grün are missing" in said(dossier)
    sheets = [Document(*file) for file in entry_sheet_files(dossier, units=text_file(UNITS)).items()]
    assert personal(load(LoadRequest(sheets))) == dict.fromkeys(TOTALS, 0)


def test_somebody_whom_no_report_has_is_named():
    dossier = count({"Bach.csv": BOTH}, NO_VOTES[0] + "Nord;Rot;Frei;;3;0\n")
    assert personal(dossier) == TOTALS and "apart.csv names Frei" in said(dossier)


def test_namesakes_keep_their_own_votes_and_positions():
    header = "Liste;Name;Jahrgang;Kandidatenstimmen;Parteistimmen\n"
    files = {
        "aa.csv": header + "Rot;Abt;1960;10;99\nRot;Abt;1970;20;99\nRot;Baur;1980;5;99\n",
        "bach.csv": header + "Rot;Abt;1970;4;99\nRot;Abt;1960;3;99\nRot;Baur;1980;5;99\n",
        "cham.csv": None,
    }
    roll = "Wahlkreis;Liste;Name;Jahrgang;Listenplatz\nNord;Rot;Abt;1970;1\nNord;Rot;Abt;1960;2\n"
    people = count(files, roll).election.candidates
    assert {(p.year_of_birth, p.votes, p.position) for p in people[:2]} == {("1960", 13, 2), ("1970", 24, 1)}


def test_a_table_replaces_the_candidates_of_a_stored_result():
    stored = text_file(result_json.render(allocate(AllocateRequest(count({"Bach.csv": BOTH})))), "r.json")
    dossier = load(LoadRequest([stored], candidates=text_file(ROLL.format(1, 2, 3, 4, 5))))
    assert personal(dossier) == dict(zip(TOTALS, range(1, 6), strict=True))
    assert "replace the input’s own" in said(dossier)


@pytest.mark.parametrize(
    "report",
    [
        "Gemeinde Bach\n\n" + HEAD + "\n" + LISTS,
        LISTS + "\n" + HEAD,
        "Stimmberechtigte: 900\n" + placed(LISTS) + "Gültige Wahlzettel;310\n",
        "Gemeinde;Rot;Grün\nBach;500;400\n\nWahlzettel\n" + HEAD + "Stimmbeteiligung;35%\nQuelle: Gemeinde\n",
        HEAD + BOTH,
    ],
)
def test_ballot_figures_above_or_below_the_table(report):
    election = count({"Bach.csv": report}).election
    assert (election.votes_by_name(), election.units[1].ballots) == (VOTES, Ballots(900, valid=310))


@pytest.mark.parametrize(
    ("report", "label"),
    [("Leere;7\n" + LISTS, "Leere"), (HEAD + "Gemeinde;Rot;Grün\nBach;5;4\nAa;7;2\n", "Stimmberechtigte")],
)
def test_ballot_figures_that_are_not_certain_are_named(report, label):
    dossier = count({"Bach.csv": report, "aa.csv": None})
    assert not any(unit.ballots for unit in dossier.election.units)
    assert f'Bach.csv: the figures beside "{label}"' in said(dossier)


def test_an_arrival_reads_only_the_new_file(monkeypatch):
    count({})
    read, names = readers.read_spreadsheet, []
    monkeypatch.setattr(
        readers, "read_spreadsheet", lambda grids, *rest: names.append(grids[0].file) or read(grids, *rest)
    )
    for votes in 501, 502:
        election = count({"Bach.csv": LISTS.replace("500", str(votes))}).election
        assert election.votes_by_name()["Nord"]["Rot"] == 700 + votes
    assert names == ["Bach.csv"] * 2
    assert count({}, leave_out=("Grün",)).election.parties == ("Rot",)


def test_the_memory_is_bounded_and_hands_out_copies():
    memory, file = Memory(16_000), text_file("")
    memory.of(file, 0, lambda: ["first"]).append("changed")
    assert memory.of(file, 0, list) == ["first"]
    for question in range(1, 20):
        memory.of(file, question, lambda: ["later"])
    assert (memory.of(file, 19, list), memory.of(file, 0, list)) == (["later"], [])


def test_a_district_s_row_of_zeros_says_which_lists_stand():
    election = count(
        {"aa.csv": None, "cham.csv": None, "v.csv": "Wahlkreis;Rot;Grün\nNord;0;0\nSüd;0;\n"}
    ).election
    assert election.votes_by_name() == {"Nord": {"Rot": 0, "Grün": 0}, "Süd": {"Rot": 0, "Grün": None}}


@pytest.mark.parametrize(
    ("one", "other", "units"),
    [
        ("Conthey", "Monthey", None),
        ("Conthey", "Monthey", "Wahlkreis;Sitze\nConthey;3\nMonthey;3\n"),
        ("Buchs", "Bachs", "Wahlkreis\nBuchs\nBachs\n"),
        ("Oberägeri", "Unterägeri", None),
        ("Zürich I", "Zürich II", None),
        ("Kreis 1+2", "Kreis 11+12", None),
        ("Kreis 1+2", "Kreis 12", None),
        ("Rarogne-Oriental", "Rarogne-Occidental", None),
    ],
)
def test_real_districts_with_similar_names_may_come_in_files_of_their_own(one, other, units):
    table = "Wahlkreis;Sitze;Rot;Grün\n{};3;70;20\n"
    dossier = count({"aa.csv": table.format(one), "cham.csv": table.format(other), "units.csv": units})
    assert set(dossier.election.districts) == {one, other} and not said(dossier)


DISTRICTS = "Wahlkreis;Einwohner\nSeeland;15010\nOberland;12033\nRive;9041\n"


@pytest.mark.parametrize(
    "row", ["Kanton Linden;36048", "Kanton Linden;3608", "davon Ausländer;2041", "dont femmes;7"]
)
def test_a_row_that_is_no_district_gets_no_seats_unasked(row):
    file, name = text_file(f"{DISTRICTS}{row}\n"), row.split(";")[0]
    assert name in str(refusal(read_population, file, ReadOptions()))
    assert name not in read_population(file, ReadOptions(leave_out=(name,))).districts
    assert name in read_population(file, ReadOptions(keep=(name,))).districts


def test_a_row_that_is_nearly_the_sum_is_doubted_whatever_its_name():
    assert "as a mistyped total would" in said(
        read_population(text_file(DISTRICTS + "Linden;36048\n"), ReadOptions())
    )
