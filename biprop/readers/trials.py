"""When a file is not understood, try the readings that its faults suggest, and offer those that succeed."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from biprop.errors import Fault, InputError, Offer, Setting
from biprop.frozen import frozen
from biprop.model.election import Election
from biprop.readers.grids.numbers import is_figure
from biprop.readers.inputs import LAYOUTS, REPEATABLE, SETTINGS, ReadOptions
from biprop.readers.sheets.doubts import sounds_like_party

Added = tuple[Setting, ...]  # to the user's own options, in the order of the questions

_BUDGET = 1_000_000  # cells, over all readings: about a second
_LEAST_COST = 5_000  # of a reading, in cells
_MOST_STEPS = 6
_MOST_OFFERS = 6
# Any column of whole numbers reads as seats or votes. Only what looks like an election is offered.
_MOST_SEATS = 1_000
_FEWEST_VOTES_FOR_A_SEAT = 10
_OF_STRUCTURE = {"layout", "district_column", "party_column", "votes_column"}


@frozen
class Size:
    """Of the input, to know beforehand what a reading costs."""

    cells: int
    rows: int = 0  # of a table

    @property
    def cost(self) -> int:
        # Under a wrong choice of columns, each row is a district and a party of its own.
        return _LEAST_COST + self.cells + self.rows**2 // 40


def with_offers(
    error: InputError, options: ReadOptions, read: Callable[[ReadOptions], Election], size: Size
) -> InputError:
    """The error with the readings that work, and without the choices that are known to lead nowhere."""
    search = _Search(options, read, size)
    search.run(_suggested((), error.faults))
    if not search.offers and options.layout is None and _OF_STRUCTURE & _settings(error.faults[0]):
        search.run((("layout", layout),) for layout in LAYOUTS)  # the question itself may rest on a wrong one
    if not search.offers:
        return error  # something else is wrong too, and any of the choices may be right
    return type(error)(*map(search.pruned, error.faults), offers=search.offers.values())


def offer_of(options: ReadOptions, added: Added, election: Election) -> Offer:
    """A keyword cannot be given twice, so a repeatable one comes with the values that it had."""
    extended, seats = REPEATABLE & {setting for setting, _ in added}, election.district_seats
    settings = (*(own for own in options.settings() if own[0] in extended), *added)
    return Offer(settings, len(seats), election.parties, sum(seats), sum(election.votes.party_totals()))


@dataclass
class _Search:
    options: ReadOptions
    read: Callable[[ReadOptions], Election]
    size: Size
    tried: set[frozenset[Setting]] = field(default_factory=set)
    offers: dict[object, Offer] = field(default_factory=dict)  # by their outcome
    # The readings that failed or made no sense, each with those that its faults suggest.
    failed: dict[frozenset[Setting], list[Added]] = field(default_factory=dict)

    def run(self, first_steps: Iterable[Added]) -> None:
        """Breadth first, so that the shortest way to each outcome is the one that is offered.

        Readings that keep what is in doubt wait, lest they crowd out the likelier ones.
        """
        queues = deque((added, 1) for added in first_steps), deque[tuple[Added, int]]()
        while any(queues) and len(self.offers) < _MOST_OFFERS and len(self.tried) < _BUDGET // self.size.cost:
            added, steps = (queues[0] or queues[1]).popleft()
            if frozenset(added) not in self.tried and steps <= _MOST_STEPS:
                self.tried.add(frozenset(added))
                for further in self._try(added):
                    queues["keep" in dict(further)].append((further, steps + 1))

    def pruned(self, fault: Fault) -> Fault:
        """With only the choices that work, or that were not followed to their end."""
        remedies = []
        for remedy in fault.remedies:
            choices = tuple(
                choice for choice in remedy.choices if not self._is_dead(((remedy.setting, choice),))
            )
            if choices or not remedy.choices:
                remedies.append(replace(remedy, choices=choices))
        return replace(fault, remedies=tuple(remedies), option=None, choices=()) if fault.remedies else fault

    def _is_dead(self, added: Added) -> bool:
        further = self.failed.get(frozenset(added))
        return further is not None and all(map(self._is_dead, further))

    def _try(self, added: Added) -> list[Added]:
        try:
            election = self.read(self.options.with_settings(added))
        except InputError as error:
            further = list(_suggested(added, error.faults))
            if not self._are_slips(error.faults):
                self.failed[frozenset(added)] = further
            return further
        seats, votes = sum(election.district_seats), sum(election.votes.party_totals())
        took_one_party = len(election.parties) < 2 and "votes_column" in dict(added)
        if votes < seats or took_one_party or _has_figures_for_names(election):
            self.failed[frozenset(added)] = []
        elif _is_likely(election):
            self._offer(added, election)
        return []

    def _offer(self, added: Added, election: Election) -> None:
        votes, seats = election.votes, election.district_seats
        outcome = election.districts, election.parties, seats, votes.scale, *votes.units.ravel().tolist()
        self.offers.setdefault(outcome, offer_of(self.options, added, election))

    def _are_slips(self, faults: Sequence[Fault]) -> bool:
        """Whether a few cells are at fault. The right reading must not vanish over a typing error."""
        in_body = all(fault.cell and not _OF_STRUCTURE & _settings(fault) for fault in faults)
        return in_body and len(faults) <= max(1, self.size.rows // 10)


def _suggested(added: Added, faults: Sequence[Fault]) -> Iterator[Added]:
    """The answers to the first question. Every fault must be settled, so the others can wait."""
    questions = [answers for fault in faults if (answers := _answers(fault, added))]
    for answer in questions[0] if questions else ():
        # Several faults of one kind mostly have one answer.
        setting = answer[0][0]
        alike = [[other for other in answers if other[0][0] == setting] for answers in questions]
        is_shared = setting in REPEATABLE and len(alike[0]) == 1
        if is_shared:
            yield tuple(dict.fromkeys(chain(added, *(found[0] for found in alike if len(found) == 1))))
        if not is_shared or len(questions[0]) > 1:
            yield added + answer


def _answers(fault: Fault, added: Added) -> list[Added]:
    """One for each choice of its remedies. What the search has chosen already stays."""
    settable = SETTINGS - ({setting for setting, _ in added} - REPEATABLE)
    remedies = (remedy for remedy in fault.remedies if remedy.setting in settable)
    choices = [(remedy.setting, choice) for remedy in remedies for choice in remedy.choices]
    out, kept = ([choice for choice in choices if choice[0] == setting] for setting in ("leave_out", "keep"))
    if len(out) == len(kept) > 1:  # each of several names needs its answer
        by_heading = (
            keep if sounds_like_party(keep[1]) else drop for drop, keep in zip(out, kept, strict=True)
        )
        answers = list(dict.fromkeys([tuple(out), tuple(kept), tuple(by_heading)]))
    else:
        answers = [(choice,) for choice in choices]
    return [new for answer in answers if (new := tuple(choice for choice in answer if choice not in added))]


def _settings(fault: Fault) -> set[str]:
    return {remedy.setting for remedy in fault.remedies}


def _is_likely(election: Election) -> bool:
    """Whether it has rival parties, a parliament's number of seats, and votes for all of them."""
    seats, votes = election.district_seats, election.votes.district_totals()
    is_counted = all(cast or not due for due, cast in zip(seats, votes, strict=True))
    most = min(_MOST_SEATS, sum(votes) / _FEWEST_VOTES_FOR_A_SEAT)
    return is_counted and len(election.parties) > 1 and 0 < sum(seats) <= most


def _has_figures_for_names(election: Election) -> bool:
    """A party or district may go by its number, but that recurs, while a number of votes hardly does."""
    stood = election.votes.stood
    return any(
        all(map(is_figure, names)) and 2 * int(stood.sum()) < 3 * len(names)
        for names in (election.districts, election.parties)
    )
