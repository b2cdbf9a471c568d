"""The files of ``biprop compare --out``."""

from collections.abc import Sequence

from biprop.analysis.compare.sides import Side
from biprop.law.wording import describe
from biprop.reports.compare import data
from biprop.reports.compare.view import NOTES, View
from biprop.reports.csv_files import csv_bytes
from biprop.reports.html.colours import party_looks
from biprop.reports.html.environment import render_page

_MERGED = "#5b6470"  # the colour of either part would claim the merger for that part
_HEAD = ["side", "kind", "status"]


def comparison_files(sides: Sequence[Side], language: str) -> dict[str, bytes]:
    summary = [data.summary_row(side, language) for side in sides]
    parties = [row.values() for side in sides for row in data.party_rows(side, language)]
    lists = [row.values() for side in sides for row in data.list_rows(side, language)]
    return {
        "compare.html": page(sides, language).encode(),
        "compare-summary.csv": csv_bytes([summary[0].keys(), *(row.values() for row in summary)]),
        "compare-parties.csv": csv_bytes([[*_HEAD, "party", "seats", "change"], *parties]),
        "compare-lists.csv": csv_bytes([[*_HEAD, "district", "party", "seats", "change"], *lists]),
        "compare.json": data.json_of(sides, language).encode(),
    }


def page(sides: Sequence[Side], language: str) -> str:
    view = View(sides, language)
    election = view.own.result.election
    # The result's parties come first, so that they look as they do in its report.
    parties = list(
        dict.fromkeys([*election.parties, *(party for side in sides for party in side.seats.parties or ())])
    )
    colours = {
        party: colour for side in sides for party, colour in side.result.election.looks.colours.items()
    }
    merged = {str(side.name): _MERGED for side in sides if side.kind == "merger"}
    totals = [sum(side.seats.parties.values()) for side in sides if side.seats.parties]
    return render_page(
        "whatif/compare.html",
        language,
        ["whatif/whatif.css"],
        view=view,
        notes=NOTES,
        sides=list(zip(view.names, sides, strict=True)),
        election=election,
        describe=describe,
        position={party: at for at, party in enumerate(parties)},
        looks=party_looks(parties, colours | merged),
        most_seats=max([1, *totals]),
        largest_change=max(
            [1, *(abs(change) for side in sides for change in (side.party_changes or {}).values())]
        ),
    )
