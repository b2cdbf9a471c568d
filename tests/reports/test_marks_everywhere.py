"""What a reader must know stands wherever a part of the result can be read alone, and is set properly."""

import html
import io
import json
import re
from dataclasses import replace

import openpyxl
import pytest

from biprop.messages import LANGUAGES, Message
from biprop.model.changes import Changes
from biprop.model.dossier import Dossier
from biprop.model.election import Candidate, Election, Votes
from biprop.model.rules import Rules
from biprop.model.units import Ballots, CountingUnit
from biprop.reports import bundle, layout
from biprop.reports.html import report
from biprop.reports.html.environment import typeset
from biprop.reports.html.rows import ChartRow, row_chart
from biprop.reports.protocol import pdf
from biprop.reports.protocol.record import record
from biprop.reports.typography import isolated
from biprop.reports.workbook import report as workbook
from biprop.tasks.allocate import AllocateRequest, allocate
from tests.command import run, save
from tests.reports.test_protocol import SMALL, outcome, poppler
from tests.reports.test_protocol import pytestmark as needs_poppler
from tests.test_terms import entries

# Dorf's ballots do not add up, Weiler is outstanding, and nothing has come from East.
PARTIAL = Election(
    ("North", "South", "East"),
    ("Red", "Green"),
    (2, 2, 1),
    Votes.of([[100, 900], [300, 1200], [0, 0]]),
    units=(
        CountingUnit("North", "Dorf", votes={"Red": 100, "Green": 900}, ballots=Ballots(800, 521, 7, 3, 510)),
        CountingUnit("North", "Weiler", reported=False),
        CountingUnit("South", "Stadt", votes={"Red": 300, "Green": 1200}, ballots=Ballots(1200, 779)),
        CountingUnit("East", "Tal", reported=False),
    ),
).with_provenance(partial_count=True)
FINAL = Dossier(replace(SMALL, declared_final=True), Rules("swiss"))


def book(allocation, language="en"):
    return openpyxl.load_workbook(io.BytesIO(workbook.render(allocation, language)), data_only=True)


def test_a_district_names_its_outstanding_units_and_failed_controls():
    result = outcome(PARTIAL)
    cards = dict(re.findall('data-cautions="(.*?)">(.*?)</template>', report.render(result, "en")))
    assert "Weiler" in cards["district-north"] and "521" in cards["district-north"]
    assert "district-south" not in cards
    blocks = record(result, "en")["blocks"]
    at = next(at for at, block in enumerate(blocks) if block.get("text") == "North")
    assert "Weiler" in blocks[at + 1]["text"] and "521" in blocks[at + 2]["text"]


def test_the_protocol_ranks_the_parties_and_adds_up_what_is_reported():
    blocks = record(outcome(PARTIAL), "en")["blocks"]
    result, count = [block for block in blocks if block["kind"] == "table"][:2]
    assert [row[0] for row in result["rows"]] == ["Green", "Red"]
    assert count["totals"] == [["Total", "2,000", "1,300", "", "", "", "65.0"]]
    assert "Turnout: 65.0 %." in [block.get("text") for block in blocks]


def test_a_partial_workbook_agrees_with_the_report_and_marks_every_page():
    sheets = book(outcome(PARTIAL))
    assert [cell.value for cell in sheets["Result"][5]][:3] == ["Green", 3, 0.6]  # of five seats
    assert "…" in sheets["Seats"]["C7"].number_format and "East" in sheets["Seats"]["A2"].value
    headers = {sheet.oddHeader.right.text for sheet in sheets if sheet.sheet_state == "visible"}
    assert len(headers) == 1 and "Provisional result" in headers.pop()


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_recalculation_is_not_called_a_control(language):
    texts = {key: text for key, text in entries(language).items() if key.startswith("workbook.")}
    assert [key for key in texts if re.search("(?i)[ck]ontr[oô]l", texts[key])] == ["workbook.flag_control"]


def test_a_workbook_has_no_broken_heading_and_no_empty_column():
    people = (Candidate("North", "Red", "Keller", 500, 0),)
    sheets = book(outcome(replace(SMALL, candidates=people), "zug"), "de")
    assert [cell.value for cell in sheets["Kandidierende"][4]][-1] == "Stimmen"
    checks = sheets["Nachrechnung"]
    cell = next(cell for row in checks for cell in row if cell.value == "Stimmenstärkste Liste")
    assert checks.column_dimensions[cell.column_letter].width > len("Stimmenstärkste") + 1


def test_other_rules_are_a_change_by_hand():
    result = allocate(AllocateRequest(FINAL.with_rules(Rules("aargau"))))
    files = bundle.tables_and_charts(result, "en")
    label = Message("page.changed").text()
    assert b" changed-by-hand" in files["parties.csv"]
    assert all(label.encode() in files[name] for name in ("charts/seats.svg", "seats-notes.txt"))
    assert f'<b class="stamp">{label}</b>' in report.render(result, "en")
    assert book(result)["Result"]["A3"].value.endswith("CHANGED BY HAND")


