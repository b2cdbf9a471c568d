"""The files of ``biprop compare --out``."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from biprop.analysis.compare.sides import Side
from biprop.law.wording import describe
from biprop.reports.compare import charts, data
from biprop.reports.compare.view import View
from biprop.reports.csv_files import Value
from biprop.reports.html.colours import Look, party_looks
from biprop.reports.html.environment import render_page
from biprop.reports.study_marks import marked_csv, page_marks

_MERGED = "#5b6470"  # the colour of either part would claim the merger for that part
_HEAD = ["side", "kind", "status"]


def comparison_files(sides: Sequence[Side], language: str) -> dict[str, bytes]:
    view = View(sides, language, for_voters=True)
    results = charts.sources(view, *sides)
    named = [replace(side, name=view.name(side)) for side in sides]
    summary = [data.summary_row(side, language) for side in named]
    parties = [row.values() for side in named for row in data.party_rows(side, language)]
    lists = [row.values() for side in named for row in data.list_rows(side, language)]
    tables: dict[str, list[Iterable[Value]]] = {
        "compare-summary.csv": [summary[0].keys(), *(row.values() for row in summary)],
        "compare-parties.csv": [
            [*_HEAD, "party", "seats", "change", "per_cent", "per_cent_change"],
            *parties,
        ],
        "compare-lists.csv": [[*_HEAD, "district", "party", "seats", "change"], *lists],
    }
    return {
        "compare.html": page(sides, language).encode(),
        **{name: marked_csv(rows, results, view.are_two_counts) for name, rows in tables.items()},
        **charts.chart_files(view, {party: look.colour for party, look in _looks(view).items()}),
        "compare.json": data.json_of(sides, language).encode(),
    }


def page(sides: Sequence[Side], language: str) -> str:
    view = View(sides, language, for_voters=True)
    looks = _looks(view)
    totals = [sum(side.seats.parties.values()) for side in sides if side.seats.parties]
    return render_page(
        "whatif/compare.html",
        language,
        ["whatif/whatif.css"],
        view=view,
        notes=view.notes,
        sides=list(zip(view.names, sides, strict=True)),
        election=view.own.result.election,
        marks=page_marks(charts.sources(view, *sides)),
        describe=describe,
        seating=charts.seating(view),
        position={party: at for at, party in enumerate(looks)},
        looks=list(looks.values()),
        most_seats=max([1, *totals]),
        largest_change=max(
            [1, *(abs(change) for side in sides for change in (side.party_changes or {}).values())]
        ),
    )


def _looks(view: View) -> dict[str, Look]:
    """The result's parties come first, so that they look as they do in its report."""
    parties = list(dict.fromkeys(party for side in (view.own, *view.sides) for party in side.shares))
    colours = {
        party: colour for side in view.sides for party, colour in side.result.election.looks.colours.items()
    }
    merged = {str(side.name): _MERGED for side in view.sides if side.kind == "merger"}
    return dict(zip(parties, party_looks(parties, colours | merged), strict=True))
