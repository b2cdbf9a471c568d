"""An allocation as text for the terminal."""

from collections.abc import Iterable
from typing import NamedTuple

from biprop.law.allocation import Allocated, Allocation, Impossible, Mandates, pending_ties
from biprop.law.wording import describe, method_name, rules_name
from biprop.messages import Message, number_text
from biprop.model.lots import Tie
from biprop.reports import layout
from biprop.reports.terminal_tables import DistrictTable, PartyTable


def render(allocation: Allocation, language: str = "en", width: int = 80) -> list[str]:
    """The lines, in the statutes' order. What needs the reader's action comes last, next to the prompt."""
    page = Page(allocation, language, width)
    parts = [page.title, page.warnings, page.rules, page.parties, page.districts, page.uncontested]
    parts += [page.elected, page.lots, page.conflict, page.pending]
    return [line for part in parts for line in part()][1:]


class Page(NamedTuple):
    """Each public method gives one section, or nothing where there is nothing to say."""

    allocation: Allocation
    language: str
    width: int

    def title(self) -> list[str]:
        election = self.allocation.election
        title = election.looks.title or Message("terminal.title").text(self.language)
        return layout.heading(f"{title} ({election.looks.date})" if election.looks.date else title, "═")

    def warnings(self) -> list[str]:
        status = self.allocation.status
        warnings = [] if status == "allocated" else [Message(f"terminal.status_{status}")]
        warnings += [notice.message for notice in self.allocation.notices if notice.prominent]
        return ["", *self._text(warnings, "!! ")] if warnings else []

    def rules(self) -> list[str]:
        rules = self.allocation.rules
        return self._heading("terminal.rules", name=rules_name(rules)) + self._text(describe(rules), "- ")

    def parties(self) -> list[str]:
        allocation, table = self.allocation, PartyTable(self.language, self.allocation)
        notes = table.legend()
        if allocation.election.party_seats is not None:
            notes.append(Message("terminal.party_seats_given"))
        elif allocation.election_key is not None:
            key = number_text(allocation.election_key, self.language)
            notes.append(Message("terminal.election_key", key=key))
        if allocation.party_seats != allocation.upper_seats:
            notes.append(Message("terminal.with_uncontested"))
        return self._heading("terminal.parties") + table.lines(self.width) + self._notes(notes)

    def districts(self) -> list[str]:
        if not isinstance(self.allocation, Allocated):
            return []
        table = DistrictTable(self.language, self.allocation)
        check = Message("terminal.check", method=method_name(self.allocation.lower_method))
        notes = [*table.legend(), check]
        return self._heading("terminal.districts") + table.lines(self.width) + self._notes(notes)

    def uncontested(self) -> list[str]:
        election = self.allocation.election
        sentences = [
            Message(
                "terminal.no_list" if walkover.party is None else "terminal.single_list",
                district=election.districts[walkover.district],
                seats=election.district_seats[walkover.district],
                party="" if walkover.party is None else election.parties[walkover.party],
            )
            for walkover in self.allocation.uncontested
        ]
        return self._heading("terminal.uncontested") + self._text(sentences, "- ") if sentences else []

    def elected(self) -> list[str]:
        if not isinstance(self.allocation, Allocated) or not self.allocation.mandates:
            return []
        header = layout.words(
            self.language, "terminal.district", "terminal.party", "terminal.name", "terminal.votes"
        )
        rows = [row for mandates in self.allocation.mandates for row in self._holders(mandates)]
        return [*self._heading("terminal.elected"), *layout.table(header, rows, self.width, left=(0, 1, 2))]

    def lots(self) -> list[str]:
        lines = []
        for lot in self.allocation.lots:
            note = [Message("terminal.lot_note", note=lot.note)] if lot.note else []
            lines += self._text([lot.tie.question], "- ") + self._text([lot.outcome, *note], "  ")
        return self._heading("terminal.lots") + lines if lines else []

    def conflict(self) -> list[str]:
        if not isinstance(self.allocation, Impossible):
            return []
        return self._heading("terminal.conflict") + self._text(self.allocation.conflict.reasons)

    def pending(self) -> list[str]:
        return [line for tie in pending_ties(self.allocation) for line in self._question(tie)]

    def _question(self, tie: Tie) -> list[str]:
        lines = self._heading("terminal.pending", tie=tie.id) + self._text([tie.question])
        for number, option in enumerate(tie.options, 1):
            lines += self._text([option.label], f"  {number}: ")
        return lines

    def _holders(self, mandates: Mandates) -> list[list[str]]:
        name = self.allocation.election.list_name(mandates.cell)
        rows = [[*name, person.name, number_text(person.votes, self.language)] for person in mandates.elected]
        if mandates.vacant:
            rows.append([*name, Message("terminal.vacant", count=mandates.vacant).text(self.language), ""])
        return rows

    def _heading(self, key: str, **values: object) -> list[str]:
        return layout.heading(Message(key, **values).text(self.language))

    def _notes(self, messages: list[Message]) -> list[str]:
        return ["", *self._text(messages)] if messages else []

    def _text(self, messages: Iterable[Message], bullet: str = "") -> list[str]:
        return layout.paragraphs(messages, self.language, self.width, bullet)
