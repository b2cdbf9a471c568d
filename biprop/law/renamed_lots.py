"""Lots that outlive a corrected spelling. A tie's id and its options' numbers depend on the names."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

from biprop.errors import InputError
from biprop.law.allocate import allocate_with
from biprop.law.allocation import Allocation, ListSeats
from biprop.law.urn import Urn
from biprop.model.election import Election, ListName
from biprop.model.lots import Decision, Lot, Option, Tie
from biprop.model.rules import Rules
from biprop.model.short_names import long_names


def carried_over(outcome: Allocation, renamed_election: Election) -> tuple[Decision, ...]:
    """The outcome's lots, as decisions for the same election with districts or parties respelled.

    Positions and figures must be the same. A tie with too many ways to list is drawn seat by seat, in the
    order of the districts' names. If that order changes half-way through such a draw, the lots that no longer
    come up are handed back as they are, merely offered, so that they are set aside in plain view.
    """
    urn = _Replay(outcome, renamed_election)
    renamed = allocate_with(renamed_election, outcome.rules, urn)
    lost = [] if isinstance(renamed.lower, ListSeats) else urn.unplayed
    return (*(lot.decision for lot in renamed.lots), *(lot.decision.offered() for lot in lost))


def under_short_names(election: Election, rules: Rules, decisions: Sequence[Decision]) -> Sequence[Decision]:
    """The decisions, with those that were drawn under an export's long district names carried over."""
    if not decisions or not (renaming := long_names(election.districts)):
        return decisions
    urn = Urn([decision.offered() for decision in decisions])
    try:
        outcome = allocate_with(election.regrouped(election.regrouping(renaming)), rules, urn)
    except InputError:  # the allocation proper says so, under the names that people read
        return decisions
    played = {lot.tie.id for lot in outcome.lots}
    carried = carried_over(outcome, election)
    replaced = played - {decision.tie for decision in carried}
    is_binding = any(decision.binding for decision in decisions if decision.tie in replaced)
    new = [
        decision if is_binding else decision.offered() for decision in carried if decision.tie not in played
    ]
    return (*(decision for decision in decisions if decision.tie not in replaced), *new)


class _Positions:
    """Ties and options by the positions of their districts and parties, which no spelling changes."""

    def __init__(self, election: Election) -> None:
        self._districts: dict[str | None, int] = {name: at for at, name in enumerate(election.districts)}
        self._parties: dict[str | None, int] = {name: at for at, name in enumerate(election.parties)}

    def cell(self, name: ListName) -> tuple[int, int]:
        return self._districts[name[0]], self._parties[name[1]]

    def option(self, option: Option) -> Hashable:
        if option.party is not None:
            return self._parties[option.party]
        dropped = frozenset(self._districts[name] for name in option.dropped_districts)
        return frozenset(map(self.cell, option.lucky_lists)) or dropped or option.name

    def tie(self, tie: Tie) -> Hashable:
        place = self._districts.get(tie.district), self._parties.get(tie.party)
        return tie.stage, tie.region, place, tie.count, tie.drops, frozenset(map(self.option, tie.options))


class _Replay(Urn):
    """Answers each tie of the renamed election as the same tie fell before."""

    def __init__(self, outcome: Allocation, renamed: Election) -> None:
        super().__init__()
        self._before, self._after = _Positions(outcome.election), _Positions(renamed)
        self._lots = {self._before.tie(lot.tie): lot for lot in outcome.lots}
        self._seats = outcome.lower.seats if isinstance(outcome.lower, ListSeats) else None
        self.unplayed = list(outcome.lots)

    def _decided(self, tie: Tie) -> Lot | None:
        lot = self._lots.get(self._after.tie(tie))
        if lot is None:
            return self._from_table(tie) if tie.stage == "lower" else None
        self.unplayed.remove(lot)
        options = {self._after.option(option): option for option in tie.options}
        return replace(lot, tie=tie, drawn=tuple(options[self._before.option(old)] for old in lot.drawn))

    def _from_table(self, tie: Tie) -> Lot | None:
        """Where the seats are drawn in another order, the option that leads to the same table."""
        if self._seats is None:
            return None
        cells = {name: self._after.cell(name) for name in tie.lists}
        lucky = {
            name
            for name, sure in zip(tie.lists, tie.sure_seats, strict=True)
            if self._seats[cells[name]] > sure
        }
        option = next(option for option in tie.options if lucky.issuperset(option.lucky_lists))
        # The notes of all the lots on these lists, and the seed if any of them was a trial.
        sources = [
            lot
            for lot in self._lots.values()
            if lot.tie.stage == "lower" and set(map(self._before.cell, lot.tie.lists)) & set(cells.values())
        ]
        note = "; ".join(dict.fromkeys(lot.note for lot in sources if lot.note))
        return Lot(tie, (option,), note, next((lot.seed for lot in sources if lot.seed is not None), None))
