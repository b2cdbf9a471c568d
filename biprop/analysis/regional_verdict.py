"""One verdict on a parliament of several regions: each is judged by itself, and the findings are joined."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from biprop.analysis.claims import claimed_divisors, faults_among_elected
from biprop.analysis.nearest import Nearest
from biprop.analysis.verify import ClaimVerdict
from biprop.errors import Fault, InputError, raise_faults
from biprop.law.allocation import Allocated, Allocation, Region
from biprop.law.contest import contest_of
from biprop.law.regions import joined, whole_table
from biprop.messages import Message
from biprop.model.claim import Claim
from biprop.model.names import fold
from biprop.model.regions import division_of, region_key

Judge = Callable[[Allocation, Claim], ClaimVerdict]


def judged(judge: Judge, allocation: Allocation, claim: Claim) -> ClaimVerdict:
    """The verdict of `judge`, which knows only one apportionment, on an election of any number of regions.

    A region that allows no verdict leaves the whole without one, unless another region is wrong.
    """
    own_figures = _by_key(allocation, claim)
    if not allocation.regions:
        return judge(allocation, _with_figures(claim, *own_figures.values()))
    verdicts, obstacles = [], list[Fault]()
    for region in allocation.regions:
        own_claim = _with_figures(_claim_in(region, claim), own_figures.get(region.key))
        try:
            verdicts.append(judge(region.allocation, own_claim))
        except InputError as error:
            first, *details = error.faults
            obstacles += [first, *(replace(own, message=region.about(own.message)) for own in details)]
            verdicts.append(judge(region.allocation, Claim()))
    verdict = _joined(allocation, claim, verdicts)
    if verdict.valid:
        raise_faults(dict.fromkeys(obstacles))
        return replace(verdict, other_faults=tuple(_faults_of_the_whole(verdict)))
    missing = dict.fromkeys(fault.message for fault in obstacles if fault != obstacles[0])
    return replace(verdict, missing=(*verdict.missing, *missing))


def _by_key(allocation: Allocation, claim: Claim) -> dict[str, Claim]:
    """The figures that are claimed for a region, under its key in place of the name as it was written."""
    if not claim.regions:
        return {}
    regions = division_of(allocation.election, allocation.rules).regions
    keys = {fold(region.key): region.key for region in regions}
    found: dict[str, Claim] = {}
    for name, own in claim.regions.items():
        if (key := keys.get(fold(region_key(name, allocation.rules)))) is None:
            raise InputError(Message("regions.not_a_region", name=name))
        found[key] = _with_figures(found.get(key, own), own)
    return found


def _with_figures(claim: Claim, own: Claim | None = None) -> Claim:
    """With one region's own figures. A key or a party's divisor that names no region holds in each."""
    if own is None:
        return replace(claim, regions=None)
    return replace(
        claim,
        party_seats=own.party_seats or claim.party_seats,
        election_key=own.election_key or claim.election_key,
        party_divisors={**(claim.party_divisors or {}), **(own.party_divisors or {})} or None,
        regions=None,
    )


def _claim_in(region: Region, claim: Claim) -> Claim:
    districts = set(region.allocation.election.districts)
    return replace(
        claim,
        seats=claim.seats and {name: won for name, won in claim.seats.items() if name[0] in districts},
        party_seats=None,
        district_divisors=claim.district_divisors or ({} if claim.has_divisors else None),
        elected=claim.elected and tuple(person for person in claim.elected if person[0] in districts),
    )


def _joined(allocation: Allocation, claim: Claim, verdicts: Sequence[ClaimVerdict]) -> ClaimVerdict:
    parts = list(zip(allocation.regions, verdicts, strict=True))
    tables = [verdict.table for verdict in verdicts if verdict.table is not None]

    def told(findings: Callable[[ClaimVerdict], Sequence[Message]]) -> tuple[Message, ...]:
        return tuple(region.about(finding) for region, own in parts for finding in findings(own))

    return ClaimVerdict(
        allocation,
        claim,
        _nearest(allocation, verdicts),
        whole_table(allocation.regions, tables) if len(tables) == len(parts) else None,
        claimed_divisors(allocation, claim),
        seat_faults=told(lambda own: own.seat_faults),
        wrong_seats=tuple(sorted(region.cell(cell) for region, own in parts for cell in own.wrong_seats)),
        odd_quotients=tuple(
            sorted((region.cell(cell), oddity) for region, own in parts for cell, oddity in own.odd_quotients)
        ),
        other_faults=told(lambda own: own.other_faults),
        missing=told(lambda own: own.missing),
        regions=tuple(verdicts),
    )


def _nearest(allocation: Allocation, verdicts: Sequence[ClaimVerdict]) -> Nearest | None:
    found = [verdict.nearest for verdict in verdicts if verdict.nearest]
    if len(found) < len(verdicts):
        return None
    regions = [
        replace(region, allocation=own.allocation)
        for region, own in zip(allocation.regions, found, strict=True)
    ]
    whole = joined(contest_of(allocation.election, allocation.rules), regions)
    table = whole_table(regions, (own.table for own in found))
    open_lots = tuple(lot for own in found for lot in own.open_lots)
    return Nearest(whole, table, open_lots) if isinstance(whole, Allocated) else None


def _faults_of_the_whole(verdict: ClaimVerdict) -> Iterator[Message]:
    """What no region sees: the parties' totals, and people elected where no candidate is known."""
    allocation, claim, table = verdict.allocation, verdict.claim, verdict.table or ()
    if claim.party_seats is not None:
        for name, column in zip(allocation.election.parties, zip(*table, strict=True), strict=False):
            if sum(column) != (due := claim.party_seats.get(name, 0)):
                yield Message("verify.party_sum", party=name, seats=sum(column), due=due)
    if claim.elected and allocation.election.candidates and table:
        checked = {candidate.district for candidate in allocation.election.candidates}
        yield from faults_among_elected(allocation, table, claim.elected, checked)
