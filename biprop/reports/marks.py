"""The marks and notices that go with whatever is published of a result."""

from collections import defaultdict

from biprop.law.allocation import Allocation
from biprop.law.findings import is_trial_draw
from biprop.law.standing import control_notices
from biprop.messages import Message
from biprop.model.controls import FailedControl
from biprop.model.election import Election

_MOST_CONTROLS = 1000


def marks(allocation: Allocation) -> dict[str, Message]:
    """Those that apply, under their names in CSV files. None says that a result is provisional or final."""
    election, provenance = allocation.election, allocation.election.provenance
    is_changed = provenance.corrections or election.changes or election.left_out or provenance.rule_change
    is_failing = any(control.reason is None for control in allocation.failed_controls)
    found = (
        (provenance.test_data, "test-data", Message("page.test_data")),
        (provenance.partial_count, "partial-count", Message("page.partial_count")),
        (is_trial_draw(allocation), "trial-draw", Message("page.trial_draw")),
        (is_failing, "failed-control", Message("page.failed_control")),
        (is_changed, "changed-by-hand", Message("page.changed")),
    )
    return {name: label for applies, name, label in found if applies}


def stamps(allocation: Allocation) -> dict[str, Message]:
    """Why this is not simply the final result: the marks, after any word that it is provisional."""
    return ({} if allocation.is_final else {"provisional": Message("page.provisional")}) | marks(allocation)


def district_cautions(allocation: Allocation) -> dict[str, list[Message]]:
    """What a reader of one district alone must know: its outstanding units and its open controls."""
    late, failed = defaultdict[str, list[str]](list), defaultdict[str | None, list[FailedControl]](list)
    for unit in allocation.election.outstanding_units:
        late[unit.district] += [unit.name] if unit.name else []
    for control in allocation.failed_controls:
        failed[control.district] += [control] if control.reason is None else []
    return {
        name: [Message("controls.outstanding", units=late[name])] * bool(late[name])
        + [notice.message for notice in control_notices(failed[name])]
        for name in allocation.election.districts
        if late[name] or failed[name]
    }


def votes_source(election: Election) -> str | Message:
    """The votes' file, or how many there are. Empty for votes that were typed."""
    files = sorted({unit.file for unit in election.units if unit.file})
    if files[1:]:
        return Message("simulate.several_files", count=len(files))
    return files[0] if files else election.provenance.file or ""


def control_findings(allocation: Allocation) -> list[Message]:
    """The failed controls, the accepted ones with the official's reason."""
    return [notice.message for notice in control_notices(allocation.failed_controls, _MOST_CONTROLS)]


def other_notices(allocation: Allocation, prominent: bool) -> list[Message]:
    """The voters' notices but those on controls. A change by hand counts as prominent."""
    on_controls, changes = control_notices(allocation.failed_controls), allocation.election.change_notices
    return [
        notice.message
        for notice in allocation.published_notices
        if notice not in on_controls and prominent == (notice.prominent or notice in changes)
    ]
