"""Step 1: the votes as they were understood, to be checked and changed."""

from dataclasses import replace
from functools import partial

from flask import Response, request

from biprop.errors import Fault
from biprop.law.allocation import Impossible
from biprop.model.changes import PART_NAMES
from biprop.model.election import Election
from biprop.model.names import clean
from biprop.model.notices import Notice
from biprop.readers.grids.cells import Position
from biprop.readers.inputs import SETTINGS
from biprop.readers.load import understood
from biprop.web import forms, particulars, render, wording
from biprop.web.carry import reread, retyped
from biprop.web.draft import Draft
from biprop.web.outcome import Counted, extras, final, outcome, uncounted
from biprop.web.pages import night
from biprop.web.particulars import MARKS, TEXTS
from biprop.web.typed import TypedTable

MOST_LIVE = 20_000  # cells; a larger table is not worked through again at every key


def show(draft: Draft) -> Response:
    table, attempt, (rows, columns) = TypedTable(draft.original, draft.edits), final(draft), _size(draft)
    election = attempt.dossier.election if attempt.dossier else None
    live = draft.original.votes.units.size <= MOST_LIVE
    result = outcome(draft) if live or "sent" in request.args else Counted(None)
    names = {table[row, 0]: row for row in range(1, rows)}
    faults = list(attempt.faults)
    if draft.is_typed and "sent" not in request.args:  # what is not typed yet is no fault
        faults = [fault for fault in faults if (table[fault.cell] if fault.cell else fault.file)]
        result = Counted(None)
    empty = uncounted(draft, result)
    of_rules = [_at_district(fault, names) for fault in result.faults if fault.district not in empty]
    faults += of_rules
    conflict = result.allocation.conflict if isinstance(result.allocation, Impossible) else None
    blamed = {
        "districts": {election.districts[row] for row in conflict.districts} if conflict and election else (),
        "parties": {election.parties[party] for party in conflict.parties} if conflict and election else (),
    }
    marked = render.fault_rows(faults) or sorted(names[name] for name in (*blamed["districts"], *empty))
    added = {"district": (rows - 1, 0), "party": (0, columns - 1)}.get(request.args.get("added", ""))
    return render.page(
        "votes",
        draft=draft,
        table=table,
        live=live,
        columns=range(2, columns),
        window=render.Window.onto(range(1, rows), columns, [added[0]] if added else marked),
        problems=[wording.of_table(fault) for fault in faults],
        marked={fault.cell: number for number, fault in enumerate(faults)},
        conflict=conflict,
        blamed=blamed,
        to_take_out=_to_take_out(result),
        focus=added,
        sums=_sums(election),
        understood=understood(election) if election else None,
        notices=list(map(wording.of_notice, (election or draft.original).remarks)),
        changes=election.change_notices if election else (),
        about=partial(particulars.present, draft.original, draft.about),
        under_rules=bool(of_rules or conflict),
        uncounted=empty,
        extras={part: PART_NAMES[part] for part in extras(draft.original)},
    )


def apply(draft: Draft, form: forms.Form) -> Draft:
    original, table = draft.original, TypedTable(draft.original, {})
    about: dict[str, str | bool] = {key: clean(form.get(key, "")) for key in TEXTS}
    about |= {key: key in form for key in MARKS}
    rows, columns = _size(draft)
    names = [*((row, 0) for row in range(1, rows)), *((0, column) for column in range(2, columns))]
    ticked, shown = set(form.getlist("out")), {at for at in names if f"c-{at[0]}-{at[1]}" in form}
    changed = replace(
        draft,
        edits=forms.typed_cells(form, draft.edits, table.before, (rows, columns)),
        added_districts=draft.added_districts + (form.get("add") == "district"),
        added_parties=draft.added_parties + (form.get("add") == "party"),
        left_out=draft.left_out - shown | {at for at in shown if f"{at[0]}-{at[1]}" in ticked},
        about=particulars.updated(original, draft.about, about),
        unused=frozenset(extras(original)) - set(form.getlist("use")),
    )
    changed = retyped(draft, changed)
    if draft.is_typed:
        changed = night.with_files(changed, forms.documents("candidates"), "candidates")
        if name := form.get("withdraw"):
            changed = replace(changed, source=changed.source.without([name]))
    setting, _, value = form.get("answer", "").partition("=")
    if setting not in SETTINGS:
        return changed
    options = draft.source.options.with_settings([(setting, value)])  # the answer to a reader's notice
    return reread(changed, replace(draft.source, options=options))


def _to_take_out(result: Counted) -> list[Notice]:
    """The statute's word on communes that may have to leave the apportionment, as for a by-election."""
    notices = result.allocation.notices if result.allocation else ()
    own = [notice for notice in notices if any(remedy.setting == "leave_out" for remedy in notice.remedies)]
    remarks = result.allocation.election.remarks if result.allocation else ()
    if own := [notice for notice in own if notice not in remarks]:
        articles = (notice for notice in notices if notice.prominent and not notice.remedies)
        return [*articles, *own] if isinstance(result.allocation, Impossible) else own
    return []


def _sums(election: Election | None) -> dict[str, object]:
    """By name; none while the table has a fault."""
    if election is None:
        return {"districts": {}, "parties": {}, "seats": None, "votes": None}
    by_party = election.votes.party_totals()
    return {
        "districts": dict(zip(election.districts, election.votes.district_totals(), strict=True)),
        "parties": dict(zip(election.parties, by_party, strict=True)),
        "seats": sum(election.district_seats),
        "votes": sum(by_party),
    }


def _size(draft: Draft) -> Position:
    original = draft.original
    districts, parties = len(original.districts), len(original.parties)
    return 1 + districts + draft.added_districts, 2 + parties + draft.added_parties


def _at_district(fault: Fault, rows: dict[str, int]) -> Fault:
    row = rows.get(fault.district or "")
    return replace(fault, cell=(row, 0)) if row else fault
