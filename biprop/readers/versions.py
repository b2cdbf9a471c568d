"""A counting unit that comes in several files. Neither order nor time decides which one counts."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import permutations

from biprop.errors import Fault, InputError, Remedy, Setting, SeveralInputs, raise_faults
from biprop.exact import exact_text
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.changes import Correction
from biprop.model.names import fold
from biprop.model.notices import Notice
from biprop.model.units import CountingUnit, Figure
from biprop.readers.limits import MOST_FAULTS
from biprop.readers.returns import Version

_BALLOTS = {
    "eligible_voters": Message("units.eligible_voters"),
    "received": Message("units.received"),
    "blank": Message("units.blank"),
    "invalid": Message("units.invalid"),
    "valid": Message("units.valid"),
    "blank_votes": Message("units.blank_votes"),
}
_MOST_SHOWN = 6  # of the figures that differ
_MOST_IN_A_NOTICE = 20  # a message would cut a longer list short


@frozen
class UnitTwice(Fault):
    """Two files give one unit other figures. The user may confirm either as the correction."""

    unit: str = ""  # empty where they give the `district` as a whole
    files: tuple[str, str] = ("", "")

    def setting_for(self, file: str) -> Setting:
        """The setting under which this one of the `files` replaces the other."""
        return "supersede", self.choices[self.files.index(file)]


@frozen
class Superseded(Notice):
    """A later report has taken the place of a unit's report in this `file`."""

    file: str = ""


@frozen
class Counted:
    """One version of each unit, and the record of the others."""

    versions: list[Version]
    notices: list[Notice]


def counted(groups: Iterable[Sequence[Version]], supersede: Iterable[str]) -> Counted:
    """Choose one of each group's versions. `supersede` has the confirmed corrections, as "UNIT: OLD=NEW"."""
    confirmed = set(map(fold, supersede))
    chosen, faults, notices = [], [], list[Notice]()
    for group in groups:
        # A sheet that was not filled in says nothing against one that was.
        filled = [version for version in group if not version.is_blank] or group[:1]
        filled = sorted(filled, key=lambda version: (not version.unit.reported, len(version.blank_cells)))
        first, *rest = _standing(filled, confirmed) if filled[1:] else filled
        if rival := next((other for other in rest if not _are_alike(first, other)), None):
            faults.append(_twice(first, rival))
        chosen.append(first)
        for old in (old for old in filled if old is not first):
            changes = [Correction(*difference) for difference in _differences(old, first)]
            notices += superseded(_name(first), old.unit.file, first.unit.file, changes)
        if rest:
            files = [version.unit.file for version in (first, *rest)]
            notices.append(
                Notice(Message("units.same_twice", unit=_name(first), files=files), for_operator=True)
            )
    if faults:
        # Two tables of the same districts may as well be two elections.
        error = InputError if any(fault.unit for fault in faults) else SeveralInputs
        raise error(*list(dict.fromkeys(faults))[:MOST_FAULTS])
    return Counted(chosen, list(dict.fromkeys(notices)))


def superseded(unit: str, old: str, new: str, changes: Sequence[Correction]) -> Iterator[Superseded]:
    """The record of a later report. One that only adds figures corrects nothing, and is not published."""
    if any(change.old for change in changes):
        figures = [change.message for change in sorted(changes, key=lambda change: not change.old)]
        for start in range(0, len(figures), _MOST_IN_A_NOTICE):
            part = figures[start : start + _MOST_IN_A_NOTICE]
            message = Message("night.report_corrected", unit=unit, old=old, new=new, changes=part)
            yield Superseded(message, file=old)
    elif changes:
        message = Message("night.completes", unit=unit, old=old, new=new)
        yield Superseded(message, for_operator=True, file=old)


def refuse_whole_and_parts(units: Iterable[CountingUnit]) -> None:
    """A district's figures as a whole include those of its units."""
    wholes, parts = dict[str, CountingUnit](), dict[str, CountingUnit]()
    for unit in units:
        (parts if unit.name else wholes).setdefault(unit.district, unit)
    raise_faults(
        Fault(Message("units.whole_and_part", district=name, unit=part.name, other=part.file), whole.file)
        for name, whole in wholes.items()
        if (part := parts.get(name))
    )


def _standing(versions: Sequence[Version], confirmed: set[str]) -> list[Version]:
    """Those that no other corrects. A copy falls with its original; a circle of corrections is none."""
    fallen = [
        old
        for old, new in permutations(versions, 2)
        if confirmed & {fold(text := _replacing(old, new)), fold(text.removeprefix(f"{_name(old)}: "))}
        and not _are_alike(old, new)
    ]
    pairs = (pair for pair in permutations(versions, 2) if fold(_replacing(*pair)) in confirmed)
    is_circle = any(fold(_replacing(new, old)) in confirmed for old, new in pairs)
    standing = [version for version in versions if not any(_are_alike(version, old) for old in fallen)]
    return list(versions) if is_circle or not standing else standing


def _name(version: Version) -> str:
    return version.unit.name or version.unit.district


def _replacing(old: Version, new: Version) -> str:
    return f"{_name(old)}: {old.unit.file}={new.unit.file}"


def _figures(version: Version) -> dict[str | Message, Figure]:
    unit = version.unit
    figures: dict[str | Message, Figure] = dict(unit.votes.items())
    for party, votes in unit.additional_votes.items():
        figures[Message("units.additional", party=party)] = votes
    for person in version.candidates:
        label = f"{person.party} / {person.name}"
        while label in figures:  # a namesake
            label += "′"
        figures[label] = person.votes
    ballots = vars(unit.ballots).items()
    return figures | {_BALLOTS[name]: figure for name, figure in ballots if figure is not None}


def _differences(one: Version, other: Version) -> Iterator[tuple[str | Message, str, str]]:
    sides = _figures(one), _figures(other)
    for label in sides[0] | sides[1]:
        first, second = (exact_text(side[label]) if label in side else "" for side in sides)
        if (first or "0") != (second or "0"):
            yield label, first, second


def _are_alike(one: Version, other: Version) -> bool:
    return not any(_differences(one, other))


def _twice(one: Version, other: Version) -> UnitTwice:
    figures = [
        Message("units.difference", figure=label, first=first or "–", second=second or "–")
        for label, first, second in _differences(one, other)
    ]
    if figures[_MOST_SHOWN:]:
        figures[_MOST_SHOWN:] = [Message("common.more", count=len(figures) - _MOST_SHOWN)]
    files = one.unit.file, other.unit.file
    message = Message("units.twice", unit=_name(one), first=files[0], second=files[1], figures=figures)
    if files[0] == files[1]:  # on two of its sheets: no file can correct itself
        raise InputError(Fault(message, district=one.unit.district))
    choices = _replacing(other, one), _replacing(one, other)
    remedy = Remedy("supersede", choices, Message("units.if_correction"))
    return UnitTwice(message, remedies=(remedy,), district=one.unit.district, unit=one.unit.name, files=files)
