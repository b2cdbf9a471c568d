"""When a file is not understood, try the readings that its faults suggest, and offer those that succeed."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from biprop.errors import Fault, InputError, Offer, Setting
from biprop.model.election import Election
from biprop.readers.grids.numbers import is_figure
from biprop.readers.inputs import LAYOUTS, REPEATABLE, SETTINGS, ReadOptions

Added = tuple[Setting, ...]  # to the user's own options, in the order of the questions

_BUDGET = 1_000_000  # cells, over all readings: about a second
_LEAST_COST = 2_500  # of a reading, in cells
_MOST_STEPS = 6
_MOST_OFFERS = 6
# Any column of whole numbers reads as seats or votes. Only what looks like an election is offered.
_MOST_SEATS = 1_000
_FEWEST_VOTES_FOR_A_SEAT = 10
_OF_STRUCTURE = {"layout", "district_column", "party_column", "votes_column"}


@dataclass(frozen=True)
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
    search.run(error.faults)
    if not search.offers:
        return error  # something else is wrong too, and any of the choices may be right
    return type(error)(*map(search.pruned, error.faults), offers=list(search.offers.values())[:_MOST_OFFERS])


@dataclass
class _Search:
    options: ReadOptions
    read: Callable[[ReadOptions], Election]
    size: Size
    offers: dict[object, Offer] = field(default_factory=dict)  # by their outcome
    # The readings that failed or made no sense, each with those that its faults suggest.
    failed: dict[frozenset[Setting], list[Added]] = field(default_factory=dict)

    def run(self, faults: Sequence[Fault]) -> None:
        """Breadth first, so that the shortest way to each outcome is the one that is offered."""
        queue = deque((added, 1) for added in self._suggested((), faults))
        tried: set[frozenset[Setting]] = set()
        while queue and len(tried) < _BUDGET // self.size.cost:
            added, steps = queue.popleft()
            if frozenset(added) not in tried and steps <= _MOST_STEPS:
                tried.add(frozenset(added))
                queue += ((further, steps + 1) for further in self._try(added))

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
            further = list(self._suggested(added, error.faults))
            if not self._are_slips(error.faults):
                self.failed[frozenset(added)] = further
            return further
        seats, votes = sum(election.district_seats), sum(election.votes.party_totals())
        if votes < seats or _has_figures_for_names(election):
            self.failed[frozenset(added)] = []
        elif len(election.parties) > 1 and 0 < seats <= min(_MOST_SEATS, votes / _FEWEST_VOTES_FOR_A_SEAT):
            table = election.votes.scale, *election.votes.units.ravel().tolist()
            outcome = election.districts, election.parties, election.district_seats, table
            self.offers.setdefault(
                outcome, Offer(added, len(election.districts), election.parties, seats, votes)
            )
        return []

    def _are_slips(self, faults: Sequence[Fault]) -> bool:
        """Whether a few cells are at fault. The right reading must not vanish over a typing error."""
        in_body = all(fault.cell and not _OF_STRUCTURE & _settings(fault) for fault in faults)
        return in_body and len(faults) <= max(1, self.size.rows // 10)

    def _suggested(self, added: Added, faults: Sequence[Fault]) -> Iterator[Added]:
        """The answers to the first question. Every fault must be settled, so the others can wait."""
        chosen = {setting for setting, _ in added} - REPEATABLE
        questions = [steps for fault in faults if (steps := _steps(fault, chosen, added))]
        for step in questions[0] if questions else ():
            # Several faults of one kind mostly have one answer.
            alike = [[other for other in steps if other[0] == step[0]] for steps in questions]
            if step[0] in REPEATABLE and len(alike[0]) == 1:
                yield tuple(dict.fromkeys([*added, *(steps[0] for steps in alike if len(steps) == 1)]))
            yield (*added, step)
        if not added and self.options.layout is None and _OF_STRUCTURE & _settings(faults[0]):
            yield from ((("layout", layout),) for layout in LAYOUTS)


def _steps(fault: Fault, chosen: set[str], added: Added) -> list[Setting]:
    return [
        (remedy.setting, choice)
        for remedy in fault.remedies
        if remedy.setting in SETTINGS - chosen
        for choice in remedy.choices
        if (remedy.setting, choice) not in added
    ]


def _settings(fault: Fault) -> set[str]:
    return {remedy.setting for remedy in fault.remedies}


def _has_figures_for_names(election: Election) -> bool:
    """A party or district may go by its number, but that recurs, while a number of votes hardly does."""
    stood = election.votes.stood
    return any(
        all(map(is_figure, names)) and 2 * int(stood.sum()) < 3 * len(names)
        for names in (election.districts, election.parties)
    )
