"""The files of one election's votes, where each holds a part of them: read one by one, and added up."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from itertools import islice
from pathlib import PurePath

from biprop.errors import Fault, InputError, Remedy, SeveralInputs, raise_faults
from biprop.messages import Message
from biprop.model.days import day_of
from biprop.model.dossier import Dossier
from biprop.model.election import Looks
from biprop.model.names import fold
from biprop.model.notices import Notice
from biprop.readers.adding_up import added_up
from biprop.readers.awaited import Expected
from biprop.readers.files import short_names_of
from biprop.readers.inputs import Document, ReadOptions
from biprop.readers.limits import MOST_FAULTS
from biprop.readers.returns import Elsewhere, SheetReturn
from biprop.readers.sheets.choice import with_sheet_remedies
from biprop.readers.sheets.survey import keep


def read_parts(
    files: Mapping[int, Document], read: Callable[[int, Elsewhere], Dossier], options: ReadOptions
) -> tuple[Dossier, dict[int, str]]:
    """Also gives the unit of each file that has only one.

    `read` reads the file of that number. The faults of all files are raised at once.
    """
    expected, returns, faults = Expected.of(options), dict[str, Dossier](), list[Fault]()
    units: dict[int, str] = {}
    elsewhere = Elsewhere(expected.districts, bool(expected.seats))
    for name, at in sorted(zip(short_names_of(list(files.values())), files, strict=True)):
        try:
            returns[name] = _by_file_name(read(at, elsewhere), name, expected)
            if len(own := returns[name].election.units) == 1:
                units[at] = own[0].name or own[0].district
        except SeveralInputs:
            raise
        except InputError as error:
            faults += error.faults
    raise_faults(with_sheet_remedies(faults, options)[:MOST_FAULTS] or _not_met(returns, expected, options))
    raise_faults(islice(_of_earlier_elections(returns, options.keep), MOST_FAULTS))
    if not (returns := {name: own for name, own in returns.items() if own.election.districts}):
        raise InputError(Fault(Message("sheets.nothing_left"), option="leave_out"))
    dossier = added_up(returns, expected, options)
    if options.units or not any(unit.name for unit in dossier.election.units):
        return dossier, units
    remedy = Remedy("units", advice=Message("units.to_list_them"))
    notice = Notice(Message("units.no_list"), prominent=True, remedies=(remedy,), for_operator=True)
    return replace(dossier, advice=(*dossier.advice, notice)), units


def _by_file_name(sheet: Dossier, file: str, expected: Expected) -> Dossier:
    """A table that names no place goes by its sheet's name, or failing that by its file's."""
    if not (isinstance(sheet, SheetReturn) and sheet.is_nameless):
        return sheet
    old = sheet.election.districts[0]
    if (new := expected.called(old, PurePath(file).stem)) == old:
        return sheet
    return replace(
        sheet,
        election=sheet.election.regrouped(sheet.election.regrouping(districts={old: new})),
        unseated=frozenset([new] if sheet.unseated else []),
        blank_cells={(new, unit): parties for (_, unit), parties in sheet.blank_cells.items()},
    )


def read_whole(file: Document, dossier: Dossier, options: ReadOptions) -> Dossier:
    """Hold the units of an input with all its seats against each other, and against any list of them."""
    expected = Expected.of(replace(options, district_seats=None, leave_out=()))
    whole = added_up({PurePath(file.name).name: dossier}, expected, options)
    return replace(dossier, election=whole.election)


def _not_met(returns: Mapping[str, Dossier], expected: Expected, options: ReadOptions) -> Iterator[Fault]:
    """A name to leave out need only be in one of the files."""
    met = expected.met.union(*(own.met for own in returns.values() if isinstance(own, SheetReturn)))
    for name in options.leave_out:
        if fold(name) not in met and all(isinstance(own, SheetReturn) for own in returns.values()):
            yield Fault(Message("sheets.nothing_to_leave_out", name=name), option="leave_out")


def _of_earlier_elections(returns: Mapping[str, Dossier], kept: Collection[str]) -> Iterator[Fault]:
    """An entry sheet from a rehearsal or from the last election has the same lists, and adds up as well."""
    named = {file: own.election.looks for file, own in returns.items()}
    times = {file: time for file, looks in named.items() if (time := _time_of(looks))}
    latest = max(times, key=times.__getitem__, default="")
    for file, time in times.items():
        own, other = (named[name].date or named[name].title for name in (file, latest))
        has_votes = returns[file].election.votes.units.any()
        if has_votes and time < times[latest][: len(time)] and own not in kept:
            message = Message("returns.other_election", own=own, other=other, file=latest)
            yield Fault(message, file, remedies=(keep(own, Message("returns.if_same_election")),))


def _time_of(looks: Looks) -> tuple[int, ...]:
    """The day of the election; or else its year, if the date or the title has one."""
    if day := day_of(looks.date):
        return day.year, day.month, day.day
    return tuple(map(int, re.findall(r"\b(?:19|20)[0-9]{2}\b", looks.date or looks.title)[:1]))
