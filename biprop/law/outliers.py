"""Figures far out of line, such as a slipped digit. These are doubts and decide nothing, so floats will do.

docs/controls.md says how far real elections stay from each bound.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from biprop.messages import Message
from biprop.model.controls import FailedControl, failure
from biprop.model.election import Election
from biprop.model.rules import Rules
from biprop.model.units import Ballots, CountingUnit
from biprop.rounding.problem import Floats

_FEWEST_VOTERS = 100  # among fewer, anything happens
_BEYOND_USUAL, _BEYOND_STRONGEST, _BELOW_WEAKEST = 7, 3, 5  # of a list's votes against its rivals'


def figures_out_of_line(
    election: Election, rules: Rules, reports: Mapping[str, Sequence[CountingUnit]]
) -> Iterator[FailedControl]:
    """At most one finding for a district, and the most precise: a unit's list, its list, or its total."""
    seats = np.array(election.district_seats, dtype=float)
    is_swiss = rules.votes_per_voter == "district-seats"
    votes = np.asarray(election.votes.units / election.votes.scale, dtype=float)
    voters = votes / np.maximum(seats, 1)[:, None]  # at least so many
    unfinished = election.unfinished_districts
    is_finished = np.array([district not in unfinished for district in election.districts], dtype=bool)
    findings = {
        row: _total(election, row, high) for row, high in _odd_totals(votes, seats, is_finished, is_swiss)
    }
    # A single seat goes to a person, whose support says nothing about the party's.
    for row, party, only in _odd_lists(voters * (is_finished & (seats > 1))[:, None]):
        district, other = _whole(election, row), None if only is None else _whole(election, only)
        # Where the ballots are known in full, the sums show any slip.
        if not Ballots.total(unit.ballots for unit in reports.get(district.district, ())).fix_the_votes:
            findings[row] = _list(district, election.parties[party], other)
    for row, district_name in enumerate(election.districts):
        if len(units := reports.get(district_name, ())) > 1:
            table = np.array(
                [[float(unit.votes.get(party, 0)) for party in election.parties] for unit in units]
            )
            for at, party, only in _odd_lists(table / max(seats[row], 1)):
                unit, other = units[at], None if only is None else units[only]
                if not unit.ballots.fix_the_votes:
                    findings[row] = _list(unit, election.parties[party], other)
                    break
                if other and not other.ballots.fix_the_votes:  # of the two, only this one can have slipped
                    findings.setdefault(row, _list(other, election.parties[party], unit))
    yield from findings.values()


def _whole(election: Election, row: int) -> CountingUnit:
    return CountingUnit(election.districts[row], "", votes=election.lists_of(row))


def _odd_totals(
    votes: Floats, seats: Floats, is_finished: NDArray[np.bool_], is_swiss: bool
) -> Iterator[tuple[int, bool]]:
    """The districts whose voters per seat are far from the median, each with whether they are above it."""
    totals = votes.sum(axis=1)
    known = (totals > 0) & (seats > 0)
    usual = known & is_finished
    if np.count_nonzero(usual) < max(3, len(seats) / 2):
        return
    # Small districts finish first, and other countries' districts are less equal than a canton's.
    bound = 2 if is_swiss and is_finished.all() else 3
    # Under other rules the table may be a Swiss one all the same, so both readings must agree.
    per_seat = [totals / np.maximum(seats, 1) ** power for power in ((2,) if is_swiss else (1, 2))]
    ratios = np.array([own / _median(own[usual]) for own in per_seat])
    high = known & (ratios.min(axis=0) > bound)
    low = usual & (seats > 2) & (ratios.max(axis=0) < 1 / (bound + 1))  # up to two seats may be guaranteed
    yield from ((row, bool(high[row])) for row in np.flatnonzero(high | low).tolist())


def _median(values: Floats) -> float:
    """numpy's own imports its masked arrays, which takes longer than allocating a canton."""
    ordered = np.sort(values)
    return float(ordered[(len(values) - 1) // 2] + ordered[len(values) // 2]) / 2


def _odd_lists(voters: Floats) -> list[tuple[int, int, int | None]]:
    """Row and party of the lists that do far better or worse against their rivals than anywhere else.

    The third is the row that it was compared with, if there is only one.
    """
    rivals = voters.sum(axis=1, keepdims=True) - voters
    compared = (voters > 0) & (rivals > 0)
    if len(voters) < 2:
        return []
    own, rivals = voters * compared, rivals * compared
    places = compared.sum(axis=0, dtype=np.int64)
    with np.errstate(all="ignore"):  # what cannot be compared becomes NaN, and passes no test
        odds = own / rivals
        expected = rivals * (own.sum(axis=0) - own) / (rivals.sum(axis=0) - rivals)
        runner_up = np.sort(np.where(compared, odds, 0), axis=0)[-2]
        second_weakest = np.sort(np.where(compared, odds, np.inf), axis=0)[1]
        high = (
            (own >= _FEWEST_VOTERS)
            & (own > _BEYOND_USUAL * expected)
            & (odds > _BEYOND_STRONGEST * runner_up)
        )
        low = (
            (expected >= _FEWEST_VOTERS)
            & (own * _BEYOND_USUAL < expected)
            & (odds * _BELOW_WEAKEST < second_weakest)
        )
    # One figure that is too high makes its rivals look low.
    odd = (high & (places > 1)) | (low & (places > 3) & ~high.any(axis=1, keepdims=True))
    found = []
    for row, party in np.argwhere(odd).tolist():
        others = [other for other in np.flatnonzero(compared[:, party]).tolist() if other != row]
        found.append((row, party, None if others[1:] else others[0]))
    return found


def _total(election: Election, row: int, is_high: bool) -> FailedControl:
    key = "controls.many_voters" if is_high else "controls.few_voters"
    finding = Message(key, votes=sum(election.lists_of(row).values()), seats=election.district_seats[row])
    return failure("out-of-line", CountingUnit(election.districts[row], ""), finding, is_certain=False)


def _list(unit: CountingUnit, party: str, only_other: CountingUnit | None) -> FailedControl:
    """Of two figures that disagree, either may be the wrong one. The id rests on the first alone."""
    finding = Message("controls.odd_share", votes=unit.votes[party], total=sum(unit.votes.values()))
    control = failure("out-of-line", unit, finding, party, is_certain=False)
    if only_other is None:
        return control
    figures = {"votes": only_other.votes[party], "total": sum(only_other.votes.values())}
    both = Message("controls.only_other", finding=control.message, other=only_other.label, **figures)
    return replace(control, message=both)
