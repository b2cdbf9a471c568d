"""An election folder: election.toml and the tables beside the votes, known by their file names."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path, PurePath
from typing import Any

from biprop.errors import Fault, InputError
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.claim import Claim
from biprop.model.dossier import Dossier
from biprop.model.names import clean
from biprop.model.notices import Notice
from biprop.readers.beside import claim_in, with_candidates, with_majority_seats, with_party_seats
from biprop.readers.corrections import Assigned
from biprop.readers.files import document, unpacked
from biprop.readers.inputs import FILES, Document, ReadOptions
from biprop.readers.returns import CandidateSheets
from biprop.readers.settings.election_file import ElectionFile, read_settings
from biprop.readers.settings.reading_table import overridden
from biprop.readers.settings.toml_file import key_fault
from biprop.readers.tables.side_tables import read_divisors, read_seats

_TABLES = (
    *("district-seats", "units", "party-seats", "candidates", "majority-seats"),
    *("official-seats", "official-divisors"),
)
_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".xml", ".bazi", ".json")
_OF_THE_SYSTEM = ("thumbs.db", "desktop.ini")
_MOST_UNREAD = 1_000


@frozen
class Parts:
    votes: list[Document]
    beside: dict[str, Document]  # "election", or one of the tables

    @property
    def are_several(self) -> bool:
        """Whether the votes come file by file, as they do in a folder "votes" from its first file on."""
        folder = PurePath(self.votes[0].name).parent
        homes = (PurePath(file.name).parent / folder.name for file in self.beside.values())
        return len(self.votes) > 1 or (folder.name.lower() == "votes" and folder in homes)


def files_in(folder: Path) -> list[Path]:
    """The folder's own files. Beside a file or folder "votes", others such as old reports do not count."""
    files = _listing(folder)
    inner = [path for own in files if own.name.lower() == "votes" and own.is_dir() for path in _listing(own)]
    beside = [path for path in files if _part(path.name) not in (None, "votes")]
    data = [path for path in files if _bare(path.name).endswith(_ENDINGS) and path not in beside]
    votes = [path for path in data if _part(path.name) == "votes"]
    votes += [path for path in inner if _bare(path.name).endswith(_ENDINGS)]
    votes = votes or data
    if not votes:
        raise InputError(Fault(Message("settings.no_votes"), str(folder)))
    return votes + beside


def unread_notices(votes: Sequence[Document]) -> Iterator[Notice]:
    """What lies in a folder "votes" and is passed over may be a report, or the correction of one."""
    read = {file.path for file in votes if file.path}
    for folder in sorted({path.parent for path in read if path.parent.name.lower() == "votes"}, key=str):
        unread = (
            path.relative_to(folder).as_posix()
            for own in _listing(folder)
            if own.is_dir() or not _bare(own.name).endswith(_ENDINGS)
            for path in (own.rglob("[!.~]*") if own.is_dir() else [own])
            if not (path in read or path.is_dir() or path.name.lower() in _OF_THE_SYSTEM)
        )
        if files := sorted(islice(unread, _MOST_UNREAD)):
            message = Message("returns.files_unread", folder=folder.name, files=files)
            yield Notice(message, prominent=True, for_operator=True)


def strays(dossier: Dossier, has_units: bool) -> Iterator[Notice]:
    """Tables near a folder "votes" that bear a unit's name, or that may be the missing list of units."""
    homes = {path.parent.parent for path in dossier.paths if path.parent.name.lower() == "votes"}
    for home in sorted(homes.intersection(path.parent for path in dossier.paths)):
        names = {_words(unit.name or unit.district) for unit in dossier.election.units}
        near = (path for pattern in ("[!.~]*", "[!.~]*/[!.~]*") for path in home.glob(pattern))
        unread = (
            path.relative_to(home).as_posix()
            for path in islice(near, _MOST_UNREAD)
            if _bare(path.name).endswith(_ENDINGS) and not (path in dossier.paths or is_called_votes(path))
            if _bears_any(path, names)
            or (path.parent == home and not (has_units or (home / "SHA256SUMS").exists()))
        )
        if files := sorted(unread):
            yield Notice(Message("returns.files_outside", files=files), prominent=True, for_operator=True)


def _bears_any(path: Path, names: set[str]) -> bool:
    words = _words(path.stem)
    return any(name in words for name in names)


def _words(name: str) -> str:
    return " " + " ".join(re.findall(r"[^\W_]+", clean(name).casefold())) + " "


