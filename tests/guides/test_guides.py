"""The guides name what the page names, and their steps work in both languages."""

import re
import tomllib
from collections import defaultdict
from functools import cache

import pytest

from biprop.messages import catalogue
from biprop.resources import TEMPLATES
from tests.guides import journalist, official
from tests.guides.reader import Reader, window
from tests.support.browser import browser, tabs  # noqa: F401
from tests.support.paths import ROOT
from tests.web.visitor import address  # noqa: F401

DOCS = ROOT / "docs"
GUIDES = {
    official: {"en": DOCS / "officials.md", "de": DOCS / "de" / "wahlbuero.md"},
    journalist: {"en": DOCS / "journalists.md", "de": DOCS / "de" / "medien.md"},
}
each_guide = pytest.mark.parametrize("steps", GUIDES, ids=["official", "journalist"])
each_language = pytest.mark.parametrize("language", ["en", "de"])


@cache
def keys_by_wording(language):
    """Of the page, and of the offline edition's bar."""
    keys = defaultdict(set)
    for file in (TEMPLATES / "translations" / language).glob("*.toml"):
        for entry, text in catalogue(file.stem, language).items():
            keys[text].add(f"{file.stem}.{entry}")
    for entry, texts in tomllib.loads((ROOT / "browser/shell/words.toml").read_text("utf-8")).items():
        keys[texts[language]].add(entry)
    return dict(keys)


def labels(guide):
    return [" ".join(bold.split()) for bold in re.findall(r"\*\*([^*]+)\*\*", guide.read_text("utf-8"))]


def pictures(guide):
    links = re.findall(r"!\[[^]]+\]\((.+?)\)", guide.read_text("utf-8"))
    return {(guide.parent / link).resolve() for link in links}


@each_guide
@each_language
def test_every_bold_label_is_on_the_page(steps, language):
    named = labels(GUIDES[steps][language])
    assert named and [label for label in named if label not in keys_by_wording(language)] == []


@each_guide
def test_both_languages_name_the_same_controls_in_the_same_order(steps):
    english, german = keys_by_wording("en"), keys_by_wording("de")
    pairs = zip(labels(GUIDES[steps]["en"]), labels(GUIDES[steps]["de"]), strict=True)
    assert [(en, de) for en, de in pairs if not english[en] & german[de]] == []


@each_guide
def test_the_german_is_swiss(steps):
    assert "ß" not in GUIDES[steps]["de"].read_text("utf-8")


def test_the_pictures_are_all_shown_and_stay_small():
    files = set((DOCS / "pictures").resolve().rglob("*.png"))
    assert files == {
        file for guides in GUIDES.values() for guide in guides.values() for file in pictures(guide)
    }
    assert sum(file.stat().st_size for file in files) < 2_000_000


@pytest.mark.slow
@each_guide
@each_language
def test_the_steps_work_and_give_the_guides_pictures(steps, language, tabs, address):  # noqa: F811
    reader = Reader(tabs.open(address, **window(language)), language)
    steps.follow(reader)
    assert reader.pictures.keys() == {file.stem for file in pictures(GUIDES[steps][language])}
