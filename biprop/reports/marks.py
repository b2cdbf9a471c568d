"""The short marks that go with whatever is published of a result."""

from biprop.law.allocation import Allocation
from biprop.law.findings import is_trial_draw
from biprop.messages import Message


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
