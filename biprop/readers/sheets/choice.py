"""Find the votes, and perhaps the seats, among the sheets of a workbook."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from pathlib import PurePath

from biprop.errors import Fault, InputError, Remedy
from biprop.frozen import frozen
from biprop.messages import Message, quoted
from biprop.model.dossier import Dossier
from biprop.model.names import fold
from biprop.model.notices import Notice
from biprop.readers.files import unpacked
from biprop.readers.grids.cells import Grid
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.returns import Elsewhere, SheetReturn
from biprop.readers.sheets.keywords import KEY_ROLES, Role, role_of
from biprop.readers.sheets.pairs import read_pairs
from biprop.readers.sheets.survey import Survey, choose, side_options
from biprop.readers.sheets.table import find_table
from biprop.readers.sheets.votes import read_grid


@frozen
class NoSuchSheet(Fault):
    """The option names a sheet that the workbook lacks."""


@frozen
class SheetInDoubt(Fault):
    """Each of its `choices` could be the sheet with the votes."""


def read_sheets(
    grids: Sequence[Grid],
    options: ReadOptions,
    seats: Grid | Elsewhere | None = None,
    spellings: Collection[str] = (),
    surveys: list[Survey] | None = None,
) -> Dossier:
    """Another sheet gives the seats only where neither the votes nor `seats` do."""
    votes, is_part = votes_sheet(grids, options), isinstance(seats, Elsewhere)
    others = [grid for grid in grids if grid is not votes and any(map(any, grid.rows))]
    try:
        dossier = read_grid(votes, options, seats, spellings, surveys)
    except InputError as error:
        lacks_seats = any(
            remedy.setting == "district_seats" for fault in error.faults for remedy in fault.remedies
        )
        if not lacks_seats or (seats := _one([grid for grid in others if holds_seats(grid)])) is None:
            raise
        dossier = read_grid(votes, options, seats, spellings, surveys)
    if isinstance(dossier, SheetReturn) and isinstance(seats, Elsewhere) and dossier.unseated:
        seats = _one([grid for grid in others if holds_seats(grid)])
        dossier = _seated(dossier, Survey(seats, side_options(options))) if seats else dossier
    if unread := [grid for grid in others if grid is not seats]:
        notice = _choice_notice(votes, unread, options, is_part)
        return replace(dossier, election=dossier.election.with_provenance(remarks=(notice, *dossier.remarks)))
    return dossier


def _choice_notice(votes: Grid, unread: Sequence[Grid], options: ReadOptions, is_part: bool) -> Notice:
    """A name that was given for one file may decide in another, so there it must not go unseen."""
    names = {"sheet": votes.sheet, "others": quoted(grid.sheet or "" for grid in unread)}
    remedies = (Remedy("sheet", advice=Message("remedies.other_sheet")),)
    if not is_part:
        return Notice(Message("sheets.sheet_read", **names), remedies=remedies, for_operator=True)
    rivals = (grid for grid in unread if options.sheet and not grid.hidden)
    has_rival = any(likeness(grid, options) >= likeness(votes, options) for grid in rivals)
    message = Message("sheets.sheet_of_file", file=PurePath(votes.file).name, **names)
    return Notice(message, prominent=has_rival, remedies=remedies, for_operator=True)


def with_sheet_remedies(faults: Sequence[Fault], options: ReadOptions) -> list[Fault]:
    """One name holds for all files. It is offered only while it is free, and is a choice in all that ask."""
    doubts = [set(map(fold, fault.choices)) for fault in faults if isinstance(fault, SheetInDoubt)]
    is_open = bool(doubts) and not options.sheet and len(set.intersection(*doubts)) > 1
    removal = Remedy.in_words(Message("sheets.or_remove_sheets" if is_open else "sheets.remove_sheets"))
    return [
        replace(fault, remedies=(*(fault.remedies if is_open else ()), removal))
        if isinstance(fault, SheetInDoubt)
        else fault
        for fault in faults
    ]


def _seated(dossier: SheetReturn, side: Survey) -> SheetReturn:
    """With the seats from a sheet that may also have the districts of other files."""
    given = {fold(pair.heading.name): pair.seats for pair in read_pairs(side) if pair.seats is not None}
    side.stop_on_faults()
    found = {name: given[fold(name)] for name in dossier.unseated if fold(name) in given}
    election = dossier.election
    seats = tuple(map(found.get, election.districts, election.district_seats))
    return replace(
        dossier, election=replace(election, district_seats=seats), unseated=dossier.unseated.difference(found)
    )


def side_grid(document: Document, options: ReadOptions, fits: Callable[[str], bool]) -> Grid:
    """The only sheet that is filled in, or the only one whose name fits."""
    grids = read_grids(unpacked(document), options.encoding)
    filled: Sequence[Grid] = [
        grid for grid in grids if not grid.hidden and any(map(any, grid.rows))
    ] or grids[:1]
    fitting = filled if len(filled) == 1 else [grid for grid in filled if fits(grid.sheet or "")]
    if len(fitting) != 1:
        names = quoted(grid.sheet or "" for grid in filled)
        raise InputError(Fault(Message("sheets.one_sheet", names=names), document.name))
    return fitting[0]


def seats_grid(document: Document, options: ReadOptions) -> Grid:
    return side_grid(document, options, lambda sheet: role_of(sheet) is Role.SEATS)


def sheet_called(grids: Sequence[Grid], name: str) -> Grid | None:
    """By its name, or else by its number. A text file has no sheet."""
    sheets = [grid.sheet for grid in grids if grid.sheet is not None]
    for keys in ([fold(sheet) for sheet in sheets], [str(number + 1) for number in range(len(sheets))]):
        if fold(name) in keys:
            return grids[keys.index(fold(name))]
    return None


def _named_sheet(grids: Sequence[Grid], name: str) -> Grid:
    sheets = [grid.sheet for grid in grids if grid.sheet is not None]
    if found := sheet_called(grids, name) if sheets else grids[0]:
        return found
    message = Message("sheets.no_sheet", name=name)
    raise InputError(NoSuchSheet(message, grids[0].file, remedies=(choose("sheet", sheets),)))


def holds_seats(grid: Grid) -> bool:
    """Whether it has the districts' seats and nothing that could be votes."""
    table = find_table(Survey(grid, ReadOptions()))
    if table is None:
        return False
    is_called_seats = role_of(grid.sheet or "") in (Role.SEATS, Role.DISTRICT)
    if len(table.rows) == 1 and role_of(table.cells(table.columns[0])[0]) is Role.SEATS:
        return True
    figures = [
        column
        for column in table.columns[1:]
        if column.role in (Role.NAME, Role.VOTES) and not table.has_names(column)
    ]
    if table.with_role(Role.PARTY):
        return False
    return not figures if table.with_role(Role.SEATS) else is_called_seats and len(table.columns) == 2


