"""The page of ``biprop fit``: the verdict, the tables, the zero pattern and the error curve."""

import math
import re
from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray

from biprop.fitting import plain
from biprop.fitting.graph import Mask
from biprop.fitting.named import NamedFit
from biprop.fitting.scaling import Floats
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.reports.fit.report import TITLES, FitReport, given, printed
from biprop.reports.html.environment import render_page

_MOST_CELLS = 5000
_MOST_SQUARES = 100  # a side
_MOST_LABELS = 30
_LONGEST_LABEL = 22
_STEPS = 30
# Both figures are drawn in a frame of this width; the curve has this height.
_WIDTH, _HEIGHT = 360, 200
_LETTER = 6.5  # wide, in the frame's units


@frozen
class Pattern:
    """SVG paths in squares of `side`, with room for the labels at the left and the top."""

    side: float
    width: float
    height: float
    left: float
    top: float
    kept: str
    fading: str
    blocks: str
    rows: list[str]
    columns: list[str]
    merged: bool


@frozen
class Curve:
    points: list[tuple[float, float]]
    limit_height: float
    highest: float
    first: float
    last: float
    limit: float


def render(report: FitReport, language: str) -> str:
    small = report.weights.size <= _MOST_CELLS
    tables = [
        (key, TITLES[key], printed(report.fit, table, language), report.note_on(table))
        for key, table in (report.tables.items() if small else ())
    ]
    if small:
        tables.append(("given", Message("fit.given"), given(report, language), [Message("fit.given_note")]))
    return render_page(
        "fit/page.html",
        language,
        styles=["fit/page.css"],
        report=report,
        tables=tables,
        pattern=_pattern(report.fit),
        curve=_curve(report.fit, report.weights),
        width=_WIDTH,
        height=_HEIGHT,
    )


def _pattern(fit: NamedFit) -> Pattern:
    verdict, blocks = fit.limits.verdict, fit.limits.verdict.blocks
    # Rows and columns outside all blocks, −1, come last.
    rows, columns = (
        np.argsort(labels % (blocks.count + 1), kind="stable")
        for labels in (blocks.of_rows, blocks.of_columns)
    )
    steps = math.ceil(len(rows) / _MOST_SQUARES), math.ceil(len(columns) / _MOST_SQUARES)
    kept, fading = (
        _merged(cells[np.ix_(rows, columns)], steps) for cells in (verdict.pattern, verdict.fading)
    )
    side = min(32, _WIDTH / max(kept.shape))
    labelled = max(len(rows), len(columns)) <= _MOST_LABELS
    row_names, column_names = (
        (_labels(fit.rows, rows), _labels(fit.columns, columns)) if labelled else ([], [])
    )
    heights, widths = (
        np.bincount(labels + 1)[1:] / step
        for labels, step in zip((blocks.of_rows, blocks.of_columns), steps, strict=True)
    )
    corners = zip(widths.cumsum() - widths, heights.cumsum() - heights, widths, heights, strict=True)
    left, top = (8 + _LETTER * max(map(len, names), default=0) for names in (row_names, column_names))
    return Pattern(
        side,
        side * kept.shape[1],
        side * kept.shape[0],
        left,
        top,
        _squares(kept & ~fading, side),
        _squares(fading, side),
        "".join(_box(*(side * place for place in corner)) for corner in corners),
        row_names,
        column_names,
        merged=max(steps) > 1,
    )


def _merged(cells: Mask, steps: tuple[int, int]) -> Mask:
    for axis, step in enumerate(steps):
        cells = np.logical_or.reduceat(cells, np.arange(0, cells.shape[axis], step), axis=axis)
    return cells


def _labels(names: Sequence[Hashable], order: NDArray[np.intp]) -> list[str]:
    texts = [str(names[at]) for at in order.tolist()]
    return [text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…" for text in texts]


def _squares(cells: Mask, side: float) -> str:
    """Separate squares while they can be told apart, else one box for each run in a row."""
    run = re.compile(b"\x01" if max(cells.shape) <= _MOST_LABELS else b"\x01+")
    return "".join(
        _box(side * found.start(), side * row, side * len(found[0]), side)
        for row, line in enumerate(cells)
        for found in run.finditer(line.tobytes())
    )


def _box(x: float, y: float, width: float, height: float) -> str:
    return f"M{x:.2f} {y:.2f}h{width:.2f}v{height:.2f}h{-width:.2f}z"


def _curve(fit: NamedFit, weights: Floats) -> Curve:
    """From step 1, as the error at step 0 only tells the scale of the weights."""
    totals, limit = fit.limits.verdict.totals, float(fit.limits.verdict.limit_error)
    steps = plain.steps(weights, totals.floats(totals.rows), totals.floats(totals.columns), _STEPS)
    noise = 1e-14 * float(totals.value(totals.rows.sum()))
    errors = [float(step.error) if step.error > noise else 0.0 for step in steps][1:]
    highest = max(*errors, limit) or 1.0
    points = [
        (round(_WIDTH * at / (_STEPS - 1), 1), round(_HEIGHT * (1 - error / highest), 1))
        for at, error in enumerate(errors)
    ]
    return Curve(points, round(_HEIGHT * (1 - limit / highest), 1), highest, errors[0], errors[-1], limit)
