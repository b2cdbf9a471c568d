"""Decisions that people make: what is to be drawn, and the outcome handed back."""

import hashlib
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from biprop.errors import Fault
from biprop.exact import exact_text
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.election import ListName
from biprop.model.regions import RegionName

Stage = Literal["upper", "lower", "district", "winner-seat", "winner", "candidates", "substitutes"]
MOST_OPTIONS = 48  # past this many alternatives, seats or districts are drawn in their place


@frozen
class Option:
    """One ticket in the urn. A candidate's has only a name."""

    name: str  # the same in every language; it identifies the option, as its number does
    party: str | None = None  # upper, district, winner: the party that is drawn
    sure_seats: int | None = None  # upper, district: its seats if it is not drawn
    lucky_lists: tuple[ListName, ...] = ()  # lower: the lists that get a tied seat
    dropped_districts: tuple[str, ...] = ()  # winner-seat: the districts that go without the winner's seat

    @cached_property
    def framed_name(self) -> bytes:
        """As it is hashed, which a trial draw in many steps does again and again."""
        return _framed([self.name])

    @property
    def label(self) -> Message:
        if self.sure_seats is not None:
            return Message(
                "law.party_option", party=self.party, more=self.sure_seats + 1, fewer=self.sure_seats
            )
        if self.lucky_lists:
            return Message("law.lower_option", lists=list(map(list_label, self.lucky_lists)))
        if self.dropped_districts:
            return Message("law.winner_option", districts=list(self.dropped_districts))
        return Message("common.name", name=self.name)


@frozen
class Tie:
    """Draw `count` of the `options`. These are numbered from 1, whatever the order of the input."""

    id: str  # changes with the options and, but for a winner's, with the votes behind them
    stage: Stage
    options: tuple[Option, ...]
    count: int = 1
    district: str | None = None  # where it lies within one district
    party: str | None = None  # candidates, substitutes: whose list it is
    votes: Fraction | int | None = None  # winner, candidates, substitutes: what each of the tied has
    lists: tuple[ListName, ...] = ()  # lower, winner-seat: the lists whose seats are at stake
    sure_seats: tuple[int, ...] = ()  # lower: the seats of those lists without a tied one
    drops: int = 0  # winner-seat: how many of their districts must go without
    one_at_a_time: bool = False  # lower, winner-seat: the ways are too many to list
    input_missing: bool = False  # the law decides by list order or candidates' votes, which the input lacks
    stands_for: "Tie | None" = (
        None  # winner-seat: the first of the lots that version 1.0.0 asked in its place
    )
    region: RegionName | None = None  # where the election has several

    @classmethod
    def between(
        cls, stage: Stage, options: Iterable[Option], count: int, evidence: Iterable[str], **subjects: Any
    ) -> "Tie":
        """A tie whose id is a fingerprint of its options and of `evidence`, the text of the tied figures."""
        ordered = tuple(sorted(options, key=lambda option: option.name))
        fingerprint = digest(stage, str(count), *(option.name for option in ordered), *sorted(evidence))
        return cls(f"{stage}-{fingerprint[:10]}", stage, ordered, count, **subjects)

    def within(self, region: RegionName) -> "Tie":
        """As a tie of one region among several. Only the upper apportionment's id names no district."""
        own = f"upper-{digest(self.id, region.key)[:10]}" if self.stage == "upper" else self.id
        return replace(self, id=own, region=region)

    @property
    def list_name(self) -> ListName:
        """The list of a tie between candidates or substitutes."""
        return self.district or "", self.party or ""

    @property
    def votes_to_confirm(self) -> str | None:
        """The tied votes that a decision must state, because the id leaves them out."""
        return exact_text(Fraction(self.votes or 0)) if self.stage == "winner" else None

    def decided(self, drawn: Iterable[int | str], note: str = "") -> "Decision":
        """The decision of someone who has this tie, with its figures, in front of them."""
        return Decision(self.id, tuple(drawn), note, votes=self.votes_to_confirm)

    @property
    def question(self) -> Message:
        question = self._question()
        return question if self.region is None else self.region.about(question)

    def _question(self) -> Message:
        names, lists = [option.name for option in self.options], list(map(list_label, self.lists))
        people = {
            "list": list_label(self.list_name),
            "names": names,
            "votes": self.votes,
            "count": self.count,
        }
        match self.stage:
            case "upper":
                return Message("law.tie_upper", parties=names, seats=self.count)
            case "district":
                key = "law.tie_no_candidates" if self.input_missing else "law.tie_district"
                return Message(key, parties=names, seats=self.count, district=self.district)
            case "lower" if self.one_at_a_time:
                return Message("law.tie_one_seat", district=self.district, count=len(lists))
            case "lower":
                tied = [
                    Message("law.tied_list", list=label, fewer=seats, more=seats + 1)
                    for label, seats in zip(lists, self.sure_seats, strict=True)
                ]
                return Message("law.tie_lower", lists=tied, ways=len(names))
            case "winner-seat" if self.count > 1:
                return Message("winner_lots.several", lists=lists, count=self.count)
            case "winner-seat":
                key = "law.tie_winner_seat_one" if self.one_at_a_time else "law.tie_winner_seat"
                return Message(key, lists=lists, count=self.drops)
            case "winner":
                return Message("law.tie_winner", district=self.district, parties=names, votes=self.votes)
            case "candidates":
                key = "candidates.seat_no_order" if self.input_missing else "candidates.seat_lot"
                return Message(key, **people)
            case "substitutes":
                key = "candidates.order_no_order" if self.input_missing else "candidates.order_lot"
                return Message(key, **people)