def votes_sheet(grids: Sequence[Grid], options: ReadOptions) -> Grid:
    """The sheet with the votes, by name or by its looks; never because it alone is free of faults."""
    if options.sheet:
        return _named_sheet(grids, options.sheet)
    filled = [grid for grid in grids if any(map(any, grid.rows))] or grids
    visible = [grid for grid in filled if not grid.hidden] or filled
    if len(visible) == 1:
        return visible[0]
    scores = [likeness(grid, options) for grid in visible]
    best = [grid for grid, score in zip(visible, scores, strict=True) if score == max(scores)]
    called_votes = [grid for grid in best if role_of(grid.sheet or "") is Role.VOTES]
    if found := _one(best) or _one(called_votes):
        return found
    names = tuple(grid.sheet or "" for grid in best)
    message = Message("sheets.which_sheet", names=quoted(names))
    raise InputError(SheetInDoubt(message, best[0].file, remedies=(choose("sheet", names),)))


def likeness(grid: Grid, options: ReadOptions) -> int:
    """2 for a table with a keyword, 1 for any other table that could hold votes."""
    table = find_table(Survey(grid, options))
    if table is None or not table.rows or holds_seats(grid):
        return 0
    keyed = table.with_role(*KEY_ROLES) or Role.SEATS in map(role_of, table.cells(table.columns[0]))
    return 2 if keyed or len(table.columns) > 2 else 1


def _one(grids: Sequence[Grid]) -> Grid | None:
    return grids[0] if len(grids) == 1 else None
