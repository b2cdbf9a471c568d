"""An ordinary spreadsheet, with all that the user said about it, as the sheet reader takes it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from biprop.frozen import frozen
from biprop.model.dossier import Dossier
from biprop.readers.corrections import recorded
from biprop.readers.grids.cells import Grid, Position
from biprop.readers.inputs import ReadOptions
from biprop.readers.renaming import renames_in, seats_by_old_names
from biprop.readers.returns import Elsewhere
from biprop.readers.rows import with_absent, with_rows_where
from biprop.readers.sheets.choice import read_sheets, seats_grid, votes_sheet

Corrections = Mapping[str | None, Mapping[Position, str]]  # by sheet, which is None for a text file


@frozen
class Prepared:
    """The arguments of `read_sheets` and of `account_of`."""

    grids: Sequence[Grid]  # corrected, with only the rows that were asked for
    options: ReadOptions
    seats: Grid | Elsewhere | None
    spellings: Collection[str]  # names that may differ from another in case alone, as they will be joined


def read_spreadsheet(
    grids: Sequence[Grid],
    options: ReadOptions,
    spellings: Collection[str],
    corrections: Corrections,
    seats: Elsewhere | None = None,
) -> Dossier:
    """`seats` is for a file that is one of several."""
    sheets = prepared(grids, options, spellings, corrections, seats)
    dossier = read_sheets(sheets.grids, sheets.options, sheets.seats, sheets.spellings)
    record = tuple(
        entry for grid in grids for entry in recorded(grid, corrections.get(grid.sheet, {}), len(grids) > 1)
    )
    election = dossier.election.with_provenance(corrections=record, left_out=tuple(options.leave_out))
    return replace(dossier, election=election)


def prepared(
    grids: Sequence[Grid],
    options: ReadOptions,
    spellings: Collection[str],
    corrections: Corrections,
    elsewhere: Elsewhere | None = None,
) -> Prepared:
    """Apply the corrections and the options that concern cells."""
    seats = seats_grid(options.district_seats, options) if options.district_seats and not elsewhere else None
    grids = [grid.corrected(corrections[grid.sheet]) if grid.sheet in corrections else grid for grid in grids]
    if options.absent or options.where:
        votes = chosen = votes_sheet(grids, options)
        if options.absent:
            votes = with_absent(votes, options)
        if options.where:
            votes, spent = with_rows_where(votes, options)
            options = replace(options, leave_out=(*options.leave_out, *spent))
        grids = [votes if grid is chosen else grid for grid in grids]
        options = replace(options, sheet=chosen.sheet)
    renames = renames_in(grids, options.rename)
    spellings = {*spellings, *(part for parts, _ in renames for part in parts)}
    return Prepared(
        grids, options, seats_by_old_names(seats, renames, options) if seats else elsewhere, spellings
    )
