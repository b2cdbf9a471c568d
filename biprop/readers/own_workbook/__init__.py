"""Our own report.xlsx as an input: the visible figures count, and a hidden record supplies the rest."""

from collections.abc import Sequence
from dataclasses import replace

from biprop.errors import Fault, raise_faults
from biprop.law.election import Election, Notice
from biprop.law.lots import Decision
from biprop.law.rules import Rules
from biprop.messages import Message
from biprop.readers.grid import is_archive
from biprop.readers.inputs import Document, Reading, ReadOptions

_RECORD = "biprop-record"


def recognises(document: Document) -> bool:
    if not is_archive(document):
        return False
    from biprop.readers.archive import Archive

    archive, part = Archive(document), "xl/workbook.xml"
    elements = archive.elements(part) if part in archive.names else []
    return any(tag == "sheet" and attributes.get("name") == _RECORD for tag, attributes in elements)


def read(documents: Sequence[Document], options: ReadOptions) -> Reading:
    from biprop.readers.own_workbook.claim import read_claim
    from biprop.readers.own_workbook.sheets import Report
    from biprop.readers.own_workbook.votes import edits, read_election

    file = documents[0].name
    raise_faults(Fault(Message("own_workbook.alone", other=file), each.name) for each in documents[1:])
    report = Report(documents[0], _RECORD)
    written = report.written
    election = read_election(report)
    claim = read_claim(report, election) if written.claim else None
    report.raise_faults()
    decisions, notices = written.decisions, list(written.notices)
    if edited := edits(written.election, election):
        decisions = _still_tied(election, written.rules or Rules(), decisions)
    elif claim == written.claim:
        edited += report.altered_sheets()
    if edited:
        notices.append(Notice(Message("own_workbook.edited", file=file, names=edited), prominent=True))
    if lapsed := [each.tie for each in written.decisions if each not in decisions]:
        notices.append(Notice(Message("own_workbook.lots_lapsed", ties=lapsed), prominent=True))
    return replace(written, election=election, decisions=decisions, claim=claim, notices=tuple(notices))


def _still_tied(election: Election, rules: Rules, decisions: tuple[Decision, ...]) -> tuple[Decision, ...]:
    """The lots whose ties the edited votes still have. Nobody could take the others out of the record."""
    from biprop.law.allocate import allocate

    kept: tuple[Decision, ...] = ()
    while len(kept) < len(decisions):
        allocation = allocate(election, rules, kept)
        ties = {tie.id for tie in allocation.pending + allocation.optional}
        if not (fitting := tuple(each for each in decisions if each.tie in ties)):
            break
        kept += fitting
    return kept
