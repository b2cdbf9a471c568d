"""Counting units in spreadsheets: what each has reported, and which are outstanding."""

import pytest

from biprop.law.controls import failed_controls
from biprop.model.rules import Rules
from biprop.model.units import Ballots
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import read_documents
from tests.support.sheet_cases import WIDE, contents, read, refusal, said, text_file

LONG = (
    "Wahlkreis,Gemeinde,Sitze,Liste,Stimmen\nNord,Aa,3,Rot,700\nNord,Aa,3,Grün,200\n"
    "Nord,Bach,3,Rot,500\nNord,Bach,3,Grün,400\nSüd,Cham,4,Rot,700\nSüd,Cham,4,Grün,2100\n"
)
BY_PARTIES = (
    "Wahlkreis,Gemeinde,Sitze,Rot,Grün\nNord,Aa,3,700,200\nNord,Bach,3,500,400\nSüd,Cham,4,700,2100\n"
)
UNITS = {
    "Aa": {"Rot": 700, "Grün": 200},
    "Bach": {"Rot": 500, "Grün": 400},
    "Cham": {"Rot": 700, "Grün": 2100},
}
PEOPLE = (
    "Wahlkreis,Gemeinde,Liste,Name,Stimmen\nNord,Aa,Rot,Abt,400\nNord,Bach,Rot,Abt,300\nNord,Aa,Rot,Baur,200\n"
    "Nord,Bach,Rot,Baur,150\nNord,Aa,Grün,Caduff,180\nNord,Bach,Grün,Caduff,390\n"
)


def votes_of(dossier):
    return {unit.name: dict(unit.votes) for unit in dossier.election.units}


def outstanding(dossier):
    names = [unit.name or unit.district for unit in dossier.election.outstanding_units]
    assert dossier.election.provenance.partial_count == bool(names)
    return names


def with_people(votes, people):
    return read_documents([text_file(votes), text_file(people, "candidates.csv")], ReadOptions())


def totals(dossier):
    return sorted((person.name, person.votes) for person in dossier.election.candidates)


@pytest.mark.parametrize(
    "table",
    [
        LONG,
        BY_PARTIES,
        BY_PARTIES + "Nord,Total,3,1200,600\nTotal,,7,1900,2700\n",
        LONG + "Nord,Total,3,Rot,1200\nNord,Total,3,Grün,600\n",
        LONG + "Nord,davon brieflich,3,Rot,900\n",
        LONG.replace("Gemeinde", "Dorf"),
        BY_PARTIES.replace("Nord,Bach,3", ",Bach,"),
    ],
)
def test_the_communes_are_kept_and_no_total_is_one(table):
    dossier = read(table)
    assert contents(dossier) == {"Nord": (3, {"Rot": 1200, "Grün": 600}), "Süd": (4, UNITS["Cham"])}
    assert (votes_of(dossier), outstanding(dossier)) == (UNITS, [])


def test_a_plain_table_has_no_units():
    assert read(WIDE).election.units == ()


@pytest.mark.parametrize(
    ("table", "late"),
    [
        (LONG.replace("Rot,500", "Rot,").replace("Grün,400", "Grün,"), ["Bach"]),
        (LONG.replace("Grün,400", "Grün,"), ["Bach"]),
        (LONG.replace("Rot,500\nNord,Bach,3,Grün,400", ","), ["Bach"]),
        (LONG.replace("Grün,400", "Grün,–"), []),
        (BY_PARTIES.replace("500,400", ","), ["Bach"]),
        (BY_PARTIES.replace("500,400", "0,0"), ["Bach"]),
        (BY_PARTIES.replace("500,400", "500,"), ["Bach"]),
        (BY_PARTIES.replace("500,400", "500,0"), []),
        (BY_PARTIES.replace("700,2100", ","), ["Cham"]),
        (BY_PARTIES.replace("700,2100", "700,"), []),  # Grün did not stand there
        (BY_PARTIES.replace("700,2100", "–,–"), []),  # nor did any list
    ],
)
def test_an_empty_cell_makes_the_count_partial_by_name(table, late):
    assert outstanding(read(table)) == late


