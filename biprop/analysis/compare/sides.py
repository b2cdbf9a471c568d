"""The sides of a comparison: an allocation each, with what differs from the side it is measured against."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import TypeVar

import numpy as np

from biprop.analysis.compare.names import renamed, resized, unmatched
from biprop.analysis.compare.persons import PersonChange, are_two_counts, person_changes
from biprop.analysis.sign_off import signed_off
from biprop.errors import InputError
from biprop.frozen import frozen
from biprop.law.allocate import allocate
from biprop.law.allocation import Allocated, Allocation, Impossible, Status
from biprop.law.rules import rule_keys
from biprop.law.voters import party_voter_numbers
from biprop.messages import Message
from biprop.model.days import iso_form
from biprop.model.election import Election, ListName, Votes
from biprop.model.lots import Lot
from biprop.model.notices import Notice
from biprop.model.regroup import Regrouping
from biprop.model.renames import split_names
from biprop.model.rules import Rules

Name = TypeVar("Name")
# What given party seats do not depend on.
_LOWER_KEYS = {"base", "lower_method", "winner_seat", "fallback", "tied_candidates"}


@frozen
class Seats:
    """Seats by name. None where a lot or a conflict leaves them open."""

    parties: Mapping[str, int] | None
    lists: Mapping[ListName, int] | None  # those that stood

    @classmethod
    def of(cls, result: Allocation, names: Regrouping | None = None) -> "Seats":
        names = names or result.election.regrouping()
        if result.party_seats is None or isinstance(result, Impossible):
            return cls(None, None)
        parties = dict(zip(names.parties.names, names.parties.totals(result.party_seats), strict=True))
        if not isinstance(result, Allocated):
            return cls(parties, None)
        table, stood = names.table(result.seats).tolist(), names.table(result.election.votes.stood)
        cells = np.argwhere(stood).tolist()
        rows, columns = names.districts.names, names.parties.names
        return cls(parties, {(rows[row], columns[column]): table[row][column] for row, column in cells})


@frozen
class PublishedSeats:
    """What the same votes gave under any system."""

    lists: Mapping[ListName, int]  # those with seats, under the election's names
    checksums: tuple[tuple[str, str], ...] = ()
    paths: tuple[Path, ...] = ()

    def totals(self, axis: int) -> Counter[str]:
        """By district (0) or by party (1)."""
        totals = Counter[str]()
        for name, seats in self.lists.items():
            totals[name[axis]] += seats
        return totals


@frozen
class Wasted:
    votes: Fraction
    share: Fraction  # per cent of the voters


@frozen(eq=False)
class Side:
    name: str | Message
    kind: str  # previous, published, result, rules or merger
    result: Allocation  # of published seats, only its votes count
    seats: Seats
    yardstick: Rules  # how votes count as voters: the same for all sides with the same votes
    before: Seats | None = None  # those it is measured against, under this side's names
    notices: tuple[Notice, ...] = ()
    published: PublishedSeats | None = None
    names: Regrouping | None = None  # how the previous election's names become today's
    matching: tuple[Notice, ...] = ()  # those of the `notices` that say how the two sides were matched
    resized: Mapping[str, tuple[int, int]] = field(default_factory=dict)  # districts' seats before and now
    shares_before: Mapping[str, Fraction] | None = None  # at the previous election
    persons: tuple[PersonChange, ...] | None = None  # None unless two counts both name the elected

    @property
    def status(self) -> Status:
        return "allocated" if self.published else self.result.status

    @cached_property
    def shares(self) -> dict[str, Fraction]:
        """Each party's per cent of the voters, uncontested districts aside."""
        voters, parties = self._voters(self._contested), self.result.election.parties
        renaming, shares = self.names.parties.renaming if self.names else {}, dict[str, Fraction]()
        for party, own in zip(parties, voters, strict=True):
            name = renaming.get(party) or party
            shares[name] = shares.get(name, 0) + 100 * own / (sum(voters) or 1)
        return shares

    @cached_property
    def share_changes(self) -> dict[str, Fraction]:
        """In percentage points since the previous election; empty without one."""
        if (before := self.shares_before) is None:
            return {}
        return {
            party: Fraction(self.shares.get(party, 0) - before.get(party, 0))
            for party in {**self.shares, **before}
        }

    @cached_property
    def party_changes(self) -> dict[str, int] | None:
        return None if self.before is None else _changes(self.before.parties, self.seats.parties)

    @cached_property
    def list_changes(self) -> dict[ListName, int] | None:
        return None if self.before is None else _changes(self.before.lists, self.seats.lists)

    @property
    def moved(self) -> tuple[int | None, int | None]:
        """The seats gained by parties, and by lists."""
        return _gained(self.party_changes), _gained(self.list_changes)

    @cached_property
    def gallagher(self) -> float | None:
        """√(½ Σ (voters' share − seats' share)²) in per cent, uncontested districts aside."""
        seats, voters = self.result.upper_seats, self._voters(self._contested)
        if self._table is not None:
            seats = tuple((self._table * self._contested).sum(axis=0).tolist())
        if self.seats.parties is None or seats is None or not any(seats) or not any(voters):
            return None
        all_seats, all_voters = sum(seats), sum(voters)
        gaps = (own / all_voters - Fraction(won, all_seats) for own, won in zip(voters, seats, strict=True))
        return 100 * math.sqrt(sum(gap * gap for gap in gaps) / 2)

    @cached_property
    def wasted(self) -> tuple[Wasted | None, Wasted | None]:
        """The votes for parties without a seat, and for lists without a seat."""
        if self._table is not None:
            return self._wasted(self._table.sum(axis=0) == 0), self._wasted(self._table == 0)
        seatless = np.array(self.result.party_seats) == 0
        return None if self.seats.parties is None else self._wasted(seatless), None

    @cached_property
    def _table(self) -> np.ndarray | None:
        """The lists' seats, in the rows and columns of the side's own election."""
        if self.published is None:
            return self.result.seats if isinstance(self.result, Allocated) else None
        election, won = self.result.election, self.published.lists
        rows = [[won.get((row, party), 0) for party in election.parties] for row in election.districts]
        return np.array(rows, dtype=np.int64)

    def _wasted(self, seatless: np.ndarray) -> Wasted:
        everyone, cells = sum(self._voters(self._contested)), self._contested & seatless
        votes = self.result.election.votes
        share = 100 * sum(self._voters(cells)) / everyone if everyone else 0
        return Wasted(Fraction(int((votes.units * cells).sum()), votes.scale), Fraction(share))

    @property
    def _contested(self) -> np.ndarray:
        cells = np.ones(self.result.election.votes.units.shape, dtype=bool)
        cells[[uncontested.district for uncontested in self.result.uncontested]] = False
        cells[list(self.result.awaited)] = False
        return cells

    def _voters(self, cells: np.ndarray) -> tuple[Fraction, ...]:
        election, unrounded = self.result.election, Rules(votes_per_voter=self.yardstick.votes_per_voter)
        votes = Votes(election.votes.units * cells, election.votes.scale, cells)
        return party_voter_numbers(votes, election.district_seats, unrounded)


