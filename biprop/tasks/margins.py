"""Find how few votes would have changed a result."""

from collections.abc import Callable, Collection
from pathlib import Path

from biprop.analysis.margins.study import Study, study
from biprop.frozen import frozen
from biprop.law.allocation import Allocated, Allocation, LotPending
from biprop.reports.lot_file import Ties
from biprop.tasks.publish import PublishRequest


@frozen
class MarginsRequest:
    allocation: Allocation  # from `tasks.allocate`

    @property
    def lists(self) -> int:
        """How many will be studied."""
        return (
            int(self.allocation.election.votes.stood.sum()) if isinstance(self.allocation, Allocated) else 0
        )

    @property
    def steps(self) -> int:
        return self.lists + len(self.allocation.election.parties)


def margins(request: MarginsRequest, progress: Callable[[int], None] = lambda steps: None) -> Study | None:
    """Study every list and party; None without a seat table. `progress` is told of the steps done."""
    return study(request.allocation, progress) if isinstance(request.allocation, Allocated) else None


def margins_files(
    allocation: Allocation, found: Study | None, folder: Path, language: str, inputs: Collection[Path] = ()
) -> PublishRequest:
    """The request that publishes the margins, or the lot that they wait for."""
    from biprop.reports.margins.files import NAMES, margin_files  # with Jinja

    files = margin_files(allocation, found, language)
    waiting = Ties.of(allocation) if isinstance(allocation, LotPending) else None
    return PublishRequest(folder, files, inputs, NAMES, waiting, language)
