"""Follow the advice that a refusal prints, through the command and through the library, and arrive."""

import ast
import json
import re
import shlex
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import pytest

import biprop
from biprop import errors
from biprop.messages import LANGUAGES
from biprop.readers import load, trials
from tests.command import run
from tests.support.paths import ROOT, SHARED, needs_shared
from tests.support.sheet_cases import WIDE, read, refusal, workbook

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

SHEET_READER = ROOT / "biprop" / "readers" / "sheets"
LONG = "district,seats,party,votes\n"
SEATS = "district,seats\nNorth,3\nSouth,4\n"
ROWS = [line.split(",") for line in WIDE.splitlines()]
UNITS = "district,commune,seats,party,votes\n"
NORTH_SOUTH = (2, 2, 4000)


class Case(NamedTuple):
    content: str | bytes
    right: tuple[int, int, int]  # districts, parties and votes, added up by hand
    options: dict[str, str] = {}  # noqa: RUF012 (never changed)
    seats: str | None = None  # a table of the districts' seats that is given from the start


def units(*rows):
    """Three parties in North; the second has twice the first's votes, and the third three times."""
    lines = (
        f"North,{name},3,{party},{times * votes}\n"
        for name, votes in rows
        for times, party in enumerate(("Red", "Green", "Blue"), 1)
    )
    return UNITS + "".join(lines)