def unread_settings(parts: Parts) -> Iterator[Notice]:
    """Whoever names only the votes of an election folder may believe that its settings hold."""
    if "election" not in parts.beside and (path := parts.votes[0].path) and is_called_votes(path):
        home = path.parent if path.name.lower().startswith("votes.") else path.parent.parent
        if os.path.isfile(home / "election.toml"):  # noqa: PTH113 (Path.is_file raises on odd names)
            yield Notice(Message("returns.settings_unread", folder=str(home)), for_operator=True)


def _listing(folder: Path) -> list[Path]:
    """Sorted as text, since Windows would compare paths regardless of case and give another order."""
    try:
        return sorted((path for path in folder.iterdir() if not path.name.startswith((".", "~"))), key=str)
    except OSError as error:
        raise InputError(Fault(Message("reading.unreadable", reason=error.strerror), str(folder))) from None


def is_called_votes(path: PurePath) -> bool:
    """Whether its name or its folder's tells a file from the others in an election folder."""
    return path.name.lower().startswith("votes.") or path.parent.name.lower() == "votes"


def sort_parts(documents: Sequence[Document]) -> Parts:
    """A single file holds the votes, whatever its name."""
    parts = Parts([], {})
    for file in documents:
        part = part_of(file)
        if part is None or part == "votes" or (len(documents) == 1 and part != "election"):
            parts.votes.append(file)
        elif (first := parts.beside.setdefault(part, file)) is not file:
            raise InputError(Fault(Message("settings.two_files", other=first.name), file.name))
    if not parts.votes:
        raise InputError(Fault(Message("settings.no_votes"), documents[0].name))
    return parts


def part_of(file: Document) -> str | None:
    """What the user says that it holds, or else its name."""
    return file.part if isinstance(file, Assigned) else _part(file.name)


def opened(documents: Sequence[Document], given: ReadOptions) -> tuple[Parts, ElectionFile, ReadOptions]:
    """The files by their purpose, election.toml, and the options in force: its own and the given ones."""
    parts = sort_parts(documents)
    file = parts.beside.get("election")
    settings = read_settings(file and unpacked(file))
    kept = settings.reading
    files: dict[str, Any] = {}
    for option in FILES:
        table = getattr(given, option)
        if file and (named := getattr(kept, option)):
            table = table or _named_in(file, option, named.name, documents)
            same = [votes for votes in parts.votes if PurePath(votes.name).name == PurePath(named.name).name]
            if same and len(same) < len(parts.votes):
                parts.votes.remove(same[0])
        files[option] = table or parts.beside.get(option.replace("_", "-"))
        # A pattern such as *.csv takes in the table that an option names.
        if table and table.path and (rest := [votes for votes in parts.votes if votes.path != table.path]):
            parts.votes[:] = rest
    options = replace(overridden(kept, given), **files)
    return parts, settings.without(options.leave_out), options


def _named_in(settings: Document, option: str, name: str, documents: Sequence[Document]) -> Document:
    """A file that election.toml names. An upload can only name another upload, never a file on the disk."""
    if settings.path:
        path = settings.path.parent / name
        return next((file for file in documents if file.path == path), None) or document(path)
    for file in documents:
        if PurePath(file.name).name == PurePath(name).name:
            return file
    raise InputError(
        key_fault(settings.name, f"[reading] {option}", Message("settings.not_given", name=name))
    )


def complete(
    dossier: Dossier,
    tables: Mapping[str, Document],
    candidates: Sequence[CandidateSheets],
    options: ReadOptions,
) -> Dossier:
    """Add what the further tables say. `candidates` are such tables among the files of the votes."""
    if files := [*candidates, *map(CandidateSheets, filter(None, [tables.get("candidates")]))]:
        dossier = with_candidates(dossier, files, options)
    if "majority-seats" in tables:
        dossier = with_majority_seats(dossier, tables["majority-seats"], options)
    if "party-seats" in tables:
        dossier = with_party_seats(dossier, tables["party-seats"], options)
    claim = dossier.claim
    for name, read in ("official-seats", read_seats), ("official-divisors", read_divisors):
        if name in tables:
            claim = (claim or Claim()).updated(claim_in(dossier, read, tables[name], options))
    return replace(dossier, claim=claim)


def _bare(name: str) -> str:
    return PurePath(name).name.lower().removesuffix(".gz")


def _part(name: str) -> str | None:
    """Windows hides endings, so that Notepad's election.toml.txt looks right to its author."""
    stem, _, ending = _bare(name).replace("_", "-").partition(".")
    if stem == "election":
        return stem if ending in ("toml", "toml.txt") else None
    return stem if stem in (*_TABLES, "votes") and f".{ending}".endswith(_ENDINGS) else None
