"""The terminal's two tables: the seats of the parties, and the seats of their lists."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from biprop.exact import Exact
from biprop.frozen import frozen
from biprop.law.allocation import Allocated, Allocation
from biprop.law.findings import (
    below_quorum,
    standing,
)
from biprop.messages import Message, localise
from biprop.model.election import Cell
from biprop.reports import layout
from biprop.reports.layout import Printer
from biprop.reports.quotients import share_text, voter_places

_LIFTED, _BOUNDED, _BY_LOT, _ABSENT = "*", "#", "!", "–"


@frozen
class _Table:
    out: Printer

    def _word(self, key: str) -> str:
        return self.out.text(Message(key))

    def _numbers(self, numbers: Sequence[Exact | int | None], places: int | None = None) -> list[str]:
        return ["" if number is None else self.out.number(number, places) for number in numbers]


@frozen
class PartyTable(_Table):
    allocation: Allocation

    def lines(self) -> list[str]:
        """Columns that the rules or the status leave empty are not shown."""
        columns = [self._names(), self._votes(), self._voter_numbers(), *self._quorum(), self._seats()]
        header, *rows, total = zip(*filter(None, [*columns, self._divisors()]), strict=True)
        shown = [rows[party] for party in standing(self.allocation)]
        return layout.table(header, shown, self.out.width, footer=[total])

    def legend(self) -> list[Message]:
        allocation, notes = self.allocation, []
        if failed := below_quorum(allocation):
            notes.append(Message("terminal.below_quorum", parties=failed))
        if others := allocation.election.other_names:
            notes.append(Message("terminal.others", names=others))
        if allocation.tied_parties and allocation.party_seats is not None:
            notes.append(Message("terminal.by_lot", mark=_BY_LOT))
        return notes

    def _names(self) -> list[str]:
        return [self._word("terminal.party"), *self.allocation.election.parties, self._word("terminal.total")]

    def _votes(self) -> list[str]:
        votes = self.allocation.election.votes.party_totals()
        return [self._word("terminal.votes"), *self._numbers([*votes, sum(votes)])]

    def _voter_numbers(self) -> list[str]:
        numbers = self.allocation.voter_numbers
        if not numbers or list(numbers) == self.allocation.election.votes.party_totals():
            return []
        return [self._word("terminal.voter_number"), *self._numbers(numbers, voter_places(numbers)), ""]

    def _quorum(self) -> list[list[str]]:
        figures, rules = self.allocation.quorum, self.allocation.rules
        shares = {
            "terminal.district_share": (rules.district_quorum, [figure.district_share for figure in figures]),
            "terminal.total_share": (rules.total_quorum, [figure.total_share for figure in figures]),
        }
        return [
            [self._word(key), *(self._share(share, quorum) for share in own), ""]
            for key, (quorum, own) in shares.items()
            if own and quorum is not None
        ]

    def _share(self, share: Fraction, quorum: Fraction) -> str:
        return localise(share_text(share, quorum), self.out.language) + "%"

    def _seats(self) -> list[str]:
        allocation = self.allocation
        if allocation.party_seats is None:
            return []
        cells = self._numbers([*allocation.party_seats, sum(allocation.party_seats)])
        for party in allocation.tied_parties:
            cells[party] = _BY_LOT + cells[party]
        return [self._word("terminal.seats"), *cells]

    def _divisors(self) -> list[str]:
        if not isinstance(self.allocation, Allocated):
            return []
        return [self._word("terminal.party_divisor"), *self._numbers(self.allocation.divisors.parties), ""]


@frozen
class DistrictTable(_Table):
    allocation: Allocated

    def lines(self) -> list[str]:
        """Parties without any seat are left out, so that a canton fits into 80 columns."""
        election, seats = self.allocation.election, self.allocation.seats
        shown = [party for party, total in enumerate(seats.sum(axis=0).tolist()) if total]
        header = [self._word("terminal.district"), *(election.parties[party] for party in shown)]
        header += [self._word("terminal.total"), self._word("terminal.district_divisor")]
        cells = self._cells(seats.tolist())
        divisors = self._numbers(self.allocation.divisors.districts)
        totals = self._numbers(seats.sum(axis=1).tolist())
        rows = [
            [name, *(row[party] for party in shown), total, divisor]
            for name, row, total, divisor in zip(election.districts, cells, totals, divisors, strict=True)
        ]
        for district in self.allocation.awaited:
            rows[district][1:] = [*[""] * (len(shown) + 1), self._word("regions.awaited")]
        sums = self._numbers([*seats.sum(axis=0)[shown].tolist(), int(seats.sum())])
        return layout.table(header, rows, self.out.width, footer=[[self._word("terminal.total"), *sums, ""]])

    def legend(self) -> list[Message]:
        has_seats = self.allocation.seats.sum(axis=0) > 0
        notes = [
            Message(key, mark=mark)
            for (key, mark), cells in self._marked.items()
            if any(has_seats[party] for _, party in cells)
        ]
        reported = np.delete(self.allocation.election.votes.stood, self.allocation.awaited, axis=0)
        if not reported[:, has_seats].all():
            notes.append(Message("terminal.absent", mark=_ABSENT))
        return notes

    @cached_property
    def _marked(self) -> dict[tuple[str, str], Sequence[Cell]]:
        return {
            ("terminal.lifted", _LIFTED): self.allocation.divisors.lifted,
            ("terminal.bounded", _BOUNDED): self.allocation.divisors.bounded,
            ("terminal.by_lot", _BY_LOT): self.allocation.tied_cells,
        }

    def _cells(self, seats: list[list[int]]) -> list[list[str]]:
        texts = {count: self.out.number(count) for count in set().union(*seats)}
        cells = [
            [texts[count] if stood or count else _ABSENT for count, stood in zip(row, standing, strict=True)]
            for row, standing in zip(seats, self.allocation.election.votes.stood.tolist(), strict=True)
        ]
        for (_, mark), marked in self._marked.items():
            for district, party in marked:
                cells[district][party] = mark + cells[district][party]
        return cells
