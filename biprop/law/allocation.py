"""What comes out: a record of each step of the statute, and the three outcomes that hold them.

Districts and parties are given by position. What only reports need is worked out on first use.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import ClassVar, Literal

from biprop.exact import Exact, root, squared
from biprop.frozen import frozen
from biprop.law.quorum import QuorumFigure
from biprop.messages import Message
from biprop.model.controls import FailedControl
from biprop.model.election import Candidate, Cell, Election
from biprop.model.lots import Lot, Tie, UnfitDecision
from biprop.model.notices import Notice
from biprop.model.regions import RegionName
from biprop.model.rules import Rules
from biprop.rounding import single
from biprop.rounding.problem import Floats, Ints

Status = Literal["allocated", "lot-needed", "impossible"]


@frozen
class Divisors:
    """Short divisors that passed the exact check. None for a district or party without apportioned seats."""

    districts: tuple[Exact | None, ...]
    parties: tuple[Exact | None, ...]
    lifted: tuple[Cell, ...] = ()  # winners whose quotient rounds to 0
    bounded: tuple[Cell, ...] = ()  # lists held at their minimum or maximum seats against their quotient


@frozen
class Uncontested:
    """A district that leaves the apportionment with its seats; `party` takes them, if it had one list."""

    district: int
    party: int | None


@frozen
class Mandates:
    """Who holds a list's seats."""

    cell: Cell
    elected: tuple[Candidate, ...]
    substitutes: tuple[Candidate, ...]  # in order
    vacant: int
    unordered: tuple[Candidate, ...] = ()  # substitutes with equal votes, whose order awaits a lot


@frozen
class Admission:
    """The parties that take part in the apportionment. Each tuple has an entry for every party."""

    voter_numbers: tuple[Fraction, ...]  # uncontested districts aside
    quorum: tuple[QuorumFigure, ...]  # empty without a quorum
    admitted: tuple[bool, ...]  # never the election's `others`, whatever their quorum figures
    notices: tuple[Notice, ...] = ()


@frozen(eq=False, kw_only=True)
class StatutoryStep:
    """What every step that can meet a tie reports. Tied seats depend on a lot, pending or drawn."""

    notices: tuple[Notice, ...] = ()
    tied_parties: tuple[int, ...] = ()
    tied_cells: tuple[Cell, ...] = ()


@frozen(eq=False)
class Undrawn(StatutoryStep):
    """A step that waits for a lot."""


@frozen(eq=False)
class Conflict(StatutoryStep):
    """Why no allocation exists."""

    reasons: tuple[Message, ...]
    districts: tuple[int, ...] = ()
    parties: tuple[int, ...] = ()


@frozen(eq=False)
class Winners(StatutoryStep):
    """The lists that are guaranteed the winner's seat."""

    cells: tuple[Cell, ...] = ()
    dropped: tuple[int, ...] = ()  # districts where the totals rule the winner's seat out
    undrawn: bool = False  # a lot must yet pick further such districts


@frozen(eq=False)
class UpperApportionment(StatutoryStep):
    """The seats of the parties."""

    seats: tuple[int, ...]
    problem: single.DivisorProblem | None = None  # None where the seats were given
    tie: Tie | None = None  # drawn, or needless because every option ends in the same table

    @cached_property
    def election_key(self) -> Exact | None:
        return None if self.problem is None else single.divisor(self.problem, self.seats)


@frozen(eq=False)
class ListSeats(StatutoryStep):
    """The seats of the lists, by district and party. Each way to apportion them adds its own evidence."""

    seats: Ints

    def divisors(self) -> Divisors | None:
        return None

    def fair_shares(self) -> Floats | None:
        return None


@frozen(eq=False, kw_only=True)
class Proceedings:
    """The record of the steps taken, which all three outcomes hold."""

    election: Election
    rules: Rules
    uncontested: tuple[Uncontested, ...]
    admission: Admission
    winner_seats: Winners
    upper: UpperApportionment | None  # None where it was not made
    lower: ListSeats | Undrawn | Conflict  # the lists' seats, or what stopped the way there
    each_district_alone: bool  # by rule or as the fallback; the party divisors are then 1
    lots: tuple[Lot, ...]
    optional: tuple[Tie, ...]  # may be decided: a tie for first place, the order of substitutes
    notices: tuple[Notice, ...]
    set_aside: tuple[UnfitDecision, ...] = ()
    awaited: tuple[int, ...] = ()  # districts without any report yet; their seats are not given out
    failed_controls: tuple[FailedControl, ...] = ()  # those not accepted are among the `notices` too
    regions: "tuple[Region, ...]" = ()  # only if there are several
    region: RegionName | None = None  # set where this is the outcome of one of them

    @property
    def is_final(self) -> bool:
        """Otherwise the result is provisional. A task takes off a declaration that does not hold."""
        return self.election.declared_final

    @property
    def published_notices(self) -> tuple[Notice, ...]:
        """Those for voters."""
        return tuple(notice for notice in self.notices if not notice.for_operator)

    def allocated(self, seats: Ints, mandates: Iterable[Mandates]) -> "Allocated":
        return Allocated(**vars(self), seats=seats, mandates=tuple(mandates))

    def lot_pending(self, ties: Iterable[Tie]) -> "LotPending":
        return LotPending(**vars(self), pending=tuple(ties))

    def impossible(self, conflict: Conflict) -> "Impossible":
        return Impossible(**vars(self), conflict=conflict)

    @property
    def quorum(self) -> tuple[QuorumFigure, ...]:
        return self.admission.quorum

    @property
    def voter_numbers(self) -> tuple[Fraction, ...]:
        return self.admission.voter_numbers

    @property
    def admitted(self) -> tuple[bool, ...]:
        return self.admission.admitted

    @property
    def winners(self) -> tuple[Cell, ...]:
        return self.winner_seats.cells

    @property
    def winners_dropped(self) -> tuple[int, ...]:
        return self.winner_seats.dropped

    @property
    def tied_parties(self) -> tuple[int, ...]:
        """The parties whose seats depend on a lot, pending or drawn."""
        return (self.upper or self.lower).tied_parties

    @cached_property
    def tied_cells(self) -> tuple[Cell, ...]:
        """The lists whose seats depend on a lot, pending or drawn."""
        return tuple(sorted({*self.winner_seats.tied_cells, *self.lower.tied_cells}))

    @cached_property
    def upper_seats(self) -> tuple[int, ...] | None:
        """The parties' seats without those of uncontested districts; None while they are not known."""
        if not self.each_district_alone:
            return None if self.upper is None else self.upper.seats
        return tuple(self.lower.seats.sum(axis=0).tolist()) if isinstance(self.lower, ListSeats) else None

    @cached_property
    def party_seats(self) -> tuple[int, ...] | None:
        """The parties' seats in all; None while they are not known."""
        if self.upper_seats is None:
            return None
        seats = list(self.upper_seats)
        for walkover in self.uncontested:
            if walkover.party is not None:
                seats[walkover.party] += self.election.district_seats[walkover.district]
        return tuple(seats)

    @property
    def lower_method(self) -> str:
        """The rounding that gave the lists their seats."""
        fell_back = self.each_district_alone and not self.rules.each_district_alone
        return "down" if fell_back else self.rules.lower_method

    @cached_property
    def election_key(self) -> Exact | None:
        """None unless the upper apportionment gave the parties their seats."""
        return None if self.upper is None or self.each_district_alone else self.upper.election_key


