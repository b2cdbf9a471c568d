"""Unfinished work, the official's particulars and the questions beside the result, without a script."""

import io
import json
import re
import threading
from pathlib import Path

import pytest
from werkzeug.exceptions import RequestTimeout

from biprop.readers.inputs import Document
from biprop.tasks.remembered import remembered
from biprop.tasks.source import Source
from biprop.web.app import create_app
from biprop.web.draft import Draft
from tests.command import IMPOSSIBLE, PLAIN
from tests.web.no_script import OWN, PIXEL, Fields, Visit
from tests.web.visitor import TIED

WORK = "election.work.json"


def reopened(visit):
    return Visit({WORK: visit.get(WORK).data})


def test_a_typed_table_is_the_input_and_no_change_to_one():
    visit = Visit(empty="", districts=3, parties=3)
    assert "to settle" not in visit.text and "has no votes yet" in visit.send(go="rules").text
    cells = {"c-0-2": "Red", "c-0-4": "Green", "c-1-0": "North", "c-1-1": "3", "c-1-2": "20", "c-1-4": "10"}
    stored = visit.send(cells).allocate().result()
    assert (stored["parties"], stored["seats"]) == (["Red", "Green"], [[2, 1]])
    assert "Changed by hand" not in visit.get("report.html").text


def test_work_is_saved_while_the_file_is_unread_and_while_the_table_has_a_fault():
    visit = Visit({"votes.csv": PLAIN.replace("1200", "many").replace("700", "few")})
    visit = reopened(visit.send({"c-1-2": "1200"}))
    assert visit.page == "file" and "few" in visit.text and "many" not in visit.text
    visit = reopened(visit.send({"c-2-2": "700"}).send({"c-2-3": "21oo"}, title="Council", go="rules"))
    assert (Fields(visit.html).values["c-2-3"], Fields(visit.html).values["title"]) == ("21oo", "Council")
    assert visit.send({"c-2-3": "2100"}).allocate().result()["seats"] == [[3, 0], [0, 4]]


def test_work_that_was_saved_by_an_earlier_release_opens():
    stored = Path(__file__).parents[1] / "compatibility" / "work-1" / WORK
    result = Visit({WORK: stored.read_bytes()}).send(go="result").result()
    assert (result["title"], result["seats"], len(result["lots"])) == ("Council", [[1, 0], [0, 1]], 1)


@pytest.mark.parametrize("damage", [lambda data: data[:-9], lambda data: data.replace(b'"77"', b'"78"')])
def test_damaged_work_is_refused(damage):
    data = Visit({"votes.csv": PLAIN}).send({"c-1-2": "77"}).get(WORK).data
    assert "election.work.json: This saved election is damaged" in Visit({WORK: damage(data)}).text


def test_a_recorded_lot_is_confirmed_and_no_id_shows():
    visit = Visit({"votes.csv": TIED}).allocate()
    assert Fields(visit.html).ties[0] not in visit.text
    assert "The outcome is recorded. The lot fell on" in visit.record("1").text
    assert "The outcome is recorded" not in visit.send(go="what-if").text


def test_saving_an_impossible_election_still_works_once_a_fault_is_typed_into_it():
    visit = Visit({"votes.csv": IMPOSSIBLE}).allocate().send({"c-1-2": "1oo"}, go="election.json")
    assert Fields(Visit({WORK: visit.html}).html).values["c-1-2"] == "1oo"


def test_the_particulars_reach_the_report_and_outlast_the_other_forms():
    visit = Visit({"votes.csv": PLAIN}).allocate()
    assert "lacks the election’s title or date" in visit.text and visit.get("report.xlsx").status_code == 200
    visit.send(go="about").send(logo=(io.BytesIO(b"<svg/>"), "logo.svg"), authority="Chancellery", done="")
    assert visit.page == "about" and "logo.svg" in visit.text
    entered = {
        "place-0": "2",
        "place-1": "1",
        "signatories": "Chair\r\n\r\nClerk",
        "appeal": "Within 3 days.",
    }
    visit.send(entered, logo=(io.BytesIO(PIXEL), "logo.png"), title="Council", date="2027-03-07", done="")
    assert "lacks" not in visit.text and "right of appeal" not in visit.text
    saved = visit.send(go="votes").send({"c-1-2": "1201"}, go="result").get("election.json").data
    again = Visit({"election.json": saved}).send(go="about")
    values = Fields(again.html).values
    assert [values[key] for key in ("place-0", "place-1", "signatories")] == ["2", "1", "Chair\nClerk"]
    assert values["authority"] == "Chancellery" and 'src="data:image/png' in again.html


