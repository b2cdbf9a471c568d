"""The short marks that go with whatever is published of a result."""

from biprop.law.allocation import Allocation
from biprop.law.findings import is_trial_draw
from biprop.messages import Message


def marks(allocation: Allocation) -> dict[str, Message]:
    """Those that apply, under their names in CSV files. None says that a result is provisional or final."""
    election, provenance = allocation.election, allocation.election.provenance
    is_changed = (
        provenance.corrections or election.left_out or (election.history and [*election.history.notices()])
    )
    found = (
        (provenance.test_data, "test-data", Message("protocol.test_data")),
        (provenance.partial_count, "partial-count", Message("protocol.partial_count")),
        (is_trial_draw(allocation), "trial-draw", Message("protocol.trial_draw")),
        (allocation.failed_controls, "failed-control", Message("protocol.failed_control")),
        (is_changed, "changed-by-hand", Message("protocol.changed_by_hand")),
    )
    return {name: label for applies, name, label in found if applies}


def warnings(allocation: Allocation) -> list[Message]:
    """What voters must not miss: the prominent notices, and every change by hand."""
    changes = allocation.election.change_notices
    return [
        notice.message for notice in allocation.published_notices if notice.prominent or notice in changes
    ]


def control_findings(allocation: Allocation) -> list[Message]:
    """Each failed control, with the official's reason if it was accepted."""
    return [
        Message("protocol.control_open", finding=control.message)
        if control.reason is None
        else Message("protocol.control_accepted", finding=control.message, reason=control.reason)
        for control in allocation.failed_controls
    ]
