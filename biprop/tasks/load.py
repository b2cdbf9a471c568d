"""Load an election: its votes, and the rules, seats, candidates and lots that come apart from them."""

from collections.abc import Sequence
from dataclasses import field, replace
from functools import reduce
from pathlib import Path

from biprop.errors import Fault, InputError
from biprop.frozen import frozen
from biprop.messages import Message, shorten
from biprop.model.dossier import Dossier
from biprop.model.election import Election
from biprop.model.names import clean
from biprop.model.notices import Notice
from biprop.model.rules import Rules
from biprop.readers.beside import with_candidates, with_majority_seats, with_party_seats
from biprop.readers.files import Input, document
from biprop.readers.folder import strays
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.load import Reading, documents_of
from biprop.readers.returns import CandidateSheets
from biprop.readers.settings.lot_file import blank_notices, read_lots
from biprop.readers.settings.rules_file import read_rules
from biprop.readers.spreadsheet import Corrections
from biprop.tasks.by_election import with_by_elections

_CHANGING = ("leave_out", "where", "rename", "others")  # the options that make it another election


@frozen
class LoadRequest:
    inputs: Sequence[Input]  # a file, the files of one delivery, or a folder
    options: ReadOptions = field(default_factory=ReadOptions)
    rules: Rules | str | Path | None = None  # also a preset's name or a rules file
    party_seats: Input | None = None
    candidates: Input | Sequence[Input] | None = None  # several add up
    lots: Sequence[Input] = ()
    corrections: Corrections | None = None  # typed over the cells of a spreadsheet
    shares_options: bool = False  # with another input, which may be of another format
    majority_seats: Input | None = None
    accepted: Sequence[str] = ()  # "ID=REASON": failed controls that the official accepts

    @property
    def candidate_files(self) -> Sequence[Input]:
        return [self.candidates] if isinstance(self.candidates, Path | Document) else self.candidates or []


def load(request: LoadRequest) -> Dossier:
    """Read the inputs, and add what the request gives beside them."""
    reading = Reading.of(documents_of(request.inputs), request.options, request.corrections)
    reading = reading.sharing_options() if request.shares_options else reading
    reading = replace(reading, awaits_candidates=bool(request.candidates))
    as_read = reading.dossier()
    dossier = completed(as_read, replace(request, options=reading.options))
    dossier = replace(dossier, advice=(*dossier.advice, *strays(dossier, bool(reading.options.units))))
    given = set(request.options.settings()) - set(reading.settings.reading.settings())
    is_changed = request.party_seats is not None or any(setting in _CHANGING for setting, _ in given)
    has_tables = bool(request.candidates or request.majority_seats)
    if is_changed or (has_tables and _has_other_members(as_read.election, dossier.election)):
        dossier = dossier.provisional(dossier.election.declared_final)
    return with_by_elections(dossier, reading)


def _has_other_members(before: Election, after: Election) -> bool:
    """Whether further tables replace candidates or seats won by majority. Supplying them changes nothing."""
    is_replaced = any(own.votes for own in before.candidates) and _people(before) != _people(after)
    return is_replaced or bool(before.majority_seats and {*before.majority_seats} != {*after.majority_seats})


def _people(election: Election) -> set[tuple[str, str, str, int]]:
    return {(own.district, own.party, own.name, own.votes) for own in election.candidates}


def completed(dossier: Dossier, request: LoadRequest) -> Dossier:
    """Add the request's rules, further tables and lots to an election that is already read."""
    if request.rules is not None:
        dossier = _with_rules(dossier, request.rules)
    if request.party_seats is not None:
        dossier = _with_party_seats(dossier, document(request.party_seats), request.options)
    if request.candidates:
        dossier = _with_candidates(dossier, list(map(document, request.candidate_files)), request.options)
    if request.majority_seats is not None:
        file = document(request.majority_seats)
        dossier = _resting_on(with_majority_seats(dossier, file, request.options), file)
    for lots in request.lots:
        dossier = _with_lots(dossier, document(lots))
    if request.accepted:
        dossier = _with_accepted(dossier, request.accepted)
    election = dossier.election
    return dossier if election.follows_its_history() else replace(dossier, election=election.settled())


def _with_rules(dossier: Dossier, named: Rules | str | Path) -> Dossier:
    dossier = dossier.with_rules(named if isinstance(named, Rules) else read_rules(named))
    paths = () if isinstance(named, Rules) else (Path(named),)
    return replace(dossier, paths=(*dossier.paths, *paths))


def _with_party_seats(dossier: Dossier, file: Document, options: ReadOptions) -> Dossier:
    before = dossier.election.party_seats
    dossier = with_party_seats(dossier, file, options)
    if before not in (None, dossier.election.party_seats):
        dossier = dossier.remarked([Notice(Message("changes.party_seats"))])
    return _resting_on(dossier, file)


def _with_candidates(dossier: Dossier, files: Sequence[Document], options: ReadOptions) -> Dossier:
    from biprop.readers.people import with_missing_noted

    dossier = with_candidates(dossier, list(map(CandidateSheets, files)), options)
    dossier = replace(dossier, election=with_missing_noted(dossier.election))
    return reduce(_resting_on, sorted(files, key=lambda file: file.name), dossier)


def _with_accepted(dossier: Dossier, texts: Sequence[str]) -> Dossier:
    reasons = dict(dossier.election.accepted)
    for text in texts:
        control, _, reason = map(clean, text.partition("="))
        if not (control and reason):
            raise InputError(Fault(Message("units.no_reason", value=shorten(text)), option="accepted"))
        reasons[control] = reason
    return replace(dossier, election=replace(dossier.election, accepted=reasons))


def _with_lots(dossier: Dossier, file: Document) -> Dossier:
    decisions = read_lots(file)
    blank = blank_notices(file, decisions)
    dossier = replace(dossier, decisions=dossier.decisions + decisions, advice=dossier.advice + blank)
    return _resting_on(dossier, file)


def _resting_on(dossier: Dossier, file: Document) -> Dossier:
    """Record one more input file."""
    election = dossier.election
    return replace(
        dossier,
        election=election.with_provenance(checksums=(*election.provenance.checksums, file.checksum)),
        paths=(*dossier.paths, *filter(None, [file.path])),
    )
