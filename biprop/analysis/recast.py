"""An election recast for BAZI, which knows no quorum, no winner's seat and no exact voter numbers."""

from dataclasses import replace

import numpy as np

from biprop.errors import InputError
from biprop.frozen import frozen
from biprop.law.allocate import allocate
from biprop.law.allocation import Allocated, Allocation
from biprop.law.findings import below_quorum, uncontested_districts
from biprop.messages import Message
from biprop.model.election import Election
from biprop.model.lots import list_label
from biprop.model.provenance import Provenance
from biprop.model.rules import Rules


@frozen
class Recast:
    election: Election
    rules: Rules
    changes: tuple[Message, ...]


def recast_of(original: Allocation) -> Recast:
    """Apply beforehand what BAZI has no way to say. Raises InputError for several regions."""
    if original.regions:
        raise InputError(
            Message("regions.not_for_bazi", regions=[region.name for region in original.regions])
        )
    election, rules = original.election, _bazi_rules(original)
    failed = {party for party, admitted in enumerate(original.admitted) if not admitted}
    apart = uncontested_districts(original) | set(original.awaited)
    lifted = original.divisors.lifted if isinstance(original, Allocated) and original.winners else ()
    changes = {
        "bazi.change_below_quorum": below_quorum(original),
        "bazi.change_others": election.other_names,
        "bazi.change_uncontested": [election.districts[district] for district in sorted(apart)],
        "bazi.change_winners": [list_label(election.list_name(cell)) for cell in lifted],
        "bazi.change_no_winners": original.rules.winner_seat and not lifted,
        "bazi.change_party_seats": election.party_seats is not None,
        "bazi.change_fallback": rules.each_district_alone != original.rules.each_district_alone,
        "bazi.change_rounding": not rules.each_district_alone
        and rules.round_voter_numbers != original.rules.round_voter_numbers,
    }
    minimum = {**dict.fromkeys(lifted, 1), **election.minimum_seats}
    remaining = _without(replace(election, minimum_seats=minimum, party_seats=None), apart, failed)
    return Recast(
        remaining, rules, tuple(Message(key, names=names) for key, names in changes.items() if names)
    )


def comes_out_the_same(recast: Recast, original: Allocation) -> bool:
    return not recast.changes or _outcome(allocate(recast.election, recast.rules)) == _outcome(original)


def _bazi_rules(original: Allocation) -> Rules:
    rules = original.rules
    if rules.each_district_alone or original.each_district_alone:
        method = original.lower_method
        return Rules(upper_method=method, lower_method=method, each_district_alone=True)
    return Rules(
        votes_per_voter=rules.votes_per_voter,
        round_voter_numbers=rules.votes_per_voter == "district-seats",
        upper_method=rules.upper_method,
        lower_method=rules.lower_method,
    )


def _without(election: Election, districts: set[int], parties: set[int]) -> Election:
    gone = [election.districts[row] for row in districts], [election.parties[column] for column in parties]
    regrouping = election.regrouping(*map(dict.fromkeys, gone))
    if not regrouping.districts.names or not regrouping.parties.names:
        raise InputError(Message("bazi.nothing_left"))
    return replace(election.regrouped(regrouping), provenance=Provenance())


def _outcome(allocation: Allocation) -> object:
    """By name, and without the uncontested districts."""
    election, apart = allocation.election, uncontested_districts(allocation)
    seats = allocation.seats if isinstance(allocation, Allocated) else np.zeros((0, 0), dtype=np.int64)
    return (
        allocation.status,
        {election.list_name((d, p)): seats[d, p] for d, p in np.argwhere(seats).tolist() if d not in apart},
        {
            party: own
            for party, own in zip(election.parties, allocation.upper_seats or (), strict=False)
            if own
        },
        {election.parties[party] for party in allocation.tied_parties},
        set(map(election.list_name, allocation.tied_cells)),
    )
