"""What a count by communes must not pass over in silence."""

import pytest

from biprop.errors import InputError
from biprop.law.controls import failed_controls
from biprop.model.rules import Rules
from biprop.tasks.load import LoadRequest, load
from tests.readers.test_commune_reports import (
    AA,
    BOTH,
    CHAM,
    LISTS,
    NO_VOTES,
    PEOPLE,
    TOTALS,
    UNITS,
    beside,
    book,
    count,
    personal,
)

ADDITIONAL = "Liste;{};{}\nRot;500;50\nGrün;400;10\n"


def prominent(dossier):
    return [notice.text() for notice in (*dossier.advice, *dossier.election.notices) if notice.prominent]


def bach(dossier):
    return next(unit for unit in dossier.election.units if unit.name == "Bach")


@pytest.mark.parametrize(
    "headings",
    [
        ("Parteistimmen", "Zusatzstimmen"),
        ("Listenstimmen", "Zusatzstimmen"),
        ("Suffrages de parti", "Suffrages complémentaires"),
        ("Voti di partito", "Voti di complemento"),
        ("Party votes", "Additional votes"),
    ],
)
def test_additional_votes_control_candidates_in_a_file_of_their_own(headings):
    lists = ADDITIONAL.format(*headings)
    honest = count({"Bach.csv": lists, "Bach-Kandidaten.csv": PEOPLE})
    assert bach(honest).additional_votes == {"Rot": 50, "Grün": 10}
    assert bach(honest).votes == {"Rot": 500, "Grün": 400}
    assert not prominent(honest)
    assert not [notice for notice in honest.election.notices if headings[1] in notice.text()]
    assert not failed_controls(honest.election, Rules(votes_per_voter="district-seats"))
    slip = count({"Bach.xlsx": book(Listen=lists, Kandidaten=PEOPLE.replace("350", "35"))})
    assert len(failed_controls(slip.election, Rules(votes_per_voter="district-seats"))) == 1


def test_additional_votes_beside_bare_votes_are_pointed_out():
    dossier = count(
        {"Bach.csv": ADDITIONAL.format("Stimmen", "Zusatzstimmen"), "Bach-Kandidaten.csv": PEOPLE}
    )
    assert not bach(dossier).additional_votes
    assert [text for text in prominent(dossier) if "Not added to the votes" in text]


def test_files_that_are_not_read_are_named(tmp_path):
    files = {"aa.csv": AA, "cham.csv": CHAM, "Bach.csv": BOTH, "Thumbs.db": "", "neu/.DS_Store": ""}
    (tmp_path / "votes" / "neu").mkdir(parents=True)
    for name, text in (files | {"../units.csv": UNITS}).items():
        (tmp_path / "votes" / name).write_text(text, encoding="utf-8")
    assert not prominent(load(LoadRequest([tmp_path])))
    for name in "neu/Bach.csv", "Cham.pdf":
        (tmp_path / "votes" / name).write_text(LISTS, encoding="utf-8")
    (text,) = prominent(load(LoadRequest([tmp_path])))
    assert text.startswith("Not read in the folder votes: Cham.pdf and neu/Bach.csv.")


@pytest.mark.parametrize("has_candidates", [False, True])
def test_a_correction_of_the_lists_alone_says_whose_candidates_count(has_candidates):
    sheets = {"Listen": LISTS.replace("500", "510")} | ({"Kandidaten": PEOPLE} if has_candidates else {})
    files = {"Bach.xlsx": book(Listen=LISTS, Kandidaten=PEOPLE), "Bach 2.xlsx": book(**sheets)}
    dossier = count(files, supersede=("Bach: Bach.xlsx=Bach 2.xlsx",))
    assert personal(dossier) == TOTALS
    kept = [text for text in prominent(dossier) if "those of Bach.xlsx still count" in text]
    assert len(kept) == (0 if has_candidates else 1)


def test_a_list_of_candidates_without_votes_may_lie_among_the_votes():
    dossier = count({"Bach.csv": BOTH, "Kandidaten.csv": NO_VOTES[2]})
    assert personal(dossier) == TOTALS
    assert [person.occupation for person in dossier.election.candidates if person.name == "Abt"] == ["Wirt"]


def test_figures_under_an_unknown_heading_are_not_taken_for_a_list_without_votes():
    with pytest.raises(InputError):
        count({"Bach.csv": BOTH, "Kandidaten.csv": "Wahlkreis;Liste;Name;Xy;Z\nNord;Rot;Abt;100;3\n"})


def test_candidates_of_no_known_place_are_told_to_name_their_commune():
    with pytest.raises(InputError, match='Add a column "unit"'):
        count({"Bach.csv": LISTS, "Nachtrag.csv": PEOPLE})
    assert personal(count({"Bach.csv": LISTS, "Nachtrag.csv": beside(PEOPLE, "unit", "Bach")})) == TOTALS
