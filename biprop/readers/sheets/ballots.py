"""Which of a report's ballot figures a heading names. A doubtful one names none, lest a control misfire."""

from collections.abc import Iterable
from dataclasses import replace

from biprop.model.units import BALLOT_FIGURES
from biprop.readers.grids.numbers import is_figure
from biprop.readers.sheets import keywords
from biprop.readers.sheets.keywords import words
from biprop.readers.sheets.survey import Heading
from biprop.readers.sheets.table import SheetTable, without_footnotes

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


def figures_beside(table: SheetTable) -> tuple[SheetTable, dict[Heading, str]]:
    """The table proper, and the rows above and below it that are a label with a figure."""
    survey, rows = table.survey, list(table.rows)
    found = dict(filter(None, (_labelled(table, row) for row in range(survey.header_rows[0]))))
    # Elsewhere such a row lies in the table's own columns, and is read with it.
    is_outside = table.columns[0].role in (keywords.Role.DISTRICT, keywords.Role.UNIT) or survey.is_part
    while is_outside and table.columns[2:] and rows[1:] and (below := _labelled(table, rows[-1])):
        if below[0].at[1] != table.columns[0].at[1] or not _is_no_party(below[0]):
            break
        found[below[0]] = below[1]
        rows.pop()
    found = dict(sorted(found.items(), key=lambda pair: pair[0].at))
    return table if rows == table.rows else replace(table, rows=without_footnotes(survey, rows)), found


def _labelled(table: SheetTable, row: int) -> tuple[Heading, str] | None:
    survey = table.survey
    filled = {column: cell for column, cell in enumerate(survey.grid.rows[row]) if cell}
    cells = list(filled.values())
    cells = [part.strip() for part in cells[0].split(":")] if len(cells) == 1 else cells
    if len(cells) != 2 or not is_figure(cells[1]) or survey.keeps(cells[0]):
        return None
    label = survey.heading(cells[0].rstrip(": "), (row, min(filled)))
    is_wanted = _is_no_party(label) or any(_KINDS.get(word) for word in words(label.text))
    return (label, cells[1]) if is_wanted and not survey.drops(label) else None


def _is_no_party(label: Heading) -> bool:
    return label.role in (keywords.Role.OTHER, keywords.Role.SHARE) or bool(ballot_lines([label]))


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
