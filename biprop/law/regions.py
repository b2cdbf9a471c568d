"""Regions that are apportioned by themselves (VS Art. 136a): split the election, and join the outcomes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

import numpy as np

from biprop.errors import Fault, InputError
from biprop.exact import Exact
from biprop.frozen import frozen
from biprop.law.allocation import (
    Admission,
    Allocated,
    Allocation,
    Conflict,
    Divisors,
    Impossible,
    ListSeats,
    Proceedings,
    Region,
    Undrawn,
    UpperApportionment,
    Winners,
    pending_ties,
)
from biprop.law.contest import Contest
from biprop.messages import Message
from biprop.model.election import Cell, Election
from biprop.model.notices import Notice
from biprop.model.regions import Division
from biprop.rounding.problem import Floats

Row = TypeVar("Row")


@frozen(eq=False)
class RegionSeats(ListSeats):
    """The lists' seats in all regions. A party has a divisor in each region, and so none here."""

    parts: tuple[tuple[Region, ListSeats], ...]

    def divisors(self) -> Divisors:
        found = [(region, divisors) for region, lower in self.parts if (divisors := lower.divisors())]
        districts: dict[int, Exact | None] = dict.fromkeys(range(len(self.seats)))
        for region, divisors in found:
            districts.update(zip(region.districts, divisors.districts, strict=True))
        return Divisors(
            tuple(districts.values()),
            (None,) * self.seats.shape[1],
            tuple(sorted(region.cell(cell) for region, divisors in found for cell in divisors.lifted)),
            tuple(sorted(region.cell(cell) for region, divisors in found for cell in divisors.bounded)),
        )

    def fair_shares(self) -> Floats:
        shares = np.zeros(self.seats.shape)
        for region, lower in self.parts:
            if (own := lower.fair_shares()) is not None:
                shares[list(region.districts)] = own
        return shares


def election_in(election: Election, districts: Iterable[int]) -> Election:
    """The election of these districts alone, with all the parties."""
    kept = {election.districts[district] for district in districts}
    gone = dict.fromkeys(name for name in election.districts if name not in kept)
    return replace(election.regrouped(election.regrouping(gone)), majority_seats=())


def refuse_party_seats(election: Election, division: Division) -> None:
    """Nothing says how seats that are given for the whole parliament fall to its regions."""
    if election.party_seats is not None:
        message = Message("regions.party_seats", regions=[name.shown for name in division.regions])
        raise InputError(Fault(message, election.provenance.file))


def joined(contest: Contest, regions: Sequence[Region]) -> Allocation:
    """The whole parliament's outcome. It has seats only if every region has."""
    outcomes = [region.allocation for region in regions]
    proceedings = Proceedings(
        election=contest.election,
        rules=contest.rules,
        uncontested=contest.uncontested,
        admission=_admission(outcomes),
        winner_seats=_winners(regions),
        upper=_upper(outcomes),
        lower=(lower := _lower(regions)),
        each_district_alone=all(outcome.each_district_alone for outcome in outcomes),
        lots=tuple(lot for outcome in outcomes for lot in outcome.lots),
        optional=tuple(tie for outcome in outcomes for tie in outcome.optional),
        notices=tuple(_notices(regions)),
        awaited=contest.awaited,
        regions=tuple(regions),
    )
    if isinstance(lower, Conflict):
        return proceedings.impossible(lower)
    pending = [tie for outcome in outcomes for tie in pending_ties(outcome)]
    if pending or not isinstance(lower, ListSeats):
        return proceedings.lot_pending(pending)
    mandates = [
        replace(own, cell=region.cell(own.cell))
        for region in regions
        if isinstance(region.allocation, Allocated)
        for own in region.allocation.mandates
    ]
    return proceedings.allocated(
        contest.with_uncontested(lower.seats), sorted(mandates, key=lambda own: own.cell)
    )


def whole_table(regions: Sequence[Region], tables: Iterable[Sequence[Row]]) -> list[Row]:
    """The rows of a table for each region, in the order of the whole election's districts."""
    rows: dict[int, Row] = {}
    for region, table in zip(regions, tables, strict=True):
        rows.update(zip(region.districts, table, strict=True))
    return [rows[district] for district in sorted(rows)]


def _admission(outcomes: Sequence[Allocation]) -> Admission:
    """A party counts as admitted if any region admits it."""
    numbers = zip(*(outcome.voter_numbers for outcome in outcomes), strict=True)
    admitted = zip(*(outcome.admitted for outcome in outcomes), strict=True)
    return Admission(tuple(sum(own, Fraction()) for own in numbers), (), tuple(map(any, admitted)))


def _winners(regions: Sequence[Region]) -> Winners:
    return Winners(
        _cells(regions, lambda outcome: outcome.winners),
        _districts(regions, lambda outcome: outcome.winners_dropped),
        tied_cells=_cells(regions, lambda outcome: outcome.winner_seats.tied_cells),
    )


def _upper(outcomes: Sequence[Allocation]) -> UpperApportionment | None:
    seats = [outcome.upper_seats for outcome in outcomes if outcome.upper_seats is not None]
    if len(seats) < len(outcomes):
        return None
    totals = tuple(map(sum, zip(*seats, strict=True)))
    return UpperApportionment(totals, tied_parties=_tied_parties(outcomes))


def _lower(regions: Sequence[Region]) -> ListSeats | Undrawn | Conflict:
    parties = _tied_parties(region.allocation for region in regions)
    cells = _cells(regions, lambda outcome: outcome.lower.tied_cells)
    conflicts = [(own, own.allocation.conflict) for own in regions if isinstance(own.allocation, Impossible)]
    if conflicts:
        return Conflict(
            tuple(region.about(reason) for region, conflict in conflicts for reason in conflict.reasons),
            tuple(region.districts[row] for region, conflict in conflicts for row in conflict.districts),
            tuple(sorted({party for _, conflict in conflicts for party in conflict.parties})),
        )
    parts = [(own, own.allocation.lower) for own in regions if isinstance(own.allocation.lower, ListSeats)]
    if len(parts) < len(regions):
        return Undrawn(tied_parties=parties, tied_cells=cells)
    seats = np.array(whole_table(regions, (lower.seats.tolist() for _, lower in parts)), dtype=np.int64)
    return RegionSeats(seats, tuple(parts), tied_parties=parties, tied_cells=cells)


def _notices(regions: Sequence[Region]) -> Iterator[Notice]:
    """What holds in every region is said once, and anything else under its region's name."""
    told = [region.allocation.notices for region in regions]
    common = [notice for notice in told[0] if all(notice in others for others in told)]
    yield from common
    for region, notices in zip(regions, told, strict=True):
        yield from (replace(own, message=region.about(own.message)) for own in notices if own not in common)


def _tied_parties(outcomes: Iterable[Allocation]) -> tuple[int, ...]:
    return tuple(sorted({party for outcome in outcomes for party in outcome.tied_parties}))


def _cells(regions: Sequence[Region], part: Callable[[Allocation], Iterable[Cell]]) -> tuple[Cell, ...]:
    return tuple(sorted(region.cell(cell) for region in regions for cell in part(region.allocation)))


def _districts(regions: Sequence[Region], part: Callable[[Allocation], Iterable[int]]) -> tuple[int, ...]:
    return tuple(sorted(region.districts[row] for region in regions for row in part(region.allocation)))
