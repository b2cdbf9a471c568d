"""Margins as text for the terminal: the closest calls first, the table of all lists last."""

from collections.abc import Iterable
from dataclasses import dataclass

from biprop.analysis.margins.changes import Change
from biprop.analysis.margins.study import Study
from biprop.law.allocation import Allocated
from biprop.messages import Message, number_text
from biprop.reports import layout
from biprop.reports.margins.wording import Wording
from biprop.reports.terminal import Page

_CALLS = _SURPRISES = 5


def render(study: Study, language: str = "en", width: int = 80) -> list[str]:
    head, own = Page(study.result, language, width), _Sections(study, Wording(study.result, language), width)
    parts = [head.title, head.warnings, own.calls, own.extra_seats, own.surprises, own.lists]
    return [line for part in parts for line in part()][1:]


@dataclass(frozen=True)
class _Sections:
    study: Study
    words: Wording[Allocated]
    width: int

    def calls(self) -> list[str]:
        study, words = self.study, self.words
        calls = self._items(map(words.call, study.calls[:_CALLS]))
        return self._heading("margins.calls") + self._items([words.headline(study)], bullet="") + calls

    def extra_seats(self) -> list[str]:
        words, result = self.words, self.study.result
        if not self.study.extra_seats or result.party_seats is None:
            return []
        rows = []
        for extra in self.study.extra_seats:
            seats, (first, *others) = result.party_seats[extra.party], words.where(extra)
            figures = number_text(seats, words.language), self._votes(extra.ways[0] if extra.ways else None)
            rows.append([result.election.parties[extra.party], *figures, first, words.at_whose_cost(extra)])
            rows += [["", "", "", f"{words.text('common.or')} {other}", ""] for other in others]
        header = layout.words(
            words.language, "margins.column_party", "margins.column_seats", "margins.column_gain"
        )
        header += layout.words(words.language, "margins.column_where", "margins.column_cost")
        table = layout.table(header, rows, self.width, left=(0, 3, 4))
        return self._heading("margins.extra") + table

    def surprises(self) -> list[str]:
        found, words = self.study.surprises, self.words
        sentences = [words.surprise(surprise) for surprise in found[:_SURPRISES]] or [
            words.text("margins.no_surprise")
        ]
        if len(found) > _SURPRISES:
            sentences.append(self._advice(Message("margins.more_surprises", count=len(found) - _SURPRISES)))
        return self._heading("margins.surprises") + self._items(sentences)

    def lists(self) -> list[str]:
        result, language = self.study.result, self.words.language
        rows = [
            [
                *result.election.list_name(margin.cell),
                number_text(result.election.votes[margin.cell], language),
                number_text(int(result.seats[margin.cell]), language),
                self._votes(margin.gain, marked=True),
                self._votes(margin.loss, marked=True),
            ]
            for margin in self.study.margins
        ]
        header = layout.words(
            language, "margins.column_district", "margins.column_party", "margins.column_votes"
        )
        header += layout.words(language, "margins.column_seats", "margins.column_gain", "margins.column_loss")
        table = layout.table(header, rows, self.width, left=(0, 1))
        notes = map(
            self._advice, (Message("margins.meaning"), Message("margins.legend"), Message("margins.details"))
        )
        return [*self._heading("margins.lists"), *table, "", *self._items(notes, bullet="")]

    def _advice(self, message: Message) -> str:
        return message.text(self.words.language, "command")

    def _votes(self, change: Change | None, marked: bool = False) -> str:
        figure = "–" if change is None else number_text(change.votes, self.words.language)
        if not marked:
            return figure
        return figure + (" " if change is None else _mark(change))

    def _heading(self, key: str) -> list[str]:
        return layout.heading(self.words.text(key))

    def _items(self, sentences: Iterable[str], bullet: str = "- ") -> list[str]:
        return [line for sentence in sentences for line in layout.paragraph(sentence, self.width, bullet)]


def _mark(change: Change) -> str:
    if change.outcome == "seats-move":
        return "*" if change.party_moves else " "
    return "?" if change.outcome == "lot-needed" else "!"
