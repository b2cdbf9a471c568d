"""One election with many variants of its votes: the ordinary course of the statutes, for all of them at once.

The steps are those of `law.allocate`. A variant is proved only if the bound on the error of floats clears
every one. A tie, a conflict, a quorum met to the vote or a list's bounds leave it to `law.allocate`.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from biprop.fitting.graph import Mask
from biprop.law.contest import Contest, contest_of
from biprop.law.voters import rounded_voter_numbers, votes_per_voter
from biprop.model.election import Election
from biprop.model.regions import division_of
from biprop.model.rules import Rules
from biprop.rounding.methods import method
from biprop.rounding.problem import Floats, Ints
from biprop.rounding.stacks import DOUBT, Found, share_each, solve_each

_MOST_UNITS = 2**53  # up to which floats hold whole numbers


class Variants(NamedTuple):
    """The first axis is the variant. Seats and admission mean nothing where it is not proved."""

    seats: Ints  # by district and party, uncontested districts included
    admitted: Mask  # by party, in any region
    proved: Mask


def allocate_variants(election: Election, rules: Rules, units: Ints) -> Variants:
    """Allocate each table of the stack `units` in place of the election's own, in the same scale.

    >>> from biprop.model.election import Votes
    >>> election = Election(("North", "South"), ("Red", "Blue"), (1, 3), Votes.of([[51, 49], [500, 500]]))
    >>> variants = allocate_variants(election, Rules(), np.array([[[51, 49], [500, 500]], [[5, 5], [7, 7]]]))
    >>> variants.seats[0].tolist(), variants.proved.tolist()
    ([[1, 0], [1, 2]], [True, False])
    """
    contest, (count, height, width) = contest_of(election, rules), units.shape
    seats = np.repeat(
        contest.with_uncontested(np.zeros((height, width), dtype=np.int64))[None], count, axis=0
    )
    admitted, proved = np.zeros((count, width), dtype=bool), np.zeros(count, dtype=bool)
    if _is_ordinary(contest, units):
        stays = np.equal(contest.district_seats, election.district_seats)
        proved |= _has_same_contest(election, units, stays)
        for districts in division_of(election, rules).regions.values() or [range(height)]:
            rows = np.array(districts)[stays[list(districts)]]
            region = _region(contest, units[:, rows], np.array(election.district_seats, dtype=np.int64)[rows])
            seats[:, rows] = region.seats
            admitted |= region.admitted
            proved &= region.proved
    return Variants(seats, admitted, proved)


def _is_ordinary(contest: Contest, units: Ints) -> bool:
    largest = max(int(units.max()), max(contest.district_seats) * contest.votes.scale)
    has_bounds = contest.minimum_seats is not None or contest.maximum_seats is not None
    return units.dtype != object and largest < _MOST_UNITS and not has_bounds


def _has_same_contest(election: Election, units: Ints, stays: Mask) -> Mask:
    """Which lists have votes decides whether a district is contested."""
    has_votes = units > 0
    is_same = (has_votes == (election.votes.units > 0)).all(axis=2)
    is_contested = (has_votes & election.may_win).sum(axis=2) > 1
    return np.asarray((is_same | (stays & is_contested)).all(axis=1))


def _region(contest: Contest, units: Ints, district_seats: Ints) -> Variants:
    """Districts that are apportioned together."""
    voter_numbers = _voter_numbers(contest, units, district_seats)
    admitted, is_clear = _admit(contest, units, voter_numbers)
    seats, rows = np.zeros(units.shape, dtype=np.int64), district_seats > 0
    if rows.any():
        seated = contest, units[:, rows], district_seats[rows], admitted
        is_alone = contest.rules.each_district_alone
        seats[:, rows], proved = (
            _each_district_alone(*seated) if is_alone else _biproportional(*seated, voter_numbers)
        )
        is_clear &= proved
    return Variants(seats, admitted, is_clear)


def _voter_numbers(contest: Contest, units: Ints, district_seats: Ints) -> Floats:
    rules, scale = contest.rules, contest.votes.scale
    per_voter = np.array([votes_per_voter(seats, rules) for seats in district_seats.tolist()], dtype=np.int64)
    units, per_voter = units[:, per_voter > 0], per_voter[per_voter > 0, None]
    numbers = (
        rounded_voter_numbers(units, per_voter * scale) if rules.round_voter_numbers else units / per_voter
    )
    return np.asarray(numbers.sum(axis=1, dtype=np.float64))


def _admit(contest: Contest, units: Ints, voter_numbers: Floats) -> tuple[Mask, Mask]:
    """The parties that pass the quorum, and the variants in which no share is close to it."""
    rules, votes = contest.rules, units.astype(np.float64)
    hurdles: list[tuple[Floats, Fraction]] = []
    if rules.district_quorum is not None:
        hurdles.append((_per_cent(votes).max(axis=1, initial=0), rules.district_quorum))
    if rules.total_quorum is not None:
        base = votes.sum(axis=1) if rules.total_quorum_base == "votes" else voter_numbers
        hurdles.append((_per_cent(base), rules.total_quorum))
    admitted, is_clear = np.tile(contest.election.may_win, (len(units), 1)), np.ones(len(units), dtype=bool)
    if hurdles and contest.election.party_seats is None:
        met = [shares >= float(quorum) for shares, quorum in hurdles]
        admitted &= np.any(met, axis=0) if rules.quorum == "any" else np.all(met, axis=0)
        for shares, quorum in hurdles:
            is_clear &= (np.abs(shares - float(quorum)) > DOUBT * float(quorum)).all(axis=1) | (not quorum)
    return admitted, is_clear


def _per_cent(figures: Floats) -> Floats:
    totals = figures.sum(axis=-1, keepdims=True)
    return np.asarray(figures * (100 / np.where(totals, totals, 1)))


def _biproportional(
    contest: Contest, units: Ints, district_seats: Ints, admitted: Mask, voter_numbers: Floats
) -> Found:
    rules, given, count = contest.rules, contest.election.party_seats, len(units)
    if given is None:
        totals = np.full(count, district_seats.sum())
        upper = share_each(voter_numbers * admitted, totals, method(rules.upper_method))
    else:
        upper = Found(np.tile(np.array(given, dtype=np.int64), (count, 1)), np.ones(count, dtype=bool))
    winners, are_named = _winners(contest, units, district_seats, upper.seats)
    # No search is spent on a variant that is doubtful already.
    party_seats = upper.seats * (upper.proved & are_named)[:, None]
    district_seats = np.tile(district_seats, (count, 1))
    return solve_each(units, district_seats, party_seats, method(rules.lower_method), winners)


def _winners(contest: Contest, units: Ints, district_seats: Ints, party_seats: Ints) -> tuple[Ints, Mask]:
    """The winners' seats, and the variants in which no district has more strongest lists than seats."""
    if not contest.rules.winner_seat:
        return np.zeros(units.shape, dtype=np.int64), np.ones(len(units), dtype=bool)
    strongest = contest.election.strongest_lists(units)
    is_dropped = (strongest & (party_seats == 0)[:, None, :]).any(axis=2, keepdims=True)
    return (strongest & ~is_dropped).astype(np.int64), (strongest.sum(axis=2) <= district_seats).all(axis=1)


def _each_district_alone(contest: Contest, units: Ints, district_seats: Ints, admitted: Mask) -> Found:
    votes = (units * admitted[:, None, :]).reshape(-1, units.shape[2]).astype(np.float64)
    seats, proved = share_each(votes, np.tile(district_seats, len(units)), method(contest.rules.lower_method))
    return Found(seats.reshape(units.shape), np.asarray(proved.reshape(len(units), -1).all(axis=1)))
