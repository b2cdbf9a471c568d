"""Controls of the reported figures, as far as these allow. They never move a seat.

The sums are those of a commune's report (GR Art. 24; SZ §15; NW Art. 21; UR Art. 21; ZG §45).
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from biprop.law.doubtful_reports import doubtful_reports
from biprop.law.outliers import figures_out_of_line
from biprop.messages import Message
from biprop.model.controls import FailedControl, doubt_in, failure
from biprop.model.election import Candidate, Election
from biprop.model.names import fold
from biprop.model.rules import Rules
from biprop.model.units import Ballots, CountingUnit


def failed_controls(
    election: Election, rules: Rules, elected: Iterable[Candidate] = ()
) -> tuple[FailedControl, ...]:
    """All that fail, the contradictions first, each with the reason for which it was accepted, if it was."""
    reports = _reports(election)
    contradictions = [*_wrong_sums(election, rules, reports), *_broken_votes(election, rules)]
    explained = {control.district for control in contradictions}
    doubts = [
        doubt for doubt in figures_out_of_line(election, rules, reports) if doubt.district not in explained
    ]
    # Under other rules the table may be a Swiss one all the same.
    lines = {
        name: max(seats, 1) for name, seats in zip(election.districts, election.district_seats, strict=True)
    }
    doubts += [*doubtful_reports(reports, lines), *_lists_without_candidates(election)]
    doubts += (doubt_in(remark, remark.doubt) for remark in election.remarks if remark.doubt)
    doubts = [doubt for doubt in doubts if doubt.id not in election.provenance.later_doubts]
    found = sorted(
        [*contradictions, *_elected_twice(elected), *doubts],
        key=lambda control: (not control.is_contradiction, control.district or "", control.unit or ""),
    )
    return tuple(replace(control, reason=election.accepted.get(control.id)) for control in found)


def _reports(election: Election) -> dict[str, list[CountingUnit]]:
    """By district, the units that have reported.

    Where a district's votes are not its units' sum, as after a correction by hand, its own are controlled.
    """
    reports: dict[str, list[CountingUnit]] = defaultdict(list)
    for unit in election.units:
        reports[unit.district] += [unit] if unit.reported else []
    late = {unit.district for unit in election.outstanding_units}
    for row, district in enumerate(election.districts):
        if not reports.get(district) or district in late:
            continue
        summed: Counter[str] = Counter()
        for unit in reports[district]:
            summed.update(unit.votes)
        if (votes := election.lists_of(row)) != +summed:
            ballots = Ballots.total(unit.ballots for unit in reports[district])
            reports[district] = [CountingUnit(district, "", votes=votes, ballots=ballots)]
    return dict(reports)


def _wrong_sums(
    election: Election, rules: Rules, reports: dict[str, list[CountingUnit]]
) -> Iterator[FailedControl]:
    seats = dict(zip(election.districts, election.district_seats, strict=True))
    has_several_votes = rules.votes_per_voter == "district-seats"
    wrong_lists: list[FailedControl] = []
    for unit in (unit for units in reports.values() for unit in units):
        yield from _ballot_sums(unit)
        # Rules that nobody chose must not accuse a Swiss table.
        per_ballot = [seats[unit.district]] if has_several_votes else [1, seats[unit.district]]
        yield from _votes_against_ballots(unit, per_ballot)
        wrong_lists += _list_sums(unit) if has_several_votes else []
    yield from wrong_lists
    if has_several_votes:
        known = {(control.district, control.party) for control in wrong_lists}
        for district in _whole_districts(election):
            yield from (own for own in _list_sums(district) if (own.district, own.party) not in known)


def _ballot_sums(unit: CountingUnit) -> Iterator[FailedControl]:
    """received = blank + invalid + valid, and no more than there are eligible voters."""
    ballots = unit.ballots
    parts = [part for part in (ballots.blank, ballots.invalid, ballots.valid) if part is not None]
    total, received = sum(parts), ballots.received
    if received is not None and (total > received or (len(parts) == 3 and total < received)):
        yield failure("ballots", unit, Message("controls.ballots", total=total, received=received))
    cast = total if received is None else received
    if ballots.eligible_voters is not None and cast > ballots.eligible_voters:
        message = Message("controls.electorate", ballots=cast, eligible=ballots.eligible_voters)
        yield failure("electorate", unit, message)


def _votes_against_ballots(unit: CountingUnit, per_ballot: Sequence[int]) -> Iterator[FailedControl]:
    """party votes + blank votes = valid ballots × seats. With less known, the ballots are an upper limit."""
    ballots, votes = unit.ballots, sum(unit.votes.values())
    valid, blank = ballots.valid, ballots.blank_votes
    voters = next((n for n in (valid, ballots.received, ballots.eligible_voters) if n is not None), None)
    if voters is None or not votes or not all(per_ballot):  # without votes, the election was tacit
        return
    if valid is not None and blank is not None:
        total = votes + blank
        lines = min(per_ballot, key=lambda count: (valid * count - total) ** 2)
        if total != valid * lines:
            finding = Message("controls.votes", votes=votes, blank=blank, total=total)
            yield failure("votes", unit, finding.with_values(ballots=valid, lines=lines, due=valid * lines))
    elif votes > (most := voters * max(per_ballot)):
        yield failure("votes", unit, Message("controls.too_many", votes=votes, voters=voters, most=most))


def _list_sums(unit: CountingUnit) -> Iterator[FailedControl]:
    """candidates' votes + additional votes = party votes."""
    of_candidates: Counter[str] = Counter()
    for (party, _), personal in unit.candidate_votes.items():
        of_candidates[party] += personal
    for party in sorted({*of_candidates, *unit.additional_votes}):
        votes, additional = unit.votes.get(party, 0), unit.additional_votes.get(party)
        total = of_candidates[party] + (additional or 0)
        if party in of_candidates and additional is not None and total != votes:
            figures = {"candidates": of_candidates[party], "additional": additional, "total": total}
            yield failure("list-votes", unit, Message("controls.list_sum", votes=votes, **figures), party)
        elif total > votes:
            key = "controls.candidates_exceed" if party in of_candidates else "controls.additional_exceed"
            yield failure("list-votes", unit, Message(key, total=total, votes=votes), party)


