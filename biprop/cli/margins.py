"""``biprop margins``: how close it was."""

import sys
from pathlib import Path
from typing import Any

import click

from biprop.analysis.margins.study import Study
from biprop.cli import console, handover, options
from biprop.cli.status import OF_ALLOCATION, obstacles
from biprop.law.allocation import Allocated, LotPending
from biprop.messages import Message
from biprop.reports.lot_file import Ties
from biprop.reports.margins import data, terminal
from biprop.tasks.margins import MarginsRequest, margins, margins_files

_MANY_LISTS = 600  # from here on the work can take several seconds


@click.command()
@options.usual
def command(as_json: bool, out: Path | None, language: str, **given: Any) -> None:
    """Show how few votes would have changed the result.

    For every list: the exact number of votes more, and fewer, at which the result changes, and what then
    happens. Also each party's cheapest extra seat, and why a list can have more votes than another but fewer
    seats. --out writes margins.html, margins.json, margins.csv, extra-seats.csv and surprises.csv.

    \b
    Example:  biprop margins votes.xlsx --rules zurich --out results
    """
    dossier = options.read(given)
    result = options.allocate(dossier, given["draw"], tell_prominent=False)
    if as_json or not isinstance(result, Allocated) or not console.is_one_screen():  # else the tables say it
        console.tell_notices(notice for notice in result.notices if notice.prominent)
    found = _study(MarginsRequest(result))
    if out is None:
        afterwards = (
            handover.without_folder(Ties.of(result), as_json) if isinstance(result, LotPending) else []
        )
    else:
        afterwards = handover.publish(margins_files(result, found, out, language, dossier.paths))
    if as_json:
        console.show_json(data.json_of(result, found, language))
    elif found:
        console.show(terminal.render(found, language, console.width()))
    for message in obstacles(result) + afterwards:
        console.tell(message)
    sys.exit(OF_ALLOCATION[result.status])


def _study(request: MarginsRequest) -> Study | None:
    if request.lists < _MANY_LISTS:
        return margins(request)
    console.tell(Message("margins.working", lists=request.lists))
    with click.progressbar(length=request.steps, file=sys.stderr, hidden=not console.shows_progress()) as bar:
        return margins(request, bar.update)