def test_the_tables_and_charts_come_singly_and_without_the_protocol_being_made(monkeypatch):
    monkeypatch.setattr("biprop.reports.protocol.pdf.render", lambda *_: pytest.fail("not asked for"))
    visit = Visit({"votes.csv": PLAIN}).send(title="Council", date="2027-03-07").allocate()
    names = re.findall(r'href="[^"]*/result-files\?file=([^"]*)"', visit.html)
    files = {name: visit.get(f"result-files?file={name}").text for name in names}
    assert "Green" in files["parties.csv"] and "elected.csv" not in files
    assert any(name.startswith("charts") and "<svg" in text for name, text in files.items())


def test_a_notice_for_the_operator_is_on_the_page_and_not_in_the_report():
    visit = Visit({"votes.csv": PLAIN}).allocate()
    assert "right of appeal" in visit.text and "right of appeal" not in visit.get("report").text


def test_a_merger_is_compared_and_no_choice_can_name_a_file(tmp_path):
    (tmp_path / "rules.toml").write_text('base = "zug"\n')
    votes = "district,seats,A,B,C\nNorth,1,40,35,25\n"
    visit = Visit({"votes.csv": votes}).allocate().send(go="compare")
    assert "at least two parties" in visit.send({"compare:merge": "B"}, run="").text
    visit.send({"compare:merge": ["B", "C"], "compare:with": str(tmp_path / "rules.toml")}, run="")
    sides = json.loads(visit.get("compare-files?file=compare.json").data)["sides"]
    assert [side["kind"] for side in sides] == ["result", "merger"]
    assert b"B+C,1,1" in visit.get("compare-files?file=compare-parties.csv").data
    assert "<iframe" in visit.html and "<iframe" not in visit.send(go="result").send(go="compare").html
    assert Fields(visit.html).values.getlist("compare:merge") == ["B", "C"]


def test_a_previous_election_that_cannot_be_read_loses_no_choice():
    visit = Visit({"votes.csv": PLAIN}).allocate().send(go="compare")
    visit.send({"compare:quorum": "4"}, previous=(io.BytesIO(b"%PDF-1.7"), "2019.pdf"), run="")
    assert "2019.pdf: A PDF cannot be read" in visit.text
    assert Fields(visit.html).values["compare:quorum"] == "4"


def test_a_projection_without_the_previous_election_names_its_field():
    visit = Visit({"votes.csv": "district,seats,Red,Green\nNorth,3,12,9\nSouth,4,,\n"}).allocate()
    assert "“Previous election”" in visit.send(go="simulate").send(run="").text


def test_slow_work_is_done_once_and_nobody_waits_for_a_browser_that_has_left():
    began, may_end, calls = threading.Event(), threading.Event(), []

    @remembered(2)
    def work(name):
        calls.append(name)
        if name == "slow":
            began.set()
            may_end.wait(60)
        return name

    (first := threading.Thread(target=work, args=["slow"])).start()
    began.wait(60)
    left = {"waitress.client_disconnected": lambda: True}
    with (app := create_app(8000)).test_request_context(OWN, environ_overrides=left):
        app.preprocess_request()
        with pytest.raises(RequestTimeout):
            work("slow")
    assert work("quick") == "quick"
    may_end.set()
    assert (work("slow"), calls) == ("slow", ["slow", "quick"])
    first.join()


def test_candidates_count_towards_the_memory():
    def size(count):
        rows = "".join(f"North,Red,Name {number},1\n" for number in range(count))
        candidates = Document("candidates.csv", f"district,party,name,votes\n{rows}".encode())
        draft = Draft(Source((Document("votes.csv", PLAIN.encode()), candidates)))
        return sum(size for _, size in draft.parts()) - len(candidates.data)

    assert size(110) - size(10) > 100 * 300