CASES = {
    "no seats": Case("district,Red,Green\nNorth,1200,\nSouth,700,2100\n", NORTH_SOUTH),
    "seats under an odd heading": Case(WIDE.replace("seats", "Grösse"), NORTH_SOUTH),
    "two columns of seats": Case("district,Sitze 2019,Sitze 2023,A,B\nX,1,2,600,300\n", (1, 2, 900)),
    "two rows of seats": Case(
        "party,N,S\nSitze 2019,1,2\nSitze 2023,3,4\nA,600,300\nB,200,700\n", (2, 2, 1800)
    ),
    "a large column beyond the blank votes": Case(
        "district,seats,Oak,Elm,Ash,blank,Posted\nX,3,611,307,203,9,402\nY,4,209,713,401,7,519\n",
        (2, 3, 2444),
    ),
    "a district's row twice": Case(WIDE + "South,4,700,2100\n", NORTH_SOUTH),
    "a nameless row of seats": Case(",North,South\nRed,1200,700\nGreen,,2100\n,3,4\n", NORTH_SOUTH),
    "seats both ways": Case("x,seats,A,B\nseats,,3,4\nC,3,500,300\nD,4,200,900\n", (2, 2, 1900)),
    "seats that differ": Case(
        LONG + "North,3,Red,1200\nSouth,1,Red,700\nSouth,2,Green,2100\nSouth,0,Blue,-\n", (2, 3, 4000)
    ),
    "seats on some rows": Case(
        LONG + "North,3,Red,1200\nSouth,2,Red,700\nSouth,2,Green,2100\nSouth,,Blue,10\n", (2, 3, 4010)
    ),
    "rows without seats": Case(WIDE + "Abroad,,5,6\nPost,,7,8\n", NORTH_SOUTH),
    "a further name to leave out": Case(
        WIDE + "Abroad,,5,6\nPost,,7,8\n", NORTH_SOUTH, {"leave_out": "Post"}
    ),
    "no districts": Case("seats,Nr,Red,Green\n3,7,1200,\n4,9,700,2100\n", NORTH_SOUTH),
    "an ambiguous number": Case(WIDE.replace("1200", "1.200"), NORTH_SOUTH),
    "a date for a name": Case(WIDE.replace("North", "01.02.2023"), NORTH_SOUTH),
    "a party that is a sum": Case("district,seats,X,Y,Z\nN,3,121,346,467\nS,4,700,211,911\n", (2, 2, 1378)),
    "a district called total": Case(WIDE + "Total Zug,7,1901,2100\n", (3, 2, 8001)),
    "the total of something else": Case(
        "district,seats,A,B,Total\nN,3,100,200,390\nS,4,400,700,1350\nW,2,500,300,990\n", (3, 2, 2200)
    ),
    "a party called ID": Case(
        "district,seats,Red,Green,ID\nNorth,3,1200,,700\nSouth,4,700,2100,300\n", (2, 3, 5000)
    ),
    "two sheets": Case(workbook(Old=[ROWS[0], ["North", 3, 50, 60]], New=ROWS), NORTH_SOUTH),
    "a sheet that is not there": Case(workbook(Votes=ROWS), NORTH_SOUTH, {"sheet": "Stimmen"}),
    "a column that is not there": Case(WIDE, NORTH_SOUTH, {"seats_column": "Sitze"}),
    "unknown headings": Case(
        "Wo,seats,Wer,Wieviel\nNorth,3,Red,1200\nSouth,4,Red,700\nSouth,4,Green,2100\n",
        NORTH_SOUTH,
        {"layout": "long"},
    ),
    "seats in the names, without a corner": Case(
        ";North (3 Sitze);South (4 Sitze)\nRed;1200;700\nGreen;;2100\n", NORTH_SOUTH
    ),
    "districts under an odd heading": Case(
        LONG.replace("district", "Wo") + "North,3,Red,1200\nSouth,4,Red,700\nSouth,4,Green,2100\n",
        NORTH_SOUTH,
    ),
    "units under an odd heading": Case(
        "district,Wo,seats,Red,Green\nNorth,Aa,3,1200,\nSouth,Bach,4,300,2000\nSouth,Cham,4,400,100\n",
        NORTH_SOUTH,
    ),
    "a column of text": Case(
        "district,seats,Red,Green,Wetter\nNorth,3,1200,,gut\nSouth,4,700,2100,nass\n", NORTH_SOUTH
    ),
    "text for absent": Case(WIDE.replace("1200,", "1200,k. L."), NORTH_SOUTH),
    "letter case": Case(LONG + "North,3,Red,1200\nSouth,4,RED,700\nSouth,4,Green,2100\n", NORTH_SOUTH),
    "lists with names of their own": Case(
        "district,seats,liste_bezeichnung,partei_id,votes\nNorth,3,Reds,4,900\nNorth,3,Young Reds,4,200\n"
        "North,3,Greens,13,100\nSouth,4,Rouges,4,700\nSouth,4,Verts,13,2100\n",
        NORTH_SOUTH,
    ),
    "districts a full stop apart": Case(
        LONG + "North,3,Red,1200\nNorth.,4,Red,700\nNorth.,4,Green,2100\n", NORTH_SOUTH
    ),
    "two years": Case(
        "year," + LONG + "2001,N,4,A,900\n2001,N,4,B,300\n2005,N,4,A,250\n2005,N,4,B,750\n", (1, 2, 1000)
    ),
    "two dates": Case(
        "Tag," + LONG + "1.3.2001,N,4,A,900\n1.3.2001,N,4,B,300\n1.3.2005,N,4,A,250\n1.3.2005,N,4,B,750\n",
        (1, 2, 1000),
    ),
    "seats in two columns": Case(
        "district,fest,frei,Red,Green\nNorth,2,1,1200,\nSouth,1,3,700,2100\n", NORTH_SOUTH, seats=SEATS
    ),
    "two figures for each party": Case(
        "district,seats,Red,,Green,\n,,first,second,first,second\nN,3,500,450,300,380\nS,4,200,260,900,810\n",
        (2, 2, 1900),
    ),
    "stacked rows": Case(
        "party,what,N,S\nseats,,3,2\nA,Stimmen,900,300\n,Zusatzstimmen,100,200\n,%,60.5,30.5\n"
        "B,Stimmen,500,800\n,Zusatzstimmen,50,70\n,%,39.5,69.5\n",
        (2, 2, 2500),
    ),
    "one figure on all rows of a list": Case(
        "district,seats,party,Wer,votes\nN,5,A,Ada,910\nN,5,A,Al,910\nN,5,B,Ben,590\nN,5,B,Cem,590\nN,5,B,Dora,590\n",
        (1, 2, 1500),
    ),
    "rows of candidates": Case(
        "district,seats,party,Vorname,votes\nN,5,A,Ada,500\nN,5,A,Al,410\nN,5,B,Ben,300\nN,5,B,Cem,290\n",
        (1, 2, 1500),
    ),
    "a unit that is a sum": Case(units(("A", 100), ("B", 250), ("C", 350)), (1, 3, 4200)),
    "a unit in every district": Case(
        "Kreis,Ort,Sitze,A,B\nX,Aa,3,500,100\nX,Post,3,50,20\nY,Bex,2,600,900\nY,Post,2,70,80\n", (2, 2, 2100)
    ),
    "a list called total": Case(
        "Kreis,Sitze,Partei,Liste,Stimmen\nX,3,A,A1,400\nX,3,A,Total Recall,500\nX,3,B,B1,300\n", (1, 2, 1200)
    ),
    "lists of two years": Case(
        "Kreis,Sitze,Partei,Liste,Stimmen\nX,3,A,A 2019,400\nX,3,A,A 2023,500\nX,3,B,B 2023,300\n",
        (1, 2, 800),
    ),
    "a doubled row": Case(LONG + "N,3,A,500\nN,3,B,300\nN,3,B,300\n", (1, 2, 800)),
    "a unit called total": Case(units(("A", 100), ("B", 250), ("Total Bach", 400)), (1, 3, 4500)),
    "districts of a region": Case("Kreis,Ort,Sitze,A,B\nX,a,1,500,100\nX,b,2,600,900\n", (2, 2, 2100)),
    "communes of one seat": Case("Kreis,Ort,Sitze,A,B\nX,a,1,500,100\nX,b,1,600,900\n", (1, 2, 2100)),
}
# The inputs as their publishers shaped them: the file of seats, and the right figures.
PUBLISHED = {
    "repeated-total.csv": (None, (1, 2, 1500)),
    "additional-votes.csv": (None, (1, 2, 2220)),
    "census-and-pairs.csv": ("valle-seats.csv", (2, 2, 9000)),
    "two-seat-columns.csv": ("hill-seats.csv", (2, 2, 15400)),
    "blank-and-void.csv": ("vale-seats.csv", (2, 2, 6200)),
    "unlabelled-ballots.csv": (None, (3, 2, 5800)),
    "former-seats.csv": (None, (2, 2, 4200)),
    "communes-by-parties.csv": (None, (2, 2, 4600)),
    "long-with-footnotes.csv": ("aa-seats.csv", (2, 2, 2500)),
    "plain-votes.csv": ("seats-in-two-columns.csv", (2, 2, 15400)),
    "unnamed-seat-row.csv": (None, (2, 2, 15400)),
    "bilingual-header.csv": (None, (1, 2, 1400)),
    "letter-case.csv": (None, (2, 2, 2500)),
    "two-years.csv": (None, (1, 2, 1000)),
    "text-for-absent.csv": ("vale-seats.csv", (2, 3, 6600)),
    "records.json": (None, (1, 2, 1200)),
    "stacked-rows.csv": (None, (2, 2, 2500)),
    "three-line-header.csv": ("auland-seats.csv", (2, 2, 2120)),
}


