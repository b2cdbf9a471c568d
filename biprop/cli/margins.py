"""``biprop margins``: how close it was."""

import sys
from pathlib import Path
from typing import Any

import click

from biprop.analysis.margins.study import Study, study
from biprop.cli import console, handover, options
from biprop.cli.status import OF_ALLOCATION, obstacles
from biprop.law.allocation import Allocation
from biprop.messages import Message
from biprop.reports.margins import data, terminal
from biprop.reports.output import write_files

_MANY_LISTS = 600  # from here on the work takes several seconds


@click.command()
@options.rules
@options.as_json
@options.out
@options.language
@options.inputs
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
    if as_json or result.seats is None or not console.is_one_screen():  # else the tables say it
        console.tell_notices(notice for notice in result.notices if notice.prominent)
    found = _study(result) if result.status == "allocated" else None
    afterwards = [] if out is None else _save(result, found, out, dossier.paths)
    if out is None and result.pending:
        afterwards = handover.without_folder(result, as_json)
    if as_json:
        console.show_json(data.json_of(result, found, language))
    elif found:
        console.show(terminal.render(found, language, console.width()))
    for message in obstacles(result) + afterwards:
        console.tell(message)
    sys.exit(OF_ALLOCATION[result.status])


def _study(result: Allocation) -> Study:
    lists = int(result.election.votes.stood.sum())
    if lists < _MANY_LISTS:
        return study(result)
    console.tell(Message("margins.working", lists=lists))
    with click.progressbar(
        length=lists + len(result.election.parties), file=sys.stderr, hidden=not console.shows_progress()
    ) as bar:
        return study(result, bar.update)


def _save(result: Allocation, found: Study | None, out: Path, inputs: tuple[Path, ...]) -> list[Message]:
    """Write the files, and return what is to be said about them."""
    from biprop.reports.margins.files import NAMES, margin_files

    lots = handover.into_folder(result, out, inputs) if result.pending else handover.Handover({}, [], [])
    files = lots.files | margin_files(result, found, console.language())
    write_files(out, files, inputs, outdated=NAMES)
    return [Message("cli.written", folder=str(out), files=list(files)), *lots.instructions]
