"""What a canton's statute has to say about an outcome, beyond the rules that gave the seats."""

from collections.abc import Iterator
from dataclasses import replace

from biprop.errors import InputError, Remedy
from biprop.law.allocate import allocate
from biprop.law.allocation import Allocation, Impossible
from biprop.law.contest import contest_of
from biprop.law.quorum import apply_quorum
from biprop.law.rules import preset_of
from biprop.messages import Message
from biprop.model.election import Election
from biprop.model.notices import Notice
from biprop.model.regions import absent_regions
from biprop.model.rules import Rules, rules_title


def preset_notices(allocation: Allocation) -> tuple[Notice, ...]:
    """The notices to add to the outcome's own."""
    steps = (
        _absent_regions,
        _other_size,
        _small_communes,
        _quorum_base,
        _unfillable,
        _taken_out,
        _our_readings,
    )
    return tuple(notice for step in steps for notice in step(allocation))


def by_election(election: Election, rules: Rules, district: str) -> Iterator[Notice]:
    """Says that a left-out commune's seats go to a by-election, if it made this `election` impossible."""
    try:
        outcome = allocate(election, rules, elect=False)
    except InputError:  # it was left out for another reason
        return
    if isinstance(outcome, Impossible) and district in _in_conflict(outcome):
        seats, article = (
            election.district_seats[election.districts.index(district)],
            preset_of(rules).unfillable,
        )
        yield Notice(Message("statutes.by_election", district=district, seats=seats, article=article), True)


def _absent_regions(allocation: Allocation) -> Iterator[Notice]:
    if regions := absent_regions(allocation.election, allocation.rules):
        message = Message("regions.absent", regions=[region.shown for region in regions])
        yield Notice(message, prominent=True, gap="districts-missing")


def _other_size(allocation: Allocation) -> Iterator[Notice]:
    election, preset = allocation.election, preset_of(allocation.rules)
    beside = sum(won.seats for won in election.majority_seats if won.district not in election.districts)
    seats, size = sum(election.district_seats) + beside, preset.parliament
    if size is None or seats == size:
        return
    is_one_region = preset.by_region and not allocation.regions
    if seats < size and (is_one_region or election.provenance.partial_count):
        return
    facts = {"place": rules_title(Rules(preset.name)), "seats": seats, "size": size}
    if preset.by_majority and seats < size and not beside:
        yield Notice(Message("statutes.rest_by_majority", fewest=preset.by_majority[0], **facts))
    else:
        yield Notice(Message("statutes.other_size", **facts), for_operator=True)


def _small_communes(allocation: Allocation) -> Iterator[Notice]:
    """Uri's constitution, Art. 88 para. 1."""
    if (by_majority := preset_of(allocation.rules).by_majority) is None:
        return
    election, (fewest, article) = allocation.election, by_majority
    communes = zip(election.districts, election.district_seats, election.votes.district_totals(), strict=True)
    if names := tuple(name for name, seats, votes in communes if votes and 0 < seats < fewest):
        message = Message("statutes.too_small", fewest=fewest, article=article)
        yield Notice.about(names, message, prominent=True, remedies=(_take_out(names, together=True),))


def _quorum_base(allocation: Allocation) -> Iterator[Notice]:
    """Zurich's bill 5951 would measure the overall quorum on the voter numbers."""
    election, rules = allocation.election, allocation.rules
    if not (preset_of(rules).quorum_base_in_doubt and allocation.quorum and rules.total_quorum):
        return
    on_votes = rules.total_quorum_base == "votes"
    other = replace(rules, total_quorum_base="voter-numbers" if on_votes else "votes")
    figures = apply_quorum(contest_of(election, rules).votes, allocation.voter_numbers, other)
    both = zip(election.parties, allocation.quorum, figures, strict=True)
    if parties := [
        name for name, own, then in both if own.passed != then.passed and name not in election.others
    ]:
        base = Message("statutes.on_party_votes" if on_votes else "statutes.on_voter_numbers")
        message = Message("statutes.quorum_base", share=rules.total_quorum, parties=parties, base=base)
        yield Notice(message, prominent=True, for_operator=True)


def _unfillable(allocation: Allocation) -> Iterator[Notice]:
    """SZ §20 para. 2; UR Art. 27 para. 2."""
    if (article := preset_of(allocation.rules).unfillable) and isinstance(allocation, Impossible):
        yield Notice(Message("statutes.unfillable", article=article), prominent=True)
        if names := _in_conflict(allocation):
            message = Message("statutes.unfillable_in", names=names)
            yield Notice(message, prominent=True, remedies=(_take_out(names),), for_operator=True)


def _taken_out(allocation: Allocation) -> Iterator[Notice]:
    """For the communes that were left out after the votes were read."""
    election, history = allocation.election, allocation.election.history
    if history is None or not preset_of(allocation.rules).unfillable:
        return
    left_out = history.changes.left_out_districts
    for district in sorted(left_out):
        with_it = election.changed(replace(history.changes, left_out_districts=left_out - {district}))
        yield from by_election(with_it, allocation.rules, history.districts[district])


def _our_readings(allocation: Allocation) -> Iterator[Notice]:
    """Where the statute is silent or was not seen, the operator must know that the reading is ours."""
    preset = preset_of(allocation.rules)
    if preset.act and not preset.as_of:  # the statute was not seen
        yield Notice(preset.confidence, for_operator=True)
    if preset.no_list_in_doubt and any(walkover.party is None for walkover in allocation.uncontested):
        yield Notice(Message("statutes.no_list_in_doubt", article=preset.no_list), for_operator=True)
    if names := [tie.district for tie in allocation.optional if tie.stage == "winner"]:
        yield Notice(Message("statutes.winner_may_be_named", names=names), prominent=True, for_operator=True)


def _in_conflict(outcome: Impossible) -> tuple[str, ...]:
    return tuple(outcome.election.districts[district] for district in outcome.conflict.districts)


def _take_out(names: tuple[str, ...], together: bool = False) -> Remedy:
    return Remedy("leave_out", names, Message("statutes.take_out"), Message("statutes.tick_out"), together)
