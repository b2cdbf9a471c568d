"""The marks and notices that go with whatever is published of a result."""

from biprop.law.allocation import Allocation
from biprop.law.findings import is_trial_draw
from biprop.law.standing import control_notices
from biprop.messages import Message

_MOST_CONTROLS = 1000


def marks(allocation: Allocation) -> dict[str, Message]:
    """Those that apply, under their names in CSV files. None says that a result is provisional or final."""
    election, provenance = allocation.election, allocation.election.provenance
    is_changed = provenance.corrections or election.changes or election.left_out
    is_failing = any(control.reason is None for control in allocation.failed_controls)
    found = (
        (provenance.test_data, "test-data", Message("page.test_data")),
        (provenance.partial_count, "partial-count", Message("page.partial_count")),
        (is_trial_draw(allocation), "trial-draw", Message("page.trial_draw")),
        (is_failing, "failed-control", Message("page.failed_control")),
        (is_changed, "changed-by-hand", Message("page.changed")),
    )
    return {name: label for applies, name, label in found if applies}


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
