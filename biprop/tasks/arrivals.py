"""Files that arrive while the count goes on. One that is faulty, or that changes a report, waits aside."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from biprop.errors import Fault, InputError
from biprop.frozen import frozen
from biprop.readers import folder
from biprop.readers.files import unpacked
from biprop.readers.formats.marks import format_of
from biprop.readers.inputs import Document
from biprop.readers.versions import UnitTwice
from biprop.tasks.remembered import remembered
from biprop.tasks.revisions import Revision, revisions
from biprop.tasks.source import UNITS, UNUSED, VOTES, Source, given_name


@frozen
class Review:
    """What would follow if files that wait were counted: one file, or those of one export."""

    names: tuple[str, ...]
    source: Source  # with them in the count
    faults: tuple[Fault, ...] = ()
    revised: tuple[Revision, ...] = ()  # the figures that were reported otherwise before
    is_correction: bool = False  # the official must confirm it

    @property
    def only_adds(self) -> bool:
        """Whether it completes reports, and leaves each figure that they gave as it is."""
        return bool(self.revised) and not any(revision.old for revision in self.revised)


def received(source: Source, files: Sequence[Document], part: str | None = None) -> Source:
    """With those of the files in the count that can be read and contradict nothing. The others wait."""
    known = len(source.documents)
    if any(map(is_export, files)):  # a newer export outdates one that still waits
        source = source.without(_exports(source, list(source.waiting)))
    parts = [part or _part(source, file) for file in files]
    source = source.holding(files, parts)
    names = [file.name for file in source.documents[known:]]
    tables = [name for name in names if source.waiting[name] != VOTES]
    exports = _exports(source, names)
    # The list of units comes before the reports, and whatever names their lists comes after them.
    first = [name for name in tables if source.waiting[name] in (UNITS, "district-seats", "election")]
    for name in first:
        source = _if_plain(source, [name])
    source = _if_plain(source, exports) if exports else source
    source = _with_reports(source, [name for name in names if name not in (*tables, *exports)])
    for name in (name for name in tables if name not in first):
        source = _if_plain(source, [name])
    return source


@remembered(2)
def reviews(source: Source) -> list[Review]:
    exports = _exports(source, list(source.waiting))
    parcels = [exports, *([name] for name in source.waiting if name not in exports)]
    return [review(source, names) for names in parcels if names]


def review(source: Source, names: Sequence[str]) -> Review:
    exports = _exports(source, names)
    trial = _with_export(source, names) if exports else _superseding(source.counting(names), names[0])
    before, after = source.attempt.dossier, trial.attempt.dossier
    if after is None:
        return Review(tuple(names), trial, trial.attempt.faults)
    is_superseding = trial.options.supersede != source.options.supersede
    if before is None or not (exports or is_superseding):
        return Review(tuple(names), trial, is_correction=is_superseding)
    revised = tuple(revisions(before.election, after.election, names[0]))
    if exports:  # the earlier export is no longer read, so the readers cannot record what it said
        trial = replace(trial, revised=(*trial.revised, *revised))
    return Review(tuple(names), trial, (), revised, is_superseding or any(own.old for own in revised))


def _if_plain(source: Source, names: Sequence[str]) -> Source:
    found = review(source, names)
    return source if found.faults or found.is_correction else found.source


def _with_reports(source: Source, names: Sequence[str]) -> Source:
    """All are read at once, and again without those at fault. That spares reading the count for each."""
    while names:
        trial = source.counting(names)
        if trial.attempt.dossier:
            return trial
        blamed = {_blamed(fault, names) for fault in trial.attempt.faults}.intersection(names)
        if not blamed and names[1:]:
            half = len(names) // 2
            return _with_reports(_with_reports(source, names[:half]), names[half:])
        names = [name for name in names if blamed and name not in blamed]
    return source


def _blamed(fault: Fault, names: Sequence[str]) -> str | None:
    if isinstance(fault, UnitTwice):
        return next((name for name in reversed(names) if name in fault.files), None)
    return fault.file


def _superseding(source: Source, name: str) -> Source:
    """With this file confirmed as the correction of every unit that another gives otherwise."""
    while True:
        twice = [fault for fault in source.attempt.faults if isinstance(fault, UnitTwice)]
        settings = [fault.setting_for(name) for fault in twice if name in fault.files]
        if (options := source.options.with_settings(settings)) == source.options:
            return source
        source = replace(source, options=options)


def _with_export(source: Source, names: Sequence[str]) -> Source:
    """In place of the files that it outdates. A delivery may have several, of which only some are new."""
    before = source.attempt.dossier
    districts = set(before.election.districts if before else ())
    for outdated in _perhaps_outdated(source, names):
        trial = source.without(outdated).counting(names)
        if trial.attempt.dossier and districts.issubset(trial.attempt.dossier.election.districts):
            return trial
    return source.without([file.name for file in source.votes]).counting(names)


def _perhaps_outdated(source: Source, names: Sequence[str]) -> Iterator[list[str]]:
    earlier, own = [file.name for file in source.votes], {given_name(name) for name in names}
    yield earlier
    if earlier[1:] and (namesakes := [name for name in earlier if given_name(name) in own]):
        yield namesakes
    yield from ([name] for name in _exports(source, earlier))
    yield []


def _exports(source: Source, names: Sequence[str]) -> list[str]:
    return [file.name for file in source.documents if file.name in names and is_export(file)]


def is_export(file: Document) -> bool:
    """Whether it holds the whole count so far, and so does not add up with others."""
    with suppress(InputError):  # reading it tells the fault
        return format_of(unpacked(file)) not in (None, "entry_sheet")
    return False


def _part(source: Source, file: Document) -> str:
    """Tables of candidates add up among the reports, so that none takes another's place."""
    part = folder.part_of(file) or VOTES
    adds_up = part == "candidates" and source.votes and not any(map(is_export, source.votes[:1]))
    return VOTES if adds_up else part


def is_known(source: Source, file: Document) -> bool:
    """Whether the very same file counts or waits already."""
    return any(
        (given_name(other.name), other.data) == (file.name, file.data)
        and (source.part(other) != UNUSED or other.name in source.waiting)
        for other in source.documents
    )