@pytest.mark.parametrize(
    ("table", "own", "other"),
    [
        ("candidates", "district,party,name,votes\nA,Red,Abt,9\nA,Red,Bun,5\n", ("Bun,5", "Bun,15")),
        ("majority-seats", "district,party,seats\nIsle,Red,1\n", ("Red", "Blue")),
    ],
)
def test_final_lapses_where_an_option_replaces_the_members(table, own, other, tmp_path):
    def is_final(text):
        given = f"--{table}", save(tmp_path / "given.csv", text)
        return json.loads(run("allocate", tmp_path / "e", *given, "--json").stdout)["final"]

    save(tmp_path / "e" / "votes.csv", "district,seats,Red,Blue\nA,1,20,\n")
    save(tmp_path / "e" / "election.toml", "final = true")
    assert is_final(own)
    save(tmp_path / "e" / f"{table}.csv", own)
    assert is_final(own) and not is_final(own.replace(*other))


def test_the_operator_is_told_once_that_final_lapses():
    changes = Changes(left_out_parties=("Red",))
    for dossier in (
        FINAL.with_rules(Rules()),
        FINAL.changed(changes),
        FINAL.changed(changes).with_rules(Rules()),
    ):
        assert [notice.message.key for notice in dossier.advice] == ["page.final_lapsed"]
        assert not dossier.election.declared_final
    same = FINAL.with_rules(Rules("swiss"))
    assert same.election.declared_final and not same.advice


def test_two_counts_are_called_so_and_marked_in_every_file(tmp_path):
    for name, votes in ("first", 1200), ("second", 1250):
        save(tmp_path / name / "votes.csv", f"district,seats,Red,Green\nNorth,3,{votes},500\n")
        save(tmp_path / name / "election.toml", 'format = 1\ndate = "2027-04-04"\nrules = "swiss"\n')
    assert run("compare", tmp_path / "first", tmp_path / "second", "--out", tmp_path / "out").exit_code == 0
    for name in "summary", "parties", "lists":
        rows = (tmp_path / "out" / f"compare-{name}.csv").read_text("utf-8").splitlines()
        assert rows[1].startswith("Earlier count,") and rows[1].endswith(",provisional")
    page = html.unescape((tmp_path / "out" / "compare.html").read_text("utf-8"))
    assert Message("compare.behaviour_note").text() not in page


def test_a_name_from_right_to_left_ends_before_the_next_figure():
    assert isolated("حسن علي, 1970, כהן 3") == "حسن علي\u200e, 1970, כהן\u200e 3"
    assert typeset('<a title="כהן">כהן, 1</a>', "de") == '<a title="כהן">כהן\u200e, 1</a>'


@needs_poppler
def test_the_year_of_birth_stays_to_the_right_of_the_name():
    person = Candidate("North", "Red", "כהן", 500, 1, "1970")
    boxes = poppler(pdf.render(outcome(replace(SMALL, candidates=(person,))), "en"), "-bbox")
    year, name = (float(re.search(f'xMin="([0-9.]+)"[^>]*>[^<]*{word}', boxes)[1]) for word in ("1970", "ה"))
    assert name < year


def test_french_punctuation_stays_with_its_word():
    marked = "<p>« Oui » : 5 % ; non ?</p>"
    script = "<script>a ? b : c</script>"
    assert typeset(marked + script, "fr") == "<p>«~Oui~»~: 5~%~; non~?</p>".replace("~", "\u00a0") + script
    texts = [block.get("text") for block in record(outcome(SMALL), "fr")["blocks"]]
    assert "Les sièges sont répartis comme suit\u00a0: Green 2\u00a0; Red 2." in texts


def test_a_long_name_keeps_its_votes_and_its_letters():
    lines = layout.register(["List", "Name", "Votes"], [["Red", "von Keller-Meier " * 4, "500"]], 50)
    assert lines[2].startswith("Red") and lines[2].endswith("500") and max(map(len, lines)) <= 50
    assert "".join(lines).count("Keller-Meier") == 4
    ticks = [(0.5, "Freie Liste Lindach")]
    chart = row_chart("x", Message("margins.title"), [ChartRow("North", [])], "de", ticks=ticks)
    assert "Freie Liste Lindach" in chart.drawing


def test_a_party_has_one_name_and_its_votes_keep_theirs():
    for language, word in ("de", r"\bPartei(?!stimmen)"), ("it", r"(?i)(?<!voti di )\bpartit[oi]\b"):
        studies = (
            text for key, text in entries(language).items() if re.match("margins|compare|simulate", key)
        )
        assert [text for text in studies if re.search(word, text)] == []
    assert not [text for text in entries("de").values() if re.search("Listengruppe[-\u00ad]", text)]
