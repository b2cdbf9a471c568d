"""The commands in the README and the manual run as printed, and their links lead somewhere."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pytest

import biprop
from tests.command import run
from tests.readers import test_zurich_feed
from tests.support.paths import ROOT, SHARED

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
ZURICH = ROOT / "elections" / "zurich-2023"
# Other people's sample files, under the names that the manual gives them.
SAMPLES = {
    "export.csv": "onegov/zug-2018.csv",
    "information.xml": "ech-0252/zurich-test-information.xml.gz",
    "results.xml": "ech-0252/zurich-test-results.xml.gz",
}


def commands(page):
    """The web page's tests start `biprop serve`, and a block with a name has a test of its own."""
    fenced = re.findall(r"^```([^\n]*)\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)
    blocks = "".join(block for kind, block in fenced if " " not in kind)
    return re.findall(r"^biprop (?!serve).*", blocks, re.MULTILINE)


def pages_with(content):
    return pytest.mark.parametrize(
        "page", [page for page in PAGES if content(page)], ids=lambda page: page.name
    )


def provide(name):
    """Make the file that a command reads, from Zurich 2023."""
    if name in SAMPLES:
        if not SHARED.is_dir():
            pytest.skip("other people's sample files are not here")
        shutil.copy(SHARED / "formats" / SAMPLES[name], name)
    elif name in ("votes.csv", "seats.csv"):
        shutil.copy(ZURICH / name.replace("seats", "official-seats"), name)
    elif name in ("votes.xlsx", "tonight.xlsx"):
        votes = pd.read_csv(ZURICH / "votes.csv")
        if name == "tonight.xlsx":
            votes.iloc[12:, 2:] = None
        votes.to_excel(name, index=False)
    elif name == "population.csv":
        votes = pd.read_csv(ZURICH / "votes.csv")
        votes.assign(population=votes.seats * 8600 + votes.index)[["district", "population"]].to_csv(
            name, index=False
        )
    elif name == "feed.json":
        Path(name).write_bytes(test_zurich_feed.feed(test_zurich_feed.zurich()))
    elif name.endswith("report.xlsx"):
        assert run("allocate", ZURICH, "--out", Path(name).parent).exit_code == 0


@pytest.mark.slow
@pages_with(commands)
def test_the_commands_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "elections", "elections")
    for line in commands(page):
        words = shlex.split(line, comments=True)[1:]
        for word in words:
            if not Path(word).exists():
                provide(word)
        few_runs = ["--runs", 50] if words[0] == "simulate" else []
        result, status = run(*words, *few_runs), re.search(r"# status (\d)", line)
        assert result.exit_code == (int(status[1]) if status else 0), f"{line}\n{result.stderr}"


@pages_with(lambda page: ">>>" in page.read_text("utf-8"))
def test_the_python_examples_run(page):
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert attempted and not failed


def scripts(page):
    return re.findall(r"^```python\n(?!>>>)(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.slow
@pages_with(scripts)
def test_the_python_scripts_give_tables(page, monkeypatch):
    simulate = biprop.simulate
    monkeypatch.setattr(
        biprop, "simulate", lambda *given, **options: simulate(*given, **options | {"runs": 20})
    )
    votes, before = (
        pd.read_csv(ZURICH.with_name(f"zurich-{year}") / "votes.csv", index_col=0) for year in (2023, 2019)
    )
    seats, seats_before = votes.pop("seats"), before.pop("seats")
    names = {"biprop": biprop, "votes": votes, "seats": seats, "district_seats": seats}
    names |= {
        "tonight": votes.iloc[:12].reindex(votes.index),
        "votes_2019": before,
        "seats_2019": seats_before,
    }
    for script in scripts(page):
        exec(script, names)
        assert set(names["table"].party) == set(votes.columns)


def test_links_and_paths_exist():
    for page in PAGES:
        text = page.read_text("utf-8")
        links = [page.parent / link for link in re.findall(r"\]\((?!http)([^)#]+)", text)]
        paths = [ROOT / path for path in re.findall(r"`((?:biprop|tests|benchmarks)/[\w./-]+)`", text)]
        assert [path for path in links + paths if not path.exists()] == [], page.name


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_links_to_sections_find_their_heading():
    for page in PAGES:
        links = re.findall(r"\]\((?!http)([^)#]*)#([^)]+)", page.read_text("utf-8"))
        lost = [(path, to) for path, to in links if to not in anchors(page.parent / (path or page.name))]
        assert lost == [], page.name


def test_ci_runs_the_two_commands_of_the_readme():
    readme, script = (ROOT / "README.md").read_text("utf-8"), (ROOT / ".ci" / "run").read_text("utf-8")
    setups = re.findall(r"^python3 -m venv .*", readme, re.MULTILINE)
    assert len(setups) == 2
    assert all(step in script for setup in setups for step in setup.split(" && "))
