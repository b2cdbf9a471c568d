"""``biprop fit``: the continuous fit of a table to its totals."""

import sys
from pathlib import Path
from typing import Any

import click

from biprop.cli import console, handover, options
from biprop.cli.status import OF_ALLOCATION, Exit, questions
from biprop.errors import InputError
from biprop.law.allocation import LotPending
from biprop.messages import Message
from biprop.readers.inputs import DECIMAL_MARKS
from biprop.reports.fit import data, terminal
from biprop.reports.fit.report import FitReport
from biprop.reports.lot_file import Ties
from biprop.tasks.fit import FitRequest, fit, fit_files


@click.command()
@click.argument("inputs", metavar="TABLE", type=options.FILE, callback=lambda _, __, path: (path,))
@click.option("--round", "whole", is_flag=True, help="Also give whole numbers that keep both sets of totals.")
@click.option("--lot", metavar="FILE", type=options.FILE, multiple=True, help="A filled-in lot file.")
@click.option("--draw", metavar="SEED", help="Settle ties of --round by a reproducible draw.")
@options.as_json
@options.out
@options.language
@click.option("--sheet", metavar="NAME", help="The workbook's sheet with the table.")
@click.option("--decimal-mark", type=click.Choice(DECIMAL_MARKS), help="What 1,234 and 1.234 mean.")
@click.option("--encoding", metavar="NAME", help="The text's encoding, such as windows-1252.")
def command(whole: bool, as_json: bool, out: Path | None, language: str, **given: Any) -> None:
    """Fit a table to its row and column totals (IPF).

    TABLE is a CSV or Excel table of weights whose last column and last row are named "total". Where no fit
    exists, the two tables between which the procedure swings are shown, and the exit status is 3.
    --out writes fit.csv, fit.xlsx, fit.html and fit.json.

    \b
    Example:  biprop fit table.csv --round --out results
    """
    if not whole and (given["lot"] or given["draw"] is not None):
        raise InputError(Message("fit.needs_round"))
    (path,) = given["inputs"]
    report = fit(FitRequest(path, options.read_options(given), whole, given["lot"], given["draw"]))
    rounding = report.rounding
    console.tell_notices(report.notices)
    if out is None:
        afterwards = (
            handover.without_folder(Ties.of(rounding), as_json) if isinstance(rounding, LotPending) else []
        )
    else:
        afterwards = handover.publish(fit_files(report, out, language, (path, *given["lot"])))
    if as_json:
        console.show_json(data.as_json(report, language))
    else:
        console.show(terminal.render(report, language, console.width()))
    for message in _obstacles(report, repeat=as_json or not console.is_one_screen()) + afterwards:
        console.tell(message)
    sys.exit(OF_ALLOCATION[rounding.status] if rounding else Exit.DONE if report.exists else Exit.IMPOSSIBLE)


def _obstacles(report: FitReport, repeat: bool) -> list[Message]:
    if not report.exists:
        return [report.fit.headline, *report.fit.reasons] if repeat else []
    pending = report.rounding.pending if isinstance(report.rounding, LotPending) else ()
    return [Message("fit.tie"), *questions(pending)] if pending else []
