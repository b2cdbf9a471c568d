"""Complete a table that holds only the districts counted so far."""

from dataclasses import replace

import numpy as np

from biprop.analysis.compare.names import RENAME
from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.model.election import Election
from biprop.model.names import fold
from biprop.model.notices import Notice


def with_missing_districts(current: Election, previous: Election) -> Election:
    """Add the districts that only `previous` has, with the seats they had and without votes.

    `previous` is under today's names. A table with as many seats as that election lacks nothing: its
    districts were redrawn. Raises InputError where a district that seems missing may have a new name.
    """
    unwanted = set(map(fold, current.left_out))
    before = {
        district: seats
        for district, seats in zip(previous.districts, previous.district_seats, strict=True)
        if fold(district) not in unwanted
    }
    missing = {district: seats for district, seats in before.items() if district not in current.districts}
    seats_now, seats_before = sum(current.district_seats), sum(before.values())
    if not missing or seats_now >= seats_before:
        return current
    if new := [district for district in current.districts if district not in before]:
        message = Message("simulate.missing_or_renamed", missing=list(missing), new=new)
        raise InputError(Fault(message, current.provenance.file, remedies=(RENAME,)))
    parties = [party for party in _still_to_come(current, previous) if fold(party) not in unwanted]
    whole = current.reordered([*current.districts, *missing], [*current.parties, *parties])
    whole = replace(whole, district_seats=(*current.district_seats, *missing.values()))
    districts = [
        Message("simulate.with_seats", district=name, seats=seats) for name, seats in missing.items()
    ]
    total = sum(whole.district_seats)
    said = [Message("simulate.missing", districts=districts, total=total, before=seats_before)]
    said += [Message("simulate.missing_parties", parties=parties)] if parties else []
    advice = Notice(Message("simulate.if_seats_changed"), prominent=True, for_operator=True)
    return whole.remarked([*(Notice(message, prominent=True) for message in said), advice])


def _still_to_come(current: Election, previous: Election) -> list[str]:
    """The parties that stood in none of the table's districts, so that their absence from it says nothing."""
    stood = previous.votes.stood
    seen = stood[[district in current.districts for district in previous.districts]].any(axis=0)
    unseen = [previous.parties[party] for party in np.flatnonzero(stood.any(axis=0) & ~seen).tolist()]
    return [party for party in unseen if party not in current.parties]
