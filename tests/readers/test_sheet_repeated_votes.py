"""Rows that repeat the votes of other rows, and leaving rows out. All sums are made by hand."""

import pytest

from biprop.readers.grids.cells import Grid
from biprop.readers.inputs import ReadOptions
from biprop.readers.sheets.account import account_of
from tests.support.sheet_cases import contents, read, refusal, said

LISTS = "Wahlkreis,Sitze,Partei,Liste,Stimmen\n"
SUBTOTALS = LISTS + "N,3,SP,SP Stamm,7741\nN,3,SP,Junge SP,1935\nN,3,SP,{0},9676\nN,3,FDP,FDP Stamm,4242\n"
ONE_DISTRICT = {"N": (3, {"SP": 9676, "FDP": 4242})}
COMMUNES = (
    "Wahlkreis,Gemeinde,Sitze,A,B\nN,Aa,3,701,312\nN,Bex,3,450,209\nN,{0},3,{1}\n"
    "S,Cham,4,905,377\nS,{0},4,{2}\n"
)
TWO_DISTRICTS = {"N": (3, {"A": 1151, "B": 521}), "S": (4, {"A": 905, "B": 377})}


def first_offer(content):
    (fault,) = (error := refusal(read, content)).faults
    assert fault.remedies[0].setting == "leave_out"
    names = tuple(name for setting, name in error.offers[0].settings if setting == "leave_out")
    return names, contents(read(content, leave_out=names))


@pytest.mark.parametrize("name", ["Total SP", "SP zusammen", "Total", ""])
def test_a_subtotal_is_left_out(name):
    assert contents(read(SUBTOTALS.format(name))) == ONE_DISTRICT


def test_so_is_the_subtotal_of_a_single_list():
    assert contents(read(SUBTOTALS.format("Total SP") + "N,3,FDP,Total FDP,4242\n")) == ONE_DISTRICT


def test_subtotals_within_communes():
    rows = "N,Aa,3,A,A1,700\nN,Aa,3,A,A2,51\nN,Aa,3,A,Total A,751\nN,Bex,3,A,A1,300\nN,Bex,3,A,Total A,300\n"
    assert contents(read("Kreis,Gemeinde,Sitze,Partei,Liste,Stimmen\n" + rows)) == {"N": (3, {"A": 1051})}


def test_a_subtotal_with_a_typing_error_is_not_added():
    assert first_offer(SUBTOTALS.format("Total SP").replace("9676", "9667")) == (("4",), ONE_DISTRICT)


@pytest.mark.parametrize(("name", "handle"), [("SP yhdessä", "SP yhdessä"), ("SP", "4")])
def test_a_subtotal_under_another_name_is_a_question(name, handle):
    assert first_offer(SUBTOTALS.format(name)) == ((handle,), ONE_DISTRICT)
    assert contents(read(SUBTOTALS.format(name), keep=(name,)))["N"][1]["SP"] == 19352


def test_a_sum_in_each_district_is_one_question():
    content = COMMUNES.format("Hela", "1151,521", "905,377")
    assert first_offer(content) == (("Hela",), TWO_DISTRICTS)


def test_a_sum_goes_by_number_where_its_name_is_a_district_s_only_row():
    error = refusal(read, COMMUNES.format("Hela", "1151,521", "905,377") + "W,Hela,2,400,300\n")
    assert error.offers[0].settings == (("leave_out", "4"), ("leave_out", "6"))


@pytest.mark.parametrize("name", ["davon Briefwahl", "dont par correspondance", "of which: postal"])
def test_of_which_is_left_out(name):
    reading = read(COMMUNES.format(name, "500,200", "400,100"))
    assert contents(reading) == TWO_DISTRICTS
    assert name in said(reading)


def test_a_unit_in_every_district_is_a_question():
    content = COMMUNES.format("Poströster", "500,200", "400,100")
    assert first_offer(content) == (("Poströster",), TWO_DISTRICTS)
    assert contents(read(content, keep=("Poströster",)))["S"] == (4, {"A": 1305, "B": 477})


@pytest.mark.parametrize("totals", ["N,Total,3,1651,721\nS,Total,4,1305,477\n", "Total,,7,2956,1198\n"])
def test_unless_a_total_confirms_it(totals):
    reading = read(COMMUNES.format("Post", "500,200", "400,100") + totals)
    assert contents(reading)["S"] == (4, {"A": 1305, "B": 477})


def test_lists_of_two_years_are_a_question():
    content = LISTS + "N,2,SP,SP 2019,800\nN,2,FDP,FDP 2019,70\nN,3,SP,SP 2023,9676\nN,3,FDP,FDP 2023,4242\n"
    assert first_offer(content) == (("2019",), ONE_DISTRICT)


