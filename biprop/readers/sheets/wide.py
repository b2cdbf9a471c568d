"""Tables with a row for each district and a column for each party, or the other way round."""

from collections.abc import Sequence
from dataclasses import replace

from biprop.messages import Message, quoted, shorten
from biprop.readers.grids.cells import Position
from biprop.readers.grids.numbers import Number, is_absent, is_figure
from biprop.readers.inputs import LAYOUTS
from biprop.readers.sheets.figures import Figures, Parse, check_size, note_hidden, read_seats_of, read_value
from biprop.readers.sheets.keywords import Role, is_footnote, role_of, without_votes
from biprop.readers.sheets.lines import counts_upward, sort_out
from biprop.readers.sheets.measures import add_parts, one_measure
from biprop.readers.sheets.survey import Heading, Survey, choose, keep, leave_out
from biprop.readers.sheets.table import SheetTable


def row_headings(table: SheetTable, names: Heading) -> list[Heading]:
    survey, column = table.survey, names.at[1]
    return [
        survey.heading(text or _spanning(survey.grid.rows[row][:column]), (row, column))
        for row, text in zip(table.rows, table.cells(names), strict=True)
    ]


def _spanning(before: Sequence[str]) -> str:
    """The word "Seats" or "Total", in a cell merged over the columns of number and name."""
    return next((cell for cell in before if role_of(cell) in (Role.SEATS, Role.TOTAL)), "")


def read_wide(
    table: SheetTable, names: Heading, seats: Heading | None, parse: Parse, turned: bool
) -> Figures:
    """`names` is the column that names the rows. `turned` says that these are parties and `seats` a row."""
    survey, grid = table.survey, table.survey.grid
    survey.layout = LAYOUTS[turned]
    survey.found_keys(**{"party_column" if turned else "district_column": names}, seats_column=seats)
    columns = [column for column in table.columns if column not in (names, seats)]
    rows = _with_figures(table, [row for row in row_headings(table, names) if row != seats], turned)
    indices = [column.at[1] for column in columns]
    padding = [""] * (table.columns[-1].at[1] + 1)
    texts: Sequence[Sequence[str]] = [
        list(map([*grid.rows[row.at[0]], *padding].__getitem__, indices)) for row in rows
    ]
    across: Sequence[Sequence[str]] = list(zip(*texts, strict=True)) or [()] * len(columns)
    columns = _without_asides(survey, columns, across, names)
    districts, parties, cells, by_party = (
        (columns, rows, across, texts) if turned else (rows, columns, texts, across)
    )

    def place(district: Heading, party: Heading) -> Position:
        return (party.at[0], district.at[1]) if turned else (district.at[0], party.at[1])

    seats_at = [place(district, seats) for district in districts] if seats else []
    parties, parts = one_measure(
        survey, sort_out(survey, parties, by_party, None), by_party, are_parties=True
    )
    parties = _shortened(parties)
    districts = sort_out(survey, districts, cells, [grid[at] for at in seats_at] or [""] * len(districts))
    district_parts: dict[int, int] = {}
    if turned:
        districts, district_parts = one_measure(survey, districts, cells, are_parties=False)
    else:
        _doubt_leading(survey, parties, max(names.at[1], seats.at[1] if seats else 0))
    check_size(survey, districts, parties)
    has_repeats = not turned and len({row.text for row in rows}) < len(rows)
    _refuse_texts(survey, districts if turned else parties, across, has_repeats)
    counted = [index for index, party in enumerate(parties) if party.role is not Role.OTHER]
    survey.learn_mark(
        [line[index] for index in counted]
        for district, line in zip(districts, cells, strict=True)
        if district.role is not Role.OTHER
    )
    values: list[list[Number | None]] = [
        [
            int(cell)
            if len(cell) < 10 and cell.isdigit() and cell.isascii()
            else read_value(survey, parse, place(district, party), district, party)
            if cell
            else None
            for party, cell in zip(parties, line, strict=True)
        ]
        for district, line in zip(districts, cells, strict=True)
    ]
    down, along = (parties, districts) if turned else (districts, parties)
    note_hidden(survey, down, along)
    _note_uneven_rows(survey, down, along)
    counts = (
        [read_seats_of(survey, district, at) for district, at in zip(districts, seats_at, strict=True)]
        if seats
        else None
    )
    figures = Figures(
        districts, parties, values, lambda i, j: place(districts[i], parties[j]), counts, seats_at
    )
    add_parts(survey, figures, district_parts, parts)
    return figures


