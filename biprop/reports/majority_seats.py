"""The parliament with the seats that were filled by majority, for the terminal and the workbook."""

from collections import Counter

from biprop.law.allocation import Allocated
from biprop.messages import Message
from biprop.model.election import Election

HEADINGS = tuple(
    map(Message, ("terminal.party", "regions.apportioned", "regions.by_majority", "terminal.seats"))
)
_NO_PARTY = Message("regions.no_party")


def table(allocation: Allocated) -> list[tuple[Message | str, list[int]]]:
    """Each party with seats, the largest first, and its figures under the `HEADINGS`."""
    election, by_majority = allocation.election, Counter[str]()
    for won in election.majority_seats:
        by_majority[won.party] += won.seats
    apportioned = Counter(dict(zip(election.parties, allocation.seats.sum(axis=0).tolist(), strict=True)))
    return [
        (party or _NO_PARTY, [apportioned[party], by_majority[party], seats])
        for party, seats in (apportioned + by_majority).most_common()
    ]


def sentences(election: Election) -> list[Message]:
    """Who won where."""
    return [
        Message(
            "regions.won_by_majority",
            district=won.district,
            who=f"{won.name} ({won.party})" if won.name and won.party else won.name or won.party or _NO_PARTY,
            seats=won.seats,
        )
        for won in election.majority_seats
    ]
