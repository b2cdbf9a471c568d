"""A file as it is, with its faults marked and its ambiguities asked."""

from dataclasses import replace
from functools import partial
from typing import Any

from flask import Response

from biprop.messages import Message
from biprop.model.names import fold
from biprop.readers.grids.cells import Grid, Position
from biprop.readers.inputs import DECIMAL_MARKS, LAYOUTS, ReadOptions
from biprop.web import forms, render, wording
from biprop.web.draft import Draft
from biprop.web.reread import reread
from biprop.web.source import Source, cell, edited

_COLUMNS = ("district_column", "party_column", "votes_column", "seats_column")
_NAMES = ("keep", "leave_out")
_MOST_COLUMNS = 500


def show(draft: Draft) -> Response:
    source, faults = draft.source, draft.source.attempt.faults
    grids = source.grids()
    sheets = [each.sheet for each in grids if each.sheet is not None]
    choices = {"sheet": sheets, "layout": LAYOUTS, "decimal_mark": DECIMAL_MARKS}
    context: dict[str, object] = {"grid": None, "marked": {}}
    if grid := _shown(source, grids):
        grid = edited(grid, source.corrections.get(grid.sheet, {}))
        own = [fault for fault in faults if fault.file == grid.file and _sheet_of(fault.place) == grid.sheet]
        rows, columns = _size(grid)
        context = {
            "grid": grid,
            "cell": partial(cell, grid),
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
        if edits := forms.typed_cells(form, earlier, partial(cell, grid), _size(edited(grid, earlier))):
            corrections[grid.sheet] = edits
    if (options, corrections) == (source.options, source.corrections):
        return draft
    return reread(draft, Source(source.documents, options, corrections))


def _size(grid: Grid) -> Position:
    """With a spare row and column, as for seats that are missing."""
    return len(grid.rows) + 1, min(max(map(len, grid.rows), default=0) + 1, _MOST_COLUMNS)


def _shown(source: Source, grids: list[Grid]) -> Grid | None:
    """The sheet that is at fault, else the one that was read; none while that is the question."""
    dossier, faults = source.attempt.dossier, source.attempt.faults
    if any(fault.option == "sheet" for fault in faults):
        return None
    about = [each.message for each in dossier.remarks] if dossier else [each.place for each in faults]
    named = [fold(name) for name in (*map(_sheet_of, about), source.options.sheet) if name]
    fitting = (grid for name in named for grid in grids if fold(grid.sheet or "") == name)
    return next(fitting, None) or next((grid for grid in grids if any(map(any, grid.rows))), None)


def _sheet_of(message: Message | None) -> str | None:
    return str(message.values["sheet"]) if message and "sheet" in message.values else None
