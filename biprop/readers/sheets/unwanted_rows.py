"""Rows that the user leaves out: by their counting unit or sub-list, a year in its name, or by number."""

import re
from collections.abc import Sequence

from biprop.escaping import unescape
from biprop.messages import Message, quoted
from biprop.model.names import fold
from biprop.readers.grids.numbers import is_figure
from biprop.readers.limits import MOST_FAULTS
from biprop.readers.sheets.keywords import Role
from biprop.readers.sheets.survey import Heading, Survey
from biprop.readers.sheets.table import SheetTable

YEAR = re.compile(r"(?<![0-9])(?:19[0-9]|20[0-4])[0-9](?![0-9])")


def unwanted_rows(table: SheetTable, keys: Sequence[Heading], others: Sequence[Heading]) -> set[int]:
    """`keys` name the districts and parties. Their names and the headings come first, row numbers last."""
    survey = table.survey
    if not survey.options.leave_out:
        return set()
    taken = {_key(text) for column in keys for text in set(table.cells(column))}
    taken |= {_key(column.text) for column in survey.columns}
    names = {fold(name) for name in survey.options.leave_out} - taken
    found: dict[int, Heading] = {}
    for column in _label_columns(table, others):
        cells = table.cells(column)
        called = {text: names & {_key(text), *years_in(text)} for text in set(cells) if text}
        survey.met.update(*called.values())
        for row, text in zip(table.rows, cells, strict=True):
            if called.get(text):
                found[row] = Heading(text, (row, column.at[1]), Role.OTHER)
    if labels := dict.fromkeys(line.shown for line in found.values()):
        survey.notice_of_omission(Message("sheets.rows_left_out", count=len(found), names=quoted(labels)))
    numbers = names - survey.met if survey.is_of_votes else set()
    for row in table.rows if numbers else ():
        if not (spellings := numbers & {str(row + 1), f"#{row + 1}"}):
            continue
        at = row, keys[-1].at[1]
        found[row] = Heading(survey.grid[at], at, Role.OTHER)
        survey.met |= spellings
        survey.notice_of_omission(Message("sheets.row_left_out", row=str(row + 1), name=found[row].shown))
    for line in found.values():
        survey.found(line, "left-out", "chosen")
    return set(found)


def row_handle(survey: Survey, row: int) -> str:
    """What `leave_out` calls a row: its number, with a # if a name would be taken for it."""
    number = str(row + 1)
    if len(survey.faults) >= MOST_FAULTS:  # it will not be shown
        return number
    uses = "districts", "parties", "units", "lists"
    columns = [at[1] for at, (_, finding) in survey.findings.items() if finding.use in uses]
    names = {cells[column] for cells in survey.grid.rows for column in columns if column < len(cells)}
    names |= {column.text for column in survey.columns}
    return f"#{number}" if any(number in (name, *years_in(name)) for name in names) else number


def _label_columns(table: SheetTable, others: Sequence[Heading]) -> list[Heading]:
    """Those that may name a counting unit or a sub-list."""
    return [
        column
        for column in others
        if column.role in (Role.UNIT, Role.DISTRICT)
        or (column.role in (Role.PARTY, Role.NAME) and table.has_names(column))
    ]


def years_in(label: str) -> list[str]:
    """
    >>> years_in("SVP 2019"), years_in("2019")
    (['2019'], [])
    """
    return [] if is_figure(label) else YEAR.findall(label)


def _key(text: str) -> str:
    return fold(unescape(text))
