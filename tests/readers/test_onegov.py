import csv
import io
import re

import openpyxl
import pytest

from biprop.errors import InputError
from biprop.law.allocate import allocate
from biprop.model.rules import Rules
from biprop.readers.formats import onegov
from biprop.readers.formats.marks import format_of
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.load import read_documents
from tests.support.paths import SHARED, needs_shared

HEADER = """compound_title_de_CH compound_mandates election_title_de_CH election_title_fr_CH election_type
election_mandates election_status entity_id entity_counted entity_accounted_votes list_name list_id
list_number_of_mandates list_votes list_connection candidate_family_name candidate_first_name candidate_id
candidate_elected candidate_votes"""
ROWS = """Rat,3,Nord,,proporz,2,final,11,True,1500,Rot,1,1,1200,,Abt,Zoë,102,True,700
Rat,3,Nord,,proporz,2,final,11,True,1500,Rot,1,1,1200,,Baur,Urs,101,False,400
Rat,3,Nord,,proporz,2,final,11,True,1500,Grün,2,1,300,,Caduff,Eva,201,True,290
Rat,3,Nord,,proporz,2,final,12,True,900,Rot,1,1,100,,Abt,Zoë,102,True,50
Rat,3,Nord,,proporz,2,final,12,True,900,Rot,1,1,100,,Baur,Urs,101,False,45
Rat,3,Nord,,proporz,2,final,12,True,900,Grün,2,1,800,,Caduff,Eva,201,True,790
Rat,3,,Sud,proporz,1,final,13,True,60,Grün,2,1,60,,Dubois,Luc,201,True,60
"""
EXPORT = ",".join(HEADER.split()) + "\n" + ROWS


def read(*files, **options):
    documents = [Document("export", file if isinstance(file, bytes) else file.encode()) for file in files]
    assert set(map(format_of, documents)) == {"onegov"}
    return onegov.read(documents, ReadOptions(**options))


def notices(reading):
    return " ".join(notice.message.text() for notice in reading.remarks)


def as_workbook(text):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in csv.reader(text.splitlines()):
        book.active.append([int(c) if c.isdigit() else {"True": True, "False": False}.get(c, c) for c in row])
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        EXPORT.encode(),
        EXPORT.replace(",", "\t").encode("utf-16"),
        EXPORT.replace(",", ";").replace("True", "WAHR").replace("False", "FALSCH").encode("cp1252"),
        EXPORT.replace(",", ";").replace("1200", "1’200").replace("1500", "1 500").encode(),
        EXPORT.replace(",", ";").replace("1200", "1.200").encode(),
        EXPORT.replace("1200", '"1,200"').encode(),
        (",".join(HEADER.upper().split()).replace("_", " ") + "\n" + ROWS).encode(),
        f"Results\n\n{EXPORT}\nSource: the canton\n".encode(),
        re.sub(r"(?<=,)(\d+)(?=,)", r"\1.0", EXPORT).encode(),
        as_workbook(EXPORT),
    ],
    ids=["csv", "utf-16", "german", "swiss", "points", "commas", "headings", "notes", "pandas", "xlsx"],
)
def test_list_votes_count_once_for_each_unit_however_the_file_was_saved(data):
    reading = read(data)
    election = reading.election
    assert (election.looks.title, election.districts, election.parties) == (
        "Rat",
        ("Nord", "Sud"),
        ("Rot", "Grün"),
    )
    assert (election.district_seats, election.votes.rows()) == ((2, 1), [[1300, 1100], [None, 60]])
    people = [(person.name, person.votes, person.position) for person in election.candidates]
    assert people == [
        ("Abt Zoë", 750, 2),
        ("Baur Urs", 445, 1),
        ("Caduff Eva", 1080, 1),
        ("Dubois Luc", 60, 1),
    ]
    assert reading.claim.seats == {("Nord", "Rot"): 1, ("Nord", "Grün"): 1, ("Sud", "Grün"): 1}
    assert [name for _, _, name in reading.claim.elected] == ["Abt Zoë", "Caduff Eva", "Dubois Luc"]
    assert not election.provenance.partial_count and not any(notice.prominent for notice in reading.remarks)


