"""The sheet of checks: do the votes, by the formulas, give the published seats?"""

from collections.abc import Sequence
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from biprop.law.findings import standing
from biprop.messages import Message
from biprop.model.regions import RegionName
from biprop.reports.workbook import lower, styles
from biprop.reports.workbook.book import Content, Formula, Sheet, address, area, fitting_width
from biprop.reports.workbook.figures import FormulaValues
from biprop.reports.workbook.layout import FIRST_PARTY, FIRST_ROW, HEADER_ROW, Layout
from biprop.reports.workbook.regions import RegionLayout
from biprop.reports.workbook.upper_steps import step_rows

_HOLDS, _FAILS = "✓", "✗"
_CENTRED = styles.NUMBER._replace(align="center")
CheckKey = Literal["quorum", "upper", "party_sum", "district_sum", "lower", "winner"]


class _Column(NamedTuple):
    """A column of the table of parties or of districts: a figure, or the verdicts of a check."""

    heading: Message
    cells: Sequence[Formula | None]
    check: CheckKey | None = None

    @property
    def faults(self) -> int:
        return sum(str(cell.value).startswith(_FAILS) for cell in self.cells if cell)


def _verdicts(check: CheckKey, cells: Sequence[Formula | None]) -> _Column:
    return _Column(Message(f"workbook.column_{check}"), cells, check)


class _Table(NamedTuple):
    """A row for each party or district."""

    kind: Message
    names: Sequence[str]
    columns: list[_Column]


def _stacked(tables: Sequence[_Table]) -> _Table:
    """The regions' tables as one. A column that a region does not have stays empty there."""
    widest_first = sorted(tables, key=lambda table: -len(table.columns))
    columns = {column.heading: column for table in widest_first for column in table.columns}
    cells: dict[Message, list[Formula | None]] = {heading: [] for heading in columns}
    for table in tables:
        own = {column.heading: column.cells for column in table.columns}
        for heading in columns:
            cells[heading] += own.get(heading, [None] * len(table.names))
    names = [name for table in tables for name in table.names]
    return _Table(
        tables[0].kind, names, [columns[heading]._replace(cells=cells[heading]) for heading in cells]
    )


class Checks:
    """A summary, then a table of the parties, one of the parties in any regions, and one of the districts."""

    def __init__(self, layout: Layout, figures: FormulaValues, regions: Sequence[RegionLayout] = ()) -> None:
        self.layout, self.formulas = layout, _CheckFormulas(layout, figures)
        parts = [_CheckFormulas(region, region.figures) for region in regions]
        self.tables = [self.formulas.of_parties()]
        self.tables += [_stacked([part.of_parties() for part in parts])] if parts else []
        self.tables.append(_stacked([part.of_districts() for part in parts or [self.formulas]]))
        self.columns = [column for table in self.tables for column in table.columns]
        self.count = sum(bool(column.check) for column in self.columns)

    @cached_property
    def verdict(self) -> Formula:
        """The outcome of all the checks in one sentence, for any sheet."""
        words = self.layout.book.words
        good, bad = (
            f"{_HOLDS} {words(Message('workbook.all_hold'))}",
            f"{_FAILS} {words(Message('workbook.some_fail'))}",
        )
        faults = sum(column.faults for column in self.columns)
        counts = self.layout.on("checks", area(FIRST_ROW + 2, 1, rows=self.count))
        return Formula(f'IF(SUM({counts})=0,"{good}","{bad}")', bad if faults else good)

    def write_verdict(self, sheet: Sheet) -> None:
        colour(sheet, sheet.row, 0)
        sheet.paragraph(self.verdict, styles.Style(bold=True, text_wrap=True, font_size=11))

    def write(self) -> None:
        layout, columns = self.layout, max(len(table.columns) for table in self.tables)
        names = fitting_width((name for table in self.tables for name in table.names), least=38)
        sheet = layout.open("checks", [names, *[14] * columns], Message("workbook.about_checks"))
        self.write_verdict(sheet)
        sheet.freeze(0)
        sheet.add()
        sheet.header([Message("workbook.check"), Message("workbook.faults"), ""], centred=True)
        first = sheet.row
        table_row = first + self.count + 2
        for table in self.tables:
            self._summary(sheet, table.columns, table_row)
            table_row += len(table.names) + 2
        for table in self.tables:
            self._table(sheet, *table)
        colour(sheet, first, 1, sheet.row - first, columns)

    def _summary(self, sheet: Sheet, columns: list[_Column], first_row: int) -> None:
        for at, column in enumerate(columns, 1):
            if column.check:
                cells = area(first_row, at, rows=len(column.cells))
                faults = Formula(f'SUMPRODUCT(--(LEFT({cells},1)="{_FAILS}"))', column.faults)
                verdict = self.formulas.check(f"{address(sheet.row, 1)}=0", not column.faults)
                label = Message(f"workbook.check_{column.check}")
                sheet.set_height(29)
                sheet.add(
                    [(label, styles.TEXT._replace(text_wrap=True)), (faults, _CENTRED), (verdict, _CENTRED)]
                )

    def _table(self, sheet: Sheet, kind: Message, names: Sequence[str], columns: list[_Column]) -> None:
        sheet.add()
        sheet.begin_group()
        sheet.header([kind, *(column.heading for column in columns)], centred=True)
        for at, name in enumerate(names):
            cells: list[Content] = [column.cells[at] for column in columns]
            sheet.add([(name, styles.TEXT), *((cell, _CENTRED) for cell in cells)])


