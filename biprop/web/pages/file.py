"""The files as they are: each column's role, the faults marked and the ambiguities asked."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from flask import Response, request

from biprop.errors import Fault, InputError
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.readers.grids.cells import Grid, Position
from biprop.readers.inputs import DECIMAL_MARKS, LAYOUTS, Document
from biprop.readers.load import understood
from biprop.readers.sheets.choice import seats_grid
from biprop.tasks import arrivals
from biprop.tasks.source import PARTS, UNUSED, VOTES, SheetKey, Source
from biprop.web import choices, forms, render, wording
from biprop.web.carry import reread
from biprop.web.draft import NIGHT, Draft

_MOST_COLUMNS = 500
_OF_TABLES = {"keep", "where", "absent"}  # of the settings that take several values


@frozen
class ShownSheet:
    file: Document
    number: int  # among the file's sheets
    original: Grid
    grid: Grid  # with the cells that were typed over

    @property
    def key(self) -> SheetKey:
        return self.file.name, self.grid.sheet

    @property
    def size(self) -> Position:
        """With a spare row and column, as for seats that are missing."""
        return len(self.grid.rows) + 1, min(max(map(len, self.grid.rows), default=0) + 1, _MOST_COLUMNS)

    def holds(self, fault: Fault) -> bool:
        """A corrected table beside the votes is read as text, so that its faults name no sheet."""
        return fault.file == self.file.name and fault.sheet in (None, self.grid.sheet)


def show(draft: Draft, mending: str | None = None) -> Response:
    """`mending` names the only file to show, which has arrived during the count."""
    source, attempt, shown = draft.source, draft.source.attempt, _shown(draft.source)
    grids = [grid for file in source.votes[:1] for grid in source.grids(file)]
    own = source.grids(shown.file) if shown and shown.file in source.votes[1:] else []
    sheets = [*(grid.sheet for grid in (*grids, *own)), source.options.sheet]
    problems = (
        _questions(source)
        if attempt.several and not mending
        else [_listed(fault, source, shown) for fault in attempt.faults]
    )
    chosen = [setting for setting in source.options.settings() if setting[0] != "supersede"]
    return render.page(
        "file",
        200,
        draft=draft,
        mending=mending,
        problems=problems,
        understood=understood(attempt.dossier.election) if attempt.dossier else None,
        notices=list(map(wording.of_notice, attempt.dossier.remarks)) if attempt.dossier else [],
        offers=attempt.offers,
        parts=PARTS,
        shown=shown,
        selects={
            "sheet": list(filter(None, dict.fromkeys(sheets))),
            "layout": LAYOUTS,
            "decimal_mark": DECIMAL_MARKS,
        },
        questions=[
            name for name in wording.QUESTIONS if (grids and name != "election") or name in dict(chosen)
        ],
        lists=wording.LISTS,
        unfit=() if grids else _OF_TABLES - dict(chosen).keys(),
        chosen=chosen,
        **_table(source, shown, problems) if shown else {"marked": {}},
    )


def apply(draft: Draft, form: forms.Form) -> Draft:
    changed = changed_source(draft.source, form)
    if added := forms.documents("further"):
        with_them = changed.adding(added)
        is_count = draft.goal == NIGHT or with_them.has_unit_twice
        changed = arrivals.received(changed, added) if is_count and changed.attempt.dossier else with_them
    if vars(changed) != vars(replace(draft.source)):  # a copy has nothing cached
        draft = reread(draft, changed)
    if not _has_roles(form) or draft.source.attempt.faults:
        return draft
    return replace(
        draft, told=(*draft.told, *choices.without_effect(draft.source.attempt.account()[0], form))
    )


def changed_source(source: Source, form: forms.Form) -> Source:
    options = choices.typed_options(source.options, form)
    if _has_roles(form):
        options = choices.with_roles(options, *source.attempt.account(), form)
    for number, offer in enumerate(source.attempt.offers):
        if form.get("offer") == str(number):
            options = options.with_settings(offer.settings)
    changed = replace(source, options=options)
    if shown := _shown(source):
        changed = _with_cells(changed, shown, form)
    for number, file in enumerate(source.documents):
        part = form.get(f"part-{number}")
        if part in PARTS and (
            part != source.part(file) or form.get("answer", "").startswith(f"part-{number}=")
        ):
            changed = changed.assigning(file.name, part)
    return changed


def _has_roles(form: forms.Form) -> bool:
    return any(name.startswith("role-") and role for name, role in form.items())


def onward(draft: Draft, form: forms.Form) -> str:
    """An answer leads on to the votes. After any other change, the user sees what it did to the file."""
    if draft.source.waiting and forms.documents("further"):
        return NIGHT
    return "file" if {"remove", "restore", "undo", "stay"} & form.keys() else "votes"


def _with_cells(source: Source, shown: ShownSheet, form: forms.Form) -> Source:
    corrections, key = dict(source.corrections), shown.key
    if edits := forms.typed_cells(form, corrections.pop(key, {}), shown.original.__getitem__, shown.size):
        corrections[key] = edits
    removed, restored = (
        {(key, row) for row in form.getlist(name, type=int)} for name in ("remove", "restore")
    )
    removed = {(key, row) for _, row in removed if row in range(len(shown.grid.rows))}
    return replace(source, corrections=corrections, removed=(source.removed | removed) - restored)


def _table(source: Source, shown: ShownSheet, problems: list[wording.ListedFault]) -> dict[str, object]:
    faults = [problem.fault for problem in problems]
    own, (rows, columns) = list(filter(shown.holds, faults)), shown.size
    account = source.attempt.account()[0] if source.votes == [shown.file] else None
    if account and (account.grid is None or account.grid.sheet != shown.grid.sheet):
        account = None
    return {
        "tabs": sorted(sheets_to_mend(source, shown.file), key=lambda sheet: sheet.number),
        "columns": range(columns),
        "window": render.Window.onto(range(rows), columns, render.fault_rows(own)),
        "marked": {fault.cell: faults.index(fault) for fault in own if fault.cell},
        "edits": source.corrections.get(shown.key, {}),
        "removed": {row for key, row in source.removed if key == shown.key},
        "header_rows": account.header_rows if account else (),
        "column_roles": {line.index: line for line in account.columns} if account else {},
        "row_roles": {line.index: line for line in account.rows} if account else {},
        "roles": partial(choices.roles, account=account) if account else None,
    }


def _listed(fault: Fault, source: Source, shown: ShownSheet | None) -> wording.ListedFault:
    """A fault in a row that repeats another can be answered by removing the row."""
    if not (shown and fault.cell and shown.holds(fault)):
        return wording.of_file(replace(fault, cell=None))
    row, rows = fault.cell[0], shown.grid.rows
    if len(source.documents) > 1:
        fault = replace(fault, place=Message("inspect.in_file", file=fault.file, place=fault.place))
    listed = wording.of_file(fault)
    if row >= len(rows) or rows.count(rows[row]) < 2:
        return listed
    return replace(
        listed, answers=((Message("web.remove_row", row=str(row + 1)), f"remove={row}"), *listed.answers)
    )


def _questions(source: Source) -> list[wording.ListedFault]:
    """Several files would hold the votes. Those that the user has not placed are asked about first."""
    files = [file for file in source.votes if file.name not in source.parts] or source.votes
    return [
        wording.ListedFault(
            Fault(Message("web.second_table"), file.name),
            Message("web.ask_part"),
            tuple(
                (Message(f"web.part_{part}"), f"part-{source.documents.index(file)}={part}")
                for part in PARTS
                if part != VOTES or len(files) > 1
            ),
        )
        for file in files
    ]


def _shown(source: Source) -> ShownSheet | None:
    """Of the file that was asked for, else of the one at fault, else of the votes."""
    wanted, faults = request.args.get("table", -1, type=int), source.attempt.faults
    at_fault = [file for fault in faults for file in source.documents if file.name == fault.file]
    asked = [file for number, file in enumerate(source.documents) if number == wanted]
    for file in [file for file in (*asked, *at_fault, *source.votes) if source.part(file) != UNUSED][:1]:
        sheets = sheets_to_mend(source, file)
        tab = request.args.get("tab", -1, type=int)
        return next((sheet for sheet in sheets if sheet.number == tab), next(iter(sheets), None))
    return None


def sheets_to_mend(source: Source, file: Document) -> list[ShownSheet]:
    """Those that are at fault, then the others that are read; none while that is the question."""
    sheets = {
        grid.sheet: ShownSheet(
            file, number, grid, grid.corrected(source.corrections.get((file.name, grid.sheet), {}))
        )
        for number, grid in enumerate(source.grids(file))
    }
    faults = source.attempt.faults
    names: list[str | None] = [fault.sheet for fault in faults if fault.sheet and fault.file == file.name]
    changed = [name for name, sheet in sheets.items() if source.is_changed(sheet.key)]
    if source.part(file) == VOTES:
        names += [*source.sheets_read(file), *changed]
    else:  # a table beside the votes is on one sheet
        names = (changed or names)[:1]
        with suppress(InputError):
            names = names or [seats_grid(file, source.in_force).sheet]
    return [sheets[name] for name in dict.fromkeys(names) if name in sheets]
