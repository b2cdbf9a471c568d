"""An election with all that belongs to it: its rules, the lots drawn and the published result."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from biprop.model.claim import Claim
from biprop.model.election import Election
from biprop.model.lots import Decision
from biprop.model.notices import Notice
from biprop.model.rules import Rules


@dataclass(frozen=True)
class Dossier:
    """What a reader gives, and what every task starts from."""

    election: Election
    rules: Rules | None = None  # None if nobody named any
    decisions: tuple[Decision, ...] = ()
    claim: Claim | None = None  # the official or stored result
    paths: tuple[Path, ...] = ()  # the files read, which no output may replace
    spellings: Mapping[str, str] = field(default_factory=dict)  # of parties, for further tables
    advice: tuple[Notice, ...] = ()  # for whoever runs the program; never published

    @property
    def remarks(self) -> tuple[Notice, ...]:
        return self.election.provenance.remarks

    def remarked(self, remarks: Iterable[Notice]) -> "Dossier":
        return replace(self, election=self.election.remarked(remarks))
