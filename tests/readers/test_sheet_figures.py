"""Tables with more than votes in them are read right, or raise one question whose answers work."""

from dataclasses import replace

import pytest

from biprop.readers.grids.cells import Grid
from biprop.readers.inputs import ReadOptions
from biprop.readers.sheets.account import account_of
from tests.support.sheet_cases import contents, read, refusal, said

TWO = {"Hill": (4, {"Ash": 5213, "Elm": 3108}), "Dale": (3, {"Ash": 2741, "Elm": 4466})}
SEATS = "district,seats\nHill,4\nDale,3\n"
PLAIN = "district,Ash,Elm\nHill,5213,3108\nDale,2741,4466\n"


def wide(**columns):
    """The election TWO with further columns before its parties."""
    rows = [["district", "seats", *columns, "Ash", "Elm"]]
    for index, (district, (seats, votes)) in enumerate(TWO.items()):
        rows.append([district, seats, *(cells[index] for cells in columns.values()), *votes.values()])
    return "".join(";".join(map(str, row)) + "\n" for row in rows)


def long(header, rows_of):
    """The election TWO, with the cells that `rows_of` makes of each list's votes."""
    rows = [
        f"{district},{seats},{party},{cells}\n"
        for district, (seats, lists) in TWO.items()
        for party, votes in lists.items()
        for cells in rows_of(votes, district)
    ]
    return f"district,seats,party,{header}\n" + "".join(rows)


def repeated(votes, district):
    return [f"{name}{votes % 97}x,{votes}" for name in ("Ada", "Ben", "Cem")]


def in_parts(votes, district):
    return [
        f"Ada{votes % 97}x,{votes - votes // 10 - 300},{votes // 10}",
        f"Ben{votes % 97}x,300,{votes // 10}",
    ]


READ = {
    "a total on each candidate's row": long("Vorname,votes", repeated),
    "the list's votes on rows of unknown kind": long("Ehdokas,Parteistimmen", repeated),
    "a total on each candidate's row in each commune": long(
        "Gemeinde,Vorname,votes",
        lambda votes, _: [
            f"{unit},{name},{part}" for unit, part in (("Aa", 77), ("Bex", votes - 77)) for name in "XYZ"
        ],
    ),
    "candidates' and additional votes": long("Vorname,Kandidatenstimmen,Zusatzstimmen", in_parts),
    "both parts in one row": long(
        "Suffrages nominatifs,Suffrages complémentaires", lambda v, _: [f"{v - 9},9"]
    ),
    "sub-lists by name": long("Liste,votes", lambda votes, _: [f"Main,{votes - 50}", "Youth,50"]),
    "sub-lists by number": long("Listen-Nr,votes", lambda v, _: [f"{v % 97},{v - 50}", f"{v % 97 + 100},50"]),
    "words of other languages": wide(Íbúar=(15000, 13000), Brancos=(31, 15), Ogiltiga=(4, 3), Άκυρα=(9, 8)),
    "ballots without a list": wide(
        **{"Listen ohne Bezeichnung": (20, 30), "Eingegangen": (9, 7), "Zählkreise": (2, 3)}
    ),
    "former seats": wide(**{"Bisherige Sitze": (3, 4)}),
    "seats won, in groups": (
        "district,seats,Ash_x,Ash_y,Elm_x,Elm_y\nHill,4,5213,3,3108,1\nDale,3,2741,1,4466,2\n"
    ),
    "shares, in groups": wide(**{"Ash q": (62.6, 38.0), "Elm q": (37.4, 62.0)}),
    "communes by parties": (
        "Wahlkreis,Gemeinde,Sitze,Ash,Elm,Leere,Total\n"
        "Hill,Aa,4,5000,3000,5,8005\nHill,Bach,4,213,108,1,322\n"
        "Hill,Total,4,5213,3108,6,8327\nDale,Cham,3,2741,4466,0,7207\n"
    ),
    "communes under merged cells": (
        "Wahlkreis,Gemeinde,Sitze,Ash,Elm\nHill,Aa,4,5000,3000\n,Bach,,213,108\nDale,Cham,3,2741,4466\n"
    ),
    "footnotes in the header": long("votes", lambda votes, _: [votes]).replace(
        "district,seats,party,votes", "Kanton 1),Sitze,Partei 2),Erhaltene Stimmen"
    ),
    "two languages, and seats won with their totals": (
        "Kreis;Kürzel;Sitze;Parteistimmen\nCercle;Sigle;Sièges;Suffrages de parti\nHill;Ash;3;5213\n"
        "Hill;Elm;1;3108\nHill;Total:;4;8321\nDale;Ash;1;2741\nDale;Elm;2;4466\nDale;Total:;3;7207\n"
    ),
    "parts under each party": (
        "district,seats,Ash Kandidatenstimmen,Ash Zusatzstimmen,Elm Kandidatenstimmen,Elm Zusatzstimmen\n"
        "Hill,4,5200,13,3100,8\nDale,3,2741,,4400,66\n"
    ),
    "shares without a name": (
        "party;Hill;Dale\nseats;4;3\nAsh;5213;2741\n;62.6;38.0\nElm;3108;4466\n;37.4;62.0\n"
    ),
    "stacked rows": (
        "Partei;Angabe;Hill;Dale\nSitze;;4;3\nAsh;Stimmen;5213;2741\n;%;62.6;38.0\n;Mandate;3;1\n"
        "Elm;Stimmen;3108;4466\n;%;37.4;62.0\n;Mandate;1;2\n"
    ),
}


