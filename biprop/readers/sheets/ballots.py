"""Which of a report's ballot figures a heading names. A doubtful one names none, lest a control misfire."""

from collections.abc import Iterable

from biprop.model.units import BALLOT_FIGURES
from biprop.readers.sheets import keywords
from biprop.readers.sheets.keywords import words
from biprop.readers.sheets.survey import Heading

_KINDS = {
    word: kind
    for kind, vocabulary in {
        "ballots": "ballot ballots wahlzettel stimmzettel bulletins schede",
        "votes": "votes stimmen suffrages voix voti linien zeilen lines",
        "blank": "blank empty leer leere blancs blanches bianche bianchi bianco",
        "invalid": "invalid spoilt spoiled void ungultig ungultige ungueltig ungueltige nuls nulle nulli",
        "valid": "valid gultig gultige gueltig gueltige valables valides valide validi",
        "received": "received cast eingegangene eingegangen eingelegte eingelegt abgegebene rentres deposes "
        "rientrate deposte",
        "eligible": "electorate eligible registered wahlberechtigte stimmberechtigte "
        "inscrits iscritti diritto",
        "blank votes": "leerstimmen",
        "": "total totale voters electeurs elettori aventi",
    }.items()
    for word in vocabulary.split()
}
_FIGURES = {
    frozenset(kinds): figure
    for figure, *kinds in (
        ("eligible_voters", "eligible"),
        ("received", "received", "ballots"),
        ("blank", "blank", "ballots"),
        ("invalid", "invalid", "ballots"),
        ("valid", "valid", "ballots"),
        ("blank_votes", "blank", "votes"),
        ("blank_votes", "blank votes"),
        ("blank_votes", "blank", "invalid", "votes"),
        ("void_votes", "invalid", "votes"),  # these count for no list either
    )
}
_OF_NO_LIST = (*keywords.BLANK, "vereinzelte", "ohne", "sans", "senza", "vergebene")


def ballot_lines(lines: Iterable[Heading]) -> dict[str, list[Heading]]:
    """For each of the `BALLOT_FIGURES` that is certain, the rows or columns that add up to it.

    >>> lines = [Heading(text, (0, 0), keywords.Role.OTHER) for text in ("Gültige Wahlzettel", "Leere")]
    >>> list(ballot_lines(lines))
    ['valid']
    """
    found: dict[str, list[Heading]] = {}
    doubtful = set()
    for line in lines:
        if keywords.role_of(line.text) is keywords.Role.SHARE:
            continue
        kinds = {_KINDS.get(word, "unknown") for word in words(line.text)} - {""}
        if figure := _FIGURES.get(frozenset(kinds)):
            found.setdefault(figure, []).append(line)
        elif "ballots" in kinds:  # as "ungültig eingelegte Wahlzettel", which are further invalid ones
            doubtful |= kinds & {"blank", "invalid"}
        elif keywords.mentions(line.text, _OF_NO_LIST) and ("votes" in kinds or len(words(line.text)) == 1):
            doubtful.add("blank_votes")
    if "blank_votes" in found and any(len(own) > 1 for name, own in found.items() if "votes" in name):
        doubtful.add("blank_votes")
    certain = {name: own for name, own in found.items() if len(own) == 1 and name not in doubtful}
    if "blank_votes" in certain:
        certain["blank_votes"] += certain.get("void_votes", [])
    return {name: certain[name] for name in BALLOT_FIGURES if name in certain}
