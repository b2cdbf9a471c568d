"""Our own report.xlsx as an input: the visible figures count, and a hidden record supplies the rest."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from biprop.errors import Fault, Remedy, raise_faults
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.notices import Notice
from biprop.readers.formats.marks import RECORD, format_of
from biprop.readers.formats.own_workbook.claim import read_claim
from biprop.readers.formats.own_workbook.sheets import SavedReport
from biprop.readers.formats.own_workbook.votes import edits, read_election
from biprop.readers.inputs import Document, ReadOptions

__all__ = ["RECORD", "read", "recognises"]


def recognises(document: Document) -> bool:
    return format_of(document) == "own_workbook"


def read(documents: Sequence[Document], options: ReadOptions) -> Dossier:
    file = documents[0].name
    raise_faults(Fault(Message("own_workbook.alone", other=file), extra.name) for extra in documents[1:])
    report = SavedReport(documents[0], RECORD)
    written = report.written
    election = read_election(report)
    claim = read_claim(report, election) if written.claim else None
    report.raise_faults()
    notices = []
    if edited := [edit.label for edit in edits(written.election, election)]:
        election = election.edited_elsewhere()
        message = Message("own_workbook.edited", file=PurePath(file).name, names=edited)
        notices.append(
            Notice(message, True, remedies=(Remedy.in_words(Message("own_workbook.what_counts")),))
        )
    return replace(written, election=election, claim=claim).remarked(notices)