@pytest.mark.parametrize("name", READ)
def test_where_figures_and_headings_agree_the_table_is_read(name):
    reading = read(READ[name])
    assert contents(reading) == TWO
    assert reading.remarks or name in (
        "both parts in one row",
        "footnotes in the header",
        "parts under each party",
    )


def test_a_full_stop_makes_no_second_district():
    table = READ["communes under merged cells"].replace(",Bach,", "Hill.,Bach,4")
    assert refusal(read, table).faults[0].choices == ("Hill.",)
    assert read(table, keep=("Hill.",)).election.districts == ("Hill", "Hill.", "Dale")


def test_a_slip_in_a_repeated_figure_is_a_fault():
    table = READ["candidates' and additional votes"].replace("300,446", "300,464")
    (fault,) = refusal(read, table).faults
    assert fault.cell == (8, 5)


# The table, and the answers that lead to TWO: those to one question go together.
ASKED = {
    "a sum": (wide(x=(8321, 7207)), [{"leave_out": ("x",)}]),
    "a sum, and a census beyond it": (wide(x=(15000, 13000), y=(8321, 7207)), [{"leave_out": ("x", "y")}]),
    "a census and round sums beside groups": (
        "district,seats,p,q,Ash_x,Ash_y,Elm_x,Elm_y\n"
        "Hill,4,15000,8400,5213,3,3108,1\nDale,3,13000,7300,2741,1,4466,2\n",
        [{"leave_out": ("p", "q")}],
    ),
    "nested sums": (
        wide(x=(8352, 7224), y=(31, 17), z=(8321, 7207)),
        [{"leave_out": ("x", "y", "z")}],
    ),
    "outside the total": (wide(x=(31, 17), Total=(8321, 7207)), [{"leave_out": ("x",)}]),
    "two columns of seats": (wide(fixed=(3, 1), extra=(1, 2)), [{"leave_out": ("fixed", "extra")}]),
    "shares": (wide(x=(62.6, 38.0), y=(37.4, 62.0)), [{"leave_out": ("x", "y")}]),
    "shares under one heading": (
        "district,seats,Ash,x,Elm,x\nHill,4,5213,62.6,3108,37.4\nDale,3,2741,38.0,4466,62.0\n",
        [{"leave_out": ("D", "F")}],
    ),
    "a district that is a sum": (wide() + "Shire;7;7954;7574\n", [{"leave_out": ("Shire",)}]),
    "a repeated figure": (long("x,votes", repeated), [{"leave_out": ("x",)}]),
    "a district's figure in each commune": (
        long("commune,votes", lambda votes, _: [f"Aa,{votes}", f"Bex,{votes}"]),
        [{"leave_out": ("commune",)}],
    ),
    "parts under unknown headings": (long("x,votes,y", in_parts), [{"votes_column": "votes+y"}]),
    "a plus sign in a heading": (long("Vorname,votes,y+z", in_parts), [{"votes_column": "votes+y+z"}]),
    "two years": (long("year,votes", lambda v, _: ["2001,5", f"2005,{v}"]), [{"where": ("year=2005",)}]),
    "two years under an unknown heading": (
        long("x,votes", lambda votes, _: ["2001,5", f"2005,{votes}"]),
        [{"where": ("x=2005",)}],
    ),
    "two years in a wide table": (
        "x,district,seats,Ash,Elm\n"
        "2001,Hill,4,1,2\n2001,Dale,3,3,4\n2005,Hill,4,5213,3108\n2005,Dale,3,2741,4466\n",
        [{"where": ("x=2005",)}],
    ),
    "two kinds of figure": (
        long("x,votes", lambda votes, _: ["early,5", f"final,{votes}"]),
        [{"where": ("x=final",)}],
    ),
    "letter case": (
        long("votes", lambda votes, _: [votes]).replace("3,Ash", "3,ASH"),
        [{"rename": ("Ash+ASH=Ash",)}],
    ),
    "a text for absent": (wide(Oak=("n.c.", "n.c.")), [{"absent": ("n.c.",)}]),
    "a row of seats without a name": (
        '"","Hill","Dale"\n"Ash",5213,2741\n"Elm",3108,4466\n"",4,3\n',
        [{"seats_column": "4"}],
    ),
    "stacked rows in unknown words": (
        "Partei;x;Hill;Dale\nSitze;;4;3\nAsh;p;5213;2741\n;q;3;1\nElm;p;3108;4466\n;q;1;2\n",
        [{"votes_column": "p"}],
    ),
    "a header of three lines": (
        "Gebiet;Sitze;Ash;;;;Elm;;;\n;;Erst;;Zweit;;Erst;;Zweit;\n;;Neu;Alt;Neu;Alt;Neu;Alt;Neu;Alt\n"
        "Hill;4;510;480;5213;470;300;320;3108;330\nDale;3;210;200;2741;190;400;380;4466;370\n",
        [{"votes_column": "Zweit Neu"}],
    ),
    "a column outside the groups": (
        "district,seats,x,Ash p,Ash q,Elm p,Elm q\nHill,4,99,5213,213,3108,108\nDale,3,91,2741,,4466,466\n",
        [{"votes_column": "p"}, {"leave_out": ("x",)}],
    ),
    "years under each party": (
        "district,seats,Ash 2019,Ash 2023,Elm 2019,Elm 2023\nHill,4,900,5213,80,3108\nDale,3,1,2741,2,4466\n",
        [{"votes_column": "2023"}],
    ),
    "unknown parts under each party": (
        "district,seats,Ash p,Ash q,Elm p,Elm q\nHill,4,5000,213,3000,108\nDale,3,2741,,4000,466\n",
        [{"votes_column": "p+q"}],
    ),
    "years under each district": (
        "party,Hill 2019,Hill 2023,Dale 2019,Dale 2023\n"
        "seats,4,4,3,3\nAsh,1,5213,2,2741\nElm,3,3108,4,4466\n",
        [{"votes_column": "2023"}],
    ),
    "a district's letter case": (
        long("votes", lambda votes, _: [votes]).replace("Dale,3,Elm", "DALE,3,Elm"),
        [{"rename": ("Dale+DALE=Dale",)}],
    ),
    "a district's letter case among its communes": (
        READ["communes under merged cells"].replace(",Bach,", "HILL,Bach,4"),
        [{"rename": ("Hill+HILL=Hill",)}],
    ),
    "one repeated figure": (
        long("Name,votes", lambda votes, _: [f"Ada,{votes}"]) + "Hill,4,Ash,Ben,5213\n",
        [{"leave_out": ("Name",)}],
    ),
    "a column of text": (wide(x=("calm", "windy")), [{"leave_out": ("x",)}]),
    "a long table in unknown words": (
        long("z", lambda votes, _: [votes]).replace("party", "y"),
        [{"party_column": "y"}, {"votes_column": "z"}],
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", ASKED)
def test_one_question_offers_the_answer_that_arrives(name):
    table, answers = ASKED[name]
    options = {}
    for answer in answers:
        (fault,) = refusal(read, table, **options).faults
        offered = {(remedy.setting, choice) for remedy in fault.remedies for choice in remedy.choices}
        for setting, values in answer.items():
            assert {
                (setting, value) for value in ([values] if isinstance(values, str) else values)
            } <= offered
        options |= answer
    assert contents(read(table, **options)) == TWO


@pytest.mark.parametrize(
    ("name", "keep", "hill"),
    [
        ("a sum", ("x",), {"x": 8321, "Ash": 5213, "Elm": 3108}),
        ("two columns of seats", ("fixed", "extra"), {"fixed": 3, "extra": 1, "Ash": 5213, "Elm": 3108}),
        ("a repeated figure", ("x",), {"Ash": 15639, "Elm": 9324}),
        ("a district's figure in each commune", ("commune",), {"Ash": 10426, "Elm": 6216}),
        ("two kinds of figure", ("x",), {"Ash": 5218, "Elm": 3113}),
        ("letter case", ("ASH",), {"Ash": 5213, "Elm": 3108}),
        (
            "years under each party",
            ("Ash 2019",),
            {"Ash 2019": 900, "Ash 2023": 5213, "Elm 2019": 80, "Elm 2023": 3108},
        ),
    ],
)
def test_the_other_answer_works_too(name, keep, hill):
    table = ASKED[name][0]
    assert refusal(read, table).faults[0].remedies[-1].choices == keep
    assert contents(read(table, keep=keep))["Hill"] == (4, hill)


def test_votes_without_their_additional_votes_get_a_prominent_notice():
    reading = read(READ["candidates' and additional votes"], votes_column="Kandidatenstimmen")
    assert contents(reading)["Hill"] == (4, {"Ash": 4692, "Elm": 2798})
    assert reading.remarks[0].prominent
    assert reading.remarks[0].remedies[0].choices == ("Kandidatenstimmen+Zusatzstimmen",)


@pytest.mark.parametrize(
    "name", ["candidates' and additional votes", "sub-lists by name", "communes by parties"]
)
def test_a_doubled_row_is_never_added(name):
    table = READ[name]
    (fault,) = refusal(read, table + table.splitlines()[1] + "\n").faults
    assert "twice" in fault.text()


def test_the_column_of_seats_may_be_in_their_own_table():
    seats = "Hill,4,1\nDale,3,2\n"
    assert refusal(read, PLAIN, district_seats=seats).faults[0].choices == ("B", "C")
    assert contents(read(PLAIN, district_seats=seats, seats_column="B")) == TWO


def test_a_feed_with_many_figures_needs_only_its_columns_named():
    table = (
        "kanton_nummer,kanton_bezeichnung,liste_nummer_bfs,liste_bezeichnung,partei_id,anzahl_gewaehlte,"
        "stimmen_liste,listen_staerke\n1,Hill,1,Oaks 2023,4,2,5000,60.1\n1,Hill,2,Young Oaks,4,0,213,2.5\n"
        "1,Hill,3,Elms,3,2,3108,37.4\n2,Dale,1,Elms,3,2,4466,62.0\n2,Dale,2,Oaks,4,1,2741,38.0\n"
    )
    columns = {
        "district_column": "kanton_bezeichnung",
        "party_column": "partei_id",
        "votes_column": "stimmen_liste",
    }
    assert contents(read(table, district_seats=SEATS, **columns)) == {
        "Hill": (4, {"4": 5213, "3": 3108}),
        "Dale": (3, {"4": 2741, "3": 4466}),
    }


@pytest.mark.parametrize("name", ["Partido Blanco", "Escaños en Blanco", "Razem", "SPOLU", "Sumar", "Vox"])
def test_a_party_may_be_named_with_such_words(name):
    assert contents(read(wide(**{name: (310, 150)})))["Hill"][1][name] == 310


def test_blank_votes_that_would_win_are_a_question():
    table = wide(Blanco=(6100, 4150))
    assert refusal(read, table).faults[0].choices == ("Blanco",)
    assert "Blanco" in read(table, keep=("Blanco",)).election.parties


def test_a_party_with_the_majority_everywhere_is_read():
    table = "district,seats,CSP,SP,FDP,GP\n" + "".join(
        f"D{row},5,{6100 + 97 * row * row},{1500 - 31 * row},{911 + row % 3 * 70},{420 + row % 2 * 53}\n"
        for row in range(6)
    )
    assert "CSP" in read(table).election.parties
    assert '"CSP"' in said(read(table))
    assert refusal(read, table.replace("CSP", "Skrá")).faults[0].choices == ("Skrá",)


def _account(table, options=ReadOptions()):  # noqa: B008 (it is frozen)
    return account_of([Grid("votes.csv", [row.split(";") for row in table.splitlines()])], options)


def test_the_account_reaches_as_far_as_the_question_and_its_choices_work():
    table = "Title\n" + wide(x=(8321, 7207), Leere=(3, 4))
    account = _account(table)
    assert (account.layout, account.header_rows, len(account.faults)) == ("districts-in-rows", (1,), 1)
    uses = [column.finding.use for column in account.columns]
    assert uses == ["districts", "seats", "in-doubt", "left-out", "party", "party"]
    doubt = account.columns[2]
    assert doubt.finding.why.text() == 'the figures are exactly the sum of "Ash" and "Elm"'
    options = {other.use: other.options for other in doubt.other_uses}
    settled = _account(table, options["left-out"])
    assert contents(settled.dossier) == TWO
    (undone,) = (other.options for other in settled.columns[2].other_uses if other.use == "party")
    assert undone == options["party"] == replace(ReadOptions(), keep=("x",))


def test_the_account_has_the_rows_that_are_parties_or_left_out():
    account = _account(
        "Partei;Hill;Dale\nSitze;4;3\nAsh;5213;2741\nLeere;1;2\nTotal;5213;2741\nQuelle: Amt\n"
    )
    assert [(row.index, row.finding.use) for row in account.rows] == [
        (1, "seats"),
        (2, "party"),
        (3, "left-out"),
        (4, "total"),
        (5, "left-out"),
    ]
