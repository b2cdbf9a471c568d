"""From an election to its allocation, in the order of the statutes (GR is BR 150.400, ZG is BGS 131.1)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from biprop.law.allocation import (
    Admission,
    Allocation,
    Conflict,
    ListSeats,
    Proceedings,
    Region,
    Undrawn,
    UpperApportionment,
    Winners,
)
from biprop.law.alone import apportion_alone, fall_back
from biprop.law.candidates import fill_seats
from biprop.law.contest import Contest, admit, contest_of
from biprop.law.lower import apportion_lists
from biprop.law.upper import apportion_parties
from biprop.law.urn import Urn
from biprop.law.winners import name_winners
from biprop.model.election import Election
from biprop.model.lots import Decision
from biprop.model.notices import Notice
from biprop.model.regions import Division, division_of
from biprop.model.rules import Rules


class _Apportioned(NamedTuple):
    winners: Winners
    upper: UpperApportionment | None
    lower: ListSeats | Undrawn | Conflict
    each_district_alone: bool = False


def allocate(
    election: Election,
    rules: Rules,
    decisions: Sequence[Decision] = (),
    seed: str | None = None,
    elect: bool = True,
) -> Allocation:
    """Give the seats to the parties, to their lists and to the lists' candidates.

    `decisions` answer ties, and `seed` draws the others as a trial. A pending lot and an impossible election
    are outcomes, not errors. Without `elect` nobody is named, so no lot among candidates is waited for;
    their votes can still break a tie between lists.

    >>> from biprop.model.election import Votes
    >>> election = Election(("North", "South"), ("Red", "Blue"), (1, 3), Votes.of([[51, 49], [500, 500]]))
    >>> allocate(election, Rules()).seats.tolist()
    [[1, 0], [1, 2]]
    """
    return allocate_with(election, rules, Urn(decisions, seed), elect)


def with_other_lots(
    outcome: Allocation, decisions: Sequence[Decision], seed: str | None = None
) -> Allocation:
    """The same election with other lots. A region's ties keep the ids that they have in the whole."""
    with Urn(decisions, seed).for_region(outcome.region) as urn:
        return allocate_with(outcome.election, outcome.rules, urn)


def allocate_with(election: Election, rules: Rules, urn: Urn, elect: bool = True) -> Allocation:
    """The steps of `allocate`. The `urn` answers every tie, and keeps the record of the lots."""
    division = division_of(election, rules)  # VS Art. 136a
    contest = contest_of(election, rules)  # uncontested districts leave: SZ §20; VS Art. 158 and 159
    elect = elect and bool(election.candidates)
    if len(division.regions) > 1:
        outcome = _by_region(contest, division, urn, elect)
    else:
        outcome = _as_one(contest, urn, elect)
    urn.close()
    notices = *urn.notices(), *election.notices, *division.notices, *outcome.notices
    return replace(outcome, set_aside=tuple(urn.set_aside), notices=notices)


def _by_region(contest: Contest, division: Division, urn: Urn, elect: bool) -> Allocation:
    """Apportion each region by itself. The ties of all go to the one urn, and so are asked together."""
    from biprop.law.regions import election_in, joined, refuse_party_seats  # only Valais needs them

    refuse_party_seats(contest.election, division)
    regions = []
    for name, districts in division.regions.items():
        own = contest_of(election_in(contest.election, districts), contest.rules)
        with urn.for_region(name) as own_urn:
            regions.append(Region(name, districts, _as_one(own, own_urn, elect)))
    return joined(contest, regions)


def _as_one(contest: Contest, urn: Urn, elect: bool) -> Allocation:
    election, rules = contest.election, contest.rules
    admission = admit(contest)  # voter numbers and quorum: GR Art. 26 and 27; ZG §52c
    steps = _apportion(contest, admission, urn)  # GR Art. 27 and 28; ZG §§52d, 52e and 52g
    if isinstance(steps.lower, Conflict):
        return _record(contest, admission, steps, urn).impossible(steps.lower)
    if isinstance(steps.lower, Undrawn):
        return _record(contest, admission, steps, urn).lot_pending(urn.pending)
    seats = contest.with_uncontested(steps.lower.seats)  # they come back with their seats
    mandates, notices = fill_seats(election, seats, rules, urn) if elect else ((), [])  # GR Art. 29; ZG §52f
    if urn.pending:
        return _record(contest, admission, steps, urn).lot_pending(urn.pending)
    return _record(contest, admission, steps, urn, notices).allocated(seats, mandates)


def _apportion(contest: Contest, admission: Admission, urn: Urn) -> _Apportioned:
    """The upper and the lower apportionment, or what the rules put in their place."""
    if contest.rules.each_district_alone:
        return _Apportioned(Winners(), None, apportion_alone(contest, admission, urn), True)
    winners = name_winners(contest, urn)  # GR Art. 28 para. 2; ZG §52e para. 1a
    upper = apportion_parties(contest, admission, winners, urn)  # GR Art. 27; ZG §52d
    if isinstance(upper, UpperApportionment):
        winners, lower = apportion_lists(contest, upper.seats, winners, urn)  # GR Art. 28; ZG §52e
        steps = _Apportioned(winners, upper, lower)
    else:
        steps = _Apportioned(winners, None, upper)
    if isinstance(steps.lower, Conflict) and contest.rules.fallback == "each-district":
        alone = fall_back(contest, admission, steps.lower, urn)  # ZG §52g
        return _Apportioned(replace(winners, cells=()), steps.upper, alone, True)
    return steps


def _record(
    contest: Contest, admission: Admission, steps: _Apportioned, urn: Urn, last: Sequence[Notice] = ()
) -> Proceedings:
    """Put the steps' records together."""
    told = (step.notices for step in (admission, steps.winners, steps.upper, steps.lower) if step is not None)
    return Proceedings(
        election=contest.election,
        rules=contest.rules,
        uncontested=contest.uncontested,
        admission=admission,
        winner_seats=steps.winners,
        upper=steps.upper,
        lower=steps.lower,
        each_district_alone=steps.each_district_alone,
        lots=tuple(urn.lots),
        optional=tuple(urn.optional),
        notices=(*sum(told, ()), *last),
        awaited=contest.awaited,
        region=urn.region,
    )
