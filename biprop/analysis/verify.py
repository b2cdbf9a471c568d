"""Is a published result right? The checker decides; the solver supplies the table to compare with."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Literal

from biprop.analysis.claims import (
    claimed_divisors,
    claimed_table,
    claimed_upper_seats,
    count_of,
    faults_among_elected,
)
from biprop.analysis.nearest import Nearest, Target, nearest_lawful, target_of
from biprop.analysis.witness import seat_faults
from biprop.checker import figures
from biprop.checker.count import Count, Table
from biprop.checker.figures import Oddity, PublishedDivisors
from biprop.checker.seats import quorum_faults, upper_faults
from biprop.errors import Fault, InputError, Remedy
from biprop.exact import Exact, root
from biprop.frozen import frozen
from biprop.law.allocation import Allocated, Allocation, Impossible
from biprop.messages import Message
from biprop.model.claim import Claim
from biprop.model.election import Cell, ListName
from biprop.model.lots import Lot, list_label

_TABLE_STAGES = ("upper", "lower", "district", "winner-seat")
UNDECIDED = Fault(
    Message("verify.undecided"),
    remedies=(Remedy("lots", advice=Message("verify.give_lots"), on_page=Message("verify.record_lots")),),
)


@frozen
class ClaimedQuotient:
    """A list's votes ÷ its published divisors, and the seats that this should round to."""

    cell: Cell
    divisors: tuple[Exact | None, Exact | None]  # the district's and the party's
    quotient: Exact | None  # None if one is missing
    method: str
    seats: int


@frozen
class ClaimVerdict:
    """Districts and parties are given by position."""

    allocation: Allocation  # with the recorded lots only
    claim: Claim
    nearest: Nearest | None = None  # None where no allocation exists
    table: Table | None = None  # as claimed; else the lawful one, which the other figures were held against
    divisors: PublishedDivisors | None = None
    seat_faults: tuple[Message, ...] = ()
    wrong_seats: tuple[Cell, ...] = ()
    odd_quotients: tuple[tuple[Cell, Oddity], ...] = ()
    other_faults: tuple[Message, ...] = ()  # party seats, election key, elected candidates, stored figures
    wrong_votes: tuple[ListName, ...] = ()
    also_checked: tuple[Literal["stored", "votes"], ...] = ()
    missing: tuple[Message, ...] = ()  # what the claim lacks, though it fails regardless
    unchecked: tuple[Message, ...] = ()  # what the file holds, but could not be checked
    failed_controls: tuple[Message, ...] = ()  # contradictions among the reported figures, not accepted
    regions: "tuple[ClaimVerdict, ...]" = ()  # in the order of the allocation's

    def wrong_quotients(self) -> list[ClaimedQuotient]:
        found = [
            replace(own, cell=region.cell(own.cell))
            for region, verdict in zip(self.allocation.regions, self.regions, strict=False)
            for own in verdict.wrong_quotients()
        ]
        if not self.regions and self.divisors and self.table:
            for row, column in self.quotients("wrong"):
                square = self.divisors.squared_quotient(
                    self.allocation.election.votes[row, column], row, column
                )
                divisors = self.divisors.districts[row], self.divisors.parties[column]
                quotient, seats = None if square is None else root(square), self.table[row][column]
                found.append(
                    ClaimedQuotient((row, column), divisors, quotient, self.complete.lower_method, seats)
                )
        return sorted(found, key=lambda own: own.cell)

    @property
    def reasons(self) -> tuple[Message, ...]:
        """What is wrong, beyond the quotients."""
        return *self.seat_faults, *self.other_faults, *self.failed_controls

    def quotients(self, oddity: Oddity) -> list[Cell]:
        return [cell for cell, its in self.odd_quotients if its == oddity]

    @property
    def complete(self) -> Allocation:
        """With the open lots drawn too, where that gives seats."""
        return self.nearest.allocation if self.nearest else self.allocation

    @property
    def valid(self) -> bool:
        return not (self.reasons or self.quotients("wrong"))

    @property
    def open_lots(self) -> list[Lot]:
        """The lots that a lawful claim rests on and that nobody recorded: it is one of several outcomes."""
        stages = (*_TABLE_STAGES, "candidates") if self.claim.elected is not None else _TABLE_STAGES
        lots = self.nearest.open_lots if self.nearest and not self.seat_faults else ()
        return [lot for lot in lots if lot.tie.stage in stages]


@frozen
class Contradictions:
    """The verdict on a stored result that contradicts itself too badly to be checked any further."""

    faults: tuple[Fault, ...]
    valid: bool = False