def test_exports_of_single_districts_add_up_and_two_parliaments_do_not():
    header, *rows = EXPORT.splitlines(keepends=True)
    assert read(header + "".join(rows[:6]), header + rows[6]).election.districts == ("Nord", "Sud")
    files = EXPORT, EXPORT.replace("Rat,", "Stadt,")
    with pytest.raises(InputError, match='election="Rat" or election="Stadt"'):
        read(*files)
    assert read(*files, election="stadt").election.looks.title == "Stadt"


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("12,True", "12,False", "fully counted: 2 of 3. Still incomplete: Nord."),
        ("1,final", "1,interim", "as interim: Sud"),
        (ROWS, ROWS.replace("Rat,3", "Rat,5").replace("5", "", 1), "the parliament has 5"),
        ("Rat,3", "Rat,5", "have 3 seats, but the parliament has 5"),
    ],
)
def test_a_partial_count_is_marked(old, new, expected):
    reading = read(EXPORT.replace(old, new))
    assert reading.election.provenance.partial_count and expected in notices(reading)


def gaps(reading):
    return [(notice.gap, notice.names) for notice in reading.remarks if notice.gap and notice.prominent]


def test_every_half_counted_district_is_named():
    reading = read(EXPORT.replace("12,True", "12,False").replace("final", "interim"))
    assert gaps(reading) == [("uncounted", ("Nord",)), ("uncounted", ("Sud",))]


@pytest.mark.parametrize("status", ["unknown", ""])
def test_without_the_status_final_a_unit_may_be_missing(status):
    rows = [row for row in EXPORT.replace("2,final", f"2,{status}").splitlines() if ",12,True" not in row]
    reading = read("\n".join(rows))
    assert reading.election.provenance.partial_count and gaps(reading) == [("unconfirmed", ("Nord",))]


def without_additional_votes():
    text = EXPORT
    for votes, of_candidates in (1200, 1100), (300, 290), (100, 95), (800, 790):
        text = text.replace(f",{votes},,", f",{of_candidates},,")
    return text


def test_an_export_without_the_additional_votes_is_told_so():
    reading = read(without_additional_votes())
    assert gaps(reading) == [("votes-missing", ("Nord",))]
    assert "lacks the additional votes in Nord" in notices(reading)


def one_district(domain):
    rows = [row.replace("Rat,3,", f"{domain},") for row in EXPORT.splitlines()[:-1]]
    return "\n".join(rows).replace("compound_title_de_CH,compound_mandates", "election_domain")


def test_one_district_is_told_from_a_parliament_with_one():
    assert gaps(read(one_district("region"))) == [("districts-missing", ())]
    assert gaps(read(one_district("municipality"))) == gaps(read(one_district("canton"))) == []


def test_a_list_without_a_counting_unit_is_noticed_without_the_valid_votes():
    export = EXPORT.replace("entity_accounted_votes", "other").replace(ROWS.splitlines()[5], "")
    assert gaps(read(export)) == [("votes-missing", ("Nord",))]


@pytest.mark.parametrize("lost", [4, 5])
def test_a_lost_row_is_noticed(lost):
    assert "missing or changed in Nord" in notices(read(EXPORT.replace(ROWS.splitlines()[lost], "")))


def test_majority_districts_are_left_out_and_unpublished_seats_are_no_claim():
    reading = read(EXPORT.replace("Sud,proporz", "Sud,majorz").replace("True,60\n", "False,60\n"))
    assert reading.election.districts == ("Nord",) and "by majority: Sud" in notices(reading)
    early = EXPORT.replace("Rot,1,1", "Rot,1,0").replace("Grün,2,1", "Grün,2,0")
    assert read(early.replace("01,True", "01,False").replace("02,True", "02,False")).claim is None


def test_only_ballot_numbers_give_the_list_order_and_namesakes_stay_apart():
    reading = read(EXPORT.replace(",102,", ",5817,").replace("Baur,Urs", "Abt,Zoë"))
    people = [(person.name, person.votes, person.position) for person in reading.election.candidates[:2]]
    assert people == [("Abt Zoë (5817)", 750, 0), ("Abt Zoë (101)", 445, 0)]
    assert "from the candidate numbers" in notices(read(EXPORT.replace("True,700", "True,395")))


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("1200,,Baur", "1201,,Baur", 'line 3, column N: list_votes is "1201" here but "1200"'),
        (
            "Baur,Urs,101,False,45",
            "Abt,Zoë,102,True,50",
            '"Abt Zoë" has a second row for the counting unit 12',
        ),
        (",60,,", ",,,", '"list_votes" has no value'),
        (",60,,", ",60.5,,", '"60.5" is no whole number'),
        ("13,True", "13,perhaps", '"perhaps" means neither yes nor no'),
        ("00,,", "00,A,", "List alliances are not supported"),
        (",Grün,2", ",Rot,2", 'Nord has two lists called "Rot"'),
        ("election_title", "title", "No column is headed election_title_de_CH"),
        (",Sud,", ",,", '"election_title_de_CH" has no value'),
        ("list_votes", "votes", "No column is headed list_votes"),
        ("list_connection", "list_votes", "mean the same"),
        ("proporz", "majorz", "majority elections are not supported"),
        (ROWS, "No,,results\n", "holds no list"),
    ],
)
def test_faults_are_refused(old, new, expected):
    with pytest.raises(InputError) as error:
        read(EXPORT.replace(old, new))
    assert expected in str(error.value)


