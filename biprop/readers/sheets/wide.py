"""Tables with a row for each district and a column for each party, or the other way round."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from biprop.messages import Message
from biprop.readers.cells import Position
from biprop.readers.numbers import Number, is_absent, is_figure
from biprop.readers.sheets import keywords
from biprop.readers.sheets.figures import Figures, Parse, note_hidden, read_seats_of, read_value
from biprop.readers.sheets.keywords import Role, is_footnote, mentions, subject
from biprop.readers.sheets.survey import Heading, Survey, quoted
from biprop.readers.sheets.table import Table

_TOTALS = (Role.TOTAL, Role.LIKELY_TOTAL, Role.PERHAPS_TOTAL)


def row_headings(table: Table, names: Heading) -> list[Heading]:
    column = names.at[1]
    return [
        table.survey.heading(text, (row, column))
        for row, text in zip(table.rows, table.cells(names), strict=True)
    ]


def read_wide(table: Table, names: Heading, seats: Heading | None, parse: Parse, turned: bool) -> Figures:
    """`names` is the column that names the rows. `turned` says that these are parties and `seats` a row."""
    survey, grid = table.survey, table.survey.grid
    columns = [column for column in table.columns if column not in (names, seats)]
    rows = _with_figures(table, [row for row in row_headings(table, names) if row != seats], turned)
    indices = [column.at[1] for column in columns]
    padding = [""] * (table.columns[-1].at[1] + 1)
    texts = [list(map([*grid.rows[row.at[0]], *padding].__getitem__, indices)) for row in rows]
    across = [[line[index] for line in texts] for index in range(len(columns))]
    columns = _without_asides(survey, columns, across, names)
    districts, parties, cells, by_party = (
        (columns, rows, across, texts) if turned else (rows, columns, texts, across)
    )

    def place(district: Heading, party: Heading) -> Position:
        return (party.at[0], district.at[1]) if turned else (district.at[0], party.at[1])

    seats_at = [place(district, seats) for district in districts] if seats else []
    parties = _sorted_out(survey, parties, by_party, None)
    districts = _sorted_out(survey, districts, cells, [grid[at] for at in seats_at] or [""] * len(districts))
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
    note_hidden(survey, [row.at[0] for row in rows], parties if not turned else districts)
    _note_short_rows(survey, rows, parties if not turned else districts)
    counts = (
        [read_seats_of(survey, *each) for each in zip(districts, seats_at, strict=True)] if seats else None
    )
    return Figures(districts, parties, values, lambda i, j: place(districts[i], parties[j]), counts, seats_at)


def _with_figures(table: Table, rows: list[Heading], turned: bool) -> list[Heading]:
    """A row with a single cell is a subheading or a remark, or else a party that stood nowhere."""
    survey, grid = table.survey, table.survey.grid.rows
    kept, alone = [], []
    for row in rows:
        cells = list(filter(None, grid[row.at[0]]))
        is_party = turned and row.text and row.role is Role.NAME and not is_footnote(row.text)
        if len(cells) > 1 or survey.keeps(row) or is_party or (is_figure(cells[0]) and not row.text):
            kept.append(row)
        elif row.role is not Role.TOTAL:
            alone.append(cells[0])
    if alone:
        survey.notice(Message("sheets.no_figures", names=quoted(alone)), not all(map(is_footnote, alone)))
    return kept


def _without_asides(
    survey: Survey, columns: list[Heading], cells: Sequence[Sequence[str]], names: Heading
) -> list[Heading]:
    """Leave out columns without a heading that number the rows or hold remarks."""
    return [
        survey.leave_out(column)
        if not column.text and (column.at < names.at or not any(map(is_figure, below)))
        else column
        for column, below in zip(columns, cells, strict=True)
    ]


def _sorted_out(
    survey: Survey, lines: list[Heading], cells: Sequence[Sequence[str]], seats: Sequence[str] | None
) -> list[Heading]:
    """Give each district (with its `seats`) or party one of the roles NAME, OTHER or a kind of total."""
    subjects = Counter(subject(line.text) for line in lines)
    named = [index for index, line in enumerate(lines) if line.role is Role.NAME] or [0]
    found = []
    for index, line in enumerate(lines):
        if survey.keeps(line) or survey.drops(line) or (line.role is Role.OTHER and not line.text):
            found.append(line)
            continue
        role = _role_by_figures(survey, line, cells[index], subjects)
        if role is Role.ID and seats is None:
            role = _id_or_party(survey, line, cells[index], index > named[0], index < named[-1])
        role = _party_role(role, cells[index]) if seats is None else _district_role(role, seats[index])
        found.append(survey.leave_out(line) if role is Role.OTHER else line.taken_as(role))
    return found


def _role_by_figures(survey: Survey, line: Heading, cells: Sequence[str], subjects: Counter[str]) -> Role:
    """Shares, and the seats won that a gazette prints beside each party's votes, are no votes."""
    repeated = subjects[subject(line.text)] > 1
    if line.role is Role.NAME and repeated and mentions(line.text, (*keywords.SEATS, *keywords.SHARE)):
        return Role.SHARE
    first = next((cell for cell in cells if not is_absent(cell)), "")
    if first.endswith("%") and all(cell.endswith("%") or not is_figure(cell) for cell in cells):
        if line.role is Role.NAME and line.text and not repeated:
            survey.notice(Message("sheets.shares", name=line.shown), prominent=True)
        return Role.SHARE
    return line.role if line.text else Role.PERHAPS_TOTAL


def _id_or_party(
    survey: Survey, line: Heading, cells: Sequence[str], after_one: bool, before_one: bool
) -> Role:
    """A party may be called "ID" or "No". Ids stand before the parties, or count upward."""
    if not after_one or keywords.words(line.text) not in (["id"], ["no"]) or not all(map(_is_vote, cells)):
        return Role.ID
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 10]
    if len(numbers) > 1 and all(second == first + 1 for first, second in pairwise(numbers)):
        return Role.ID
    if not before_one:
        survey.fault(Message("sheets.id_or_party", name=line.shown), line.at, "keep", [line.name])
    return Role.NAME


def _is_vote(cell: str) -> bool:
    return is_absent(cell) or is_figure(cell)


def _party_role(role: Role, cells: Sequence[str]) -> Role:
    if role is Role.PARTY:  # "Die PARTEI" has votes; a column of list names has none
        return Role.NAME if any(map(is_figure, cells)) else Role.OTHER
    return role if role is Role.NAME or role in _TOTALS else Role.OTHER


def _district_role(role: Role, seats: str) -> Role:
    """Whatever has seats of its own is a district or a total, even if its name is a keyword."""
    if role is Role.NAME or role in _TOTALS:
        return role
    if role in (Role.DISTRICT, Role.UNIT):
        return Role.PERHAPS_TOTAL
    if role in (Role.SEATS, Role.SHARE) or not is_figure(seats):
        return Role.OTHER
    return Role.LIKELY_TOTAL


def _note_short_rows(survey: Survey, rows: list[Heading], columns: list[Heading]) -> None:
    """In a text file, one forgotten separator moves every later figure to another party."""
    last = max((column.at[1] for column in columns if column.role is Role.NAME), default=0)
    short = [row.shown for row in rows if row.role is Role.NAME and len(survey.grid.rows[row.at[0]]) <= last]
    if short and survey.grid.sheet is None:
        survey.notice(Message("sheets.short_rows", names=quoted(short)))
