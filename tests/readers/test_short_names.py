import pickle

import pytest

from biprop.errors import InputError
from biprop.model.short_names import short_names
from biprop.readers.inputs import Document, ReadOptions
from biprop.reports import bundle
from biprop.tasks.allocate import AllocateRequest, allocate
from biprop.tasks.load import LoadRequest, load
from biprop.tasks.previous import Previous
from biprop.tasks.verify import VerifyRequest, verify
from tests.support.paths import ROOT, SHARED, needs_shared

CHAM, BAAR = "Wahl 2018 Gde Cham", "Wahl 2018 Stadt Baar"  # without their prefixes, they sort the other way
EXPORT = f"""election_title_de_CH,election_mandates,election_status,entity_id,list_name,list_votes,\
candidate_family_name,candidate_votes
{CHAM},1,final,1,Rot,100,Abt,100
{CHAM},1,final,1,Grün,100,Baur,100
{BAAR},1,final,2,Rot,100,Caduff,50
{BAAR},1,final,2,Rot,100,Dubois,50
{BAAR},1,final,2,Grün,100,Egli,100
"""
CLEAR = EXPORT.replace("Rot,100,Abt", "Rot,150,Abt")
# As release 1.0.0 wrote them. Option 1 gives the seats to Grün in Cham and Rot in Baar.
LIST_LOT = 'format = 1\n[[lot]]\ntie = "lower-3379f7a0e3"\ndrawn = [{}]\nnote = "Town hall"\n'
CANDIDATE_LOT = '[[lot]]\ntie = "candidates-f3c0988f51"\ndrawn = [2]\n'
LONG_TABLE = f"district,seats,Rot,Grün\n{CHAM},1,150,100\n{BAAR},1,100,100\n"


def file(text, name="file.csv"):
    return Document(name, text.encode())


def read(text=CLEAR, **parts):
    return load(LoadRequest([file(text)], **parts))


@pytest.mark.parametrize(
    ("names", "short"),
    [
        ("Kantonsrat Nord|Kantonsrat Süd", "Nord|Süd"),
        ("Wahl 2020: Wahlkreis Wil|Wahl 2020: Wahlkreis St. Gallen", "Wil|St. Gallen"),
        ("Wahl (Kreis Chur)|Wahl (Kreis Davos)", "Chur|Davos"),
        ("Wahl 2022 Kreis 1+2|Wahl 2022 Kreis 3", "Kreis 1+2|Kreis 3"),
        ("Wahl Stadt Uster|Wahl Bezirk Uster", "Stadt Uster|Bezirk Uster"),
        ("Wahlkreis I|Wahlkreis II", None),
        ("Basel Ost|Basel West", None),
        ("Wahl 2018 Baar", None),
        ("Wahl Baar|Wahl Baar Nord", "Baar|Baar Nord"),
    ],
)
def test_what_is_left_of_the_names(names, short):
    assert short_names(names.split("|")) == (short or names).split("|")


@pytest.mark.parametrize(("drawn", "elected"), [(1, {"Baur", "Dubois"}), (2, {"Abt", "Egli"})])
def test_lots_drawn_under_the_long_names_hold(drawn, elected):
    lots = file(LIST_LOT.format(drawn) + CANDIDATE_LOT * (drawn == 1))
    outcome = allocate(AllocateRequest(read(EXPORT, lots=[lots])))
    assert outcome.election.districts == ("Cham", "Baar")
    assert outcome.lots[0].note == "Town hall"
    files = bundle.result_files(outcome, "en")
    assert b"Gde" not in files["result.json"] + files["report.html"]
    stored = Document("result.json", files["result.json"])
    assert {name for _, _, name in load(LoadRequest([stored])).claim.elected} == elected
    assert verify(VerifyRequest(LoadRequest([stored]))).valid


def test_a_lot_for_other_votes_is_still_refused():
    with pytest.raises(InputError, match="lower-3379f7a0e3"):
        allocate(AllocateRequest(read(lots=[file(LIST_LOT.format(1))])))


@pytest.mark.parametrize(("cham", "baar"), [(CHAM, BAAR), ("Cham", "Baar")])
def test_tables_and_options_match_by_either_name(cham, baar):
    candidates = file(f"district,party,name,votes\n{cham},Rot,Frei,90\n{baar},Grün,Gut,80\n")
    dossier = read(candidates=candidates)
    assert [person.district for person in dossier.election.candidates] == ["Cham", "Baar"]
    for seats in (
        f"district,Rot,Grün\n{cham},1,0\n{baar},0,1\n",
        f"party,{cham},{baar}\nRot,1,0\nGrün,0,1\n",
    ):
        assert verify(VerifyRequest(dossier, file(seats))).valid
    assert read(options=ReadOptions(leave_out=(cham,))).election.districts == ("Baar",)


@pytest.mark.parametrize(("one", "other"), [(CLEAR, LONG_TABLE), (LONG_TABLE, CLEAR)], ids=["short", "long"])
def test_elections_with_long_and_short_names_match(one, other):
    _, names = Previous(read(other)).beside(read(one), "1")
    assert names.districts.names == read(one).election.districts
    stored = Document(
        "result.json", bundle.result_files(allocate(AllocateRequest(read(one))), "en")["result.json"]
    )
    assert load(LoadRequest([stored])).election.districts == read(one).election.districts
    assert verify(VerifyRequest(LoadRequest([stored]), original=file(other))).valid
    seats = file("district,Rot,Grün\n" + f"{CHAM},1,0\n{BAAR},0,1\n")
    assert verify(VerifyRequest(read(one), seats, original=file(other))).valid


def test_the_long_name_reaches_other_processes():
    assert pickle.loads(pickle.dumps(read().election.districts))[0].long == CHAM


@needs_shared
def test_zug():
    request = LoadRequest([SHARED / "formats/onegov/zug-2018.csv"], rules="zug")
    districts = load(request).election.districts
    assert (districts[0], districts[-1]) == ("Baar", "Zug")
    assert verify(VerifyRequest(request, ROOT / "elections/zug-2018/official-seats.csv")).valid


def test_stored_long_names_are_found_by_the_short_ones():
    assert verify(VerifyRequest(read(LONG_TABLE), file("district,Rot,Grün\nCham,1,0\nBaar,0,1\n"))).valid