def test_a_list_that_a_commune_omits_is_noted():
    dossier = read(LONG.replace("Nord,Bach,3,Grün,400\n", ""))
    assert outstanding(dossier) == []
    controls = failed_controls(dossier.election, Rules())
    assert [(own.unit, own.party) for own in controls if own.id.startswith("missing-list")] == [
        ("Bach", "Grün")
    ]


@pytest.mark.parametrize(
    "headings",
    [
        "Stimmberechtigte,Eingegangene Wahlzettel,Leere Wahlzettel,Ungültige Wahlzettel,Gültige Wahlzettel,"
        "Leere Stimmen",
        "eligible_voters,ballots received,blank ballots,invalid ballots,valid ballots,blank votes",
        "Électeurs inscrits,Bulletins rentrés,Bulletins blancs,Bulletins nuls,Bulletins valables,"
        "Suffrages blancs",
        "Elettori iscritti,Schede rientrate,Schede bianche,Schede nulle,Schede valide,Voti in bianco",
    ],
)
def test_the_ballot_figures_in_columns_or_rows(headings):
    figures, expected = "800,320,4,6,310,30", Ballots(800, 320, 4, 6, 310, 30)
    rows = list(zip(headings.split(","), figures.split(","), strict=True))
    long = "Wahlkreis,Gemeinde,Sitze,Liste,Stimmen"
    tables = {
        f"Wahlkreis,Gemeinde,Sitze,{headings},Rot,Grün\nNord,Aa,3,{figures},700,200\n": "Aa",
        f"{long},{headings}\nNord,Aa,3,Rot,700,{figures}\nNord,Aa,3,Grün,200,{figures}\n": "Aa",
        f"{long},{headings}\nNord,Aa,3,Rot,700,{figures}\nNord,Aa,3,Grün,200,,,,,,\n": "Aa",
        f"{long}\nNord,Aa,3,Rot,700\nNord,Aa,3,Grün,200\n"
        + "".join(f"Nord,Aa,3,{a},{b}\n" for a, b in rows): "Aa",
        f"Wahlkreis,Sitze,Rot,Grün,{headings}\nNord,3,700,200,{figures}\n": "",
        "Partei,Nord\nSitze,3\nRot,700\nGrün,200\n" + "".join(f"{a},{b}\n" for a, b in rows): "",
    }
    for table, name in tables.items():
        (unit,) = read(table).election.units
        assert (unit.name, unit.ballots, unit.votes) == (name, expected, UNITS["Aa"]), table


@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        ("Leere,Ungültige", Ballots()),
        ("Gültige Stimmen,Wahlzettel", Ballots()),
        ("Leere und ungültige Wahlzettel,Wählende", Ballots()),
        ("Ungültige Wahlzettel,Ungültig eingelegte Wahlzettel", Ballots()),
        ("Leere Stimmen,Vereinzelte", Ballots()),
        ("Leere Stimmen,Ungültige Stimmen", Ballots(blank_votes=37)),
        ("Leere Wahlzettel,Leere Wahlzettel in %", Ballots(blank=30)),
    ],
)
def test_a_figure_is_taken_only_if_its_meaning_is_certain(headings, expected):
    table = f"Wahlkreis,Gemeinde,Sitze,Rot,Grün,{headings}\nNord,Aa,3,700,200,30,7\n"
    assert read(table).election.units[0].ballots == expected


def test_figures_that_cannot_be_the_unit_s_own_are_not_taken():
    table = "Wahlkreis,Gemeinde,Sitze,Rot,Grün,Gültige Wahlzettel\n"
    table += "Nord,Aa,3,700,200,{0}\nNord,Bach,3,500,400,{0}\n"
    assert [unit.ballots.valid for unit in read(table.format(300)).election.units] == [300, 300]
    assert [unit.ballots.valid for unit in read(table.format(600)).election.units] == [None, None]
    table = "Wahlkreis,Sitze,Rot,Grün,Blau,Gültige Wahlzettel,Leere Stimmen\nNord,3,700,200,90,340,30\n"
    assert read(table, leave_out=("Blau",)).election.units[0].ballots == Ballots(valid=340)


