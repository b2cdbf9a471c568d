"""A control that the reported figures fail."""

from typing import Literal

from biprop.frozen import frozen
from biprop.messages import Message

ControlKind = Literal[
    "ballots",  # the blank, the invalid and the valid ballots do not make those received
    "electorate",  # more ballots than eligible voters
    "votes",  # party votes and blank votes do not make valid ballots × seats
    "list-votes",  # candidates' and additional votes do not make the party votes, or exceed them
    "whole-votes",
    "elected-twice",
    "out-of-line",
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
