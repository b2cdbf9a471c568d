"""Fit a table to its row and column totals, and round it to whole numbers if asked."""

from collections.abc import Collection, Sequence
from dataclasses import field
from pathlib import Path, PurePath

import numpy as np

from biprop.errors import BipropError, NoFit
from biprop.fitting.engine import find_limits
from biprop.fitting.named import NamedFit
from biprop.frozen import frozen
from biprop.law.allocation import Allocation
from biprop.model.dossier import Dossier
from biprop.model.election import Election, Votes
from biprop.model.notices import Notice
from biprop.readers.files import Input, document
from biprop.readers.inputs import ReadOptions
from biprop.readers.settings.lot_file import read_lots
from biprop.readers.tables.fit_table import FitTable, read_fit_table
from biprop.reports.fit.report import FitReport
from biprop.reports.lot_file import Ties
from biprop.tasks.allocate import AllocateRequest, allocate
from biprop.tasks.publish import PublishRequest


@frozen
class FitRequest:
    table: Input
    options: ReadOptions = field(default_factory=ReadOptions)
    whole_numbers: bool = False
    lots: Sequence[Input] = ()  # for ties among the whole numbers
    draw: str | None = None  # the seed of a trial draw


def fit(request: FitRequest) -> FitReport:
    """The fit, or the two limits where none exists; only a fit is rounded."""
    file = document(request.table)
    table = read_fit_table(file, request.options, whole_totals=request.whole_numbers)
    weights = np.array(table.weights, dtype=float)
    try:
        fitted = NamedFit(find_limits(weights, table.totals), table.rows, table.columns)
    except NoFit as error:  # the tolerance was missed, which must not pass for "no fit exists"
        raise BipropError(*error.args) from None
    exists = fitted.limits.verdict.kind != "oscillates"
    rounding = _rounded(table, request) if request.whole_numbers and exists else None
    return FitReport(PurePath(file.name).name, weights, fitted, _notices(table, fitted, rounding), rounding)


def fit_files(
    report: FitReport, folder: Path, language: str, inputs: Collection[Path] = ()
) -> PublishRequest:
    """The request that publishes the fit."""
    from biprop.reports.fit import files  # with Jinja and XlsxWriter

    outdated, ties = files.CSV_NAMES.values(), Ties.of(report.rounding) if report.rounding else None
    return PublishRequest(folder, files.fit_files(report, language), inputs, outdated, ties, language)


def _rounded(table: FitTable, request: FitRequest) -> Allocation:
    """The lower apportionment with standard rounding, with the weights as votes and the totals as seats."""
    rows, columns = tuple(table.totals.rows), tuple(table.totals.columns)
    election = Election(table.rows, table.columns, rows, Votes.of(table.weights), columns)
    decisions = tuple(decision for lots in request.lots for decision in read_lots(document(lots)))
    return allocate(AllocateRequest(Dossier(election, decisions=decisions), request.draw))


def _notices(table: FitTable, fitted: NamedFit, rounding: Allocation | None) -> tuple[Notice, ...]:
    warnings = [Notice(fitted.warning, prominent=True)] if fitted.warning else []
    trial_draws = [notice for notice in rounding.notices if notice.prominent] if rounding else []
    return (*table.notices, *warnings, *trial_draws)
