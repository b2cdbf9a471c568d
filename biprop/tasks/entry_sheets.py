"""An entry sheet for each counting unit, laid out as an election folder in which all are outstanding."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from biprop.errors import Fault, InputError, raise_faults
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.election import Candidate, Election, ListName
from biprop.model.names import did_you_mean, matching
from biprop.model.units import CountingUnit
from biprop.readers.files import Input, document
from biprop.readers.inputs import ReadOptions
from biprop.readers.tables.roster import read_roster
from biprop.reports.csv_files import csv_bytes
from biprop.reports.output import create_file
from biprop.reports.workbook.entry_sheet import EntryForm, render

VOTES = "votes"  # the subfolder with the sheets
_LONGEST_NAME = 50  # characters, of up to four bytes each


@frozen
class EntrySheetsRequest:
    dossier: Dossier  # lends its units, lists and candidates, but none of its votes
    folder: Path
    language: str = "en"
    units: Input | None = None  # a list of the units, in place of those of the dossier


def write_entry_sheets(request: EntrySheetsRequest) -> int:
    """Write all the files or none, into a new or empty folder. Returns the number of sheets."""
    folder = request.folder
    taken = InputError(Fault(Message("entry_sheet.not_empty"), str(folder)))
    if os.path.isfile(folder) or any(folder.glob("[!.]*")):  # noqa: PTH113 (Path.is_file raises on odd names)
        raise taken
    files = entry_sheet_files(request.dossier, request.language, request.units)
    with ExitStack() as undo:
        for name, data in files.items():
            if not create_file(folder / name, data):
                raise taken
            undo.callback((folder / name).unlink, missing_ok=True)
        undo.pop_all()
    return sum(name.startswith(VOTES) for name in files)


def entry_sheet_files(dossier: Dossier, language: str = "en", units: Input | None = None) -> dict[str, bytes]:
    """By their paths in the folder: the sheets, and the units that must report, so that none goes missing."""
    election = dossier.election
    forms = list(_forms(dossier, _listed_units(election, units) if units else election.units))
    digits = len(str(len(forms)))
    rows = [(form.unit.district, form.seats, form.unit.name if form.lists else "–") for form in forms]
    files = {"units.csv": csv_bytes([("district", "seats", "unit"), *dict.fromkeys(rows)])}
    for number, form in enumerate((form for form in forms if form.lists), 1):
        files[f"{VOTES}/{number:0{digits}} {_file_name(form)}.xlsx"] = render(form, language)
    return files


def _listed_units(election: Election, file: Input) -> list[CountingUnit]:
    """Read apart from the election, whose votes may be by district or those of other communes."""
    roster = read_roster(document(file), ReadOptions(leave_out=election.left_out))
    names = matching(roster.seats, election.districts)
    raise_faults(
        Fault(
            Message("entry_sheet.no_district", name=name, hint=did_you_mean(name, election.districts)),
            roster.file,
        )
        for name in roster.seats
        if name not in names
    )
    return [replace(unit, district=names[unit.district]) for unit in roster.units]


def _forms(dossier: Dossier, listed: Iterable[CountingUnit]) -> Iterator[EntryForm]:
    """A district without known units reports as a whole."""
    election, rules = dossier.election, dossier.rules
    has_several_votes = rules is None or rules.votes_per_voter == "district-seats"
    units: dict[str, list[CountingUnit]] = defaultdict(list)
    for unit in listed:
        units[unit.district].append(unit)
    candidates: dict[ListName, list[Candidate]] = defaultdict(list)
    for person in sorted(election.candidates, key=lambda person: person.position):
        candidates[person.district, person.party].append(person)
    numbers = election.looks.party_ids  # the minutes go by the lists' numbers
    parties = sorted(
        election.parties, key=lambda party: (party not in numbers, numbers.get(party, "").zfill(9))
    )
    for (district, votes), seats in zip(
        election.votes_by_name().items(), election.district_seats, strict=True
    ):
        lists = {party: candidates[district, party] for party in parties if votes[party] is not None}
        for unit in units[district] or [CountingUnit(district, "")]:
            yield EntryForm(unit, seats, lists, has_several_votes, election.looks)


def _file_name(form: EntryForm) -> str:
    """One that every system allows. The number before it keeps it unique, and apart from names like CON."""
    name = " - ".join(dict.fromkeys([form.unit.district, form.name]))
    name = name if len(name) <= _LONGEST_NAME else form.name[:_LONGEST_NAME]
    return re.sub(r"[^\w ()+.,-]+", "-", name).strip(" .-")
