"""The parliament with the seats that were filled by majority, for the terminal and the workbook."""

from biprop.law.allocation import Allocated
from biprop.messages import Message
from biprop.model.election import Election

HEADINGS = tuple(
    map(Message, ("terminal.party", "regions.apportioned", "regions.by_majority", "terminal.seats"))
)
_NO_PARTY = Message("regions.no_party")


def table(allocation: Allocated) -> list[tuple[Message | str, list[int]]]:
    """Each party with seats, the largest first, and its figures under the `HEADINGS`; last, their totals."""
    from biprop.reports.html.parliament import parliament_of  # with the parties' colours

    rows: list[tuple[Message | str, list[int]]] = [
        (party.name or _NO_PARTY, [party.seats - party.by_majority, party.by_majority, party.seats])
        for party in parliament_of(allocation).ranked
        if party.seats
    ]
    totals = [sum(column) for column in zip(*(seats for _, seats in rows), strict=True)]
    return [*rows, (Message("terminal.total"), totals)]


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