def _with_figures(table: SheetTable, rows: list[Heading], turned: bool) -> list[Heading]:
    """A row with a single cell is a subheading or a remark.

    Or else it is a party that stood nowhere, or a place in a report that is still blank throughout.
    """
    survey, grid = table.survey, table.survey.grid.rows
    is_blank = survey.is_part and all(sum(map(bool, grid[row.at[0]])) < 2 for row in rows)
    kept, alone = [], []
    for row in rows:
        cells = list(filter(None, grid[row.at[0]]))
        is_remark = is_footnote(row.text) or (row.text.count(" ") > 1 and len(grid[row.at[0]]) == 1)
        is_named = (turned or is_blank) and row.text and row.role is Role.NAME and not is_remark
        if len(cells) > 1 or survey.keeps(row) or is_named or (is_figure(cells[0]) and not row.text):
            kept.append(row)
        elif row.role is not Role.TOTAL:
            alone.append(cells[0])
            survey.found(replace(row, text=cells[0]), "left-out", "remark")
    if alone:
        survey.notice(Message("sheets.no_figures", names=quoted(alone)), not all(map(is_footnote, alone)))
    return kept


def _without_asides(
    survey: Survey, columns: list[Heading], cells: Sequence[Sequence[str]], names: Heading
) -> list[Heading]:
    """Leave out columns that number the rows, and those without a heading that hold remarks."""

    def is_aside(column: Heading, below: Sequence[str]) -> bool:
        if not column.text:
            return column.at < names.at or not any(map(is_figure, below))
        is_before = column.at < names.at < columns[-1].at and not survey.keeps(column)
        return is_before and "".join(below[:1]) in ("0", "1") and counts_upward(below)

    return [
        survey.leave_out(column, "unneeded") if is_aside(column, below) else column
        for column, below in zip(columns, cells, strict=True)
    ]


def _refuse_texts(
    survey: Survey, columns: Sequence[Heading], cells: Sequence[Sequence[str]], has_repeats: bool
) -> None:
    """A column of different texts holds no votes. That is one fault, and not one in each cell."""
    for column, below in zip(columns, cells, strict=True):
        texts = {cell for cell in below[:60] if not is_absent(cell) and type(cell) is str}
        if column.role is Role.NAME and len(texts) > 1 and not any(map(is_figure, below[:60])):
            if any(cell[0].isdigit() for cell in texts):
                continue
            name = survey.handle(column)
            raise survey.refusal(
                Message("sheets.holds_text", name=column.shown, value=shorten(min(texts))),
                column.at,
                leave_out(name, Message("sheets.if_unneeded")),
                choose("party_column", [name], Message("sheets.if_parties")),
                choose("district_column", [name], Message("remedies.if_column_holds_districts")),
                *[keep(column.name, Message("remedies.if_unit", name=column.shown))] * has_repeats,
            )


def _doubt_leading(survey: Survey, columns: list[Heading], edge: int) -> None:
    """Where the parties follow the districts' names and seats, a column before these is hardly one."""
    parties = [column for column in columns if column.role is Role.NAME]
    before = [party for party in parties if party.at[1] < edge]
    if 2 * len(before) < len(parties):
        survey.doubt(before)


def _shortened(parties: list[Heading]) -> list[Heading]:
    """Where every party is headed like "SP Stimmen", the word is no part of its name."""
    if not all(
        without_votes(party.text) not in ("", party.text) for party in parties if party.role is Role.NAME
    ):
        return parties
    return [
        replace(party, text=without_votes(party.text)) if party.role is Role.NAME else party
        for party in parties
    ]


def _note_uneven_rows(survey: Survey, rows: list[Heading], columns: list[Heading]) -> None:
    """In a text file, a separator too few or too many moves every later figure to another party."""
    grid = survey.grid
    if grid.sheet is not None or not columns:
        return
    last = max((column.at[1] for column in columns if column.role is Role.NAME), default=0)
    lengths = {row.name: len(grid.rows[row.at[0]]) for row in rows if row.role is Role.NAME}
    usual = max(len(grid.rows[columns[0].at[0]]), min(lengths.values(), default=0))
    uneven = [name for name, length in lengths.items() if not last < length <= usual]
    survey.notice_about(uneven, Message("sheets.uneven_rows"), True)
