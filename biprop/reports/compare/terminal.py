"""A comparison as text for the terminal."""

from collections.abc import Sequence

from biprop.analysis.compare.sides import Side
from biprop.messages import Message
from biprop.reports import layout
from biprop.reports.compare.view import View
from biprop.reports.layout import Printer

_MOST_DISTRICTS = 40  # listed with their moves


def render(sides: Sequence[Side], language: str = "en", width: int = 80) -> list[str]:
    view, out = View(sides, language), Printer(language, width, "command")
    warnings = [
        Message("compare.of_side", side=name, text=notice.message)
        for name, side in zip(view.names, sides, strict=True)
        for notice in view.notices(side)
        if notice.prominent
    ]
    lines = out.title(
        Message("compare.title"), view.own.result.election.looks.title_in(language)
    ) + out.notes(warnings, "!! ")
    lines += out.paragraphs(notice.message for notice in sides[0].matching)
    lines += ["", *_seats(view, width), ""]
    if view.share_rows:
        header = [view.text("compare.shares"), *view.names[:2], view.text("compare.points")]
        lines += [*layout.table(header, [[*row[:3], row[4]] for row in view.share_rows], width), ""]
    labels, columns = zip(*view.figures(), strict=True)
    lines += layout.table(["", *labels], list(zip(view.names, *columns, strict=True)), width)
    lines += out.notes(view.notes)
    for name, side in zip(view.names, sides, strict=True):
        lines += out.heading(name) + _details(view, side, out)
    return lines


def _seats(view: View, width: int) -> list[str]:
    columns = []
    for side in view.sides:
        cells = [view.cell(side, party) for party in view.parties]
        room = max((len(change) + 1 for _, change in cells if change), default=0)
        columns.append([seats + change.rjust(room) for seats, change in cells])
    rows = [list(row) for row in zip(view.parties, *columns, strict=True)]
    return layout.table([view.text("terminal.party"), *view.names], rows, width)


def _details(view: View, side: Side, out: Printer) -> list[str]:
    quiet = [notice.message for notice in view.notices(side) if not notice.prominent]
    sentences = [*view.differences(side), *quiet, *view.headline(side)]
    lines, moves = out.paragraphs(sentences), view.moves(side)
    for district, own in moves[:_MOST_DISTRICTS]:
        changes = ", ".join(f"{party} {view.signed(change)}" for party, change in own)
        lines += out.paragraphs([f"{district}: {changes}"], "- ")
    if len(moves) > _MOST_DISTRICTS:
        lines += out.paragraphs([Message("compare.more_districts", count=len(moves) - _MOST_DISTRICTS)])
    return lines