def compare(
    result: Allocation,
    variants: Mapping[str, Rules],
    mergers: Sequence[str] = (),
    previous: tuple[Allocation, Regrouping] | None = None,
    seed: str | None = None,
    published: PublishedSeats | None = None,
) -> list[Side]:
    """Other rules and mergers are measured against the result, and the result against the previous one.

    Published seats take the previous election's place, and other rules are measured against them too.
    """
    lots, rules, with_mandates = result.lots, result.rules, result
    result = without_mandates(result, seed)
    own = Side(Message("compare.result"), "result", result, Seats.of(result), rules, None, result.notices)
    sides, baseline = [own], own.seats
    if published:
        sides = _beside_published(own, published)
        baseline = sides[0].seats
    elif previous:
        sides = _two_elections(own, with_mandates, *previous)
    for name, other in variants.items():
        election = result.election
        if any(getattr(rules, key) != getattr(other, key) for key in rule_keys(rules).keys() - _LOWER_KEYS):
            election = replace(election, party_seats=None)
        outcome = signed_off(allocate_again(election, other, lots, seed), elect=False)
        sides.append(Side(name, "rules", outcome, Seats.of(outcome), rules, baseline, _news(outcome, result)))
    for text in mergers:
        name, names = _merger(text, result.election)
        merged = replace(result.election.regrouped(names), party_seats=None)
        if not result.election.others.issuperset(names.parties.parts()[name]):
            # Whoever asks about a party's merger with the others wants to see it with their votes.
            merged = replace(merged, others=merged.others - {name})
        outcome = signed_off(allocate_again(merged, rules, lots, seed), elect=False)
        before = Seats.of(result, names)
        notices = (*renamed(names), *_news(outcome, result))
        sides.append(Side(name, "merger", outcome, Seats.of(outcome), rules, before, notices))
    return sides


