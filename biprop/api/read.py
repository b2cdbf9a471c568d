"""``biprop.read``."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from inspect import Parameter
from pathlib import Path
from typing import Any, Unpack

import pandas as pd

from biprop.api import doubts, frames
from biprop.api.display import Digest, Displayed
from biprop.api.elections import RulesLike, dossier_of, exact_votes
from biprop.api.settings import Inputs, ReadingKeywords, amended, new_request
from biprop.api.tables import CallerTable
from biprop.errors import InputError
from biprop.messages import Message
from biprop.model.changes import Changes
from biprop.model.dossier import Dossier
from biprop.model.election import ListName
from biprop.model.notices import Notice
from biprop.model.rules import Rules, rules_name
from biprop.readers.files import Input, document
from biprop.readers.folder import files_in, is_called_votes
from biprop.readers.inputs import Document
from biprop.readers.load import understood
from biprop.tasks.load import LoadRequest, load

TypedVotes = Mapping[ListName, Fraction | int | None]


class _DefaultRules(str):
    """The default "plain", which yields to an election's own rules as a caller's "plain" does not."""


DEFAULT_RULES: RulesLike = _DefaultRules("plain")
# A table needs its seats, so signatures show them as required. An election brings its own.
ITS_OWN: Any = Parameter.empty


@dataclass(frozen=True, eq=False, repr=False)
class LoadedElection(Displayed):
    """An election as `read` found it. It never changes: `with_votes` gives another one.

    Its tables are for looking at. Calculations use the exact figures, and warn if a table was edited.
    """

    _request: LoadRequest  # with the files' contents as they were when they were read
    _as_read: Dossier
    _delivery_folder: Path | None  # a folder of which every table was read
    _typed: TypedVotes = field(default_factory=dict)

    @cached_property
    def votes(self) -> pd.DataFrame:
        """By district and party; NaN where a party did not stand."""
        return frames.votes(self._dossier.election)

    @cached_property
    def district_seats(self) -> "pd.Series[int]":
        return frames.district_seats(self._dossier.election)

    @cached_property
    def candidates(self) -> pd.DataFrame:
        """A row for each candidate. `position` is the place on the list, or 0 where it is not known."""
        return frames.candidates(self._dossier.election)

    @property
    def rules(self) -> Rules | None:
        """None if neither the input nor the caller named any."""
        return self._dossier.rules

    @property
    def notices(self) -> list[str]:
        """What a reader should know about these votes, the most important first."""
        return sentences([*self._dossier.advice, *self._dossier.election.notices])

    def with_votes(self, votes: pd.DataFrame) -> "LoadedElection":
        """The election with other votes under the same labels. Its notices and reports name every change."""
        if not isinstance(votes, pd.DataFrame):
            raise InputError(Message("api.not_a_frame", kind=type(votes).__name__))
        given, shown = CallerTable.of(votes, "votes"), self._table()
        rows = shown.aligned(dict(zip(given.rows, range(len(given.rows)), strict=True)), 0, "votes")
        columns = shown.aligned(dict(zip(given.columns, range(len(given.columns)), strict=True)), 1, "votes")
        before, after = exact_votes(shown).rows(), exact_votes(given).rows()
        # A cell that still shows the same float keeps its exact value.
        typed = {
            self._dossier.election.list_name((district, party)): after[row][column]
            for district, row in enumerate(rows)
            for party, column in enumerate(columns)
            if after[row][column] != before[district][party]
        }
        return replace(self, _typed={**self._typed, **typed})

    @cached_property
    def _dossier(self) -> Dossier:
        if not self._typed:
            return self._as_read
        election = self._as_read.election.settled()
        votes = {
            (election.districts.index(district), election.parties.index(party)): typed
            for (district, party), typed in self._typed.items()
            if district in election.districts and party in election.parties
        }
        return replace(self._as_read, election=election).changed(Changes(votes=votes))

    def _table(self) -> CallerTable:
        return CallerTable.of(frames.votes(self._dossier.election), "votes")

    def _warn_of_edits(self) -> None:
        for build in frames.votes, frames.district_seats, frames.candidates:
            handed_out = vars(self).get(build.__name__)
            if handed_out is not None and not handed_out.equals(build(self._dossier.election)):
                doubts.warn([Message("api.edited", table=build.__name__)])

    def _digest(self) -> Digest:
        table = frames.votes(self._dossier.election)
        table.insert(0, "seats", self._dossier.election.district_seats, allow_duplicates=True)
        return Digest(self.notices, headline(self._dossier), table=table)


def read(*inputs: Inputs, **keywords: Unpack[ReadingKeywords]) -> LoadedElection:
    """Read an election from a file, files that add up or are one delivery, a folder, or a DataFrame.

    The keywords are the command's options: `rules`, `lots`, `candidates`, `party_seats`, `district_seats`,
    `units`, `majority_seats`, and those that settle an unusual file, such as `sheet` or `leave_out`.
    An `InputError` names the one that helps. The notices that must not be missed are also Python warnings.
    """
    return opened(inputs[0] if len(inputs) == 1 else inputs, keywords)


def opened(source: object, keywords: Mapping[str, Any]) -> LoadedElection:
    """The election that an argument stands for. One that is read already is read anew under the keywords."""
    if not isinstance(source, LoadedElection):
        return _loaded(new_request(source, keywords), ())
    source._warn_of_edits()
    if (request := amended(source._request, keywords)) == source._request:
        return source
    anew = _loaded(request, urgent(source._as_read, source._request))
    dossier = replace(anew._as_read, paths=(*source._as_read.paths, *anew._as_read.paths))
    return replace(source, _request=anew._request, _as_read=dossier)


def is_election(votes: object) -> bool:
    """Whether this is what `read` returns or names files, as against a table of votes."""
    paths = votes if isinstance(votes, list | tuple) and votes else [votes]
    return isinstance(votes, LoadedElection) or all(isinstance(path, str | os.PathLike) for path in paths)


def election_or_table(
    votes: Any, district_seats: Any, party_seats: Any, rules: RulesLike, is_counted: bool = True
) -> tuple[LoadedElection | None, Dossier, CallerTable]:
    """What the first arguments of `margins`, `compare` and `simulate` amount to."""
    if not is_election(votes):
        table = CallerTable.of(votes, "votes")
        return None, dossier_of(table, district_seats, party_seats, rules, is_counted), table
    keywords = {
        "district_seats": None if district_seats is ITS_OWN else district_seats,
        "party_seats": party_seats,
        "rules": None if rules is DEFAULT_RULES else rules,
    }
    election = opened(votes, keywords)
    return election, election._dossier, election._table()


def urgent(dossier: Dossier, request: LoadRequest) -> list[Notice]:
    """The notices that are also warnings: the prominent ones, and those that a keyword would settle."""
    asked_for = dossier.election.change_notices if request.options.leave_out else ()
    notices = (notice for notice in dossier.election.notices if notice not in asked_for)
    return [*dossier.advice, *(notice for notice in notices if notice.prominent or notice.remedies)]


def warn_of_news(election: LoadedElection | None, notices: Iterable[Notice]) -> None:
    """A frame's ``attrs`` are easily missed, so warn of what is prominent and was not said on reading."""
    if election is not None:
        said = election._dossier.election.notices
        doubts.warn(notice.text() for notice in notices if notice.prominent and notice not in said)


