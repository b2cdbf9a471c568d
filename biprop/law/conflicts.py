"""Why no allocation exists, with names and numbers."""

from collections.abc import Sequence

import numpy as np

from biprop.fitting.flow import Flow
from biprop.law.allocation import Conflict
from biprop.law.seated_table import SeatedTable
from biprop.messages import Message
from biprop.rounding.problem import Ints
from biprop.rounding.single import DivisorProblem


def explain_shares(
    problem: DivisorProblem, parties: Sequence[str], where: Message
) -> tuple[Message, tuple[int, ...]]:
    """For the upper apportionment, or one district by itself: the reason and the parties concerned."""
    bounds = list(enumerate(zip(problem.min_seats, problem.max_seats, strict=True)))
    if concerned := [party for party, (least, most) in bounds if least > most]:
        key, count = "law.line_bounds", 0
    elif sum(problem.min_seats) > problem.total:
        key, count, concerned = (
            "law.line_owed",
            sum(problem.min_seats),
            [party for party, (least, _) in bounds if least],
        )
    elif any(problem.units):
        key, count, concerned = (
            "law.line_capped",
            sum(problem.max_seats),
            [party for party, _ in bounds if problem.units[party]],
        )
    else:
        key, count, concerned = "law.line_empty", 0, []
    names = [parties[party] for party in concerned]
    return Message(key, where=where, parties=names, count=count, seats=problem.total), tuple(concerned)


def explain_table(seated: SeatedTable, flow: Flow | None) -> Conflict:
    """The seats owed exceed a total, or a minimum cut shows who cannot be served; the smaller cut is told."""
    if flow is None:
        return _owed_too_many(seated)
    stories = _parties_short(seated, *flow.column_cut), _districts_short(seated, *flow.row_cut)
    return min(stories, key=lambda story: len(story.districts) + len(story.parties))


def _owed_too_many(seated: SeatedTable) -> Conflict:
    problem, election = seated.problem, seated.election
    reasons, districts, parties = [], set(), set()
    for row, column in np.argwhere(problem.min_seats > problem.max_seats).tolist():
        district, party = seated.cell(row, column)
        reasons.append(
            Message("law.list_bounds", district=election.districts[district], party=election.parties[party])
        )
        districts.add(district)
        parties.add(party)
    spare_rows, spare_columns = problem.spare_totals()
    for row in np.flatnonzero(spare_rows < 0).tolist():
        district, owing = int(seated.districts[row]), _sorted(seated.parties[problem.min_seats[row] > 0])
        figures = {"seats": int(problem.row_totals[row]), "owed": int(problem.min_seats[row].sum())}
        reasons.append(_about("law.district_owes", seated, (district,), owing, **figures))
        districts.add(district)
        parties.update(owing)
    for column in np.flatnonzero(spare_columns < 0).tolist():
        party, owing = (
            int(seated.parties[column]),
            _sorted(seated.districts[problem.min_seats[:, column] > 0]),
        )
        figures = {
            "seats": int(problem.column_totals[column]),
            "owed": int(problem.min_seats[:, column].sum()),
        }
        reasons.append(_about("law.party_owes", seated, owing, (party,), **figures))
        districts.update(owing)
        parties.add(party)
    return Conflict(tuple(reasons), tuple(sorted(districts)), tuple(sorted(parties)))


def _parties_short(seated: SeatedTable, rows: np.ndarray, columns: np.ndarray) -> Conflict:
    problem = seated.problem
    stood = (problem.units[:, columns] > 0).any(axis=1)
    districts, parties = _sorted(seated.districts[stood]), _sorted(seated.parties[columns])
    owed, there = int(problem.column_totals[columns].sum()), int(problem.row_totals[stood].sum())
    most = _most(problem.row_totals, problem.min_seats, problem.max_seats, rows, columns)
    key = (
        "law.party_nowhere" if not districts else "law.party_short" if there < owed else "law.party_hemmed_in"
    )
    return Conflict(
        (_about(key, seated, districts, parties, owed=owed, there=there, most=most),), districts, parties
    )


def _districts_short(seated: SeatedTable, rows: np.ndarray, columns: np.ndarray) -> Conflict:
    problem, districts = seated.problem, _sorted(seated.districts[rows])
    stood = seated.election.votes.units[list(districts)].sum(axis=0) > 0
    parties = tuple(np.flatnonzero(stood).tolist())
    seats, owed = int(problem.row_totals[rows].sum()), int(problem.column_totals[stood[seated.parties]].sum())
    most = _most(problem.column_totals, problem.min_seats.T, problem.max_seats.T, columns, rows)
    key = "law.district_short" if owed < seats else "law.district_hemmed_in"
    return Conflict(
        (_about(key, seated, districts, parties, seats=seats, owed=owed, most=most),), districts, parties
    )


def _most(totals: Ints, min_seats: Ints, max_seats: Ints, full: np.ndarray, needy: np.ndarray) -> int:
    """The most for the `needy` columns: all that is free in the `full` rows, and their limit elsewhere."""
    return int(totals[full].sum() - min_seats[full][:, ~needy].sum() + max_seats[~full][:, needy].sum())


def _about(
    key: str, seated: SeatedTable, districts: Sequence[int], parties: Sequence[int], **figures: int
) -> Message:
    names = seated.election
    return Message(
        key,
        districts=[names.districts[i] for i in districts],
        parties=[names.parties[j] for j in parties],
        **figures,
    )


def _sorted(positions: Ints) -> tuple[int, ...]:
    return tuple(sorted(positions.tolist()))
