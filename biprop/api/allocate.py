"""``biprop.allocate``."""

from functools import cached_property
from pathlib import Path
from typing import Unpack

import pandas as pd

from biprop.api import doubts, frames
from biprop.api.apportion import Apportionment, allocated
from biprop.api.display import Digest, Displayed
from biprop.api.documents import FilePath
from biprop.api.elections import seed_of
from biprop.api.publishing import Publisher
from biprop.api.read import LoadedElection, headline, opened, sentences
from biprop.api.settings import Inputs, ReadingKeywords
from biprop.errors import LotNeeded, NoApportionment
from biprop.law.allocation import Allocation
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.tasks import allocate as task


class ElectionResult(Displayed, Apportionment):
    """A result that the independent checker has signed off. Editing its tables changes nothing in it."""

    seats: pd.DataFrame
    party_seats: "pd.Series[int]"

    def __init__(self, election: LoadedElection, outcome: Allocation) -> None:
        self._dossier, table = election._dossier, election._table()
        self._publisher = Publisher(outcome, self._dossier.paths, election._delivery_folder)
        try:
            super().__init__(allocated(outcome, table), table)
        except (LotNeeded, NoApportionment) as error:
            self._publisher.equip(error)
            raise

    @property
    def rules(self) -> Rules:
        return self._allocation.rules

    @property
    def notices(self) -> list[str]:
        """What a reader of this result should know, the most important first."""
        own = self._allocation
        return sentences([*cautions(self._dossier, own), *self._dossier.advice, *own.notices])

    @cached_property
    def elected(self) -> pd.DataFrame:
        """The candidates who hold a seat; no rows without candidates' votes."""
        return frames.elected(self._allocation)

    @cached_property
    def substitutes(self) -> pd.DataFrame:
        """The others of each list with seats, by `rank`. That of the `tied` ones awaits a lot."""
        return frames.substitutes(self._allocation)

    @cached_property
    def failed_controls(self) -> pd.DataFrame:
        """The controls that the reported figures fail. Those that were accepted have a `reason`."""
        return frames.failed_controls(self._allocation)

    @cached_property
    def outstanding_units(self) -> pd.DataFrame:
        """The counting units that have yet to report, with their districts."""
        return frames.outstanding_units(self._allocation.election)

    @property
    def final(self) -> bool:
        """Whether the election was declared final, and nothing stands against that."""
        return self._allocation.is_final

    @property
    def lot_file(self) -> str | None:
        """The text of a lot file for the optional decisions, such as a tie for first place, if any."""
        return self._publisher.lot_file()

    def write(self, folder: FilePath, lang: str = "en") -> list[Path]:
        """Write what the command's ``--out`` writes, and return the paths, with any lot file first.

        No input is replaced. Another file in the way is kept under a new name, with a warning.
        """
        return self._publisher.write(folder, lang)

    def _digest(self) -> Digest:
        seats = self._table.like(self._allocation.seats)
        total = seats.sum().to_frame(str(Message("api.total"))).T
        return Digest(self.notices, headline(self._dossier), table=pd.concat([seats, total]))


def allocate(
    source: LoadedElection | Inputs, /, *, draw: int | str | None = None, **keywords: Unpack[ReadingKeywords]
) -> ElectionResult:
    """Allocate the seats of an election: what `read` returns, or what it takes.

    The keywords are those of `read`, such as `rules` and `lots`, and override the election's own. With a seed
    as `draw`, ties are drawn as a trial, and the notices say so.

    Raises `InputError`, `NoApportionment` or `LotNeeded`. The last two can `write` their reports too.
    """
    election = opened(source, keywords)
    outcome = task.allocate(task.AllocateRequest(election._dossier, seed_of(draw)))
    doubts.warn(notice.text() for notice in cautions(election._dossier, outcome))
    return ElectionResult(election, outcome)


def cautions(dossier: Dossier, outcome: Allocation) -> list[Notice]:
    """What the caller may have overlooked. No published file says it."""
    plain = [] if dossier.rules else [Notice(Message("api.plain_rules"), prominent=True, for_operator=True)]
    return plain + task.set_aside_notices(outcome.set_aside)
