"""What the outputs of ``biprop fit`` share, and its terminal text, JSON and CSV."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from biprop.fitting.named import NamedFit
from biprop.law.allocation import Allocation
from biprop.law.election import Notice
from biprop.messages import Message, number_text
from biprop.reports import layout, lot_file
from biprop.reports.csv_files import Value, csv_bytes
from biprop.reports.json_text import json_text

CSV_NAMES = {
    "table": "fit.csv",
    "row_limit": "row-limit.csv",
    "column_limit": "column-limit.csv",
    "rounded": "rounded.csv",
}
_DIGITS = 6


@dataclass(frozen=True)
class FitReport:
    file: str
    fit: NamedFit
    notices: tuple[Notice, ...] = ()
    rounding: Allocation | None = None

    @property
    def title(self) -> Message:
        return Message("fit.title", file=self.file)

    @property
    def tables(self) -> dict[str, NDArray[Any]]:
        """By the keys of `CSV_NAMES`."""
        limits = self.fit.limits
        if limits.verdict.kind == "oscillates":
            return {"row_limit": limits.row_limit, "column_limit": limits.column_limit}
        rounded = None if self.rounding is None else self.rounding.seats
        return {"table": limits.row_limit} | ({} if rounded is None else {"rounded": rounded})

    @property
    def remarks(self) -> list[Message]:
        """The reasons for the verdict, and the lots behind the whole numbers."""
        lots = self.rounding.lots if self.rounding else ()
        return [*self.fit.reasons, *(each for lot in lots for each in (lot.tie.question, lot.outcome))]

    @property
    def divisors(self) -> list[tuple[Message, list[tuple[str, float]]]]:
        """For the rows and for the columns: a heading, and the names that have a divisor with it."""
        sides = (Message("fit.row"), self.fit.rows), (Message("fit.column"), self.fit.columns)
        return [
            (
                side,
                [
                    (str(name), each)
                    for name, each in zip(names, divisors.tolist(), strict=True)
                    if each < math.inf
                ],
            )
            for (side, names), divisors in zip(sides, self.fit.divisors or (), strict=False)
        ]


def places_of(table: NDArray[Any]) -> int:
    """Enough for six digits of the largest cell, less any place that is 0 throughout."""
    places = max(0, _DIGITS - 1 - math.floor(math.log10(table.max() or 1)))
    units = _units(table, places)
    while places and not (units % 10).any():
        units, places = units // 10, places - 1
    return places


def printed(fit: NamedFit, table: NDArray[Any], language: str) -> list[list[str]]:
    """Headings, rows and totals as text. The totals are the sums of the cells as printed."""
    places, total = places_of(table), Message("fit.total").text(language)
    units = [[int(cell) for cell in row] for row in _units(table, places).tolist()]
    units = [[*row, sum(row)] for row in (*units, list(map(sum, zip(*units, strict=True))))]
    rows = [
        [str(name), *(number_text(Fraction(cell, 10**places), language, places) for cell in row)]
        for name, row in zip((*fit.rows, total), units, strict=True)
    ]
    return [["", *map(str, fit.columns), total], *rows]


def terminal(report: FitReport, language: str, width: int) -> list[str]:
    lines = layout.heading(report.title.text(language), "═")[1:]
    lines += layout.paragraph(report.fit.headline.text(language), width)
    lines += layout.paragraphs(report.remarks, language, width, bullet="- ")
    for key, table in report.tables.items():
        header, *rows, totals = printed(report.fit, table, language)
        lines += layout.heading(Message(f"fit.{key}").text(language))
        lines += layout.table(header, rows, width, footer=[totals])
        if places_of(table):
            lines += layout.paragraph(Message("fit.printed_sums").text(language), width)
    if report.divisors:
        lines += layout.heading(Message("fit.divisors").text(language))
    for index, (side, divisors) in enumerate(report.divisors):
        rows = [[name, number_text(divisor, language)] for name, divisor in divisors]
        header = [side.text(language), Message("fit.divisor").text(language)]
        lines += [""] * index + layout.table(header, rows, width)
    return lines


def as_json(report: FitReport, language: str) -> str:
    fit, limits, verdict = report.fit, report.fit.limits, report.fit.limits.verdict
    divisors = [[None if each == math.inf else each for each in side.tolist()] for side in fit.divisors or ()]
    document = {
        "format": 1,
        "verdict": verdict.kind,
        "rows": fit.rows,
        "columns": fit.columns,
        "table": None if verdict.kind == "oscillates" else limits.row_limit.tolist(),
        "row_limit": limits.row_limit.tolist(),
        "column_limit": limits.column_limit.tolist(),
        "limit_error": float(verdict.limit_error),
        "divergence": verdict.divergence,
        "fading_cells": fit.fading_cells,
        "row_divisors": divisors[0] if divisors else None,
        "column_divisors": divisors[1] if divisors else None,
        "blocks": [{"rows": rows, "columns": columns} for rows, columns in fit.blocks],
        "bottlenecks": [{"rows": rows, "columns": columns} for rows, columns in fit.bottlenecks],
        "slack": fit.slack,
        "explanation": [each.text(language) for each in (fit.headline, *report.remarks)],
        "notices": [notice.message.text(language) for notice in report.notices],
    }
    return json_text(document | (_rounding(report.rounding, language) if report.rounding else {}))


def as_csv(fit: NamedFit, table: NDArray[Any]) -> bytes:
    """In the layout of the input. Totals have two digits fewer than cells, to hide the rounding."""
    cells = table.tolist()
    sums = [*map(math.fsum, zip(*cells, strict=True)), math.fsum(table.flat)]
    rows: Iterable[list[Value]] = (
        [str(name), *_short(row, 15), *_short([math.fsum(row)], 13)]
        for name, row in zip(fit.rows, cells, strict=True)
    )
    return csv_bytes([["", *map(str, fit.columns), "total"], *rows, ["total", *_short(sums, 13)]])


def _rounding(rounding: Allocation, language: str) -> dict[str, object]:
    return {
        "rounded": None if rounding.seats is None else rounding.seats.tolist(),
        "tied_cells": [rounding.election.list_name(cell) for cell in sorted(rounding.tied_cells)],
        "lot_file": lot_file.render(rounding, language) if rounding.pending or rounding.lots else None,
    }


def _units(table: NDArray[Any], places: int) -> NDArray[np.float64]:
    """In two steps, for 10 ** places alone may be too large for a float."""
    return np.asarray(np.rint(table * 10.0 ** (places // 2) * 10.0 ** (places - places // 2)))


def _short(numbers: Sequence[float], digits: int) -> list[float]:
    rounded = (float(f"{number:.{digits}g}") for number in numbers)
    return [int(number) if number.is_integer() and number < 1e15 else number for number in rounded]
