"""Each district by itself: a rule of its own, and Zug's fallback where no allocation exists (§52g).

The fallback is the federal method (BPR Art. 40 and 41). It gives the seats that rounding down gives, and has
its own rules for equal quotients.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from biprop.exact import Exact, root, squared
from biprop.frozen import frozen
from biprop.law.allocation import Admission, Conflict, Divisors, ListSeats, Undrawn
from biprop.law.conflicts import explain_shares
from biprop.law.contest import Contest
from biprop.law.seat_lots import party_tie, seats_drawn
from biprop.law.urn import Urn
from biprop.messages import Message
from biprop.model.election import Cell, Election
from biprop.model.notices import Notice
from biprop.rounding import single
from biprop.rounding.methods import method
from biprop.rounding.problem import Floats
from biprop.rounding.single import DivisorProblem, Shares


@frozen(eq=False)
class DistrictsAlone(ListSeats):
    """The lists' seats, with the problem of each district that has seats."""

    problems: Mapping[int, DivisorProblem]

    def divisors(self) -> Divisors:
        seats = self.seats.tolist()
        found = {district: single.divisor(own, seats[district]) for district, own in self.problems.items()}
        bounded = [
            (district, party)
            for district, divisor in found.items()
            if divisor is not None
            for party in _held(self.problems[district], seats[district], divisor)
        ]
        parties = tuple(Fraction(1) if total else None for total in self.seats.sum(axis=0).tolist())
        return Divisors(tuple(map(found.get, range(len(seats)))), parties, bounded=tuple(bounded))

    def fair_shares(self) -> Floats:
        shares = np.zeros(self.seats.shape)
        for district, problem in self.problems.items():
            whole = sum(problem.units)
            shares[district] = [problem.total * units / whole for units in problem.units]
        return shares


def fall_back(
    contest: Contest, admission: Admission, cause: Conflict, urn: Urn
) -> ListSeats | Undrawn | Conflict:
    """Apportion each district by itself, and say why."""
    alone = apportion_alone(contest, admission, urn)
    why = (Notice(reason, prominent=True) for reason in (*cause.reasons, Message("law.fallback")))
    return replace(alone, notices=(*why, *alone.notices))


def apportion_alone(contest: Contest, admission: Admission, urn: Urn) -> ListSeats | Undrawn | Conflict:
    """Share each district's seats among its admitted lists, with one divisor.

    A divisor method serves a district's strongest list first, so the winner's seat needs no step here.
    """
    election, problems = contest.election, district_problems(contest, admission.admitted)
    if conflict := _conflict(election, problems):
        return conflict
    seats, tied, notices = np.zeros(contest.votes.units.shape, dtype=np.int64), list[Cell](), list[Notice]()
    for district in sorted(problems, key=election.districts.__getitem__):
        shares = single.share(problems[district])
        if shares.tied:
            shares, told = _settle(contest, district, problems[district], shares, urn)
            tied += [(district, party) for party in shares.tied]
            notices += told
        seats[district] = shares.seats
    if seats.sum() < sum(contest.district_seats):
        return Undrawn(tied_cells=tuple(tied), notices=tuple(notices))
    return DistrictsAlone(seats, problems, tied_cells=tuple(tied), notices=tuple(notices))


def district_problems(contest: Contest, admitted: Sequence[bool]) -> dict[int, DivisorProblem]:
    """The problem of each district that has seats."""
    rounding = method(contest.rules.lower_method if contest.rules.each_district_alone else "down")
    takes_part, problems = np.array(admitted), {}
    for district, seats in enumerate(contest.district_seats):
        if seats:
            min_seats, max_seats = (
                None if bounds is None else (bounds[district] * takes_part).tolist()
                for bounds in (contest.minimum_seats, contest.maximum_seats)
            )
            units = (contest.votes.units[district] * takes_part).tolist()
            problem = DivisorProblem.of(units, seats, rounding, min_seats, max_seats)
            problems[district] = replace(problem, scale=contest.votes.scale)
    return problems


def federal_quota(problem: DivisorProblem) -> int:
    """The next whole number above the votes ÷ (seats + 1), even if that is whole (BPR Art. 40 para. 1).

    >>> federal_quota(DivisorProblem.of([600, 200], 3, method("down")))
    201
    """
    return sum(problem.units) // (problem.scale * (problem.total + 1)) + 1


