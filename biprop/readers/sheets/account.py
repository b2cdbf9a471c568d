"""An account of how a spreadsheet was read, as far as reading got."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any

from biprop.errors import Fault, InputError
from biprop.frozen import frozen
from biprop.model.dossier import Dossier
from biprop.model.names import fold
from biprop.readers.grids.cells import Grid, column_letter
from biprop.readers.inputs import LAYOUTS, ReadOptions
from biprop.readers.returns import Elsewhere
from biprop.readers.sheets.choice import read_sheets
from biprop.readers.sheets.findings import Finding, Use
from biprop.readers.sheets.survey import Heading, Survey

_SETTINGS: dict[Use, str] = {
    "districts": "district_column",
    "parties": "party_column",
    "votes": "votes_column",
    "seats": "seats_column",
    "district": "keep",
    "party": "keep",
    "units": "keep",
    "left-out": "leave_out",
}
_KEYS = ("districts", "parties", "votes", "seats")
_COLUMN_USES: dict[str | None, tuple[Use, ...]] = {
    LAYOUTS[0]: ("districts", "seats", "party", "parties", "left-out"),
    LAYOUTS[1]: ("parties", "district", "left-out"),
    LAYOUTS[2]: ("districts", "units", "parties", "votes", "seats", "left-out"),
    None: ("districts", "parties", "votes", "seats", "left-out"),
}
_ROW_USES: dict[str | None, tuple[Use, ...]] = {
    LAYOUTS[0]: ("district", "left-out"),
    LAYOUTS[1]: ("seats", "party", "left-out"),
    LAYOUTS[2]: ("party", "left-out"),
}


@frozen
class OtherUse:
    """What a user could take a row or column for instead, and the setting that says so."""

    use: Use
    setting: str
    value: str
    options: ReadOptions  # all of them: with this setting, and without those that contradict it


@frozen
class LineAccount:
    index: int  # of the row or column in the grid, from 0
    heading: str
    finding: Finding
    other_uses: tuple[OtherUse, ...]


@frozen
class SheetAccount:
    """There is either a `dossier` or `faults`."""

    grid: Grid | None  # the sheet with the votes; None if that is the question
    layout: str | None = None  # one of LAYOUTS
    header_rows: tuple[int, ...] = ()
    columns: tuple[LineAccount, ...] = ()
    rows: tuple[LineAccount, ...] = ()  # all that are parties; otherwise only those that do not count
    dossier: Dossier | None = None
    faults: tuple[Fault, ...] = ()


def account_of(
    grids: Sequence[Grid],
    options: ReadOptions,
    seats: Grid | Elsewhere | None = None,
    spellings: Collection[str] = (),
) -> SheetAccount:
    """Read as `read_sheets` does, and tell what each row and column was taken for. It raises no fault.

    >>> grid = Grid("votes.csv", [["district", "seats", "Red", "Total"], ["North", "3", "70", "70"]])
    >>> [column.finding.use for column in account_of([grid], ReadOptions()).columns]
    ['districts', 'seats', 'party', 'total']
    """
    surveys: list[Survey] = []
    try:
        account = SheetAccount(None, dossier=read_sheets(grids, options, seats, spellings, surveys))
    except InputError as error:
        account = SheetAccount(None, faults=error.faults)
    if not surveys:
        return account
    survey = surveys[-1]
    unseen = Finding("unread", "stopped") if account.faults else Finding("left-out", "unneeded")
    columns = (
        _line(survey, options, column, survey.findings.get(column.at, (column, unseen))[1])
        for column in survey.columns
    )
    return replace(
        account,
        grid=survey.grid,
        layout=survey.layout,
        header_rows=survey.header_rows,
        columns=tuple(columns),
        rows=tuple(_rows(survey, options)),
    )


def _rows(survey: Survey, options: ReadOptions) -> Iterator[LineAccount]:
    for at in sorted(survey.findings):
        row, finding = survey.findings[at]
        counts = finding.use in ("district", "party") and survey.layout != LAYOUTS[1]
        if not counts and not survey.is_column(row):
            yield _line(survey, options, row, finding)


def _line(survey: Survey, options: ReadOptions, line: Heading, finding: Finding) -> LineAccount:
    is_column = survey.is_column(line)
    uses = _COLUMN_USES[survey.layout] if is_column else _ROW_USES.get(survey.layout, ())
    if finding.use in _KEYS:  # the reader would fall back on the same line, unless it can do without
        has_fellow = sum(known.use == finding.use for _, known in survey.findings.values()) > 1
        is_spare = has_fellow or finding.use == "seats"
        uses = tuple(use for use in uses if use in _KEYS or (use == "left-out" and is_spare))
    place = column_letter(line.at[1]) if is_column else str(line.at[0] + 1)
    handle = survey.handle(line)
    others = tuple(
        OtherUse(use, _SETTINGS[use], handle, _with(options, _SETTINGS[use], handle, (line.name, place)))
        for use in uses
        if use != finding.use and finding.reason != "remark" and (line.text or _SETTINGS[use] != "keep")
    )
    return LineAccount(line.at[is_column], line.name, finding, others)


def _with(options: ReadOptions, setting: str, value: str, aliases: Sequence[str]) -> ReadOptions:
    """The options with one more setting, and with no other that names the same row or column."""
    same = set(map(fold, aliases))
    changes: dict[str, Any] = {}
    for name in _SETTINGS.values():
        given = getattr(options, name)
        if isinstance(given, tuple):
            changes[name] = (*(old for old in given if fold(old) not in same), *[value] * (name == setting))
        elif name == setting or (given and fold(given) in same):
            changes[name] = value if name == setting else None
    return replace(options, **changes)
