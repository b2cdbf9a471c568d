"""Change a vote and see which seats move. The election itself stays as it is."""

from dataclasses import replace

from flask import Response, request

from biprop.analysis.margins.changes import change_between, ties_for_first_place
from biprop.errors import InputError
from biprop.law.allocation import Allocated
from biprop.messages import Message
from biprop.model.election import Election
from biprop.reports.margins.wording import Wording
from biprop.tasks.source import Edits
from biprop.web import forms, render, wording
from biprop.web.draft import Draft
from biprop.web.outcome import Counted, allocation_of, counted, dossier_of
from biprop.web.pages.votes import MOST_LIVE
from biprop.web.typed import TypedTable


def show(draft: Draft) -> Response:
    now = allocation_of(draft)
    election = now.election.settled()
    linked = _linked(election) if request.method == "GET" else {}
    edits = linked or _edits(draft, election)
    table = TypedTable(election, edits, language=render.language())
    try:
        trial = (
            counted(replace(dossier_of(draft), election=election.changed(table.read())))
            if edits
            else Counted(now)
        )
    except InputError as error:
        trial = Counted(None, error.faults)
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
        first_places=_first_places(election, then.election) if then else [],
        seats=then.seats if isinstance(then, Allocated) else None,
        table=table,
        linked=linked,
        live=election.votes.units.size <= MOST_LIVE,
        columns=range(2, columns),
        window=render.Window.onto(range(1, len(election.districts) + 1), columns, (row for row, _ in edits)),
        problems=[wording.of_table(fault) for fault in trial.faults],
        marked={fault.cell: number for number, fault in enumerate(trial.faults)},
    )


def apply(draft: Draft, form: forms.Form) -> Draft:
    election = allocation_of(draft).election
    edits = {} if "reset" in form else _typed(form, _linked(election) or _edits(draft, election), election)
    trial = {election.list_name((row - 1, column - 2)): text for (row, column), text in edits.items()}
    return replace(draft, trial=trial)


def _edits(draft: Draft, election: Election) -> Edits:
    """The trial, for the lists that the election still has."""
    return {
        (election.districts.index(district) + 1, election.parties.index(party) + 2): text
        for (district, party), text in draft.trial.items()
        if district in election.districts and party in election.parties
    }


def _linked(election: Election) -> Edits:
    """The change that the link of a close call brings. It takes the place of an earlier trial."""
    return _typed(request.args, {}, election)


def _typed(form: forms.Form, earlier: Edits, election: Election) -> Edits:
    size = len(election.districts) + 1, len(election.parties) + 2
    edits = forms.typed_cells(form, earlier, TypedTable(election, {}).before, size)
    return {at: text for at, text in edits.items() if at[0] > 0 and at[1] > 1}


def _first_places(now: Election, then: Election) -> list[Message]:
    """The ties for first place that the change makes or ends."""
    before, after = ties_for_first_place(now), ties_for_first_place(then)
    sentences = []
    for district in sorted(before.keys() | after.keys()):
        if before.get(district) == after.get(district):
            continue
        tied = after.get(district) or before[district]
        facts = {"district": now.districts[district], "parties": [now.parties[party] for party in tied]}
        if district in after:
            sentences.append(Message("web.makes_first_tie", votes=then.votes[district, tied[0]], **facts))
        else:
            sentences.append(Message("web.ends_first_tie", **facts))
    return sentences
