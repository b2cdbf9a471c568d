import tomllib

import pytest

from biprop import Rules
from biprop.law.presets import presets
from biprop.messages import LANGUAGES
from tests.command import flowing, run, save


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_overview_lists_every_preset_once_in_80_columns(language):
    lines = run("rules", "--lang", language).stdout.splitlines()
    assert [name for line in lines if (name := line.partition("  ")[0]) in presets()] == list(presets())
    assert max(map(len, lines)) <= 80


def test_a_preset_states_its_rules_its_statute_the_date_and_how_sure_we_are():
    text = flowing(run("rules", "zug").stdout)
    for words in (
        "3% of all voter numbers",
        "BGS 131.1, §§52a–52g",
        "2026-01-01",
        "unofficial copy",
        "October 2025",
    ):
        assert words in text


@pytest.mark.parametrize("name", presets())
def test_the_printed_keys_are_a_rules_file_for_the_same_rules(name):
    keys = tomllib.loads(run("rules", name).stdout.rpartition("─")[2])
    assert Rules(**keys) == Rules(name)


def test_a_rules_file_is_explained_too():
    stdout = run("rules", save("mine.toml", 'base = "uri"\ntotal_quorum = 2.5')).stdout
    assert "uri, with total_quorum changed" in stdout
    assert "at least 2.5% of all votes" in stdout


def test_an_unknown_preset_gives_status_2_and_a_suggestion():
    result = run("rules", "graubunden")
    assert result.exit_code == 2
    assert 'Did you mean "graubuenden"?' in result.stderr