def test_an_export_that_r_has_saved_has_no_alliance_called_na():
    again = EXPORT.replace(",,", ",NA,")
    assert again != EXPORT
    assert read(again).election.votes.rows() == [[1300, 1100], [None, 60]]


def test_an_export_without_rows_is_said_to_be_empty():
    with pytest.raises(InputError, match="holds no list with votes"):
        read(EXPORT.splitlines()[0])


@needs_shared
@pytest.mark.parametrize(("name", "size"), [("graubuenden-2022", 120), ("zug-2018", 80)])
def test_the_samples_give_the_official_seats_and_the_elected(name, size):
    data = (SHARED / "formats/onegov" / f"{name}.csv").read_bytes()
    reading = read(data)
    allocation = allocate(reading.election, Rules(name.partition("-")[0]))
    official = csv.DictReader(
        (SHARED / "elections" / name / "official-seats.csv").read_text("utf-8").splitlines()
    )
    table = {
        row["district"]: [int(row[party] or 0) for party in reading.election.parties] for row in official
    }
    for district, seats in zip(reading.election.districts, allocation.seats.tolist(), strict=True):
        assert seats == table[{"Zug": "Kantonsratswahl 2018 Stadt Zug"}.get(district, district)]
    rows = csv.DictReader(data.decode().splitlines())
    flagged = {row["candidate_family_name"] + " X" for row in rows if row["candidate_elected"] == "True"}
    elected = [person.name for mandates in allocation.mandates for person in mandates.elected]
    assert len(elected) == size and set(elected) == flagged
    assert not any(notice.prominent for notice in reading.remarks)


NAMESAKES = """election_id,election_title_de_CH,election_short_title_de_CH,election_mandates,entity_id,\
entity_name,list_name,list_votes
wahl,Wahl,{},2,11,{},Rot,100
wahl-1,Wahl,{},2,{},{},Rot,60
"""


@pytest.mark.parametrize(
    ("cells", "names"),
    [
        (("Nord", "Au", "Süd", 12, "Bach"), ("Nord", "Süd")),
        (("", "Au", "", 12, "Bach"), ("Au", "Bach")),
        (("", "", "", 12, ""), ("wahl", "wahl-1")),
    ],
)
def test_districts_that_share_a_title_stay_apart(cells, names):
    election = read(NAMESAKES.format(*cells)).election
    assert (election.districts, election.votes.rows()) == (names, [[100], [60]])


def test_one_district_under_two_ids_is_refused():
    with pytest.raises(InputError, match='Two districts are called "Wahl"'):
        read(NAMESAKES.format("", "Au", "", 11, "Au"))


@pytest.mark.parametrize(
    ("headers", "words"),
    [
        (
            ["domain,domain_segment,year,id,name,total_votes,color,mandates,votes,voters_count"],
            "party results",
        ),
        (["year,name,id,total_votes,color,mandates,votes"], "party results"),
        (
            ["election_status,entity_id,entity_counted,list_name,list_votes,candidate_id,candidate_votes"],
            "template",
        ),
        (["BfsNrGemeinde,ListNr,StimmenTotal"], "WabstiC"),
        (["SortGeschaeft,AnzPendentGde", "SortGeschaeft,ListNr,ListCode,Sitze"], "WabstiC"),
        (["Einheit_BFS,Einheit_Name,Liste_KandID,Liste_Code,Liste_ParteistimmenTotal"], "Wabsti export"),
    ],
)
@pytest.mark.parametrize("saved", [str.encode, as_workbook])
def test_other_files_are_refused_by_name(headers, words, saved):
    tables = [f"{header}\nNord{',7' * header.count(',')}\n" for header in headers]
    with pytest.raises(InputError, match=f"{words}.*Download the data export"):
        read_documents(
            [Document(f"{at}.csv", saved(table)) for at, table in enumerate(tables)], ReadOptions()
        )
