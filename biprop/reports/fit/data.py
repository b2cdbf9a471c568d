"""A fit for programs: JSON and CSV."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from numpy.typing import NDArray

from biprop.fitting.named import NamedFit
from biprop.law.allocation import Allocated, Allocation, LotPending
from biprop.reports import lot_file
from biprop.reports.csv_files import Value, csv_bytes
from biprop.reports.fit.report import FitReport
from biprop.reports.json_text import json_text


def as_json(report: FitReport, language: str) -> str:
    fit, limits, verdict = report.fit, report.fit.limits, report.fit.limits.verdict
    divisors = [
        [None if divisor == math.inf else divisor for divisor in side.tolist()] for side in fit.divisors or ()
    ]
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
        "explanation": [remark.text(language) for remark in (fit.headline, *report.remarks)],
        "notices": [notice.message.text(language) for notice in report.published_notices],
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
    has_lots = isinstance(rounding, LotPending) or rounding.lots
    return {
        "rounded": rounding.seats.tolist() if isinstance(rounding, Allocated) else None,
        "tied_cells": [rounding.election.list_name(cell) for cell in sorted(rounding.tied_cells)],
        "lot_file": lot_file.render(rounding, language) if has_lots else None,
    }


def _short(numbers: Sequence[float], digits: int) -> list[float]:
    rounded = (float(f"{number:.{digits}g}") for number in numbers)
    return [int(number) if number.is_integer() and number < 1e15 else number for number in rounded]
