"""From an election to its allocation, in the order of the statutes (GR is BR 150.400, ZG is BGS 131.1)."""

from collections.abc import Sequence
from dataclasses import replace

from biprop.law.allocation import Allocation
from biprop.law.contest import Contest, contest_notices, contest_of
from biprop.law.lower import apportion_lists
from biprop.law.quorum import apply_quorum
from biprop.law.upper import apportion_parties
from biprop.law.urn import Urn
from biprop.law.voters import party_voter_numbers
from biprop.law.winners import name_winners
from biprop.messages import Message
from biprop.model.election import Election
from biprop.model.lots import Decision
from biprop.model.notices import Notice
from biprop.model.rules import Rules


def allocate(
    election: Election,
    rules: Rules,
    decisions: Sequence[Decision] = (),
    seed: str | None = None,
) -> Allocation:
    """A pending lot and an impossible election are outcomes, not errors.

    `decisions` answer ties, and `seed` draws the others as a trial.
    """
    return allocate_with(election, rules, Urn(decisions, seed))


def allocate_with(election: Election, rules: Rules, urn: Urn) -> Allocation:
    contest = contest_of(election, rules)
    so_far = _admit(election, rules, contest)  # GR Art. 26; ZG §52c
    if rules.each_district_alone:
        so_far = _each_district_alone(so_far, contest, urn)
    else:
        so_far = _biproportional(so_far, contest, urn)  # GR Art. 27 and 28; ZG §§52d and 52e
    if so_far.status == "impossible" and rules.fallback == "each-district" and not rules.each_district_alone:
        so_far = _fall_back(so_far, contest, urn)  # ZG §52g
    so_far = _add_uncontested(so_far)
    so_far = _elect_candidates(so_far, urn)  # GR Art. 29 and 30; ZG §52f
    return _with_record(so_far, urn)


def _admit(election: Election, rules: Rules, contest: Contest) -> Allocation:
    voter_numbers = party_voter_numbers(contest.votes, contest.district_seats, rules)
    quorum = apply_quorum(contest.votes, voter_numbers, rules)
    notices = [*election.notices, *contest_notices(election, rules, contest)]
    if election.party_seats is not None:
        given = zip(election.parties, election.party_seats, quorum, strict=False)
        if below := [party for party, seats, figure in given if seats and not figure.passed]:
            notices.append(Notice(Message("law.given_below_quorum", parties=below), prominent=True))
        notices.append(Notice(Message("law.party_seats_given")))
        quorum = ()
    return Allocation(
        election, rules, "allocated", contest.uncontested, quorum, voter_numbers, notices=tuple(notices)
    )


def _biproportional(so_far: Allocation, contest: Contest, urn: Urn) -> Allocation:
    so_far = apportion_parties(name_winners(so_far, contest, urn), contest, urn)
    return apportion_lists(so_far, contest, urn) if so_far.status == "allocated" else so_far


def _each_district_alone(so_far: Allocation, contest: Contest, urn: Urn) -> Allocation:
    from biprop.law.alone import apportion_alone

    return apportion_alone(so_far, contest, urn)


def _fall_back(failed: Allocation, contest: Contest, urn: Urn) -> Allocation:
    assert failed.conflict is not None
    notices = [
        Notice(reason, prominent=True) for reason in (*failed.conflict.reasons, Message("law.fallback"))
    ]
    anew = replace(failed, status="allocated", conflict=None, upper_seats=None, find_election_key=None)
    anew = _each_district_alone(anew, contest, urn)
    if anew.tied_cells:
        notices.append(Notice(Message("law.fallback_tie"), prominent=True))
    return replace(anew, notices=(*anew.notices, *notices))


def _add_uncontested(so_far: Allocation) -> Allocation:
    if so_far.upper_seats is None:
        return so_far
    party_seats, seats = list(so_far.upper_seats), None if so_far.seats is None else so_far.seats.copy()
    for each in so_far.uncontested:
        if each.party is not None:
            party_seats[each.party] += (taken := so_far.election.district_seats[each.district])
            if seats is not None:
                seats[each.district, each.party] = taken
    if seats is not None:
        seats.flags.writeable = False
    return replace(so_far, party_seats=tuple(party_seats), seats=seats)


def _elect_candidates(so_far: Allocation, urn: Urn) -> Allocation:
    if so_far.seats is None or not so_far.election.candidates:
        return so_far
    from biprop.law.candidates import fill_seats

    mandates, notices = fill_seats(so_far.election, so_far.seats, so_far.rules, urn)
    if urn.pending:
        return replace(so_far, status="lot-needed", seats=None, find_divisors=None, find_fair_shares=None)
    return replace(so_far, mandates=mandates, notices=(*so_far.notices, *notices))


def _with_record(so_far: Allocation, urn: Urn) -> Allocation:
    urn.close()
    lots, pending, optional = tuple(urn.lots), tuple(urn.pending), tuple(urn.optional)
    return replace(
        so_far,
        lots=lots,
        pending=pending,
        optional=optional,
        set_aside=tuple(urn.set_aside),
        notices=(*urn.notices(), *so_far.notices),
    )
