"""A file as it is, with its faults marked and its ambiguities asked."""

from dataclasses import replace
from typing import Any

from flask import Response

from biprop.errors import Fault, InputError
from biprop.readers.grids.cells import Grid, Position
from biprop.readers.inputs import DECIMAL_MARKS, LAYOUTS, ReadOptions
from biprop.readers.sheets.choice import votes_sheet
from biprop.web import forms, render, wording
from biprop.web.carry import reread
from biprop.web.draft import Draft
from biprop.web.source import Source

_COLUMNS = ("district_column", "party_column", "votes_column", "seats_column")
_NAMES = ("keep", "leave_out")
_MOST_COLUMNS = 500


def show(draft: Draft) -> Response:
    source, faults = draft.source, draft.source.attempt.faults
    grids = source.grids()
    sheets = [grid.sheet for grid in grids if grid.sheet is not None]
    choices = {"sheet": sheets, "layout": LAYOUTS, "decimal_mark": DECIMAL_MARKS}
    context: dict[str, object] = {"grid": None, "marked": {}}
    if grid := _shown(source, grids):
        grid = grid.corrected(source.corrections.get(grid.sheet, {}))
        own = [fault for fault in faults if _is_in(fault, grid)]
        rows, columns = _size(grid)
        context = {
            "grid": grid,
            "columns": range(columns),
            "window": render.Window.onto(range(rows), columns, render.fault_rows(own)),
            "marked": {fault.cell: faults.index(fault) for fault in own if fault.cell},
        }
    problems = [wording.of_file(fault) for fault in faults]
    context |= {"choices": choices, "texts": _COLUMNS, "answered": source.options != ReadOptions()}
    return render.page("file", 200, draft=draft, problems=problems, **context)


def apply(draft: Draft, form: forms.Form) -> Draft:
    source = draft.source
    given: dict[str, Any] = {
        name: form[name].strip() or None
        for name in ("sheet", "election", "layout", "decimal_mark", "encoding", *_COLUMNS)
        if name in form
    }
    for name in _NAMES:
        lines = (line.strip() for text in form.getlist(name) for line in text.splitlines())
        given[name] = tuple(dict.fromkeys(filter(None, lines)))
    options, corrections = replace(source.options, **given), dict(source.corrections)
    if grid := _shown(source, source.grids()):
        earlier = corrections.pop(grid.sheet, {})
        if edits := forms.typed_cells(form, earlier, grid.__getitem__, _size(grid.corrected(earlier))):
            corrections[grid.sheet] = edits
    if (options, corrections) == (source.options, source.corrections):
        return draft
    return reread(draft, Source(source.documents, options, corrections))


def _size(grid: Grid) -> Position:
    """With a spare row and column, as for seats that are missing."""
    return len(grid.rows) + 1, min(max(map(len, grid.rows), default=0) + 1, _MOST_COLUMNS)


def _shown(source: Source, grids: list[Grid]) -> Grid | None:
    """The sheet that is at fault, else the one that is read; none while that is the question."""
    at_fault = (grid for fault in source.attempt.faults for grid in grids if _is_in(fault, grid))
    corrected = [grid.corrected(source.corrections.get(grid.sheet, {})) for grid in grids]
    try:
        read = (
            {grid.sheet: grid for grid in grids}[votes_sheet(corrected, source.options).sheet]
            if grids
            else None
        )
    except InputError:
        return None
    return next(at_fault, read)


def _is_in(fault: Fault, grid: Grid) -> bool:
    return (fault.file, fault.sheet) == (grid.file, grid.sheet)
