import pytest

from biprop.errors import InputError
from biprop.model.dossier import Dossier
from biprop.model.election import Candidate, Election, Votes
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.tables.candidates import with_candidates

ELECTION = Election(("Nord", "Süd"), ("Rot", "Grün"), (2, 1), Votes.of([[3000, 900], [None, 60]]))
ROWS = "Nord,Rot,Abt Zoë,1250,2\nNord,Rot,Blanc,400,1\nSüd,Grün,Abt Zoë,60,1\n"
TABLE = "district,party,name,votes,position\n" + ROWS
EXPECTED = (
    Candidate("Nord", "Rot", "Abt Zoë", 1250, 2),
    Candidate("Nord", "Rot", "Blanc", 400, 1),
    Candidate("Süd", "Grün", "Abt Zoë", 60, 1),
)


def read(text, election=ELECTION, encoding="utf-8"):
    document = Document("candidates.csv", text.encode(encoding))
    return with_candidates(Dossier(election), document, ReadOptions()).election.candidates


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        "Wahlkreis,Liste,Kandidat/in,Kandidatenstimmen,Listenplatz\n" + ROWS,
        "Arrondissement,Parti,Nom du candidat,Suffrages,Position sur la liste\n" + ROWS,
        "COMUNE,LISTA,CANDIDATO,VOTI,POSIZIONE\n" + ROWS,
        "Circondario,Lista,Cognome,Nome,Voti,Posizione\n" + ROWS.replace(" ", ",").replace("nc,", "nc,,"),
        "Wahlkreis,Liste,Name,Vorname,Stimmen,Platz\n" + ROWS.replace(" ", ",").replace("nc,", "nc,,"),
        "district,list,name,votes,position,party,votes %,rank\n" + ROWS.replace("\n", ",none,5,9\n"),
        f"Our candidates\n\n{TABLE}Nord,Rot,Zusatzstimmen,1350,\nTotal,,,3060,\nSource: the canton\n",
        TABLE.replace(",", ";").replace("1250", "1’250").replace("Süd;Grün", " süd ;GRÜN"),
        TABLE.replace("1250", '"1,250"'),
    ],
)
def test_headings_in_four_languages_and_rows_that_are_no_candidates(text):
    assert read(text) == read(text, encoding="utf-16") == EXPECTED


def test_the_rows_and_a_running_number_give_no_position():
    assert {person.position for person in read("district,party,name,votes,Nr.\n" + ROWS)} == {0}


def test_one_district_needs_no_column_and_namesakes_are_two_people():
    town = Election(("Town",), ("Rot",), (2,), Votes.of([[9]]))
    assert [person.votes for person in read("party,name,votes\nRot,Urs,5\nRot,Urs,4\n", town)] == [5, 4]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("Süd,", "Ost,", 'line 4, column A: The table of votes has no district "Ost". Write Nord or Süd.'),
        ("Grün", "Blau", 'no party "Blau"'),
        ("Süd,Grün", "Süd,Rot", "Rot did not stand in Süd"),
        ("Blanc,400", "Abt Zoë,1250", "twice with the same votes"),
        ("400,1", "400,2", 'already belongs to "Abt Zoë"'),
        ("400", "", '"votes" has no value'),
        ("Blanc", "", '"name" has no value'),
        ("400", "40.5", "no whole number"),
        ("400", "1.000", 'decimal_mark="point"'),
        ("district,", "where,", "No column is headed district"),
        (ROWS, "", "No candidate follows"),
    ],
)
def test_faults_are_refused(old, new, expected):
    with pytest.raises(InputError) as error:
        read(TABLE.replace(old, new))
    assert expected in str(error.value)
