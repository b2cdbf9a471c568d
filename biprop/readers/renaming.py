"""Join and rename parties and districts as they are read. Further tables may have either name."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TypeVar

from biprop.errors import Fault, InputError
from biprop.messages import Message
from biprop.model.dossier import Dossier
from biprop.model.election import Election
from biprop.model.names import fold, matching
from biprop.model.notices import Notice
from biprop.model.regroup import Axis, Regrouping
from biprop.model.renames import split_rename
from biprop.readers.grids.cells import Grid
from biprop.readers.inputs import ReadOptions
from biprop.readers.sheets.lookalikes import lookalike_notices
from biprop.readers.sheets.pairs import read_pairs
from biprop.readers.sheets.survey import Survey, side_options

Found = TypeVar("Found")
Rename = tuple[list[str], str]  # the old names and the new one


def renamed(dossier: Dossier, texts: Sequence[str], file: str) -> Dossier:
    """All renames happen at once. A name that is both a party's and a district's means the party."""
    before = dossier.election.settled()
    try:
        districts, parties = _renamings(before, texts)
    except InputError as error:
        raise InputError(*(replace(fault, file=file, option="rename") for fault in error.faults)) from None
    regrouping = before.regrouping(districts, parties)
    before = _seats_once(before, regrouping.districts)
    dossier = replace(dossier, election=before).regrouped(regrouping)
    seats = dict(zip(dossier.election.districts, dossier.election.district_seats, strict=True))
    changes = [
        *(
            Message("reading.new_party", parts=parts, name=name)
            for name, parts in _changed(regrouping.parties)
        ),
        *(
            Message("reading.new_district", parts=parts, name=name, seats=seats[name])
            for name, parts in _changed(regrouping.districts)
        ),
    ]
    is_joined = (len(seats), len(regrouping.parties.names)) != (len(before.districts), len(before.parties))
    notices = [Notice(Message("reading.renamed", changes=changes), prominent=is_joined)] if changes else []
    spellings = {other: parties.get(name, name) for other, name in dossier.spellings.items()} | parties
    return replace(dossier, spellings=spellings, before_renaming=(before, regrouping)).remarked(notices)


def _renamings(election: Election, texts: Sequence[str]) -> tuple[dict[str, str], dict[str, str]]:
    """The new names of the districts, and those of the parties."""
    districts, parties = dict[str, str](), dict[str, str]()
    for text in texts:
        parts, new = split_rename(text, election.parties + election.districts)
        if set(parts) <= set(election.parties):
            renaming, names = parties, election.parties
        elif set(parts) <= set(election.districts):
            renaming, names = districts, election.districts
        else:
            raise InputError(Fault(Message("reading.rename_mixed", names=parts)))
        staying = dict.fromkeys(renaming.get(name, name) for name in names if name not in parts)
        new = matching([new], list(staying)).get(new, new)
        for old in parts:
            if renaming.setdefault(old, new) != new:
                raise InputError(Fault(Message("reading.renamed_twice", name=old)))
    return districts, parties


def _changed(axis: Axis) -> list[tuple[str, list[str]]]:
    return [(name, parts) for name, parts in axis.parts().items() if parts != [name]]


def _seats_once(election: Election, districts: Axis) -> Election:
    """Joined districts add up their seats, but one district in two spellings only repeats them."""
    seats = dict(zip(election.districts, election.district_seats, strict=True))
    stood = dict(zip(election.districts, election.votes.stood, strict=True))
    alike = {frozenset(notice.names) for notice in lookalike_notices(election)}
    for first, *others in districts.parts().values():
        for other in others:
            is_respelt = fold(first) == fold(other) or {first, other} in alike
            if is_respelt and seats[first] == seats[other] and not (stood[first] & stood[other]).any():
                seats[other] = 0
    return replace(election, district_seats=tuple(seats.values()))


def renames_in(grids: Sequence[Grid], texts: Sequence[str]) -> list[Rename]:
    """What the texts mean before the table is read, when any cell may be a name."""
    cells = sorted({cell for grid in grids for row in grid.rows for cell in row} - {""}) if texts else []
    named = "".join(map(fold, texts))
    known, renames = [cell for cell in cells if fold(cell) in named], []
    for text in texts:
        with suppress(InputError):  # `renamed` says what is wrong, once the true names are known
            parts, new = split_rename(text, known)
            # A new name that the table has already is one of the parts.
            renames.append((list(dict.fromkeys([*parts, *matching([new], known).values()])), new))
    return renames


def seats_by_old_names(seats: Grid, renames: Sequence[Rename], options: ReadOptions) -> Grid:
    """A table of seats that has a district's new name gives these seats to one of its parts."""
    pairs = read_pairs(Survey(seats, side_options(options))) if renames else []
    listed = {fold(pair.heading.name): pair for pair in pairs}
    for new in dict.fromkeys(new for _, new in renames):
        parts = dict.fromkeys(part for parts, name in renames if name == new for part in parts)
        if (pair := listed.get(fold(new))) is None:
            continue
        missing = [part for part in parts if fold(part) not in listed]
        if len(missing) == len(parts):
            seats = seats.corrected({pair.heading.at: missing.pop(0)})
        for part in missing:
            (row, column), end = pair.heading.at, len(seats.rows)
            if row == pair.at[0]:
                seats = seats.corrected({(end, column): part, (end, pair.at[1]): "0"})
            else:
                end = max(map(len, seats.rows))
                seats = seats.corrected({(row, end): part, (pair.at[0], end): "0"})
    return seats


def under_either_names(
    dossier: Dossier, read: Callable[[Dossier], Found], follow: Callable[[Found, Regrouping], Found]
) -> Found:
    """What `read` finds in a further table. `follow` gives it the present names, if it has the old ones."""
    if dossier.before_renaming is None:
        return read(dossier)
    before, regrouping = dossier.before_renaming
    election = dossier.election
    if (regrouping.districts.names, regrouping.parties.names) != (election.districts, election.parties):
        return read(dossier)  # the names were changed again
    try:
        return follow(read(replace(dossier, election=before, claim=None)), regrouping)
    except InputError as with_old_names:
        try:
            return read(dossier)
        except InputError as with_new_names:
            raise min(with_new_names, with_old_names, key=lambda error: len(error.faults)) from None
