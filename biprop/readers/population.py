"""A table of districts and their population, from any spreadsheet."""

import re
from collections.abc import Iterator, Sequence

from biprop.errors import Fault, InputError, Remedy, raise_faults
from biprop.messages import Message, quoted, shorten
from biprop.model.names import fold, without_accents
from biprop.model.notices import Notice
from biprop.model.population import Population
from biprop.readers.files import unpacked
from biprop.readers.grids.cells import Grid, Position, column_letter
from biprop.readers.grids.numbers import is_ambiguous, is_figure, read_number
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.limits import MOST_FAULTS
from biprop.readers.sheets.choice import votes_sheet
from biprop.readers.sheets.key_columns import name_column
from biprop.readers.sheets.keywords import Role, is_footnote, mentions, role_of
from biprop.readers.sheets.survey import Heading, Survey, choose, keep
from biprop.readers.sheets.table import SheetTable
from biprop.readers.sheets.wide import row_headings

Figures = dict[Heading, int]
_YEAR = re.compile(r"(19|20)\d\d")
_PART = (
    r"\W*(?:(?:davon|darunter|hiervon|dont|di cui|of which|of whom|thereof)\b"
    r"|(?:auslander|schweizer|frauen|manner|etrangers|suisses|femmes|hommes|stranieri|svizzeri|donne|uomini"
    r"|foreigners|women|men)(?:\W*innen)?\W*$)"
)


def read_population(document: Document, options: ReadOptions, column: str | None = None) -> Population:
    """The districts in the table's order. A total is checked and left out; `column` names the figures."""
    survey = Survey(_grid(document, options), options)
    grid, table = survey.grid, _table(survey)
    names = name_column(table)
    index = _people_column(table, names, column).at[1]
    rows = row_headings(table, names)
    figures, faults = {}, list(_unknown_names(survey, rows))
    for row in rows:
        if not survey.drops(row) and (grid[row.at[0], index] or (row.text and row.role is not Role.TOTAL)):
            try:
                figures[row] = _people(grid[row.at[0], index], row)
            except InputError as error:
                faults.append(grid.fault(error.faults[0].message, (row.at[0], index)))
    raise_faults(faults[:MOST_FAULTS])
    districts = _without_totals(grid, figures, index)
    raise_faults([*_name_faults(grid, list(districts)), *_no_districts(survey, districts)][:MOST_FAULTS])
    if not districts:
        raise InputError(grid.fault(Message("district_seats.no_table")))
    remarks = *survey.notices, *_remarks(survey, districts)
    return Population(tuple(row.name for row in districts), tuple(districts.values()), remarks=remarks)


def _grid(document: Document, options: ReadOptions) -> Grid:
    grids = read_grids(unpacked(document), options.encoding)
    filled = [grid for grid in grids if not grid.hidden and any(map(any, grid.rows))]
    if options.sheet or len(filled) < 2:
        return votes_sheet(grids, options)
    remedy = choose("sheet", [grid.sheet or "" for grid in filled])
    raise InputError(Fault(Message("district_seats.which_sheet"), document.name, remedies=(remedy,)))


def _table(survey: Survey) -> SheetTable:
    """The headings are one row, or missing. No district may pass for a part of them, whatever its figure."""
    grid = survey.grid
    filled = {index: cells for index, row in enumerate(grid.rows) if (cells := list(filter(None, row)))}
    wide = [index for index, cells in filled.items() if len(cells) > 1]
    keyed = (index for index in wide if {Role.DISTRICT, Role.UNIT} & set(map(role_of, filled[index])))
    header = next(keyed, wide[0] if wide else len(grid.rows))
    if not (rows := [index for index in filled if index > header]):
        raise InputError(grid.fault(Message("district_seats.no_table")))
    if above := [Message("sheets.row", row=str(index + 1)) for index in filled if index < header]:
        survey.notice(Message("sheets.above", rows=above), prominent=len(above) > 1)
    while rows[1:] and is_footnote((last := filled[rows[-1]])[0]) and not any(map(is_figure, last)):
        survey.notice(Message("sheets.footnotes", notes=quoted([" ".join(filled[rows.pop()])])))
    name, figure, *more = filled[header]
    used = sorted({column for row in (header, *rows) for column, cell in enumerate(grid.rows[row]) if cell})
    if not more and role_of(name) is Role.NAME and is_figure(figure) and not _YEAR.fullmatch(figure):
        return SheetTable(survey, survey.head(dict.fromkeys(used, ""), header), [header, *rows])
    table = SheetTable(survey, survey.head({column: grid[header, column] for column in used}, header), rows)
    names = name_column(table)
    if names.text and names.role is Role.NAME and any(cell[0].isdigit() for cell in filled[header]):
        raise InputError(grid.fault(Message("district_seats.no_headings"), names.at))
    return table