def saved(case):
    """The file, and the keywords that go with it."""
    Path("votes").write_bytes(case.content if isinstance(case.content, bytes) else case.content.encode())
    Path("seats.csv").write_text(case.seats or SEATS, "utf-8")
    return "votes", case.options | ({"district_seats": "seats.csv"} if case.seats else {})


def figures(text):
    districts, parties, votes = re.search(
        r"(\d+) districts?, (\d+) part\w+,.*? ([\d,.]+) votes?", text
    ).groups()
    return int(districts), int(parties), Fraction(votes.replace(",", ""))


def offers(text):
    """What each offer promises, and its line to paste."""
    return [(figures(gives), typed) for gives, typed in re.findall(r"(?m)^  (\S.*):\n    (.*)$", text)]


def by_command(file, keywords):
    """The figures of each result that the printed advice leads to."""
    words = ["allocate", file, "--rules", "plain", "--draw", "1"]
    words += [word for name, value in keywords.items() for word in ("--" + name.replace("_", "-"), value)]
    first = run(*words)
    if first.exit_code != 2:
        return [figures(first.stderr)]
    reached = []
    for promised, typed in offers(first.stderr):
        followed = run(*words, *shlex.split(typed), "--json")
        assert followed.exit_code in (0, 3), followed.stderr
        assert figures(followed.stderr) == promised
        assert len(json.loads(followed.stdout)["districts"]) == promised[0]
        reached.append(promised)
    if not reached and "--district-seats FILE" in first.stderr and "district_seats" not in keywords:
        return by_command(file, keywords | {"district_seats": "seats.csv"})
    return reached


