"""A comparison for programs: JSON, and tidy rows for CSV files and DataFrames."""

from collections.abc import Iterator, Sequence
from typing import Any

from biprop.analysis.compare.sides import Side
from biprop.exact import exact_text
from biprop.law.rules import rule_keys
from biprop.reports.compare.view import reasons, side_name
from biprop.reports.json_text import json_text

Row = dict[str, Any]


def json_of(sides: Sequence[Side], language: str) -> str:
    documents = []
    for side in sides:
        figures = summary_row(side, language)
        for key in "votes_for_parties_without_seat", "votes_for_lists_without_seat":
            figures[key] = None if figures[key] is None else exact_text(figures[key])
        figures["rules"] = None if side.published else rule_keys(side.result.rules)
        figures["reasons"] = [reason.text(language) for reason in reasons(side)]
        figures["notices"] = [
            notice.message.text(language) for notice in side.notices if not notice.for_operator
        ]
        figures["resized_districts"] = side.resized
        figures["persons"] = person_rows(side)
        documents.append(figures)
    parties = [row for side in sides for row in party_rows(side, language)]
    lists = [row for side in sides for row in list_rows(side, language)]
    return json_text({"format": 1, "sides": documents, "parties": parties, "lists": lists})


def summary_row(side: Side, language: str) -> Row:
    row = _head(side, language) | dict(
        zip(("party_seats_moved", "list_seats_moved"), side.moved, strict=True)
    )
    row["gallagher"] = None if side.gallagher is None else round(side.gallagher, 4)
    for kind, wasted in zip(("parties", "lists"), side.wasted, strict=True):
        row[f"votes_for_{kind}_without_seat"] = wasted and wasted.votes
        row[f"per_cent_for_{kind}_without_seat"] = wasted and round(float(wasted.share), 4)
    # A trial draw or a partial count must stay marked when the figures travel on.
    warnings = (
        notice.message.text(language)
        for notice in (*side.result.notices, *side.notices)
        if notice.prominent and not notice.for_operator
    )
    return row | {"warnings": " ".join(dict.fromkeys(warnings)) or None}


def party_rows(side: Side, language: str) -> Iterator[Row]:
    """A side without seats keeps its rows, with gaps."""
    head, seats, changes = _head(side, language), side.seats.parties, side.party_changes or {}
    for party in dict.fromkeys([*(seats or side.result.election.parties), *changes]):
        own = None if seats is None else seats.get(party, 0)
        shift = side.share_changes.get(party)
        yield head | {
            "party": party,
            "seats": own,
            "change": changes.get(party),
            "per_cent": round(float(side.shares.get(party, 0)), 4),
            "per_cent_change": None if shift is None else round(float(shift), 4),
        }


def person_rows(side: Side) -> list[Row] | None:
    return None if side.persons is None else [dict(vars(person)) for person in side.persons]


def list_rows(side: Side, language: str) -> Iterator[Row]:
    head, seats, changes = _head(side, language), side.seats.lists or {}, side.list_changes or {}
    for name in dict.fromkeys([*seats, *changes]):
        figures = {"seats": seats.get(name, 0), "change": changes.get(name)}
        yield head | {"district": name[0], "party": name[1]} | figures


def _head(side: Side, language: str) -> Row:
    return {"side": side_name(side, language), "kind": side.kind, "status": side.status}
