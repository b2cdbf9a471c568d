"""Whether a result is provisional or final: the controls, what is outstanding, and the declaration."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from biprop.errors import Remedy
from biprop.law.allocation import Allocated, Allocation
from biprop.law.controls import failed_controls
from biprop.law.findings import is_trial_draw
from biprop.messages import Message
from biprop.model.controls import FailedControl
from biprop.model.notices import Notice

MOST_NOTICES = 20  # on failed controls; result.json and `inspect` list them all

Outcome = TypeVar("Outcome", bound=Allocation)


def controlled(allocation: Outcome) -> Outcome:
    """With the controls that fail, and provisional if the official's declaration as final does not hold."""
    election, mandates = allocation.election, allocation.mandates if isinstance(allocation, Allocated) else ()
    elected = (person for own in mandates for person in own.elected)
    controls = failed_controls(election, allocation.rules, elected)
    allocation = replace(allocation, failed_controls=controls)
    notices = [*control_notices(controls), *_awaited(allocation)]
    obstacles = list(obstacles_to_final(allocation)) if election.declared_final else []
    if obstacles:
        notices.append(Notice(Message("controls.not_final", reasons=obstacles), True, for_operator=True))
        election = replace(election, declared_final=False)
    return replace(allocation, election=election, notices=(*notices, *allocation.notices))


def obstacles_to_final(allocation: Allocation) -> Iterator[Message]:
    """Why the result cannot be declared final; nothing if it can."""
    election = allocation.election
    if election.provenance.partial_count or any(notice.gap for notice in allocation.notices):
        yield Message("controls.because_partial")
    if election.provenance.test_data:
        yield Message("controls.because_test")
    if is_trial_draw(allocation):
        yield Message("controls.because_trial")
    if count := sum(control.reason is None for control in allocation.failed_controls):
        yield Message("controls.because_open", count=count)
    if not isinstance(allocation, Allocated):
        yield Message("controls.because_no_seats")


def control_notices(controls: Sequence[FailedControl], most: int = MOST_NOTICES) -> list[Notice]:
    """The open ones first. Those that were accepted stay in everything published too, with the reason."""
    ordered = sorted(controls, key=lambda control: control.reason is not None)
    notices = list(map(_notice, ordered[:most]))
    if rest := ordered[most:]:
        notices.append(Notice(Message("controls.more", count=len(rest)), prominent=rest[0].reason is None))
    return notices


def _awaited(allocation: Allocation) -> Iterator[Notice]:
    election = allocation.election
    if names := [election.districts[district] for district in allocation.awaited]:
        seats = sum(election.district_seats[district] for district in allocation.awaited)
        yield Notice(Message("controls.awaited", names=names, seats=seats), prominent=True)


def _notice(control: FailedControl) -> Notice:
    if control.reason is not None:
        return Notice(Message("controls.accepted", finding=control.message, reason=control.reason))
    key = "controls.failed" if control.is_contradiction else "controls.doubtful"
    advice, on_page = Message("controls.to_accept", id=control.id), Message("controls.to_accept_on_page")
    remedy = Remedy("accepted", advice=advice, on_page=on_page)
    return Notice(Message(key, finding=control.message), prominent=True, remedies=(remedy,))
