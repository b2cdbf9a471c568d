"""Each district by itself: a rule of its own, and Zug's fallback where no allocation exists (§52g)."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from biprop.exact import Exact, root, squared
from biprop.law.allocation import Allocation, Conflict, Divisors
from biprop.law.conflicts import explain_line
from biprop.law.contest import Contest
from biprop.law.upper import settle_line
from biprop.law.urn import Urn
from biprop.messages import Message
from biprop.model.election import Cell
from biprop.rounding import single
from biprop.rounding.methods import method
from biprop.rounding.problem import Floats, Ints


def apportion_alone(so_far: Allocation, contest: Contest, urn: Urn) -> Allocation:
    """A divisor method serves a district's strongest list first, so the winner's seat needs no step here."""
    so_far = replace(so_far, each_district_alone=True, winners=())
    election, lines = so_far.election, district_lines(so_far, contest)
    if conflict := _conflict(so_far, lines):
        return replace(so_far, status="impossible", conflict=conflict)
    seats, tied, pending = np.zeros(contest.votes.units.shape, dtype=np.int64), list[Cell](), False
    for district in sorted(lines, key=election.districts.__getitem__):
        shares = single.share(lines[district])
        settled = settle_line(lines[district], shares, election.parties, election.districts[district], urn)
        tied += [(district, party) for party in shares.tied]
        seats[district], pending = settled or shares.seats, pending or settled is None
    so_far = replace(so_far, tied_cells=tuple(sorted(tied)))
    if pending:
        return replace(so_far, status="lot-needed")
    return replace(
        so_far,
        upper_seats=tuple(seats.sum(axis=0).tolist()),
        seats=seats,
        find_divisors=partial(_divisors, lines, seats),
        find_fair_shares=partial(_fair_shares, lines, seats.shape),
    )


def district_lines(so_far: Allocation, contest: Contest) -> dict[int, single.Line]:
    admitted, lines = np.array(so_far.admitted), {}
    for district, seats in enumerate(contest.district_seats):
        if seats:
            lower, upper = (
                None if bounds is None else (bounds[district] * admitted).tolist()
                for bounds in (contest.minimum_seats, contest.maximum_seats)
            )
            units = (contest.votes.units[district] * admitted).tolist()
            line = single.Line.of(units, seats, method(so_far.lower_method), lower, upper)
            lines[district] = replace(line, scale=contest.votes.scale)
    return lines


def _conflict(so_far: Allocation, lines: dict[int, single.Line]) -> Conflict | None:
    names = so_far.election
    found = {
        district: explain_line(
            line, names.parties, Message("law.in_district", district=names.districts[district])
        )
        for district, line in lines.items()
        if not line.feasible
    }
    parties = sorted({party for _, concerned in found.values() for party in concerned})
    return (
        Conflict(tuple(reason for reason, _ in found.values()), tuple(found), tuple(parties))
        if found
        else None
    )


def _divisors(lines: dict[int, single.Line], seats: Ints) -> Divisors:
    districts: list[Exact | None] = [None] * len(seats)
    bounded = []
    for district, line in lines.items():
        own = seats[district].tolist()
        districts[district] = divisor = single.divisor(line, own)
        assert divisor is not None  # the seats came from this line
        bounded += [(district, party) for party in _held(line, own, divisor)]
    parties = tuple(Fraction(1) if total else None for total in seats.sum(axis=0).tolist())
    return Divisors(tuple(districts), parties, bounded=tuple(bounded))


def _held(line: single.Line, seats: list[int], divisor: Exact) -> Iterator[int]:
    """The lists whose seats come from a minimum or a maximum, against their quotient."""
    for party, (units, own) in enumerate(zip(line.units, seats, strict=True)):
        if units and (own == line.upper[party] or own == line.lower[party] > 0):
            fewest, most = line.method.roundings(root(Fraction(units, line.scale) ** 2 / squared(divisor)))
            if not fewest <= own <= most:
                yield party


def _fair_shares(lines: dict[int, single.Line], shape: tuple[int, ...]) -> Floats:
    shares = np.zeros(shape)
    for district, line in lines.items():
        whole = sum(line.units)
        shares[district] = [line.total * units / whole for units in line.units]
    return shares
