"""Decisions that people make: what is to be drawn, and the outcome handed back."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from biprop.errors import Fault, InputError, raise_faults
from biprop.messages import Message

Stage = Literal["upper", "lower", "district", "winner-seat", "winner", "candidates", "substitutes"]
MOST_OPTIONS = 48  # past this many alternatives, the lot is drawn one seat at a time


@dataclass(frozen=True)
class Option:
    """One ticket in the urn."""

    name: str  # the same in every language; it identifies the option, as its number does
    label: Message


@dataclass(frozen=True)
class Tie:
    """Draw `count` of the `options`. These are numbered from 1, whatever the order of the input."""

    id: str  # changes with the options and with the votes behind them
    stage: Stage
    question: Message
    options: tuple[Option, ...]
    count: int = 1

    @classmethod
    def between(
        cls, stage: Stage, question: Message, options: Iterable[Option], count: int, evidence: Iterable[str]
    ) -> "Tie":
        """`evidence` is the text of the figures that are tied, in any order."""
        ordered = tuple(sorted(options, key=lambda option: option.name))
        fingerprint = digest(stage, str(count), *(option.name for option in ordered), *sorted(evidence))
        return cls(f"{stage}-{fingerprint[:10]}", stage, question, ordered, count)


@dataclass(frozen=True)
class Decision:
    """An entry of a lot file, not yet checked against the tie."""

    tie: str
    drawn: tuple[int | str, ...]  # options by number or by name, in the order drawn
    note: str = ""  # who drew, when and where
    seed: str | None = None  # set where a trial draw made it
    file: str | None = None


@dataclass(frozen=True)
class Lot:
    """A tie with its checked outcome."""

    tie: Tie
    drawn: tuple[Option, ...]
    note: str = ""
    seed: str | None = None

    @property
    def decision(self) -> Decision:
        """What hands this outcome to another allocation."""
        return Decision(self.tie.id, tuple(option.name for option in self.drawn), self.note, self.seed)

    @property
    def outcome(self) -> Message:
        labels = [option.label for option in self.drawn]
        if self.seed is not None:
            return Message("lots.trial_outcome", drawn=labels, seed=self.seed)
        return Message("lots.named" if self.tie.stage == "winner" else "lots.outcome", drawn=labels)


class Urn:
    """Answers the ties of one allocation from the decisions handed in, and keeps the record."""

    def __init__(self, decisions: Sequence[Decision] = (), seed: str | None = None) -> None:
        self._seed = seed
        self._unused: dict[str, list[Decision]] = {}
        for decision in decisions:
            self._unused.setdefault(decision.tie, []).append(decision)
        self.lots: list[Lot] = []
        self.pending: list[Tie] = []
        self.optional: list[Tie] = []

    def draw(self, tie: Tie) -> tuple[Option, ...] | None:
        """The outcome of a tie that the result depends on; None leaves it pending."""
        if tie.id in self._unused:
            return self._record(_agreed(tie, self._unused.pop(tie.id)))
        if self._seed is not None:
            return self._record(_trial(tie, self._seed))
        self.pending.append(tie)
        return None

    def offer(self, tie: Tie) -> tuple[Option, ...] | None:
        """The outcome of a tie that may stay open. A trial draw leaves it open."""
        if tie.id in self._unused:
            return self.draw(tie)
        self.optional.append(tie)
        return None

    def close(self) -> None:
        """Refuse decisions that answered no tie: they belong to other votes or rules."""
        key = "lots.other_tie" if self.pending else "lots.no_tie"
        open_ties = [tie.id for tie in self.pending]
        raise_faults(
            Fault(Message(key, tie=decision.tie, open=open_ties), decision.file)
            for decision, *_ in self._unused.values()
        )

    def _record(self, lot: Lot) -> tuple[Option, ...]:
        self.lots.append(lot)
        return lot.drawn


def _agreed(tie: Tie, decisions: list[Decision]) -> Lot:
    """One outcome may be handed in twice, by number and by name. A real lot outranks a trial."""
    first, *others = sorted((_checked(tie, each) for each in decisions), key=lambda lot: lot.seed is not None)
    if any(other.drawn != first.drawn for other in others):
        raise InputError(Fault(Message("lots.twice", tie=tie.id), decisions[-1].file))
    return first


def _checked(tie: Tie, decision: Decision) -> Lot:
    known: dict[int | str, Option] = {option.name: option for option in tie.options}
    known.update(enumerate(tie.options, 1))
    raise_faults(
        Fault(Message("lots.no_option", tie=tie.id, value=str(each), last=len(tie.options)), decision.file)
        for each in decision.drawn
        if each not in known
    )
    drawn = tuple(known[each] for each in decision.drawn)
    if not len(drawn) == len(set(drawn)) == tie.count:
        raise InputError(Fault(Message("lots.wrong_count", tie=tie.id, count=tie.count), decision.file))
    return Lot(tie, drawn, decision.note, decision.seed)


def _trial(tie: Tie, seed: str) -> Lot:
    """A hash shuffles the options, so a seed gives the same draw on every machine and in every release."""
    shuffled = sorted(tie.options, key=lambda option: digest(seed, tie.id, option.name))
    return Lot(tie, tuple(shuffled[: tie.count]), seed=seed)


def digest(*parts: str) -> str:
    framed = "".join(f"{len(part)}:{part}" for part in parts)
    return hashlib.sha256(framed.encode("utf-8", "surrogatepass")).hexdigest()
