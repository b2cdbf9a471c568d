"""Why no allocation exists, with names and numbers."""

from collections.abc import Sequence

import numpy as np

from biprop.fitting.flow import Flow
from biprop.law.allocation import Conflict
from biprop.law.frame import Frame
from biprop.messages import Message
from biprop.rounding.problem import Ints
from biprop.rounding.single import Line


def explain_line(line: Line, parties: Sequence[str], where: Message) -> tuple[Message, tuple[int, ...]]:
    """For the upper apportionment, or one district by itself: the reason and the parties concerned."""
    bounds = list(enumerate(zip(line.lower, line.upper, strict=True)))
    if concerned := [party for party, (least, most) in bounds if least > most]:
        key, count = "law.line_bounds", 0
    elif sum(line.lower) > line.total:
        key, count, concerned = (
            "law.line_owed",
            sum(line.lower),
            [party for party, (least, _) in bounds if least],
        )
    elif any(line.units):
        key, count, concerned = (
            "law.line_capped",
            sum(line.upper),
            [party for party, _ in bounds if line.units[party]],
        )
    else:
        key, count, concerned = "law.line_empty", 0, []
    names = [parties[party] for party in concerned]
    return Message(key, where=where, parties=names, count=count, seats=line.total), tuple(concerned)


def explain_table(frame: Frame, flow: Flow | None) -> Conflict:
    """The seats owed exceed a total, or a minimum cut shows who cannot be served; the smaller cut is told."""
    if flow is None:
        return _owed_too_many(frame)
    stories = _parties_short(frame, *flow.column_cut), _districts_short(frame, *flow.row_cut)
    return min(stories, key=lambda story: len(story.districts) + len(story.parties))


def _owed_too_many(frame: Frame) -> Conflict:
    problem, election = frame.problem, frame.election
    reasons, districts, parties = [], set(), set()
    for row, column in np.argwhere(problem.lower > problem.upper).tolist():
        district, party = frame.cell(row, column)
        reasons.append(
            Message("law.list_bounds", district=election.districts[district], party=election.parties[party])
        )
        districts.add(district)
        parties.add(party)
    spare_rows, spare_columns = problem.spare_totals()
    for row in np.flatnonzero(spare_rows < 0).tolist():
        district, owing = int(frame.districts[row]), _sorted(frame.parties[problem.lower[row] > 0])
        figures = {"seats": int(problem.row_totals[row]), "owed": int(problem.lower[row].sum())}
        reasons.append(_about("law.district_owes", frame, (district,), owing, **figures))
        districts.add(district)
        parties.update(owing)
    for column in np.flatnonzero(spare_columns < 0).tolist():
        party, owing = int(frame.parties[column]), _sorted(frame.districts[problem.lower[:, column] > 0])
        figures = {"seats": int(problem.column_totals[column]), "owed": int(problem.lower[:, column].sum())}
        reasons.append(_about("law.party_owes", frame, owing, (party,), **figures))
        districts.update(owing)
        parties.add(party)
    return Conflict(tuple(reasons), tuple(sorted(districts)), tuple(sorted(parties)))


def _parties_short(frame: Frame, rows: np.ndarray, columns: np.ndarray) -> Conflict:
    problem = frame.problem
    stood = (problem.units[:, columns] > 0).any(axis=1)
    districts, parties = _sorted(frame.districts[stood]), _sorted(frame.parties[columns])
    owed, there = int(problem.column_totals[columns].sum()), int(problem.row_totals[stood].sum())
    most = _most(problem.row_totals, problem.lower, problem.upper, rows, columns)
    key = (
        "law.party_nowhere" if not districts else "law.party_short" if there < owed else "law.party_hemmed_in"
    )
    return Conflict(
        (_about(key, frame, districts, parties, owed=owed, there=there, most=most),), districts, parties
    )


def _districts_short(frame: Frame, rows: np.ndarray, columns: np.ndarray) -> Conflict:
    problem, districts = frame.problem, _sorted(frame.districts[rows])
    stood = frame.election.votes.units[list(districts)].sum(axis=0) > 0
    parties = tuple(np.flatnonzero(stood).tolist())
    seats, owed = int(problem.row_totals[rows].sum()), int(problem.column_totals[stood[frame.parties]].sum())
    most = _most(problem.column_totals, problem.lower.T, problem.upper.T, columns, rows)
    key = "law.district_short" if owed < seats else "law.district_hemmed_in"
    return Conflict(
        (_about(key, frame, districts, parties, seats=seats, owed=owed, most=most),), districts, parties
    )


def _most(totals: Ints, lower: Ints, upper: Ints, full: np.ndarray, needy: np.ndarray) -> int:
    """The most for the `needy` columns: all that is free in the `full` rows, and their limit elsewhere."""
    return int(totals[full].sum() - lower[full][:, ~needy].sum() + upper[~full][:, needy].sum())


def _about(
    key: str, frame: Frame, districts: Sequence[int], parties: Sequence[int], **figures: int
) -> Message:
    names = frame.election
    return Message(
        key,
        districts=[names.districts[i] for i in districts],
        parties=[names.parties[j] for j in parties],
        **figures,
    )


def _sorted(positions: Ints) -> tuple[int, ...]:
    return tuple(sorted(positions.tolist()))
