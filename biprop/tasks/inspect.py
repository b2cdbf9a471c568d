"""Tell how an input is read, also where reading fails."""

from contextlib import suppress
from dataclasses import replace

from biprop.errors import Fault, InputError, Offer, SeveralInputs
from biprop.frozen import frozen
from biprop.law.controls import failed_controls
from biprop.model.controls import FailedControl
from biprop.model.dossier import Dossier
from biprop.model.rules import Rules
from biprop.readers.files import unpacked
from biprop.readers.formats.marks import format_of
from biprop.readers.grids.cells import column_letter
from biprop.readers.inputs import ReadOptions
from biprop.readers.load import Reading, documents_of, spreadsheet_grids, understood
from biprop.readers.settings.reading_table import reading_table
from biprop.readers.sheets.account import LineAccount, SheetAccount, account_of
from biprop.reports.inspection import LineRole, ReadingReport
from biprop.tasks.load import LoadRequest, load


@frozen
class Inspection:
    """There is either a `dossier` or `faults`. The roles take a second reading, and come on request."""

    request: LoadRequest
    dossier: Dossier | None
    faults: tuple[Fault, ...] = ()
    offers: tuple[Offer, ...] = ()
    several: bool = False  # the fault is that the files are not those of one election

    def account(self) -> tuple[SheetAccount, ReadOptions]:
        """The roles of a spreadsheet's rows and columns, and the options that other roles start from."""
        with suppress(InputError):  # it is among `faults`
            if sheets := self._reading().sheets():
                return account_of(
                    sheets.grids, sheets.options, sheets.seats, sheets.spellings
                ), sheets.options
        return SheetAccount(None), self.request.options

    def report(self) -> ReadingReport:
        (account, _), dossier = self.account(), self.dossier
        file, input_format, kept = None, None, ""
        with suppress(InputError):
            reading = self._reading()
            votes, options = reading.files.votes[0], reading.options
            file, kept = votes.name, reading_table(options) if options != ReadOptions() else ""
            input_format = format_of(unpacked(votes))
            grids = [account.grid] if account.grid else spreadsheet_grids([votes], options)
            if any(any(row) for grid in grids for row in grid.rows):
                input_format = "table"
        return ReadingReport(
            file,
            input_format,
            account.grid.sheet if account.grid else None,
            account.layout,
            tuple(_role(column, column_letter(column.index)) for column in account.columns),
            tuple(
                _role(row, str(account.grid.row_number(row.index))) for row in account.rows if account.grid
            ),
            dossier.election if dossier else None,
            understood(dossier.election) if dossier else None,
            (*dossier.remarks, *dossier.election.change_notices, *dossier.advice) if dossier else (),
            self.faults,
            self.offers,
            kept,
            _controls(dossier) if dossier else (),
        )

    def _reading(self) -> Reading:
        return Reading.of(documents_of(self.request.inputs), self.request.options, self.request.corrections)


def inspect(request: LoadRequest) -> Inspection:
    """Load the election. Faults are part of the answer, and are not raised."""
    try:
        request = replace(request, inputs=documents_of(request.inputs))  # a pipe can be read only once
        return Inspection(request, load(request))
    except InputError as error:
        return Inspection(request, None, error.faults, error.offers, isinstance(error, SeveralInputs))


def _controls(dossier: Dossier) -> tuple[FailedControl, ...]:
    """Without the control of the elected, who are not known yet."""
    return failed_controls(dossier.election, dossier.rules or Rules())


def _role(line: LineAccount, place: str) -> LineRole:
    finding = line.finding
    others = tuple((other.use, other.setting, other.value) for other in line.other_uses)
    return LineRole(place, line.heading, finding.use, finding.reason, finding.label, finding.why, others)