@frozen
class Decision:
    """An entry of a lot file, not yet checked against the tie."""

    tie: str
    drawn: tuple[int | str, ...]  # options by number or by name, in the order drawn
    note: str = ""  # who drew, when and where
    seed: str | None = None  # set where a trial draw made it
    file: str | None = None
    binding: bool = True  # it is then an error if it fits no tie
    votes: str | None = None  # the tied votes, as exact text, at which a winner was named

    def offered(self) -> "Decision":
        """For other votes or rules: it holds where the very same tie comes up, and is set aside otherwise."""
        return replace(self, binding=False)


@frozen
class UnfitDecision:
    """A decision that was offered and set aside."""

    decision: Decision
    faults: tuple[Fault, ...]


@frozen
class Lot:
    """A tie with its checked outcome."""

    tie: Tie
    drawn: tuple[Option, ...]
    note: str = ""
    seed: str | None = None
    votes: str | None = None  # as the decision stated them

    @property
    def votes_unconfirmed(self) -> bool:
        """Whether it could have been decided at other votes, because it does not state them."""
        return self.votes != self.tie.votes_to_confirm

    @property
    def decision(self) -> Decision:
        """What hands this outcome to another allocation."""
        drawn = tuple(option.name for option in self.drawn)
        return Decision(self.tie.id, drawn, self.note, self.seed, votes=self.votes)

    @property
    def outcome(self) -> Message:
        labels = [option.label for option in self.drawn]
        if self.seed is not None:
            return Message("lots.trial_outcome", drawn=labels, seed=self.seed)
        if self.tie.input_missing:
            return Message("lots.decided", drawn=labels)
        return Message("lots.named" if self.tie.stage == "winner" else "lots.outcome", drawn=labels)


def list_label(name: ListName) -> Message:
    return Message("common.list", district=name[0], party=name[1])


def digest(*parts: str) -> str:
    return hashlib.sha256(_framed(parts)).hexdigest()


def shuffled(tie: Tie, seed: str) -> list[Option]:
    """The options in the order of ``digest(seed, tie.id, option.name)``."""
    start = _framed([seed, tie.id])
    return sorted(tie.options, key=lambda option: hashlib.sha256(start + option.framed_name).digest())


def _framed(parts: Iterable[str]) -> bytes:
    return "".join([f"{len(part)}:{part}" for part in parts]).encode("utf-8", "surrogatepass")