def sentences(notices: Iterable[Notice]) -> list[str]:
    return [notice.text() for notice in sorted(notices, key=lambda notice: not notice.prominent)]


def headline(dossier: Dossier) -> str:
    rules = Message("api.rules", name=rules_name(dossier.rules)) if dossier.rules else ""
    title = dossier.election.looks.title
    return f"{title and title + '. '}{understood(dossier.election)} {rules}".strip()


def _loaded(request: LoadRequest, known: Sequence[Notice]) -> LoadedElection:
    """The files are read once, so that neither an edit on the disk nor another working folder matters."""
    folder = _folder(request.inputs)
    files = [_held(file) for file in (files_in(folder) if folder else request.inputs)]
    is_delivery = folder and not is_called_votes(Path(files[0].name))
    request = replace(
        request,
        inputs=files,
        party_seats=request.party_seats and _held(request.party_seats),
        candidates=[_held(file) for file in request.candidate_files],
        majority_seats=request.majority_seats and _held(request.majority_seats),
        lots=[_held(file) for file in request.lots],
    )
    dossier = load(request)
    dossier = replace(dossier, paths=tuple(path.absolute() for path in dossier.paths))
    doubts.warn(notice.text() for notice in urgent(dossier, request) if notice not in known)
    request = replace(request, rules=request.rules and dossier.rules)
    return LoadedElection(request, dossier, folder.absolute() if folder and is_delivery else None)


def _folder(inputs: Sequence[Input]) -> Path | None:
    match inputs:
        case [Path() as path] if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on odd names)
            return path
        case [Path(name="election.toml") as path] if path.is_file():
            return path.parent
    return None


def _held(file: Input) -> Document:
    content = document(file)
    return replace(content, path=content.path and content.path.absolute())
