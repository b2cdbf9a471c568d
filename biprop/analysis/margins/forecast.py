"""What the law decides after a shift, told without allocating anew wherever that is certain.

Each step comes from work that the lists share: the quorum from its crossings, the upper apportionment from
one made for the same voter numbers, and the lower from the table with the same party seats.
"""

from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np

from biprop.analysis.margins.changes import Change, Route
from biprop.analysis.margins.count import Recount
from biprop.analysis.margins.dropped_winners import AtStake
from biprop.analysis.margins.lines import Upper
from biprop.analysis.margins.shift import NEVER, Shift, Steps
from biprop.analysis.margins.tables import Seated, Tables
from biprop.law.allocation import Allocated
from biprop.law.voters import voter_number
from biprop.rounding.single import Shares


class Forecaster:
    """What the forecasts for all the lists of one result share."""

    def __init__(self, result: Allocated, start: Recount) -> None:
        self.start, self.party_seats = start, result.upper_seats or ()
        self.tables = Tables(start.contest, result.seats, start.decisions)
        self.upper_after = cache(self._upper_after)
        self._lists = np.count_nonzero(start.contest.votes.units[:, result.election.may_win], axis=1).tolist()

    def covers(self, shift: Shift, then: Shift) -> bool:
        """Whether the district is in the table before and after, and the parties' bounds stay."""
        contest = self.start.contest
        if contest.rules.each_district_alone or not contest.district_seats[shift.district]:
            return False
        if shift.votes and then.votes:
            return True
        rivals = self._lists[shift.district] - bool(shift.votes)
        return bool(rivals > 1) and contest.maximum_seats is None

    def _upper_after(self, party: int, more_voters: Fraction, crossed: tuple[int, ...]) -> Upper:
        now = self.start.allocation
        numbers = list(now.voter_numbers)
        numbers[party] += more_voters
        admitted = [passed != (own in crossed) for own, passed in enumerate(now.admitted)]
        return Upper(self.start.contest, admitted, numbers)


class Course:
    """One list on its way up or down from the present votes."""

    def __init__(self, forecaster: Forecaster, shift: Shift) -> None:
        start = forecaster.start
        self.forecaster, self.shift = forecaster, shift
        self.crossings = start.quorums.crossings(shift) if start.allocation.quorum else []
        self.upper_event = NEVER if start.upper is None else start.upper.next_change(shift)

    def after(self, votes: int) -> "Forecast | None":
        """With so many votes more or fewer. None where only an allocation can tell."""
        shift, forecaster = self.shift, self.forecaster
        then = shift.after(votes)
        if not forecaster.covers(shift, then):
            return None
        crossed = tuple(sorted(party for steps, party in self.crossings if steps <= votes))
        upper = self._upper(then, crossed) if crossed or votes >= self.upper_event else None
        if (shares := upper.shares if upper else forecaster.start.shares) is None:
            return None
        if shares.tied:
            return Forecast(self, votes, then, crossed, upper, shares) if self._is_lot(then, shares) else None
        lower = forecaster.tables.after(shares.seats, (shift.district, shift.party), then.votes)
        return Forecast(self, votes, then, crossed, upper, shares, lower) if lower else None

    def _upper(self, then: Shift, crossed: tuple[int, ...]) -> Upper:
        contest = self.forecaster.start.contest
        before, after = (
            voter_number(votes, contest.district_seats[then.district], contest.rules)
            for votes in (self.shift.votes, then.votes)
        )
        return self.forecaster.upper_after(then.party, after - before, crossed)

    def _is_lot(self, then: Shift, shares: Shares) -> bool:
        """Whether this tie surely needs a lot, by which the list's party may well gain nothing."""
        forecaster = self.forecaster
        if shares.seats[then.party] > forecaster.party_seats[then.party]:
            return False
        if forecaster.start.contest.rules.fallback == "none":
            return True
        # The fallback can make the lot needless, but not if each of two options has its table.
        options = (shares.given_to([party]) for party in shares.tied)
        is_plain = len(shares.tied) == 2 and bool(self.shift.votes and then.votes)
        return is_plain and all(map(forecaster.tables.exists, options))


class Forecast(NamedTuple):
    """A list's course after so many `votes`. It answers as an allocation of them would."""

    course: Course
    votes: int
    shift: Shift
    crossed: tuple[int, ...]  # the parties that have passed the quorum on the way, or failed it
    upper: Upper | None  # None while it is the present one
    shares: Shares
    lower: Seated | AtStake | None = None  # None where the upper apportionment waits for a lot

    def stands(self) -> bool:
        return isinstance(self.lower, Seated) and not self.lower.moves

    def surely_gains(self) -> bool:
        party = self.shift.party
        return self.shares.seats[party] > self.course.forecaster.party_seats[party]

    def party_events(self) -> dict[Route, Steps]:
        if not self.shift.votes:
            return {"votes": 1}
        course, votes = self.course, self.votes
        return {
            "votes": self.shift.last_vote(),
            "quorum": next((steps - votes for steps, _ in course.crossings if steps > votes), NEVER),
            "upper": self.upper.next_change(self.shift) if self.upper else course.upper_event - votes,
        }

    def table_events(self) -> dict[Route, Steps]:
        shift, events = self.shift, self.party_events()
        events["winner"] = self.course.forecaster.tables.first_places.next_change(shift)
        if isinstance(self.lower, Seated) and shift.votes:
            events["lower"] = shift.by_votes(self.lower.cycles.threshold(self.lower.row, shift.sign))
        return events

    def change(self, route: Route) -> Change:
        shift, lower, admitted = self.shift, self.lower, self.course.forecaster.start.allocation.admitted
        return Change(
            (shift.district, shift.party),
            shift.sign,
            self.votes,
            route,
            "seats-move" if isinstance(lower, Seated) else "lot-needed",
            lower.moves if isinstance(lower, Seated) else (),
            self.shares.tied,
            lower.winners if isinstance(lower, AtStake) else (),
            tuple(party for party in self.crossed if not admitted[party]),
            tuple(party for party in self.crossed if admitted[party]),
        )
