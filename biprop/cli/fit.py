"""``biprop fit``: the continuous fit of a table to its totals."""

import sys
from pathlib import Path
from typing import Any

import click
import numpy as np

from biprop.cli import console, handover, options
from biprop.cli.status import OF_ALLOCATION, Exit, questions
from biprop.errors import BipropError, InputError, NoFit
from biprop.fitting.engine import find_limits
from biprop.fitting.named import NamedFit
from biprop.fitting.scaling import Floats
from biprop.law.allocate import allocate
from biprop.law.allocation import Allocation
from biprop.messages import Message
from biprop.model.election import Election, Votes
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.readers.files import document
from biprop.readers.inputs import DECIMAL_MARKS
from biprop.readers.settings.lot_file import read_lots
from biprop.readers.tables.fit_table import FitTable, read_fit_table
from biprop.reports.fit import data, terminal
from biprop.reports.fit.report import FitReport
from biprop.reports.output import write_files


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
    table = read_fit_table(document(path), options.read_options(given), whole_totals=whole)
    weights = np.array(table.weights, dtype=float)
    fit = _fitted(table, weights)
    exists = fit.limits.verdict.kind != "oscillates"
    rounding = _rounded(table, given["lot"], given["draw"]) if whole and exists else None
    report = FitReport(path.name, fit, _notices(table, fit, rounding), rounding)
    console.tell_notices(report.notices)
    afterwards = _save(report, weights, out, (path, *given["lot"]), as_json)
    if as_json:
        console.show_json(data.as_json(report, language))
    else:
        console.show(terminal.render(report, language, console.width()))
    for message in _obstacles(report, repeat=as_json or not console.is_one_screen()) + afterwards:
        console.tell(message)
    sys.exit(OF_ALLOCATION[rounding.status] if rounding else Exit.DONE if exists else Exit.IMPOSSIBLE)


def _fitted(table: FitTable, weights: Floats) -> NamedFit:
    try:
        return NamedFit(find_limits(weights, table.totals), table.rows, table.columns)
    except NoFit as error:  # the tolerance was missed, which must not pass for "no fit exists"
        raise BipropError(*error.args) from None


def _rounded(table: FitTable, lots: tuple[Path, ...], seed: str | None) -> Allocation:
    """The lower apportionment with standard rounding, with the weights as votes and the totals as seats."""
    rows, columns = tuple(table.totals.rows), tuple(table.totals.columns)
    election = Election(table.rows, table.columns, rows, Votes.of(table.weights), columns)
    return allocate(election, Rules(), [each for path in lots for each in read_lots(document(path))], seed)


def _notices(table: FitTable, fit: NamedFit, rounding: Allocation | None) -> tuple[Notice, ...]:
    warnings = [Notice(fit.warning, prominent=True)] if fit.warning else []
    trial_draws = [notice for notice in rounding.notices if notice.prominent] if rounding else []
    return (*table.notices, *warnings, *trial_draws)


def _save(
    report: FitReport, weights: Floats, out: Path | None, inputs: tuple[Path, ...], as_json: bool
) -> list[Message]:
    """Write the files, and return what is to be said about them."""
    rounding, language = report.rounding, console.language()
    if out is None:
        return handover.without_folder(rounding, as_json) if rounding and rounding.pending else []
    from biprop.reports.fit.files import CSV_NAMES, fit_files

    lots = handover.into_folder(rounding, out, inputs) if rounding else handover.Handover({}, [], [])
    files = fit_files(report, weights, language)
    write_files(out, lots.files | files, inputs, outdated=[*CSV_NAMES.values(), *lots.outdated])
    return [Message("cli.written", folder=str(out), files=[*files, *lots.files]), *lots.instructions]


def _obstacles(report: FitReport, repeat: bool) -> list[Message]:
    if report.fit.limits.verdict.kind == "oscillates":
        return [report.fit.headline, *report.fit.reasons] if repeat else []
    pending = report.rounding.pending if report.rounding else ()
    return [Message("fit.tie"), *questions(pending)] if pending else []
