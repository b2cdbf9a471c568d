"""Does the material suffice for a verdict?

An all-clear needs the whole of whatever is claimed. An accusation needs only figures that no completion
could save. Anything between is no verdict, but an InputError that says what is missing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from math import prod

from biprop.analysis.claims import claimed_table, count_of
from biprop.analysis.nearest import Target, nearest_lawful
from biprop.analysis.verify import UNDECIDED, ClaimVerdict, verify
from biprop.checker.count import Count, Table
from biprop.errors import Fault, InputError
from biprop.law.allocate import allocate
from biprop.law.allocation import Allocation
from biprop.messages import Message
from biprop.model.claim import Claim
from biprop.model.dossier import Dossier
from biprop.model.election import Cell, Election
from biprop.model.lots import list_label
from biprop.model.rules import Rules

_MOST_NAMINGS = 32  # ways to name the winners of ties for first place that are tried


def missing_votes(dossier: Dossier) -> list[Message]:
    """Why no result can be judged by these votes; empty if they are the whole election."""
    rules, gaps = dossier.rules or Rules(), [notice for notice in dossier.remarks if notice.gap]
    if not gaps and dossier.election.provenance.partial_count:
        return [Message("verify.incomplete_votes"), Message("law.partial_count")]
    if rules.each_district_alone and not (rules.district_quorum or rules.total_quorum):
        gaps = [notice for notice in gaps if notice.gap != "districts-missing"]  # they move no seat here
    return [Message("verify.incomplete_votes"), *(notice.message for notice in gaps)] if gaps else []


def verify_published(allocation: Allocation, claim: Claim) -> ClaimVerdict:
    """Verify a claim that may have lost rows, columns, divisors or elected candidates on its way here."""
    count = count_of(allocation)
    open_cells = _open_cells(count, claim)
    missing = list(_missing_seats(count, open_cells))
    if open_cells:
        claim = _completed(allocation, count, claim, open_cells)
    unnamed = _districts_without_elected(allocation, count, claim)
    verdict = verify(allocation, claim, unnamed)
    if lacking := list(_missing_divisors(verdict, count)):
        verdict = _by_given_divisors(verdict, count)
        missing += lacking
    if unnamed:
        missing.append(Message("verify.no_elected", names=unnamed))
    if missing and (verdict.valid or (open_cells and not verdict.seat_faults)):
        raise InputError(Message("verify.incomplete_claim", files=_files(claim)), *missing)
    if verdict.seat_faults and not open_cells:
        _refuse_unknown_winners(allocation, claim)
    return replace(verdict, missing=tuple(missing))


def left_out_of_votes(election: Election, claim: Claim) -> list[str]:
    """The districts and parties that the published result rests on, but that were left out of the votes."""
    original, changes = election.original, election.changes
    axes = (
        (original.districts, changes.left_out_districts, 1),
        (original.parties, changes.left_out_parties, 0),
    )
    with_votes = [
        name
        for names, left_out, axis in axes
        for position, (name, votes) in enumerate(zip(names, original.votes.units.sum(axis=axis), strict=True))
        if votes and position in left_out
    ]
    return list(dict.fromkeys([*with_votes, *claim.left_out]))


def _refuse_unknown_winners(allocation: Allocation, claim: Claim) -> None:
    """A table that is lawful once winners are named is not wrong, and not right without that decision.

    Naming a list that has a seat anyway never spoils a table, so such lists are named wherever there are any.
    """
    seats, lots = claim.seats or {}, [lot.decision.offered() for lot in allocation.lots]
    choices = [
        [(tie, name) for name in seated]
        for tie in allocation.optional
        if tie.stage == "winner"
        and (seated := [own.name for own in tie.options if seats.get((tie.district or "", own.name))])
    ]
    if prod(map(len, choices)) > _MOST_NAMINGS:
        raise InputError(UNDECIDED)
    for naming in product(*choices) if choices else ():
        decisions = [tie.decided([name]) for tie, name in naming]
        if verify(allocate(allocation.election, allocation.rules, [*lots, *decisions]), Claim(seats)).valid:
            lists = [list_label((tie.district or "", name)) for tie, name in naming]
            raise InputError(Fault(Message("verify.if_named", lists=lists), remedies=UNDECIDED.remedies))


def _open_cells(count: Count, claim: Claim) -> list[Cell]:
    """The lists that the claim does not mention, in the districts whose seats it does not fill."""
    if claim.seats is None:
        return []
    cells = []
    for row, district in enumerate(count.districts):
        seats = [claim.seats.get((district, party)) for party in count.parties]
        tacit = count.uncontested.get(row)  # its list may have no votes, and its seats may stay empty
        if sum(filter(None, seats)) < (count.district_seats[row] if tacit is None else sum(tacit)):
            standing = zip(seats, count.votes[row] if tacit is None else tacit, strict=True)
            cells += [(row, party) for party, (won, stood) in enumerate(standing) if won is None and stood]
    return cells


def _missing_seats(count: Count, open_cells: Sequence[Cell]) -> Iterator[Message]:
    """Districts that lack the same lists are named together."""
    lacking: dict[int, list[int]] = {}
    for district, party in open_cells:
        lacking.setdefault(district, []).append(party)
    groups: dict[tuple[str, ...], list[str]] = {}
    for district, parties in lacking.items():
        is_whole_row = len(parties) >= sum(map(bool, count.votes[district]))
        # A table may leave out the parties that miss the quorum.
        admitted = [party for party in parties if count.admitted[party]] or parties
        names = () if is_whole_row else tuple(count.parties[party] for party in admitted)
        groups.setdefault(names, []).append(count.districts[district])
    for names, districts in groups.items():
        if names:
            yield Message("verify.no_column", parties=names, districts=districts)
        else:
            yield Message("verify.no_row", districts=districts)


def _completed(allocation: Allocation, count: Count, claim: Claim, open_cells: Sequence[Cell]) -> Claim:
    """The claim at its best: with the missing seats from the lawful table that is nearest to the others."""
    fewest = claimed_table(allocation.election, claim) or []
    most = [list(row) for row in fewest]
    for district, party in open_cells:
        most[district][party] = count.district_seats[district]
    nearest, is_certain = nearest_lawful(allocation, count, Target(fewest, most, count.apportioned(fewest)))
    if not is_certain:
        raise InputError(UNDECIDED, *_missing_seats(count, open_cells))
    table: Table = nearest.table if nearest else fewest
    added = {allocation.election.list_name((row, column)): table[row][column] for row, column in open_cells}
    return replace(claim, seats={**(claim.seats or {}), **added})


def _districts_without_elected(allocation: Allocation, count: Count, claim: Claim) -> list[str]:
    if claim.elected is None:
        return []
    expected = {candidate.district for candidate in allocation.election.candidates}
    expected -= {district for district, _, _ in claim.elected}
    return [
        name
        for name, seats in zip(count.districts, count.district_seats, strict=True)
        if seats and name in expected
    ]


def _missing_divisors(verdict: ClaimVerdict, count: Count) -> Iterator[Message]:
    """Only districts and parties with apportioned seats need a divisor."""
    claim, table = verdict.claim, verdict.table
    if not claim.has_divisors or table is None:
        return
    districts = [name for name, lists in zip(count.districts, count.lists, strict=True) if lists]
    if names := [name for name in districts if name not in (claim.district_divisors or {})]:
        yield Message("verify.no_district_divisors", names=names)
    if claim.party_divisors or _needs_party_divisors(verdict.complete, count):
        parties = [name for name, seats in zip(count.parties, count.apportioned(table), strict=True) if seats]
        if names := [name for name in parties if name not in (claim.party_divisors or {})]:
            yield Message("verify.no_party_divisors", names=names)


def _needs_party_divisors(allocation: Allocation, count: Count) -> bool:
    """Where each district is apportioned by itself, or there is only one, its divisor acts alone."""
    is_single = sum(map(bool, count.lists)) == 1 and count.party_seats is None
    return not (allocation.each_district_alone or is_single)


def _by_given_divisors(verdict: ClaimVerdict, count: Count) -> ClaimVerdict:
    """Keep only the findings on quotients that have both their divisors, and one table to be held against."""
    claim = verdict.claim
    parties = claim.party_divisors or (
        () if _needs_party_divisors(verdict.complete, count) else count.parties
    )
    if claim.seats is None and verdict.nearest and verdict.nearest.open_lots:
        parties = ()
    odd = tuple(
        ((district, party), oddity)
        for (district, party), oddity in verdict.odd_quotients
        if count.districts[district] in (claim.district_divisors or {}) and count.parties[party] in parties
    )
    return replace(verdict, odd_quotients=odd)


def _files(claim: Claim) -> str:
    return f" ({', '.join(claim.sources)})" if claim.sources else ""
