"""A control that the reported figures fail."""

from typing import Literal

from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.lots import digest
from biprop.model.notices import Notice
from biprop.model.units import CountingUnit

ControlKind = Literal[
    "ballots",  # the blank, the invalid and the valid ballots do not make those received
    "electorate",  # more ballots than eligible voters
    "votes",  # party votes and blank votes do not make valid ballots × seats
    "list-votes",  # candidates' and additional votes do not make the party votes, or exceed them
    "whole-votes",
    "elected-twice",
    "out-of-line",
    "missing-list",  # a unit does not mention a list that stood in its district
    "same-figures",  # two units report the same votes
    "missing-candidates",  # a list has votes but no candidates, or someone who stood is in no report
    "same-party",  # two parties may be one, spelt in two ways
]


@frozen
class FailedControl:
    """The place is given by name; a part that does not apply is None."""

    id: str  # changes with the place and the figures, so that an acceptance covers only what was seen
    kind: ControlKind
    message: Message
    district: str | None = None
    unit: str | None = None
    party: str | None = None
    is_contradiction: bool = True  # otherwise it is a doubt: the figures may be right
    reason: str | None = None  # why the official accepted it; None while it is open


def failure(
    kind: ControlKind, unit: CountingUnit, finding: Message, party: str | None = None, is_certain: bool = True
) -> FailedControl:
    """A finding on a unit, or on a district as a whole. Its values are the figures behind the id."""
    place = unit.label if party is None else Message("controls.of_list", place=unit.label, party=party)
    message = Message("controls.at", place=place, finding=finding)
    fingerprint = digest(kind, unit.district, unit.name, party or "", *sorted(_figures(finding)))
    return FailedControl(
        f"{kind}-{fingerprint[:8]}", kind, message, unit.district, unit.name or None, party, is_certain
    )


def doubt_in(remark: Notice, kind: ControlKind) -> FailedControl:
    """What only a reader could see. The remark names its own place."""
    fingerprint = digest(kind, *sorted(_figures(remark.message)))
    return FailedControl(f"{kind}-{fingerprint[:8]}", kind, remark.message, is_contradiction=False)


def _figures(value: object) -> list[str]:
    """Election files store ids, so an id must not depend on any wording."""
    if isinstance(value, Message):
        value = list(value.values.values())
    return [text for own in value for text in _figures(own)] if isinstance(value, list) else [str(value)]
