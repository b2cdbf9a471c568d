"""The independent checker's signature on a result, before anyone sees it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeVar

import numpy as np

from biprop.analysis.claims import count_of, faults_among_elected
from biprop.analysis.witness import seat_faults
from biprop.checker.count import Count, Table
from biprop.checker.figures import PublishedDivisors, key_faults, odd_quotients
from biprop.checker.seats import fallback_faults, quorum_faults, upper_faults
from biprop.errors import BipropError
from biprop.law.allocation import Allocated, Allocation
from biprop.messages import Message
from biprop.model.lots import list_label
from biprop.model.notices import Notice

MOST_LISTS = 50_000  # the checker works in fractions throughout; no parliament has a twentieth of these

Outcome = TypeVar("Outcome", bound=Allocation)


def signed_off(allocation: Outcome, elect: bool = True) -> Outcome:
    """The allocation, once the checker agrees with all its figures. Raises BipropError if it does not.

    What the checker had to leave unchecked is said in a prominent notice. `elect` is as for `allocate`.
    """
    if np.count_nonzero(allocation.election.votes.units) > MOST_LISTS:
        return _with_notice(allocation, Message("checker.too_large", most=MOST_LISTS))
    if allocation.regions:
        return _by_region(allocation, elect)
    count = count_of(allocation)
    faults = list(_upper_faults(allocation, count))
    if isinstance(allocation, Allocated):
        table = allocation.seats.tolist()
        divisors = PublishedDivisors(allocation.divisors.districts, allocation.divisors.parties)
        faults += _figure_faults(allocation, count, table, divisors)
        if elect and allocation.election.candidates:
            faults += faults_among_elected(allocation, table, _elected(allocation))
        faults += _seat_faults(allocation, count, table, divisors)
    if faults:
        raise BipropError(Message("checker.disagrees", finding=faults[0]))
    return allocation


def _by_region(allocation: Outcome, elect: bool) -> Outcome:
    """Each region is signed off by itself, and the whole must be made of them and nothing else."""
    whole = sorted(_rows(allocation))  # it has no seats while any region has none
    parts = (row[: len(whole[0])] for region in allocation.regions for row in _rows(region.allocation))
    if sorted(parts) != whole:
        raise BipropError(Message("checker.disagrees", finding=Message("regions.not_the_whole")))
    for region in allocation.regions:
        for notice in signed_off(region.allocation, elect).notices[len(region.allocation.notices) :]:
            allocation = _with_notice(allocation, region.about(notice.message))
    return allocation


def _rows(allocation: Allocation) -> list[tuple[object, ...]]:
    """Each district's name, seats and votes, and its lists' seats if they are known."""
    election = allocation.election
    seats = [allocation.seats.tolist()] if isinstance(allocation, Allocated) else []
    return list(zip(election.districts, election.district_seats, election.votes.rows(), *seats, strict=True))


def _upper_faults(allocation: Allocation, count: Count) -> Iterator[Message]:
    """The party seats and the election key are shown even while a later lot is pending."""
    if allocation.each_district_alone or (seats := allocation.upper_seats) is None:
        return
    yield from quorum_faults(count, seats) or upper_faults(count, seats)
    if allocation.election_key is not None:
        yield from key_faults(count, seats, allocation.election_key)
    elif count.house and count.party_seats is None:
        yield Message("checker.no_key")


def _seat_faults(
    allocation: Allocated, count: Count, table: Table, divisors: PublishedDivisors
) -> list[Message]:
    """The divisors, or the party seats that led to the fallback, spare the checker its search."""
    if allocation.each_district_alone and not allocation.rules.each_district_alone:
        return fallback_faults(count, table, None if allocation.upper is None else allocation.upper.seats)
    return seat_faults(allocation, count, table, divisors.levels)


def _figure_faults(
    allocation: Allocated, count: Count, table: Table, divisors: PublishedDivisors
) -> Iterator[Message]:
    for party, name in enumerate(count.parties):
        seats = sum(row[party] for row in table)
        due = allocation.party_seats and allocation.party_seats[party]
        if seats != due:
            yield Message("checker.party_sum", party=name, seats=seats, due=due)
    for cell, oddity in odd_quotients(count, table, divisors, allocation.lower_method):
        if oddity == "wrong":
            yield Message("checker.quotient", list=list_label(allocation.election.list_name(cell)))


def _elected(allocation: Allocated) -> Iterator[tuple[str, str, str]]:
    for own in allocation.mandates:
        yield from ((*allocation.election.list_name(own.cell), person.name) for person in own.elected)


def _with_notice(allocation: Outcome, message: Message) -> Outcome:
    return replace(allocation, notices=(*allocation.notices, Notice(message, prominent=True)))
