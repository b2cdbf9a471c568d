"""Any input to a Reading. Formats are recognised by content, and imported only when they are asked."""

import os
from collections.abc import Collection, Sequence
from dataclasses import replace
from hashlib import sha256
from importlib import import_module
from pathlib import Path, PurePath

from biprop.errors import Fault, InputError, raise_faults
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.election import Election
from biprop.readers import folder
from biprop.readers.files import Input, document, unpacked
from biprop.readers.inputs import DECIMAL_MARKS, LAYOUTS, Document, ReadOptions
from biprop.readers.settings.election_file import read_settings
from biprop.readers.sheets.lookalikes import lookalike_notices

__all__ = ["document", "read_documents", "read_inputs", "understood"]

# Modules with `recognises(document)` and `read(documents, options)`. What none recognises is a spreadsheet.
FORMATS = ("result_json", "own_workbook", "ech", "bazi", "onegov")


def read_inputs(inputs: Sequence[Input], options: ReadOptions) -> Dossier:
    """Files, or one folder; an election.toml stands for its folder."""
    if len(inputs) == 1 and isinstance(path := inputs[0], Path):
        if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on odd names)
            inputs = folder.files_in(path)
        elif path.name == "election.toml" and os.path.isfile(path):  # noqa: PTH113
            inputs = folder.files_in(path.parent)
    return read_documents(list(map(document, inputs)), options)


def read_documents(documents: Sequence[Document], options: ReadOptions) -> Dossier:
    """One election: a file, the files of one delivery, or those of an election folder."""
    raise_faults(_option_faults(documents, options))
    parts = folder.sort_parts(documents)
    contents = {part: unpacked(each) for part, each in parts.beside.items()}
    settings = read_settings(contents.get("election"))
    if "district-seats" in contents and options.district_seats is None:
        options = replace(options, district_seats=parts.beside["district-seats"])
    dossier = _read_votes([unpacked(each) for each in parts.votes], options, settings.spellings)
    dossier = folder.complete(dossier, settings, contents, options)
    dossier = dossier.remarked(lookalike_notices(dossier.election))
    seats = [options.district_seats] if options.district_seats else []
    used = list({id(each): each for each in [*parts.votes, *seats, *parts.beside.values()]}.values())
    checksums = tuple((PurePath(each.name).name, sha256(each.data).hexdigest()) for each in used)
    if stored := dossier.election.provenance.checksums:  # a result of ours stands for the files behind it
        checksums = stored + checksums[1:]
    paths = tuple(each.path for each in used if each.path)
    return replace(dossier, election=dossier.election.with_provenance(checksums=checksums), paths=paths)


def understood(election: Election) -> Message:
    """What every command says first, so that a misread shows at once."""
    return Message(
        "reading.understood",
        districts=len(election.districts),
        parties=len(election.parties),
        seats=sum(election.district_seats),
        votes=sum(election.votes.party_totals()),
    )


def _read_votes(documents: Sequence[Document], options: ReadOptions, spellings: Collection[str]) -> Dossier:
    formats = [_format(each) for each in documents]
    for each, name in zip(documents[1:], formats[1:], strict=True):
        if name is None or name != formats[0]:
            raise InputError(Fault(Message("reading.several", other=documents[0].name), each.name))
    if formats[0] is None:
        return _read_spreadsheet(documents[0], options, spellings)
    if options.district_seats:
        raise InputError(Fault(Message("reading.has_seats"), documents[0].name, option="district_seats"))
    dossier: Dossier = import_module(f"biprop.readers.formats.{formats[0]}").read(documents, options)
    if not options.leave_out:
        return dossier
    from biprop.readers.edits import left_out

    return left_out(dossier, options.leave_out, documents[0].name)


def _format(content: Document) -> str | None:
    return next(
        (name for name in FORMATS if import_module(f"biprop.readers.formats.{name}").recognises(content)),
        None,
    )


def _read_spreadsheet(content: Document, options: ReadOptions, spellings: Collection[str]) -> Dossier:
    from biprop.readers.grids.read import read_grids
    from biprop.readers.sheets.choice import read_sheets, seats_grid

    seats = seats_grid(options.district_seats, options) if options.district_seats else None
    return read_sheets(read_grids(content, options.encoding), options, seats, spellings)


def _option_faults(documents: Sequence[Document], options: ReadOptions) -> list[Fault]:
    faults = [] if documents else [Fault(Message("reading.nothing"))]
    for option, choices in (("layout", LAYOUTS), ("decimal_mark", DECIMAL_MARKS)):
        if (value := getattr(options, option)) not in (None, *choices):
            message = Message("rules.not_a_choice", value=value, choices=choices)
            faults.append(Fault(message, option=option, choices=choices))
    return faults
