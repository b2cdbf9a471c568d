"""CSV output: UTF-8, commas, and text that no spreadsheet takes for a formula."""

import csv
import io
from collections.abc import Iterable
from fractions import Fraction

from biprop.escaping import escape
from biprop.exact import Exact, Root, exact_text, rounded_text
from biprop.law.allocation import Allocated, apportionments
from biprop.reports.html.parliament import parliament_of
from biprop.reports.marks import stamps

Value = str | int | float | Fraction | Root | None

_PARTY_HEADINGS = (
    "party party_id votes voter_number voter_share admitted seats majority_seats total_seats status"
)
_ELECTED_HEADINGS = (
    "district party party_id list_id name candidate_id votes "
    "year_of_birth occupation residence elected_by status"
)


def csv_bytes(rows: Iterable[Iterable[Value]]) -> bytes:
    """Text is escaped, so pass numbers as numbers. Exact ones are written exactly; None is an empty cell."""
    text = io.StringIO()
    csv.writer(text).writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue().encode("utf-8", "backslashreplace")


def seats_csv(allocation: Allocated) -> bytes:
    election, seats = allocation.election, allocation.seats
    rows = ([district, *row] for district, row in zip(election.districts, seats.tolist(), strict=True))
    return csv_bytes([["district", *election.parties], *rows])


def divisors_csv(allocation: Allocated) -> bytes:
    return csv_bytes([["kind", "name", "divisor"], *divisor_rows(allocation)])


def parties_csv(allocation: Allocated) -> bytes:
    """A row for each party, also for one that has only seats won by majority."""
    election, status = allocation.election, _status(allocation)
    votes, voters = election.votes.party_totals(), allocation.voter_numbers
    all_voters, rows = sum(voters) or 1, []
    for party in parliament_of(allocation).delegations:
        figures: list[Value] = [None] * 4
        if (at := party.position) < len(votes):
            figures = [_decimal(number) for number in (votes[at], voters[at], 100 * voters[at] / all_voters)]
            figures.append("yes" if allocation.admitted[at] else "no")
        seats = party.seats - party.by_majority, party.by_majority, party.seats
        rows.append([party.name, election.looks.party_ids.get(party.name), *figures, *seats, status])
    return csv_bytes([_PARTY_HEADINGS.split(), *rows])


def elected_csv(allocation: Allocated) -> bytes:
    """A row for each member who is known by name: from the lists in order of votes, then by majority."""
    election, status = allocation.election, _status(allocation)
    ids = election.looks.party_ids
    rows: list[list[Value]] = [
        [
            *(person.district, person.party, ids.get(person.party), person.list_id, person.name, person.id),
            *(person.votes, person.year_of_birth, person.occupation, person.residence, "list", status),
        ]
        for mandates in allocation.mandates
        for person in mandates.elected
    ]
    rows += [
        [won.district, won.party, ids.get(won.party), None, won.name, *[None] * 5, "majority", status]
        for won in election.majority_seats
        if won.name
    ]
    return csv_bytes([_ELECTED_HEADINGS.split(), *rows])


def divisor_rows(allocation: Allocated) -> list[tuple[str, str, Exact]]:
    """A district or party without seats has no row. With several regions, a party is "Party (Region)"."""
    election = allocation.election
    rows = [("district", *row) for row in zip(election.districts, allocation.divisors.districts, strict=True)]
    for own in apportionments(allocation):
        if isinstance(own, Allocated):
            names = (f"{party} ({own.region.key})" if own.region else party for party in election.parties)
            rows += [("party", *row) for row in zip(names, own.divisors.parties, strict=True)]
    return [(kind, name, divisor) for kind, name, divisor in rows if divisor is not None]


def _status(allocation: Allocated) -> str:
    """It stands in every row, so that it stays with whatever is copied."""
    return " ".join(["final"] * allocation.is_final + list(stamps(allocation)))


def _decimal(number: Fraction) -> Fraction:
    """To six places, since a spreadsheet would read 7/3 as a date."""
    return Fraction(rounded_text(number, 6))


def _cell(value: Value) -> str | int | float | None:
    if isinstance(value, str):
        return escape(value)
    return exact_text(value) if isinstance(value, Fraction | Root) else value
