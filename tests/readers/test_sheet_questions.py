"""The sheet reader's questions and notices name the right things, and their answers take effect."""

import json

import pytest

from biprop.model.changes import Changes
from biprop.readers.grids.cells import Grid
from biprop.readers.inputs import ReadOptions
from biprop.readers.sheets.account import account_of
from tests.support.sheet_cases import WIDE, contents, read, refusal, said


def test_the_number_of_a_districts_region_is_no_party():
    rows = "1;Oberau;91;500;310\n2;Unterau;91;220;390\n91;Auland;99;720;700\n92;Bergland;99;110;590\n"
    content = "Nr;Gebiet;Teil von;Eiche;Linde\n" + rows
    options = {"district_seats": "Auland,4\nBergland,2\n", "leave_out": ("Oberau", "Unterau")}
    assert read(content, **options).election.parties == ("Eiche", "Linde")
    assert "Teil von" in read(content, keep=("Teil von",), **options).election.parties
    assert "Teil von" in read(content.replace("720", "721"), **options).election.parties


@pytest.mark.parametrize("typed", ["North.", "\uff2e\uff4f\uff52\uff54\uff48"])
def test_a_misspelt_district_gets_a_prominent_notice_whose_remedy_joins_it(typed):
    content = f"district,seats,party,votes\n{typed},3,Red,120\nNorth,3,Green,81\nSouth,4,Red,70\n"
    (notice,) = read(content).remarks
    assert notice.prominent
    joined = read(content, rename=notice.remedies[0].choices)
    assert contents(joined) == {"North": (3, {"Red": 120, "Green": 81}), "South": (4, {"Red": 70})}


def with_strays(*strays):
    header = f"district;seats;{';'.join(strays)};Ash first;Ash second;Elm first;Elm second;"
    rows = "N;3;310;170;260;500;450;300;380;610;720\nS;4;140;930;450;200;260;900;810;330;410\n"
    return refusal(read, header + "Oak first;Oak second\n" + rows, votes_column="first")


@pytest.mark.parametrize(("third", "mixes"), [("Height", []), ("Greens", [("Greens",)])])
def test_all_are_left_out_or_all_are_kept_unless_a_heading_suggests_a_mix(third, mixes):
    kept = [offer.parties[:-3] for offer in with_strays("Width", "Depth", third).offers]
    assert kept == [(), ("Width", "Depth", third), *mixes]


def test_several_names_to_leave_out_can_be_pasted_whole():
    (fault,) = with_strays("Width", "Depth", "Height").faults
    assert '--leave-out "Width" --leave-out "Depth" --leave-out "Height".' in fault.text("en", "command")
    assert 'leave_out=["Width", "Depth", "Height"].' in fault.text("en")


@pytest.mark.parametrize(
    "seats", ["North;3\nSouth;4x\nEast;0\n", "North;4x\nSouth;4\n", "North;3\nSouth;4x\n"]
)
def test_a_mistyped_number_of_seats_is_not_taken_for_a_header(seats):
    error = refusal(read, "district,Red,Green\nNorth,1200,5\nSouth,700,2100\n", district_seats=seats)
    assert "4x" in str(error.faults[0].text())


def test_a_doubt_about_a_heading_lapses_with_that_heading_only():
    dossier = read("district;seats;Red;Green;Bisherige Sitze;Neue Sitze\nNorth;3;120;7;2;9\n")
    assert "Bisherige Sitze" in said(dossier)
    renamed = said(dossier.changed(Changes(party_names={2: "Gelb"})))
    assert "Gelb" not in renamed
    assert "Neue Sitze" in renamed


@pytest.mark.parametrize("content", [WIDE, "district,seats,party,votes\nN,3,Red,120\nN,3,Green,81\n"])
def test_keeping_or_leaving_out_is_offered_only_where_it_takes_effect(content):
    grids = [Grid("votes.csv", [line.split(",") for line in content.splitlines()])]
    offered = [
        (column, other)
        for column in account_of(grids, ReadOptions()).columns
        for other in column.other_uses
        if other.setting in ("keep", "leave_out")
    ]
    assert offered
    for column, other in offered:
        assert account_of(grids, other.options).columns[column.index].finding.use != column.finding.use


def test_records_are_counted_from_the_first():
    lists = [("Red", 120), ("Green", 81), ("Red", 50)]
    records = [{"district": "N", "seats": 3, "party": party, "votes": votes} for party, votes in lists]
    assert refusal(read, json.dumps(records)).faults[0].message.values["row"] == "1"


def test_a_heading_joined_by_an_underscore_keeps_the_name_that_lots_refer_to():
    header = "Wahlkreis;Sitze;Rot_Stimmen;Rot_Mandate;Blau_Stimmen;Blau_Mandate\n"
    dossier = read(header + "Nord;3;500;2;300;1\nSüd;4;400;1;900;3\n")
    assert dossier.election.parties == ("Rot_Stimmen", "Blau_Stimmen")


SIX = {
    "Sitze": (9, 5, 14, 7, 4, 6),
    "SVP": (20451, 7057, 60094, 18470, 4252, 8121),
    "SP": (13577, 6879, 37342, 12907, 3788, 8423),
    "FDP": (13670, 5311, 28350, 10442, 3280, 7147),
    "Mitte": (8992, 4056, 20956, 8096, 2716, 5058),
}
SMALL = (2439, 1646, 865, 3850, 2743, 3942)


def six_districts(columns):
    rows = zip(("Altdorf", "Buchs", "Chur", "Davos", "Egg", "Flims"), *columns.values(), strict=True)
    return "".join(";".join(map(str, row)) + "\n" for row in [("Wahlkreis", *columns), *rows])


def test_a_party_between_a_subtotal_and_the_total_counts_unasked():
    subtotal = [sum(row[1:]) for row in zip(*SIX.values(), strict=True)]
    total = [first + second for first, second in zip(subtotal, SMALL, strict=True)]
    content = six_districts(SIX | {"Zwischentotal": subtotal, "EDU": SMALL, "Total": total})
    assert read(content).election.parties == ("SVP", "SP", "FDP", "Mitte", "EDU")


@pytest.mark.parametrize(("name", "keep"), [("Einiges Tal", ("Einiges Tal",)), ("Die Mitte", ())])
def test_a_dominant_party_casts_no_doubt_on_the_next(name, keep):
    columns = {
        "Sitze": SIX["Sitze"],
        name: (47755, 17972, 194048, 34237, 13725, 22517),
        "SP": (6104, 1814, 22452, 5643, 1714, 3009),
        "FDP": (5633, 1463, 13417, 3425, 841, 2758),
        "Grüne": (3464, 725, 10003, 1854, 521, 1294),
        "EVP": (1364, 559, 2786, 1240, 309, 508),
    }
    dossier = read(six_districts(columns), keep=keep)
    assert len(dossier.election.parties) == 5
    assert "SP" not in said(dossier)


def test_a_population_that_follows_the_seats_is_asked_about():
    content = six_districts(SIX | {"Ständige Wohnbev.": (19261, 10145, 29886, 14093, 8730, 12762)})
    assert refusal(read, content).offers[0].parties == ("SVP", "SP", "FDP", "Mitte")


def test_blank_ballots_in_polish_are_no_party():
    assert "Puste karty" not in read(six_districts(SIX | {"Puste karty": SMALL})).election.parties
