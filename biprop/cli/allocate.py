"""``biprop allocate``: from votes to seats, divisors and reports."""

import sys
from pathlib import Path
from typing import Any

import click

from biprop.cli import console, options, progress
from biprop.cli.status import OF_ALLOCATION, obstacles
from biprop.law.allocation import Allocation, open_ties
from biprop.messages import Message
from biprop.reports import result_json, terminal
from biprop.reports.lot_file import Ties


@click.command()
@options.usual
def command(as_json: bool, out: Path | None, language: str, **given: Any) -> None:
    """Allocate the seats of an election.

    INPUT is a table of votes (CSV or Excel), an export of a results system, a result of biprop, or an
    election folder. --out writes report.html, report.xlsx, protocol.pdf, result.json, tables as CSV, charts
    and SHA256SUMS.

    \b
    Example:  biprop allocate votes.xlsx --rules zurich --out results
    """
    dossier = options.read(given)
    # What the tables say need not be said again, unless the two streams go to different readers.
    repeat = as_json or not console.is_one_screen()
    allocation = options.allocate(dossier, given["draw"], tell_prominent=repeat)
    # Files first: a closed pipe must not cost the reports.
    afterwards = _save(allocation, out, dossier.paths, as_json)
    _show(allocation, as_json, language)
    for message in (obstacles(allocation) if repeat else []) + afterwards:
        console.tell(message)
    sys.exit(OF_ALLOCATION[allocation.status])


def _save(allocation: Allocation, out: Path | None, inputs: tuple[Path, ...], as_json: bool) -> list[Message]:
    """Write the files, and return what is to be said about them."""
    if out is None and not open_ties(allocation):
        return []
    # With shutil, these take longer to import than a canton takes to allocate.
    from biprop.cli import handover
    from biprop.tasks.publish import result_request

    if out is None:
        return handover.without_folder(Ties.of(allocation), as_json)
    with progress.announced(Message("cli.writing"), allocation.election):
        request = result_request(allocation, out, console.language(), inputs)
    return handover.publish(request)


def _show(allocation: Allocation, as_json: bool, language: str) -> None:
    if as_json:
        console.show_json(result_json.render(allocation, language))
    else:
        console.show(terminal.render(allocation, language, console.width()))
