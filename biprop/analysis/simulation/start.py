"""Set the model up: from an election's own votes, from a poll, or from a count in progress."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.analysis.compare.names import RENAME, renamed, unmatched
from biprop.analysis.simulation.model import (
    Model,
    ModelSettings,
    district_shares,
    district_voters,
    overall_shares,
    spread,
    turnout_spread,
    whole,
)
from biprop.analysis.simulation.parts import partly_counted
from biprop.analysis.simulation.poll import fit_to_poll, polled_parties
from biprop.analysis.simulation.projection import Mask, Outlook, project
from biprop.errors import Fault, InputError, Remedy
from biprop.frozen import frozen
from biprop.law.voters import votes_per_voter
from biprop.messages import Message
from biprop.model.election import Election, Votes
from biprop.model.notices import Notice
from biprop.model.regroup import Regrouping
from biprop.model.rules import Rules
from biprop.rounding.problem import Floats

_LOW_TURNOUT = 0.7  # of what the other counted districts suggest; below it a district looks half counted
_MOST_VOTES = 10**250  # in all; the model's floats must hold them


@frozen
class Start:
    model: Model  # districts and parties are sorted by name, so that the input's order cannot matter
    notices: tuple[Notice, ...] = ()
    uncounted: tuple[str, ...] | None = None  # None without a previous election
    partly_counted: tuple[str, ...] = ()  # those of them whose counted units are used


def from_votes(election: Election, rules: Rules, settings: ModelSettings) -> Start:
    election = _sorted(election)
    votes, voters = election.votes, district_voters(election, rules)
    shares, contested = district_shares(votes.units), votes.units.sum(axis=1) > 0
    reported = np.zeros_like(votes.units)
    if settings.poll:
        shares = fit_to_poll(shares, voters, votes.stood, polled_parties(settings.poll, election.parties))
        election = _filled(
            election, contested, shares * votes.units.sum(axis=1).astype(float)[:, None], reported
        )
    swing = spread(settings.swing, overall_shares(shares, voters))
    outlook = Outlook(shares, swing, spread(settings.noise, shares), np.ones(shares.shape))
    return Start(_model(election, rules, contested, outlook, settings, reported))


def from_count(
    election: Election,
    rules: Rules,
    settings: ModelSettings,
    previous: Election,
    regrouping: Regrouping,
) -> Start:
    """Project the districts without votes, and those known to be partly counted. The others never vary."""
    notices = [*renamed(regrouping), *unmatched(regrouping, election)]
    incomplete = election.unfinished_districts
    election = _sorted(election)
    before, voters = _baseline(previous, regrouping, election, rules)
    votes, seats = election.votes, np.array(election.district_seats)
    counted = (votes.units.sum(axis=1) > 0) & np.array(
        [name not in incomplete for name in election.districts]
    )
    waiting = ~counted & ~_uncontested(election, rules, regrouping, voters) & (seats > 0)
    parts = [part for part in partly_counted(election, previous, regrouping) if waiting[part.district]]
    reported = np.zeros(votes.units.shape, dtype=object)
    # A partly counted district keeps its row for what is outstanding, and gets a further one for the rest.
    rows = [*range(len(seats)), *(part.district for part in parts)]
    before, voters, units, stood = before[rows], voters[rows], votes.units[rows], votes.stood[rows]
    for further, part in enumerate(parts, len(seats)):
        reported[part.district] = units[further] = part.votes
        for row, past in (part.district, part.outstanding), (further, part.reported):
            before[row], voters[row] = past.shares, voters[row] * past.weight
    counted = np.append(counted, np.ones(len(parts), dtype=bool))
    if settings.poll:
        before = fit_to_poll(before, voters, stood, polled_parties(settings.poll, election.parties))
    outlook = project(before, voters, district_shares(units), counted, stood, settings)
    own = slice(len(seats))
    if names := _names(election, waiting & ~((outlook.standing == 1).any(axis=1) & (voters > 0))[own]):
        raise InputError(Fault(Message("simulate.no_past", districts=names), remedies=(RENAME,)))
    per_voter = np.array(
        [votes_per_voter(election.district_seats[row], rules) * votes.scale for row in rows], dtype=float
    )
    turnout, thin = _turnout(units.sum(axis=1).astype(float) / np.maximum(per_voter, 1), voters, counted)
    election = _filled(
        election, waiting, (outlook.shares * (voters * turnout * per_voter)[:, None])[own], reported
    )
    if names := _names(election, thin[own]):
        notices.append(Notice(Message("simulate.thin", districts=names), prominent=True))
        notices.append(Notice(Message("simulate.leave_empty"), prominent=True, for_operator=True))
    totals = zip(election.parties, election.votes.party_totals(), strict=True)
    unseen = [party for party, total in totals if not total]
    if unseen and waiting.any():
        notices.append(Notice(Message("simulate.unseen", parties=unseen), prominent=True))
    model = _model(election, rules, waiting, outlook, settings, reported)
    partly = tuple(election.districts[part.district] for part in parts)
    return Start(model, tuple(notices), tuple(_names(election, waiting)), partly)


def check_counted(election: Election, rules: Rules) -> None:
    """Without a previous election, a district without votes cannot be projected."""
    empty = (election.votes.units.sum(axis=1) == 0) & (np.array(election.district_seats) > 0)
    if rules.uncontested == "error" and (names := _names(election, empty)):
        remedy = Remedy("previous", advice=Message("simulate.to_project"))
        raise InputError(Fault(Message("simulate.needs_previous", districts=names), remedies=(remedy,)))


def _uncontested(election: Election, rules: Rules, previous: Regrouping, voters: Floats) -> Mask:
    """No votes are to come where one list is elected tacitly, or where none stands and none did before."""
    lists, known = election.votes.stood.sum(axis=1), set(previous.districts.names)
    deserted = (lists == 0) & (voters == 0) & np.array([name in known for name in election.districts])
    tacit = (lists == 1) & (rules.uncontested == "single-list")
    return np.asarray(tacit | (deserted & (rules.uncontested != "error")))


def _baseline(old: Election, previous: Regrouping, election: Election, rules: Rules) -> tuple[Floats, Floats]:
    """The previous shares and voters, in the rows and columns of the current election."""
    _check_size(old)
    table = previous.table(district_shares(old.votes.units) * district_voters(old, rules)[:, None])
    table = np.pad(table, (0, 1))  # position −1 holds zeros, for what is new
    rows, columns = (
        [positions.get(name, -1) for name in new]
        for positions, new in (
            ({name: at for at, name in enumerate(previous.districts.names)}, election.districts),
            ({name: at for at, name in enumerate(previous.parties.names)}, election.parties),
        )
    )
    voters = np.sort(table, axis=1).sum(axis=1)[rows]
    return table[np.ix_(rows, columns)] / np.where(voters > 0, voters, 1)[:, None], voters


def _turnout(now: Floats, before: Floats, counted: Mask) -> tuple[float, Mask]:
    """The change in turnout so far, and the districts that are suspiciously far below it."""
    both = counted & (before > 0) & (now > 0)
    if not both.any():
        return 1.0, both
    ratios = now / np.where(both, before, 1)
    usual = float(np.median(ratios[both])) if both.sum() > 2 else 1.0
    return float(now[both].sum() / before[both].sum()), both & (ratios < _LOW_TURNOUT * usual)


def _model(
    election: Election,
    rules: Rules,
    rows: Mask,
    outlook: Outlook,
    settings: ModelSettings,
    reported: NDArray[Any],
) -> Model:
    at = np.flatnonzero(rows)
    return Model(
        election,
        rules,
        at,
        district_shares(election.votes.units[at] - reported[at]),
        outlook.swing,
        outlook.noise[at],
        turnout_spread(settings.noise),
        outlook.standing[at],
        settings.seed,
        reported[at],
    )


def _filled(election: Election, rows: Mask, expected: Floats, reported: NDArray[Any]) -> Election:
    units = election.votes.units.astype(object)
    units[rows] = reported[rows] + whole(expected[rows])
    stood = election.votes.stood | (units > 0)
    return replace(election, votes=Votes.of_units(units, election.votes.scale, stood))


def _sorted(election: Election) -> Election:
    _check_size(election)
    return election.settled().reordered(sorted(election.districts), sorted(election.parties))


def _check_size(election: Election) -> None:
    if max(int(election.votes.units.sum()), election.votes.scale) > _MOST_VOTES:
        raise InputError(Message("simulate.too_many_digits"))


def _names(election: Election, rows: Mask) -> list[str]:
    return [election.districts[row] for row in np.flatnonzero(rows).tolist()]