def by_library(file, keywords):
    def shape(election):
        return (*election.votes.shape, pytest.approx(election.votes.sum().sum()))

    try:
        return [shape(biprop.read(file, **keywords))]
    except biprop.InputError as error:
        text = str(error)
    for promised, typed in offers(text):
        call = ast.parse(f"read({typed})", mode="eval").body
        added = {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}
        assert shape(biprop.read(file, **keywords | added)) == promised
    if not offers(text) and "district_seats=…" in text and "district_seats" not in keywords:
        return by_library(file, keywords | {"district_seats": "seats.csv"})
    return [promised for promised, _ in offers(text)]


@pytest.mark.slow
@pytest.mark.parametrize("follow", [by_command, by_library])
@pytest.mark.parametrize("name", CASES)
def test_every_offer_gives_what_it_promises_and_one_is_right(name, follow):
    assert CASES[name].right in follow(*saved(CASES[name]))


@pytest.mark.slow
@needs_shared
@pytest.mark.parametrize("follow", [by_command, by_library])
@pytest.mark.parametrize("name", PUBLISHED)
def test_published_files_are_read_or_their_advice_arrives(name, follow):
    folder, (seats, right) = SHARED / "inputs" / "reading", PUBLISHED[name]
    keywords = {"district_seats": str(folder / seats)} if seats else {}
    assert right in follow(str(folder / name), keywords)


def called(node):
    return getattr(node.func, "attr", getattr(node.func, "id", "")) if isinstance(node, ast.Call) else ""


def remedies_of_faults():
    """The file and line of each remedy that the sheet reader builds in a function that finds faults."""
    for path in SHEET_READER.glob("*.py"):
        for function in ast.walk(ast.parse(path.read_text("utf-8"))):
            calls = (
                [node for node in ast.walk(function) if called(node)]
                if isinstance(function, ast.FunctionDef)
                else []
            )
            if any(re.fullmatch("[Ff]ault|_?refus.*", called(call)) for call in calls):
                in_notices = {
                    node for call in calls if "notice" in called(call).lower() for node in ast.walk(call)
                }
                for call in set(calls) - in_notices:
                    if getattr(call.func, "id", "") in ("Remedy", "choose", "keep", "leave_out"):
                        yield path.name, call.lineno


def test_every_remedy_of_the_sheet_reader_has_a_case(monkeypatch):
    origins, build = {}, errors.Remedy.__init__

    def traced(remedy, *arguments, **keywords):
        build(remedy, *arguments, **keywords)
        callers = sys._getframe(1), sys._getframe(2)
        origins[id(remedy)] = (
            remedy,
            {(Path(frame.f_code.co_filename).name, frame.f_lineno) for frame in callers},
        )

    monkeypatch.setattr(errors.Remedy, "__init__", traced)
    monkeypatch.setattr(load, "with_offers", lambda error, *_: error)
    met = set()
    for case in CASES.values():
        file, keywords = saved(case)
        with pytest.raises(biprop.InputError) as refused:
            biprop.read(file, **keywords)
        for fault in refused.value.faults:
            met.update(*(origins[id(remedy)][1] for remedy in fault.remedies if id(remedy) in origins))
    wanted = set(remedies_of_faults())
    assert len(wanted) > 20
    assert not wanted - met, sorted(wanted - met)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell")