class _CheckFormulas:
    """The checks of one apportionment. Of a parliament with regions, only the parties' totals."""

    def __init__(self, layout: Layout, figures: FormulaValues) -> None:
        self.layout, self.figures, self.election = layout, figures, layout.election
        self.holds = f"{_HOLDS} {layout.book.words(Message('workbook.holds'))}"
        self.fails = f"{_FAILS} {layout.book.words(Message('workbook.fails'))}"

    def check(self, condition: str, holds: bool) -> Formula:
        """An error, as from text in place of a vote, fails too."""
        text = f'IF(IFERROR({condition},FALSE),"{self.holds}","{self.fails}")'
        return Formula(text, self.holds if holds else self.fails)

    def _compared(self, check: CheckKey, found: list[Formula], wanted: list[Formula]) -> _Column:
        checks = [
            self.check(f"{a.text}={b.text}", a.value == b.value) for a, b in zip(found, wanted, strict=True)
        ]
        return _verdicts(check, checks)

    def of_parties(self) -> _Table:
        layout, figures, rows = self.layout, self.figures, step_rows(self.figures)
        result = [
            Formula(layout.party_seats(party), seats)
            for party, seats in enumerate(figures.party_seats.tolist())
        ]
        columns = [_Column(Message("workbook.column_result"), result)]
        if "admitted" in rows:
            checks = [self._quorum(party, rows["admitted"]) for party in range(layout.parties)]
            columns.insert(0, _verdicts("quorum", checks))
        if figures.owed_seats is not None:
            owed = [
                Formula(layout.on("upper", address(rows["owed_seats"], FIRST_PARTY + party)), seats)
                for party, seats in enumerate(figures.owed_seats.tolist())
            ]
            columns += (
                _Column(Message("workbook.column_upper_figure"), owed),
                self._compared("upper", owed, result),
            )
        if region := layout.allocation.region:
            return self._in_region(region, columns)
        sums = enumerate(figures.seats.sum(axis=0).tolist())
        found = [Formula(f"SUM({layout.party_column('seats', party)})", seats) for party, seats in sums]
        columns.append(_Column(Message("workbook.column_party_sum_figure"), found))
        columns.append(self._compared("party_sum", found, result))
        return _Table(Message("workbook.party"), self.election.parties, columns)

    def _in_region(self, region: RegionName, columns: list[_Column]) -> _Table:
        parties, place = standing(self.layout.allocation), self.layout.book.words(region.shown)
        names = [f"{self.election.parties[party]} ({place})" for party in parties]
        own = [column._replace(cells=[column.cells[party] for party in parties]) for column in columns]
        return _Table(Message("workbook.party"), names, own)

    def _quorum(self, party: int, row: int) -> Formula | None:
        if not self.election.may_win[party]:
            return None
        passed = self.figures.allocation.quorum[party].passed
        word = self.layout.book.words(Message("workbook.yes" if passed else "workbook.no"))
        cell = self.layout.on("upper", address(row, FIRST_PARTY + party))
        return self.check(f'{cell}="{word}"', self.figures.admitted[party] == passed)

    def of_districts(self) -> _Table:
        layout, figures = self.layout, self.figures
        unfilled = {district for district, party in figures.uncontested.items() if party is None}
        due = [
            Formula("0", 0) if district in unfilled else Formula(layout.district_seats(district), seats)
            for district, seats in enumerate(self.election.district_seats)
        ]
        sums = enumerate(figures.seats.sum(axis=1).tolist())
        found = [Formula(f"SUM({layout.district_row('seats', district)})", seats) for district, seats in sums]
        columns = [_Column(Message("workbook.column_due"), due)]
        columns.append(_Column(Message("workbook.column_district_sum_figure"), found))
        columns.append(self._compared("district_sum", found, due))
        districts = range(layout.districts)
        columns.append(_verdicts("lower", [self._rounding(district) for district in districts]))
        if guaranteed := {district for district, _ in figures.allocation.winners}:
            winners = [self._winner(district) if district in guaranteed else None for district in districts]
            columns.append(_verdicts("winner", winners))
        return _Table(Message("workbook.district"), self.election.districts, columns)

    def _rounding(self, district: int) -> Formula:
        """Names the list that rounds otherwise; of several, the last."""
        layout = self.layout
        rounded = layout.on("lower", layout.across(lower.seats_row(layout, district)))
        differ = f"({rounded}<>{layout.district_row('seats', district)})"
        last = f"SUMPRODUCT(MAX({differ}*COLUMN({rounded})))-{FIRST_PARTY}"
        name = f"INDEX({layout.on('seats', layout.across(HEADER_ROW))},1,{last})"
        text = f'IFERROR(IF(SUMPRODUCT(--{differ})=0,"{self.holds}","{_FAILS} "&{name}),"{self.fails}")'
        wrong = np.flatnonzero(self.figures.rounded[district] != self.figures.seats[district])
        return Formula(text, f"{_FAILS} {self.election.parties[wrong[-1]]}" if wrong.size else self.holds)

    def _winner(self, district: int) -> Formula:
        layout, figures = self.layout, self.figures
        strongest = layout.on("lower", lower.strongest_cell(layout, district))
        votes, seats = layout.district_row("votes", district), layout.district_row("seats", district)
        seated = (figures.votes[district] == figures.strongest[district]) & (figures.seats[district] > 0)
        return self.check(f"SUMPRODUCT(({votes}={strongest})*({seats}>0))>0", bool(seated.any()))


def colour(sheet: Sheet, row: int, column: int, rows: int = 1, columns: int = 1) -> None:
    for sign, look in ((_HOLDS, styles.GREEN), (_FAILS, styles.RED)):
        sheet.highlight(area(row, column, rows, columns), f'LEFT({address(row, column)},1)="{sign}"', look)