def _whole_districts(election: Election) -> Iterator[CountingUnit]:
    """Each fully counted district with candidates, as if it were one unit."""
    candidates: dict[str, dict[tuple[str, str], int]] = defaultdict(dict)
    for position, person in enumerate(election.candidates):
        candidates[person.district][person.party, str(position)] = person.votes
    unfinished = election.unfinished_districts
    for row, district in enumerate(election.districts):
        if district in candidates and district not in unfinished:
            yield CountingUnit(
                district, "", votes=election.lists_of(row), candidate_votes=candidates[district]
            )


def _broken_votes(election: Election, rules: Rules) -> Iterator[FailedControl]:
    """A counted vote is whole. Where each voter has one, the figures may be weights: only a doubt."""
    is_swiss, table = rules.votes_per_voter == "district-seats", election.votes
    if not (is_swiss or election.provenance.file):
        return
    units = [unit for unit in election.units if any(votes % 1 for votes in unit.votes.values())]
    known = {unit.district for unit in units}
    if table.scale > 1:
        rows = np.flatnonzero((table.units.astype(object) % table.scale).any(axis=1)).tolist()
        wholes = (CountingUnit(election.districts[row], "", votes=election.lists_of(row)) for row in rows)
        units += [district for district in wholes if district.district not in known]
    for unit in units:
        broken = {party: votes for party, votes in sorted(unit.votes.items()) if votes % 1}
        entries = [Message("controls.entry", party=party, votes=votes) for party, votes in broken.items()]
        message = Message("controls.not_whole", entries=entries)
        yield failure("whole-votes", unit, message, min(broken) if len(broken) == 1 else None, is_swiss)


def _lists_without_candidates(election: Election) -> Iterator[FailedControl]:
    """Where other lists have candidates, these lists' seats would be shown as vacant."""
    named = {(person.district, person.party) for person in election.candidates}
    unfinished = election.unfinished_districts
    for row, district in enumerate(election.districts if named else ()):
        lists = election.lists_of(row).keys() - election.others
        parties = sorted(party for party in lists if (district, party) not in named)
        if parties and election.district_seats[row] and district not in unfinished:
            finding = Message("controls.no_candidates", parties=parties)
            yield failure("missing-candidates", CountingUnit(district, ""), finding, is_certain=False)


def _elected_twice(elected: Iterable[Candidate]) -> Iterator[FailedControl]:
    """Namesakes exist, so the name alone makes a contradiction only within one district."""
    by_name: dict[str, list[Candidate]] = defaultdict(list)
    for person in sorted(elected, key=lambda person: (person.district, person.party)):
        by_name[" ".join(sorted(map(fold, person.name.split())))].append(person)
    for first, *namesakes in by_name.values():
        if same := [other for other in namesakes if _may_be_one(first, other)]:
            lists = [Message("common.list", district=own.district, party=own.party) for own in (first, *same)]
            message = Message("controls.elected_twice", name=first.name, lists=lists)
            is_certain = any(other.district == first.district for other in same)
            yield failure("elected-twice", CountingUnit(first.district, ""), message, first.party, is_certain)


def _may_be_one(one: Candidate, other: Candidate) -> bool:
    details = [(one.year_of_birth, other.year_of_birth), (one.residence, other.residence)]
    details += [(one.id, other.id)] if one.district == other.district else []
    return not any(own and theirs and own != theirs for own, theirs in details)
