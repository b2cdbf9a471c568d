"""The figures that were reported, and that a later state of the count gives otherwise."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from biprop.exact import exact_text
from biprop.frozen import frozen
from biprop.messages import Message
from biprop.model.changes import Correction
from biprop.model.election import Election
from biprop.model.notices import Notice
from biprop.model.units import CountingUnit, Figure
from biprop.readers.versions import superseded

_LABELS = {
    "eligible_voters": "units.eligible_voters",
    "received": "units.received",
    "blank": "units.blank",
    "invalid": "units.invalid",
    "valid": "units.valid",
    "blank_votes": "units.blank_votes",
    "additional": "units.additional",
}


@frozen
class Revision:
    unit: str
    kind: str  # a figure of the ballots, "additional" votes, or empty for a list's or a candidate's votes
    name: str  # of the list or the candidate
    old: str  # empty where there is no such figure
    new: str
    files: tuple[str, str]  # the earlier and the later

    @property
    def label(self) -> Message | str:
        return Message(_LABELS[self.kind], party=self.name) if self.kind in _LABELS else self.name


def recorded(revised: Iterable[Revision]) -> Iterator[Notice]:
    """As the readers record a later report in another file."""
    for (unit, (old, new)), figures in groupby(revised, lambda own: (own.unit, own.files)):
        yield from superseded(unit, old, new, [Correction(own.label, own.old, own.new) for own in figures])


def revisions(before: Election, after: Election, file: str) -> Iterator[Revision]:
    """`file` is what brings the later state. A unit that reports for the first time revises nothing."""
    later = {(unit.district, unit.name): unit for unit in _reports(after)}
    for unit in _reports(before):
        new = later.get((unit.district, unit.name), CountingUnit(unit.district, unit.name))
        sides, files = (_figures(unit), _figures(new)), (unit.file or before.provenance.file or "", file)
        for kind, name in sides[0] | sides[1]:
            was, now = (exact_text(side[kind, name]) if (kind, name) in side else "" for side in sides)
            if was != now:
                yield Revision(unit.name or unit.district, kind, name, was, now, files)


def units_of(election: Election) -> list[CountingUnit]:
    """A district without units is one by itself."""
    known = {unit.district for unit in election.units}
    unfinished = election.unfinished_districts
    wholes = (
        CountingUnit(district, "", district not in unfinished, election.lists_of(row))
        for row, district in enumerate(election.districts)
        if district not in known
    )
    return [*election.units, *wholes]


def _reports(election: Election) -> list[CountingUnit]:
    """Also those with a gap, since their other votes count."""
    return [unit for unit in units_of(election) if unit.reported or (unit.file and any(unit.votes.values()))]


def _figures(unit: CountingUnit) -> dict[tuple[str, str], Figure]:
    return {
        **{("", party): votes for party, votes in unit.votes.items()},
        **{("additional", party): votes for party, votes in unit.additional_votes.items()},
        **{("", " / ".join(person)): votes for person, votes in unit.candidate_votes.items()},
        **{(kind, ""): figure for kind, figure in vars(unit.ballots).items() if figure is not None},
    }
