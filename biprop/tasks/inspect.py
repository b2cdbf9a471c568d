"""Tell how an input is read, also where reading fails."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from biprop.errors import Fault, InputError, SeveralInputs
from biprop.model.dossier import Dossier
from biprop.readers import folder
from biprop.readers import load as readers
from biprop.readers.files import document, unpacked
from biprop.readers.formats.marks import format_of
from biprop.readers.grids.cells import Grid, column_letter
from biprop.readers.inputs import Document
from biprop.readers.settings.election_file import read_settings
from biprop.readers.sheets.account import LineAccount, SheetAccount, account_of
from biprop.readers.sheets.choice import seats_grid
from biprop.reports.inspection import LineRole, ReadingReport
from biprop.tasks.load import LoadRequest, load


@dataclass(frozen=True)
class Inspection:
    """There is either a `dossier` or `faults`."""

    request: LoadRequest
    dossier: Dossier | None
    faults: tuple[Fault, ...] = ()
    several: bool = False  # the fault is that the files are not those of one election

    def account(self) -> SheetAccount:
        """The roles of the votes' rows and columns; none unless these are a spreadsheet. It reads again."""
        try:
            return _account(self.request)
        except InputError:  # among `faults`
            return SheetAccount(None)

    def report(self) -> ReadingReport:
        account, dossier = self.account(), self.dossier
        file, kind = _file_and_format(self.request)
        return ReadingReport(
            file,
            kind,
            account.grid.sheet if account.grid else None,
            account.layout,
            tuple(_role(column, column_letter(column.index)) for column in account.columns),
            tuple(_role(row, str(row.index + 1)) for row in account.rows),
            dossier.election if dossier else None,
            readers.understood(dossier.election) if dossier else None,
            (*dossier.remarks, *dossier.election.change_notices, *dossier.advice) if dossier else (),
            self.faults,
            "",
        )


def inspect(request: LoadRequest) -> Inspection:
    """Load the election. Faults are part of the answer, and are not raised."""
    try:
        return Inspection(request, load(request))
    except InputError as error:
        return Inspection(request, None, error.faults, isinstance(error, SeveralInputs))


def _account(request: LoadRequest) -> SheetAccount:
    documents, options, corrections = _documents(request), request.options, request.corrections or {}
    beside = folder.sort_parts(documents).beside
    settings = read_settings(unpacked(beside["election"]) if "election" in beside else None)
    grids: Sequence[Grid] = [
        grid.corrected(corrections.get(grid.sheet, {}))
        for grid in readers.spreadsheet_grids(documents, options)
    ]
    if not grids:
        return SheetAccount(None)
    seats = options.district_seats or beside.get("district-seats")
    return account_of(grids, options, seats_grid(seats, options) if seats else None, settings.spellings)


def _documents(request: LoadRequest) -> list[Document]:
    inputs = request.inputs
    if len(inputs) == 1 and isinstance(path := inputs[0], Path):
        if path.is_dir():
            inputs = folder.files_in(path)
        elif path.name == "election.toml":
            inputs = folder.files_in(path.parent)
    return list(map(document, inputs))


def _file_and_format(request: LoadRequest) -> tuple[str | None, str | None]:
    try:
        votes = folder.sort_parts(_documents(request)).votes[0]
        return votes.name, format_of(unpacked(votes)) or "table"
    except InputError:
        return None, None


def _role(line: LineAccount, place: str) -> LineRole:
    finding = line.finding
    others = tuple((other.use, other.setting, other.value) for other in line.other_uses)
    return LineRole(place, line.heading, finding.use, finding.reason, finding.label, finding.why, others)
