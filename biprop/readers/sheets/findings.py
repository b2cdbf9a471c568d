"""What a row or column was taken for, and why."""

from typing import Literal

from biprop.frozen import frozen
from biprop.messages import Message, quoted

Use = Literal[
    "districts",  # it holds the districts' names
    "units",  # or those of their counting units
    "parties",  # or the parties'
    "lists",  # or it tells a party's lists in one district apart
    "candidates",  # it is about them
    "ballots",  # or it has a figure such as the valid ballots
    "votes",  # of a table with a row for each list
    "seats",  # the districts'
    "district",  # it holds the votes of one district
    "party",  # or of one party
    "total",  # checked against the sums, then left out
    "left-out",
    "in-doubt",  # a question is open
    "unread",  # reading stopped before it
]
Reason = Literal[
    "chosen",  # by an option
    "heading",
    "names",  # it holds text
    "figures",  # and nothing speaks against their being votes
    "unneeded",
    "remark",
    "stopped",
    "question",
    "sum",
    "outside",  # a total covers the parties, but not this
    "exceeds",
    "ballots",
    "seats",
    "shares",
    "numbering",
    "codes",  # the numbers of the rows that its districts belong to
    "constant",
    "strongest",
    "groups",
    "repeats",  # the same on all rows of a list, and counted once
]


@frozen
class Finding:
    use: Use
    reason: Reason
    others: tuple[str, ...] = ()  # the rows or columns that the reason speaks of

    @property
    def label(self) -> Message:
        return use_label(self.use)

    @property
    def why(self) -> Message:
        """A clause without a capital or a full stop."""
        names = [*self.others[:2], "…", self.others[-1]] if len(self.others) > 5 else self.others
        return Message(f"sheets.because_{self.reason}", names=quoted(names))


def use_label(use: Use) -> Message:
    return Message(f"sheets.use_{use}")
