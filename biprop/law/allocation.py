"""What comes out: the seats with all the evidence, so that every output only renders it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from biprop.exact import Exact, root, squared
from biprop.law.quorum import QuorumFigure
from biprop.messages import Message
from biprop.model.election import Candidate, Cell, Election
from biprop.model.lots import Lot, Tie, UnfitDecision
from biprop.model.notices import Notice
from biprop.model.rules import Rules

Status = Literal["allocated", "lot-needed", "impossible"]


@dataclass(frozen=True)
class Divisors:
    """Short divisors that passed the exact check. None for a district or party without apportioned seats."""

    districts: tuple[Exact | None, ...]
    parties: tuple[Exact | None, ...]
    lifted: tuple[Cell, ...] = ()  # winners whose quotient rounds to 0
    bounded: tuple[Cell, ...] = ()  # lists held at their minimum or maximum seats against their quotient


@dataclass(frozen=True)
class Conflict:
    """Why no allocation exists."""

    reasons: tuple[Message, ...]
    districts: tuple[int, ...] = ()
    parties: tuple[int, ...] = ()


@dataclass(frozen=True)
class Uncontested:
    """A district that leaves the apportionment with its seats; `party` takes them, if it had one list."""

    district: int
    party: int | None


@dataclass(frozen=True)
class Mandates:
    """Who holds a list's seats."""

    cell: Cell
    elected: tuple[Candidate, ...]
    substitutes: tuple[Candidate, ...]  # in order
    vacant: int
    unordered: tuple[Candidate, ...] = ()  # substitutes with equal votes, whose order awaits a lot


@dataclass(frozen=True, eq=False)
class Allocation:
    """The outcome of an election, as far as it goes. Districts and parties are given by position."""

    election: Election
    rules: Rules
    status: Status
    uncontested: tuple[Uncontested, ...] = ()
    quorum: tuple[QuorumFigure, ...] = ()  # one for each party; empty without a quorum
    voter_numbers: tuple[Fraction, ...] = ()  # summed for each party, uncontested districts aside
    upper_seats: tuple[int, ...] | None = None  # from the upper apportionment, or as given
    party_seats: tuple[int, ...] | None = None  # the same, with the seats of uncontested districts
    seats: NDArray[np.int64] | None = None  # None unless allocated
    each_district_alone: bool = False  # by rule or as the fallback; the party divisors are then 1
    winners: tuple[Cell, ...] = ()  # the lists that are guaranteed a seat
    winners_dropped: tuple[int, ...] = ()  # districts where the totals rule the winner's seat out
    tied_parties: tuple[int, ...] = ()  # seats that depend on a lot, pending or drawn
    tied_cells: tuple[Cell, ...] = ()
    lots: tuple[Lot, ...] = ()
    pending: tuple[Tie, ...] = ()  # to be drawn now; more may follow
    optional: tuple[Tie, ...] = ()  # may be decided: a tie for first place, the order of substitutes
    set_aside: tuple[UnfitDecision, ...] = ()
    conflict: Conflict | None = None
    mandates: tuple[Mandates, ...] = ()  # empty without candidates' votes
    notices: tuple[Notice, ...] = ()
    find_election_key: Callable[[], Exact | None] | None = field(default=None, repr=False)
    find_divisors: Callable[[], Divisors] | None = field(default=None, repr=False)
    find_fair_shares: Callable[[], NDArray[np.float64]] | None = field(default=None, repr=False)

    @property
    def admitted(self) -> tuple[bool, ...]:
        """Whether each party takes part in the apportionment."""
        return tuple(figure.passed for figure in self.quorum) or (True,) * len(self.election.parties)

    @property
    def lower_method(self) -> str:
        """The rounding that gave the lists their seats."""
        fell_back = self.each_district_alone and not self.rules.each_district_alone
        return "down" if fell_back else self.rules.lower_method

    @cached_property
    def election_key(self) -> Exact | None:
        """Worked out on first use. None without an upper apportionment."""
        return None if self.find_election_key is None else self.find_election_key()

    @cached_property
    def divisors(self) -> Divisors:
        """Worked out on first use. All None unless allocated."""
        if self.find_divisors is None:
            return Divisors((None,) * len(self.election.districts), (None,) * len(self.election.parties))
        return self.find_divisors()

    @cached_property
    def fair_shares(self) -> NDArray[np.float64] | None:
        """The continuous fit of the votes to the same totals; for display only. None unless allocated."""
        return None if self.find_fair_shares is None else self.find_fair_shares()

    def quotient(self, cell: Cell) -> Exact | None:
        """votes ÷ district divisor ÷ party divisor; None where the list or a divisor is missing."""
        district, party = self.divisors.districts[cell[0]], self.divisors.parties[cell[1]]
        if district is None or party is None or not self.election.votes.stood[cell]:
            return None
        votes = self.election.votes[cell]
        if isinstance(district, Fraction) and isinstance(party, Fraction):
            return votes / (district * party)
        return root(votes * votes / (squared(district) * squared(party)))