@frozen(eq=False, kw_only=True)
class Allocated(Proceedings):
    """Every seat has its list."""

    status: ClassVar[Literal["allocated"]] = "allocated"
    lower: ListSeats
    seats: Ints  # by district and party, uncontested districts included
    mandates: tuple[Mandates, ...]  # empty without candidates' votes

    @cached_property
    def divisors(self) -> Divisors:
        """Worked out on first use. All None where no seat was apportioned."""
        districts, parties = self.seats.shape
        return self.lower.divisors() or Divisors((None,) * districts, (None,) * parties)

    @cached_property
    def fair_shares(self) -> Floats | None:
        """The continuous fit of the votes to the same totals; for display only."""
        return self.lower.fair_shares()

    def holding(self, district: int) -> "tuple[Allocated, int]":
        """The outcome with this district's quorum and party divisors, and the district's position in it."""
        for region in self.regions:
            if district in region.districts and isinstance(region.allocation, Allocated):
                return region.allocation, region.districts.index(district)
        return self, district

    def quotient(self, cell: Cell) -> Exact | None:
        """votes ÷ district divisor ÷ party divisor; None where the list or a divisor is missing."""
        if self.regions:
            own, row = self.holding(cell[0])
            return own.quotient((row, cell[1]))
        district, party = self.divisors.districts[cell[0]], self.divisors.parties[cell[1]]
        if district is None or party is None or not self.election.votes.stood[cell]:
            return None
        votes = self.election.votes[cell]
        if isinstance(district, Fraction) and isinstance(party, Fraction):
            return votes / (district * party)
        return root(votes * votes / (squared(district) * squared(party)))


@frozen(eq=False, kw_only=True)
class LotPending(Proceedings):
    """The result depends on a lot that has not been drawn."""

    status: ClassVar[Literal["lot-needed"]] = "lot-needed"
    pending: tuple[Tie, ...]  # to be drawn now; more may follow


@frozen(eq=False, kw_only=True)
class Impossible(Proceedings):
    """No seat table meets the totals."""

    status: ClassVar[Literal["impossible"]] = "impossible"
    conflict: Conflict


Allocation = Allocated | LotPending | Impossible  # tell them apart with `isinstance` or `match`


@frozen(eq=False)
class Region:
    """Districts that are apportioned by themselves, quorum included (VS Art. 136a).

    Its outcome is that of an election of these districts alone, with all the parties in the same order. Its
    notices are those of its own steps; the whole parliament's include them.
    The whole parliament's outcome has seats and district divisors, but no quorum, key or party divisors.
    """

    known_as: RegionName
    districts: tuple[int, ...]  # by position in the whole election
    allocation: Allocation

    @property
    def name(self) -> Message:
        return self.known_as.shown

    @property
    def key(self) -> str:
        """Its name in stored files, the same in every language."""
        return self.known_as.key

    def about(self, message: Message) -> Message:
        return self.known_as.about(message)

    def cell(self, own: Cell) -> Cell:
        """The position in the whole election of one of its lists."""
        return self.districts[own[0]], own[1]


def apportionments(allocation: Allocation) -> tuple[Allocation, ...]:
    """The outcomes that have a quorum, a key and party divisors: each region's, or else this one."""
    return tuple(region.allocation for region in allocation.regions) or (allocation,)


def pending_ties(allocation: Allocation) -> tuple[Tie, ...]:
    """The ties that the result waits for; none unless a lot is pending."""
    return allocation.pending if isinstance(allocation, LotPending) else ()


def open_ties(allocation: Allocation) -> tuple[Tie, ...]:
    """The ties that can be decided: first those that the result waits for, then the optional ones."""
    return *pending_ties(allocation), *allocation.optional
