"""An election folder: election.toml and the tables beside the votes, known by their file names."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePath

from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.model.claim import Claim
from biprop.model.dossier import Dossier
from biprop.readers.corrections import Assigned
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.settings.election_file import ElectionFile
from biprop.readers.tables.candidates import with_candidates
from biprop.readers.tables.side_tables import read_divisors, read_party_seats, read_seats

_TABLES = ("district-seats", "party-seats", "candidates", "official-seats", "official-divisors")
_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".xml", ".bazi", ".json")


@dataclass(frozen=True)
class Parts:
    votes: list[Document]
    beside: dict[str, Document]  # "election", or one of the tables


def files_in(folder: Path) -> list[Path]:
    """The folder's own files. Beside one called "votes", others such as earlier reports do not count."""
    try:
        files = sorted(path for path in folder.iterdir() if not path.name.startswith((".", "~")))
    except OSError as error:
        raise InputError(Fault(Message("reading.unreadable", reason=error.strerror), str(folder))) from None
    beside = [path for path in files if _part(path.name) not in (None, "votes")]
    data = [path for path in files if _bare(path.name).endswith(_ENDINGS) and path not in beside]
    votes = [path for path in data if _part(path.name) == "votes"] or data
    if not votes:
        raise InputError(Fault(Message("settings.no_votes"), str(folder)))
    return votes + beside


def sort_parts(documents: Sequence[Document]) -> Parts:
    """A single file holds the votes, whatever its name."""
    parts = Parts([], {})
    for document in documents:
        part = part_of(document)
        if part is None or part == "votes" or (len(documents) == 1 and part != "election"):
            parts.votes.append(document)
        elif (first := parts.beside.setdefault(part, document)) is not document:
            raise InputError(Fault(Message("settings.two_files", other=first.name), document.name))
    if not parts.votes:
        raise InputError(Fault(Message("settings.no_votes"), documents[0].name))
    return parts


def part_of(document: Document) -> str | None:
    """What the user says that it holds, or else its name."""
    return document.part if isinstance(document, Assigned) else _part(document.name)


def complete(
    dossier: Dossier, settings: ElectionFile, tables: Mapping[str, Document], options: ReadOptions
) -> Dossier:
    """Add what election.toml and the further tables say."""
    dossier = settings.applied(dossier)
    if "candidates" in tables:
        dossier = with_candidates(dossier, tables["candidates"], options)
    election, claim = dossier.election, dossier.claim
    if "party-seats" in tables:
        election = replace(election, party_seats=read_party_seats(tables["party-seats"], election, options))
    for name, read in ("official-seats", read_seats), ("official-divisors", read_divisors):
        if name in tables:
            claim = (claim or Claim()).updated(read(tables[name], election, options))
    return replace(dossier, election=election, claim=claim)


def _bare(name: str) -> str:
    return PurePath(name).name.lower().removesuffix(".gz")


def _part(name: str) -> str | None:
    """Windows hides endings, so that Notepad's election.toml.txt looks right to its author."""
    stem, _, ending = _bare(name).replace("_", "-").partition(".")
    if stem == "election":
        return stem if ending in ("toml", "toml.txt") else None
    return stem if stem in (*_TABLES, "votes") and f".{ending}".endswith(_ENDINGS) else None
