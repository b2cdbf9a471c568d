"""The urn: it answers the ties of one allocation from the decisions that were handed in."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from copy import copy

from biprop.errors import Fault, InputError, raise_faults
from biprop.messages import Message
from biprop.model.lots import Decision, Lot, Option, Tie, UnfitDecision, shuffled
from biprop.model.notices import Notice
from biprop.model.regions import RegionName


class Urn:
    """Answers the ties of one allocation from the decisions handed in, and keeps the record.

    A `seed` draws the other ties as a trial. Unless `as_on_the_day`, it does so in the steps of the first
    release, which take longer but give the same seats in every release.
    """

    def __init__(
        self, decisions: Sequence[Decision] = (), seed: str | None = None, as_on_the_day: bool = False
    ) -> None:
        self._seed, self._as_on_the_day = seed, as_on_the_day
        self._unused: dict[str, list[Decision]] = {}
        for decision in decisions:
            self._unused.setdefault(decision.tie, []).append(decision)
        self._faults: list[Fault] = []
        self.set_aside: list[UnfitDecision] = []
        self.region: RegionName | None = None
        self.lots: list[Lot] = []
        self.pending: list[Tie] = []
        self.optional: list[Tie] = []

    @contextmanager
    def for_region(self, region: RegionName | None) -> Iterator["Urn"]:
        """An urn with the same decisions, for one region among several. Its record is added to this one's."""
        own = copy(self)
        own.region, own.lots, own.pending, own.optional = region, [], [], []
        yield own
        self.lots += own.lots
        self.pending += own.pending
        self.optional += own.optional

    def draw(self, tie: Tie, trial: Callable[[Tie, str], Lot] | None = None) -> tuple[Option, ...] | None:
        """The outcome of a tie that the result depends on; None leaves it pending.

        `trial` makes the trial draw from the seed, where a plain shuffle of the options will not do.
        """
        tie, trial = self._placed(tie), _trial if trial is None or self._as_on_the_day else trial
        lot = self._decided(tie) or (None if self._seed is None else trial(tie, self._seed))
        if lot is None:
            self.pending.append(tie)
        return None if lot is None else self._record(lot)

    def offer(self, tie: Tie) -> tuple[Option, ...] | None:
        """The outcome of a tie that may stay open. A trial draw leaves it open."""
        tie = self._placed(tie)
        if (lot := self._decided(tie)) is None:
            self.optional.append(tie)
        return None if lot is None else self._record(lot)

    def recall(
        self,
        tie: Tie,
        must: Collection[str] = (),
        must_not: Collection[str] = (),
        reason: Message | None = None,
    ) -> tuple[Option, ...] | None:
        """The outcome of a lot that was not needed, if one was recorded all the same.

        It does not fit if it goes against the options that the law, for this `reason`, picks or rules out.
        """
        tie = self._placed(tie)
        decisions = self._unused.get(tie.id, [])
        if (lot := self._decided(tie)) is None:
            return None
        drawn = {option.name for option in lot.drawn}
        if drawn.issuperset(must) and drawn.isdisjoint(must_not):
            return self._record(lot)
        message = Message("lots.against_law", tie=tie.id, reason=reason)
        self._reject(decisions, [Fault(message, decision.file) for decision in decisions[:1]])
        return None

    def close(self) -> None:
        """Deal with the decisions that answered no tie: they belong to other votes or rules."""
        key, open_ties = "lots.other_tie" if self.pending else "lots.no_tie", [tie.id for tie in self.pending]
        for tie, decisions in self._unused.items():
            self._reject(decisions, [Fault(Message(key, tie=tie, open=open_ties), decisions[0].file)])
        raise_faults(self._faults)

    def notices(self) -> list[Notice]:
        """What a reader must know about the lots: that they are trials, or state no votes."""
        seeds = sorted({lot.seed for lot in self.lots if lot.seed is not None})
        trials = [Notice(Message("law.trial_draw", seed=seed), prominent=True) for seed in seeds]
        unconfirmed = [
            Message("lots.votes_unconfirmed", district=lot.tie.district, votes=lot.tie.votes)
            for lot in self.lots
            if lot.votes_unconfirmed
        ]
        return trials + [Notice(message, prominent=True, for_operator=True) for message in unconfirmed]

    def _placed(self, tie: Tie) -> Tie:
        return tie if self.region is None else tie.within(self.region)

    def _decided(self, tie: Tie) -> Lot | None:
        """A binding decision overrules those that are only offered, which are set aside if they differ."""
        handed_in = self._unused.pop(tie.id, [])
        decisions = [decision for decision in handed_in if decision.binding] or handed_in
        try:
            lot = _agreed(tie, decisions) if decisions else None
        except InputError as error:
            self._reject(decisions, error.faults)
            raise_faults(self._faults)
            return None
        for overruled in (decision for decision in handed_in if decision not in decisions):
            try:
                _agreed(tie, [*decisions, overruled])
            except InputError as error:
                self._reject([overruled], error.faults)
        return lot

    def _reject(self, decisions: Sequence[Decision], faults: Sequence[Fault]) -> None:
        """The one place that decides what becomes of a lot that does not fit."""
        if any(decision.binding for decision in decisions):
            self._faults += faults
        else:
            self.set_aside += [UnfitDecision(decision, tuple(faults)) for decision in decisions]

    def _record(self, lot: Lot) -> tuple[Option, ...]:
        self.lots.append(lot)
        return lot.drawn


def _agreed(tie: Tie, decisions: list[Decision]) -> Lot:
    """The one outcome of these decisions. A real lot outranks a trial, and stated votes outrank none."""
    lots = [_checked(tie, decision) for decision in decisions]
    first, *others = sorted(lots, key=lambda lot: (lot.seed is not None, lot.votes_unconfirmed))
    if any(other.drawn != first.drawn for other in others):
        raise InputError(Fault(Message("lots.twice", tie=tie.id), decisions[-1].file))
    return first


def _checked(tie: Tie, decision: Decision) -> Lot:
    votes = tie.votes_to_confirm and decision.votes
    if votes is not None and votes != tie.votes_to_confirm:
        message = Message("lots.other_votes", tie=tie.id, then=votes, now=tie.votes_to_confirm)
        raise InputError(Fault(message, decision.file))
    known: dict[int | str, Option] = {option.name: option for option in tie.options}
    known.update(enumerate(tie.options, 1))
    raise_faults(
        Fault(Message("lots.no_option", tie=tie.id, value=str(ticket), last=len(tie.options)), decision.file)
        for ticket in decision.drawn
        if ticket not in known
    )
    drawn = tuple(known[ticket] for ticket in decision.drawn)
    if not len(drawn) == len(set(drawn)) == tie.count:
        raise InputError(Fault(Message("lots.wrong_count", tie=tie.id, count=tie.count), decision.file))
    return Lot(tie, drawn, decision.note, decision.seed, votes)


def _trial(tie: Tie, seed: str) -> Lot:
    """A hash shuffles the options, so a seed gives the same draw on every machine and in every release."""
    return Lot(tie, tuple(shuffled(tie, seed)[: tie.count]), seed=seed)
