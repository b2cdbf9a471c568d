"""Margins as text for the terminal: the closest calls first, the table of all lists last."""

from biprop.analysis.margins.changes import Change
from biprop.analysis.margins.study import Study
from biprop.law.allocation import Allocated
from biprop.messages import Message
from biprop.reports import layout
from biprop.reports.layout import Printer, Sentence
from biprop.reports.margins.wording import Wording
from biprop.reports.terminal import head

_CALLS = _SURPRISES = 5


def render(study: Study, language: str = "en", width: int = 80) -> list[str]:
    out, words = Printer(language, width, "command"), Wording(study.result, language)
    calls = out.paragraphs([words.headline(study)]) + out.paragraphs(
        map(words.call, study.calls[:_CALLS]), "- "
    )
    return [
        *head(study.result, out),
        *out.section("margins.calls", calls),
        *out.section("margins.extra", _extra_seats(study, words, out)),
        *out.section("margins.surprises", out.paragraphs(_surprises(study, words), "- ")),
        *out.section("margins.lists", _lists(study, out)),
    ]


def _extra_seats(study: Study, words: Wording[Allocated], out: Printer) -> list[str]:
    parties, party_seats, rows = study.result.election.parties, study.result.party_seats or (), []
    for extra in study.extra_seats:
        first, *others = words.where(extra)
        figures = out.number(party_seats[extra.party]), out.number(extra.ways[0].votes) if extra.ways else "–"
        rows.append([parties[extra.party], *figures, first, words.at_whose_cost(extra)])
        rows += [["", "", "", f"{words.text('common.or')} {other}", ""] for other in others]
    header = out.words("margins.column_party", "margins.column_seats", "margins.column_gain")
    header += out.words("margins.column_where", "margins.column_cost")
    return layout.table(header, rows, out.width, left=(0, 3, 4)) if rows else []


def _surprises(study: Study, words: Wording[Allocated]) -> list[Sentence]:
    sentences: list[Sentence] = [*map(words.surprise, study.surprises[:_SURPRISES])]
    if len(study.surprises) > _SURPRISES:
        sentences.append(Message("margins.more_surprises", count=len(study.surprises) - _SURPRISES))
    return sentences or [Message("margins.no_surprise")]


def _lists(study: Study, out: Printer) -> list[str]:
    election, rows = study.result.election, []
    for margin in study.margins:
        figures = out.number(election.votes[margin.cell]), out.number(int(study.result.seats[margin.cell]))
        changes = (
            out.number(change.votes) + _mark(change) if change else "– "
            for change in (margin.gain, margin.loss)
        )
        rows.append([*election.list_name(margin.cell), *figures, *changes])
    header = out.words("margins.column_district", "margins.column_party", "margins.column_votes")
    header += out.words("margins.column_seats", "margins.column_gain", "margins.column_loss")
    notes = out.words("margins.meaning", "margins.legend", "margins.details")
    return layout.table(header, rows, out.width, left=(0, 1)) + out.notes(notes)


def _mark(change: Change) -> str:
    if change.outcome == "seats-move":
        return "*" if change.party_moves else " "
    return "?" if change.outcome == "lot-needed" else "!"