def test_candidates_by_commune_add_up():
    dossier = with_people(LONG, PEOPLE)
    assert totals(dossier) == [("Abt", 700), ("Baur", 350), ("Caduff", 570)]
    assert dossier.election.units[1].candidate_votes == {
        ("Rot", "Abt"): 300,
        ("Rot", "Baur"): 150,
        ("Grün", "Caduff"): 390,
    }
    assert outstanding(dossier) == []
    assert totals(with_people(LONG, PEOPLE.replace("Wahlkreis,", "").replace("Nord,", ""))) == totals(dossier)


@pytest.mark.parametrize("row", ["", "Nord,Bach,Rot,Baur,\n"])
def test_a_commune_without_a_candidate_s_votes_leaves_the_count_partial(row):
    dossier = with_people(LONG, PEOPLE.replace("Nord,Bach,Rot,Baur,150\n", row))
    assert dossier.election.provenance.partial_count
    assert "Bach (Nord) has not reported the votes of Baur" in said(dossier)


def test_candidates_count_only_once_their_commune_s_lists_are_in():
    dossier = with_people(BY_PARTIES.replace("500,400", ","), PEOPLE)
    assert totals(dossier) == [("Abt", 400), ("Baur", 200), ("Caduff", 180)]


@pytest.mark.parametrize(
    ("people", "words"),
    [
        (PEOPLE.replace("Bach", "Bachh"), 'no counting unit "Bachh". Did you mean "Bach"?'),
        (PEOPLE + "Nord,Aa,Rot,Abt,17\n", '"Abt" is on this list twice in Aa'),
        (PEOPLE + "Nord,,Rot,Abt,700\n", "would count twice"),
    ],
)
def test_faults_of_candidates_by_commune(people, words):
    assert words in str(refusal(with_people, LONG, people))


def test_a_column_of_home_communes_is_no_unit():
    people = "Wahlkreis,Liste,Name,Gemeinde,Stimmen\nNord,Rot,Abt,Aa,700\nNord,Rot,Baur,Zell,350\n"
    dossier = with_people(LONG, people)
    assert (totals(dossier), outstanding(dossier)) == ([("Abt", 700), ("Baur", 350)], [])


@pytest.mark.parametrize(
    ("heading", "figures", "additional"),
    [
        ("Zusatzstimmen", (100, 20, 50, 10), {"Rot": 100, "Grün": 20}),
        ("Parteistimmen", (700, 200, 500, 400), {}),
    ],
)
def test_candidates_in_the_table_of_the_lists(heading, figures, additional):
    table = (
        "Wahlkreis,Gemeinde,Sitze,Liste,Kandidaten-Nr,Name,Jahrgang,Beruf,Wohnort,Kandidatenstimmen,{}\n"
        "Nord,Aa,3,Rot,101,Abt,1970,Wirtin,Aa,400,{1}\nNord,Aa,3,Rot,102,Abt,1985,Bauer,Bach,200,{1}\n"
        "Nord,Aa,3,Grün,201,Caduff,1991,Ärztin,Aa,180,{2}\n"
        "Nord,Bach,3,Rot,101,Abt,1970,Wirtin,Aa,300,{3}\nNord,Bach,3,Rot,102,Abt,1985,Bauer,Bach,150,{3}\n"
        "Nord,Bach,3,Grün,201,Caduff,1991,Ärztin,Aa,390,{4}\n"
    )
    dossier = read(table.replace("{}", "{0}").format(heading, *figures))
    assert votes_of(dossier) == {name: UNITS[name] for name in ("Aa", "Bach")}
    assert totals(dossier) == [("Abt (101)", 700), ("Abt (102)", 350), ("Caduff", 570)]
    last = dossier.election.candidates[-1]
    assert (last.id, last.year_of_birth, last.occupation, last.residence) == ("201", "1991", "Ärztin", "Aa")
    assert dossier.election.units[0].additional_votes == additional
    assert not any(notice.prominent for notice in dossier.remarks)


def test_a_list_s_long_name_is_no_candidate():
    table = (
        "Wahlkreis,Sitze,Liste,Name,Kandidatenstimmen,Zusatzstimmen\n"
        "Nord,3,Rot,Die Roten,600,100\nNord,3,Grün,Die Grünen,180,20\n"
    )
    assert read(table).election.candidates == ()
