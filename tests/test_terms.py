"""One term for one notion, as the glossary in docs/rules.md has it, and one way to address the user."""

import re

import pytest

from biprop.messages import LANGUAGES, Message, catalogue
from tests.test_translations import AREAS

UNWANTED = {
    "de": r"ß|Zähleinheit|[Vv]orläufig|Endergebnis|Schlussergebnis|[Dd]efinitiv|Wahlbüro|wahlleitend"
    r"|Ersatzleute|\bRegion|\b[Ss]tärkste|\{party\} in \{|\b[Dd](?:u|ein\w*)\b",
    "fr": r"répartition (?:générale|supérieure|inférieure)|sous-répartition|clé électorale"
    r"|[Rr]ésultat final|[Cc]ercle|bureau électoral|vainqueur|[Ll]iste (?:la plus forte|gagnante)"
    r"|nombres d’électeurs|[Pp]réréglage|\{party\} à \{|\b(?:[Tt]u|ton|tes)\b",
    "it": r"[Rr]ipartizione (?:generale|superiore|inferiore)|[Cc]hiave elettorale|voti complementari|circolo"
    r"|[Cc]ircoscrizion|risultato finale|ufficio elettorale|[Ll]ista (?:più forte|vincente)|\{party\} a \{"
    r"|\b(?:[Tt]u|[Tt]u[oae]|[Tt]uoi|[Pp]uoi|[Vv]uoi|[Vv]ostr\w)\b",
}
# A sentence in the familiar form, the plural or the infinitive. Buttons, which end in no stop, may have that.
NOT_LEI = re.compile(
    r"(?:^|[.!?] )(?:(?:Us|Indic|Salv|Caric|Scaric|Controll|Verific|Elimin|Annull|Ripristin|Rinomin|Lasci)"
    r"(?:are|ate|ar[lng]\w+)|(?:Usa|Indica|Salva|Carica|Scarica|Controlla|Elimina|Lascia)\b"
    r"|(?:Scegl|Inser|Scriv|Corregg|Aggiung|Apr|Togl)(?:i|isci|ere|iere|ire|ete|iete|ite|[ei]r[lng]\w+))\b.*[.:]$"
)
COUNTED = {
    "en": "seats|votes",
    "de": "Sitzen?|Stimmen",
    "fr": "sièges|suffrages",
    "it": "seggi|voti",
}
# Where the count cannot be one.
ALWAYS_SEVERAL = {
    "controls.list_at_zero", "controls.candidates_at_zero",
    "controls.many_voters", "controls.few_voters", "controls.odd_share",
    "district_seats.leave_minimum", "district_seats.lifted", "district_seats.too_few_seats",
    "margins.because_divisors", "margins.then_swap", "simulate.missing",
    "law.too_many_seats", "law.tied_list", "numbers.most_seats", "protocol.open_seats",
    "statutes.other_size", "statutes.rest_by_majority", "statutes.too_small",
}  # fmt: skip


def entries(language):
    return {f"{area}.{key}": text for area in AREAS for key, text in catalogue(area, language).items()}


@pytest.mark.parametrize("language", UNWANTED)
def test_no_notion_has_a_second_term(language):
    found = {key: re.findall(UNWANTED[language], text) for key, text in entries(language).items()}
    assert {key: words for key, words in found.items() if words} == {}


def test_an_arrondissement_is_a_region_and_never_a_district():
    english = entries("en")
    with_it = [key for key, text in entries("fr").items() if "arrondissement" in text.lower()]
    assert with_it and [key for key in with_it if "region" not in english[key].lower()] == []


def test_italian_says_lei():
    assert NOT_LEI.search("Manca un nome. Inserirlo.") and NOT_LEI.search("Scegli un file.")
    assert [key for key, text in entries("it").items() if NOT_LEI.search(text)] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_count_of_seats_or_votes_has_a_singular(language):
    bare = re.compile(rf"\{{(?!(?:name|names|party|file)\}})\w+\}} (?:{COUNTED[language]})\b(?! pondérés)")
    assert {key for key, text in entries(language).items() if bare.search(text)} - ALWAYS_SEVERAL == set()


def test_a_name_needs_no_article():
    of_list = Message("common.list", party="EDU", district="Bezirk Andelfingen")
    assert Message("law.lower_option", lists=[of_list]).text("de") == (
        "der strittige Sitz für die Liste EDU (Bezirk Andelfingen)"
    )
    assert Message("law.party_option", party="EDU", more=1, fewer=0).text("de") == "EDU (1 Sitz statt 0)"
