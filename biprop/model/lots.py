"""Decisions that people make: what is to be drawn, and the outcome handed back."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from biprop.errors import Fault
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
    binding: bool = True  # it is then an error if it fits no tie

    def offered(self) -> "Decision":
        """For other votes or rules: it holds where the very same tie comes up, and is set aside otherwise."""
        return replace(self, binding=False)


@dataclass(frozen=True)
class UnfitDecision:
    """A decision that was offered and set aside."""

    decision: Decision
    faults: tuple[Fault, ...]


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


def digest(*parts: str) -> str:
    framed = "".join(f"{len(part)}:{part}" for part in parts)
    return hashlib.sha256(framed.encode("utf-8", "surrogatepass")).hexdigest()