def own_side(sides: Sequence[Side]) -> Side:
    """The election as it is."""
    return next(side for side in sides if side.kind == "result")


def allocate_again(election: Election, rules: Rules, lots: Sequence[Lot], seed: str | None) -> Allocation:
    """The lists' seats with other votes or rules. A lot holds only where the very same tie comes up."""
    return allocate(election, rules, [lot.decision.offered() for lot in lots], seed, elect=False)


def without_mandates(result: Allocation, seed: str | None = None) -> Allocation:
    """A lot among candidates moves no seat, so it need not be waited for."""
    if not result.election.candidates:
        return result
    plain = allocate_again(result.election, result.rules, result.lots, seed)
    kept = signed_off(plain, elect=False)
    return replace(kept, notices=result.notices, failed_controls=result.failed_controls, lots=result.lots)


def _beside_published(own: Side, published: PublishedSeats) -> list[Side]:
    election, by_party = own.result.election, published.totals(1)
    stood = (election.list_name((row, column)) for row, column in np.argwhere(election.votes.stood).tolist())
    seats = Seats(
        {party: by_party[party] for party in election.parties}, {**dict.fromkeys(stood, 0), **published.lists}
    )
    sizes = resized(published.totals(0), election)
    notices = _resizing(Message("compare.other_sizes"), sizes, prominent=True)
    return [
        Side(
            Message("compare.published"),
            "published",
            own.result,
            seats,
            own.yardstick,
            None,
            notices,
            published,
        ),
        replace(own, name=Message("compare.calculated"), before=seats, resized=sizes),
    ]


def _resizing(
    message: Message, sizes: Mapping[str, tuple[int, int]], prominent: bool = False
) -> tuple[Notice, ...]:
    districts = [
        Message("compare.resized", district=name, before=old, now=new) for name, (old, new) in sizes.items()
    ]
    return (Notice(message.with_values(districts=districts), prominent),) if sizes else ()


def _two_elections(own: Side, later: Allocation, earlier: Allocation, names: Regrouping) -> list[Side]:
    """`later` is the result with its mandates."""
    if are_two_counts(earlier, later):
        if isinstance(earlier, Allocated) and isinstance(later, Allocated):
            own = replace(own, persons=person_changes(earlier, later, names))
        else:
            own = replace(
                own, notices=(*own.notices, Notice(Message("compare.persons_open"), prominent=True))
            )
    earlier = without_mandates(earlier)
    seats = Seats.of(earlier, names)
    labels: list[str | Message] = [iso_form(one.election.looks.date)[:4] for one in (earlier, own.result)]
    if not all(str(label).isdigit() for label in labels) or labels[0] == labels[1]:
        labels = [Message("compare.previous"), Message("compare.current")]
    election, old_seats = own.result.election, names.districts.totals(earlier.election.district_seats)
    sizes = resized(dict(zip(names.districts.names, old_seats, strict=True)), election)
    matching = (*renamed(names), *unmatched(names, election), *_resizing(Message("compare.new_sizes"), sizes))
    notices = (*earlier.notices, *matching)
    first = Side(
        labels[0], "previous", earlier, seats, earlier.rules, None, notices, names=names, matching=matching
    )
    return [first, replace(own, name=labels[1], before=seats, resized=sizes, shares_before=first.shares)]


def _merger(text: str, election: Election) -> tuple[str, Regrouping]:
    parts = list(dict.fromkeys(split_names(text, election.parties)))
    name = "+".join(parts)
    if len(parts) < 2 or name in election.parties:
        raise InputError(Message("compare.not_a_merger", value=text))
    return name, election.regrouping(parties=dict.fromkeys(parts, name))


def _news(outcome: Allocation, result: Allocation) -> tuple[Notice, ...]:
    """What a side has to say beyond what the result says."""
    news = [notice for notice in outcome.notices if notice not in result.notices]
    if result.election.party_seats is not None and outcome.election.party_seats is None:
        news.append(Notice(Message("compare.party_seats_dropped"), prominent=True))
    return tuple(news)


def _changes(before: Mapping[Name, int] | None, after: Mapping[Name, int] | None) -> dict[Name, int] | None:
    if before is None or after is None:
        return None
    return {name: after.get(name, 0) - before.get(name, 0) for name in {**after, **before}}


def _gained(changes: Mapping[Name, int] | None) -> int | None:
    return None if changes is None else sum(change for change in changes.values() if change > 0)