def verify(allocation: Allocation, claim: Claim, unnamed: Collection[str] = ()) -> ClaimVerdict:
    """Judge a claim as a whole one, but for the elected of the districts in `unnamed`.

    `allocation` brings the election, the rules and the recorded lots, whatever its status.
    """
    count = count_of(allocation)
    claimed, divisors = claimed_table(allocation.election, claim), claimed_divisors(allocation, claim)
    target = target_of(allocation, count, claim, claimed, divisors)
    nearest, is_certain = nearest_lawful(allocation, count, target)
    table = claimed or (nearest.table if nearest else None)
    verdict = ClaimVerdict(allocation, claim, nearest, table, divisors)
    if not is_certain:
        verdict = _without_search(verdict, count, target)
    elif table is None:
        return ClaimVerdict(allocation, claim, seat_faults=tuple(_impossible(allocation)))
    else:
        verdict = _with_seats(verdict, count, table)
    return verdict if table is None else _with_figures(verdict, count, table, unnamed)


def _without_search(verdict: ClaimVerdict, count: Count, target: Target) -> ClaimVerdict:
    """A search that was cut short decides nothing: the checker refutes the claim, or there is no verdict."""
    faults = seat_faults(verdict.allocation, count, target.fewest, {}) if target.fewest == target.most else []
    if not faults:
        raise InputError(UNDECIDED)
    wrong = target.missed_cells(verdict.nearest.table) if verdict.nearest and verdict.claim.seats else []
    faults.append(Message("verify.search_cut"))
    return replace(verdict, seat_faults=tuple(faults), wrong_seats=tuple(wrong))


def _impossible(allocation: Allocation) -> list[Message]:
    reasons = allocation.conflict.reasons if isinstance(allocation, Impossible) else ()
    return [Message("verify.impossible"), *reasons]


def _with_seats(verdict: ClaimVerdict, count: Count, table: Table) -> ClaimVerdict:
    nearest, hints = verdict.nearest, verdict.divisors
    if nearest and not hints:
        hints = PublishedDivisors(nearest.allocation.divisors.districts, nearest.allocation.divisors.parties)
    faults = seat_faults(verdict.allocation, count, table, hints.levels if hints else {})
    lots = [lot for lot in verdict.allocation.lots if lot.tie.stage in _TABLE_STAGES]
    if not faults and not lots:
        return verdict
    wrong = Target(table, table, ()).missed_cells(nearest.table) if nearest else []
    if not faults and (wrong or not nearest):
        faults = [Message("verify.against_lot"), *(lot.outcome for lot in lots)]
    if not nearest:
        faults += _impossible(verdict.allocation)
    return replace(verdict, seat_faults=tuple(faults), wrong_seats=tuple(wrong))


def _with_figures(
    verdict: ClaimVerdict, count: Count, table: Table, unnamed: Collection[str]
) -> ClaimVerdict:
    allocation = verdict.complete
    odd = verdict.divisors and figures.odd_quotients(count, table, verdict.divisors, allocation.lower_method)
    faults = list(_party_seat_faults(verdict.claim, count, table, allocation))
    if verdict.claim.election_key is not None and has_election_key(allocation):
        faults += figures.key_faults(count, count.apportioned(table), verdict.claim.election_key)
    if verdict.claim.elected is not None and allocation.election.candidates:
        faults += faults_among_elected(allocation, table, verdict.claim.elected, unnamed)
        if isinstance(allocation, Allocated):
            faults += _candidate_lot_faults(verdict.allocation, allocation, verdict.claim.elected, unnamed)
    return replace(verdict, odd_quotients=tuple(odd or ()), other_faults=tuple(faults))


def has_election_key(allocation: Allocation) -> bool:
    return allocation.election.party_seats is None and not allocation.each_district_alone


def _party_seat_faults(claim: Claim, count: Count, table: Table, allocation: Allocation) -> Iterator[Message]:
    upper = claimed_upper_seats(count, claim)
    if claim.party_seats is None or upper is None or upper == count.apportioned(table):
        return
    for party, name in enumerate(count.parties):
        if (seats := sum(row[party] for row in table)) != (due := claim.party_seats.get(name, 0)):
            key = "verify.party_total" if claim.seats is None else "verify.party_sum"
            yield Message(key, party=name, seats=seats, due=due)
    if claim.seats is None and not allocation.each_district_alone:
        yield from quorum_faults(count, upper) or upper_faults(count, upper)


def _candidate_lot_faults(
    recorded: Allocation,
    complete: Allocated,
    elected: Sequence[tuple[str, str, str]],
    unnamed: Collection[str],
) -> Iterator[Message]:
    for lot in recorded.lots:
        if lot.tie.stage == "candidates":
            name = lot.tie.list_name
            mandates = next(own for own in complete.mandates if complete.election.list_name(own.cell) == name)
            drawn = {(*name, candidate.name) for candidate in mandates.elected}
            if name[0] not in unnamed and not drawn <= set(elected):
                yield Message("verify.against_candidate_lot", place=list_label(name), outcome=lot.outcome)
