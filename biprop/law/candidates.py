"""Who holds a list's seats: its candidates with the most votes.

The others are substitutes in the same order. Seats beyond the candidates stay with the list, vacant.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from biprop.law.allocation import Mandates
from biprop.law.urn import Urn
from biprop.law.wording import vacancy
from biprop.messages import Message
from biprop.model.election import Candidate, Cell, Election, ListName
from biprop.model.lots import Option, Stage, Tie, list_label
from biprop.model.notices import Notice
from biprop.model.rules import Rules

UNKNOWN_POSITION = 0  # for an input that does not give the order on the ballot paper


def fill_seats(
    election: Election, seats: NDArray[np.int64], rules: Rules, urn: Urn
) -> tuple[tuple[Mandates, ...], list[Notice]]:
    """The mandates of every list with seats. One that waits for a lot names only the safely elected."""
    standing: defaultdict[ListName, list[Candidate]] = defaultdict(list)
    for candidate in election.candidates:
        standing[candidate.district, candidate.party].append(candidate)
    mandates, notices = [], []
    for district, party in np.argwhere(seats > 0).tolist():
        name = election.list_name((district, party))
        ranking = _Ranking(name, int(seats[district, party]), rules, urn)
        mandates.append(ranking.fill((district, party), standing[name]))
        notices += ranking.notices
        if mandates[-1].vacant:
            notices.append(_vacancy_notice(election, rules, mandates[-1]))
    return tuple(mandates), notices


def _vacancy_notice(election: Election, rules: Rules, mandates: Mandates) -> Notice:
    label = list_label(election.list_name(mandates.cell))
    if not mandates.elected:
        message = Message("candidates.none_given", list=label, count=mandates.vacant)
        return Notice(message, prominent=True, for_operator=True)
    return Notice(Message("candidates.vacant", list=label, vacancy=vacancy(election, rules, mandates)), True)


class _Ranking:
    """Goes down one list, taking the candidates with equal votes together."""

    def __init__(self, name: ListName, seats: int, rules: Rules, urn: Urn) -> None:
        self._label = list_label(name)
        self._free = seats
        self._by_list_order = rules.tied_candidates == "list-order"
        self._urn = urn
        self._elected: list[Candidate] = []
        self._substitutes: list[Candidate] = []
        self._unordered: list[Candidate] = []
        self._waiting = False
        self.notices: list[Notice] = []

    def fill(self, cell: Cell, candidates: Sequence[Candidate]) -> Mandates:
        ranked = sorted(
            candidates, key=lambda candidate: (-candidate.votes, candidate.position, candidate.name)
        )
        for _, equals in groupby(ranked, key=lambda candidate: candidate.votes):
            self._line_up(self._elect(list(equals)))
        if self._waiting:
            return Mandates(cell, tuple(self._elected), (), 0)
        if names := sorted(name for name, count in Counter(c.name for c in candidates).items() if count > 1):
            message = Message("candidates.namesakes", list=self._label, names=names)
            self.notices.append(Notice(message, prominent=True, for_operator=True))
        return Mandates(
            cell, tuple(self._elected), tuple(self._substitutes), self._free, tuple(self._unordered)
        )

    def _elect(self, equals: list[Candidate]) -> list[Candidate]:
        """Give them the free seats, and return those who are left."""
        count = min(self._free, len(equals))
        self._free -= count
        if count in (0, len(equals)):
            self._elected += equals[:count]
            return equals[count:]
        if self._list_order_decides(equals):
            names = list(_tickets(equals))
            message = self._about("candidates.list_order", equals, elected=names[:count])
            self.notices.append(Notice(message, prominent=True))
            self._elected += equals[:count]
            return equals[count:]
        return self._draw(equals, count)

    def _draw(self, equals: list[Candidate], count: int) -> list[Candidate]:
        tickets = _tickets(equals)
        drawn = self._urn.draw(self._tie("candidates", equals, count))
        if drawn is None:
            self._waiting = True
            return []
        self._elected += [tickets.pop(option.name) for option in drawn]
        return list(tickets.values())

    def _line_up(self, equals: list[Candidate]) -> None:
        """Their order as substitutes changes no seat, so it may stay open."""
        if len(equals) < 2 or self._list_order_decides(equals):
            self._substitutes += equals
            return
        tickets = _tickets(equals)
        drawn = self._urn.offer(self._tie("substitutes", equals, len(equals)))
        if drawn is None:
            by_name = [tickets[name] for name in sorted(tickets)]
            self._substitutes += by_name
            self._unordered += by_name
            self.notices.append(Notice(self._about("candidates.unordered", equals)))
        else:
            self._substitutes += [tickets[option.name] for option in drawn]

    def _list_order_decides(self, equals: list[Candidate]) -> bool:
        positions = {candidate.position for candidate in equals} - {UNKNOWN_POSITION}
        return self._by_list_order and len(positions) == len(equals)

    def _tie(self, stage: Stage, equals: list[Candidate], count: int) -> Tie:
        district, party, votes = equals[0].district, equals[0].party, equals[0].votes
        subjects = {
            "district": district,
            "party": party,
            "votes": votes,
            "input_missing": self._by_list_order,
        }
        evidence = repr((district, party, votes))
        return Tie.between(stage, map(Option, _tickets(equals)), count, [evidence], **subjects)

    def _about(self, key: str, equals: list[Candidate], **values: object) -> Message:
        names = sorted(_tickets(equals))
        return Message(key, list=self._label, names=names, votes=equals[0].votes, **values)


def _tickets(equals: Sequence[Candidate]) -> dict[str, Candidate]:
    """The candidates under names that differ: namesakes get their position, or failing that a mark."""
    bearers = Counter(candidate.name for candidate in equals)
    tickets: dict[str, Candidate] = {}
    for candidate in equals:
        has_namesake = bearers[candidate.name] > 1 and candidate.position != UNKNOWN_POSITION
        name = stem = f"{candidate.name} ({candidate.position})" if has_namesake else candidate.name
        copy = 1
        while name in tickets:
            copy += 1
            name = f"{stem} #{copy}"
        tickets[name] = candidate
    return tickets
