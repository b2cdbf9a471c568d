"""The communes' entry sheets: from the election itself, or from files that only lend lists and candidates."""

from flask import Response, abort

from biprop.errors import Fault, InputError
from biprop.model.dossier import Dossier
from biprop.readers.inputs import Document, ReadOptions
from biprop.reports.csv_files import csv_bytes
from biprop.tasks.entry_sheets import entry_sheet_files
from biprop.tasks.load import LoadRequest, load
from biprop.tasks.remembered import remembered
from biprop.tasks.source import UNITS
from biprop.web import downloads, render
from biprop.web.draft import Draft
from biprop.web.outcome import dossier_of

LISTS, PEOPLE = "sheet-lists", "sheet-candidates"


def download(draft: Draft) -> Response:
    files = entry_sheet_files(model(draft)[0] or abort(404), render.language(), draft.source.table(UNITS))
    return downloads.attachment("entry-sheets.zip", downloads.archive(files))


@remembered(2)
def model(draft: Draft) -> tuple[Dossier | None, tuple[Fault, ...]]:
    """What the sheets are made from. The count will not do while a district's lists are unknown."""
    dossier = dossier_of(draft)
    if LISTS not in draft.for_sheets:
        election = dossier.election
        rows = map(election.districts.index, election.unfinished_districts)
        return (dossier if all(election.votes.stood[row].any() for row in rows) else None), ()
    try:
        return _lent(draft, dossier), ()
    except InputError as error:
        return None, error.faults


def _lent(draft: Draft, count: Dossier) -> Dossier:
    """With the count's seats, unless the file has its own, and with its title."""

    def read(options: ReadOptions) -> Dossier:
        files = draft.for_sheets
        return load(LoadRequest([files[LISTS]], options, count.rules, candidates=files.get(PEOPLE)))

    try:
        lent = read(ReadOptions())
    except InputError as error:
        if all(remedy.setting != "district_seats" for fault in error.faults for remedy in fault.remedies):
            raise
        rows = zip(count.election.districts, count.election.district_seats, strict=True)
        name = (draft.source.table(UNITS) or draft.for_sheets[LISTS]).name
        lent = read(ReadOptions(district_seats=Document(name, csv_bytes([("district", "seats"), *rows]))))
    looks = count.election.looks
    return Dossier(lent.election.with_looks(title=looks.title, date=looks.date), lent.rules)