def test_a_year_in_one_list_s_name_is_none():
    content = LISTS + "N,3,SP,SP,9000\nN,3,SP,Agenda 2030,676\nN,3,FDP,FDP,4242\n"
    assert contents(read(content)) == ONE_DISTRICT


def test_a_row_that_is_left_out_still_gives_its_district_and_seats():
    content = LISTS + "N,3,SP,Alt,50\n,,SP,Neu,9676\n,,FDP,FDP,4242\n"
    reading = read(content, leave_out=("alt",))
    assert contents(reading) == ONE_DISTRICT
    assert 'Left out as asked: 1 row with "Alt".' in said(reading)


def test_the_account_has_the_rows_that_are_left_out():
    grid = Grid("votes.csv", [line.split(",") for line in SUBTOTALS.format("Alt").splitlines()])
    (row,) = account_of([grid], ReadOptions(leave_out=("Alt",))).rows
    assert (row.index, row.heading, row.finding.use, row.finding.reason) == (3, "Alt", "left-out", "chosen")


@pytest.mark.parametrize(("party", "handle"), [("B", "4"), ("4", "#4")])
def test_a_doubled_row_is_left_out_by_its_number(party, handle):
    content = f"district,seats,party,votes\nN,3,{party},500\nN,3,A,300\nN,3,A,300\n"
    assert first_offer(content) == ((handle,), {"N": (3, {party: 500, "A": 300})})


def test_additional_votes_of_candidates_rows_are_offered():
    rows = "N,3,A,Ada,500,230\nN,3,A,Al,410,230\nN,3,B,Ben,300,117\nN,3,B,Cem,290,117\n"
    error = refusal(read, "Circondario,Seggi,Lista,Candidato,Voti,Voti non emessi\n" + rows)
    assert 1847 in [offer.votes for offer in error.offers]


@pytest.mark.parametrize(
    ("heading", "first", "second", "is_noted"),
    [
        ("Voti non emessi", 130, 71, True),
        ("Lisä", 130, 71, True),
        ("Brieflich", 3600, 2100, True),
        ("Kopie", 900, 500, False),
    ],
)
def test_a_column_that_may_be_part_of_the_votes(heading, first, second, is_noted):
    reading = read(f"district,seats,party,votes,{heading}\nN,3,A,900,{first}\nN,3,B,500,{second}\n")
    offered = [notice.remedies[0].choices for notice in reading.remarks if notice.prominent]
    assert offered == [(f"votes+{heading}",)] * is_noted


def test_a_part_of_the_votes_gets_only_advice_that_works():
    content = "district,seats,party,votes,Brieflich\nN,3,A,900,3600\nN,3,B,500,2100\n"
    (remedy,) = [remedy for notice in read(content).remarks for remedy in notice.remedies]
    assert contents(read(content, votes_column=remedy.choices[0])) == {"N": (3, {"A": 4500, "B": 2600})}


def test_a_commune_s_own_figure_is_no_part_of_the_votes():
    rows = "N,Aa,3,A,900,7013\nN,Aa,3,B,500,7013\nN,Bex,3,A,310,2950\nN,Bex,3,B,220,2950\n"
    reading = read("Kreis,Gemeinde,Sitze,Partei,Stimmen,Haushalte\n" + rows)
    assert not [notice for notice in reading.remarks if notice.prominent]


CANDIDATES = (
    "Circondario,Seggi,Lista,Candidato,{0},Voti non emessi\n"
    "N,3,A,Ada,500,{1}\nN,3,A,Al,410,{1}\nN,3,B,Ben,300,{2}\nN,3,B,Cem,290,{2}\n"
)


@pytest.mark.parametrize("heading", ["Voti personali", "Voti"])
def test_the_sum_of_candidates_and_their_list_s_votes_is_offered_first(heading):
    assert refusal(read, CANDIDATES.format(heading, 230, 117)).offers[0].votes == 1847


def test_a_list_s_figure_that_may_include_its_candidates_is_not_added():
    error = refusal(read, CANDIDATES.format("Voti personali", 1140, 707))
    assert {offer.votes for offer in error.offers} == {1847, 1500}


def test_the_sum_is_named_after_choosing_the_candidates_votes():
    reading = read(CANDIDATES.format("Voti personali", 230, 117), votes_column="E")
    offered = [notice.remedies[0].choices for notice in reading.remarks if notice.prominent]
    assert offered == [("Voti personali+Voti non emessi",)]


def test_seats_won_are_one_fault():
    content = "district,party,votes,seats\nN,A,900,2\nN,B,500,1\nS,A,700,3\nS,B,200,0\n"
    assert len(refusal(read, content).faults) == 1
