"""Change a vote and see which seats move. The election itself stays as it is."""

from dataclasses import replace

from flask import Response

from biprop.analysis.margins.changes import change_between
from biprop.errors import InputError
from biprop.reports.margins.wording import Wording
from biprop.web import forms, render, wording
from biprop.web.draft import Draft
from biprop.web.outcome import Outcome, with_fitting_lots
from biprop.web.pages.result import allocation_of
from biprop.web.pages.votes import MOST_LIVE
from biprop.web.typed import Table


def show(draft: Draft) -> Response:
    now = allocation_of(draft)
    election, table = now.election, Table(now.election, draft.trial)
    try:
        trial = with_fitting_lots(table.read(), now.rules, draft.decisions) if draft.trial else Outcome(now)
    except InputError as error:
        trial = Outcome(None, error.faults)
    then, columns = trial.allocation, 2 + len(election.parties)
    change = change_between(now, then, (0, 0), 0, 0, None)
    return render.page(
        "what_if",
        draft=draft,
        allocation=now,
        then=then,
        change=change,
        moved=dict(change.moves),
        moves=Wording(now, render.language()).moves(change),
        seats=then.seats if then else None,
        table=table,
        live=election.votes.units.size <= MOST_LIVE,
        columns=range(2, columns),
        window=render.Window.onto(range(1, len(election.districts) + 1), columns),
        problems=[wording.of_table(fault) for fault in trial.faults],
        marked={fault.cell: number for number, fault in enumerate(trial.faults)},
    )


def apply(draft: Draft, form: forms.Form) -> Draft:
    election = allocation_of(draft).election
    size = len(election.districts) + 1, len(election.parties) + 2
    trial = forms.typed_cells(form, draft.trial, Table(election, {}).before, size)
    return replace(draft, trial={} if "reset" in form else trial)