def _settle(
    contest: Contest, district: int, problem: DivisorProblem, shares: Shares, urn: Urn
) -> tuple[Shares, list[Notice]]:
    """A district's seats after its tie. The lists stay `tied` where a lot decides, drawn or not."""
    parties, name = contest.election.parties, contest.election.districts[district]
    left, lacks_candidates, notices = shares, False, []
    if not contest.rules.each_district_alone:
        left, lacks_candidates = _break_tie(contest.election, district, problem, shares)
    if left != shares:
        lucky = sorted(parties[p] for p in shares.tied if left.seats[p] > shares.seats[p])
        out = sorted(parties[p] for p in shares.tied if p not in left.tied and parties[p] not in lucky)
        facts = {"district": name, "parties": sorted(parties[p] for p in shares.tied)}
        results = [Message("law.fallback_gets", parties=lucky)] * bool(lucky)
        results += [Message("law.fallback_misses", parties=out)] * bool(out)
        decided = Message("law.fallback_decided", quota=federal_quota(problem), results=results, **facts)
        notices.append(Notice(decided, prominent=True))
        # A lot that was recorded for the whole tie stands if the law gives the same.
        tie = party_tie(problem, shares, parties, name)
        if drawn := urn.recall(tie, must=lucky, must_not=out, reason=decided):
            return Shares(seats_drawn(shares, drawn, parties), shares.tied), notices
    if not left.tied:
        return left, notices
    tie = replace(party_tie(problem, left, parties, name), input_missing=lacks_candidates)
    drawn = urn.draw(tie)
    return (Shares(seats_drawn(left, drawn, parties), left.tied) if drawn else left), notices


def _break_tie(
    election: Election, district: int, problem: DivisorProblem, shares: Shares
) -> tuple[Shares, bool]:
    """What BPR Art. 41 para. 1 leaves of a tie, and whether that is for want of candidates' votes."""
    quota = federal_quota(problem) * problem.scale
    # The larger remainder of the first division (let. c), then the larger party vote (let. d).
    shares = _ranked(shares, {p: (problem.units[p] % quota, problem.units[p]) for p in shares.tied})
    # Then the votes of the candidate who would get the seat (let. e).
    next_in_line = {}
    for party in shares.tied:
        own = election.list_name((district, party))
        votes = sorted((c.votes for c in election.candidates if (c.district, c.party) == own), reverse=True)
        if len(votes) <= shares.seats[party]:
            return shares, True
        next_in_line[party] = (votes[shares.seats[party]],)
    return _ranked(shares, next_in_line) if shares.tied else shares, False


def _ranked(shares: Shares, claims: Mapping[int, tuple[int, ...]]) -> Shares:
    """Give the open seats to the largest claims. Those equal to the last one served may stay tied."""
    last = sorted(claims.values(), reverse=True)[shares.open_seats - 1]
    ahead = [party for party, claim in claims.items() if claim > last]
    level = tuple(party for party, claim in claims.items() if claim == last)
    if len(ahead) + len(level) == shares.open_seats:
        return Shares(shares.given_to([*ahead, *level]))
    return Shares(shares.given_to(ahead), level, shares.open_seats - len(ahead))


def _conflict(election: Election, problems: Mapping[int, DivisorProblem]) -> Conflict | None:
    found = {
        district: explain_shares(
            problem, election.parties, Message("law.in_district", district=election.districts[district])
        )
        for district, problem in problems.items()
        if not problem.feasible
    }
    parties = sorted({party for _, concerned in found.values() for party in concerned})
    reasons = tuple(reason for reason, _ in found.values())
    return Conflict(reasons, tuple(found), tuple(parties)) if found else None


def _held(problem: DivisorProblem, seats: list[int], divisor: Exact) -> Iterator[int]:
    """The lists whose seats come from a minimum or a maximum, against their quotient."""
    for party, (units, own) in enumerate(zip(problem.units, seats, strict=True)):
        if units and (own == problem.max_seats[party] or own == problem.min_seats[party] > 0):
            quotient = root(Fraction(units, problem.scale) ** 2 / squared(divisor))
            fewest, most = problem.method.roundings(quotient)
            if not fewest <= own <= most:
                yield party
