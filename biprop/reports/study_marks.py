"""The marks of the results on which margins, a comparison or a simulation rest."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from biprop.law.allocation import Allocation
from biprop.messages import Message
from biprop.reports.csv_files import Value, csv_bytes
from biprop.reports.marks import marks, stamps


def page_marks(sources: Iterable[Allocation]) -> list[Message]:
    return list(dict.fromkeys(mark for source in sources for mark in stamps(source).values()))


def as_background(source: Allocation) -> Allocation:
    """With all its marks but "provisional result", which would be read as said of what is shown."""
    return replace(source, election=replace(source.election, declared_final=True))


def untitled(source: Allocation) -> Allocation:
    """For a previous election, whose title a chart would otherwise show as its subject."""
    return replace(source, election=source.election.with_looks(title="", date=""))


def marked_csv(
    rows: Iterable[Iterable[Value]], sources: Sequence[Allocation], of_counts: bool = False
) -> bytes:
    """The table, with a last column ``marks`` if there are any. Counts also say if they are provisional."""
    marking = stamps if of_counts else marks
    found = " ".join(dict.fromkeys(name for source in sources for name in marking(source)))
    if not found:
        return csv_bytes(rows)
    return csv_bytes([*row, found if at else "marks"] for at, row in enumerate(rows))
