import re
from string import Formatter

import pytest

from biprop.messages import LANGUAGES, Message, catalogue
from biprop.resources import TEMPLATES
from tests.support.paths import ROOT

AREAS = sorted({path.stem for path in (TEMPLATES / "translations").glob("*/*.toml")})


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


@pytest.mark.parametrize("language", LANGUAGES[1:])
@pytest.mark.parametrize("area", AREAS)
def test_every_entry_is_translated_with_the_same_placeholders(area, language):
    english, translated = catalogue(area, "en"), catalogue(area, language)
    assert translated.keys() == english.keys()
    assert [key for key in english if placeholders(english[key]) != placeholders(translated[key])] == []


def test_every_key_in_the_source_and_the_templates_has_an_entry():
    pattern = re.compile(rf"""(?:Message|\bt)\(\s*["']({"|".join(AREAS)})\.([\w-]+)["']\s*[,)]""")
    files = [*(ROOT / "biprop").rglob("*.py"), *TEMPLATES.rglob("*.html")]
    used = {key for path in files for key in pattern.findall(path.read_text("utf-8"))}
    assert used
    assert [(area, entry) for area, entry in used if entry not in catalogue(area, "en")] == []


def test_lists_numbers_and_plurals_follow_the_language():
    assert Message("common.name", name=["A", "B", 12345]).text("de") == "A, B und 12’345"
    assert Message("common.name", name=["A, 1", "B", "C"]).text("fr") == "A, 1; B et C"
    assert "1 option after" in Message("lots.wrong_count", tie="t", count=1).text()
    assert "2 different options after" in Message("lots.wrong_count", tie="t", count=2).text()
