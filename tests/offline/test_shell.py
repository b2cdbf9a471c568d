"""What only the file has to do: start, keep the work, cancel, print, and make no request."""

import io
import tomllib
import zipfile

import pytest
from playwright.sync_api import expect

from biprop.messages import LANGUAGES
from biprop.version import __version__
from tests.command import PLAIN, run
from tests.offline.tab import Visitor
from tests.support.browser import browser  # noqa: F401
from tests.support.paths import ROOT
from tests.web.test_night import UNITS, report
from tests.web.visitor import cell, download, follow, press, result, to_result, upload

WORDS = tomllib.loads((ROOT / "browser" / "shell" / "words.toml").read_text("utf-8"))
DATABASES = "async () => (await indexedDB.databases()).map(({ name }) => name)"
COUNT_CALLS = """{
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (...parts) {
    window.calls = (window.calls ?? 0) + 1;
    post.apply(this, parts);
  };
}"""
# So many lists that their margins take minutes.
SLOW = "\n".join(
    [",".join(["district", "seats", *(f"P{party}" for party in range(20))])]
    + [
        ",".join(map(str, [f"D{row}", 9, *(1000 + (row * 37 + party) ** 3 % 8009 for party in range(20))]))
        for row in range(70)
    ]
)


@pytest.fixture
def visitor(browser, built):  # noqa: F811
    visitor = Visitor(browser)
    yield visitor
    visitor.context.close()
    visitor.check(built.as_uri())


def warns_on_leaving(tab):
    leaving = "!dispatchEvent(new Event('beforeunload', { cancelable: true }))"
    return tab.shell.evaluate(leaving)


def test_every_word_exists_in_every_language_and_is_used():
    shell = "".join(path.read_text("utf-8") for path in (ROOT / "browser" / "shell").glob("*.[jh]*"))
    assert {key for key, texts in WORDS.items() if set(texts) != set(LANGUAGES)} == set()
    assert {key for key in WORDS if f'"{key}"' not in shell} == {"no_script"}  # which the build puts in


@pytest.mark.slow
def test_work_is_guarded_kept_only_on_request_and_forgotten(visitor, built):
    tab = visitor.open(built.as_uri())
    expect(tab.shell.locator("#bar")).to_contain_text(f"biprop {__version__}")
    assert not warns_on_leaving(upload(tab, "evening.csv", PLAIN))
    cell(tab, "Red in South").fill("710")
    assert warns_on_leaving(to_result(tab))
    download(tab, "Save the election")
    assert not warns_on_leaving(tab)
    cell(press(tab, "Votes"), "Red in North").fill("1201")
    assert warns_on_leaving(tab)
    assert tab.shell.evaluate(DATABASES) == []

    tab.shell.get_by_label("Keep my work").check()
    expect(tab.shell.locator("#keep-note")).to_contain_text("Untick to erase")
    assert not warns_on_leaving(tab)
    next_day = visitor.open(built.as_uri())
    tab.shell.close()
    with next_day.expect_event("load"):
        next_day.shell.get_by_role("button", name="evening.csv").click()
    assert result(press(next_day, "Result"))["votes"] == [["1201", None], ["710", "2100"]]

    next_day.shell.on("dialog", lambda dialog: dialog.accept())
    next_day.shell.get_by_label("Keep my work").click()
    expect(next_day.shell.locator("#keep-note")).not_to_contain_text("Untick")
    assert next_day.shell.evaluate(DATABASES) == []
    cell(press(next_day, "Votes"), "Red in North").fill("1202")
    assert warns_on_leaving(next_day)


@pytest.mark.slow
def test_a_long_night_is_restored_from_a_snapshot_and_named_while_it_is_unsaved(visitor, built):
    tab = visitor.open(built.as_uri())
    units = UNITS + "".join(f"South,Place {letter},4\n" for letter in "ABCDEFGHIJ")
    first = upload(follow(tab, "Start an election night"), "communes.csv", units).shell.url
    for at, letter in enumerate("ABCDEFGHIJ"):
        votes = report(f"Place {letter}", 100 + at, 200).replace("North", "South")
        last = upload(tab, f"{letter}.csv", votes, "#reports").shell.url
    upload(follow(tab, "Open another election"), "evening.csv", PLAIN)
    expect(tab.shell.locator("#keep-note")).to_contain_text("not saved (see the start page): communes.csv")

    tab.shell.get_by_label("Keep my work").check()
    tab.goto(last)
    tab.shell.add_init_script(COUNT_CALLS)
    tab.reload()
    expect(tab.locator("#progress")).to_have_text("10 of 13 have reported")
    assert tab.shell.evaluate("window.calls") == 3  # the start, the snapshot and the page
    upload(tab, "aa.csv", report("Aa", 700, 200), "#reports").goto(first)  # older than the snapshot
    expect(tab.locator("#progress")).to_have_text("11 of 13 have reported")


@pytest.mark.slow
def test_cancelling_loses_nothing(visitor, built):
    tab = upload(visitor.open(built.as_uri()), "large.csv", SLOW)
    cell(tab, "P0 in D0").fill("4907")
    press(to_result(tab), "Closest seats")
    expect(tab.shell.get_by_role("progressbar")).to_be_visible()
    tab.shell.get_by_role("button", name="Cancel").click()
    expect(tab.shell.locator("#trouble")).to_contain_text("was cancelled")
    expect(cell(press(tab, "Votes"), "P0 in D0")).to_have_value("4907")


@pytest.mark.slow
def test_it_publishes_what_the_command_does_prints_and_can_reach_nothing(visitor, built, tmp_path):
    tab = press(press(visitor.open(built.as_uri()), "Kantonsratswahl Zürich 2023"), "Result")
    files = zipfile.ZipFile(io.BytesIO(download(tab, "All files (ZIP)")))
    assert run("allocate", ROOT / "elections" / "zurich-2023", "--out", tmp_path).exit_code == 0
    for name in "result.json", "seats.csv", "report.html", "protocol.pdf":
        assert files.read(name) == (tmp_path / name).read_bytes(), name

    with visitor.context.expect_page() as opened:
        tab.get_by_text("to print it").click()
    expect(opened.value.locator("#verdict")).to_have_attribute("data-state", "passed")

    # Were there no policy, this would only read the file itself.
    breach = """address => new Promise((resolve) => {
      addEventListener("securitypolicyviolation", ({ effectiveDirective }) => resolve(effectiveDirective));
      window.fetch(address).catch(() => {});
    })"""
    visitor.check(built.as_uri())
    assert [frame.evaluate(breach, built.as_uri()) for frame in tab.frames] == ["connect-src"] * 3
    visitor.errors.clear()


@pytest.mark.slow
def test_whoever_cannot_start_is_told_why(browser, built, tmp_path):  # noqa: F811
    cut = tmp_path / "cut.html"
    cut.write_bytes(built.read_bytes()[: 2 * 10**6])
    with browser.new_page(java_script_enabled=False) as page:
        page.goto(cut.as_uri())
        assert all(text in page.inner_text("main") for text in WORDS["no_script"].values())
    with browser.new_page(locale="fr-CH") as page:
        page.goto(cut.as_uri())
        expect(page.locator("#refusal")).to_have_text(WORDS["cut_short"]["fr"])
        page.add_init_script("delete window.WebAssembly")
        page.reload()
        expect(page.locator("#refusal")).to_have_text(WORDS["too_old"]["fr"])