@pytest.mark.parametrize(
    "name", ["a b", 'The "Reds"', "L'Entente", "$HOME `x`!", "--help", "-", "a\\", "*;&(x)"]
)
def test_an_offer_survives_the_shell(name):
    file, _ = saved(Case(WIDE + '"' + name.replace('"', '""') + '",,5,6\n', NORTH_SOUTH))
    ((_, typed),) = offers(run("allocate", file).stderr)
    printed = subprocess.run(
        f"printf '%s\\n' {typed}", shell=True, capture_output=True, text=True, check=True
    )
    assert printed.stdout.splitlines() == ["--leave-out", name]
    assert by_command(file, {}) == by_library(file, {}) == [NORTH_SOUTH]


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_options_are_the_same_in_every_language(language):
    file, _ = saved(CASES["two years"])
    assert run("allocate", file, "--lang", language).stderr.endswith("\n    --where year=2005\n")


def test_the_offer_of_the_manual():
    page = (ROOT / "docs" / "reading-options.md").read_text("utf-8")
    assert (
        re.search(r"(?s)```text offer\n(.*?)```", page)[1]
        in run("allocate", saved(CASES["two years"])[0]).stderr
    )


def test_a_choice_that_leads_nowhere_is_dropped():
    error = refusal(read, "district,seats,party,votes,votes\nN,3,A,many,500\nN,3,B,few,300\n")
    assert error.faults[0].choices == ("E",)


def test_the_right_choice_stays_although_it_meets_a_typing_error():
    error = refusal(read, "district,seats,party,votes,votes\nN,3,A,9OO,500\nN,3,B,400,300\n")
    assert [offer.settings for offer in error.offers] == [(("votes_column", "E"),)]
    assert error.faults[0].choices == ("D", "E")


def test_equal_outcomes_are_offered_once():
    error = refusal(read, "district,seats,party,votes,votes\nN,3,A,500,500\nN,3,B,300,300\n")
    assert (len(error.offers), error.faults[0].choices) == (1, ("D", "E"))


def test_votes_are_not_offered_as_seats():
    assert refusal(read, "district,A,B,C\nN,900,500,400\nS,700,300,800\n").offers == ()


@pytest.mark.parametrize(("rows", "most"), [(2, 200), (2_000, 10), (10_000, 0)])
def test_the_search_has_a_budget_and_leaves_the_plain_advice(monkeypatch, rows, most):
    tried, attempt = [], trials._Search._try
    monkeypatch.setattr(trials._Search, "_try", lambda *arguments: tried.append(1) or attempt(*arguments))
    content = "a,b,c,d,e,f,g\n" + "".join(
        f"x{row},y{row},z{row},u{row},v{row},w{row},{row}\n" for row in range(rows)
    )
    error = refusal(read, content, layout="long")
    assert len(tried) <= most
    assert (error.offers, bool(error.faults[0].choices)) == ((), True)


@pytest.mark.parametrize("command", [["compare", "--with", "no-quorum"], ["simulate", "--runs", "2"]])
def test_where_rename_is_about_the_previous_election_the_advice_is_a_setting(command):
    words = [*command, saved(CASES["letter case"])[0], "--rules", "plain"]
    refused = run(*words).stderr
    assert "--rename" not in refused
    Path("election.toml").write_text("[reading]\n" + re.search(r'rename = \[.*?"]', refused)[0], "utf-8")
    followed = run(*words, "election.toml")
    assert (followed.exit_code, figures(followed.stderr)) == (0, NORTH_SOUTH)