def _people_column(table: SheetTable, names: Heading, wanted: str | None) -> Heading:
    """Of several columns of figures none is preferred: the cantons count different people."""
    survey, others = table.survey, [column for column in table.columns if column != names]
    if wanted is None:
        possible = [column for column in others if column.role not in (Role.ID, Role.SHARE, Role.SEATS)]
        found = [column for column in possible if not table.has_names(column)] or possible
    else:
        found = [column for column in others if fold(column.name) == fold(wanted)]
        found = found or [column for column in others if column_letter(column.at[1]) == wanted.upper()]
    if len(found) == 1:
        return found[0]
    shown = quoted(column.shown for column in found or others)
    if found or wanted:
        message = Message("sheets.which_column" if found else "sheets.no_column", name=wanted, names=shown)
    else:
        message = Message("district_seats.no_table")
    remedy = choose("population_column", [survey.handle(column) for column in found or others])
    raise InputError(survey.grid.fault(message, None, remedy))


def _people(cell: str, row: Heading) -> int:
    """People come whole, so the mark in 1,429 or 1.429 can only be that of the thousands."""
    people = read_number(cell, ("point" if "," in cell else "comma") if is_ambiguous(cell) else None)
    if people is None:
        raise InputError(Message("district_seats.no_figure", name=row.shown))
    if people.denominator != 1 or not people:
        raise InputError(Message("district_seats.not_people", value=shorten(cell)))
    return int(people)


def _without_totals(grid: Grid, figures: Figures, column: int) -> Figures:
    """A row without a name, or one like "Kanton Zug", is a total only if it is the sum of the others."""
    stated = [row for row in figures if row.role in (Role.TOTAL, Role.LIKELY_TOTAL)]
    rest = {row: people for row, people in figures.items() if row not in stated}
    doubtful = [row for row in rest if row.role is Role.PERHAPS_TOTAL or not row.text]
    twice_the_total = sum(rest.values()) if len(rest) > 2 else 0
    districts = {row: n for row, n in rest.items() if not (2 * n == twice_the_total and row in doubtful)}
    total = sum(districts.values())
    raise_faults(
        grid.fault(
            Message("sheets.wrong_total", name=row.shown, stated=figures[row], sum=total),
            (row.at[0], column),
            _if_no_district(row),
        )
        for row in stated
        if figures[row] != total
    )
    return districts


def _no_districts(survey: Survey, districts: Figures) -> Iterator[Fault]:
    """A part of another row, or a total that is not quite the sum, would take seats from the districts."""
    everyone = sum(districts.values())
    cantons = [row for row in districts if mentions(row.text, ("kanton", "canton", "cantone"))]
    for row, people in districts.items():
        rest, is_whole = everyone - people, row.role is Role.PERHAPS_TOTAL and len(districts) > 2
        remedies = _if_no_district(row), keep(row.name, Message("returns.if_district"))
        if survey.keeps(row):
            continue
        if re.match(_PART, without_accents(row.name).casefold()):
            yield survey.grid.fault(Message("returns.part_of_row", name=row.shown), row.at, *remedies)
        elif is_whole and (_is_near(people, rest) or cantons == [row]):
            message = Message("sheets.wrong_total", name=row.shown, stated=people, sum=rest)
            yield survey.grid.fault(message, row.at, *remedies)


def _is_near(people: int, others: int) -> bool:
    return 20 * abs(people - others) <= others


def _name_faults(grid: Grid, rows: Sequence[Heading]) -> Iterator[Fault]:
    first: dict[str, Position] = {}
    for row in rows:
        if not row.text:
            yield grid.fault(Message("sheets.no_name"), row.at)
        elif (at := first.setdefault(fold(row.name), row.at)) != row.at:
            yield grid.fault(Message("sheets.twice", name=row.shown, first=grid.place(at)), row.at)


def _unknown_names(survey: Survey, rows: Sequence[Heading]) -> Iterator[Fault]:
    known = {fold(row.name) for row in rows}
    for name in survey.options.leave_out:
        if fold(name) not in known:
            yield survey.grid.fault(Message("sheets.nothing_to_leave_out", name=name))


def _remarks(survey: Survey, districts: Figures) -> Iterator[Notice]:
    if left_out := survey.options.leave_out:
        yield Notice(Message("changes.left_out", names=list(left_out)), prominent=True)
    if hidden := [row.name for row in districts if row.at[0] in survey.grid.hidden_rows]:
        yield Notice(Message("sheets.hidden", names=hidden), prominent=True, for_operator=True)
    largest = max(districts, key=districts.__getitem__)
    others = sum(districts.values()) - districts[largest]
    if len(districts) > 2 and _is_near(districts[largest], others) and not survey.keeps(largest):
        key = "district_seats.like_total" if districts[largest] == others else "returns.near_total"
        message = Message(key, name=largest.shown)
        yield Notice(message, prominent=True, remedies=(_if_no_district(largest),), for_operator=True)


def _if_no_district(row: Heading) -> Remedy:
    return Remedy("leave_out", (row.name,), Message("remedies.if_no_district"))
