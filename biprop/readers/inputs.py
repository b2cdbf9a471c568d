"""What every reader takes and gives."""

from dataclasses import dataclass
from pathlib import Path

from biprop.law.election import Claim, Election, Notice
from biprop.law.lots import Decision
from biprop.law.rules import Rules


@dataclass(frozen=True)
class Document:
    """A file's bytes. Readers of formats see only these, so an upload never touches the disk."""

    name: str
    data: bytes


@dataclass(frozen=True)
class ReadOptions:
    """What settles an unusual or ambiguous file. Each field is the command-line option of that name."""

    sheet: str | None = None
    election: str | None = None  # which of several elections in a delivery


@dataclass(frozen=True)
class Reading:
    """All that an input holds."""

    election: Election
    rules: Rules | None = None
    decisions: tuple[Decision, ...] = ()
    claim: Claim | None = None  # the official or stored result
    notices: tuple[Notice, ...] = ()  # about the reading itself, such as columns left out
    paths: tuple[Path, ...] = ()  # the files read, which no output may replace
