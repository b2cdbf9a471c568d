"""Any input to a Dossier. Formats are recognised by their content."""

import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from hashlib import sha256
from importlib import import_module
from pathlib import Path, PurePath

from biprop.errors import Fault, InputError, Remedy, SeveralInputs, raise_faults
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.election import Election
from biprop.readers import folder
from biprop.readers.corrections import as_given, corrections_in, recorded
from biprop.readers.edits import left_out
from biprop.readers.files import Input, document, unpacked
from biprop.readers.formats.marks import format_of
from biprop.readers.grids.cells import Grid, Position
from biprop.readers.grids.read import read_grids
from biprop.readers.inputs import DECIMAL_MARKS, LAYOUTS, Document, ReadOptions
from biprop.readers.settings.election_file import read_settings
from biprop.readers.sheets.choice import read_sheets, seats_grid
from biprop.readers.sheets.lookalikes import lookalike_notices

__all__ = ["document", "read_documents", "read_inputs", "spreadsheet_grids", "understood"]

Corrections = Mapping[str | None, Mapping[Position, str]]  # by sheet, which is None for a text file


def read_inputs(
    inputs: Sequence[Input], options: ReadOptions, corrections: Corrections | None = None
) -> Dossier:
    """Files, or one folder; an election.toml stands for its folder."""
    if len(inputs) == 1 and isinstance(path := inputs[0], Path):
        if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on odd names)
            inputs = folder.files_in(path)
        elif path.name == "election.toml" and os.path.isfile(path):  # noqa: PTH113
            inputs = folder.files_in(path.parent)
    return read_documents(list(map(document, inputs)), options, corrections)


def read_documents(
    documents: Sequence[Document], options: ReadOptions, corrections: Corrections | None = None
) -> Dossier:
    """One election: a file, the files of one delivery, or those of an election folder.

    `corrections` are typed over the cells of `spreadsheet_grids`, and recorded in the provenance.
    """
    raise_faults(_option_faults(documents, options))
    parts = folder.sort_parts(documents)
    contents = {part: unpacked(file) for part, file in parts.beside.items()}
    settings = read_settings(contents.get("election")).without(options.leave_out)
    if "district-seats" in contents and options.district_seats is None:
        options = replace(options, district_seats=parts.beside["district-seats"])
    dossier = _read_votes(list(map(unpacked, parts.votes)), options, settings.spellings, corrections or {})
    dossier = folder.complete(dossier, settings, contents, options)
    dossier = dossier.remarked(lookalike_notices(dossier.election))
    seats = [options.district_seats] if options.district_seats else []
    used = list({id(file): file for file in [*parts.votes, *seats, *parts.beside.values()]}.values())
    checksums = tuple((PurePath(file.name).name, sha256(as_given(file).data).hexdigest()) for file in used)
    if stored := dossier.election.provenance.checksums:  # a result of ours stands for the files behind it
        checksums = stored + checksums[1:]
    paths = tuple(file.path for file in used if file.path)
    record = sum(map(corrections_in, used), dossier.election.provenance.corrections)
    election = dossier.election.with_provenance(checksums=checksums, corrections=record)
    return replace(dossier, election=election, paths=paths)


def understood(election: Election) -> Message:
    """What every command says first, so that a misread shows at once."""
    return Message(
        "reading.understood",
        districts=len(election.districts),
        parties=len(election.parties),
        seats=sum(election.district_seats),
        votes=sum(election.votes.party_totals()),
    )


def spreadsheet_grids(documents: Sequence[Document], options: ReadOptions) -> list[Grid]:
    """The uncorrected sheets of the votes, if these are one readable, ordinary spreadsheet."""
    try:
        votes = [unpacked(file) for file in folder.sort_parts(documents).votes] if documents else []
        return read_grids(votes[0], options.encoding) if len(votes) == 1 and not format_of(votes[0]) else []
    except InputError:
        return []


def _read_votes(
    documents: Sequence[Document], options: ReadOptions, spellings: Collection[str], corrections: Corrections
) -> Dossier:
    first, formats = documents[0], list(map(format_of, documents))
    for other, name in zip(documents[1:], formats[1:], strict=True):
        if name is None or name != formats[0]:
            remedy = Remedy(
                "district_seats", (), Message("remedies.seats_apart"), Message("remedies.seats_file")
            )
            raise SeveralInputs(
                Fault(Message("reading.several", other=first.name), other.name, remedies=(remedy,))
            )
    if formats[0] is None:
        return _read_spreadsheet(first, options, spellings, corrections)
    if options.district_seats:
        remedy = Remedy("district_seats", advice=Message("remedies.omit_district_seats"))
        raise InputError(Fault(Message("reading.has_seats"), first.name, remedies=(remedy,)))
    # A format's package is loaded only for its own files: together they would slow every start.
    dossier: Dossier = import_module(f"biprop.readers.formats.{formats[0]}").read(documents, options)
    return left_out(dossier, options.leave_out, first.name) if options.leave_out else dossier


def _read_spreadsheet(
    content: Document, options: ReadOptions, spellings: Collection[str], corrections: Corrections
) -> Dossier:
    seats = seats_grid(options.district_seats, options) if options.district_seats else None
    grids = read_grids(content, options.encoding)
    corrected = [
        grid.corrected(corrections[grid.sheet]) if grid.sheet in corrections else grid for grid in grids
    ]
    dossier = read_sheets(corrected, options, seats, spellings)
    record = tuple(
        entry for grid in grids for entry in recorded(grid, corrections.get(grid.sheet, {}), len(grids) > 1)
    )
    return replace(dossier, election=dossier.election.with_provenance(corrections=record))


def _option_faults(documents: Sequence[Document], options: ReadOptions) -> list[Fault]:
    faults = [] if documents else [Fault(Message("reading.nothing"))]
    for option, choices in (("layout", LAYOUTS), ("decimal_mark", DECIMAL_MARKS)):
        if (value := getattr(options, option)) not in (None, *choices):
            message = Message("rules.not_a_choice", value=value, choices=choices)
            faults.append(Fault(message, option=option, choices=choices))
    return faults
