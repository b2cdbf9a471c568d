"""A comparison's charts as files of their own."""

from collections.abc import Mapping
from itertools import accumulate

from biprop.analysis.compare.sides import Side
from biprop.law.allocation import Allocation
from biprop.law.wording import describe
from biprop.messages import Message
from biprop.reports.compare.view import View, caveats
from biprop.reports.html.colours import left_to_right
from biprop.reports.html.rows import Box, ChartRow, change_rows, row_chart
from biprop.reports.html.svg import Chart, svg_files
from biprop.reports.study_marks import as_background, untitled


def sources(view: View, *sides: Side) -> list[Allocation]:
    """The result, and what else these sides rest on, each with the marks that are true of the comparison."""
    found = []
    for side in (side for side in view.sides if side is view.own or side in sides):
        is_count = side is view.own or (side.kind == "previous" and view.are_two_counts)
        source = side.result if is_count and not view.sides[0].published else as_background(side.result)
        found.append(source if view.own.result.election.looks.title or side is view.own else untitled(source))
    return found


def seating(view: View) -> list[str]:
    return left_to_right(view.parties, view.own.result.election.looks.party_order)


def chart_files(view: View, colours: Mapping[str, str]) -> dict[str, bytes]:
    """Each has the marks of the sides that it shows."""
    charts = [(_seats(view, colours), sources(view, *view.sides))] if view.parties else []
    if view.share_rows:
        charts.append((_shares(view, colours), sources(view, view.sides[0])))
    for number, side in enumerate((side for side in view.sides if side.before), 1):
        if any((side.party_changes or {}).values()):
            charts.append((_changes(view, side, number, colours), sources(view, view.baseline(side), side)))
    return {
        name: data
        for chart, shown in charts
        for name, data in svg_files([chart], shown, view.language).items()
    }


def _seats(view: View, colours: Mapping[str, str]) -> Chart:
    parties, rows = seating(view), []
    most = max([1, *(sum((side.seats.parties or {}).values()) for side in view.sides)])
    for name, side in zip(view.names, view.sides, strict=True):
        seats = [(side.seats.parties or {}).get(party, 0) for party in parties]
        boxes = [
            Box((end - own) / most, own / most, colours[party], view.number(own), 0.8)
            for party, own, end in zip(parties, seats, accumulate(seats), strict=True)
            if own
        ]
        rows.append(ChartRow(name, boxes, detail="" if side.seats.parties else view.text("compare.no_seats")))
    legend = [(colours[party], party) for party in parties]
    notes = _notes(view, *view.sides)
    return row_chart(
        "compare-seats", Message("compare.title"), rows, view.language, legend=legend, notes=notes
    )


def _shares(view: View, colours: Mapping[str, str]) -> Chart:
    rows = change_rows(
        [
            (f"{party} ({now})" if party in view.own.shares else party, float(change), text, colours[party])
            for party, _, now, change, text in view.share_rows
        ]
    )
    title = Message("compare.of_side", side=Message("compare.share_changes"), text=view.heading(view.own))
    notes = [Message("compare.shares_chart"), *_notes(view, view.sides[0])]
    return row_chart("compare-shares", title, rows, view.language, notes=notes)


def _changes(view: View, side: Side, number: int, colours: Mapping[str, str]) -> Chart:
    changes = sorted((side.party_changes or {}).items(), key=lambda pair: -pair[1])
    rows = change_rows([(party, own, view.signed(own), colours[party]) for party, own in changes if own])
    title = Message("compare.of_side", side=Message("compare.by_party"), text=view.heading(side))
    notes = [
        *(view.differences(side) if side is not view.own else ()),
        *_notes(view, view.baseline(side), side),
    ]
    return row_chart(f"compare-changes-{number}", title, rows, view.language, notes=notes)


def _notes(view: View, *sides: Side) -> list[Message]:
    """How the sides were matched, under which rules published seats were reworked, and what is made up."""
    notes = [
        notice.message for side in sides for notice in (side.notices if side.published else side.matching)
    ]
    if any(side.published for side in sides):
        name = view.names[view.sides.index(view.own)]
        first, *rest = describe(view.own.result.rules)
        notes += [Message("compare.of_side", side=name, text=first), *rest] if view.own in sides else []
    return notes + caveats(sides)
