"""Margins for programs: JSON, and the rows of the CSV files."""

from biprop.analysis.margins.changes import Change
from biprop.analysis.margins.search import ExtraSeat, Margin
from biprop.analysis.margins.study import Study
from biprop.analysis.margins.surprises import Surprise
from biprop.exact import exact_text
from biprop.law.allocation import Allocated, Allocation, LotPending
from biprop.reports import lot_file
from biprop.reports.csv_files import Value
from biprop.reports.json_text import json_text
from biprop.reports.margins.wording import CALLS, Wording


def json_of(
    result: Allocation, study: Study | None, language: str, words: Wording[Allocated] | None = None
) -> str:
    """Without a seat table there is no `study`, and only the status."""
    document: dict[str, object] = {"format": 1, "status": result.status}
    document["notices"] = [notice.message.text(language) for notice in result.published_notices]
    if isinstance(result, LotPending):
        document["lot_file"] = lot_file.render(result, language)
    if study is None:
        return json_text(document | dict.fromkeys(["margins", "closest", "extra_seats", "surprises"]))
    words = words or Wording(study.result, language)
    document["margins"] = [_margin(margin, words) for margin in study.margins]
    document["closest"] = [_call(call, words) for call in study.calls[:CALLS]]
    document["extra_seats"] = [_extra_seat(extra, words) for extra in study.extra_seats]
    document["surprises"] = [_surprise(surprise, words) for surprise in study.surprises]
    return json_text(document)


def margin_rows(study: Study, words: Wording[Allocated]) -> list[list[Value]]:
    result = study.result
    rows: list[list[Value]] = [["district", "party", "votes", "seats", "gain", "loss", "on_gain", "on_loss"]]
    for margin in study.margins:
        figures = result.election.votes[margin.cell], int(result.seats[margin.cell])
        texts = [words.call(change) if change else None for change in (margin.gain, margin.loss)]
        rows.append([*result.election.list_name(margin.cell), *figures, *margin.votes, *texts])
    return rows


def extra_seat_rows(study: Study, words: Wording[Allocated]) -> list[list[Value]]:
    """A row for each of a party's cheapest districts; one without figures if it has none."""
    election = study.result.election
    rows: list[list[Value]] = [["party", "district", "votes", "text"]]
    for extra in study.extra_seats:
        party = election.parties[extra.party]
        rows += [[party, election.districts[way.cell[0]], way.votes, words.call(way)] for way in extra.ways]
        rows += [] if extra.ways else [[party, None, None, None]]
    return rows


def surprise_rows(study: Study, words: Wording[Allocated]) -> list[list[Value]]:
    result = study.result
    sides = [f"{side}{figure}" for side in ("stronger", "weaker") for figure in ("", "_votes", "_seats")]
    rows: list[list[Value]] = [["district", *sides, "reason", "text"]]
    for surprise in study.surprises:
        row: list[Value] = [result.election.districts[surprise.district]]
        for party in surprise.stronger, surprise.weaker:
            cell = surprise.district, party
            row += [result.election.parties[party], result.election.votes[cell], int(result.seats[cell])]
        rows.append([*row, surprise.reason, words.surprise(surprise)])
    return rows


def _margin(margin: Margin, words: Wording[Allocated]) -> dict[str, object]:
    result = words.result
    district, party = result.election.list_name(margin.cell)
    return {
        "district": district,
        "party": party,
        "gain": margin.votes[0],
        "loss": margin.votes[1],
        "votes": exact_text(result.election.votes[margin.cell]),
        "seats": int(result.seats[margin.cell]),
        "on_gain": margin.gain and _change(margin.gain, words),
        "on_loss": margin.loss and _change(margin.loss, words),
    }


def _change(change: Change, words: Wording[Allocated]) -> dict[str, object]:
    election = words.result.election
    return {
        "outcome": change.outcome,
        "route": change.route,
        "moves": [[*election.list_name(cell), seats] for cell, seats in change.moves],
        "tied_parties": [election.parties[party] for party in change.tied_parties],
        "tied_cells": [election.list_name(cell) for cell in change.tied_cells],
        "text": words.call(change),
    }


def _call(change: Change, words: Wording[Allocated]) -> dict[str, object]:
    district, party = words.result.election.list_name(change.cell)
    return {
        "district": district,
        "party": party,
        "votes": change.sign * change.votes,
        "text": words.call(change),
    }


def _extra_seat(extra: ExtraSeat, words: Wording[Allocated]) -> dict[str, object]:
    election = words.result.election
    return {
        "party": election.parties[extra.party],
        "votes": extra.ways[0].votes if extra.ways else None,
        "districts": [election.districts[way.cell[0]] for way in extra.ways],
    }


def _surprise(surprise: Surprise, words: Wording[Allocated]) -> dict[str, object]:
    election = words.result.election
    return {
        "district": election.districts[surprise.district],
        "stronger": election.parties[surprise.stronger],
        "weaker": election.parties[surprise.weaker],
        "reason": surprise.reason,
        "text": words.surprise(surprise),
    }
